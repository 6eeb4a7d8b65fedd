:- module(nonterm_limits,
          [ within_limits/3,            % +Options, :Goal, -Outcome
            with_deadline/2,            % +Options0, -Options
            with_share/3,               % +Share, +Options0, -Options
            prepared/3,                 % +Options, :Goal, -Outcome
            past_deadline/2,            % +Options, -Limit
            with_analysis_flags/2       % +Options, :Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(time)).
:- use_module('../options').
:- use_module('../source/flags', [assumed_flag/2]).

/** <module> The outer caps on time and memory
*/

:- meta_predicate
    within_limits(+, 0, -),
    prepared(+, 0, -),
    with_analysis_flags(+, 0).

%!  within_limits(+Options:list, :Goal:callable, -Outcome:any) is semidet.
%
%   Run Goal once. Outcome is `finished`, or the option that stopped it. A time limit of the
%   caller passes through, as ours throws a ball of its own. Goal is not started past the deadline.

within_limits(Options, _, Outcome) :-
    past_deadline(Options, Limit),
    !,
    Outcome = Limit.
within_limits(Options, Goal, Outcome) :-
    option_value(Options, time_limit(Seconds)),
    (   memberchk(deadline(Deadline), Options)
    ->  get_time(Now),
        Left is min(Seconds, max(Deadline - Now, 0))
    ;   Left = Seconds
    ),
    option_value(Options, memory_limit(Bytes)),
    catch(with_analysis_flags(Options, timed(Left, Seconds, Goal, Outcome)),
          error(resource_error(_), _),
          Outcome = memory_limit(Bytes)).

%!  with_deadline(+Options0:list, -Options:list) is det.
%
%   The time limit starts now, unless it has started. All work under Options then shares it, through
%   the internal option deadline(Time).

with_deadline(Options0, Options) :-
    (   memberchk(deadline(_), Options0)
    ->  Options = Options0
    ;   option_value(Options0, time_limit(Seconds)),
        get_time(Now),
        Deadline is Now + min(Seconds, 1.0e9),
        Options = [deadline(Deadline)|Options0]
    ).

%!  with_share(+Share:number, +Options0:list, -Options:list) is det.
%
%   Options end when Share of the time that is left until the deadline of Options0 is over.

with_share(Share, Options0, [deadline(End)|Options0]) :-
    memberchk(deadline(Deadline), Options0),
    get_time(Now),
    End is Now + (Deadline - Now) * min(Share, 1).

%!  prepared(+Options:list, :Goal:callable, -Outcome:any) is semidet.
%
%   Run Goal, which reads the program or the question, within the time limit. However short that is,
%   Goal gets long enough to raise the error of an ordinary bad input.

prepared(Options, Goal, Outcome) :-
    with_deadline(Options, Timed),
    memberchk(deadline(Deadline), Timed),
    get_time(Now),
    option_value(Options, time_limit(Seconds)),
    Left is max(min(Deadline - Now, Seconds), 0.25),
    timed(Left, Seconds, Goal, Outcome).

timed(Left, Seconds, Goal, Outcome) :-
    prolog_current_frame(Frame),
    Ball = nonterm_deadline(Frame),
    catch(( before_deadline(Left, Ball, Goal), Outcome = finished ),
          Ball,
          Outcome = time_limit(Seconds)).

%!  past_deadline(+Options:list, -Limit:compound) is semidet.
%
%   The time is over. Limit is the option that set it.

past_deadline(Options, time_limit(Seconds)) :-
    memberchk(deadline(Deadline), Options),
    get_time(Now),
    Now >= Deadline,
    option_value(Options, time_limit(Seconds)).

before_deadline(Seconds, Ball, Goal) :-
    (   Seconds > 1.0e8
    ->  once(Goal)
    ;   Ball = nonterm_deadline(Frame),
        (   autoloading(Frame)
        ->  Expiry = throw(Ball)
        ;   Expiry = expire(Ball)
        ),
        setup_call_cleanup(alarm(Seconds, Expiry, Alarm, [install(false)]),
                           once((install_alarm(Alarm), Goal)),
                           remove_alarm(Alarm))
    ).

%   The alarm repeats until it is removed, as a built-in can swallow its exception. It waits for
%   the autoloader, which an exception would leave with a predicate undefined for good.

expire(Ball) :-
    forall(current_alarm(_, nonterm_limits:expire(Ball), Alarm, _),
           (   uninstall_alarm(Alarm),
               install_alarm(Alarm, 0.02)
           )),
    prolog_current_frame(Frame),
    (   autoloading(Frame)
    ->  true
    ;   throw(Ball)
    ).

autoloading(Frame) :-
    prolog_frame_attribute(Frame, parent_goal, system:'$undefined_procedure'(_, _, _, _)).

%!  with_analysis_flags(+Options:list, :Goal:callable) is semidet.
%
%   Run Goal once, raising a resource error if its stacks outgrow the memory limit. For a program
%   that is not loaded, unification and arithmetic have their standard flags meanwhile. All these
%   flags are the calling thread's own, and are put back.

with_analysis_flags(Options, Goal) :-
    findall(Flag-Value, needed_flag(Options, Flag, Value), Needed),
    findall(Flag-Value, ( member(Flag-_, Needed), current_prolog_flag(Flag, Value) ), Own),
    setup_call_cleanup(maplist(set_flag, Needed), once(Goal), maplist(set_flag, Own)).

set_flag(Flag-Value) :-
    set_prolog_flag(Flag, Value).

needed_flag(Options, stack_limit, Cap) :-
    option_value(Options, memory_limit(Bytes)),
    current_prolog_flag(stack_limit, Limit),
    statistics(stack, Allocated),
    Cap is Allocated + Bytes,
    Cap < Limit.
% The analyses run built-ins, and a program that is not loaded does not share the host's flags.
needed_flag(Options, Flag, Value) :-
    once(( member(Text, [file(_), files(_), clauses(_)]), option_value(Options, Text) )),
    member(Flag, [ occurs_check, iso, prefer_rationals, float_overflow, float_zero_div,
                   float_undefined, float_rounding
                 ]),
    assumed_flag(Flag, Value),
    \+ current_prolog_flag(Flag, Value).
