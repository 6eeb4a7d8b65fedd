:- module(nonterm_check_finite_exhaustion,
          [ exhaustion_holds/5,         % +Program, +Root, +Reason, +Changes, -Assumptions
            used_up/2                   % +Reason, -Resource
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(record)).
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

:- record view(world, first, copied, resources, stream, raising).

%!  exhaustion_holds(+Program, +Root:compound, +Reason:compound, +Changes:list(pair),
%!                   -Assumptions:list(atom)) is semidet.

exhaustion_holds(Program, Root, exhausts(Loop, Resources, Stream), Changes, Assumptions) :-
    is_loop(Program, Root, Loop),
    is_list(Resources),
    forall(member(Resource, Resources), memberchk(Resource, [input, facts(_)])),
    forall(used_up(exhausts(Loop, Resources, Stream), Resource),
           never_restored(Program, [Root], Loop, =, Resource)),
    keys_below(Program, Loop, Region),
    Loop = [First|_],
    (   Stream == any
    ->  Worlds = [ended]
    ;   Worlds = [ended, stalled],
        forall(member(Key, Loop), keeps_to(Stream, Program, Loop, Key))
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
    (   member(Key, Copied),
        program_clauses(Program, Key, Clauses),
        member(clause(_, Body, _), Clauses),
        recovers(Body)
    ->  Raising = true
    ;   Raising = false
    ),
    forall(( member(World, Worlds), member(Key, Copied) ),
           (   make_view([ world(World), first(First), copied(Copied), resources(Resources),
                           stream(Stream), raising(Raising) ], View),
               is_copy(Program, Changes, View, Key)
           )),
    (   ( memberchk(input, Resources) ; Stream \== any )
    ->  Assumptions = [finite_input]
    ;   Assumptions = []
    ).

%!  used_up(+Reason:compound, -Resource:any) is nondet.
%
%   Reason holds only if nothing restores Resource.

used_up(exhausts(_, Resources, Stream), Resource) :-
    (   member(Resource, Resources)
    ;   Stream \== any,
        Resource = stream
    ).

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

% Every call of a chain has the stream of the first.
keeps_to(Stream, Program, Loop, Key) :-
    program_clauses(Program, Key, Clauses),
    forall(( member(clause(Head, Body, _), Clauses),
             body_goal(Body, call(Callee, Goal, _)),
             memberchk(Callee, Loop)
           ),
           (   stream_term(Stream, Key, Head, Own),
               stream_term(Stream, Callee, Goal, Passed),
               Own == Passed
           )).

stream_term(constant(Name), _, _, Term) :-
    atom(Name),
    Term = Name.
stream_term(argument(Positions), Key, Goal, Term) :-
    memberchk(Key-Position, Positions),
    integer(Position),
    compound(Goal),
    arg(Position, Goal, Term).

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
    (   Stream = argument(_)
    ->  stream_term(Stream, Key, Goal, Argument),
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
    key_in_view(View, Key, Copy),
    changed_clauses(Changes, Copy, Clauses),
    program_clauses(Program, Key, Original),
    findall(clause(Head, Seen, Origin),
            (   member(clause(Head, Body, Origin), Original),
                map_leaves(seen_in(View, Key-Head), Body, Seen)
            ),
            Expected),
    same_clauses(Clauses, Expected).

key_in_view(View, Key, Copy) :-
    view_world(View, World),
    view_first(View, First),
    copy_key(World-First, Key, Copy).

is_own_stream(View, Key-Head, Term) :-
    view_stream(View, Stream),
    stream_term(Stream, Key, Head, Own),
    Own == Term.

% A copy takes its stream to be the loop's, so a call with another keeps to the original.
seen_in(View, Caller, call(Key, Goal, At), Seen) =>
    view_copied(View, Copied),
    view_stream(View, Stream),
    (   memberchk(Key, Copied),
        \+ ( stream_term(Stream, Key, Goal, Passed), \+ is_own_stream(View, Caller, Passed) )
    ->  key_in_view(View, Key, Copy),
        Seen = call(Copy, Goal, At)
    ;   Seen = call(Key, Goal, At)
    ).
seen_in(View, Caller, Leaf, Seen),
        leaf_property(Leaf, Property),
        state_of(Property, View, Caller, State),
        when_exhausted(State, Property, Leaf, Result) =>
    is_oracle([], [Error], Raises),
    (   view_raising(View, true)
    ->  Seen = if(Raises, and(builtin(throw(Error), at(none, 0)), fail), Result)
    ;   Seen = Result
    ).
seen_in(_, _, Leaf, Seen) =>
    Seen = Leaf.

% Any other stream is known to be at its end only to a goal that would otherwise consume some of it.
state_of(Property, View, Caller, State) :-
    view_resources(View, Resources),
    (   Property = removes(Key, _)
    ->  memberchk(facts(Key), Resources),
        State = ended
    ;   memberchk(Property, [reads(S, _, _), takes(S, _, _), peeks(S, _, _), at_end(S)]),
        is_own_stream(View, Caller, S)
    ->  view_world(View, State)
    ;   memberchk(Property, [reads(_, _, _), takes(_, _, _)]),
        memberchk(input, Resources),
        State = ended
    ).

when_exhausted(ended, removes(_, _), _, fail).
when_exhausted(ended, reads(_, Item, End), Leaf, Result) :-
    (   only_reads(Leaf)
    ->  Result = builtin(Item = End, at(none, 0))
    ;   Result = and(builtin(Item = End, at(none, 0)), Leaf)
    ).
when_exhausted(ended, peeks(_, Item, End), Leaf, builtin(Item = End, at(none, 0))) :-
    only_reads(Leaf).
when_exhausted(ended, at_end(_), _, true).
when_exhausted(stalled, reads(_, _, _), Leaf, Result) :-
    ( only_reads(Leaf) -> raises(Result) ; Result = fail ).
when_exhausted(State, takes(_, Test, AtEnd), Leaf, Result) :-
    ( State == ended -> as_body(AtEnd, Then) ; raises(Then) ),
    (   \+ ground(Test)
    ->  as_body(Test, Condition),
        Result = if(Condition, Then, Leaf)
    ;   catch(Test, error(_, _), fail)
    ->  Result = Then
    ;   Result = Leaf
    ).

raises(and(builtin(throw(stalled), at(none, 0)), fail)).

as_body(Goal, Body) :-
    (   memberchk(Goal, [true, fail])
    ->  Body = Goal
    ;   Goal = (A, B)
    ->  as_body(A, First),
        as_body(B, Second),
        Body = and(First, Second)
    ;   Body = builtin(Goal, at(none, 0))
    ).
