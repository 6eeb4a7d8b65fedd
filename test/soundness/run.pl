:- module(soundness_run, []).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(listing)).
:- use_module(library(main)).
:- use_module(library(option)).
:- use_module(generator).
:- use_module(trial).

/** <module> Many trials on random programs

    swipl test/soundness/run.pl -- [--seed=FIRST] [--programs=COUNT] [KIND...]
*/

:- initialization(main, main).

opt_type(seed, seed, integer).
opt_type(programs, programs, natural).

opt_meta(seed, 'FIRST').
opt_meta(programs, 'COUNT').

opt_help(seed, "The seed of the first program").
opt_help(programs, "How many programs of each kind").

main(Arguments) :-
    argv_options(Arguments, Named, Options),
    option(seed(First), Options, 1),
    option(programs(Count), Options, 5000),
    Last is First + Count - 1,
    numlist(First, Last, Seeds),
    findall(Kind, program_kind(Kind), All),
    (   Named == []
    ->  Kinds = All
    ;   must_be(list(oneof(All)), Named),
        Kinds = Named
    ),
    foldl(run_kind(Seeds), Kinds, 0, Failed),
    length(Kinds, KindCount),
    Passed is KindCount * Count - Failed,
    format("~d passed, ~d failed~n", [Passed, Failed]),
    (   Failed =:= 0
    ->  true
    ;   halt(1)
    ).

run_kind(Seeds, Kind, Failed0, Failed) :-
    maplist(reported_trial(Kind), Seeds, Trials),
    include(memberchk(fault(_)), Trials, Faulty),
    length(Faulty, Count),
    Failed is Failed0 + Count,
    append(Trials, Results),
    include(atom, Results, Answers),
    msort(Answers, Sorted),
    clumped(Sorted, Counts),
    format("~w programs, claims tested: ~w~n", [Kind, Counts]).

reported_trial(Kind, Seed, Results) :-
    trial(Kind, Seed, Results),
    (   memberchk(fault(_), Results)
    ->  format("~nFAIL make soundness KINDS=~w SEED=~d PROGRAMS=1~n", [Kind, Seed]),
        forall(member(fault(Fault), Results), format("% ~W~n", [Fault, [max_depth(12)]])),
        set_random(seed(Seed)),
        random_program(Kind, Clauses, _),
        maplist(portray_clause, Clauses),
        flush_output
    ;   true
    ).
