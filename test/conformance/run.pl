:- module(conformance_run, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(library(option)).
:- use_module(figures).
:- use_module(libraries).
:- use_module(problems).
:- use_module(tables).

/** <module> Scoring the pack on a corpus

    swipl test/conformance/run.pl -- --corpus=DIRECTORY [--patience=FACTOR] [PART...]
*/

:- initialization(main, main).

opt_type(corpus, corpus, atom).
opt_type(patience, patience, number).

opt_meta(corpus, 'DIRECTORY').
opt_meta(patience, 'FACTOR').

opt_help(corpus, "The folder that holds paper/, tpdb/ and pitfalls/").
opt_help(patience, "Multiplies every time limit, for a slow or busy machine").

main(Arguments) :-
    argv_options(Arguments, Named, Options),
    option(corpus(Corpus), Options, '../shared/corpus'),
    option(patience(Patience), Options, 1),
    (   Named == []
    ->  Parts = [ table1, table2, lists, pitfalls, 'Logic_Programming',
                  'Logic_Programming_with_Cut', 'Prolog'
                ]
    ;   Parts = Named
    ),
    maplist(score(Corpus, Patience), Parts, Nested),
    append(Nested, Figures),
    conclude(Figures).

score(Corpus, Patience, Part, Figures) :-
    format("~n== ~w~n", [Part]),
    part_figures(Part, Corpus, Patience, Figures),
    maplist(print_figure, Figures),
    flush_output.

part_figures(table1, Corpus, Patience, Figures) =>
    table1_figures(Corpus, Patience, Figures).
part_figures(table2, Corpus, Patience, Figures) =>
    table2_figures(Corpus, Patience, Figures).
part_figures(lists, _, Patience, Figures) =>
    lists_figures(Patience, Figures).
part_figures(library, _, Patience, Figures) =>
    library_figures(Patience, Figures).
part_figures(Folder, Corpus, Patience, Figures) =>
    problem_figures(Folder, Corpus, Patience, Figures).
