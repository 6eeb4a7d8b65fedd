:- module(lint_stages,
          [ stage_fault/2               % +File, -Fault
          ]).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module('../file_terms').

/** <module> Imports follow the flow of stages
*/

flow([options, source, program, analysis, check, verdict, report, library, lint, command]).

%!  stage_fault(+File:atom, -Fault:string) is nondet.
%
%   File must be loaded.

stage_fault(File, Fault) :-
    absolute_file_name(File, Path),
    file_stage(Path, Stage),
    flow(Flow),
    (   memberchk(Stage, Flow)
    ->  imported_file(Path, Imported),
        file_stage(Imported, Other),
        \+ may_import(Stage, Other),
        relative_file_name(Imported, Path, Shown),
        format(string(Fault), "~w must not import ~w, from ~w", [Stage, Shown, Other])
    ;   Fault = "belongs to no stage"
    ).
% SWI-Prolog remembers where a/b led, whichever folder asks next, and that may be the user's.
stage_fault(File, Fault) :-
    absolute_file_name(File, Path),
    imported_name(Path, Folder/Name),
    format(string(Fault), "must quote the path ~w/~w", [Folder, Name]).

%   A checker that shared code with a prover could share its mistakes.

may_import(Stage, Other) :-
    Stage-Other \== check-analysis,
    flow(Flow),
    append(_, [Other|Later], Flow),
    memberchk(Stage, [Other|Later]).

file_stage(Path, Stage) :-
    absolute_file_name(prolog, Root),
    atom_concat(Root, Inside, Path),
    file_name_extension(Bare, _, Inside),
    atomic_list_concat(['', nonterm|Parts], /, Bare),
    path_stage(Parts, Stage).

path_stage([], Stage) =>
    Stage = library.
path_stage([filters], Stage) =>
    Stage = analysis.
path_stage([First|_], Stage) =>
    Stage = First.

imported_file(Path, Imported) :-
    imported_name(Path, File),
    absolute_file_name(File, Imported,
                       [relative_to(Path), file_type(prolog), access(read), file_errors(fail)]).

imported_name(Path, File) :-
    file_term(Path, (:- Directive)),
    Directive =.. [Name, Files|_],
    memberchk(Name, [use_module, reexport, autoload, ensure_loaded, include]),
    (   is_list(Files)
    ->  member(File, Files)
    ;   File = Files
    ).
