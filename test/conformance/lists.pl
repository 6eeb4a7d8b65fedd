:- module(conformance_lists,
          [ lists_figures/2             % +Patience, -Figures
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../prolog/nonterm').
:- use_module('../support/real_run').
:- use_module(figures).
:- use_module(modes).

/** <module> The exports of library(lists) as a corpus
*/

%!  lists_figures(+Patience:number, -Figures:list) is det.
%
%   The mode tables of the exports of library(lists), at one second each.

lists_figures(Patience, Figures) :-
    module_property(lists, exports(Unordered)),
    sort(Unordered, Exports),
    maplist(export_table(Patience), Exports, Tables),
    findall(Figure, lists_figure(Tables, Figure), Figures).

export_table(Limit, PI, tabulated(PI, Table, Seconds)) :-
    timed(catch(mode_table(lists:PI, Table, [time_limit(Limit)]),
                error(Error, _),
                Table = raised(Error)),
          Seconds).

lists_figure(Tables, list(undecided, Items)) :-
    findall(PI-Modes, (member(tabulated(PI, modes(_, _, Modes), _), Tables), Modes \== []), Items).
lists_figure(Tables, at_least('exports with no undecided mode', Count, Total, Least)) :-
    length(Tables, Total),
    Least is (7 * Total + 9) // 10,
    aggregate_all(count, member(tabulated(_, modes(_, _, []), _), Tables), Count).
lists_figure(Tables, none('modes both terminating and looping', Items)) :-
    findall(PI-Mode,
            (   member(tabulated(PI, modes(Terminating, Looping, _), _), Tables),
                conflict(Terminating, Looping, Mode)
            ),
            Items).
lists_figure(Tables, none('witnesses that finish', Items)) :-
    module_property(lists, file(File)),
    findall(Text-Outcome,
            (   member(tabulated(PI, modes(_, Looping, _), _), Tables),
                member(Mode, Looping),
                pattern(PI, Mode, Pattern),
                mode_verdict(lists:Pattern, loops(Witness, _)),
                format(string(Text), "~k", [Witness]),
                real_run(File, Text, Outcome),
                \+ endless(Outcome)
            ),
            Items).
lists_figure(Tables, none(errors, Items)) :-
    findall(PI-Error, member(tabulated(PI, raised(Error), _), Tables), Items).
lists_figure(Tables, times(mode_table, Times)) :-
    maplist(arg(3), Tables, Times).

pattern(Name/Arity, Mode, Pattern) :-
    findall(Symbol,
            (   between(1, Arity, Position),
                (   memberchk(Position, Mode)
                ->  Symbol = (+)
                ;   Symbol = (-)
                )
            ),
            Symbols),
    Pattern =.. [Name|Symbols].
