:- module(test_filters, []).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/filters').
:- use_module('support/appendix_a').
:- use_module('support/pure_programs').

example_3_15(a, p(b, X, h(a, X))).
example_3_15(b, p(a, [a|b], _)).
example_3_15(c, p(a, [a|b], h(_, b))).

binary_program(Seed, Clauses) :-
    seeded_pure_program(Seed, Program),
    findall((Head :- Body), member(Head-[Body|_], Program), Clauses).

bad_dna(_, [], instantiation_error).
bad_dna([_], [], instantiation_error).
bad_dna([(p :- _)], [], instantiation_error).
bad_dna(none, [], type_error(list, none)).
bad_dna([p], [], domain_error(binary_clause, p)).
bad_dna([(p :- q, r)], [], domain_error(binary_clause, _)).
bad_dna([(1 :- p)], [], type_error(callable, 1)).
bad_dna([], _, instantiation_error).
bad_dna([], [p], type_error(pair, p)).
bad_dna([], [p-[]], type_error(predicate_indicator, p)).
bad_dna([], [p/1-[2-_]], domain_error(between(1, 1), 2)).
bad_dna([], [p/1-[a-_]], type_error(integer, a)).
bad_dna([], [p/1-[1-a, 1-b]], domain_error(unique_key_pairs, _)).
bad_dna([], [p/1-[], p/1-[]], domain_error(unique_key_pairs, _)).

:- begin_tests(filters).

test(example_3_15, Related == [b-a, b-c]) :-
    findall(One-Other,
            (   example_3_15(One, A),
                example_3_15(Other, B),
                One \== Other,
                delta_more_general(A, B, [p/3-[1-_, 2-[_|_]]])
            ),
            Related).

test(example_3_36, Tau =@= Tau0) :-
    Tau0 = [p/2-[2-_], q/2-[2-g(_)]],
    dna([(p(f(X), _) :- q(X, g(X))), (q(a, g(_)) :- q(a, g(b)))], Tau0, Tau).

test(example_3_40, Tau =@= [append/3-[2-_]]) :-
    dna([(append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs))], [], Tau).

test(example_3_41, Tau =@= [rev/3-[2-_, 3-_], reverse/2-[2-_]]) :-
    dna([(reverse(L, R) :- rev(L, [], R)), (rev([X|Xs], R0, R) :- rev(Xs, [X|R0], R))], [], Tau).

test(example_3_42, Tau =@= [merge/3-[2-[_|_]]]) :-
    dna([(merge([X|Xs], [Y|Ys], [X|Zs]) :- merge(Xs, [Y|Ys], Zs))], [], Tau).

test(example_4_2, Tau =@= Tau0) :-
    Tau0 = [p/2-[2-a], q/2-[2-f(_)], r/1-[]],
    dna([(r(X) :- q(X, f(f(X)))), (q(X, f(_)) :- p(f(X), a)), (p(f(g(X)), a) :- p(X, a))],
        Tau0, Tau).

test(example_6_2, Tau == [p/2-[]]) :-
    dna([(p(X, X) :- p(f(X), f(X)))], [], Tau).

test(dn4_is_repeated, Tau == [p/3-[]]) :-
    dna([(p(f(X), Y, Z) :- p(Y, Z, X)), (p(g(_), _, _) :- true)], [], Tau).

test(many_variables, Tau =@= [p/3-[3-_]]) :-
    length(Variables, 100),
    last(Variables, Last),
    dna([(p(Variables, Last, Free) :- p(a, b, Free))], [], Tau).

test(unnamed_predicate_is_all_neutral) :-
    delta_more_general(p(a, b), p(c, d), []).

test(other_predicate, fail) :-
    delta_more_general(p(_), q(_), []).

test(shared_variables_are_not_bound, true(var(X))) :-
    delta_more_general(p(X), p(f(X)), [p/1-[]]).

test(one_substitution, fail) :-
    delta_more_general(p(X, X), p(a, b), [p/2-[]]).

test(dna_follows_the_specification) :-
    forall(( between(1, 300, Seed), binary_program(Seed, Clauses) ),
           (   dna(Clauses, [], Tau),
               reference_dna(Clauses, [], Expected),
               assertion(Tau =@= Expected),
               assertion(is_dn(Tau, Clauses))
           )).

test(more_general_follows_the_specification) :-
    forall(( between(1, 300, Seed), binary_program(Seed, Clauses), member((H :- B), Clauses) ),
           (   reference_dna([(H :- B)], [], Tau),
               (   reference_more_general(B, H, Tau)
               ->  assertion(delta_more_general(B, H, Tau))
               ;   assertion(\+ delta_more_general(B, H, Tau))
               )
           )).

test(bad_input, [forall(bad_dna(Clauses, Tau, Error)), throws(error(Error, _))]) :-
    dna(Clauses, Tau, _).

test(cyclic_clause, error(domain_error(acyclic_term, _))) :-
    Head = p(Head),
    dna([(Head :- p)], [], _).

:- end_tests(filters).
