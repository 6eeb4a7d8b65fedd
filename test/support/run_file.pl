:- module(support_run_file, []).
:- use_module(library(apply)).
:- use_module(library(main)).
:- use_module(library(plunit)).

/** <module> Runs one file of tests for the test runner

The last line of output is `tally Passed-Failed`.
*/

:- initialization(main, main).

:- dynamic summary/1.
:- multifile user:message_hook/3.

user:message_hook(plunit(Summary), _, _) :-
    is_dict(Summary, plunit),
    asserta(summary(Summary)),
    fail.

main([File]) :-
    on_signal(int, _, default),
    load_files(user:File, []),
    statistics(errors, Errors),
    statistics(warnings, Warnings),
    (   run_tests
    ->  Least = 0
    ;   Least = 1
    ),
    maplist(count, [passed, failed], [Passed, Counted]),
    Failed is max(Least, Counted) + sign(Errors + Warnings),
    format(user_output, "~Ntally ~d-~d~n", [Passed, Failed]),
    halt(0).

count(Key, Count) :-
    (   summary(Summary),
        get_dict(Key, Summary, Found)
    ->  Count = Found
    ;   Count = 0
    ).
