:- module(nonterm_finite_reach,
          [ reached_keys/3,             % +Program, +Keys, -Reached
            reaching_keys/4,            % +Program, +Root, +Keys, -Reaching
            component_map/3,            % +Program, +Root, -Map
            recursive_component/2,      % +Program, +Component
            key_clause/3,               % +Program, +Keys, -Clause
            key_leaf/3,                 % +Program, +Keys, ?Leaf
            calls_any/2                 % +Body, +Keys
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').

/** <module> The call graph around a loop
*/

%!  reached_keys(+Program, +Keys:list, -Reached:list) is det.
%!  reaching_keys(+Program, +Root:compound, +Keys:list, -Reaching:list) is det.
%
%   Both results are ordered sets that hold Keys. Reaching has only what Root reaches.

reached_keys(Program, Keys, Reached) :-
    program_components(Program, Keys, Components),
    ord_union(Components, Reached).

reaching_keys(Program, Root, Keys, Reaching) :-
    program_components(Program, [Root], Components),
    foldl(add_if_reaching(Program), Components, Keys, Reaching).

add_if_reaching(Program, Component, Keys0, Keys) :-
    (   member(Key, Component),
        program_callees(Program, Key, Callees),
        ord_intersect(Callees, Keys0)
    ->  ord_union(Keys0, Component, Keys)
    ;   Keys = Keys0
    ).

%!  component_map(+Program, +Root:compound, -Map:assoc) is det.

component_map(Program, Root, Map) :-
    program_components(Program, [Root], Components),
    foldl(component_pairs, Components, Pairs, []),
    list_to_assoc(Pairs, Map).

component_pairs(Component) -->
    foldl(component_pair(Component), Component).

component_pair(Component, Key) -->
    [Key-Component].

%!  recursive_component(+Program, +Component:list) is semidet.

recursive_component(Program, [Key|Others]) :-
    (   Others == []
    ->  program_callees(Program, Key, Callees),
        ord_memberchk(Key, Callees)
    ;   true
    ).

%!  key_clause(+Program, +Keys:list, -Clause:compound) is nondet.
%!  key_leaf(+Program, +Keys:list, ?Leaf:any) is nondet.
%
%   Neither is a copy.

key_clause(Program, Keys, Clause) :-
    member(Key, Keys),
    program_clauses(Program, Key, Clauses),
    member(Clause, Clauses).

key_leaf(Program, Keys, Leaf) :-
    key_clause(Program, Keys, clause(_, Body, _)),
    body_goal(Body, Leaf).

%!  calls_any(+Body:any, +Keys:list) is semidet.

calls_any(Body, Keys) :-
    body_goal(Body, call(Key, _, _)),
    ord_memberchk(Key, Keys),
    !.
