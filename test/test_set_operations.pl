:- module(test_set_operations, []).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module('../prolog/nonterm/program').
:- use_module('../prolog/nonterm/program/set_operations').
:- use_module('support/execution_cases', [text_target/4]).

% Every row is run on random inputs, and must do what its operation says.

row(Module:Goal, Operation) :-
    nonterm_program_set_operations:operation(Module, Goal, Operation).

item(Item) :-
    random_member(Item, [a, b, c, 1, 1.0, 2, "a", f(a), [], [a]]).

pair(Key-Value) :-
    maplist(item, [Key, Value]).

list(Goal, Order, List) :-
    random_between(0, 7, Length),
    length(Items, Length),
    ( Goal = _:keysort(_, _) -> maplist(pair, Items) ; maplist(item, Items) ),
    ( Order == ordered -> sort(Items, List) ; List = Items ).

tree(Assoc) :-
    list(none, ordered, Keys),
    pairs_keys_values(Pairs, Keys, Keys),
    list_to_assoc(Pairs, Assoc).

same_set(A, B) :-
    sort(A, Set),
    sort(B, Set).

in_order(ordered, List) :-
    is_ordset(List).
in_order(unordered, _).

identical_member(X, List) :-
    member(Y, List),
    X == Y,
    !.

keeps(Goal, element(X, List, Order)) :-
    item(X),
    list(Goal, Order, List),
    ( call(Goal) -> identical_member(X, List) ; \+ identical_member(X, List) ).
keeps(Goal, concatenation(A, B, List)) :-
    maplist(list(Goal, unordered), [A, B]),
    findall(List, Goal, [Only]),
    append([A, B], Only).
keeps(Goal, union(A, B, Union, Order)) :-
    random_member(Given, [ordered, unordered]),
    list(Goal, Given, A),
    ( var(B) -> list(Goal, Given, B) ; maplist(item, B) ),
    append(A, B, Both),
    forall(Goal, ( same_set(Both, Union), ( Given == ordered -> in_order(Order, Union) ; true ) )).
keeps(Goal, rearrangement(List, Result, Order)) :-
    list(Goal, unordered, List),
    forall(Goal, ( same_set(List, Result), in_order(Order, Result) )).
keeps(Goal, difference(A, B, Rest, Order)) :-
    maplist(list(Goal, Order), [A, B]),
    findall(X, ( member(X, A), \+ identical_member(X, B) ), Expected),
    forall(Goal, Rest == Expected).
keeps(Goal, extension(Set, More, Union, New)) :-
    maplist(list(Goal, ordered), [Set, More]),
    forall(Goal, ( ord_subtract(More, Set, New), ord_union(Set, New, Union) )).
keeps(Goal, lookup(Key, Assoc, _)) :-
    item(Key),
    tree(Assoc),
    assoc_to_keys(Assoc, Keys),
    ( call(Goal) -> identical_member(Key, Keys) ; \+ identical_member(Key, Keys) ).
keeps(Goal, insertion(Key, Old, Value, New)) :-
    pair(Key-Value),
    tree(Old),
    assoc_to_keys(Old, Keys),
    forall(Goal, ( is_assoc(New), assoc_to_keys(New, More), same_set([Key|Keys], More) )).
keeps(Goal, association(Pairs, Assoc)) :-
    list(_:keysort(_, _), unordered, Pairs),
    forall(catch(Goal, error(domain_error(_, _), _), fail), is_assoc(Assoc)).

recognised(Text, Operation) :-
    text_target(Text, mode(p), Program, mode(Key, _)),
    program_clauses(Program, Key, [clause(_, Leaf, _)]),
    set_operation(Program, Leaf, Operation).

usual("p :- member(a, b).", element(a, b, unordered)).
usual("p :- has(b, a). has([X|_], X) :- !. has([_|T], X) :- has(T, X).", element(a, b, unordered)).
usual("p :- in(a, b). in(X, [X|_]). in(X, [H|T]) :- X \\= H, in(X, T).", element(a, b, unordered)).
usual("p :- in(a, b). in(X, [H|_]) :- X == H, !. in(X, [_|T]) :- in(X, T).",
      element(a, b, identical)).
usual("p :- cat(a, b, c). cat([H|T], L, [H|R]) :- cat(T, L, R). cat([], L, L).",
      concatenation(a, b, c)).

unusual("p :- member(a, b). member(X, [X|_]).").
unusual("p :- member(a, b). member(X, [X|_]). member(X, [_, _|T]) :- member(X, T).").
unusual("p :- in(a, b). in(X, [X|_]). in(X, [H|T]) :- X @> H, in(X, T).").
unusual("p :- in(a, b). in(X, [X|_]). in(X, [H|T]) :- !, X \\= H, in(X, T).").
unusual(":- module(lists, [p/0]). p :- reverse(a, b). reverse(_, []).").
unusual(":- table in/2. p :- in(a, b). in(X, [X|_]). in(X, [_|T]) :- in(X, T).").

:- begin_tests(set_operations).

test(row_is_true, forall(row(Goal, Operation))) :-
    set_random(seed(1)),
    forall(between(1, 200, _), keeps(Goal, Operation)).

test(usual_clauses, [forall(usual(Text, Expected)), Operation == Expected]) :-
    recognised(Text, Operation).

test(other_clauses, [forall(unusual(Text)), fail]) :-
    recognised(Text, _).

:- end_tests(set_operations).
