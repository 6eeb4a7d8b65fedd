:- module(nonterm_verdict_survey,
          [ survey_rows/6               % +Source, +Keys, +Options, :Progress, -Program, -Rows
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(record)).
:- use_module('../analysis/memo').
:- use_module('../analysis/modes').
:- use_module('../options').
:- use_module('../program').
:- use_module(faults).
:- use_module(ledger).
:- use_module(limits).
:- use_module(rounds).
:- use_module(summaries).
:- use_module(tables).

/** <module> Tables for many predicates under one time limit

The fast pass comes first, on the program and on its variant in which the opaque goals end. A brief
search for loops follows, and there a quick survey stops. Otherwise rounds of growing effort go to
what is still open. Predicates without any answer come before the others, and those at fault
themselves before those that may only be waiting for a callee.
*/

:- meta_predicate survey_rows(+, +, +, 1, -, -).

:- record survey(keys, plain, provided).

%   round(?Effort, ?Ledger, ?Whom, ?Aim)

round(1, plain, recursive, maximal).
round(Effort, Ledger, Whom, Aim) :-
    member(Effort-Aim-Whoms,
           [ 1-ground-[at_fault], 3-run-[unanswered], 2-ground-[at_fault],
             1-ground-[near], 2-ground-[near], 3-ground-[at_fault, near],
             1-all-[recursive, any], 2-ground-[unanswered], 2-all-[recursive, any],
             3-ground-[at_fault, unanswered], 3-all-[recursive, any],
             4-ground-[at_fault, unanswered], 4-all-[recursive, any]
           ]),
    member(Whom, Whoms),
    ( Ledger = plain ; Aim == ground, Ledger = provided ).

%!  survey_rows(+Source, +Keys:list, +Options:list, :Progress:callable, -Program, -Rows:list)
%!      is det.
%
%   Rows has row(Key, Table, Evidence, Provided) for each of Keys. Provided has a
%   `Mode-provided(Goals, Proof)` for each minimal mode that terminates if Goals do. The internal
%   options are quick(true), jobs(Threads), and share(Share) of the time that the fast pass leaves.
%   Progress is called with at(Effort, Key). Program holds Keys, or is `none` if a limit came first.

survey_rows(Source, Keys, Options0, Progress, Program, Rows) :-
    with_deadline(Options0, Whole),
    within_limits(Whole, opened(Source, Keys, Whole, Program, Opened), Started),
    (   Started == finished
    ->  option(share(Share), Whole, 1),
        with_share(Share, Whole, Options),
        findall(round(Effort, Ledger, Whom, Aim), round(Effort, Ledger, Whom, Aim), [Brief|Later]),
        brief_search(Keys, Options, Searching),
        with_memo(( played(Searching, Progress, Brief, Opened-finished, Searched),
                    later_rounds(Options, Progress, Later, Searched, Survey-Outcome)
                  )),
        maplist(row(Survey, Options, Outcome), Keys, Rows)
    ;   Program = none,
        maplist(unstarted_row(Started), Keys, Rows)
    ).

%   The whole search has one budget, which the leaves draw on first. One thread spends it, so that
%   it ends at the same place in every run.

brief_search(Keys, Options, Searching) :-
    length(Keys, Count),
    statistics(inferences, Now),
    Last is Now + 700_000 + 1500 * Count,
    ( option(quick(true), Options) -> Own = Options ; with_share(0.2, Options, Own) ),
    Searching = [only(loops), last_resorts(false), jobs(1), last_inference(Last)|Own].

%   A case that the brief search has left open would never go to the other techniques.

later_rounds(Options, Progress, Rounds, State0, State) :-
    (   option(quick(true), Options)
    ->  State = State0
    ;   State0 = Survey0-Outcome,
        survey_plain(Survey0, Searched),
        survey_keys(Survey0, Keys),
        without_open_cases(Keys, Searched, Plain),
        set_plain_of_survey(Plain, Survey0, Survey),
        foldl(played(Options, Progress), Rounds, Survey-Outcome, State)
    ).

%   Reading the libraries takes about as long as summarising them. Both stop a little before the
%   limit would end them, so that what is done by then is kept.

opened(Source, Keys, Options, Program, Survey) :-
    with_share(0.6, Options, [deadline(Translated)|_]),
    with_share(0.88, Options, Summarising),
    timely_program(Source, Keys, Translated, Program),
    paired_summaries(Program, Keys, Summarising, Summaries, Providing),
    summaries_ledger(Summaries, [], Plain),
    summaries_ledger(Providing, [only(terminates)], Provided),
    leaves_first(Plain, Keys, Ordered),
    make_survey([keys(Ordered), plain(Plain), provided(Provided)], Survey).

%   An answer puts the callers that it does not settle at fault, so they join the round.

played(Options, Progress, Round, State0, State) :-
    played(Options, Progress, Round, [], State0, State).

played(Options, Progress, Round, Done, Survey0-Outcome0, State) :-
    Round = round(Effort, Name, Whom, Aim),
    (   past_deadline(Options, Limit)
    ->  State = Survey0-Limit
    ;   once(( Done == [] ; Whom == at_fault )),
        players(Whom, Survey0, Name, All),
        subtract(All, Done, Playing),
        Playing \== []
    ->  survey_keys(Survey0, Keys),
        survey_data(Name, Survey0, Ledger0),
        aimed(Aim, Effort, Options, Progress, Playing, Ledger0, Ledger1, Ended),
        (   Name == plain
        ->  lifted(Keys, Options, Ledger1, Ledger)
        ;   Ledger = Ledger1
        ),
        Field =.. [Name, Ledger],
        set_survey_field(Field, Survey0, Survey1),
        (   Name-Aim == plain-ground
        ->  foldl(shared(Options), Playing, Survey1, Survey)
        ;   Survey = Survey1
        ),
        ( Ended == finished -> Outcome = Outcome0 ; Outcome = Ended ),
        append(Playing, Done, Tried),
        played(Options, Progress, Round, Tried, Survey-Outcome, State)
    ;   State = Survey0-Outcome0
    ).

%   What reaches no opaque goal is the same in both programs, and so are its proofs.

shared(Options, Key, Survey0, Survey) :-
    survey_plain(Survey0, Plain),
    ledger_program(Plain, Program),
    (   \+ reaches_provided(Program, Key),
        \+ past_deadline(Options, _)
    ->  key_cases(Plain, Key, Cases),
        survey_provided(Survey0, Provided0),
        with_cases(Key-Cases, Provided0, Provided),
        set_provided_of_survey(Provided, Survey0, Survey)
    ;   Survey = Survey0
    ).

%   A predicate without arguments has one run, which is often cheaper to follow than to analyse.
%   The search for a first answer leaves time for the rounds after it.

aimed(run, Effort, Options, Progress, Keys, Ledger0, Ledger, Ended) =>
    include(has_no_arguments, Keys, Queries),
    Running = [technique(nonterm_execution_finite_run)|Options],
    without_open_cases(Queries, Ledger0, Fresh),
    aimed(ground, Effort, Running, Progress, Queries, Fresh, Run, Ended),
    without_open_cases(Queries, Run, Ledger).
aimed(Aim, Effort, Options, Progress, Keys, Ledger0, Ledger, Ended) =>
    ( Aim == ground -> with_share(0.7, Options, Own) ; Own = Options ),
    play_round(round(Aim, Effort, Own, Progress), Keys, Ledger0, Ledger, Ended).

has_no_arguments(Key) :-
    key_indicator(Key, _:_/0).

lifted(Keys, Options, Ledger0, Ledger) :-
    within_limits(Options, foldl(with_lifted_loops, Keys, Ledger0, Lifted), Outcome),
    (   Outcome == finished
    ->  Ledger = Lifted
    ;   Ledger = Ledger0
    ).

players(at_fault, Survey, Name, Playing) =>
    players(unanswered, Survey, plain, Unanswered),
    survey_provided(Survey, Ledger),
    ledger_summaries(Ledger, Summaries),
    proved_keys(Ledger, Proved),
    faulty_keys(Summaries, Proved, Unanswered, Faulty),
    ledger_program(Ledger, Program),
    partition(reaches_provided(Program), Faulty, Provided, Plain),
    memberchk(Name-Playing, [plain-Plain, provided-Provided]).
players(near, Survey, Name, Playing) =>
    players(unanswered, Survey, Name, Unanswered),
    survey_provided(Survey, Ledger),
    ledger_summaries(Ledger, Summaries),
    proved_keys(Ledger, Proved),
    nearly_proved_keys(Summaries, Proved, Unanswered, Playing).
players(Whom, Survey, Name, Playing) =>
    survey_keys(Survey, Keys),
    include(takes_part(Survey, Name, Whom), Keys, Playing).

takes_part(Survey, Name, unanswered, Key) =>
    survey_plain(Survey, Plain),
    key_modes(Plain, Key, modes([], _, [_|_])),
    provided_modes(Survey, Key, []),
    (   Name == provided
    ->  ledger_program(Plain, Program),
        reaches_provided(Program, Key)
    ;   true
    ).
takes_part(Survey, plain, Whom, Key) =>
    survey_plain(Survey, Ledger),
    key_modes(Ledger, Key, modes(_, _, [_|_])),
    (   Whom == recursive
    ->  may_start_loop(Ledger, Key)
    ;   true
    ).

%   A loop starts in a recursion, in a built-in that generates, or outside the predicates asked for.

may_start_loop(Ledger, Key) :-
    ledger_program(Ledger, Program),
    (   recursive_key(Ledger, Key)
    ->  true
    ;   program_clauses(Program, Key, Clauses),
        member(clause(_, Body, _), Clauses),
        body_goal(Body, Leaf),
        leaf_properties(Leaf, Properties),
        \+ memberchk(terminates([]), Properties)
    ->  true
    ).

provided_modes(Survey, Key, Modes) :-
    survey_plain(Survey, Plain),
    ledger_program(Plain, Program),
    (   reaches_provided(Program, Key)
    ->  survey_provided(Survey, Provided),
        key_modes(Provided, Key, modes(Modes, _, _))
    ;   Modes = []
    ).

row(Survey, Options, Outcome, Key, row(Key, Table, Evidence, Provided)) :-
    survey_plain(Survey, Plain),
    key_evidence(Plain, Key, Outcome, Table, Found),
    maplist(with_time_limit(Options), Found, Evidence),
    ledger_program(Plain, Program),
    (   provided_modes(Survey, Key, [_|_]),
        provided_goals(Program, Key, Goals),
        Goals \== []
    ->  survey_provided(Survey, Providing),
        key_evidence(Providing, Key, finished, _, Proofs),
        Table = modes(Terminating, _, _),
        convlist(provided_entry(Terminating, Goals), Proofs, Provided)
    ;   Provided = []
    ).

with_time_limit(Options, Mode-Verdict0, Mode-Verdict) :-
    (   Verdict0 = unknown(Reasons0),
        partition(is_unfinished, Reasons0, [_|_], Others)
    ->  option_value(Options, time_limit(Seconds)),
        union(Others, [time_limit(Seconds)], Reasons),
        Verdict = unknown(Reasons)
    ;   Verdict = Verdict0
    ).

is_unfinished(unfinished).
is_unfinished(goal(unfinished, _, _)).

provided_entry(Terminating, Goals, Mode-terminates(Proof), Mode-provided(Goals, Proof)) :-
    \+ includes_one(Mode, Terminating).

unstarted_row(Outcome, Key, row(Key, Table, Evidence, [])) :-
    unstarted_table(Key, Outcome, Table, Evidence).
