:- module(nonterm_summaries_component,
          [ component_problem/3,        % +Summaries, +Keys, -Problem
            solve_component/3,          % +Problem, +MemoryLimit, -Solution
            claimless_solution/3        % +Problem, +Reason, -Solution
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../core').
:- use_module(steps).
:- use_module(table).

/** <module> One component of the call graph, to the C core and back

A problem holds all that the summaries of a component depend on:

    problem(Definitions, Callees, Assumable)

with a definition(Key, Clauses, Tabling, LemmaModes) for each member and a Key-Summary for each
other callee. A solution is solution(Members, Blockers, Fractions): the certificate, the blockers of
each member, and whether the component may see numbers that are no integers.
*/

%   summarise_steps(+Store, +Clauses, +Predicates, +Assumable, -Results, -Status, -Fractions)
%
%   Defined in C. Clauses has the lowered clauses of each member. Predicates has Arity-LemmaModes
%   for each member and then Arity-Summary for each other callee. Results has, for each member,
%   result(Summary, Ranked, Hints, Blocking): see check/summaries.pl; Blocking is a list of
%   ClauseNumber-GoalNumber. Status is `ranked`, `unranked` or `work_limit`. Fractions says whether
%   the clauses hold a float or a fraction. Fails if branches are nested too deeply.

%!  component_problem(+Summaries:compound, +Keys:list, -Problem:compound) is det.
%
%   Summaries has the callees of the component Keys. Where the program itself hands floats around,
%   `integer_arithmetic` would leave out its ordinary runs, so it is not assumed.

component_problem(Summaries, Keys, problem(Definitions, Callees, Assumable)) :-
    summaries_program(Summaries, Program),
    maplist(definition(Summaries, Program), Keys, Definitions, Called),
    append(Called, All),
    sort(All, Sorted),
    ord_subtract(Sorted, Keys, Others),
    maplist(callee(Summaries, Fractions), Others, Callees),
    summaries_assumable(Summaries, Trusted),
    (   Fractions == true
    ->  Assumable = [fractions|Trusted]
    ;   Assumable = Trusted
    ).

definition(Summaries, Program, Key, definition(Key, Clauses, Tabling, Lemmas), Callees) :-
    program_summary_clauses(Program, Key, Clauses),
    program_tabling(Program, Key, Tabling),
    program_callees(Program, Key, Callees),
    lemma_modes(Summaries, Key, Lemmas).

callee(Summaries, Fractions, Key, Key-Summary) :-
    summary_of(Summaries, Key, Summary),
    ( sees_fractions(Summaries, Key) -> Fractions = true ; true ).

%!  solve_component(+Problem:compound, +MemoryLimit:positive_integer, -Solution:compound) is det.

solve_component(Problem, MemoryLimit, Solution) :-
    Problem = problem(Definitions, Callees, Assumable0),
    maplist(member_header, Definitions, Members),
    append(Members, Callees, Headers),
    foldl(indexed, Headers, Indexed, Predicates, 0, _),
    list_to_assoc(Indexed, Indices),
    ( is_recursive(Definitions) -> Recursive = true ; Recursive = false ),
    maplist(lowered(setting(Indices, Recursive, Computed)), Definitions, Clauses, Goals),
    (   ( Computed == true ; Assumable0 = [fractions|_] )
    ->  subtract(Assumable0, [fractions, integer_arithmetic], Assumable),
        Fractions = true
    ;   Assumable = Assumable0,
        Fractions = Written
    ),
    (   with_store(MemoryLimit, Store,
                   summarise_steps(Store, Clauses, Predicates, Assumable, Results, Status, Written))
    ->  maplist(certified, Definitions, Results, Certificate),
        maplist(blocking_leaves, Results, Goals, Leaves),
        shared_blockers(Status, Definitions, Leaves, Indices, Shared),
        maplist(member_blockers(Shared), Certificate, Leaves, Blockers),
        Solution = solution(Certificate, Blockers, Fractions)
    ;   claimless_solution(Problem, work_limit, Solution)
    ).

member_header(definition(Key, _, _, Lemmas), Key-Lemmas).

indexed(Key-Known, Key-Index, Arity-Known, Index, Next) :-
    key_indicator(Key, _:_/Arity),
    Next is Index + 1.

is_recursive([definition(Key, Clauses, _, _)|Others]) :-
    (   Others == []
    ->  member(clause(_, Body, _), Clauses),
        Body \== true,
        body_goal(Body, call(Key, _, _))
    ;   true
    ),
    !.

% A mode-directed table calls its clauses with other arguments, and makes answers of its own.
lowered(Setting, definition(Key, Clauses, Tabling, _), Lowered, Goals) :-
    (   Tabling = moded(_)
    ->  key_indicator(Key, _:Name/Arity),
        functor(Head, Name, Arity),
        Lowered-Goals = [clause(Head, [needs(1, [])])]-[[1-moded(Key)]]
    ;   lowered_clauses(Clauses, Setting, Lowered, Goals)
    ).

certified(definition(Key, _, _, _), result(Summary, Ranked, Hints, _),
          member(Key, Summary, Ranked, Hints)).

blocking_leaves(result(_, _, _, Blocking), Goals, Leaves) :-
    blocking_leaves(Blocking, 1, Goals, Leaves).

% Both lists are in the order of the clauses and their goals.
blocking_leaves([], _, _, []).
blocking_leaves([Clause-Number|Blocking], Current, [Goals|Later], Leaves0) :-
    (   Clause > Current
    ->  Next is Current + 1,
        blocking_leaves([Clause-Number|Blocking], Next, Later, Leaves0)
    ;   once(append(_, [Number-Leaf|Rest], Goals)),
        Leaves0 = [Leaf|Leaves],
        blocking_leaves(Blocking, Current, [Rest|Later], Leaves)
    ).

% A rank is at fault too if it falls, but only the members' calls of each other block its modes.
shared_blockers(Status, Definitions, Leaves, Indices, Blockers) :-
    length(Definitions, Count),
    (   Status == work_limit
    ->  Blockers = [own(work_limit)]
    ;   (   Status == unranked
        ;   append(Leaves, [First|Others]),
            forall(member(Leaf, [First|Others]), calls_member(Indices, Count, Leaf))
        )
    ->  maplist(arg(1), Definitions, Keys),
        maplist(key_indicator, Keys, All),
        sort(All, Indicators),
        Blockers = [own(no_ranking(Indicators))]
    ;   Blockers = []
    ).

calls_member(Indices, Count, call(Key, _, _)) :-
    get_assoc(Key, Indices, Index),
    Index < Count.

member_blockers(Shared, member(_, Summary, _, _), Leaves, Blockers) :-
    (   has_ground_mode(Summary)
    ->  Blockers = []
    ;   maplist(leaf_blocker, Leaves, Own),
        append(Own, Shared, Blockers)
    ).

leaf_blocker(call(Key, Goal, At), call(Key, Goal, At)).
leaf_blocker(opaque(Why, Goal, At), own(goal(Why, Goal, At))).
leaf_blocker(builtin(Goal, At), own(may_not_end(Goal, At))).
leaf_blocker(declared(_, Goal, At), own(may_not_end(Goal, At))).
leaf_blocker(moded(Key), own(no_ranking([Indicator]))) :-
    key_indicator(Key, Indicator).

%!  claimless_solution(+Problem:compound, +Reason:any, -Solution:compound) is det.
%
%   Solution claims only what the lemmas do, and gives Reason.

claimless_solution(problem(Definitions, _, _), Reason, solution(Members, Blockers, true)) :-
    maplist(claimless_member(Reason), Definitions, Members, Blockers).

claimless_member(Reason, definition(Key, _, _, Lemmas), member(Key, Summary, [], []), Blockers) :-
    Summary = summary([], [], Lemmas),
    ( has_ground_mode(Summary) -> Blockers = [] ; Blockers = [own(Reason)] ).
