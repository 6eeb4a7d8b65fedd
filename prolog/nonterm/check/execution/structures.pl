:- module(nonterm_check_execution_structures,
          [ structure_model/2           % +Goal, -Model
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../types').
:- use_module(primitives).
:- use_module(values).

/** <module> Models of the built-ins that test, take apart and build terms
*/

%!  structure_model(+Goal:callable, -Model:nonvar) is nondet.
%
%   Model, in the language of models.pl, can do whatever Goal can.

structure_model(length(List, Length), Model) :-
    ( free(Length) -> true ; has_type(Length, integer(0, unbounded)) ),
    '$skip_list'(Count, List, Tail),
    Tail \== Length,
    list_length(Tail, Count, Length, Model).
structure_model(memberchk(Element, List), Model) :-
    membership(List, Element, Model).
structure_model(Goal, unify(Copy, Renamed)) :-
    ( Goal = copy_term(Term, Copy) ; Goal = copy_term_nat(Term, Copy) ),
    renamed(Term, Renamed).
structure_model(functor(Term, Name, Arity), unify(Name-Arity, OwnName-OwnArity)) :-
    compound(Term),
    compound_name_arity(Term, OwnName, OwnArity),
    OwnArity > 0,
    ( free(Name) ; atomic(Name) ),
    ( free(Arity) ; integer(Arity) ).
structure_model(arg(Position, Term, Argument), Model) :-
    integer(Position),
    between(1, 10 000, Position),
    compound(Term),
    \+ is_dict(Term),
    ( arg(Position, Term, Own) -> Model = unify(Argument, Own) ; Model = fail ).
structure_model(Term =.. List, unify(List, [Name|Arguments])) :-
    compound(Term),
    \+ is_dict(Term),
    compound_name_arguments(Term, Name, Arguments),
    Arguments \== [],
    '$skip_list'(_, List, Tail),
    ( free(Tail) ; Tail == [] ).
structure_model('$btree_find_node'(Key, Tree, Layout, Node, Order), Model) :-
    Layout-Order == 0x010405-(=),               % as get_assoc/3 calls it
    compound(Tree),
    search_tree(Key, Tree, Node, Model).
structure_model(format(Sink, Format, Arguments), narrow(Text, Type)) :-
    nonvar(Sink),
    memberchk(Sink-Type, [atom(Text)-atom, string(Text)-string]),
    free(Text),
    surely_writes(format(Format, Arguments)).
structure_model(Goal, narrow(Sorted, Type)) :-
    ( Goal = sort(List, Sorted) ; Goal = msort(List, Sorted) ),
    free(Sorted),
    member(Element, [integer(unbounded, unbounded), ground]),
    list_type(Element, Type),
    has_type(List, Type).
structure_model(Test, Model) :-
    Test =.. [Name, Term],
    memberchk(Name, [ var, nonvar, atom, number, integer, float, atomic, compound, callable,
                      string, is_list, ground ]),
    findall(Truth, test_truth(Name, Term, Truth), Truths),
    (   \+ memberchk(true, Truths)
    ->  Model = fail
    ;   \+ memberchk(fail, Truths)
    ->  Model = true
    ;   Name \== ground,
        test_type(Test, Term, Type)
    ->  Model = either(narrow(Term, Type), fail)
    ;   Model = either(true, fail)
    ).

list_length(Tail, Count, Length, Model) :-
    list_type(any, List),
    (   Tail == []
    ->  Model = unify(Length, Count)
    ;   has_type(Tail, List)
    ->  type_term(integer(Count, unbounded), Total),
        Model = unify(Length, Total)
    ;   free(Tail),
        free(Length)
    ->  More is Count + 1,
        Longer = and(narrow(Tail, compound('[|]', [any, List])),
                     narrow(Length, integer(More, unbounded))),
        Model = or(unify(Tail-Length, []-Count), again(Longer))
    ;   free(Tail),
        Model = and(builtin(Length >= Count, none), narrow(Tail, List))
    ).

search_tree(Key, Tree, Node, Model) :-
    nonvar(Tree),
    (   Tree = t(Root, _, _, Left, Right)
    ->  ground(Key-Root),
        (   Key == Root
        ->  Model = unify(Node, Tree)
        ;   Key @< Root
        ->  search_tree(Key, Left, Node, Model)
        ;   search_tree(Key, Right, Node, Model)
        )
    ;   atom(Tree),
        Model = fail
    ).

%   Only a list that is known to its end is unrolled, as a unification may bind an open tail.

membership(List, Element, Model) :-
    (   List == []
    ->  Model = fail
    ;   nonvar(List)
    ->  List = [First|Rest],
        membership(Rest, Element, Later),
        Model = if(unify(Element, First), true, Later)
    ;   unknown_type(List, Type),
        type_alternatives(Type, Parts),
        memberchk(compound('[|]', [Elements, _]), Parts),
        list_type(Elements, Lists),
        subtype(Type, Lists),
        type_term(Elements, Some),
        Model = either(assume(Element, Some), fail)
    ).

%   test_truth(+Name, @Term, -Truth): the test may come out as Truth.

test_truth(ground, Term, Truth) :-
    !,
    term_variables(Term, Variables),
    (   \+ include(free, Variables, [])
    ->  Truth = fail
    ;   ( Truth = true ; \+ has_type(Term, ground), Truth = fail )
    ).
test_truth(is_list, Term, Truth) :-
    !,
    '$skip_list'(_, Term, Tail),
    (   surely_holds(list(Tail))
    ->  Truth = true
    ;   ( Truth = fail ; attvar(Tail), Truth = true )
    ).
test_truth(Name, Term, Truth) :-
    (   unknown_type(Term, Type)
    ->  type_alternatives(Type, Parts),
        member(Part, Parts),
        sample(Part, Sample)
    ;   Sample = Term
    ),
    ( call(Name, Sample) -> Truth = true ; Truth = fail ).

%   Every term of a type looks like one of its samples to a test of the principal functor.

sample(any, _).
sample(named(Name), Sample) :-
    ( Name = cyclic(_, _) -> Sample = f(a) ; sample(any, Sample) ).
sample(Type, Sample) :-
    memberchk(Type, [any, ground, atomic]),
    member(Sample, [a, 0, 0.5, "", []]).
sample(Type, f(a)) :-
    memberchk(Type, [any, ground, compound(_, _)]).
sample(atom, a).
sample(string, "").
sample(number, Sample) :-
    member(Sample, [0, 0.5]).
sample(integer(_, _), 0).
sample(const(Constant), Constant).
