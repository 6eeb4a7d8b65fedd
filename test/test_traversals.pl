:- module(test_traversals, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(modules)).
:- use_module(library(plunit)).
:- use_module(library(terms)).
:- use_module('../prolog/nonterm').
:- use_module('../prolog/nonterm/analysis/memo').
:- use_module('../prolog/nonterm/analysis/termination', []).
:- use_module('../prolog/nonterm/check', [checked_verdict/4]).
:- use_module('support/polyhedra').
:- use_module('support/second_stage').
:- use_module('support/traversal_cases').

overruns(Module, Clauses, Query) :-
    use_module(Module:library(aggregate), [foreach/2]),
    forall(member(Clause, Clauses), store(Module, Clause)),
    call_with_inference_limit(\+ ( Module:Query, fail ), 3000, inference_limit_exceeded).

% A clause of the hook would outlast the test, so it stands in for must_be/2 instead.
store(_, (:- _)) => true.
store(Module, (error:has_type(Type, X) :- Body)) => assertz(Module:(must_be(Type, X) :- Body)).
store(Module, Clause) => assertz(Module:Clause).

% forgery(Case, Old, New): the proof of Case is none with New for each Old.
forgery(leaf_that_binds, variables(plain), variables(constrained)).
forgery(leaf_that_binds, size_preserving([(',')/2]), size_preserving([])).
forgery(leaf_that_binds, size_preserving([(',')/2]), size_preserving([(',')/2, encoding/1])).
forgery(leaf_that_binds, weights(nothing, _), term_size).
forgery(lists_and_other_terms, type(2, mu(_, _)), type(2, any)).
forgery(product_as_bound, majorant, term_size).
forgery(product_as_bound, values, integers).

forge(Pattern, New, Old, New) :-
    subsumes_term(Pattern, Old).

% Outcome is `open`, `rejected`, `proved`, or wrong(Query) for a proof of a query that overruns.
trial(Seed, Outcome) :-
    set_random(seed(Seed)),
    random_traversal(Clauses),
    posed(Clauses, mode(q(-)), Program, Target),
    (   with_memo(nonterm_termination:attempt(Program, Target, 1, terminates(Certificate)))
    ->  (   \+ accepted(Program, Target, terminates(Certificate))
        ->  Outcome = rejected
        ;   in_temporary_module(Module, true, overrunning_query(Module, Clauses, Query))
        ->  Outcome = wrong(Query)
        ;   Outcome = proved
        )
    ;   Outcome = open
    ).

% A run that makes a cyclic term is left out, as the proofs assume.
overrunning_query(Module, Clauses, q(Term)) :-
    maplist(store(Module), Clauses),
    between(1, 40, _),
    random_partial_term(Term),
    Run = catch(( Module:q(Term), fail ), error(_, _), fail),
    setup_call_cleanup(set_prolog_flag(occurs_check, error),
                       call_with_inference_limit(\+ Run, 5000, Outcome),
                       set_prolog_flag(occurs_check, false)),
    Outcome == inference_limit_exceeded.

:- begin_tests(traversals, [condition(polyhedra_built)]).

test(proved, [forall(traversal_case(Name, Subject, Expected, Clauses)), Used == Expected]) :-
    posed(Clauses, Subject, Program, Target),
    proposed(Program, Target, Result),
    checked_verdict(Program, Target, Result, terminates(Proof)),
    proof_assumptions(Proof, Used),
    forall(looping_edit(Name, Other, Edited, _),
           (   posed(Edited, Other, OtherProgram, OtherTarget),
               assertion(\+ accepted(OtherProgram, OtherTarget, Result))
           )).

test(edit_really_loops, forall(looping_edit(_, _, Clauses, Query))) :-
    in_temporary_module(Module, true, overruns(Module, Clauses, Query)).

test(edit_gets_no_proof, [forall(looping_edit(_, Subject, Clauses, _)), fail]) :-
    posed(Clauses, Subject, Program, Target),
    with_memo(( member(Effort, [1, 2]),
                nonterm_termination:attempt(Program, Target, Effort, terminates(_))
              )).

test(forged, [forall(forgery(Name, Old, New)), fail]) :-
    once(traversal_case(Name, Subject, _, Clauses)),
    posed(Clauses, Subject, Program, Target),
    proposed(Program, Target, Result),
    mapsubterms(forge(Old, New), Result, Forged),
    assertion(Forged \=@= Result),
    accepted(Program, Target, Forged).

test(random_walks_end, Outcomes == [open, proved]) :-
    findall(Outcome, ( between(1, 60, Seed), trial(Seed, Outcome) ), All),
    sort(All, Outcomes).

:- end_tests(traversals).
