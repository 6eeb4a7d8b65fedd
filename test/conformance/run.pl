:- module(conformance_run, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(library(option)).
:- use_module('../support/real_files').
:- use_module(figures).
:- use_module(findings).
:- use_module(lists).
:- use_module(problems).
:- use_module(real_code).
:- use_module(tables).

/** <module> Scoring the pack on a corpus

    swipl test/conformance/run.pl -- --corpus=DIRECTORY [--projects=DIRECTORY]
                                     [--patience=FACTOR] [PART...]
*/

:- initialization(main, main).

opt_type(corpus, corpus, atom).
opt_type(projects, projects, atom).
opt_type(patience, patience, number).

opt_meta(corpus, 'DIRECTORY').
opt_meta(projects, 'DIRECTORY').
opt_meta(patience, 'FACTOR').

opt_help(corpus, "The folder that holds paper/, tpdb/ and pitfalls/").
opt_help(projects, "The folder that holds each project of projects.tsv as OWNER+NAME/").
opt_help(patience, "Multiplies every time limit, for a slow or busy machine").

main(Arguments) :-
    argv_options(Arguments, Named, Options),
    option(corpus(Corpus), Options, '../shared/corpus'),
    option(patience(Patience), Options, 1),
    option(projects(Projects), Options, ''),
    (   Named == []
    ->  findall(Part, default_part(Projects, Part), Parts)
    ;   Parts = Named
    ),
    maplist(score(Corpus, Projects, Patience), Parts, Nested),
    append(Nested, Figures),
    conclude(Figures).

default_part(_, Part) :-
    member(Part, [ table1, table2, lists, traps, pitfalls, everyday, patterns, 'Logic_Programming',
                   'Logic_Programming_with_Cut', 'Prolog', findings, library
                 ]).
default_part(Projects, projects) :-
    Projects \== ''.

score(Corpus, Projects, Patience, Part, Figures) :-
    format("~n== ~w~n", [Part]),
    part_figures(Part, Corpus, Projects, Patience, Figures),
    maplist(print_figure, Figures),
    flush_output.

part_figures(table1, Corpus, _, Patience, Figures) =>
    table1_figures(Corpus, Patience, Figures).
part_figures(table2, Corpus, _, Patience, Figures) =>
    table2_figures(Corpus, Patience, Figures).
part_figures(lists, _, _, Patience, Figures) =>
    lists_figures(Patience, Figures).
part_figures(findings, Corpus, Projects, _, Figures) =>
    findings_figures(Corpus, Projects, Figures).
part_figures(library, _, _, Patience, Figures) =>
    library_files(Files),
    real_code_figures(library, Files, Patience, Figures).
part_figures(projects, Corpus, Projects, Patience, Figures) =>
    listed_files(Corpus, 'projects.tsv', Projects, Files),
    real_code_figures(projects, Files, Patience, Figures).
part_figures(Folder, Corpus, _, Patience, Figures) =>
    problem_figures(Folder, Corpus, Patience, Figures).
