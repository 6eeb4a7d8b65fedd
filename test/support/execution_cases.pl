:- module(execution_cases,
          [ text_target/4,              % +Text, +Subject, -Program, -Target
            proved_loop/4,              % +Program, +Target, -Witness, -Certificate
            checked_loop/4,             % +Text, +Subject, -Witness, -Certificate
            accepted/3,                 % +Text, +Query, +Certificate
            overruns/3,                 % +Text, +Goal, +Inferences
            with_text_file/3            % +Text, -File, :Goal
          ]).
:- use_module(library(apply), []).
:- use_module(library(dif), []).
:- use_module(library(modules)).
:- use_module('../../prolog/nonterm/analysis/execution/loops').
:- use_module('../../prolog/nonterm/analysis/modes').
:- use_module('../../prolog/nonterm/check/execution').
:- use_module('../../prolog/nonterm/program').
:- use_module('../../prolog/nonterm/source').

/** <module> Small programs, written as text, for the tests of real loops
*/

:- meta_predicate with_text_file(+, -, 0).

%!  with_text_file(+Text:string, -File:atom, :Goal:callable) is semidet.

with_text_file(Text, File, Goal) :-
    setup_call_cleanup(tmp_file_stream(File, Stream, [extension(pl)]),
                       ( write(Stream, Text), close(Stream), once(Goal) ),
                       delete_file(File)).

%!  text_target(+Text:string, +Subject:compound, -Program, -Target:compound) is det.
%
%   Subject is mode(Pattern), typed(Name, Types) or a goal.

text_target(Text, Subject, Program, Target) :-
    with_text_file(Text, File, load_source(user, [file(File)], Source)),
    (   Subject = mode(Pattern)
    ->  pattern_mode(Pattern, PI, Mode),
        source_key(Source, PI, Key),
        source_program(Source, [Key], Program),
        Target = mode(Key, Mode)
    ;   Subject = typed(Name, Types)
    ->  length(Types, Arity),
        source_key(Source, Name/Arity, Key),
        source_program(Source, [Key], Program),
        Target = typed(Key, Types)
    ;   query_program(Source, Subject, Program, Key, Head),
        Target = query(Key, Head)
    ).

%!  proved_loop(+Program, +Target:compound, -Witness:callable, -Certificate:compound) is semidet.
%
%   What the search finds at one of the first three efforts. Nothing has checked it yet.

proved_loop(Program, Target, Witness, Certificate) :-
    between(1, 3, Effort),
    attempt(Program, Target, Effort, loops(Witness, Certificate)),
    !.

%!  checked_loop(+Text:string, +Subject:compound, -Witness:callable,
%!               -Certificate:compound) is semidet.
%!  accepted(+Text:string, +Query:callable, +Certificate:compound) is semidet.

checked_loop(Text, Subject, Witness, Certificate) :-
    text_target(Text, Subject, Program, Target),
    proved_loop(Program, Target, Witness, Certificate),
    arg(1, Target, Key),
    check_loop(Program, Key, Witness, Certificate, _).

accepted(Text, Query, Certificate) :-
    text_target(Text, Query, Program, query(Key, Witness)),
    check_loop(Program, Key, Witness, Certificate, _).

%!  overruns(+Text:string, +Goal:callable, +Inferences:integer) is semidet.
%
%   SWI-Prolog does not finish `Goal, false` within Inferences. Standard input is empty.

overruns(Text, Goal, Inferences) :-
    % An inference limit that strikes inside a findall/3 disturbs the others of its thread.
    Run = in_temporary_module(Module, true,
                              execution_cases:overruns(Text, Module, Goal, Inferences)),
    thread_create(Run, Thread),
    thread_join(Thread, Status),
    ( Status = exception(Error) -> throw(Error) ; Status == true ).

:- public overruns/4.

overruns(Text, Module, Goal, Limit) :-
    string_concat(":- style_check(-singleton), style_check(-no_effect), \c
                   set_prolog_flag(optimise_unify, false).\n", Text, Quiet),
    with_text_file(Quiet, File, load_files(Module:File, [silent(true)])),
    open_string("", Empty),
    set_stream(Empty, alias(user_input)),
    set_input(Empty),
    with_output_to(string(_),
                   catch(call_with_inference_limit(( Module:Goal, fail ; true ), Limit, Outcome),
                         _,
                         Outcome = raised)),
    abolish_module_tables(Module),
    close(Empty),
    Outcome == inference_limit_exceeded.
