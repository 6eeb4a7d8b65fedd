:- module(test_propagation, []).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module('../prolog/nonterm/analysis/finite/propagation').
:- use_module('../prolog/nonterm/check/finite/propagation').
:- use_module('../prolog/nonterm/program').
:- use_module('support/execution_cases', [text_target/4]).

% The proofs rely on library(clpfd) to fail wherever our intervals clash. Random constraints are
% followed by an endless loop, so the tree is finite only if they are found to fail.

constraint(Variables, Goal) :-
    random_member(Kind, [domain, domain, comparison, comparison, comparison, alias]),
    constraint(Kind, Variables, Goal).

constraint(domain, Variables, Variable in Low..High) :-
    random_member(Variable, Variables),
    random_member(Low, [inf, -4, -1, 0, 2]),
    random_member(High, [sup, 2, 3, 6]).
constraint(comparison, Variables, Goal) :-
    random_member(Name, [#=, #=, #<, #>, #=<, #>=]),
    random_member(Depths, [[0, 0], [0, 1], [1, 0], [0, 2], [2, 0], [1, 1]]),
    maplist(expression(Variables), Depths, Sides),
    Goal =.. [Name|Sides].
constraint(alias, Variables, A = B) :-
    random_member(A, Variables),
    expression(Variables, 0, B).

expression(Variables, Depth, Expression) :-
    (   Depth =:= 0
    ->  ( maybe(0.65) -> random_member(Expression, Variables) ; random_between(-6, 9, Expression) )
    ;   Less is Depth - 1,
        random_member(Name, [+, -, *]),
        random_between(0, Less, Other),
        maplist(expression(Variables), [Less, Other], Operands),
        Expression =.. [Name|Operands]
    ).

leaf(Goal, Rest, and(builtin(Goal, at(none, 0)), Rest)).

% Outcome is `finite` if the prover finds that the constraints fail.
trial(Base, Key, Goals, Outcome) :-
    length(Variables, 3),
    random_between(3, 7, Count),
    length(Goals, Count),
    maplist(constraint(Variables), Goals),
    reverse(Goals, Backwards),
    foldl(leaf, Backwards, builtin(repeat, at(none, 0)), Body),
    program_with_clauses(Base, [Key-[clause(p, Body, origin(none, 0, Key, 1))]], Program),
    tree_outcome(Program, query(Key, p), 10, Outcome),
    (   tree_is_finite(Program, query(Key, p), 10)
    ->  assertion(Outcome == finite)
    ;   assertion(Outcome \== finite)
    ).

:- begin_tests(propagation).

test(library_fails_too) :-
    set_random(seed(3)),
    text_target("p.", p, Base, query(Key, _)),
    findall(Goals, ( between(1, 800, _), trial(Base, Key, Goals, Outcome), Outcome == finite ),
            Refuted),
    length(Refuted, Count),
    assertion(Count > 150),
    forall(member(Goals, Refuted), assertion(\+ maplist(call, Goals))).

:- end_tests(propagation).
