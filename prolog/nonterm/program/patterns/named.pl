:- module(nonterm_patterns_named,
          [ named_type/2,               % ?Name, ?Type
            character_type/2,           % +Side, -Type
            interval/3,                 % +Low, +High, -Type
            singleton_type/2,           % +Term, -Type
            list_of/2,                  % +Element, -List
            list_element/2,             % +List, -Element
            union_of/2,                 % +Types, -Union
            ground_part/2,              % +Type, -Ground
            written_part/2              % +Type, -Part
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).

/** <module> The types of must_be/2, and the constructors of types
*/

%!  named_type(?Name:atom, ?Type:ground) is nondet.
%
%   The usual name of a type comes before its synonyms.

named_type(any, any).
named_type(ground, ground).
named_type(atomic, atomic).
named_type(atom, atom).
named_type(string, string).
named_type(number, number).
named_type(integer, integer(unbounded, unbounded)).
named_type(nonneg, integer(0, unbounded)).
named_type(positive_integer, integer(1, unbounded)).
named_type(negative_integer, integer(unbounded, -1)).
named_type(boolean, union([const(false), const(true)])).
named_type(pair, compound(-, [any, any])).
named_type(list, List) :-
    list_of(any, List).
named_type(code, integer(Low, 0x10ffff)) :-
    ( is_of_type(codes, [0]) -> Low = 0 ; Low = 1 ).    % this depends on the version
named_type(codes, List) :-
    named_type(code, Code),
    list_of(Code, List).
named_type(bool, Type) :-
    named_type(boolean, Type).
named_type(proper_list, Type) :-
    named_type(list, Type).

%!  character_type(+Side:oneof([inner, outer]), -Type:ground) is det.
%
%   A type inside, or around, the atoms of one character.

character_type(outer, atom).
character_type(inner, union(Types)) :-
    findall(const(Character),
            (   member(From-To, [0'\t-0'\r, 0'\s-0'~]),
                between(From, To, Code),
                char_code(Character, Code)
            ),
            Types).

%!  interval(+Low:any, +High:any, -Type:ground) is semidet.
%
%   The integers that between/3 accepts, if there are any.

interval(Low, High, integer(Low, Bound)) :-
    integer(Low),
    (   integer(High)
    ->  Low =< High,
        Bound = High
    ;   ( High == inf ; High == infinite )
    ->  Bound = unbounded
    ).

%!  singleton_type(+Term:ground, -Type:ground) is det.

singleton_type(Term, Type) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        maplist(singleton_type, Arguments, Types),
        Type = compound(Name, Types)
    ;   integer(Term)
    ->  Type = integer(Term, Term)
    ;   Type = const(Term)
    ).

%!  list_of(+Element:ground, -List:ground) is det.
%!  list_element(+List:ground, -Element:ground) is semidet.

list_of(Element, mu(Id, union([const([]), compound('[|]', [Element, rec(Id)])]))) :-
    findall(Inner, written_part(Element, mu(Inner, _)), Ids),
    max_list([0|Ids], Greatest),
    Id is Greatest + 1.

list_element(mu(Id, union([const([]), compound('[|]', [Element, rec(Id)])])), Element) :-
    \+ written_part(Element, rec(Id)).

%!  union_of(+Types:list, -Union:ground) is det.

union_of(Types, Union) :-
    findall(Case,
            (   member(Type, Types),
                ( Type = union(Cases) -> member(Case, Cases) ; Type \== none, Case = Type )
            ),
            All),
    sort(All, Distinct),
    (   Distinct == []
    ->  Union = none
    ;   memberchk(any, Distinct)
    ->  Union = any
    ;   Distinct = [Only]
    ->  Union = Only
    ;   Union = union(Distinct)
    ).

%!  ground_part(+Type:ground, -Ground:ground) is det.

ground_part(any, Ground) =>
    Ground = ground.
ground_part(compound(Name, Types), Ground) =>
    maplist(ground_part, Types, Parts),
    Ground = compound(Name, Parts).
ground_part(union(Types), Ground) =>
    maplist(ground_part, Types, Parts),
    Ground = union(Parts).
ground_part(mu(Id, Type), Ground) =>
    ground_part(Type, Part),
    Ground = mu(Id, Part).
ground_part(Type, Ground) =>
    Ground = Type.

%!  written_part(+Type:ground, ?Part:ground) is nondet.

written_part(Type, Type).
written_part(Type, Part) :-
    (   Type = mu(_, Inner)
    ->  true
    ;   ( Type = union(Types) -> true ; Type = compound(_, Types) ),
        member(Inner, Types)
    ),
    written_part(Inner, Part).
