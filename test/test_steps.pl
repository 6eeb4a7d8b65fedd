:- module(test_steps, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/verdict/bounded').
:- use_module('support/pure_programs').

/** <module> Which loops are claimed in programs that are not pure
*/

claims(Clauses, Query) :-
    functor(Query, Name, Arity),
    loop_conditions(Name/Arity, 4, Conditions, [clauses(Clauses)]),
    member(Condition, Conditions),
    in_loop_class(Query, Condition),
    !.

nat([n(0), (n(s(X)) :- n(X))]).

loops(unification, p(f(_)), [(p(X) :- X = f(Y), p(Y))]).
loops(second_branch, p(b), [(p(X) :- ( X = a ; X = c, fail ; p(X) ))]).
loops(later_cut, p, [(p :- p), (p :- !)]).
loops(later_error, p(_), [(p(X) :- p(X)), (p(X) :- X > 0)]).
loops(later_branch_raises, p, [(p :- ( p ; throw(x) ))]).
loops(cut_in_a_callee, p, [(p :- q, fail), (p :- p), (q :- !), q]).
loops(cut_in_a_condition, p, [(p :- \+ !), (p :- p)]).
loops(harmless_test_before, p(_), [(p(X) :- var(X)), (p(X) :- p(X))]).
loops(harmless_test_after, p(_), [(p(X) :- n(X), atom(X))|Nat]) :-
    nat(Nat).
loops(no_answer_reaches_the_cut, p, [(p :- q, !), (q :- q)]).
loops(failure_shields_the_error, p(_), [(p(X) :- n(X), fail, throw(x))|Nat]) :-
    nat(Nat).
loops(first_answer_of_an_impure_callee, p, [(p :- q, r), q, (q :- throw(x)), (r :- r)]).
loops(output, p, [(p :- write(x), nl, p)]).
loops(meta_call, p, [(p :- call(p))]).

finishes(error_in_an_earlier_clause, p(_), [(p(X) :- X > 0), (p(X) :- p(X))]).
finishes(cut_in_an_earlier_clause, p, [(p :- !), (p :- p)]).
finishes(cut_in_an_earlier_branch, p, [(p :- ( ! ; p ))]).
finishes(cut_in_a_conditional, p, [(p :- ( true -> ! ; true )), (p :- p)]).
finishes(cut_after_a_branch, p, [(p :- ( true ; p ), !)]).
finishes(cut_after_an_answer, p(_), [(p(X) :- n(X), !)|Nat]) :-
    nat(Nat).
finishes(once, p(_), [(p(X) :- once(n(X)))|Nat]) :-
    nat(Nat).
finishes(error_after_an_answer, p(_), [(p(X) :- n(X), q), (q :- throw(x))|Nat]) :-
    nat(Nat).
finishes(undefined_after_an_answer, p(_), [(p(X) :- n(X), missing)|Nat]) :-
    nat(Nat).
finishes(error_after_an_earlier_answer, p,
         [(p :- q(X), r(X)), q(a), q(b), (r(b) :- r(b)), (r(a) :- throw(x))]).
finishes(answer_hidden_by_a_cut, p, [(p :- q(X), X = b, p), (q(a) :- !), q(b)]).
finishes(no_occurs_check, p, [(p :- X = f(X), throw(x)), (p :- p)]).
finishes(unification_after_the_call, p, [(p :- q(X), X = b, p), (q(X) :- var(X), X = a)]).
finishes(failed_unification, p(_), [(p(X) :- X = a, X = b, p(X))]).
finishes(else_branch, p, [(p :- ( true -> true ; p ))]).
finishes(failing_test, p(a), [(p(X) :- var(X), p(X))]).
finishes(caught, p, [(p :- catch(q, x, true)), (q :- throw(x)), (q :- q)]).
finishes(tabled, p, [(:- table(p/0)), (p :- p)]).
finishes(tabled_in_the_cycle, p, [(:- table(q/0)), (p :- q), (q :- p)]).
finishes(dynamic, p, [(:- dynamic(q/0)), (p :- retractall(q), q), (q :- q)]).

branches(0, _, p) :-
    !.
branches(Count, X, (( X = a ; X = _ ), Rest)) :-
    Fewer is Count - 1,
    branches(Fewer, X, Rest).

:- begin_tests(steps).

test(claimed, Missed == []) :-
    findall(Name, ( loops(Name, Query, Clauses), \+ claims(Clauses, Query) ), Missed).

test(not_claimed, Wrong == []) :-
    findall(Name, ( finishes(Name, Query, Clauses), claims(Clauses, Query) ), Wrong).

test(a_disjunction_unfolds_as_its_branches_do) :-
    Facts = [q(a), (q(f(X)) :- q(X))],
    binary_unfoldings(p/1, 3, Clauses,
                      [clauses([(p(X) :- ( q(X) ; X = f(Y), p(Y) ), q(X))|Facts])]),
    binary_unfoldings(p/1, 3, Expected,
                      [clauses([(p(X) :- q(X), q(X)), (p(f(Y)) :- p(Y), q(f(Y)))|Facts])]),
    same_variants(Clauses, Expected).

test(disjunctions_do_not_multiply) :-
    branches(60, _, Body),
    claims([(p :- Body)], p).

test(the_skeleton_erases_the_cut, Modes == [[]]) :-
    looping_modes(p/0, 1, Modes, [clauses([(p :- !), (p :- p)]), semantics(skeleton)]).

:- end_tests(steps).
