:- module(nonterm_abridged,
          [ abridged_attempt/5          % +How, :Attempt, +Program, +Effort, -Result
          ]).
:- use_module(library(lists)).
:- use_module('../program').

/** <module> Attempts on a program whose large tables of facts are abridged

One pass over such a table costs more than several efforts without it, so these run ahead.
*/

:- meta_predicate abridged_attempt(+, 3, +, +, -).

inner_efforts(1, [1, 2, 3]).
inner_efforts(2, [4]).

%!  abridged_attempt(+How:oneof([sample, summary]), :Attempt:callable, +Program,
%!                   +Effort:between(1, 4), -Result:compound) is det.
%
%   call(Attempt, Abridged, InnerEffort, Result) succeeds only with a claim.

abridged_attempt(How, Attempt, Program, Effort, Result) :-
    (   inner_efforts(Effort, Efforts),
        program_abridged(Program, How, Abridged)
    ->  (   member(Inner, Efforts),
            call(Attempt, Abridged, Inner, Claim)
        ->  Result = Claim
        ;   Result = stuck([])
        )
    ;   Result = exhausted([])
    ).
