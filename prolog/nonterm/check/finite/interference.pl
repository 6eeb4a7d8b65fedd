:- module(nonterm_check_finite_interference,
          [ never_restored/5            % +Program, +Roots, +Loop, :Excuse, +Resource
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../../program').
:- use_module('../../program/resources').
:- use_module(choices).
:- use_module(models).

/** <module> Nothing gives a resource back while a loop still needs it

A counter must not be reset between the start of the loop and its last answer, since the model
compares every value that the loop reads. Input and facts matter only up to the start of its last
recursive call.
*/

:- meta_predicate never_restored(+, +, +, 2, +).

%!  never_restored(+Program, +Roots:list, +Loop:list, :Excuse:callable, +Resource:any) is semidet.
%
%   This holds in every call of Roots. Excuse maps a body to the same without the goals that are
%   known to be harmless.

never_restored(Program, Roots, Loop, Excuse, Resource) :-
    program_components(Program, Roots, Components),
    ord_union(Components, Everything),
    \+ ( leaf_of(Program, Everything, Leaf), may_interrupt(Leaf) ),
    (   Resource \= counter(_, _),
        goals_between_calls(Program, Loop, Goals)
    ->  findall(Leaf, ( member(Goal, Goals), body_goal(Goal, Leaf) ), Leaves)
    ;   findall(call(Key, _, _), member(Key, Loop), Leaves, Later),
        (   one_answer_each(Loop, Program)
        ->  Later = []
        ;   callers_among(Program, Components, Loop, Above),
            ord_subtract(Above, Loop, Callers),
            \+ ( leaf_of(Program, Callers, Hiding), hides_choices(Hiding) ),
            resumable_keys(Program, Callers, Loop, Resumable),
            findall(Leaf,
                    (   member(Key, Callers),
                        program_clauses(Program, Key, Clauses),
                        member(Clause, Clauses),
                        excused_body(Excuse, Clause, Body),
                        follows_choice(Body, Resumable, Leaf)
                    ),
                    Later)
        )
    ),
    empty_assoc(Seen),
    foldl(harmless(Program, Excuse, Resource), Leaves, Seen, _).

% Seen has the numbers of the clauses of each key that are harmless if the others are. A table may
% run its clauses on another goal, and calls its join.
harmless(Program, Excuse, Resource, Leaf, Seen0, Seen) :-
    (   Leaf = call(Key, Goal, _)
    ->  ( get_assoc(Key, Seen0, Known) -> true ; Known = [] ),
        program_clauses(Program, Key, Clauses),
        program_tabling(Program, Key, Tabling),
        findall(Number-Clause,
                (   nth1(Number, Clauses, Clause),
                    Clause = clause(Head, Body, _),
                    \+ ord_memberchk(Number, Known),
                    ( Tabling == none -> Body \== true, \+ Head \= Goal ; true )
                ),
                Pairs),
        pairs_keys_values(Pairs, Numbers, New),
        ord_union(Known, Numbers, More),
        put_assoc(Key, Seen0, More, Seen1),
        findall(Inner,
                (   member(Clause, New),
                    excused_body(Excuse, Clause, Body),
                    body_goal(Body, Inner)
                ;   New \== [],
                    Tabling = moded(Arguments),
                    member(lattice(Join), Arguments),
                    Inner = call(Join, _, _)
                ),
                Below),
        foldl(harmless(Program, Excuse, Resource), Below, Seen1, Seen)
    ;   \+ may_restore(Leaf, Resource),
        Seen = Seen0
    ).

excused_body(Excuse, clause(_, Body, _), Excused) :-
    call(Excuse, Body, Excused).

% Backtracking into an answer of these keys may resume the loop.
resumable_keys(Program, Others, Known, Keys) :-
    (   select(Key, Others, Fewer),
        program_clauses(Program, Key, Clauses),
        member(clause(_, Body, _), Clauses),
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
follows_choice(Body, Keys, Leaf), cleaned_goal(Body, Goal, Handler) =>
    follows_choice(or(Goal, Handler), Keys, Leaf).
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
