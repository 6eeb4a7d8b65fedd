:- module(nonterm_execution_cases,
          [ plan_cases/3,               % +Clauses, +Pattern, -Cases
            enter_case/2                % +Cases, ?Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module(shapes).

/** <module> Splitting a set of calls by the clauses that they select

Taken as a whole, a list may fail to match `[]` and fail to match `[_|_]`. Split into those two
cases it is sure to match one of them.
*/

%!  plan_cases(+Clauses:list, +Pattern:pair, -Cases:nonvar) is det.
%
%   Cases is `whole`, or split(Number, Points, Parts) on a leaf that Clauses look into, or
%   that has few values.

plan_cases(Clauses, Pattern, Cases) :-
    thaw_term(Pattern, Goal),
    plan(Clauses, Goal, 24, Cases).

plan(Clauses, Goal, Room, Cases) :-
    (   term_variables(Goal, Variables),
        nth1(Number, Variables, Leaf),
        leaf(Leaf, Shape),
        split_points(Shape, Clauses, Goal, Leaf, Points),
        pieces(Shape, Points, Pieces),
        length(Pieces, Count),
        Share is Room // max(2, Count),
        Share > 0
    ->  findall(Part,
                ( member(Piece, Pieces), become(Leaf, Piece), plan(Clauses, Goal, Share, Part) ),
                Parts),
        Cases = split(Number, Points, Parts)
    ;   Cases = whole
    ).

split_points(union(_), Clauses, Goal, Leaf, []) :-
    \+ \+ compared_with(Clauses, Goal, Leaf, _).
split_points(union(Open), Clauses, Goal, Leaf, []) :-
    forall(member(Shape, Open), Shape = const(_)),
    \+ \+ computed_with(Clauses, Goal, Leaf).
split_points(int(Low, High), Clauses, Goal, Leaf, Points) :-
    maplist(integer, [Low, High]),
    High - Low < 8,
    \+ \+ computed_with(Clauses, Goal, Leaf),
    Second is Low + 1,
    numlist(Second, High, Points).
split_points(int(Low, High), Clauses, Goal, Leaf, Points) :-
    findall(Point,
            (   compared_with(Clauses, Goal, Leaf, Value),
                integer(Value),
                ( Point = Value ; Point is Value + 1 ),
                Low < Point,
                Point =< High
            ),
            Found),
    sort(Found, Points),
    Points \== [].

%   A head, or a test in a body, sets Leaf against the bound term Value.

compared_with(Clauses, Goal, Leaf, Value) :-
    resolved(Clauses, Goal, Leaf, Part, Body),
    (   nonvar(Part)
    ->  Value = Part
    ;   body_goal(Body, builtin(Test, _)),
        Test =.. [Name, Left, Right],
        memberchk(Name, [=, \=, ==, \==, <, >, =<, >=, =:=, =\=]),
        select(Side, [Left, Right], [Value]),
        Side == Part,
        nonvar(Value)
    ).

%   Leaf reaches a goal that can be run once all its inputs are known.

computed_with(Clauses, Goal, Leaf) :-
    resolved(Clauses, Goal, Leaf, Part, Body),
    var(Part),
    computation(Body, Computation),
    contains_var(Part, Computation).

computation(builtin(Goal, _), Goal) :-
    \+ ( builtin(Goal, Properties), memberchk(output, Properties) ).
computation(collect(_, _, Goal, _, _), Goal).
computation(Body, Goal) :-
    Body =.. [Name|Parts],
    memberchk(Name, [and, or, if, soft_if, scope]),
    member(Part, Parts),
    computation(Part, Goal).

resolved(Clauses, Goal, Leaf, Part, Body) :-
    copy_term_nat(Goal-Leaf, Head-Part),
    member(Clause, Clauses),
    copy_term(Clause, clause(Head, Body, _)).

pieces(union(Open), _, Pieces) :-
    branches(union(Open), Pieces).
pieces(int(Low, High), Points, Pieces) :-
    maplist(plus(-1), Points, Ends),
    append(Ends, [High], Highs),
    maplist(interval, [Low|Points], Highs, Pieces).

interval(Low, High, int(Low, High)).

become(Leaf, Shape) :-
    del_attrs(Leaf),
    inhabit(Shape, Leaf).

%!  enter_case(+Cases:nonvar, ?Goal:callable) is multi.

enter_case(whole, _).
enter_case(split(Number, Points, Parts), Goal) :-
    term_variables(Goal, Variables),
    nth1(Number, Variables, Leaf),
    leaf(Leaf, Shape),
    pieces(Shape, Points, Pieces),
    nth1(Index, Parts, Part),
    nth1(Index, Pieces, Piece),
    become(Leaf, Piece),
    enter_case(Part, Goal).
