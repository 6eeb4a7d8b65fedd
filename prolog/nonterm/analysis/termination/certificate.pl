:- module(nonterm_certificate,
          [ certificate/6               % +Graph, +Policy, +Flat, +Ranks, +Relations, -Certificate
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(graph).
:- use_module(policy).

/** <module> A ranked graph, in the form that check/termination.pl describes
*/

%!  certificate(+Graph:assoc, +Policy:compound, +Flat:list, +Ranks:list(pair),
%!              +Relations:list(pair), -Certificate:compound) is det.

certificate(Graph, Policy, Flat, Ranks, Relations, ranked(Settings, Nodes)) :-
    policy_filter(Policy, Filter),
    policy_variables(Policy, Variables),
    Settings = [filter(Filter), variables(Variables)],
    maplist(certified_node(Graph, Relations, Flat), Ranks, Nodes).

certified_node(Graph, Relations, Flat, Id-Rank,
               Id-node(Key, Goal, Levels, Exit, Tree, Rank, Claims)) :-
    graph_node(Graph, Id, Node),
    node_key(Node, Key),
    node_goal(Node, Goal),
    node_levels(Node, Levels),
    node_exit(Node, Exit),
    node_tree(Node, Tree),
    findall(Claim, claim(Relations, Flat, Id-Node, Claim), Claims).

claim(Relations, _, Id-_, Claim) :-
    member(Norms-relations(Exits, Entries), Relations),
    (   get_assoc(Id, Exits, Relation),
        Claim = exit(Norms, Relation)
    ;   get_assoc(Id, Entries, Relation),
        Claim = entry(Norms, Relation)
    ),
    Relation \== [].
claim(_, Flat, Id-_, flat) :-
    ord_memberchk(Id, Flat).
claim(_, _, _-Node, first) :-
    node_role(Node, first).
claim(_, _, _-Node, type(Position, Type)) :-
    node_types(Node, Types),
    nth1(Position, Types, Type),
    Type \== any.
