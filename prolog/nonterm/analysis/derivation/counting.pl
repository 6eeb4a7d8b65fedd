:- module(nonterm_counting,
          [ attempt/4,                  % +Program, +Target, +Effort, -Result
            find_counting/5             % +Program, +Target, +Effort, -Witness, -Certificate
          ]).
:- use_module(prolog_search).
:- use_module(counter_cycles).

/** <module> Loops whose rounds get longer

An inner recursion counts down and is then restarted higher, or a guard recurs over an argument that
grows. No sequence of clauses repeats, but one of clauses and lemmas does, where each lemma is
proved by induction. The certificate is that of check/derivation.pl, in the algebra `powers`.
*/

%!  attempt(+Program, +Target:compound, +Effort:between(1, 4), -Result:compound) is det.

attempt(Program, Target, Effort, Result) :-
    pure_attempt(counting_loop, Program, Target, Effort, Result).

%!  find_counting(+Program, +Target:compound, +Effort:between(1, 4), -Witness:callable,
%!                -Certificate:compound) is semidet.
%
%   As find_derivation/5, for the loops of this technique.

find_counting(Program, Target, Effort, Witness, Certificate) :-
    budgeted_search(counting_loop, Program, Target, Effort, loops(Witness, Certificate)).
