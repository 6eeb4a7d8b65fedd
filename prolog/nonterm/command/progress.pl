:- module(nonterm_command_progress,
          [ new_progress/2,             % +Settings, -Progress
            show_progress/3,            % +Text, +Progress0, -Progress
            clear_progress/2            % +Progress0, -Progress
          ]).
:- use_module(library(option)).
:- use_module('../report/terms').

/** <module> Progress on standard error

A terminal gets one line that is rewritten, from the first second on. A log gets a new line after
two seconds, and then every five.
*/

%!  new_progress(+Settings:list, -Progress:compound) is det.

new_progress(Settings, Progress) :-
    get_time(Now),
    (   option(quiet(true), Settings)
    ->  Progress = quiet
    ;   stream_property(user_error, tty(true)),
        \+ getenv('TERM', dumb)
    ->  Due is Now + 1,
        Progress = terminal(Due, blank)
    ;   Due is Now + 2,
        Progress = log(Due)
    ).

%!  show_progress(+Text:string, +Progress0:compound, -Progress:compound) is det.

show_progress(Text, Progress0, Progress) :-
    get_time(Now),
    (   compound(Progress0),
        arg(1, Progress0, Due),
        Now >= Due
    ->  printable(Text, Printable),
        shown(Progress0, Now, Printable, Progress)
    ;   Progress = Progress0
    ).

shown(log(_), Now, Text, log(Due)) :-
    format(user_error, "nonterm: ~s~n", [Text]),
    Due is Now + 5.
shown(terminal(_, _), Now, Text, terminal(Due, written)) :-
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
