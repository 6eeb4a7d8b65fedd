:- module(nonterm_finite_exhaustion,
          [ exhaustion_step/4,          % +Program, +Root, +Loop, -Step
            stream_of/2                 % +Leaf, -Stream
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../../program/leaves', [map_leaves/3]).
:- use_module('../../program/resources').
:- use_module(models).
:- use_module(reach).
:- use_module(surroundings).

/** <module> Loops that read to the end of their input, or retract until nothing is left

If nothing gives back what the loop takes, an endless run takes its last piece at some time. From
then on every read meets the end, and every retract/1 fails. So the model runs the loop on fuel,
and at each call also runs a copy of it in that exhausted world.

A loop that looks ahead, as with at_end_of_stream/1, must use one stream throughout. That stream
ends up at its end, or is never read again: the world is `ended` or `stalled`.
*/

%!  exhaustion_step(+Program, +Root:compound, +Loop:list, -Step:compound) is semidet.

exhaustion_step(Program, Root, Loop, step(exhausts(Loop, Resources, Stream), Changes)) :-
    reached_keys(Program, Loop, Region),
    setof(Resource, Leaf^( key_leaf(Program, Region, Leaf), consumes(Leaf, Resource) ), Used),
    surrounding_leaves(Program, Root, Loop, =, Leaves),
    exclude(unusable(Program, Leaves), Used, Resources),
    Resources \== [],
    include(exhausted_in(Program, Resources), Region, Direct),
    Loop = [First|_],
    reaching_keys(Program, First, Direct, Copied),
    forall(member(Key, Copied), program_tabling(Program, Key, none)),
    (   memberchk(input, Resources),
        key_leaf(Program, Region, Leaf),
        looks_ahead(Leaf),
        single_stream(Program, Loop, Region, Single)
    ->  Stream-Worlds = Single-[ended, stalled]
    ;   Stream-Worlds = any-[ended]
    ),
    ( has_catch(Program, Region) -> Errors = caught ; Errors = fatal ),
    foldl(live_predicate(Program, Loop, Stream, Worlds), Loop, Changes, Copies),
    findall(Copy,
            (   member(World, Worlds),
                member(Key, Copied),
                exhausted_predicate(Program, world(World, First, Copied, Resources, Stream, Errors),
                                    Key, Copy)
            ),
            Copies).

unusable(Program, Leaves, Resource) :-
    (   member(Leaf, Leaves),
        may_restore(Leaf, Resource)
    ->  true
    ;   Resource == input,
        program_distrusts(Program, finite_input)
    ).

exhausted_in(Program, Resources, Key) :-
    key_leaf(Program, [Key], Leaf),
    ( consumes(Leaf, Resource) ; looks_ahead(Leaf), Resource = input ),
    memberchk(Resource, Resources),
    !.

looks_ahead(Leaf) :-
    ( leaf_property(Leaf, peeks(_, _, _)) -> true ; leaf_property(Leaf, at_end(_)) ).

%!  stream_of(+Leaf:any, -Stream:any) is semidet.
%
%   Leaf reads Stream or looks at it.

stream_of(Leaf, Stream) :-
    member(Property, [reads(Stream, _, _), peeks(Stream, _, _), at_end(Stream)]),
    leaf_property(Leaf, Property),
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

% The stream is one constant, or an argument that each predicate hands on.
single_stream(Program, Loop, Region, Single) :-
    findall(Stream, ( key_leaf(Program, Region, Leaf), stream_of(Leaf, Stream) ), Streams),
    (   sort(Streams, [Only]),
        atom(Only)
    ->  Single = constant(Only)
    ;   include(uses_stream(Program), Region, Direct),
        Loop = [First|_],
        reaching_keys(Program, First, Direct, Keys),
        findall(Key-_, member(Key, Keys), Positions),
        once(maplist(hands_on(Program, Positions), Positions)),
        Single = argument(Positions)
    ).

uses_stream(Program, Key) :-
    once(( key_leaf(Program, [Key], Leaf), stream_of(Leaf, _) )).

hands_on(Program, Positions, Key-Position) :-
    findall(Head-Leaf,
            ( key_clause(Program, [Key], clause(Head, Body, _)), body_goal(Body, Leaf) ),
            Uses),
    maplist(own_stream(Positions, Position), Uses).

own_stream(Positions, Position, Head-Leaf) :-
    (   stream_of(Leaf, Stream)
    ->  same_argument(Head, Position, Stream)
    ;   Leaf = call(Callee, Goal, _),
        memberchk(Callee-Passed, Positions)
    ->  compound(Goal),
        arg(Passed, Goal, Stream),
        same_argument(Head, Position, Stream)
    ;   true
    ).

same_argument(Head, Position, Term) :-
    compound(Head),
    arg(Position, Head, Argument),
    Argument == Term.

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
    (   Stream = argument(Positions)
    ->  memberchk(Key-Position, Positions),
        arg(Position, Goal, Argument),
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

exhausted_predicate(Program, World, Key, Copy-Exhausted) :-
    World = world(Name, First, _, _, _, _),
    exhausted_key(Name, First, Key, Copy),
    copied_clauses(Program, Key, Clauses),
    maplist(exhausted_clause(World), Clauses, Exhausted).

exhausted_clause(World, clause(Head, Body, Origin), clause(Head, Exhausted, Origin)) :-
    map_leaves(exhausted_leaf(World), Body, Exhausted).

exhausted_leaf(world(World, First, Copied, Resources, Stream, Errors), Leaf, Exhausted) :-
    (   Leaf = call(Key, Goal, At),
        ord_memberchk(Key, Copied)
    ->  exhausted_key(World, First, Key, Copy),
        Exhausted = call(Copy, Goal, At)
    ;   outcome(World, Resources, Stream, Leaf, Outcome)
    ->  (   Errors == caught
        ->  oracle([], [Ball], Oracle),
            Exhausted = if(Oracle, and(builtin(throw(Ball), at(none, 0)), fail), Outcome)
        ;   Exhausted = Outcome
        )
    ;   Exhausted = Leaf
    ).

outcome(_, Resources, _, Leaf, fail) :-
    leaf_property(Leaf, removes(Key, _)),
    memberchk(facts(Key), Resources).
outcome(World, Resources, _, Leaf, Outcome) :-
    memberchk(input, Resources),
    leaf_property(Leaf, reads(_, Item, End)),
    Equal = builtin(Item = End, at(none, 0)),
    (   \+ only_reads(Leaf)
    ->  ( World == stalled -> Outcome = fail ; Outcome = and(Equal, Leaf) )
    ;   World == stalled
    ->  Outcome = and(builtin(throw(stalled), at(none, 0)), fail)
    ;   Outcome = Equal
    ).
outcome(ended, _, Stream, Leaf, Outcome) :-
    Stream \== any,
    (   leaf_property(Leaf, peeks(_, Item, End)),
        only_reads(Leaf)
    ->  Outcome = builtin(Item = End, at(none, 0))
    ;   leaf_property(Leaf, at_end(_)),
        Outcome = true
    ).
