:- module(test_execution_world, []).
:- use_module(library(debug), []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil), []).
:- use_module('../prolog/nonterm/analysis/execution/finite_run', []).
:- use_module('../prolog/nonterm/analysis/execution/loops', []).
:- use_module('../prolog/nonterm/check/execution').
:- use_module('support/execution_cases').

%   twins(Name, Query, Looping, Finishing): the second text is one slip away from the first.

twins(assert_hides_no_missing_guard, c(-1),
      ":- dynamic seen/1. c(0) :- !. c(N) :- assertz(seen(N)), M is N - 1, c(M).",
      ":- dynamic seen/1. c(0) :- !. c(N) :- assertz(seen(N)), M is N - 1, \\+ seen(-700), c(M).").
twins(memo_is_never_reached, f(2, _),
      ":- dynamic m/2. f(N, V) :- m(N, V), !. f(1, 1) :- !, assertz(m(1, 1)). \c
       f(N, V) :- A is N - 1, B is N - 2, f(A, _), f(B, V).",
      ":- dynamic m/2. f(N, V) :- m(N, V), !. f(1, 1) :- !, assertz(m(_, 1)). \c
       f(N, V) :- A is N - 1, B is N - 2, f(A, _), f(B, V).").
twins(job_is_never_retracted, go,
      ":- dynamic q/1. go :- assertz(q(a)), d. d :- q(_), !, d. d.",
      ":- dynamic q/1. go :- assertz(q(a)), d. d :- retract(q(_)), !, d. d.").
twins(fact_goes_late, p(0),
      ":- dynamic on/0. on. p(N) :- on, ( N < 0 -> retract(on) ; true ), M is N + 1, p(M).",
      ":- dynamic on/0. on. p(N) :- on, ( N > 700 -> retract(on) ; true ), M is N + 1, p(M).").
twins(counter_in_the_database, p,
      ":- dynamic c/1. c(0). p :- retract(c(N)), M is N + 1, assertz(c(M)), p.",
      ":- dynamic c/1. c(0). p :- retract(c(N)), M is N + 1, M < 700, assertz(c(M)), p.").
twins(counter_is_not_put_back, p,
      ":- dynamic c/1. c(0). p :- c(N), retractall(c(_)), M is N + 1, asserta(c(M)), p.",
      ":- dynamic c/1. c(0). p :- c(N), retractall(c(_)), M is N + 1, \c
       ( M < 700 -> asserta(c(M)) ; true ), p.").
twins(fact_goes_in_front, p(0),
      ":- dynamic s/1. s(go). p(N) :- once(s(go)), once(s(X)), X == go, \c
       ( N > 700 -> assertz(s(stop)) ; true ), M is N + 1, p(M).",
      ":- dynamic s/1. s(go). p(N) :- once(s(go)), once(s(X)), X == go, \c
       ( N > 700 -> asserta(s(stop)) ; true ), M is N + 1, p(M).").
twins(logical_update_view, p,
      ":- dynamic n/1. n(0). p :- repeat, once(n(X)), Y is X + 1, assertz(n(Y)), fail.",
      ":- dynamic n/1. n(0). p :- n(X), Y is X + 1, assertz(n(Y)), fail.").
twins(undone_counter, p,
      "p :- nb_setval(k, 0), repeat, nb_getval(k, N), M is N + 1, b_setval(k, M), M > 700, !.",
      "p :- nb_setval(k, 0), repeat, nb_getval(k, N), M is N + 1, nb_setval(k, M), M > 700, !.").
twins(global_counter, p,
      "p :- nb_setval(k, 1), q. q :- nb_getval(k, N), N =\\= 0, M is N + 1, nb_setval(k, M), q.",
      "p :- nb_setval(k, -700), q. \c
       q :- nb_getval(k, N), N =\\= 0, M is N + 1, nb_setval(k, M), q.").
twins(unset_global, p(0),
      "p(N) :- b_setval(k, N), b_getval(k, K), M is K + 1, p(M).",
      "p(N) :- b_setval(k, N), ( N > 700 -> b_getval(unset, K) ; K = N ), M is K + 1, p(M).").
twins(flag_overflows, p,
      "p :- set_flag(twin, 1), q. q :- flag(twin, N, (N + 1) mod 2), q.",
      "p :- set_flag(twin, 1), q. q :- flag(twin, N, N * 2), q.").
twins(menu_at_the_end_of_input, m(0),
      "m(N) :- read(X), ( X == quit -> true ; M is N + 1, m(M) ).",
      "m(N) :- read(X), ( X == end_of_file -> true ; M is N + 1, m(M) ).").
twins(wrong_end_of_a_text, r,
      "r :- open_string(\"a\\nb\", S), l(S, 0). \c
       l(S, N) :- read_line_to_string(S, L), L \\== \"\", M is N + 1, l(S, M).",
      "r :- open_string(\"a\\n\\nb\", S), l(S, 0). \c
       l(S, N) :- read_line_to_string(S, L), L \\== \"\", M is N + 1, l(S, M).").
twins(position_in_a_text, r,
      "r :- open_string(\"aaaaaaaab\", S), l(S). l(S) :- peek_char(S, C), C == a, l(S).",
      "r :- open_string(\"aaaaaaaab\", S), l(S). l(S) :- get_char(S, C), C == a, l(S).").
twins(messages_and_assertions, p(0),
      "p(N) :- debug(topic, '~w', [N]), assertion(N >= 0), M is N + 1, p(M).",
      "p(N) :- debug(topic, '~w', [N]), must_be(between(0, 700), N), M is N + 1, p(M).").
twins(captured_output, p,
      "p :- with_output_to(string(_), q(0)). q(N) :- write(N), M is N + 1, q(M).",
      "p :- with_output_to(string(_), q(0)). q(N) :- write(N), M is N + 1, ( N > 9 ; q(M) ).").
twins(cleanup, p(0),
      "p(N) :- setup_call_cleanup(true, M is N + 1, nl), p(M).",
      "p(N) :- setup_call_cleanup(true, M is N + 1, _ is 1 // (N - 700)), p(M).").
twins(loop_before_its_cleanup, p,
      "p :- setup_call_cleanup(open_string(\"a\", S), l(S), close(S)). \c
       l(S) :- get_char(S, C), C \\== -1, l(S).",
      "p :- setup_call_cleanup(open_string(\"a\", S), l(S), close(S)). \c
       l(S) :- get_code(S, C), C \\== -1, l(S).").
twins(cleanup_changes_the_database, p(0),
      ":- dynamic b/1. b(-1). \c
       p(N) :- b(-1), setup_call_cleanup(true, M is N + 1, assertz(b(N))), p(M).",
      ":- dynamic b/1. b(-1). \c
       p(N) :- b(-1), setup_call_cleanup(true, M is N + 1, retractall(b(_))), p(M).").
twins(meta_interpreter, s(r(_)),
      "s(true) :- !. s((A, B)) :- !, s(A), s(B). s(G) :- clause(G, B), s(B). \c
       r(a). r(X) :- r(Y), e(Y, X). e(a, b).",
      "s(true) :- !. s((A, B)) :- !, s(A), s(B). s(G) :- clause(G, B), s(B). \c
       r(a). r(X) :- e(Y, X), r(Y). e(a, b).").
twins(eager_stream, p(_),
      "p(S) :- n(0, S). n(N, S) :- freeze(N, ( S = [N|T], M is N + 1, n(M, T) )).",
      "p(S) :- n(0, S). n(N, S) :- freeze(S, ( S = [N|T], M is N + 1, n(M, T) )).").
twins(loop_in_a_woken_goal, p,
      "p :- freeze(X, c(X)), X = -1. c(0) :- !. c(N) :- M is N - 1, c(M).",
      "p :- freeze(X, c(X)), X = 700. c(0) :- !. c(N) :- M is N - 1, c(M).").
twins(woken_goal_fails, p,
      "p :- when(nonvar(X), X > 0), X = 1, q(0). q(N) :- M is N + 1, q(M).",
      "p :- when(nonvar(X), X < 0), X = 1, q(0). q(N) :- M is N + 1, q(M).").
twins(goal_wakes_in_the_loop, p,
      "p :- freeze(_, fail), q(0, _). q(N, X) :- ( N > 700 -> X = a ; true ), M is N + 1, q(M, X).",
      "p :- freeze(X, fail), q(0, X). \c
       q(N, X) :- ( N > 700 -> X = a ; true ), M is N + 1, q(M, X).").
twins(cyclic_list, p,
      "p :- L = [a, b|L], n(L, 0). n([], _). n([X|T], N) :- X \\== c, M is N + 1, n(T, M).",
      "p :- L = [a, b, c|L], n(L, 0). n([], _). n([X|T], N) :- X \\== c, M is N + 1, n(T, M).").

%   Whether these finish depends on what was there before, on memory or on the clock.

unclaimed("p :- nb_getval(unset, _), p.").
unclaimed(":- dynamic on/0. :- initialization(assertz(on)). p :- \\+ on, p.").
unclaimed("p :- catch(q, _, true). q :- nb_setval(k, 0), q.").
unclaimed("p :- call_with_time_limit(1, q). q :- nl, q.").
unclaimed("p :- get_time(T), T > 0, p.").

finishes(":- dynamic c/1. p :- retractall(c(_)), q. \c
          q :- ( retract(c(N)) -> true ; N = 0 ), M is N + 1, assertz(c(M)), \c
          ( M > 9 -> true ; q ).").
finishes("p :- nb_setval(k, 0), \c
          ( b_setval(k, 1), nb_setval(k, 2), fail ; nb_getval(k, 2), ! ; p ).").
finishes("p :- nb_setval(k, 0), ( b_setval(k, 1), fail ; nb_getval(k, 0), ! ; p ).").
finishes("p :- l(A, B), A = s(z), B = z. l(A, B) :- when(( nonvar(A), nonvar(B) ), m(A, B)). \c
          m(z, s(_)). m(s(A), s(B)) :- l(A, B).").
finishes("p :- open_string(\"ab\", S), repeat, get_char(S, end_of_file), !, close(S).").

:- begin_tests(execution_world).

test(twins, forall(twins(_, Query, Looping, Finishing))) :-
    checked_loop(Looping, Query, Witness, Certificate),
    overruns(Looping, Witness, 20 000),
    \+ overruns(Finishing, Witness, 2 000 000),
    \+ accepted(Finishing, Query, Certificate),
    text_target(Finishing, Query, Program, Target),
    \+ nonterm_execution_loops:attempt(Program, Target, 2, loops(_, _)).

test(no_claim, forall(unclaimed(Text))) :-
    text_target(Text, p, Program, Target),
    \+ nonterm_execution_loops:attempt(Program, Target, 2, loops(_, _)),
    \+ ( between(2, 4, Second), accepted(Text, p, recurrent_run(2, Second, 99)) ).

test(finite_run, forall(finishes(Text))) :-
    text_target(Text, p, Program, Target),
    nonterm_execution_finite_run:attempt(Program, Target, 1, terminates(Certificate)),
    check_termination(Program, Target, Certificate, _),
    \+ overruns(Text, p, 200 000).

test(input_is_an_assumption, [ forall(member(Text, [ "p :- get_char(C), C \\== q, p.",
                                                     "p :- q(0). q(N) :- read(_), M is N + 1, q(M)."
                                                   ])),
                               Assumptions == [input_at_end] ]) :-
    text_target(Text, p, Program, query(Key, p)),
    proved_loop(Program, query(Key, p), _, Certificate),
    check_loop(Program, Key, p, Certificate, Assumptions).

test(finite_run_in_any_world,
     forall(member(Text, [ "p :- read(end_of_file), !. p :- p.",
                           ":- dynamic on/1. start :- assertz(on(a)). p :- on(_), p.",
                           ":- dynamic on/1. s :- assertz(on(a)). \c
                            p :- retractall(on(b)), on(_), p.",
                           "start :- flag(on, _, 1). p :- flag(on, N, N), N > 0, p."
                         ]))) :-
    text_target(Text, p, Program, Target),
    \+ nonterm_execution_finite_run:attempt(Program, Target, 1, terminates(_)),
    \+ check_termination(Program, Target, finite_run(99), _).

test(host_is_untouched) :-
    Text = "p :- nb_setval(twin_global, 1), open_string(\"a\", _), q. q :- nl, q.",
    findall(Stream, stream_property(Stream, input), Before),
    checked_loop(Text, p, _, _),
    \+ nb_current(twin_global, _),
    findall(Stream, stream_property(Stream, input), Before).

:- end_tests(execution_world).
