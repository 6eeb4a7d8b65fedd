:- module(tools_lint, []).
:- use_module(library(apply)).
:- use_module(library(check)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module('lint/documentation').
:- use_module('lint/layout').
:- use_module('lint/stages').

/** <module> Linting the Prolog code

Run from the root of the pack. Any warning fails it.
*/

:- initialization(lint, main).

lint :-
    files([prolog, bench, tools], [pl], Documented),
    files([test], [pl], Tests),
    files([app, bench, bin, c, examples, prolog, test, tools], [c, h, pl], All),
    append(Documented, Tests, Loaded),
    forall(member(File, Loaded), load_files(user:File, [if(not_loaded), imports([])])),
    retractall(check:checker(nonterm_lint:_, _)),   % the pack's own pass is for its users
    check,
    forall(( member(File, Documented), documentation_fault(File, Fault)
           ; member(File, Documented), stage_fault(File, Fault)
           ; member(File, All), layout_fault(File, Fault)
           ),
           print_message(warning, format("~w: ~s", [File, Fault]))),
    statistics(warnings, Warnings),
    statistics(errors, Errors),
    (   Warnings + Errors =:= 0
    ->  halt(0)
    ;   halt(1)
    ).

files(Directories, Extensions, Files) :-
    findall(File,
            (   member(Directory, Directories),
                exists_directory(Directory),
                directory_member(Directory, File, [recursive(true), extensions(Extensions)])
            ),
            Found),
    sort(Found, Files).
