:- module(nonterm_types_inclusion,
          [ type_subset/2,              % +Type, +Wider
            type_equal/2,               % +Type1, +Type2
            type_ground/1               % +Type
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../budget').
:- use_module(cases).

/** <module> Inclusion of types

A goal `Type-Widers` says that Type lies inside the union of Widers. It is assumed while the
arguments of its cases are compared, which is an induction on the depth of a member. The grammar
rules thread the goals assumed so far, so that none is proved twice.
*/

%   Sharing a tuple out among so many cases of one functor takes exponential time.

most_rows_to_split(6).

%!  type_subset(+Type:ground, +Wider:ground) is semidet.
%!  type_equal(+Type1:ground, +Type2:ground) is semidet.
%
%   May fail wrongly only where it takes a union of more than six cases of one functor to cover a
%   single case.

type_subset(Type, Wider) :-
    (   ( Wider == any ; Type == Wider )
    ->  true
    ;   Type = integer(_, _),
        Wider = integer(_, _),
        case_subset(Type, Wider)
    ->  true
    ;   Wider == ground
    ->  type_ground(Type)
    ;   covered(Type, [Wider], [], _)
    ).

type_equal(Type1, Type2) :-
    type_subset(Type1, Type2),
    type_subset(Type2, Type1).

%!  type_ground(+Type:ground) is semidet.
%
%   Every member of Type is ground.

type_ground(Type) :-
    (   ( type_part(Type, any) ; type_part(Type, named(_)) ; Type == var )
    ->  covered(Type, [ground], [], _)          % the part may be in an empty case
    ;   true
    ).

covered(Type, Widers, Assumed0, Assumed) :-
    (   ( memberchk(Type, Widers) ; memberchk(any, Widers) ; memberchk(Type-Widers, Assumed0) )
    ->  Assumed = Assumed0
    ;   spend(0),
        type_cases(Type, Cases),
        type_cases(union(Widers), All),
        merged_cases(All, Covering),
        foldl(case_covered(Covering), Cases, [Type-Widers|Assumed0], Assumed)
    ).

case_covered(Covering, Case) -->
    (   { Case = compound(Name, Types),
          Covering \== [any]
        }
    ->  { convlist(row(Name, Types), Covering, Rows) },
        tuple_covered(Types, Rows)
    ;   { member(Wider, Covering), case_subset(Case, Wider) }
    ->  []
    ).

row(Name, Types, Case, Row) :-
    same_length(Types, Row),
    ( Case == ground -> maplist(=(ground), Row) ; Case = compound(Name, Row) ).

tuple_covered(Types, Rows) -->
    (   { member(Row, Rows) },
        foldl(covered_by, Types, Row)
    ->  []
    ;   { Types = [Type] }
    ->  { append(Rows, Column), Column = [_, _|_], sort(Column, Widers) },
        covered(Type, Widers)
    ;   { length(Rows, Count), most_rows_to_split(Most), between(2, Most, Count) },
        { Types = [First|Rest] },
        splits_covered(Rows, First-[], Rest-[])
    ).

covered_by(Type, Wider) -->
    covered(Type, [Wider]).

%   A tuple escapes all rows if its first part escapes some of them and its rest the others. So for
%   each way to split the rows in two, one of the sides must be covered.

splits_covered([], First-Column, Rest-Rows) -->
    (   { sort(Column, Widers) },
        covered(First, Widers)
    ->  []
    ;   tuple_covered(Rest, Rows)
    ).
splits_covered([[Wider|Row]|More], First-Column, Rest-Rows) -->
    splits_covered(More, First-[Wider|Column], Rest-Rows),
    splits_covered(More, First-Column, Rest-[Row|Rows]).
