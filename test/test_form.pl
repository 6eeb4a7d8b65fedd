:- module(test_form, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module('../prolog/nonterm/source').
:- use_module('support/form_runner').
:- use_module('support/scratch_files').

/** <module> The program form has the answers, errors and output of the real program
*/

prelude("n(1). n(2). n(3).\nsame(X, X).\nadd(X, Y, Z) :- Z is X + Y.\n").

case("p(X) :- n(X), call(!).\np(X) :- n(X), G = !, \\+ \\+ !.\np(X) :- call((n(X), !)).", [p(_)]).
case("p(X) :- ( n(X), ! -> true ; X = no ).\np(X) :- ( n(X) *-> true ; X = no ).\n\c
      p(X) :- ( n(X) *-> X > 1 ).\np(X) :- ( fail | n(X), ! ).\np(last).", [p(_)]).
case("p(X) :- system:(lists:member(X, [1, 2]), !).\np(3).", [p(_)]).
case("p(X) :- call((system:(true -> X = 1) ; X = 2)).", [p(_)]).
case("p(X) :- once(n(X)) ; ignore((n(X), !, fail)) ; not(n(4)), forall(n(Y), Y < 4).", [p(_)]).
case("p(X) :- catch((n(X), X > 1, throw(up)), up, (n(X), !)).\np(X) :- absent(X).", [p(_)]).
case("no(G) :- G, !, fail.\nno(_).\nboth(A, B) :- ( A ; B ).\nlate(G) :- n(_), G.\n\c
      inline(A, B) :- call((A ; B)).",
     [ no(n(4)), no((n(X), !, X > 1)), both((true -> X = 1), X = 2), late(!),
       inline((true -> X = 1), X = 2) ]).
case("a(X) :- G = (n(X), !), G.\na(4).\nb(X) :- G = (true -> X = 1), ( G ; X = 2 ).\n\c
      c(X) :- G = (true -> X = 1), call((G ; X = 2)).\n\c
      d(G, L) :- G = add(_), maplist(G, [1], L).\n\c
      e(X) :- M = lists, M:member(X, [1, 2]).\nf(L) :- G = Y^(n(X), n(Y)), setof(X, G, L).",
     [ a(_), b(_), c(_), d(add(1), _), d(_, _), d(n, _), e(_), f(_), (G = n(X), call(G)),
       setup_call_cleanup(n(_), (n(X), X > 1), true), call_cleanup((n(_), !), true) ]).
case("a(X) :- n(X), M = system, M:(true, !).\na(4).\nb(M, X) :- n(X), M:!.\nb(_, 4).\n\c
      c(X) :- M = system, G = !, M:(between(1, 3, X), G).",
     [a(_), b(system, _), c(_)]).
case("all([]).\nall([G|Gs]) :- call(G), all(Gs).", [all([n(X), X > 1, n(_), !])]).
case("twice(G, X, Z) :- call(G, X, Y), call(G, Y, Z).",
     [ twice(add(1), 0, _), twice(twice(add(1)), 0, _), maplist(twice(add(2)), [1, 2], _),
       foldl(add, [1, 2, 3], 0, _), maplist(maplist(n), [[_], [2]]), include(n, [0, 1, 4], _),
       call(call, call, n, _), maplist(lists:append([a]), [[b]], _) ]).
case(":- meta_predicate m(:, -).\nm(_:X, X).\np(X) :- m(a, X) ; m(b:c:d, X).", [p(_), m(z, _)]).
case("p(N, L) :- maplist([X, Y]>>(Y = X-N), [1, 2], L).\n\c
      q(N, L) :- maplist({N}/[X, Y]>>(Y = X-N), [1, 2], L).\n\c
      r(L) :- X = 1, maplist([X]>>true, L).\ns(Z) :- call([X]>>add(X), 1, 2, Z).",
     [p(_, _), p(a, _), q(_, _), r([1]), r([2]), s(_)]).
case("p(L) :- findall(X, n(X), L, [z]) ; setof(X, Y^(n(X), n(Y)), L) ; bagof(X, fail, L).",
     [ p(_), aggregate_all(count, n(_), _), aggregate_all(count, n(_), a),
       aggregate_all(sum(X), n(X), _), aggregate_all(max(X), member(X, [1, a]), _),
       aggregate_all(set(X), member(X, [b, a, b]), _), aggregate_all(bag(X), n(X), _) ]).
case("g --> [a],\n g.\ng --> \"b\", !,\n { n(_),\n n(1) }.\ng --> \\+ [c],\n call(h, 1).\n\c
      h(_) --> [].\nk, [x] -->\n [y].\nseq(G) --> G.\nin(L) :- phrase(g, L).",
     [ phrase(g, [a, a]), phrase(g, `b`, _), phrase(k, [y], _), in(foo), in([a]), in([a|b]),
       phrase(([a], ! ; [b]), _), phrase(seq(([a] ; [b])), _), phrase([], _, _),
       phrase("ab", _), phrase(g, [], foo) ]).
case("s([], R) => R = nil.\ns([X|_], R), X > 0 => R = up.\ns([_|_], R) => R = other.\n\c
      e(X, X) => true.\ne(_, _) => fail.\ng(X, R), X = f(Y) => R = X-Y.\ng(_, R) => R = no.\n\c
      w(X, R), n(1), X = a => R = yes.",
     [ s([], _), s([1], _), s([0], _), s(_, _), s(a, _), e(_, _), e(X, X), e(a, a), g(_, _),
       g(f(1), _), w(_, _), w(b, _) ]).
case("u(X), user:(X = a) => true.\nu(_) => fail.\n\c
      v(X, Y), X = f(Z), user:(Y = a) => Z = X.\nv(_, _) => fail.",
     [u(_), u(b), v(_, _), v(f(1), _)]).
case("a(X) :- X = a, X = b.\nb(X, Y) :- X = a, Y = X.\nc(X) :- X = a, X == a.\n\c
      d(X, Y) :- f(Z) = X, Y = a, X = f(Z).", [a(_), a(a), b(_, _), c(_), d(_, _)]).
case("p(X) :- format(\"a~w~n~q ~a~d.\", [X, 'B', c, 1]).",
     [p(1), format("~d", [a]), format("~a", [1]), format("~w~w", [a]), format('~~~w', x)]).
case("user:(in_user(a) => true).", [ catch(in_user(b), error(_, _), true),
                                     catch(phrase([], a), error(_, _), true) ]).
case("e(1, a).\ne(2, b).\ne(1, c).",
     [ aggregate_all(set(X), Y^e(X, Y), _), aggregate_all(bag(X), Y^Y^e(X, Y), _),
       aggregate_all(count, Y^e(_, Y), _), aggregate_all(sum(X), e(X, _), _), apply(e(1), [_]),
       limit(1, e(_, _)), is_of_type(between(1, 2), 1.5), is_of_type(nonneg, _),
       must_be(between(1, 2), 3), format(atom(_), "~w", [1-a]), format(codes(_), "a", []) ]).
case("r(a).\nr(X) :- s(X), ( a = X ; Y is X - 1, \\+ r(Y) ), X.\n\c
      s(X) :- r(X), !.\nany(H, B) :- clause(H, B).",
     [clause(r(_), _), clause(s(_), _), any(r(b), _), any(s(_), _), any(_, _)]).
case("z().\np :- z, z(), call(z()).", [p]).
case("", [ nth1(_, [a, b], _), nth0(1, [a, b], _), nth1(a, [], _), numlist(1, 3, _), last([a], _),
           permutation([1, 2], _), sum_list([1, 2], _), max_list(_, _), subtract([a, b], [a], _),
           list_to_set([b, a, b], _), append([[a], _], [a]), flatten([[a], _], _),
           pairs_keys(_, [a]), ord_union([a], [b], _), list_to_assoc([a-1], _), sumlist([1], _) ]).
case("", Goals) :-
    findall(must_be(Type, X),
            (   member(Type, [ integer, nonneg, positive_integer, negative_integer, number, atom,
                               atomic, callable, compound, var, nonvar, ground, list, boolean ]),
                member(X, [_, -1, 0, 1, 1.0, a, [], [_], [a|_], "s", f(a), f(), true])
            ),
            Goals).

% The file is gone by the last comparison, which leaves only the decompiled clauses.
differences(Text, Goals, Differences) :-
    prelude(Prelude),
    string_concat(Prelude, Text, Whole),
    with_files(['main.pl'-Whole], Path, load_source(user, [file(Path)], Read)),
    with_loaded_text(Whole, Module,
                     ( load_source(Module, [], Loaded),
                       foldl(difference(Module, Read), Goals, Differences, Rest),
                       foldl(difference(Module, Loaded), Goals, Rest, Last) )),
    foldl(difference(Module, Loaded), Goals, Last, []).

difference(Module, Source, Goal, Differences, Rest) :-
    form_outcome(Source, Goal, Modelled),
    goal_outcome(Module:Goal, Real),
    (   Modelled =@= Real
    ->  Differences = Rest
    ;   Differences = [differs(Goal, Modelled, Real)|Rest]
    ).

random_goal(0, Variables, Goal) :-
    !,
    random_member(X, Variables),
    random_member(Y, Variables),
    random_member(Goal, [ n(X), n(X), n(Y), !, true, fail, X == Y, same(X, Y), nonvar(X), X \= 2,
                          X < 3, throw(up), call(n, X), maplist(n, [X, Y]) ]).
random_goal(Depth, Variables, Goal) :-
    maplist(random_part(Depth, Variables), [A, B, C]),
    Variables = [X|_],
    random_member(Goal, [ (A, B), (A, B, C), (A ; B), (A -> B ; C), (A *-> B ; C), (A -> B), \+ A,
                          call(A), once(A), ignore(A), forall(A, B), catch(A, up, B), try(A, B),
                          findall(X, A, [_|_]), call({Variables}/[]>>A), call(;, A, B),
                          phrase(({A}, [a] ; {B}), _) ]).

random_part(Depth, Variables, Goal) :-
    random(0, Depth, Less),
    random_goal(Less, Variables, Goal).

random_clause(Text) :-
    random_goal(3, [X, Y], Body),
    with_output_to(string(Text), portray_clause((p(X, Y) :- Body))).

:- begin_tests(form).

test(cases, [forall(case(Text, Goals)), true(Differences == [])]) :-
    differences(Text, Goals, Differences).

test(random_control, [forall(between(1, 150, Seed)), true(Differences == [])]) :-
    set_random(seed(Seed)),
    maplist(random_clause, [First, Second]),
    atomics_to_string([":- style_check(-var_branches).\ntry(A, B) :- A, !, B.\ntry(_, _).\n",
                       First, Second], Text),
    differences(Text, [p(_, _), p(2, _)], Differences).

:- end_tests(form).
