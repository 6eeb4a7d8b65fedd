:- module(test_check_termination, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(terms)).
:- use_module('../prolog/nonterm').
:- use_module(support/polyhedra).

program([ (shrink(L) :- drop(L, M), shrink(M)),
          drop([_|T], T),
          (drop([H|T], [H|R]) :- drop(T, R))
        ]).

verdict(Verdict) :-
    program(Clauses),
    mode_verdict(shrink(+), Verdict, [clauses(Clauses)]).

accepted(Pattern, Verdict) :-
    program(Clauses),
    check_verdict(mode(Pattern), Verdict, [clauses(Clauses)]).

tampering(no_decrease, by(Norms, _), by(Norms, 0-[])).
tampering(unbounded_rank, by(Norms, _-[Summand]), by(Norms, -99-[Summand])).
tampering(rank_on_an_output, by(Norms, _-[_]), by(Norms, 0-[1-1])).
tampering(false_relation, exit(Norms, _), exit(Norms, [ge(-9-[0-1, 1-(-1)])])).
tampering(no_answers, exit(Norms, _), exit(Norms, empty)).
tampering(no_relation, exit(Norms, _), exit(Norms, [])).
tampering(never_called, exit(Norms, _), entry(Norms, empty)).
tampering(flat_without_tables, exit(_, _), flat).
tampering(false_groundness, rule(ground, [], _), rule(integer, [], 1)).
tampering(branch_left_out, unfold([Tree, _]), unfold([Tree])).
tampering(branch_called_dead, unfold([Tree, _]), unfold([Tree, dead])).
tampering(negative_weight, term_size, weights(term_size, t('[|]'/2, 2-[1, -1], <, t, t))).
tampering(hidden_assumption, [finite_terms], []).
tampering(garbage, ranked(_, _), ranked(_, [1-2])).

tampered(Name, Verdict, Tampered) :-
    mapsubterms(tamper(Name), Verdict, Tampered).

tamper(Name, Old, New) :-
    tampering(Name, Pattern, New),
    subsumes_term(Pattern, Old),
    Pattern = Old.

one_sign(Sign, Function, greatest([0-[0-Sign]])) :-
    subsumes_term(greatest(_), Function).

:- begin_tests(check_termination, [condition(polyhedra_built)]).

test(genuine) :-
    verdict(Verdict),
    accepted(shrink(+), Verdict).

test(weaker_mode, fail) :-
    verdict(Verdict),
    accepted(shrink(-), Verdict).

test(other_predicate, fail) :-
    verdict(Verdict),
    accepted(drop(+, -), Verdict).

test(tampered, [forall(tampering(Name, _, _)), fail]) :-
    verdict(Verdict),
    tampered(Name, Verdict, Tampered),
    assertion(Tampered \=@= Verdict),
    accepted(shrink(+), Tampered).

test(magnitude_needs_both_signs, [forall(member(Sign, [1, -1])), fail]) :-
    Options = [clauses([(p(0) :- !), (p(N) :- M is N // 10, p(M))])],
    mode_verdict(p(+), Verdict, Options),
    mapsubterms(one_sign(Sign), Verdict, Tampered),
    assertion(Tampered \=@= Verdict),
    check_verdict(mode(p(+)), Tampered, Options).

:- end_tests(check_termination).
