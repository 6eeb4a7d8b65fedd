:- module(nonterm_command_loading,
          [ load_results/3,             % +Paths, +Settings, -Results
            loading_job/1,              % -Folder
            serve_loading_job/1         % +Folder
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(prolog_wrap)).
:- autoload(library(process), [process_create/3, process_kill/2, process_wait/2, process_wait/3]).
:- use_module('../options').
:- use_module('../source').
:- use_module(analysis).
:- use_module(inputs).
:- use_module(problems).

/** <module> `--load`: running the user's files in a process of their own

The child is the command again. It has no terminal and no pipe to the parent, so nothing that the
loaded code writes can reach the report. The two talk through the files of a private folder: `job`,
then `loaded` as a sign of life, then `results`.
*/

%!  load_results(+Paths:list, +Settings:list, -Results:list) is det.
%
%   As read_results/4, for the code that loading Paths leaves.

load_results(Paths, Settings, Results) :-
    Paths = [Path|_],
    caught_problem(Path, jobs(Paths, Settings, Jobs), Jobs),
    (   is_list(Jobs)
    ->  maplist(job_results(Path), Jobs, Lists),
        append(Lists, Results)
    ;   Results = [Jobs]
    ).

jobs(Paths, Settings, Jobs) :-
    analysis_options(Settings, Given),
    reading_options(Paths, Settings, Given, Reading),
    project_sources(Settings, Reading, Sources),
    maplist(source_job(Paths, Settings), Sources, Jobs).

source_job(Paths, Settings, Source, job(Paths, Files, QueryLine, Settings)) :-
    source_files(Source, Files),
    findall(Pattern, source_query_line(Source, Pattern), QueryLine).

job_results(Path, Job, Results) :-
    tmp_file(nonterm, Folder),
    caught_problem(Path,
                   setup_call_cleanup(make_directory(Folder),
                                      child_results(Folder, Job, Found),
                                      remove_folder(Folder)),
                   Found),
    ( is_list(Found) -> Results = Found ; Results = [Found] ).

remove_folder(Folder) :-
    forall(( member(Name, [job, loaded, results, part]), sent(Folder, Name, File) ),
           delete_file(File)),
    delete_directory(Folder).

child_results(Folder, Job, Results) :-
    send(Folder, job, Job),
    module_property(nonterm_command_loading, file(Here)),
    absolute_file_name('../../../bin/nonterm', Command, [relative_to(Here)]),
    current_prolog_flag(executable, Swipl),
    process_create(path(sh), [Command],
                   [ stdin(null), stdout(null), stderr(null), process(Child),
                     environment(['NONTERM_LOADING_JOB'=Folder, 'SWIPL'=Swipl])
                   ]),
    job_limits(Job, Loading, Analysing),
    (   ended(Child, Loading, sent(Folder, loaded, _), Early),
        (   Early == running
        ->  ended(Child, Analysing, fail, Status)
        ;   Status = Early
        )
    ->  true
    ;   process_kill(Child, kill),
        process_wait(Child, _),
        Status = timeout
    ),
    (   receive(Folder, results, Results)
    ->  true
    ;   sent(Folder, loaded, _)
    ->  throw(error(loading_process(analysing, Status, Analysing), _))
    ;   throw(error(loading_process(loading, Status, Loading), _))
    ).

%   The analysis keeps its own limit. The second one here is against threads of the loaded code.

job_limits(job(_, Files, _, Settings), Loading, Analysing) :-
    option_value(Settings, time_limit(Seconds)),
    length(Files, Count),
    Loading is max(3, Seconds),
    Analysing is 60 + 2 * Seconds * Count.

:- meta_predicate ended(+, +, 0, -).

%   Fails after Seconds. Status is `running` if Done came to hold first.

ended(Child, Seconds, Done, Status) :-
    get_time(Start),
    repeat,
    process_wait(Child, State, [timeout(0)]),
    get_time(Now),
    (   State \== timeout
    ->  !,
        Status = State
    ;   Done
    ->  !,
        Status = running
    ;   Now - Start > Seconds
    ->  !,
        fail
    ;   sleep(0.01),
        fail
    ).

send(Folder, Name, Term) :-
    atomic_list_concat([Folder, part], /, Part),
    atomic_list_concat([Folder, Name], /, File),
    setup_call_cleanup(open(Part, write, Out, [type(binary)]), fast_write(Out, Term), close(Out)),
    rename_file(Part, File).

sent(Folder, Name, File) :-
    atomic_list_concat([Folder, Name], /, File),
    exists_file(File).

receive(Folder, Name, Term) :-
    sent(Folder, Name, File),
    setup_call_cleanup(open(File, read, In, [type(binary)]), fast_read(In, Term), close(In)).

%!  loading_job(-Folder:atom) is semidet.
%
%   This process is the child. Any that the loaded code starts is not.

loading_job(Folder) :-
    getenv('NONTERM_LOADING_JOB', Folder),
    unsetenv('NONTERM_LOADING_JOB').

%!  serve_loading_job(+Folder:atom) is det.

:- dynamic complaint/1.

serve_loading_job(Folder) :-
    receive(Folder, job, job(Paths, Files, QueryLine, Settings)),
    working_directory(Directory, Directory),
    maplist(add_libraries, Paths),
    loaded(Files, Settings, Errors),
    working_directory(_, Directory),
    send(Folder, loaded, true),
    (   \+ keeps_going(Paths, Settings),
        include(subsumes_term(error(syntax_error(_), _)), Errors, [Error|Others])
    ->  Paths = [Path|_],
        refusal(Path, [Error|Others], Refusal),
        Results = [Refusal]
    ;   maplist(warning_line, Errors, Lines),
        loaded_results(Paths, Files, QueryLine, Settings, Found),
        Results = [warnings(Lines)|Found]
    ),
    send(Folder, results, Results).

add_libraries(Path) :-
    (   atom_concat(Path, '/prolog', Libraries),
        exists_directory(Libraries)
    ->  absolute_file_name(Libraries, Absolute),
        asserta(user:file_search_path(library, Absolute))
    ;   true
    ).

%   A script that ends in halt/0 has still been loaded, so halting only ends that directive.

loaded(Files, Settings, Errors) :-
    (   option(encoding(Encoding), Settings),
        Encoding \== auto
    ->  Options = [encoding(Encoding)]
    ;   Options = []
    ),
    setup_call_cleanup(( asserta((user:message_hook(Message, Kind, _) :-
                                     nonterm_command_loading:complained(Kind, Message)),
                                 Hook),
                         wrap_predicate(system:halt(_), nonterm, _, throw(error(halt_ignored, _)))
                       ),
                       forall(member(File, Files),
                              catch(load_files(user:File, [if(not_loaded)|Options]),
                                    Ball,
                                    complained(error, Ball))),
                       ( unwrap_predicate(system:halt/1, nonterm), erase(Hook) )),
    findall(Error, retract(complaint(Error)), Errors).

:- public complained/2.

complained(error, Message) :-
    (   Message = initialization_error(_, Error, File:Line)
    ->  true
    ;   source_location(File, Line)
    ->  Error = Message
    ;   Error = Message
    ),
    (   nonvar(File),
        Error = error(Formal, Context),
        \+ subsumes_term(file(_, _, _, _), Context)
    ->  assertz(complaint(error(Formal, file(File, Line, -1, 0))))
    ;   assertz(complaint(Error))
    ).

:- multifile prolog:error_message//1.

prolog:error_message(halt_ignored) -->
    ['The program tried to halt here; loading went on'-[]].
prolog:error_message(loading_process(Stage, Status, Seconds)) -->
    (   { Status \== timeout }
    ->  ['The process that was ~w the code ended with ~q'-[Stage, Status]]
    ;   { Stage == loading }
    ->  ['Loading did not finish within ~w s. Raise --time-limit, or look for a directive that \c
          hangs with --check and without --load'-[Seconds]]
    ;   ['The process that was analysing the code did not finish within ~w s'-[Seconds]]
    ).
