:- module(nonterm_derivation,
          [ find_derivation/5           % +Program, +Target, +Effort, -Witness, -Certificate
          ]).
:- use_module('derivation/counting', [find_counting/5]).
:- use_module('derivation/periodic', [find_periodic/5]).
:- use_module('derivation/progress', [find_progress/5]).

/** <module> Infinite derivations, whether or not Prolog gets to them
*/

%!  find_derivation(+Program, +Target:compound, +Effort:between(1, 4), -Witness:callable,
%!                  -Certificate:compound) is semidet.
%
%   Witness fits Target and has an infinite derivation along pure paths, as check_derivation/4
%   confirms. In an impure program a cut or an exception may keep Prolog from following it.

find_derivation(Program, Target, Effort, Witness, Certificate) :-
    (   find_periodic(Program, Target, Effort, Witness, Certificate)
    ->  true
    ;   find_progress(Program, Target, Effort, Witness, Certificate)
    ->  true
    ;   find_counting(Program, Target, Effort, Witness, Certificate)
    ).
