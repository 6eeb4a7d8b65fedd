:- module(conformance_libraries,
          [ lists_figures/2,            % +Patience, -Figures
            library_figures/2           % +Patience, -Figures
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(thread)).
:- use_module('../../prolog/nonterm').
:- use_module('../support/real_run').
:- use_module('../support/subprocess').
:- use_module(figures).
:- use_module(modes).

/** <module> SWI-Prolog's own libraries as a corpus
*/

%!  lists_figures(+Patience:number, -Figures:list) is det.
%
%   The mode tables of the exports of library(lists), at one second each.

lists_figures(Patience, Figures) :-
    module_property(lists, exports(Unordered)),
    sort(Unordered, Exports),
    maplist(export_table(Patience), Exports, Tables),
    findall(Figure, lists_figure(Tables, Figure), Figures).

export_table(Limit, PI, tabulated(PI, Table, Seconds)) :-
    timed(catch(mode_table(lists:PI, Table, [time_limit(Limit)]),
                error(Error, _),
                Table = raised(Error)),
          Seconds).

lists_figure(Tables, list(undecided, Items)) :-
    findall(PI-Modes, (member(tabulated(PI, modes(_, _, Modes), _), Tables), Modes \== []), Items).
lists_figure(Tables, at_least('exports with no undecided mode', Count, Total, Least)) :-
    length(Tables, Total),
    Least is (7 * Total + 9) // 10,
    aggregate_all(count, member(tabulated(_, modes(_, _, []), _), Tables), Count).
lists_figure(Tables, none('modes both terminating and looping', Items)) :-
    findall(PI-Mode,
            (   member(tabulated(PI, modes(Terminating, Looping, _), _), Tables),
                conflict(Terminating, Looping, Mode)
            ),
            Items).
lists_figure(Tables, none('witnesses that finish', Items)) :-
    module_property(lists, file(File)),
    findall(Text-Outcome,
            (   member(tabulated(PI, modes(_, Looping, _), _), Tables),
                member(Mode, Looping),
                pattern(PI, Mode, Pattern),
                mode_verdict(lists:Pattern, loops(Witness, _)),
                format(string(Text), "~k", [Witness]),
                real_run(File, Text, Outcome),
                \+ endless(Outcome)
            ),
            Items).
lists_figure(Tables, none(errors, Items)) :-
    findall(PI-Error, member(tabulated(PI, raised(Error), _), Tables), Items).
lists_figure(Tables, times(mode_table, Times)) :-
    maplist(arg(3), Tables, Times).

pattern(Name/Arity, Mode, Pattern) :-
    findall(Symbol,
            (   between(1, Arity, Position),
                (   memberchk(Position, Mode)
                ->  Symbol = (+)
                ;   Symbol = (-)
                )
            ),
            Symbols),
    Pattern =.. [Name|Symbols].

%!  library_figures(+Patience:number, -Figures:list) is det.
%
%   The command's report on every file of the library directory, with a limit of two seconds.

library_figures(Patience, [ list(refused, Refused), none(faults, Faults),
                            at_least('files reported on', Reported, Total, 1), times(file, Times)
                          ]) :-
    absolute_file_name(swi(library), Directory, [file_type(directory)]),
    findall(File, directory_member(Directory, File, [recursive(true), extensions([pl])]),
            Unordered),
    sort(Unordered, Files),
    Limit is 2 * Patience,
    concurrent_maplist(report_on(Limit), Files, Runs),
    findall(Name-Errors, member(Name-run(exit(2), _, Errors, _), Runs), Refused),
    findall(Name-(Status-Errors),
            (   member(Name-run(Status, _, Errors, _), Runs),
                \+ orderly(Status, Errors)
            ),
            Faults),
    length(Runs, Total),
    aggregate_all(count, member(_-run(exit(0), _, _, _), Runs), Reported),
    findall(Seconds, member(_-run(_, _, _, Seconds), Runs), Times).

report_on(Limit, File, Name-Run) :-
    file_base_name(File, Name),
    pack_path('bin/nonterm', Command),
    format(atom(Option), '--time-limit=~w', [Limit]),
    Deadline is 15 * Limit,
    run_process(Command, ['--all', '--quiet', Option, File], Deadline, [], Run).

%   The only fair reason to refuse a library file is a line that needs its directives to run, or
%   those of the file that loads it.

orderly(exit(0), "").
orderly(exit(2), Errors) :-
    sub_string(Errors, _, _, _, ".pl:"),
    (   sub_atom_icasechk(Errors, _, 'syntax error')
    ;   sub_string(Errors, _, _, _, "does not exist")
    ),
    !.
