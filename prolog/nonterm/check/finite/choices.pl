:- module(nonterm_check_finite_choices,
          [ one_answer_each/2,          % +Keys, +Program
            goals_between_calls/3       % +Program, +Loop, -Goals
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../../program/resources').

/** <module> The choices that a loop may leave
*/

%!  one_answer_each(+Keys:list, +Program) is semidet.
%
%   The ordered set Keys leaves no choice behind an answer, by induction on its derivation.

one_answer_each(Keys, Program) :-
    one_answer_each(Keys, Program, Keys).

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

% An answer of Body has run a cut of its clause, and Part after that.
committed(Body, Part), ( Body == cut ; Body == fail ) =>
    Part = true.
committed(and(A, B), Part) =>
    ( committed(B, Part) -> true ; committed(A, Rest), Rest == true, Part = B ).
committed(_, _) =>
    fail.

leaves_none(Body) -->
    (   { cleaned_goal(Body, Goal, _) ; Body = scope(Goal) }
    ->  leaves_none(Goal)
    ;   { Body = and(_, _), committed(Body, Part) }
    ->  leaves_none(Part)
    ;   { Body = and(A, B) ; Body = if(_, A, B) ; Body = catch(A, _, B) }
    ->  leaves_none(A),
        leaves_none(B)
    ;   { Body = call(Key, _, _) }
    ->  [Key]
    ;   { memberchk(Body, [true, fail, cut, collect(findall, _, _, _, _)]) }
    ->  []
    ;   { once(leaf_property(Body, semidet)) }
    ).

%!  goals_between_calls(+Program, +Loop:list, -Goals:list) is semidet.
%
%   The calls of Loop that one call starts form a single chain, and only Goals run between the start
%   of one and that of the next. For no goal or choice that leads to such a call is left when one
%   starts, or when a clause has answered.

goals_between_calls(Program, Loop, Goals) :-
    phrase(foldl(key_goals(Program-Loop), Loop), Goals).

% The clauses of a dynamic predicate may come in any order.
key_goals(Program-Loop, Key) -->
    { program_tabling(Program, Key, none),
      program_clauses(Program, Key, Clauses),
      maplist(arg(2), Clauses, Bodies),
      \+ ( member(Body, Bodies), body_goal(Body, Leaf), leaf_property(Leaf, stored(_)) )
    },
    alternatives(Bodies, Program-Loop).

alternatives([], _) -->
    [].
alternatives([Body|Others], Context) -->
    { findall(clause, ( member(Other, Others), mentions_loop(Other, Context) ), Choices) },
    run(Body, [], Context, Choices, Left),
    { Left == [] },
    alternatives(Others, Context).

% Rest has the goals after Body. Choices has an element for each choice that may lead to the loop.
run(Body, Rest, Context, Choices, Left) -->
    (   { Body == cut ; Body == fail }
    ->  { Left = [] }
    ;   { Body = and(A, B) }
    ->  run(A, [B|Rest], Context, Choices, Between),
        run(B, Rest, Context, Between, Left)
    ;   { Body = or(A, B) }
    ->  { calls_loop([B|Rest], Context) -> First = [branch] ; First = Choices },
        branches(A-First, B-Choices, Rest, Context, Left)
    ;   { Body = if(Test, A, B) }
    ->  run(scope(Test), [or(A, B)|Rest], Context, Choices, _),
        branches(A-Choices, B-Choices, Rest, Context, Left)
    ;   { mentions_loop(Body, Context) }
    ->  { Body = call(_, _, _), Choices == [], \+ calls_loop(Rest, Context), Left = [] }
    ;   { calls_loop(Rest, Context) }
    ->  [Body],
        { has_one_answer(Body, Context) -> Left = Choices ; Left = [goal] }
    ;   ( { Choices == [] } -> [] ; [Body] ),
        { Left = Choices }
    ).

branches(A-First, B-Second, Rest, Context, Left) -->
    run(A, Rest, Context, First, AfterA),
    run(B, Rest, Context, Second, AfterB),
    { append(AfterA, AfterB, Both), sort(Both, Left) }.

has_one_answer(Body, Program-_) :-
    phrase(leaves_none(Body), Called),
    sort(Called, Keys),
    one_answer_each(Keys, Program).

calls_loop([Goal|Goals], Context) :-
    (   may_call(Goal, Context)
    ->  true
    ;   may_succeed(Goal),
        calls_loop(Goals, Context)
    ).

may_call(and(A, B), Context) => calls_loop([A, B], Context).
may_call(or(A, B), Context) => ( may_call(A, Context) -> true ; may_call(B, Context) ).
may_call(if(Test, A, B), Context) => may_call(or(and(Test, A), B), Context).
may_call(Goal, Context) => mentions_loop(Goal, Context).

may_succeed(fail) => fail.
may_succeed(and(A, B)) => may_succeed(A), may_succeed(B).
may_succeed(or(A, B)) => ( may_succeed(A) -> true ; may_succeed(B) ).
may_succeed(if(Test, A, B)) => may_succeed(or(and(Test, A), B)).
may_succeed(_) => true.

mentions_loop(Body, _-Loop) :-
    body_goal(Body, call(Key, _, _)),
    ord_memberchk(Key, Loop),
    !.
