:- module(test_finite_run, []).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/analysis/execution/finite_run').
:- use_module('../prolog/nonterm/check/execution').
:- use_module('support/execution_cases').

finishes("p(z). p(s(X)) :- p(X).", once(p(_))).
finishes("app([], L, L). app([H|T], L, [H|R]) :- app(T, L, R).", app([_, _], _, _)).
finishes("p(X) :- X > 0. p(X) :- p(X).", p(_)).
finishes("p :- missing. p :- p.", p).
finishes("t :- X = f(X), !. t :- t.", mode(t)).
finishes("p :- between(1, inf, X), X * X > 99, !, write(X), nl.", p).
finishes("p :- catch(( repeat, throw(out) ), out, true).", p).
finishes("p :- findall(X, member(X, [b, a]), L), msort(L, [a, b]), !. p :- p.", p).
finishes("p :- dif(X, a), ( X = a -> p ; true ).", p).
finishes("p :- ( ( true ; ! ) *-> fail ; p ).", p).
finishes("p :- writef('%s: %w%d', [[a, 98], f(_), 1, spare]), writef(done), !. p :- p.", p).

unproved("p :- catch(writef('%s', [[f(x)]]), _, p).", p).
unproved("p :- catch(writef('%s', [[-1]]), _, p).", p).
unproved("p :- catch(writef('%n', [f(x)]), _, p).", p).
unproved("p :- p.", p).
unproved("p(z). p(s(X)) :- p(X).", p(_)).
unproved("p(a).", mode(p(+))).
unproved("p :- random(2) =:= 0, !. p :- p.", p).
unproved("p :- X is 7 ** (7 ** 77), X > 0.", p).
unproved("p :- length(_, 7000000000).", p).
unproved("p(X, Y) :- X @< Y, !. p(X, Y) :- p(X, Y).", p(_, _)).
unproved("p :- catch(missing, _, p).", p).
unproved("p :- read(X), X == a, p.", p).
unproved("d(0, X) :- !, _ is X. d(N, X) :- M is N - 1, d(M, X + X).", d(70, 1)).

:- begin_tests(finite_run).

test(finishes, [forall(finishes(Text, Subject)), Assumptions == []]) :-
    text_target(Text, Subject, Program, Target),
    attempt(Program, Target, 2, terminates(Certificate)),
    check_termination(Program, Target, Certificate, Assumptions).

test(unproved, forall(unproved(Text, Subject))) :-
    text_target(Text, Subject, Program, Target),
    attempt(Program, Target, 2, Result),
    Result \= terminates(_),
    \+ check_termination(Program, Target, finite_run(1000), _).

test(too_little_fuel) :-
    text_target("c(0) :- !. c(N) :- M is N - 1, c(M).", c(50), Program, Target),
    check_termination(Program, Target, finite_run(200), _),
    \+ check_termination(Program, Target, finite_run(20), _).

test(writes_nothing, Output == "") :-
    text_target("p :- write(hello), nl.", p, Program, Target),
    with_output_to(string(Output),
                   (   attempt(Program, Target, 1, terminates(Certificate)),
                       check_termination(Program, Target, Certificate, _)
                   )).

:- end_tests(finite_run).
