:- module(test_multimodes, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm').
:- use_module('../prolog/nonterm/verdict/tables', []).
:- use_module('support/deadline').
:- use_module('support/polyhedra').

cat(clauses([ cat([], L, L),
              (cat([H|T], L, [H|R]) :- cat(T, L, R)),
              (cat3(A, B, C, D) :- cat(A, B, V), cat(V, C, D))
            ])).

% p(s(X1), ..., s(Xn)) :- p(X1, ..., Xn), and one that shrinks only its first and last argument
% in turn.
wide(Arity, clauses([(Every :- Smaller), (First :- Rest), (Last :- Rest)])) :-
    length(Xs, Arity),
    maplist(successor, Xs, Ys),
    Every =.. [every|Ys],
    Smaller =.. [every|Xs],
    Xs = [X|Others],
    once(append(Front, [Z], Xs)),
    append(Front, [s(Z)], Bigger),
    First =.. [ends, s(X)|Others],
    Last =.. [ends|Bigger],
    Rest =.. [ends|Xs].

successor(X, s(X)).

:- begin_tests(given_modes).

test(list, Modes == []) :-
    cat(Program),
    undecided_modes(cat/3, 1, Modes, [Program, terminating([[1], [3]])]).

test(weaker_list, Modes == [[2, 3], [3]]) :-
    cat(Program),
    undecided_modes(cat/3, 1, Modes, [Program, terminating([[1]])]).

test(formula, Modes == []) :-
    cat(Program),
    Condition = predicate_term_condition(cat3(A, B, _, D), A * (B + D)),
    undecided_modes(cat3/4, 2, Modes, [Program, terminating(Condition)]).

test(position_out_of_range, error(domain_error(_, [4]))) :-
    cat(Program),
    undecided_modes(cat/3, 1, _, [Program, terminating([[4]])]).

:- end_tests(given_modes).

:- begin_tests(multimodes, [condition(polyhedra_built)]).

test(library_append, Table == modes([[1], [3]], [[2]], [])) :-
    mode_table(append/3, Table).

test(every_predicate, All == [cat/3-[[1], [3]], cat3/4-[[1, 2], [1, 4]]]) :-
    cat(Program),
    findall(PI-Modes, terminating_modes(PI, Modes, [Program]), All).

test(optimal, Modes == []) :-
    cat(Program),
    undecided_modes(cat3/4, 2, Modes, [Program]).

test(not_yet_optimal, Modes == [[1], [1, 3]]) :-
    cat(Program),
    undecided_modes(cat3/4, 1, Modes, [Program]).

test(arity_30, Every-Ends == Singletons-[[1, 30]]) :-
    wide(30, Program),
    findall([Position], between(1, 30, Position), Singletons),
    terminating_modes(every/30, Every, [Program]),
    terminating_modes(ends/30, Ends, [Program]).

test(arity_30_table, Terminating-Count-Undecided == [[1, 30]]-2-[]) :-
    wide(30, Program),
    mode_table(ends/30, modes(Terminating, Looping, Undecided), [Program, time_limit(600)]),
    length(Looping, Count).

test(mutual_recursion, Modes == [[1], [2]]) :-
    terminating_modes(p/2, Modes, [clauses([(p(s(X), Y) :- q(Y, X)), (q(s(X), Y) :- p(Y, X))])]).

test(beyond_one_linear_function, Modes == [[1, 2]]) :-
    terminating_modes(p/2, Modes,
                      [clauses([(p(s(X), Y) :- p(X, f(Y, Y))), (p(X, f(Y, _)) :- p(X, Y))])]).

test(table_gives_a_tree_with_unbound_labels, Modes == [[]]) :-
    terminating_modes(needed/2, Modes,
                      [ clauses([ (needed(Act, Fact) :- needs(Act, All), part(Fact, All)),
                                  needs(go(X), both(at(X), both(free(X), awake))),
                                  needs(take(X, Y), both(on(X, Y), awake)),
                                  (part(X, both(Y, _)) :- part(X, Y)),
                                  (part(X, both(_, Y)) :- part(X, Y)),
                                  part(X, X)
                                ])
                      ]).

test(unmodelled_goal_blocks, Prolog-Skeleton == []-[[]]) :-
    Program = clauses([(p(X) :- call(X))]),
    terminating_modes(p/1, Prolog, [Program]),
    terminating_modes(p/1, Skeleton, [Program, semantics(skeleton)]).

% The answers of corner/24 are the 2^24 vertices of a cube, far beyond the budget for a polyhedron.
test(spent_budget_stays_local, Modes == [[1]]) :-
    length(Bits, 24),
    Corner =.. [corner|Bits],
    foldl(and_bit, Bits, true, Body),
    terminating_modes(p/1, Modes,
                      [ semantics(skeleton),
                        clauses([(p(s(X)) :- Corner, p(X)), (Corner :- Body), bit(z), bit(s(z))])
                      ]).

test(time_limit_keeps_what_is_proved, [forall(table_before(Step, Expected)), Table == Expected]) :-
    cat(Program),
    expiring_at(Step, 1, Limit, mode_table(cat/3, Table, [Program, Limit])).

:- end_tests(multimodes).

table_before(nonterm_ledger:open_ledger(_, _, _, _), modes([], [], [[1, 2, 3]])).
table_before(nonterm_decide:pursue(_, _, _, _, _), modes([[1], [3]], [], [[2]])).

and_bit(Bit, Goals, (Goals, bit(Bit))).
