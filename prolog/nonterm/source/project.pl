:- module(nonterm_source_project,
          [ program_file/3,             % +Specification, +Options, -File
            project/3,                  % +Specifications, +Options, -Project
            file_directives/2           % +File, -Outline
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(clause_forms).
:- use_module(files).
:- use_module(imports).
:- use_module(syntax).

/** <module> The files that the user asks about
*/

%!  program_file(+Specification:any, +Options:list, -File:atom) is det.
%
%   The name as given comes first: `p` is not `p.pl` if both exist, and `$` or `*` are letters. A
%   file whose text is among the Options need not exist.

program_file(Specification, Options, File) :-
    (   atomic(Specification),
        absolute_file_name(Specification, Path),
        memberchk(text(Path, _), Options)
    ->  File = Path
    ;   atomic(Specification),
        \+ exists_directory(Specification),
        access_file(Specification, exist)
    ->  (   access_file(Specification, read)
        ->  absolute_file_name(Specification, File)
        ;   permission_error(open, source_sink, Specification)
        )
    ;   source_path(Specification, none, File)
    ->  true
    ;   is_directory(Specification)
    ->  throw(error(permission_error(open, source_sink, Specification),
                    context(_, 'Is a directory')))
    ;   existence_error(source_sink, Specification)
    ).

is_directory(Specification) :-
    atomic(Specification),
    exists_directory(Specification).

%!  project(+Specifications:list, +Options:list, -Project:dict) is det.
%
%   Project has the `files` that Specifications name or hold; the same as `entries`, with those
%   first that load others; the `directories` among Specifications; and their search `paths`.

project(Specifications, Options,
        project{files: Files, entries: Entries, directories: Directories, paths: Paths}) :-
    phrase(foldl(named_files(Options), Specifications), Named),
    list_to_set(Named, Files),
    findall(Directory,
            (   member(Specification, Specifications),
                is_directory(Specification),
                directory_path(Specification, Directory)
            ),
            Directories),
    findall(Path,
            (   member(Directory, Directories),
                member(Path, [path(library, Directory/prolog, last), root(Directory)])
            ),
            Paths),
    loaders_first(Files, Entries).

directory_path(Specification, Directory) :-
    absolute_file_name(Specification, Path),
    ( Path \== (/), atom_concat(Bare, /, Path) -> Directory = Bare ; Directory = Path ).

named_files(Options, Specification) -->
    (   { is_directory(Specification) }
    ->  { directory_path(Specification, Directory) },
        directory(Directory)
    ;   { program_file(Specification, Options, File) },
        [File]
    ).

% Hidden names are left out, and so are links to folders, which may lead in a circle.
directory(Directory) -->
    { catch(directory_files(Directory, Names0), error(permission_error(_, _, _), _), Names0 = []),
      msort(Names0, Names),
      findall(Path,
              (   member(Name, Names),
                  \+ sub_atom(Name, 0, _, _, '.'),
                  atomic_list_concat([Directory, Name], /, Path)
              ),
              Paths),
      partition(exists_directory, Paths, Folders0, Others),
      include(prolog_file, Others, Files),
      exclude(is_link, Folders0, Folders)
    },
    foldl(file, Files),
    foldl(directory, Folders).

file(File) -->
    [File].

is_link(Path) :-
    read_link(Path, _, _).

prolog_file(Path) :-
    file_base_name(Path, Name),
    \+ memberchk(Name, ['pack.pl', 'INDEX.pl', 'MKINDEX.pl']),
    file_name_extension(_, Written, Name),
    downcase_atom(Written, Extension),
    memberchk(Extension, [pl, pro, prolog, plt]),
    exists_file(Path),
    (   Extension == plt                        % gnuplot has it too
    ->  file_directives(Path, _-Goals),
        has_tests(Goals)
    ;   \+ perl_script(Path)
    ).

perl_script(Path) :-
    access_file(Path, read),
    setup_call_cleanup(open(Path, read, In, [encoding(octet), bom(false)]),
                       read_string(In, 80, Start),
                       close(In)),
    split_string(Start, "\n", "", [Line|_]),
    sub_string(Line, 0, _, _, "#!"),
    sub_string(Line, _, _, _, "perl").

% The order decides only in whose company a file is read, so it goes by base names alone. A pack's
% own libraries come first, and tests last.
loaders_first([File], [File]) :-
    !.
loaders_first(Files, Entries) :-
    maplist(file_directives, Files, Outlines),
    findall(Base-true,
            (   member(File-Goals, Outlines),
                \+ has_tests(Goals),
                loaded_base(Goals, Base),
                \+ base(File, Base)
            ),
            Pairs0),
    sort(Pairs0, Pairs),
    ord_list_to_assoc(Pairs, Loaded),
    maplist(ranked(Loaded), Outlines, Ranked),
    keysort(Ranked, Sorted),
    pairs_values(Sorted, Entries).

ranked(Loaded, File-Goals, Rank-File) :-
    base(File, Base),
    file_directory_name(File, Folder),
    (   file_base_name(Folder, prolog),
        atom_concat(Folder, '/../pack.pl', Pack),
        exists_file(Pack),
        \+ \+ memberchk(module(_, _), Goals)
    ->  Rank = 1
    ;   get_assoc(Base, Loaded, _)
    ->  Rank = 3
    ;   has_tests(Goals)
    ->  Rank = 4
    ;   Rank = 2
    ).

has_tests(Goals) :-
    member(Goal, Goals),
    goal_key(_, Goal, _:begin_tests/_),
    !.

base(Specification, Base) :-
    (   ( atom(Specification) ; string(Specification) )
    ->  file_base_name(Specification, Name),
        file_name_extension(Base, _, Name)
    ;   compound(Specification),
        compound_name_arity(Specification, _, Arity),
        arg(Arity, Specification, Last),
        base(Last, Base)
    ).

loaded_base(Directives, Base) :-
    member(Directive, Directives),
    conjuncts(Directive, Goals),
    member(Goal, Goals),
    nonvar(Goal),
    ( Goal = include(Included) -> Loaded = [Included] ; load_directive(Goal, Loaded, _, _) ),
    member(Specification, Loaded),
    base(Specification, Base).

%!  file_directives(+File:atom, -Outline:pair) is det.
%
%   Outline is `File-Goals`, with the directives that the standard operators can read. An installed
%   library has none, as it is never read as a part of another file.

file_directives(File, File-Goals) :-
    (   \+ library_file(File),
        exists_file(File),
        access_file(File, read)
    ->  setup_call_cleanup(open(File, read, In, [encoding(octet), bom(false)]),
                           directives(In, Goals),
                           close(In))
    ;   Goals = []
    ).

directives(In, Goals) :-
    read_options(system, _, Options),
    (   at_end_of_stream(In)
    ->  Goals = []
    ;   catch(read_term(In, Term, [syntax_errors(quiet)|Options]), error(_, _), fail),
        directive_goal(Term, Goal),
        callable(Goal)
    ->  Goals = [Goal|More],
        directives(In, More)
    ;   directives(In, Goals)
    ).
