:- module(nonterm_evaluate,
          [ evaluate/6                  % +Program, +Policy, :Fold, +Start, -Tree, -Paths
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../../program/integers').
:- use_module('../../program/outcomes').
:- use_module('../budget').
:- use_module(builtin_facts).
:- use_module(guards).
:- use_module(levels).
:- use_module(policy).
:- use_module(quiet).

/** <module> All the ways through a call

Evaluates a call symbolically, along every branch that some instance of it could take. Cuts prune
nothing here, except through what guards.pl learns from them, so the real search tree is a part of
this one. A further call is either *unfolded*, and evaluated in place, or *folded* into a node of
the call graph, which describes its answers. The *tree* records these choices for the checker.

Each folded call, each exit and each doubt yields a path(Own, Facts, End). `Own` are the variables
of the call as far as the path has bound them. `End` is `exit`, call(Node, Arguments),
needs(Alternatives, Reason) for a built-in that terminates only if one of the alternatives holds,
or blocked(Reason). `Facts` are rule/3 (see levels.pl), returned(Node, Arguments),
size(Relation), number(Term), one_of(Comparisons, Trust), `quiet` (see quiet.pl), and `creates` for
a goal that may make new terms.
*/

:- meta_predicate evaluate(+, +, 6, +, -, -).

%!  evaluate(+Program, +Policy:compound, :Fold, +Start:compound, -Tree:compound, -Paths:list)
%!      is det.
%
%   Start is start(How, Key, Goal, Seen, Facts), and How is `unfold` or `either`. The variables of
%   Goal outside Seen are free. call(Fold, Key, Goal, Facts, Node, Arguments, Exit) finds the node
%   for a call; Exit is `none` if that has no answers, or else the rules that its answers obey.

evaluate(Program, Policy, Fold, start(How, Key, Goal, Seen, Facts), Tree, Paths) :-
    term_variables(Goal, Own),
    Bag = bag([]),
    Walk = walk(Program, Policy, Fold, Own, Bag),
    (   policy_watches(Policy)
    ->  State = state(Seen, [quiet|Facts], 1)
    ;   State = state(Seen, Facts, 1)
    ),
    (   How == unfold
    ->  unfold(Key, Goal, 0, [], State, Walk, Tree)
    ;   branch([call(Key, Goal, at(none, 0))-0], State, Walk, Tree)
    ),
    arg(1, Bag, Reversed),
    reverse(Reversed, Paths).

branch(Goals, State, Walk, Tree) :-
    spend(0),
    findall(Found, once(explore(Goals, State, Walk, Found)), [Tree]).

%   A goal is paired with the number of recursive calls that were unfolded to get to it.

explore([], State, Walk, Tree) :-
    (   reach(exit, State, Walk)
    ->  Tree = exit
    ;   Tree = dead
    ).
explore([Goal-Depth|Goals], State, Walk, Tree) :-
    (   choice_construct(Goal),
        too_many_paths(Goal, Goals)
    ->  Tree = aside(Inside, After),
        branch([Goal-Depth, fail-Depth], State, Walk, Inside),
        exposed(Goal, [creates], State, Later),
        explore(Goals, Later, Walk, After)
    ;   step(Goal, Depth, Goals, State, Walk, Tree)
    ).

step(true, _, Goals, State, Walk, Tree) :-
    explore(Goals, State, Walk, Tree).
step(cut, _, Goals, State, Walk, Tree) :-
    explore(Goals, State, Walk, Tree).
step(fail, _, _, _, _, dead).
step(undefined(_, _), _, _, _, _, dead).
step(and(A, B), Depth, Goals, State, Walk, Tree) :-
    explore([A-Depth, B-Depth|Goals], State, Walk, Tree).
step(scope(Goal), Depth, Goals, State, Walk, Tree) :-
    explore([Goal-Depth|Goals], State, Walk, Tree).
step(or(A, B), Depth, Goals, State, Walk, both(Left, Right)) :-
    branch([A-Depth|Goals], State, Walk, Left),
    explore([B-Depth|Goals], State, Walk, Right).
step(if(Condition, Then, Else), Depth, Goals, State, Walk, both(Left, Right)) :-
    branch([Condition-Depth, Then-Depth|Goals], State, Walk, Left),
    failed(scope(Condition), State, Walk, Later),
    explore([Else-Depth|Goals], Later, Walk, Right).
step(soft_if(Condition, Then, Else), Depth, Goals, State, Walk, Tree) :-
    step(if(Condition, Then, Else), Depth, Goals, State, Walk, Tree).
step(catch(Goal, Ball, Recovery), Depth, Goals, State, Walk, both(Left, Right)) :-
    branch([Goal-Depth|Goals], State, Walk, Left),
    exposed(Ball, [creates], State, Later),
    explore([Recovery-Depth|Goals], Later, Walk, Right).
step(collect(Kind, Template, Goal, Result, _), Depth, Goals, State, Walk,
     collect(Level, Inside, After)) :-
    Lowest = lowest(ground),
    branch([Goal-Depth, observe(Template, Lowest)-Depth], State, Walk, Inside),
    arg(1, Lowest, Level),
    walk_filter(Walk, Filter),
    collection_facts(Kind, Level, Filter, Result, Facts),
    (   Kind == findall
    ->  exposed(Result, Facts, State, Later)
    ;   exposed(Result-Template-Goal, Facts, State, Later)
    ),
    explore(Goals, Later, Walk, After).
step(observe(Template, Lowest), _, _, State, Walk, dead) :-
    (   level(Template, State, Walk, Level),
        at_least(Level, ground)
    ->  true
    ;   nb_setarg(1, Lowest, any)
    ).
step(opaque(Why, Goal, At), _, _, State, Walk, dead) :-
    ignore(reach(blocked(goal(Why, Goal, At)), State, Walk)).
step(declared(Properties, Goal, At), _, Goals, State, Walk, Tree) :-
    described(Properties, user:Goal, may_not_end(Goal, At), Goals, State, Walk, Tree).
step(builtin(Goal, At), _, Goals, State, Walk, Tree) :-
    (   builtin_outcome(Goal, State, Walk, Outcome)
    ->  follow_outcome(Outcome, Goals, State, Walk, Tree)
    ;   copying(Goal, Original, Copy)
    ->  copy_shape(Original, State, Shape),
        exposed(Shape, [creates], State, Later),
        follow_outcome(binds(Copy, Shape), Goals, Later, Walk, Tree)
    ;   builtin(Goal, Properties),
        (   opposite_test(Goal, Opposite)
        ->  failed(builtin(Opposite, At), State, Walk, Later)
        ;   Later = State
        ),
        described(Properties, Goal, may_not_end(Goal, At), Goals, Later, Walk, Tree)
    ).
step(call(Key, Goal, At), Depth, Goals, State, Walk, Tree) :-
    Walk = walk(Program, Policy, _, _, _),
    State = state(Seen, Known, Width),
    (   \+ possible(State, Walk, _)
    ->  Tree = dead
    ;   program_tabling(Program, Key, moded(_))
    ->  reach(blocked(may_not_end(Goal, At)), State, Walk),
        Tree = dead
    ;   unfolding(Program, Policy, Key, Goal, Depth-Width, Deeper-Wider)
    ->  unfold(Key, Goal, Deeper, Goals, state(Seen, Known, Wider), Walk, Tree)
    ;   fold(Key, Goal, Goals, State, Walk, Tree)
    ).

builtin_outcome(A = B, _, _, binds(A, B)) :-
    !.
builtin_outcome(Goal, State, Walk, Outcome) :-
    (   type_test(Goal, Argument),
        var(Argument)
    ->  level(Argument, State, Walk, Level)
    ;   Level = any
    ),
    possible_outcome(Goal, Level, Outcome).

copy_shape(Original, state(_, Facts, _), Shape) :-
    term_variables(Original, Variables),
    term_levels(Facts, [], Variables, Levels),
    copy_term(Variables-Original, Copies-Shape),
    maplist(share_if_ground, Levels, Variables, Copies).

share_if_ground(Level, Variable, Copy) :-
    (   at_least(Level, ground)
    ->  Copy = Variable
    ;   true
    ).

follow_outcome(fails, _, _, _, dead).
follow_outcome(succeeds, Goals, State, Walk, Tree) :-
    explore(Goals, State, Walk, Tree).
follow_outcome(binds(A, B), Goals, State, Walk, Tree) :-
    State = state(Seen, Facts, _),
    watch(Seen, Facts, Watch),
    unified(A, B, Watch, Goals, State, Walk, Tree).
follow_outcome(reveals(A, B), Goals, State, Walk, Tree) :-
    unified(A, B, off, Goals, State, Walk, Tree).

unified(A, B, Watch, Goals, State, Walk, Tree) :-
    (   unify_with_occurs_check(A, B)
    ->  State = state(Seen, Known, Width),
        after_unifying(Watch, Known, Facts),
        explore(Goals, state(Seen, Facts, Width), Walk, Tree)
    ;   A \= B
    ->  Tree = dead
    ;   exposed(A-B, [creates], State, Later),         % cyclic: go on knowing nothing of it
        explore(Goals, Later, Walk, Tree)
    ).

%   A declared goal comes qualified, so that it is not taken for a built-in of the same name.

described(Row, Goal, Doubt, Goals, State, Walk, Tree) :-
    arg(2, State, Known),
    properties_here(Known, Row, Properties),
    termination_alternatives(Properties, Alternatives),
    (   (   memberchk([], Alternatives)
        ;   reach(needs(Alternatives, Doubt), State, Walk)
        )
    ->  walk_filter(Walk, Filter),
        success_facts(Goal, Properties, Filter, Facts),
        bindable_part(Goal, Part),
        exposed(Part, Facts, State, Later),
        explore(Goals, Later, Walk, Tree)
    ;   Tree = dead
    ).

unfold(Key, Goal, Depth, Goals, State, Walk, unfold(Trees)) :-
    arg(1, Walk, Program),
    program_clauses(Program, Key, Clauses),
    foldl(try_clause(Goal, Depth, Goals, State, Walk), Clauses, Trees, [], _).

try_clause(Goal, Depth, Goals, State, Walk, Clause, Tree, Earlier, Committing) :-
    Clause = clause(Written, _, _),
    copy_term(Written, Candidate),
    (   Candidate \= Goal
    ->  Tree = dead,
        Committing = Earlier
    ;   copy_term(Clause, clause(Head, Body, _)),
        (   Earlier == []
        ->  Later = State
        ;   failed(commits(Goal, Earlier), State, Walk, Later)
        ),
        branch([builtin(Goal = Head, at(none, 0))-Depth, Body-Depth|Goals], Later, Walk, Tree),
        remember_guard(Clause, Earlier, Committing)
    ).

remember_guard(Clause, Earlier, Committing) :-
    (   committing_clause(Clause),
        length(Earlier, Count),
        Count < 32
    ->  Committing = [Clause|Earlier]
    ;   Committing = Earlier
    ).

fold(Key, Goal, Goals, State, Walk, fold(Node, Tree)) :-
    arg(3, Walk, Fold),
    possible(State, Walk, Facts),
    call(Fold, Key, Goal, Facts, Node, Arguments, Exit),
    emit(Facts, call(Node, Arguments), Walk),
    (   Exit == none
    ->  Tree = dead
    ;   exposed(Arguments, [returned(Node, Arguments)|Exit], State, Later),
        explore(Goals, Later, Walk, Tree)
    ).

exposed(Term, New, state(Seen, Known, Width), state([Term|Seen], Facts, Width)) :-
    watch(Seen, Known, Watch),
    after_passing(Watch, Term, Known, Kept),
    append(New, Kept, Facts).

failed(Goal, State, Walk, Later) :-
    arg(2, Walk, Policy),
    (   policy_ignores_levels(Policy)
    ->  Later = State
    ;   State = state(Seen, Facts, Width),
        policy_filter(Policy, Filter),
        failure_fact(Goal, Seen, Facts, Filter, Fact),
        Later = state(Seen, [Fact|Facts], Width)
    ).

level(Term, state(_, Facts, _), Walk, Level) :-
    walk_filter(Walk, Filter),
    term_levels(Facts, Filter, [Term], [Level]).

walk_filter(Walk, Filter) :-
    arg(2, Walk, Policy),
    policy_filter(Policy, Filter).

%   Fails if a failed guard refutes the path. Otherwise Facts say what the guards imply.

possible(state(_, Known, _), Walk, Facts) :-
    (   memberchk(failed(_, _), Known)
    ->  foldl(guard_facts(Walk, Known), Known, Facts, [])
    ;   Facts = Known
    ).

guard_facts(Walk, Known, Fact, Facts, Tail) :-
    (   Fact = failed(_, _)
    ->  arg(1, Walk, Program),
        walk_filter(Walk, Filter),
        failure_cases(Program, Filter, Known, Fact, Disjunctions),
        foldl(some_false, Disjunctions, Facts, Tail)
    ;   Facts = [Fact|Tail]
    ).

some_false([Test|Tests], [compared(Negations)|Facts], Facts) :-
    maplist(comparison, [Test|Tests], Negations).

%   Fails if the path is impossible.

reach(End, State, Walk) :-
    possible(State, Walk, Facts),
    emit(Facts, End, Walk).

emit(Known, End, walk(_, _, _, Own, Bag)) :-
    trusted_facts(Known, Facts),
    arg(1, Bag, Paths),
    duplicate_term([path(Own, Facts, End)], Cell),
    nb_linkarg(2, Cell, Paths),
    nb_linkarg(1, Bag, Cell).
