:- module(nonterm_periodic,
          [ attempt/4,                  % +Program, +Target, +Effort, -Result
            find_periodic/5             % +Program, +Target, +Effort, -Witness, -Certificate
          ]).
:- use_module(engine).
:- use_module(pure_clauses).
:- use_module(starts).

/** <module> Loops that repeat one sequence of clauses

Searches from the target for a derivation that reaches a recursive call and then takes the same
steps again and again. The calls may grow, and the search may choose the ground arguments of a
mode. check/derivation.pl says why such a derivation is a loop, and docs/loops.md how it is found.
*/

%!  attempt(+Program, +Target:compound, +Effort:between(1, 4), -Result:compound) is det.

attempt(Program, Target, Effort, Result) :-
    arg(1, Target, Key),
    (   \+ is_pure(Program, Key)
    ->  Result = exhausted([])
    ;   too_large(Program, Target, Effort)
    ->  Result = stuck([work_limit])
    ;   search(Program, Target, Effort, Result)
    ).

%!  find_periodic(+Program, +Target:compound, +Effort:between(1, 4), -Witness:callable,
%!                -Certificate:compound) is semidet.
%
%   As find_derivation/5, for the loops of this technique.

find_periodic(Program, Target, Effort, Witness, Certificate) :-
    \+ too_large(Program, Target, Effort),
    search(Program, Target, Effort, loops(Witness, Certificate)).

budget(1, budget(40_000, 2)).
budget(2, budget(800_000, 4)).
budget(3, budget(6_000_000, 8)).
budget(4, budget(36_000_000, 16)).

search(Program, Target, Effort, Result) :-
    arg(1, Target, Key),
    search_target(search_goal(Program, Key, Effort), Program, Target, Found),
    Result = Found.

search_goal(Program, Key, Effort, Goal-Ground, Share, Outcome) :-
    budget(Effort, budget(Whole, Lemmas)),
    Work is Whole // Share,
    with_engine(Program, Key, Engine,
                engine_loop(Engine, Goal, Ground, budget(Work, Lemmas), Outcome)).
