:- module(test_finite_search, []).
:- use_module(library(plunit)).
:- use_module('support/execution_cases', [overruns/3]).
:- use_module('support/finite_trials').
:- use_module('support/polyhedra').
:- use_module('support/search_cases').

% The technique runs alone here. Its near misses must not be saved by a loop that another
% technique finds first, nor by the checker.

near_miss(Name, Subject, Text, Witness) :-
    search_slip(Name, Old, New, Witness),
    search_case(Name, Subject, _, Good),
    slipped(Good, Old, New, Text).

:- begin_tests(finite_search, [condition(polyhedra_built)]).

test(proved, [forall(search_case(_Name, Subject, Expected, Text)), Assumptions == Expected]) :-
    checked_assumptions(Text, Subject, Assumptions).

test(every_slip_applies, [forall(search_slip(Name, Old, New, _))]) :-
    search_case(Name, _, _, Text),
    slipped(Text, Old, New, _),
    !.

test(near_miss_loops, forall(near_miss(_Name, _, Text, Witness))) :-
    overruns(Text, Witness, 10_000).

test(near_miss, [forall(near_miss(_Name, Subject, Text, _)), fail]) :-
    proposed(Text, Subject, [2], _, _, _).

:- end_tests(finite_search).
