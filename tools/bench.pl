:- module(tools_bench, []).
:- use_module(library(lists)).
:- use_module(library(main)).

/** <module> Running benchmarks

    swipl tools/bench.pl -- CORPUS FILE...

Each file is a module with run(+CorpusDirectory).
*/

:- initialization(main, main).

main([Corpus|Files]) :-
    absolute_file_name(Corpus, Directory, [file_type(directory), access(exist)]),
    forall(member(File, Files), run_benchmark(File, Directory)).

run_benchmark(File, Corpus) :-
    format("~n== ~w~n", [File]),
    absolute_file_name(File, Path, [access(read)]),
    use_module(Path, []),
    module_property(Module, file(Path)),
    Module:run(Corpus).
