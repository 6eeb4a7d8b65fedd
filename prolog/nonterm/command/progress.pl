:- module(nonterm_command_progress,
          [ new_progress/2,             % +Settings, -Progress
            show_progress/3,            % +Text, +Progress0, -Progress
            clear_progress/2            % +Progress0, -Progress
          ]).
:- use_module(library(option)).
:- use_module('../report/terms').
:- use_module(output).

/** <module> Progress on standard error

A terminal gets one line that is rewritten, from the first second on. A pipe or a log gets none.
*/

%!  new_progress(+Settings:list, -Progress:compound) is det.

new_progress(Settings, Progress) :-
    (   \+ option(quiet(true), Settings),
        takes_escapes(user_error)
    ->  get_time(Now),
        Due is Now + 1,
        Progress = terminal(Due, blank)
    ;   Progress = none
    ).

%!  show_progress(+Text:string, +Progress0:compound, -Progress:compound) is det.

show_progress(Text, Progress0, Progress) :-
    get_time(Now),
    (   Progress0 = terminal(Due, _),
        Now >= Due
    ->  printable(Text, Printable),
        shown(Now, Printable, Progress)
    ;   Progress = Progress0
    ).

shown(Now, Text, terminal(Due, written)) :-
    (   sub_string(Text, 0, 78, _, Start)
    ->  true
    ;   Start = Text
    ),
    format(user_error, "\r~s\e[K", [Start]),
    flush_output(user_error),
    Due is Now + 0.1.

%!  clear_progress(+Progress0:compound, -Progress:compound) is det.
%
%   Make way for other output.

clear_progress(terminal(Due, written), Progress) =>
    format(user_error, "\r\e[K", []),
    flush_output(user_error),
    Progress = terminal(Due, blank).
clear_progress(Progress0, Progress) =>
    Progress = Progress0.
