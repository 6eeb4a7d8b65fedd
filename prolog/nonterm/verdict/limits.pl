:- module(nonterm_limits,
          [ within_limits/3,            % +Options, :Goal, -Outcome
            within_memory/2             % +Options, :Goal
          ]).
:- use_module(library(time)).
:- use_module('../options').

/** <module> The outer caps on time and memory
*/

:- meta_predicate
    within_limits(+, 0, -),
    within_memory(+, 0).

%!  within_limits(+Options:list, :Goal:callable, -Outcome:any) is semidet.
%
%   Run Goal once. Outcome is `finished`, or the option that stopped it. A time limit of the
%   caller passes through, as ours throws a ball of its own.

within_limits(Options, Goal, Outcome) :-
    option_value(Options, time_limit(Seconds)),
    option_value(Options, memory_limit(Bytes)),
    prolog_current_frame(Frame),
    catch(catch(( within_memory(Options, before_deadline(Seconds, nonterm_deadline(Frame), Goal)),
                  Outcome = finished
                ),
                nonterm_deadline(Frame),
                Outcome = time_limit(Seconds)),
          error(resource_error(_), _),
          Outcome = memory_limit(Bytes)).

before_deadline(Seconds, Ball, Goal) :-
    (   Seconds > 1.0e8
    ->  once(Goal)
    ;   setup_call_cleanup(alarm(Seconds, throw(Ball), Alarm, [install(false)]),
                           once((install_alarm(Alarm), Goal)),
                           remove_alarm(Alarm))
    ).

%!  within_memory(+Options:list, :Goal:callable) is semidet.
%
%   Run Goal once, raising a resource error if its stacks outgrow the memory limit. The stack limit
%   is the calling thread's own. It is only ever lowered, and is put back.

within_memory(Options, Goal) :-
    option_value(Options, memory_limit(Bytes)),
    current_prolog_flag(stack_limit, Limit),
    statistics(stack, Allocated),
    Cap is Allocated + Bytes,
    (   Cap < Limit
    ->  setup_call_cleanup(set_prolog_flag(stack_limit, Cap),
                           once(Goal),
                           set_prolog_flag(stack_limit, Limit))
    ;   once(Goal)
    ).
