:- module(search_cases,
          [ search_case/4,              % ?Name, ?Subject, ?Assumptions, ?Text
            search_slip/4               % ?Name, ?Old, ?New, ?Witness
          ]).

/** <module> Searches of a finite space, and the slips that make them loop

A slip replaces the text Old of its case by New, after which Witness loops.
*/

:- discontiguous search_case/4, search_slip/4.

search_case(facts, mode(go(+, -, +)), [],
    "go(X, X, _).
     go(X, Y, V) :- arc(X, Z), \\+ member(Z, V), go(Z, Y, [Z|V]).
     arc(a, b). arc(b, c). arc(c, a).").
search_slip(facts, "[Z|V]", "[Z,X]", go(a, _, [])).
search_slip(facts, "[Z|V]", "[s(Z)|V]", go(a, _, [])).
search_slip(facts, "\\+ member(Z, V)", "\\+ member(Z, [V])", go(a, _, [])).
search_slip(facts, "\\+ member(Z, V)", "\\+ ( member(Z, V), Z == d )", go(a, _, [])).
search_slip(facts, "\\+ member(Z, V)", "\\+ ( !, fail ; member(Z, V) )", go(a, _, [])).
search_slip(facts, "\\+ member(Z, V)", "( member(Z, V) -> true ; true )", go(a, _, [])).
search_slip(facts, "arc(c, a).", "arc(X, s(X)).", go(a, _, [])).
search_slip(facts, "arc(c, a).", "arc(_, N) :- flag(search_cases, N, N + 1).", go(a, _, [])).

search_case(exit_by_a_ball, mode(go(+, +)), [],
    "go(X, V) :- arc(X, Z), \\+ member(Z, V), done(Z), go(Z, [Z|V]).
     done(goal) :- throw(found).
     done(_).
     arc(a, b). arc(b, a). arc(b, goal).").
search_slip(exit_by_a_ball, "[Z|V]", "V", go(a, [])).

search_case(loaded_code, mode(go(+, +)), [],
    "go(M, V) :- import_module(M, S), \\+ memberchk(S, V), go(S, [S|V]).").
search_slip(loaded_code, "import_module(M, S)", "atom_concat(M, a, S), import_module(S, _)",
            go(m, [])).

search_case(graph_argument, mode(go(+, +, +, -)), [],
    "go(_, X, _, X).
     go(G, X, V, Y) :- member(X-Ns, G), member(Z, Ns), \\+ memberchk(Z, V), go(G, Z, [Z|V], Y).").
search_slip(graph_argument, "go(G, Z,", "succ(Z, N), go([Z-[N]], Z,", go([0-[1]], 0, [], _)).

search_case(own_list_predicates, mode(go(+, +, +)), [],
    "go(G, X, V) :- in(e(X, Z), G), \\+ in(Z, V), cat(V, [Z], W), go(G, Z, W).
     in(X, [X|_]). in(X, [_|T]) :- in(X, T).
     cat([], L, L). cat([H|T], L, [H|R]) :- cat(T, L, R).").
search_slip(own_list_predicates, "cat([], L, L)", "cat([], _, [])", go([e(a, a)], a, [])).
search_slip(own_list_predicates, "in(X, [X|_])", "in(e(X, Y), [e(X, Y)|_])", go([e(a, a)], a, [])).

search_case(current_node_is_pushed, mode(go(+, +, +)), [],
    "go(G, X, V) :- member(X-Z, G), \\+ member(Z, V), go(G, Z, [X|V]).").
search_slip(current_node_is_pushed, "go(G, Z,", "go(G, X,", go([a-b], a, [])).

search_case(path_holds_the_node, mode(go(+, +, -)), [],
    "go(_, P, P).
     go(G, [X|P], R) :- member(X-Z, G), \\+ member(Z, [X|P]), go(G, [Z, X|P], R).").
search_slip(path_holds_the_node, "[Z, X|P]", "[Z|P]", go([a-b, b-a], [a], _)).

search_case(walked_test, mode(go(+, +, +)), [],
    "go(G, X, V) :- member(X-Z, G), legal(Z, V), go(G, Z, [Z|V]).
     legal(_, []). legal(X, [H|T]) :- X \\== H, legal(X, T).").
search_slip(walked_test, "legal(X, T).", "T = _.", go([a-b, b-a], a, [])).

search_case(dif, mode(go(+, +, +)), [],
    "go(G, X, V) :- member(X-Z, G), maplist(dif(Z), V), go(G, Z, [Z|V]).").
search_slip(dif, "dif(Z)", "dif(_)", go([a-a], a, [])).

search_case(forall, mode(go(+, +, +)), [],
    "go(G, X, V) :- member(X-Z, G), forall(member(S, V), S \\== Z), go(G, Z, [Z|V]).").
search_slip(forall, "S \\== Z", "S \\== G", go([a-a], a, [])).

search_case(cut_and_fail, mode(go(+, +, +)), [],
    "go(G, X, V) :- member(X-Z, G), fresh(Z, V), go(G, Z, [Z|V]).
     fresh(X, V) :- member(X, V), !, fail.
     fresh(_, _).").
search_slip(cut_and_fail, "!, fail", "fail", go([a-a], a, [])).

search_case(keys, mode(go(+, +, +, +)), [],
    "go(G, X, D, V) :- member(X-Z, G), \\+ memberchk(Z-_, V), E is D + 1, go(G, Z, E, [Z-E|V]).").
search_slip(keys, "Z-_", "Z-0", go([a-a], a, 1, [])).
search_slip(keys, "[Z-E|V]", "[E-Z|V]", go([a-a], a, 1, [])).

search_case(ordset, mode(go(+, +)), [],
    "go(G, X) :- go(G, X, [X]).
     go(G, X, V) :-
         member(X-Z, G), \\+ ord_memberchk(Z, V), ord_add_element(V, Z, W), go(G, Z, W).").
search_slip(ordset, "ord_add_element(V, Z, W)", "ord_add_element(V, X-Z, W)", go([a-z, z-z], a)).

search_case(assoc, mode(go(+, +)), [],
    "go(G, X) :- empty_assoc(V), go(G, X, V).
     go(G, X, V) :- member(X-Z, G), \\+ get_assoc(Z, V, _), put_assoc(Z, V, X, W), go(G, Z, W).").
search_slip(assoc, "get_assoc(Z, V, _)", "get_assoc(Z, V, seen)", go([a-a], a)).

search_case(threaded, mode(reach(+, +, -)), [],
    "reach(G, X, V) :- visit(G, X, [], V).
     visit(_, X, V0, V) :- memberchk(X, V0), !, V = V0.
     visit(G, X, V0, V) :- findall(Z, member(X-Z, G), Zs), each(Zs, G, [X|V0], V).
     each([], _, V, V).
     each([Z|Zs], G, V0, V) :- visit(G, Z, V0, V1), each(Zs, G, V1, V).").
search_slip(threaded, "!, V = V0", "V = V0", reach([a-a], a, _)).
search_slip(threaded, "V = V0", "V = []", reach([a-a, a-a], a, _)).

search_case(queue_tested_late, mode(go(+, +, +, -)), [],
    "go([], _, V, V).
     go([X|Q], G, V, R) :- member(X, V), !, go(Q, G, V, R).
     go([X|Q], G, V, R) :- findall(Z, member(X-Z, G), Zs), append(Q, Zs, P), go(P, G, [X|V], R).").
search_slip(queue_tested_late, "!, go(Q", "go(Q", go([a], [a-a], [], _)).
search_slip(queue_tested_late, "go(Q, G, V, R)", "go([X|Q], G, V, R)", go([a], [a-a], [], _)).
search_slip(queue_tested_late, "V, R) :- member", "V, b) :- member", go([a], [a-a], [], c)).

search_case(queue_tested_early, mode(go(+, +, +)), [],
    "go([X|Q], G, V) :-
         findall(Z, member(X-Z, G), Zs), subtract(Zs, V, New),
         append(Q, New, P), append(V, New, W), go(P, G, W).").
search_slip(queue_tested_early, "append(Q, New, P)", "append(Q, Zs, P)", go([a], [a-a], [])).

search_case(queue_filtered, mode(go(+, +, +)), [],
    "go([X|Q], G, V) :-
         memberchk(X-Zs, G), exclude({V}/[Z]>>memberchk(Z, V), Zs, New),
         append(Q, New, P), append(V, New, W), go(P, G, W).").
search_slip(queue_filtered, "exclude", "include", go([a], [a-[a]], [a])).

search_case(fixpoint, mode(grow(+, +, -)), [],
    "grow(G, S, R) :-
         findall(Z, ( member(X, S), member(X-Z, G) ), Zs), append(S, Zs, All), sort(All, T),
         ( T == S -> R = S ; grow(G, T, R) ).").
search_slip(fixpoint, "sort(All", "msort(All", grow([a-a], [a], _)).
search_slip(fixpoint, "append(S, Zs, All)", "All = Zs", grow([a-b, b-a], [a], _)).

search_case(fixpoint_of_sets, mode(grow(+, +, -)), [],
    "grow(G, Start, R) :- sort(Start, S), fix(G, S, R).
     fix(G, S, R) :-
         setof(Z, X^( member(X, S), member(X-Z, G) ), Zs), ord_union(S, Zs, T), T \\== S, !,
         fix(G, T, R).
     fix(_, S, S).").
search_slip(fixpoint_of_sets, "T \\== S", "Zs \\== S", grow([a-b], [a], _)).

search_case(identity, mode(go(+, +, +)), [],
    "go(G, X, V) :- member(X-Z, G), \\+ holds(V, at(Z, X)), go(G, Z, [at(Z, X)|V]).
     holds([H|T], X) :- ( X == H -> true ; holds(T, X) ).").
search_slip(identity, "holds(V, at(Z, X))", "holds(V, at(Z, _))", go([a-a], a, [])).

search_case(listed_states, mode(solve(-)), [],
    "solve(Goal) :- go(3, 0, [3/0], Goal).
     go(A, _, _, A).
     go(A, B, V, Goal) :- move(A, B, C, D), \\+ member(C/D, V), go(C, D, [C/D|V], Goal).
     move(A, B, C, D) :- A > 0, C is A - 1, D is B + 1.
     move(A, B, C, D) :- C is A + B, D = 0.").
search_slip(listed_states, "C is A + B", "C is A + B + 1", solve(_)).

search_case(board, mode(tour(integer, integer, integer)), [],
    "tour(N, X, Y) :- go(N, at(X, Y), []).
     go(N, at(X, Y), V) :-
         member(A/B, [1/2, 2/ -1, -1/ -1]), U is X + A, W is Y + B,
         U >= 1, U =< N, between(1, N, W),
         \\+ member(at(U, W), V), go(N, at(U, W), [at(U, W)|V]).").
search_slip(board, "U =< N,", "", tour(9, 2, 2)).
search_slip(board, "go(N, at(U, W)", "M is N + 2, go(M, at(U, W)", tour(9, 2, 2)).

search_case(line, mode(go(+, +, +)), [integer_arithmetic],
    "go(N, X, V) :- step(N, X, Y), \\+ member(Y, V), go(N, Y, [Y|V]).
     step(N, X, Y) :- X < N, Y is X + 1.
     step(_, X, Y) :- X > 0, Y is X - 1.").
search_slip(line, "X > 0", "X > 0 - 9 * abs(X) - 1", go(3, 0, [])).
search_slip(line, "Y is X + 1", "Y = X + 0", go(3, 0, [])).

search_case(tiles, mode(solve(+, +, +)), [],
    "solve(A, B, C) :- go([A, B, C, 4, 5, gap], []).
     go(S, V) :- slide(S, T), \\+ member(T, V), go(T, [T|V]).
     slide([gap, X|R], [X, gap|R]).
     slide([X, gap|R], [gap, X|R]).
     slide([X|R], [X|T]) :- slide(R, T).").
search_slip(tiles, "[gap, X|R]).", "[gap, X, X|R]).", solve(a, b, c)).

search_case(swap, mode(order(list(number), -)), [],
    "order(L, S) :- ( swap(L, M) -> order(M, S) ; S = L ).
     swap([A, B|R], [B, A|R]) :- A < B.
     swap([A|R], [A|S]) :- swap(R, S).").
search_slip(swap, "A < B", "A =< B", order([1, 1], _)).
search_slip(swap, "[B, A|R]", "[A, B|R]", order([1, 2], _)).
search_slip(swap, "A < B.", "A < B. swap([A, B|R], [B, A|R]) :- A > B.", order([1, 2], _)).

search_case(swap_by_append, mode(order(+, -)), [],
    "order(L, S) :-
         append(X, [J-A, K-B|Y], L), after(J, K), !, append(X, [K-B, J-A|Y], M), order(M, S).
     order(L, L).
     after(A, B) :- A @> B.").
search_slip(swap_by_append, "A @> B", "A \\== B", order([a-1, b-2], _)).

search_case(bubble_pass, mode(order(+, -)), [integer_arithmetic],
    "order(L, S) :- pass(L, M), ( L == M -> S = L ; order(M, S) ).
     pass([A, B|R], [B|S]) :- A > B, !, pass([A|R], S).
     pass([A|R], [A|S]) :- pass(R, S).
     pass([], []).").
search_slip(bubble_pass, "A > B", "A =\\= B", order([1, 2], _)).

search_case(least_cost, mode(cost(+, -, -)), [],
    ":- table cost(_, _, min).
     cost(X, Y, C) :- road(X, Y, C).
     cost(X, Y, C) :- road(X, Z, A), cost(Z, Y, B), C is A + B.
     road(a, b, 2). road(b, a, 0).").
search_slip(least_cost, "min)", "max)", cost(a, _, _)).
search_slip(least_cost, "min)", "last)", cost(a, _, _)).
search_slip(least_cost, "a, 0)", "a, -3)", cost(a, _, _)).
search_slip(least_cost, "cost(Z, Y, B)", "cost(Z, W, B), Y = s(W)", cost(a, _, _)).
search_slip(least_cost, "cost(Z, Y, B)", "cost(Z, s(Y), B)", cost(a, _, _)).

search_case(greatest_gain, mode(gain(+, -)), [],
    ":- table gain(_, lattice(best/3)).
     best(Old, New, Best) :- ( New > Old -> Best = New ; Best = Old ).
     gain(_, 9).
     gain(X, G) :- gain(X, F), G is F - 1.").
search_slip(greatest_gain, "New > Old", "New < Old", gain(a, _)).

search_case(bounded_table, mode(level(+)), [],
    ":- table level/1.
     level(N) :- integer(N), M is (N + 3) mod 7, level(M).").
search_slip(bounded_table, " mod 7", "", level(1)).
