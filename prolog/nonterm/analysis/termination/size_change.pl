:- module(nonterm_size_change,
          [ size_change_step/4          % +Widths, +Transitions, -Functions, -Decreasing
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../budget').

/** <module> Ranking by the greatest or the least of some sizes

Where calls move their arguments about, no linear function may fall although each new argument is
smaller than some old one; then the greatest falls. If each old one is larger than some new one,
the least does. Both need only know which single sizes bound which: a size-change graph.

Transitions are as in ranking.pl.
*/

most_dimensions(10).

%!  size_change_step(+Widths:list(nonneg), +Transitions:list, -Functions:list(compound),
%!                   -Decreasing:list(boolean)) is semidet.
%
%   As ranking_step/5, with greatest(Forms) or least(Forms) for each node.

size_change_step(Widths, Transitions, Functions, Decreasing) :-
    sum_list(Widths, Dimensions),
    most_dimensions(Most),
    Dimensions =< Most,
    maplist(change_graph(Widths), Transitions, Graphs),
    member(Extreme, [greatest, least]),
    maplist(some_dimensions, Widths, Chosen),
    spend(0),
    maplist(change(Extreme, Chosen), Graphs, Decreasing),
    memberchk(true, Decreasing),
    !,
    maplist(extreme_function(Extreme), Chosen, Functions).

change_graph(Widths, transition(From, To, Generators), graph(From, To, Arcs)) :-
    nth1(From, Widths, Before),
    nth1(To, Widths, After),
    findall(arc(Old, New, Gap),
            (   dimension(Before, Old),
                dimension(After, New),
                Shifted is Before + New,
                member(Gap, [0, 1]),
                maplist(keeps_gap(Old, Shifted, Gap), Generators)
            ),
            Arcs).

dimension(Width, Dimension) :-
    Last is Width - 1,
    between(0, Last, Dimension).

keeps_gap(Large, Small, Gap, point(Divisor, Coordinates)) =>
    difference(Coordinates, Large, Small, Difference),
    Difference >= Gap * Divisor.
keeps_gap(Large, Small, _, ray(Coordinates)) =>
    difference(Coordinates, Large, Small, Difference),
    Difference >= 0.
keeps_gap(Large, Small, _, line(Coordinates)) =>
    difference(Coordinates, Large, Small, 0).

difference(Coordinates, Large, Small, Difference) :-
    maplist(coordinate(Coordinates), [Large, Small], [A, B]),
    Difference is A - B.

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
