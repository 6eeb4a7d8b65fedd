:- module(nonterm_check_finite,
          [ check_termination/4,        % +Program, +Target, +Certificate, -Assumptions
            holds_for_any_caller/3      % +Program, +Key, +Certificate
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../program').
:- use_module('../program/leaves', [map_leaves/3]).
:- use_module('finite/counters').
:- use_module('finite/exhaustion').
:- use_module('finite/interference').
:- use_module('finite/lazy_lists').
:- use_module('finite/models').
:- use_module('finite/propagation').
:- use_module('finite/retries').
:- use_module('finite/search_space').
:- use_module('finite/summaries').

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
    findall(Key, ( member(step(_, Changes), Steps), member(Key-_, Changes) ), Keys),
    sort(Keys, Changed),
    model_terminates(Program, Model, Changed, Target, Certificate, Own),
    append([Own|Used], All),
    sort(All, Assumptions).

%!  holds_for_any_caller(+Program, +Key:compound, +Certificate:compound) is semidet.
%
%   Certificate, which has been accepted for Key, is also valid for each call of Key that a
%   predicate of Program makes. Such a caller could give back what a loop has used up, and then ask
%   for the next answer; or it could ask a lazy list for ever more.

holds_for_any_caller(Program, Key, modelled(Steps, _)) :-
    (   member(step(Reason, _), Steps),
        ( Reason = produces(_, _) ; relies_on(Reason, Program, _, _, _) )
    ->  program_keys(Program, Keys),
        program_components(Program, Keys, Components),
        callers_among(Program, Components, [Key], Callers),
        foldl(safe_from(Callers), Steps, Program, _)
    ;   true
    ).

safe_from(Callers, step(Reason, Changes), Program, Model) :-
    forall(relies_on(Reason, Program, Loop, Excuse, Resource),
           never_restored(Program, Callers, Loop, without_opaque(Excuse), Resource)),
    ( Reason = produces(_, _) -> demand_is_finite(Program, Callers) ; true ),
    program_with_clauses(Program, Changes, Model).

relies_on(exhausts(Loop, Resources, Stream), _, Loop, =, Resource) :-
    used_up(exhausts(Loop, Resources, Stream), Resource).
relies_on(counts(Loop, Counter, Sense), _, Loop, without_advances(Counter-Sense), Counter).
relies_on(space(Loop, _, _, _, _), Program, Loop, =, sources) :-
    draws_on_sources(Program, Loop).

% A proof about a caller shows that it never runs an opaque goal.
without_opaque(Excuse, Body, Excused) :-
    call(Excuse, Body, Partly),
    map_leaves(unless_opaque, Partly, Excused).

unless_opaque(Leaf, Kept) :-
    ( Leaf = opaque(_, _, _) -> Kept = true ; Kept = Leaf ).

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
