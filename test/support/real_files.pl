:- module(support_real_files,
          [ library_files/1,            % -Files
            listed_files/4              % +Corpus, +Table, +Projects, -Files
          ]).
:- use_module(library(error)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(readutil)).
:- use_module(subprocess).

/** <module> Real code to measure on
*/

%!  library_files(-Files:list(atom)) is det.
%
%   The top-level files of the running SWI-Prolog's library, without its generated indexes.

library_files(Files) :-
    absolute_file_name(swi(library), Directory, [file_type(directory)]),
    findall(File,
            (   directory_member(Directory, File, [extensions([pl])]),
                file_base_name(File, Name),
                \+ memberchk(Name, ['INDEX.pl', 'MKINDEX.pl'])
            ),
            Unordered),
    sort(Unordered, Files).

%!  listed_files(+Corpus:atom, +Table:atom, +Projects:atom, -Files:list(atom)) is det.
%
%   The files that Table of Corpus lists, in the folders `OWNER+NAME` of Projects.

listed_files(Corpus, Table, Projects, Files) :-
    directory_file_path(Corpus, Table, Path),
    read_file_to_string(Path, Text, []),
    output_lines(Text, Lines),
    findall(File, ( member(Line, Lines), listed_file(Projects, Line, File) ), Files).

listed_file(Projects, Line, File) :-
    atomic_list_concat([Repository, _, Listed], '\t', Line),
    atomic_list_concat([Owner, Name], /, Repository),
    atomic_list_concat(Names, ' ', Listed),
    member(Relative, Names),
    format(atom(File), '~w/~w+~w/~w', [Projects, Owner, Name, Relative]),
    (   exists_file(File)
    ->  true
    ;   existence_error(file, File)
    ).
