:- module(nonterm_command_analysis,
          [ read_results/4,             % +Paths, +Settings, :Progress, -Results
            loaded_results/5            % +Paths, +Files, +QueryLine, +Settings, -Results
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module(library(thread), [concurrent/3]).
:- use_module('../lint/inspection').
:- use_module('../options').
:- use_module('../report/explain').
:- use_module('../report/explanation').
:- use_module('../report/findings').
:- use_module('../report/patch').
:- use_module('../report/reach').
:- use_module('../report/survey').
:- use_module('../report/terms').
:- use_module('../source').
:- use_module('../verdict').
:- use_module('../verdict/limits').
:- use_module(inputs).
:- use_module(problems).

/** <module> What the command finds in one file or project

A *result* is plain data:

  - report(Finding): the answer or the tables for one file
  - patch(Octets, Finding): the repair for `--diff`
  - inspected(Inspection): what `--check` found in one source
  - warnings(Lines), or problem(ExitStatus, Lines): for standard error
*/

:- meta_predicate read_results(+, +, 1, -).

%!  read_results(+Paths:list, +Settings:list, :Progress:callable, -Results:list) is det.
%
%   Read the files and directories Paths as one project, and do what Settings ask.

read_results(Paths, Settings, Progress, Results) :-
    Paths = [Path|_],
    caught_problem(Path, read_project(Paths, Settings, Read), Read),
    (   Read = read(Sources, Options, Lines)
    ->  sources_results(Sources, request(Paths, Settings, Options, Progress), Found),
        Results = [warnings(Lines)|Found]
    ;   Results = [Read]
    ).

%   Reading counts against the time limit where that is for one question or one file.

read_project(Paths, Settings, Read) :-
    analysis_options(Settings, Given),
    reading_options(Paths, Settings, Given, Reading),
    (   \+ option(check(true), Settings),
        ( memberchk(file(_), Reading) ; asks_question(Paths, Settings) )
    ->  with_deadline(Reading, Options),
        prepared(Options, project_sources(Settings, Reading, Sources), Outcome)
    ;   Options = Reading,
        project_sources(Settings, Reading, Sources),
        Outcome = finished
    ),
    (   Outcome == finished
    ->  accepted(Paths, Settings, Sources, Options, Read)
    ;   asks_question(Paths, Settings)
    ->  unread_question(Paths, Settings, Outcome, Read)
    ;   Paths = [Path],
        atom_string(Path, File),
        Read = report(json{file:File, predicates:[], unread:true})
    ).

unread_question([Path|_], Settings, Limit, report(json{file:File, answer:Answer})) :-
    atom_string(Path, File),
    load_source(user, [clauses([])], Nothing),
    verdict_finding(Nothing, unknown([Limit]), Verdict),
    (   member(Kind, [query, mode]),
        Question =.. [Kind, Text],
        memberchk(Question, Settings)
    ->  printable(Text, Subject)
    ;   Kind-Subject = mode-"the file's query line"
    ),
    option_value(Settings, semantics(Semantics)),
    put_dict(_{kind:Kind, subject:Subject, semantics:Semantics, undefined:[]}, Verdict, Answer).

accepted(Paths, Settings, Sources, Options, Read) :-
    (   \+ keeps_going(Paths, Settings),
        maplist(source_errors, Sources, Lists),
        append(Lists, [Error|Errors])
    ->  Paths = [Path|_],
        refusal(Path, [Error|Errors], Read)
    ;   maplist(source_warnings, Sources, Lists),
        append(Lists, Warnings),
        maplist(warning_line, Warnings, Lines),
        Read = read(Sources, Options, Lines)
    ).

%!  loaded_results(+Paths:list, +Files:list(atom), +QueryLine:list(callable), +Settings:list,
%!                 -Results:list) is det.
%
%   The same for Files, which this process has loaded. QueryLine holds the pattern of their
%   `%query` line, if any.

loaded_results(Paths, Files, QueryLine, Settings, Results) :-
    Paths = [Path|_],
    caught_problem(Path,
                   (   analysis_options(Settings, Given),
                       Options = [loaded_files(Files)|Given],
                       load_source(user, Options, Source),
                       Read = read(Source, Options)
                   ),
                   Read),
    (   Read = read(Source, Options)
    ->  source_results(request(Paths, [query_line(QueryLine)|Settings], Options, unseen), Source,
                       Results)
    ;   Results = [Read]
    ).

unseen(_).

%   Threads go to the sources first, and then to the predicates of each.

sources_results(Sources, request(Paths, Settings, Options, Progress), Results) :-
    option(jobs(Jobs), Settings, 1),
    length(Sources, Count),
    Threads is min(Jobs, Count),
    Each is Jobs // Threads,
    Request = request(Paths, [jobs(Each)|Settings], Options, Progress),
    (   Threads =:= 1
    ->  maplist(source_results(Request), Sources, Lists)
    ;   maplist(source_goal(Request), Sources, Lists, Goals),
        concurrent(Threads, Goals, [c_stack(268_435_456)])
    ),
    append(Lists, Results).

source_goal(Request, Source, Results, source_results(Request, Source, Results)).

source_results(Request, Source, Results) :-
    Request = request([Path|_], _, _, _),
    caught_problem(Path, source_task(Source, Request, Task), Task),
    (   Task = problem(_, _)
    ->  Results = [Task]
    ;   own_problem(Path, task_results(Task, Source, Request, Found), Found),
        ( is_list(Found) -> Results = Found ; Results = [Found] )
    ).

source_task(Source, request(Paths, Settings, Options, _), Task) :-
    (   option(check(true), Settings)
    ->  Task = inspect
    ;   option(mode(Text), Settings)
    ->  source_read_term(Source, Text, Pattern, _),
        pattern_reading(Source, Pattern, _, _),
        Task = ask(mode(Pattern), [])
    ;   option(query(Text), Settings)
    ->  source_read_term(Source, Text, Goal, Names),
        prepared(Options, subject_program(Source, query(Goal), _, _), _),
        Task = ask(query(Goal), Names)
    ;   heeds_query_line(Paths, Settings),
        (   option(query_line(Line), Settings)
        ->  Line = [Pattern]
        ;   source_query_line(Source, Pattern)
        )
    ->  line_subject(Source, Pattern, Subject),
        Task = ask(Subject, [])
    ;   option(diff(true), Settings)
    ->  throw(error(no_question, _))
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

task_results(ask(Subject, Names), Source, request([Path|_], Settings, Options, _), Results) :-
    plain_verdict(Source, Subject, Options, Verdict),
    Named = [variable_names(Names)|Options],
    (   ( option(brief(true), Settings) ; option(diff(true), Settings) )
    ->  answer_finding(Source, Subject, Verdict, Named, Finding)
    ;   explained(Source, Subject, Verdict, Named, Finding)
    ),
    atom_string(Path, File),
    Report = json{file:File, answer:Finding},
    (   \+ option(diff(true), Settings)
    ->  Results = [report(Report)]
    ;   repair_patch(Source, Subject, Verdict, Options, Patch)
    ->  Results = [patch(Patch, Report)]
    ;   functor(Verdict, Kind, _),
        no_patch(Kind, Cause),
        format(string(Line), "nonterm: ~w: no patch, as ~s", [Path, Cause]),
        Results = [warnings([Line]), patch("", Report)]
    ).
task_results(survey, Source, request(Paths, Settings, Options, Progress), Reports) :-
    source_keys(Source, Keys),
    source_files(Source, Files),
    length(Files, Count),
    option_value(Options, time_limit(Each)),
    Seconds is Each * max(1, Count),
    option(jobs(Jobs), Settings, 1),
    option(quick(Quick), Settings, false),
    survey(Source, Keys, [time_limit(Seconds), jobs(Jobs), quick(Quick)|Options], Progress, Tables),
    file_reports(Paths, Source, Files, Keys, Tables, Reports).
task_results(inspect, Source, request(_, Settings, Options, Progress), [inspected(Inspection)]) :-
    option(all(Notes), Settings, false),
    inspection(Source, [notes(Notes)|Options], Progress, Inspection).

no_patch(terminates, "it terminates as it is").
no_patch(unknown, "no loop was proved").
no_patch(loops, "no repair of the loop was proved").

file_reports([Path], _, _, _, Tables, Reports), \+ names_directory(Path) =>
    atom_string(Path, File),
    Reports = [report(json{file:File, predicates:Tables})].
file_reports(Paths, Source, Files, Keys, Tables, Reports) =>
    maplist(listed_under(Source, Files), Keys, Homes),
    pairs_keys_values(Pairs, Homes, Tables),
    findall(report(json{file:Shown, predicates:Own}),
            (   member(File, Files),
                findall(Table, member(File-Table, Pairs), Own),
                shown_path(Paths, File, Shown)
            ),
            Reports).

listed_under(Source, Files, Key, File) :-
    (   source_key_file(Source, Key, File),
        memberchk(File, Files)
    ->  true
    ;   Files = [File|_]
    ).

:- multifile prolog:error_message//1.

prolog:error_message(no_question) -->
    ['--diff needs a question: --mode, --query, or a %query line'-[]].
