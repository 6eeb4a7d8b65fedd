:- module(nonterm_execution_interpreter,
          [ run_outcome/5,              % +Program, +Body, +Steps, +Start, -Outcome
            run_until/6,                % +Program, +Body, +Steps, +Start, +Point, -Paused
            run_answers/5,              % +Program, +Body, +Steps, -Answers, -End
            bounded_run/5,              % +Program, +Key, +Goal, +Limits, -Run
            traced_run/5,               % +Program, +Key, +Goal, +Steps, -Run
            builtin_answers/2           % +Goal, -Answers
          ]).
:- use_module(library(apply)).
:- use_module(library(dif)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module(guards).
:- use_module(machine).
:- use_module(world).

/** <module> Running a query for a few steps, with no effect on anything else

machine.pl takes the steps, and defines the points of a run.
*/

%!  run_outcome(+Program, +Body:nonvar, +Steps:integer, +Start:atom, -Outcome:nonvar) is det.
%
%   Start describes the world, as for with_world/4. Outcome is one of
%
%     - `finished`
%     - recurs(First, Second, Assumptions), between two points
%     - overrun(Place)
%     - blocked(Leaf, Place), by a goal that cannot be run; Place may be `none`
%     - demands(Hole, Samples), where the run depends on a part of Body that is not chosen yet
%
%   Place is place(Calls, Generator): the open calls as call(Point, Key, At), innermost first, and
%   the point of the endless generator that answered last, or 0.

run_outcome(Program, Body, Steps, Start, Outcome) :-
    signal(Program, Body, Steps, Start, recur, Signal),
    ( Signal = thrown(_) -> Outcome = finished ; Outcome = Signal ).

%!  run_until(+Program, +Body:nonvar, +Steps:integer, +Start:atom, +Point:integer,
%!            -Paused:compound) is semidet.
%
%   Paused is paused(Goals, State, Assumptions): the goal at Point and those that wait for it, the
%   world there, and what the run has assumed. The last goal is `unknown` if it is not all.

run_until(Program, Body, Steps, Start, Point, Paused) :-
    signal(Program, Body, Steps, Start, pause(Point), Signal),
    Signal = paused(_, _, _),
    Paused = Signal.

signal(Program, Body, Steps, Start, Task, Signal) :-
    with_world(Program, Start, World,
               catch(( run_body(Program, Body, Steps, World, Task, _), fail
                     ; Signal = finished
                     ),
                     interpreter(Signal),
                     true)).

%!  run_answers(+Program, +Body:nonvar, +Steps:integer, -Answers:list, -End:atom) is semidet.
%
%   In any world, Body finishes with End, `end` or `raise`, after a few small Answers for its
%   variables.

run_answers(Program, Body, Steps, Answers, End) :-
    term_variables(Body, Variables),
    findall(Event,
            limit(34, catch(( run_body(Program, Body, Steps, none, run, _), Event = Variables
                            ; Event = end
                            ),
                            interpreter(Signal),
                            ( Signal = thrown(_) -> Event = raise ; Event = gave_up ))),
            Events),
    once(append(Answers, [End], Events)),
    memberchk(End, [end, raise]),
    maplist(plain_answer, Answers).

plain_answer(Answer) :-
    term_attvars(Answer, []),
    fits(Answer, 600).

%!  bounded_run(+Program, +Key, +Goal:callable, +Limits:nonvar, -Run:compound) is det.
%
%   Run is run(Outcome, Answers), for reports. Limits is a number of steps, and Answers then has the
%   first five as Step-Instance; or limits(Steps, Most), and the run stops at the Most-th answer.
%   Outcome is `finished`, raised(Ball), `enough`, blocked(Leaf), or overrun(Calls) with the
%   innermost open calls as Key-At. Standard input is at its end.

bounded_run(Program, Key, Goal, limits(Steps, Most), Run) =>
    reported_run(Program, Key, Goal, Steps, run, stop_at(Most), Run).
bounded_run(Program, Key, Goal, Steps, Run) =>
    reported_run(Program, Key, Goal, Steps, run, first(5), Run).

%!  traced_run(+Program, +Key, +Goal:callable, +Steps:integer, -Run:compound) is det.
%
%   As bounded_run/5, but every answer is listed, after the fifth as Step-later. In overrun(Branch),
%   Branch has the calls and endless generators that backtracking has not undone, last first, as
%   entered(Point, ParentPoint, Leaf, Origin, StepsLeft). Leaf is as it was called, and Origin is
%   that of the clause, or `none`.

traced_run(Program, Key, Goal, Steps, Run) :-
    reported_run(Program, Key, Goal, Steps, trace, all, Run).

reported_run(Program, Key, Goal0, Steps, Task, Wanted, run(Outcome, Answers)) :-
    copy_term_nat(Goal0, Goal),
    Answered = ( call_nth(run_body(Program, call(Key, Goal, none), Steps, World, Task, Step), Nth),
                 shown(Wanted, Nth, Goal, Instance),
                 Event = Step-Instance
               ),
    with_world(Program, at_end, World,
               findall(Event,
                       catch(( Answered ; Event = finished ), interpreter(Signal), Event = Signal),
                       Events)),
    once(append(Answers, [Last], Events)),
    reported(Last, Outcome).

shown(first(Most), Nth, Goal, Instance) =>
    Nth =< Most,
    copy_term_nat(Goal, Instance).
shown(stop_at(Most), Nth, Goal, Instance) =>
    ( copy_term_nat(Goal, Instance) ; Nth >= Most, throw(interpreter(enough)) ).
shown(all, Nth, Goal, Instance) =>
    ( shown(first(5), Nth, Goal, Early) -> Instance = Early ; Instance = later ).

reported(thrown(known(Ball)), Outcome) =>
    Outcome = raised(Ball).
reported(thrown(undefined(Goal)), Outcome) =>
    functor(Goal, Name, Arity, _),
    Outcome = raised(error(existence_error(procedure, Name/Arity), _)).
reported(blocked(Leaf, _), Outcome) =>
    Outcome = blocked(Leaf).
reported(overrun(place(Open, _)), Outcome) =>
    findall(Key-At, limit(20, member(call(_, Key, At), Open)), Calls),
    Outcome = overrun(Calls).
reported(Signal, Outcome) =>
    Outcome = Signal.

%!  builtin_answers(+Goal:callable, -Answers:list) is semidet.
%
%   Goal raises nothing and has at most a dozen Answers for its variables.

builtin_answers(Goal, Answers) :-
    may_run(Goal),
    term_variables(Goal, Variables),
    unless_error(findall(Variables, limit(13, Goal), Answers), fail),
    \+ length(Answers, 13),
    maplist(plain_answer, Answers).
