:- module(test_execution, []).
:- use_module(library(apply)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/analysis/execution/loops').
:- use_module('support/execution_cases').

%   looping(Name, Text, Subject)

looping(cut_after_the_recursive_call, "p(a). p(X) :- p(X), !.", mode(p(+))).
looping(cut_in_a_failing_guard, "p :- q, !. p :- p. q :- !, fail. q.", p).
looping(cut_local_to_call, "p :- call(!), fail. p :- p.", p).
looping(cut_local_to_a_condition, "p :- ( !, fail -> true ; fail ). p :- p.", p).
looping(soft_cut_keeps_answers, "p :- ( repeat *-> true ; true ).", p).
looping(negation_of_a_loop, "p(X) :- \\+ p(f(X)).", mode(p(+))).
looping(countdown_below_zero, "c(0) :- !. c(N) :- M is N - 1, c(M).", mode(c(+))).
looping(countdown_steps_over_zero, "c(0) :- !. c(N) :- M is N - 2, c(M).", c(9)).
looping(counter_runs_away_from_its_bound,
        "c(I, N) :- ( I >= N -> true ; J is I - 1, c(J, N) ).", mode(c(+, +))).
looping(factorial_without_a_guard,
        "f(0, 1). f(N, F) :- M is N - 1, f(M, G), F is N * G.", f(3, _)).
looping(unevaluated_argument, "h(0) :- !. h(N) :- N < 9, h(N - 1).", h(3)).
looping(halving_sticks_at_zero, "h(N) :- N >= 0, h(N // 2).", mode(h(+))).
looping(complementary_guards,
        "w(N) :- N > 5, M is N - 3, w(M). w(N) :- N =< 5, M is N + 1, w(M).", w(0)).
looping(generate_then_bound,
        "s(L, X) :- n(X), X < L. n(0). n(X) :- n(Y), X is Y + 1.", mode(s(+, -))).
looping(between_to_infinity, "d(N, D) :- between(1, inf, D), N mod D =:= 0.", mode(d(+, -))).
looping(findall_of_a_generator, "a(L) :- findall(X, between(0, inf, X), L), !.", a(_)).
looping(forall_of_a_generator, "a :- forall(between(1, inf, X), X > 0).", a).
looping(length_then_bound, "l(Xs, K) :- length(Xs, N), N < K.", mode(l(-, +))).
looping(short_lists_are_used, "l(Xs) :- length(Xs, N), N < 3, maplist(between(0, 1), Xs).", l(_)).
looping(format_to_an_atom, "p(N) :- format(atom(A), '~d', [N]), M is N + 1, atom(A), p(M).", p(0)).
looping(cut_that_is_never_reached, "p :- between(1, inf, X), X < 0, !.", p).
looping(repeat_with_output, "p(X) :- repeat, format('~w ~d~n', [X, 1]), nl, fail.", mode(p(+))).
looping(dif_on_a_partial_list, "p(Xs) :- maplist(dif(a), Xs), length(Xs, 1).", p(_)).
looping(growing_list_of_visits,
        "go(X, Seen) :- e(X, Y), \\+ memberchk(z, [X]), go(Y, [X|Seen]). e(a, b). e(b, a).",
        mode(go(+, +))).
looping(guard_true_by_induction,
        "up(N) :- nat(N), !, up(s(N)). nat(z). nat(s(N)) :- nat(N).", up(z)).
looping(retry_after_an_error, "p :- catch(_ is foo + 1, error(type_error(_, _), _), p).", p).
looping(stream_in_an_argument, "p(0, _) :- !. p(N, Out) :- nl(Out), M is N - 1, p(M, Out).",
        mode(p(+, +))).
looping(bounded_indent, "p(N) :- tab(N), M is (N + 1) mod 4, p(M).", p(0)).
looping(divisor_outgrows_the_number, "f(N, K) :- ( N mod K =:= 0 -> true ; L is K + 1, f(N, L) ).",
        f(1, 2)).
looping(counter_as_text,
        "p(N) :- atomic_list_concat([n, N], -, A), number_codes(N, _), atom_number(_, N), \c
         format(\"~s~a\", [\"n\", A]), M is N + 1, p(M).", p(0)).
looping(blanks_match_nothing,
        "w --> [C], { code_type(C, space) }, !, w. w --> []. t --> []. t --> w, t.", t(` a`, [])).
looping(catcher_for_something_else, "p :- catch(p, done, true).", p).
looping(single_sided_rule, "p([_|T]) => p([a|T]). p([]) => true.", mode(p(+))).
looping(aliased_arguments, "p(X, Y) :- X == Y, var(X), p(X, Y).", mode(p(-, -))).
looping(cyclic_answers_on_the_way,
        "n(E, E, 0). n([_|T], E, N) :- n(T, E, M), N is M + 1.", n(Hole, Hole, _)).
looping(breadth_first_without_a_visited_set,
        "b([[z|_]|_]) :- !. b([[X|P]|Q]) :- findall([Y, X|P], e(X, Y), N), append(Q, N, R), b(R). \c
         e(a, b). e(b, a).", b([[a]])).
looping(repeat_under_a_catcher,
        "p :- catch(( repeat, q(X), X == b, ! ), error(_, _), true). q(a).", p).
looping(idle_count_under_a_catcher,
        "p :- catch(( between(1, inf, N), q(X), X == b, N > 3, ! ), error(_, _), true). q(a).", p).
looping(count_idles_after_some_rounds,
        ":- dynamic q/1. q(a). q(b). \c
         p :- catch(( between(1, inf, N), once(retract(q(_))), N > 3, ! ), error(_, _), true).",
        p).
looping(probing_a_full_table,
        "p(T, K) :- term_hash(K, H), I is H mod 2 + 1, arg(I, T, S), S \\== K, p(T, K).",
        mode(p(+, +))).
looping(dict_never_advances, "p(S) :- S.n < S.max, p(S.put(seen, true)).", mode(p(+))).
looping(dict_has_the_key, "p(S) :- get_dict(next, S, _), p(S).", mode(p(+))).
looping(die_never_shows_six, "p :- repeat, random(6) > 5, !.", p).
looping(wrong_end_of_input,
        "r(T) :- open_string(T, S), repeat, get_char(S, C), C == -1, !.", r(abc)).
looping(tabled_language, ":- table n/1. n(z). n(s(X)) :- n(X). p :- n(X), X = z, !.", p).
looping(tabled_counter, ":- table n/1. n(0). n(X) :- n(Y), X is Y + 1.", n(_)).
looping(tabled_calls_grow, ":- table u/1. u(X) :- u(f(X)).", u(a)).
looping(tabled_longest_path,
        ":- table d(_, max). d(a, 0). d(Y, N) :- d(X, M), e(X, Y), N is M + 1. e(a, b). e(b, a).",
        d(b, _)).
looping(loop_beside_a_finite_table,
        ":- table r/1. r(X) :- r(X). r(a). p :- repeat, r(X), X == b, !.", p).

%   finishing(Name, Text, Query): a near miss

finishing(cut_after_an_answer, "p(z). p(s(X)) :- p(X). q :- p(_), !.", q).
finishing(cut_after_a_late_answer, "q :- between(1, inf, X), X > 900, !.", q).
finishing(count_reaches_a_late_test, "q :- between(1, inf, X), r(Y), X > Y, !. r(900).", q).
finishing(count_hidden_in_a_term, "q :- T = f(X), between(1, inf, X), r(T), !. r(f(900)).", q).
finishing(count_wakes_a_goal,
          "q :- freeze(Y, X > 900), between(1, inf, X), r(Y), !, X > 0. r(a).", q).
finishing(rounds_change_a_flag,
          "q :- between(1, inf, X), flag(k, N, N + 1), N > 900, !, X > 0.", q).
finishing(cut_before_the_count_is_used, "q :- between(1, inf, X), !, r(b), X > 0. r(a).", q).
finishing(dict_counts_up, "p(S) :- S.n < 900, N is S.n + 1, p(S.put(n, N)).", p(a{n:0})).
finishing(dict_lacks_the_key, "p(S) :- S.n = _, p(S).", p(a{m:0})).
finishing(once_of_a_generator, "q :- once(repeat).", q).
finishing(negation_of_a_generator, "q :- \\+ length(_, _).", q).
finishing(error_on_a_late_answer, "q :- between(1, inf, X), _ is 1 // (X - 900), fail.", q).
finishing(throw_on_a_late_answer, "q :- length(L, N), N > 900, throw(L).", q).
finishing(longest_short_list_cuts,
          "q :- length(Xs, N), N =< 11, maplist(between(0, 1), Xs), sum_list(Xs, 11), !.", q).
finishing(length_inside_its_list, "q :- length([N|T], N), N < 9, T = [_, _], !.", q).
finishing(bad_format_to_an_atom,
          "p(N) :- ( N > 900 -> X = a ; X = N ), format(atom(_), '~d', [X]), M is N + 1, p(M).",
          p(0)).
finishing(unbound_in_arithmetic, "p(X) :- X > 0. p(X) :- p(X).", p(_)).
finishing(undefined_before_the_loop, "p :- missing. p :- p.", p).
finishing(error_beside_a_pure_branch,
          "n(E, E, 0). n([_|T], E, N) :- n(T, E, M), N is M + 1, _ is 1 // (N - 200).",
          n(Hole, Hole, _)).
finishing(cut_beside_a_pure_branch,
          "n(E, E, 0). n([_|T], E, N) :- n(T, E, M), N is M + 1. q :- n(H, H, N), N > 200, !.", q).
finishing(long_countdown, "c(0) :- !. c(N) :- M is N - 1, c(M).", c(2000)).
finishing(float_overflow, "g(X) :- Y is X * 2, g(Y).", g(1.0)).
finishing(random_exit, "p :- repeat, random(50) =:= 0, !.", p).
finishing(two_dice_differ, "p :- repeat, random(6) =\\= random(6), !.", p).
finishing(one_expression_two_values,
          "p(E, N) :- ( N > 300, E =\\= E -> true ; M is N + 1, p(E + random(9), M) ).", p(0, 0)).
finishing(cyclic_term_unifies, "p :- X = f(X), !. p :- p.", p).
finishing(cyclic_term_late, "p(N) :- N > 900, X = f(X), !. p(N) :- M is N + 1, p(M).", p(0)).
finishing(dif_wakes_up, "p(N) :- dif(X, 200), X = N, M is N + 1, p(M).", p(0)).
finishing(variable_bound_inside_a_list,
          "p(X, L, N) :- var(X), ( N > 900 -> last(L, a) ; true ), M is N + 1, p(X, [b|L], M). \c
           q :- p(X, [X], 0).", q).
finishing(bad_format_argument, "p(N) :- M is N + 1, ( N > 900 -> X = a ; X = 1 ), \c
                                format('~d', [X]), p(M).", p(0)).
finishing(stream_taken_for_a_format, "p :- format(user_error, '~n'), p.", p).
finishing(too_few_format_arguments, "p :- format('~w ~w', [a]), p.", p).
finishing(empty_list_is_no_text,
          "p(N) :- ( N > 900 -> atom_concat(N, [], _) ; true ), M is N + 1, p(M).", p(0)).
finishing(divisor_reaches_the_number,
          "f(N, K) :- ( N mod K =:= 0 -> true ; L is K + 1, f(N, L) ).", f(997, 2)).
finishing(compound_among_texts,
          "p(N) :- ( N > 900 -> X = f(N) ; X = N ), atomic_list_concat([n, X], _), \c
           M is N + 1, p(M).", p(0)).
finishing(code_outside_unicode, "p(N) :- \\+ code_type(N, xdigit(99)), M is N * 2, p(M).", p(1)).
finishing(indent_overflows, "p(N) :- tab(N), M is N * 2, p(M).", p(-1)).
finishing(indent_overflows_on_a_side_branch,
          "p(N) :- tab(N), fail. p(N) :- M is N * 2, p(M).", p(-1)).
finishing(too_many_fill_points, Text, p) :-
    length(Points, 101),
    maplist(=('~t'), Points),
    atomic_list_concat(Points, Format),
    format(string(Text), "p :- format('~w~~9|'), p.", [Format]).
finishing(end_of_input, "r :- open_string(\"ab\", S), repeat, get_code(S, C), C == -1, !.", r).
finishing(closed_stream, "r :- open_string(\"ab\", S), repeat, get_code(S, _), close(S), fail.", r).
finishing(tabled_left_recursion, ":- table p/1. p(X) :- p(X), X \\== b. p(a).", p(_)).
finishing(tabled_bounded_counter, ":- table n/1. n(0). n(X) :- n(Y), Y < 99, X is Y + 1.", n(_)).
finishing(tabled_shortest_path,
          ":- table d(_, min). d(a, 0). d(Y, N) :- d(X, M), e(X, Y), N is M + 1. e(a, b). e(b, a).",
          d(b, _)).
finishing(tabled_product_stands_still, ":- table t/1. t(0). t(N) :- t(M), N is M * 2.", t(_)).
finishing(tabled_product_changes_sign, ":- table t/1. t(1). t(N) :- t(M), N is M * -1.", t(_)).
finishing(tabled_count_meets_a_ceiling, ":- table t/1. t(0). t(N) :- t(M), N is min(M + 1, 90).",
          t(_)).
finishing(tabled_count_meets_a_floor, ":- table t/1. t(0). t(N) :- t(M), N is max(M - 1, -90).",
          t(_)).
finishing(tabled_ground_call_completes, ":- table u/1. u(a). u(X) :- u(f(X)).", u(a)).

%   unclaimed(Name, Text, Query): whether it finishes depends on memory or on the outside

unclaimed(overflow_is_caught, "p :- catch(q, _, true). q :- q, nl.", p).
unclaimed(collected_repeat_overflows, "p :- catch(findall(a, repeat, _), _, true).", p).
unclaimed(collected_count_overflows,
          "p :- catch(findall(a, ( between(1, inf, _), q ), _), _, true). q.", p).
unclaimed(repeat_inside_a_recursion,
          "p :- catch(q, _, true). q :- repeat, !, q, nl.", p).
unclaimed(abort_is_thrown_again, "p :- catch(throw('$aborted'), _, true), p.", p).
unclaimed(late_abort, "p(N) :- catch(q(N, '$aborted'), _, true), M is N + 1, p(M). \c
                       q(N, B) :- ( N > 900 -> throw(B) ; true ).", p(0)).
unclaimed(power_tower, "p(N) :- M is 2 ** N, p(M).", p(2)).
unclaimed(order_of_variables, "p(X, Y) :- X @< Y, p(X, Y).", p(_, _)).
unclaimed(order_of_keys, Text, p) :-
    member(Test, [ "D @< a{k:2, l:1}", "D @> a{k:2, l:1}", "arg(2, D, 1)", "arg(2, D, 2)",
                   "D =.. [_, _, 1|_]", "D =.. [_, _, 2|_]", "msort([D, a{k:2, l:1}], [D|_])" ]),
    format(string(Text), "p :- put_dict(l, a{k:1}, 2, D), ~s, p.", [Test]).
unclaimed(order_of_keys_beside_unknown_values, Text, p(0)) :-
    member(Value, [1, 2]),
    format(string(Text), "p(N) :- arg(2, a{k:N-1, l:N-2}, _-~d), M is N + 1, p(M).", [Value]).
unclaimed(class_depends_on_the_locale, "p :- code_type(233, alpha), p.", p).
unclaimed(clock, "p :- cputime < 1.0e9, p.", p).

%   witness(Text, Pattern, Witness)

witness("l([X], X) :- !. l([_|T], X) :- l([_|T], X).", l(+, -), l([a, a], _)).
witness("s([], 0). s([H|T], S) :- s([H|T], R), S is R + H.", s(+, -), s([1], _)).
witness("c(L) :- ( L == [] -> true ; c(L) ).", c(+), c([a])).
witness("p(D) :- nonvar(D), D = _{k:V}, var(V), p(D).", p(-), p(a{k:_})).
witness("p(s(X)) :- !, p(s(X)).", p(+), p(s(0))).
witness("g([K-_|_], K) :- !. g([P|T], K) :- g([P|T], K).", g(+, +), g([a-a], b)).
witness("f([]) :- !. f([H|T]) :- !, f(H), f(T). f(X) :- f([X]).", f(+), f(other)).

checked_loop(Text, Subject, Witness) :-
    checked_loop(Text, Subject, Witness, _).

:- begin_tests(execution).

test(loops, forall(looping(_, Text, Subject))) :-
    checked_loop(Text, Subject, Witness),
    overruns(Text, Witness, 2000).

test(near_miss, forall(finishing(_, Text, Query))) :-
    \+ checked_loop(Text, Query, _),
    \+ overruns(Text, Query, 200 000).

test(no_claim, forall(unclaimed(_, Text, Query))) :-
    \+ checked_loop(Text, Query, _).

test(small_witness, Witness == c(-1)) :-
    looping(countdown_below_zero, Text, Subject),
    checked_loop(Text, Subject, Witness).

test(well_typed_witness, [forall(witness(Text, Pattern, Expected)), Witness =@= Expected]) :-
    checked_loop(Text, mode(Pattern), Witness).

test(pure_code_is_left_to_other_techniques, Result == exhausted([])) :-
    text_target("p :- p.", p, Program, Target),
    attempt(Program, Target, 1, Result).

test(query_stays_unbound, true(var(Free))) :-
    text_target("p(a) :- !, p(_).", p(_), Program, Target),
    Target = query(_, p(Free)),
    proved_loop(Program, Target, _, _).

:- end_tests(execution).
