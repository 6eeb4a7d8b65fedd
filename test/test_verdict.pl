:- module(test_verdict, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(thread)).
:- use_module(library(time)).
:- use_module('../prolog/nonterm').
:- use_module('../prolog/nonterm/verdict/limits').
:- use_module('support/command').
:- use_module('support/deadline').
:- use_module('support/polyhedra').

count(z).
count(s(N)) :-
    count(N).

% Nobody knows whether this terminates.
collatz(clauses([ (c(1) :- !),
                  (c(N) :- N > 1, N mod 2 =:= 0, !, M is N // 2, c(M)),
                  (c(N) :- N > 1, M is 3 * N + 1, c(M))
                ])).

:- begin_tests(verdict).

test(witness_keeps_the_module, Module-Name == lists-member) :-
    query_verdict((lists:member(_, _), true), loops((Module:Goal, _), _)),
    functor(Goal, Name, _).

test(witness_keeps_the_name_of_an_import, Witness =@= joined(_, [], _)) :-
    Program = clauses([(:- use_module(library(lists), [append/3 as joined])), append(_, _, _)]),
    mode_verdict(joined(-,+,-), Verdict, [Program]),
    check_verdict(mode(joined(-,+,-)), Verdict, [Program]),
    Verdict = loops(Witness, _).

test(host_flags_do_not_reach_a_text,
     forall(member(Flag-Value, [occurs_check-true, occurs_check-error, prefer_rationals-true]))) :-
    Program = clauses([(p :- X = f(X), Half is 1 / 2, float(Half), !), (p :- p)]),
    query_verdict(p, Usual, [Program]),
    functor(Usual, Side, _),
    Side \== loops,
    thread_create(( set_prolog_flag(Flag, Value),
                    query_verdict(p, Verdict, [Program]),
                    functor(Verdict, Side, _),
                    current_prolog_flag(Flag, Value)
                  ),
                  Thread),
    thread_join(Thread).

test(query_is_not_bound, [true(var(X))]) :-
    query_verdict((count(X), X = z), loops(_, _)).

test(witness_of_a_conjunction, Witness =@= (count(Y), Y = z)) :-
    query_verdict((count(X), X = z), loops(Witness, _)).

test(loop_proof_is_checked) :-
    mode_verdict(count(-), Verdict),
    check_verdict(mode(count(-)), Verdict).

test(witness_must_fit_the_mode, fail) :-
    mode_verdict(count(-), Verdict),
    check_verdict(mode(count(+)), Verdict).

test(loop_rests_on_nothing, Assumptions == []) :-
    mode_verdict(count(-), loops(_, Proof)),
    proof_assumptions(Proof, Assumptions).

test(unknown_has_no_proof, fail) :-
    check_verdict(mode(count(+)), unknown([])).

test(unknown_predicate, error(existence_error(procedure, _))) :-
    mode_verdict(no_such_predicate(+), _).

test(bad_subject, error(domain_error(nonterm_subject, count/1))) :-
    check_verdict(count/1, terminates(_)).

test(cyclic_goal, error(_)) :-
    X = s(X),
    query_verdict(count(X), _).

test(constrained_goal, error(type_error(free_of_attvar, _))) :-
    freeze(X, fail),
    query_verdict(count(X), _).

test(not_a_proof, error(type_error(nonterm_proof, a))) :-
    proof_assumptions(a, _).

:- end_tests(verdict).

:- begin_tests(verdict_limits, [condition(polyhedra_built)]).

test(suspect_is_offered, Query == g(1, 3)) :-
    Program = clauses([(g(N, X) :- Y is (X * X + N) mod 1000000007, Y =\= 5, M is N + 1, g(M, Y))]),
    query_verdict(g(1, 3), unknown(Reasons), [Program, time_limit(600)]),
    memberchk(no_ranking(_), Reasons),
    memberchk(unproved_loop(Query), Reasons).

test(query_that_finishes_is_no_suspect, fail) :-
    collatz(Program),
    mode_verdict(c(+), unknown(Reasons), [Program, time_limit(600)]),
    memberchk(unproved_loop(_), Reasons).

test(time_limit_keeps_the_reasons, Last == Limit) :-
    collatz(Program),
    expiring_at(nonterm_decide:pursue(_, _, _, _, _), 2, Limit,
                mode_verdict(c(+), unknown(Reasons), [Program, Limit])),
    memberchk(no_ranking(_), Reasons),
    last(Reasons, Last).

test(swallowed_deadline_returns, Outcome == time_limit(0.001)) :-
    within_limits([time_limit(0.001)], ( catch(sleep(60), _, true), sleep(60) ), Outcome).

test(deadline_waits_for_the_autoloader, Outcome-Answer == time_limit(0.001)-42) :-
    in_scratch([ 'slow.pl'-":- module(slow, [slow/1]). :- sleep(0.1). slow(42).",
                 'lazy.pl'-":- module(lazy, []). :- autoload(slow, [slow/1]). get(X) :- slow(X)."
               ],
               Directory,
               (   directory_file_path(Directory, 'lazy.pl', File),
                   use_module(File),
                   module_property(Lazy, file(File)),
                   within_limits([time_limit(0.001)], ( Lazy:get(_), sleep(60) ), Outcome),
                   Lazy:get(Answer)
               )).

test(memory_limit, Last == memory_limit(1000)) :-
    mode_verdict(count(-), unknown(Reasons), [memory_limit(1000)]),
    last(Reasons, Last).

test(stack_limit_is_put_back, After == Before) :-
    current_prolog_flag(stack_limit, Before),
    mode_verdict(count(+), _, [memory_limit(50_000_000)]),
    current_prolog_flag(stack_limit, After).

test(callers_limit_passes_through, Ball == time_limit_exceeded) :-
    collatz(Program),
    catch(call_with_time_limit(0.001, forall(repeat, mode_verdict(c(+), _, [Program]))),
          Ball, true).

test(threads_agree, Tables == [Table, Table, Table, Table]) :-
    mode_table(count/1, Table),
    concurrent_maplist(table_of, [count/1, count/1, count/1, count/1], Tables).

:- end_tests(verdict_limits).

table_of(PI, Table) :-
    mode_table(PI, Table).
