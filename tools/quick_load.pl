:- module(tools_quick_load, []).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../prolog/nonterm/analysis/foreign').
:- use_module('../prolog/nonterm/verdict/loading').
:- use_module(file_terms).

/** <module> Making the quick-load files

Each part of the library becomes one file, beside a list of the sources in it. Most of the time to
load such a file would go into use_module/1, which looks for its file again and imports all that it
exports. So the directive is replaced by the imports that are used.
*/

:- initialization(make_parts, main).

:- dynamic
    finished/1,
    compiling/1.
:- multifile
    user:message_hook/3,
    user:term_expansion/2.

user:message_hook(load_file(done(_, file(_, File), _, _, _, _)), _, _) :-
    assertz(finished(File)),
    fail.

make_parts :-
    forall(part_files(Part, Roots), make_part(Part, Roots)),
    forall(( first_library(Name),
             absolute_file_name(library(Name), File, [extensions([pl]), access(read)]),
             \+ absolute_file_name(library(Name), _,
                                   [extensions([qlf]), access(read), file_errors(fail)])
           ),
           compile_files(Name, [], [File], [])).

%   A file finishes loading after those that it needs, which is the order to keep.

make_part(Part, Roots) :-
    retractall(finished(_)),
    load_files(Roots, [if(not_loaded), imports([])]),
    pack_root(Pack),
    atom_concat(Pack, '/prolog/', Ours),
    findall(File, ( finished(File), sub_atom(File, 0, _, _, Ours) ), Files),
    findall(Library, ( member(File, Files), used_library(File, Library) ), Used),
    sort(Used, Libraries),
    findall((:- Import), circular_import(Files, Import), Closing),
    Opening = [(:- load_files(Libraries, [if(not_loaded), imports([])]))],
    setup_call_cleanup(assertz(compiling(Files)),
                       compile_files(Part, Opening, Files, Closing),
                       retractall(compiling(_))).

compile_files(Name, Opening, Files, Closing) :-
    part_path(Name, pl, Loader),
    append(Opening, [(:- load_files(Files, [qcompile(part), imports([])]))|Closing], Directives),
    write_all_terms(Loader, Directives),
    qcompile(Loader),
    delete_file(Loader),
    pack_root(Pack),
    part_path(Name, sources, List),
    write_all_terms(List, [sources(Pack, Files)]).

used_library(File, library(Name)) :-
    file_term(File, (:- Directive)),
    Directive =.. [use_module, library(Name)|_],
    used_imports(File, Directive, [_|_]).

user:term_expansion((:- Directive), Imports) :-
    compiling(Files),
    prolog_load_context(source, File),
    replaced(Files, File, Directive, When, Used),
    findall((:- import(PI)), ( When == now, member(PI, Used) ), Imports).

%   Where files import each other, one import has to wait for the end.

circular_import(Files, Module:import(PI)) :-
    member(File, Files),
    file_term(File, (:- Directive)),
    replaced(Files, File, Directive, later, Used),
    source_file_property(File, module(Module)),
    member(PI, Used).

replaced(Files, File, Directive, When, Used) :-
    Directive =.. [use_module, Specification|Selection],
    Selection \== [[]],
    once(append(_, [File|Later], Files)),
    imported_file(File, Specification, Imported),
    (   memberchk(Imported, Later)
    ->  When = later
    ;   When = now
    ),
    used_imports(File, Directive, Used).

imported_file(File, Specification, Imported) :-
    absolute_file_name(Specification, Imported,
                       [relative_to(File), file_type(prolog), access(read)]).

%   An import counts as used if its name occurs in the file. A record calls must_be/2 and needs
%   nothing else at run time. Fails for an import that is renamed.

used_imports(File, Directive, Used) :-
    Directive =.. [use_module, Specification|Selection],
    imported_file(File, Specification, Imported),
    source_file_property(Imported, module(Module)),
    (   Selection = [Listed]
    ->  is_list(Listed)
    ;   module_property(Module, exports(Listed))
    ),
    \+ memberchk(_ as _, Listed),
    file_names(File, Names),
    findall(Module:PI, ( member(PI, Listed), arg(1, PI, Name), memberchk(Name, Names) ), Used).

:- table file_names/2.

file_names(File, Names) :-
    findall(Name,
            (   file_term(File, Term),
                Term \= (:- use_module(_)),
                ( Term = (:- record(Fields)) -> Code = must_be(Fields) ; Code = Term ),
                sub_term(Part, Code),
                callable(Part),
                functor(Part, Name, _, _)
            ),
            All),
    sort(All, Names).

part_path(Part, Extension, Path) :-
    file_name_extension(Part, Extension, Name),
    build_path(Name, Path).

write_all_terms(File, Terms) :-
    setup_call_cleanup(open(File, write, Stream, [encoding(utf8), bom(true)]),
                       forall(member(Term, Terms), format(Stream, "~q.~n", [Term])),
                       close(Stream)).
