:- module(nonterm_execution_trials,
          [ effort_inferences/2,        % +Effort, -Inferences
            effort_candidates/2,        % +Effort, -Count
            candidate_outcome/5,        % +Program, +Key, +Effort, +Goal, -Outcome
            candidate_loops/5,          % +Program, +Key, +Witness, +Effort, -Certificate
            candidate_loops/6,          % +Program, +Key, +Witness, +Outcome, +Effort, -Certificate
            query_outcome/5,            % +Program, +Key, +Goal, +Effort, -Outcome
            query_loops/6,              % +Program, +Key, +Witness, +Outcome, +Effort, -Certificate
            cyclic_loop/4,              % +Program, +Key, +Witness, -Certificate
            pattern_loops/6,            % +Program, +Key, +Pattern, +Settings, +Effort, -Certificate
            never_raises/5              % +Program, +Key, +Witness, +Effort, -Certificate
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../budget').
:- use_module(interpreter).
:- use_module(invariant).
:- use_module(leaves).
:- use_module(resolvents).

/** <module> The ways to prove that one query loops, each within a budget
*/

%   The work in all, the partial queries to try, the steps to run one of them and the user's own,
%   and the ways to widen, each after so many rounds of a recursion.

:- record budget(inferences, candidates, steps, query_steps, schedule).

effort(1, budget(16 000, 10, 40, 150, [fine-1])).
effort(2, budget(200 000, 50, 150, 1000, [fine-1, coarse-2, fine-3])).
effort(3, budget(1 500 000, 1500, 500, 8000, [fine-1, coarse-2, fine-3, fine-8, fine-30])).
effort(4, budget(8 000 000, 10 000, 2000, 50 000,
                 [fine-2, coarse-4, fine-5, fine-14, fine-60, fine-600])).

%   One query under trial. Each way to prove it gets one of `shares` parts of the budget.

:- record trial(program, query, budget, shares=1, steps, points=[], settings=[], allowed=[],
                obstacles).

%!  effort_inferences(+Effort:integer, -Inferences:integer) is det.
%!  effort_candidates(+Effort:integer, -Count:integer) is det.

effort_inferences(Effort, Inferences) :-
    effort(Effort, Budget),
    budget_inferences(Budget, Inferences).

effort_candidates(Effort, Count) :-
    effort(Effort, Budget),
    budget_candidates(Budget, Count).

new_trial(Program, Query, Effort, Fields, Trial) :-
    effort(Effort, Budget),
    duplicate_term(met([]), Obstacles),
    All = [program(Program), query(Query), budget(Budget), obstacles(Obstacles)|Fields],
    make_trial(All, Trial).

start(Program, Start) :-
    ( program_distrusts(Program, input_at_end) -> Start = loaded ; Start = at_end ).

%!  candidate_outcome(+Program, +Key, +Effort:integer, +Goal:callable, -Outcome:nonvar) is det.
%!  candidate_loops(+Program, +Key, +Witness:callable, +Effort:integer,
%!                  -Certificate:compound) is semidet.
%!  candidate_loops(+Program, +Key, +Witness:callable, +Outcome:nonvar, +Effort:integer,
%!                  -Certificate:compound) is semidet.
%
%   One hard candidate must leave work for the next, so it gets only a share.

candidate_outcome(Program, Key, Effort, Goal, Outcome) :-
    effort(Effort, Budget),
    budget_steps(Budget, Steps),
    outcome(Program, call(Key, Goal, none), Steps, Outcome).

%   Steps get dearer as terms grow, so their number is not budget enough.

outcome(Program, Query, Steps, Outcome) :-
    start(Program, Start),
    Run = run_outcome(Program, Query, Steps, Start, Found),
    (   within_share(2000 + 150 * Steps, Found, Run, Known)
    ->  Outcome = Known
    ;   Steps >= 400
    ->  Fewer is Steps // 8,
        outcome(Program, Query, Fewer, Outcome)
    ;   Outcome = unknown
    ).

candidate_loops(Program, Key, Witness, Effort, Certificate) :-
    candidate_outcome(Program, Key, Effort, Witness, Outcome),
    candidate_loops(Program, Key, Witness, Outcome, Effort, Certificate).

candidate_loops(Program, Key, Witness, Outcome, Effort, Certificate) :-
    effort(Effort, Budget),
    budget_steps(Budget, Steps),
    budget_inferences(Budget, Inferences),
    Fields = [steps(Steps), shares(Effort)],
    within_share(3 * Inferences // max(4, 2 * Effort), Found,
                 outcome_loops(Outcome, Program, call(Key, Witness, none), Effort, Fields, Found),
                 Certificate).

%!  query_outcome(+Program, +Key, +Goal:callable, +Effort:integer, -Outcome:nonvar) is det.
%!  query_loops(+Program, +Key, +Witness:callable, +Outcome:nonvar, +Effort:integer,
%!              -Certificate:compound) is semidet.

query_outcome(Program, Key, Goal, Effort, Outcome) :-
    effort(Effort, Budget),
    budget_query_steps(Budget, Steps),
    outcome(Program, call(Key, Goal, none), Steps, Outcome).

query_loops(Program, Key, Witness, Outcome, Effort, Certificate) :-
    effort(Effort, Budget),
    budget_query_steps(Budget, Steps),
    budget_inferences(Budget, Inferences),
    Loops = outcome_loops(Outcome, Program, call(Key, Witness, none), Effort, [steps(Steps)],
                          Certificate),
    with_budget(3 * Inferences, Loops, fail).

%!  cyclic_loop(+Program, +Key, +Witness:callable, -Certificate:compound) is semidet.
%
%   Witness soon makes a cyclic term, and loops.

cyclic_loop(Program, Key, Witness, Certificate) :-
    query_outcome(Program, Key, Witness, 1, Outcome),
    (   Outcome = recurs(_, Point, _)
    ->  true
    ;   starting_points(Outcome, [Point|_])
    ),
    effort(1, Budget),
    budget_query_steps(Budget, Steps),
    run_until(Program, call(Key, Witness, none), Steps, unknown, Point, paused([Goal|_], _, _)),
    cyclic_term(Goal),
    query_outcome(Program, Key, Witness, 2, Longer),
    query_loops(Program, Key, Witness, Longer, 2, Certificate).

%!  pattern_loops(+Program, +Key, +Pattern:pair, +Settings:list, +Effort:integer,
%!                -Certificate:compound) is semidet.
%!  never_raises(+Program, +Key, +Witness:callable, +Effort:integer,
%!               -Certificate:compound) is semidet.

pattern_loops(Program, Key, Pattern, Settings, Effort, Certificate) :-
    thaw_term(Pattern, Goal),
    (   term_attvars(Goal, [])
    ->  effort(Effort, Budget),
        budget_steps(Budget, Steps),
        run_outcome(Program, call(Key, Goal, none), Steps, loaded, Outcome),
        Fields = [steps(Steps), settings([any_input])]
    ;   Outcome = unknown,
        Fields = [settings([any_input|Settings])]
    ),
    outcome_loops(Outcome, Program, call(Key, Goal, none), Effort, Fields, Certificate).

never_raises(Program, Key, Witness, Effort, Certificate) :-
    Fields = [shares(2), allowed([start-end])],
    outcome_loops(unknown, Program, call(Key, Witness, none), Effort, Fields, Certificate).

outcome_loops(finished, _, _, _, _, _) =>
    fail.
outcome_loops(blocked(Leaf, _), _, _, Effort, _, _), hopeless(Leaf, Effort) =>
    fail.
outcome_loops(recurs(First, Second, _), _, _, _, Fields, Certificate) =>
    memberchk(steps(Steps), Fields),
    Fuel is Steps + 2,
    Certificate = recurrent_run(First, Second, Fuel).
outcome_loops(Outcome, Program, Query, Effort, Fields, Certificate) =>
    starting_points(Outcome, Points),
    new_trial(Program, Query, Effort, [points(Points)|Fields], Trial),
    trial_budget(Trial, Budget),
    budget_schedule(Budget, Schedule),
    nth1(Rank, Schedule, Way),
    (   Method = from(query, [])
    ;   Rank =< 3,
        method(Trial, Effort, Rank, Method)
    ),
    spend(0),
    proves(Method, Trial, Way, Certificate),
    !.

%   The summaries would come to the same goal. One that may raise needs a catch/3, which is rare.

hopeless(opaque(_, _, _), _).
hopeless(Leaf, 1) :-
    leaf_properties(Leaf, Properties),
    \+ (   member(Property, Properties),
           functor(Property, Name, _),
           memberchk(Name, [safe, succeeds, constraint, defers])
       ).

%   What else to try depends on what the earlier searches have met.

method(Trial, Effort, Rank, Method) :-
    trial_points(Trial, Points),
    (   Effort > 2,
        Rank =:= 1,
        met(Trial, lists),
        Points = [Point|_],
        Method = ceilings(Point)
    ;   ( Rank =:= 1 -> member(Point, Points) ; Points = [Point|_] ),
        Method = from(Point, [])
    ;   met(Trial, world),
        Method = from(query, [worldless])
    ;   Effort > 1,
        met(Trial, integers),
        Rank =\= 2,
        ( Points = [Start|_] -> true ; Start = query ),
        Method = from(Start, [related])
    ;   met(Trial, constraint),
        (   trial_allowed(Trial, [_|_])
        ->  Method = from(query, [posted])
        ;   trial_query(Trial, Query),
            term_attvars(Query, []),
            Method = labelling
        )
    ).

met(Trial, Obstacle) :-
    trial_obstacles(Trial, met(Obstacles)),
    memberchk(Obstacle, Obstacles).

proves(from(query, Settings), Trial, Way, Certificate) =>
    trial_query(Trial, Query),
    trial_allowed(Trial, Allowed),
    invariant(Trial, Way, Query, Settings, [allowed(Allowed)], Certificate).
proves(from(Point, Settings), Trial, Grain0-Rounds, Certificate) =>
    ( Grain0 == fine -> Grain = headed ; Grain = Grain0 ),      % lists are long by then
    trial_program(Trial, Program),
    trial_query(Trial, Query),
    trial_steps(Trial, Steps),
    ( any_input(Trial) -> Start = loaded ; start(Program, Start) ),
    run_until(Program, Query, Steps, Start, Point, paused(Goals, State, _)),
    resolvent(Goals, State, Pattern, Body),
    invariant(Trial, Grain-Rounds, Body, Settings, [contents(State)], Run),
    Fuel is Steps + 2,
    Certificate = endless_after(Point, Fuel, Pattern, Run).
proves(ceilings(Point), Trial0, _, Certificate) =>
    set_shares_of_trial(0.4, Trial0, Trial),    % the dearest way, and tried only once
    proves(from(Point, [related, ceilings]), Trial, headed-2, Certificate).
proves(labelling, Trial, Way, Certificate) =>
    trial_query(Trial, Query),
    invariant(Trial, Way, Query, [labelled], [], Endless),
    invariant(Trial, Way, Query, [posted], [allowed([start-end])], Run),
    Certificate = uncut_branch(labelled(Endless), Run).

any_input(Trial) :-
    (   trial_settings(Trial, Settings),
        memberchk(any_input, Settings)
    ->  true
    ;   trial_program(Trial, Program),
        program_distrusts(Program, input_at_end)
    ).

invariant(Trial, Grain-Rounds, Body, Extra, Fields, Certificate) :-
    trial_program(Trial, Program),
    trial_budget(Trial, Budget),
    budget_inferences(Budget, Inferences),
    budget_steps(Budget, Fuel),
    budget_schedule(Budget, Schedule),
    length(Schedule, Ways),
    trial_shares(Trial, Shares),
    Share is integer(2 * Inferences / (Shares * (Ways + 1))),
    trial_settings(Trial, Own),
    ( any_input(Trial) -> append([any_input|Own], Extra, Settings) ; append(Own, Extra, Settings) ),
    trial_obstacles(Trial, Obstacles),
    All = [ grain(Grain), rounds(Rounds), fuel(Fuel), settings(Settings), obstacles(Obstacles)
          | Fields
          ],
    within_share(Share, Found, find_invariant(Program, Body, All, Found), Certificate).

%   Budgets do not nest; failing back restores the caller's.

:- meta_predicate within_share(+, ?, 0, -).

within_share(Inferences, Template, Goal, Result) :-
    findall(Template, with_budget(Inferences, Goal, fail), [Result]).
