:- module(test_paper, []).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/analysis/modes').
:- use_module('../prolog/nonterm/verdict/bounded').
:- use_module('support/appendix_a').
:- use_module('support/pure_programs').

/** <module> The worked examples of Payet and Mesnard that analyse a program

Those about filters alone are in test_filters.pl.
*/

program(transitive, [(p(X, Z) :- p(Y, Z), q(X, Y)), p(X, X), q(a, b)]).
program(append, [append([], Ys, Ys), (append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs))]).
program(append3, [(append3(Xs, Ys, Zs, Us) :- append(Xs, Ys, Vs), append(Vs, Zs, Us))|Append]) :-
    program(append, Append).
program(reverse,
        [ (reverse(L, R) :- rev(L, [], R)),
          rev([], R, R),
          (rev([X|Xs], R0, R) :- rev(Xs, [X|R0], R))
        ]).
program(merge,
        [ (merge([X|Xs], [Y|Ys], [X|Zs]) :- merge(Xs, [Y|Ys], Zs)),
          (merge([X|Xs], [Y|Ys], [Y|Zs]) :- merge([X|Xs], Ys, Zs))
        ]).
program(chain, [(r(X) :- q(X, f(f(X)))), (q(X, f(_)) :- p(f(X), a)), (p(f(g(X)), a) :- p(X, a))]).
program(permute,
        [ delete(X, [X|Xs], Xs),
          (delete(Y, [X|Xs], [X|Ys]) :- delete(Y, Xs, Ys)),
          permute([], []),
          (permute([X|Xs], [Y|Ys]) :- delete(Y, [X|Xs], Zs), permute(Zs, Ys))
        ]).
program(mult,
        [ mult(0, _, 0),
          (mult(s(A), B, C) :- mult(A, B, D), add(D, B, C)),
          add(0, A, A),
          (add(s(A), B, s(C)) :- add(A, B, C))
        ]).

:- meta_predicate on(+, 1).

on(Name, Goal) :-
    once(program(Name, Clauses)),
    call(Goal, [clauses(Clauses)]).

is_found(Name, Max, Query) :-
    indicator_of(Query, PI),
    on(Name, loop_conditions(PI, Max, Conditions)),
    member(Condition, Conditions),
    in_loop_class(Query, Condition),
    !.

%   The paper's clauses share variable names only, so each is compared on its own.

has_pair(Name, PI, Max, Sequence, Tau) :-
    on(Name, loop_dictionary(PI, Max, Pairs)),
    maplist(copy_term, Sequence, Apart),
    member(Pair, Pairs),
    Pair =@= pair(Apart, Tau),
    !.

power_adds(1, [(p(_, Z) :- p(_, Z)), (p(X, X) :- true), (q(a, b) :- true)]).
power_adds(2, [(p(a, b) :- true), (p(X, Y) :- q(X, Y))]).
power_adds(3, [(p(X, b) :- q(X, a)), (p(_, Z) :- q(_, Z))]).
power_adds(4, [(p(_, b) :- q(_, a))]).

append_loop((append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs))).

delete_loop((delete(Y, [X|Xs], [X|Ys]) :- delete(Y, Xs, Ys))).

:- begin_tests(paper).

test(example_2_2, forall(between(0, 6, Max))) :-
    findall(C, ( on(transitive, binary_unfoldings(_, Max, Cs)), member(C, Cs) ), Clauses),
    findall(C, ( power_adds(Power, Cs), Power =< Max, member(C, Cs) ), Expected),
    same_variants(Clauses, Expected).

test(example_2_2_loops) :-
    is_found(transitive, 1, p(_, b)).

test(example_3_4, Conditions =@= [loop(p(_), [1-_])]) :-
    loop_conditions(p/1, 1, Conditions, [clauses([(p(X) :- p(f(X)))])]).

test(example_3_7, Conditions =@= [loop(p(f(_)), [1-f(_)])]) :-
    loop_conditions(p/1, 1, Conditions, [clauses([(p(f(X)) :- p(f(f(X))))])]).

test(example_3_40, Conditions =@= [loop(append([X|_], _, [X|_]), [2-_])]) :-
    on(append, loop_conditions(append/3, 1, Conditions)),
    assertion(is_found(append, 1, append(_, [], _))),
    assertion(\+ is_found(append, 1, append([], _, _))).

test(example_3_41, Rev-Reverse =@= [loop(rev([_|_], _, _), [2-_, 3-_])]-Expected) :-
    Expected = [loop(reverse(_, _), [2-_])],
    on(reverse, loop_conditions(rev/3, 1, Rev)),
    on(reverse, loop_conditions(reverse/2, 1, Reverse)),
    assertion(is_found(reverse, 1, rev(_, [], []))),
    assertion(is_found(reverse, 1, reverse(_, []))).

test(example_3_42, Conditions =@= [First, Second]) :-
    First = loop(merge([X|_], [_|_], [X|_]), [2-[_|_]]),
    Second = loop(merge([_|_], [Y|_], [Y|_]), [1-[_|_]]),
    on(merge, loop_conditions(merge/3, 1, Conditions)),
    assertion(is_found(merge, 1, merge(_, [0], _))),
    assertion(is_found(merge, 1, merge([0], _, _))).

test(example_4_2) :-
    once(program(chain, Sequence)),
    has_pair(chain, r/1, 1, Sequence, [p/2-[2-a], q/2-[2-f(_)], r/1-[]]).

test(example_4_4) :-
    append_loop(Loop),
    has_pair(append3, append/3, 2, [Loop], [append/3-[2-_]]),
    has_pair(append3, append3/4, 2, [(append3(A, B, _, _) :- append(A, B, _)), Loop],
             [append/3-[2-_], append3/4-[2-_, 3-_, 4-_]]),
    has_pair(append3, append3/4, 2, [(append3([], A, B, C) :- append(A, B, C)), Loop],
             [append/3-[2-_], append3/4-[1-[], 3-_]]).

test(example_4_5) :-
    delete_loop(Loop),
    has_pair(permute, delete/3, 1, [Loop], [delete/3-[1-_]]),
    has_pair(permute, permute/2, 1, [(permute([B|C], [D|_]) :- delete(D, [B|C], _)), Loop],
             [delete/3-[1-_], permute/2-[2-[_|_]]]).

test(example_4_8,
     forall(member(Query, [append([X|_], t, [X|_]), append3(_, t, u, v), append3([], _, t, _)]))) :-
    is_found(append3, 2, Query).

test(example_4_9, Delete-Permute =@= [loop(delete(_, [X|_], [X|_]), [1-_])]-Expected) :-
    Expected = [loop(permute([_|_], [_|_]), [2-[_|_]])],
    on(permute, loop_conditions(delete/3, 1, Delete)),
    on(permute, loop_conditions(permute/2, 1, Permute)).

test(example_5_7, Looping-Undecided == [[2]]-[]) :-
    on(append, looping_modes(append/3, 1, Looping)),
    maximal_undecided(3, [[1], [3]], Looping, Undecided).

test(example_5_8, Looping-Undecided == [[1, 3], [2, 3, 4]]-[]) :-
    on(append3, looping_modes(append3/4, 2, Looping)),
    maximal_undecided(4, [[1, 2], [1, 4]], Looping, Undecided).

test(note_5, Looping == [[1, 3], [2, 3]]) :-
    on(mult, looping_modes(mult/3, 4, Looping)),
    assertion(is_found(mult, 4, mult(s(s(0)), _, _))),
    assertion(\+ is_found(mult, 4, mult(0, _, _))),
    assertion(\+ is_found(mult, 4, mult(s(0), _, _))).

test(example_6_2, Conditions == []) :-
    loop_conditions(p/2, 5, Conditions, [clauses([(p(X, X) :- p(f(X), f(X)))])]).

test(example_6_3, Conditions == []) :-
    loop_conditions(p/1, 5, Conditions, [clauses([(p(a) :- p(f(a)))])]).

:- end_tests(paper).
