:- module(test_real_run, []).
:- use_module(library(plunit)).
:- use_module('support/real_run').

outcome(Program, Goal, Outcome) :-
    setup_call_cleanup(tmp_file_stream(File, Stream, [extension(pl)]),
                       (   call_cleanup(write(Stream, Program), close(Stream)),
                           real_run(File, Goal, Outcome)
                       ),
                       delete_file(File)).

case("p(0). p(s(X)) :- p(X).", "p(s(0)).", finished).
case("p(0). p(s(X)) :- p(X).", "p(_).", exceeded(inferences)).
case("p :- write(x), p.", "p", exceeded(inferences)).
case("p :- catch(q, _, true). q :- q.", "p", exceeded(inferences)).
case("p :- throw(ball), p.", "p", raised("ball")).
case("p(X) :- var(X). var(X) :- var(X).", "p(_)", exceeded(inferences)).
case("p :- length(_, _). length(a, b).", "p", finished).
case(":- module(m, []). p :- p.", "p", exceeded(inferences)).
case(":- table p/0. p :- p.", "p", finished).
case("p(X) :- p(f(X, X)).", "p(a)", exceeded(inferences)).
case("p.", "p(", not_run).

:- begin_tests(real_run).

test(outcome, [forall(case(Program, Goal, Expected)), Outcome == Expected]) :-
    outcome(Program, Goal, Outcome).

:- end_tests(real_run).
