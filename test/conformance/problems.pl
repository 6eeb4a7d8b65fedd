:- module(conformance_problems,
          [ problem_figures/4           % +Part, +Corpus, +Patience, -Figures
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(readutil)).
:- use_module('../support/real_run').
:- use_module('../support/subprocess').

/** <module> Folders of problems with known answers

Each problem goes through the command as a whole process, and each witness is run. Its question is
its `%query:` line, or else a line `%ask: GOAL.` or `%mode: PATTERN.`, which only this harness
reads, as it does `%options:`.
*/

%   target(?Part, ?Yes, ?No)

target(pitfalls, 20, 21).
target('Logic_Programming', 196, 62).
target('Logic_Programming_with_Cut', 73, 13).
target('Prolog', 140, 17).

%   answers_target(?Part, ?Prefix, ?Least): Least of the files with Prefix are answered.

answers_target(everyday, typed, 13).
answers_target(everyday, world, 32).
answers_target(everyday, search, 11).
answers_target(everyday, constraint, 6).
answers_target(everyday, report, 28).
answers_target(patterns, '', 29).

%   disputed(?Name): expected.tsv says YES, but the problem loops in SWI-Prolog. A NO passes only
%   if its witness is seen to run on, like any other.

disputed('AProVE_10_prolog/nonterm.pl').
disputed('AProVE_numeric/et1-true-c.pl').
disputed('AProVE_numeric/rec-counter1-c.pl').
disputed('AProVE_numeric/svcomp-java-continue-c.pl').
disputed('Stroeder_09/applast.pl').
disputed('Stroeder_09/btapplast.pl').

%   since_9_2(?Name, ?Answer): expected.tsv is right for SWI-Prolog 9.0. Later ones do not expand
%   the goal in these problems, and real runs give the other answer.

since_9_2('traps/maplist-expanded-cut.pl', 'NO').
since_9_2('traps/phrase-expanded-yes.pl', 'YES').

%!  problem_figures(+Part:atom, +Corpus:atom, +Patience:number, -Figures:list) is det.
%
%   Part is a folder or a file: in the corpus, in its `tpdb`, or anywhere.

problem_figures(Part, Corpus, Patience, Figures) :-
    part_path(Part, Corpus, Path),
    problem_files(Path, Files),
    expectations(Path, Expectations),
    Limit is 5 * Patience,
    maplist(solve_beside_bare(Path, Expectations, Limit), Files, Results, Bare),
    findall(Figure, figure(Part, Results, Figure), Figures, [times('bare swipl -g halt', Bare)]).

%   The two take turns, so that a change in the machine's speed affects both.

solve_beside_bare(Path, Expectations, Limit, File, Result, Time) :-
    solve(Path, Expectations, Limit, File, Result),
    current_prolog_flag(executable, Prolog),
    run_process(Prolog, ['-g', halt], 10, [], run(_, _, _, Time)).

part_path(Part, Corpus, Path) :-
    directory_file_path(Corpus, tpdb, Database),
    (   member(Base, [Database, Corpus, '.']),
        directory_file_path(Base, Part, Relative),
        access_file(Relative, exist)
    ->  absolute_file_name(Relative, Absolute),
        (   atom_concat(Path, /, Absolute)
        ->  true
        ;   Path = Absolute
        )
    ;   existence_error(part, Part, Corpus)
    ).

problem_files(Path, Files) :-
    (   exists_directory(Path)
    ->  findall(File, directory_member(Path, File, [recursive(true), extensions([pl])]), Found),
        sort(Found, Files)
    ;   Files = [Path]
    ).

%   The nearest expected.tsv, at or above the problems, gives the known answers.

expectations(Directory, Expectations) :-
    directory_file_path(Directory, 'expected.tsv', Table),
    file_directory_name(Directory, Parent),
    (   exists_file(Table)
    ->  read_file_to_string(Table, Text, []),
        output_lines(Text, Lines),
        maplist(expectation(Directory), Lines, Expectations)
    ;   Parent == Directory
    ->  Expectations = []
    ;   expectations(Parent, Expectations)
    ).

expectation(Directory, Line, File-Answer) :-
    atomic_list_concat([Relative, Answer|_], '\t', Line),
    directory_file_path(Directory, Relative, File).

solve(Path, Expectations, Limit, File, result(Name, Expected, Answer, Evidence, Time)) :-
    file_directory_name(Path, Parent),
    atom_concat(Parent, Slashed, File),
    sub_atom(Slashed, 1, _, 0, Name),
    (   disputed(Suffix),
        atom_concat(_, Suffix, File)
    ->  Expected = disputed
    ;   current_prolog_flag(version, Version),
        Version >= 90200,
        since_9_2(Suffix, Known),
        atom_concat(_, Suffix, File)
    ->  Expected = Known
    ;   memberchk(File-Known, Expectations)
    ->  Expected = Known
    ;   Expected = open
    ),
    pack_path('bin/nonterm', Command),
    format(atom(Option), '--time-limit=~w', [Limit]),
    Deadline is 2 * Limit + 5,
    findall(Argument, question_argument(File, Argument), Arguments, [File]),
    run_process(Command, ['--brief', Option|Arguments], Deadline, [],
                run(Status, Output, Errors, Time)),
    output_lines(Output, Lines),
    answer(Status, Lines, Errors, File, Answer, Evidence).

question_argument(File, Argument) :-
    read_file_to_string(File, Text, [encoding(octet)]),
    output_lines(Text, Lines),
    member(Line, Lines),
    (   string_concat("%options:", Options, Line)
    ->  split_string(Options, " ", " ", Words),
        member(Argument, Words),
        Argument \== ""
    ;   member(Prefix-Flag, ["%ask:"-"--query=", "%mode:"-"--mode="]),
        string_concat(Prefix, Question, Line),
        string_concat(Flag, Question, Argument)
    ).

answer(exit(0), ["YES"|_], _, _, Answer, _) =>
    Answer = 'YES'.
answer(exit(0), ["MAYBE"|_], _, _, Answer, _) =>
    Answer = 'MAYBE'.
answer(exit(0), ["NO", Line|_], _, File, Answer, Evidence),
        string_concat("witness: ", Witness, Line) =>
    Answer = 'NO',
    real_run(File, Witness, Outcome),
    Evidence = ran(Witness, Outcome).
answer(exit(2), [], Errors, File, Answer, _), names_bad_syntax(Errors, File) =>
    Answer = unreadable.
answer(Status, _, Errors, _, Answer, Evidence) =>
    Answer = crashed,
    Evidence = Status-Errors.

%   One problem has an op/3 directive for another Prolog, which here is a type error.

names_bad_syntax(Errors, File) :-
    (   sub_atom_icasechk(Errors, _, 'syntax error')
    ;   atom_concat(_, 'talp_maria/qplan.pl', File)
    ),
    file_base_name(File, Base),
    sub_string(Errors, _, _, After, Base),
    sub_string(Errors, _, After, 0, Rest),
    string_codes(Rest, [0':, Digit|_]),
    code_type(Digit, digit),
    !.

figure(_, Results, list(unsolved, Items)) :-
    findall(Name-Expected, member(result(Name, Expected, 'MAYBE', _, _), Results), Items).
figure(_, Results, list('disputed: expected YES, but the witness runs on', Items)) :-
    findall(Name-Witness,
            (   member(result(Name, disputed, 'NO', ran(Witness, Outcome), _), Results),
                endless(Outcome)
            ),
            Items).
figure(_, Results, list('not SWI-Prolog syntax', Names)) :-
    findall(Name, member(result(Name, _, unreadable, _, _), Results), Names).
figure(_, Results, list('witnesses that ran out of memory or time first', Items)) :-
    findall(Name-Witness,
            (   member(result(Name, _, 'NO', ran(Witness, exceeded(Limit)), _), Results),
                Limit \== inferences
            ),
            Items).
figure(Part, Results, at_least(Answer, Count, Total, Least)) :-
    (   target(Part, Yes, No)
    ->  true
    ;   Yes-No = 0-0
    ),
    member(Answer-Least, ['YES'-Yes, 'NO'-No]),
    length(Results, Total),
    aggregate_all(count, member(result(_, _, Answer, _, _), Results), Count).
figure(Part, Results, at_least(Label, Count, Total, Least)) :-
    answers_target(Part, Prefix, Least),
    format(atom(Label), 'answered of ~w*', [Prefix]),
    findall(Answer,
            (   member(result(Name, _, Answer, _, _), Results),
                file_base_name(Name, Base),
                atom_concat(Prefix, _, Base)
            ),
            Answers),
    length(Answers, Total),
    aggregate_all(count, ( member(Answer, Answers), memberchk(Answer, ['YES', 'NO']) ), Count).
figure('Logic_Programming', Results, at_least('known NO', Count, Total, Total)) :-
    aggregate_all(count, member(result(_, 'NO', _, _, _), Results), Total),
    aggregate_all(count, member(result(_, 'NO', 'NO', _, _), Results), Count).
figure(_, Results, none('contradictions of expected.tsv', Items)) :-
    findall(Name-Answer,
            (   member(result(Name, Expected, Answer, _, _), Results),
                memberchk(Expected-Answer, ['YES'-'NO', 'NO'-'YES', disputed-'YES'])
            ),
            Items).
figure(_, Results, none('witnesses that finish', Items)) :-
    findall(Name-(Witness-Outcome),
            (   member(result(Name, _, 'NO', ran(Witness, Outcome), _), Results),
                \+ endless(Outcome)
            ),
            Items).
figure(_, Results, none('crashes and hangs', Items)) :-
    findall(Name-Evidence, member(result(Name, _, crashed, Evidence, _), Results), Items).
figure(_, Results, times('whole process', Times)) :-
    maplist(arg(5), Results, Times).
