:- module(support_variant_cases,
          [ proved_by_variants/3,       % ?Name, ?Clauses, ?Modes
            near_miss_of_variants/3,    % ?Name, ?Clauses, ?Query
            random_dispatch/1           % -Clauses
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(library(terms)).

/** <module> Programs that the fast pass must specialise, in the form of summary_cases.pl
*/

%!  proved_by_variants(?Name, ?Clauses, ?Modes) is nondet.

proved_by_variants(clause_that_cuts, [(p(_=_) :- !), (p(X) :- p(X=true))], [[]-[]]).
proved_by_variants(type_test, [(p(X) :- ( atom(X) ; string(X) ), !, p([X])), p(_)], [[]-[]]).
proved_by_variants(matching_rule, [(p([_]) => true), (p(X) => p([X]))], [[]-[]]).
proved_by_variants(clause_that_is_never_used, [(p :- q(a, _)), q(a, 1), (q(b, G) :- call(G))],
                   [[]-[]]).
proved_by_variants(through_a_dispatcher,
                   [(p(X) :- q(in(a(X)))), (q(in(Y)) :- r(Y)), r(a(_)), (r(b) :- r(b))], [[]-[]]).
proved_by_variants(binding_before_the_call, [(p :- X = f(Y), Y = a, q(X)), q(f(a)), (q(b) :- q(b))],
                   [[]-[]]).
proved_by_variants(reassociation,
                   [(p(((A, B), C)) :- !, p((A, B, C))), (p((A, B)) :- !, p(A), p(B)), p(_)],
                   [[1]-[finite_terms]]).
proved_by_variants(second_try_takes_a_word,
                   [ (p([W|Ws], Line) :- ( ( fits(W) ; Line = [] ) -> p(Ws, [W|Line])
                                         ; p([W|Ws], [])
                                         )),
                     fits(a)
                   ], [[1]-[finite_terms]]).
proved_by_variants(output_in_a_guarded_head,
                   [ (p(N) :- integer(N), up(1, N, _)), (up(I, N, []) :- I > N, !),
                     (up(I, N, [I|Is]) :- J is I + 1, up(J, N, Is))
                   ], [[]-[]]).
proved_by_variants(written_list,
                   [ (p(Os) :- memberchk(a(A), Os), memberchk(b(B), Os), !, p([a(A)]), p([b(B)])),
                     p(_)
                   ], [[]-[]]).
proved_by_variants(term_that_is_built,
                   [(p(f(_)) :- !), (p(_) :- functor(T, f, 1), T =.. [N|As], U =.. [N|As], p(U))],
                   [[]-[]]).
proved_by_variants(classifier, Clauses, [[1]-[finite_terms]]) :-
    member(Table, [ [c(_+_), c(-_)], [(c(X) :- var(X), !, fail), (c(_+_) :- !), c(-_)] ]),
    classified(Table, Table, Clauses).
proved_by_variants(classifier_in_a_condition,
                   [(p(X) :- ( c(X) -> q(X) ; true )), (q(X) :- ( c(X) -> true ; p(X) )), c(a)],
                   [[]-[]]).
proved_by_variants(bounded_integer, [(p(_) :- current_op(P, _, _), P > 1200, p(a)), (p(_) :- q(a)),
                                     q(a), (q(b) :- q(b))], [[]-[]]).
proved_by_variants(tag_of_a_dict,
                   [(p(D) :- is_dict(D), !, dict_pairs(D, Tag, _), q(a, Tag)), (q(_, X) :- p(X))],
                   [[1]-[finite_terms]]).

% p/1 hands to q/1 what c/1 accepts, and gets back what d/1 does not.
classified(Cs, Facts, Clauses) :-
    mapsubterms(renamed, Facts, Ds),
    append([ [ (p(T) :- c(T), !, q(T)), p(_), (q(T) :- d(T), !, r(T)), (q(T) :- p(T)),
               (r(A+B) :- p(A), p(B)), (r(-A) :- p(A)) ], Cs, Ds ], Clauses).

renamed(c(X), d(X)).

%!  near_miss_of_variants(?Name, ?Clauses, ?Query) is nondet.

near_miss_of_variants(no_cut, [p(_=_), (p(X) :- p(X=true))], p(a)).
near_miss_of_variants(head_may_fail, [(p(X=X) :- !), (p(X) :- p(X=true))], p(a)).
near_miss_of_variants(goal_before_the_cut, [(p(X=_) :- atom(X), !), (p(X) :- p(X=true))], p(1)).
near_miss_of_variants(cut_in_a_condition, [(p(_=_) :- ( ! -> true )), (p(X) :- p(X=true))], p(a)).
near_miss_of_variants(cut_in_a_call, [(p(_=_) :- call(!)), (p(X) :- p(X=true))], p(a)).
near_miss_of_variants(cut_in_one_branch,
                      [(p(X=_) :- ( X == a -> ! ; true )), (p(X) :- p(X=true))], p(b)).
near_miss_of_variants(cut_takes_the_other_branch_away,
                      [(p(X) :- ( ( !, X == a ; true ) -> true ; p(f(X)) ))], p(b)).
near_miss_of_variants(output_that_is_bound,
                      [(p(X) :- q(X, Y), r(Y)), q(X, X), (r([]) :- !), (r(X) :- r(X))], p(a)).
near_miss_of_variants(output_twice, [(p :- r(Y, Y)), (r(a, b) :- !), (r(X, Y) :- r(X, Y))], p).
near_miss_of_variants(output_inside_the_input,
                      [(p(X) :- X = f(Y), r(Y)), (r([]) :- !), (r(Y) :- r(Y))], p(f(a))).
near_miss_of_variants(output_bound_in_a_branch,
                      [(p :- ( Y = a ; true ), r(Y)), (r([]) :- !), (r(Y) :- r(Y))], p).
near_miss_of_variants(output_bound_by_a_ball,
                      [(p :- catch(throw(a), Y, r(Y))), (r([]) :- !), (r(Y) :- r(Y))], p).
near_miss_of_variants(output_bound_by_bagof,
                      [(p :- bagof(x, Y = a, _), r(Y)), (r([]) :- !), (r(Y) :- r(Y))], p).
near_miss_of_variants(output_with_a_constraint,
                      [(p :- dif(Y, []), r(Y)), (r([]) :- !), (r(Y) :- r(Y))], p).
near_miss_of_variants(output_bound_before_the_cleanup,
                      [ (p :- call_cleanup(( true ; true ), r(Y)), Y = a, !), (r([]) :- !),
                        (r(Y) :- r(Y))
                      ], p).
near_miss_of_variants(guard_with_a_bound_output,
                      [ (p(L) :- up(1, 0, L)), (up(I, N, []) :- I > N, !),
                        (up(I, N, L) :- J is I + 1, up(J, N, L))
                      ], p([a])).
near_miss_of_variants(binding_of_one_branch,
                      [(p(X) :- ( X = a ; X = b ), q(X)), q(a), (q(b) :- q(b))], p(b)).
near_miss_of_variants(binding_under_a_negation,
                      [(p :- \+ \+ X = a, q(X)), q(a), (q(b) :- q(b))], p).
near_miss_of_variants(binding_after_the_call, [(p :- q(X), X = a), q(a), (q(b) :- q(b))], p).
near_miss_of_variants(earlier_element_may_match,
                      [(p(X) :- memberchk(k-V, [X-b, k-a]), q(V)), q(a), (q(b) :- q(b))], p(k)).
near_miss_of_variants(rule_that_does_not_match, [(p(f(a)) => true), (p(_) => p(f(_)))], p(b)).
near_miss_of_variants(head_that_fits_a_cyclic_term, [(p :- q(X, X)), (q(Y, f(Y)) :- p)], p).
near_miss_of_variants(reassociation_both_ways,
                      [(p(((A, B), C)) :- !, p((A, B, C))), (p((A, B, C)) :- p(((A, B), C)))],
                      p((a, b, c))).
near_miss_of_variants(classifiers_differ, Clauses, p(-a)) :-
    member(Table, [ [c(_+_)], [c(_+_), c(-b)], [c(_+_), (c(-_) :- fail)],
                    [(c(X) :- nonvar(X), !, fail), c(_+_), c(-_)] ]),
    classified([c(_+_), c(-_)], Table, Clauses).
near_miss_of_variants(classifier_accepts_more, Clauses, p(a)) :-
    member(Last, [c(_), c(a), (c(X) :- atom(X))]),
    classified([c(_+_), c(-_), Last], [c(_+_), c(-_)], Clauses).
near_miss_of_variants(classifier_with_a_repeated_variable, Clauses, p(a+b)) :-
    classified([c(_+_)], [c(X+X)], Clauses).
near_miss_of_variants(tag_of_a_list,
                      [ (p(D, E) :- is_dict(E), !, dict_pairs(D, Tag, _), q(a, Tag, E)),
                        (q(_, [], E) :- p([], E)) ], p([], t{})).
near_miss_of_variants(bound_is_reached, Clauses, p) :-
    Clauses = [(p :- current_op(P, _, _), Test, p), (p :- q(a)), q(a), (q(b) :- q(b))],
    member(Test, [P >= 1200, P > 1199, 1199 < P, 1200 =< P, \+ P > 1200]).
near_miss_of_variants(term_that_changes,
                      [(p(G) :- T = f(a), setarg(1, T, b), ( T = f(a) -> true ; call(G) ))],
                      p((repeat, fail))).

%!  random_dispatch(-Clauses) is det.
%
%   p1/3 to p3/3 call each other with small terms, behind tests and cuts.

random_dispatch(Clauses) :-
    findall(Clause, ( member(Name, [p1, p2, p3]), between(1, 3, _), clause_of(Name, Clause) ),
            Clauses, [(c(X) :- var(X), !, fail), c([]), c(f(_, _)), d([_|_]), d(a)]).

clause_of(Name, (Head :- Body)) :-
    length(Variables, 5),
    goal_of(Name, Variables, Head),
    maplist(control(Variables), [1, 1], [First, Second]),
    random_member(Callee, [p1, p2, p3]),
    goal_of(Callee, Variables, Call),
    random_member(Body, [ !, (First, !), (First, !), First, (First, Call), (First, !, Call),
                          (First, Second, Call), (First, Call, Second),
                          ( First -> Second ; Call ), ( First -> Call ; Second ) ]).

goal_of(Name, Variables, Goal) :-
    maplist(term_of(Variables), [A, B]),
    random_member(C, Variables),
    Goal =.. [Name, A, B, C].

term_of(Variables, Term) :-
    random_member(X, Variables),
    random_member(Y, Variables),
    random_member(Term, [X, X, X, _, a, [], [X|Y], [X], f(X, Y), f(a, Y)]).

control(Variables, Depth, Goal) :-
    (   Depth > 0,
        maybe(0.3)
    ->  maplist(control(Variables), [0, 0, 0], [A, B, C]),
        random_member(X, Variables),
        random_member(Goal, [ (A ; B), (A -> B ; C), (A *-> B ; C), \+ A, (A, ! ; B), call((A, !)),
                              (A -> ! ; B), (A -> B), findall(X, A, _),
                              catch(A, error(_, _), B) ])
    ;   maplist(term_of(Variables), [S, T]),
        random_member(X, Variables),
        random_member(Goal, [ X = S, X = T, S = T, X == S, X \== S, X \= S, var(X), nonvar(X),
                              atom(X), compound(X), is_list(X), ground(X), functor(X, f, 2),
                              functor(X, a, _), X =.. [f, S, T], X =.. [_|S], arg(1, X, S),
                              memberchk(X, [S, T]), subsumes_term(S, X), c(X), c(S), d(X), true,
                              true ])
    ).
