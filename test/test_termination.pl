:- module(test_termination, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm').
:- use_module('../prolog/nonterm/check', [checked_verdict/4]).
:- use_module('support/polyhedra').
:- use_module('support/second_stage').
:- use_module('support/termination_cases').

% The technique runs alone here. Its near misses must not be saved by a loop that another
% technique finds first, nor by the checker.

:- begin_tests(termination, [condition(polyhedra_built)]).

% Each near miss is a small edit of the case of the same name, so it is offered that case's proof.
test(proved, [forall(terminating_case(Name, Subject, Expected, Clauses)), Used == Expected]) :-
    posed(Clauses, Subject, Program, Target),
    proposed(Program, Target, Result),
    checked_verdict(Program, Target, Result, terminates(Proof)),
    proof_assumptions(Proof, Used),
    forall(near_miss(Name, Other, Edited),
           (   posed(Edited, Other, OtherProgram, OtherTarget),
               assertion(\+ accepted(OtherProgram, OtherTarget, Result))
           )).

test(near_miss, [forall(near_miss(_Name, Subject, Clauses)), fail]) :-
    posed(Clauses, Subject, Program, Target),
    proposed(Program, Target, _).

test(opaque_goal_is_named, Why-Name == side_effect-setarg) :-
    Clause = (change(T) :- setarg(1, T, a), length(T, _)),
    mode_verdict(change(+), unknown(Reasons), [clauses([Clause])]),
    memberchk(goal(Why, Goal, _), Reasons),
    functor(Goal, Name, _).

test(declaration_is_listed, Used == [declared(terminates(sensor(-)))]) :-
    mode_verdict(ask(+), terminates(Proof),
                 [clauses([(ask(_) :- sensor(_))]), assume([terminates(sensor(-))])]),
    proof_assumptions(Proof, Used).

:- end_tests(termination).
