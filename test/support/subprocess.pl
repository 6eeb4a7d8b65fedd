:- module(support_subprocess,
          [ run_process/5,              % +Executable, +Arguments, +Seconds, +Options, -Run
            prolog_command/3,           % +Arguments, -Executable, -AllArguments
            pack_path/2,                % +Relative, -Path
            output_lines/2              % +Text, -Lines
          ]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(process)).
:- use_module(library(readutil)).
:- use_module(library(time)).

/** <module> Child processes that cannot hang their test
*/

%!  run_process(+Executable, +Arguments:list, +Seconds:number, +Options:list, -Run) is det.
%
%   Run is run(Status, Output, Errors, WallTime). Status is exit(Code), killed(Signal) or, past
%   Seconds, `timeout`. Options go to process_create/3.

run_process(Executable, Arguments, Seconds, Options, run(Status, Output, Errors, Time)) :-
    setup_call_cleanup(tmp_file_stream(utf8, File, Sink),
                       (   get_time(Start),
                           process_create(Executable, Arguments,
                                          [ stdin(null), stdout(pipe(Pipe)), stderr(stream(Sink)),
                                            process(Child)
                                          | Options
                                          ]),
                           call_cleanup(await(Child, Pipe, Seconds, Status, Output), close(Pipe)),
                           get_time(End),
                           read_file_to_string(File, Errors, [encoding(utf8)])
                       ),
                       (   close(Sink),
                           delete_file(File)
                       )),
    Time is End - Start.

await(Child, Pipe, Seconds, Status, Output) :-
    set_stream(Pipe, encoding(utf8)),
    catch(call_with_time_limit(Seconds,
                               (   read_string(Pipe, _, Output),
                                   process_wait(Child, Status)
                               )),
          time_limit_exceeded,
          (   process_kill(Child, kill),
              process_wait(Child, _),
              Status = timeout,
              Output = ""
          )).

%!  prolog_command(+Arguments:list, -Executable:atom, -AllArguments:list) is det.
%
%   The command that starts this SWI-Prolog without the user's settings and packs.

prolog_command(Arguments, Executable, ['-f', none, '--no-packs'|Arguments]) :-
    current_prolog_flag(executable, Executable).

%!  pack_path(+Relative:atom, -Path:atom) is det.

pack_path(Relative, Path) :-
    module_property(support_subprocess, file(File)),
    file_directory_name(File, Support),
    directory_file_path('../..', Relative, FromSupport),
    absolute_file_name(FromSupport, Path, [relative_to(Support)]).

%!  output_lines(+Text:string, -Lines:list(string)) is det.
%
%   The lines of Text that are not empty.

output_lines(Text, Lines) :-
    split_string(Text, "\n", "\r", All),
    exclude(==(""), All, Lines).
