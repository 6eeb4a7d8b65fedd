:- module(nonterm_enumerators,
          [ list_enumerator/2           % +Program, +Key
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../program').

/** <module> The definitions of member/2, under any name
*/

%!  list_enumerator(+Program, +Key:compound) is semidet.
%
%   A call `Key(Element, List)` has one answer for each cell of List whose element unifies with
%   Element, and does nothing else.

list_enumerator(Program, Key) :-
    definition(Program, Key, Rules),
    (   permutation(Rules, Ordered),
        Ordered =@= [[X, [X|_]]-true, [Y, [_|T]]-Key/[Y, T]]
    ->  true
    ;   Rules = [_-Helper/_],
        Rules =@= [[X, [H|T]]-Helper/[T, X, H]],
        definition(Program, Helper, Steps),
        Steps =@= [[_, Y, Y]-true, [[Next|Rest], Z, _]-Helper/[Rest, Z, Next]]
    ).

definition(Program, Key, Rules) :-
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, Clauses),
    \+ nth1(3, Clauses, _),
    maplist(rule_shape, Clauses, Rules).

rule_shape(Clause, Arguments-Shape) :-
    copy_term(Clause, clause(Head, Body, _)),
    Head =.. [_|Arguments],
    (   Body == true
    ->  Shape = true
    ;   Body = call(Key, Goal, _),
        Goal =.. [_|Passed],
        Shape = Key/Passed
    ).
