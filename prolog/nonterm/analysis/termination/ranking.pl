:- module(nonterm_ranking,
          [ transition_generators/2,    % +Image, -Generators
            ranking_step/5              % +Kind, +Widths, +Transitions, -Functions, -Decreasing
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../memo').
:- use_module(polyhedra).

/** <module> Linear ranking functions

The nodes of a component are numbered from 1, and Widths says how many dimensions each has. A
transition(From, To, Generators) is a polyhedron over the dimensions of From followed by those of
To. A linear function holds on a polyhedron if it does on the generators, so the conditions on a
ranking function are linear in its coefficients. These are the unknowns: for each node, one for
each dimension and then a constant.
*/

%!  transition_generators(+Image:compound, -Generators:list) is det.
%
%   Past the budget, the generators of the whole space.

transition_generators(Image, Generators) :-
    memo(generators(Image), Generators, generators_or_all(Image, Generators)).

generators_or_all(Image, Generators) :-
    (   image_generators(Image, Exact)
    ->  Generators = Exact
    ;   arg(3, Image, Forms),
        findall(line([Dimension-1]), nth0(Dimension, Forms, _), Lines),
        Generators = [point(1, [])|Lines]
    ).

%!  ranking_step(+Kind:any, +Widths:list(nonneg), +Transitions:list, -Functions:list(pair),
%!               -Decreasing:list(boolean)) is semidet.
%
%   Functions, a form for each node, increase on no transition. Decreasing marks those on which
%   they fall by at least 1, from at least 0; there is one. Kind tells where the bound comes from:
%   `natural`, from non-negative coefficients on sizes; `bounded`, from every transition; or
%   bounded(N), from the Nth. If it is `unbounded`, there is none.

ranking_step(Kind, Widths, Transitions, Functions, Decreasing) :-
    memo(step(Kind, Widths, Transitions), Found,
         findall(F-D, solved_step(Kind, Widths, Transitions, F, D), Found)),
    Found = [Functions-Decreasing].

solved_step(Kind, Widths, Transitions, Functions, Decreasing) :-
    layout(Widths, Layout, Unknowns),
    length(Transitions, Count),
    Last is Unknowns + Count - 1,
    numlist(Unknowns, Last, Gains),
    phrase(( signs(Kind, Unknowns),
             foldl(step_constraints(Kind, Layout, Unknowns), Transitions, Gains)
           ), Constraints),
    findall(Gain-1, member(Gain, Gains), Objective),
    Space is Last + 1,
    sort(Constraints, Distinct),
    maximise(Space, Distinct, 0-Objective, point(_, Point)),
    maplist(gained(Point), Gains, Decreasing),
    memberchk(true, Decreasing),
    Layout =.. [_|Blocks],
    maplist(function(Point), Blocks, Functions).

layout(Widths, Layout, Unknowns) :-
    foldl(block, Widths, Blocks, 0, Unknowns),
    Layout =.. [layout|Blocks].

block(Width, block(First, Width), First, Next) :-
    Next is First + Width + 1.

signs(natural, Unknowns, Constraints, Tail) =>
    Last is Unknowns - 1,
    findall(ge(0-[Unknown-1]), between(0, Last, Unknown), Constraints, Tail).
signs(_, _, Constraints, Tail) =>
    Constraints = Tail.

%   The gain of a transition is how much the function falls on it, up to 1.

step_constraints(Kind, Layout, Unknowns, Transition, Gain) -->
    { Number is Gain - Unknowns + 1 },
    (   { Kind = bounded(Other), Other =\= Number }
    ->  [eq(0-[Gain-1])]
    ;   [ge(0-[Gain-1]), ge(1-[Gain-(-1)])],
        (   { memberchk(Kind, [natural, unbounded]) }
        ->  []
        ;   on_generators(bound, Layout, Transition, 0-[])
        )
    ),
    on_generators(fall, Layout, Transition, 0-[Gain-1]).

%   The quantity is at least the form Least on the whole transition.

on_generators(Quantity, Layout, transition(From, To, Generators), Least) -->
    { arg(From, Layout, Source), arg(To, Layout, Target) },
    foldl(on_generator(Quantity, Source, Target, Least), Generators).

on_generator(Quantity, Source, Target, _, ray(Coordinates)) -->
    { foldl(coordinate(Quantity, Source, Target), Coordinates, Summands, []) },
    [ge(0-Summands)].
on_generator(Quantity, Source, Target, _, line(Coordinates)) -->
    { foldl(coordinate(Quantity, Source, Target), Coordinates, Summands, []) },
    [eq(0-Summands)].
on_generator(Quantity, Source, Target, Least-Gains, point(Divisor, Coordinates)) -->
    { Constant is -Divisor * Least,
      phrase(at_point(Quantity, Source, Target, Divisor, Gains, Coordinates), Summands)
    },
    [ge(Constant-Summands)].

at_point(Quantity, Source, Target, Divisor, Gains, Coordinates) -->
    { Negated is -Divisor },
    offset(Source, Divisor),
    ( { Quantity == fall } -> offset(Target, Negated) ; [] ),
    foldl(weighted(Negated), Gains),
    foldl(coordinate(Quantity, Source, Target), Coordinates).

offset(block(First, Width), Coefficient) -->
    { Unknown is First + Width },
    [Unknown-Coefficient].

weighted(Coefficient, Unknown-_) -->
    [Unknown-Coefficient].

coordinate(Quantity, block(First, Width), block(TargetFirst, _), Dimension-Value) -->
    (   { Dimension < Width }
    ->  { Unknown is First + Dimension },
        [Unknown-Value]
    ;   { Quantity == fall }
    ->  { Unknown is TargetFirst + Dimension - Width, Negated is -Value },
        [Unknown-Negated]
    ;   []
    ).

%   The point's coordinates are numerators, so reading them as they stand scales the function to
%   integers, and a positive gain to at least 1.

gained(Point, Gain, Decreasing) :-
    (   memberchk(Gain-_, Point)
    ->  Decreasing = true
    ;   Decreasing = false
    ).

function(Point, block(First, Width), Constant-Summands) :-
    Offset is First + Width,
    (   memberchk(Offset-Constant, Point)
    ->  true
    ;   Constant = 0
    ),
    findall(Dimension-Coefficient,
            (   member(Unknown-Coefficient, Point),
                Dimension is Unknown - First,
                Dimension >= 0,
                Dimension < Width
            ),
            Summands).
