:- module(nonterm_survey,
          [ survey/5                    % +Source, +Keys, +Options, :Progress, -Findings
          ]).
:- use_module(library(apply)).
:- use_module('../verdict/survey').
:- use_module(findings).
:- use_module(terms).

/** <module> Mode tables for many predicates, as findings
*/

:- meta_predicate survey(+, +, +, 1, -).

%!  survey(+Source, +Keys:list, +Options:list, :Progress:callable, -Findings:list(dict)) is det.
%
%   A finding for each of Keys. See survey_rows/6 for Options and Progress.

survey(Source, Keys, Options, Progress, Findings) :-
    survey_rows(Source, Keys, Options, Progress, Program, Rows),
    with_notation(Source, maplist(row_finding(Source, Program), Rows, Findings)).

row_finding(Source, Program, row(Key, Table, Evidence, Provided), Finding) :-
    table_finding(Source, Program, Key, Table, Evidence, Plain),
    maplist(provided_finding(Source, Program, Key), Provided, Modes),
    put_dict(provided, Plain, Modes, Finding).
