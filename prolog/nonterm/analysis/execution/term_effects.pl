:- module(nonterm_execution_term_effects,
          [ term_effect/2               % +Goal, -Effect
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(guards).
:- use_module(shapes).

/** <module> The effects of type tests and of built-ins on lists, atoms and compounds
*/

%!  term_effect(+Goal:callable, -Effect:nonvar) is semidet.

term_effect(length(List, Length), Effect) =>
    once(( unbound(Length) ; within(Length, int(0, inf)) )),
    '$skip_list'(Cells, List, Rest),
    Rest \== Length,
    measure(Rest, Cells, Length, Effect).
term_effect(memberchk(_, []), Effect) =>
    Effect = fail.
term_effect(memberchk(Item, [Head|Tail]), Effect) =>
    term_effect(memberchk(Item, Tail), Otherwise),
    Effect = if(try(Item, Head), true, Otherwise).
term_effect(memberchk(Item, List), Effect) =>
    leaf(List, Shape),
    list_shape(Open, Shape),
    with_self(Shape, Open, ElementShape),
    inhabit(ElementShape, Element),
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
    between(1, 10 000, Index),
    ( arg(Index, Term, Found) -> Effect = try(Part, Found) ; Effect = fail ).
term_effect(Term =.. List, Effect), compound(Term) =>
    '$skip_list'(_, List, Rest),
    once(( Rest == [] ; unbound(Rest) )),
    compound_name_arguments(Term, Name, [First|Others]),
    Effect = try(List, [Name, First|Others]).
term_effect(Goal, Effect), computes(Goal, Result, Shape) =>
    unbound(Result),
    Effect = has(Result, Shape).
term_effect(Goal, Effect) =>
    Goal =.. [Name, Term],
    once(type_test(Name, Term, MayPass, MayFail)),
    (   \+ call(MayPass)
    ->  Effect = fail
    ;   \+ call(MayFail)
    ->  Effect = true
    ;   Name \== ground,
        named_shape(Name, Shape)
    ->  Effect = one_of([has(Term, Shape), fail])
    ;   Effect = one_of([true, fail])
    ).

computes(atom_concat(Front, Back, Whole), Whole, atom) :-
    maplist(meets, [text(Front), text(Back)]).
computes(atomic_list_concat(Parts, Whole), Whole, atom) :-
    (   is_list(Parts)
    ->  forall(member(Part, Parts), meets(text(Part)))
    ;   list_shape(union([atom, number]), Shape),
        within(Parts, Shape)
    ).
computes(atomic_list_concat(Parts, Separator, Whole), Whole, atom) :-
    meets(text(Separator)),
    computes(atomic_list_concat(Parts, Whole), Whole, atom).
computes(format(Sink, Format, Arguments), Text, Shape) :-
    nonvar(Sink),
    ( Sink = atom(Text), Shape = atom ; Sink = string(Text), Shape = ground ),
    harmless_output(format(Format, Arguments)).
computes(atom_number(Atom, Number), Atom, atom) :-
    meets(integer(Number)).
computes(atom_length(Atom, Length), Length, int(0, inf)) :-
    meets(text(Atom)).
computes(atom_chars(Atom, List), List, Shape) :-
    meets(text(Atom)),
    list_shape(atom, Shape).
computes(atom_codes(Atom, List), List, Shape) :-
    meets(text(Atom)),
    list_shape(int(0, inf), Shape).
computes(number_chars(Number, List), List, Shape) :-
    meets(integer(Number)),
    list_shape(atom, Shape).
computes(number_codes(Number, List), List, Shape) :-
    meets(integer(Number)),
    list_shape(int(0, inf), Shape).
computes(compare(Order, A, B), Order, union([const(<), const(=), const(>)])) :-
    within(A-B, ground).
computes(msort(List, Sorted), Sorted, Shape) :-
    computes(sort(List, Sorted), Sorted, Shape).
computes(sort(List, Sorted), Sorted, Shape) :-
    ( list_shape(int(-inf, inf), Shape) ; list_shape(ground, Shape) ),
    within(List, Shape).

measure(Rest, Cells, Length, Effect) :-
    list_shape(any, List),
    (   Rest == []
    ->  Effect = try(Length, Cells)
    ;   \+ unbound(Rest)
    ->  within(Rest, List),
        inhabit(int(Cells, inf), Count),
        Effect = try(Length, Count)
    ;   unbound(Length)
    ->  Next is Cells + 1,
        Effect = or(try(Rest-Length, []-Cells),
                    forever(and(has(Rest, fun('[|]', [any, List])), has(Length, int(Next, inf)))))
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
    (   leaf(Term, Shape)
    ->  branches(Shape, Shapes),
        member(Branch, Shapes),
        examples(Branch, Values),
        member(Value, Values)
    ;   Value = Term
    ).

examples(int(_, _), Values) => Values = [1].
examples(number, Values) => Values = [1, 1.5].
examples(atom, Values) => Values = [x].
examples(const(Value), Values) => Values = [Value].
examples(fun(_, _), Values) => Values = [[x]].
examples(any, Values) => Values = [_, 1, 1.5, x, [x], "x"].
examples(_, Values) => Values = [1, 1.5, x, [x], "x"].
