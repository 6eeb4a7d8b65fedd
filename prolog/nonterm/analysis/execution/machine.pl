:- module(nonterm_execution_machine,
          [ run_body/6                  % +Program, +Body, +Steps, +World, +Task, -Used
          ]).
:- use_module(library(apply)).
:- use_module(library(dif)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module(library(when)).
:- use_module('../../program').
:- use_module('../budget').
:- use_module(guards).
:- use_module(holes).
:- use_module(world).

/** <module> The steps of the interpreter

It keeps Prolog's order, cuts, exceptions and delayed goals. It calls only the built-ins that
guards.pl admits, writes nothing, and has a world of its own.

The calls of predicates and of generators are the _points_ of a run, numbered as they come; so is
each return to repeat/0. A run _recurs_ if a call, before it has any answer, leads to a variant of
itself in the same world, or if repeat/0 finds the world as it was. Brent's method notices that: a
call is compared with one ancestor, which is replaced whenever the depth doubles. A run also recurs,
at one point, if the goals after an endless between/3 fail in the same way before any gets its
number.
*/

%   A machine is guarded under a catcher that takes resource errors, collecting inside findall/3,
%   and attributed once goals may hold holes or delays.

:- record machine(program, steps, world, task, points=0, generator=0, guarded=false,
                  collecting=false, attributed=false, branch=[]).
:- record frame(machine, depth=0, calls=[], checkpoint=none).
:- record checkpoint(point, key, goal, state, answered=false).

%!  run_body(+Program, +Body:nonvar, +Steps:integer, +World:nonvar, +Task:nonvar,
%!           -Used:integer) is nondet.
%
%   Body has an answer after Used steps. World may be `none`. Task is `run`, `recur` to watch for a
%   recurrence, `trace` to keep the branch, or pause(Point).
%
%   @throws interpreter(Signal), where Signal is thrown(Ball) or as interpreter.pl describes.

run_body(Program, Body, Steps, World, Task, Used) :-
    ( term_attvars(Body, []) -> Attributed = false ; Attributed = true ),
    make_machine([ program(Program), steps(Steps), world(World), task(Task),
                   attributed(Attributed) ], Machine),
    b_setval(nonterm_machine, Machine),
    make_frame([machine(Machine)], Frame),
    prove(scope(Body), _, [], Frame),
    machine_steps(Machine, Left),
    Used is Steps - Left.

%   prove(+Body, +Parent, +Waiting, +Frame): a cut goes back to the choice Parent. Waiting lists the
%   goals that run once Body has succeeded, as far as the first that cuts or fails.

prove(true, _, _, _).
prove(cut, Parent, _, _) :-
    prolog_cut_to(Parent).
prove(and(Left, Right), Parent, Waiting, Frame) :-
    (   suspension(Left, Right, Goal, Delayed)
    ->  suspend(Goal, Delayed, Left, Frame)
    ;   blind_to_count(Left, Right, Frame, Blind, Others)
    ->  frame_machine(Frame, Machine),
        machine_points(Machine, Before),
        prove(Left, Parent, [Right|Waiting], Frame),
        Point is Before + 1,
        unless_idle(prove(Blind, Parent, [Others|Waiting], Frame), Point, Machine),
        prove(Others, Parent, Waiting, Frame)
    ;   prove(Left, Parent, [Right|Waiting], Frame),
        prove(Right, Parent, Waiting, Frame)
    ).
prove(or(Left, Right), Parent, Waiting, Frame) :-
    (   prove(Left, Parent, Waiting, Frame)
    ;   prove(Right, Parent, Waiting, Frame)
    ).
prove(if(Condition, Then, Else), Parent, Waiting, Frame) :-
    (   prove(scope(Condition), _, [cut], Frame)
    ->  prove(Then, Parent, Waiting, Frame)
    ;   prove(Else, Parent, Waiting, Frame)
    ).
prove(soft_if(Condition, Then, Else), Parent, Waiting, Frame) :-
    (   prove(or(scope(Condition), fail), _, [Then|Waiting], Frame)
    *-> prove(Then, Parent, Waiting, Frame)
    ;   prove(Else, Parent, Waiting, Frame)
    ).
prove(scope(Goal), _, Waiting, Frame) :-
    prolog_current_choice(Parent),
    prove(Goal, Parent, Waiting, Frame).
prove(catch(Goal, Catcher, Recovery), _, Waiting, Frame) :-
    ( share_variable(Goal, Catcher) -> blocked(catch(Goal, Catcher, Recovery)) ; true ),
    catch(prove_guarded(Goal, Catcher, Recovery, Waiting, Frame),
          interpreter(thrown(Ball)),
          handle(Ball, Catcher, Recovery, Waiting, Frame)).
prove(collect(Kind, Template, Goal, Result, At), _, _, Frame) :-
    tick(Frame),
    frame_machine(Frame, Machine),
    Search = (   set_collecting_of_machine(true, Machine),
                 prove(scope(Goal), _, [fail], Frame),
                 charge(Template)
             ),
    (   Kind == findall
    ->  findall(Template, Search, Collected)
    ;   Kind == aggregate_all,
        Template =.. [Operation, Number],
        var(Result),
        \+ share_variable(Result, Goal),
        findall(Number, Search, Numbers),
        maplist(integer, Numbers),
        aggregated(Operation, Numbers, Collected)
    ->  true
    ;   blocked(collect(Kind, Template, Goal, Result, At))
    ),
    Result = Collected.
prove(call(Key, Goal, At), _, Waiting, Frame) :-
    tick(Frame),
    frame_machine(Frame, Machine),
    machine_program(Machine, Program),
    ( program_tabling(Program, Key, none) -> true ; blocked(call(Key, Goal, At)) ),
    point(Machine, [call(Key, Goal, At)|Waiting], Point),
    descend(Frame, call(Point, Key, At), Goal, Inner, Checkpoint),
    program_clauses(Program, Key, Clauses),
    snapshot(Machine, call(Key, Goal, At), Called),
    prolog_current_choice(Parent),
    member(clause(Head, Stored, Origin), Clauses),
    unifiable(Head, Goal, Bindings),
    (   machine_attributed(Machine, true)
    ->  force_bindings(Bindings, Goal, Clauses),
        ( wakes_out_of_turn(Bindings, Stored, Goal) -> blocked(call(Key, Goal, At)) ; true )
    ;   true
    ),
    copy_term(Head-Stored, Goal-Body),
    ( Called == none -> true ; entered(Called, Point, Origin, Frame) ),
    prove(Body, Parent, Waiting, Inner),
    ( Checkpoint == none -> true ; nb_set_answered_of_checkpoint(true, Checkpoint) ).
prove(builtin(Goal, At), _, Waiting, Frame) :-
    frame_machine(Frame, Machine),
    ( machine_attributed(Machine, true) -> force_dict(Goal, Waiting), inspect(Goal, At) ; true ),
    (   may_run(Goal)
    ->  ( walks(Goal) -> charge(Goal) ; true ),
        ( generator(Goal) -> generate(Goal, At, Waiting, Frame) ; run_builtin(Goal) )
    ;   Goal = throw(Ball),
        \+ aborting(Ball)
    ->  charge(Ball),
        throw(interpreter(thrown(known(Ball))))
    ;   described(builtin(Goal, At), Frame)
    ),
    tick(Frame).
prove(declared(Properties, Goal, At), _, Waiting, Frame) :-
    force_dict(Goal, Waiting),
    (   term_attvars(Goal, []),
        is_exact(Properties),
        fits(Goal, 10 000)
    ->  run_builtin(Goal)
    ;   described(declared(Properties, Goal, At), Frame)
    ),
    tick(Frame).
prove(undefined(Goal, _), _, _, _) :-
    throw(interpreter(thrown(undefined(Goal)))).
prove(opaque(Why, Goal, At), _, _, _) :-
    blocked(opaque(Why, Goal, At)).

aggregated(sum, Numbers, Sum) :-
    sum_list(Numbers, Sum).
aggregated(max, Numbers, Max) :-
    max_list(Numbers, Max).
aggregated(min, Numbers, Min) :-
    min_list(Numbers, Min).

described(Leaf, Frame) :-
    frame_machine(Frame, Machine),
    machine_world(Machine, World),
    (   harmless_leaf(Leaf)
    ->  true
    ;   force(Leaf),
        determined_constraint(Leaf, Goal),
        may_run(Goal)
    ->  run_builtin(Goal)
    ;   World \== none,
        world_action(Leaf, World, Action)
    ->  run_builtin(Action)
    ;   copy_term_nat(Leaf, Plain),
        place(Frame, Place),
        throw(interpreter(blocked(Plain, Place)))
    ).

:- meta_predicate run_builtin(0).

run_builtin(Goal) :-
    catch(Goal, error(Formal, Context), builtin_error(error(Formal, Context))).

builtin_error(Error) :-
    (   Error = error(resource_error(_), _)
    ->  throw(Error)
    ;   throw(interpreter(thrown(known(Error))))
    ).

prove_guarded(Goal, Catcher, Recovery, Waiting, Frame) :-
    frame_machine(Frame, Machine),
    machine_guarded(Machine, Before),
    ( takes_overflow(Catcher, Recovery) -> set_guarded_of_machine(true, Machine) ; true ),
    prove(scope(Goal), _, Waiting, Frame),
    set_guarded_of_machine(Before, Machine).

handle(Ball, Catcher, Recovery, Waiting, Frame) :-
    (   \+ term_attvars(Catcher, [])
    ->  blocked(catch(true, Catcher, Recovery))
    ;   Ball = known(Catcher)
    ->  prove(scope(Recovery), _, Waiting, Frame)
    ;   Ball = undefined(Goal),
        Catcher = error(existence_error(procedure, _), _)
    ->  blocked(undefined(Goal, none))
    ;   throw(interpreter(thrown(Ball)))
    ).

%   Points and recurrence

point(Machine, Goals, Point) :-
    machine_points(Machine, Last),
    Point is Last + 1,
    nb_set_points_of_machine(Point, Machine),
    (   machine_task(Machine, pause(Point)),
        machine_guarded(Machine, false)
    ->  machine_world(Machine, World),
        world_state(World, State),
        world_assumptions(World, Assumptions),
        throw(interpreter(paused(Goals, State, Assumptions)))
    ;   true
    ).

descend(Frame, Call, Goal, Inner, New) :-
    Frame = frame(Machine, Depth0, Calls, Old),
    Depth is Depth0 + 1,
    Call = call(Point, Key, _),
    ( Old == none -> true ; compare_with(Old, Machine, Point, Key, Goal) ),
    (   Depth /\ Depth0 =:= 0,
        Depth > 1,
        checkpoint(Machine, Point, Key, Goal, New)
    ->  Inner = frame(Machine, Depth, [Call|Calls], New)
    ;   New = none,
        Inner = frame(Machine, Depth, [Call|Calls], Old)
    ).

checkpoint(Machine, Point, Key, Goal, Checkpoint) :-
    machine_task(Machine, recur),
    machine_world(Machine, World),
    world_state(World, State),
    charge(Goal),
    copy_term(Goal, Copy),
    make_checkpoint([point(Point), key(Key), goal(Copy), state(State)], Checkpoint).

compare_with(Checkpoint, Machine, Point, Key, Goal) :-
    (   checkpoint_key(Checkpoint, Key),
        checkpoint_goal(Checkpoint, Earlier),
        variant_terms(Earlier, Goal),
        checkpoint_answered(Checkpoint, false),
        ( Key == repeat -> may_spin(Machine) ; machine_guarded(Machine, false) ),
        \+ has_delays(Goal),
        machine_world(Machine, World),
        world_state(World, State),
        checkpoint_state(Checkpoint, Before),
        variant_terms(Before, State)
    ->  checkpoint_point(Checkpoint, First),
        world_assumptions(World, Assumptions),
        throw(interpreter(recurs(First, Point, Assumptions)))
    ;   true
    ).

%   Backtracking frees the stack that a round has taken, so no catcher sees an overflow.

may_spin(Machine) :-
    once(( machine_guarded(Machine, false) ; machine_collecting(Machine, false) )).

blind_to_count(builtin(between(Low, High, Number), _), Goals, Frame, Blind, Others) :-
    integer(Low),
    atom(High),
    var(Number),
    \+ attvar(Number),
    frame_machine(Frame, Machine),
    machine_task(Machine, recur),
    may_spin(Machine),
    goals_without(Number, Goals, Blind, Others),
    \+ has_delays(Blind).

goals_without(Number, Goals, Blind, Others) :-
    (   \+ share_variable(Number, Goals)
    ->  Blind-Others = Goals-true
    ;   Goals = and(First, Later),
        \+ share_variable(Number, First),
        (   goals_without(Number, Later, More, Others)
        ->  Blind = and(First, More)
        ;   Blind-Others = First-Later
        )
    ).

:- meta_predicate unless_idle(0, +, +).

unless_idle(Round, Point, Machine) :-
    checkpoint(Machine, Point, repeat, repeat, Checkpoint),
    (   call(Round),
        nb_set_answered_of_checkpoint(true, Checkpoint)
    ;   compare_with(Checkpoint, Machine, Point, repeat, repeat),
        fail
    ).

generator(repeat).
generator(between(_, _, _)).
generator(length(_, _)).

generate(repeat, At, Waiting, Frame) =>
    frame_machine(Frame, Machine),
    Latest = latest(none),
    point(Machine, [builtin(repeat, At)|Waiting], Start),
    entered_generator(builtin(repeat, At), Start, Frame),
    between(1, inf, Round),
    ( Round =:= 1 -> Point = Start ; point(Machine, [builtin(repeat, At)|Waiting], Point) ),
    nb_set_generator_of_machine(Start, Machine),
    Latest = latest(Old),
    ( Old == none -> true ; compare_with(Old, Machine, Point, repeat, repeat) ),
    (   Round /\ (Round - 1) =:= 0,
        checkpoint(Machine, Point, repeat, repeat, New)
    ->  nb_setarg(1, Latest, New)
    ;   true
    ).
generate(Goal, At, Waiting, Frame) =>
    frame_machine(Frame, Machine),
    point(Machine, [builtin(Goal, At)|Waiting], Point),
    (   (   Goal = between(_, High, Value), atom(High), var(Value)
        ;   Goal = length(List, Length), var(Length), \+ is_list(List)
        )
    ->  entered_generator(builtin(Goal, At), Point, Frame),
        run_builtin(Goal),
        nb_set_generator_of_machine(Point, Machine)
    ;   run_builtin(Goal)
    ).

%   The branch, for reports

snapshot(Machine, Leaf, Copy) :-
    ( machine_task(Machine, trace) -> charge(Leaf), copy_term_nat(Leaf, Copy) ; Copy = none ).

entered_generator(Leaf, Point, Frame) :-
    frame_machine(Frame, Machine),
    snapshot(Machine, Leaf, Copy),
    ( Copy == none -> true ; entered(Copy, Point, none, Frame) ).

entered(Leaf, Point, Origin, Frame) :-
    frame_machine(Frame, Machine),
    ( frame_calls(Frame, [call(Caller, _, _)|_]) -> Parent = Caller ; Parent = 0 ),
    machine_steps(Machine, Left),
    machine_branch(Machine, Branch),
    set_branch_of_machine([entered(Point, Parent, Leaf, Origin, Left)|Branch], Machine).

%   Delayed goals. SWI-Prolog's own freeze/2 and when/2 decide when they wake.

suspension(declared(Properties, Goal, _), if(and(_, and(Delayed, fail)), true, true), Goal,
           Delayed) :-
    memberchk(wakes(_), Properties).

suspend(Goal, Delayed, Leaf, Frame) :-
    frame_machine(Frame, Machine),
    set_attributed_of_machine(true, Machine),
    (   Goal = freeze(Variable, _)
    ->  force(Variable),
        freeze(Variable, wake(Delayed))
    ;   Goal = when(Condition, _)
    ->  force(Condition),
        run_builtin(when(Condition, wake(Delayed)))
    ;   blocked(Leaf)
    ).

wake(Delayed) :-
    b_getval(nonterm_machine, Machine),
    make_frame([machine(Machine)], Frame),
    prove(scope(Delayed), _, [unknown], Frame).

%   The compiler may move the unifications that open a body into the head, and goals then wake
%   after all of them.

wakes_out_of_turn(Bindings, and(builtin(_ = _, _), Rest), Goal) :-
    ( Rest = and(Next, _) -> true ; Next = Rest ),
    (   Next = builtin(_ = _, _)
    ->  has_delays(Goal)
    ;   wakes_out_of_turn(Bindings, builtin(_ = _, _), Goal)
    ).
wakes_out_of_turn(Bindings, builtin(_ = _, _), _) :-
    member(Variable = _, Bindings),
    delaying(Variable).

has_delays(Term) :-
    term_attvars(Term, Variables),
    member(Variable, Variables),
    ( delaying(Variable) ; get_attr(Variable, dif, _) ),
    !.

delaying(Variable) :-
    ( get_attr(Variable, freeze, _) ; get_attr(Variable, when, _) ),
    !.

%   A built-in looks at holes without binding them, and a few look at attributes.

inspect(_ = _, _) =>
    true.
inspect(Goal, At) =>
    force_arguments(Goal),
    (   functor(Goal, Name, _),
        memberchk(Name, [=@=, \=@=, term_size, term_attvars, variant_sha1, variant_hash]),
        has_delays(Goal)
    ->  blocked(builtin(Goal, At))
    ;   true
    ).

%   Copying or walking a term takes time, but no inferences.

charge(Term) :-
    '$term_size'(Term, _, Cells),
    spend(Cells // 2).

walks(ground(_)).
walks(is_list(_)).
walks(dif(_, _)).
walks(subsumes_term(_, _)).

blocked(Leaf) :-
    copy_term_nat(Leaf, Plain),
    throw(interpreter(blocked(Plain, none))).

tick(Frame) :-
    frame_machine(Frame, Machine),
    machine_steps(Machine, Steps0),
    (   succ(Steps, Steps0)
    ->  nb_set_steps_of_machine(Steps, Machine),
        ( Steps /\ 7 =:= 0 -> spend(0) ; true )
    ;   ( machine_task(Machine, trace) -> machine_branch(Machine, Place) ; place(Frame, Place) ),
        throw(interpreter(overrun(Place)))
    ).

place(Frame, place(Calls, Generator)) :-
    frame_calls(Frame, Calls),
    frame_machine(Frame, Machine),
    machine_generator(Machine, Generator).
