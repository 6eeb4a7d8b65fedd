:- module(nonterm_sampled,
          [ attempt/4                   % +Program, +Target, +Effort, -Result
          ]).
:- use_module('../abridged').
:- use_module(periodic, []).

/** <module> Loops that need only the first facts of each large table

A derivation from some of the clauses is a derivation from all of them. The checker replays it
against the whole program, and looks there for anything that could cut it off.
*/

%!  attempt(+Program, +Target:compound, +Effort:between(1, 4), -Result:compound) is det.

attempt(Program, Target, Effort, Result) :-
    abridged_attempt(sample, derivation(Target), Program, Effort, Result).

derivation(Target, Program, Effort, Result) :-
    nonterm_periodic:attempt(Program, Target, Effort, Result),
    Result = loops(_, _).
