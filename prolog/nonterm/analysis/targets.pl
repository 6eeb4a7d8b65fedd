:- module(nonterm_targets,
          [ target_goal/4               % +Target, -Key, -Goal, -Ground
          ]).
:- use_module(library(apply)).
:- use_module('../program').

/** <module> The goal from which a search for a target starts
*/

%!  target_goal(+Target:compound, -Key:compound, -Goal:callable, -Ground:list) is det.
%
%   Goal is a fresh call of Key that covers Target, if the terms in Ground are made ground.

target_goal(query(Key, Query), Key, Goal, []) :-
    copy_term_nat(Query, Goal).
target_goal(mode(Key, Mode), Key, Goal, Ground) :-
    key_indicator(Key, _:Name/Arity),
    functor(Goal, Name, Arity),
    maplist(argument(Goal), Mode, Ground).

argument(Goal, Position, Argument) :-
    arg(Position, Goal, Argument).
