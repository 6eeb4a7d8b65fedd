:- module(nonterm_program_builtins,
          [ builtin/2,                  % ?Head, -Properties
            builtin_entry/4,            % ?Head, ?Home, -Requirements, -Properties
            without_entry/3,            % +Goal, -Why, -Reason
            reason/2,                   % ?Reason, ?Provided
            test_holds/1,               % +Test
            builtin_runnable/1,         % +Goal
            is_exact/1                  % +Properties
          ]).
:- use_module(library(apply)).
:- use_module(arithmetic).
:- use_module(dicts).
:- use_module(renaming).

:- multifile entry/4, no_entry/4.

:- use_module('builtins/constraints', []).
:- use_module('builtins/libraries', []).
:- use_module('builtins/numbers', []).
:- use_module('builtins/packages', []).
:- use_module('builtins/state', []).
:- use_module('builtins/streams', []).
:- use_module('builtins/system', []).
:- use_module('builtins/terms', []).
:- use_module('builtins/text', []).

/** <module> The table of built-ins

The entries are in builtins/, by topic. docs/builtins.md gives the meaning of the properties. A call
that raises has terminated.
*/

%!  builtin(?Head:callable, -Properties:list) is nondet.
%
%   One row for each built-in; semidet if Head is bound. It speaks of the goals that a program has
%   as `builtin(Goal, At)`.

builtin(Head, Properties) :-
    entry(Head, _, _, Properties).

%!  builtin_entry(?Head:callable, ?Home:atom, -Requirements:list, -Properties:list) is nondet.
%
%   Home is `system` or a library's module. Properties hold of a call that meets Requirements, which
%   requirements.pl decides.

builtin_entry(Head, Home, Requirements, Properties) :-
    entry(Head, Home, Requirements, Properties).

%!  without_entry(+Goal:callable, -Why:atom, -Reason:atom) is semidet.
%
%   The built-in Goal is opaque on purpose. Why is for the user.

without_entry(Goal, Why, Reason) :-
    functor(Goal, Name, Arity, _),
    no_entry(Name, Arity, Why, Reason),
    !.

%!  reason(?Reason:atom, ?Provided:boolean) is nondet.
%
%   Provided says whether a proof may take such a goal to terminate and do no more than bind.

reason(calls_unseen_code, true).                % a hook, or a goal that it is handed as data
reason(loads_code, true).
reason(runs_elsewhere, true).                   % in another thread or engine
reason(interactive, true).
reason(sees_additions, true).                   % its answers go on while the caller adds more
reason(not_modelled, true).                     % too rare or too internal to be worth an entry
reason(changes_terms, false).                   % in place, which spoils sizes and groundness
reason(delays, false).
reason(changes_control, false).
reason(changes_program, false).
reason(changes_builtins, false).

%!  test_holds(+Test:compound) is semidet.
%
%   Test, of the table's vocabulary, holds now.

test_holds(var(_)) :-                           % X alone cannot show that it occurs once
    !,
    fail.
test_holds(list(X)) :-
    !,
    is_list(X).
test_holds(spine(X)) :-
    !,
    '$skip_list'(_, X, End),
    nonvar(End).
test_holds(Test) :-
    call(Test).

%!  builtin_runnable(+Goal:callable) is semidet.
%!  is_exact(+Properties:list) is semidet.
%
%   An analysis may run Goal, or the goal with these Properties, as it is now: that has no effect,
%   and gives the same answers or error every time. There may be endless answers.

builtin_runnable(Goal) :-
    Goal \= throw(_),                           % its ball would pass for one of ours
    builtin(Goal, Properties),
    !,
    is_exact(Properties),
    \+ sees_key_order(Goal),
    \+ too_large_to_compare(Goal).

is_exact(Properties) :-
    (   memberchk(exact, Properties)
    ->  true
    ;   memberchk(exact(Tests), Properties),
        maplist(test_holds, Tests)
    ),
    (   memberchk(evaluates(Expressions), Properties)
    ->  acyclic_term(Expressions),
        maplist(pure_expression, Expressions)
    ;   true
    ).
