:- module(test_check_types, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/check/types').

sample_type(Type) :-
    member(Type, [ any, none, ground, atomic, atom, string, number, const(a), const([]),
                   const(1.5), const("s"), integer(0, 1), integer(1, unbounded),
                   integer(unbounded, -1), integer(unbounded, unbounded),
                   union([integer(unbounded, 0), integer(1, unbounded)]),
                   union([integer(0, 0), integer(2, 2)]), compound(s, [any]),
                   mu(1, union([integer(0, 0), compound(s, [rec(1)])])),
                   mu(1, union([integer(0, 0), compound(s, [compound(s, [rec(1)])])])),
                   mu(1, union([rec(1), const(a)])), mu(1, compound(s, [rec(1)]))
                 ]).
sample_type(Type) :-
    list_type(atom, Atoms),
    member(Element, [any, ground, integer(0, 1), Atoms]),
    list_type(Element, Type).

sample_term(Term) :-
    member(Term, [ _, a, b, [], "s", 1.5, -1, 0, 1, 2, s(0), s(s(0)), s(_), f(), [_], [a|_],
                   [a], [0, 1], [2], [[a], []], [[_]]
                 ]).

:- begin_tests(check_types).

test(samples_are_valid, forall(sample_type(Type))) :-
    valid_type(Type).

test(invalid, [forall(member(Type, [ _, rec(1), compound(f, [var]), const(1), integer(2, 1),
                                     integer(inf, 1), union(a), list
                                   ])),
               fail]) :-
    valid_type(Type).

test(tests_agree_with_membership) :-
    forall(( sample_type(Type1), sample_type(Type2), sample_term(Term), type_member(Term, Type1) ),
           (   type_member(Term, Type2)
           ->  \+ disjoint_types(Type1, Type2),
               type_meet(Type1, Type2, Both),
               type_member(Term, Both)
           ;   \+ subtype(Type1, Type2)
           )).

test(inclusion_by_induction) :-
    Even = mu(2, union([integer(0, 0), compound(s, [compound(s, [rec(2)])])])),
    Natural = mu(1, union([integer(0, 0), compound(s, [rec(1)])])),
    subtype(Even, Natural),
    ground_type(Natural),
    disjoint_types(Even, compound(s, [Even])).

test(intervals_join_up) :-
    subtype(integer(-5, 5), union([integer(1, unbounded), integer(unbounded, 0)])).

test(empty, Empty == [none, mu(1, compound(s, [rec(1)]))]) :-
    findall(Type, ( sample_type(Type), empty_type(Type) ), Empty).

test(bounds, Low-High == 0-unbounded) :-
    integer_bounds(union([integer(3, unbounded), integer(0, 1)]), Low, High).

test(cyclic_list_is_no_list, fail) :-
    List = [a|List],
    list_type(any, Type),
    type_member(List, Type).

test(var_occurs_once) :-
    arguments_have_types(p(_, [_]), [var, any]),
    \+ arguments_have_types(p(X, [X]), [var, any]).

:- end_tests(check_types).
