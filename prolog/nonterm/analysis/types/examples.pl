:- module(nonterm_types_examples,
          [ type_example/2,             % +Type, -Term
            type_examples/2             % +Types, -Terms
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../budget').
:- use_module(cases).
:- use_module(grammar).

/** <module> Small members of a type

The cases of a type are ordered by the depth of their smallest member. The _cost_ of a member is the
sum, over its subterms, of how far down that order, or down a class of constants, each was chosen.
So just one member costs 0, and a type with no member of some cost has none of a higher one.
*/

%!  type_example(+Type:ground, -Term:any) is nondet.
%!  type_examples(+Types:list, -Terms:list) is nondet.
%
%   Members, the smallest first, and often without end. The first member of `any` is a variable.
%   Only a sample of `ground`, `atom` and the like comes, and overlapping cases repeat members.

type_example(Type, Term) :-
    type_examples([Type], [Term]).

type_examples(Types, Terms) :-
    maplist(type_normal, Types, Normal),
    examples_from(0, Normal, Found),
    Terms = Found.

examples_from(Cost, Types, Terms) :-
    \+ \+ tuple(Types, Cost, _),
    (   tuple(Types, Cost, Terms)
    ;   Next is Cost + 1,
        examples_from(Next, Types, Terms)
    ).

%   A recursive type has members of every cost, so the side that may fail goes first.

tuple([], 0, []).
tuple([Type|Types], Cost, [Term|Terms]) :-
    ( Types == [] -> Left = 0 ; between(0, Cost, Left) ),
    Own is Cost - Left,
    (   type_part(Type, mu(_, _))
    ->  tuple(Types, Left, Terms),
        example(Type, Own, Term)
    ;   example(Type, Own, Term),
        tuple(Types, Left, Terms)
    ).

example(Type, Cost, Term) :-
    spend(0),
    type_cases(Type, Cases),
    map_list_to_pairs(case_order, Cases, Keyed),
    keysort(Keyed, Ordered),
    nth0(Rank, Ordered, _-Case),
    Left is Cost - Rank,
    Left >= 0,
    case_example(Case, Left, Term).

%   `[]` keeps lists proper. Named constants come before made-up ones, and words before punctuation.

case_order(Case, Height-Kind) :-
    type_height(Case, Height),
    (   Case == const([])
    ->  Kind = -1
    ;   Case = integer(_, High), high_at_most(High, -1)
    ->  Kind = 2
    ;   ( atom(Case) ; Case = const(Atom), atom(Atom), Atom @< a )
    ->  Kind = 1
    ;   Kind = 0
    ).

case_example(compound(Name, Types), Cost, Term) =>
    tuple(Types, Cost, Arguments),
    compound_name_arguments(Term, Name, Arguments).
case_example(const(Constant), Cost, Term) =>
    Cost =:= 0,
    Term = Constant.
case_example(integer(Low, High), Cost, Term) =>
    nth_integer(Low, High, Cost, Term).
case_example(named(_), _, _) =>
    fail.
case_example(var, Cost, _) =>
    Cost =:= 0.
case_example(any, Cost, Term) =>
    ( succ(Left, Cost) -> case_example(ground, Left, Term) ; true ).
case_example(ground, Cost, Term) =>
    nth0(Cost, [a, 0, [], b, 1, [a], f(a), -1, c, 2, [a, b]], Term).
case_example(atomic, Cost, Term) =>
    nth0(Cost, [a, 0, b, 1, [], -1, c, 2, 0.5, "a"], Term).
case_example(atom, Cost, Term) =>
    sub_atom(abcdefghijklmnopqrstuvwxyz, Cost, 1, _, Term).
case_example(string, Cost, Term) =>
    nth0(Cost, ["a", "", "b", "ab", "a b"], Term).
case_example(number, Cost, Term) =>
    nth0(Cost, [0, 1, -1, 2, 0.5, -2, 3, 1.0, -0.5], Term).

%   Outwards from the member nearest to 0, upwards first.

nth_integer(Low, High, Index, Integer) :-
    (   integer(Low), Low > 0
    ->  Centre = Low
    ;   integer(High), High < 0
    ->  Centre = High
    ;   Centre = 0
    ),
    (   integer(Low), Index > 2 * (Centre - Low)
    ->  Integer is Low + Index
    ;   integer(High), Index > 2 * (High - Centre)
    ->  Integer is High - Index
    ;   Index mod 2 =:= 1
    ->  Integer is Centre + (Index + 1) // 2
    ;   Integer is Centre - Index // 2
    ),
    case_subset(integer(Integer, Integer), integer(Low, High)).
