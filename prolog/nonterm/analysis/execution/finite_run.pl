:- module(nonterm_execution_finite_run,
          [ attempt/4                   % +Program, +Target, +Effort, -Result
          ]).
:- use_module('../../program').
:- use_module('../budget').
:- use_module(interpreter).

/** <module> Termination of one query, by running it

A concrete query has one run. If the interpreter, which takes Prolog's steps in Prolog's order,
comes to the end of that run, then so does Prolog. Other queries may have run before, so the run
knows nothing of the database, a variable or standard input until it has set them itself.
*/

steps(1, 300).
steps(2, 4000).
steps(3, 30 000).
steps(4, 200 000).

%!  attempt(+Program, +Target:compound, +Effort:between(1, 4), -Result:compound) is det.

attempt(Program, Target, Effort, Result) :-
    (   only_query(Target, Key, Goal)
    ->  steps(Effort, Steps),
        Inferences is 60 * Steps,
        with_budget(Inferences,
                    run_outcome(Program, call(Key, Goal, none), Steps, unknown, Outcome),
                    Outcome = overrun(none)),
        outcome_result(Outcome, Steps, Result)
    ;   Result = exhausted([])
    ).

only_query(query(Key, Goal), Key, Goal) :-
    term_attvars(Goal, []).
only_query(mode(Key, []), Key, Name) :-
    key_indicator(Key, _:Name/0).

outcome_result(finished, Steps, Result) =>
    Result = terminates(finite_run(Steps)).
outcome_result(overrun(_), _, Result) =>
    Result = stuck([work_limit]).
outcome_result(_, _, Result) =>
    Result = exhausted([]).
