:- module(nonterm_unfolding_erased,
          [ erased_steps/4,             % +Program, +Callees, +Key, -Clauses
            pure_program/1,             % +Program
            impure_part/2               % +Body, -Part
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module(steps).

/** <module> A program without its cuts, tests and built-ins

Its loops are only suspects. Unlike the paper's skeleton it keeps unification and the libraries, so
its classes are closer to those that really loop.
*/

%!  erased_steps(+Program:any, +Callees:assoc, +Key:any, -Clauses:list(pair)) is det.
%
%   As predicate_steps/4, but every goal that is neither a call nor a unification succeeds.

erased_steps(Program, Callees, Key, Clauses) :-
    program_clauses(Program, Key, Written),
    maplist(erased_clause(Callees), Written, Clauses).

erased_clause(Callees, clause(Head, Body, _), Atom-Step) :-
    plain_atom(Head, Atom),
    erased(Body, Callees, answer, Step).

erased(fail, _, _, Step) =>
    Step = stop.
erased(undefined(_, _), _, _, Step) =>
    Step = stop.
erased(and(First, Second), Callees, Next, Step) =>
    erased(Second, Callees, Next, Between),
    erased(First, Callees, Between, Step).
erased(or(First, Second), Callees, Next, Step) =>
    Step = either(Left, Right),
    erased(First, Callees, Next, Left),
    erased(Second, Callees, Next, Right).
erased(call(Key, Goal, _), Callees, Next, Step) =>
    get_assoc(Key, Callees, callee(Number, _, _)),
    plain_atom(Goal, Atom),
    Step = call(Number, Atom, Next).
erased(builtin(Left = Right, _), _, Next, Step) =>
    Step = unify(Left, Right, Next).
erased(Body, Callees, Next, Step), logical_reading(Body, Plain) =>
    erased(Plain, Callees, Next, Step).
erased(_, _, Next, Step) =>
    Step = Next.

logical_reading(if(Condition, Then, Else), or(and(Condition, Then), Else)).
logical_reading(soft_if(Condition, Then, Else), or(and(Condition, Then), Else)).
logical_reading(scope(Goal), Goal).
logical_reading(catch(Goal, _, Recovery), or(Goal, Recovery)).
logical_reading(collect(_, _, Goal, _, _), or(and(Goal, fail), true)).

%!  pure_program(+Program:any) is semidet.
%
%   Erasing changes nothing in Program.

pure_program(Program) :-
    program_keys(Program, Keys),
    \+ (   member(Key, Keys),
           (   \+ program_tabling(Program, Key, none)
           ;   program_clauses(Program, Key, Clauses),
               member(clause(_, Body, _), Clauses),
               impure_part(Body, _)
           )
       ).

%!  impure_part(+Body:any, -Part:any) is nondet.
%
%   Part is an outermost goal or construct of Body that erasing changes, from left to right.

impure_part(Body, Part) :-
    (   ( Body = and(First, Second) ; Body = or(First, Second) )
    ->  ( impure_part(First, Part) ; impure_part(Second, Part) )
    ;   \+ pure_leaf(Body),
        Part = Body
    ).

pure_leaf(true).
pure_leaf(fail).
pure_leaf(call(_, _, _)).
pure_leaf(builtin(_ = _, _)).
