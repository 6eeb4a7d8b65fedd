:- module(nonterm_summaries_classifiers,
          [ with_classifiers/4,         % +Program, +Key, +Clauses0, -Clauses
            shape_term/2,               % ?Shape, ?Term
            after_builtin/3             % +Goal, +Body0, -Body
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../../program/leaves').

/** <module> What a goal tells the partial evaluation of those after it

A _classifier_ has one argument and a fact for each functor that it accepts. Its first clause may
reject variables. A built-in may bound an integer by a constant, or show that a term is a dict.
*/

most_shapes(8).
most_in_a_clause(2).                            % each multiplies the goals after it

%!  with_classifiers(+Program:compound, +Key:compound, +Clauses0:list, -Clauses:list) is det.
%
%   In the clauses of Key, the first calls of classifiers become classifies(Shapes, Call).

with_classifiers(Program, Key, Clauses0, Clauses) :-
    program_callees(Program, Key, Callees),
    convlist(classifier(Program), Callees, Classifiers),
    (   Classifiers == []
    ->  Clauses = Clauses0
    ;   maplist(marked_clause(Classifiers), Clauses0, Clauses)
    ).

classifier(Program, Key, Key-Shapes) :-
    Key = _:_/1,
    program_callees(Program, Key, []),
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, [First|Others]),
    ( rejects_variables(First) -> Facts = Others ; Facts = [First|Others] ),
    most_shapes(Most),
    \+ nth0(Most, Facts, _),
    maplist(accepted_shape, Facts, All),
    list_to_set(All, Shapes).

rejects_variables(clause(Head, Body, _)) :-
    arg(1, Head, X),
    var(X),
    Body = and(builtin(Test, _), and(cut, fail)),
    Test == var(X).

accepted_shape(clause(Head, Body, _), Shape) :-
    memberchk(Body, [true, cut]),
    arg(1, Head, Term),
    nonvar(Term),
    \+ is_dict(Term),
    shape_term(Shape, Term),
    shape_term(Shape, General),
    General =@= Term.

%!  shape_term(?Shape:compound, ?Term:nonvar) is semidet.

shape_term(shape(Name, Arity, Type), Term) :-
    (   ( Type == constant ; atomic(Term) )
    ->  shape(Name, Arity, Type) = shape(Term, 0, constant)
    ;   Type = compound,
        compound_name_arity(Term, Name, Arity)
    ).

marked_clause(Classifiers, clause(Head, Body0, Origin), clause(Head, Body, Origin)) :-
    most_in_a_clause(Most),
    fold_leaves(marked(Classifiers), Body0, Body, Most, _).

marked(Classifiers, Leaf0, Leaf, Left0, Left) :-
    (   Leaf0 = call(Key, _, _),
        memberchk(Key-Shapes, Classifiers),
        succ(Left, Left0)
    ->  Leaf = classifies(Shapes, Leaf0)
    ;   Leaf-Left = Leaf0-Left0
    ).

%!  after_builtin(+Goal:callable, +Body0:any, -Body:any) is det.
%
%   Body0 runs after the built-in Goal. In Body, the comparisons that cannot hold then are `fail`,
%   and the tag of a dict is known as a part of it, which dict_pairs/3 cannot say of a list.

after_builtin(_ = _, Body0, Body) =>
    Body = Body0.
after_builtin(is_dict(Dict), Body0, Body) =>
    map_leaves(with_tag(Dict), Body0, Body).
after_builtin(Goal, Body0, Body) =>
    leaf_properties(builtin(Goal, none), Properties),
    (   memberchk(value(X =< Bound), Properties),
        integer(Bound),
        memberchk(gives([], Results), Properties),
        member(Result, Results),
        Result == integer(X)
    ->  map_leaves(at_most(X, Bound), Body0, Body)
    ;   Body = Body0
    ).

with_tag(Dict, Leaf, Body) :-
    (   Leaf = builtin(dict_pairs(Other, Tag, _), At),
        Other == Dict
    ->  Body = and(Leaf, builtin(is_dict(Dict, Tag), At))
    ;   Body = Leaf
    ).

at_most(X, Bound, Leaf0, Leaf) :-
    (   Leaf0 = builtin(Test, _),
        memberchk(Test-Gap, [(Y > K)-1, (K < Y)-1, (Y >= K)-0, (K =< Y)-0]),
        Y == X,
        integer(K),
        K + Gap > Bound
    ->  Leaf = fail
    ;   Leaf = Leaf0
    ).
