:- module(nonterm_tabled,
          [ flat_nodes/3                % +Program, +Graph, -Ids
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module(graph).

/** <module> Tabled recursion over finitely many terms

A node is *flat* if its paths build no term: each argument that they pass or answer is a variable,
a ground term of the program, or part of a ground term that they were given. Calls among flat nodes
can only pick apart and equate the terms that came in, so up to renaming they have finitely many
calls and answers. A table then evaluates each call once, and a call from a flat node into a tabled
one need not get smaller.
*/

%!  flat_nodes(+Program, +Graph:assoc, -Ids:list) is det.
%
%   Ids are the tabled nodes that reach only flat ones, and all that they reach.

flat_nodes(Program, Graph, Ids) :-
    findall(Id,
            (   gen_assoc(Root, Graph, Node),
                Root > 1,
                node_key(Node, Key),
                program_tabling(Program, Key, variant),
                reachable(callees(Graph), [Root], Reached),
                maplist(flat_node(Graph), Reached),
                member(Id, Reached)
            ),
            All),
    sort(All, Ids).

callees(Graph, Id, Callees) :-
    graph_node(Graph, Id, Node),
    node_calls(Node, Callees).

flat_node(Graph, Id) :-
    graph_node(Graph, Id, Node),
    node_levels(Node, Levels),
    node_paths(Node, Paths),
    maplist(flat_path(Graph, Levels), Paths).

flat_path(Graph, Levels, path(Own, Facts, End)) :-
    \+ memberchk(creates, Facts),
    foldl(ground_input, Levels, Own, Given, Answered),
    foldl(ground_answers(Graph), Facts, Answered, []),
    forall(passed_term(Own, Facts, End, Term), not_built(Given, Term)).

ground_input(Level, Term) -->
    (   { memberchk(Level, [ground, integer]) }
    ->  [Term]
    ;   []
    ).

ground_answers(Graph, Fact) -->
    (   { Fact = returned(Id, Arguments) }
    ->  { graph_node(Graph, Id, Node),
          node_levels(Node, Levels),
          node_exit(Node, Rules),
          foldl(level_on_exit(Rules), Levels, Reached, 1, _)
        },
        foldl(ground_input, Reached, Arguments)
    ;   []
    ).

level_on_exit(Rules, Given, Level, Position, Next) :-
    Next is Position + 1,
    (   memberchk(rule(ground, [], Position), Rules)
    ->  Level = ground
    ;   Level = Given
    ).

passed_term(Own, Facts, End, Term) :-
    (   member(Term, Own)
    ;   End = call(_, Arguments),
        member(Term, Arguments)
    ;   member(returned(_, Arguments), Facts),
        member(Term, Arguments)
    ).

not_built(Given, Term) :-
    (   ( var(Term) ; ground(Term) )
    ->  true
    ;   member(Whole, Given),
        contains_var(Term, Whole)
    ->  true
    ).
