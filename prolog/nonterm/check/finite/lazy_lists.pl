:- module(nonterm_check_finite_lazy_lists,
          [ lazy_list_holds/4,          % +Program, +Root, +Reason, +Changes
            demand_is_finite/2          % +Program, +Roots
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../../program/resources').
:- use_module(models).

/** <module> Checking a model of a producer that works on demand

A woken goal reaches the terms of the rest of the program only through its output. It may match the
principal functor of that, make some of its arguments ground, and freeze on the others. Each wake
thus removes a variable from those terms or goes down into them, so a cascade of wakes is finite.
What is left is that each woken goal ends; the model reaches every one, given enough fuel.
*/

%!  lazy_list_holds(+Program, +Root:compound, +Reason:compound, +Changes:list(pair)) is semidet.

lazy_list_holds(Program, Root, produces(Loop, Outputs), Changes) :-
    is_loop(Program, Root, Loop),
    demand_is_finite(Program, [Root]),
    maplist(described, Loop, Outputs),
    keys_below(Program, Loop, Below),
    ord_subtract(Below, Loop, Helpers),
    \+ ( leaf_of(Program, Helpers, Leaf), runs_goals_later(Leaf) ),
    maplist(longer_key(fuel), Loop, New),
    only_changes(Program, Changes, Loop, New),
    forall(member(Output, Outputs), is_producer(Program, Outputs, Changes, Output)).

%!  demand_is_finite(+Program, +Roots:list) is semidet.
%
%   No built-in that Roots reach asks a producer for one cell after the other.

demand_is_finite(Program, Roots) :-
    keys_below(Program, Roots, Keys),
    \+ ( leaf_of(Program, Keys, Leaf), may_chase_tail(Leaf) ).

described(Key, Key-output(Position, Status)) :-
    integer(Position),
    memberchk(Status, [waiting, bound]).

is_producer(Program, Outputs, Changes, Key-Output) :-
    program_tabling(Program, Key, none),
    entrance_body(fuel, ground, Key, Head, Start),
    changed_clauses(Changes, Key, Entrance),
    same_clauses(Entrance, [clause(Head, Start, _)]),
    program_clauses(Program, Key, Original),
    maplist(expected_clause(Outputs, Output), Original, Expected),
    longer_key(fuel, Key, Longer),
    changed_clauses(Changes, Longer, Clauses),
    same_clauses(Clauses, Expected).

% The grammar collects each use of the output and of its tails: matched(Tail), passed(Tail), and
% other(Term) for the terms in which neither may occur.
expected_clause(Outputs, output(Position, Status), Stored, clause(Longer, Model, _)) :-
    copy_term(Stored, clause(Head, Body, _)),
    longer_goal(Head, Fuel, Longer),
    Head =.. [_|Arguments],
    nth1(Position, Arguments, Given, Others),
    Scope = scope(Outputs, Head-Body, Output),
    (   var(Given)
    ->  Output = Given,
        phrase(goals(Body, Scope, Status, Fuel, Model), Uses)
    ;   Status == bound,
        Model = and(Demand, Rest),
        phrase(( match(Given, Scope, Demand), goals(Body, Scope, Status, Fuel, Rest) ), Uses)
    ),
    convlist(use(matched), Uses, Matched),
    convlist(use(passed), Uses, Passed),
    convlist(use(other), Uses, Terms),
    is_set([Output|Matched]),
    append([Output|Matched], Passed, Reserved),
    forall(member(Variable, Reserved), ( var(Variable), free_of_var(Variable, Others-Terms) )).

use(Name, Use, Term) :-
    Use =.. [Name, Term].

goals(Body, Scope, Status, Fuel, Model) -->
    { Scope = scope(Outputs, Clause, Output) },
    (   { Body = if(Now, Run, and(Delay, Later)), leaf_property(Delay, wakes(_)) }
    ->  { Status == waiting,
          Later == if(and(Now, and(Run, fail)), true, true),
          Now = builtin(Condition, _),
          Condition == nonvar(Output),
          term_variables(Run, Variables),
          exclude(local_to(Body, Clause, Output), Variables, Inputs),
          demands_ground(Inputs, Demand),
          Pay = builtin(Fuel = s(Less), at(none, 0)),
          Model = and(Demand, and(Delay, if(and(Now, and(Pay, and(Woken, fail))), true, true)))
        },
        goals(Run, Scope, bound, Less, Woken)
    ;   { member(Body-Model, [and(A, B)-and(C, D), or(A, B)-or(C, D)]) }
    ->  goals(A, Scope, Status, Fuel, C),
        goals(B, Scope, Status, Fuel, D)
    ;   { Body = if(A, B, C) }
    ->  { Model = if(D, E, F) },
        goals(and(A, and(B, C)), Scope, Status, Fuel, and(D, and(E, F)))
    ;   { Body = builtin(A = B, _), select(Side, [A, B], [Pattern]), Side == Output }
    ->  { Status == bound, nonvar(Pattern), Model = and(Body, Demand) },
        match(Pattern, Scope, Demand)
    ;   { Body = call(Key, Goal, _), memberchk(Key-output(Position, Wanted), Outputs) }
    ->  { Goal =.. [_|Arguments],
          nth1(Position, Arguments, Argument, Others),
          longer_call(fuel, Body, Fuel, Model)
        },
        [other(Others)],
        (   { Argument == Output }
        ->  { Wanted == Status }
        ;   { Wanted == waiting },
            [passed(Argument)]
        )
    ;   { forall(body_goal(Body, Leaf), stays_outside(Leaf, Outputs)), Model = Body },
        [other(Body)]
    ).

stays_outside(Leaf, Outputs) :-
    \+ runs_goals_later(Leaf),
    \+ ( Leaf = call(Key, _, _), memberchk(Key-_, Outputs) ).

local_to(Part, Clause, Output, Variable) :-
    (   Variable == Output
    ->  true
    ;   occurrences_of_var(Variable, Part, Count),
        occurrences_of_var(Variable, Clause, Count)
    ).

match(Pattern, Scope, Demand, [other(Values)|Uses], Tail) :-
    Pattern =.. [_|Arguments],
    partition(is_handed_on(Scope), Arguments, Tails, Values),
    demands_ground(Values, Demand),
    foldl(matched, Tails, Uses, Tail).

matched(Variable, [matched(Variable)|Uses], Uses).

is_handed_on(scope(Outputs, _-Body, _), Term) :-
    var(Term),
    body_goal(Body, call(Key, Goal, _)),
    memberchk(Key-output(Position, waiting), Outputs),
    arg(Position, Goal, Argument),
    Argument == Term,
    !.
