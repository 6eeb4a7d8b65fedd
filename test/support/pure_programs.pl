:- module(pure_programs,
          [ seeded_pure_program/2,      % +Seed, -Program
            pure_term/3,                % +Variables, +Depth, -Term
            pure_clauses/2,             % +Program, -Clauses
            class_query/2,              % +Condition, -Query
            same_variants/2             % +Terms1, +Terms2
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(terms)).

/** <module> Random pure programs, as lists of Head-Goals, and queries of a looping class
*/

%!  seeded_pure_program(+Seed:integer, -Program:list(pair)) is det.
%
%   A small program over some of p/2, q/1, r/3 and s/0, each of which it defines.

seeded_pure_program(Seed, Program) :-
    set_random(seed(Seed)),
    random_member(PIs, [[p/2], [r/3], [p/2, q/1], [p/2, r/3], [p/2, q/1, r/3], [q/1, p/2, s/0]]),
    findall(Clause,
            (   member(PI, PIs),
                random_between(1, 3, Count),
                between(1, Count, _),
                pure_clause(PIs, PI, Clause)
            ),
            Program).

pure_clause(PIs, PI, Head-Goals) :-
    random_between(2, 6, VariableCount),
    length(Variables, VariableCount),
    pure_atom([PI], Variables, Head),
    random_member(GoalCount, [0, 1, 1, 1, 2, 2, 3]),
    length(Goals, GoalCount),
    maplist(pure_atom(PIs, Variables), Goals).

pure_atom(PIs, Variables, Atom) :-
    random_member(PI, PIs),
    filled(PI, Variables, 2, Atom).

filled(Name/Arity, Variables, Depth, Term) :-
    length(Arguments, Arity),
    maplist(pure_term(Variables, Depth), Arguments),
    Term =.. [Name|Arguments].

%!  pure_term(+Variables:list, +Depth:nonneg, -Term:any) is det.
%
%   A random term over Variables, which must not be empty.

pure_term(Variables, Depth, Term) :-
    (   ( Depth =:= 0 ; maybe(0.6) )
    ->  random_member(Term, Variables)
    ;   random_member(Functor, [a/0, b/0, f/1, f/1, f/1, g/2]),
        Below is Depth - 1,
        filled(Functor, Variables, Below, Term)
    ).

%!  pure_clauses(+Program:list(pair), -Clauses:list) is det.
%
%   Program as Prolog clauses.

pure_clauses(Program, Clauses) :-
    maplist(pure_rule, Program, Clauses).

pure_rule(Head-Goals, (Head :- Body)) :-
    (   Goals == []
    ->  Body = true
    ;   comma_list(Body, Goals)
    ).

%!  class_query(+Condition:compound, -Query:callable) is det.
%
%   A random member of the class of `loop(Atom, Neutral)`. Its neutral arguments may share
%   variables with the others.

class_query(Condition, Query) :-
    copy_term(Condition, loop(Atom, Neutral)),
    Atom =.. [Name|Arguments],
    maplist(generalised, Arguments, General),
    term_variables(General, Variables),
    foldl(class_argument(Neutral, [_|Variables]), General, Chosen, 1, _),
    Query =.. [Name|Chosen].

class_argument(Neutral, Variables, General, Argument, Position, Next) :-
    Next is Position + 1,
    (   memberchk(Position-Term, Neutral)
    ->  copy_term(Term, Argument),
        term_variables(Argument, Holes),
        maplist(pure_term(Variables, 2), Holes)
    ;   Argument = General
    ).

generalised(Term, General) :-
    (   maybe(0.2)
    ->  true
    ;   compound(Term)
    ->  mapargs(generalised, Term, General)
    ;   General = Term
    ).

%!  same_variants(+Terms1:list, +Terms2:list) is semidet.
%
%   The lists are permutations of each other, up to renaming each term.

same_variants(Terms1, Terms2) :-
    maplist(variant_sha1, Terms1, Hashes1),
    maplist(variant_sha1, Terms2, Hashes2),
    msort(Hashes1, Sorted),
    msort(Hashes2, Sorted).
