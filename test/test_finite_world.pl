:- module(test_finite_world, []).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module('../prolog/nonterm').
:- use_module('../prolog/nonterm/check/finite').
:- use_module('support/execution_cases', [overruns/3]).
:- use_module('support/finite_trials').
:- use_module('support/polyhedra').
:- use_module('support/world_cases').

% The technique runs alone here. Its near misses must not be saved by a loop that another
% technique finds first, nor by the checker.

near_miss(Name, Subject, Text, Witness) :-
    world_slip(Name, Old, New, Witness),
    world_case(Name, Subject, _, Good),
    slipped(Good, Old, New, Text).

:- begin_tests(finite_world, [condition(polyhedra_built)]).

test(proved, [forall(world_case(_Name, Subject, Expected, Text)), Assumptions == Expected]) :-
    checked_assumptions(Text, Subject, Assumptions).

test(every_slip_applies, [forall(world_slip(Name, Old, New, _))]) :-
    world_case(Name, _, _, Text),
    slipped(Text, Old, New, _),
    !.

test(near_miss_loops, forall(near_miss(_Name, _, Text, Witness))) :-
    overruns(Text, Witness, 10_000).

test(near_miss, [forall(near_miss(_Name, Subject, Text, _)), fail]) :-
    proposed(Text, Subject, [2], _, _, _).

test(any_caller, [forall(member(Text-Expected,
                                [ ":- dynamic job/1. go :- retract(job(_)), !, go. go."-true,
                                  ":- dynamic job/1. go. go :- retract(job(_)), go."-false,
                                  ":- dynamic job/1. go :- work, !. work. \c
                                   work :- retract(job(_)), work, fail."-true,
                                  "go. go :- flag(n, N, N + 1), N < 9, go."-false
                                ])),
                  Holds == Expected]) :-
    proposed(Text, mode(go), [2, 3], Program, mode(Key, _), Certificate),
    ( holds_for_any_caller(Program, Key, Certificate) -> Holds = true ; Holds = false ).

test(caller_gives_back, Proved == [drain]) :-
    Clauses = [ (:- dynamic job/1), job(1), drain, (drain :- retract(job(_)), drain),
                (refill :- drain, assertz(job(1)), fail) ],
    findall(Name, mode_table(Name/0, modes([_|_], _, _), [clauses(Clauses)]), Proved).

:- end_tests(finite_world).
