:- module(support_profiled,
          [ ticks_during/1,             % :Goal
            first_use/0
          ]).
:- use_module('../../prolog/nonterm/analysis/termination/polyhedra').

/** <module> The first use of PPL, under the profiler
*/

:- meta_predicate ticks_during(0).

%!  first_use is det.

first_use :-
    maximise(1, [ge(1-[0-(-3)])], 0-[0-1], _).

%!  ticks_during(:Goal) is semidet.
%
%   The profiler, which ticks at least 100 times in a second of CPU time, goes on after Goal.

ticks_during(Goal) :-
    polyhedra_available,
    statistics(cputime, Start),
    profile(( Goal, spin_until(Start + 0.3) ), [top(0)]),
    profile_data(Data),
    get_dict(summary, Data, Summary),
    get_dict(samples, Summary, Samples),
    Samples >= 5.

spin_until(End) :-
    forall(between(1, 10_000, _), true),
    statistics(cputime, Now),
    (   Now < End
    ->  spin_until(End)
    ;   true
    ).
