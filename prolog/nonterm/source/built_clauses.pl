:- module(nonterm_source_built_clauses,
          [ with_built_clauses/3        % +Index, +Rule0, -Rule
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(callees).
:- use_module(clause_forms).
:- use_module(lines).

/** <module> Clauses that a body builds before it asserts or retracts them

```prolog
note(X) :- Fact =.. [seen, X], assertz(Fact).
note(X) :- Fact =.. [seen, X], Fact = seen(Y), assertz(seen(Y)).
```

The two do the same, and the second shows which predicate changes. The walk keeps a list of
`Variable-Shapes`: wherever the goal is reached, Variable is an instance of one of Shapes.
*/

most_shapes(8).

%!  with_built_clauses(+Index:compound, +Rule0:compound, -Rule:compound) is semidet.
%
%   Fails if no such goal of Rule0 can be given its head.

with_built_clauses(Index, rule(Head, Neck, Module:Body0), rule(Head, Neck, Module:Body)) :-
    goal(Index-Module, Body0, Body, [], _),
    Body \== Body0.

goal(Place, Goal0, Goal, Known0, Known) :-
    (   \+ compound(Goal0)
    ->  Goal-Known = Goal0-Known0
    ;   marked_goal(Goal0, Line, Inner0)
    ->  goal(Place, Inner0, Inner, Known0, Known),
        ( Inner == Inner0 -> Goal = Goal0 ; once(marked_goal(Goal, Line, Inner)) )
    ;   ( connective(Goal0, _, _) ; is_builtin(Place, Goal0) ),
        known_goal(Goal0, Place, Found, Known0, Known1)
    ->  Goal-Known = Found-Known1
    ;   Goal-Known = Goal0-Known0
    ).

is_builtin(Index-Module, Goal) :-
    goal_key(Module, Goal, Key),
    callee(Index, Key, system).

known_goal(Goal0, Place, Goal, Known0, Known) :-
    compound_name_arguments(Goal0, Name, Parts0),
    (   memberchk(Goal0, [(_, _), (_ -> _), (_ *-> _)])
    ->  foldl(goal(Place), Parts0, Parts, Known0, Known)
    ;   memberchk(Goal0, [\+ _, forall(_, _), ignore(_), once(_)])
    ->  foldl(goal(Place), Parts0, Parts, Known0, _),
        Known = Known0
    ;   Goal0 = (Left0 ; Right0),
        goal(Place, Left0, Left, Known0, KnownLeft),
        goal(Place, Right0, Right, Known0, KnownRight),
        Parts = [Left, Right],
        convlist(either_shape(KnownRight), KnownLeft, Known)
    ),
    compound_name_arguments(Goal, Name, Parts).
known_goal(Goal, _, Goal, Known, [Variable-[Shape]|Known]) :-
    builds(Goal, Variable, Shape),
    var(Variable),
    \+ memberchk(Shape, [(_ :- _), (_ => _), ?=>(_, _), _:_]).
known_goal(Goal0, _, Goal, Known, Known) :-
    compound_name_arguments(Goal0, Name, [Variable|Others]),
    memberchk(Name, [assert, asserta, assertz, retract, retractall]),
    shapes(Known, Variable, Shapes),
    each_shape(Shapes, Name, Variable, Others, Goal).

either_shape(Others, Variable-Own, Variable-Shapes) :-
    shapes(Others, Variable, Theirs),
    union(Own, Theirs, Shapes),                 % all their arguments are unbound
    most_shapes(Most),
    \+ nth0(Most, Shapes, _).

shapes(Known, Variable, Shapes) :-
    member(Other-Found, Known),
    Other == Variable,
    !,
    copy_term(Found, Shapes).

builds(Goal, Variable, Shape) :-
    (   ( Goal = (Variable = Term) ; Goal = (Term = Variable) ),
        callable(Term),
        \+ uses_dicts(Term)
    ->  functor(Term, Name, Arity, Kind),
        Kind-Arity \== compound-0
    ;   Goal = (Variable =.. List)
    ->  is_list(List),
        List = [Name|Arguments],
        length(Arguments, Arity)
    ;   Goal = functor(Variable, Name, Arity)
    ),
    atom(Name),
    integer(Arity),
    between(0, 255, Arity),
    functor(Shape, Name, Arity).

each_shape([Shape|Shapes], Name, Variable, Others, Goal) :-
    Change =.. [Name, Shape|Others],
    (   Shapes == []
    ->  Goal = (system:(Variable = Shape), Change)
    ;   Goal = (system:(Variable = Shape) -> Change ; Else),
        each_shape(Shapes, Name, Variable, Others, Else)
    ).
