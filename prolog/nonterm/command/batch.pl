:- module(nonterm_command_batch,
          [ run_batch/3                 % +Paths, +Settings, -Status
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../report/terms').
:- use_module('../source/errors', [input_limit/2]).
:- use_module(analysis).
:- use_module(check_output).
:- use_module(loading).
:- use_module(output).
:- use_module(problems).
:- use_module(progress).

/** <module> Analysing files and projects in threads, and reporting in order

A *project* is a list of files and directories. Workers take projects from one queue and answer on
another. Only the calling thread writes.
*/

%!  run_batch(+Paths:list, +Settings:list, -Status:between(0, 3)) is det.

run_batch(Paths, Given, Status) :-
    with_input_text(Given, Settings0),
    projects(Paths, Settings0, Projects),
    length(Projects, Count),
    option(jobs(Jobs), Given, 1),
    Workers is min(Jobs, Count),
    Each is Jobs // Workers,
    (   Count > 1
    ->  Settings = [jobs(Each), several(true)|Settings0]
    ;   Settings = Settings0
    ),
    message_queue_create(Work),
    message_queue_create(Answers),
    forall(nth1(Number, Projects, Project), thread_send_message(Work, Number-Project)),
    findall(Thread,
            (   between(1, Workers, _),
                thread_create(work(Work, Answers, Settings), Thread, [c_stack(268_435_456)])
            ),
            Threads),
    new_progress(Settings, Progress),
    foldl(report_project(batch(Answers, Count, Settings)), Projects,
          1-Progress-(0-0), _-_-(Written-Status)),
    option(format(Format), Settings, text),
    finish_reports(Format, Written),
    maplist(thread_join, Threads).

with_input_text(Given, Settings) :-
    (   option(stdin_name(File), Given)
    ->  set_stream(user_input, encoding(octet)),
        prompt(_, ''),
        input_limit(file_size, Limit),
        Most is Limit + 1,
        read_string(user_input, Most, Bytes),
        Settings = [text(File, Bytes)|Given]
    ;   Settings = Given
    ).

%   --check takes its arguments together, as one file's calls show what another is meant for. A
%   path that is not there fails by itself.

projects(Paths, Settings, Projects) :-
    (   option(check(true), Settings),
        partition(present(Settings), Paths, [Present|Others], Absent)
    ->  findall([Path], member(Path, Absent), Projects, [[Present|Others]])
    ;   findall([Path], member(Path, Paths), Projects)
    ).

present(Settings, Path) :-
    atom(Path),
    ( option(stdin_name(Path), Settings) -> true ; access_file(Path, read) ).

work(Work, Answers, Settings) :-
    repeat,
    (   thread_get_message(Work, Number-Project, [timeout(0)])
    ->  Project = [Path|_],
        own_problem(Path, project_results(Project, Settings, told(Answers, Number), Found), Found),
        ( is_list(Found) -> Results = Found ; Results = [Found] ),
        thread_send_message(Answers, Number-done(Results)),
        fail
    ;   !
    ).

:- meta_predicate project_results(+, +, 1, -).

project_results(Project, Settings, Progress, Results) :-
    (   option(load(true), Settings)
    ->  load_results(Project, Settings, Results)
    ;   read_results(Project, Settings, Progress, Results)
    ).

told(Answers, Number, Step) :-
    thread_send_message(Answers, Number-Step).

%   A tally is Written-Status: the reports so far, and the exit status.

report_project(Batch, Project, Number-Progress0-Tally0, Next-Progress-Tally) :-
    Batch = batch(_, _, Settings),
    awaited(Batch, Number, Project, started, Results, Progress0, Progress1),
    clear_progress(Progress1, Progress),
    partition(subsumes_term(inspected(_)), Results, Inspected, Others),
    (   Inspected == []
    ->  All = Others
    ;   maplist(arg(1), Inspected, Inspections),
        append(Others, [checked(Project, Inspections)], All)
    ),
    foldl(reported(Settings), All, Tally0, Tally),
    flush_output(user_output),
    Next is Number + 1.

reported(Settings, Result, Written0-Status0, Written-Status) :-
    write_result(Result, Settings, Written0, Own),
    ( Result = report(_) -> Written is Written0 + 1 ; Written = Written0 ),
    Status is max(Status0, Own).

write_result(warnings(Lines), _, _, 0) :-
    write_diagnostics(Lines).
write_result(problem(Status, Lines), _, _, Status) :-
    flush_output(user_output),
    write_diagnostics(Lines).
write_result(checked(Project, Inspections), Settings, _, Status) :-
    write_check(Project, Inspections, Settings, Status).
write_result(report(Finding), Settings, Written, Status) :-
    option(format(Format), Settings, text),
    write_report(Format, Written, Settings, Finding),
    finding_status(Finding, Settings, Status).
write_result(patch(Octets, Finding), Settings, _, Status) :-
    set_stream(user_output, encoding(octet)),
    write(user_output, Octets),
    finding_status(Finding, Settings, Status).

finding_status(Finding, Settings, Status) :-
    (   option(fail_on(Level), Settings),
        verdict_in(Finding, Verdict),
        fails(Level, Verdict)
    ->  Status = 1
    ;   Status = 0
    ).

awaited(Batch, Number, Project, Step0, Results, Progress0, Progress) :-
    Batch = batch(Answers, Count, _),
    (   thread_get_message(Answers, Number-Message, [timeout(0.25)])
    ->  true
    ;   Message = Step0
    ),
    (   Message = done(Results)
    ->  Progress = Progress0
    ;   (   Progress0 == none
        ->  Progress1 = none
        ;   step_text(Message, Step),
            Project = [Path|_],
            format(string(Text), "[~D/~D] ~w~s", [Number, Count, Path, Step]),
            show_progress(Text, Progress0, Progress1)
        ),
        awaited(Batch, Number, Project, Message, Results, Progress1, Progress)
    ).

step_text(at(Pass, _:PI), Text) =>
    indicator_text(PI, Indicator),
    format(string(Text), ", pass ~w: ~s", [Pass, Indicator]).
step_text(checking(Key), Text) =>
    indicator_text(Key, Indicator),
    format(string(Text), ": ~s", [Indicator]).
step_text(_, Text) =>
    Text = "".

fails(loops, loops).
fails(unknown, loops).
fails(unknown, unknown).

verdict_in(Finding, Verdict) :-
    get_dict(answer, Finding, Answer),
    get_dict(verdict, Answer, Verdict).
verdict_in(Finding, unknown) :-
    get_dict(unread, Finding, true).
verdict_in(Finding, Verdict) :-
    get_dict(predicates, Finding, Predicates),
    member(Predicate, Predicates),
    member(Column-Verdict, [looping-loops, undecided-unknown]),
    get_dict(Column, Predicate, [_|_]).
