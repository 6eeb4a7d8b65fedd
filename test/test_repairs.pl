:- module(test_repairs, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/report/explanation').
:- use_module('../prolog/nonterm/report/proof_budget').
:- use_module('../prolog/nonterm/verdict').
:- use_module('support/explanations').
:- use_module('support/polyhedra').

repairs(Program, Question, Findings) :-
    text_question(Program, Question, Source, Subject, Options),
    subject_verdict(Source, Subject, [only(loops)|Options], Verdict),
    Verdict = loops(_, _),
    new_budget(60, Options, Budget),
    verdict_repairs(Source, Subject, Verdict, Budget, Repairs),
    findall(Finding, member(_-Finding, Repairs), Findings).

%   The repairs of one kind, each as its table or its first clause on one line.

changes(Kind, Program, Question, Changes) :-
    repairs(Program, Question, Findings),
    convlist(change(Kind), Findings, Changes).

change(Kind, Finding, Change) :-
    get_dict(kind, Finding, Kind),
    (   get_dict(predicates, Finding, Change)
    ->  true
    ;   get_dict(clauses, Finding, [Clause|_]),
        get_dict(lines, Clause, Lines),
        atomics_to_string(Lines, Joined),
        normalize_space(string(Change), Joined)
    ).

:- begin_tests(repairs, [condition(polyhedra_built)]).

test(reorder, Changes == ["n([_|T], N) :- N = s(M), n(T, M)."]) :-
    changes(reorder, "n([], 0). n([_|T], N) :- n(T, M), N = s(M).", mode("n(-,+)"), Changes).

test(error_is_no_repair, Changes == []) :-
    changes(reorder, "n([], 0). n([_|T], N) :- n(T, M), N is M+1.", mode("n(-,+)"), Changes).

test(nothing_moves_before_a_cut, Changes == []) :-
    changes(reorder, "n([_|T], N) :- n(T, M), N = s(M), !.", mode("n(-,+)"), Changes).

test(grammar_keeps_its_language, Changes == []) :-
    changes(reorder, "as --> []. as --> as, [a].", mode("as(+,-)"), Changes).

test(goal_in_braces_moves) :-
    changes(reorder, "a(0) --> []. a(N) --> [a], a(M), {N = s(M)}.", mode("a(+,-,-)"), [Change]),
    memberchk(Change, ["a(N) --> {N = s(M)}, [a], a(M).", "a(N) --> [a], {N = s(M)}, a(M)."]).

test(reordering_has_its_price, Lost == ["m(+,-)"]) :-
    repairs("m([], []). m([X|T], R) :- m(T, F), append(F, [X], R).", mode("m(-,+)"), Findings),
    last(Findings, Last),
    _{kind:reorder, loses:Lost} :< Last.

test(tabling, Changes == [["near/2"]]) :-
    changes(table, "near(a, b). near(X, Y) :- near(Y, X).", mode("near(+,-)"), Changes).

test(only_the_tables_that_are_needed, Changes == [["s/2", "w/2"]]) :-
    changes(table,
            "s(X, Z) :- s(X, Y), w(Y, Z), l([Z]). s(a, b). w(b, c). w(A, C) :- w(A, B), w(B, C). \c
             l([]). l([_|T]) :- l(T).",
            query("s(a, _)"), Changes).

test(tabling_must_end, Changes == []) :-
    changes(table, "n(0). n(s(N)) :- n(N).", mode("n(-)"), Changes).

test(no_table_hides_a_slip, Changes == []) :-
    changes(table, "last(L, X) :- last(L, X).", mode("last(+,-)"), Changes).

test(no_table_through_negation, Changes == []) :-
    changes(table, "win(X) :- move(X, Y), \\+ win(Y). move(a, b). move(b, a).", query("win(a)"),
            Changes).

guard("f(0, 1). f(N, F) :- M is N-1, f(M, G), F is N*G.",         "f(+,-)",   ["N > 0"]).
guard("w(1). w(2). w(N) :- A is N-1, B is N-2, w(A), w(B).",       "w(+)",     ["N > 2"]).
guard("w(0). w(5). w(N) :- M is N-1, w(M).",                       "w(+)",     ["N > 0"]).
guard("u(N, N). u(I, N) :- J is I+1, u(J, N).",                    "u(+,+)",   ["I < N"]).
guard("r(0) --> []. r(N) --> [x], {M is N-1}, r(M).",              "r(+,-,-)", ["{N > 0}"]).
guard("u(I, N) :- ( I =:= N -> true ; J is I+1, u(J, N) ).",       "u(+,+)",   []).
guard("u(0). u(N) :- M is N+1, write(M), u(M), fail.",             "u(+)",     ["N < 0"]).
guard("d(0). d(N) :- N < 0, !. d(N) :- M is N+1, d(M).",           "d(+)",     ["N < 0"]).
guard("d(9). d(N) :- 0 is N mod 2. d(N) :- M is N-1, d(M).",       "d(+)",     []).

test(guard, [forall(guard(Program, Pattern, Expected)), Goals == Expected]) :-
    repairs(Program, mode(Pattern), Findings),
    findall(Goal, ( member(Finding, Findings), _{kind:guard, goal:Goal} :< Finding ), Goals).

test(a_limit_says_which_answers_it_costs) :-
    repairs("b(L, _, L). b(L, H, X) :- M is L+1, b(M, H, X).", query("b(1, 3, _)"), [Finding]),
    _{goal:"L < H", caveats:[Caveat]} :< Finding,
    once(sub_string(Caveat, _, _, _, "beyond the limit")).

test(constraint_guard, Changes == ["b([_|T], N) :- N #> 0, N #= M+2, b(T, M)."]) :-
    changes(guard, ":- use_module(library(clpfd)). b([], 0). b([_|T], N) :- b(T, M), N #= M+2.",
            mode("b(-,+)"), Changes).

test(same_length, Changes == ["r(Xs, Ys) :- same_length(Xs, Ys), o(Xs, [], Ys)."]) :-
    changes(length, "r(Xs, Ys) :- o(Xs, [], Ys). o([], A, A). o([X|T], A, R) :- o(T, [X|A], R).",
            mode("r(-,+)"), Changes).

test(length, Changes == ["c(L, N) :- length(L, N), k(L, 0, N)."]) :-
    changes(length, "c(L, N) :- k(L, 0, N). k([], N, N). k([_|T], A, N) :- B is A+1, k(T, B, N).",
            mode("c(-,nonneg)"), Changes).

test(no_length_that_loses_answers, Changes == []) :-
    changes(length, "d(Xs, Ys) :- o(Xs, [], Ys). o([], A, A). o([X|T], A, R) :- o(T, [X,X|A], R).",
            mode("d(-,+)"), Changes).

:- end_tests(repairs).
