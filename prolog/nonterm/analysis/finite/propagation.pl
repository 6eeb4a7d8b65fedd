:- module(nonterm_finite_propagation,
          [ constrained_query/2,        % +Program, +Target
            tree_outcome/4              % +Program, +Target, +Steps, -Outcome
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../../program/resources').
:- use_module(reach).

/** <module> Queries that CLP(FD) propagation brings to an end

The search tree of the query is explored in full, with an interval for each constrained variable.
Only what library(clpfd) is sure to find when a constraint is posted narrows an interval, so the
library fails wherever one becomes empty. Cuts are ignored, and other built-ins bind nothing: both
only add branches. An interval is Low-High, with `none` for no bound. A variable that such a
built-in may have bound to an expression, which has no domain, is `unknown` instead.
*/

%!  constrained_query(+Program, +Target:compound) is semidet.

constrained_query(Program, query(Key, _)) :-
    reached_keys(Program, [Key], Keys),
    once(( key_leaf(Program, Keys, Leaf), leaf_property(Leaf, constraint(fd, _)) )),
    \+ ( key_leaf(Program, Keys, Other), runs_goals_later(Other) ).

%!  tree_outcome(+Program, +Target:compound, +Steps:nonneg,
%!               -Outcome:oneof([finite, overrun, blocked])) is det.

tree_outcome(Program, query(Key, Query), Steps, Outcome) :-
    copy_term_nat(Query, Goal),
    catch(( forall(explore(call(Key, Goal, none), tree(Program, Steps)), true), Outcome = finite ),
          nonterm_finite_tree(Outcome),
          true).

explore(true, _) => true.
explore(cut, _) => true.
explore(fail, _) => fail.
explore(undefined(_, _), _) => fail.
explore(scope(A), Tree) => explore(A, Tree).
explore(and(A, B), Tree) => explore(A, Tree), explore(B, Tree).
explore(or(A, B), Tree) => step(Tree), ( explore(A, Tree) ; explore(B, Tree) ).
explore(if(C, T, E), Tree) => explore(or(and(C, T), E), Tree).
explore(soft_if(C, T, E), Tree) => explore(or(and(C, T), E), Tree).
explore(catch(A, Ball, B), Tree) =>
    step(Tree),
    ( explore(A, Tree) ; forget(Ball), explore(B, Tree) ).
explore(collect(Kind, Template, A, Result, _), Tree) =>
    forall(explore(A, Tree), true),
    ( Kind == findall -> forget(Result) ; forget(Template-A-Result) ).
explore(builtin(A = B, _), _) =>
    match(A, B).
explore(call(Key, Goal, _), Tree), arg(1, Tree, Program), program_tabling(Program, Key, none) =>
    program_clauses(Program, Key, Clauses),
    member(Clause, Clauses),
    step(Tree),
    copy_term(Clause, clause(Head, Body, _)),
    match(Goal, Head),
    explore(Body, Tree).
explore(Leaf, _), leaf_property(Leaf, terminates(Tests)), maplist(test_holds, Tests) =>
    (   leaf_property(Leaf, constraint(fd, Comparison))
    ->  post(Comparison)
    ;   Leaf = builtin(Goal, _),
        leaf_property(Leaf, constraint(fd)),
        domain_goal(Goal, Variables, Interval)
    ->  maplist(narrow(Interval), Variables)
    ;   may_become_compound(Leaf, Variables),
        forget(Variables)
    ).
explore(_, _) =>
    throw(nonterm_finite_tree(blocked)).

% A variable with a bound is constrained, so it can only become an integer.
forget(Term) :-
    term_variables(Term, Variables),
    include(has_interval(none-none), Variables, Free),
    maplist(make_unknown, Free).

has_interval(Interval, Variable) :-
    interval(Variable, Interval).

make_unknown(Variable) :-
    put_attr(Variable, nonterm_finite_propagation, unknown).

is_unknown(Term) :-
    get_attr(Term, nonterm_finite_propagation, unknown).

match(A, B) :-
    A = B,
    ( acyclic_term(A) -> true ; throw(nonterm_finite_tree(blocked)) ).

step(Tree) :-
    arg(2, Tree, Steps),
    ( succ(Left, Steps) -> nb_setarg(2, Tree, Left) ; throw(nonterm_finite_tree(overrun)) ).

domain_goal(in(Variable, Domain), [Variable], Interval) :-
    domain_interval(Domain, Interval).
domain_goal(ins(Variables, Domain), Variables, Interval) :-
    is_list(Variables),
    domain_interval(Domain, Interval).

domain_interval(Domain, Low-High) :-
    ground(Domain),
    Domain = '..'(From, To),
    maplist(limit, [From, To], [Low, High]).

limit(Written, Limit) :-
    ( integer(Written) -> Limit = Written ; Limit = none ).

post(A =:= B) => at_most(A, 0, B), at_most(B, 0, A).
post(A =< B) => at_most(A, 0, B).
post(A < B) => at_most(A, 1, B).
post(A >= B) => at_most(B, 0, A).
post(A > B) => at_most(B, 1, A).
post(_) => true.

% Small + Gap =< Large. An operand that is an expression counts only if it is bounded.
at_most(Small, Gap, Large) :-
    (   \+ is_unknown(Small),
        \+ is_unknown(Large),
        interval(Small, Low-_),
        interval(Large, _-High)
    ->  ( integer(Low) -> Least is Low + Gap ; Least = Low ),
        ( integer(High) -> Most is High - Gap ; Most = High ),
        in_order(Least, High),
        narrow(none-Most, Small),
        narrow(Least-none, Large)
    ;   true
    ).

interval(Term, Interval) :-
    (   get_attr(Term, nonterm_finite_propagation, Low-High)
    ->  Interval = Low-High
    ;   var(Term)
    ->  Interval = none-none
    ;   finite_interval(Term, 4, Interval)
    ).

finite_interval(Term, Depth, Low-High) :-
    (   var(Term)
    ->  get_attr(Term, nonterm_finite_propagation, Low-High),
        maplist(integer, [Low, High])
    ;   integer(Term)
    ->  Low-High = Term-Term
    ;   succ(Deeper, Depth),
        compound(Term),
        compound_name_arguments(Term, Name, [A, B]),
        memberchk(Name, [+, -, *]),
        finite_interval(A, Deeper, LowA-HighA),
        finite_interval(B, Deeper, LowB-HighB),
        findall(Value,
                (   member(X, [LowA, HighA]),
                    member(Y, [LowB, HighB]),
                    Corner =.. [Name, X, Y],
                    Value is Corner
                ),
                Values),
        min_list(Values, Low),
        max_list(Values, High)
    ),
    -(10**15) < Low,
    High < 10**15.

narrow(Low0-High0, Term) :-
    (   is_unknown(Term)
    ->  true
    ;   var(Term)
    ->  interval(Term, Low1-High1),
        tighter(max, Low0, Low1, Low),
        tighter(min, High0, High1, High),
        in_order(Low, High),
        (   integer(Low),
            Low == High
        ->  del_attr(Term, nonterm_finite_propagation),
            Term = Low
        ;   put_attr(Term, nonterm_finite_propagation, Low-High)
        )
    ;   integer(Term)
    ->  in_order(Low0, Term),
        in_order(Term, High0)
    ;   true
    ).

tighter(_, none, B, Limit) => Limit = B.
tighter(_, A, none, Limit) => Limit = A.
tighter(max, A, B, Limit) => Limit is max(A, B).
tighter(min, A, B, Limit) => Limit is min(A, B).

in_order(Low, High) :-
    ( ( Low == none ; High == none ) -> true ; Low =< High ).

attr_unify_hook(unknown, Other) =>
    forget(Other).
attr_unify_hook(Interval, Other) =>
    once(( var(Other) ; integer(Other) )),
    narrow(Interval, Other).
