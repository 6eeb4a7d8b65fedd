:- module(nonterm_check,
          [ checked_verdict/4,          % +Program, +Target, +Result, -Verdict
            lifted_verdict/6,           % +Program, +Key, +Witness, +Number, +Loop, -Verdict
            summary_proof/5,            % +Program, +Key, +Certificate, +Used, -Proof
            citable_proof/3,            % +Program, +Key, +Proof
            verdict_holds/3,            % +Program, +Target, +Verdict
            distrusted_assumption/3,    % +Program, +Verdict, -Name
            verdict_outline/4,          % +Program, +Target, +Verdict, -Outline
            proof_assumptions/2         % +Proof, -Assumptions
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('check/derivation', []).
:- use_module('check/execution', []).
:- use_module('check/finite', [holds_for_any_caller/3]).
:- use_module('check/lifting').
:- use_module('check/summaries', []).
:- use_module('check/termination', []).
:- use_module('check/types', [arguments_have_types/2]).
:- use_module(program).
:- use_module('program/dicts', [has_malformed_dict/1]).

/** <module> From certificates to proofs

A proof is a certificate that its checker has accepted, with the assumptions that the checker
found it to use.
*/

%   checker(?Side, ?CertificateName, ?Module)

checker(loops, derivation, nonterm_check_derivation).
checker(loops, progress, nonterm_check_derivation).
checker(loops, endless_run, nonterm_check_execution).
checker(loops, uncut_branch, nonterm_check_execution).
checker(loops, recurrent_run, nonterm_check_execution).
checker(loops, endless_after, nonterm_check_execution).
checker(loops, lifted, nonterm_check).
checker(terminates, summaries, nonterm_check_summaries).
checker(terminates, finite_run, nonterm_check_execution).
checker(terminates, ranked, nonterm_check_termination).
checker(terminates, modelled, nonterm_check_finite).
checker(terminates, propagated, nonterm_check_finite).

%!  checked_verdict(+Program, +Target:compound, +Result:compound, -Verdict:compound) is semidet.
%
%   Verdict states the Result of a technique. Fails if the checker rejects the certificate.

checked_verdict(Program, Target, loops(Witness, Certificate), loops(Witness, Proof)) :-
    witness_fits(Target, Witness),
    certificate_checker(loops, Certificate, Checker),
    arg(1, Target, Key),
    findall(Used, once(Checker:check_loop(Program, Key, Witness, Certificate, Used)), [Used]),
    proof(Program, Key, loops, Certificate, Used, Proof).
checked_verdict(Program, Target, terminates(Certificate), terminates(Proof)) :-
    certificate_checker(terminates, Certificate, Checker),
    arg(1, Target, Key),
    findall(Used, once(Checker:check_termination(Program, Target, Certificate, Used)), [Used]),
    proof(Program, Key, terminates, Certificate, Used, Proof).

certificate_checker(Side, Certificate, Checker) :-
    compound(Certificate),
    compound_name_arity(Certificate, Name, _),
    once(checker(Side, Name, Checker)).

proof(Program, Key, Side, Certificate, Used, proof(Copy, Assumptions)) :-
    copy_term(Certificate, Copy),
    program_assumptions(Program, Key, Side, OfGoals),
    program_declarations(Program, Key, Declarations),
    findall(declared(Declaration), member(Declaration, Declarations), Declared),
    append([Used, OfGoals, Declared], All),
    list_to_set(All, Assumptions).

witness_fits(query(_, Goal), Witness) :-
    variant_terms(Witness, Goal).
witness_fits(mode(Key, Mode), Witness) :-
    calls_key(Key, Witness),
    forall(member(Position, Mode), (arg(Position, Witness, Argument), ground(Argument))).
witness_fits(typed(Key, Types), Witness) :-
    calls_key(Key, Witness),
    arguments_have_types(Witness, Types).

calls_key(Key, Witness) :-
    key_indicator(Key, _:Name/Arity),
    callable(Witness),
    functor(Witness, Name, Arity, _),
    \+ has_malformed_dict(Witness).

%!  summary_proof(+Program, +Key:compound, +Certificate:any, +Used:list, -Proof:compound) is det.
%
%   Proof states a summary of Key that has been checked, and assumes Used. A table, which shows only
%   assumptions, gives `omitted` for the Certificate.

summary_proof(Program, Key, Certificate, Used, Proof) :-
    proof(Program, Key, terminates, Certificate, Used, Proof).

%!  citable_proof(+Program, +Key:compound, +Proof:compound) is semidet.
%
%   Proof, that a query of Key terminates, also holds for a call in the middle of a run. There the
%   state is not the one that loading leaves, and the caller may change it between two answers.

citable_proof(Program, Key, proof(Certificate, _)), Certificate = modelled(_, _) =>
    holds_for_any_caller(Program, Key, Certificate).
citable_proof(_, _, proof(finite_run(_), Assumptions)) =>
    \+ memberchk(closed_world, Assumptions).
citable_proof(_, _, _) =>
    true.

%!  lifted_verdict(+Program, +Key:compound, +Witness:callable, +Number:positive_integer,
%!                 +Loop:pair, -Verdict:compound) is semidet.
%
%   Witness loops, as clause Number takes it into Loop. That is `Callee-CalleeVerdict`, which has
%   been checked and is not checked again.

lifted_verdict(Program, Key, Witness, Number, Callee-loops(Goal, proof(Inner, Assumed)),
               loops(Witness, Proof)) :-
    Certificate = lifted(Number, Callee, Goal, Inner),
    lifts(Program, Key, Witness, Certificate, _),
    exclude(subsumes_term(declared(_)), Assumed, Used),
    proof(Program, Key, loops, Certificate, Used, Proof).

lifts(Program, Key, Witness, lifted(Number, Callee, Goal, Inner), Way) :-
    leads_to(Program, Key, Witness, Number, Callee, Goal, Way),
    (   Way = way(_, _, harmless)
    ->  true
    ;   certificate_outline(Program, Callee, Goal, Inner, Outline),
        memberchk(first_answer(never), Outline)
    ).

:- public check_loop/5, loop_outline/5.

check_loop(Program, Key, Witness, Certificate, Used) :-
    Certificate = lifted(_, Callee, Goal, Inner),
    checked_verdict(Program, query(Callee, Goal), loops(Goal, Inner), Loop),
    lifts(Program, Key, Witness, Certificate, _),
    verdict_result(Loop, _, Assumed),
    exclude(subsumes_term(declared(_)), Assumed, Used).

loop_outline(Program, Key, Witness, lifted(Number, Callee, Goal, Inner), Outline) :-
    leads_to(Program, Key, Witness, Number, Callee, Goal, way(Origin, Before, _)),
    certificate_outline(Program, Callee, Goal, Inner, Below),
    convlist(lifted_part(Origin, Before, Below), Below, Outline).

lifted_part(_, _, _, cycle(Steps), cycle(Steps)).
lifted_part(Origin, _, _, clauses(Origins), clauses([Origin|Origins])).
lifted_part(_, first, Below, Part, Part) :-
    memberchk(Part, [first_answer(never), answers(finite)]),
    memberchk(first_answer(never), Below).

%!  distrusted_assumption(+Program, +Verdict:compound, -Name:atom) is semidet.
%
%   The proof in Verdict rests on Name, which the user has forbidden.

distrusted_assumption(Program, Verdict, Name) :-
    verdict_result(Verdict, _, Assumptions),
    member(Name, Assumptions),
    atom(Name),
    program_distrusts(Program, Name),
    !.

%!  verdict_holds(+Program, +Target:compound, +Verdict:compound) is semidet.
%
%   Verdict's proof is valid for Target and lists exactly the assumptions that it uses.

verdict_holds(Program, Target, Verdict) :-
    verdict_result(Verdict, Result, Assumptions),
    well_formed(checked_verdict(Program, Target, Result, Checked)),
    verdict_result(Checked, _, Used),
    Used =@= Assumptions,
    \+ distrusted_assumption(Program, Verdict, _).

verdict_result(loops(Witness, Proof), loops(Witness, Certificate), Assumptions) :-
    proof_parts(Proof, Certificate, Assumptions).
verdict_result(terminates(Proof), terminates(Certificate), Assumptions) :-
    proof_parts(Proof, Certificate, Assumptions).

proof_parts(Proof, Certificate, Assumptions) :-
    nonvar(Proof),
    Proof = proof(Certificate, Assumptions).

%   A certificate so damaged that its checker trips over it is invalid, like any other.

:- meta_predicate well_formed(0).

well_formed(Goal) :-
    catch(Goal, error(Formal, Context), malformed(Formal, Context)).

malformed(Formal, Context) :-
    Formal = resource_error(_),
    throw(error(Formal, Context)).

%!  verdict_outline(+Program, +Target:compound, +Verdict:compound, -Outline:list) is det.
%
%   What a report can tell about the loop of Verdict.

verdict_outline(Program, Target, loops(Witness, proof(Certificate, _)), Outline) :-
    arg(1, Target, Key),
    certificate_outline(Program, Key, Witness, Certificate, Outline).

certificate_outline(Program, Key, Witness, Certificate, Outline) :-
    certificate_checker(loops, Certificate, Checker),
    Checker:loop_outline(Program, Key, Witness, Certificate, Outline).

%!  proof_assumptions(+Proof:compound, -Assumptions:list) is det.
%
%   Assumptions holds the names of assumption/1, and declared(Item), as far as Proof rests on them.

proof_assumptions(Proof, Assumptions) :-
    must_be(nonvar, Proof),
    (   Proof = proof(_, Used),
        is_list(Used)
    ->  Assumptions = Used
    ;   type_error(nonterm_proof, Proof)
    ).
