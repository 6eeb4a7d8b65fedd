:- module(nonterm_survey,
          [ survey/5                    % +Source, +Keys, +Options, :Progress, -Findings
          ]).
:- use_module(library(apply)).
:- use_module(library(option)).
:- use_module('../analysis/memo').
:- use_module('../verdict/limits').
:- use_module('../verdict/survey').
:- use_module(findings).
:- use_module(terms).
:- use_module(typed).

/** <module> Mode tables for many predicates, as findings
*/

:- meta_predicate survey(+, +, +, 1, -).

%!  survey(+Source, +Keys:list, +Options:list, :Progress:callable, -Findings:list(dict)) is det.
%
%   A finding for each of Keys. See survey_rows/6 for Options and Progress.

survey(Source, Keys, Options0, Progress, Findings) :-
    with_deadline(Options0, Options),
    ( option(quick(true), Options) -> Share = 1 ; Share = 0.85 ),
    survey_rows(Source, Keys, [share(Share)|Options], Progress, Program, Rows),
    with_notation(Source, with_memo(findings(Source, Program, Options, Rows, Findings))).

%   The typed conditions get what time is left once the rest is worded.

findings(Source, Program, Options, Rows, Findings) :-
    maplist(row_finding(Source, Program), Rows, Untyped),
    maplist(with_typed(Source, Program, Options), Rows, Untyped, Findings).

row_finding(Source, Program, row(Key, Table, Evidence, Provided), Finding) :-
    table_finding(Source, Program, Key, Table, Evidence, Plain),
    maplist(provided_finding(Source, Program, Key), Provided, Modes),
    put_dict(provided, Plain, Modes, Finding).

with_typed(Source, Program, Options, row(Key, Table, _, _), Untyped, Finding) :-
    (   ( option(quick(true), Options) ; Program == none )
    ->  Conditions = []
    ;   typed_conditions(Source, Program, Key, Table, Options, Conditions)
    ),
    put_dict(typed, Untyped, Conditions, Finding).
