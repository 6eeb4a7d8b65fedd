:- module(test_levels, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module('../prolog/nonterm/analysis/termination/levels').

list_filter(['[|]'/2-1]).

random_term(Variables, Term) :-
    random_member(A, Variables),
    random_member(B, Variables),
    random_member(Term, [A, A, f(A, B), [A|B], 1, a]).

random_rule(Variables, rule(ground, Premises, [Conclusion])) :-
    random_between(0, 2, Count),
    length(Premises, Count),
    maplist(random_term(Variables), [Conclusion|Premises]).

% The reference binds what is ground.
fire(Rules) :-
    (   select(rule(ground, Premises, Conclusions), Rules, Others),
        ground(Premises)
    ->  numbervars(Conclusions, 0, _),
        fire(Others)
    ;   true
    ).

agrees(Rules, Terms, Conditions, Given) :-
    foldl(assume(Given), Terms, 1, _),
    fire(Rules),
    maplist(predicted(Given), Terms, Conditions).

assume(Given, Term, Bit, Next) :-
    Next is Bit << 1,
    ( Given /\ Bit =:= 0 -> true ; numbervars(Term, 0, _) ).

predicted(Given, Term, Condition) :-
    (   member(Set, Condition),
        Set /\ Given =:= Set
    ->  ground(Term)
    ;   \+ ground(Term)
    ).

doubled(0, Term, Term) :- !.
doubled(Times, Term, Large) :-
    Less is Times - 1,
    doubled(Less, f(Term, Term), Large).

:- begin_tests(levels).

test(each_level, Levels == [integer, integer, ground, ground, rigid, rigid, any, any]) :-
    list_filter(Filter),
    Facts = [rule(ground, [N], [G]), other, rule(integer, [], [N]), rule(rigid, [G], [[E|T]])],
    term_levels(Facts, Filter, [N, 3, f(N, G), 1.0, T, [E, _|T], E, f(E)], Levels).

test(an_expression_is_no_integer, Levels == [ground, any]) :-
    term_levels([rule(integer, [], [A + 1]), rule(integer, [A], [B])], [], [A, B], Levels).

test(nothing_is_bound, true(Facts =@= Before)) :-
    freeze(X, fail),
    Facts = [rule(ground, [], [f(X, _)])],
    copy_term(Facts, Before),
    term_levels(Facts, [], [X], [ground]).

test(huge_tree_is_given_up, Levels == [any]) :-
    doubled(60, a, Large),
    term_levels([], [], [Large], Levels).

test(long_list, Levels == [rigid]) :-
    length(List, 50_000),
    list_filter(Filter),
    term_levels([], Filter, [List], Levels).

test(bad_level, error(domain_error(level, some))) :-
    term_levels([rule(some, [], [])], [], [_], _).

test(conditions_match_forward_chaining, forall(between(1, 100, Seed))) :-
    set_random(seed(Seed)),
    length(Variables, 5),
    length(Rules, 4),
    length(Terms, 4),
    maplist(random_rule(Variables), Rules),
    maplist(random_term(Variables), Terms),
    level_conditions([ground], [], Rules, Terms, [Conditions]),
    forall(between(0, 15, Given), agrees(Rules, Terms, Conditions, Given)).

:- end_tests(levels).
