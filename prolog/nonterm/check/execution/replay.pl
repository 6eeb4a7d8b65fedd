:- module(nonterm_check_execution_replay,
          [ replay/6,                   % +Program, +Body, +Fuel, +Log, -Answers, -End
            replay_finishes/3,          % +Program, +Body, +Fuel
            replay_until/6              % +Program, +Body, +Fuel, +Log, +Stop, -Stopped
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module(library(when)).
:- use_module('../../program').
:- use_module(log).
:- use_module(primitives).
:- use_module(values).
:- use_module(world).

/** <module> Running a concrete body as Prolog would

The replay takes the same steps as SWI-Prolog, in the same order. It gives up at anything whose
effect it cannot reproduce, and when it has made more calls than it has fuel.

The _points_ of a run are numbered as they come: each call of a predicate, of between/3, length/2
or repeat/0, and each return to repeat/0. A run is deterministic. So it never ends if a call that
has no answer yet leads to a variant of itself, or if repeat/0 is returned to, while the world holds
what it held before. Nor does it end if the goals after an endless between/3 fail and leave the
world as it was, before any gets the number. Only a catcher that takes resource errors might then
end it. That needs a loop that takes room: a recursion, or one whose answers are collected.
*/

%   `mark` describes the first point of a recurrence, and `inside` lists the open calls since then.

:- record run(program, fuel, log=none, world=none, stop=never, point=0, last_answer=0,
              catches_overflow=false, collects=false, delays=false, mark=none, inside=outside).

%!  replay(+Program, +Body:nonvar, +Fuel:integer, +Log:nonvar, -Answers:list, -End:atom) is semidet.
%
%   In any world, Body binds the list of its variables to each of Answers in turn; End is `end` if
%   it then fails and `raise` if it raises. Fails if the replay gives up.

replay(Program, Body, Fuel, Log, Answers, End) :-
    term_variables(Body, Variables),
    make_run([program(Program), fuel(Fuel), log(Log)], Run),
    events(Variables, Body, Run, Events),
    append(Found, [End], Events),
    findall(Answer, member(answer(Answer), Found), Answers),
    !.

%!  replay_finishes(+Program, +Body:nonvar, +Fuel:integer) is semidet.
%
%   Body finishes, whatever the world holds at the start.

replay_finishes(Program, Body, Fuel) :-
    in_new_world(Program, unknown, World,
                 (   make_run([program(Program), fuel(Fuel), world(World)], Run),
                     events([], Body, Run, _)
                 )).

%!  replay_until(+Program, +Body:nonvar, +Fuel:integer, +Log:nonvar, +Stop:compound,
%!               -Stopped:compound) is semidet.
%
%   The run of Body comes to Stop, and no catcher can take an overflow from there on. Stopped is
%   stopped(Found, Contents, Assumptions, LastAnswer), with the contents of the world and the last
%   point before the latest answer, or 0.
%
%     - For pause(Point), Found lists the goal there and those that wait for it, up to one that
%       cuts or fails, or is `unknown`.
%     - For recur(First, Second), the run recurs between these points, through the steps Found.
%       Both are the same for between/3.

replay_until(Program, Body, Fuel, Log, Stop, Stopped) :-
    Fields = [program(Program), fuel(Fuel), log(Log), world(World), stop(Stop)],
    in_new_world(Program, fresh, World,
                 catch(( make_run(Fields, Run), events([], Body, Run, _), fail ),
                       replay_stops(Thrown),
                       Stopped = Thrown)).

events(Template, Body, Run, Events) :-
    catch(findall(Event, event(Template, Body, Run, Event), Events), replay_gives_up, fail).

event(Template, Body, Run, Event) :-
    b_setval(nonterm_replay, Run),
    catch((   opaque_to_cut(Body, [], Run),
              run_point(Run, Point),
              nb_set_last_answer_of_run(Point, Run),
              Event = answer(Template)
          ;   Event = end
          ),
          program_raises(_),
          Event = raise).

opaque_to_cut(Body, After, Run) :-
    prolog_current_choice(Choice),
    solve(Body, Choice, After, Run).

%   A soft cut removes its choice point, so a later cut in its test needs another to go back to.

behind_barrier(Body, After, Run) :-
    opaque_to_cut(Body, After, Run).
behind_barrier(_, _, _) :-
    fail.

solve(true, _, _, _) =>
    true.
solve(fail, _, _, _) =>
    fail.
solve(cut, Choice, _, _) =>
    prolog_cut_to(Choice).
solve(and(declared(Properties, Goal, _), if(and(_, and(Body, fail)), true, true)), _, _, Run),
        memberchk(wakes(_), Properties) =>
    set_delays_of_run(true, Run),
    delay(Goal, Body).
solve(and(builtin(between(Low, High, Number), At), Goals), Choice, After, Run),
        run_stop(Run, recur(Point, Point)), run_point(Run, Before), Point =:= Before + 1 =>
    insist(( integer(Low), atom(High), memberchk(High, [inf, infinite]), free(Number) )),
    before_use(Goals, Number, Blind, Others),
    insist(concrete(Blind)),
    nb_set_point_of_run(Point, Run),
    run_world(Run, World),
    between(Low, High, Number),
    burn(Run),
    world_contents(World, Contents),
    duplicate_term(Contents, Earlier),
    Round = answered(false),
    (   solve(Blind, Choice, [Others|After], Run),
        nb_setarg(1, Round, true)
    ;   Round == answered(false),
        world_contents(World, Now),
        variant_terms(Now, Earlier),
        stop([builtin(between(Low, High, _), At)], in_place, Run)
    ),
    solve(Others, Choice, After, Run).
solve(and(First, Second), Choice, After, Run) =>
    solve(First, Choice, [Second|After], Run),
    solve(Second, Choice, After, Run).
solve(or(First, Second), Choice, After, Run) =>
    ( solve(First, Choice, After, Run) ; solve(Second, Choice, After, Run) ).
solve(if(Test, Then, Else), Choice, After, Run) =>
    (   opaque_to_cut(Test, [cut], Run)
    ->  solve(Then, Choice, After, Run)
    ;   solve(Else, Choice, After, Run)
    ).
solve(soft_if(Test, Then, Else), Choice, After, Run) =>
    (   behind_barrier(Test, [Then|After], Run)
    *-> solve(Then, Choice, After, Run)
    ;   solve(Else, Choice, After, Run)
    ).
solve(scope(Body), _, After, Run) =>
    opaque_to_cut(Body, After, Run).
solve(catch(Body, Catcher, Recovery), _, After, Run) =>
    insist(independent(Body, Catcher)),
    catch(under_catcher(Body, Catcher, Recovery, After, Run),
          program_raises(Ball),
          recover(Ball, Catcher, Recovery, After, Run)).
solve(collect(Kind, Template, Body, Result, _), _, _, Run) =>
    burn(Run),
    run_collects(Run, Outer),
    set_collects_of_run(true, Run),
    collect(Kind, Template, Body, Result, Run),
    set_collects_of_run(Outer, Run).
solve(call(Key, Goal, At), _, After, Run) =>
    burn(Run),
    run_program(Run, Program),
    insist(program_tabling(Program, Key, none)),
    run_inside(Run, Outer),
    pass_point(call(Key, Goal, At), Key-Goal, After, Run, Point),
    program_clauses(Program, Key, Clauses),
    prolog_current_choice(Choice),
    member(Clause, Clauses),
    enter(Clause, Goal, Run, Body),
    solve(Body, Choice, After, Run),
    (   run_stop(Run, recur(First, _))
    ->  insist(Point \== First),
        set_inside_of_run(Outer, Run)
    ;   true
    ).
solve(builtin(repeat, At), _, After, Run) =>
    run_point(Run, Before),
    run_inside(Run, Outer),
    repeat,
    burn(Run),
    pass_point(builtin(repeat, At), repeat(Before), After, Run, _),
    set_inside_of_run(Outer, Run).
solve(builtin(Goal, At), _, After, Run) =>
    ( run_delays(Run, true) -> insist(blind_to_delays(Goal)) ; true ),
    (   Goal = throw(Ball)
    ->  insist(\+ may_be_rethrown(Ball)),
        throw(program_raises(ball(Ball)))
    ;   runnable(Goal)
    ->  (   ( Goal = between(_, _, _) ; Goal = length(_, _) )
        ->  pass_point(builtin(Goal, At), none, After, Run, _)
        ;   true
        ),
        raising(run_builtin(Goal))
    ;   other_leaf(builtin(Goal, At), Run)
    ),
    burn(Run).
solve(declared(Properties, Goal, At), _, _, Run) =>
    (   concrete(Goal),
        is_exact(Properties)
    ->  insist(small_term(Goal)),
        raising(run_builtin(Goal))
    ;   other_leaf(declared(Properties, Goal, At), Run)
    ),
    burn(Run).
solve(undefined(_, _), _, _, _) =>
    throw(program_raises(missing)).
solve(_, _, _, _) =>
    throw(replay_gives_up).

before_use(Goals, Number, Blind, Others) :-
    (   independent(Goals, Number)
    ->  Blind-Others = Goals-true
    ;   Goals = and(First, Later),
        independent(First, Number)
    ->  Blind = and(First, More),
        before_use(Later, Number, More, Others)
    ;   Blind-Others = true-Goals
    ).

enter(Clause, Goal, Run, Body) :-
    Clause = clause(Head, Stored, Origin),
    unifiable(Head, Goal, Bindings),
    ( run_delays(Run, true) -> insist(\+ wakes_late(Stored, Bindings, Goal)) ; true ),
    copy_term(Head-Stored, Goal-Body),
    run_log(Run, Log),
    note(Log, clause(Origin)).

other_leaf(Leaf, Run) :-
    run_world(Run, World),
    (   surely_idle(Leaf)
    ->  true
    ;   arithmetic_constraint(Leaf, Goal)
    ->  insist(runnable(Goal)),
        raising(Goal)
    ;   insist(World \== none),
        world_step(Leaf, World)
    ).

:- meta_predicate raising(0).

raising(Goal) :-
    catch(Goal, error(Formal, Context), raise_error(Formal, Context)).

raise_error(Formal, Context) :-
    goal_error(Formal, Context),
    throw(program_raises(ball(error(Formal, Context)))).

under_catcher(Body, Catcher, Recovery, After, Run) :-
    (   stops_overflow(Catcher, Recovery)
    ->  run_catches_overflow(Run, Outer),
        set_catches_overflow_of_run(true, Run),
        opaque_to_cut(Body, After, Run),
        set_catches_overflow_of_run(Outer, Run)
    ;   opaque_to_cut(Body, After, Run)
    ).

%   How an existence error names its predicate depends on where the program is loaded.

recover(missing, Catcher, _, _, _) :-
    insist(\+ unifiable(Catcher, error(existence_error(procedure, _), _), _)),
    throw(program_raises(missing)).
recover(ball(Ball), Catcher, Recovery, After, Run) :-
    insist(term_attvars(Catcher, [])),
    ( run_delays(Run, true) -> insist(term_attvars(Ball, [])) ; true ),
    (   Ball = Catcher
    ->  opaque_to_cut(Recovery, After, Run)
    ;   throw(program_raises(ball(Ball)))
    ).

collect(findall, Template, Body, Result, Run) =>
    findall(Template, opaque_to_cut(Body, [fail], Run), Found),
    Result = Found.
collect(aggregate_all, Template, Body, Result, Run), Template =.. [Name, Value] =>
    findall(Value, opaque_to_cut(Body, [fail], Run), Values),
    insist(( maplist(integer, Values), var(Result), independent(Result, Body) )),
    insist(memberchk(Name-Fold, [sum-sum_list, max-max_list, min-min_list])),
    insist(Values \== [] ; Name == sum),
    call(Fold, Values, Total),
    Result = Total.
collect(_, _, _, _, _) =>
    throw(replay_gives_up).

burn(Run) :-
    run_fuel(Run, Fuel),
    insist(Fuel > 0),
    Left is Fuel - 1,
    nb_set_fuel_of_run(Left, Run).

%   Identity must recur: Key-Goal for a call, or the point before one particular repeat/0.

pass_point(Leaf, Identity, After, Run, Point) :-
    run_point(Run, Before),
    Point is Before + 1,
    nb_set_point_of_run(Point, Run),
    run_stop(Run, Stop),
    (   Stop == pause(Point)
    ->  stop([Leaf|After], growing, Run)
    ;   Stop = recur(First, Second),
        Point >= First,
        First \== Second
    ->  watch(Point, First-Second, Leaf, Identity, Run)
    ;   true
    ).

watch(Point, First-Second, Leaf, Identity, Run) :-
    run_world(Run, World),
    (   Point =:= First
    ->  insist(( Identity \== none, concrete(Identity) )),
        world_contents(World, Contents),
        nb_set_mark_of_run(Identity-Contents, Run),
        Inside = []
    ;   run_inside(Run, Inside)
    ),
    (   Point =:= Second
    ->  insist(( Point > First, ( Identity = repeat(_) ; Inside \== outside ) )),
        world_contents(World, Now),
        run_mark(Run, Mark),
        insist(( concrete(Identity), variant_terms(Mark, Identity-Now) )),
        (   Identity = repeat(_)
        ->  stop([Leaf], in_place, Run)
        ;   reverse([Leaf|Inside], Calls),
            stop(Calls, growing, Run)
        )
    ;   Inside \== outside,
        Leaf = call(_, _, _)
    ->  ( run_log(Run, none) -> Seen = none ; copy_term_nat(Leaf, Seen) ),
        set_inside_of_run([Seen|Inside], Run)
    ;   true
    ).

stop(Found, Room, Run) :-
    insist(( run_catches_overflow(Run, false) ; Room == in_place, run_collects(Run, false) )),
    run_world(Run, World),
    world_contents(World, Contents),
    world_assumptions(World, Assumptions),
    run_last_answer(Run, LastAnswer),
    throw(replay_stops(stopped(Found, Contents, Assumptions, LastAnswer))).

%   Delayed goals are handed to SWI-Prolog, which wakes them where it would wake the user's.

delay(freeze(Variable, _), Body) =>
    freeze(Variable, woken(Body)).
delay(when(Condition, _), Body) =>
    raising(when(Condition, woken(Body))).
delay(_, _) =>
    throw(replay_gives_up).

woken(Body) :-
    b_getval(nonterm_replay, Run),
    opaque_to_cut(Body, [unknown], Run).

%   With the flag optimise_unify, the unifications that open a body are done with that of the head,
%   and nothing wakes until all are done.

wakes_late(and(builtin(_ = _, _), Rest), _, Goal),
        ( Rest = builtin(_ = _, _) ; Rest = and(builtin(_ = _, _), _) ) =>
    term_attvars(Goal, Variables),
    include(waiting, Variables, [_|_]).
wakes_late(Body, Bindings, _) =>
    ( Body = builtin(_ = _, _) ; Body = and(builtin(_ = _, _), _) ),
    member(Variable = _, Bindings),
    waiting(Variable).

waiting(Variable) :-
    get_attrs(Variable, Attributes),
    Attributes \= att(dif, _, []).

%   Our attributes are not the user's, which a few built-ins would notice.

blind_to_delays(Goal) :-
    functor(Goal, Name, _),
    \+ ( memberchk(Name, [=@=, \=@=, term_size, term_attvars, variant_sha1, variant_hash]),
         \+ concrete(Goal)
       ).
