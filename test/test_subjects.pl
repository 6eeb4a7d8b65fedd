:- module(test_subjects, []).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm').
:- use_module('support/polyhedra').

/** <module> Typed patterns, closures, distrust and provided goals, as the library is asked
*/

program(clauses([ (down(0) :- !), (down(N) :- M is N - 1, down(M)),
                  len([], 0), (len([_|T], s(K)) :- len(T, K)),
                  (count(N) :- N > 0, M is N - 1, count(M)),
                  (each([], _) :- true), (each([X|Xs], G) :- call(G, X), each(Xs, G)),
                  (spin(X) :- spin(X)),
                  (long([C|_]) :- atom_length(C, 2), long([C]))
                ])).

checked(Pattern, Options, Verdict) :-
    program(Program),
    All = [Program, time_limit(600)|Options],
    mode_verdict(Pattern, Verdict, All),
    assertion(( Verdict = unknown(_) ; check_verdict(mode(Pattern), Verdict, All) )).

:- begin_tests(subjects).

test(type_makes_it_terminate, [condition(polyhedra_built), true(Verdict = terminates(_))]) :-
    checked(down(nonneg), [], Verdict).

test(witness_has_the_type, true(N < 0)) :-
    checked(down(integer), [], loops(down(N), _)),
    assertion(integer(N)).

test(proof_for_one_type_is_none_for_a_wider, [condition(polyhedra_built), fail]) :-
    checked(down(nonneg), [], Verdict),
    program(Program),
    check_verdict(mode(down(integer)), Verdict, [Program]).

test(witness_of_another_type_is_refused, fail) :-
    checked(down(integer), [], Verdict),
    program(Program),
    check_verdict(mode(down(nonneg)), Verdict, [Program]).

test(list_with_unbound_elements, true(Verdict = terminates(_))) :-
    checked(len(list, -), [], Verdict).

test(closure_terminates, true(Verdict = terminates(_))) :-
    mode_verdict(maplist(=(succ), list, -), Verdict).

test(closure_stands_in_the_witness, Closure == spin) :-
    checked(each(list, =(spin)), [], loops(each([_|_], Closure), _)).

test(witness_of_chars_has_no_longer_atom, true(Verdict \= loops(_, _))) :-
    checked(long(chars), [], Verdict).

test(unknown_type, error(domain_error(mode_symbol, lst))) :-
    checked(len(lst, -), [], _).

test(unknown_type_in_a_declaration, error(domain_error(mode_symbol, x))) :-
    checked(len(+, -), [assume([terminates(p(x))])], _).

test(distrust_forbids_the_proof) :-
    checked(count(+), [], terminates(_)),
    checked(count(+), [distrust([integer_arithmetic])], unknown(Reasons)),
    assertion(( polyhedra_built -> memberchk(distrusted(integer_arithmetic), Reasons) ; true )).

test(distrust_refuses_an_earlier_proof, fail) :-
    checked(count(+), [], Verdict),
    program(Program),
    check_verdict(mode(count(+)), Verdict, [Program, distrust([integer_arithmetic])]).

test(unknown_assumption, error(domain_error(assumption, luck))) :-
    checked(count(+), [distrust([luck])], _).

test(provided, Why-Assumptions == meta_call-[finite_terms]) :-
    checked(each(+, -), [], unknown(Reasons)),
    memberchk(provided([goal(Why, _, _)], Proof), Reasons),
    proof_assumptions(Proof, Assumptions).

test(not_provided_where_the_text_redefines_a_library_predicate, fail) :-
    mode_verdict(p(+), unknown(Reasons),
                 [clauses([ (:- use_module(library(lists))), (lists:last(L, X) :- lists:last(L, X)),
                            (p(Y) :- last([Y], _))
                          ])]),
    memberchk(provided(_, _), Reasons).

test(not_provided_where_the_recursion_is_unbounded, fail) :-
    checked(each(-, +), [], unknown(Reasons)),
    memberchk(provided(_, _), Reasons).

:- end_tests(subjects).
