:- module(nonterm_execution_loops,
          [ attempt/4                   % +Program, +Target, +Effort, -Result
          ]).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module(trials).

/** <module> Loops that depend on how Prolog runs

Small queries of the mode are run for a few steps. For one that does not finish we look for
summaries of its calls in which it can neither end nor raise. Everything here is a guess; the claim
rests on check/execution.pl, which verifies the summaries against the clauses.
*/

%!  attempt(+Program, +Target:compound, +Effort:between(1, 4), -Result:compound) is det.

attempt(Program, Target, Effort, Result) :-
    arg(1, Target, Key),
    (   program_semantics(Program, prolog),
        program_components(Program, [Key], Components),
        append(Components, Keys),
        member(Reached, Keys),
        impure(Program, Reached)
    ->  try_queries(Program, Keys, Target, Effort, Result)
    ;   Result = exhausted([])
    ).

impure(Program, Key) :-
    \+ program_tabling(Program, Key, none).
impure(Program, Key) :-
    program_clauses(Program, Key, Clauses),
    member(clause(_, Body, _), Clauses),
    \+ pure(Body).

pure(true).
pure(fail).
pure(call(_, _, _)).
pure(builtin(_ = _, _)).
pure(and(Left, Right)) :-
    pure(Left),
    pure(Right).
pure(or(Left, Right)) :-
    pure(and(Left, Right)).
