:- module(test_repairs, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/report/proof_budget').
:- use_module('../prolog/nonterm/report/repairs').
:- use_module('../prolog/nonterm/report/clause_trees').
:- use_module('../prolog/nonterm/source').
:- use_module(support/polyhedra).

%   The changes found when the last clause of Pattern's predicate is the suspect.

changes(Program, Pattern, Changes) :-
    load_source(user, [clauses(Program)], Source),
    functor(Pattern, Name, Arity),
    source_key(Source, Name/Arity, Key),
    source_clauses(Source, Key, Clauses),
    length(Clauses, Last),
    new_budget(20, [], Budget),
    loop_repairs(Source, mode(Pattern), [Key-Last], Budget, Repairs),
    findall(Change, (member(repair(Found, _, _), Repairs), plain_change(Found, Change)), Changes).

plain_change(table(Keys), table(Keys)).
plain_change(reorder([moved(_, _, Rule, _)]), Clause) :-
    rule_term(Rule, Clause).

:- begin_tests(repairs, [condition(polyhedra_built)]).

test(reorder, Changes =@= [(size([_|A], B) :- B = s(C), size(A, C))]) :-
    changes([size([], 0), (size([_|T], N) :- size(T, M), N = s(M))], size(-,+), Changes).

test(tabling, Changes == [table([user:near/2])]) :-
    changes([near(a, b), (near(X, Y) :- near(Y, X))], near(+,-), Changes).

test(tabling_must_end, Changes == []) :-
    changes([n(0), (n(s(N)) :- n(N))], n(-), Changes).

test(error_is_no_repair, Changes == []) :-
    changes([size([], 0), (size([_|T], N) :- size(T, M), N is M + 1)], size(-,+), Changes).

test(nothing_moves_before_a_cut, Changes == []) :-
    changes([(size([_|T], N) :- size(T, M), N = s(M), !)], size(-,+), All),
    subtract(All, [table([user:size/2])], Changes).

test(grammar_keeps_its_language, fail) :-
    changes([(as --> []), (as --> as, [a])], as(+,-), Changes),
    memberchk((_ --> _), Changes).

test(goal_in_braces_moves) :-
    changes([(as(0) --> []), (as(N) --> [a], as(M), {N = s(M)})], as(+,-,-), Changes),
    Changes = [(as(_) --> Body)],
    ( Body = ({_}, [a], as(_)) -> true ; Body = ([a], {_}, as(_)) ).

:- end_tests(repairs).
