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
    member(Effort-Aim, [1-ground, 2-ground, 1-all, 2-all, 3-ground, 3-all, 4-ground, 4-all]),
    (   Aim == ground
    ->  member(Whom, [at_fault, unanswered]),
        member(Ledger, [provided, plain])
    ;   member(Whom, [recursive, any]),
        Ledger = plain
    ).

%!  survey_rows(+Source, +Keys:list, +Options:list, :Progress:callable, -Program, -Rows:list)
%!      is det.
%
%   Rows has row(Key, Table, Evidence, Provided) for each of Keys. Provided has a
%   `Mode-provided(Goals, Proof)` for each minimal mode that terminates if Goals do. The internal
%   options are quick(true) and jobs(Threads). Progress is called with at(Effort, Key). Program
%   holds Keys, or is `none` if a limit came first.

survey_rows(Source, Keys, Options0, Progress, Program, Rows) :-
    with_deadline(Options0, Options),
    within_limits(Options, opened(Source, Keys, Program, Opened), Started),
    (   Started == finished
    ->  findall(round(Effort, Ledger, Whom, Aim), round(Effort, Ledger, Whom, Aim), [Brief|Later]),
        brief_search(Keys, Options, Searching),
        with_memo(( played(Searching, Progress, Brief, Opened-finished, Searched),
                    later_rounds(Options, Progress, Later, Searched, Survey-Outcome)
                  )),
        maplist(row(Survey, Outcome), Keys, Rows)
    ;   Program = none,
        maplist(unstarted_row(Started), Keys, Rows)
    ).

%   The whole search has one budget, which the leaves draw on first. One thread spends it, so that
%   it ends at the same place in every run.

brief_search(Keys, Options, Searching) :-
    length(Keys, Count),
    statistics(inferences, Now),
    Last is Now + 700_000 + 1500 * Count,
    Searching = [only(loops), last_resorts(false), jobs(1), last_inference(Last)|Options].

%   A case that the brief search has left open would never go to the other techniques.

later_rounds(Options, Progress, Rounds, State0, State) :-
    (   option(quick(true), Options)
    ->  State = State0
    ;   State0 = Survey0-Outcome,
        survey_plain(Survey0, Searched),
        without_open_cases(Searched, Plain),
        set_plain_of_survey(Plain, Survey0, Survey),
        foldl(played(Options, Progress), Rounds, Survey-Outcome, State)
    ).

opened(Source, Keys, Program, Survey) :-
    source_program(Source, Keys, Program),
    open_ledger(Program, Keys, [], Plain),
    leaves_first(Plain, Keys, Ordered),
    include(has_opaque_goals(Program), Keys, Blocked),
    program_providing(Program, Providing),
    open_ledger(Providing, Blocked, [only(terminates)], Provided),
    make_survey([keys(Ordered), plain(Plain), provided(Provided)], Survey).

has_opaque_goals(Program, Key) :-
    provided_goals(Program, Key, [_|_]).

played(Options, Progress, round(Effort, Name, Whom, Aim), Survey0-Outcome0, Survey-Outcome) :-
    (   past_deadline(Options, Limit)
    ->  Survey-Outcome = Survey0-Limit
    ;   survey_keys(Survey0, Keys),
        include(takes_part(Survey0, Name, Whom), Keys, Playing),
        survey_data(Name, Survey0, Ledger0),
        play_round(round(Aim, Effort, Options, Progress), Playing, Ledger0, Ledger1, Ended),
        (   Name == plain
        ->  lifted(Keys, Options, Ledger1, Ledger)
        ;   Ledger = Ledger1
        ),
        Field =.. [Name, Ledger],
        set_survey_field(Field, Survey0, Survey),
        ( Ended == finished -> Outcome = Outcome0 ; Outcome = Ended )
    ).

lifted(Keys, Options, Ledger0, Ledger) :-
    within_limits(Options, foldl(with_lifted_loops, Keys, Ledger0, Lifted), Outcome),
    (   Outcome == finished
    ->  Ledger = Lifted
    ;   Ledger = Ledger0
    ).

takes_part(Survey, plain, Whom, Key), memberchk(Whom, [any, recursive]) =>
    survey_plain(Survey, Ledger),
    key_modes(Ledger, Key, modes(_, _, [_|_])),
    (   Whom == recursive
    ->  may_start_loop(Ledger, Key)
    ;   true
    ).
takes_part(Survey, Name, Whom, Key) =>
    survey_plain(Survey, Plain),
    key_modes(Plain, Key, modes([], _, [_|_])),
    provided_modes(Survey, Key, []),
    (   Name == provided
    ->  ledger_program(Plain, Program),
        has_opaque_goals(Program, Key)
    ;   true
    ),
    survey_data(Name, Survey, Ledger),
    ledger_summaries(Ledger, Summaries),
    summary_blockers(Summaries, Key, Blockers),
    (   Whom == at_fault
    ->  \+ memberchk(callee(_, _, _), Blockers),
        \+ memberchk(own(goal(_, _, _)), Blockers)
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
    (   has_opaque_goals(Program, Key)
    ->  survey_provided(Survey, Provided),
        key_modes(Provided, Key, modes(Modes, _, _))
    ;   Modes = []
    ).

row(Survey, Outcome, Key, row(Key, Table, Evidence, Provided)) :-
    survey_plain(Survey, Plain),
    key_evidence(Plain, Key, Outcome, Table, Evidence),
    (   provided_modes(Survey, Key, [_|_])
    ->  survey_provided(Survey, Providing),
        key_evidence(Providing, Key, finished, _, Proofs),
        ledger_program(Plain, Program),
        provided_goals(Program, Key, Goals),
        Table = modes(Terminating, _, _),
        convlist(provided_entry(Terminating, Goals), Proofs, Provided)
    ;   Provided = []
    ).

provided_entry(Terminating, Goals, Mode-terminates(Proof), Mode-provided(Goals, Proof)) :-
    \+ includes_one(Mode, Terminating).

unstarted_row(Outcome, Key, row(Key, Table, Evidence, [])) :-
    unstarted_table(Key, Outcome, Table, Evidence).
