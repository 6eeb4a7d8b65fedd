:- module(nonterm_finite_exhaustion,
          [ exhaustion_step/4,          % +Program, +Root, +Loop, -Step
            needs_single_stream/3       % +Program, +Root, +Loop
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../../program/leaves', [map_leaves/3]).
:- use_module('../../program/resources').
:- use_module(models).
:- use_module(reach).
:- use_module(streams).
:- use_module(surroundings).

/** <module> Loops that read to the end of their input, or retract until nothing is left

If nothing gives back what the loop takes, an endless run takes its last piece at some time. From
then on every read meets the end, and every retract/1 fails. So the model runs the loop on fuel,
and at each call also runs a copy of it in that exhausted world.

A loop that looks ahead, as with at_end_of_stream/1, or that opens other streams, must keep to one
stream. That stream ends up at its end, or is never read again: the world is `ended` or `stalled`.
*/

:- record world(name, first, copied, resources, stream, errors).

%!  exhaustion_step(+Program, +Root:compound, +Loop:list, -Step:compound) is semidet.

exhaustion_step(Program, Root, Loop, step(exhausts(Loop, Resources, Stream), Changes)) :-
    reached_keys(Program, Loop, Region),
    setof(Resource, Leaf^( key_leaf(Program, Region, Leaf), consumes(Leaf, Resource) ), Used),
    leaves_between_calls(Program, Root, Loop, Leaves),
    exclude(unusable(Program, Leaves), Used, Resources),
    (   memberchk(input, Used),
        suits_single_stream(Program, Region, Leaves),
        single_stream(Program, Loop, Region, Single)
    ->  Stream-Worlds = Single-[ended, stalled]
    ;   Resources \== [],
        Stream-Worlds = any-[ended]
    ),
    include(exhausted_in(Program, Resources, Stream), Region, Direct),
    Loop = [First|_],
    reaching_keys(Program, First, Direct, Copied),
    forall(member(Key, Copied), program_tabling(Program, Key, none)),
    ( has_catch(Program, Copied) -> Errors = caught ; Errors = fatal ),
    foldl(live_predicate(Program, Loop, Stream, Worlds), Loop, Changes, Copies),
    findall(Copy,
            (   member(Name, Worlds),
                make_world([ name(Name), first(First), copied(Copied), resources(Resources),
                             stream(Stream), errors(Errors) ], World),
                member(Key, Copied),
                exhausted_predicate(Program, World, Key, Copy)
            ),
            Copies).

%!  needs_single_stream(+Program, +Root:compound, +Loop:list) is semidet.
%
%   The model of Loop would have to tell its stream from the others.

needs_single_stream(Program, Root, Loop) :-
    reached_keys(Program, Loop, Region),
    once(( key_leaf(Program, Region, Leaf), consumes(Leaf, input) )),
    leaves_between_calls(Program, Root, Loop, Leaves),
    suits_single_stream(Program, Region, Leaves).

suits_single_stream(Program, Region, Leaves) :-
    once(( unusable(Program, Leaves, input) ; key_leaf(Program, Region, Leaf), looks_ahead(Leaf) )),
    \+ unusable(Program, Leaves, stream).

unusable(Program, Leaves, Resource) :-
    (   member(Leaf, Leaves),
        may_restore(Leaf, Resource)
    ->  true
    ;   Resource \= facts(_),
        program_distrusts(Program, finite_input)
    ).

exhausted_in(Program, Resources, Stream, Key) :-
    key_leaf(Program, [Key], Leaf),
    (   consumes(Leaf, Resource),
        memberchk(Resource, Resources)
    ;   Stream \== any,
        input_stream(Leaf, _)
    ),
    !.

has_catch(Program, Keys) :-
    key_clause(Program, Keys, clause(_, Body, _)),
    catches(Body),
    !.

catches(catch(_, _, _)) => true.
catches(collect(_, _, Body, _, _)) => catches(Body).
catches(Body) =>
    Body =.. [Name|Parts],
    memberchk(Name, [and, or, if, soft_if, scope]),
    member(Part, Parts),
    catches(Part).

live_predicate(Program, Loop, Stream, Worlds, Key) -->
    { entrance(fuel, ground, Key, Head, Start),
      model_clause(Key, Head, Start, Entrance),
      extended_key(fuel, Key, Extended),
      maplist(switch(Loop, Stream, Key), Worlds, Switches),
      copied_clauses(Program, Key, Clauses),
      maplist(live_clause(Loop), Clauses, Live),
      append(Switches, Live, All)
    },
    [Key-[Entrance], Extended-All].

switch([First|_], Stream, Key, World, Clause) :-
    general_head(Key, Goal),
    extended_head(Goal, _, Head),
    (   Stream = argument(_)
    ->  own_stream(Stream, Key, Goal, Argument),
        must_be_ground(Argument, Test)
    ;   oracle([], [], Test)
    ),
    exhausted_key(World, First, Key, Copy),
    model_clause(Key, Head, and(Test, and(call(Copy, Goal, at(none, 0)), fail)), Clause).

live_clause(Loop, clause(Head, Body, Origin), clause(Extended, Live, Origin)) :-
    extended_head(Head, Fuel, Extended),
    map_leaves(live_leaf(Loop, Fuel), Body, Live).

live_leaf(Loop, Fuel, Leaf, Live) :-
    (   Leaf = call(Key, _, _),
        ord_memberchk(Key, Loop)
    ->  spending(Fuel, Less, Spend),
        extended_call(fuel, Leaf, Less, Call),
        Live = and(Spend, Call)
    ;   Live = Leaf
    ).

exhausted_key(World, First, Key, clone(PI, in(World, First, Key))) :-
    key_indicator(Key, PI).

copy_key(World, Key, Copy) :-
    world_name(World, Name),
    world_first(World, First),
    exhausted_key(Name, First, Key, Copy).

exhausted_predicate(Program, World, Key, Copy-Exhausted) :-
    copy_key(World, Key, Copy),
    copied_clauses(Program, Key, Clauses),
    maplist(exhausted_clause(World, Key), Clauses, Exhausted).

% Own has the term that stands for the loop's stream in this clause, if there is one.
exhausted_clause(World, Key, clause(Head, Body, Origin), clause(Head, Exhausted, Origin)) :-
    world_stream(World, Stream),
    ( own_stream(Stream, Key, Head, Term) -> Own = [Term] ; Own = [] ),
    map_leaves(exhausted_leaf(World, Own), Body, Exhausted).

exhausted_leaf(World, Own, call(Key, Goal, At), Exhausted) =>
    world_copied(World, Copied),
    world_stream(World, Stream),
    (   ord_memberchk(Key, Copied),
        forall(own_stream(Stream, Key, Goal, Passed), Own == [Passed])
    ->  copy_key(World, Key, Callee)
    ;   Callee = Key
    ),
    Exhausted = call(Callee, Goal, At).
exhausted_leaf(World, Own, Leaf, Exhausted), outcome(World, Own, Leaf, Outcome) =>
    (   world_errors(World, caught)
    ->  oracle([], [Ball], Oracle),
        Exhausted = if(Oracle, and(builtin(throw(Ball), at(none, 0)), fail), Outcome)
    ;   Exhausted = Outcome
    ).
exhausted_leaf(_, _, Leaf, Exhausted) =>
    Exhausted = Leaf.

outcome(World, Own, Leaf, Outcome) :-
    world_resources(World, Resources),
    (   input_stream(Leaf, Stream),
        Own == [Stream]
    ->  world_name(World, Name),
        input_outcome(Name, Leaf, Outcome)
    ;   consumes(Leaf, Resource),
        memberchk(Resource, Resources)
    ->  ( Resource == input -> input_outcome(ended, Leaf, Outcome) ; Outcome = fail )
    ).

input_outcome(Name, Leaf, Outcome) :-
    leaf_property(Leaf, Property),
    (   Name == ended
    ->  at_the_end(Property, Leaf, Outcome)
    ;   stalled(Property, Leaf, and(builtin(throw(stalled), at(none, 0)), fail), Outcome)
    ),
    !.

at_the_end(reads(_, Item, End), Leaf, Outcome) :-
    Equal = builtin(Item = End, at(none, 0)),
    ( only_reads(Leaf) -> Outcome = Equal ; Outcome = and(Equal, Leaf) ).
at_the_end(peeks(_, Item, End), Leaf, builtin(Item = End, at(none, 0))) :-
    only_reads(Leaf).
at_the_end(at_end(_), _, true).
at_the_end(takes(_, Test, AtEnd), Leaf, Outcome) :-
    goal_body(AtEnd, Body),
    if_tested(Test, Body, Leaf, Outcome).

stalled(reads(_, _, _), Leaf, Raise, Outcome) :-
    ( only_reads(Leaf) -> Outcome = Raise ; Outcome = fail ).
stalled(takes(_, Test, _), Leaf, Raise, Outcome) :-
    if_tested(Test, Raise, Leaf, Outcome).

if_tested(Test, Then, Else, Body) :-
    (   ground(Test)
    ->  ( catch(Test, error(_, _), fail) -> Body = Then ; Body = Else )
    ;   goal_body(Test, Condition),
        Body = if(Condition, Then, Else)
    ).

goal_body((A, B), Body) => Body = and(First, Second), maplist(goal_body, [A, B], [First, Second]).
goal_body(Goal, Body), atom(Goal) => Body = Goal.
goal_body(Goal, Body) => Body = builtin(Goal, at(none, 0)).
