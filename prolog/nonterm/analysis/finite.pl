:- module(nonterm_finite,
          [ attempt/4                   % +Program, +Target, +Effort, -Result
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(record)).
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
:- use_module('finite/summaries').

/** <module> Termination of loops that use up something finite

No argument of such a loop gets smaller. Each *step* replaces a loop by a *model* in which the
hidden quantity is an argument, and which terminates only if the loop does. The ordinary prover
then takes the whole changed program. The certificate is modelled(Steps, Certificate), with a
step(Reason, Changes) for each loop; docs/finite.md explains the reasons.

A query whose constraints cut off every branch gets the certificate propagated(Steps) instead.
*/

:- record work(target, effort, summaries, overruns=0).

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
    (   \+ program_semantics(Program, prolog)
    ->  Result = exhausted([])
    ;   constrained_query(Program, Target),
        arg(1, Target, Root),
        reached_keys(Program, [Root], Keys),
        \+ has_opaque_goal(Program, Keys)
    ->  tree_steps(Effort, Steps),
        tree_outcome(Program, Target, Steps, Outcome),
        (   Outcome == finite
        ->  Result = terminates(propagated(Steps))
        ;   modelled(Program, Target, Effort, Found),
            ( Found-Outcome = exhausted(_)-overrun -> Result = stuck([]) ; Result = Found )
        )
    ;   modelled(Program, Target, Effort, Result)
    ).

has_opaque_goal(Program, Keys) :-
    once(key_leaf(Program, Keys, opaque(_, _, _))).

% The loops that the summaries leave open get their models first. The others need one only if they
% are called in a mode that the summaries lack.
modelled(Program, Target, Effort, Result) :-
    arg(1, Target, Root),
    given_summaries(Program, Target, Summaries),
    open_keys(Program, Summaries, Root, ground, Open),
    make_work([target(Target), effort(Effort), summaries(Summaries)], Work),
    (   has_opaque_goal(Program, Open)
    ->  Result = exhausted([])
    ;   key_steps(Work, Open, Program, Model, First, Left),
        (   First \== [],
            proved(Work, Model, First, Left, Certificate)
        ->  Result = terminates(Certificate)
        ;   open_keys(Program, Summaries, Root, always, Wider),
            ord_subtract(Wider, Open, Others),
            key_steps(Work, Others, Model, Whole, Later, _),
            append(First, Later, Steps),
            (   Later \== [],
                proved(Work, Whole, Steps, Left, Certificate)
            ->  Result = terminates(Certificate)
            ;   Steps == [],
                work_overruns(Work, 0)
            ->  Result = exhausted([])
            ;   Result = stuck([work_limit])
            )
        )
    ).

% An exhausted world ends a loop by a constant, which the least effort does not follow into a call.
% More is worth its cost if no open loop is Left without a model.
proved(Work, Model, Steps, Left, modelled(Steps, Certificate)) :-
    work_effort(Work, Effort),
    (   Left == [],
        memberchk(step(exhausts(_, _, _), _), Steps)
    ->  Most is max(2, Effort)
    ;   Most = Effort
    ),
    work_summaries(Work, Summaries),
    work_target(Work, Target),
    model_proof(Model, Summaries, Steps, Target, Most, Certificate).

% Steps model the repeat loops in the clauses of Keys, and the loops among them. Those Left have
% neither a model nor a terminating mode.
key_steps(Work, Keys, Program, Model, Steps, Left) :-
    work_root(Work, Root),
    most_repeats(Repeats),
    retry_steps(Keys, Repeats, Root, Program, Retried, Retries),
    findall(Retry, member(step(retries(_, Retry), _), Retries), New),
    sort(New, Rounds),
    ord_union(Keys, Rounds, Wanted),
    program_components(Retried, [Root], Components),
    include(ord_intersect(Wanted), Components, Touched),
    include(recursive_component(Retried), Touched, Loops),
    foldl(loop_step(Work), Loops, Retried-LoopSteps, Model-[]),
    work_summaries(Work, Summaries),
    exclude(is_covered(LoopSteps, Keys, Summaries), Loops, Left),
    append(Retries, LoopSteps, Steps).

is_covered(Steps, Keys, Summaries, Loop) :-
    (   member(step(Reason, _), Steps),
        arg(1, Reason, Loop)
    ;   Loop = [Key|_],
        ord_memberchk(Key, Keys),
        is_settled(ground, Summaries, Key)
    ),
    !.

work_root(Work, Root) :-
    work_target(Work, Target),
    arg(1, Target, Root).

retry_steps([], _, _, Program, Program, []).
retry_steps([Key|Keys], Left, Root, Program0, Program, Steps) :-
    (   succ(Fewer, Left),
        retry_step(Program0, Root, Key, Step)
    ->  after_step(Step, Program0, Program1),
        Step = step(retries(_, Retry), _),
        Steps = [Step|More],
        retry_steps([Key, Retry|Keys], Fewer, Root, Program1, Program, More)
    ;   retry_steps(Keys, Left, Root, Program0, Program, Steps)
    ).

after_step(step(_, Changes), Program0, Program) :-
    program_with_clauses(Program0, Changes, Program).

loop_step(Work, Loop, Program0-Steps0, Program-Steps) :-
    (   some_step(Work, Program0, Loop, Step)
    ->  after_step(Step, Program0, Program),
        Steps0 = [Step|Steps]
    ;   Program-Steps = Program0-Steps0
    ).

some_step(Work, Program, Loop, Step) :-
    work_root(Work, Root),
    (   lazy_step(Program, Root, Loop, Step)
    ;   exhaustion_step(Program, Root, Loop, Step)
    ;   counter_step(Program, Root, Loop, Step)
    ).
some_step(Work, Program, Loop, Step) :-
    work_target(Work, Target),
    work_effort(Work, Effort),
    allowance(Effort, Inferences),
    most_overruns(Most),
    space_plan(Program, Target, Loop, Plan),
    work_overruns(Work, Overruns),
    Overruns < Most,
    with_budget(Inferences,
                space_step(Program, Target, Loop, Plan, Step),
                ( More is Overruns + 1, nb_set_overruns_of_work(More, Work), fail )).
