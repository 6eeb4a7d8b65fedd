:- module(test_run, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(library(thread)).
:- use_module('support/subprocess').

/** <module> The test runner

    swipl test/run.pl -- FILE...

Each file runs in a process of its own, so that its flags and libraries affect no other, and a
crash names its file. An error or a warning while it loads counts as a failed test.
*/

:- initialization(main, main).

main(Files) :-
    concurrent_maplist(run_file, Files, Tallies),
    foldl(add_tally, Tallies, 0-0, Passed-Failed),
    format("~d passed, ~d failed~n", [Passed, Failed]),
    (   Failed =:= 0,
        Passed > 0
    ->  true
    ;   halt(1)
    ).

add_tally(Passed1-Failed1, Passed0-Failed0, Passed-Failed) :-
    Passed is Passed0 + Passed1,
    Failed is Failed0 + Failed1.

run_file(File, Passed-Failed) :-
    pack_path('test/support/run_file.pl', Script),
    prolog_command([Script, '--', File], Prolog, Arguments),
    run_process(Prolog, Arguments, 900, [], run(Status, Output, Errors, Time)),
    (   Status == exit(0),
        output_lines(Output, Lines),
        last(Lines, Last),
        string_concat("tally ", Tally, Last)
    ->  term_string(Passed-Failed, Tally)
    ;   Passed-Failed = 0-1
    ),
    (   Failed =:= 0
    ->  format(string(Report), "ok   ~w~t~d~56| tests~t~1f s~72|", [File, Passed, Time])
    ;   format(string(Report), "FAIL ~w: ~q~n~s~s", [File, Status, Output, Errors])
    ),
    writeln(user_output, Report),
    flush_output(user_output).
