:- module(nonterm_command_batch,
          [ run_batch/3                 % +Files, +Settings, -Status
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../report/terms').
:- use_module(analysis).
:- use_module(output).
:- use_module(progress).

/** <module> Analysing files in threads, and reporting in order

Workers take files from one queue and answer on another. Only the calling thread writes.
*/

%!  run_batch(+Files:list, +Settings:list, -Status:between(0, 3)) is det.

run_batch(Files, Given, Status) :-
    length(Files, Count),
    option(jobs(Jobs), Given, 1),
    Workers is min(Jobs, Count),
    Each is Jobs // Workers,
    (   Count > 1
    ->  Settings = [jobs(Each), several(true)|Given]
    ;   Settings = Given
    ),
    message_queue_create(Work),
    message_queue_create(Answers),
    forall(nth1(Number, Files, File), thread_send_message(Work, Number-File)),
    findall(Thread,
            (   between(1, Workers, _),
                thread_create(work(Work, Answers, Settings), Thread, [c_stack(268_435_456)])
            ),
            Threads),
    new_progress(Settings, Progress),
    foldl(report_file(batch(Answers, Count, Settings)), Files,
          state(1, 0, 0, Progress), state(_, Written, Status, _)),
    option(format(Format), Settings, text),
    finish_reports(Format, Written),
    maplist(thread_join, Threads).

work(Work, Answers, Settings) :-
    repeat,
    (   thread_get_message(Work, Number-File, [timeout(0)])
    ->  catch(file_outcome(File, Settings, tell_progress(Answers, Number), Outcome),
              Ball,
              (   thread_send_message(Answers, Number-internal(Ball)),
                  fail
              )),
        thread_send_message(Answers, Number-Outcome),
        fail
    ;   !
    ).

tell_progress(Answers, Number, Step) :-
    thread_send_message(Answers, Number-Step).

report_file(Batch, File, state(Number, Written0, Status0, Progress0),
            state(Next, Written, Status, Progress)) :-
    Batch = batch(_, _, Settings),
    awaited(Batch, Number, File, started, Outcome, Progress0, Progress1),
    clear_progress(Progress1, Progress),
    (   Outcome = report(Finding)
    ->  option(format(Format), Settings, text),
        write_report(Format, Written0, Settings, Finding),
        flush_output(user_output),
        Written is Written0 + 1
    ;   write_problem(File, Outcome),
        Written = Written0
    ),
    outcome_status(Outcome, Settings, Own),
    Status is max(Status0, Own),
    Next is Number + 1.

awaited(Batch, Number, File, Step0, Outcome, Progress0, Progress) :-
    Batch = batch(Answers, Count, _),
    (   thread_get_message(Answers, Number-Message, [timeout(0.25)])
    ->  true
    ;   Message = Step0
    ),
    (   step_text(Message, Step)
    ->  format(string(Text), "[~D/~D] ~w~s", [Number, Count, File, Step]),
        show_progress(Text, Progress0, Progress1),
        awaited(Batch, Number, File, Message, Outcome, Progress1, Progress)
    ;   Outcome = Message,
        Progress = Progress0
    ).

step_text(started, "").
step_text(at(Pass, Key), Text) :-
    Key = _:PI,
    indicator_text(PI, Indicator),
    format(string(Text), ", pass ~d of 4: ~s", [Pass, Indicator]).

outcome_status(bad_input(_), _, 2).
outcome_status(internal(_), _, 3).
outcome_status(report(Finding), Settings, Status) :-
    (   option(fail_on(Level), Settings),
        verdict_in(Finding, Verdict),
        fails(Level, Verdict)
    ->  Status = 1
    ;   Status = 0
    ).

fails(loops, loops).
fails(unknown, loops).
fails(unknown, unknown).

verdict_in(Finding, Verdict) :-
    get_dict(answer, Finding, Answer),
    get_dict(verdict, Answer, Verdict).
verdict_in(Finding, Verdict) :-
    get_dict(predicates, Finding, Predicates),
    member(Predicate, Predicates),
    member(Column-Verdict, [looping-loops, undecided-unknown]),
    get_dict(Column, Predicate, [_|_]).
