:- module(bench_termination, [run/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../prolog/nonterm').
:- use_module('support/measure').

/** <module> The cost of termination inference
*/

%!  run(+Corpus:atom) is det.
%
%   Print the time of terminating_modes/3 on the programs of Table 2.

run(Corpus) :-
    directory_file_path(Corpus, 'paper/table2/*.pl', Pattern),
    expand_file_name(Pattern, Files),
    format("terminating_modes for every predicate, skeleton semantics~n"),
    maplist(infer, Files, Times),
    sum_list(Times, Total),
    format("all~t~2f s~40|~n", [Total]).

infer(File, Seconds) :-
    cpu_seconds(aggregate_all(count,
                              terminating_modes(_, [_|_], [file(File), semantics(skeleton)]),
                              Count),
                Seconds),
    file_base_name(File, Name),
    format("~w~t~d~16| with a mode~t~2f s~40|~n", [Name, Count, Seconds]).
