:- module(test_modes, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module('../prolog/nonterm/analysis/modes').

sublist([], []).
sublist([H|T], [H|S]) :-
    sublist(T, S).
sublist([_|T], S) :-
    sublist(T, S).

random_modes(Modes) :-
    random_between(0, 3, Count),
    findall(Mode, ( between(1, Count, _), findall(P, ( between(1, 5, P), maybe ), Mode) ), Modes).

:- begin_tests(modes).

test(pattern, PI-Mode == p/6-[1, 3, 5]) :-
    pattern_mode(p(+, -, ++, ?, g, a), PI, Mode).

test(pattern_of_arity_zero, PI-Mode == p/0-[]) :-
    pattern_mode(p, PI, Mode).

test(bad_symbol, error(domain_error(mode_symbol, x))) :-
    pattern_mode(p(x), _, _).

test(unbound_symbol, error(instantiation_error)) :-
    pattern_mode(p(_), _, _).

test(extremes, Minimal-Maximal == [[1], [2, 3]]-[[1, 2], [2, 3]]) :-
    minimal_modes([[1, 2], [1], [2, 3], [1]], Minimal),
    maximal_modes([[1, 2], [1], [2, 3], [1]], Maximal).

test(undecided_is_figure_2, [forall(between(1, 200, Seed)), Found-Top == Expected-Maximal]) :-
    set_random(seed(Seed)),
    random_modes(Terminating),
    random_modes(Looping),
    findall(Mode, ( sublist([1, 2, 3, 4, 5], Mode),
                    \+ includes_one(Mode, Terminating),
                    \+ inside_one(Mode, Looping)
                  ), All),
    sort(All, Expected),
    maximal_modes(Expected, Maximal),
    findall(Mode, undecided_mode(5, Terminating, Looping, Mode), Enumerated),
    sort(Enumerated, Found),
    maximal_undecided(5, Terminating, Looping, Top).

:- end_tests(modes).
