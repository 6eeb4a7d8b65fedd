:- module(nonterm_obstacles,
          [ graph_obstacles/3,          % +Graph, +Filter, -Obstacles
            obstacle_reasons/2,         % +Obstacles, -Reasons
            unranked_reason/3,          % +Graph, +Ids, -Reason
            cited_before/4              % +Graph, +Ids, +Paths, -Keys
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../program').
:- use_module(graph).
:- use_module(levels).
:- use_module(measures).

/** <module> Why a graph is no proof, and which citations may be to blame
*/

%!  graph_obstacles(+Graph:assoc, +Filter:list, -Obstacles:list(pair)) is det.
%
%   The `Id-Path` that end in an opaque goal, or in a built-in that may not terminate there.

graph_obstacles(Graph, Filter, Obstacles) :-
    findall(Id-Path,
            ( graph_paths(Graph, Id, Paths), member(Path, Paths), obstructed(Filter, Path) ),
            Obstacles).

obstructed(_, path(_, _, blocked(_))).
obstructed(Filter, path(_, Facts, needs(Alternatives, _))) :-
    \+ ( member(Needs, Alternatives), maplist(need_met(Facts, Filter), Needs) ).

need_met(Facts, Filter, Wanted-Term) :-
    term_levels(Facts, Filter, [Term], [Level]),
    at_least(Level, Wanted).

%!  obstacle_reasons(+Obstacles:list(pair), -Reasons:list) is det.
%
%   One reason for each goal of the program, however many paths lead to it.

obstacle_reasons(Obstacles, Reasons) :-
    maplist(placed_reason, Obstacles, Pairs),
    sort(1, @<, Pairs, Distinct),
    pairs_values(Distinct, Reasons).

placed_reason(_-path(_, _, End), (At-Name/Arity)-Reason) :-
    once(( End = blocked(Reason) ; End = needs(_, Reason) )),
    once(( Reason = goal(_, Goal, At) ; Reason = may_not_end(Goal, At) )),
    functor(Goal, Name, Arity, _).

%!  unranked_reason(+Graph:assoc, +Ids:list, -Reason:compound) is det.

unranked_reason(Graph, Ids, no_ranking(Indicators)) :-
    maplist(node_indicator(Graph), Ids, All),
    sort(All, Indicators).

node_indicator(Graph, Id, Indicator) :-
    graph_node(Graph, Id, Node),
    node_key(Node, Key),
    key_indicator(Key, Indicator).

%!  cited_before(+Graph:assoc, +Ids:list, +Paths:list, -Keys:list) is det.
%
%   The keys that are cited on some way from the target to one of Ids, or on along Paths.

cited_before(Graph, Ids, Paths, Keys) :-
    findall(To-(From-Path),
            ( graph_paths(Graph, From, Own), member(Path, Own), Path = path(_, _, call(To, _)) ),
            Calls),
    keysort(Calls, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    ord_list_to_assoc(Grouped, Incoming),
    reachable(callers(Incoming), Ids, Leading),
    findall(Path, ( member(Id, Leading), incoming(Incoming, Id, _-Path) ), Ways, Paths),
    involved_paths(Graph, Ways, Involved),
    findall(Key, ( member(path(_, Facts, _), Involved), member(cited(Key), Facts) ), All),
    sort(All, Keys).

callers(Incoming, Id, Callers) :-
    findall(Caller, incoming(Incoming, Id, Caller-_), Callers).

incoming(Incoming, Id, Call) :-
    get_assoc(Id, Incoming, Calls),
    member(Call, Calls).
