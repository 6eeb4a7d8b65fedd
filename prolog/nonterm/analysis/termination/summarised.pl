:- module(nonterm_summarised,
          [ attempt/4                   % +Program, +Target, +Effort, -Result
          ]).
:- use_module('../abridged').
:- use_module('../termination', []).

/** <module> Termination whatever the large tables of facts hold

A proof that holds for any finite set of ground answers holds for those that the table has. It
cannot count on a call of the table to succeed, or to fail.
*/

%!  attempt(+Program, +Target:compound, +Effort:between(1, 4), -Result:compound) is det.

attempt(Program, Target, Effort, Result) :-
    abridged_attempt(summary, proof(Target), Program, Effort, Result).

proof(Target, Program, Effort, terminates(summarised(Certificate))) :-
    nonterm_termination:attempt(Program, Target, Effort, Result),
    Result = terminates(Certificate).
