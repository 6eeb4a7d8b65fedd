:- module(lint_layout,
          [ layout_fault/2,             % +File, -Fault
            file_lines/2                % +File, -Lines
          ]).
:- use_module(library(lists)).
:- use_module(library(readutil)).

/** <module> The length of lines and of files
*/

%!  layout_fault(+File:atom, -Fault:string) is nondet.

layout_fault(File, Fault) :-
    file_lines(File, Lines),
    (   length(Lines, Count),
        Count > 500,
        Fault = "over 500 lines"
    ;   nth1(Number, Lines, Line),
        string_length(Line, Width),
        Width > 100,
        format(string(Fault), "line ~d is over 100 columns", [Number])
    ).

%!  file_lines(+File:atom, -Lines:list(string)) is det.

file_lines(File, Lines) :-
    read_file_to_string(File, Text, [encoding(utf8)]),
    split_string(Text, "\n", "", Lines).
