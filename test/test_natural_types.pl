:- module(test_natural_types, []).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/analysis/types').
:- use_module('../prolog/nonterm/analysis/types/natural').
:- use_module('../prolog/nonterm/program').
:- use_module('../prolog/nonterm/program/patterns').
:- use_module('../prolog/nonterm/source').

clauses([ len([], 0), (len([_|T], N) :- len(T, M), N is M + 1),
          down(0), (down(N) :- M is N - 1, down(M)),
          fact(1, 1), (fact(N, F) :- M is N - 1, fact(M, G), F is N * G),
          sum([], 0), (sum([X|Xs], S) :- sum(Xs, R), S is R + X),
          (mean(Xs, Mean) :- sum(Xs, S), length(Xs, N), Mean is S / N * 1.0),
          (both(Xs, Ys) :- sum(Xs, _), len(Xs, _), len(Ys, _)),
          in(X, [X|_]), (in(X, [_|Xs]) :- in(X, Xs)),
          depth(nil, 0), (depth(t(L, K, _), s(D)) :- atom(K), depth(L, D)),
          parent(ann, bob), parent(bob, eve),
          (ancestor(X, Y) :- parent(X, Y)), (ancestor(X, Z) :- parent(X, Y), ancestor(Y, Z)),
          (children(X, Cs) :- findall(C, parent(X, C), Cs)),
          (wrap(X) :- wrap(f(X))),
          (show(X) :- write(X))
        ]).

program(PI, Program, Key) :-
    clauses(Clauses),
    load_source(user, [clauses(Clauses)], Source),
    source_key(Source, PI, Key),
    source_program(Source, [Key], Program).

written(Type, Written) :-
    ( type_argument(Type, Argument) -> Written = Argument ; type_words(Type, Written) ).

natural(len/2, [list, integer]).
natural(down/1, [nonneg]).
natural(fact/2, [positive_integer, integer]).
natural(sum/2, [list(integer), integer]).
natural(mean/2, [list(integer), number]).
natural(both/2, [list(integer), list]).
natural(in/2, [-, list]).
natural(depth/2, [ "a term of the type T = nil | t(T, atom, _)",
                   "a term of the type T = s(T) | 0" ]).
natural(ancestor/2, [oneof([ann, bob, eve]), oneof([bob, eve])]).
natural(children/2, [oneof([ann, bob]), list(oneof([bob, eve]))]).
natural(wrap/1, ["a term of the type T = a | f(T)"]).
natural(show/1, [-]).

candidates(down/1, [1], [[integer], [nonneg]]).
candidates(in/2, [], [[-, list]]).
candidates(len/2, [], [[list, -], [-, integer], [-, nonneg], [list, nonneg]]).
candidates(fact/2, [1], [ [integer, -], [positive_integer, -], [+, integer], [+, nonneg],
                          [positive_integer, var], [positive_integer, nonneg] ]).
candidates(ancestor/2, [], []).

:- begin_tests(natural_types).

test(natural, [forall(natural(PI, Expected)), Written == Expected]) :-
    program(PI, Program, Key),
    natural_types(Program, Key, Types),
    program_natural_types(Program, All),
    get_assoc(Key, All, Types),
    maplist(written, Types, Written).

test(candidates, [forall(candidates(PI, Mode, Expected)), Written == Expected]) :-
    program(PI, Program, Key),
    natural_candidates(Program, Key, Mode, Candidates),
    maplist(maplist(written), Candidates, Written).

test(labels_are_left_open, Written == "a term of the type T = nil | t(T, _, _)") :-
    program(depth/2, Program, Key),
    natural_candidates(Program, Key, [], [[Tree, any]|_]),
    written(Tree, Written).

test(many_functors_stay_cheap, true(Inferences < 500_000)) :-
    findall((p(Term) :- p(X), q(Y)),
            ( between(1, 500, N), atom_concat(f, N, Name), Term =.. [Name, X, Y, N] ),
            Clauses),
    load_source(user, [clauses([p(end), (q(g(Z)) :- p(Z))|Clauses])], Source),
    source_program(Source, [user:p/1], Program),
    statistics(inferences, Before),
    natural_types(Program, user:p/1, [Type]),
    statistics(inferences, After),
    Inferences is After - Before,
    type_member(f1(end, g(end), 1), Type).

:- end_tests(natural_types).
