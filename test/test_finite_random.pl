:- module(test_finite_random, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/analysis/finite').
:- use_module('../prolog/nonterm/check/finite').
:- use_module('support/execution_cases', [overruns/3]).
:- use_module('support/finite_trials').
:- use_module('support/polyhedra').
:- use_module('support/reading_programs').

% What the models prove of random loops, and of their callers, against real runs.

% More with the environment variable SAMPLES.
samples(Count) :-
    ( getenv('SAMPLES', Text) -> atom_number(Text, Count) ; Count = 40 ).

outcome(Seed, Outcome) :-
    set_random(seed(Seed)),
    random_reading_program(Text),
    whole_program(Text, Program),
    (   member(Key, [user:loop/1, user:go/1]),
        attempt(Program, mode(Key, [1]), 1, Result),
        Result = terminates(Certificate),
        (   check_termination(Program, mode(Key, [1]), Certificate, _)
        ->  holds_for_any_caller(Program, Key, Certificate)
        ;   Outcome = rejected(Text)
        )
    ->  (   nonvar(Outcome)
        ->  true
        ;   member(Input, ["", "a", "ab"]),
            overruns(Text, go(Input), 50_000)
        ->  Outcome = loops(Input, Text)
        ;   Outcome = proved
        )
    ;   Outcome = open
    ).

:- begin_tests(finite_random, [condition(polyhedra_built)]).

test(proofs_hold, Kinds == [open, proved]) :-
    samples(Count),
    findall(Outcome, ( between(1, Count, Seed), outcome(Seed, Outcome) ), Outcomes),
    sort(Outcomes, Kinds).

:- end_tests(finite_random).
