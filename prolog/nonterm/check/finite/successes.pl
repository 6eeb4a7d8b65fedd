:- module(nonterm_check_finite_successes,
          [ operation_case/3,           % +Operation, +State0, -State
            operation_known/2,          % +Operation, +State
            leaf_case/3,                % +Leaf, +State0, -State
            list_case/4                 % +Elements, ?List, +State0, -State
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../../program/outcomes', [copying/3]).
:- use_module('../../program/resources', [draws/2]).
:- use_module(comparisons).
:- use_module(flags).

/** <module> The facts that hold where a built-in or a set operation has succeeded

Each predicate enumerates cases that together cover all answers.
*/

%!  operation_known(+Operation:compound, +State:compound) is semidet.
%
%   Its inputs are such that operation_case/3 covers Operation.

operation_known(concatenation(Front, _, List), _) =>
    \+ ( is_list(Front) ; is_list(List) ).
operation_known(Operation, State) =>
    inputs(Operation, Ground, Order),
    holds(State, ground, Ground),
    ( Order == ordered -> maplist(holds(State, sorted), Ground) ; true ).

inputs(element(_, _, _), [], unordered).
inputs(lookup(_, _, _), [], unordered).
inputs(insertion(_, _, _, _), [], unordered).
inputs(association(Pairs, _), [Pairs], unordered).
inputs(union(A, B, _, _), [A, B], unordered).
inputs(rearrangement(List, _, _), [List], unordered).
inputs(difference(A, B, _, Order), [A, B], Order).
inputs(extension(A, B, _, _), [A, B], ordered).

%!  operation_case(+Operation:compound, +State0:compound, -State:compound) is nondet.

operation_case(element(Element, List, Order), State0, State) :-
    (   var(List)
    ->  shared_flags([List], State0, Flags),
        noting([List-any], State0, State1),
        described(Element, Flags, State1, State)
    ;   List = [Head|Tail],
        (   equate(Element, Head),
            State = State0
        ;   operation_case(element(Element, Tail, Order), State0, State)
        )
    ).
operation_case(lookup(Key, Assoc, Value), State0, State) :-
    subterm_flags(Assoc, State0, Flags),
    noting([(Key-Assoc)-any], State0, State1),
    described(Value, Flags, State1, State).
operation_case(insertion(Key, Old, Value, New), State0, State) :-
    findall(Flag,
            (   insertion_gives(Flag, Key, Old, Value, State0, Needs),
                all_hold(State0, Needs)
            ),
            Flags),
    noting([(Key-Old-Value)-any], State0, State1),
    described(New, Flags, State1, State).
operation_case(association(_, Assoc), State0, State) :-
    described(Assoc, [ground, assoc], State0, State).
operation_case(concatenation(Front, Back, List), State0, State) :-
    shared_flags([List], State0, Elements),
    maplist(of_each, Elements, Inherited),
    joined_flags([Front, Back], State0, Flags),
    noting([split(List, Front, Back)-appended], State0, State1),
    foldl(described, [Front, Back, List], [Inherited, Inherited, Flags], State1, State).
operation_case(union(A, B, Union, Order), State0, State) :-
    joined_flags([A, B], State0, Flags),
    (   Order == ordered,
        all_hold(State0, [A-sorted, B-sorted])
    ->  described(Union, [sorted|Flags], State0, State)
    ;   described(Union, Flags, State0, State)
    ).
operation_case(rearrangement(List, Result, Order), State0, State) :-
    joined_flags([List], State0, Flags),
    ( List == [] -> Result = [] ; subsumes_term([_|_], List) -> Result = [_|_] ; true ),
    ( Order == ordered -> All = [sorted|Flags] ; All = Flags ),
    described(Result, All, State0, State).
operation_case(difference(A, B, Rest, Order), State0, State) :-
    (   nonvar(A),
        A \= [_|_]
    ->  Rest = [],
        State = State0
    ;   shared_flags([A], State0, Flags),
        (   State0 = state(visited(list(whole)), _, _),
            holds(State0, covers, B)
        ->  Elements = [new, recent|Flags]
        ;   Elements = Flags
        ),
        list_case(Elements, Rest, State0, State1),
        ( Order == ordered -> noting([Rest-sorted], State1, State) ; State = State1 )
    ).
operation_case(extension(Set, More, Union, New), State0, State) :-
    operation_case(difference(More, Set, New, ordered), State0, State1),
    operation_case(union(Set, New, Union, ordered), State1, State).

insertion_gives(ground, Key, Old, Value, _, [(Key-Old-Value)-ground]).
insertion_gives(assoc, Key, Old, _, _, [Key-ground, Old-assoc]).
insertion_gives(Flag, Key, Old, _, state(visited(assoc), _, _), [Key-ground, Old-assoc|Needs]) :-
    member(Flag-Needs, [ covers-[Old-covers], grown-[Old-grown],
                         grown-[Old-covers, Key-recent, Key-bounded(20)] ]).

%!  list_case(+Elements:list, ?List:any, +State0:compound, -State:compound) is nondet.
%
%   List is a list whose elements have the flags Elements.

list_case(Elements, List, State0, State) :-
    ( List = [] ; List = [_|_] ),
    maplist(of_each, Elements, Flags),
    described(List, Flags, State0, State).

of_each(Flag, each(Flag)).

described(Term, Flags, State0, State) :-
    foldl(flag_noted(Term), [any|Flags], State0, State).

flag_noted(Term, Flag, State0, State) :-
    noting([Term-Flag], State0, State).

shared_flags(Lists, State, Flags) :-
    possible_flags(State, Lists, Possible),
    include(in_all(Lists, State), Possible, Flags).

in_all(Lists, State, Flag) :-
    maplist(holds(State, each(Flag)), Lists).

% The flags of a list that has exactly the elements of Lists.
joined_flags(Lists, State, Flags) :-
    shared_flags(Lists, State, Shared),
    maplist(of_each, Shared, Each),
    (   State = state(visited(list(_)), _, _),
        member(Covering, Lists),
        holds(State, covers, Covering)
    ->  (   member(List, Lists),
            ( brings_news(State, List) ; holds(State, grown, List) )
        ->  Flags = [grown, covers|Each]
        ;   Flags = [covers|Each]
        )
    ;   Flags = Each
    ).

subterm_flags(Whole, State, Flags) :-
    (   least_level(bounded_at(State, Whole), Level)
    ->  Flags = [bounded(Level)]
    ;   holds(State, ground, Whole)
    ->  Flags = [ground]
    ;   Flags = []
    ).

bounded_at(State, Term, Level) :-
    holds(State, bounded(Level), Term).

%!  leaf_case(+Leaf:compound, +State0:compound, -State:compound) is semidet.

leaf_case(builtin(Goal, _), State0, State), ( Goal = (A = B) ; Goal = (A == B) ) =>
    equate(A, B),
    State = State0.
leaf_case(builtin(Goal, _), State0, State), copying(Goal, Original, Copy) =>
    term_variables(Original, Variables),
    include(holds(State0, ground), Variables, Kept),
    copy_term(Kept-Original, Kept-Duplicate),
    noting([Duplicate-any], State0, State),
    equate(Copy, Duplicate).
leaf_case(Leaf, State0, State), leaf_properties(Leaf, Properties) =>
    noting([Leaf-any], State0, State1),
    foldl(results_noted, Properties, State1, State2),
    ( Leaf = builtin(Goal, _) -> own_facts(Goal, State2, Facts) ; Facts = [] ),
    ( draws(Leaf, Drawn) -> All = [Drawn-bounded(0)|Facts] ; All = Facts ),
    noting(All, State2, State3),
    foldl(relation_noted, Properties, State3, State).
leaf_case(opaque(_, Goal, _), State0, State) =>
    noting([Goal-any], State0, State).

results_noted(Property, State0, State) :-
    (   Property = gives(Tests, Results),
        tests_hold(Tests, State0)
    ->  convlist(result_fact, Results, Facts),
        noting(Facts, State0, State)
    ;   State = State0
    ).

result_fact(ground(X), X-ground).
result_fact(atomic(X), X-ground).
result_fact(atom(X), X-ground).
result_fact(number(X), X-number).
result_fact(integer(X), X-integer).

tests_hold(Tests, State) :-
    forall(member(Test, Tests),
           (   memberchk(Test-Flag, [ground(X)-ground, number(X)-number, integer(X)-integer]),
               holds(State, Flag, X)
           )).

own_facts(Result is Expression, State, Facts), integral(State, Expression) =>
    Facts = [Result-integer].
own_facts(Goal, State, Facts), Goal =.. [Name, A, B], memberchk(Name, [\==, \=, dif, @<, @>]) =>
    A \== B,
    (   holds(State, ground, Goal)
    ->  comparison_facts(State, Goal, Order),
        Facts = [(A-B)-apart|Order]
    ;   Facts = []
    ).
own_facts(_, _, Facts) =>
    Facts = [].

relation_noted(Property, State0, State) :-
    (   ( Property = size(within(Part, Whole)) ; Property = size(inside(Part, Whole)) )
    ->  subterm_flags(Whole, State0, Flags),
        described(Part, Flags, State0, State)
    ;   ( Property = value(Comparison), Tests = [] ; Property = value(Tests, Comparison) ),
        tests_hold([ground(Comparison)|Tests], State0)
    ->  comparison_facts(State0, Comparison, Facts),
        noting(Facts, State0, State)
    ;   State = State0
    ).
