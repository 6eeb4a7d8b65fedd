:- module(test_large_facts, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm').
:- use_module('../prolog/nonterm/source').
:- use_module('../prolog/nonterm/verdict').
:- use_module('support/polyhedra').

/** <module> Large tables of facts: a sample for loops, a summary for termination

The table is `t(1, 2)` to `t(1200, 1201)`, followed by the clauses of the case.
*/

options(Clauses, [clauses(Program)]) :-
    findall(t(From, To), ( between(1, 1200, From), To is From + 1 ), Program, Clauses).

verdict(Technique, Pattern, Clauses, Verdict) :-
    options(Clauses, Options),
    load_source(user, Options, Source),
    Alone = [technique(Technique), only(_), max_effort(2), time_limit(600)],
    subject_verdict(Source, mode(Pattern), Alone, Verdict).

countdown([(p :- t(_, N), down(N)), (down(K) :- K > 0, M is K - 1, down(M))]).
walk([(p :- t(_, List), each(List)), (each([_|Tail]) :- each(Tail))]).

terminating(t(-,-), [], []).
terminating(p, Clauses, [finite_terms]) :-
    walk(Clauses).
terminating(p, Clauses, []) :-
    countdown(Clauses).

looping(p(+), [(p(X) :- t(X, Y), p(Y)), t(1201, 1)]).
looping(p, [(p :- t(1200, _), p)]).
looping(p, [(p :- t(0, _), !), (p :- p)]).
looping(t(-,-), [(t(X, Y) :- t(Y, X))]).
looping(p, [t(0, _)|Clauses]) :-
    walk(Clauses).
looping(p, [t(0, 1.0e308)|Clauses]) :-
    countdown(Clauses).

finishing([(p :- \+ t(1200, _), p)]).
finishing([(p :- t(1200, _), !), (p :- p)]).
finishing([(p :- t(_, N), N > 1200, throw(found)), (p :- p)]).

:- begin_tests(large_facts).

test(loop_through_early_facts, Witness == p(1)) :-
    verdict(nonterm_sampled, p(+), [(p(X) :- t(X, Y), t(Z, Y), p(Z))], loops(Witness, _)).

test(late_fact_ends_the_loop, forall(finishing(Clauses))) :-
    verdict(nonterm_sampled, p, Clauses, unknown(_)).

test(summary_suffices, [ condition(polyhedra_built),
                         forall(terminating(Pattern, Clauses, Expected)), Used == Expected ]) :-
    verdict(nonterm_termination, Pattern, Clauses, terminates(Proof)),
    proof_assumptions(Proof, Used).

test(summary_hides_no_loop, [condition(polyhedra_built), forall(looping(Pattern, Clauses))]) :-
    verdict(nonterm_termination, Pattern, Clauses, unknown(_)).

test(proof_needs_ground_facts, condition(polyhedra_built)) :-
    walk(Clauses),
    options(Clauses, Ground),
    options([t(0, _)|Clauses], Open),
    verdict(nonterm_termination, p, Clauses, Verdict),
    check_verdict(mode(p), Verdict, Ground),
    \+ check_verdict(mode(p), Verdict, Open).

:- end_tests(large_facts).
