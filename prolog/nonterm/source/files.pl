:- module(nonterm_source_files,
          [ source_path/3,              % +Specification, +From, -Path
            source_path/4,              % +Specification, +From, +SearchPaths, -Path
            library_file/1              % +Path
          ]).
:- use_module(library(lists)).

/** <module> Find the file that a directive names

A search path of the program is `path(Alias, Directory, Where)`. Where is `first` if it goes before
SWI-Prolog's own, and otherwise `last`. With `root(Directory)`, that is taken for the working
directory as well.
*/

:- dynamic known_path/2.                        % a memo of the installed libraries
:- volatile known_path/2.

%!  source_path(+Specification:any, +From:atom, -Path:atom) is semidet.
%
%   Path is the readable file that Specification names in the file From, or `none`.

source_path(library(Name), _, Path) :-
    ground(Name),
    known_path(Name, Known),
    !,
    Path = Known.
source_path(Specification, From, Path) :-
    ground(Specification),
    (   From == none
    ->  Relative = []
    ;   Relative = [relative_to(From)]
    ),
    (   segments(Specification)
    ->  true
    ;   aliased(Specification, _, _)
    ),
    catch(absolute_file_name(Specification, Path,
                             [ extensions([pl, prolog, '']), access(read), file_errors(fail)
                             | Relative ]),
          error(representation_error(_), _),
          fail),
    exists_file(Path),
    (   Specification = library(Name),
        library_file(Path)
    ->  assertz(known_path(Name, Path))
    ;   true
    ).

%!  source_path(+Specification:any, +From:atom, +SearchPaths:list, -Path:atom) is semidet.
%
%   The same with the program's own search paths. The `prolog` folder of the pack that holds From
%   is a library, and wins over an installed copy of that pack.

source_path(Specification, From, Paths, Path) :-
    ground(Specification),
    (   own_path(Specification, first, Paths, Found)
    ->  Path = Found
    ;   source_path(Specification, From, Installed)
    ->  (   \+ library_file(Installed),
            later_path(Specification, From, Paths, Found)
        ->  Path = Found
        ;   Path = Installed
        )
    ;   later_path(Specification, From, Paths, Path)
    ->  true
    ).

later_path(Specification, _, Paths, Path) :-
    own_path(Specification, last, Paths, Path).
later_path(Name, _, Paths, Path) :-
    segments(Name),
    \+ current_prolog_flag(source_search_working_directory, false),
    member(root(Directory), Paths),
    source_path(Directory/Name, none, Path).
later_path(library(Name), From, _, Path) :-
    From \== none,
    ancestor(From, Directory),
    atom_concat(Directory, '/pack.pl', Pack),
    exists_file(Pack),
    source_path(Directory/prolog/Name, none, Path).

ancestor(Path, Directory) :-
    file_directory_name(Path, Parent),
    Parent \== Path,
    ( Directory = Parent ; ancestor(Parent, Directory) ).

% A path is used once in a search, so that aliases which name each other end.
own_path(Specification, Where, Paths, Path) :-
    aliased(Specification, Alias, Name),
    select(path(Alias, Directory, Where), Paths, Others),
    (   aliased(Directory, Outer, Folder)
    ->  Inner =.. [Outer, Folder/Name],
        ( own_path(Inner, _, Others, Path) ; source_path(Inner, none, Path) )
    ;   source_path(Directory/Name, none, Path)
    ).

aliased(Specification, Alias, Name) :-
    compound(Specification),
    compound_name_arguments(Specification, Alias, [Name]),
    segments(Name).

segments(Name) :-
    ( atom(Name) ; string(Name) ),
    !.
segments(Folder/Name) :-
    segments(Folder),
    segments(Name).

%!  library_file(+Path:atom) is semidet.
%
%   Path came with SWI-Prolog.

library_file(Path) :-
    current_prolog_flag(home, Home),
    atom_concat(Home, /, Prefix),
    sub_atom(Path, 0, _, _, Prefix).
