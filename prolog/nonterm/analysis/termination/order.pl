:- module(nonterm_order,
          [ well_founded_order/5        % +Graph, +Filter, +Calls, :Measures, -Outcome
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module(graph).
:- use_module(norms).
:- use_module(path_order).
:- use_module(ranking).
:- use_module(relations).
:- use_module(size_change).
:- use_module(traversals).

/** <module> Lexicographic ranks

Gives each node a *rank*, a list of numbers and functions that falls lexicographically along every
call. The number of a component settles the calls that leave it. Inside it, a function that rises on
no call settles those on which it falls; what remains is split into components again. A function
that falls but has no lower bound ends a *phase*: it leaves only the calls on which it is negative.

Each linear function may use another measure(Norms, Context). Context says which size relations it
relies on: `none`, `exits`, those and the `entries`, or exits by `cases`.

A function reads only variables whose level fixes their norm, so the rank of a call is known when
the call is made and no later binding changes it. The exception is a node whose calls are all
input-consuming, or preserve that norm.
*/

:- meta_predicate well_founded_order(+, +, +, 2, -).

%   An edge keeps, for the measures used so far, the cases that are still `open`. They are over the
%   dimensions that were readable then, which grow once only input-consuming calls remain. `phases`
%   has a `Norms-Constraint` for each phase that is over.

:- record edge(from, to, path, open=[], phases=[]).
:- record ordering(graph, filter, measures).

most_phases(2).

%!  well_founded_order(+Graph:compound, +Filter:list, +Calls:list(pair), :Measures:callable,
%!                     -Outcome:compound) is det.
%
%   Calls are `Caller-Path`. call(Measures, Paths, Candidate) enumerates what to try on a
%   component. Outcome is unranked(Ids), or ranked(Ranks, Lemmas) with `Id-Rank` pairs. A lemma is
%   `Norms-relations(Exits, Entries)` or claim(Id, Claim).

well_founded_order(Graph, Filter, Calls, Measures, Outcome) :-
    assoc_to_keys(Graph, Ids),
    maplist(call_edge, Calls, Edges),
    make_ordering([graph(Graph), filter(Filter), measures(Measures)], Ordering),
    catch(( ranks(Ordering, Ids, Edges, Ranks, [], Lemmas),
            Outcome = ranked(Ranks, Lemmas)
          ),
          unranked(Component),
          Outcome = unranked(Component)).

call_edge(From-Path, Edge) :-
    Path = path(_, _, call(To, _)),
    default_edge(Edge),
    edge_from(Edge, From),
    edge_to(Edge, To),
    edge_path(Edge, Path).

ranks(Ordering, Ids, Edges, Ranks, Lemmas0, Lemmas) :-
    map_list_to_pairs(edge_from, Edges, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    ord_list_to_assoc(Grouped, Outgoing),
    maplist(successors(Outgoing), Ids, Successors),
    graph_components(Successors, Components),
    foldl(component_ranks(Ordering, Outgoing), Components, Nested, 0-Lemmas0, _-Lemmas),
    append(Nested, Unordered),
    keysort(Unordered, Ranks).

edges_from(Outgoing, Id, Edges) :-
    (   get_assoc(Id, Outgoing, Found)
    ->  Edges = Found
    ;   Edges = []
    ).

successors(Outgoing, Id, Id-Targets) :-
    edges_from(Outgoing, Id, Edges),
    maplist(edge_to, Edges, All),
    sort(All, Targets).

component_ranks(Ordering, Outgoing, Ids, Ranks, Number-Lemmas0, Next-Lemmas) :-
    Next is Number + 1,
    maplist(edges_from(Outgoing), Ids, Nested),
    append(Nested, Leaving),
    include(leads_into(Ids), Leaving, Edges),
    (   Edges == []
    ->  findall(Id-[Number], member(Id, Ids), Ranks),
        Lemmas = Lemmas0
    ;   maplist(edge_path, Edges, Paths),
        ordering_measures(Ordering, Measures),
        call(Measures, Paths, Candidate),
        progress(Candidate, Ordering, Ids, Edges, Functions, Remaining, Lemmas0, Lemmas1)
    ->  ranks(Ordering, Ids, Remaining, Inner, Lemmas1, Lemmas),
        maplist(prefixed(Number), Functions, Inner, Ranks)
    ;   throw(unranked(Ids))
    ).

leads_into(Ids, Edge) :-
    edge_to(Edge, To),
    ord_memberchk(To, Ids).

prefixed(Number, Function, Id-Rank, Id-[Number, Function|Rank]).

progress(path_order, Ordering, Ids, Edges, Functions, Remaining, Lemmas0, Lemmas) :-
    ordering_graph(Ordering, Graph),
    maplist(edge_call, Edges, Calls),
    path_order_step(Graph, Ids, Calls, Functions, Decreasing, Claims),
    foldl(unless_decreasing, Decreasing, Edges, Remaining, []),
    findall(claim(Id, Claim), member(Id-Claim, Claims), Lemmas, Lemmas0).
progress(Measure-Kinds, Ordering, Ids, Edges, Functions, Remaining, Lemmas0, Lemmas) :-
    Measure = measure(Norms, _),
    maplist(readable_dimensions(Ordering, Norms, Edges), Ids, Readable),
    \+ ( maplist(==([]), Readable), Measure = measure(_, none) ),
    ordering_graph(Ordering, Graph),
    maplist(edge_path, Edges, Paths),
    measure_relations(Graph, Measure, Ids, Paths, Relations, Lemmas0, Lemmas),
    pairs_keys_values(Columns, Ids, Readable),
    maplist(edge_transitions(Measure, Relations, Columns), Edges, Transitions),
    settled(Kinds, Readable, Transitions, Kind, Forms, Unsettled),
    maplist(node_function(Norms), Readable, Forms, Functions),
    (   Kind == unbounded
    ->  pairs_keys_values(Ended, Ids, Functions),
        maplist(after_phase(Ended), Edges, Unsettled, Remaining),
        Remaining \== Edges
    ;   foldl(remaining_edge(Measure, Columns), Edges, Unsettled, Remaining, [])
    ).

edge_call(Edge, From-Path) :-
    edge_from(Edge, From),
    edge_path(Edge, Path).

unless_decreasing(true, _) -->
    [].
unless_decreasing(false, Edge) -->
    [Edge].

readable_dimensions(Ordering, Norms, Edges, Id, Dimensions) :-
    (   forall(( member(Edge, Edges), edge_from(Edge, Id) ),
               ( edge_path(Edge, path(_, Facts, _)), leaves_unchanged(Facts, Norms) ))
    ->  Consuming = true
    ;   Consuming = false
    ),
    ordering_graph(Ordering, Graph),
    ordering_filter(Ordering, Filter),
    graph_node(Graph, Id, Node),
    node_levels(Node, Levels),
    length(Norms, Count),
    findall(Dimension,
            (   nth0(Variable, Levels, Level),
                nth0(Index, Norms, Norm),
                once(( measurable(Norm, Filter, Level)
                     ; Consuming == true, Level \== var, counts_variable_as_zero(Norm)
                     )),
                Dimension is Variable * Count + Index
            ),
            Dimensions).

leaves_unchanged(Facts, Norms) :-
    (   memberchk(input_consuming, Facts)
    ->  true
    ;   memberchk(size_preserving(Functors), Facts),
        counting_norm(Functors, Norm),
        Norms == [Norm]
    ).

counts_variable_as_zero(Norm) :-
    \+ arithmetic_norm(Norm),
    Norm \== majorant,
    Norm \= largest(_).

measure_relations(_, measure(_, none), _, _, Relations, Lemmas0, Lemmas) =>
    Relations = none,
    Lemmas = Lemmas0.
measure_relations(Graph, measure(Norms, Context), Ids, Paths, Relations, Lemmas0, Lemmas) =>
    (   selectchk(Norms-Found, Lemmas0, Others)
    ->  Found = relations(Exits0, Entries0)
    ;   empty_assoc(Exits0),
        empty_assoc(Entries0),
        Others = Lemmas0
    ),
    (   Context == entries
    ->  assoc_to_keys(Entries0, Earlier),
        ord_union(Earlier, Ids, Wanted),
        entry_relations(Graph, Norms, Wanted, Exits0, Exits, Entries)
    ;   foldl(path_variants(Context), Paths, Variants, []),
        path_answerers(Variants, Answerers),
        exit_relations(Graph, Norms, Answerers, Exits0, Exits),
        Entries = Entries0
    ),
    Relations = relations(Exits, Entries),
    Lemmas = [Norms-Relations|Others].

edge_transitions(Measure, Relations, Columns, Edge, Transitions) :-
    edge_from(Edge, From),
    edge_to(Edge, To),
    nth1(Source, Columns, From-Read),
    nth1(Target, Columns, To-Written),
    !,
    edge_open(Edge, Open),
    (   memberchk(cases(Measure, Read, Written, Known), Open)
    ->  Cases = Known
    ;   edge_images(Measure, Relations, Edge, picked(Read, Written), Images),
        maplist(transition_generators, Images, All),
        exclude(==([]), All, Possible),
        sort(Possible, Cases)
    ),
    maplist(transition(Source, Target), Cases, Transitions).

:- meta_predicate edge_images(+, +, +, 3, -).

edge_images(measure(Norms, Context), Relations, Edge, Observed, Images) :-
    (   Relations = relations(Exits, Entries)
    ->  true
    ;   empty_assoc(Exits)
    ),
    (   Context == entries
    ->  edge_from(Edge, From),
        get_assoc(From, Entries, Called)
    ;   Called = []
    ),
    (   Called == empty
    ->  Images = []
    ;   edge_phases(Edge, Phases),
        findall(Constraint, member(Norms-Constraint, Phases), Entry, Called),
        edge_path(Edge, Path),
        path_variants(Context, Path, Variants, []),
        maplist(call_images(Norms, Exits, Entry, Observed), Variants, Nested),
        append(Nested, Images)
    ).

transition(Source, Target, Generators, transition(Source, Target, Generators)).

picked(Read, Written, Own, Called, Forms) :-
    maplist(element(Own), Read, Before),
    maplist(element(Called), Written, After),
    append(Before, After, Forms).

element(List, Index, Element) :-
    nth0(Index, List, Element).

%   An edge with no case left is impossible, which the function 0 records.

settled(_, Readable, Transitions, impossible, Forms, Transitions) :-
    memberchk([], Transitions),
    !,
    findall(0-[], member(_, Readable), Forms).
settled(Kinds, Readable, Transitions, Kind, Forms, Unsettled) :-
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

remaining_edge(Measure, Columns, Edge, Transitions) -->
    (   { Transitions == [] }
    ->  []
    ;   { maplist(arg(3), Transitions, Cases),
          edge_from(Edge, From),
          edge_to(Edge, To),
          memberchk(From-Read, Columns),
          memberchk(To-Written, Columns),
          edge_open(Edge, Open),
          set_open_of_edge([cases(Measure, Read, Written, Cases)|Open], Edge, Narrowed)
        },
        [Narrowed]
    ).

after_phase(Functions, Edge0, Unsettled, Edge) :-
    edge_phases(Edge0, Phases),
    most_phases(Most),
    \+ nth1(Most, Phases, _),
    (   Unsettled == []
    ->  edge_from(Edge0, From),
        memberchk(From-by(Norms, Constant-Summands), Functions),
        Bound is -Constant - 1,
        findall(Dimension-Negated, ( member(Dimension-Factor, Summands), Negated is -Factor ),
                Opposite),
        set_edge_fields([open([]), phases([Norms-ge(Bound-Opposite)|Phases])], Edge0, Edge)
    ;   Edge = Edge0
    ).
