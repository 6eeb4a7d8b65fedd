:- module(nonterm_graph,
          [ call_graph/4,               % +Program, +Policy, +Target, -Graph
            graph_node/3,               % +Graph, +Id, -Node
            graph_paths/3,              % +Graph, ?Id, -Paths
            node_key/2,                 % +Node, -Key
            node_goal/2,                % +Node, -Goal
            node_levels/2,              % +Node, -Levels
            node_types/2,               % +Node, -Types
            node_role/2,                % +Node, -Role
            node_exit/2,                % +Node, -Exit
            node_tree/2,                % +Node, -Tree
            node_paths/2,               % +Node, -Paths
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
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../../program/components').
:- use_module(branch).
:- use_module(evaluate).
:- use_module(exits).
:- use_module(policy).
:- use_module(typing).

/** <module> The graph of call patterns

A node stands for all the instances of a goal whose variables have certain levels and types. Its
*exit* (exits.pl) describes the answers, which in turn decides the patterns of the calls that come
after it. Exits start at `none` and are weakened to a fixpoint: a node is evaluated when first
called, and again whenever an exit that it has read changes.

A graph is an assoc from numbers to nodes, and the target is node 1.
*/

:- meta_predicate reachable(2, +, -).

%!  node_key(+Node:compound, -Key:compound) is det.
%!  node_goal(+Node:compound, -Goal:callable) is det.
%!  node_levels(+Node:compound, -Levels:list(atom)) is det.
%!  node_types(+Node:compound, -Types:list) is det.
%!  node_role(+Node:compound, -Role:oneof([target, all, first])) is det.
%!  node_exit(+Node:compound, -Exit:any) is det.
%!  node_tree(+Node:compound, -Tree:any) is det.
%!  node_paths(+Node:compound, -Paths:list) is det.
%
%   Levels and Types are those of the variables of Goal; Types is `[]` if none is tracked.
%   evaluate.pl explains Role, Tree and Paths.

:- record node(key, goal, levels, types=[], role, context=[], exit, tree, paths).
:- record solver(program, policy, table).

most_patterns_of_one_depth(16).

%!  call_graph(+Program, +Policy:compound, +Target:compound, -Graph:assoc) is det.

call_graph(Program, Policy, Target, Graph) :-
    rb_empty(Table),
    make_solver([program(Program), policy(Policy), table(Table)], Solver),
    target_node(Solver, Target, Root),
    solve(Solver, Root),
    reachable(solved_calls(Solver), [Root], Ids),
    maplist(solved_node(Solver), Ids, Pairs),
    ord_list_to_assoc(Pairs, Graph).

target_node(Solver, Target, Id) :-
    target_shape(Target, shape(Goal, Levels, Types)),
    arg(1, Target, Key),
    make_node([key(Key), goal(Goal), levels(Levels), types(Types), role(target)], Node),
    new_node(Solver, Node, Id).

target_shape(mode(Key, Mode), shape(Goal, Levels, [])) :-
    general_goal(Key, Goal, Arity),
    findall(Level, (between(1, Arity, Position), mode_level(Mode, Position, Level)), Levels).
target_shape(typed(Key, Given), shape(Goal, Levels, Types)) :-
    general_goal(Key, Goal, _),
    maplist(type_level, Given, Levels, Types).
target_shape(query(_, Goal), shape(Goal, Levels, [])) :-
    term_variables(Goal, Variables),
    findall(var, member(_, Variables), Levels).

general_goal(Key, Goal, Arity) :-
    key_indicator(Key, _:Name/Arity),
    functor(Goal, Name, Arity).

mode_level(Mode, Position, Level) :-
    (   memberchk(Position, Mode)
    ->  Level = ground
    ;   Level = any
    ).

type_level(var, Level, Type) => Level-Type = var-any.
type_level(Given, Level, Type) => Level-Type = any-Given.

new_node(Solver, Node, Id) :-
    count(Solver, nodes, Id),
    store(Solver, pattern(Id), Node),
    store(Solver, exit(Id), exit(none, none)),
    store(Solver, readers(Id), []).

solve(Solver, Id) :-
    (   ( stored(Solver, stable(Id), true) ; stored(Solver, running(Id), true) )
    ->  true
    ;   store(Solver, stable(Id), true),
        store(Solver, running(Id), true),
        stored(Solver, pattern(Id), Node),
        evaluate_node(Solver, Id, Node, Paths),
        store(Solver, running(Id), false),
        weaken_exit(Solver, Id, Node, Paths),
        solve(Solver, Id)
    ).

evaluate_node(Solver, Id, Node, Paths) :-
    solver_program(Solver, Program),
    solver_policy(Solver, Policy),
    node_key(Node, Key),
    node_role(Node, Role),
    node_goal(Node, Pattern),
    copy_term(Pattern, Goal),
    first_branch(Policy, Node, Goal, Branch),
    evaluate(Program, Policy, fold(Solver, Id), start(Role, Key, Goal, Branch), Tree, Paths),
    store(Solver, result(Id), Tree-Paths).

first_branch(Policy, Node, Goal, Branch) :-
    term_variables(Goal, Variables),
    node_levels(Node, Levels),
    node_types(Node, Types),
    policy_filter(Policy, Filter),
    phrase(( ( { policy_variables(Policy, untracked) } -> [] ; [input_consuming] ),
             foldl(level_fact, Levels, Variables),
             ( { Types == [] } -> [] ; foldl(type_facts(Filter), Variables, Types) )
           ), Facts),
    foldl(unless_fresh, Levels, Variables, Seen, []),
    new_branch(Seen, Facts, Filter, Branch).

level_fact(Level, Variable) -->
    (   { memberchk(Level, [any, var]) }
    ->  []
    ;   [rule(Level, [], [Variable])]
    ).

unless_fresh(Level, Variable) -->
    (   { Level == var }
    ->  []
    ;   [Variable]
    ).

fold(Solver, Caller, Role, Key, Goal, Branch, Id, Arguments, Exit) :-
    solver_policy(Solver, Policy),
    call_pattern(Policy, Goal, Branch, Depth, Context, Shape, Arguments),
    pattern_node(Solver, Depth, pattern(Key, Role, Context, Shape), Id),
    !,
    solve(Solver, Id),
    add_reader(Solver, Id, Caller),
    stored(Solver, exit(Id), exit(_, Described)),
    exit_on(Described, Arguments, Exit).

pattern_node(Solver, Depth, Pattern, Id) :-
    variant_sha1(Pattern, Digest),
    (   stored(Solver, node(Digest), Known)
    ->  Id = Known
    ;   Pattern = pattern(Key, Role, Context, shape(Goal, Levels, Types)),
        count(Solver, patterns(Key, Depth), Count),
        most_patterns_of_one_depth(Most),
        once(( Depth =:= 0 ; Count =< Most )),
        make_node([key(Key), goal(Goal), levels(Levels), types(Types), role(Role),
                   context(Context)], Node),
        new_node(Solver, Node, Id),
        store(Solver, node(Digest), Id)
    ).

add_reader(Solver, Id, Reader) :-
    stored(Solver, readers(Id), Readers),
    (   memberchk(Reader, Readers)
    ->  true
    ;   store(Solver, readers(Id), [Reader|Readers])
    ).

weaken_exit(Solver, Id, Node, Paths) :-
    solver_policy(Solver, Policy),
    stored(Solver, exit(Id), exit(Old, _)),
    foldl(add_answers(Policy), Paths, Old, New),
    (   New == Old
    ->  true
    ;   node_levels(Node, Levels),
        node_types(Node, Types),
        answers_exit(Policy, Levels, Types, New, Exit),
        store(Solver, exit(Id), exit(New, Exit)),
        unsettle_readers(Solver, Id)
    ).

unsettle_readers(Solver, Id) :-
    stored(Solver, readers(Id), Readers),
    store(Solver, readers(Id), []),
    forall(member(Reader, Readers),
           (   store(Solver, stable(Reader), false),
               unsettle_readers(Solver, Reader)
           )).

solved_calls(Solver, Id, Callees) :-
    stored(Solver, result(Id), _-Paths),
    paths_calls(Paths, Callees).

solved_node(Solver, Id, Id-Node) :-
    stored(Solver, pattern(Id), Pattern),
    stored(Solver, exit(Id), exit(_, Exit)),
    stored(Solver, result(Id), Tree-Paths),
    set_node_fields([exit(Exit), tree(Tree), paths(Paths)], Pattern, Node).

%   The table survives the backtracking of evaluate/6.

store(Solver, Key, Value) :-
    solver_table(Solver, Table),
    (   nb_rb_get_node(Table, Key, Slot)
    ->  nb_rb_set_node_value(Slot, Value)
    ;   nb_rb_insert(Table, Key, Value)
    ).

stored(Solver, Key, Value) :-
    solver_table(Solver, Table),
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

%!  graph_paths(+Graph:assoc, ?Id:positive_integer, -Paths:list) is nondet.

graph_paths(Graph, Id, Paths) :-
    (   var(Id)
    ->  gen_assoc(Id, Graph, Node)
    ;   get_assoc(Id, Graph, Node)
    ),
    node_paths(Node, Paths).

%!  node_calls(+Node:compound, -Ids:list(positive_integer)) is det.

node_calls(Node, Ids) :-
    node_paths(Node, Paths),
    paths_calls(Paths, Ids).

paths_calls(Paths, Ids) :-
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
