:- module(nonterm_types_lattice,
          [ type_meet/3,                % +Type1, +Type2, -Meet
            type_disjoint/2,            % +Type1, +Type2
            type_ground_part/2,         % +Type, -Ground
            type_union/2,               % +Types, -Union
            type_join/3,                % +Type1, +Type2, -Join
            list_type/2                 % ?Element, ?List
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(cases).
:- use_module(grammar).
:- use_module(inclusion).

/** <module> Intersections and unions of types
*/

%!  type_meet(+Type1:ground, +Type2:ground, -Meet:ground) is det.
%!  type_disjoint(+Type1:ground, +Type2:ground) is semidet.
%!  type_ground_part(+Type:ground, -Ground:ground) is det.
%
%   Meet has just the members of both, except that named/1 may overlap anything. Disjoint types may
%   still have members that unify: `var` is disjoint from `atom`.

type_meet(Type1, Type2, Meet) :-
    grammar_type(product_cases, Type1-Type2, Meet).

type_disjoint(Type1, Type2) :-
    type_meet(Type1, Type2, Meet),
    Meet == none.

type_ground_part(Type, Ground) :-
    type_meet(Type, ground, Ground).

product_cases(Type1-Type2, Cases) :-
    type_cases(Type1, Cases1),
    type_cases(Type2, Cases2),
    findall(Case,
            ( member(Case1, Cases1), member(Case2, Cases2), case_meet(Case1, Case2, Case) ),
            Cases).

case_meet(Case1, Case2, Case), select(named(_), [Case1, Case2], [Other]), Other \== any =>
    case_meet(any, Other, Case).
case_meet(compound(Name, Types1), compound(Name, Types2), Case) =>
    maplist(product, Types1, Types2, Products),
    Case = compound(Name, Products).
case_meet(compound(Name, Types), Class, Case) =>
    memberchk(Class, [any, ground]),
    maplist(product(Class), Types, Products),
    Case = compound(Name, Products).
case_meet(Scalar, compound(Name, Types), Case) =>
    case_meet(compound(Name, Types), Scalar, Case).
case_meet(integer(Low1, High1), integer(Low2, High2), Case) =>
    interval_meet(integer(Low1, High1), integer(Low2, High2), Case).
case_meet(Scalar1, Scalar2, Case) =>
    (   case_subset(Scalar1, Scalar2)
    ->  Case = Scalar1
    ;   case_subset(Scalar2, Scalar1),
        Case = Scalar2
    ).

product(Type1, Type2, Type1-Type2).

%!  type_union(+Types:list, -Union:ground) is det.
%
%   Union has just the members of Types, but is `any` where `var` is one of several.

type_union(Types, Union) :-
    type_normal(union(Types), Normal),
    whole_var(Normal, Union).

whole_var(Type0, Type) :-
    ( Type0 \== var, type_part(Type0, var) -> Type = any ; Type = Type0 ).

%!  type_join(+Type1:ground, +Type2:ground, -Join:ground) is det.
%
%   Join includes both, and has one case for each functor. It is `ground` or `any` where it would
%   have thousands of parts.

type_join(Type1, Type2, Join) :-
    sort([Type1, Type2], Types),
    (   grammar_type(deterministic_cases(type_cases), Types, 2000, Normal)
    ->  whole_var(Normal, Join)
    ;   type_ground(union(Types))
    ->  Join = ground
    ;   Join = any
    ).

%!  list_type(+Element:ground, -List:ground) is det.
%!  list_type(-Element:ground, +List:ground) is semidet.
%
%   List is the type of the lists of Element. Given List, whose members must be proper lists,
%   Element is the union of their elements.

list_type(Element, List) :-
    (   nonvar(Element)
    ->  type_normal(mu(0, union([const([]), compound('[|]', [Element, rec(0)])])), List)
    ;   list_type(any, Lists),
        type_subset(List, Lists),
        elements([List], [], Elements),
        type_union(Elements, Element)
    ).

elements([], _, []).
elements([List|Lists], Seen, Elements) :-
    (   memberchk(List, Seen)
    ->  elements(Lists, Seen, Elements)
    ;   type_cases(List, Cases),
        findall(Head, member(compound(_, [Head, _]), Cases), Elements, More),
        findall(Tail, member(compound(_, [_, Tail]), Cases), Pending, Lists),
        elements(Pending, [List|Seen], More)
    ).
