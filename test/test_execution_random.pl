:- module(test_execution_random, [random_trial/3]).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module('../prolog/nonterm/analysis/execution/finite_run', []).
:- use_module('../prolog/nonterm/analysis/execution/loops', []).
:- use_module('../prolog/nonterm/check/execution').
:- use_module('support/execution_cases').

/** <module> Random programs, against SWI-Prolog itself

Every loop that the checker accepts must overrun in SWI-Prolog, and every finite run must finish.
*/

%!  random_trial(+Kind:oneof([cuts, tables, world, counters]), +Seed:integer,
%!               -Outcome:compound) is det.
%
%   Outcome is `loops`, `finishes`, `unknown`, rejected(Text, Query) or wrong(Text, Query).

random_trial(Kind, Seed, Outcome) :-
    set_random(seed(Seed)),
    random_program(Kind, Clauses, Query),
    with_output_to(string(Text), forall(member(Clause, Clauses), write_clause(Clause))),
    text_target(Text, Query, Program, Target),
    Target = query(Key, Witness),
    (   nonterm_execution_finite_run:attempt(Program, Target, 1, terminates(Run))
    ->  judge(check_termination(Program, Target, Run, _), \+ overruns(Text, Witness, 50 000),
              finishes, Text-Witness, Outcome)
    ;   nonterm_execution_loops:attempt(Program, Target, 2, loops(_, Certificate))
    ->  judge(check_loop(Program, Key, Witness, Certificate, _), overruns(Text, Witness, 20 000),
              loops, Text-Witness, Outcome)
    ;   Outcome = unknown
    ).

:- meta_predicate judge(0, 0, +, +, -).

judge(Check, Truth, Claim, Text-Query, Outcome) :-
    (   \+ Check
    ->  Outcome = rejected(Text, Query)
    ;   \+ Truth
    ->  Outcome = wrong(Text, Query)
    ;   Outcome = Claim
    ).

%   Tests go through call/N, so that the compiler neither warns about them nor folds them.

write_clause(Clause) :-
    \+ \+ ( numbervars(Clause, 0, _), format("~W.~n", [Clause, [quoted(true), numbervars(true)]]) ).

random_program(cuts, Clauses, Query) :-
    maplist(random_clause, [p, p, q, q, r, r], Clauses),
    random_call(p, [_, _], Query).
random_program(tables, [(:- table(Table)), t(a, Start), First, Second|Edges], t(From, Value)) :-
    random_member(Table, [t/2, t/2, t(_, max), t(_, min)]),
    ( Table == t/2 -> random_member(Start, [0, 1, z]) ; random_member(Start, [0, 1]) ),
    maplist(table_rule(Table), [First, Second]),
    findall(e(A, B), ( member(A, [a, b]), member(B, [a, b]), maybe(0.6) ), Edges, [e(c, a)]),
    random_member(From, [a, b, _]),
    ( Table == t/2 -> random_member(Value, [_, _, 1, z]) ; true ).
random_program(world, [(:- dynamic(d/1)), d(0), (m :- nb_setval(g, 0), Start, p(0))|Clauses], m) :-
    random_member(Start, [true, assertz(d(1)), b_setval(g, 2), retractall(d(_))]),
    length(Clauses, 2),
    maplist(world_clause, Clauses).
random_program(counters, [(l(A, B, S) :- Guard, C is Next, D is Other, Seen)], l(X, Y, [])) :-
    maplist(random_between(-3, 3), [I, J, K]),
    maplist(random_between(-60, 60), [X, Y]),
    random_member(Guard, [A > B, A =\= B, A + B < 99, 2 * A >= B + K, (A > B ; A < K), true]),
    random_member(Next, [A + I, A + I, B + I, A + B, I - A]),
    random_member(Other, [B + J, B + J, A + J, B - A]),
    random_member(Seen, [ l(C, D, S), l(C, D, S), l(D, C, S), (C > D -> l(C, D, S) ; l(D, C, S)),
                          (\+ memberchk(C, S), l(C, D, [B|S])) ]).

world_clause((p(N) :- Body)) :-
    random_between(1, 4, Length),
    length(Goals, Length),
    maplist(world_goal(N, [_, _]), Goals),
    random_member(Last, [p(N), (M is N + 1, p(M)), (M is N + 1, p(M)), fail]),
    append(Goals, [Last], All),
    foldl(conjoin, All, true, Body).

world_goal(N, Variables, Goal) :-
    maplist(pick([N, N, 0, 1|Variables]), [X, Y]),
    random_member(Goal,
                  [ d(X), once(d(X)), \+ d(X), assertz(d(N)), asserta(d(N)), retract(d(X)), !,
                    retractall(d(X)), once(( retract(d(A)), B is A + 1, assertz(d(B)) )), repeat,
                    nb_getval(g, X), nb_setval(g, N), b_setval(g, N), X < 60, X = Y, \+ d(60),
                    ( nb_getval(g, A), B is A + 1, nb_setval(g, B), B < 60 ), read(_),
                    ( N > 60 -> retractall(d(_)) ; true ), freeze(X, Y > 0), dif(X, Y),
                    setup_call_cleanup(true, member(_, [a, b]), retractall(d(X))) ]).

table_rule(Table, (t(Y, N) :- Body)) :-
    random_member(Guard, [true, true, M < 9, M > -9, M >= 0, M =\= 5]),
    Steps = [N is M + 1, N is M - 1, N is M * 2, N is M mod 3, N is max(M + 1, 2), N = M],
    (   Table == t/2
    ->  random_member(Step, [N = s(M), M = s(N)|Steps]),
        random_member(Body, [ (t(X, M), e(X, Y), Guard, Step), (e(Y, X), t(X, M), Guard, Step),
                              (M = s(N), t(Y, M)) ])
    ;   random_member(Step, Steps),
        Body = (t(X, M), e(X, Y), Guard, Step)
    ).

random_clause(Name, (Head :- Body)) :-
    length(Variables, 4),
    Variables = [First, Second|_],
    ( maybe(0.6) -> Head =.. [Name, First, Second] ; random_call(Name, Variables, Head) ),
    random_between(0, 3, Length),
    length(Goals, Length),
    maplist(random_goal(1, Variables), Goals),
    foldl(conjoin, Goals, true, Body).

conjoin(Goal, Body, (Body, Goal)).

random_call(Name, Variables, Goal) :-
    length(Arguments, 2),
    maplist(random_term(Variables), Arguments),
    Goal =.. [Name|Arguments].

random_term(Variables, Term) :-
    maplist(pick(Variables), [X, Y]),
    random_member(Term, [X, X, X, X, X, 0, 1, 3, a, [], s(X), [X|Y]]).

pick(List, Element) :-
    random_member(Element, List).

random_goal(Depth, Variables, Goal) :-
    random_between(1, 10, Kind),
    maplist(pick(Variables), [X, Y]),
    random_term(Variables, T),
    (   Kind =< 4
    ->  random_member(Name, [p, q, r]),
        random_call(Name, Variables, Goal)
    ;   Kind =< 6,
        Depth > 0
    ->  maplist(random_goal(0, Variables), [A, B, C]),
        random_member(Goal, [ (A ; B), (A -> B ; C), (A *-> B ; C), \+ A, call((A, B)),
                              findall(T, A, X), catch(A, error(type_error(_, _), _), B),
                              forall(A, B) ])
    ;   random_member(Goal,
                      [ !, !, fail, X = T, X \= T, call(==, X, T), call(\==, X, T), dif(X, T),
                        call(var, X), call(nonvar, X), call(integer, X), call(atom, X),
                        is_list(X), ground(X), X is Y + 1, X is Y - 1, X is Y mod 3, X is 9 // Y,
                        X < 40, X > -40, X =:= 25, X =\= Y, between(1, inf, X), between(0, 2, X),
                        length(X, Y), succ(X, Y), repeat, atom_length(X, Y), write(a) ])
    ).

:- begin_tests(execution_random).

test(claims_hold, [ forall(member(Kind-Trials-Least, [cuts-150-15, tables-50-2, world-60-10,
                                                      counters-25-5])),
                    Faults == [] ]) :-
    findall(Outcome, ( between(1, Trials, Seed), random_trial(Kind, Seed, Outcome) ), Outcomes),
    include(==(loops), Outcomes, Loops),
    length(Loops, Count),
    assertion(Count >= Least),
    include(compound, Outcomes, Faults).

:- end_tests(execution_random).
