:- module(bench_paper, [run/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../prolog/nonterm/verdict/bounded').
:- use_module('../test/support/appendix_a').
:- use_module('support/measure').
:- use_module('support/skeleton').

/** <module> The paper's Table 2 at Max 3: the C core against plain Prolog
*/

%!  run(+Corpus:atom) is det.
%
%   Print the CPU time of loop_conditions/4 for every predicate of each program, reading included,
%   and that of the transcription of Appendix A, which is spared `rdtok`.

run(Corpus) :-
    directory_file_path(Corpus, 'paper/table2/*.pl', Pattern),
    expand_file_name(Pattern, Files),
    maplist(core_row, Files, Rows),
    peak_megabytes(Peak),
    format("Table 2, skeleton, loop_conditions at Max 3~n"),
    format("~w~t~12|~t~w~12+~t~w~12+~t~w~14+~n", [program, conditions, 'core (s)', 'Prolog (s)']),
    maplist(compare_row, Rows, Compared),
    aggregate_all(sum(Seconds), member(row(_, _, Seconds), Rows), Total),
    aggregate_all(sum(Core)-sum(Plain), member(Core-Plain, Compared), CoreSum-PlainSum),
    Ratio is PlainSum / CoreSum,
    format("all programs: ~2f s, peak memory of the process ~w MB~n", [Total, Peak]),
    format("without rdtok: ~0f times faster than plain Prolog~n", [Ratio]).

core_row(File, row(File, Count, Seconds)) :-
    cpu_seconds(aggregate_all(sum(Length),
                              (   loop_conditions(_, 3, List, [file(File), semantics(skeleton)]),
                                  length(List, Length)
                              ),
                              Count),
                Seconds).

compare_row(row(File, Count, Seconds), Compared) :-
    file_base_name(File, Base),
    file_name_extension(Name, _, Base),
    (   Name == rdtok
    ->  Compared = none,
        Shown = (-)
    ;   file_skeleton(File, Program),
        cpu_seconds(infer_loop_cond(Program, 3, _), Plain),
        Compared = Seconds-Plain,
        format(atom(Shown), "~3f", [Plain])
    ),
    format("~w~t~12|~t~D~12+~t~3f~12+~t~w~14+~n", [Name, Count, Seconds, Shown]).
