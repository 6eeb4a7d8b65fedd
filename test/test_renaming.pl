:- module(test_renaming, []).
:- use_module(library(apply)).
:- use_module(library(dif)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/program').

/** <module> Comparing large terms that share their parts in different ways
*/

tower(Height, Base, Top) :-
    length(Floors, Height),
    foldl(floor, Floors, Base, Top).

floor(_, Below, [Below|Below]).

:- begin_tests(renaming).

test(shared_part_against_two_copies, forall(between(250, 320, Height))) :-
    maplist(tower(Height), [_, Base, Base, _], [Shared, One, Two, Other]),
    variant_terms(p(Shared, Shared), p(One, Two)),
    \+ variant_terms(p(Shared, Shared), p(One, Other)).

test(common_variables_count_for_nothing) :-
    maplist(tower(300), [X-Y, Y-X, X-X], [One, Swapped, Joined]),
    variant_terms(One, Swapped),
    \+ variant_terms(One, Joined),
    \+ variant_terms(Joined, One).

test(attributes_count) :-
    maplist(dif, [X, Y, Z], [a, a, b]),
    maplist(tower(300), [X, Y, Z, _], [One, Same, Other, Plain]),
    variant_terms(One, Same),
    \+ variant_terms(One, Other),
    \+ variant_terms(One, Plain).

test(a_large_comparison_is_not_run, Runnable == [1]) :-
    findall(Height,
            ( member(Height, [1, 300]), tower(Height, _, T), builtin_runnable(T =@= T) ),
            Runnable).

:- end_tests(renaming).
