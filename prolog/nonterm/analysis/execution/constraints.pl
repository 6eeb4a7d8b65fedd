:- module(nonterm_execution_constraints,
          [ is_constraint/1,            % @Leaf
            labelled_effect/3,          % +Program, +Body, -Effect
            posted_effect/2             % +Leaf, -Effect
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module(effects).
:- use_module(guards).
:- use_module(leaves).

/** <module> Recursion that comes before its CLP(FD) constraints can stop it

One proof shows an infinite branch, by giving small values to constrained variables. Another shows
that nothing raises. check/execution/constraints.pl defines these two readings of a program.
*/

%!  is_constraint(@Leaf:nonvar) is semidet.

is_constraint(Leaf) :-
    leaf_properties(Leaf, Properties),
    once(( memberchk(constraint(fd, _), Properties) ; memberchk(constraint(fd), Properties) )).

%!  labelled_effect(+Program, +Body:nonvar, -Effect:nonvar) is semidet.
%
%   A goal that Effect has in a conjunction is read in the same way in its turn.

labelled_effect(Program, Body, Effect) :-
    (   Body = builtin(_, _)
    ->  ( labelled_leaf(Body, Labelled) -> Effect = Labelled ; Effect = fail )
    ;   pruned(Program, Body)
    ->  Effect = fail
    ).

pruned(Program, call(Key, _, _)) =>
    (   program_tabling(Program, Key, none)
    ->  program_clauses(Program, Key, Clauses),
        member(clause(_, Body, _), Clauses),
        body_goal(Body, cut)
    ;   true
    ).
pruned(_, Body) =>
    functor(Body, Name, _),
    memberchk(Name, [if, soft_if, catch, collect, declared, undefined, opaque]).

labelled_leaf(Leaf, Effect), determined_constraint(Leaf, Goal) =>
    Effect = and(true, builtin(Goal, none)).
labelled_leaf(Leaf, Effect),
        leaf_properties(Leaf, Properties), memberchk(constraint(fd, Comparison), Properties) =>
    (   Comparison = (Left =:= Right),
        select(Result, [Left, Right], [Inputs]),
        unbound(Result),
        \+ share_variable(Result, Inputs)
    ->  true
    ;   Inputs = Comparison
    ),
    term_variables(Inputs, Variables),
    include(unbound, Variables, [First|_]),
    Effect = and(sequence(First, [0, 1, 2, -1], end), Leaf).
labelled_leaf(builtin(in(Value, Domain), At), Effect) =>
    finite(Domain, Low, High),
    Effect = and(true, builtin(between(Low, High, Value), At)).
labelled_leaf(builtin(Goal, At), Effect) =>
    functor(Goal, Name, _),
    (   memberchk(Name, [=, dif, is, succ, between, length, repeat])
    ;   opposite(Name, _)
    ;   harmless_output(Goal)
    ),
    effect(builtin(Goal, At), Effect),
    Effect \= one_of([raise|_]).

finite(Domain, Low, High) :-
    subsumes_term('..'(_, _), Domain),
    Domain = '..'(Low, High),
    whole(Low),
    whole(High).

%!  posted_effect(+Leaf:nonvar, -Effect:nonvar) is semidet.

posted_effect(Leaf, Effect) :-
    is_constraint(Leaf),
    \+ determined_constraint(Leaf, _),
    Leaf = builtin(Goal, _),
    leaf_properties(Leaf, Properties),
    (   memberchk(constraint(fd, _), Properties)
    ->  Effect = one_of([has(Goal, any), fail])
    ;   posted(Goal, Effect)
    ).

posted(in(Value, Domain), Effect) =>
    finite(Domain, _, _),
    finite_value(Type),
    Effect = one_of([has(Value, Type), fail]).
posted(ins(Values, Domain), Effect) =>
    finite(Domain, _, _),
    meets(list(Values)),
    finite_values(Type),
    Effect = one_of([has(Values, Type), fail]).
posted(label(Values), Effect) =>
    posted(labeling([], Values), Effect).
posted(labeling(Options, Values), Effect) =>
    ground(Options),
    (   Options = [Option]
    ->  memberchk(Option, [leftmost, ff, ffc, min, max, up, down, bisect])
    ;   Options == []
    ),
    finite_values(Type),
    within(Values, Type),
    list_of(integer(unbounded, unbounded), Integers),
    Effect = several(has(Values, Integers)).
posted(Goal, Effect) =>
    Goal =.. [Name, Values|_],
    memberchk(Name, [all_different, all_distinct, sum]),
    meets(list(Values)),
    Effect = one_of([has(Goal, any), fail]).

finite_value(union([integer(unbounded, unbounded), named(finite_domain)])).

finite_values(Type) :-
    finite_value(Element),
    list_of(Element, Type).
