:- module(nonterm_execution_cases,
          [ plan_cases/4,               % +Clauses, +Forms, +Pattern, -Cases
            enter_case/2                % +Cases, ?Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module('../types').
:- use_module(leaves).
:- use_module(relations).

/** <module> Splitting a set of calls by the clauses that they select

Taken as a whole, a list may fail to match `[]` and fail to match `[_|_]`. Split into those two
cases it is sure to match one of them.
*/

%!  plan_cases(+Clauses:list, +Forms:list, +Pattern:pair, -Cases:ground) is det.
%
%   Cases is `whole`, or split(Number, Pieces) on a leaf that Clauses look into, or that has few
%   values. A piece is Type-Cases. Pattern has a ghost argument for each of Forms.

plan_cases(Clauses, Forms, Pattern, Cases) :-
    thaw_term(Pattern, Extended),
    split_ghosts(Forms, Extended, Goal, Ghosts),
    plan(Extended, call(Clauses, Goal, Ghosts), 24, Cases).

plan(Extended, Call, Room, Cases) :-
    (   term_variables(Extended, Variables),
        nth1(Number, Variables, Leaf),
        leaf(Leaf, Type),
        pieces(Type, Call, Leaf, Types),
        length(Types, Count),
        Share is Room // max(2, Count),
        Share > 0
    ->  findall(Piece-Part,
                ( member(Piece, Types), become(Leaf, Piece), plan(Extended, Call, Share, Part) ),
                Pieces),
        Cases = split(Number, Pieces)
    ;   Cases = whole
    ).

pieces(integer(Low, High), Call, Leaf, Types) =>
    (   maplist(integer, [Low, High]),
        High - Low < 8,
        \+ \+ computed_with(Call, Leaf),
        numlist(Low, High, Found)
    ;   findall(Point,
                (   compared_with(Call, Leaf, Value),
                    integer(Value),
                    ( Point = Value ; Point is Value + 1 )
                ),
                Found)
    ),
    sort(Found, Sorted),
    include(cuts_interval(Low, High), Sorted, Points),
    Points \== [],
    maplist(plus(-1), Points, Ends),
    append(Ends, [High], Highs),
    maplist(interval, [Low|Points], Highs, Types).
pieces(named(Name), Call, Leaf, Types) =>
    unrolled(named(Name), Top),
    \+ \+ compared_with(Call, Leaf, _),
    Types = [Top].
pieces(Type, Call, Leaf, Types) =>
    compound(Type),
    type_cases(Type, Types),
    (   \+ \+ compared_with(Call, Leaf, _)
    ->  true
    ;   \+ ( member(Case, Types), Case \= const(_), Case \= integer(_, _) ),
        \+ \+ computed_with(Call, Leaf)
    ).

cuts_interval(Low, High, Point) :-
    ( Low == unbounded -> true ; Low < Point ),
    ( High == unbounded -> true ; Point =< High ).

interval(Low, High, integer(Low, High)).

%   A head, or a test in a body, sets Leaf against the bound term Value.

compared_with(call(_, _, Ghosts), Leaf, Value) :-
    member(form(_, Thresholds)-Ghost, Ghosts),
    Ghost == Leaf,
    member(Value, Thresholds).
compared_with(Call, Leaf, Value) :-
    resolved(Call, Leaf, Part, Body),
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

computed_with(Call, Leaf) :-
    resolved(Call, Leaf, Part, Body),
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

resolved(call(Clauses, Goal, _), Leaf, Part, Body) :-
    copy_term_nat(Goal-Leaf, Head-Part),
    member(Clause, Clauses),
    copy_term(Clause, clause(Head, Body, _)).

become(Leaf, Type) :-
    del_attrs(Leaf),
    inhabit(Type, Leaf).

%!  enter_case(+Cases:ground, ?Goal:callable) is multi.

enter_case(whole, _).
enter_case(split(Number, Pieces), Goal) :-
    term_variables(Goal, Variables),
    nth1(Number, Variables, Leaf),
    member(Type-Cases, Pieces),
    become(Leaf, Type),
    enter_case(Cases, Goal).
