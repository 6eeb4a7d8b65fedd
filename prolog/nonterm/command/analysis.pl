:- module(nonterm_command_analysis,
          [ file_outcome/4              % +File, +Settings, :Progress, -Outcome
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../report/explain').
:- use_module('../report/explanation').
:- use_module('../report/reach').
:- use_module('../report/survey').
:- use_module('../source').

/** <module> What the command finds in one file
*/

:- meta_predicate file_outcome(+, +, 1, -).

%!  file_outcome(+File:any, +Settings:list, :Progress:callable, -Outcome:compound) is det.
%
%   Outcome is report(Finding), bad_input(Error) or internal(Error).

file_outcome(File, Settings, Progress, Outcome) :-
    Error = error(_, _),
    catch(( file_task(File, Settings, Source, Options, Task)
          ->  task_outcome(Task, File, Source, Options, Settings, Progress, Outcome)
          ;   Outcome = internal(error(goal_failed(file_task), _))
          ),
          Error,
          Outcome = bad_input(Error)).

file_task(undecodable(Position), _, _, _, _) =>
    throw(error(undecodable_argument(Position), _)).
file_task(File, Settings, Source, Options, Task) =>
    include(library_option, Settings, Given),
    findall(Text, member(assume(Text), Settings), Texts),
    maplist(declaration, Texts, Declarations),
    Options = [file(File), assume(Declarations)|Given],
    load_source(user, Options, Source),
    source_task(Source, Settings, Task).

library_option(time_limit(_)).
library_option(memory_limit(_)).
library_option(semantics(_)).
library_option(encoding(_)).

declaration(Text, Declaration) :-
    term_string(Declaration, Text).

source_task(Source, Settings, Task) :-
    (   option(mode(Text), Settings)
    ->  source_read_term(Source, Text, Pattern, _),
        pattern_key(Source, Pattern, _),
        Task = ask(mode(Pattern))
    ;   option(query(Text), Settings)
    ->  source_read_term(Source, Text, Goal, _),
        subject_program(Source, query(Goal), _, _),
        Task = ask(query(Goal))
    ;   \+ option(all(true), Settings),
        source_query_line(Source, Pattern)
    ->  line_subject(Source, Pattern, Subject),
        Task = ask(Subject)
    ;   Task = survey
    ).

%   A file may ask about a predicate that it never defines. Every call of it raises the same error,
%   so the most general one answers for the mode.

line_subject(Source, Pattern, Subject) :-
    catch(( pattern_key(Source, Pattern, _),
            Subject = mode(Pattern)
          ),
          error(existence_error(procedure, _), _),
          (   most_general(Pattern, Goal),
              Subject = query(Goal)
          )).

most_general(Module:Pattern, Goal) =>
    Goal = Module:Inner,
    most_general(Pattern, Inner).
most_general(Pattern, Goal) =>
    functor(Pattern, Name, Arity, _),
    functor(Goal, Name, Arity).

%   Once the input has been accepted, an error is our own unless the machine lacks something.

task_outcome(Task, File, Source, Options, Settings, Progress, Outcome) :-
    atom_string(File, Path),
    Error = error(Formal, _),
    catch(( task_finding(Task, Source, Options, Settings, Progress, Finding0)
          ->  put_dict(file, Finding0, Path, Finding),
              Outcome = report(Finding)
          ;   Outcome = internal(error(goal_failed(task_finding), _))
          ),
          Error,
          (   lacking(Formal)
          ->  Outcome = bad_input(Error)
          ;   Outcome = internal(Error)
          )).

lacking(existence_error(package, _)).
lacking(resource_error(_)).

task_finding(ask(Subject), Source, Options, Settings, _, json{answer:Finding}) :-
    plain_verdict(Source, Subject, Options, Verdict),
    (   option(brief(true), Settings)
    ->  answer_finding(Source, Subject, Verdict, Finding)
    ;   explained(Source, Subject, Verdict, Options, Finding)
    ).
task_finding(survey, Source, Options, Settings, Progress, json{predicates:Findings}) :-
    source_keys(Source, Keys),
    option(jobs(Jobs), Settings, 1),
    survey(Source, Keys, [jobs(Jobs)|Options], Progress, Findings).

:- multifile prolog:error_message//1.

prolog:error_message(undecodable_argument(Position)) -->
    ['Argument ~d is not text in the encoding of the locale'-[Position]].
