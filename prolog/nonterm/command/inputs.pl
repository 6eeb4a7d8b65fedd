:- module(nonterm_command_inputs,
          [ analysis_options/2,         % +Settings, -Options
            reading_options/4,          % +Paths, +Settings, +Options, -Reading
            project_sources/3,          % +Settings, +Reading, -Sources
            asks_question/2,            % +Paths, +Settings
            heeds_query_line/2,         % +Paths, +Settings
            keeps_going/2,              % +Paths, +Settings
            names_directory/1,          % +Path
            shown_path/3                % +Paths, +File, -Shown
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../source').

/** <module> From the command's arguments to the library's options
*/

%!  analysis_options(+Settings:list, -Options:list) is det.

analysis_options(Settings, [assume(Declarations), distrust(Distrusted)|Given]) :-
    include(library_option, Settings, Chosen),
    (   option(quick(true), Settings)
    ->  append(Chosen, [time_limit(1.0e9)], Given)      % it goes by work budgets
    ;   Given = Chosen
    ),
    findall(Text, member(assume(Text), Settings), Texts),
    maplist(term_string, Declarations, Texts),
    findall(Name, member(distrust(Name), Settings), Distrusted).

library_option(time_limit(_)).
library_option(memory_limit(_)).
library_option(semantics(_)).
library_option(encoding(_)).

%!  reading_options(+Paths:list, +Settings:list, +Options:list, -Reading:list) is det.
%
%   Reading names the program too. It always goes on past errors, so that all can be listed.

reading_options(Paths, Settings, Options, [Program, keep_going(true), quiet(true)|Rest]) :-
    (   memberchk(undecodable(Position), Paths)
    ->  throw(error(undecodable_argument(Position), _))
    ;   Paths = [File],
        \+ names_directory(File)
    ->  Program = file(File)
    ;   Program = files(Paths)
    ),
    (   memberchk(text(Name, Bytes), Settings)
    ->  Rest = [text(Name, Bytes)|Options]
    ;   Rest = Options
    ).

%!  project_sources(+Settings:list, +Reading:list, -Sources:list) is det.
%
%   A question is put to one program. Otherwise files that do not load each other stay apart.

project_sources(Settings, Reading, Sources) :-
    (   question_flag(Settings)
    ->  load_source(user, Reading, Source),
        Sources = [Source]
    ;   load_sources(user, Reading, Sources),
        Sources \== []
    ->  true
    ;   throw(error(no_prolog_files, _))
    ).

question_flag(Settings) :-
    ( memberchk(mode(_), Settings) -> true ; memberchk(query(_), Settings) ).

%!  asks_question(+Paths:list, +Settings:list) is semidet.
%
%   There is a question, as far as that shows without reading the program.

asks_question(Paths, Settings) :-
    (   question_flag(Settings)
    ->  true
    ;   heeds_query_line(Paths, Settings),
        Paths = [File],
        exists_file(File),
        access_file(File, read),
        setup_call_cleanup(open(File, read, In, [encoding(octet)]),
                           read_string(In, 65536, Start),
                           close(In)),
        once(sub_string(Start, _, _, _, "%query:"))
    ).

%!  heeds_query_line(+Paths:list, +Settings:list) is semidet.

heeds_query_line(Paths, Settings) :-
    \+ ( member(Setting, [all(true), quick(true), check(true)]), memberchk(Setting, Settings) ),
    \+ ( member(Path, Paths), names_directory(Path) ).

%!  keeps_going(+Paths:list, +Settings:list) is semidet.

keeps_going(Paths, Settings) :-
    (   option(keep_going(true), Settings)
    ;   option(check(true), Settings)
    ;   member(Path, Paths),
        names_directory(Path)
    ),
    !.

%!  names_directory(+Path:any) is semidet.

names_directory(Path) :-
    atom(Path),
    exists_directory(Path).

%!  shown_path(+Paths:list, +File:text, -Shown:string) is det.
%
%   Shown spells the absolute File in the way of the argument that led to it.

shown_path(Paths, File, Shown) :-
    (   member(Path, Paths),
        spelled(Path, File, Spelled)
    ->  atom_string(Spelled, Shown)
    ;   spelled('.', File, Spelled)
    ->  atom_string(Spelled, Shown)
    ;   atom_string(File, Shown)
    ).

spelled(Path, File, Spelled) :-
    absolute_file_name(Path, Absolute),
    (   atom_string(Absolute, File)
    ->  Spelled = Path
    ;   maplist(with_slash, [Absolute, Path], [Folder, Prefix]),
        atom_concat(Folder, Inside, File),
        (   Prefix == './'
        ->  Spelled = Inside
        ;   atom_concat(Prefix, Inside, Spelled)
        )
    ).

with_slash(Directory, Prefix) :-
    (   sub_atom(Directory, _, 1, 0, /)
    ->  Prefix = Directory
    ;   atom_concat(Directory, /, Prefix)
    ).

:- multifile prolog:error_message//1.

prolog:error_message(undecodable_argument(Position)) -->
    ['Argument ~d is not text in the encoding of the locale'-[Position]].
prolog:error_message(no_prolog_files) -->
    ['There is no Prolog file here'-[]].
