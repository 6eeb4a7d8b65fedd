:- module(nonterm_finite_paths,
          [ make_scene/2,               % +Fields, -Scene
            scene_knowledge/3,          % +Scene, +Facts, -Known
            wants_answers/2,            % +Scene, +Key
            goal_event/4,               % +Scene, +Body, +Known, -Event
            entry_event/3               % +Scene, +Entry, -Event
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(ordsets)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../../program/set_operations').
:- use_module('../budget').
:- use_module(abstraction).
:- use_module(closed).
:- use_module(failure).
:- use_module(flags).
:- use_module(knowledge).
:- use_module(primitives).
:- use_module(progress).

/** <module> Every path through the clauses of one entry

An *entry* is entry(Key, Role, Goal, Facts), and stands for the calls that its pattern covers. A
path that calls a predicate goes on with each answer known so far for the callee's entry. The
events of a path are

  - calls(Id, Entry)
  - passes(Site, Progress), at a recursive call of the loop
  - exit(Known) at its end, which entry_event/3 turns into answer(Pattern)
*/

%   `loop` maps the loop's keys to their clauses, with sites. `above` holds the keys that reach
%   the loop, `components` maps a key to its own, and `start` is the Key-Position at which the
%   loop is entered. `width` bounds the answers of a closed run. `continued` says whether the
%   loop's answers matter. `entry` is the caller as it was made, and `goal` as the path has
%   instantiated it.

:- record scene(program, loop, above, components, measure, arithmetic, states, width, start,
                continued, answers, entry=entry(none, plain, none, []), goal).

%!  make_scene(+Fields:list, -Scene:compound) is det.

%!  scene_knowledge(+Scene:compound, +Facts:list(pair), -Known:compound) is det.

scene_knowledge(Scene, Facts, Known) :-
    scene_measure(Scene, Measure),
    scene_arithmetic(Scene, Arithmetic),
    initial_knowledge(Measure, Arithmetic, Facts, Known).

%!  entry_event(+Scene:compound, +Entry:pair, -Event:compound) is nondet.
%
%   Entry comes with the answers that it has already, which are not given again.

entry_event(Scene0, Entry-Answers, Event) :-
    copy_term(Entry, entry(Key, Role, Goal, Facts0)),
    set_scene_fields([entry(Entry), goal(Goal)], Scene0, Scene),
    scene_measure(Scene, Measure),
    starting_facts(Role, Measure, Goal, Facts0, Facts),
    scene_knowledge(Scene, Facts, Known),
    key_clauses(Scene, Key, Clauses),
    clause_after(Clauses, [], Clause, Guards),
    spend(0),
    copy_term(Clause, clause(Head, Whole, _)),
    ( wants_answers(Scene, Key) -> Body = Whole ; up_to_loop(Scene, Whole, Body), Body \== fail ),
    enter(Goal, Head, Guards, Scene, Known, Entered),
    goal_event(Scene, Body, Entered, Outcome),
    (   Outcome = exit(Final)
    ->  \+ ( member(Answer, Answers), pattern_covers(Answer, Goal, Final) ),
        answer_precision(Scene, Precision),
        arg(3, Entry, Call),
        answer_pattern(Precision, Call, Goal, Final, Pattern),
        Event = answer(Pattern)
    ;   Event = Outcome
    ).

%!  wants_answers(+Scene:compound, +Key) is semidet.
%
%   The answers of Key may matter to a call of the loop.

wants_answers(Scene, Key) :-
    (   scene_continued(Scene, true)
    ->  true
    ;   scene_above(Scene, Above),
        \+ ord_memberchk(Key, Above)
    ).

% Without the goals that no call of the loop follows.
up_to_loop(Scene, Body, Part), \+ reaches_loop(Scene, Body) =>
    Part = fail.
up_to_loop(Scene, and(A, B), Part) =>
    (   reaches_loop(Scene, B)
    ->  Part = and(A, Rest),
        up_to_loop(Scene, B, Rest)
    ;   up_to_loop(Scene, A, Part)
    ).
up_to_loop(Scene, or(A, B), Part) =>
    Part = or(Left, Right),
    maplist(up_to_loop(Scene), [A, B], [Left, Right]).
up_to_loop(Scene, if(C, A, B), Part) =>
    Part = if(C, Then, Else),
    maplist(up_to_loop(Scene), [A, B], [Then, Else]).
up_to_loop(_, Body, Part) =>
    Part = and(Body, fail).

key_clauses(Scene, Key, Clauses) :-
    scene_loop(Scene, Loop),
    (   get_assoc(Key, Loop, Clauses)
    ->  true
    ;   scene_program(Scene, Program),
        \+ program_tabling(Program, Key, moded(_))
    ->  program_clauses(Program, Key, Clauses)
    ;   give_up
    ).

% Guards are Head-Guard for the nearest earlier clauses that cut after Guard.
clause_after([First|Clauses], Earlier, Clause, Guards) :-
    (   Clause-Guards = First-Earlier
    ;   First = clause(Head, Body, _),
        (   guard(Body, Guard),
            \+ nth0(15, Earlier, _)
        ->  clause_after(Clauses, [Head-Guard|Earlier], Clause, Guards)
        ;   clause_after(Clauses, Earlier, Clause, Guards)
        )
    ).

guard(cut, cut).
guard(and(First, Rest), Guard) :-
    (   First == cut
    ->  Guard = cut
    ;   \+ body_goal(First, cut),
        guard(Rest, More),
        Guard = and(First, More)
    ).

% Unifying a ground argument binds nothing, so the earlier clauses saw the same terms.
enter(Goal, Head, Guards, Scene, Known0, Known) :-
    \+ Goal \= Head,
    Goal =.. [_|Arguments],
    Head =.. [_|Parameters],
    foldl(revealed, Arguments, Parameters, Known0, Known1),
    scene_program(Scene, Program),
    foldl(guard_failed(Program, Goal), Guards, Known1, Known2),
    unify(Goal, Head, Known2, Known).

revealed(Argument, Parameter, Known0, Known) :-
    ( has(Known0, Argument, ground) -> unify(Argument, Parameter, Known0, Known) ; Known = Known0 ).

guard_failed(Program, Goal, Earlier, Known0, Known) :-
    copy_term(Earlier, Head-Guard),
    has_failed(Program, and(builtin(Goal = Head, none), Guard), Known0, Known).

%!  goal_event(+Scene:compound, +Body:any, +Known:compound, -Event:compound) is nondet.

goal_event(Scene, Body, Known, Event) :-
    spend(0),
    event(Body, Scene, Known, Event).

event(true, _, Known, Event) => Event = exit(Known).
event(cut, _, Known, Event) => Event = exit(Known).
event(fail, _, _, _) => fail.
event(undefined(_, _), _, _, _) => fail.
event(scope(Body), Scene, Known, Event) =>
    event(Body, Scene, Known, Event).
event(and(A, fail), Scene, Known, Event) =>
    reaches_loop(Scene, A),
    event(A, Scene, Known, Event),
    Event \= exit(_).
event(and(A, B), Scene, Known, Event) =>
    goal_event(Scene, A, Known, Outcome),
    ( Outcome = exit(Later) -> event(B, Scene, Later, Event) ; Event = Outcome ).
event(or(A, B), Scene, Known, Event) =>
    ( event(A, Scene, Known, Event) ; event(B, Scene, Known, Event) ).
event(soft_if(C, T, E), Scene, Known, Event) =>
    event(if(C, T, E), Scene, Known, Event).
event(if(C, T, E), Scene, Known, Event) =>
    (   event(and(C, T), Scene, Known, Event)
    ;   E \== fail,
        scene_program(Scene, Program),
        has_failed(Program, C, Known, Later),
        event(E, Scene, Later, Event)
    ).
event(catch(Body, Ball, Recovery), Scene, Known, Event) =>
    (   event(Body, Scene, Known, Event)
    ;   learn([Ball-any], Known, Later),
        event(Recovery, Scene, Later, Event)
    ).
event(collect(Kind, Template, Body, Result, _), Scene, Known, Event) =>
    findall(Inner, solution_event(Scene, Template, Body, Known, Inner), Events),
    partition(subsumes_term(solution(_)), Events, Solutions, Others),
    (   member(Event, Others)
    ;   maplist(arg(1), Solutions, Sets),
        foldl(common_flags, Sets, all, Elements),
        collected(Kind, Elements, Template-Body, Result, Known, Later),
        Event = exit(Later)
    ).
event(site(Site, Variables, call(Key, Goal, _)), Scene, Known, Event) =>
    scene_entry(Scene, entry(Caller, Role, _, _)),
    scene_goal(Scene, Origin),
    scene_program(Scene, Program),
    (   recursive_step(Program, Caller-Role-Origin, Key-Goal, Known, Position, Falls)
    ->  true
    ;   give_up
    ),
    (   Role = inner(_),
        site_progress(Falls, Variables, Progress),
        Event = passes(Site, Progress)
    ;   call_event(Key, inner(Position), Goal, Scene, Known, Event)
    ).
event(call(Key, Goal, _), Scene, Known, Event), scene_loop(Scene, Loop), get_assoc(Key, Loop, _) =>
    (   scene_start(Scene, Key-Position)
    ->  call_event(Key, first(Position), Goal, Scene, Known, Event)
    ;   give_up
    ).
event(Leaf, Scene, Known, Event), closed_leaf(Leaf, Scene, Known, Answers) =>
    member(Leaf, Answers),
    Event = exit(Known).
event(Leaf, Scene, Known, Event),
        scene_program(Scene, Program), set_operation(Program, Leaf, Operation),
        operation_applies(Operation, Known) =>
    after_operation(Operation, Known, Later),
    Event = exit(Later).
event(call(Key, Goal, _), Scene, Known, Event) =>
    call_event(Key, plain, Goal, Scene, Known, Event).
event(Leaf, _, Known, Event) =>
    after_primitive(Leaf, Known, Later),
    Event = exit(Later).

reaches_loop(Scene, Body) :-
    scene_above(Scene, Above),
    body_goal(Body, Leaf),
    ( Leaf = site(_, _, _) ; Leaf = call(Key, _, _), ord_memberchk(Key, Above) ),
    !.

closed_leaf(Leaf, Scene, Known, Answers) :-
    free_in(Known, Leaf),
    \+ reaches_loop(Scene, Leaf),
    scene_program(Scene, Program),
    scene_width(Scene, Width),
    closed_answers(Program, Leaf, Width, Answers).

solution_event(Scene, Template, Body, Known, Event) :-
    event(Body, Scene, Known, Outcome),
    (   Outcome = exit(Final)
    ->  value_flags(Final, Template, Flags),
        Event = solution(Flags)
    ;   Event = Outcome
    ).

collected(aggregate_all, _, Goal, Result, Known0, Known) =>
    learn([(Goal-Result)-any], Known0, Known).
collected(findall, Elements, _, Result, Known0, Known) =>
    list_with(Elements, [], List, Known0, Known1),
    unify(Result, List, Known1, Known).
collected(Kind, Elements, Goal, Result, Known0, Known) =>
    learn([Goal-any], Known0, Known1),
    List = [_|_],
    list_with(Elements, [], List, Known1, Known2),
    ( Kind == setof, has(Known2, List, ground) -> Facts = [List-sorted] ; Facts = [] ),
    learn(Facts, Known2, Known3),
    unify(Result, List, Known3, Known).

call_event(Key, Role, Goal, Scene, Known, Event) :-
    Goal =.. [_|Arguments],
    foldl(argument_precision(Key-Role, Goal, Scene, Known), Arguments, Precisions, 1, _),
    call_pattern(Role, Precisions, Goal, Known, General-Facts),
    Entry = entry(Key, Role, General, Facts),
    entry_id(Entry, Scene, Id),
    (   Event = calls(Id, Entry)
    ;   scene_answers(Scene, Table),
        get_assoc(Id, Table, Answers),
        member(Answer, Answers),
        copy_term(Answer, Instance-Found),
        ( Role = first(_) -> absolute_facts(Found, Usable) ; Usable = Found ),
        learn([Instance-any|Usable], Known, Known1),
        unify(Goal, Instance, Known1, Later),
        Event = exit(Later)
    ).

% Recursive calls of one shape share an entry, whose facts hold of them all.
entry_id(Entry, Scene, Id) :-
    Entry = entry(Key, Role, Goal, Facts),
    scene_entry(Scene, entry(Caller, _, _, _)),
    (   same_component(Scene, Caller, Key)
    ->  term_variables(Goal, Variables),
        scene_knowledge(Scene, Facts, Known),
        maplist(variable_kind(Known), Variables, Kinds),
        variant_sha1(shape(Key, Role, Goal, Kinds), Id)
    ;   variant_sha1(Entry, Id)
    ).

variable_kind(Known, Variable, Kind) :-
    (   free_in(Known, Variable)
    ->  Kind = free
    ;   include(has(Known, Variable), [ground, covers], Kind)
    ).

% Only recursion can make patterns without end, so other calls keep all that is known.
argument_precision(Key-Role, Goal, Scene, Known, Argument, Precision, Position, Next) :-
    Next is Position + 1,
    scene_entry(Scene, entry(Caller, _, Old, _)),
    scene_states(Scene, States),
    (   Role =.. [_, Position]
    ->  ( States == listed -> Precision = cell(exact) ; Precision = hidden )
    ;   \+ same_component(Scene, Caller, Key)
    ->  ( States-Role = described-first(_) -> Precision = shape([]) ; Precision = exact )
    ;   accumulates(Scene, Key, Position, Argument)
    ->  Precision = leaf
    ;   States == listed,
        Role = inner(Visited),
        is_state(Argument, Goal, Visited, Known)
    ->  Precision = exact
    ;   tree_size(Argument, Size),
        ( Size =< 16 -> true ; tree_size(Old, Most), Size < Most )
    ->  Precision = shape(Old)
    ;   Precision = leaf
    ).

same_component(Scene, Caller, Key) :-
    scene_components(Scene, Components),
    get_assoc(Key, Components, Component),
    ord_memberchk(Caller, Component).

accumulates(Scene, Key, Position, Argument) :-
    scene_entry(Scene, entry(Key, _, _, _)),
    scene_goal(Scene, Origin),
    arg(Position, Origin, Before),
    compound(Argument),
    once(( arg(_, Argument, Part), Part == Before
         ; var(Before), contains_var(Before, Argument)
         )).

is_state(Argument, Goal, Visited, Known) :-
    ground(Argument),
    (   stated(Known, Argument, new)
    ->  true
    ;   arg(Visited, Goal, List),
        subsumes_term([_|_], List),
        List = [Latest|_],
        contains_var(Argument, Latest)
    ).

answer_precision(Scene, Precision) :-
    scene_entry(Scene, entry(Key, Role, Call, Facts)),
    scene_knowledge(Scene, Facts, Given),
    scene_program(Scene, Program),
    program_callees(Program, Key, Callees),
    (   Role \== plain
    ->  Precision = outputs(Given, top)
    ;   member(Callee, Callees),
        same_component(Scene, Callee, Key)
    ->  Call =.. [_|Arguments],
        exclude(subsumes_term(_:_), Arguments, Data),
        maplist(tree_size, Data, Sizes),
        max_list([0|Sizes], Largest),
        ( scene_states(Scene, listed) -> Fine = shape(Call) ; Fine = shape([]) ),
        Precision = outputs(Given, up_to(Largest, word(Fine)))
    ;   scene_states(Scene, listed)
    ->  Precision = up_to(400, exact)
    ;   Precision = up_to(400, word(shape([])))
    ).
