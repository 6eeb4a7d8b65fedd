:- module(support_command,
          [ in_scratch/3,               % +Files, -Directory, :Goal
            shell_run/3,                % +Directory, +Script, -Run
            command_run/3,              % +Files, +Script, -Run
            has_text/2                  % +Text, +Part
          ]).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(subprocess).

/** <module> Running shell lines that use the command, in a folder of their own
*/

:- meta_predicate in_scratch(+, -, 0).

%!  in_scratch(+Files:list(pair), -Directory:atom, :Goal:callable) is semidet.
%
%   Run Goal once while Directory holds Files, given as `Name-Text`.

in_scratch(Files, Directory, Goal) :-
    tmp_file(nonterm, Directory),
    setup_call_cleanup(make_directory(Directory),
                       (   forall(member(File, Files), write_file(Directory, File)),
                           once(Goal)
                       ),
                       run_process(path(rm), ['-rf', Directory], 60, [], _)).

write_file(Directory, Name-Text) :-
    directory_file_path(Directory, Name, Path),
    setup_call_cleanup(open(Path, write, Out, [encoding(utf8)]), write(Out, Text), close(Out)).

%!  shell_run(+Directory:atom, +Script:text, -Run:compound) is det.
%
%   Run is run(Code, Output, Errors). Script has `nonterm` on its path and the pack in `$PACK`.

shell_run(Directory, Script, run(Code, Output, Errors)) :-
    pack_path(bin, Commands),
    file_directory_name(Commands, Pack),
    getenv('PATH', Inherited),
    atomic_list_concat([Commands, Inherited], :, Path),
    run_process(path(sh), ['-c', Script], 120,
                [cwd(Directory), environment(['PATH'=Path, 'PACK'=Pack])],
                run(Status, Output, Errors, _)),
    (   Status = exit(Exited)
    ->  Code = Exited
    ;   Code = Status
    ).

%!  command_run(+Files:list(pair), +Script:text, -Run:compound) is det.

command_run(Files, Script, Run) :-
    in_scratch(Files, Directory, shell_run(Directory, Script, Found)),
    Run = Found.

%!  has_text(+Text:string, +Part:text) is semidet.

has_text(Text, Part) :-
    once(sub_string(Text, _, _, _, Part)).
