:- module(nonterm_repairs,
          [ loop_repairs/6,             % +Loop, +Subject, +Outline, +Hints, +Budget, -Repairs
            repair_change/2,            % ?Repair, ?Change
            repair_source/2,            % ?Repair, ?Source
            repair_verdict/2,           % ?Repair, ?Verdict
            repair_caveats/2            % ?Repair, ?Caveats
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module(library(solution_sequences)).
:- use_module('../program').
:- use_module(activations).
:- use_module(call_sites).
:- use_module('hints/bindings').
:- use_module('hints/features').
:- use_module(proof_budget).
:- use_module(queries).
:- use_module(reach).
:- use_module(recurrence).
:- use_module('repairs/bounds').
:- use_module('repairs/edits').
:- use_module('repairs/orders').

/** <module> Changes that are proved to end a loop

A *repair* has a `change` (see repairs/edits.pl), the `source` that it gives, the `verdict` that the
subject terminates there, and `caveats` in words.
*/

%!  repair_change(?Repair:compound, ?Change:compound) is det.
%!  repair_source(?Repair:compound, ?Source) is det.
%!  repair_verdict(?Repair:compound, ?Verdict:compound) is det.
%!  repair_caveats(?Repair:compound, ?Caveats:list(string)) is det.

:- record repair(change, source, verdict, caveats, most_effort).

%!  loop_repairs(+Loop:compound, +Subject:compound, +Outline:list, +Hints:list(dict),
%!               +Budget:compound, -Repairs:list) is det.
%
%   At most one repair of each kind: a guard, another order of goals, a length in front, and tables.
%   Loop is the recurrence of Subject's witness.

loop_repairs(Loop, Subject, Outline, Hints, Budget, Repairs) :-
    suspects(Loop, Outline, Suspects),
    findall(Rank-Candidates,
            (   nth1(Rank, [guard, reorder, length, table], Kind),
                within_budget(Budget,
                              findall(Repair,
                                      candidate_repair(Kind, Loop, Suspects, Hints, Budget, Repair),
                                      Candidates))
            ),
            Open),
    recurrence_source(Loop, Source),
    found_repairs(Open, 1, Source-Subject, Budget, Ranked),
    keysort(Ranked, Sorted),
    pairs_values(Sorted, Found),
    maplist(with_fewest_tables(Source-Subject, Budget), Found, Repairs).

%   The user's clauses that are running when the loop goes round, innermost first.

suspects(Loop, Outline, Suspects) :-
    recurrence_source(Loop, Source),
    recurrence_query(Loop, Query),
    query_call(Query, Program, Root, _),
    editable_keys(Source, Program, Root, Keys),
    chain_activations(Loop, Chain),
    maplist(activation_origin, Chain, Running),
    (   recurrence_clauses(Loop, []),
        memberchk(clauses(Used), Outline)
    ->  append(Running, Used, Origins)
    ;   Origins = Running
    ),
    findall(Key-Number,
            (   member(origin(_, _, Owner, Number), Origins),
                key_indicator(Owner, Key),
                memberchk(Key, Keys)
            ),
            Found),
    list_to_set(Found, Suspects).

candidate_repair(Kind, Loop, Suspects, Hints, Budget, Repair) :-
    recurrence_program(Loop, Program),
    ( Kind == reorder -> true ; program_semantics(Program, prolog) ),
    candidate(Kind, Loop, Suspects, Hints, Budget, Change, Caveats),
    recurrence_source(Loop, Source),
    changed_source(Change, Source, Repaired),
    worthwhile_effort(Loop, Repaired, Effort),
    make_repair([change(Change), caveats(Caveats), most_effort(Effort)], Repair).

candidate(guard, Loop, _, _, _, Change, Caveats) :-
    limit(4, guarding(Loop, Change, Caveats)).
candidate(reorder, Loop, Suspects, _, Budget, Change, []) :-
    recurrence_source(Loop, Source),
    limit(40, reordering(Source, Suspects, Budget, Change)).
candidate(length, Loop, _, _, _, Change, Caveats) :-
    limit(3, sizing(Loop, Change, Caveats)).
candidate(table, Loop, Suspects, Hints, _, table(Keys), []) :-
    \+ ( member(Hint, Hints), get_dict(kind, Hint, Kind), hidden_by_a_table(Kind) ),
    \+ outgrows_any_table(Loop, Hints),
    \+ through_negation(Loop),
    tabling(Loop, Suspects, Keys).

%   A table that is not complete makes a negation of it succeed or fail by chance.

through_negation(Loop) :-
    cycle_site(Loop, Site),
    site_term(Site, Term),
    site_goal(Site, Call),
    sub_term(Negation, Term),
    negation(Negation),
    holds(Negation, Call).

%   The calls are all different, or the answers are.

outgrows_any_table(Loop, Hints) :-
    (   recurrence_trends(Loop, Trends),
        is_list(Trends),
        member(Trend, Trends),
        memberchk(Trend, [growing, rising, falling])
    ;   open_argument(Loop, _, _)
    ;   member(Hint, Hints),
        get_dict(kind, Hint, Kind),
        memberchk(Kind, [generator, interpreted, library, repeat])
    ).

%   A table would end these loops, and leave the mistake.

hidden_by_a_table(end_marker).
hidden_by_a_table(end_of_input).
hidden_by_a_table(fixpoint).
hidden_by_a_table(growth).
hidden_by_a_table(shadowing).
hidden_by_a_table(unchanged).

%   One predicate of the loop; or all the recursive ones, as mending one may reveal the next.

tabling(Loop, Suspects, Keys) :-
    recurrence_source(Loop, Source),
    recurrence_query(Loop, Query),
    query_call(Query, Program, Root, _),
    editable_keys(Source, Program, Root, Editable),
    program_components(Program, [Root], Components),
    include(recursive(Program), Components, Recursive),
    append(Recursive, InCycles),
    findall(Key,
            (   member(Key, Editable),
                memberchk(Key, InCycles),
                program_tabling(Program, Key, none)
            ),
            All),
    (   limit(3, distinct(Key, ( member(Key-_, Suspects), memberchk(Key, All) ))),
        Keys = [Key]
    ;   All = [_, _|_],
        \+ nth1(13, All, _),
        Keys = All
    ).

recursive(_, [_, _|_]) =>
    true.
recursive(Program, [Key]) =>
    program_callees(Program, Key, Callees),
    memberchk(Key, Callees).

%   An error is no repair. A witness that still runs on most likely still loops.

worthwhile_effort(Loop, Repaired, Effort) :-
    recurrence_query(Loop, Query),
    query_goal(Query, Goal),
    goal_run(Repaired, Goal, 400, run(Outcome, _)),
    Outcome \= raised(_),
    ( Outcome = overrun(_) -> Effort = 1 ; Effort = 3 ).

%   Every kind of change gets a cheap try before any gets a dear one.

found_repairs(Kinds, Effort, Question, Budget, Repairs) :-
    (   Effort > 3
    ->  Repairs = []
    ;   foldl(try_kind(Effort, Question, Budget), Kinds, Repairs-Open, Later-[]),
        (   Repairs \== Later,
            Effort >= 2
        ->  Later = []
        ;   Harder is Effort + 1,
            found_repairs(Open, Harder, Question, Budget, Later)
        )
    ).

try_kind(Effort, Question, Budget, Rank-Candidates, Repairs-Open, RepairsTail-OpenTail) :-
    (   member(Candidate, Candidates),
        repair_most_effort(Candidate, Most),
        Effort =< Most,
        proved(Effort, Question, Budget, Candidate, Repair)
    ->  Repairs = [Rank-Repair|RepairsTail],
        Open = OpenTail
    ;   Repairs = RepairsTail,
        Open = [Rank-Candidates|OpenTail]
    ).

proved(Effort, Source-Subject, Budget, Candidate, Repair) :-
    \+ budget_spent(Budget),
    repair_change(Candidate, Change),
    changed_source(Change, Source, Repaired),
    proves(Budget, Effort, terminates, Repaired, Subject, Verdict),
    set_repair_fields([source(Repaired), verdict(Verdict), most_effort(Effort)], Candidate, Repair).

with_fewest_tables(Question, Budget, Repair0, Repair) :-
    (   repair_change(Repair0, table(Keys))
    ->  foldl(without_table(Question, Budget), Keys, Repair0, Repair)
    ;   Repair = Repair0
    ).

without_table(Question, Budget, Key, Repair0, Repair) :-
    (   repair_change(Repair0, table(Keys)),
        selectchk(Key, Keys, [Other|Others]),
        set_change_of_repair(table([Other|Others]), Repair0, Candidate),
        repair_most_effort(Repair0, Effort),
        proved(Effort, Question, Budget, Candidate, Fewer)
    ->  Repair = Fewer
    ;   Repair = Repair0
    ).
