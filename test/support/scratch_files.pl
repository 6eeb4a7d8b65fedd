:- module(support_scratch_files,
          [ with_files/3,               % +Files, -Path, :Goal
            with_loaded_text/3          % +Text, -Module, :Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(gensym)).

/** <module> Programs on disk, for the length of a test
*/

:- meta_predicate with_files(+, -, 0), with_loaded_text(+, -, 0).

%!  with_files(+Files:list(pair), -Path:atom, :Goal) is semidet.
%
%   Run Goal once in the presence of the `Name-Content` pairs; Path is that of the first. Content
%   is a text, saved as UTF-8, or `bytes(Codes)`.

with_files(Files, Path, Goal) :-
    tmp_file(nonterm, Directory),
    Files = [Name-_|_],
    directory_file_path(Directory, Name, Path),
    setup_call_cleanup(make_directory(Directory),
                       ( maplist(save(Directory), Files), once(Goal) ),
                       delete_directory_and_contents(Directory)).

save(Directory, Name-Content) :-
    directory_file_path(Directory, Name, Path),
    file_directory_name(Path, Folder),
    make_directory_path(Folder),
    (   Content = bytes(Codes)
    ->  true
    ;   string_bytes(Content, Codes, utf8)
    ),
    setup_call_cleanup(open(Path, write, Out, [type(binary)]),
                       maplist(put_byte(Out), Codes),
                       close(Out)).

%!  with_loaded_text(+Text:string, -Module:atom, :Goal) is semidet.
%
%   Run Goal once, with Text saved in a file and loaded into a new Module.

with_loaded_text(Text, Module, Goal) :-
    gensym(loaded_text_, Module),
    string_concat(":- style_check(-singleton), style_check(-no_effect). ", Text, Quiet),
    with_files(['main.pl'-Quiet], Path, ( load_files(Module:Path, []), Goal )).
