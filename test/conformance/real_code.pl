:- module(conformance_real_code,
          [ real_code_figures/4         % +Part, +Files, +Patience, -Figures
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../support/subprocess').
:- use_module('../support/table_rows').

/** <module> Tables for real files, at two seconds each
*/

%   target(?Part, ?Quality, ?Percent)

target(library, terminating, 55).
target(library, answered, 80).
target(library, 'not cut off', 99).
target(projects, terminating, 68).
target(projects, answered, 85).

%!  real_code_figures(+Part:atom, +Files:list(atom), +Patience:number, -Figures:list) is det.

real_code_figures(Part, Files, Patience, Figures) :-
    Limit is 2 * Patience,
    maplist(report_on(Limit), Files, Runs),
    findall(Row, ( member(_-run(exit(0), Output, _, _), Runs), table_row(Output, Row) ), Rows),
    findall(Figure, figure(Part, Runs, Rows, Figure), Figures).

report_on(Limit, File, Name-Run) :-
    file_base_name(File, Name),
    pack_path('bin/nonterm', Command),
    format(atom(Option), '--time-limit=~w', [Limit]),
    Deadline is 15 * Limit,
    run_process(Command, ['--all', '--keep-going', '--format=json', Option, File], Deadline, [],
                Run).

figure(_, Runs, _, none('files refused, crashes and hangs', Items)) :-
    findall(Name-(Status-Errors),
            (   member(Name-run(Status, _, Errors, _), Runs),
                Status \== exit(0)
            ),
            Items).
figure(Part, _, Rows, at_least(Label, Count, Total, Least)) :-
    target(Part, Quality, Percent),
    length(Rows, Total),
    aggregate_all(count, ( member(Row, Rows), has(Quality, Row) ), Count),
    Least is (Percent * Total + 99) // 100,
    Share is 100 * Count / max(Total, 1),
    format(atom(Label), '~w, ~1f%', [Quality, Share]).
figure(_, Runs, _, times(file, Times)) :-
    findall(Seconds, member(_-run(_, _, _, Seconds), Runs), Times).

has('not cut off', Row) =>
    \+ row_is(cut_off, Row).
has(Quality, Row) =>
    row_is(Quality, Row).
