:- module(nonterm_derivation_slow,
          [ slow_attempt/5,             % :Find, +Program, +Target, +Effort, -Result
            slow_search/5               % :Find, +Program, +Target, +Effort, -Result
          ]).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(terms), [term_size/2]).
:- use_module('../../program').
:- use_module('../budget').
:- use_module('../targets').
:- use_module(engine).
:- use_module(rules).
:- use_module(witness).

/** <module> Running a search that is written in Prolog

Such a search starts at the second effort, and its work is counted in inferences. It is called as
call(Find, Program, Key, Goal-Ground, Entering, Certificate), with the terms of target_goal/4 and
target_witness/4, and fails when it has tried everything.
*/

:- meta_predicate
    slow_attempt(5, +, +, +, -),
    slow_search(5, +, +, +, -).

inferences(2, 100_000).
inferences(3, 700_000).
inferences(4, 4_000_000).

%!  slow_attempt(:Find:callable, +Program, +Target:compound, +Effort:between(1, 4),
%!               -Result:compound) is det.
%!  slow_search(:Find:callable, +Program, +Target:compound, +Effort:between(1, 4),
%!              -Result:compound) is det.
%
%   Result is that of a technique. Only slow_attempt/5 requires the program to be pure.

slow_attempt(Find, Program, Target, Effort, Result) :-
    arg(1, Target, Key),
    (   affordable(Program, Target, Effort, _),
        \+ is_pure(Program, Key)
    ->  Result = exhausted([])
    ;   slow_search(Find, Program, Target, Effort, Result)
    ).

slow_search(Find, Program, Target, Effort, Result) :-
    (   affordable(Program, Target, Effort, Limit)
    ->  (   with_budget(Limit, find(Find, Program, Target, Found), Found = nothing)
        ->  result(Found, Program, Target, Outcome)
        ;   Outcome = exhausted([])
        )
    ;   Outcome = stuck([])
    ),
    Result = Outcome.

affordable(Program, Target, Effort, Limit) :-
    inferences(Effort, Limit),
    \+ too_large(Program, Target, Effort).

find(Find, Program, Target, Entering-Certificate) :-
    target_goal(Target, Key, Goal, Ground),
    \+ ( user_term(Program, Key, Goal, Term), unfit(Term) ),
    call(Find, Program, Key, Goal-Ground, Entering, Certificate).

%   One inference on a large term is much work, and '$power'/3 has a meaning of its own here.

unfit(Term) :-
    term_size(Term, Cells),
    Cells > 5000.
unfit(Term) :-
    sub_term(Part, Term),
    spend(0),
    compound(Part),
    compound_name_arity(Part, '$power', 3).

user_term(_, _, Goal, Goal).
user_term(Program, Key, _, Head-Body) :-
    program_components(Program, [Key], Components),
    member(Component, Components),
    member(Reached, Component),
    program_clauses(Program, Reached, Clauses),
    member(clause(Head, Body, _), Clauses).

result(nothing, _, _, Result) =>
    Result = stuck([work_limit]).
result(Entering-Certificate, Program, Target, Result) =>
    arg(1, Target, Key),
    with_engine(Program, Key, Engine, target_witness(Target, Engine, Entering, Witness)),
    Result = loops(Witness, Certificate).
