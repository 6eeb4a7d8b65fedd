:- module(nonterm_derivation_prolog_search,
          [ pure_attempt/5,             % :Find, +Program, +Target, +Effort, -Result
            budgeted_search/5           % :Find, +Program, +Target, +Effort, -Result
          ]).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(terms), [term_size/2]).
:- use_module('../../program').
:- use_module('../budget').
:- use_module(pure_clauses).
:- use_module(starts).

/** <module> Running a search that is written in Prolog

Such a search starts at the second effort, and its work is counted in inferences. It is called as
call(Find, Program, Key, Goal-Ground, Entering, Certificate), with the terms of target_goal/4 and
target_witness/4, and fails when it has tried everything.
*/

:- meta_predicate
    pure_attempt(5, +, +, +, -),
    budgeted_search(5, +, +, +, -).

inferences(2, 100_000).
inferences(3, 700_000).
inferences(4, 4_000_000).

%!  pure_attempt(:Find:callable, +Program, +Target:compound, +Effort:between(1, 4),
%!               -Result:compound) is det.
%!  budgeted_search(:Find:callable, +Program, +Target:compound, +Effort:between(1, 4),
%!                  -Result:compound) is det.
%
%   Result is that of a technique. Only pure_attempt/5 requires the program to be pure.

pure_attempt(Find, Program, Target, Effort, Result) :-
    arg(1, Target, Key),
    (   inferences(Effort, _),
        \+ is_pure(Program, Key)
    ->  Result = exhausted([])
    ;   budgeted_search(Find, Program, Target, Effort, Result)
    ).

budgeted_search(Find, Program, Target, Effort, Result) :-
    (   affordable(Program, Target, Effort, Limit)
    ->  arg(1, Target, Key),
        search_target(search_goal(Find, Program, Key, Limit), Program, Target, Outcome)
    ;   Outcome = stuck([])
    ),
    Result = Outcome.

affordable(Program, Target, Effort, Limit) :-
    inferences(Effort, Limit),
    \+ too_large(Program, Target, Effort).

search_goal(Find, Program, Key, Limit, Start, Share, Outcome) :-
    Work is Limit // Share,
    (   with_budget(Work, find(Find, Program, Key, Start, Found), Found = stuck)
    ->  Outcome = Found
    ;   Outcome = exhausted
    ).

find(Find, Program, Key, Goal-Ground, found(Entering, Certificate)) :-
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
