:- module(nonterm_finite_surroundings,
          [ surrounding_leaves/5,       % +Program, +Root, +Loop, :Mask, -Leaves
            leaves_between_calls/4      % +Program, +Root, +Loop, -Leaves
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../../program/resources').
:- use_module(choices).
:- use_module(reach).

/** <module> The goals that can run while a loop is under way

Those are the goals that it calls. If it can be resumed after an answer, they are also the goals
that its callers run before they backtrack into it: `drain, assertz(job(1)), fail` refills what
`drain` takes away.
*/

:- meta_predicate surrounding_leaves(+, +, +, 2, -).

%!  surrounding_leaves(+Program, +Root:compound, +Loop:list, :Mask:callable, -Leaves:list)
%!      is semidet.
%
%   Each body is first passed through Mask. Fails if a delayed goal or a thread could run in the
%   loop, or if a built-in may resume it unseen.

surrounding_leaves(Program, Root, Loop, Mask, Leaves) :-
    runs_alone(Program, Root),
    (   foldl(determinate_key(Program), Loop, [], _)
    ->  Later = []
    ;   reaching_keys(Program, Root, Loop, Above),
        ord_subtract(Above, Loop, Callers),
        \+ ( key_leaf(Program, Callers, Leaf), hides_choices(Leaf) ),
        findall(Key-Body,
                (   member(Key, Callers),
                    key_clause(Program, [Key], Clause),
                    masked(Mask, Clause, Body)
                ),
                Bodies),
        later_leaves(Bodies, Loop, Later)
    ),
    with_leaves_below(Program, Mask, Loop, Later, Leaves).

%!  leaves_between_calls(+Program, +Root:compound, +Loop:list, -Leaves:list) is semidet.
%
%   The same, less some of the goals after which the loop makes no more calls of itself.

leaves_between_calls(Program, Root, Loop, Leaves) :-
    (   foldl(goals_before_calls(Program, Loop), Loop, Goals, [])
    ->  runs_alone(Program, Root),
        findall(Leaf, ( member(Goal, Goals), body_goal(Goal, Leaf) ), Own),
        with_leaves_below(Program, =, [], Own, Leaves)
    ;   surrounding_leaves(Program, Root, Loop, =, Leaves)
    ).

runs_alone(Program, Root) :-
    reached_keys(Program, [Root], All),
    \+ ( key_leaf(Program, All, Leaf), may_interrupt(Leaf) ).

% A call reaches only the clauses that fit it, as one of a message's many rules.
with_leaves_below(Program, Mask, Own, Given, Leaves) :-
    maplist(any_call, Own, Calls),
    append(Calls, Given, Starts),
    empty_assoc(Unreached),
    leaves_below(Starts, Program-Mask, Unreached, Leaves).

any_call(Key, call(Key, _, _)).

leaves_below([], _, _, []).
leaves_below([Leaf|Agenda], Program-Mask, Unreached0, [Leaf|Leaves]) :-
    (   Leaf = call(Key, Goal, _),
        \+ get_assoc(Key, Unreached0, [])
    ->  ( get_assoc(Key, Unreached0, Clauses) -> true ; program_clauses(Program, Key, Clauses) ),
        (   program_tabling(Program, Key, none)
        ->  exclude(is_fact, Clauses, Rules),
            partition(fits(Goal), Rules, Reached, Left),
            Later = Agenda
        ;   Reached-Left = Clauses-[],
            program_callees(Program, Key, Callees),
            maplist(any_call, Callees, Calls),
            append(Calls, Agenda, Later)
        ),
        put_assoc(Key, Unreached0, Left, Unreached),
        findall(Inner,
                ( member(Clause, Reached), masked(Mask, Clause, Body), body_goal(Body, Inner) ),
                Next, Later)
    ;   Next-Unreached = Agenda-Unreached0
    ),
    leaves_below(Next, Program-Mask, Unreached, Leaves).

is_fact(clause(_, true, _)).

fits(Goal, clause(Head, _, _)) :-
    \+ Goal \= Head.

masked(Mask, clause(_, Body, _), Masked) :-
    call(Mask, Body, Masked).

% Open holds the keys whose answers may leave a choice in the loop.
later_leaves(Bodies, Open, Leaves) :-
    foldl(body_leaves(Open), Bodies, Left, Found, []),
    ord_union([Open|Left], More),
    ( More == Open -> Leaves = Found ; later_leaves(Bodies, More, Leaves) ).

body_leaves(Open, Key-Body, Left) -->
    pending(Body, Open-false, false, Pending),
    { Pending == true -> Left = [Key] ; Left = [] }.

% Pending says whether there may be such a choice. A cut takes it back to what it was at Barrier.
pending(cut, _-Barrier, _, Pending) -->
    !,
    { Pending = Barrier }.
pending(fail, _, _, Pending) -->
    !,
    { Pending = false }.
pending(and(A, B), Context, Pending0, Pending) -->
    !,
    pending(A, Context, Pending0, Pending1),
    pending(B, Context, Pending1, Pending).
pending(or(A, B), Context, Pending0, Pending) -->
    !,
    pending(A, Context, Pending0, Left),
    pending(B, Context, Pending0, Right),
    { Left == true -> Pending = true ; Pending = Right }.
pending(if(C, T, E), Context, Pending0, Pending) -->
    !,
    pending(scope(C), Context, Pending0, _),
    pending(or(T, E), Context, Pending0, Pending).
pending(soft_if(C, T, E), Context, Pending0, Pending) -->
    !,
    pending(or(and(scope(C), T), E), Context, Pending0, Pending).
pending(scope(Body), Open-_, Pending0, Pending) -->
    !,
    pending(Body, Open-Pending0, Pending0, Pending).
pending(Body, Context, Pending0, Pending) -->
    { cleaned_goal(Body, Goal, Handler) },
    !,
    pending(scope(Goal), Context, Pending0, Pending),
    pending(scope(Handler), Context, Pending0, _).
pending(catch(Body, _, Recovery), Context, Pending0, Pending) -->
    !,
    pending(or(scope(Body), scope(Recovery)), Context, Pending0, Pending).
pending(collect(_, _, Body, _, _), Context, Pending, Pending) -->
    !,
    pending(scope(Body), Context, Pending, _).
pending(Leaf, Open-_, Pending0, Pending) -->
    ( { Pending0 == true } -> [Leaf] ; [] ),
    { Leaf = call(Key, _, _), ord_memberchk(Key, Open) -> Pending = true ; Pending = Pending0 }.
