:- module(nonterm_check_reach,
          [ far_reaching_keys/4,        % +Variables, +Program, +Root, -Keys
            reaches_far/2               % +Keys, +Body
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').

/** <module> Goals that may bind a variable which they are not given

One that reads a global variable can, and so can unknown code. A cleanup handler may do so later.
*/

%!  far_reaching_keys(+Variables:atom, +Program, +Root:compound, -Keys:list) is det.
%
%   The predicates below Root that may run such a goal, if the proof tracks bindings at all.

far_reaching_keys(untracked, _, _, Keys) =>
    Keys = [].
far_reaching_keys(_, Program, Root, Keys) =>
    program_components(Program, [Root], Components),
    foldl(with_component(Program), Components, [], Keys).

with_component(Program, Component, Keys0, Keys) :-
    (   member(Key, Component),
        program_clauses(Program, Key, Clauses),
        member(clause(_, Body, _), Clauses),
        reaches_far(Keys0, Body)
    ->  sort(Component, Members),
        ord_union(Keys0, Members, Keys)
    ;   Keys = Keys0
    ).

%!  reaches_far(+Keys:list, +Body:any) is semidet.

reaches_far(Keys, Body) :-
    once(( body_goal(Body, Leaf), leaf_reaches_far(Leaf, Keys) )).

leaf_reaches_far(call(Key, _, _), Keys) :-
    ord_memberchk(Key, Keys).
leaf_reaches_far(Leaf, _) :-
    leaf_properties(Leaf, Properties),
    member(Signs, [[shares], [provided(_)], [declared_by_user], [defers, disturbs(control)]]),
    subset(Signs, Properties).
