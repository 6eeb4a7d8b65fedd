:- module(nonterm_execution_term_effects,
          [ term_effect/2               % +Goal, -Effect
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../types').
:- use_module(guards).
:- use_module(leaves).

/** <module> The effects of type tests and of built-ins on lists and compounds
*/

%!  term_effect(+Goal:callable, -Effect:nonvar) is semidet.

term_effect(length(List, Length), Effect) =>
    once(( unbound(Length) ; within(Length, integer(0, unbounded)) )),
    '$skip_list'(Cells, List, Rest),
    Rest \== Length,
    measure(Rest, Cells, Length, Effect).
term_effect(memberchk(_, []), Effect) =>
    Effect = fail.
term_effect(memberchk(Item, [Head|Tail]), Effect) =>
    term_effect(memberchk(Item, Tail), Otherwise),
    Effect = if(try(Item, Head), true, Otherwise).
term_effect(memberchk(Item, List), Effect) =>
    leaf(List, Type),
    type_cases(Type, Cases),
    memberchk(compound('[|]', [ElementType, _]), Cases),
    list_of(ElementType, Lists),
    type_subset(Type, Lists),
    inhabit(ElementType, Element),
    Effect = one_of([given(Item, Element), fail]).
term_effect(copy_term_nat(Term, Copy), Effect) =>
    term_effect(copy_term(Term, Copy), Effect).
term_effect(copy_term(Term, Copy), Effect) =>
    copy_with_leaves(Term, New),
    Effect = try(Copy, New).
term_effect(functor(Term, Name, Arity), Effect), compound(Term) =>
    compound_name_arity(Term, Functor, Count),
    Count > 0,
    \+ ( member(Part, [Name, Arity]), ( attvar(Part) ; compound(Part) ) ),
    once(( var(Arity) ; integer(Arity) )),
    Effect = try(Name/Arity, Functor/Count).
term_effect(arg(Index, Term, Part), Effect), compound(Term), integer(Index) =>
    \+ is_dict(Term),
    between(1, 10 000, Index),
    ( arg(Index, Term, Found) -> Effect = try(Part, Found) ; Effect = fail ).
term_effect(Term =.. List, Effect), compound(Term) =>
    \+ is_dict(Term),
    '$skip_list'(_, List, Rest),
    once(( Rest == [] ; unbound(Rest) )),
    compound_name_arguments(Term, Name, [First|Others]),
    Effect = try(List, [Name, First|Others]).
term_effect('$btree_find_node'(Key, Tree, 0x010405, Node, =), Effect), compound(Tree) =>
    compound_name_arguments(Tree, t, [Own, _, _, Left, Right]),
    ground(Key-Own),
    compare(Order, Key, Own),
    (   memberchk(Order-Below, [(<)-Left, (>)-Right])
    ->  (   atom(Below)
        ->  Effect = fail
        ;   term_effect('$btree_find_node'(Key, Below, 0x010405, Node, =), Effect)
        )
    ;   Effect = try(Node, Tree)
    ).
term_effect(Goal, Effect), computes(Goal, Result, Type) =>
    unbound(Result),
    Effect = has(Result, Type).
term_effect(Goal, Effect) =>
    Goal =.. [Name, Term],
    once(type_test(Name, Term, MayPass, MayFail)),
    (   \+ call(MayPass)
    ->  Effect = fail
    ;   \+ call(MayFail)
    ->  Effect = true
    ;   memberchk(Name, [atom, number, integer]),
        tested_type(Goal, _, Type)
    ->  Effect = one_of([has(Term, Type), fail])
    ;   Effect = one_of([true, fail])
    ).

computes(format(Sink, Format, Arguments), Text, Type) :-
    nonvar(Sink),
    ( Sink = atom(Text), Type = atom ; Sink = string(Text), Type = string ),
    harmless_output(format(Format, Arguments)).
computes(msort(List, Sorted), Sorted, Type) :-
    computes(sort(List, Sorted), Sorted, Type).
computes(sort(List, Sorted), Sorted, Type) :-
    ( list_of(integer(unbounded, unbounded), Type) ; list_of(ground, Type) ),
    within(List, Type).

measure(Rest, Cells, Length, Effect) :-
    list_of(any, List),
    (   Rest == []
    ->  Effect = try(Length, Cells)
    ;   \+ unbound(Rest)
    ->  within(Rest, List),
        inhabit(integer(Cells, unbounded), Count),
        Effect = try(Length, Count)
    ;   unbound(Length)
    ->  Next is Cells + 1,
        Longer = and(has(Rest, compound('[|]', [any, List])),
                     has(Length, integer(Next, unbounded))),
        Effect = or(try(Rest-Length, []-Cells), forever(Longer))
    ;   Effect = and(builtin(Length >= Cells, none), has(Rest, List))
    ).

type_test(ground, Term, \+ include(unbound, Variables, [_|_]), \+ within(Term, ground)) :-
    term_variables(Term, Variables).
type_test(is_list, Term, ( Rest == [] ; attvar(Rest) ), \+ meets(list(Rest))) :-
    '$skip_list'(_, Term, Rest).
type_test(Name, Term, ( Example, Test ), ( Example, \+ Test )) :-
    memberchk(Name,
              [var, nonvar, atom, atomic, integer, float, number, string, compound, callable]),
    Example = example(Term, Value),
    Test =.. [Name, Value].

:- public example/2.

example(Term, Value) :-
    (   leaf(Term, Type)
    ->  type_cases(Type, Types),
        member(Branch, Types),
        examples(Branch, Values),
        member(Value, Values)
    ;   Value = Term
    ).

examples(integer(_, _), Values) => Values = [1].
examples(number, Values) => Values = [1, 1.5].
examples(atom, Values) => Values = [x].
examples(string, Values) => Values = ["x"].
examples(atomic, Values) => Values = [1, 1.5, x, "x"].
examples(ground, Values) => Values = [1, 1.5, x, [x], "x"].
examples(const(Value), Values) => Values = [Value].
examples(compound(_, _), Values) => Values = [[x]].
examples(named(cyclic(_, _)), Values) => Values = [[x]].
examples(_, Values) => Values = [_, 1, 1.5, x, [x], "x"].
