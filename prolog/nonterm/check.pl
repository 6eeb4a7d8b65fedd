:- module(nonterm_check,
          [ checked_verdict/4,          % +Program, +Target, +Result, -Verdict
            verdict_holds/3,            % +Program, +Target, +Verdict
            verdict_outline/4,          % +Program, +Target, +Verdict, -Outline
            proof_assumptions/2         % +Proof, -Assumptions
          ]).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(check/derivation, []).
:- use_module(check/execution, []).
:- use_module(check/termination, []).
:- use_module(program).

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
checker(terminates, finite_run, nonterm_check_execution).
checker(terminates, ranked, nonterm_check_termination).
checker(terminates, summarised, nonterm_check_termination).

%!  checked_verdict(+Program, +Target:compound, +Result:compound, -Verdict:compound) is semidet.
%
%   Verdict states the Result of a technique. Fails if the checker rejects the certificate.

checked_verdict(Program, Target, loops(Witness, Certificate), loops(Witness, Proof)) :-
    witness_fits(Target, Witness),
    certificate_checker(loops, Certificate, Checker),
    arg(1, Target, Key),
    \+ \+ Checker:check_loop(Program, Key, Witness, Certificate),
    proof(Program, Key, Certificate, [], Proof).
checked_verdict(Program, Target, terminates(Certificate), terminates(Proof)) :-
    certificate_checker(terminates, Certificate, Checker),
    arg(1, Target, Key),
    findall(Used, once(Checker:check_termination(Program, Target, Certificate, Used)), [Used]),
    proof(Program, Key, Certificate, Used, Proof).

certificate_checker(Side, Certificate, Checker) :-
    compound(Certificate),
    compound_name_arity(Certificate, Name, _),
    once(checker(Side, Name, Checker)).

proof(Program, Key, Certificate, Used, proof(Copy, Assumptions)) :-
    copy_term(Certificate, Copy),
    program_declarations(Program, Key, Declarations),
    findall(declared(Declaration), member(Declaration, Declarations), Declared),
    append(Used, Declared, Assumptions).

witness_fits(query(_, Goal), Witness) :-
    Witness =@= Goal.
witness_fits(mode(Key, Mode), Witness) :-
    key_indicator(Key, _:Name/Arity),
    callable(Witness),
    functor(Witness, Name, Arity, _),
    forall(member(Position, Mode), (arg(Position, Witness, Argument), ground(Argument))).

%!  verdict_holds(+Program, +Target:compound, +Verdict:compound) is semidet.
%
%   Verdict's proof is valid for Target and lists exactly the assumptions that it uses.

verdict_holds(Program, Target, Verdict) :-
    verdict_result(Verdict, Result, Assumptions),
    well_formed(checked_verdict(Program, Target, Result, Checked)),
    verdict_result(Checked, _, Used),
    Used =@= Assumptions.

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
    certificate_checker(loops, Certificate, Checker),
    arg(1, Target, Key),
    Checker:loop_outline(Program, Key, Witness, Certificate, Outline).

%!  proof_assumptions(+Proof:compound, -Assumptions:list) is det.
%
%   Assumptions holds `finite_terms`, `integer_arithmetic` and declared(Item), as far as Proof
%   rests on them.

proof_assumptions(Proof, Assumptions) :-
    must_be(nonvar, Proof),
    (   Proof = proof(_, Used),
        is_list(Used)
    ->  Assumptions = Used
    ;   type_error(nonterm_proof, Proof)
    ).
