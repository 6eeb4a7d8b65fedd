:- module(test_check_finite, []).
:- use_module(library(aggregate)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(terms)).
:- use_module('../prolog/nonterm/check/finite').
:- use_module('support/finite_trials').
:- use_module('support/polyhedra').
:- use_module('support/search_cases').
:- use_module('support/world_cases').

% Each fault makes the prover skip one of its conditions, so that it proves near misses. The
% checker must refuse all of those proofs.

fault(growth, [facts, graph_argument, keys, ordset, assoc, walked_test, queue_tested_late, board],
      (nonterm_finite_knowledge:has(_, _, Flag))-(Flag == grown -> true ; own)).
fault(novelty, [facts, keys, ordset, assoc, cut_and_fail, forall, current_node_is_pushed],
      (nonterm_finite_knowledge:has(_, _, Flag))-(Flag == recent -> true ; own)).
fault(covering, [facts, path_holds_the_node, own_list_predicates, fixpoint],
      (nonterm_finite_progress:step(_, _, _, _, Falls))-(Falls = true)).
fault(order, [swap, swap_by_append],
      (nonterm_finite_progress:step(_, _, _, _, Falls))-(Falls = true)).
fault(answers, [least_cost, greatest_gain],
      (nonterm_finite_progress:answer_settles(_, _, _))-true).
fault(calls, [bounded_table],
      (nonterm_finite_progress:has_few_variants(_, _))-true).
fault(surroundings,
      [terms, resumed, repeat, retract, retract_resumed, repeat_retract, flag, global],
      (nonterm_finite_surroundings:leaves_below(_, _, _, Leaves))-(Leaves = [])).
fault(choices, [last_words],
      (nonterm_finite_choices:either(_, _, Either))-(Either = false)).
fault(clauses, [hooks],
      (nonterm_finite_surroundings:fits(Goal, _))-(subsumes_term(show(_), Goal) -> fail ; own)).
fault(one_stream, [other_streams],
      (nonterm_finite_streams:single_stream(_, Loop, _, Stream))
      -(Loop = [Key], Stream = argument([Key-1, (user:next/2)-1]))).
fault(failures, [repeat, repeat_in_a_condition, options],
      (nonterm_finite_retries:cannot_fail(_, _))-true).
fault(outputs, [lazy_list],
      (nonterm_finite_lazy_lists:apart(_, _))-true).
fault(consumers, [lazy_list],
      (nonterm_finite_reach:reached_keys(_, Roots, Keys))-(Roots = [_:go/1] -> Keys = [] ; own)).
fault(intervals, [propagation],
      (nonterm_finite_propagation:tree_outcome(_, _, _, Outcome))-(Outcome = finite)).

near_miss(Name, Subject, Text) :-
    (   search_slip(Name, Old, New, _),
        search_case(Name, Subject, _, Good)
    ;   world_slip(Name, Old, New, _),
        world_case(Name, Subject, _, Good)
    ),
    slipped(Good, Old, New, Text).

false_proofs(Names, Fault, Proofs) :-
    while_careless([Fault],
                   findall(proof(Program, Target, Certificate),
                           (   member(Name, Names),
                               near_miss(Name, Subject, Text),
                               proposed(Text, Subject, [1], Program, Target, Certificate)
                           ),
                           Proofs)).

good_proof(Name, Program, Target, Certificate) :-
    once(( search_case(Name, Subject, _, Text) ; world_case(Name, Subject, _, Text) )),
    proposed(Text, Subject, [2], Program, Target, Certificate).

% damage(Case, Part, Replacement), for the steps of a certificate
damage(facts, space(Loop, M, A, W, [Root|_]), space(Loop, M, A, W, [Root])).
damage(facts, visited(list(whole)), visited(assoc)).
damage(facts, entry(K, inner(P), G, F, A, C), entry(K, inner(P), G, [G-covers|F], A, C)).
damage(facts, entry(K, first(P), G, F, A, C), entry(K, first(P), G, [G-bounded(0)|F], A, C)).
damage(facts, builtin(F = s(_), At), builtin(F = s(F), At)).
damage(threaded, entry(K, inner(P), G, F, [_|A], C), entry(K, inner(P), G, F, A, C)).
damage(line, assumed, proved).
damage(swap, inversions(<, Part), inversions(>, Part)).
damage(terms, exhausts(Loop, _, Stream), exhausts(Loop, [], Stream)).
damage(at_end, argument(_), any).
damage(flag, counts(Loop, Counter, _), counts(Loop, Counter, =<)).
damage(repeat_retract, builtin(copy_term(_, _), At), builtin(true, At)).
damage(lazy_list, output(Position, waiting), output(Position, bound)).

replaced(Part, Replacement, Term, New) :-
    copy_term(Part-Replacement, Old-Changed),
    subsumes_term(Old, Term),
    Old-New = Term-Changed.

:- begin_tests(check_finite, [condition(polyhedra_built)]).

test(careless_prover, [forall(fault(_Name, Names, Fault)), Accepted == 0]) :-
    false_proofs(Names, Fault, Proofs),
    assertion(Proofs \== []),
    aggregate_all(count,
                  (   member(proof(Program, Target, Certificate), Proofs),
                      check_termination(Program, Target, Certificate, _)
                  ),
                  Accepted).

test(damaged_step, [forall(damage(Name, Part, Replacement))]) :-
    good_proof(Name, Program, Target, modelled(Steps, Inner)),
    mapsubterms(replaced(Part, Replacement), Steps, Damaged),
    assertion(Damaged \=@= Steps),
    \+ check_termination(Program, Target, modelled(Damaged, Inner), _).

test(step_left_out) :-
    good_proof(repeat, Program, Target, modelled(Steps, Inner)),
    forall(select(_, Steps, Fewer),
           \+ check_termination(Program, Target, modelled(Fewer, Inner), _)).

test(wider_target) :-
    good_proof(graph_argument, Program, mode(Key, _), Certificate),
    \+ check_termination(Program, mode(Key, [2, 3]), Certificate, _).

:- end_tests(check_finite).
