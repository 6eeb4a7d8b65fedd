:- module(nonterm_check_execution_structures,
          [ structure_model/2           % +Goal, -Model
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(primitives).
:- use_module(types).
:- use_module(values).

/** <module> Models of the built-ins that test, take apart and build terms
*/

%!  structure_model(+Goal:callable, -Model:nonvar) is nondet.
%
%   Model, in the language of models.pl, can do whatever Goal can.

structure_model(length(List, Length), Model) :-
    ( free(Length) -> true ; has_type(Length, int(0, inf)) ),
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
    ( arg(Position, Term, Own) -> Model = unify(Argument, Own) ; Model = fail ).
structure_model(Term =.. List, unify(List, [Name|Arguments])) :-
    compound(Term),
    compound_name_arguments(Term, Name, Arguments),
    Arguments \== [],
    '$skip_list'(_, List, Tail),
    ( free(Tail) ; Tail == [] ).
structure_model(format(Sink, Format, Arguments), narrow(Text, Type)) :-
    nonvar(Sink),
    memberchk(Sink-Type, [atom(Text)-atom, string(Text)-ground]),
    free(Text),
    surely_writes(format(Format, Arguments)).
structure_model(Goal, narrow(Result, Type)) :-
    function(Goal, Inputs, Result, Type),
    free(Result),
    independent(Result, Inputs),
    maplist(surely_holds, Inputs).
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

%   function(?Goal, -Tests, -Result, -Type): under Tests, Goal has exactly one answer.

function(atom_concat(Left, Right, Atom), [text(Left), text(Right)], Atom, atom).
function(atomic_list_concat(Parts, Atom), [texts(Parts)], Atom, atom).
function(atomic_list_concat(Parts, Glue, Atom), [texts(Parts), text(Glue)], Atom, atom).
function(atom_number(Atom, Number), [integer(Number)], Atom, atom).
function(atom_length(Atom, Length), [text(Atom)], Length, int(0, inf)).
function(Goal, [Test], List, Type) :-
    Goal =.. [Name, Text, List],
    memberchk(Name-Test-Element,
              [ atom_chars-text(Text)-atom, atom_codes-text(Text)-int(0, inf),
                number_chars-integer(Text)-atom, number_codes-integer(Text)-int(0, inf) ]),
    list_type(Element, Type).
function(compare(Order, Left, Right), [ground(Left), ground(Right)], Order,
         union([const(<), const(=), const(>)])).
function(Goal, [list(List)], Sorted, Type) :-
    ( Goal = sort(List, Sorted) ; Goal = msort(List, Sorted) ),
    member(Element, [int(-inf, inf), ground]),
    list_type(Element, Type),
    has_type(List, Type).

list_length(Tail, Count, Length, Model) :-
    list_type(any, List),
    (   Tail == []
    ->  Model = unify(Length, Count)
    ;   has_type(Tail, List)
    ->  type_term(int(Count, inf), Total),
        Model = unify(Length, Total)
    ;   free(Tail),
        free(Length)
    ->  More is Count + 1,
        Longer = and(narrow(Tail, fun('[|]', [any, List])), narrow(Length, int(More, inf))),
        Model = or(unify(Tail-Length, []-Count), again(Longer))
    ;   free(Tail),
        Model = and(builtin(Length >= Count, none), narrow(Tail, List))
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
        list_type(_, Type),
        alternatives(Type, [_, fun(_, [Elements, _])]),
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
    ->  alternatives(Type, Parts),
        member(Part, Parts),
        sample(Part, Sample)
    ;   Sample = Term
    ),
    ( call(Name, Sample) -> Truth = true ; Truth = fail ).

%   Every term of a type looks like one of its samples to a test of the principal functor.

sample(any, _).
sample(Type, Sample) :-
    memberchk(Type, [any, ground, stream]),
    member(Sample, [a, 0, 0.5, "", [], f(a)]).
sample(atom, a).
sample(number, Sample) :-
    member(Sample, [0, 0.5]).
sample(int(_, _), 0).
sample(const(Constant), Constant).
sample(fun(_, _), f(a)).
