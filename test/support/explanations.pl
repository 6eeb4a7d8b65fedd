:- module(support_explanations,
          [ text_question/5,            % +Program, +Question, -Source, -Subject, -Options
            text_finding/3,             % +Program, +Question, -Finding
            text_summary/3              % +Program, +Query, -Finding
          ]).
:- use_module('../../prolog/nonterm/report/cycles').
:- use_module('../../prolog/nonterm/report/explanation').
:- use_module('../../prolog/nonterm/report/proof_budget').
:- use_module('../../prolog/nonterm/source').
:- use_module('../../prolog/nonterm/verdict').

/** <module> Explanations of programs given as text

A question is mode(Text) or query(Text). The budget is ample, so that no test depends on the
machine.
*/

%!  text_question(+Program:string, +Question:compound, -Source, -Subject:compound,
%!                -Options:list) is det.

text_question(Program, Question, Source, Subject, Options) :-
    Options = [variable_names(Names), time_limit(60)|Reading],
    Reading = [file('own.pl'), text('own.pl', Program)],
    load_source(user, Reading, Source),
    Question =.. [Kind, Text],
    source_read_term(Source, Text, Term, Names),
    Subject =.. [Kind, Term].

%!  text_finding(+Program:string, +Question:compound, -Finding:dict) is det.

text_finding(Program, Question, Finding) :-
    text_question(Program, Question, Source, Subject, Options),
    subject_verdict(Source, Subject, [max_effort(3)|Options], Verdict),
    new_budget(60, Options, Budget),
    explanation(Source, Subject, Verdict, Options, Budget, Finding).

%!  text_summary(+Program:string, +Query:string, -Finding:dict) is semidet.
%
%   Fails unless Query is proved to loop.

text_summary(Program, Query, Finding) :-
    text_question(Program, query(Query), Source, query(Goal), Options),
    subject_verdict(Source, query(Goal), [only(loops)|Options], Verdict),
    Verdict = loops(_, _),
    loop_summary(Source, Goal, Verdict, Options, Finding).
