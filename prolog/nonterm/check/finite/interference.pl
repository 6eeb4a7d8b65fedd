:- module(nonterm_check_finite_interference,
          [ never_restored/5,           % +Program, +Root, +Loop, :Excuse, +Resource
            never_resumed/3             % +Program, +Root, +Loop
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../../program/resources').
:- use_module(models).

/** <module> Nothing gives a resource back between the start of a loop and its last answer
*/

:- meta_predicate never_restored(+, +, +, 2, +).

%!  never_restored(+Program, +Root:compound, +Loop:list, :Excuse:callable, +Resource:any)
%!      is semidet.
%
%   Excuse maps a body to the same without the goals that are known to be harmless.

never_restored(Program, Root, Loop, Excuse, Resource) :-
    keys_below(Program, [Root], Everything),
    \+ ( leaf_of(Program, Everything, Leaf), runs_goals_later(Leaf) ),
    include(restores_itself(Program, Excuse, Resource), Everything, Direct),
    keys_above(Program, Root, Direct, Restoring),
    ord_disjoint(Loop, Restoring),
    (   one_answer_each(Loop, Program, Loop)
    ->  true
    ;   ord_subtract(Everything, Loop, Callers),
        resumable_keys(Program, Callers, Loop, Resumable),
        \+ ( member(Key, Callers),
             body_of(Program, Key, Body),
             call(Excuse, Body, Excused),
             follows_choice(Excused, Resumable, Leaf),
             (   Leaf = call(Callee, _, _)
             ->  ord_memberchk(Callee, Restoring)
             ;   may_restore(Leaf, Resource)
             )
           )
    ).

%!  never_resumed(+Program, +Root:compound, +Loop:list) is semidet.
%
%   No goal of a caller of Root can run between the start of Loop and its last answer.

never_resumed(Program, Root, Loop) :-
    \+ program_leaves_constraints(Program),
    (   one_answer_each(Loop, Program, Loop)
    ->  true
    ;   keys_below(Program, [Root], Everything),
        ord_subtract(Everything, Loop, Callers),
        resumable_keys(Program, Callers, Loop, Resumable),
        \+ ord_memberchk(Root, Resumable)
    ).

body_of(Program, Key, Body) :-
    program_clauses(Program, Key, Clauses),
    member(clause(_, Body, _), Clauses).

restores_itself(Program, Excuse, Resource, Key) :-
    body_of(Program, Key, Body),
    call(Excuse, Body, Excused),
    body_goal(Excused, Leaf),
    may_restore(Leaf, Resource),
    !.

% Backtracking into an answer of these keys may resume the loop.
resumable_keys(Program, Others, Known, Keys) :-
    (   select(Key, Others, Fewer),
        body_of(Program, Key, Body),
        leaves_choice(Body, Known)
    ->  ord_add_element(Known, Key, More),
        resumable_keys(Program, Fewer, More, Keys)
    ;   Keys = Known
    ).

leaves_choice(call(Key, _, _), Keys) =>
    ord_memberchk(Key, Keys).
leaves_choice(and(A, B), Keys) =>
    (   leaves_choice(B, Keys)
    ->  true
    ;   leaves_choice(A, Keys),
        may_pass(B)
    ).
leaves_choice(Body, Keys) =>
    continued_parts(Body, Parts),
    member(Part, Parts),
    leaves_choice(Part, Keys),
    !.

% The parts whose choices outlive the construct.
continued_parts(or(A, B), [A, B]).
continued_parts(if(_, A, B), [A, B]).
continued_parts(soft_if(C, A, B), [C, A, B]).
continued_parts(scope(A), [A]).
continued_parts(catch(A, _, B), [A, B]).

% Body may succeed without running a cut of its clause.
may_pass(cut) => fail.
may_pass(fail) => fail.
may_pass(and(A, B)) => may_pass(A), may_pass(B).
may_pass(or(A, B)) => ( may_pass(A) -> true ; may_pass(B) ).
may_pass(if(_, A, B)) => may_pass(or(A, B)).
may_pass(_) => true.

% Leaf may run while an earlier goal of Body has left a choice in the loop.
follows_choice(and(A, B), Keys, Leaf) =>
    (   follows_choice(A, Keys, Leaf)
    ;   follows_choice(B, Keys, Leaf)
    ;   leaves_choice(A, Keys),
        before_cut(B, Leaf)
    ).
follows_choice(if(C, T, E), Keys, Leaf) =>
    follows_choice(or(C, or(T, E)), Keys, Leaf).
follows_choice(soft_if(C, T, E), Keys, Leaf) =>
    follows_choice(or(and(scope(C), T), E), Keys, Leaf).
follows_choice(collect(_, _, Body, _, _), Keys, Leaf) =>
    follows_choice(Body, Keys, Leaf).
follows_choice(Body, Keys, Leaf) =>
    continued_parts(Body, Parts),
    member(Part, Parts),
    follows_choice(Part, Keys, Leaf).

before_cut(and(A, B), Leaf) =>
    ( before_cut(A, Leaf) ; may_pass(A), before_cut(B, Leaf) ).
before_cut(or(A, B), Leaf) =>
    ( before_cut(A, Leaf) ; before_cut(B, Leaf) ).
before_cut(if(C, T, E), Leaf) =>
    ( body_goal(C, Leaf) ; before_cut(or(T, E), Leaf) ).
before_cut(Body, Leaf) =>
    body_goal(Body, Leaf).

% Keys leave no choice behind an answer, by induction on its derivation.
one_answer_each([], _, _).
one_answer_each([Key|Keys], Program, Seen) :-
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, Clauses),
    append(Earlier, [clause(_, Last, _)], Clauses),
    maplist(committed_part, Earlier, Parts),
    ( committed(Last, Final) -> true ; Final = Last ),
    phrase(foldl(leaves_none, [Final|Parts]), Called),
    sort(Called, Callees),
    ord_subtract(Callees, Seen, New),
    ord_union(Seen, New, More),
    append(New, Keys, Next),
    !,
    one_answer_each(Next, Program, More).

committed_part(clause(_, Body, _), Part) :-
    committed(Body, Part).

committed(cut, Part) =>
    Part = true.
committed(and(A, B), Part) =>
    ( committed(B, Part) -> true ; A == cut, Part = B ).
committed(_, _) =>
    fail.

leaves_none(Body) -->
    (   { Body = and(A, B) ; Body = if(_, A, B) }
    ->  leaves_none(A),
        leaves_none(B)
    ;   { Body = call(Key, _, _) }
    ->  [Key]
    ;   { memberchk(Body, [true, fail, cut, collect(findall, _, _, _, _)]) }
    ->  []
    ;   { once(leaf_property(Body, semidet)) }
    ).
