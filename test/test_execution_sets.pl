:- module(test_execution_sets, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/analysis/execution/interpreter').
:- use_module('../prolog/nonterm/analysis/execution/loops').
:- use_module('../prolog/nonterm/check/execution').
:- use_module('../prolog/nonterm/check/types').
:- use_module('support/execution_cases').

length_text("len([], 0). len([_|T], N) :- len(T, M), N is M + 1.").

%   looping_set(Text, Set)

looping_set(Text, shared(len(List, Length)-[Length-any])) :-
    length_text(Text),
    member(List, [_, [_|_]]).
looping_set("up(N) :- M is N + 1, up(M).", up(N)-[N-integer(unbounded, unbounded)]).
looping_set("p(X) :- p(f(X)).", shared(p(X)-[X-any])).
looping_set("p(X, Y) :- var(X), \\+ \\+ ( Y = a ; true ), p(X, Y).", p(_, Y)-[Y-any]).

%   wider_set(Text, Set, Wider, Member): Wider has a Member that finishes.

wider_set("c(0) :- !. c(N) :- M is N - 1, c(M).", c(N)-[N-integer(unbounded, -1)],
          c(N)-[N-integer(unbounded, 0)], c(0)).
wider_set("up(N) :- M is N + 1, up(M).", up(N)-[N-integer(0, 9)], up(N)-[N-ground], up(a)).
wider_set(Text, p(_, Y)-[Y-any], shared(p(_, Y)-[Y-any]), p(Same, Same)) :-
    member(Text, [ "p(X, Y) :- ( Y = a -> true ; true ), var(X), q. q :- q.",
                   "p(X, Y) :- X \\== Y, q. q :- q.",
                   "p(X, Y) :- r(Y), var(X), q. r(a) :- !. r(_). q :- q."
                 ]).

set_program(Text, Set, Program, Key) :-
    ( Set = shared(Goal-_) -> true ; Set = Goal-_ ),
    text_target(Text, Goal, Program, query(Key, _)).

%   typed(Text, Name, Types, Witness)

typed("c(0) :- !. c(N) :- M is N - 2, c(M).", c, [integer(0, unbounded)], c(1)).
typed("c(N) :- N =< 77, !. c(N) :- c(N).", c, [integer(0, unbounded)], c(78)).
typed("b(0, []) :- !. b(N, _) :- M is N // 2, b(M, [x]).", b, [integer(0, 9), var], b(1, _)).
typed("f([H|T]) :- !, f(H), f(T). f(_).", f, [List], f([_])) :-
    list_type(any, List).
typed("o(Os) :- memberchk(step(S), Os), S =:= 0, o(Os).", o, [List], o([step(0)])) :-
    list_type(ground, List).

outline(Text, Query, Outline) :-
    text_target(Text, Query, Program, query(Key, Goal)),
    proved_loop(Program, query(Key, Goal), Witness, Certificate),
    loop_outline(Program, Key, Witness, Certificate, Outline).

run(Text, Query, Limits, Run) :-
    text_target(Text, Query, Program, query(Key, Goal)),
    bounded_run(Program, Key, Goal, Limits, Run).

:- begin_tests(execution_sets).

test(set_loops, forall(looping_set(Text, Set))) :-
    set_program(Text, Set, Program, Key),
    set_loops(Program, Key, Set, 2, Certificate),
    check_set_loops(Program, Key, Set, Certificate).

test(wider_set, forall(wider_set(Text, Set, Wider, Member))) :-
    set_program(Text, Set, Program, Key),
    set_loops(Program, Key, Set, 2, Certificate),
    check_set_loops(Program, Key, Set, Certificate),
    \+ overruns(Text, Member, 10 000),
    \+ set_loops(Program, Key, Wider, 2, _),
    Certificate = endless_run(Entries, Replays, Fuel, Tables, Settings),
    forall(member(Claimed, [Settings, [shared|Settings]]),
           \+ check_set_loops(Program, Key, Wider,
                              endless_run(Entries, Replays, Fuel, Tables, Claimed))).

test(typed_witness, [forall(typed(Text, Name, Types, Expected)), Witness =@= Expected]) :-
    checked_loop(Text, typed(Name, Types), Witness, _).

test(no_witness_outside_the_types, fail) :-
    checked_loop("c(0) :- !. c(N) :- M is N - 1, c(M).", typed(c, [integer(0, unbounded)]), _, _).

test(never_a_first_answer,
     forall(member(Text, [ "p :- q(0). q(N) :- M is N + 1, q(M).", "p :- nl, p.",
                           "p :- repeat, fail." ]))) :-
    outline(Text, p, Outline),
    memberchk(first_answer(never), Outline).

test(a_first_answer,
     forall(member(Text, [ "p. p :- q(0). q(N) :- M is N + 1, q(M).", "p. p :- q. q :- nl, q.",
                           "p :- repeat." ]))) :-
    outline(Text, p, Outline),
    \+ memberchk(first_answer(never), Outline).

test(recurrence_with_an_answer_between, fail) :-
    accepted("p :- q(_), !. q(a). q(X) :- q(X).", p, recurrent_run(2, 3, 99)).

test(recurrence_of_a_sibling, fail) :-
    accepted("p :- \\+ q, \\+ q. q :- nl, fail.", p, recurrent_run(2, 3, 99)).

test(recurrence_of_another_repeat, fail) :-
    accepted("p :- repeat, repeat, !.", p, recurrent_run(2, 3, 99)).

test(cut_waits_for_the_resolvent) :-
    Search = "s(0) :- !, n(_). s(N) :- N > 0, M is N - 2, s(M). \c
              n(0). n(X) :- n(Y), X is Y + 1. ",
    maplist(string_concat(Search), ["p :- s(100), nl.", "p :- s(100), !."], [Looping, Finishing]),
    checked_loop(Looping, p, _, Certificate),
    Certificate = endless_after(Point, Fuel, [First|_]-Unknowns, Run),
    \+ accepted(Finishing, p, Certificate),
    \+ accepted(Finishing, p, endless_after(Point, Fuel, [First]-Unknowns, Run)).

test(run_finishes, Run =@= run(finished, [1-p(a), 1-p(_)])) :-
    run("p(a). p(_).", p(_), 99, Run).

test(run_raises, Ball == out) :-
    run("p :- throw(out).", p, 99, run(raised(Ball), [])).

test(run_overruns, Name == q/0) :-
    run("p :- q. q :- q.", p, 99, run(overrun([(_:Name)-_|_]), [])).

test(run_has_enough, Answers == [p(1), p(2)]) :-
    run("p(X) :- between(1, inf, X).", p(_), limits(99, 2), run(enough, [_-First, _-Second])),
    Answers = [First, Second].

test(run_is_traced, Goals == [c(0), c(1)]) :-
    text_target("c(N) :- M is N + 1, c(M).", c(0), Program, query(Key, Goal)),
    traced_run(Program, Key, Goal, 4, run(overrun(Branch), [])),
    reverse(Branch, Entered),
    findall(Called, member(entered(_, _, call(_, Called, _), _, _), Entered), Goals).

:- end_tests(execution_sets).
