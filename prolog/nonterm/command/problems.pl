:- module(nonterm_command_problems,
          [ caught_problem/3,           % +Path, :Goal, -Result
            own_problem/3,              % +Path, :Goal, -Result
            refusal/3,                  % +Path, +Errors, -Result
            warning_line/2,             % +Error, -Line
            write_diagnostics/1         % +Lines
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../report/terms').
:- use_module(output).

/** <module> What the command says on standard error

Errors become lines of text where they arise, since under `--load` that is another process. A
*result* that stands for one is problem(ExitStatus, Lines).
*/

:- meta_predicate
    caught_problem(+, 0, -),
    own_problem(+, 0, -).

%!  caught_problem(+Path:any, :Goal:callable, -Result:compound) is det.
%!  own_problem(+Path:any, :Goal:callable, -Result:compound) is det.
%
%   Run Goal once, to bind Result. An error is the input's fault while that is being read. Once it
%   has been accepted, an error is our own unless the machine lacks something.

caught_problem(Path, Goal, Result) :-
    guarded(Path, Goal, input, Result).

own_problem(Path, Goal, Result) :-
    guarded(Path, Goal, own, Result).

guarded(Path, Goal, Fault, Result) :-
    catch(( Goal -> true ; throw(failed) ), Ball, problem(Ball, Fault, Path, Result)).

problem(failed, _, Path, Result) =>
    problem(error(goal_failed(analysis), _), own, Path, Result).
problem(Ball, Fault, Path, Result) =>
    error_lines(Ball, [First|Rest]),
    (   Ball = error(Formal, _),
        ( Fault == input ; lacking(Formal) )
    ->  named(Path, First, Line),
        Result = problem(2, [Line|Rest])
    ;   string_concat("internal error: ", First, Text),
        named(Path, Text, Line),
        Result = problem(3, [Line|Rest])
    ).

lacking(existence_error(package, _)).
lacking(resource_error(_)).

named(Path, Text, Line) :-
    (   atom(Path),
        file_base_name(Path, Base),
        \+ sub_string(Text, _, _, _, Base)
    ->  format(string(Line), "nonterm: ~w: ~s", [Path, Text])
    ;   format(string(Line), "nonterm: ~s", [Text])
    ).

%!  refusal(+Path:any, +Errors:list, -Result:compound) is det.
%
%   Path is bad input because of all these Errors in its text.

refusal(Path, Errors, problem(2, Lines)) :-
    findall(Line,
            (   member(Error, Errors),
                problem(Error, input, Path, problem(_, Own)),
                member(Line, Own)
            ),
            All),
    once(append(Earlier, [Last], All)),
    string_concat(Last, " (--keep-going skips what cannot be read)", Advised),
    append(Earlier, [Advised], Lines).

%!  warning_line(+Error:any, -Line:string) is det.
%
%   Line has the form that editors read.

warning_line(Error, Line) :-
    (   subsumes_term(error(_, file(_, _, _, _)), Error)
    ->  Error = error(Formal, file(File, Number, Offset, _)),
        nearby_path(File, Place),
        Column is max(1, Offset + 1),
        cause_text(error(Formal, _), Text),
        format(string(Line), "~w:~d:~d: warning: ~w", [Place, Number, Column, Text])
    ;   cause_text(Error, Text),
        format(string(Line), "nonterm: warning: ~w", [Text])
    ).

cause_text(error(existence_error(source_sink, File), _), Text) =>
    format(string(Text), "~q was not found, so what it may define is unknown", [File]).
cause_text(Error, Text) =>
    error_lines(Error, Lines),
    atomic_list_concat(Lines, ' ', Text).

error_lines(error(existence_error(procedure, Indicator), _), Lines) =>
    (   Indicator = user:Plain
    ->  true
    ;   Plain = Indicator
    ),
    format(string(Line), "~q is not defined", [Plain]),
    Lines = [Line].
error_lines(error(existence_error(source_sink, File), Context), Lines), var(Context) =>
    format(string(Line), "~w: no such file", [File]),
    Lines = [Line].
error_lines(Error, Lines) =>
    message_to_string(Error, Text),
    split_string(Text, "\n", "", Lines).

%!  write_diagnostics(+Lines:list(string)) is det.

write_diagnostics(Lines) :-
    forall(( member(Line, Lines), printable(Line, Printable) ),
           format(user_error, "~s~n", [Printable])).
