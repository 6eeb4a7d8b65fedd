:- module(nonterm_lint_goals,
          [ started_goal/3,             % +Source, +Written, -Started
            sees_all_clauses/2          % +Written, +Started
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../program').
:- use_module(clauses).

/** <module> Directives, initialization goals and tests, as the calls that they make
*/

%!  started_goal(+Source, +Written:compound, -Started:compound) is semidet.
%
%   Written is a goal/4 of source_goals/2, and Started is started(Program, Key, Head, Demand, Goal).
%   Running Head, a call of Key in Program, is running Goal. Fails for what is not run, or is
%   expected to be stopped.

started_goal(Source, goal(Kind, Module, Body, _), started(Program, Key, Head, Demand, Goal)) :-
    callable(Body),
    run_as(Kind, Body, Whole, Demand),
    Goal = Module:Whole,
    copy_term(Goal, Copy),
    catch(query_program(Source, Copy, Program, Key, Head), error(type_error(_, _), _), fail).

run_as(test(_, Options), Body, Goal, Demand) =>
    \+ ( member(Option, Options), ( var(Option) ; skipping(Option) ) ),
    (   member(Option, Options),
        ( Option = all(_) ; Option = set(_) )
    ->  Demand = all
    ;   Demand = first
    ),
    foldl(prepared(Options), [setup, forall], Body, Goal).
run_as(_, Body, Goal, Demand) =>
    Goal-Demand = Body-first.

skipping(blocked(_)).
skipping(fixme(_)).
skipping(condition(_)).
skipping(throws(_)).
skipping(error(_)).
skipping(error(_, _)).

%   Of the cases of forall/1, only the first is sure to be run.

prepared(Options, Name, Body, Goal) :-
    Option =.. [Name, Before],
    (   memberchk(Option, Options)
    ->  Goal = (once(Before), Body)
    ;   Goal = Body
    ).

%!  sees_all_clauses(+Written:compound, +Started:compound) is semidet.
%
%   Proofs are about the whole program, but a directive runs before the rest has been loaded.

sees_all_clauses(goal(Kind, _, _, at(File, Line)), started(Program, Key, _, _, _)) :-
    (   Kind == directive
    ->  reached_keys(Program, Key, Keys),
        \+ ( member(Reached, Keys),
             program_clauses(Program, Reached, Clauses),
             member(clause(_, _, origin(File, Later, _, _)), Clauses),
             Later > Line
           )
    ;   true
    ).
