:- module(nonterm_quiet,
          [ watch/3,                    % +Seen, +Facts, -Watch
            after_unifying/3,           % +Watch, +Facts0, -Facts
            after_passing/4             % +Watch, +Term, +Facts0, -Facts
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(levels).

/** <module> Paths that bind nothing of their caller

A `=>` rule takes its arguments apart without binding them, so it can walk down a partial list.
A path keeps the fact `quiet` for as long as it binds only variables of its own. Its arguments then
still have the size that they had when it began, and a rank may read them whatever their level,
counting an unbound variable as 0.
*/

%!  watch(+Seen:list, +Facts:list, -Watch:any) is det.
%
%   Sorts the variables that the caller may share into ground and open ones, if the path is quiet.

watch(Seen, Facts, Watch) :-
    (   memberchk(quiet, Facts)
    ->  term_variables(Seen, Variables),
        term_levels(Facts, [], Variables, Levels),
        foldl(sort_variable, Variables, Levels, Ground-Open, []-[]),
        Watch = watching(Ground, Open)
    ;   Watch = off
    ).

sort_variable(Variable, Level, Ground0-Open0, Ground-Open) :-
    (   at_least(Level, ground)
    ->  Ground0-Open0 = [Variable|Ground]-Open
    ;   Ground0-Open0 = Ground-[Variable|Open]
    ).

%!  after_unifying(+Watch:any, +Facts0:list, -Facts:list) is det.
%!  after_passing(+Watch:any, +Term:any, +Facts0:list, -Facts:list) is det.
%
%   Facts stay quiet if the unification just made left the open variables alone, or if Term, which
%   some goal may bind, holds none of them.

after_unifying(off, Facts, Facts).
after_unifying(watching(Ground, Open), Facts0, Facts) :-
    after_passing(watching(Ground, Open), Ground, Facts0, Facts).

after_passing(off, _, Facts, Facts).
after_passing(watching(_, Open), Term, Facts0, Facts) :-
    term_variables(Term, Passed),
    append(Passed, Open, Apart),
    term_variables(Apart, Distinct),
    (   Distinct == Apart
    ->  Facts = Facts0
    ;   exclude(==(quiet), Facts0, Facts)
    ).
