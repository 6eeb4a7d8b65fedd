:- module(conformance_tables,
          [ table1_figures/3,           % +Corpus, +Patience, -Figures
            table2_figures/3            % +Corpus, +Patience, -Figures
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(readutil)).
:- use_module('../../prolog/nonterm').
:- use_module(figures).
:- use_module(modes).

/** <module> Tables 1 and 2 of the paper, under skeleton semantics

A *finding* is found(Program, PI, Question, Answer), raised(Program, Question, Error) or
took(Question, Seconds).
*/

%!  table1_figures(+Corpus:atom, +Patience:number, -Figures:list) is det.

table1_figures(Corpus, Patience, Figures) :-
    directory_file_path(Corpus, 'paper/table1.pl', Table),
    read_file_to_terms(Table, Rows, []),
    findall(Finding,
            (   member(row(Program, PI, Max, _, _, _), Rows),
                format(atom(File), '~w/paper/table1/~w.pl', [Corpus, Program]),
                finding(Program, File, PI, Max, Patience, Finding)
            ),
            Findings),
    findall(Figure, (table1_figure(Rows, Findings, Figure) ; figure(Findings, Figure)), Figures).

%!  table2_figures(+Corpus:atom, +Patience:number, -Figures:list) is det.

table2_figures(Corpus, Patience, Figures) :-
    directory_file_path(Corpus, 'paper/table2', Directory),
    findall(File, directory_member(Directory, File, [extensions([pl])]), Unordered),
    sort(Unordered, Files),
    findall(Finding,
            (   member(File, Files),
                file_base_name(File, Base),
                file_name_extension(Program, _, Base),
                finding(Program, File, _, 3, Patience, Finding)
            ),
            Findings),
    findall(Figure, (table2_figure(Findings, Figure) ; figure(Findings, Figure)), Figures).

finding(Program, File, PI, Max, Patience, Finding) :-
    Limit is 10 * Patience,
    Options = [file(File), semantics(skeleton), time_limit(Limit)],
    member(Question, [looping_modes, terminating_modes, undecided_modes, mode_table]),
    timed(catch(findall(found(Program, PI, Question, Answer),
                        ask(Question, PI, Max, Options, Answer),
                        Findings),
                error(Error, _),
                Findings = [raised(Program, Question, Error)]),
          Seconds),
    member(Finding, [took(Question, Seconds)|Findings]).

ask(looping_modes, PI, Max, Options, Modes) :-
    looping_modes(PI, Max, Modes, Options).
ask(terminating_modes, PI, _, Options, Modes) :-
    terminating_modes(PI, Modes, Options).
ask(undecided_modes, PI, Max, Options, Modes) :-
    undecided_modes(PI, Max, Modes, Options).
ask(mode_table, PI, _, Options, Table) :-
    mode_table(PI, Table, Options).

table1_figure(Rows, Findings, none(Label, Missed)) :-
    row_demand(Label, _, _, _, _),
    findall(Program-Answers,
            (   member(Row, Rows),
                arg(1, Row, Program),
                row_demand(Label, Row, Question, Answer, Test),
                demanded(Label, Row),
                findall(Answer, member(found(Program, _, Question, Answer), Findings), Answers),
                \+ ( Answers = [Answer], Test )
            ),
            Missed).
table1_figure(Rows, Findings, at_least('mode_table leaves nothing undecided', Count, Total, 34)) :-
    length(Rows, Total),
    aggregate_all(count, member(found(_, _, mode_table, modes(_, _, [])), Findings), Count).

row_demand('rows short of their looping modes', row(_, _, _, _, _, Looping),
           looping_modes, Modes, covers_looping(Modes, Looping)).
row_demand('rows short of their termination condition', row(_, _, _, Terminating, _, _),
           terminating_modes, Modes, covers_terminating(Modes, Terminating)).
row_demand('optimal rows not proved optimal at their Max', _,
           undecided_modes, Modes, Modes == []).
row_demand('rows that need the goal-directed search and stay undecided', _,
           mode_table, Table, Table = modes(_, _, [])).

%   The paper marks subset optimal, but its loop is through an instance of a binary clause, which
%   no Max reaches.

demanded('optimal rows not proved optimal at their Max', row(Program, _, _, _, Optimal, _)) =>
    Optimal == true,
    Program \== subset.
demanded('rows that need the goal-directed search and stay undecided', Row) =>
    arg(1, Row, Program),
    memberchk(Program, [subset, 'pl5.2.2', 'pl7.6.2a', 'pl7.6.2b', 'pl7.6.2c']).
demanded(_, _) =>
    true.

table2_figure(Findings, at_least(Label, Count, 285, Least)) :-
    member(demand(Label, Question, Answer, Least),
           [ demand('predicates with a terminating mode', terminating_modes, [_|_], 187),
             demand('predicates with no undecided mode at Max 3', undecided_modes, [], 244),
             demand('mode_table leaves nothing undecided', mode_table, modes(_, _, []), 270)
           ]),
    aggregate_all(count, member(found(_, _, Question, Answer), Findings), Count).

figure(Findings, list('undecided in mode_table', Items)) :-
    findall((Program:PI)-Modes,
            (   member(found(Program, PI, mode_table, modes(_, _, Modes)), Findings),
                Modes \== []
            ),
            Items).
figure(Findings, none('modes both terminating and looping', Items)) :-
    findall((Program:PI)-Mode,
            (   member(found(Program, PI, Question, Answer), Findings),
                terminating(Question, Answer, Terminating),
                member(found(Program, PI, Other, Rival), Findings),
                looping(Other, Rival, Looping),
                conflict(Terminating, Looping, Mode)
            ),
            Items).
figure(Findings, none('inferred modes without a checked proof', Items)) :-
    findall((Program:PI)-Inferred,
            (   member(found(Program, PI, terminating_modes, Inferred), Findings),
                member(found(Program, PI, mode_table, modes(Checked, _, _)), Findings),
                \+ covers_terminating(Checked, Inferred)
            ),
            Items).
figure(Findings, none(errors, Items)) :-
    findall((Program:Question)-Error, member(raised(Program, Question, Error), Findings), Items).
figure(Findings, times(Question, Times)) :-
    bagof(Seconds, member(took(Question, Seconds), Findings), Times).

terminating(terminating_modes, Modes, Modes).
terminating(mode_table, modes(Modes, _, _), Modes).

looping(looping_modes, Modes, Modes).
looping(mode_table, modes(_, Modes, _), Modes).
