:- module(test_execution_numbers, []).
:- use_module(library(apply)).
:- use_module(library(clpfd), []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module('../prolog/nonterm/analysis/execution/loops').
:- use_module('../prolog/nonterm/check/execution/relations', [related_model/3]).
:- use_module('../prolog/nonterm/check/execution/values', [type_term/2, unknown_type/2]).
:- use_module('../prolog/nonterm/check/types', [type_member/2]).
:- use_module('support/execution_cases').

%   twins(Name, Query, Looping, Finishing): the second text is one slip away from the first.

twins(both_grow, l(900, 0),
      "l(A, B) :- A > B, C is A + 1, D is B + 1, l(C, D).",
      "l(A, B) :- A > B, C is A + 1, D is B + 2, l(C, D).").
twins(bound_runs_away, l(0, 900),
      "l(I, N) :- ( I >= N -> true ; J is I + 1, M is N + 2, l(J, M) ).",
      "l(I, N) :- ( I >= N -> true ; J is I + 3, M is N + 2, l(J, M) ).").
twins(repeated_head_variable, l(0, 900),
      "l(X, X) :- !. l(A, B) :- C is A - 2, D is B - 1, l(C, D).",
      "l(X, X) :- !. l(A, B) :- C is A - 1, D is B - 2, l(C, D).").
twins(through_helpers, l(900, 0),
      "l(A, B) :- g(A, B), i(A, C), i(B, D), l(C, D). g(A, B) :- A > B. i(A, B) :- B is A + 1.",
      "l(A, B) :- g(A, B), i(A, C), i(B, E), i(E, D), l(C, D). g(A, B) :- A > B. \c
       i(A, B) :- B is A + 1.").
twins(sum_of_three, l(0, 0, 900),
      "l(A, B, C) :- A + B < C, D is A + 1, E is B + 1, F is C + 2, l(D, E, F).",
      "l(A, B, C) :- A + B < C, D is A + 1, E is B + 2, F is C + 2, l(D, E, F).").
twins(mutual_recursion, l(900, 0),
      "l(A, B) :- A > B, m(A, B). m(A, B) :- C is A + 2, D is B + 2, l(C, D).",
      "l(A, B) :- A > B, m(A, B). m(A, B) :- C is A + 1, D is B + 2, l(C, D).").
twins(counter_in_the_visited_state, w(a, 0, []),
      "w(X, N, S) :- e(X, Y), M is N + 1, \\+ member(Y-M, S), w(Y, M, [Y-M|S]). e(a, b). e(b, a).",
      "w(X, N, S) :- e(X, Y), M is (N + 1) mod 300, \\+ member(Y-M, S), w(Y, M, [Y-M|S]). \c
       e(a, b). e(b, a).").
twins(seen_ahead, w(0, []),
      "w(N, S) :- M is N + 1, \\+ memberchk(M, S), K is N - 700, w(M, [K|S]).",
      "w(N, S) :- M is N + 1, \\+ memberchk(M, S), K is N + 700, w(M, [K|S]).").

%   The same, with library(clpfd).

constrained(count_goes_below_zero, f(_, 6),
            "f(0, 1). f(N, F) :- M #= N - 1, f(M, G), F #= G + N, N #> 0.",
            "f(0, 1). f(N, F) :- N in 1..9, M #= N - 1, f(M, G), F #= G + N.").
constrained(length_comes_late, q(_),
            "q(L) :- d(L), length(L, 2), L ins 1..2, label(L). d([]). \c
             d([X|T]) :- n(T, X), d(T). n([], _). n([Y|T], X) :- X #\\= Y, n(T, X).",
            "q(L) :- length(L, 2), d(L), L ins 1..2, label(L). d([]). \c
             d([X|T]) :- n(T, X), d(T). n([], _). n([Y|T], X) :- X #\\= Y, n(T, X).").
constrained(labelling_without_domains, q(_),
            "q(L) :- d(L), L ins 0..1, label(L). d([]). d([X|T]) :- X #> -1, d(T).",
            "q(L) :- d(L), label(L). d([]). d([X|T]) :- X #> -1, d(T).").
constrained(atom_meets_a_constraint, q(_),
            "q(L) :- d(L), L = [_, _, 1|_]. d([]). d([X|T]) :- X #> 0, d(T).",
            "q(L) :- d(L), L = [_, _, a|_]. d([]). d([X|T]) :- X #> 0, d(T).").
constrained(bound_in_the_query, ('#=<'(S, 7), q([1|_], S)),
            "q(L, S) :- r(L, R, [], R), d(R, S). r([], [], R, R). \c
             r([X|T], [_|U], A, R) :- r(T, U, [X|A], R). d([], 0). \c
             d([X|T], S) :- X in 0..2, S #= X + U, d(T, U).",
            "q(L, S) :- r(L, R, [], R), d(R, S). r([], [], R, R). \c
             r([X|T], [_|U], A, R) :- r(T, U, [X|A], R). d([], a). \c
             d([X|T], S) :- X in 0..2, S #= X + U, d(T, U).").
constrained(test_of_instantiation, q(_),
            "q([X|T]) :- X #> 0, X #< 9, q(T).", "q([X|T]) :- X #> 0, integer(X), q(T).").
constrained(cut_after_an_answer, q(_),
            "q(L) :- d(L), L = [_, _]. d([]). d([X|T]) :- X #> 0, d(T).",
            "q(L) :- d(L), L = [_, _], !. d([]). d([X|T]) :- X #> 0, d(T).").

pair(Query, Looping, Finishing) :-
    twins(_, Query, Looping, Finishing).
pair(Query, Looping, Finishing) :-
    constrained(_, Query, Text1, Text2),
    maplist(string_concat(":- use_module(library(clpfd)). "), [Text1, Text2], [Looping, Finishing]).

%   Random relations that a known point satisfies, and a sum whose bounds must hold its value there.

random_bounds_hold :-
    length(Point, 3),
    maplist(random_between(-5, 5), Point),
    maplist(type_term, [integer(-5, unbounded), integer(unbounded, unbounded), integer(-9, 9)],
            Unknowns),
    length(Relations, 4),
    maplist(random_relation(Unknowns, Point), Relations),
    random_sum(Unknowns, Point, Sum, Value),
    related_model(builtin(_ is Sum, none), Relations, and(_, unify(_, Result))),
    ( unknown_type(Result, Type) -> type_member(Value, Type) ; Result == Value ).

random_relation(Unknowns, Point, Relation) :-
    random_sum(Unknowns, Point, Sum, Value),
    random_member(Relation, [zero(Sum - Value), nonnegative(Sum - Value), nonnegative(Value - Sum),
                             nonnegative(Sum - Value + 2)]).

random_sum([X, Y, Z], [A, B, C], I * X + J * Y + K * Z, Value) :-
    maplist(random_between(-3, 3), [I, J, K]),
    Value is I * A + J * B + K * C.

:- begin_tests(execution_numbers).

test(twins, forall(pair(Query, Looping, Finishing))) :-
    checked_loop(Looping, Query, _, Certificate),
    overruns(Looping, Query, 50 000),
    \+ overruns(Finishing, Query, 2 000 000),
    \+ accepted(Finishing, Query, Certificate),
    text_target(Finishing, Query, Program, Target),
    \+ ( attempt(Program, Target, 2, loops(_, Other)), accepted(Finishing, Query, Other) ).

test(constraints_of_the_query_fail) :-
    constrained(bound_in_the_query, Query, Text0, _),
    string_concat(":- use_module(library(clpfd)). ", Text0, Text),
    checked_loop(Text, Query, _, Certificate),
    \+ accepted(Text, ('#=<'(S, 7), '#>'(S, 7), q([1|_], S)), Certificate).

test(elimination_keeps_every_solution) :-
    set_random(seed(1)),
    forall(between(1, 300, _), random_bounds_hold).

:- end_tests(execution_numbers).
