:- module(support_termination_cases,
          [ terminating_case/4,         % ?Name, ?Subject, ?Assumptions, ?Clauses
            near_miss/3                 % ?Name, ?Subject, ?Clauses
          ]).
:- use_module(library(lists)).

/** <module> A program for each termination technique, and the edits that make it loop
*/

:- discontiguous terminating_case/4, near_miss/3.

terminating_case(no_recursion, mode(p(-)), [], [(p(X) :- q(X) ; r(X)), q(1), r(2)]).
near_miss(no_recursion, mode(p(-)), [(p(X) :- q(X) ; r(X)), q(1), (r(Y) :- p(Y))]).

terminating_case(structure, mode(p(+, -)), [finite_terms],
                 [p(z, z), (p(s(X), s(Y)) :- p(X, Y))]).
near_miss(structure, mode(p(-, -)), [p(z, z), (p(s(X), s(Y)) :- p(X, Y))]).
near_miss(structure, mode(p(+, -)), [p(z, z), (p(s(X), s(Y)) :- p(s(X), Y))]).

terminating_case(size_relation, mode(p(+)), [finite_terms],
                 [ (p(L) :- drop(L, M), p(M)),
                   drop([_|T], T), (drop([H|T], [H|R]) :- drop(T, R)) ]).
near_miss(size_relation, mode(p(+)),
          [ (p(L) :- drop(L, M), p(M)),
            drop([A|T], [A|T]), (drop([H|T], [H|R]) :- drop(T, R)) ]).

terminating_case(late_grounding, mode(p(+)), [finite_terms],
                 [ (p(G) :- twin(A, B), A = G, n(B)),
                   twin(z, z), twin(s(X), s(X)), n(z), (n(s(X)) :- n(X)) ]).
near_miss(late_grounding, mode(p(+)),
          [ (p(G) :- twin(A, B), A = G, n(B)),
            twin(z, z), twin(s(_), s(_)), n(z), (n(s(X)) :- n(X)) ]).

terminating_case(lexicographic, mode(p(+, +)), [finite_terms],
                 [(p(s(X), Y) :- p(X, f(Y, Y))), (p(X, f(Y, _)) :- p(X, Y))]).
near_miss(lexicographic, mode(p(+, +)),
          [(p(s(X), Y) :- p(X, f(Y, Y))), (p(X, f(Y, _)) :- p(s(X), Y))]).

terminating_case(greatest, mode(p(+, +)), [finite_terms],
                 [ (p(X, _) :- lt(A, X), lt(B, X), p(A, B)),
                   (p(_, Y) :- lt(A, Y), lt(B, Y), p(A, B)) | Clauses ]) :-
    lt(Clauses).
near_miss(greatest, mode(p(+, +)),
          [ (p(X, _) :- lt(A, X), p(A, X)), (p(_, Y) :- lt(B, Y), p(Y, B)) | Clauses ]) :-
    lt(Clauses).

terminating_case(least, mode(p(+, +)), [finite_terms],
                 [ (p(X, Y) :- lt(A, X), lt(A, Y), p(A, f(X, Y))),
                   (p(X, Y) :- lt(A, X), lt(A, Y), p(f(X, Y), A)) | Clauses ]) :-
    lt(Clauses).
near_miss(least, mode(p(+, +)),
          [ (p(X, Y) :- lt(A, X), p(A, s(s(Y)))),
            (p(X, Y) :- lt(A, Y), p(s(s(X)), A))
          | Clauses
          ]) :-
    lt(Clauses).

terminating_case(phases, mode(p(+, +)), [integer_arithmetic],
                 [ (p(X, Y) :- X > Y, Z is Y + 1, p(X, Z)),
                   (p(X, Y) :- X < Y, Z is X + 1, p(Z, Y))
                 ]).
near_miss(phases, mode(p(+, +)),
          [(p(X, Y) :- X > Y, Z is Y + 2, p(X, Z)), (p(X, Y) :- X < Y, Z is X + 2, p(Z, Y))]).

terminating_case(rotation, mode(p(+)), [finite_terms],
                 [(p(t(t(A, B), C)) :- p(t(A, t(B, C)))), (p(t(leaf, C)) :- p(C))]).
near_miss(rotation, mode(p(+)),
          [(p(t(t(A, B), C)) :- p(t(A, t(B, C)))), (p(t(A, t(B, C))) :- p(t(t(A, B), C)))]).

terminating_case(rigid_list, query(cat([_, _, _], _, _)), [finite_terms], Clauses) :-
    cat(Clauses).
near_miss(rigid_list, query(cat([_, _|_], _, _)), Clauses) :-
    cat(Clauses).

terminating_case(rigid_answer, mode(p(+)), [finite_terms],
                 [ (p(N) :- blanks(N, L), cat(L, _, _)),
                   blanks(z, []), (blanks(s(M), [_|T]) :- blanks(M, T)) | Clauses ]) :-
    cat(Clauses).
near_miss(rigid_answer, mode(p(+)),
          [ (p(N) :- blanks(N, L), cat(L, _, _)),
            blanks(z, _), (blanks(s(M), [_|T]) :- blanks(M, T)) | Clauses ]) :-
    cat(Clauses).

terminating_case(halving, mode(p(+)), [finite_terms],
                 [(p([A, B|T]) :- deal([A, B|T], L, R), p(L), p(R)), p([_]) | Clauses]) :-
    deal(Clauses).
near_miss(halving, mode(p(+)), [(p([A|T]) :- deal([A|T], L, R), p(L), p(R)), p([_]) | Clauses]) :-
    deal(Clauses).

terminating_case(finite_unfoldings, mode(p(-)), [], [(p(X) :- e(X, Y), p(Y)), e(f(a), f(b))]).
near_miss(finite_unfoldings, mode(p(-)), [(p(X) :- e(X, Y), p(Y)), e(f(a), f(_))]).

terminating_case(acyclic_facts, mode(up(+, -)), [finite_terms], Clauses) :-
    chain(200, [], Clauses).
near_miss(acyclic_facts, mode(up(+, -)), Clauses) :-
    chain(200, [next(1, 78)], Clauses).

terminating_case(cut, mode(p(+)), [finite_terms],
                 [(p(z) :- !), (p(X) :- down(X, Y), p(Y)), down(z, z), down(s(X), X)]).
near_miss(cut, mode(p(+)), [p(z), (p(X) :- down(X, Y), p(Y)), down(z, z), down(s(X), X)]).
near_miss(cut, mode(p(+, -)),
          [(p(z, a) :- !), (p(X, A) :- down(X, Y), p(Y, A)), down(z, z), down(s(X), X)]).
near_miss(cut, mode(p(+)),
          [(p(z) :- call(!)), (p(X) :- down(X, Y), p(Y)), down(z, z), down(s(X), X)]).

terminating_case(negation, mode(p(+)), [], [(p(X) :- \+ X = a, X = a, p(X))]).
near_miss(negation, mode(p(-)), [(p(X) :- \+ X == a, X = a, p(_))]).
near_miss(negation, mode(p(+)), [(p(X) :- \+ (!, fail ; X = a), X = a, p(X))]).
near_miss(negation, mode(p(+)), [(p(X) :- \+ q(X), X = a, p(X)), (q(_) :- !, fail), q(a)]).

terminating_case(guarded_count, mode(p(+)), [], [(p(N) :- integer(N), N > 0, M is N - 1, p(M))]).
near_miss(guarded_count, mode(p(+)), [(p(N) :- integer(N), N =\= 0, M is N - 1, p(M))]).

terminating_case(assumed_count, mode(p(+)), [integer_arithmetic],
                 [(p(N) :- N =< 0, !), (p(N) :- M is N - 1, p(M))]).
near_miss(assumed_count, mode(p(+)), [(p(N) :- N =< 0), (p(N) :- M is N - 1, p(M))]).
near_miss(assumed_count, mode(p(+)), [(p(N) :- N =< 0, !), (p(N) :- M is N + 1, p(M))]).

terminating_case(gap, mode(p(+)), [integer_arithmetic], [(p(N) :- N > 0, N < 1, p(N))]).
near_miss(fraction, mode(q), [(q :- p(0.5)), (p(N) :- N > 0, N < 1, p(N))]).
near_miss(fraction, query(p(1 / 2)), [(p(N) :- N > 0, N < 1, p(N))]).
near_miss(fraction, query(p(nan)), [(p(N) :- \+ N > 0, \+ N =< 0, p(N))]).
near_miss(fraction, mode(q), [(q :- H is 1 / 2, p(H)), (p(N) :- N > 0, N < 1, p(N))]).

terminating_case(caller_bound, mode(q(+)), [],
                 [(q(N) :- integer(N), N >= 0, p(N)), (p(N) :- N =\= 0, M is N - 1, p(M))]).
near_miss(caller_bound, mode(q(+)),
          [(q(N) :- integer(N), N >= -1, p(N)), (p(N) :- N =\= 0, M is N - 1, p(M))]).

terminating_case(remainder, mode(p(+, +)), [],
                 [(p(A, B) :- B > 0, R is A mod B, p(B, R))]).
near_miss(remainder, mode(p(+, +)), [(p(A, B) :- B > 0, R is A mod B + 1, p(B, R))]).

terminating_case(reached_bound, mode(q(+, +)), [],
                 [ (q(L, H) :- integer(L), integer(H), L =< H, p(L, H)),
                   (p(H, H) :- !), (p(L, H) :- M is L + 1, p(M, H)) ]).
near_miss(reached_bound, mode(q(+, +)),
          [ (q(L, H) :- integer(L), L =< H, p(L, H)),
            (p(H, H) :- !), (p(L, H) :- M is L + 1, p(M, H)) ]).
near_miss(reached_bound, mode(q(+, +)),
          [ (q(L, H) :- integer(L), integer(H), L =< H, p(L, H)),
            (p(H, H) :- !), (p(L, H) :- M is L + 2, p(M, H)) ]).

terminating_case(matched_zero, mode(q(+)), [],
                 [ (q(N) :- integer(N), N >= 0, p(N)),
                   (p(0) => true), (p(N) => M is N - 1, p(M)) ]).
near_miss(matched_zero, mode(q(+)),
          [(q(N) :- integer(N), N >= 0, p(N)), (p(1) => true), (p(N) => M is N - 1, p(M))]).

terminating_case(matching, mode(p(-, -)), [finite_terms],
                 [(p([X|T], S) => S1 is S + X, p(T, S1)), (p(_, S) => S = 0)]).
near_miss(matching, mode(p(-, -)), [(p([_|T], S) => S = [_|S1], p(T, S1)), (p(_, S) => S = 0)]).
near_miss(matching, mode(p(-, -)), [(p([X|T], _) => q(X), p(T, _)), q([Y|Y])]).
near_miss(matching, mode(p(-, +)), [(p([X|T], G) => X = G, p(T, G)), (p(_, G) => p([G], G))]).

terminating_case(consuming_rest, mode(p(-, +)), [finite_terms],
                 [(p(X, s(N)) => X = a, p(_, N)), (p([_|T], N) => p(T, N))]).
near_miss(consuming_rest, mode(p(-, +, +)),
          [(p(X, s(N), M) => X = a, p(_, N, M)), (p(_, N, s(M)) => p(_, N, s(M)))]).

terminating_case(known_length, query(length([_, _], _)), [], []).
near_miss(known_length, query(length([_, _|_], _)), []).

terminating_case(range, mode(p(+)), [], [(p(N) :- integer(N), between(1, N, _))]).
near_miss(range, mode(p(+)), [(p(N) :- between(1, N, _))]).

terminating_case(computed_range, mode(p(+)), [], [(p(N) :- M is sqrt(N), between(1, M, _))]).
near_miss(computed_range, mode(p(+)), [(p(N) :- _ is sqrt(N), between(1, N, _))]).
near_miss(computed_range, mode(p(+)), [(p(N) :- ( M is sqrt(N) ; M = N ), between(1, M, _))]).

terminating_case(upper_limit, mode(p(+, +)), [integer_arithmetic],
                 [(p(H, N) :- number(H), M is N + 1, between(1, H, M), p(H, M))]).
near_miss(upper_limit, mode(p(+, +)), [(p(H, N) :- M is N + 1, between(1, H, M), p(H, M))]).

terminating_case(digits, mode(p(+)), [], [(p(0) :- !), (p(N) :- M is N // 10, p(M))]).
near_miss(digits, mode(p(+)), [(p(0) :- !), (p(N) :- M is N div 10, p(M))]).
near_miss(digits, mode(p(+)), [(p(0) :- !), (p(N) :- M is N // 10 + 0.0, p(M))]).
near_miss(digits, mode(p(+)), [(p(0) :- !), (p(N) :- M is -N, p(M))]).

terminating_case(euclid, mode(p(+, +)), [], [(p(_, 0) :- !), (p(A, B) :- R is A mod B, p(B, R))]).
near_miss(euclid, mode(p(+, +)), [(p(_, 0) :- !), (p(A, B) :- R is A mod B, p(R, B))]).

terminating_case(zero_divisor, mode(p(+, +, -)), [],
                 [(p(A, 0, A) :- !), (p(A, B, G) :- R is A rem B, p(B, R, G))]).
near_miss(zero_divisor, mode(p(+, +, -)),
          [(p(A, 0, A) :- !), (p(A, B, G) :- catch(R is A rem B, _, R = 0), p(B, R, G))]).

terminating_case(bits, mode(p(+)), [], [(p(N) :- integer(N), N > 0, M is N /\ (N - 1), p(M))]).
near_miss(bits, mode(p(+)), [(p(N) :- integer(N), N > 0, M is N /\ (N + 1), p(M))]).
near_miss(bits, mode(p(+)), [(p(N) :- integer(N), N > 0, M is N /\ -2, p(M))]).

terminating_case(dice, mode(p(+)), [integer_arithmetic],
                 [(p(N) :- N > 0, _ is 1 + random(6), M is N - 1, p(M))]).
near_miss(dice, mode(p(+)), [(p(N) :- N > 0, M is N - 1 + random(6) - random(6), p(M))]).

terminating_case(copy, mode(p(+)), [finite_terms],
                 [(p(L) :- copy_term(L - _, M - _), cat(M, _, _))|Clauses]) :-
    cat(Clauses).
near_miss(copy, mode(p(+)), [(p(L) :- copy_term(X, M), X = L, cat(M, _, _))|Clauses]) :-
    cat(Clauses).
near_miss(copy, mode(p(-)), [(p(X) :- copy_term(X, Y), ( Y = a -> true ; p(X) ))]).
near_miss(copy, mode(p(-, -)), [(p(X, Y) :- copy_term(X - Y, a - B), \+ B = b, p(X, Y))]).

terminating_case(captured, mode(p(+, +)), [finite_terms],
                 [(p(K, L) :- maplist([X, Y] >> (Y = [X|K]), L, [M|_]), length(M, _))]).
near_miss(captured, mode(p(-, +)),
          [(p(K, L) :- maplist([X, Y] >> (Y = [X|K]), L, [M|_]), length(M, _))]).

terminating_case(arguments, mode(p(+)), [finite_terms],
                 [(p(T) :- compound_name_arguments(T, _, As), maplist(p, As))]).
near_miss(arguments, mode(p(+)), [(p(T) :- compound_name_arguments(T, _, As), p(As))]).

terminating_case(collected, mode(p), [finite_terms],
                 [(p :- findall(X, e(X), L), cat(L, _, _)), e(a), e(_) | Clauses]) :-
    cat(Clauses).
near_miss(collected, mode(p), [(p :- findall(X, e(X), [L|_]), cat(L, _, _)), e(_) | Clauses]) :-
    cat(Clauses).

terminating_case(subterms, mode(p(+)), [finite_terms],
                 [(p(T) :- T =.. [_|As], all(As)), all([]), (all([A|As]) :- p(A), all(As))]).
near_miss(subterms, mode(p(+)),
          [(p(T) :- T =.. As, all(As)), all([]), (all([A|As]) :- p(A), all(As))]).

terminating_case(tabled, mode(r(-, -)), [],
                 [(:- table r/2), (r(X, Z) :- r(X, Y), r(Y, Z)), r(a, b), r(b, a)]).
near_miss(tabled, mode(r(-, -)), [(r(X, Z) :- r(X, Y), r(Y, Z)), r(a, b), r(b, a)]).
near_miss(tabled, mode(r(-, -)), [(:- table r/2), (r(X, f(Z)) :- r(X, Z)), r(a, b)]).
near_miss(tabled, mode(r(+, -)), [(:- table r/2), (r(X, Z) :- r(f(X), Z)), r(a, b)]).
near_miss(tabled, mode(r(+, -)), [(:- table r/2), (r(X, Z) :- r(X, Y), Z is Y + 1), r(a, 0)]).

terminating_case(tabled_grammar, mode(s(+, -)), [],
                 [(:- table s//0), (s --> s, [plus], s), (s --> [one])]).
near_miss(tabled_grammar, mode(s(-, +)), [(:- table s//0), (s --> s, [plus], s), (s --> [one])]).

terminating_case(bounded_type, mode(p(nonneg)), [], Clauses) :-
    countdown(Clauses).
near_miss(bounded_type, mode(p(integer)), Clauses) :-
    countdown(Clauses).
near_miss(bounded_type, mode(p(between(-1, 5))), Clauses) :-
    countdown(Clauses).

terminating_case(element_type, mode(q(list(nonneg))), [finite_terms],
                 [(q(L) :- cat(L, [3], M), msort(M, S), maplist(p, S))|Clauses]) :-
    countdown_and_cat(Clauses).
near_miss(element_type, mode(q(list(nonneg))),
          [(q(L) :- cat(L, [-3], M), msort(M, S), maplist(p, S))|Clauses]) :-
    countdown_and_cat(Clauses).
near_miss(element_type, mode(q(list(integer))),
          [(q(L) :- cat(L, [3], M), msort(M, S), maplist(p, S))|Clauses]) :-
    countdown_and_cat(Clauses).

terminating_case(nested_lists, mode(p(list(list))), [finite_terms],
                 [p([]), (p([L|Ls]) :- cat(L, _, _), p(Ls))|Clauses]) :-
    cat(Clauses).
near_miss(nested_lists, mode(p(list)), [p([]), (p([L|Ls]) :- cat(L, _, _), p(Ls))|Clauses]) :-
    cat(Clauses).

terminating_case(built_lists, mode(q(+)), [finite_terms],
                 [ (q(N) :- rows(N, Ls), p(Ls)), rows(z, []), (rows(s(N), [[_]|T]) :- rows(N, T)),
                   p([]), (p([L|Ls]) :- cat(L, _, _), p(Ls)) | Clauses ]) :-
    cat(Clauses).
near_miss(built_lists, mode(q(+)),
          [ (q(N) :- rows(N, Ls), p(Ls)), rows(z, []), (rows(s(N), [[_|_]|T]) :- rows(N, T)),
            p([]), (p([L|Ls]) :- cat(L, _, _), p(Ls)) | Clauses ]) :-
    cat(Clauses).

terminating_case(regular_type, mode(p(tree)), [finite_terms],
                 [p(nil), (p(t(L, _, R)) :- p(L), p(R))|Clauses]) :-
    tree(Clauses).
near_miss(regular_type, mode(p(tree)), [p(nil), (p(t(L, X, _)) :- p(L), p(X))|Clauses]) :-
    tree(Clauses).

terminating_case(type_test, mode(p(list)), [], [(p(X) :- is_list(X), !), (p(X) :- p(X))]).
near_miss(type_test, mode(p(pair)), [(p(X) :- is_list(X), !), (p(X) :- p(X))]).

terminating_case(fresh_output, mode(p(nonneg, var)), [],
                 [(p(0, done) :- !), (p(N, R) :- M is N - 1, p(M, R))]).
near_miss(fresh_output, mode(p(nonneg, -)), [(p(0, done) :- !), (p(N, R) :- M is N - 1, p(M, R))]).
near_miss(fresh_output, mode(p(nonneg, var)),
          [(p(0, done) :- !), (p(N, R) :- M is N - 1, dif(R, done), p(M, R))]).
near_miss(fresh_output, mode(q(nonneg)),
          [(q(N) :- p(N, R, R)), (p(0, a, b) :- !), (p(N, A, B) :- M is N - 1, p(M, A, B))]).

terminating_case(fresh_clash, mode(q), [], [(q :- p(_, _)), (p(a, b) :- !), (p(a, a) :- p(a, a))]).
near_miss(fresh_clash, mode(q), [(q :- p(X, X)), (p(a, b) :- !), (p(a, a) :- p(a, a))]).

terminating_case(raising, mode(p), [], [(p :- _ is _ + 1, p)]).
near_miss(raising, mode(p), [(p :- catch(_ is _ + 1, _, true), p)]).

terminating_case(decided_guard, mode(p), [], [(p :- ( memberchk(e, [q, e]) -> true ; p ))]).
near_miss(decided_guard, mode(p), [(p :- ( memberchk(x, [q, e]) -> true ; p ))]).

terminating_case(raising_guard, mode(p(integer)), [],
                 [(p(N) :- ( N < 0, throw(negative) -> true ; M is N - 1, p(M) ))]).
near_miss(raising_guard, mode(p(integer)),
          [(p(N) :- ( N < 0, catch(throw(negative), _, fail) -> true ; M is N - 1, p(M) ))]).

terminating_case(helper, mode(p(+, +)), [finite_terms, integer_arithmetic],
                 [ (p([X|Xs], Top) :- X < Top, up([X|Xs], Ys), p(Ys, Top)),
                   up([], []), (up([X|Xs], [Y|Ys]) :- Y is X + 1, up(Xs, Ys)) ]).
near_miss(helper, mode(p(+, +)),
          [ (p([X|Xs], Top) :- X < Top, up([X|Xs], Ys), p(Ys, Top)),
            up([], []), (up([X|Xs], [Y|Ys]) :- Y is X - 1, up(Xs, Ys)) ]).

terminating_case(inspection, mode(p(-)), [finite_terms],
                 [(p(T) :- ( var(T) -> true ; T =.. [_|As], maplist(p, As) ))]).
near_miss(inspection, mode(p(-)),
          [(p(T) :- ( var(T) -> T = f(_) ; T =.. [_|As], maplist(p, As) ))]).
near_miss(inspection, mode(p(-)), [(p(T) :- nonvar(T), arg(1, T, f(A)), p(f(A)))]).
near_miss(inspection, mode(p(-)), [(p(T) :- nonvar(T), T =.. [_, f(A, _)|_], p(f(f(A, _), _)))]).

terminating_case(text, mode(p(+)), [], [(p(A) :- sub_atom(A, 1, _, 0, B), p(B))]).
near_miss(text, mode(p(+)), [(p(A) :- sub_atom(A, _, _, 0, B), p(B))]).

terminating_case(prefix, mode(p(atom, atom)), [],
                 [(p(P, A) :- P \== '', atom_concat(P, B, A), p(P, B))]).
near_miss(prefix, mode(p(+, atom)), [(p(P, A) :- P \== '', atom_concat(P, B, A), p(P, B))]).

terminating_case(characters, mode(p(atom)), [finite_terms],
                 [(p(A) :- atom_codes(A, Cs), Cs = [_|T], atom_codes(B, T), p(B))]).
near_miss(characters, mode(p(atom)), [(p(A) :- atom_codes(A, Cs), atom_codes(B, Cs), p(B))]).

terminating_case(constraint, mode(p(integer)), [],
                 [(:- use_module(library(clpfd))), (p(N) :- #>(N, 0), #=(N, M + 2), p(M))]).
near_miss(constraint, mode(p(-)),
          [(:- use_module(library(clpfd))), (p(N) :- #>(N, 0), #=(N, M + 2), p(M))]).
near_miss(constraint, mode(p),
          [(:- use_module(library(clpfd))), (p :- #>(X, Y), #>(Y, X), p)]).

terminating_case(variable_first, mode(p(-)), [finite_terms],
                 [(p(X) :- var(X), !), (p([H|T]) :- p(H), p(T))]).
near_miss(variable_first, mode(p(-)), [(p(X) :- var(X)), (p([H|T]) :- p(H), p(T))]).
near_miss(variable_first, mode(p(-)),
          [(p(X) :- var(X), !, X = [a|_]), (p([H|T]) :- p(H), p(T))]).
near_miss(variable_first, mode(p(-)), [(p(X) :- var(X), !), (p([_, _|T]) :- p([a|T]))]).
near_miss(variable_first, mode(p(-, -)),
          [(p(X, _) :- var(X), !), (p([H|T], [_|H]) :- p(T, H))]).

terminating_case(constrained_variable, mode(q(-)), [finite_terms],
                 [(q(X) :- dif(X, a), p(X)), (p(X) :- var(X), !), (p([_|T]) :- p(T))]).
near_miss(constrained_variable, mode(q(-)),
          [(q(X) :- dif(X, a), p(X)), (p(a) :- !), (p(X) :- var(X), p(X))]).

terminating_case(variable_unifies, mode(p(-, -)), [finite_terms],
                 [(p(X, X) :- !), (p(X, s(Y)) :- p(X, Y))]).
near_miss(variable_unifies, mode(p(-, -)),
          [(p(X, X) :- !), (p(X, s(Y)) :- dif(X, Y), p(X, Y))]).

terminating_case(first_answer, mode(q(-)), [finite_terms],
                 [(q(X) :- p(X), !), p(z), (p(s(X)) :- p(X))]).
near_miss(first_answer, mode(q(-)), [(q(X) :- p(X), call(!)), p(z), (p(s(X)) :- p(X))]).
near_miss(first_answer, mode(q(-)), [(q(X) :- p(X), X == a, !), p(z), (p(s(X)) :- p(X))]).
near_miss(first_answer, mode(q(-)), [(q(X) :- p(X), !), (p(s(X)) :- p(X)), p(z)]).
near_miss(first_answer, mode(q(-)), [(q(X) :- p(X), !), p(z), (p(s(X)) :- p(X), X == a)]).
near_miss(first_answer, mode(q(-)), [(q(X) :- ( p(X) *-> true ; true )), p(z), (p(s(X)) :- p(X))]).
near_miss(first_answer, mode(q(-)), [(:- table p/1), (q(X) :- p(X), !), p(z), (p(s(X)) :- p(X))]).
near_miss(first_answer, mode(q(-)),
          [(:- table q/1), q(z), (q(X) :- once(( q(_), p(X) ))), p(z), (p(X) :- p(X))]).
near_miss(first_answer, mode(q(-)),
          [(:- table q/1), q(z), (q(X) :- r(X), !), (r(X) :- q(_), p(X)), p(z), (p(X) :- p(X))]).

terminating_case(failed_instance, mode(p(-, -)), [], [(p(X, Y) :- X \= Y, X = Y, p(X, Y))]).
near_miss(failed_instance, mode(p(-, -)), [(p(X, Y) :- X \== Y, X = Y, p(_, _))]).
near_miss(failed_instance, mode(p(-)), [(p(X) :- \+ atom(X), X = a, p(_))]).

terminating_case(identical_integer, mode(p(nonneg)), [],
                 [(p(N) :- ( N == 0 -> true ; M is N - 1, p(M) ))]).
near_miss(identical_integer, mode(p(nonneg)), [(p(N) :- ( N == 0.0 -> true ; M is N - 1, p(M) ))]).

terminating_case(children, mode(p(+)), [finite_terms],
                 [(p(T) :- findall(C, arg(_, T, C), All), msort(All, Cs), maplist(p, Cs))]).
near_miss(children, mode(p(+)),
          [(p(T) :- findall(C, ( arg(_, T, C) ; C = T ), All), msort(All, Cs), maplist(p, Cs))]).
near_miss(children, mode(p(+)),
          [(p(T) :- findall(f(C), arg(_, T, C), All), msort(All, Cs), maplist(p, Cs))]).

terminating_case(moves, mode(p(integer)), [finite_terms],
                 [ (p(N) :- findall(M, move(N, M), Ms), forall(member(K, Ms), p(K))),
                   (move(N, M) :- between(1, 3, K), M is N - K, M >= 0) ]).
near_miss(moves, mode(p(integer)),
          [ (p(N) :- findall(M, move(N, M), Ms), forall(member(K, Ms), p(K))),
            (move(N, M) :- between(0, 3, K), M is N - K, M >= 0) ]).
near_miss(moves, mode(p(integer)),
          [ (p(N) :- findall(M, move(N, M), Ms), forall(member(K, Ms), p(K))),
            (move(N, M) :- between(1, 3, K), M is N - K) ]).

terminating_case(selection, mode(p(+)), [finite_terms],
                 [(p([P|T]) :- findall(X, ( member(X, T), X @< P ), L), p(L))]).
near_miss(selection, mode(p(+)),
          [(p([P|T]) :- findall(X, ( member(X, [P|T]), X @=< P ), L), p(L))]).
near_miss(selection, mode(p(+)),
          [(p([_|T]) :- findall(X, ( member(X, T), e(_) ), L), p(L)), e(1), e(2)]).
near_miss(selection, mode(p(+)), [(p([_|T]) :- findall(X, ( member(X, T) ; X = a ), L), p(L))]).
near_miss(selection, mode(p(+)),
          [ (p([_|T]) :- findall(X, member(X, T), L), p(L)),
            member(X, [X|_]), (member(X, [_|T]) :- member(X, T)), member(a, _) ]).
near_miss(selection, mode(q(+)),
          [ (q(L) :- freeze(Y, ( true ; true )), p(L, Y)),
            (p([_|T], Y) :- findall(X, ( member(X, T), Y = 1 ), L), p(L, Y)) ]).
near_miss(selection, mode(p(+)), [(p(f(T)) :- findall(f([X]), member(X, T), [L]), p(L))]).

terminating_case(difference_list, mode(p(+)), [finite_terms], Clauses) :-
    open_walk(cat(_, E, F), F-E, (w(A-B) :- A \== B, A = [_|R], w(R-B)), Clauses).
near_miss(difference_list, mode(p(+)), Clauses) :-
    member(Queue-Step, [ (F-_)-(A = [_|R]), (F-E)-(A = [_, _|R]), (F-E)-(A = R),
                         (F-[E])-(A = [_|R]) ]),
    open_walk(cat(_, E, F), Queue, (w(A-B) :- A \== B, Step, w(R-B)), Clauses).

open_walk(Join, Queue, Walk, [(p(List) :- Join, w(Queue)), Walk|Clauses]) :-
    arg(1, Join, List),
    cat(Clauses).

terminating_case(lambda, mode(p(+, +)), [finite_terms],
                 [(p(A, Bs) :- maplist({A}/[B]>>cat(A, B, _), Bs)) | Clauses]) :-
    cat(Clauses).
near_miss(lambda, mode(p(-, +)), [(p(A, Bs) :- maplist({A}/[B]>>cat(A, B, _), Bs)) | Clauses]) :-
    cat(Clauses).

terminating_case(phase, mode(p(+, +)), [integer_arithmetic],
                 [(p(A, B) :- A > 0, C is A + B, D is B - 1, p(C, D))]).
near_miss(phase, mode(p(+, +)), [(p(A, B) :- A > 0, C is A - B, D is B - 1, p(C, D))]).
near_miss(phase, mode(p(+, +)), [(p(A, B) :- C is A + B, D is B - 1, p(C, D))]).

terminating_case(answer_cases, mode(p(+, -)), [integer_arithmetic], Clauses) :-
    nested(1, Clauses).
near_miss(answer_cases, mode(p(+, -)), Clauses) :-
    nested(3, Clauses).

terminating_case(path_order, mode(p(+)), [finite_terms],
                 [ (p(X) :- r(X, Y), p(Y)), r(A * (B + C), A * B + A * C),
                   r((A + B) + C, A + (B + C)) | Clauses ]) :-
    congruence(Clauses).
near_miss(path_order, mode(p(+)),
          [ (p(X) :- r(X, Y), p(Y)), r(A * (B + C), A * B + A * C), r(A * B + A * C, A * (B + C))
          | Clauses
          ]) :-
    congruence(Clauses).
near_miss(path_order, mode(p(+)),
          [(p(X) :- r(X, Y), p(Y)), r(A * (B + C), A * B + A * C), r(A + B, B + A) | Clauses]) :-
    congruence(Clauses).

near_miss(cyclic_term, mode(p), [(p :- X = f(X), q(X)), (q(f(Y)) :- q(Y))]).
terminating_case(cyclic_term, mode(p(+)), [finite_terms],
                 [(p(N) :- L = [a|L], q(N, L)), (q(s(N), [_|T]) :- q(N, T))]).
near_miss(cyclic_term, mode(p), [(p :- q(X, X), loop), q(Y, f(Y)), (loop :- loop)]).
near_miss(cyclic_term, mode(p), [(p :- r(X, Y), q(X, Y), p), r(Z, Z), q(Z, f(Z))]).
near_miss(cyclic_term, mode(p), [(p :- unify_with_occurs_check(X, Y), X = f(Y), p)]).
near_miss(recovery, mode(p), [(p :- catch(throw(ball), _, p))]).
near_miss(recovery, mode(p), [(p :- catch(catch(throw('$aborted'), _, true), _, p))]).
near_miss(recovery, mode(p),
          [(p :- catch(s(b), error(existence_error(matching_rule, _), _), p)), (s(a) => true)]).
near_miss(recovery, mode(p), [(p :- catch(phrase([], a), error(_, any), p))]).
near_miss(cleanup, mode(p), [(p :- call_cleanup(true, findall(a, true, L)), nonvar(L), p)]).

cat([cat([], L, L), (cat([H|T], L, [H|R]) :- cat(T, L, R))]).

countdown([(p(0) :- !), (p(N) :- M is N - 1, p(M))]).

countdown_and_cat(Clauses) :-
    countdown(Countdown),
    cat(Cat),
    append(Countdown, Cat, Clauses).

nested(Step, [ (p(N, R) :- N =< 0, !, R = 0),
               (p(N, R) :- A is N - 2, p(A, B), C is B - 1, p(C, D), p(D, E), R is E + Step)
             ]).

congruence([ (r(A + B, C + B) :- r(A, C)), (r(A + B, A + C) :- r(B, C)),
             (r(A * B, C * B) :- r(A, C)), (r(A * B, A * C) :- r(B, C))
           ]).

tree([tree(nil), (tree(t(L, _, R)) :- tree(L), tree(R))]).

lt([lt(z, s(_)), (lt(s(X), s(Y)) :- lt(X, Y))]).

deal([deal([], [], []), (deal([H|T], [H|L], R) :- deal(T, R, L))]).

chain(Length, Extra, [(up(A, B) :- next(A, B)), (up(A, C) :- next(A, B), up(B, C))|Facts]) :-
    findall(next(From, To), ( between(2, Length, Step),
                              From is (Step - 1) * 77 mod Length + 1,
                              To is Step * 77 mod Length + 1
                            ), Facts, Extra).
