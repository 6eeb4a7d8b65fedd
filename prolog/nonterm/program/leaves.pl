:- module(nonterm_program_leaves,
          [ body_goal/2,                % +Body, -Leaf
            map_leaves/3,               % :Change, +Body0, -Body
            fold_leaves/5,              % :Change, +Body0, -Body, ?State0, ?State
            leaf_properties/2           % +Leaf, -Properties
          ]).
:- use_module(library(apply)).
:- use_module(builtins).

/** <module> The leaves of a body
*/

:- meta_predicate map_leaves(2, +, -), fold_leaves(4, +, -, ?, ?).

%!  body_goal(+Body:any, -Leaf:any) is nondet.
%
%   Enumerates the leaves of Body from left to right: `true`, `fail`, `cut` and the goals.

body_goal(and(A, B), Leaf) => ( body_goal(A, Leaf) ; body_goal(B, Leaf) ).
body_goal(or(A, B), Leaf) => ( body_goal(A, Leaf) ; body_goal(B, Leaf) ).
body_goal(if(A, B, C), Leaf) => ( body_goal(A, Leaf) ; body_goal(B, Leaf) ; body_goal(C, Leaf) ).
body_goal(soft_if(A, B, C), Leaf) => body_goal(if(A, B, C), Leaf).
body_goal(scope(A), Leaf) => body_goal(A, Leaf).
body_goal(catch(A, _, B), Leaf) => ( body_goal(A, Leaf) ; body_goal(B, Leaf) ).
body_goal(collect(_, _, A, _, _), Leaf) => body_goal(A, Leaf).
body_goal(Body, Leaf) => Leaf = Body.

%!  map_leaves(:Change:callable, +Body0:any, -Body:any) is det.
%!  fold_leaves(:Change:callable, +Body0:any, -Body:any, ?State0:any, ?State:any) is det.
%
%   Change turns each leaf into a body, from left to right.

map_leaves(Change, Body0, Body) :-
    fold_leaves(stateless(Change), Body0, Body, [], _).

stateless(Change, Leaf, Body, State, State) :-
    call(Change, Leaf, Body).

fold_leaves(Change, Body0, Body) -->
    (   { shape(Body0, Parts0, Body, Parts) }
    ->  foldl(fold_leaves(Change), Parts0, Parts)
    ;   call(Change, Body0, Body)
    ).

shape(and(A, B), [A, B], and(X, Y), [X, Y]).
shape(or(A, B), [A, B], or(X, Y), [X, Y]).
shape(if(A, B, C), [A, B, C], if(X, Y, Z), [X, Y, Z]).
shape(soft_if(A, B, C), [A, B, C], soft_if(X, Y, Z), [X, Y, Z]).
shape(scope(A), [A], scope(X), [X]).
shape(catch(A, Ball, B), [A, B], catch(X, Ball, Y), [X, Y]).
shape(collect(Kind, Template, A, Result, At), [A], collect(Kind, Template, X, Result, At), [X]).

%!  leaf_properties(+Leaf:nonvar, -Properties:list) is semidet.
%
%   Leaf is a built-in or a declared goal with these Properties.

leaf_properties(builtin(Goal, _), Properties) :-
    once(builtin(Goal, Properties)).
leaf_properties(declared(Properties, _, _), Properties).
