:- module(test_lifting, []).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/check').
:- use_module('../prolog/nonterm/program').
:- use_module('../prolog/nonterm/source').
:- use_module('../prolog/nonterm/verdict/decide').
:- use_module('soundness/oracle').

callees([nat(0), (nat(s(X)) :- nat(X)), (hang(X) :- Y is X + 1, hang(Y)), ok, (bad :- _ > 0)]).

%   The loop of Goal is proved, and then lifted to Witness through the last clause of p/1.

lifted(Own, Witness, Goal, Program, Verdict) :-
    callees(Callees),
    append(Own, Callees, Clauses),
    load_source(user, [clauses(Clauses)], Source),
    functor(Goal, Name, Arity),
    Callee = user:Name/Arity,
    source_program(Source, [user:p/1, Callee], Program),
    target_verdict(Program, query(Callee, Goal), [only(loops), time_limit(600)], Below),
    assertion(Below = loops(_, _)),
    program_clauses(Program, user:p/1, Written),
    length(Written, Number),
    lifted_verdict(Program, user:p/1, Witness, Number, Callee-Below, Verdict).

lifts([(p(X) :- nat(X))], p(_), nat(_)).
lifts([(p(X) :- nat(X), ok, atom(X))], p(_), nat(_)).
lifts([p(_), (p(a) :- !), (p(X) :- X > 0, !, nat(_))], p(1), nat(_)).
lifts([(p(X) :- findall(Y, nat(Y), Ys), !, X is Ys)], p(a), nat(_)).
lifts([(p(X) :- ( hang(X) -> bad ; true ))], p(0), hang(0)).

finishes([(p(X) :- nat(X), !)], p(_), nat(_)).
finishes([(p(X) :- nat(X), bad)], p(_), nat(_)).
finishes([(p(X) :- ( nat(X) -> true ; true ))], p(_), nat(_)).
finishes([(p(X) :- \+ nat(X))], p(_), nat(_)).
finishes([(p(_) :- !), (p(X) :- nat(X))], p(_), nat(_)).
finishes([(p(_) :- bad), (p(X) :- nat(X))], p(_), nat(_)).
finishes([(p(X) :- X > 0, nat(_))], p(0), nat(_)).
finishes([(p(X) :- X > 0, nat(_))], p(_), nat(_)).
finishes([(p(X) :- nat(X))], p(0), nat(_)).
finishes([(p(X) :- X = 0, nat(X))], p(_), nat(_)).

real(Own, Witness, Behaviour) :-
    callees(Callees),
    append(Own, Callees, Clauses),
    with_program(Clauses, Module, behaviour(Module, Witness, [], 10_000, Behaviour)).

:- begin_tests(lifting).

test(lifted_and_checked_again, [forall(lifts(Own, Witness, Goal)), Behaviour == endless]) :-
    lifted(Own, Witness, Goal, Program, Verdict),
    assertion(verdict_holds(Program, query(user:p/1, Witness), Verdict)),
    real(Own, Witness, Behaviour).

test(near_miss, [forall(finishes(Own, Witness, Goal)), Behaviour == finishes]) :-
    assertion(\+ lifted(Own, Witness, Goal, _, _)),
    real(Own, Witness, Behaviour).

:- end_tests(lifting).
