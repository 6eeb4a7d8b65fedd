:- module(nonterm_certificate,
          [ certificate/6               % +Graph, +Policy, +Flat, +Ranks, +Lemmas, -Certificate
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(ordsets)).
:- use_module(citations).
:- use_module(graph).
:- use_module(policy).

/** <module> A ranked graph, in the form that check/termination.pl describes
*/

%!  certificate(+Graph:assoc, +Policy:compound, +Flat:list, +Ranks:list(pair),
%!              +Lemmas:list, -Certificate:compound) is det.

certificate(Graph, Policy, Flat, Ranks, Lemmas, ranked(Settings, Nodes)) :-
    policy_filter(Policy, Filter),
    policy_variables(Policy, Variables),
    findall(Key, ( gen_assoc(_, Graph, Node), node_tree(Node, Tree), cites(Tree, Key) ), All),
    sort(All, Keys),
    cited_items(Policy, Keys, Items),
    Settings = [filter(Filter), variables(Variables), cited(Keys, Items)],
    policy_counted(Policy, Functors),
    ( Functors == [] -> Common = [] ; Common = [size_preserving(Functors)] ),
    maplist(certified_node(Graph, Lemmas, Flat, Common), Ranks, Nodes).

cites(Tree, Key) :-
    sub_term(Subtree, Tree),
    Subtree = cite(Key, _, _).

certified_node(Graph, Lemmas, Flat, Common, Id-Rank,
               Id-node(Key, Goal, Levels, Exit, Tree, Rank, Claims)) :-
    graph_node(Graph, Id, Node),
    node_key(Node, Key),
    node_goal(Node, Goal),
    node_levels(Node, Levels),
    node_exit(Node, Exit),
    node_tree(Node, Tree),
    findall(Claim, claim(Lemmas, Flat, Id-Node, Claim), Claims, Common).

claim(Lemmas, _, Id-_, Claim) :-
    member(Norms-relations(Exits, Entries), Lemmas),
    (   get_assoc(Id, Exits, Relation),
        Claim = exit(Norms, Relation)
    ;   get_assoc(case(Id, base), Exits, Base),
        get_assoc(case(Id, step), Exits, Step),
        Claim = exit(Norms, either([Base, Step]))
    ;   get_assoc(Id, Entries, Relation),
        Claim = entry(Norms, Relation)
    ),
    Relation \== [].
claim(Lemmas, _, Id-_, Claim) :-
    member(claim(Id, Claim), Lemmas).
claim(_, Flat, Id-_, flat) :-
    ord_memberchk(Id, Flat).
claim(_, _, _-Node, first) :-
    node_role(Node, first).
claim(_, _, _-Node, Suffix) :-
    node_suffixes(Node, Suffixes),
    member(Suffix, Suffixes).
claim(_, _, _-Node, type(Position, Type)) :-
    node_types(Node, Types),
    nth1(Position, Types, Type),
    Type \== any.
