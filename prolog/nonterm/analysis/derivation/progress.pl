:- module(nonterm_progress,
          [ attempt/4,                  % +Program, +Target, +Effort, -Result
            find_progress/5             % +Program, +Target, +Effort, -Witness, -Certificate
          ]).
:- use_module('../types/natural').
:- use_module(prolog_search).
:- use_module(signatures).

/** <module> Loops with no way out

For every input of the right types, some clause applies, its guards give an answer, and it recurs
with inputs of the right types. Nothing needs to be known of how the values develop: they may be
squared, reversed or counted in binary. check/derivation/typed.pl says why this is a loop.
*/

%!  attempt(+Program, +Target:compound, +Effort:between(1, 4), -Result:compound) is det.

attempt(Program, Target, Effort, Result) :-
    pure_attempt(find, Program, Target, Effort, Result).

%!  find_progress(+Program, +Target:compound, +Effort:between(1, 4), -Witness:callable,
%!                -Certificate:compound) is semidet.
%
%   As find_derivation/5, for the loops of this technique.

find_progress(Program, Target, Effort, Witness, Certificate) :-
    budgeted_search(find, Program, Target, Effort, loops(Witness, Certificate)).

find(Program, Key, Goal-Ground, Entering, Certificate) :-
    covering_types(Program, Key, Goal, Heads),
    endless_call(Program, Key, Goal-Ground, Heads, Entering, Certificate).
