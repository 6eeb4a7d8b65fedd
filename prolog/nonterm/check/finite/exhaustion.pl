:- module(nonterm_check_finite_exhaustion,
          [ exhaustion_holds/5          % +Program, +Root, +Reason, +Changes, -Assumptions
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../../program/leaves', [map_leaves/3]).
:- use_module('../../program/resources').
:- use_module(interference).
:- use_module(models).

/** <module> Checking a model of a loop that exhausts input or facts

Take an endless chain of calls in the loop. Nothing is restored during it, so from some time on
nothing is consumed, and some call of the chain starts later than that. With enough fuel the model
reaches this call, and its copy for the exhausted world then runs as the call does: for ever.
*/

%!  exhaustion_holds(+Program, +Root:compound, +Reason:compound, +Changes:list(pair),
%!                   -Assumptions:list(atom)) is semidet.

exhaustion_holds(Program, Root, exhausts(Loop, Resources, Stream), Changes, Assumptions) :-
    is_loop(Program, Root, Loop),
    is_list(Resources),
    forall(member(Resource, Resources),
           (   memberchk(Resource, [input, facts(_)]),
               never_restored(Program, Root, Loop, =, Resource)
           )),
    keys_below(Program, Loop, Region),
    Loop = [First|_],
    (   Stream == any
    ->  Worlds = [ended]
    ;   Worlds = [ended, stalled],
        memberchk(input, Resources),
        forall(member(Key, Region), keeps_to(Stream, Program, Key))
    ),
    findall(Key, member(clone(_, in(ended, First, Key))-_, Changes), Found),
    sort(Found, Copied),
    ord_subset(Loop, Copied),
    ord_subset(Copied, Region),
    forall(member(Key, Copied), program_tabling(Program, Key, none)),
    maplist(longer_key(fuel), Loop, Live),
    findall(Copy, ( member(World, Worlds), member(Key, Copied), copy_key(World-First, Key, Copy) ),
            New, Live),
    only_changes(Program, Changes, Loop, New),
    forall(member(Key, Loop), runs_on_fuel(Program, Loop, Stream, Worlds, Changes, Key)),
    (   member(Key, Region),
        program_clauses(Program, Key, Clauses),
        member(clause(_, Body, _), Clauses),
        recovers(Body)
    ->  Raising = true
    ;   Raising = false
    ),
    forall(( member(World, Worlds), member(Key, Copied) ),
           is_copy(Program, Changes, view(World-First, Copied, Resources, Stream, Raising), Key)),
    ( memberchk(input, Resources) -> Assumptions = [finite_input] ; Assumptions = [] ).

copy_key(World-First, Key, clone(PI, in(World, First, Key))) :-
    key_indicator(Key, PI).

% Without a catch/3 in the loop, a goal of the endless call cannot have raised.
recovers(Body) :-
    (   Body = catch(_, _, _)
    ->  true
    ;   Body = collect(_, _, Goal, _, _)
    ->  recovers(Goal)
    ;   memberchk(Body, [and(_, _), or(_, _), if(_, _, _), soft_if(_, _, _), scope(_)]),
        arg(_, Body, Part),
        recovers(Part)
    ).

keeps_to(Stream, Program, Key) :-
    program_clauses(Program, Key, Clauses),
    forall(( member(clause(Head, Body, _), Clauses), body_goal(Body, Leaf) ),
           uses_only(Stream, Key, Head, Leaf)).

uses_only(constant(Name), _, _, Leaf) :-
    atom(Name),
    forall(input_from(Leaf, Stream), Stream == Name).
uses_only(argument(Positions), Key, Head, Leaf) :-
    forall(( input_from(Leaf, Stream)
           ; Leaf = call(Callee, Goal, _), stream_argument(Positions, Callee, Goal, Stream)
           ),
           ( stream_argument(Positions, Key, Head, Own), Own == Stream )).

stream_argument(Positions, Key, Goal, Stream) :-
    memberchk(Key-Position, Positions),
    ( integer(Position), compound(Goal), arg(Position, Goal, Stream) -> true ; Stream = _ ).

input_from(Leaf, Stream) :-
    leaf_property(Leaf, Property),
    memberchk(Property, [reads(Stream, _, _), peeks(Stream, _, _), at_end(Stream)]).

runs_on_fuel(Program, Loop, Stream, Worlds, Changes, Key) :-
    entrance_body(fuel, ground, Key, Head, Start),
    changed_clauses(Changes, Key, Entrance),
    same_clauses(Entrance, [clause(Head, Start, _)]),
    Loop = [First|_],
    maplist(switch(First, Stream, Key), Worlds, Switches),
    program_clauses(Program, Key, Original),
    maplist(paying_clause(Loop), Original, Paying),
    append(Switches, Paying, Expected),
    longer_key(fuel, Key, Longer),
    changed_clauses(Changes, Longer, Clauses),
    same_clauses(Clauses, Expected).

switch(First, Stream, Key, World, clause(Head, and(Test, and(Call, fail)), _)) :-
    key_indicator(Key, _:Name/Arity),
    functor(Goal, Name, Arity),
    longer_goal(Goal, _, Head),
    copy_key(World-First, Key, Copy),
    Call = call(Copy, Goal, at(none, 0)),
    (   Stream = argument(Positions)
    ->  stream_argument(Positions, Key, Goal, Argument),
        demands_ground(Argument, Test)
    ;   is_oracle([], [], Test)
    ).

paying_clause(Loop, clause(Head, Body, _), clause(Longer, Paying, _)) :-
    longer_goal(Head, Fuel, Longer),
    map_leaves(paying_leaf(Loop, Fuel), Body, Paying).

paying_leaf(Loop, Fuel, call(Key, Goal, At), Paying), memberchk(Key, Loop) =>
    longer_call(fuel, call(Key, Goal, At), Rest, Call),
    Paying = and(builtin(Fuel = s(Rest), at(none, 0)), Call).
paying_leaf(_, _, Leaf, Paying) =>
    Paying = Leaf.

is_copy(Program, Changes, View, Key) :-
    arg(1, View, World),
    copy_key(World, Key, Copy),
    changed_clauses(Changes, Copy, Clauses),
    program_clauses(Program, Key, Original),
    findall(clause(Head, Seen, Origin),
            ( member(clause(Head, Body, Origin), Original), map_leaves(seen_in(View), Body, Seen) ),
            Expected),
    same_clauses(Clauses, Expected).

seen_in(view(World, Copied, _, _, _), call(Key, Goal, At), Seen), memberchk(Key, Copied) =>
    copy_key(World, Key, Copy),
    Seen = call(Copy, Goal, At).
seen_in(view(World-_, _, Resources, Stream, Raising), Leaf, Seen),
        leaf_property(Leaf, Property),
        when_exhausted(Property, Leaf, World, Resources, Stream, Result) =>
    is_oracle([], [Error], Raises),
    (   Raising == true
    ->  Seen = if(Raises, and(builtin(throw(Error), at(none, 0)), fail), Result)
    ;   Seen = Result
    ).
seen_in(_, Leaf, Seen) =>
    Seen = Leaf.

when_exhausted(removes(Key, _), _, _, Resources, _, fail) :-
    memberchk(facts(Key), Resources).
when_exhausted(reads(_, _, _), Leaf, stalled, _, _, Result) :-
    (   only_reads(Leaf)
    ->  Result = and(builtin(throw(stalled), at(none, 0)), fail)
    ;   Result = fail
    ).
when_exhausted(reads(_, Item, End), Leaf, ended, Resources, _, Result) :-
    memberchk(input, Resources),
    (   only_reads(Leaf)
    ->  Result = builtin(Item = End, at(none, 0))
    ;   Result = and(builtin(Item = End, at(none, 0)), Leaf)
    ).
when_exhausted(peeks(_, Item, End), Leaf, ended, _, Stream, builtin(Item = End, at(none, 0))) :-
    only_reads(Leaf),
    Stream \== any.
when_exhausted(at_end(_), _, ended, _, Stream, true) :-
    Stream \== any.
