:- module(nonterm_finite_streams,
          [ single_stream/4,            % +Program, +Loop, +Region, -Stream
            own_stream/4,               % +Stream, +Key, +Goal, -Term
            looks_ahead/1               % +Leaf
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../../program/resources').
:- use_module(reach).

/** <module> The one stream that a loop keeps to

It is constant(Name), or argument(Positions) with a Key-Position for each predicate that is handed
the stream.
*/

%!  single_stream(+Program, +Loop:list, +Region:list, -Stream:compound) is semidet.
%
%   Some goal of Region consumes Stream. One that the loop also looks at comes first.

single_stream(Program, Loop, Region, Stream) :-
    include(uses_input(Program), Region, Direct),
    Loop = [First|_],
    reaching_keys(Program, First, Direct, Keys),
    findall(Some, candidate(Program, Loop, Keys, Some), Found),
    list_to_set(Found, Candidates),
    include(used_by(Program, Keys, takes_input), Candidates, Consumed),
    (   member(Stream, Consumed),
        used_by(Program, Keys, looks_ahead, Stream)
    ->  true
    ;   Consumed = [Stream|_]
    ).

uses_input(Program, Key) :-
    once(( key_leaf(Program, [Key], Leaf), input_stream(Leaf, _) )).

candidate(Program, Loop, Keys, argument(Positions)) :-
    Loop = [First|_],
    key_indicator(First, _:_/Arity),
    between(1, Arity, Position),
    handed_down([First-Position], Program, Keys, [First-Position], Positions),
    forall(( member(Key, Loop), key_call(Program, Key, Head, Callee, Goal),
             ord_memberchk(Callee, Loop)
           ),
           (   own_stream(argument(Positions), Key, Head, Own),
               own_stream(argument(Positions), Callee, Goal, Passed),
               Own == Passed
           )).
candidate(Program, Loop, Keys, constant(Name)) :-
    member(Part, [Loop, Keys]),
    key_leaf(Program, Part, Leaf),
    input_stream(Leaf, Name),
    atom(Name).

handed_down([], _, _, Positions, Positions).
handed_down([Key-Position|Agenda], Program, Keys, Known, Positions) :-
    findall(Callee-Place,
            (   key_call(Program, Key, Head, Callee, Goal),
                ord_memberchk(Callee, Keys),
                \+ memberchk(Callee-_, Known),
                compound(Goal),
                arg(Position, Head, Own),
                arg(Place, Goal, Passed),
                Own == Passed
            ),
            Found),
    sort(1, @<, Found, New),
    append(Known, New, More),
    append(Agenda, New, Next),
    handed_down(Next, Program, Keys, More, Positions).

key_call(Program, Key, Head, Callee, Goal) :-
    key_clause(Program, [Key], clause(Head, Body, _)),
    body_goal(Body, call(Callee, Goal, _)).

:- meta_predicate used_by(+, +, 1, +).

used_by(Program, Keys, Test, Stream) :-
    member(Key, Keys),
    key_clause(Program, [Key], clause(Head, Body, _)),
    own_stream(Stream, Key, Head, Own),
    body_goal(Body, Leaf),
    input_stream(Leaf, Used),
    Used == Own,
    call(Test, Leaf),
    !.

takes_input(Leaf) :-
    consumes(Leaf, input).

%!  own_stream(+Stream:any, +Key:compound, +Goal:callable, -Term:any) is semidet.
%
%   Term stands for Stream in Goal, a call or a head of Key.

own_stream(constant(Name), _, _, Name).
own_stream(argument(Positions), Key, Goal, Term) :-
    memberchk(Key-Position, Positions),
    arg(Position, Goal, Term).

%!  looks_ahead(+Leaf:any) is semidet.

looks_ahead(Leaf) :-
    ( leaf_property(Leaf, peeks(_, _, _)) -> true ; leaf_property(Leaf, at_end(_)) ).
