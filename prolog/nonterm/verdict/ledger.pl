:- module(nonterm_ledger,
          [ open_ledger/4,              % +Program, +Roots, +Options, -Ledger
            summaries_ledger/3,         % +Summaries, +Options, -Ledger
            ledger_program/2,           % +Ledger, -Program
            ledger_summaries/2,         % +Ledger, -Summaries
            leaves_first/3,             % +Ledger, +Keys, -Ordered
            recursive_key/2,            % +Ledger, +Key
            key_cases/3,                % +Ledger, +Key, -Cases
            key_modes/3,                % +Ledger, +Key, -Table
            proved_keys/2,              % +Ledger, -Keys
            key_board/4,                % +Ledger, +Key, +Options, -Board
            worked/4,                   % +Ledger, +Aim, +Efforts, +Board
            with_cases/3,               % +Key-Cases, +Ledger0, -Ledger
            with_own_cases/3,           % +Key-Cases, +Ledger0, -Ledger
            without_open_cases/3,       % +Keys, +Ledger0, -Ledger
            with_lifted_loops/3,        % +Key, +Ledger0, -Ledger
            key_evidence/5              % +Ledger, +Key, +Outcome, -Table, -Evidence
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module(library(solution_sequences)).
:- use_module('../analysis/lifting').
:- use_module('../analysis/memo').
:- use_module('../analysis/modes').
:- use_module('../check').
:- use_module('../program').
:- use_module(board).
:- use_module(citing).
:- use_module(decide).
:- use_module(summaries).
:- use_module(techniques).

/** <module> What is known so far of each predicate of a program

A ledger starts from the checked summaries of the fast pass. What the provers then find for one
predicate serves its callers: a terminating mode goes into the summaries, and a loop is lifted.
*/

:- record ledger(program, summaries, places, cases, options).

%!  open_ledger(+Program, +Roots:list, +Options:list, -Ledger:compound) is det.
%!  summaries_ledger(+Summaries:compound, +Options:list, -Ledger:compound) is det.
%!  ledger_program(+Ledger:compound, -Program) is det.
%!  ledger_summaries(+Ledger:compound, -Summaries:compound) is det.
%
%   open_ledger/4 runs the fast pass on what Roots reach. Options are those of open_case/2.

open_ledger(Program, Roots, Options, Ledger) :-
    checked_summaries(Program, Roots, Summaries),
    summaries_ledger(Summaries, Options, Ledger).

summaries_ledger(Summaries, Options, Ledger) :-
    summaries_program(Summaries, Program),
    empty_assoc(Cases),
    summaries_components(Summaries, Components),
    findall(Key-place(Number, Shared),
            (   nth1(Number, Components, Component),
                ( Component = [_] -> Shared = alone ; Shared = shared ),
                member(Key, Component)
            ),
            Pairs),
    list_to_assoc(Pairs, Places),
    make_ledger([ program(Program), summaries(Summaries), places(Places), cases(Cases),
                  options(Options)
                ],
                Ledger).

%!  leaves_first(+Ledger:compound, +Keys:list, -Ordered:list) is det.

leaves_first(Ledger, Keys, Ordered) :-
    map_list_to_pairs(key_place(Ledger), Keys, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Ordered).

key_place(Ledger, Key, Place) :-
    ledger_places(Ledger, Places),
    get_assoc(Key, Places, Place).

%!  recursive_key(+Ledger:compound, +Key:compound) is semidet.

recursive_key(Ledger, Key) :-
    (   key_place(Ledger, Key, place(_, shared))
    ->  true
    ;   ledger_program(Ledger, Program),
        program_callees(Program, Key, Callees),
        memberchk(Key, Callees)
    ).

%!  key_cases(+Ledger:compound, +Key:compound, -Cases:list(pair)) is det.
%!  key_modes(+Ledger:compound, +Key:compound, -Table:compound) is det.

key_cases(Ledger, Key, Cases) :-
    ledger_summaries(Ledger, Summaries),
    summary_modes(Summaries, Key, Modes),
    maplist(cited_case, Modes, Cited),
    tried_cases(Ledger, Key, Tried),
    append(Cited, Tried, Cases).

cited_case(Mode-Assumptions, Mode-tried(4, decided(terminates(cited(Assumptions))))).

tried_cases(Ledger, Key, Tried) :-
    ledger_cases(Ledger, All),
    (   get_assoc(Key, All, Found)
    ->  Tried = Found
    ;   Tried = []
    ).

key_modes(Ledger, Key, Table) :-
    key_cases(Ledger, Key, Cases),
    cases_table(Key, Cases, Table).

%!  proved_keys(+Ledger:compound, -Keys:list) is det.
%
%   The ordered set of the keys for which a prover has found a terminating mode.

proved_keys(Ledger, Keys) :-
    ledger_cases(Ledger, All),
    assoc_to_list(All, Pairs),
    include(has_proof, Pairs, Proved),
    pairs_keys(Proved, Keys).

has_proof(_-Cases) :-
    memberchk(_-tried(_, decided(terminates(_))), Cases).

%!  key_board(+Ledger:compound, +Key:compound, +Options:list, -Board:compound) is det.
%
%   A board for more work on Key, by the techniques that Options and the ledger's own allow.

key_board(Ledger, Key, Options, Board) :-
    ledger_program(Ledger, Program),
    ledger_options(Ledger, Own),
    append([[fast_pass(false)], Own, Options], Allowed),
    open_case(Allowed, Opened),
    key_cases(Ledger, Key, Cases),
    new_board(Program, Key, Opened, Cases, Board).

%!  worked(+Ledger:compound, +Aim:atom, +Efforts:list, +Board:compound) is det.
%
%   Settle Board at each of Efforts. The provers start from the summaries of Ledger.

worked(Ledger, Aim, Efforts, Board) :-
    ledger_summaries(Ledger, Summaries),
    citing(Summaries, maplist(settle(Aim, Board), Efforts)).

%!  with_own_cases(+Entry:pair, +Ledger0:compound, -Ledger:compound) is det.
%!  with_cases(+Entry:pair, +Ledger0:compound, -Ledger:compound) is det.
%
%   Entry is `Key-Cases`, from a board of Key. with_cases/3 also summarises its callers again.

with_own_cases(Key-Cases, Ledger0, Ledger) :-
    exclude(subsumes_term(_-tried(_, decided(terminates(cited(_))))), Cases, Tried),
    ledger_cases(Ledger0, All0),
    put_assoc(Key, All0, Tried, All),
    set_cases_of_ledger(All, Ledger0, Ledger).

with_cases(Key-Cases, Ledger0, Ledger) :-
    with_own_cases(Key-Cases, Ledger0, Ledger1),
    tried_cases(Ledger1, Key, Tried),
    decided_modes(Tried, Proved, _),
    ledger_summaries(Ledger1, Summaries0),
    ledger_program(Ledger1, Program),
    foldl(with_lemma(Program, Key, Tried), Proved, Summaries0, Summaries),
    set_summaries_of_ledger(Summaries, Ledger1, Ledger).

with_lemma(Program, Key, Cases, Mode, Summaries0, Summaries) :-
    (   \+ summary_proves(Summaries0, mode(Key, Mode), _),
        memberchk(Mode-tried(_, decided(terminates(Proof))), Cases),
        citable_proof(Program, Key, Proof)
    ->  summaries_with_lemma(Summaries0, Key, Mode, Proof, Summaries, _)
    ;   Summaries = Summaries0
    ).

%!  without_open_cases(+Keys:list, +Ledger0:compound, -Ledger:compound) is det.
%
%   Ledger has forgotten the attempts on Keys that decided nothing.

without_open_cases(Keys, Ledger0, Ledger) :-
    foldl(reopened, Keys, Ledger0, Ledger).

reopened(Key, Ledger0, Ledger) :-
    tried_cases(Ledger0, Key, Tried),
    exclude(subsumes_term(_-tried(_, open(_))), Tried, Decided),
    with_own_cases(Key-Decided, Ledger0, Ledger).

%!  with_lifted_loops(+Key:compound, +Ledger0:compound, -Ledger:compound) is det.
%
%   Adds the loops of Key that start with a known loop of a callee, or a ground one near it.

with_lifted_loops(Key, Ledger0, Ledger) :-
    ledger_program(Ledger0, Program),
    program_callees(Program, Key, Callees),
    (   member(Callee, Callees),
        known_loop(Ledger0, Callee, _, _)
    ->  findall(guess(Witness, Number, Loop),
                lifted_witness(Program, Key, looping_goal(Ledger0), Witness, Number, Loop),
                Guesses),
        key_cases(Ledger0, Key, Cases0),
        foldl(add_lifted(Ledger0, Key), Guesses, Cases0, Cases1),
        add_borrowed(Ledger0, Key, Cases1, Cases),
        with_own_cases(Key-Cases, Ledger0, Ledger)
    ;   Ledger = Ledger0
    ).

known_loop(Ledger, Key, Mode, Verdict) :-
    tried_cases(Ledger, Key, Cases),
    member(Mode-tried(_, decided(Verdict)), Cases),
    Verdict = loops(_, _).

looping_goal(Ledger, Key, Witness, Key-Mode) :-
    known_loop(Ledger, Key, Mode, loops(Witness, _)).

add_lifted(Ledger, Key, guess(Witness, Number, Callee-CalleeMode), Cases0, Cases) :-
    goal_mode(Witness, Mode),
    decided_modes(Cases0, Terminating, Looping),
    ledger_program(Ledger, Program),
    (   \+ inside_one(Mode, Looping),
        \+ includes_one(Mode, Terminating),
        once(known_loop(Ledger, Callee, CalleeMode, Below)),
        lifted_verdict(Program, Key, Witness, Number, Callee-Below, Verdict)
    ->  loop_case(Verdict, Entry),
        Cases = [Entry|Cases0]
    ;   Cases = Cases0
    ).

add_borrowed(Ledger, Key, Cases0, Cases) :-
    ledger_program(Ledger, Program),
    (   cases_table(Key, Cases0, modes([], _, [_|_])),
        limit(3, distinct(Types, borrowed_types(Program, Key, looping_goal(Ledger), Types))),
        memo(borrowed(Key, Types), Case, searched(Program, typed(Key, Types), Case)),
        Case = decided(Verdict),
        loop_case(Verdict, Entry)
    ->  Cases = [Entry|Cases0]
    ;   Cases = Cases0
    ).

searched(Program, Target, Case) :-
    findall(Lead-stuck([]), ( runs_queries(Lead), technique(loops, Lead) ), Leads),
    pursue(Program, Target, 2, open(Leads), Case).

%!  key_evidence(+Ledger:compound, +Key:compound, +Outcome:any, -Table:compound,
%!               -Evidence:list(pair)) is det.
%
%   Evidence has a `Mode-Verdict` for each mode of Table. Outcome, of within_limits/3, is what ended
%   the work on the modes that have not had every effort.

key_evidence(Ledger, Key, Outcome, Table, Evidence) :-
    key_cases(Ledger, Key, Cases),
    cases_table(Key, Cases, Table),
    Table = modes(Terminating, Looping, Undecided),
    append([Terminating, Looping, Undecided], Modes),
    ledger_summaries(Ledger, Summaries),
    (   Undecided == []
    ->  Reasons = []
    ;   summary_reasons(Summaries, Key, Full),
        maplist(shortened, Full, Reasons)
    ),
    maplist(evidence(Ledger, Key, Cases, Reasons, Outcome), Modes, Evidence).

%   Every row of a huge component would otherwise name all its members.

shortened(Reason, Short) :-
    length(Shown, 6),
    length(More, 100),
    (   Reason = no_ranking(Indicators),
        append(Shown, Others, Indicators),
        append(More, _, Others)
    ->  Short = no_ranking(Shown)
    ;   Short = Reason
    ).

evidence(Ledger, Key, Cases, Reasons, Outcome, Mode, Mode-Verdict) :-
    (   memberchk(Mode-tried(_, decided(Decided)), Cases)
    ->  stated(Decided, Ledger, Key, Verdict)
    ;   (   memberchk(Mode-tried(Spent, open(Leads)), Cases)
        ->  true
        ;   Spent-Leads = 0-[]
        ),
        (   Spent < 4
        ->  Ending = Outcome
        ;   Ending = finished
        ),
        case_verdict(open([fast_pass-exhausted(Reasons)|Leads]), Ending, Verdict)
    ).

stated(terminates(cited(Assumptions)), Ledger, Key, Verdict) =>
    ledger_program(Ledger, Program),
    summary_proof(Program, Key, omitted, Assumptions, Proof),
    Verdict = terminates(Proof).
stated(Decided, _, _, Verdict) =>
    Verdict = Decided.
