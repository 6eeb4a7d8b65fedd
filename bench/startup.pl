:- module(bench_startup, [run/1]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../test/support/subprocess').

/** <module> The first answer of a new process
*/

%!  run(+Corpus:atom) is det.
%
%   Print the time to load the library and ask about append/3, against that of a bare swipl.

run(_) :-
    pack_path('prolog/nonterm', Library),
    format(atom(Goal), "use_module(~q), loop_conditions(append/3, 2, _)", [Library]),
    numlist(1, 21, Turns),
    maplist(turn(Goal), Turns, Bare, Asked),
    maplist(median, [Bare, Asked], [Before, After]),
    Ratio is After / Before,
    format("bare swipl ~3f s, with use_module and loop_conditions ~3f s: ~1f times~n",
           [Before, After, Ratio]).

turn(Goal, _, Bare, Asked) :-
    maplist(process_seconds, [true, Goal], [Bare, Asked]).

process_seconds(Goal, Seconds) :-
    current_prolog_flag(executable, Prolog),
    run_process(Prolog, ['-g', Goal, '-t', halt], 60, [], run(exit(0), _, _, Seconds)).

median(Times, Median) :-
    msort(Times, Sorted),
    length(Sorted, Count),
    Middle is Count // 2,
    nth0(Middle, Sorted, Median).
