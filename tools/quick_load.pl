:- module(tools_quick_load, []).
:- use_module(library(lists)).
:- use_module('../prolog/nonterm/analysis/foreign').
:- use_module('../prolog/nonterm/verdict/loading').

/** <module> Making the quick-load files

Each part of the library becomes one file, beside a list of the sources in it.
*/

:- initialization(make_parts, main).

:- dynamic finished/1.
:- multifile user:message_hook/3.

user:message_hook(load_file(done(_, file(_, File), _, _, _, _)), _, _) :-
    assertz(finished(File)),
    fail.

make_parts :-
    forall(part_files(Part, Roots), make_part(Part, Roots)).

%   A file finishes loading after those that it needs, which is the order to keep.

make_part(Part, Roots) :-
    retractall(finished(_)),
    load_files(Roots, [if(not_loaded), imports([])]),
    pack_root(Pack),
    atom_concat(Pack, '/prolog/', Ours),
    findall(File, ( finished(File), sub_atom(File, 0, _, _, Ours) ), Files),
    part_path(Part, pl, Loader),
    write_term_file(Loader, (:- load_files(Files, [qcompile(part), imports([])]))),
    qcompile(Loader),
    delete_file(Loader),
    part_path(Part, sources, List),
    write_term_file(List, sources(Pack, Files)).

part_path(Part, Extension, Path) :-
    file_name_extension(Part, Extension, Name),
    build_path(Name, Path).

write_term_file(File, Term) :-
    setup_call_cleanup(open(File, write, Stream, [encoding(utf8), bom(true)]),
                       format(Stream, "~q.~n", [Term]),
                       close(Stream)).
