:- module(support_profiled,
          [ ticks_go_on/0
          ]).
:- use_module('../../prolog/nonterm/analysis/termination/polyhedra').

/** <module> The first use of PPL, under the profiler
*/

%!  ticks_go_on is semidet.
%
%   The profiler, which ticks at least 100 times in a second of CPU time, goes on after PPL has
%   been initialised. Reading its data restarts it, so that is done only once.

ticks_go_on :-
    \+ polyhedra_missing(_),
    profiler(_, cputime),
    maximise(1, [ge(1-[0-(-3)])], 0-[0-1], _),
    statistics(cputime, Start),
    spin_until(Start + 0.2),
    profiler(_, false),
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
