:- module(support_run_query, []).
:- set_module(base(system)).

/** <module> The child process of real_run/3

Consults the file of its argument, runs the query on its input, and prints the outcome. Another
thread watches the limits, because a program can catch the exception of
call_with_inference_limit/3.
*/

:- initialization(run_query, main).

:- dynamic
    phase/1,
    redefined/1,
    declared/0.
:- multifile
    user:term_expansion/2,
    user:goal_expansion/2.
:- public call_own/1.

%   inference_limit(?Seconds, ?Inferences): after Seconds of CPU, Inferences are too many. Where
%   each answer returns through all the calls before it, time grows with their square.

inference_limit(0, 1_000_000).
inference_limit(1, 10_000).

seconds_limit(5).

run_query :-
    current_prolog_flag(argv, Arguments),
    once(append(_, [File], Arguments)),
    set_stream(user_input, encoding(utf8)),
    read_string(user_input, _, Text),
    silence_output(Reply),
    consult_program(File, Module),
    term_string(Goal, Text, [module(Module)]),
    statistics(inferences, Inferences),
    statistics(cputime, Seconds),
    Start = start(Inferences, Seconds),
    thread_create(watch(Start, Reply), _, [detached(true)]),
    catch((Module:Goal, false ; Ending = finished), Ball, ending(Ball, Ending)),
    (   exceeded(Start, Limit)
    ->  reply(Reply, exceeded(Limit))
    ;   reply(Reply, Ending)
    ).

silence_output(Reply) :-
    stream_property(Reply, file_no(1)),
    !,
    open_null_stream(Null),
    set_stream(Null, alias(user_output)),
    set_output(Null).

ending(Ball, Ending) :-
    (   subsumes_term(error(resource_error(_), _), Ball)
    ->  Ending = exceeded(memory)
    ;   format(string(Text), "~W", [Ball, [max_depth(6), quoted(true)]]),
        Ending = raised(Text)
    ).

watch(Start, Reply) :-
    (   exceeded(Start, Limit)
    ->  reply(Reply, exceeded(Limit))
    ;   sleep(0.005),
        watch(Start, Reply)
    ).

exceeded(start(Inferences0, Seconds0), inferences) :-
    thread_statistics(main, inferences, Inferences),
    thread_statistics(main, cputime, Seconds),
    inference_limit(After, Limit),
    Seconds - Seconds0 >= After,
    Inferences - Inferences0 > Limit.
exceeded(start(_, Seconds), time) :-
    thread_statistics(main, cputime, Now),
    seconds_limit(Limit),
    Now - Seconds > Limit.

reply(Stream, Outcome) :-
    format(Stream, "~q~n", [Outcome]),
    flush_output(Stream).

%   A file's own definitions win over built-ins. A first reading finds them, as they must be
%   declared before any clause that calls them is compiled.

consult_program(File, Module) :-
    set_prolog_flag(optimise_unify, false),
    absolute_file_name(File, Path, [access(read)]),
    forall(member(Phase, [survey, compile]),
           setup_call_cleanup(asserta(phase(Phase-Path)),
                              load_files(program:Path, [encoding(utf8)]),
                              retractall(phase(_)))),
    (   module_property(Module, file(Path))
    ->  true
    ;   Module = program
    ).

expansion(survey, Term, []) :-
    Term \= (:- _),
    Term \== end_of_file,
    Term \== begin_of_file,
    (   clause_head(Term, Head),
        functor(Head, Name, Arity),
        current_predicate(system:Name/Arity),
        \+ redefined(Head)
    ->  functor(General, Name, Arity),
        assertz(redefined(General))
    ;   true
    ).
expansion(compile, Term, _) :-
    Term \= (:- _),
    Term \== begin_of_file,
    \+ declared,
    assertz(declared),
    prolog_load_context(module, Module),
    forall(redefined(Head), redefine_system_predicate(Module:Head)),
    fail.

clause_head((Rule --> Body), Head) =>
    dcg_translate_rule((Rule --> Body), (Head :- _)).
clause_head((Written :- _), Head) =>
    callable(Written),
    Head = Written.
clause_head(Fact, Head) =>
    callable(Fact),
    Head = Fact.

user:term_expansion(Term, Expanded) :-
    phase(Phase-Path),
    prolog_load_context(source, Path),
    expansion(Phase, Term, Expanded).

%   The compiler would turn calls such as var/1 and =/2 into instructions, redefined or not.

user:goal_expansion(Goal, support_run_query:call_own(Module:Goal)) :-
    phase(compile-Path),
    prolog_load_context(source, Path),
    \+ \+ redefined(Goal),
    prolog_load_context(module, Module).

call_own(Goal) :-
    call(Goal).
