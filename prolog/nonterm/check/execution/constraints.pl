:- module(nonterm_check_execution_constraints,
          [ labelled_model/3,           % +Program, +Body, -Model
            solved_program/4,           % +Program, +Key, +Goal, -Solved
            posted_model/2              % +Leaf, -Model
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../types').
:- use_module(models).
:- use_module(primitives).
:- use_module(values).

/** <module> Two readings of a program with CLP(FD) constraints

The _labelled_ reading keeps only goals that commute with instantiation, in predicates that have no
cut, and gives small values to the variables of each constraint. The solver never rejects a
solution. So if this reading never finishes, the real search tree has an infinite branch that
nothing prunes.

The _posted_ reading lets each constraint fail or bind who knows what. It shows that the real run
does not raise, provided that sorts.pl keeps all but integers away from constrained variables.
*/

%!  labelled_model(+Program, +Body:nonvar, -Model:nonvar) is semidet.
%
%   Fails if Body is read as it stands. A goal in a conjunction of Model is read in its turn.

labelled_model(Program, call(Key, _, _), Model) =>
    program_clauses(Program, Key, Clauses),
    (   \+ program_tabling(Program, Key, none)
    ;   member(clause(_, Body, _), Clauses),
        body_goal(Body, cut)
    ),
    !,
    Model = fail.
labelled_model(_, builtin(Goal, At), Model) =>
    (   labelling(builtin(Goal, At), Labelled)
    ->  Model = Labelled
    ;   ( relation(Goal) ; surely_writes(Goal) ),
        leaf_model(builtin(Goal, At), Plain),
        Plain \= either(raise, _)
    ->  Model = Plain
    ;   Model = fail
    ).
labelled_model(_, Body, Model) =>
    functor(Body, Name, _),
    memberchk(Name, [if, soft_if, catch, collect, declared, undefined, opaque]),
    Model = fail.

%   Where one of these does not raise, it has an answer for each instance that succeeds.

relation(Goal) :-
    functor(Goal, Name, Arity),
    (   memberchk(Name/Arity, [(=)/2, dif/2, (is)/2, succ/2, between/3, length/2, repeat/0])
    ->  true
    ;   opposite(Name, _)
    ).

labelling(Leaf, Model) :-
    Leaf = builtin(Goal, At),
    leaf_properties(Leaf, Properties),
    (   arithmetic_constraint(Leaf, Plain)
    ->  Model = and(true, builtin(Plain, At))
    ;   memberchk(constraint(fd, Comparison), Properties)
    ->  (   Comparison = (Left =:= Right),
            member(Result-Expression, [Left-Right, Right-Left]),
            free(Result),
            independent(Result, Expression)
        ->  term_variables(Expression, Variables)
        ;   term_variables(Comparison, Variables)
        ),
        include(free, Variables, [Next|_]),
        foldl(earlier_value(Next), [-1, 2, 1, 0], fail, Choice),
        Model = and(Choice, Leaf)
    ;   memberchk(constraint(fd), Properties),
        Goal = in(Variable, Domain),
        interval(Domain, Low, High),
        Model = and(true, builtin(between(Low, High, Variable), At))
    ).

earlier_value(Variable, Value, Later, or(unify(Variable, Value), Later)).

interval(Domain, Low, High) :-
    nonvar(Domain),
    Domain = '..'(Low, High),
    maplist(integer_valued, [Low, High]).

%!  solved_program(+Program, +Key, +Goal:callable, -Solved:compound) is semidet.
%
%   Key has one clause. Solved has its instance for Goal, less the opening constraints that hold.

solved_program(Program, Key, Goal, Solved) :-
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, [Clause]),
    copy_term(Clause-Goal, clause(Head, Body, Origin)-Instance),
    unify_with_occurs_check(Head, Instance),
    unsolved(Body, Rest),
    program_with_clauses(Program, [Key-[clause(Head, Rest, Origin)]], Solved).

unsolved(and(First, Second), Rest),
        arithmetic_constraint(First, Test), ground(Test), runnable(Test), call(Test) =>
    unsolved(Second, Rest).
unsolved(and(First, Second), Rest), First = builtin(_ = _, _) =>
    Rest = and(First, Later),
    unsolved(Second, Later).
unsolved(Body, Rest) =>
    Rest = Body.

%!  posted_model(+Leaf:compound, -Model:nonvar) is semidet.

posted_model(Leaf, Model) :-
    Leaf = builtin(Goal, _),
    leaf_properties(Leaf, Properties),
    \+ arithmetic_constraint(Leaf, _),
    (   memberchk(constraint(fd, _), Properties)
    ->  Model = either(narrow(Goal, any), fail)
    ;   memberchk(constraint(fd), Properties),
        Finite = union([integer(unbounded, unbounded), named(finite_domain)]),
        maplist(list_type, [any, Finite], [List, Finites]),
        posted(Goal, types(List, Finite, Finites), Model)
    ).

posted(in(Variable, Domain), types(_, Finite, _), either(narrow(Variable, Finite), fail)) :-
    interval(Domain, _, _).
posted(ins(Variables, Domain), types(List, _, Finites), either(narrow(Variables, Finites), fail)) :-
    interval(Domain, _, _),
    has_type(Variables, List).
posted(Goal, types(List, _, _), either(narrow(Goal, any), fail)) :-
    (   Goal = all_different(Variables)
    ;   Goal = all_distinct(Variables)
    ;   Goal = sum(Variables, Operator, _),
        among(Operator, ['#=', '#\\=', '#<', '#>', '#=<', '#>='])
    ),
    has_type(Variables, List).
posted(Goal, types(_, _, Finites), some(narrow(Variables, Integers))) :-
    (   Goal = label(Variables)
    ;   Goal = labeling(Options, Variables),
        among(Options, [[], [ff], [ffc], [leftmost], [min], [max], [up], [down], [bisect]])
    ),
    has_type(Variables, Finites),
    list_type(integer(unbounded, unbounded), Integers).
