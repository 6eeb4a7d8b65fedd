:- module(nonterm_survey,
          [ survey/5                    % +Source, +Keys, +Options, :Progress, -Findings
          ]).
:- use_module(library(apply)).
:- use_module('../verdict/survey').
:- use_module(findings).

/** <module> Mode tables for many predicates, as findings
*/

:- meta_predicate survey(+, +, +, 1, -).

%!  survey(+Source, +Keys:list, +Options:list, :Progress:callable, -Findings:list(dict)) is det.
%
%   A finding for each of Keys. See survey_rows/5 for Options and Progress.

survey(Source, Keys, Options, Progress, Findings) :-
    survey_rows(Source, Keys, Options, Progress, Rows),
    maplist(row_finding(Source), Rows, Findings).

row_finding(Source, row(Key, Table, Evidence, Provided), Finding) :-
    table_finding(Source, Key, Table, Evidence, Plain),
    maplist(provided_finding(Source, Key), Provided, Modes),
    put_dict(provided, Plain, Modes, Finding).
