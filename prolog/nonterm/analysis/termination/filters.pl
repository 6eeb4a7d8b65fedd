:- module(nonterm_termination_filters,
          [ inert_positions/3           % +Program, +Keys, -Positions
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../program').
:- use_module(graph).

/** <module> Recursive types, for guessing norms

Two places have one type when the program passes a term between them. The elements of a list or
the labels of a tree are usually not of the type of the whole, and then recursion follows the other
arguments. This only guides the choice of norms and filters; nothing depends on its being right.
*/

%!  inert_positions(+Program, +Keys:list, -Positions:list(pair)) is det.
%
%   The ordered `Name/Arity-Position` whose type cannot contain the type of their functor.

inert_positions(Program, Keys, Positions) :-
    findall(Clause, (member(Key, Keys), typical_clause(Program, Key, Clause)), Clauses),
    empty_assoc(Empty),
    foldl(clause_types, Clauses, Empty, Signatures),
    assoc_to_list(Signatures, All),
    include(is_functor, All, Functors),
    numbervars(Functors, 0, _),
    type_components(Functors, Homes),
    findall(Symbol-Position,
            (   member(functor(Symbol)-[Result|Arguments], Functors),
                nth1(Position, Arguments, Argument),
                \+ ( member(Home, Homes), memberchk(Result, Home), memberchk(Argument, Home) )
            ),
            Positions).

typical_clause(Program, Key, Clause) :-
    program_clauses(Program, Key, Clauses),
    between(1, 64, Number),
    nth1(Number, Clauses, Clause).

is_functor(functor(_)-_).

%   A variable of the clause stands for its own type.

clause_types(clause(Head, Body, _), Signatures0, Signatures) :-
    findall(Head-Goal, body_goal(Body, Goal), Copies),
    maplist(goal_of(Head), Copies, Goals),
    foldl(goal_types, [call(_, Head, _)|Goals], Signatures0, Signatures).

goal_of(Head, Head-Goal, Goal).

goal_types(call(_, Goal, _), Signatures0, Signatures), compound(Goal) =>
    applied(predicate, 6, Goal, _, Signatures0, Signatures).
goal_types(builtin(A = B, _), Signatures0, Signatures) =>
    foldl(term_type(6), [A, B], [Type, Type], Signatures0, Signatures).
goal_types(_, Signatures0, Signatures) =>
    Signatures = Signatures0.

term_type(Depth, Term, Type, Signatures0, Signatures) :-
    (   var(Term)
    ->  Type = Term,
        Signatures = Signatures0
    ;   compound(Term),
        Depth > 0
    ->  Less is Depth - 1,
        applied(functor, Less, Term, Type, Signatures0, Signatures)
    ;   Signatures = Signatures0
    ).

applied(Sort, Depth, Term, Type, Signatures0, Signatures) :-
    compound_name_arguments(Term, Name, Arguments),
    length(Arguments, Arity),
    Symbol =.. [Sort, Name/Arity],
    same_length(Arguments, Types),
    (   get_assoc(Symbol, Signatures0, [Type|Types])
    ->  Signatures1 = Signatures0
    ;   put_assoc(Symbol, Signatures0, [Type|Types], Signatures1)
    ),
    foldl(term_type(Depth), Arguments, Types, Signatures1, Signatures).

type_components(Functors, Components) :-
    pairs_values(Functors, Signatures),
    append(Signatures, Mentioned),
    sort(Mentioned, Types),
    maplist(contained_types(Signatures), Types, Successors),
    graph_components(Successors, Components).

contained_types(Signatures, Type, Type-Contained) :-
    findall(Part, (member([Type|Parts], Signatures), member(Part, Parts)), All),
    sort(All, Contained).
