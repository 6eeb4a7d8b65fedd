:- module(nonterm_execution_shapes,
          [ leaf/2,                     % @Term, -Shape
            unbound/1,                  % @Term
            inhabit/2,                  % +Shape, -Term
            shape_of/2,                 % @Term, -Shape
            branches/2,                 % +Shape, -Shapes
            with_self/3,                % +Self, +Open, -Shape
            list_shape/2,               % +Element, -Shape
            named_shape/2,              % ?Name, -Shape
            contained/2,                % +Shape, +Wider
            within/2,                   % @Term, +Shape
            restrict/2,                 % ?Term, +Shape
            surely_unifies/2,           % @Term1, @Term2
            join_terms/2,               % ?Term1, ?Term2
            copy_with_leaves/2,         % @Term, -Copy
            freeze_term/2,              % @Term, -Pattern
            thaw_term/2,                % +Pattern, -Term
            match_pattern/4             % +Pattern, @Term, -Values, -Hidden
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../budget').
:- use_module(bounds).

/** <module> Terms with leaves that stand for sets of terms

A _leaf_ is an attributed variable that carries a _shape_, which is a type of the certificate
(see check/execution/types.pl). Leaves take part in ordinary unification. A plain variable is
known to be unbound.
*/

attr_unify_hook(Shape, Value) :-
    restrict(Value, Shape).

%!  leaf(@Term:any, -Shape:ground) is semidet.
%!  unbound(@Term:any) is semidet.

leaf(Term, Shape) :-
    get_attr(Term, nonterm_execution_shapes, Shape).

unbound(Term) :-
    \+ attvar(Term),
    var(Term).

%!  inhabit(+Shape:ground, -Term:any) is det.
%!  shape_of(@Term:any, -Shape:ground) is det.
%
%   Go from a shape to the term that stands for it, and back.

inhabit(const(Value), Term) =>
    Term = Value.
inhabit(int(Value, Value), Term) =>
    Term = Value.
inhabit(fun(Name, Shapes), Term) =>
    maplist(inhabit, Shapes, Parts),
    compound_name_arguments(Term, Name, Parts).
inhabit(Shape, Term) =>
    put_attr(Term, nonterm_execution_shapes, Shape).

shape_of(Term, Shape) :-
    (   var(Term)
    ->  ( leaf(Term, Own) -> Shape = Own ; Shape = any )
    ;   compound(Term)
    ->  spend(0),
        compound_name_arguments(Term, Name, Parts),
        maplist(shape_of, Parts, Shapes),
        Shape = fun(Name, Shapes)
    ;   integer(Term)
    ->  Shape = int(Term, Term)
    ;   Shape = const(Term)
    ).

%!  list_shape(+Element:ground, -Shape:ground) is det.
%!  named_shape(?Name:atom, -Shape:ground) is nondet.
%
%   The lists of Element; the terms that pass the test Name.

list_shape(Element, union([const([]), fun('[|]', [Element, self])])).

named_shape(integer, int(-inf, inf)).
named_shape(number, number).
named_shape(atom, atom).
named_shape(ground, ground).
named_shape(list, Shape) :-
    list_shape(any, Shape).

%!  branches(+Shape:ground, -Shapes:list) is det.
%!  with_self(+Self:ground, +Open:ground, -Shape:ground) is det.
%
%   Unroll a union once; put Self for the recursion in one of its branches.

branches(Shape, Shapes) :-
    (   Shape = union(Open)
    ->  maplist(with_self(Shape), Open, Shapes)
    ;   Shapes = [Shape]
    ).

with_self(Self, self, Shape) =>
    Shape = Self.
with_self(Self, fun(Name, Open), Shape) =>
    maplist(with_self(Self), Open, Shapes),
    Shape = fun(Name, Shapes).
with_self(_, Open, Shape) =>
    Shape = Open.

%!  contained(+Shape:ground, +Wider:ground) is semidet.
%!  within(@Term:any, +Shape:ground) is semidet.

contained(Shape, Wider) :-
    once(inside([], Shape, Wider)).

inside(_, _, any) =>
    true.
inside(_, Shape, Shape) =>
    true.
inside(Open, Shape, Wider), Shape = union(_) =>
    (   memberchk(Shape-Wider, Open)
    ->  true
    ;   spend(0),
        branches(Shape, Shapes),
        \+ ( member(Branch, Shapes), \+ inside([Shape-Wider|Open], Branch, Wider) )
    ).
inside(Open, Shape, Wider), Wider = union(_) =>
    branches(Wider, Shapes),
    once(( member(Branch, Shapes), inside(Open, Shape, Branch) )).
inside(Open, fun(_, Shapes), ground) =>
    \+ ( member(Shape, Shapes), \+ inside(Open, Shape, ground) ).
inside(_, Shape, ground) =>
    Shape \== any.
inside(Open, fun(Name, Shapes), fun(Name, Wider)) =>
    maplist(inside(Open), Shapes, Wider).
inside(_, int(Low, High), int(Floor, Ceiling)) =>
    Floor =< Low,
    High =< Ceiling.
inside(_, int(_, _), number) =>
    true.
inside(_, const(Value), Wider) =>
    ( number(Value) -> Wider == number ; atom(Value), Wider == atom ).
inside(_, _, _) =>
    fail.

within(Term, Shape) :-
    (   Shape == any
    ->  true
    ;   shape_of(Term, Own),
        contained(Own, Shape)
    ).

%!  restrict(?Term:any, +Shape:ground) is nondet.
%
%   Unify Term with some term of Shape.

restrict(Term, Shape) :-
    (   Shape == any
    ->  term_variables(Term, Variables),
        maplist(lose_track, Variables)
    ;   leaf(Term, Own)
    ->  common(Own, Shape, Common),
        del_attr(Term, nonterm_execution_shapes),
        inhabit(Common, Term)
    ;   var(Term)
    ->  inhabit(Shape, Term)
    ;   atomic(Term)
    ->  within(Term, Shape)
    ;   spend(0),
        branches(Shape, Shapes),
        member(Branch, Shapes),
        compound_name_arguments(Term, Name, Parts),
        (   Branch = fun(Name, Inner)
        ->  maplist(restrict, Parts, Inner)
        ;   memberchk(Branch, [ground, any]),
            maplist(restrict_to(Branch), Parts)
        )
    ).

restrict_to(Shape, Term) :-
    restrict(Term, Shape).

lose_track(Variable) :-
    ( attvar(Variable) -> true ; inhabit(any, Variable) ).

common(Own, Other, Common) :-
    (   Own = int(_, _),
        Other = int(_, _)
    ->  intersect(Own, Other, Common)
    ;   contained(Other, Own)
    ->  Common = Other
    ;   branches(Own, Owns),
        branches(Other, Others),
        once(( member(Left, Owns), member(Right, Others), touch(Left, Right) )),
        Common = Own
    ).

touch(fun(Name, Left), fun(Other, Right)) =>
    Name == Other,
    same_length(Left, Right).
touch(Left, Right), Left = int(_, _), Right = int(_, _) =>
    intersect(Left, Right, _).
touch(Left, Right) =>
    ( memberchk(ground, [Left, Right]) ; contained(Left, Right) ; contained(Right, Left) ).

%!  surely_unifies(@Term1:any, @Term2:any) is semidet.
%!  join_terms(?Term1:any, ?Term2:any) is nondet.
%
%   The unification binds no leaf and makes no cycle; go on as if it had succeeded.

surely_unifies(Term1, Term2) :-
    unifiable(Term1, Term2, Bindings),
    \+ ( member(Variable = _, Bindings), attvar(Variable) ),
    \+ \+ unify_with_occurs_check(Term1, Term2).

join_terms(Term1, Term2) :-
    (   unify_with_occurs_check(Term1, Term2)
    *-> true
    ;   copy_term_nat(Term1-Term2, Plain-Plain),
        cyclic_term(Plain),
        (   maplist(compound, [Term1, Term2])
        ->  Term1 =.. [_|Parts1],
            Term2 =.. [_|Parts2],
            maplist(join_terms, Parts1, Parts2)
        ;   restrict(Term1-Term2, any)
        )
    ).

%!  copy_with_leaves(@Term:any, -Copy:any) is det.
%
%   Copy Term. A ground leaf is its own copy; any other gives a new leaf of its shape.

copy_with_leaves(Term, Copy) :-
    term_attvars(Term, Leaves),
    include(ground_leaf, Leaves, Kept),
    copy_term(Term-Kept, Copy-Twins),
    maplist(del_attrs, Twins),
    Twins = Kept.

ground_leaf(Leaf) :-
    within(Leaf, ground).

%!  freeze_term(@Term:any, -Pattern:pair) is det.
%!  thaw_term(+Pattern:pair, -Term:any) is det.
%
%   Pattern is Term as a certificate writes it, `Skeleton-Leaves`.

freeze_term(Term, Pattern) :-
    term_variables(Term, Variables),
    convlist(leaf_pair, Variables, Leaves),
    copy_term_nat(Term-Leaves, Pattern).

leaf_pair(Leaf, Leaf-Shape) :-
    leaf(Leaf, Shape).

thaw_term(Pattern, Term) :-
    copy_term(Pattern, Term-Leaves),
    maplist(thaw_leaf, Leaves).

thaw_leaf(Leaf-Shape) :-
    put_attr(Leaf, nonterm_execution_shapes, Shape).

%!  match_pattern(+Pattern:pair, @Term:any, -Values:list, -Hidden:list) is semidet.
%
%   Term is a case of Pattern, with Values at its variables and Hidden at its leaves.

match_pattern(Pattern, Term, Values, Hidden) :-
    copy_term(Pattern, Skeleton-Leaves),
    pairs_keys_values(Leaves, Hidden, Shapes),
    term_variables(Skeleton, Values),
    term_variables(Hidden-Skeleton, LeavesFirst),
    append(Hidden, Unbound, LeavesFirst),
    subsumes_term(Skeleton, Term),
    Skeleton = Term,
    maplist(unbound, Unbound),
    maplist(within, Hidden, Shapes),
    term_variables(Hidden, Inner),
    term_variables(Hidden-Unbound, All),
    append(Inner, Outer, All),
    Outer == Unbound.
