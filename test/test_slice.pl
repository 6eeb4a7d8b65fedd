:- module(test_slice, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm').

%   case(Name, Goal, Program, Slice)

case(left_recursion, path(a, _),
     [(path(X, Y) :- link(X, Y)), (path(X, Z) :- path(X, Y), link(Y, Z)), link(a, b)],
     [(path(A, _) :- path(A, _), false)]).
case(needed_facts, go(a),
     [(go(X) :- link(X, Y), go(Y)), link(a, c), link(a, b), link(c, d), link(b, a)],
     [(go(A) :- link(A, B), go(B), false), link(a, b), link(b, a)]).
case(grammar_rule, phrase(list, [x]),
     [(list --> [x]), (list --> list, [x])],
     [(list --> list, {false})]).
case(branch, p,
     [(p :- (q, r ; p), r), q, r],
     [(p :- (false ; p, false), false)]).
case(negation, p,
     [(p :- \+ q(1), p), q(2)],
     [(p :- \+ q(1), p, false), (q(_) :- false)]).
case(generator, small(_),
     [(small(L) :- length(L, N), N < 2)],
     [(small(A) :- length(A, _), false)]).
case(conjunction, (n(X), X = a),
     [n(0), (n(s(N)) :- n(N))],
     [(n(s(A)) :- n(A), false)]).

looping(Front) :-
    append(Front, [a], _),
    Front = [].

:- begin_tests(slice).

test(minimal_and_looping, [forall(case(_, Goal, Program, Expected))]) :-
    failure_slice(Goal, Slice, [clauses(Program)]),
    maplist(=@=, Slice, Expected),
    query_verdict(Goal, loops(_, _), [clauses(Slice)]).

test(loaded_code_leaves_libraries_alone, Slice =@= [(looping(A) :- append(A, [a], _), false)]) :-
    failure_slice(looping(_), Slice).

test(library_predicate) :-
    failure_slice(append(_, _, _), [(append([_|_], _, _) :- append(_, _, _), false)]).

test(tabling_is_kept) :-
    failure_slice(n(_), Slice, [clauses([(:- table n/1), n(0), (n(s(N)) :- n(N))])]),
    Slice = [(:- table n/1), n(0), (n(s(_)) :- n(_))].

test(among_many_facts, Slice = [_, link(77, 77)]) :-
    findall(link(N, end), between(1, 500, N), Facts),
    append([(go(X) :- link(X, Y), go(Y))|Facts], [link(77, 77)], Program),
    failure_slice(go(77), Slice, [clauses(Program)]).

test(no_loop, fail) :-
    failure_slice(p, _, [clauses([(p :- !), (p :- p)])]).

test(goal_stays_unbound) :-
    failure_slice(append(Front, _, _), _),
    var(Front).

:- end_tests(slice).
