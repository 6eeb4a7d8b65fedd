:- module(test_unfolding, []).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/analysis/modes').
:- use_module('../prolog/nonterm/verdict/bounded').
:- use_module('support/appendix_a').
:- use_module('support/pure_programs').

/** <module> The C core against the paper's algorithms, on seeded random programs
*/

sample(Count, Seed, Program, Max, [clauses(Clauses), semantics(Semantics)]) :-
    between(1, Count, Seed),
    seeded_pure_program(Seed, Program),
    pure_clauses(Program, Clauses),
    Max is 1 + Seed mod 3,
    (   Seed mod 2 =:= 0
    ->  Semantics = prolog
    ;   Semantics = skeleton
    ).

:- meta_predicate of_all(4, +, +, -).

of_all(Analysis, Max, Options, Items) :-
    findall(Item, ( call(Analysis, _, Max, List, Options), member(Item, List) ), Items).

%   A class lies inside another exactly if the other holds its two extremes: new constants for the
%   variables of the neutral terms, beside the other arguments as they are, and as variables.

lies_inside(Inner, Outer) :-
    forall(extreme(Inner, Query), in_loop_class(Query, Outer)).

extreme(loop(Atom, Neutral), Query) :-
    Atom =.. [Name|Arguments],
    member(Others, [Arguments, _]),
    same_length(Arguments, Others),
    foldl(extreme_argument(Neutral), Others, Chosen, 1, _),
    Query =.. [Name|Chosen].

extreme_argument(Neutral, Other, Argument, Position, Next) :-
    Next is Position + 1,
    (   memberchk(Position-Term, Neutral)
    ->  copy_term(Term, Argument),
        numbervars(Argument, 0, _)
    ;   Argument = Other
    ).

is_covered(Condition, Conditions) :-
    member(Outer, Conditions),
    lies_inside(Condition, Outer),
    !.

condition_mode(loop(Atom, Neutral), Mode) :-
    goal_mode(Atom, Ground),
    pairs_keys(Neutral, Positions),
    append(Ground, Positions, All),
    sort(All, Mode).

pair_start(pair([(Head :- _)|_], Tau), Head-Positions) :-
    neutral_of(Tau, Head, Neutral),
    pairs_keys(Neutral, Positions).

start_from(Clause, Pairs, Start) :-
    (   unit_loop(Clause, Pair)
    ;   member(Shorter, Pairs),
        loop_from_dict(Clause, Shorter, Pair)
    ),
    pair_start(Pair, Start).

has_variant(Term, Terms) :-
    member(Other, Terms),
    Other =@= Term,
    !.

%   The clauses are interpreted, because compiled ones may be optimised.

runs_on(Program, Query) :-
    call_with_inference_limit(( solve(Program, Query), fail ; true ), 3000, Result),
    Result == inference_limit_exceeded.

solve(Program, Goal) :-
    member(Clause, Program),
    copy_term(Clause, Goal-Goals),
    maplist(solve(Program), Goals).

:- begin_tests(unfolding).

test(unfoldings_are_the_specified_ones) :-
    forall(sample(300, Seed, Program, Max, Options),
           (   of_all(binary_unfoldings, Max, Options, Clauses),
               tp_power(Program, Max, Expected),
               assertion(( ground(Seed), same_variants(Clauses, Expected) ))
           )).

test(conditions_cover_the_specified_ones) :-
    forall(sample(150, Seed, Program, Max, Options),
           (   of_all(loop_conditions, Max, Options, Conditions),
               infer_loop_cond(Program, Max, Expected),
               forall(member(Condition, Expected),
                      assertion(( ground(Seed), is_covered(Condition, Conditions) )))
           )).

test(queries_of_each_class_run_on, true(Count > 500)) :-
    findall(Outcome,
            (   sample(200, Seed, Program, Max, Options),
                of_all(loop_conditions, Max, Options, Conditions),
                member(Condition, Conditions),
                between(1, 2, _),
                class_query(Condition, Query),
                assertion(in_loop_class(Query, Condition)),
                assertion(( ground(Seed), runs_on(Program, Query) )),
                Outcome = ran
            ),
            Outcomes),
    length(Outcomes, Count).

test(no_condition_lies_inside_an_earlier_one) :-
    forall(( sample(150, _, _, Max, Options),
             loop_conditions(_, Max, Conditions, Options),
             append(Earlier, [Condition|_], Conditions)
           ),
           assertion(\+ is_covered(Condition, Earlier))).

test(earlier_iterations_come_first) :-
    forall(( sample(100, _, _, Max, Options), loop_conditions(PI, Max, Conditions, Options) ),
           (   Smaller is Max - 1,
               loop_conditions(PI, Smaller, Earlier, Options),
               same_length(Earlier, Start),
               assertion(( append(Start, _, Conditions), Start =@= Earlier ))
           )).

test(modes_are_those_of_the_conditions) :-
    forall(( sample(100, _, _, Max, Options), loop_conditions(PI, Max, Conditions, Options) ),
           (   maplist(condition_mode, Conditions, All),
               maximal_modes(All, Expected),
               assertion(looping_modes(PI, Max, Expected, Options))
           )).

test(the_dictionary_holds_distinct_looping_pairs) :-
    forall(sample(150, _, Program, Max, Options),
           (   of_all(loop_dictionary, Max, Options, Pairs),
               tp_power(Program, Max, Unfoldings),
               forall(member(pair(Sequence, Tau), Pairs),
                      (   assertion(is_dn(Tau, Sequence)),
                          assertion(is_looping_sequence(Sequence)),
                          forall(member(Clause, Sequence),
                                 assertion(has_variant(Clause, Unfoldings)))
                      )),
               maplist(pair_start, Pairs, Starts),
               maplist(variant_sha1, Starts, Hashes),
               assertion(is_set(Hashes))
           )).

test(the_dictionary_is_closed) :-
    forall(sample(150, Seed, Program, Max, Options),
           (   of_all(loop_dictionary, Max, Options, Pairs),
               maplist(pair_start, Pairs, Starts),
               tp_power(Program, Max, Unfoldings),
               forall(( member(Clause, Unfoldings), start_from(Clause, Pairs, Start) ),
                      assertion(( ground(Seed), has_variant(Start, Starts) )))
           )).

:- end_tests(unfolding).
