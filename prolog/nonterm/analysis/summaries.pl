:- module(nonterm_summaries,
          [ attempt/4,                  % +Program, +Target, +Effort, -Result
            summarise/3                 % +Program, +Roots, -Summaries
          ]).
:- reexport('summaries/table',
            [ summary_of/3, summary_modes/3, summary_proves/3, summary_blockers/3,
              summary_reasons/3, summary_items/3, summary_certificate/3
            ]).
:- use_module(library(apply)).
:- use_module('../program').
:- use_module('summaries/component').
:- use_module('summaries/specialisation').
:- use_module('summaries/table').

/** <module> The fast pass: one summary for each predicate

The components of the call graph are summarised leaves first, each from its own clauses and the
summaries of its callees. docs/summaries.md follows an example. Nothing here is checked yet:
verdict/summaries.pl does the same with the checker at its side.
*/

%!  attempt(+Program:compound, +Target:compound, +Effort:between(1, 4), -Result:compound) is det.

attempt(Program, Target, _, Result) :-
    arg(1, Target, Key),
    summarise(Program, [Key], Summaries),
    (   summary_proves(Summaries, Target, _)
    ->  summary_certificate(Summaries, Key, Certificate),
        Result = terminates(Certificate)
    ;   summary_reasons(Summaries, Key, Reasons),
        Result = exhausted(Reasons)
    ).

%!  summarise(+Program:compound, +Roots:list, -Summaries:compound) is det.
%
%   Summaries covers all that the keys Roots reach.

summarise(Program, Roots, Summaries) :-
    program_components(Program, Roots, Components),
    program_memory_limit(Program, Bytes),
    empty_summaries(Program, Components, Empty),
    foldl(add_component(Bytes), Components, Empty, Summaries).

add_component(Bytes, Keys, Summaries0, Summaries) :-
    add_solved(Bytes, Keys, Summaries0, Summaries1),
    specialisation(Summaries1, Keys, Outcome),
    add_specialisation(Outcome, Summaries1, Summaries2),
    (   Outcome = tried(none, _, _)
    ->  Summaries = Summaries2
    ;   add_solved(Bytes, Keys, Summaries2, Summaries)
    ).

add_solved(Bytes, Keys, Summaries0, Summaries) :-
    component_problem(Summaries0, Keys, Problem),
    solve_component(Problem, Bytes, Solution),
    add_solution(Solution, Summaries0, Summaries).
