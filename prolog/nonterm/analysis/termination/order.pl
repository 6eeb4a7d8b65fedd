:- module(nonterm_order,
          [ well_founded_order/5        % +Graph, +Filter, +Calls, :Measures, -Outcome
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(graph).
:- use_module(norms).
:- use_module(ranking).
:- use_module(relations).
:- use_module(size_change).

/** <module> Lexicographic ranks

Gives each node a *rank*, a list of numbers and linear functions that falls lexicographically along
every call. The number of a component settles the calls that leave it. Inside it, a function that
rises on no call settles those on which it falls; what remains is split into components again.
Each function may use another *measure*: measure(Norms, Context), where Context is `entries` if it
relies on what the callers pass, and else `free`.

A function reads only variables whose level fixes their norm, so the rank of a call is known when
the call is made and no later binding changes it. The exception is a node whose calls are all
input-consuming.
*/

:- meta_predicate well_founded_order(+, +, +, 2, -).

%!  well_founded_order(+Graph:compound, +Filter:list, +Calls:list(pair), :Measures:callable,
%!                     -Outcome:compound) is det.
%
%   Calls are `Caller-Path`. call(Measures, Paths, Candidate) enumerates what to try on a
%   component. Outcome is unranked(Ids), or ranked(Ranks, Relations) with `Id-Rank` and
%   `Norms-relations(Exits, Entries)` pairs.

well_founded_order(Graph, Filter, Calls, Measures, Outcome) :-
    assoc_to_keys(Graph, Ids),
    maplist(call_edge, Calls, Edges),
    catch(( ranks(setting(Graph, Filter, Measures), Ids, Edges, Ranks, [], Relations),
            Outcome = ranked(Ranks, Relations)
          ),
          unranked(Component),
          Outcome = unranked(Component)).

%   The last argument has, for the measures used so far, the cases that are not settled yet. They
%   are over the dimensions that were readable then, which grow once only input-consuming calls
%   remain.

call_edge(From-Path, edge(From, To, Path, [])) :-
    Path = path(_, _, call(To, _)).

ranks(Setting, Ids, Edges, Ranks, Relations0, Relations) :-
    map_list_to_pairs(arg(1), Edges, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    ord_list_to_assoc(Grouped, Outgoing),
    maplist(successors(Outgoing), Ids, Successors),
    graph_components(Successors, Components),
    foldl(component_ranks(Setting, Outgoing), Components, Nested, 0-Relations0, _-Relations),
    append(Nested, Unordered),
    keysort(Unordered, Ranks).

edges_from(Outgoing, Id, Edges) :-
    (   get_assoc(Id, Outgoing, Found)
    ->  Edges = Found
    ;   Edges = []
    ).

successors(Outgoing, Id, Id-Targets) :-
    edges_from(Outgoing, Id, Edges),
    maplist(arg(2), Edges, All),
    sort(All, Targets).

component_ranks(Setting, Outgoing, Ids, Ranks, Number-Relations0, Next-Relations) :-
    Next is Number + 1,
    maplist(edges_from(Outgoing), Ids, Nested),
    append(Nested, Leaving),
    include(leads_into(Ids), Leaving, Edges),
    (   Edges == []
    ->  findall(Id-[Number], member(Id, Ids), Ranks),
        Relations = Relations0
    ;   progress(Setting, Ids, Edges, Functions, Remaining, Relations0, Relations1)
    ->  ranks(Setting, Ids, Remaining, Inner, Relations1, Relations),
        maplist(prefixed(Number), Functions, Inner, Ranks)
    ;   throw(unranked(Ids))
    ).

leads_into(Ids, edge(_, To, _, _)) :-
    ord_memberchk(To, Ids).

prefixed(Number, Function, Id-Rank, Id-[Number, Function|Rank]).

progress(setting(Graph, Filter, Measures), Ids, Edges, Functions, Remaining,
         Relations0, Relations) :-
    maplist(arg(3), Edges, Paths),
    call(Measures, Paths, Measure-Kinds),
    Measure = measure(Norms, _),
    maplist(readable_dimensions(Graph, Filter, Norms, Edges), Ids, Readable),
    measure_relations(Graph, Measure, Ids, Paths, Exits-Entries, Relations0, Relations),
    pairs_keys_values(Columns, Ids, Readable),
    maplist(edge_transitions(Measure, Exits, Entries, Columns), Edges, Transitions),
    settled(Kinds, Readable, Transitions, Forms, Unsettled),
    maplist(node_function(Norms), Readable, Forms, Functions),
    foldl(remaining_edge(Measure, Columns), Edges, Unsettled, Remaining, []).

readable_dimensions(Graph, Filter, Norms, Edges, Id, Dimensions) :-
    (   forall(member(edge(Id, _, path(_, Facts, _), _), Edges),
               memberchk(input_consuming, Facts))
    ->  Consuming = true
    ;   Consuming = false
    ),
    graph_node(Graph, Id, Node),
    node_levels(Node, Levels),
    length(Norms, Count),
    findall(Dimension,
            (   nth0(Variable, Levels, Level),
                nth0(Index, Norms, Norm),
                once(( measurable(Norm, Filter, Level)
                     ; Consuming == true, Level \== var, \+ arithmetic_norm(Norm)
                     )),
                Dimension is Variable * Count + Index
            ),
            Dimensions).

measure_relations(Graph, measure(Norms, Context), Ids, Paths, Exits-Entries, Relations0,
                  [Norms-relations(Exits, Entries)|Others]) :-
    (   selectchk(Norms-Found, Relations0, Others)
    ->  Found = relations(Exits0, Entries0)
    ;   empty_assoc(Exits0),
        empty_assoc(Entries0),
        Others = Relations0
    ),
    (   Context == entries
    ->  assoc_to_keys(Entries0, Earlier),
        ord_union(Earlier, Ids, Wanted),
        entry_relations(Graph, Norms, Wanted, Exits0, Exits, Entries)
    ;   path_answerers(Paths, Answerers),
        exit_relations(Graph, Norms, Answerers, Exits0, Exits),
        Entries = Entries0
    ).

edge_transitions(Measure, Exits, Entries, Columns, edge(From, To, Path, Open), Transitions) :-
    nth1(Source, Columns, From-Read),
    nth1(Target, Columns, To-Written),
    !,
    (   memberchk(cases(Measure, Read, Written, Known), Open)
    ->  Cases = Known
    ;   Measure = measure(Norms, Context),
        (   Context == entries
        ->  get_assoc(From, Entries, Entry)
        ;   Entry = []
        ),
        call_images(Norms, Exits, Entry, Path, picked(Read, Written), Images),
        maplist(transition_generators, Images, All),
        exclude(==([]), All, Possible),
        sort(Possible, Cases)
    ),
    maplist(transition(Source, Target), Cases, Transitions).

transition(Source, Target, Generators, transition(Source, Target, Generators)).

picked(Read, Written, Own, Called, Forms) :-
    maplist(element(Own), Read, Before),
    maplist(element(Called), Written, After),
    append(Before, After, Forms).

element(List, Index, Element) :-
    nth0(Index, List, Element).

%   An edge with no case left is impossible, which the function 0 records.

settled(_, Readable, Transitions, Forms, Transitions) :-
    memberchk([], Transitions),
    !,
    findall(0-[], member(_, Readable), Forms).
settled(Kinds, Readable, Transitions, Forms, Unsettled) :-
    maplist(length, Readable, Widths),
    append(Transitions, All),
    sort(All, Distinct),
    member(Kind, Kinds),
    step(Kind, Widths, Distinct, Forms, Decreasing),
    !,
    pairs_keys_values(Marked, Distinct, Decreasing),
    maplist(exclude(decreasing(Marked)), Transitions, Unsettled).

step(size_change, Widths, Transitions, Functions, Decreasing) =>
    size_change_step(Widths, Transitions, Functions, Decreasing).
step(magnitude, Widths, Transitions, Functions, Decreasing) =>
    magnitude_step(Widths, Transitions, Functions, Decreasing).
step(partly_bounded, Widths, Transitions, Functions, Decreasing) =>
    Transitions = [_, _|_],
    nth1(Number, Transitions, _),
    Number =< 12,
    ranking_step(bounded(Number), Widths, Transitions, Functions, Decreasing).
step(Kind, Widths, Transitions, Functions, Decreasing) =>
    ranking_step(Kind, Widths, Transitions, Functions, Decreasing).

decreasing(Marked, Transition) :-
    memberchk(Transition-true, Marked).

node_function(Norms, Readable, Function, by(Norms, Renumbered)) :-
    (   Function = _-_
    ->  node_form(Readable, Function, Renumbered)
    ;   Function =.. [Extreme, Forms],
        maplist(node_form(Readable), Forms, NodeForms),
        Renumbered =.. [Extreme, NodeForms]
    ).

node_form(Readable, Constant-Summands, Constant-Renumbered) :-
    maplist(node_summand(Readable), Summands, Renumbered).

node_summand(Readable, Index-Coefficient, Dimension-Coefficient) :-
    nth0(Index, Readable, Dimension).

remaining_edge(Measure, Columns, edge(From, To, Path, Open), Transitions) -->
    (   { Transitions == [] }
    ->  []
    ;   { maplist(arg(3), Transitions, Cases),
          memberchk(From-Read, Columns),
          memberchk(To-Written, Columns)
        },
        [edge(From, To, Path, [cases(Measure, Read, Written, Cases)|Open])]
    ).
