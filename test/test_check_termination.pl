:- module(test_check_termination, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(terms)).
:- use_module('support/polyhedra').
:- use_module('support/second_stage').
:- use_module('support/termination_cases').

program([ (shrink(L) :- drop(L, M), shrink(M)),
          drop([_|T], T),
          (drop([H|T], [H|R]) :- drop(T, R))
        ]).

proof(Result) :-
    program(Clauses),
    posed(Clauses, mode(shrink(+)), Program, Target),
    proposed(Program, Target, Result).

accepted(Pattern, Result) :-
    program(Clauses),
    posed(Clauses, mode(Pattern), Program, Target),
    accepted(Program, Target, Result).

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
tampering(fresh_input, [ground, any], [var, any]).
tampering(untyped_input, exit(_, _), type(1, atom)).
tampering(untyped_answer, rule(ground, [], Position), type(Position, atom)).
tampering(binds_nothing, rule(ground, [], _), input_consuming).
tampering(no_cut_follows, exit(_, _), first).
tampering(garbage, ranked(_, _), ranked(_, [1-2])).

tampered(Name, Verdict, Tampered) :-
    mapsubterms(tamper(Name), Verdict, Tampered).

tamper(Name, Old, New) :-
    tampering(Name, Pattern, New),
    subsumes_term(Pattern, Old),
    Pattern = Old.

% changed_case(Case, Old, New): the proof of a terminating case, with New for each Old.
changed_case(digits, greatest(_), greatest([0-[0-1]])).
changed_case(digits, greatest(_), greatest([0-[0-(-1)]])).
changed_case(variable_unifies, variables(plain), variables(constrained)).
changed_case(variable_first, variables(_), variables(untracked)).
changed_case(first_answer, [first], []).
changed_case(fresh_output, [integer, var], [integer, any]).
changed_case(bounded_type, type(1, _), type(1, integer(1, unbounded))).
changed_case(nested_lists, filter(_), filter([])).
changed_case(answer_cases, either([Base, _]), either([Base])).
changed_case(path_order, [(*)/2, (+)/2], [(+)/2, (*)/2]).
changed_case(path_order, [(*)/2, (+)/2], [(*)/2, (+)/2, (*)/2]).
changed_case(difference_list, suffix(2, 1), suffix(1, 2)).
changed_case(path_order, reduces(Order, 1, >, 2), reduces(Order, 2, >, 1)).

change(Pattern-Replacement, Old, New) :-
    copy_term(Pattern-Replacement, Copy-New),
    subsumes_term(Copy, Old),
    Copy = Old.

:- begin_tests(check_termination, [condition(polyhedra_built)]).

test(genuine) :-
    proof(Verdict),
    accepted(shrink(+), Verdict).

test(weaker_mode, fail) :-
    proof(Verdict),
    accepted(shrink(-), Verdict).

test(other_predicate, fail) :-
    proof(Verdict),
    accepted(drop(+, -), Verdict).

test(tampered, [forall(tampering(Name, _, _)), fail]) :-
    proof(Verdict),
    tampered(Name, Verdict, Tampered),
    assertion(Tampered \=@= Verdict),
    accepted(shrink(+), Tampered).

test(changed, [forall(changed_case(Name, Old, New)), fail]) :-
    once(terminating_case(Name, Subject, _, Clauses)),
    posed(Clauses, Subject, Program, Target),
    proposed(Program, Target, Result),
    mapsubterms(change(Old-New), Result, Changed),
    assertion(Changed \=@= Result),
    accepted(Program, Target, Changed).

:- end_tests(check_termination).
