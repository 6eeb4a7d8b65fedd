:- module(nonterm_inference,
          [ inferred_modes/4            % +Program, +Keys, +Norms, -Pairs
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../../program').
:- use_module('../budget').
:- use_module(cyclic).
:- use_module(graph).
:- use_module(levels).
:- use_module(policy).
:- use_module(polyhedra).
:- use_module(ranking).
:- use_module(relations).

/** <module> Termination inference

Finds the terminating modes of all predicates at once, component by component from the leaves,
without going through the modes. The *condition* of a predicate is a monotone Boolean function of
which arguments are ground. For one ranking function of a component it is the greatest fixpoint of

    C(p) = the arguments that the function reads are ground
           and, for each call to q in p, the groundness dependencies of the goals before it
           make C(q) true of its arguments

and the component's condition is the disjunction over its ranking functions. Each mode found here
also has a proof by termination.pl, whose graph refines this one.
*/

%   Inferences for the ranking functions of one component, beside so many for each of its paths.

component_allowance(1_000_000, 20_000).

%!  inferred_modes(+Program, +Keys:list, +Norms:list, -Pairs:list(pair)) is det.
%
%   Pairs has `Key-Modes` for each of Keys, with the minimal modes that one of the size Norms
%   proves, chosen anew for each component. A mode that is seen to build a cyclic term is left out.
%
%   @error existence_error(package, 'libppl-dev') if the pack was built without PPL.

inferred_modes(Program, Keys, Norms, Pairs) :-
    (   polyhedra_missing(Error)
    ->  throw(Error)
    ;   true
    ),
    policy(Program, [], [depth(general)], Policy),
    findall(mode(Key, []), member(Key, Keys), Targets),
    call_graph(Program, Policy, Targets, Graph),
    findall(Id-Callees, (gen_assoc(Id, Graph, Node), node_calls(Node, Callees)), Edges),
    graph_components(Edges, Components),
    empty_assoc(Empty),
    findall(Norm-Empty, member(Norm, Norms), Relations),
    foldl(infer_component(Graph), Components, Empty-Relations, Conditions-_),
    foldl(key_modes(Program, Conditions), Keys, Pairs, 1, _).

key_modes(Program, Conditions, Key, Key-Modes, Id, Next) :-
    Next is Id + 1,
    get_assoc(Id, Conditions, Condition),
    maplist(set_positions, Condition, Unordered),
    sort(Unordered, Sorted),
    exclude(breaks_finite_terms(Program, Key), Sorted, Modes).

breaks_finite_terms(Program, Key, Mode) :-
    builds_cyclic_term(Program, mode(Key, Mode)).

infer_component(Graph, Ids, Known0-Relations0, Known-Relations) :-
    maplist(demands(Graph, Ids, Known0), Ids, Outer, Inner),
    (   ( memberchk([], Outer) ; maplist(==([]), Inner) )
    ->  Relations = Relations0,
        (   Ids = [_]
        ->  Conditions = Outer
        ;   findall([], member(_, Ids), Conditions)
        )
    ;   findall([], member(_, Ids), Never),
        foldl(norm_conditions(Graph, Ids, Outer, Inner), Relations0, Relations, Never, Conditions)
    ),
    foldl(put_condition, Ids, Conditions, Known0, Known).

put_condition(Id, Condition, Known0, Known) :-
    put_assoc(Id, Known0, Condition, Known).

%   Outer is what the node's calls out of the component require. Inner has, for each call inside
%   it, the callee's index and the condition under which each argument is ground.

demands(Graph, Ids, Known, Id, Outer, Inner) :-
    graph_paths(Graph, Id, Paths),
    foldl(path_demand(Ids, Known), Paths, [0]-Calls, Outer-[]),
    sort(Calls, Inner).

path_demand(Ids, Known, path(Own, Facts, End), Outer0-Calls, Outer-Tail) :-
    (   End = call(Callee, Arguments),
        nth1(Index, Ids, Callee)
    ->  grounded(Own, Facts, Arguments, When),
        Calls = [Index-When|Tail],
        Outer = Outer0
    ;   end_demand(End, Own, Facts, Known, Demand),
        conjoin(Outer0, Demand, Outer),
        Calls = Tail
    ).

end_demand(exit, _, _, _, [0]).
end_demand(blocked(_), _, _, _, []).
end_demand(call(Callee, Arguments), Own, Facts, Known, Demand) :-
    get_assoc(Callee, Known, Condition),
    (   memberchk(Condition, [[], [0]])
    ->  Demand = Condition
    ;   grounded(Own, Facts, Arguments, When),
        substituted(Condition, When, Demand)
    ).
end_demand(needs(Alternatives, _), Own, Facts, _, Demand) :-
    foldl(alternative_demand(Own, Facts), Alternatives, [], Demand).

alternative_demand(Own, Facts, Needs, Demand0, Demand) :-
    partition(needs_integer, Needs, Numeric, Structural),
    pairs_values(Numeric, Numbers),
    (   term_levels(Facts, [], Numbers, Levels),
        maplist(==(integer), Levels)
    ->  pairs_values(Structural, Terms),
        grounded(Own, Facts, [Terms], arguments(When)),
        disjoin(Demand0, When, Demand)
    ;   Demand = Demand0
    ).

needs_integer(integer-_).

grounded(Own, Facts, Terms, When) :-
    level_conditions([integer, ground], [], Facts, Own, Terms, [_, Conditions]),
    compound_name_arguments(When, arguments, Conditions).

substituted(Condition, When, Demand) :-
    foldl(substituted_set(When), Condition, [], Demand).

substituted_set(When, Set, Demand0, Demand) :-
    set_positions(Set, Positions),
    foldl(position_demand(When), Positions, [0], All),
    disjoin(Demand0, All, Demand).

position_demand(When, Position, Demand0, Demand) :-
    arg(Position, When, Condition),
    conjoin(Demand0, Condition, Demand).

%   A norm is skipped when it could add nothing: even with no ranking function to feed, the
%   fixpoint would be no weaker than what the earlier norms gave.

norm_conditions(Graph, Ids, Outer, Inner, Norm-Exits0, Norm-Exits, Conditions0, Conditions) :-
    (   \+ maplist(==([]), Conditions0),
        greatest_fixpoint(Inner, Outer, Conditions0)
    ->  Exits = Exits0,
        Conditions = Conditions0
    ;   component_supports(Graph, Ids, Norm, Exits0, Exits, Supports),
        foldl(supported_conditions(Outer, Inner), Supports, Conditions0, Conditions)
    ).

supported_conditions(Outer, Inner, Support, Conditions0, Conditions) :-
    maplist(with_support, Support, Outer, Start),
    greatest_fixpoint(Inner, Start, Fixpoint),
    maplist(disjoin, Conditions0, Fixpoint, Conditions).

with_support(Set, Outer, Condition) :-
    conjoin([Set], Outer, Condition).

greatest_fixpoint(Inner, Conditions0, Fixpoint) :-
    Table =.. [conditions|Conditions0],
    maplist(foldl(call_demand(Table)), Inner, Conditions0, Conditions),
    (   Conditions == Conditions0
    ->  Fixpoint = Conditions
    ;   greatest_fixpoint(Inner, Conditions, Fixpoint)
    ).

call_demand(Table, Index-When, Condition0, Condition) :-
    arg(Index, Table, Callee),
    substituted(Callee, When, Demand),
    conjoin(Condition0, Demand, Condition).

component_supports(Graph, Ids, Norm, Exits0, Exits, Supports) :-
    findall(From-Path, inner_call(Graph, Ids, From, Path), Calls),
    length(Calls, Count),
    component_allowance(Base, Each),
    Budget is Base + Each * Count,
    with_budget(Budget, supports(Graph, Ids, Norm, Calls, Exits0, Exits, Supports),
                Exits-Supports = Exits0-[]).

inner_call(Graph, Ids, From, Path) :-
    nth1(From, Ids, Id),
    graph_paths(Graph, Id, Paths),
    member(Path, Paths),
    Path = path(_, _, call(Callee, _)),
    ord_memberchk(Callee, Ids).

supports(Graph, Ids, Norm, Calls, Exits0, Exits, Supports) :-
    pairs_values(Calls, Paths),
    path_answerers(Paths, Answerers),
    exit_relations(Graph, [Norm], Answerers, Exits0, Exits),
    findall(Transition, (member(Call, Calls), transition(Ids, Norm, Exits, Call, Transition)), All),
    sort(All, Transitions),
    maplist(node_width(Graph), Ids, Widths),
    ranking_supports(Widths, Transitions, Supports).

transition(Ids, Norm, Exits, From-Path, transition(From, To, Generators)) :-
    Path = path(_, _, call(Callee, _)),
    once(nth1(To, Ids, Callee)),
    call_images([Norm], Exits, [], Path, append, Images),
    member(Image, Images),
    transition_generators(Image, Generators).

node_width(Graph, Id, Width) :-
    graph_node(Graph, Id, Node),
    node_levels(Node, Levels),
    length(Levels, Width).
