:- module(test_soundness, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module('soundness/trial').
:- use_module('soundness/variations').

is_faulty(_-Results) :-
    memberchk(fault(_), Results).

tested(Answer, Trials, Count) :-
    aggregate_all(count, (member(Results, Trials), member(Answer, Results)), Count).

%   judged(?Clauses, ?Claim, ?Result): false claims must be caught, and only those.

judged([(p(s(X)) :- p(X))], loops(p(s(0)), []), fault(finishes(_))).
judged([(p(s(X)) :- p(X))], loops(p(_), []), loops).
judged([(p(s(X)) :- p(X))], terminates(ground(p/1, [1]), []), terminates).
judged([(p(X) :- catch(q, _, X = a)), (q :- q)], loops(p(a), []), loops).
judged([(p(X) :- X = s(X), p(X))], terminates(query(p(_)), [finite_terms]), terminates).
judged([(p(X) :- X > 0, Y is X - 1, p(Y))],
       terminates(ground(p/1, [1]), [integer_arithmetic]), terminates).
judged([(p(X) :- X > 0, Y is X - 1, p(Y))], terminates(query(p(1.0e308)), []),
       fault(endless(_, _))).
judged([(p(0) :- !), (p(X) :- Y is X - 1, p(Y))], terminates(mode(p(nonneg)), []), terminates).
judged([(p :- get_char(C), ( C == a -> true ; p ))], loops(p, [input_at_end]), loops).
judged([(p :- get_char(C), ( C == end_of_file -> true ; p ))], loops(p, [input_at_end]),
       fault(finishes(_))).

:- begin_tests(soundness).

test(judge, [forall(judged(Clauses, Claim, Expected)), true(subsumes_term(Expected, Result))]) :-
    set_random(seed(1)),
    judge(Clauses, Claim, Result).

test(claims_hold, [forall(member(Kind, [pure, control])), Faults == []]) :-
    numlist(1, 20, Seeds),
    maplist(trial(Kind), Seeds, Trials),
    pairs_keys_values(Seeded, Seeds, Trials),
    include(is_faulty, Seeded, Faults),
    tested(loops, Trials, Loops),
    tested(terminates, Trials, Terminations),
    assertion(Loops >= 5),
    assertion(Terminations >= 10).

test(claims_hold_of_variations, [forall(varied_kind(Kind)), Faults == []]) :-
    maplist(trial(Kind), [1, 2], Trials),
    include(memberchk(fault(_)), Trials, Faults).

:- end_tests(soundness).
