:- module(tools_bench, []).
:- use_module(library(main)).

/** <module> Running a benchmark

    swipl tools/bench.pl -- CORPUS FILE

The file is a module with run(+CorpusDirectory).
*/

:- initialization(main, main).

main([Given, File]) :-
    absolute_file_name(Given, Corpus, [file_type(directory), access(exist)]),
    format("~n== ~w~n", [File]),
    absolute_file_name(File, Path, [access(read)]),
    use_module(Path, []),
    module_property(Module, file(Path)),
    Module:run(Corpus).
