:- module(nonterm_execution_leaves,
          [ leaf/2,                     % @Term, -Type
            unbound/1,                  % @Term
            inhabit/2,                  % +Type, -Term
            type_of/2,                  % @Term, -Type
            unrolled/2,                 % +Type, -Top
            list_of/2,                  % +Element, -Type
            whole/1,                    % @Term
            within/2,                   % @Term, +Type
            restrict/2,                 % ?Term, +Type
            surely_unifies/2,           % @Term1, @Term2
            join_terms/2,               % ?Term1, ?Term2
            copy_with_leaves/2,         % @Term, -Copy
            freeze_term/2,              % @Term, -Pattern
            thaw_term/2,                % +Pattern, -Term
            match_pattern/4             % +Pattern, @Term, -Values, -Hidden
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../budget').
:- use_module('../types').
:- use_module(bounds).

/** <module> Terms with leaves that stand for sets of terms

A _leaf_ is an attributed variable that carries a type; check/execution/values.pl lists the named
ones. Leaves take part in ordinary unification. A plain variable is known to be unbound.
*/

attr_unify_hook(Type, Value) :-
    restrict(Value, Type).

%!  leaf(@Term:any, -Type:ground) is semidet.
%!  unbound(@Term:any) is semidet.

leaf(Term, Type) :-
    get_attr(Term, nonterm_execution_leaves, Type).

unbound(Term) :-
    \+ attvar(Term),
    var(Term).

%!  inhabit(+Type:ground, -Term:any) is det.
%!  type_of(@Term:any, -Type:ground) is det.
%
%   Go from a type to the term that stands for it, and back.

inhabit(const(Value), Term) =>
    Term = Value.
inhabit(integer(Value, Value), Term), integer(Value) =>
    Term = Value.
inhabit(compound(Name, Types), Term) =>
    maplist(inhabit, Types, Parts),
    compound_name_arguments(Term, Name, Parts).
inhabit(Type, Term) =>
    put_attr(Term, nonterm_execution_leaves, Type).

type_of(Term, Type) :-
    (   var(Term)
    ->  ( leaf(Term, Own) -> Type = Own ; Type = any )
    ;   compound(Term)
    ->  spend(0),
        compound_name_arguments(Term, Name, Parts),
        maplist(type_of, Parts, Types),
        Type = compound(Name, Types)
    ;   term_type(Term, Type)
    ).

%!  unrolled(+Type:ground, -Top:ground) is semidet.
%
%   Type names a cyclic term, and Top shows its principal functor.

unrolled(named(cyclic(Root, Nodes)), compound(Name, Types)) :-
    nth1(Root, Nodes, compound(Name, Links)),
    maplist(linked(Nodes), Links, Types).

linked(Nodes, rec(Number), Type) =>
    Type = named(cyclic(Number, Nodes)).
linked(_, Finite, Type) =>
    Type = Finite.

%!  list_of(+Element:ground, -Type:ground) is det.
%
%   As list_type/2, but without the cost of a normal form.

list_of(Element, mu(1, union([const([]), compound('[|]', [Element, rec(1)])]))).

%!  whole(@Term:any) is semidet.
%!  within(@Term:any, +Type:ground) is semidet.
%
%   Term is sure to be an integer; to have Type.

whole(Term) :-
    ( leaf(Term, Type) -> integers(Type) ; integer(Term) ).

integers(integer(_, _)) =>
    true.
integers(Type) =>
    compound(Type),
    type_subset(Type, integer(unbounded, unbounded)).

within(Term, Type) :-
    (   Type == any
    ->  true
    ;   Type == ground
    ->  term_variables(Term, Variables),
        maplist(ground_leaf, Variables)
    ;   var(Term)
    ->  leaf(Term, Own),
        type_subset(Own, Type)
    ;   atomic(Term)
    ->  has_constant(Type, Term)
    ;   part_types(Term, Type, Parts, Types),
        maplist(within, Parts, Types)
    ->  true
    ).

has_constant(mu(_, union([const(Constant)|_])), Constant) =>
    true.
has_constant(Type, Constant) =>
    type_member(Constant, Type).

ground_leaf(Leaf) :-
    leaf(Leaf, Type),
    ( Type = integer(_, _) -> true ; Type \== any, type_ground(Type) ).

part_types(Term, Type, Parts, Types) :-
    spend(0),
    compound_name_arguments(Term, Name, Parts),
    same_length(Parts, Types),
    cases(Type, Cases),
    member(Case, Cases),
    ( memberchk(Case, [ground, any]) -> maplist(=(Case), Types) ; Case = compound(Name, Types) ).

%   Most recursive types here are lists of something plain.

cases(Type, Cases), Type = mu(Id, union([const([]), compound(Name, [Element, rec(Id)])])),
        ( atom(Element) ; Element = integer(_, _) ) =>
    Cases = [const([]), compound(Name, [Element, Type])].
cases(Type, Cases) =>
    type_cases(Type, Cases).

%!  restrict(?Term:any, +Type:ground) is nondet.
%
%   Unify Term with some term of Type.

restrict(Term, Type) :-
    (   Type == any
    ->  term_variables(Term, Variables),
        maplist(lose_track, Variables)
    ;   leaf(Term, Own)
    ->  common(Own, Type, Common),
        del_attr(Term, nonterm_execution_leaves),
        inhabit(Common, Term)
    ;   var(Term)
    ->  inhabit(Type, Term)
    ;   atomic(Term)
    ->  once(( has_constant(Type, Term) ; named_case(Type, Named), \+ unrolled(Named, _) ))
    ;   (   part_types(Term, Type, Parts, Types),
            maplist(restrict, Parts, Types)
        ;   named_case(Type, Named),
            unrolled(Named, Top),
            restrict(Term, Top)
        )
    ).

named_case(named(Name), Named) =>
    Named = named(Name).
named_case(union(Types), Named) =>
    member(Type, Types),
    named_case(Type, Named).
named_case(mu(_, Type), Named) =>
    named_case(Type, Named).
named_case(_, _) =>
    fail.

lose_track(Variable) :-
    ( attvar(Variable) -> true ; inhabit(any, Variable) ).

%   The checker's meet is exact only for intervals and for a type inside the other.

common(Own, Other, Common) :-
    (   type_interval(Own, Interval1),
        type_interval(Other, Interval2)
    ->  intersect(Interval1, Interval2, Both),
        interval_type(Both, Common)
    ;   ( Own == any ; Own == Other ; type_subset(Other, Own) )
    ->  Common = Other
    ;   once(( type_subset(Own, Other) ; \+ type_disjoint(Own, Other) )),
        Common = Own
    ).

%!  surely_unifies(@Term1:any, @Term2:any) is semidet.
%!  join_terms(?Term1:any, ?Term2:any) is nondet.
%
%   The unification binds no leaf and makes no cycle; go on as if it had succeeded.

surely_unifies(Term1, Term2) :-
    unifiable(Term1, Term2, Bindings),
    \+ ( member(Variable = _, Bindings), attvar(Variable) ),
    \+ \+ unify_with_occurs_check(Term1, Term2).

join_terms(Term1, Term2) :-
    (   unify_with_occurs_check(Term1, Term2)
    *-> true
    ;   copy_term_nat(Term1-Term2, Plain-Plain),
        cyclic_term(Plain),
        (   maplist(compound, [Term1, Term2])
        ->  Term1 =.. [_|Parts1],
            Term2 =.. [_|Parts2],
            maplist(join_terms, Parts1, Parts2)
        ;   restrict(Term1-Term2, any)
        )
    ).

%!  copy_with_leaves(@Term:any, -Copy:any) is det.
%
%   Copy Term. A ground leaf is its own copy; any other gives a new leaf of its type.

copy_with_leaves(Term, Copy) :-
    term_attvars(Term, Leaves),
    include(ground_leaf, Leaves, Kept),
    copy_term(Term-Kept, Copy-Twins),
    maplist(del_attrs, Twins),
    Twins = Kept.

%!  freeze_term(@Term:any, -Pattern:pair) is det.
%!  thaw_term(+Pattern:pair, -Term:any) is det.
%
%   Pattern is Term as a certificate writes it, `Skeleton-Leaves`.

freeze_term(Term, Pattern) :-
    term_variables(Term, Variables),
    convlist(leaf_pair, Variables, Leaves),
    copy_term_nat(Term-Leaves, Pattern).

leaf_pair(Leaf, Leaf-Type) :-
    leaf(Leaf, Type).

thaw_term(Pattern, Term) :-
    copy_term(Pattern, Term-Leaves),
    maplist(thaw_leaf, Leaves).

thaw_leaf(Leaf-Type) :-
    put_attr(Leaf, nonterm_execution_leaves, Type).

%!  match_pattern(+Pattern:pair, @Term:any, -Values:list, -Hidden:list) is semidet.
%
%   Term is a case of Pattern, with Values at its variables and Hidden at its leaves.

match_pattern(Pattern, Term, Values, Hidden) :-
    copy_term(Pattern, Skeleton-Leaves),
    pairs_keys_values(Leaves, Hidden, Types),
    term_variables(Skeleton, Values),
    term_variables(Hidden-Skeleton, LeavesFirst),
    append(Hidden, Unbound, LeavesFirst),
    subsumes_term(Skeleton, Term),
    Skeleton = Term,
    maplist(unbound, Unbound),
    maplist(within, Hidden, Types),
    term_variables(Hidden, Inner),
    term_variables(Hidden-Unbound, All),
    append(Inner, Outer, All),
    Outer == Unbound.
