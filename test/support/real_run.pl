:- module(support_real_run,
          [ real_run/3,                 % +File, +GoalText, -Outcome
            endless/1                   % +Outcome
          ]).
:- use_module(library(process)).
:- use_module(library(readutil)).
:- use_module(subprocess).

/** <module> What a query really does

The program is consulted by another SWI-Prolog, which knows nothing of the pack.
*/

%!  real_run(+File:atom, +GoalText:text, -Outcome) is det.
%
%   Run `Goal, false` against File. Outcome is `finished`, raised(ErrorText), `not_run`, or
%   exceeded(Limit), where Limit is `inferences`, `memory` or `time`.

real_run(File, GoalText, Outcome) :-
    pack_path('test/support/run_query.pl', Script),
    prolog_command([Script, '--', File], Prolog, Arguments),
    setup_call_cleanup(process_create(Prolog, Arguments,
                                      [ stdin(pipe(Query)), stdout(pipe(Reply)), stderr(null),
                                        process(Child)
                                      ]),
                       (   set_stream(Query, encoding(utf8)),
                           call_cleanup(write(Query, GoalText), close(Query, [force(true)])),
                           read_line_to_string(Reply, Line)
                       ),
                       (   process_kill(Child, kill),
                           process_wait(Child, _),
                           close(Reply)
                       )),
    (   Line == end_of_file
    ->  Outcome = not_run
    ;   term_string(Outcome, Line)
    ).

%!  endless(+Outcome) is semidet.
%
%   The query showed no sign of finishing. A loop whose terms grow can reach the limit of memory
%   or of time before that of inferences.

endless(exceeded(_)).
