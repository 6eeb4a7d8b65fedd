:- module(nonterm_finite_primitives,
          [ operation_applies/2,        % +Operation, +Known
            after_operation/3,          % +Operation, +Known0, -Known
            after_primitive/3,          % +Leaf, +Known0, -Known
            list_with/5                 % +ElementFlags, +Flags, -List, +Known0, -Known
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../../program/outcomes', [copying/3]).
:- use_module('../../program/resources', [draws/2]).
:- use_module(flags).
:- use_module(knowledge).
:- use_module(ranges).

/** <module> What is known after a built-in or a set operation has succeeded
*/

%!  operation_applies(+Operation:compound, +Known:compound) is semidet.
%
%   Enough is known for the operation to say more than its clauses would.

operation_applies(element(_, _, _), _).
operation_applies(lookup(_, _, _), _).
operation_applies(insertion(_, _, _, _), _).
operation_applies(association(Pairs, _), Known) :-
    has(Known, Pairs, ground).
operation_applies(concatenation(Front, _, List), _) :-
    \+ is_list(Front),
    \+ is_list(List).
operation_applies(union(A, B, _, _), Known) :-
    has(Known, A-B, ground).
operation_applies(rearrangement(List, _, _), Known) :-
    has(Known, List, ground).
operation_applies(difference(A, B, _, Order), Known) :-
    maplist(in_order(Known, Order), [A, B]).
operation_applies(extension(Set, More, _, _), Known) :-
    maplist(in_order(Known, ordered), [Set, More]).

in_order(Known, Order, List) :-
    has(Known, List, ground),
    ( Order == ordered -> has(Known, List, sorted) ; true ).

%!  after_operation(+Operation:compound, +Known0:compound, -Known:compound) is nondet.

after_operation(element(Element, List, Order), Known0, Known) :-
    (   var(List)
    ->  element_flags(Known0, List, Flags),
        result(Element, Flags, Known0, Known1),
        learn([List-any], Known1, Known)
    ;   List = [Head|Tail],
        (   unify(Element, Head, Known0, Known)
        ;   after_operation(element(Element, Tail, Order), Known0, Known)
        )
    ).
after_operation(lookup(Key, Assoc, Value), Known0, Known) :-
    learn([(Key-Assoc-Value)-any], Known0, Known1),
    part_of(Value, Assoc, Known1, Known).
after_operation(insertion(Key, Assoc0, Value, Assoc), Known0, Known) :-
    findall(Flag, insertion_flag(Key, Assoc0, Value, Known0, Flag), Flags),
    learn([(Key-Assoc0-Value)-any], Known0, Known1),
    result(Assoc, Flags, Known1, Known).
after_operation(association(_, Assoc), Known0, Known) :-
    result(Assoc, [ground, assoc], Known0, Known).
after_operation(concatenation(Front, Back, List), Known0, Known) :-
    union_flags([Front, Back], Known0, Flags),
    element_flags(Known0, List, Elements),
    each_flags(Elements, Inherited),
    learn([split(List, Front, Back)-appended], Known0, Known1),
    learn_flags(Front, Inherited, Known1, Known2),
    learn_flags(Back, Inherited, Known2, Known3),
    learn_flags(List, Flags, Known3, Known).
after_operation(union(A, B, Union, Order), Known0, Known) :-
    union_flags([A, B], Known0, Flags),
    (   Order == ordered,
        maplist(in_order(Known0, ordered), [A, B])
    ->  result(Union, [sorted|Flags], Known0, Known)
    ;   result(Union, Flags, Known0, Known)
    ).
after_operation(rearrangement(List, Result, Order), Known0, Known) :-
    union_flags([List], Known0, Kept),
    order_flags(Order, Ordered),
    append(Ordered, Kept, Flags),
    ( List == [] -> Shape = [] ; subsumes_term([_|_], List) -> Shape = [_|_] ; true ),
    learn_flags(Shape, Flags, Known0, Known1),
    unify(Result, Shape, Known1, Known).
after_operation(difference(A, B, Rest, Order), Known0, Known) :-
    element_flags(Known0, A, Kept),
    (   Kept \== all,
        knowledge_measure(Known0, visited(list(whole))),
        has(Known0, B, covers)
    ->  Elements = [new|Kept]
    ;   Elements = Kept
    ),
    order_flags(Order, Flags),
    list_with(Elements, Flags, List, Known0, Known1),
    unify(Rest, List, Known1, Known).
after_operation(extension(Set, More, Union, New), Known0, Known) :-
    after_operation(difference(More, Set, New, ordered), Known0, Known1),
    after_operation(union(Set, New, Union, ordered), Known1, Known).

order_flags(ordered, [sorted]).
order_flags(unordered, []).

result(Output, Flags, Known0, Known) :-
    learn_flags(Value, Flags, Known0, Known1),
    unify(Output, Value, Known1, Known).

%!  list_with(+ElementFlags:any, +Flags:list, -List:list, +Known0:compound, -Known:compound)
%!      is multi.
%
%   List is empty, or has a first cell: a search makes progress only in the second case.

list_with(_, _, [], Known, Known).
list_with(Elements, Flags, List, Known0, Known) :-
    Elements \== all,
    List = [_|_],
    each_flags(Elements, Each),
    append(Flags, Each, All),
    learn_flags(List, All, Known0, Known).

each_flags(all, Flags) =>
    Flags = [ground].
each_flags(Elements, Flags) =>
    findall(each(Flag), member(Flag, Elements), Flags).

union_flags(Lists, Known, Flags) :-
    maplist(element_flags(Known), Lists, Sets),
    foldl(common_flags, Sets, all, Common),
    each_flags(Common, Each),
    (   knowledge_measure(Known, visited(list(_))),
        member(List, Lists),
        has(Known, List, covers)
    ->  (   member(Part, Lists),
            ( has(Known, Part, grown) ; holds_novelty(Known, Part) )
        ->  Flags = [grown|Each]
        ;   Flags = [covers|Each]
        )
    ;   Flags = Each
    ).

insertion_flag(Key, Assoc, Value, Known, ground) :-
    has(Known, Key-Assoc-Value, ground).
insertion_flag(Key, Assoc, _, Known, Flag) :-
    has(Known, Key, ground),
    has(Known, Assoc, assoc),
    (   Flag = assoc
    ;   knowledge_measure(Known, visited(assoc)),
        has(Known, Assoc, covers),
        (   Flag = covers
        ;   once(( has(Known, Assoc, grown)
                 ; has(Known, Key, recent), level(Known, Key, bounded, _)
                 )),
            Flag = grown
        )
    ).

part_of(Part, Whole, Known0, Known) :-
    (   level(Known0, Whole, bounded, Level)
    ->  learn([Part-bounded(Level)], Known0, Known)
    ;   has(Known0, Whole, ground)
    ->  learn([Part-ground], Known0, Known)
    ;   Known = Known0
    ).

%!  after_primitive(+Leaf:compound, +Known0:compound, -Known:compound) is semidet.
%
%   Leaf is a built-in, a declared goal or an opaque one.

after_primitive(builtin(A = B, _), Known0, Known) =>
    unify(A, B, Known0, Known).
after_primitive(builtin(A == B, _), Known0, Known) =>
    unify(A, B, Known0, Known).
after_primitive(builtin(Goal, _), Known0, Known), copying(Goal, Original, Copy) =>
    term_variables(Original, Variables),
    include(is_ground(Known0), Variables, Ground),
    copy_term(Ground-Original, Ground-Shape),
    term_variables(Shape, Parts),
    learn([Parts-any], Known0, Known1),
    unify(Copy, Shape, Known1, Known).
after_primitive(Leaf, Known0, Known), leaf_properties(Leaf, Properties) =>
    ( Leaf = builtin(Goal, _) -> true ; arg(2, Leaf, Goal) ),
    learn([Goal-any], Known0, Known1),
    foldl(given, Properties, Known1, Known2),
    ( Leaf = builtin(_, _) -> tested(Goal, Known2, Known3) ; Known3 = Known2 ),
    foldl(related, Properties, Known3, Known4),
    ( draws(Leaf, Drawn) -> learn([Drawn-bounded(0)], Known4, Known) ; Known = Known4 ).
after_primitive(opaque(_, Goal, _), Known0, Known) =>
    learn([Goal-any], Known0, Known).

is_ground(Known, Term) :-
    has(Known, Term, ground).

given(gives(Tests, Results), Known0, Known), maplist(passes(Known0), Tests) =>
    convlist(result_fact, Results, Facts),
    learn(Facts, Known0, Known).
given(_, Known0, Known) =>
    Known = Known0.

passes(Known, Test) :-
    Test =.. [Flag, Term],
    memberchk(Flag, [ground, number, integer]),
    has(Known, Term, Flag).

result_fact(Result, Term-Flag) :-
    Result =.. [Name, Term],
    memberchk(Name-Flag, [ground-ground, atom-ground, atomic-ground, number-number,
                          integer-integer]).

tested(Goal, Known0, Known) :-
    (   Goal = (Result is Expression),
        integer_valued(Known0, Expression)
    ->  learn([Result-integer], Known0, Known)
    ;   Goal =.. [Name, A, B],
        memberchk(Name, [\==, \=, dif, @<, @>])
    ->  A \== B,
        (   has(Known0, A-B, ground)
        ->  learn([(A-B)-apart], Known0, Known1),
            compared(Goal, Known1, Known)
        ;   Known = Known0
        )
    ;   Known = Known0
    ).

related(size(within(Part, Whole)), Known0, Known) =>
    part_of(Part, Whole, Known0, Known).
related(size(inside(Part, Whole)), Known0, Known) =>
    part_of(Part, Whole, Known0, Known).
related(value(Comparison), Known0, Known), has(Known0, Comparison, ground) =>
    compared(Comparison, Known0, Known).
related(value(Tests, Comparison), Known0, Known), maplist(passes(Known0), Tests) =>
    related(value(Comparison), Known0, Known).
related(_, Known0, Known) =>
    Known = Known0.
