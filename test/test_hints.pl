:- module(test_hints, []).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('support/command').
:- use_module('support/explanations').

%   hint(Part, Program-Query, NearMiss-Query): both loop, and only the first gets a hint with Part.

hint("Argument 1 is a cyclic term",
     "w([_|T]) :- w(T)."-"L = [a|L], w(L)",
     "w(C, [_|T]) :- w(C, T)."-"C = [a|C], w(C, _)").
hint("inside a library: append(L, _, _) is called while L is unbound",
     "p(L) :- append(L, _, _)."-"p(_)",
     "p(L) :- append(L, _, _), p(L)."-"p([a])").
hint("write lists:sum_list",
     "sum_list(L, S) :- sum_list(L, S)."-"sum_list([1], _)",
     "sum_list(L, S) :- sum_list([0|L], S)."-"sum_list([1], _)").
hint("as N is bound already",
     "f(N, S) :- freeze(N, (S = [N|R], M is N+1, f(M, R)))."-"f(1, _)",
     "f(N, S) :- ( N < 0 -> freeze(N, S = []) ; true ), M is N+1, f(M, _)."-"f(1, _)").
hint("in brackets",
     "g(X, S) :- e(X, Y), \\+ member(Y, [S]), g(Y, [Y|S]). e(a,b). e(b,a)."-"g(a, [a])",
     "g(X, S) :- e(X, Y), \\+ member(Y, [X]), g(Y, [Y|S]). e(a,b). e(b,a)."-"g(a, [a])").
hint("looks for Y, but what S gets is X-Y",
     "g(X, S) :- e(X, Y), \\+ member(Y, S), g(Y, [X-Y|S]). e(a,b). e(b,a)."-"g(a, [])",
     "g(X, S) :- Y is X+1, \\+ S = [], g(Y, [X-Y|S])."-"g(0, [0])").
hint("The test new(Y, S) lets the search come back to a state: it goes a, b, a",
     "g(X, S, [Y|P]) :- e(X, Y), new(Y, S), g(Y, [Y|S], P). new(_, _). e(a,b). e(b,a)."-"g(a,[],_)",
     "g(X, S) :- e(X, Y), write(Y-S), g(Y, [Y|S]). e(a,b). e(b,a)."-"g(a, [])").
hint("here each is new: 0, 1, 2 and on",
     "g(X, S) :- Y is X+1, \\+ S = [Y], g(Y, [Y|S])."-"g(0, [a, b])",
     "g(X, N, S) :- e(X, Y), M is N+1, \\+ S = [Y-M], g(Y, M, [Y|S]). e(a,a)."-"g(a, 0, [a, b])").
hint("S is passed on unchanged, so the test",
     "g(X, S) :- e(X, Y), \\+ member(Y, S), g(Y, S). e(a,b). e(b,c). e(c,b)."-"g(a, [a])",
     "g(X, S) :- e(X, Y), \\+ member(Y, S), g(Y, S). e(a,b). e(b,c). e(c,b)."-"g(a, [trap])").
hint("passes [Y] and drops S",
     "g(X, S) :- e(X, Y), \\+ member(Y, S), g(Y, [Y]). e(a,b). e(b,a)."-"g(a, [a])",
     "g(X, _) :- e(X, Y), g(Y, [Y]). e(a,b). e(b,a)."-"g(a, [a])").
hint("too late to keep the search from going a, b, a",
     "g(X, S) :- e(X, Y), g(Y, [Y|S]), \\+ member(Y, S). e(a,b). e(b,a)."-"g(a, [a])",
     "g(X, S) :- e(X, Y), g(Y, [Y|S]), write(S). e(a,b). e(b,a)."-"g(a, [a])").
hint("a state that it has been in: mill, market, mill",
     "t(A) :- s(A, B), t(B). s(mill, market). s(market, mill)."-"t(mill)",
     "t([_|T], A, B) :- t(T, B, A)."-"t(_, mill, market)").
hint("go round in a circle, 0, 1, 0",
     "t(A) :- B is 1-A, t(B)."-"t(0)",
     "t(A) :- e(A, B), t(B). e(0, 1). e(1, 0)."-"t(0)").
hint("only swaps",
     "r(A, B) :- r(B, A)."-"r(a, b)",
     "r(A, B) :- q(A), r(B, A). q(_)."-"r(a, b)").
hint("N-1 is passed as a term",
     "f(0). f(N) :- f(N-1)."-"f(2)",
     "f(a). f(K) :- f(K-v)."-"f(k)").
hint("goes 1, 0, -1 and on. It passes the base case for 0",
     "d(0). d(N) :- M is N-1, d(M)."-"d(1)",
     "d(0) :- !. d(N) :- M is N-2, d(M)."-"d(1)").
hint("It misses the base case for 0",
     "d(0) :- !. d(N) :- M is N-2, d(M)."-"d(1)",
     "d(0). d(N) :- M is N-1, d(M)."-"d(1)").
hint("does not match d(0, [a])",
     "d(0, []) :- !. d(N, L) :- M is N-1, d(M, L)."-"d(0, [a])",
     "d(0, []). d(N, L) :- M is N-1, d(M, L)."-"d(0, [a])").
hint("The test I =:= N looks for one exact value",
     "u(I, N) :- ( I =:= N -> true ; J is I+1, u(J, N) )."-"u(1, 0)",
     "u(I, N) :- I > N, J is I+1, u(J, N)."-"u(1, 0)").
hint("The test I > N holds in every round",
     "u(I, N) :- I > N, J is I+1, u(J, N)."-"u(1, 0)",
     "u(I, N) :- J is I+1, u(J, N), I > N."-"u(1, 0)").
hint("No test stops it",
     "u(I) :- J is I+1, u(J)."-"u(1)",
     "c([], N, N). c([_|T], N0, N) :- N1 is N0+1, c(T, N1, N)."-"c(_, 0, _)").
hint("stays at 0, as H is N//2 gives the same value back",
     "b(0). b(N) :- H is N//2, b(H)."-"b(4)",
     "b([], _). b([_|T], N) :- H is N//2, b(T, H)."-"b(_, 4)").
hint("The test F > 0 holds in every round",
     "b(r(F, S)) :- F > 0, T is S+1, b(r(F, T))."-"b(r(1, 0))",
     "b(r(F, S)) :- T is S+1, b(r(F, T)), F > 0."-"b(r(1, 0))").
hint("get_code/2 gives -1 at the end of the input, never end_of_file",
     "d :- open_string(a, In), repeat, get_code(In, C), C == end_of_file, !."-"d",
     "d :- open_string(a, In), repeat, get_code(In, C), C == -1, C == end_of_file, !."-"d").
hint("the loop has no test for end_of_file",
     "m :- read(X), ( X == quit -> true ; m )."-"m",
     "m :- read(X), ( X == end_of_file -> m ; true )."-"m").
hint("job(J) finds a fact in every round",
     ":- dynamic job/1. go :- assertz(job(1)), d. d :- job(J), write(J), d."-"go",
     ":- dynamic job/1. go :- assertz(job(1)), d. d :- job(J), retract(job(J)), go."-"go").
hint("never gets as far as the cut",
     "p :- repeat, 1 > 2, !."-"p",
     "p :- repeat, 2 > 1."-"p").
hint("its clause has no cut",
     "p :- repeat, 2 > 1."-"p",
     "p :- repeat, ( 1 > 2 -> ! ; true )."-"p").
hint("length(L, N) is called with neither",
     "p(L) :- length(L, N), N < 2."-"p(_)",
     "p(L) :- length(L, N), between(N, inf, _)."-"p([a])").
hint("has no upper limit",
     "p(X) :- between(1, inf, X)."-"p(_)",
     "p(X) :- between(1, 3, X), p(_)."-"p(_)").
hint("[E|L] in the head and [L] in the recursive call",
     "u([]). u([E|L]) :- u([L]), write(E)."-"u([a])",
     "u([]). u([E, _|L]) :- u([E|L])."-"u(_)").
hint("grows, from X in the head to box(X)",
     "p(X) :- p(box(X))."-"p(a)",
     "r([], A, A). r([X|T], A, R) :- r(T, [X|A], R)."-"r(_, [], _)").
hint("Argument 1 (N) is passed on unchanged, so it stays 2",
     "r(0, []). r(N, [x|T]) :- r(N, T)."-"r(2, _)",
     "r(0, []). r(N, [x|T]) :- r(N, T)."-"r(0, _)").
hint("a/2 is left recursive",
     "a(X, Y) :- e(X, Y). a(X, Z) :- a(X, Y), e(Y, Z). e(1, 2)."-"a(1, _)",
     "a([], []). a([X|T], R) :- a(T, F), append(F, [X], R)."-"a(_, [])").
hint("a//0 is left recursive, through b//0",
     "a --> b, [x]. b --> a, [y]."-"phrase(a, [x])",
     "a --> [x], b. b --> [y], a."-"phrase(a, _)").
hint("before it has read any input",
     "a --> o, a, [x]. o --> []."-"phrase(a, [x])",
     "a --> o, a, [x]. o --> [o]."-"phrase(a, _)").
hint("w/2 is left recursive too",
     "s(X, Z) :- s(X, Y), w(Y, Z). w(A, C) :- w(A, B), w(B, C)."-"s(a, _)",
     "s(X, Z) :- s(X, Y), w(Y, Z). w(A, C) :- e(A, B), w(B, C). e(1, 2)."-"s(a, _)").
hint("The constraint N #= M+2 comes after",
     ":- use_module(library(clpfd)). b([_|T], N) :- b(T, M), N #= M+2."-"b(_, 4)",
     ":- use_module(library(clpfd)). b([_|T], N) :- b(T, _), N #= 2."-"b(_, 4)").
hint("which has [_|T] there, builds a longer list",
     "p([_|T]) :- p(T)."-"p(_)",
     "p(X, [X|T]) :- e(X, Y), p(Y, T). e(a, b). e(b, a)."-"p(a, _)").
hint("as in a difference list",
     "w(E-E). w([_|T]-E) :- w(T-E)."-"w(H-H)",
     "w(z). w(s(N)) :- w(N)."-"w(_)").
hint("Sum is known, but is only handed on",
     "a(z, S, S). a(s(P), Q, Sum) :- a(P, s(Q), Sum)."-"a(_, z, s(z))",
     "a(z, _, _). a(s(P), Q, Sum) :- a(P, s(Q), Sum)."-"a(_, z, s(z))").
hint("is the _ in q([a], _)",
     "go :- q([a], _). q([], L) :- r(L). q([X|T], L) :- q(T, [X|L]). r([_|T]) :- r(T)."-"go",
     "go(L) :- q([a], L). q([], L) :- r(L). q([X|T], L) :- q(T, [X|L]). r([_|T]) :- r(T)."-"go(_)").
hint("Was [] meant?",
     "go :- q(_). q(T) :- r([b|T]). r([_|T]) :- r(T)."-"go",
     "go :- r(_). r([_|T]) :- r(T)."-"go").
hint("X = z comes after n(X), too late",
     "n(z). n(s(N)) :- n(N)."-"n(X), X = z",
     "n(z). n(s(N)) :- n(N)."-"n(X), write(X)").
hint("Put it last",
     "d --> [t], d. d --> []."-"phrase(d, _)",
     "d --> []. d --> [t], d."-"phrase(d, _)").
hint("is given no input to read",
     "d --> []. d --> [t], d."-"phrase(d, _)",
     "d --> []. d --> d, [t]."-"phrase(d, [t])").
hint("is called with nothing bound",
     "n(1). n(K) :- n(J), K is J+1."-"n(_)",
     "n(_, 1). n(A, K) :- n(A, J), K is J+1."-"n(a, _)").
hint("s([1], _) leads to the very same call",
     "s([X|T], R) :- append([X], T, L), s(L, R)."-"s([1], _)",
     "s([X|T], R) :- append([X, X], T, L), s(L, R)."-"s([1], _)").
hint("comes back as d([]) in every round",
     "a(f, _). a(d(E), N) :- M is N+1, b([d([])|E], M). b([X|_], N) :- a(X, N)."-"a(d([]), 0)",
     "a(_, _). a(d(E), N) :- M is N+1, b([d([])|E], M). b([X|_], N) :- a(X, N)."-"a(d([]), 0)").
hint("only interprets l(_)",
     "r((A, _)) :- !, r(A). r(G) :- clause(G, B), r(B). l([_|T]) :- l(T), l([])."-"r(l(_))",
     "r(G) :- clause(G, _), r(G). l([])."-"r(l(_))").
hint("finds all the answers of n/1",
     ":- table n/1. n(z). n(s(N)) :- n(N)."-"n(_)",
     ":- table e/1. e(z). n(s(N)) :- n(N), e(N)."-"n(_)").
hint("aggregated answer",
     ":- table n(max). n(0). n(N) :- n(M), N is M+1."-"n(_)",
     ":- table n/1. n(0). n(N) :- n(M), N is M+1."-"n(_)").

hint_texts(Program-Query, Text) :-
    text_summary(Program, Query, Finding),
    get_dict(hints, Finding, Hints),
    maplist(get_dict(text), Hints, Texts),
    atomics_to_string(Texts, Text).

calls(Program, Query, Calls) :-
    text_summary(Program, Query, Finding),
    get_dict(cycle, Finding, Steps),
    maplist(get_dict(call), Steps, Calls).

:- begin_tests(hints).

test(stated_where_true, forall(hint(Part, Case, _))) :-
    hint_texts(Case, Text),
    assertion(has_text(Text, Part)).

test(withheld_from_a_near_miss, forall(hint(Part, _, Case))) :-
    hint_texts(Case, Text),
    assertion(\+ has_text(Text, Part)).

test(a_long_finite_search_is_not_the_cycle, Calls == ["l(_)", "l(T)"]) :-
    calls("go :- c(900), l(_). c(0). c(N) :- N > 0, M is N-1, c(M). l([_|T]) :- l(T).", "go",
          Calls).

test(cycle_closes, Calls == ["t(mill, To)", "t(market, To)", "t(mill, To)"]) :-
    calls("t(A, To) :- s(A, B), t(B, To). s(mill, market). s(market, mill).", "t(mill, To)", Calls).

test(cycle_starts_where_it_repeats, Calls == ["t(b)", "t(c)", "t(b)"]) :-
    calls("t(A) :- s(A, B), t(B). s(a, b). s(b, c). s(c, b).", "t(a)", Calls).

test(long_cycle_closes, Length-First-Last == 51-"r(0)"-"r(0)") :-
    calls("r(X) :- Y is (X+1) mod 50, r(Y).", "r(0)", Calls),
    length(Calls, Length),
    Calls = [First|_],
    last(Calls, Last).

test(fault_is_the_users_clause, Predicate-Line-Call == "q/1"-2-3) :-
    text_summary("p :- q(_).\nq(L) :-\n    append(L, _, _).", "p", Finding),
    get_dict(fault, Finding, Fault),
    _{predicate:Predicate, line:Line, call_line:Call} :< Fault.

:- end_tests(hints).
