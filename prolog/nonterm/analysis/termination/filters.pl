:- module(nonterm_termination_filters,
          [ inert_positions/3           % +Program, +Components, -Positions
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(ordsets)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').
:- use_module('../types/natural').

/** <module> The arguments of functors that recursion does not follow

The elements of a list or the labels of a tree are usually not of the type of the whole. This only
guides the choice of norms and filters; nothing depends on its being right.
*/

most_predicates(8).

%!  inert_positions(+Program, +Components:list(list), -Positions:list(pair)) is det.
%
%   The ordered `Name/Arity-Position` that are recursive in no natural type of the recursive
%   predicates nearest to the target.

inert_positions(Program, Components, Positions) :-
    reverse(Components, Downwards),
    convlist(recursive_member(Program), Downwards, Keys),
    most_predicates(Most),
    findall(Types,
            (   between(1, Most, Index),
                nth1(Index, Keys, Key),
                natural_types(Program, Key, Types)
            ),
            All),
    findall(Position-Recursive, position(All, Position, Recursive), Pairs),
    findall(Position,
            ( member(Position-false, Pairs) ; label_position(Program, Components, Position) ),
            Flat),
    findall(Position, member(Position-true, Pairs), Followed),
    maplist(sort, [Flat, Followed], [Some, Never]),
    ord_subtract(Some, Never, Positions).

%   A table may hand a recursion its input, with unbound variables in the labels. No natural type
%   of the recursion has their functors.

label_position(Program, Components, Name/Arity-Position) :-
    member([Key], Components),
    program_callees(Program, Key, []),
    program_clauses(Program, Key, Clauses),
    limit(100, member(clause(Head, _, _), Clauses)),
    \+ ground(Head),
    arg(_, Head, Argument),
    sub_term(Part, Argument),
    compound(Part),
    compound_name_arity(Part, Name, Arity),
    Name/Arity \== '[|]'/2,
    arg(Position, Part, Label),
    \+ ground(Label).

recursive_member(Program, [Key|Others], Key) :-
    program_callees(Program, Key, Callees),
    once(( Others = [_|_] ; memberchk(Key, Callees) )).

position(Types, Name/Arity-Position, Recursive) :-
    sub_term(compound(Name, Arguments), Types),
    length(Arguments, Arity),
    nth1(Position, Arguments, Argument),
    (   leads_back([], Argument)
    ->  Recursive = true
    ;   Recursive = false
    ).

leads_back(Bound, rec(Id)) :-
    \+ memberchk(Id, Bound).
leads_back(Bound, mu(Id, Type)) :-
    leads_back([Id|Bound], Type).
leads_back(Bound, union(Types)) :-
    member(Type, Types),
    leads_back(Bound, Type).
leads_back(Bound, compound(_, Types)) :-
    leads_back(Bound, union(Types)).
