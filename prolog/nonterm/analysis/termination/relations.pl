:- module(nonterm_relations,
          [ exit_relations/5,           % +Graph, +Norms, +Ids, +Exits0, -Exits
            entry_relations/6,          % +Graph, +Norms, +Ids, +Exits0, -Exits, -Entries
            path_answerers/2,           % +Paths, -Ids
            path_variants//2,           % +Context, +Path
            call_images/6               % +Norms, +Exits, +Entry, :Observed, +Path, -Images
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../memo').
:- use_module(graph).
:- use_module(linear).
:- use_module(polyhedra).

/** <module> Size relations

The *exit* relation of a node is a polyhedron that holds the vector of each of its answers, and the
*entry* relation one that holds the vector of each call. Both are least fixpoints of linear Horn
rules, taken component by component, with widening. A relation that exhausts its budget becomes
the whole space, which is always sound, and the others go on.

A rule is rule(Head, Dimensions, Constraints, Vector, Uses), with a `Node-Vector` in Uses for each
relation that it depends on. Where one polyhedron is too coarse, the answers of a node are split
into those of its `base` exits, which call nothing, and those of its `step` exits: each
case(Id, Which) then stands as a node of its own.
*/

:- meta_predicate call_images(+, +, +, 3, +, -).

%   widening(?How, ?Joins): a relation grows in this way until it has grown so often.

widening(none, 3).
widening(precise, 8).
widening(standard, inf).

%!  exit_relations(+Graph:compound, +Norms:list, +Ids:list, +Exits0:assoc, -Exits:assoc)
%!      is semidet.
%
%   Adds the exit relations of Ids, and of what they depend on. Fails if a case has too many.

exit_relations(Graph, Norms, Ids, Exits0, Exits) :-
    exclude(has_relation(Exits0), Ids, Wanted),
    reachable(unknown_answerers(Graph, Exits0), Wanted, Needed),
    foldl(exit_rules(Graph, Norms), Needed, Rules, []),
    solve(Graph, Norms, Needed, Rules, Exits0, Exits).

has_relation(Relations, Id) :-
    get_assoc(Id, Relations, _).

unknown_answerers(Graph, Exits, Id, Unknown) :-
    (   exit_paths(Graph, Id, Paths)
    ->  path_answerers(Paths, Ids),
        exclude(has_relation(Exits), Ids, Unknown)
    ;   Unknown = []
    ).

exit_paths(Graph, case(Id, Which), Variants) =>
    exit_paths(Graph, Id, Paths),
    include(exit_of_case(Which), Paths, Own),
    foldl(path_variants(cases), Own, Variants, []).
exit_paths(Graph, Id, Exiting) =>
    graph_paths(Graph, Id, Paths),
    include(ends_with(exit), Paths, Exiting).

exit_of_case(Which, path(_, Facts, _)) :-
    (   memberchk(returned(_, _), Facts)
    ->  Which == step
    ;   Which == base
    ).

%!  path_variants(+Context:atom, +Path:compound)// is semidet.
%
%   Path as a measure with Context reads it: without the answers along it, as it is, or once for
%   each choice of their cases. Fails if these are too many.

path_variants(none, path(Own, Facts, End)) -->
    !,
    { exclude(is_answer, Facts, Others) },
    [path(Own, Others, End)].
path_variants(cases, path(Own, Facts, End), Variants, Tail) :-
    !,
    include(is_answer, Facts, Answers),
    \+ nth1(5, Answers, _),
    findall(path(Own, Chosen, End), maplist(answer_case, Facts, Chosen), Variants, Tail).
path_variants(_, Path) -->
    [Path].

is_answer(returned(_, _)).

answer_case(returned(Id, Terms), Fact) =>
    member(Which, [base, step]),
    Fact = returned(case(Id, Which), Terms).
answer_case(Other, Fact) =>
    Fact = Other.

ends_with(End, path(_, _, Actual)) :-
    subsumes_term(End, Actual).

%!  path_answerers(+Paths:list, -Ids:list) is det.
%
%   The nodes that answer a call along one of Paths.

path_answerers(Paths, Ids) :-
    findall(Id, (member(path(_, Facts, _), Paths), member(returned(Id, _), Facts)), All),
    sort(All, Ids).

exit_rules(Graph, Norms, Id, Rules, Tail) :-
    exit_paths(Graph, Id, Paths),
    findall(rule(Id, Dimensions, Constraints, Own, Returned),
            (   member(Path, Paths),
                path_cases(Norms, Path, Cases),
                member(case(Dimensions, Constraints, Own, Returned, _), Cases)
            ),
            All),
    sort(All, Distinct),
    append(Distinct, Tail, Rules).

%!  entry_relations(+Graph:compound, +Norms:list, +Ids:list, +Exits0:assoc, -Exits:assoc,
%!                  -Entries:assoc) is det.
%
%   Entries has the entry relations of Ids and of the nodes that lead to them, from node 1.

entry_relations(Graph, Norms, Ids, Exits0, Exits, Entries) :-
    findall(Id-Path, ( graph_paths(Graph, Id, Paths),
                       member(Path, Paths),
                       ends_with(call(_, _), Path)
                     ), Calls),
    reachable(callers(Calls), Ids, Leading),
    include(calls_into(Leading), Calls, Relevant),
    pairs_values(Relevant, Paths),
    path_answerers(Paths, Answerers),
    exit_relations(Graph, Norms, Answerers, Exits0, Exits),
    findall(Rule, (member(Call, Relevant), entry_rule(Norms, Exits, Call, Rule)), Rules),
    list_to_assoc([1-[]], Start),
    ord_del_element(Leading, 1, Called),
    solve(Graph, Norms, Called, Rules, Start, Entries).

callers(Calls, Id, Callers) :-
    findall(Caller, member(Caller-path(_, _, call(Id, _)), Calls), Callers).

calls_into(Ids, _-path(_, _, call(Id, _))) :-
    ord_memberchk(Id, Ids).

entry_rule(Norms, Exits, Caller-Path, rule(Callee, Dimensions, Known, Called, [Caller-Own])) :-
    Path = path(_, _, call(Callee, _)),
    path_cases(Norms, Path, Cases),
    member(case(Dimensions, Constraints, Own, Returned, Called), Cases),
    foldl(use_relation(Exits), Returned, Known, Constraints).

use_relation(Relations, Id-Vector, Constraints, Tail) :-
    get_assoc(Id, Relations, Relation),
    applied_relation(Relation, Vector, Constraints, Tail).

%!  call_images(+Norms:list, +Exits:assoc, +Entry:any, :Observed:callable, +Path:compound,
%!              -Images:list) is det.
%
%   One image for each case of Path, under the forms that call(Observed, Own, Called, Forms) picks.

call_images(Norms, Exits, Entry, Observed, Path, Images) :-
    path_cases(Norms, Path, Cases),
    convlist(case_image(Exits, Entry, Observed), Cases, Images).

case_image(Exits, Entry, Observed, case(Dimensions, Constraints, Own, Returned, Called),
           image(Dimensions, All, Forms)) :-
    foldl(use_relation(Exits), Returned, Known, Constraints),
    applied_relation(Entry, Own, All, Known),
    call(Observed, Own, Called, Forms).

solve(Graph, Norms, Ids, Rules, Known, Relations) :-
    map_list_to_pairs(arg(1), Rules, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    ord_list_to_assoc(Grouped, ByHead),
    maplist(dependencies(ByHead, Known), Ids, Edges),
    graph_components(Edges, Components),
    foldl(solve_component(Graph, Norms, ByHead), Components, Known, Relations).

rules_for(ByHead, Id, Rules) :-
    (   get_assoc(Id, ByHead, Found)
    ->  Rules = Found
    ;   Rules = []
    ).

dependencies(ByHead, Known, Id, Id-Used) :-
    rules_for(ByHead, Id, Rules),
    findall(Other, ( member(rule(_, _, _, _, Uses), Rules),
                     member(Other-_, Uses),
                     \+ has_relation(Known, Other)
                   ), All),
    sort(All, Used).

%   The component is restated without node numbers, so that equal ones share their solution.

solve_component(Graph, Norms, ByHead, Component, Known, Relations) :-
    maplist(local_system(Graph, Norms, ByHead, Component, Known), Component, Systems),
    memo(relations(Systems), Solutions, fixpoint(Systems, Solutions)),
    foldl(add_relation, Component, Solutions, Known, Relations).

add_relation(Id, Relation, Relations0, Relations) :-
    put_assoc(Id, Relations0, Relation, Relations).

local_system(Graph, Norms, ByHead, Component, Known, Id, system(Space, Local)) :-
    ( Id = case(Whole, _) -> true ; Whole = Id ),
    graph_node(Graph, Whole, Node),
    node_levels(Node, Levels),
    length(Levels, Variables),
    length(Norms, Count),
    Space is Variables * Count,
    rules_for(ByHead, Id, Rules),
    convlist(local_rule(Component, Known), Rules, Local).

local_rule(Component, Known, rule(_, Dimensions, Constraints, Vector, Uses),
           Inner-image(Dimensions, All, Vector)) :-
    partition(answered(Known), Uses, Outer, Recursive),
    foldl(use_relation(Known), Outer, All, Constraints),
    maplist(local_use(Component), Recursive, Inner).

answered(Known, Id-_) :-
    has_relation(Known, Id).

local_use(Component, Id-Vector, Index-Vector) :-
    once(nth1(Index, Component, Id)).

%   A cell holds a relation, how often it has grown, and the round in which it last did. A rule is
%   evaluated again only if a relation that it uses has grown since.

:- record cell(relation=empty, joins=0, round=(-1)).

fixpoint(Systems, Solutions) :-
    same_length(Systems, Cells),
    maplist(default_cell, Cells),
    Table =.. [cells|Cells],
    rounds(Systems, Cells, Table, 0),
    maplist(cell_relation, Cells, Solutions).

rounds(Systems, Cells, Table, Round) :-
    maplist(grow(Table, Round), Systems, Cells),
    (   member(Cell, Cells),
        cell_round(Cell, Round)
    ->  Next is Round + 1,
        rounds(Systems, Cells, Table, Next)
    ;   true
    ).

grow(Table, Round, system(Space, Rules), Cell) :-
    cell_relation(Cell, Old),
    cell_joins(Cell, Joins),
    convlist(fresh_image(Table, Round), Rules, Images),
    (   ( Images == [] ; Old == [] )
    ->  true
    ;   joined(Space, Old, Joins, Images, New),
        New \== same
    ->  More is Joins + 1,
        set_relation_of_cell(New, Cell),
        set_joins_of_cell(More, Cell),
        set_round_of_cell(Round, Cell)
    ;   true
    ).

joined(Space, Old, Joins, Images, New) :-
    once(( widening(Widen, Until), Joins < Until )),
    (   join_images(Space, Old, Images, Widen, Joined)
    ->  New = Joined
    ;   New = []
    ).

fresh_image(Table, Round, Uses-image(Dimensions, Constraints, Vector),
            image(Dimensions, All, Vector)) :-
    (   Round =:= 0
    ->  true
    ;   member(Index-_, Uses),
        arg(Index, Table, Cell),
        cell_round(Cell, Grown),
        Grown >= Round - 1
    ->  true
    ),
    foldl(use_cell(Table), Uses, All, Constraints).

use_cell(Table, Index-Vector, Constraints, Tail) :-
    arg(Index, Table, Cell),
    cell_relation(Cell, Relation),
    applied_relation(Relation, Vector, Constraints, Tail).
