:- module(support_deadline,
          [ expiring_at/4               % +Step, +Count, -Option, :Goal
          ]).
:- use_module(library(prolog_wrap)).
:- use_module(library(time)).

/** <module> A time limit that ends at a chosen step

A tiny limit would not do: another thread delivers the alarm, so the machine's load decides how
much work is done first.
*/

:- meta_predicate expiring_at(+, +, -, 0).
:- public stepped/1.

%!  expiring_at(+Step:callable, +Count:positive_integer, -Option:compound, :Goal:callable)
%!      is semidet.
%
%   Run Goal once. It must pass on Option, a time limit that ends just before call number Count
%   of Step, a qualified head, and not otherwise.

expiring_at(Step, Count, time_limit(3600), Goal) :-
    flag(support_deadline, _, Count),
    setup_call_cleanup(wrap_predicate(Step, deadline, Call, support_deadline:stepped(Call)),
                       once(Goal),
                       unwrap_predicate(Step, deadline)).

stepped(Call) :-
    flag(support_deadline, Left, Left - 1),
    (   Left =:= 1
    ->  once(current_alarm(_, nonterm_limits:_, Alarm, _)),
        uninstall_alarm(Alarm),
        install_alarm(Alarm, 0),
        sleep(60)
    ;   call(Call)
    ).
