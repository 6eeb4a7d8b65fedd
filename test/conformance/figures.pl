:- module(conformance_figures,
          [ print_figure/1,             % +Figure
            conclude/1,                 % +Figures
            timed/2                     % :Goal, -Seconds
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Figures and their thresholds

| at_least(Label, Count, Total, Least) | a score |
| none(Label, Items)                   | a fault for each item |
| list(Label, Items)                   | for information |
| times(Label, Seconds)                | for information: times vary, so they fail nothing |
*/

:- meta_predicate timed(0, -).

%!  timed(:Goal:callable, -Seconds:float) is semidet.

timed(Goal, Seconds) :-
    get_time(Start),
    once(Goal),
    get_time(End),
    Seconds is End - Start.

holds(at_least(_, Count, _, Least), Holds) :-
    (   Count >= Least
    ->  Holds = ok
    ;   Holds = 'FAIL'
    ).
holds(none(_, Items), Holds) :-
    (   Items == []
    ->  Holds = ok
    ;   Holds = 'FAIL'
    ).

%!  print_figure(+Figure:compound) is det.

print_figure(Figure), Figure = at_least(Label, Count, Total, Least) =>
    holds(Figure, Holds),
    format("~w~t~5|~w: ~d of ~d (at least ~d)~n", [Holds, Label, Count, Total, Least]).
print_figure(Figure), Figure = none(Label, Items) =>
    holds(Figure, Holds),
    print_items(Holds, Label, Items).
print_figure(list(_, [])) =>
    true.
print_figure(list(Label, Items)) =>
    print_items('', Label, Items).
print_figure(times(_, [])) =>
    true.
print_figure(times(Label, Seconds)) =>
    msort(Seconds, Sorted),
    length(Sorted, Count),
    Middle is Count // 2,
    nth0(Middle, Sorted, Median),
    last(Sorted, Longest),
    sum_list(Sorted, Total),
    format("~t~5|~w: total ~1f s, median ~3f s, longest ~2f s~n", [Label, Total, Median, Longest]).

print_items(Mark, Label, Items) :-
    length(Items, Count),
    format("~w~t~5|~w: ~d~n", [Mark, Label, Count]),
    forall(member(Item, Items), print_item(Item)).

print_item(Name-Detail) =>
    format("~t~7|~w: ~W~n", [Name, Detail, [max_depth(20)]]).
print_item(Name) =>
    format("~t~7|~w~n", [Name]).

%!  conclude(+Figures:list) is det.
%
%   Print the tally, and halt with status 1 if a figure misses its threshold.

conclude(Figures) :-
    convlist(holds, Figures, Marks),
    partition(==(ok), Marks, Good, Bad),
    maplist(length, [Good, Bad], Counts),
    format("~n~d passed, ~d failed~n", Counts),
    (   Bad == []
    ->  true
    ;   halt(1)
    ).
