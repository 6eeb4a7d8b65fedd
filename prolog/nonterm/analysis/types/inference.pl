:- module(nonterm_types_inference,
          [ hinted_signatures/4,        % +Program, +Keys, +Known0, -Known
            shared_signatures/4,        % +Program, +Keys, +Call, -Signatures
            variable_signature/3        % +Signature, +Goal, -OfVariables
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../budget').
:- use_module(signatures).
:- use_module(uses).

/** <module> Inferring types by unification

Two places have one type if a variable or a call connects them. A type in the making is a _node_:
a variable with the attribute node(Alternatives, Uses). An alternative is `Label-Nodes`, for a
functor Name/Arity or a const(Constant) that occurs there, and Uses is the ordered set of what
built-ins do with it. A variable of a clause is its own node, so unification does the merging.

The results are guesses: a proof that uses them checks them.
*/

limit(alternatives, 64).
limit(clauses, 48).
limit(subterms, 2000).
limit(nodes, 64).

attr_unify_hook(node(Alternatives, Uses), Other) :-
    node(Other, node(Known, OtherUses)),
    ord_union(Uses, OtherUses, AllUses),
    foldl(merge_alternative, Alternatives, node(Known, AllUses)-Equations, Merged-[]),
    put_attr(Other, nonterm_types_inference, Merged),
    maplist(equate, Equations).

%   The arguments are unified only once the node is whole, as they may lead back to it.

merge_alternative(Label-Nodes, node(Known, Uses)-Equations, Node-Later) :-
    (   memberchk(Label-Others, Known)
    ->  Node = node(Known, Uses),
        Equations = [Nodes-Others|Later]
    ;   with_alternative(Label-Nodes, node(Known, Uses), Node),
        Equations = Later
    ).

equate(Nodes-Nodes).

with_alternative(Alternative, node(Known, Uses), Node) :-
    (   limit(alternatives, Most),
        length(Known, Most)
    ->  Alternative = Label-_,
        label_class(Label, Class),
        ord_add_element(Uses, Class, More),
        Node = node(Known, More)
    ;   Node = node([Alternative|Known], Uses)
    ).

node(Variable, Node) :-
    ( get_attr(Variable, nonterm_types_inference, Own) -> Node = Own ; Node = node([], []) ).

%!  hinted_signatures(+Program, +Keys:list, +Known0:assoc, -Known:assoc) is det.
%
%   Add a signature for each of Keys, whose calls to each other share their types, from their first
%   clauses. A call of a key of Known0 gets a copy of its signature.

hinted_signatures(Program, Keys, Known0, Known) :-
    type_predicates(Program, Keys, typing(hints, _, Known0), Pairs),
    foldl(add_signature, Pairs, Known0, Known).

%!  shared_signatures(+Program, +Keys:list, +Call:pair, -Signatures:assoc) is det.
%
%   The same from all the clauses and from Call, which is Key-Goal, but from no built-in except `=`.

shared_signatures(Program, Keys, Key-Goal, Signatures) :-
    empty_assoc(None),
    Typing = typing(all, _, None),
    type_predicates(Program, Keys, Typing, Pairs),
    memberchk(Key-Nodes, Pairs),
    type_clause(Typing, Nodes, clause(Goal, true, _)),
    foldl(add_signature, Pairs, None, Signatures).

type_predicates(Program, Keys, Typing, Pairs) :-
    maplist(argument_nodes, Keys, Pairs),
    Typing = typing(_, Own, _),
    list_to_assoc(Pairs, Own),
    maplist(type_predicate(Program, Typing), Pairs).

argument_nodes(Key, Key-Nodes) :-
    key_indicator(Key, _:_/Arity),
    length(Nodes, Arity).

add_signature(Key-Nodes, Known0, Known) :-
    signature(Nodes, Signature),
    put_assoc(Key, Known0, Signature, Known).

type_predicate(Program, Typing, Key-Nodes) :-
    program_clauses(Program, Key, All),
    (   Typing = typing(hints, _, _),
        limit(clauses, Most),
        length(Clauses, Most),
        append(Clauses, _, All)
    ->  true
    ;   Clauses = All
    ),
    maplist(type_clause(Typing, Nodes), Clauses).

type_clause(Typing, Nodes, Clause) :-
    spend(0),
    copy_term(Clause, clause(Head, Body, _)),
    new_allowance(Allowance),
    type_arguments(Allowance, Head, Nodes),
    type_body(Body, Typing, Allowance).

new_allowance(subterms(Most)) :-
    limit(subterms, Most).

type_body(Body, Typing, Allowance), inner_bodies(Body, Bodies) =>
    maplist(type_inner(Typing, Allowance), Bodies).
type_body(collect(Kind, Template, Body, Result, _), Typing, Allowance) =>
    type_body(Body, Typing, Allowance),
    (   Kind == aggregate_all
    ->  true
    ;   apply_use(Allowance, same(Result, [Template|_]))
    ).
type_body(call(Key, Goal, _), typing(_, Own, Known), Allowance) =>
    (   (   get_assoc(Key, Own, Nodes)
        ;   get_assoc(Key, Known, Signature),
            fresh_nodes(Signature, Nodes)
        )
    ->  type_arguments(Allowance, Goal, Nodes)
    ;   true
    ).
type_body(builtin(Goal, _), typing(Scope, _, _), Allowance), ( Scope == hints ; Goal = (_ = _) ) =>
    builtin_uses(Goal, Uses),
    maplist(apply_use(Allowance), Uses).
type_body(_, _, _) =>
    true.

type_inner(Typing, Allowance, Body) :-
    type_body(Body, Typing, Allowance).

inner_bodies(and(A, B), [A, B]).
inner_bodies(or(A, B), [A, B]).
inner_bodies(if(A, B, C), [A, B, C]).
inner_bodies(soft_if(A, B, C), [A, B, C]).
inner_bodies(scope(A), [A]).
inner_bodies(catch(A, _, B), [A, B]).

apply_use(Allowance, same(Left, Right)) =>
    type_term(Allowance, Left, Node),
    type_term(Allowance, Right, Node).
apply_use(_, used(Term, Use)) =>
    (   var(Term)
    ->  node(Term, node(Alternatives, Uses0)),
        ord_add_element(Uses0, Use, Uses),
        put_attr(Term, nonterm_types_inference, node(Alternatives, Uses))
    ;   true
    ).

type_arguments(Allowance, Goal, Nodes) :-
    (   compound(Goal)
    ->  compound_name_arguments(Goal, _, Arguments),
        maplist(type_term(Allowance), Arguments, Nodes)
    ;   true
    ).

type_term(Allowance, Term, Node) :-
    (   var(Term)
    ->  Term = Node
    ;   arg(1, Allowance, Left),
        succ(Less, Left)
    ->  nb_setarg(1, Allowance, Less),
        (   compound(Term)
        ->  compound_name_arguments(Term, Name, Arguments),
            length(Arguments, Arity),
            alternative(Node, Name/Arity, Arity, Nodes),
            maplist(type_term(Allowance), Arguments, Nodes)
        ;   alternative(Node, const(Term), 0, _)
        )
    ;   true
    ).

alternative(Node, Label, Arity, Nodes) :-
    node(Node, Old),
    (   Old = node(Known, _),
        memberchk(Label-Nodes, Known)
    ->  true
    ;   length(Nodes, Arity),
        ( customary_end(Label, _) -> last(Nodes, Node) ; true ),
        with_alternative(Label-Nodes, Old, New),
        put_attr(Node, nonterm_types_inference, New)
    ).

%   A signature has the nearest nodes only, which keeps those of the callers small.

signature(Roots, Signature) :-
    term_variables(Roots, Nodes0),
    limit(nodes, Most),
    length(Nodes0, Count),
    Limit is Most + Count,
    nearest_nodes(Nodes0, Nodes0, Limit, Nodes),
    maplist(node, Nodes, Contents),
    copy_term_nat(signature(Roots, Nodes, Contents), Signature).

nearest_nodes(Frontier, Nodes0, Limit, Nodes) :-
    maplist(node, Frontier, Contents),
    term_variables(Nodes0-Contents, Nodes1),
    append(Nodes0, New, Nodes1),
    (   New == []
    ->  Nodes = Nodes0
    ;   length(Nodes1, Count),
        Count > Limit
    ->  length(Nodes, Limit),
        append(Nodes, _, Nodes1)
    ;   nearest_nodes(New, Nodes1, Limit, Nodes)
    ).

fresh_nodes(Signature, Roots) :-
    copy_term(Signature, signature(Roots, Nodes, Contents)),
    maplist(put_node, Nodes, Contents).

put_node(Node, Content) :-
    ( Content == node([], []) -> true ; put_attr(Node, nonterm_types_inference, Content) ).

%!  variable_signature(+Signature:compound, +Goal:callable, -OfVariables:compound) is det.
%
%   OfVariables has a root for each variable of Goal, a call of the predicate of Signature.

variable_signature(Signature, Goal, OfVariables) :-
    copy_term_nat(Goal, Copy),
    term_variables(Copy, Variables),
    fresh_nodes(Signature, Nodes),
    new_allowance(Allowance),
    type_arguments(Allowance, Copy, Nodes),
    signature(Variables, OfVariables).
