:- module(nonterm_finite_surroundings,
          [ surrounding_leaves/5        % +Program, +Root, +Loop, :Mask, -Leaves
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../../program/resources').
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
%   Each body is first passed through Mask. Fails if a delayed goal could wake in the loop.

surrounding_leaves(Program, Root, Loop, Mask, Leaves) :-
    reached_keys(Program, [Root], All),
    \+ ( key_leaf(Program, All, Leaf), runs_goals_later(Leaf) ),
    (   foldl(determinate_key(Program), Loop, [], _)
    ->  Later = []
    ;   reaching_keys(Program, Root, Loop, Above),
        ord_subtract(Above, Loop, Callers),
        findall(Key-Body, masked_body(Program, Mask, Callers, Key, Body), Bodies),
        later_leaves(Bodies, Loop, Later)
    ),
    findall(Key, member(call(Key, _, _), Later), Called),
    append(Loop, Called, Starts),
    reached_keys(Program, Starts, Keys),
    findall(Leaf, ( masked_body(Program, Mask, Keys, _, Body), body_goal(Body, Leaf) ), Leaves,
            Later).

masked_body(Program, Mask, Keys, Key, Masked) :-
    member(Key, Keys),
    key_clause(Program, [Key], clause(_, Body, _)),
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
pending(catch(Body, _, Recovery), Context, Pending0, Pending) -->
    !,
    pending(or(scope(Body), scope(Recovery)), Context, Pending0, Pending).
pending(collect(_, _, Body, _, _), Context, Pending, Pending) -->
    !,
    pending(scope(Body), Context, Pending, _).
pending(Leaf, Open-_, Pending0, Pending) -->
    ( { Pending0 == true } -> [Leaf] ; [] ),
    { Leaf = call(Key, _, _), ord_memberchk(Key, Open) -> Pending = true ; Pending = Pending0 }.

% Nothing is left to try after an answer, given that the same holds of the keys that are assumed.
determinate_key(Program, Key, Assumed0, Assumed) :-
    (   memberchk(Key, Assumed0)
    ->  Assumed = Assumed0
    ;   program_tabling(Program, Key, none),
        program_clauses(Program, Key, Clauses),
        determinate_clauses(Clauses, Program, [Key|Assumed0], Assumed)
    ).

determinate_clauses([], _, Assumed, Assumed).
determinate_clauses([clause(_, Body, _)|Clauses], Program, Assumed0, Assumed) :-
    ( after_last_cut(Body, Rest) -> true ; Clauses == [], Rest = Body ),
    determinate(Program, Rest, Assumed0, Assumed1),
    determinate_clauses(Clauses, Program, Assumed1, Assumed).

after_last_cut(cut, true).
after_last_cut(and(First, Others), Rest) :-
    ( after_last_cut(Others, Rest) -> true ; First == cut, Rest = Others ).

determinate(Program, and(A, B), Assumed0, Assumed) =>
    foldl(determinate(Program), [A, B], Assumed0, Assumed).
determinate(Program, if(_, T, E), Assumed0, Assumed) =>
    foldl(determinate(Program), [T, E], Assumed0, Assumed).
determinate(Program, call(Key, _, _), Assumed0, Assumed) =>
    determinate_key(Program, Key, Assumed0, Assumed).
determinate(_, Leaf, Assumed0, Assumed) =>
    once(( atom(Leaf) ; Leaf = collect(findall, _, _, _, _) ; leaf_property(Leaf, semidet) )),
    Assumed = Assumed0.
