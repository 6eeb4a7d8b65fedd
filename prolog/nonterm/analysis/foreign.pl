:- module(nonterm_foreign,
          [ must_be_built/0,
            build_path/2,               % +Name, -Path
            pack_root/1,                % -Directory
            file_holds/2                % +File, ?Fact
          ]).

/** <module> Where the foreign libraries are, and whether they may be loaded

Defines the search path `nonterm_foreign`, so that a checkout works without being attached as a
pack. A library that was built for another SWI-Prolog would crash this one, so the path leads
nowhere unless the label that `make` left beside the libraries names the running versions.
*/

:- multifile
    user:file_search_path/2,
    prolog:error_message//1.

user:file_search_path(nonterm_foreign, Directory) :-
    \+ build_fault(_),
    build_path('.', Directory).

%!  must_be_built is det.
%
%   @error nonterm_build(Fault, Directory) unless the foreign libraries fit this process.

must_be_built :-
    (   build_fault(Fault)
    ->  pack_root(Root),
        throw(error(nonterm_build(Fault, Root), _))
    ;   true
    ).

%!  build_path(+Name:atom, -Path:atom) is det.
%
%   Path is where `make` puts the file Name for this architecture.

build_path(Name, Path) :-
    pack_root(Root),
    current_prolog_flag(arch, Architecture),
    atomic_list_concat([Root, lib, Architecture, Name], /, Path).

%!  pack_root(-Directory:atom) is det.

pack_root(Root) :-
    module_property(nonterm_foreign, file(File)),
    atom_concat(Root, '/prolog/nonterm/analysis/foreign.pl', File).

build_fault(Fault) :-
    build_path('nonterm.label', Label),
    pack_root(Root),
    atom_concat(Root, '/pack.pl', Description),
    (   file_holds(Label, built_for(Prolog, Pack))
    ->  (   \+ current_prolog_flag(version, Prolog)
        ->  Fault = other_prolog(Prolog)
        ;   file_holds(Description, version(Current)),
            Current \== Pack
        ->  Fault = other_release(Pack)
        )
    ;   Fault = not_built
    ).

%!  file_holds(+File:atom, ?Fact:compound) is semidet.
%
%   File exists, and Fact is the first of its terms that fits.

file_holds(File, Fact) :-
    exists_file(File),
    setup_call_cleanup(open(File, read, Stream, [encoding(utf8)]),
                       stream_holds(Stream, Fact),
                       close(Stream)).

stream_holds(Stream, Fact) :-
    read_term(Stream, Term, [module(system), syntax_errors(quiet)]),
    (   Term = Fact
    ->  true
    ;   Term \== end_of_file,
        stream_holds(Stream, Fact)
    ).

prolog:error_message(nonterm_build(Fault, Root)) -->
    ['The foreign library of nonterm '],
    fault(Fault),
    [nl, 'Run `make` in ~w, or pack_rebuild(nonterm), and restart Prolog.'-[Root]].

fault(not_built) -->
    ['is not built for this SWI-Prolog.'].
fault(other_release(Release)) -->
    ['is left from its release ~w.'-[Release]].
fault(other_prolog(Built)) -->
    { current_prolog_flag(version, Running) },
    ['was built for SWI-Prolog '],
    version(Built),
    [', but this is '],
    version(Running),
    ['.'].

version(Number) -->
    { Major is Number // 10000, Minor is Number // 100 mod 100, Patch is Number mod 100 },
    ['~d.~d.~d'-[Major, Minor, Patch]].
