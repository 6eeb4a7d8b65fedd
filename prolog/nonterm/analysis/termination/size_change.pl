:- module(nonterm_size_change,
          [ size_change_step/4,         % +Widths, +Transitions, -Functions, -Decreasing
            magnitude_step/4            % +Widths, +Transitions, -Functions, -Decreasing
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../budget').

/** <module> Ranking by the greatest or the least of some sizes

Where calls move their arguments about, no linear function may fall although each new argument is
smaller than some old one; then the greatest falls. If each old one is larger than some new one,
the least does. Both need only know which single sizes bound which: a size-change graph. The
magnitude of an integer is the greatest of it and its negation, which a division lowers.

Transitions are as in ranking.pl.
*/

most_dimensions(10).

%!  size_change_step(+Widths:list(nonneg), +Transitions:list, -Functions:list(compound),
%!                   -Decreasing:list(boolean)) is semidet.
%
%   As ranking_step/5, with greatest(Forms) or least(Forms) for each node.

size_change_step(Widths, Transitions, Functions, Decreasing) :-
    few_dimensions(Widths),
    maplist(change_graph(Widths), Transitions, Graphs),
    member(Extreme, [greatest, least]),
    maplist(some_dimensions, Widths, Chosen),
    spend(0),
    maplist(change(Extreme, Chosen), Graphs, Decreasing),
    memberchk(true, Decreasing),
    !,
    maplist(extreme_function(Extreme), Chosen, Functions).

few_dimensions(Widths) :-
    sum_list(Widths, Dimensions),
    most_dimensions(Most),
    Dimensions =< Most.

change_graph(Widths, transition(From, To, Generators), graph(From, To, Arcs)) :-
    nth1(From, Widths, Before),
    nth1(To, Widths, After),
    findall(arc(Old, New, Gap),
            (   dimension(Before, Old),
                dimension(After, New),
                Shifted is Before + New,
                member(Gap, [0, 1]),
                maplist(keeps_gap([Old-1, Shifted-(-1)], Gap), Generators)
            ),
            Arcs).

dimension(Width, Dimension) :-
    Last is Width - 1,
    between(0, Last, Dimension).

%   Summands add up to an integer, so one that is positive on every point is at least 1.

keeps_gap(Summands, Gap, point(_, Coordinates)) =>
    sum_at(Coordinates, Summands, Sum),
    Sum >= Gap.
keeps_gap(Summands, _, ray(Coordinates)) =>
    sum_at(Coordinates, Summands, Sum),
    Sum >= 0.
keeps_gap(Summands, _, line(Coordinates)) =>
    sum_at(Coordinates, Summands, 0).

sum_at(Coordinates, [First-A, Second-B], Sum) :-
    maplist(coordinate(Coordinates), [First, Second], [X, Y]),
    Sum is A * X + B * Y.

coordinate(Coordinates, Dimension, Value) :-
    (   memberchk(Dimension-Found, Coordinates)
    ->  Value = Found
    ;   Value = 0
    ).

some_dimensions(Width, [First|Rest]) :-
    findall(Dimension, dimension(Width, Dimension), All),
    foldl(maybe_keep, All, [First|Rest], []).

maybe_keep(Dimension) -->
    ( [Dimension] ; [] ).

change(Extreme, Chosen, graph(From, To, Arcs), Decreasing) :-
    nth1(From, Chosen, Olds),
    nth1(To, Chosen, News),
    once(( member(Gap-Decreasing, [1-true, 0-false]), bounded(Extreme, Olds, News, Gap, Arcs) )).

bounded(greatest, Olds, News, Gap, Arcs) :-
    forall(member(New, News), ( member(Old, Olds), memberchk(arc(Old, New, Gap), Arcs) )).
bounded(least, Olds, News, Gap, Arcs) :-
    forall(member(Old, Olds), ( member(New, News), memberchk(arc(Old, New, Gap), Arcs) )).

extreme_function(Extreme, Dimensions, Function) :-
    findall(0-[Dimension-1], member(Dimension, Dimensions), Forms),
    Function =.. [Extreme, Forms].

%!  magnitude_step(+Widths:list(nonneg), +Transitions:list, -Functions:list(compound),
%!                 -Decreasing:list(boolean)) is semidet.
%
%   As ranking_step/5, with the magnitude of one dimension for each node.

magnitude_step(Widths, Transitions, Functions, Decreasing) :-
    few_dimensions(Widths),
    maplist(dimension, Widths, Chosen),
    spend(0),
    maplist(magnitude_change(Widths, Chosen), Transitions, Decreasing),
    memberchk(true, Decreasing),
    !,
    maplist(magnitude, Chosen, Functions).

magnitude_change(Widths, Chosen, transition(From, To, Generators), Decreasing) :-
    nth1(From, Chosen, Old),
    nth1(To, Chosen, Dimension),
    nth1(From, Widths, Before),
    New is Before + Dimension,
    member(Gap-Decreasing, [1-true, 0-false]),
    forall(sign(NewSign),
           ( sign(OldSign), maplist(keeps_gap([Old-OldSign, New-NewSign], Gap), Generators) )),
    !.

sign(1).
sign(-1).

magnitude(Dimension, greatest([0-[Dimension-1], 0-[Dimension-(-1)]])).
