:- module(nonterm_check_summaries_layers,
          [ layered_heads/3,            % +Clauses, +Hints, -Heads
            stays_within/3              % +Goal, +Heads, +Layer
          ]).
:- use_module(library(lists)).

/** <module> Layers of clauses, which no chain of calls climbs

Each clause has a layer, a number from 0 up. If no call fits a clause above its own, a call that
fits only lower ones is made finitely often in any chain of calls.
*/

%!  layered_heads(+Clauses:list, +Hints:list, -Heads:list(pair)) is semidet.
%
%   Heads has Layer-Head for the clauses above layer 0.

layered_heads(_, [], []) :-
    !.
layered_heads([clause(Head, _, _)|Clauses], [hints(Layer, _, _)|Hints], Heads0) :-
    integer(Layer),
    (   Layer > 0
    ->  Heads0 = [Layer-Head|Heads]
    ;   Layer =:= 0,
        Heads0 = Heads
    ),
    layered_heads(Clauses, Hints, Heads).

%!  stays_within(+Goal:callable, +Heads:list(pair), +Layer:integer) is semidet.
%
%   No instance of Goal unifies with the head of a clause above Layer.

stays_within(Goal, Heads, Layer) :-
    Layer >= 0,
    forall(( member(Higher-Head, Heads), Higher > Layer ), clash(Goal, Head)).

clash(X, Y) :-
    nonvar(X),
    nonvar(Y),
    (   compound(X),
        compound(Y),
        compound_name_arity(X, Name, Arity),
        compound_name_arity(Y, Name, Arity)
    ->  once(( arg(Position, X, A), arg(Position, Y, B), clash(A, B) ))
    ;   X \== Y
    ).
