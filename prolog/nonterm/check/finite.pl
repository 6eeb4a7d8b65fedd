:- module(nonterm_check_finite,
          [ check_termination/4,        % +Program, +Target, +Certificate, -Assumptions
            holds_for_any_caller/3      % +Program, +Key, +Certificate
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../program').
:- use_module('finite/counters').
:- use_module('finite/exhaustion').
:- use_module('finite/interference').
:- use_module('finite/lazy_lists').
:- use_module('finite/propagation').
:- use_module('finite/retries').
:- use_module('finite/search_space').
:- use_module(termination, []).

/** <module> Checking a proof that goes through models

The certificate is modelled(Steps, Certificate). Each step(Reason, Changes) gives new clauses to
some keys, and is accepted if Reason shows that the target terminates before the change if it does
after it. Certificate is a termination proof for the last program.

The certificate propagated(Steps) says that a query with constraints has a search tree of that size.
*/

%!  check_termination(+Program, +Target:compound, +Certificate:compound, -Assumptions:list(atom))
%!      is semidet.

check_termination(Program, Target, propagated(Steps), []) :-
    tree_is_finite(Program, Target, Steps).
check_termination(Program, Target, modelled(Steps, Certificate), Assumptions) :-
    is_list(Steps),
    acyclic_term(Steps),
    term_attvars(Steps, []),
    program_semantics(Program, prolog),
    foldl(step_holds(Target), Steps, Used, Program, Model),
    nonterm_check_termination:check_termination(Model, Target, Certificate, Own),
    append([Own|Used], All),
    sort(All, Assumptions).

%!  holds_for_any_caller(+Program, +Key:compound, +Certificate:compound) is semidet.
%
%   Certificate, which has been accepted for Key, is also valid where a caller goes on after each
%   answer. That caller could give back what a loop has used up, and then ask for the next answer.

holds_for_any_caller(Program, Key, modelled(Steps, _)) :-
    foldl(safe_from_callers(Key), Steps, Program, _).

safe_from_callers(Key, step(Reason, Changes), Program, Model) :-
    (   memberchk(Reason, [exhausts(Loop, _, _), counts(Loop, _, _)])
    ->  never_resumed(Program, Key, Loop)
    ;   true
    ),
    program_with_clauses(Program, Changes, Model).

step_holds(Target, Step, Assumptions, Program, Model) :-
    nonvar(Step),
    Step = step(Reason, Changes),
    nonvar(Reason),
    is_list(Changes),
    forall(member(Change, Changes), well_formed(Change)),
    findall(Used, once(reason_holds(Reason, Program, Target, Changes, Used)), [Assumptions]),
    program_with_clauses(Program, Changes, Model).

well_formed(Change) :-
    nonvar(Change),
    Change = Key-Clauses,
    ground(Key),
    is_list(Clauses),
    forall(member(Clause, Clauses), subsumes_term(clause(_, _, _), Clause)).

reason_holds(Reason, Program, Target, Changes, Assumptions) :-
    arg(1, Target, Root),
    (   Reason = space(_, _, _, _, _)
    ->  space_holds(Program, Target, Reason, Changes, Assumptions)
    ;   ground(Reason),
        (   Reason = retries(_, _)
        ->  retry_holds(Program, Reason, Changes),
            Assumptions = []
        ;   Reason = exhausts(_, _, _)
        ->  exhaustion_holds(Program, Root, Reason, Changes, Assumptions)
        ;   Reason = counts(_, _, _)
        ->  counter_holds(Program, Root, Reason, Changes),
            Assumptions = [integer_arithmetic]
        ;   Reason = produces(_, _),
            lazy_list_holds(Program, Root, Reason, Changes),
            Assumptions = [finite_terms]
        )
    ).
