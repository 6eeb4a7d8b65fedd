:- module(nonterm_command,
          [ run_command/1,              % +Arguments
            run_script/0
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../analysis/core', [exit_at_once/1]).
:- use_module('../report/terms').
:- use_module(arguments).
:- use_module(batch).
:- use_module(loading).
:- use_module(output).

/** <module> The command's entry points
*/

%!  run_script is det.
%
%   Run as bin/nonterm, which passes its arguments in the environment. There SWI-Prolog cannot
%   take one for a script or an option of its own, nor abort on one that it cannot decode.

run_script :-
    loading_job(Folder),
    !,
    attach_packs,
    on_signal(int, _, default),
    serve_loading_job(Folder),
    exit_at_once(0).
run_script :-
    getenv('NONTERM_ARGUMENTS', Text),
    atom_number(Text, Count),
    findall(Position, between(1, Count, Position), Positions),
    maplist(script_argument, Positions, Arguments),
    attach_packs,
    run_command(Arguments).

script_argument(Position, Argument) :-
    atom_concat('NONTERM_ARGUMENT_', Position, Variable),
    catch(getenv(Variable, Argument), error(syntax_error(_), _), Argument = undecodable(Position)).

%!  run_command(+Arguments:list) is det.
%
%   Do what the command line asks, and end the process with the exit status.

run_command(Arguments) :-
    on_signal(int, _, default),
    maplist(as_utf8, [user_output, user_error]),
    set_stream(user_output, buffer(full)),
    catch(( requested(Arguments, Status),
            flush_output(user_output)
          ),
          error(io_error(write, _), context(_, Cause)),
          unwritable(Cause, Status)),
    % In SWI-Prolog 9.0, halt/1 can deadlock with the thread that has just removed an alarm.
    exit_at_once(Status).

as_utf8(Stream) :-
    set_stream(Stream, encoding(utf8)).

requested(Arguments, Status) :-
    catch(command_request(Arguments, Request),
          usage(Format, Values),
          Request = usage(Format, Values)),
    served(Request, Status).

served(help, 0) :-
    usage(Lines),
    forall(member(Line, Lines), format("~s~n", [Line])).
served(version, 0) :-
    pack_version(Version),
    format("nonterm ~w~n", [Version]).
served(usage(Format, Values), 2) :-
    format(string(Text), Format, Values),
    printable(Text, Printable),
    format(user_error, "nonterm: ~s~nTry 'nonterm --help'.~n", [Printable]).
served(analyse(Files, Settings), Status) :-
    (   run_batch(Files, Settings, Status)
    ->  true
    ;   format(user_error, "nonterm: internal error: the report could not be written~n", []),
        Status = 3
    ).

%   A reader that has had enough is no error: 141 is what a shell reports for SIGPIPE.

unwritable(Cause, Status) :-
    (   Cause == 'Broken pipe'
    ->  Status = 141
    ;   format(user_error, "nonterm: cannot write the report: ~w~n", [Cause]),
        Status = 2
    ).
