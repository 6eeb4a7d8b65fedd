:- module(bench_real_code, [run/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../test/support/real_files').
:- use_module('../test/support/subprocess').
:- use_module('../test/support/table_rows').

/** <module> Whole programs, against SWI-Prolog's cross-referencer

Each side is one process with one thread, over all the files.
*/

%!  run(+Corpus:atom) is det.
%
%   The programs of large.tsv are measured if the environment variable PROJECTS names their folder.

run(Corpus) :-
    library_files(Library),
    xref_seconds(library, Library, Base),
    quick(Library, Base),
    checked(Library, Base),
    (   getenv('PROJECTS', Projects),
        Projects \== ''
    ->  listed_files(Corpus, 'large.tsv', Projects, Large),
        xref_seconds('large.tsv', Large, LargeBase),
        quick(Large, LargeBase)
    ;   format("large.tsv is left out: give PROJECTS=DIRECTORY~n")
    ).

xref_seconds(Label, Files, Seconds) :-
    format(atom(Goal),
           "forall(member(File, ~q), catch(xref_source(File, [silent(true)]), _, true))", [Files]),
    prolog_command(['-g', Goal, '-t', halt], Prolog, Arguments),
    run_process(Prolog, Arguments, 600, [], run(_, _, _, Seconds)),
    length(Files, Count),
    format("~w, ~d files: xref_source ~2f s~n", [Label, Count, Seconds]).

quick(Files, Base) :-
    command_run(['--quick', '--all', '--keep-going', '--format=json'], Files, Base, Output),
    findall(Row, table_row(Output, Row), Rows),
    length(Rows, Total),
    aggregate_all(count, ( member(Row, Rows), row_is(terminating, Row) ), Ending),
    aggregate_all(count, ( member(Row, Rows), row_is(timed_out, Row) ), Late),
    Share is 100 * Ending / Total,
    format("    ~D predicates, ~D terminating (~1f%), ~D that met the time limit~n",
           [Total, Ending, Share, Late]).

checked(Files, Base) :-
    command_run(['--check'], Files, Base, _).

command_run([Flag|Flags], Files, Base, Output) :-
    pack_path('bin/nonterm', Command),
    append([[Flag, '--jobs=1'], Flags, Files], Arguments),
    measured_process(Command, Arguments, Output, Seconds, Memory),
    Ratio is Seconds / Base,
    format("  ~w~t~12|~2f s, ~1f times~s~n", [Flag, Seconds, Ratio, Memory]).

%   The peak memory comes from GNU time, where that is installed.

measured_process(Command, Arguments, Output, Seconds, Memory) :-
    (   absolute_file_name(path(time), Time, [access(execute), file_errors(fail)])
    ->  run_process(Time, ['-f', '%M', Command|Arguments], 1800, [],
                    run(_, Output, Errors, Seconds)),
        output_lines(Errors, Lines),
        last(Lines, Last),
        number_string(Kilobytes, Last),
        Megabytes is Kilobytes // 1024,
        format(string(Memory), ", ~d MB", [Megabytes])
    ;   run_process(Command, Arguments, 1800, [], run(_, Output, _, Seconds)),
        Memory = ""
    ).
