:- module(nonterm_finite,
          [ attempt/4                   % +Program, +Target, +Effort, -Result
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../program').
:- use_module(budget).
% The paths are quoted: SWI-Prolog resolves a compound one once, for the checker's folder too.
:- use_module('finite/counters').
:- use_module('finite/exhaustion').
:- use_module('finite/lazy_lists').
:- use_module('finite/plans').
:- use_module('finite/propagation').
:- use_module('finite/reach').
:- use_module('finite/retries').
:- use_module('finite/search_space').
:- use_module(memo).
:- use_module(termination, []).

/** <module> Termination of loops that use up something finite

No argument of such a loop gets smaller. Each *step* replaces a loop by a *model* in which the
hidden quantity is an argument, and which terminates only if the loop does. The ordinary prover
then takes the whole changed program. The certificate is modelled(Steps, Certificate), with a
step(Reason, Changes) for each loop; docs/finite.md explains the reasons.

A query whose constraints cut off every branch gets the certificate propagated(Steps) instead.
*/

%   Inferences for one plan of a search space, and the number of plans that may overrun them.

allowance(1, 80_000).
allowance(2, 700_000).
allowance(3, 2_500_000).
allowance(4, 6_000_000).

tree_steps(1, 100).
tree_steps(2, 400).
tree_steps(3, 1000).
tree_steps(4, 2500).

most_overruns(2).
most_repeats(16).

%!  attempt(+Program, +Target:compound, +Effort:between(1, 4), -Result:compound) is det.

attempt(Program, Target, Effort, Result) :-
    (   \+ is_analysable(Program, Target)
    ->  Result = exhausted([])
    ;   constrained_query(Program, Target)
    ->  tree_steps(Effort, Steps),
        tree_outcome(Program, Target, Steps, Outcome),
        (   Outcome == finite
        ->  Result = terminates(propagated(Steps))
        ;   modelled(Program, Target, Effort, Found),
            ( Found-Outcome = exhausted(_)-overrun -> Result = stuck([]) ; Result = Found )
        )
    ;   modelled(Program, Target, Effort, Result)
    ).

is_analysable(Program, Target) :-
    program_semantics(Program, prolog),
    arg(1, Target, Root),
    reached_keys(Program, [Root], Keys),
    \+ key_leaf(Program, Keys, opaque(_, _, _)).

modelled(Program, Target, Effort, Result) :-
    arg(1, Target, Root),
    most_repeats(Repeats),
    retry_steps(Repeats, Root, Program, Retried, Steps, LoopSteps),
    program_components(Retried, [Root], Components),
    include(recursive_component(Retried), Components, Loops),
    Work = work(Target, Effort, 0),
    foldl(loop_step(Work), Loops, Retried-LoopSteps, Model-[]),
    outcome(Steps, Model, Work, Result).

outcome([], _, work(_, _, Overruns), Result) =>
    ( Overruns =:= 0 -> Result = exhausted([]) ; Result = stuck([work_limit]) ).
outcome(Steps, Model, work(Target, Effort, _), Result) =>
    (   between(1, Effort, Inner),
        memo(model_proof(Model, Target, Inner), Found,
             nonterm_termination:attempt(Model, Target, Inner, Found)),
        Found = terminates(Certificate)
    ->  Result = terminates(modelled(Steps, Certificate))
    ;   Result = stuck([work_limit])
    ).

retry_steps(Left, Root, Program0, Program, Steps, Tail) :-
    (   succ(Fewer, Left),
        retry_step(Program0, Root, Step)
    ->  after_step(Step, Program0, Program1),
        Steps = [Step|More],
        retry_steps(Fewer, Root, Program1, Program, More, Tail)
    ;   Program-Steps = Program0-Tail
    ).

after_step(step(_, Changes), Program0, Program) :-
    program_with_clauses(Program0, Changes, Program).

loop_step(Work, Loop, Program0-Steps0, Program-Steps) :-
    (   some_step(Work, Program0, Loop, Step)
    ->  after_step(Step, Program0, Program),
        Steps0 = [Step|Steps]
    ;   Program-Steps = Program0-Steps0
    ).

some_step(work(Target, _, _), Program, Loop, Step) :-
    arg(1, Target, Root),
    (   lazy_step(Program, Loop, Step)
    ;   exhaustion_step(Program, Root, Loop, Step)
    ;   counter_step(Program, Root, Loop, Step)
    ).
some_step(Work, Program, Loop, Step) :-
    Work = work(Target, Effort, _),
    allowance(Effort, Inferences),
    most_overruns(Most),
    space_plan(Program, Target, Loop, Plan),
    arg(3, Work, Overruns),
    Overruns < Most,
    with_budget(Inferences,
                space_step(Program, Target, Loop, Plan, Step),
                ( More is Overruns + 1, nb_setarg(3, Work, More), fail )).
