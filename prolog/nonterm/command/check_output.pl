:- module(nonterm_command_check_output,
          [ write_check/4               % +Paths, +Inspections, +Settings, -Status
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../lint/findings').
:- use_module('../report/terms').
:- use_module(inputs).
:- use_module(output).
:- use_module(sarif).

/** <module> What --check writes
*/

%!  write_check(+Paths:list, +Inspections:list(compound), +Settings:list, -Status:between(0, 1))
%!      is det.

write_check(Paths, Inspections, Settings, Status) :-
    option(all(Notes), Settings, false),
    inspection_report(Inspections, Notes, Found, Summary),
    maplist(finding_as_given(Paths), Found, Findings),
    option(format(Format), Settings, text),
    pack_version(Version),
    write_findings(Format, Version, Notes, Findings, Summary),
    ( get_dict(warnings, Summary, 0) -> Status = 0 ; Status = 1 ).

finding_as_given(Paths, Found, Finding) :-
    get_dict(cycle, Found, Steps0),
    maplist(as_given(Paths), [Found|Steps0], [Placed|Steps]),
    put_dict(cycle, Placed, Steps, Finding).

as_given(Paths, Placed0, Placed) :-
    (   get_dict(file, Placed0, File)
    ->  shown_path(Paths, File, Shown),
        put_dict(file, Placed0, Shown, Placed)
    ;   Placed = Placed0
    ).

write_findings(json, Version, _, Findings, Summary) :-
    atom_string(Version, Text),
    write_json(json{schema:1, version:Text, findings:Findings, summary:Summary}),
    nl.
write_findings(sarif, Version, _, Findings, Summary) :-
    sarif_log(Version, Findings, Summary, Log),
    write_json(Log),
    nl.
write_findings(text, _, Notes, Findings, Summary) :-
    phrase(( foldl(finding_line, Findings), summary(Notes, Summary) ), Elements),
    write_lines(user_output, Elements).

finding_line(Finding) -->
    { _{rule:Rule, level:Level, text:Text} :< Finding,
      memberchk(Level-Colour, [warning-yellow, note-cyan])
    },
    (   { _{file:File, line:Line, column:Column} :< Finding }
    ->  { printable(File, Name) },
        [ansi([bold], '~s:~d:~d:', [Name, Line, Column]), ' '-[]]
    ;   []
    ),
    [ansi([bold, fg(Colour)], '~w:', [Level]), ' ~s [~w]'-[Text, Rule], nl].

%   No colon is followed by a number here, as editors would take that for a place.

summary(Notes, Summary) -->
    { _{ warnings:Warnings, notes:Noted, ignored:Ignored, predicates:Predicates, mode_lines:Lines
       } :< Summary
    },
    counted(Warnings, warning),
    ( { Notes == true } -> [', '-[]], counted(Noted, note) ; [] ),
    ( { Ignored > 0 } -> [', ~D ignored'-[Ignored]] ; [] ),
    states(Predicates, predicate),
    states(Lines, 'mode line'),
    ['.'-[], nl].

states(Counts, Noun) -->
    { _{total:Total, proved:Proved, flagged:Flagged, open:Open} :< Counts },
    ['. Of '-[]],
    counted(Total, Noun),
    [', ~D proved to terminate, ~D flagged, ~D left open'-[Proved, Flagged, Open]].

counted(Count, Noun) -->
    ( { Count =:= 1 } -> ['1 ~w'-[Noun]] ; ['~D ~ws'-[Count, Noun]] ).
