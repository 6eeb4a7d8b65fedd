:- module(nonterm_graph,
          [ call_graph/4,               % +Program, +Policy, +Targets, -Graph
            graph_node/3,               % +Graph, +Id, -Node
            node_calls/2,               % +Node, -Ids
            reachable/3,                % :Successors, +Ids, -Reached
            graph_components/2          % +Successors, -Components
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(nb_rbtrees)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(rbtrees)).
:- use_module('../../program').
:- use_module('../../program/components').
:- use_module(evaluate).
:- use_module(levels).
:- use_module(policy).

/** <module> The graph of call patterns

A node stands for all the instances of a goal whose variables have certain levels. Its *exit* says
how instantiated the answers are, which in turn decides the patterns of the calls that come after
it. Exits start at `none` and are weakened to a fixpoint: a node is evaluated when first called,
and again whenever an exit that it has read changes.

A graph is an assoc from numbers to node(Key, Goal, Levels, Exit, Tree, Paths), with the targets
first, from 1. `Exit` is `none` or a list of rule(Level, Premises, Conclusion) over the positions of
the variables of `Goal`. evaluate.pl explains `Tree` and `Paths`.
*/

:- meta_predicate reachable(2, +, -).

most_patterns_of_one_depth(16).

%!  call_graph(+Program, +Policy:compound, +Targets:list(compound), -Graph:assoc) is det.

call_graph(Program, Policy, Targets, Graph) :-
    rb_empty(Table),
    Solver = solver(Program, Policy, Table),
    maplist(target_node(Solver), Targets, Roots),
    maplist(solve(Solver), Roots),
    maplist(solve(Solver), Roots),                      % one may have unsettled an earlier one
    reachable(solved_calls(Solver), Roots, Ids),
    maplist(solved_node(Solver), Ids, Pairs),
    ord_list_to_assoc(Pairs, Graph).

target_node(Solver, mode(Key, Mode), Id) :-
    key_indicator(Key, _:Name/Arity),
    functor(Goal, Name, Arity),
    findall(Level, (between(1, Arity, Position), mode_level(Mode, Position, Level)), Levels),
    new_node(Solver, pattern(mode, Key, Goal, Levels), Id).
target_node(Solver, query(Key, Goal), Id) :-
    term_variables(Goal, Variables),
    same_length(Variables, Levels),
    maplist(=(any), Levels),
    new_node(Solver, pattern(query, Key, Goal, Levels), Id).

mode_level(Mode, Position, Level) :-
    (   memberchk(Position, Mode)
    ->  Level = ground
    ;   Level = any
    ).

new_node(Solver, Pattern, Id) :-
    count(Solver, nodes, Id),
    store(Solver, pattern(Id), Pattern),
    store(Solver, exit(Id), exit(none, none)),
    store(Solver, readers(Id), []).

solve(Solver, Id) :-
    (   ( stored(Solver, stable(Id), true) ; stored(Solver, running(Id), true) )
    ->  true
    ;   store(Solver, stable(Id), true),
        store(Solver, running(Id), true),
        evaluate_node(Solver, Id, Levels, Paths),
        store(Solver, running(Id), false),
        weaken_exit(Solver, Id, Levels, Paths),
        solve(Solver, Id)
    ).

evaluate_node(Solver, Id, Levels, Paths) :-
    Solver = solver(Program, Policy, _),
    stored(Solver, pattern(Id), Pattern),
    copy_term(Pattern, pattern(Role, Key, Goal, Levels)),
    term_variables(Goal, Variables),
    foldl(level_fact, Levels, Variables, Facts, []),
    role_start(Role, Variables, How, Seen),
    evaluate(Program, Policy, fold(Solver, Id), start(How, Key, Goal, Seen, Facts), Tree, Paths),
    store(Solver, result(Id), Tree-Paths).

role_start(mode, Variables, either, Variables).
role_start(query, _, either, []).
role_start(call(_), Variables, unfold, Variables).

level_fact(Level, Variable) -->
    (   { Level == any }
    ->  []
    ;   [rule(Level, [], [Variable])]
    ).

fold(Solver, Caller, Key, Goal, Facts, Id, Arguments, Exit) :-
    arg(2, Solver, Policy),
    call_pattern(Policy, Goal, Facts, Depth, pattern(Context, General, Levels), Arguments),
    pattern_node(Solver, Depth, pattern(call(Context), Key, General, Levels), Id),
    !,
    solve(Solver, Id),
    add_reader(Solver, Id, Caller),
    stored(Solver, exit(Id), exit(_, Rules)),
    (   Rules == none
    ->  Exit = none
    ;   Vector =.. [arguments|Arguments],
        maplist(rule_on(Vector), Rules, Exit)
    ).

rule_on(Vector, rule(Level, Positions, Position), rule(Level, Premises, [Conclusion])) :-
    maplist(argument_of(Vector), Positions, Premises),
    arg(Position, Vector, Conclusion).

argument_of(Vector, Position, Argument) :-
    arg(Position, Vector, Argument).

pattern_node(Solver, Depth, Pattern, Id) :-
    variant_sha1(Pattern, Digest),
    (   stored(Solver, node(Digest), Known)
    ->  Id = Known
    ;   arg(2, Pattern, Key),
        count(Solver, patterns(Key, Depth), Count),
        most_patterns_of_one_depth(Most),
        once(( Depth =:= 0 ; Count =< Most )),
        new_node(Solver, Pattern, Id),
        store(Solver, node(Digest), Id)
    ).

add_reader(Solver, Id, Reader) :-
    stored(Solver, readers(Id), Readers),
    (   memberchk(Reader, Readers)
    ->  true
    ;   store(Solver, readers(Id), [Reader|Readers])
    ).

weaken_exit(Solver, Id, Given, Paths) :-
    arg(2, Solver, Policy),
    policy_levels(Policy, Levels),
    policy_filter(Policy, Filter),
    stored(Solver, exit(Id), exit(Old, _)),
    foldl(meet_path(Levels, Filter), Paths, Old, New),
    (   New == Old
    ->  true
    ;   findall(Rule, exit_rule(Levels, Given, New, Rule), Rules),
        store(Solver, exit(Id), exit(New, Rules)),
        unsettle_readers(Solver, Id)
    ).

meet_path(Levels, Filter, path(Own, Facts, End), Old, New) :-
    (   End == exit
    ->  level_conditions(Levels, Filter, Facts, Own, Own, Conditions),
        (   Old == none
        ->  New = Conditions
        ;   maplist(maplist(conjoin), Old, Conditions, New)
        )
    ;   New = Old
    ).

%   Rules that say nothing new are left out.

exit_rule(Levels, Given, Conditions, rule(Level, Premises, Position)) :-
    nth1(Index, Levels, Level),
    nth1(Index, Conditions, AtLevel),
    nth1(Position, AtLevel, Condition),
    nth1(Position, Given, Known),
    \+ at_least(Known, Level),
    \+ ( nth1(Above, Conditions, Higher), Above < Index, nth1(Position, Higher, [0]) ),
    member(Set, Condition),
    Set /\ (1 << (Position - 1)) =:= 0,
    set_positions(Set, Premises).

unsettle_readers(Solver, Id) :-
    stored(Solver, readers(Id), Readers),
    store(Solver, readers(Id), []),
    forall(member(Reader, Readers),
           (   store(Solver, stable(Reader), false),
               unsettle_readers(Solver, Reader)
           )).

solved_calls(Solver, Id, Callees) :-
    solved_node(Solver, Id, Id-Node),
    node_calls(Node, Callees).

solved_node(Solver, Id, Id-node(Key, Goal, Levels, Exit, Tree, Paths)) :-
    stored(Solver, pattern(Id), pattern(_, Key, Goal, Levels)),
    stored(Solver, exit(Id), exit(_, Exit)),
    stored(Solver, result(Id), Tree-Paths).

%   The table survives the backtracking of evaluate/6.

store(solver(_, _, Table), Key, Value) :-
    (   nb_rb_get_node(Table, Key, Slot)
    ->  nb_rb_set_node_value(Slot, Value)
    ;   nb_rb_insert(Table, Key, Value)
    ).

stored(solver(_, _, Table), Key, Value) :-
    rb_lookup(Key, Found, Table),
    Value = Found.

count(Solver, Key, Count) :-
    (   stored(Solver, Key, Before)
    ->  Count is Before + 1
    ;   Count = 1
    ),
    store(Solver, Key, Count).

%!  graph_node(+Graph:assoc, +Id:positive_integer, -Node:compound) is det.

graph_node(Graph, Id, Node) :-
    get_assoc(Id, Graph, Node).

%!  node_calls(+Node:compound, -Ids:list(positive_integer)) is det.

node_calls(node(_, _, _, _, _, Paths), Ids) :-
    findall(Id, member(path(_, _, call(Id, _)), Paths), Called),
    sort(Called, Ids).

%!  reachable(:Successors:callable, +Ids:list, -Reached:list) is det.
%
%   The ordered set of Ids and of all that call(Successors, Id, Next) leads to.

reachable(Successors, Ids, Reached) :-
    components(Successors, Ids, Components),
    ord_union(Components, Reached).

%!  graph_components(+Successors:list(pair), -Components:list(list)) is det.
%
%   The components, leaves first, of a graph given as `Vertex-Vertices`.

graph_components(Successors, Components) :-
    list_to_assoc(Successors, Table),
    pairs_keys(Successors, Vertices),
    components(successors_in(Table), Vertices, Components).

successors_in(Table, Vertex, Vertices) :-
    get_assoc(Vertex, Table, Vertices).
