:- module(support_summary_cases,
          [ proved/3,                   % ?Name, ?Clauses, ?Modes
            near_miss/3                 % ?Name, ?Clauses, ?Query
          ]).
:- use_module(variant_cases).

/** <module> Programs for the tests of the fast pass

The first clause of each defines the predicate that the case is about.
*/

appending([app([], L, L), (app([H|T], M, [H|R]) :- app(T, M, R))]).
walking([(each([_|T]) :- each(T)), each([])]).

%!  proved(?Name, ?Clauses, ?Modes) is nondet.
%
%   Modes has Mode-Assumptions for the minimal modes that the summary gives.

proved(fact, [p(a, _)], [[]-[]]).
proved(append, Clauses, [[1]-[finite_terms], [3]-[finite_terms]]) :-
    appending(Clauses).
proved(call_of_a_constant, [(p :- each([_, _]))|Walk], [[]-[finite_terms]]) :-
    walking(Walk).
proved(quicksort,
       [ qs([], []),
         (qs([X|Xs], S) :- part(Xs, X, A, B), qs(A, SA), qs(B, SB), app(SA, [X|SB], S)),
         part([], _, [], []),
         (part([Y|Ys], P, L, G) :- ( Y @< P -> L = [Y|L1], G = G1 ; L = L1, G = [Y|G1] ),
                                   part(Ys, P, L1, G1))
       | Append
       ], [[1]-[finite_terms]]) :-
    appending(Append).
proved(sum_of_lengths,
       [perm([], []), (perm(L, [X|P]) :- app(A, [X|B], L), app(A, B, R), perm(R, P))|Append],
       [[1]-[finite_terms]]) :-
    appending(Append).
proved(lexicographic,
       [ ack(0, N, s(N)), (ack(s(M), 0, R) :- ack(M, s(0), R)),
         (ack(s(M), s(N), R) :- ack(s(M), N, K), ack(M, K, R))
       ], [[1, 2]-[finite_terms]]).
proved(arguments_change_places, [mix([], L, L), (mix([X|A], B, [X|C]) :- mix(B, A, C))],
       [[1, 2]-[finite_terms], [3]-[finite_terms]]).
proved(taken_apart_for_a_helper,
       [ (p(t(A, B, C)) :- q(A, B, C)), (q(A, B, C) :- ( p(A) ; p(B) ; p(C) )) ],
       [[1]-[finite_terms]]).
proved(put_together_by_a_helper,
       [ (p([X|A], [Y|B]) :- compare(Order, X, Y), q(Order, X, A, Y, B)),
         (q(<, _, A, Y, B) :- p(A, [Y|B])), (q(>, X, A, _, B) :- p([X|A], B))
       ], [[1, 2]-[finite_terms]]).
proved(library_union, [(p(A, B) :- ord_union(A, B, _))], [[1, 2]-[finite_terms]]).
proved(library_element, [(p(L) :- nth1(_, L, X), p(X))], [[1]-[finite_terms]]).
proved(library_filter, [(p([_|T]) :- subtract(T, [a], R), q(R)), (q(L) :- length(L, _), p(L))],
       [[1]-[finite_terms]]).
proved(down_to_a_constant, [(p(L) :- L = [_|_], p([]))], [[]-[finite_terms]]).
proved(dispatch_on_a_constant,
       [ (p(all, L) :- p(last, [x|L])), (p(last, [_|T]) :- p(last, T)), (p(any, _) :- p(all, [])) ],
       [[2]-[finite_terms]]).
proved(default_argument, [(p(default) :- p(level(1))), p(level(_))], [[]-[]]).
proved(grammar, [(sum --> term, ( "+", sum ; [] )), (term --> "1" ; "(", sum, ")")],
       [[1]-[finite_terms]]).
proved(rounded_float, [(p(N) :- N > 0, _ is round(N * 0.5), M is N - 1, p(M))],
       [[]-[integer_arithmetic]]).
proved(grounded_by_a_later_goal, [(p(X) :- ( Y = [a|Z] ; Y = Z ), Z = X, each(Y))|Walk],
       [[1]-[finite_terms]]) :-
    walking(Walk).
proved(list_of_solutions, [(p :- findall(_, ( true ; true ), L), msort(L, S), each(S))|Walk],
       [[]-[finite_terms]]) :-
    walking(Walk).
proved(univ, [(p(T) :- T =.. [_|As], ps(As)), ps([]), (ps([A|As]) :- p(A), ps(As))],
       [[1]-[finite_terms]]).
proved(arguments_downwards,
       [(p(T) :- functor(T, _, N), ps(N, T)), ps(0, _),
        (ps(N, T) :- arg(N, T, A), p(A), M is N - 1, ps(M, T))],
       [[1]-[finite_terms]]).
proved(arguments_upwards,
       [(p(T) :- ps(1, T)), (ps(I, T) :- ( arg(I, T, A) -> p(A), J is I + 1, ps(J, T) ; true ))],
       [[1]-[finite_terms]]).
proved(countdown, [(p(N) :- N > 0, M is N - 1, p(M))], [[]-[integer_arithmetic]]).
proved(integer_guard, [(p(N) :- integer(N), N > 0, M is N - 1, p(M))], [[]-[]]).
proved(guard_by_cut, [(p(I, N) :- I >= N, !), (p(I, N) :- J is I + 1, p(J, N))],
       [[]-[integer_arithmetic]]).
proved(guard_by_else, [(p(N) :- ( N =< 0 -> true ; M is N - 2, p(M) ))],
       [[]-[integer_arithmetic]]).
proved(known_integer, [(p(L) :- length(L, N), q(N)), (q(N) :- N > 0, M is N - 1, q(M))],
       [[1]-[]]).
proved(generator_for_variables, [(p(X) :- nonvar(X), !), (p(X) :- p(X))], [[1]-[]]).
proved(values_of_a_dict,
       [ (p(D) :- is_dict(D), dict_pairs(D, _, Pairs), keysort(Pairs, Sorted), ps(Sorted)), ps([]),
         (ps([_-V|Pairs]) :- p(V), ps(Pairs))
       ], [[1]-[finite_terms]]).
proved(arguments_from_a_helper,
       [ (p(T) :- parts(T, As), ps(As)), ps([]), (ps([A|As]) :- p(A), ps(As)),
         (parts(T, As) :- ( atom(T) -> As = [] ; T =.. [_|As] ))
       ], [[1]-[finite_terms]]).
proved(arguments_with_a_context,
       [ (p(M:T) :- T =.. [_|As], ps(As, M)), ps([], _), (ps([A|As], M) :- p(M:A), ps(As, M)) ],
       [[1]-[finite_terms]]).
proved(grows_and_then_falls_further,
       [(p(X) :- q([a, b|X])), (q([_|X]) :- r(X)), (r([_|X]) :- s(X)), (s([_|X]) :- p(X))],
       [[1]-[finite_terms]]).
proved(last_branch_lists_the_others,
       [ (p(X) :- ( X == a -> L = [] ; X == b -> L = [b] ; must_be(oneof([a, b]), X) ), each(L))
       | Walk
       ], [[]-[finite_terms]]) :-
    walking(Walk).
proved(dead_code, [(p :- q, p), (q :- throw(stop))], [[]-[]]).
proved(Name, Clauses, Modes) :-
    proved_by_variants(Name, Clauses, Modes).

%!  near_miss(?Name, ?Clauses, ?Query) is nondet.
%
%   Query loops, so no summary may cover it.

near_miss(partial_list, Clauses, app([a|_], [], _)) :-
    appending(Clauses).
near_miss(same_size, [(p([X|T]) :- p([X|T]))], p([a])).
near_miss(one_branch_keeps_the_size, [(p(L) :- ( L = [_|T] ; L = T ), p(T))], p([])).
near_miss(size_from_a_later_goal, [(p(L) :- T = L, p(T), L = [_|T])], p([a])).
near_miss(size_from_another_branch, [(p(L) :- T = L, ( L = [_|T] ; p(T) ))], p([a])).
near_miss(size_from_inside_findall, [(p(L) :- findall(x, L = [_|T], _), T = L, p(T))], p([a])).
near_miss(size_from_a_negation, [(p(L) :- \+ \+ L = [_|T], T = L, p(T))], p([a])).
near_miss(one_falls_as_the_other_grows,
          [(p([_|A], B) :- p(A, [x|B])), (p(A, [_|B]) :- p([x|A], B))], p([a], [])).
near_miss(put_together_as_it_was, [(p([X|A]) :- q(X, A)), (q(X, A) :- p([X|A]))], p([a])).
near_miss(test_after_a_binding,
          [(p(X) :- ( integer(X) -> true ; X = 1, integer(X), p(_) ))], p(_)).
near_miss(constants_in_a_circle, [(p(a) :- p(b)), (p(b) :- q(_)), (q(c) :- p(a))], p(a)).
near_miss(constant_that_fits_a_variable, [(p(a, _) :- p(b, a)), (p(_, X) :- p(X, X))], p(a, a)).
near_miss(one_link_of_a_ring_grows,
          [(p([_|T]) :- q(T)), (q(L) :- r(L)), (r(L) :- p([x|L]))], p([a])).
near_miss(cyclic_term, [(p(X) :- Z = f(V, Y), V = Z, Y = X, p(Y))], p(a)).
near_miss(cyclic_term_in_a_callee, [(p(X) :- q(Z, Z, X, Y), p(Y)), q(V, f(V, W), W, W)], p(a)).
near_miss(solutions_before_the_binding,
          [(p :- q(X, L), X = [], L = [M], each(M)), (q(Y, R) :- findall(Y, true, R))|Walk], p) :-
    walking(Walk).
near_miss(copy_before_the_binding, [(p :- copy_term(X, Y), X = [], each(Y))|Walk], p) :-
    walking(Walk).
near_miss(variable_before_the_binding,
          [(p :- q(X, Y), X = a, each(Y)), (q(A, _) :- var(A)), q(_, [])|Walk], p) :-
    walking(Walk).
near_miss(head_binds_after_the_guard, [(p(X) :- nonvar(X), !), (p([]) :- p(_))], p(_)).
near_miss(guard_in_a_special_head, [(p(N, a) :- N =< 0, !), (p(N, Y) :- M is N - 1, p(M, Y))],
          p(1, b)).
near_miss(guard_without_a_cut, [(p(N) :- N =< 0), (p(N) :- M is N - 1, p(M))], p(1)).
near_miss(binding_undone_by_catch, [(p :- catch((L = [], throw(x)), _, true), each(L))|Walk], p) :-
    walking(Walk).
near_miss(no_lower_bound, [(p(N) :- N =\= 0, M is N - 1, p(M))], p(-1)).
near_miss(bound_on_the_wrong_side, [(p(N) :- N < 5, M is N - 1, p(M))], p(0)).
near_miss(moving_limit, [(p(I, N) :- I < N, J is I + 1, M is N + 1, p(J, M))], p(0, 1)).
near_miss(float_in_the_query, [(p(N) :- N > 0, M is N - 1, p(M))], p(1.0e308)).
near_miss(float_in_the_program, [(p :- q(1.0e308)), (q(N) :- N > 0, M is N - 1, q(M))], p).
near_miss(infinity, [(p :- X is inf, q(0, X)), (q(I, N) :- I < N, J is I + 1, q(J, N))], p).
near_miss(list_cell_through_univ, [(p(T) :- T =.. [_|As], p(As))], p([a])).
near_miss(empty_list_for_a_dict, [(p(D) :- dict_pairs(D, _, Ps), q(Ps)), (q([]) :- p([]))], p([])).
near_miss(dict_from_its_pairs,
          [(p(D) :- dict_pairs(D, Tag, Pairs), dict_pairs(E, Tag, Pairs), p(E))], p(t{a:1})).
near_miss(pairs_are_larger_than_their_dict,
          [(p(D) :- dict_pairs(D, _, Ps), q(Ps)), (q([_|Ps]) :- dict_pairs(D, t, [z-1|Ps]), p(D))],
          p(t{a:1})).
near_miss(grows_and_falls_as_far,
          [(p(X) :- q([a, b|X])), (q([_|X]) :- r(X)), (r([_|X]) :- p(X))], p([])).
near_miss(context_that_grows,
          [(p(M:T) :- T =.. [_|As], ps(As, M)), (ps([A|_], M) :- p(M:f(A)))], p(m:f(a))).
near_miss(last_branch_lists_one_more,
          [(p(X) :- ( X == a -> L = [] ; must_be(oneof([a, b]), X) ), each(L))|Walk], p(b)) :-
    walking(Walk).
near_miss(last_branch_after_a_binding,
          [(p(X) :- ( X == a -> L = [] ; X = a, must_be(oneof([a]), X) ), each(L))|Walk], p(_)) :-
    walking(Walk).
near_miss(endless_builtin, [(p(N) :- between(1, N, _))], p(inf)).
near_miss(Name, Clauses, Query) :-
    near_miss_of_variants(Name, Clauses, Query).
