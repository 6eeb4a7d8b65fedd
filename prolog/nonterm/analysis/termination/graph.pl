:- module(nonterm_graph,
          [ call_graph/4,               % +Program, +Policy, +Target, -Graph
            graph_node/3,               % +Graph, +Id, -Node
            graph_paths/3,              % +Graph, ?Id, -Paths
            node_key/2,                 % +Node, -Key
            node_goal/2,                % +Node, -Goal
            node_levels/2,              % +Node, -Levels
            node_types/2,               % +Node, -Types
            node_suffixes/2,            % +Node, -Suffixes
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
:- use_module(suffixes).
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
%!  node_suffixes(+Node:compound, -Suffixes:list) is det.
%!  node_role(+Node:compound, -Role:oneof([target, all, first])) is det.
%!  node_exit(+Node:compound, -Exit:any) is det.
%!  node_tree(+Node:compound, -Tree:any) is det.
%!  node_paths(+Node:compound, -Paths:list) is det.
%
%   Levels and Types are those of the variables of Goal; Types is `[]` if none is tracked.
%   evaluate.pl explains Role, Tree and Paths.

:- record node(key, goal, levels, types=[], suffixes=[], role, exit, tree, paths).
:- record solver(program, policy, table, size=0).

%   The state of the fixpoint at one node. It and the table are changed in place, to survive the
%   backtracking of evaluate/6.

:- record cell(node, answers=none, exit=none, readers=[], stable=false, running=false, result).

most_patterns_of_one_depth(16).

%!  call_graph(+Program, +Policy:compound, +Target:compound, -Graph:assoc) is det.

call_graph(Program, Policy, Target, Graph) :-
    rb_empty(Table),
    make_solver([program(Program), policy(Policy), table(Table)], Solver),
    target_node(Solver, Target, Root),
    cell(Solver, Root, Cell),
    solve(Solver, Root, Cell),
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
    solver_size(Solver, Size),
    Id is Size + 1,
    nb_set_size_of_solver(Id, Solver),
    make_cell([node(Node)], Cell),
    store(Solver, Id, Cell).

cell(Solver, Id, Cell) :-
    stored(Solver, Id, Cell).

solve(Solver, Id, Cell) :-
    (   ( cell_stable(Cell, true) ; cell_running(Cell, true) )
    ->  true
    ;   nb_set_stable_of_cell(true, Cell),
        nb_set_running_of_cell(true, Cell),
        cell_node(Cell, Node),
        evaluate_node(Solver, Id, Node, Tree, Paths),
        nb_set_result_of_cell(Tree-Paths, Cell),
        nb_set_running_of_cell(false, Cell),
        weaken_exit(Solver, Cell, Paths),
        solve(Solver, Id, Cell)
    ).

evaluate_node(Solver, Id, Node, Tree, Paths) :-
    solver_program(Solver, Program),
    solver_policy(Solver, Policy),
    node_key(Node, Key),
    node_role(Node, Role),
    node_goal(Node, Pattern),
    copy_term(Pattern, Goal),
    first_branch(Policy, Node, Goal, Branch),
    evaluate(Program, Policy, fold(Solver, Id), start(Role, Key, Goal, Branch), Tree, Paths).

first_branch(Policy, Node, Goal, Branch) :-
    term_variables(Goal, Variables),
    node_levels(Node, Levels),
    node_types(Node, Types),
    policy_filter(Policy, Filter),
    (   policy_variables(Policy, untracked)
    ->  Facts = Given
    ;   node_suffixes(Node, Pairs),
        maplist(suffix_fact(Variables), Pairs, Suffixes),
        policy_counted(Policy, Functors),
        ( Functors == [] -> Sizes = [] ; Sizes = [size_preserving(Functors)] ),
        append([[input_consuming|Sizes], Suffixes, Given], Facts)
    ),
    foldl(level_fact, Levels, Variables, Given, Typed),
    (   Types == []
    ->  Typed = []
    ;   foldl(type_facts(Filter), Variables, Types, Typed, [])
    ),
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
    cell(Solver, Id, Cell),
    solve(Solver, Id, Cell),
    add_reader(Cell, Caller),
    cell_exit(Cell, Described),
    exit_on(Described, Arguments, Exit).

pattern_node(Solver, Depth, Pattern, Id) :-
    variant_sha1(Pattern, Digest),
    (   stored(Solver, Digest, Known)
    ->  Id = Known
    ;   Pattern = pattern(Key, Role, _, shape(Goal, Levels, Types, Suffixes)),
        count(Solver, patterns(Key, Depth), Count),
        most_patterns_of_one_depth(Most),
        once(( Depth =:= 0 ; Count =< Most )),
        make_node([ key(Key), goal(Goal), levels(Levels), types(Types), suffixes(Suffixes),
                    role(Role)
                  ], Node),
        new_node(Solver, Node, Id),
        store(Solver, Digest, Id)
    ).

add_reader(Cell, Reader) :-
    cell_readers(Cell, Readers),
    (   memberchk(Reader, Readers)
    ->  true
    ;   nb_set_readers_of_cell([Reader|Readers], Cell)
    ).

weaken_exit(Solver, Cell, Paths) :-
    solver_policy(Solver, Policy),
    cell_answers(Cell, Old),
    foldl(add_answers(Policy), Paths, Old, New),
    (   New == Old
    ->  true
    ;   cell_node(Cell, Node),
        node_levels(Node, Levels),
        node_types(Node, Types),
        answers_exit(Policy, Levels, Types, New, Exit),
        nb_set_answers_of_cell(New, Cell),
        (   cell_exit(Cell, Exit)
        ->  true
        ;   nb_set_exit_of_cell(Exit, Cell),
            unsettle_readers(Solver, Cell)
        )
    ).

unsettle_readers(Solver, Cell) :-
    cell_readers(Cell, Readers),
    nb_set_readers_of_cell([], Cell),
    forall(member(Id, Readers),
           (   cell(Solver, Id, Reader),
               nb_set_stable_of_cell(false, Reader),
               unsettle_readers(Solver, Reader)
           )).

solved_calls(Solver, Id, Callees) :-
    cell(Solver, Id, Cell),
    cell_result(Cell, _-Paths),
    paths_calls(Paths, Callees).

solved_node(Solver, Id, Id-Node) :-
    cell(Solver, Id, Cell),
    cell_node(Cell, Pattern),
    cell_exit(Cell, Exit),
    cell_result(Cell, Tree-Paths),
    set_node_fields([exit(Exit), tree(Tree), paths(Paths)], Pattern, Node).

%   The table has the cell of each number, the number of each pattern's digest, and counts.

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
