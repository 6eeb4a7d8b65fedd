:- module(nonterm_lint_findings,
          [ distinct_sightings/2,       % +Inspections, -Sightings
            inspection_report/4,        % +Inspections, +Notes, -Findings, -Summary
            check_rule/3                % ?Rule, ?Level, ?Description
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).

/** <module> Each loop once, and the summary
*/

%!  check_rule(?Rule:atom, ?Level:oneof([warning, note]), ?Description:string) is nondet.
%
%   Of two rules that find the same loop, the earlier one reports it.

check_rule('goal-hangs', warning,
           "A directive, an initialization goal or a test never reaches the answer it waits for").
check_rule('documented-mode', warning, "A call that a PlDoc mode line allows loops").
check_rule('call-hangs', warning,
           "A predicate loops when called as the program's own clauses call it").
check_rule('input-hangs', warning,
           "A predicate loops on ordinary, well-typed ground inputs with fresh outputs").
check_rule('edge-case', note, "A predicate loops only on odd input, or when run backwards").

%!  distinct_sightings(+Inspections:list(compound), -Sightings:list(dict)) is det.
%
%   One sighting for each loop that no comment silences, in the order of their places.

distinct_sightings(Inspections, Sightings) :-
    loops(Inspections, Loops),
    exclude(silenced, Loops, Shown),
    maplist(best, Shown, Best),
    map_list_to_pairs(position, Best, Placed),
    keysort(Placed, Sorted),
    pairs_values(Sorted, Sightings).

loops(Inspections, Loops) :-
    findall(Sighting, ( member(inspection(Own, _, _), Inspections), member(Sighting, Own) ), All),
    map_list_to_pairs(lowest_fault(All), All, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(at_fault, Groups, Loops).

at_fault(Fault-Sightings, loop(Fault, Sightings)).

%   A caller is not at fault where it runs a predicate that is, unless that one is only a note.

lowest_fault(All, Sighting, Fault) :-
    lowest_fault(All, Sighting, [], Fault).

lowest_fault(All, Sighting, Seen, Fault) :-
    _{fault:Own, own:InCycle, through:Through} :< Sighting,
    (   InCycle == false,
        member(Lower, All),
        get_dict(fault, Lower, Other),
        \+ memberchk(Other, [Own|Seen]),
        ord_memberchk(Other, Through),
        ( field(level, Lower, warning) ; field(level, Sighting, note) )
    ->  lowest_fault(All, Lower, [Own|Seen], Fault)
    ;   Fault = Own
    ).

silenced(loop(_, Sightings)) :-
    member(Sighting, Sightings),
    get_dict(ignored, Sighting, true),
    !.

%   A goal is reported where it stands, and all else at the clause at fault.

best(loop(Fault, Sightings), Best) :-
    findall(Rule, check_rule(Rule, _, _), Rules),
    findall(Rank-Sighting,
            (   nth1(Rank, Rules, Rule),
                member(Sighting, Sightings),
                field(rule, Sighting, Rule),
                ( Rule == 'goal-hangs' -> true ; get_dict(fault, Sighting, Fault) )
            ),
            [_-Best|_]).

position(Sighting, File-Line) :-
    get_dict(finding, Sighting, Finding),
    ( _{file:File, line:Line} :< Finding -> true ; File-Line = ""-0 ).

field(Key, Sighting, Value) :-
    get_dict(finding, Sighting, Finding),
    get_dict(Key, Finding, Value).

%!  inspection_report(+Inspections:list(compound), +Notes:boolean, -Findings:list(dict),
%!                    -Summary:dict) is det.
%
%   Findings and Summary as docs/check.md describes them.

inspection_report(Inspections, Notes, Findings, Summary) :-
    distinct_sightings(Inspections, Sightings),
    partition(at_level(warning), Sightings, Warnings, Noted),
    ( Notes == true -> Shown = Sightings ; Shown = Warnings ),
    maplist(get_dict(finding), Shown, Findings),
    loops(Inspections, Loops),
    findall(Fault,
            (   member(Loop, Loops),
                \+ silenced(Loop),
                best(Loop, Best),
                at_level(warning, Best),
                arg(1, Loop, Fault)
            ),
            Faults),
    findall(State,
            (   member(inspection(_, Predicates, _), Inspections),
                member(Predicate-Own, Predicates),
                ( memberchk(Predicate, Faults) -> State = flagged ; State = Own )
            ),
            States),
    findall(State, ( member(inspection(_, _, Lines), Inspections), member(State, Lines) ), OfLines),
    maplist(state_counts, [States, OfLines], [PredicateCounts, LineCounts]),
    include(silenced, Loops, Silenced),
    include(warns, Silenced, Ignored),
    ( Notes == true -> Counted = Noted ; Counted = [] ),
    maplist(length, [Warnings, Counted, Ignored], [WarningCount, NoteCount, IgnoredCount]),
    Summary = json{ warnings:WarningCount, notes:NoteCount, ignored:IgnoredCount,
                    predicates:PredicateCounts, mode_lines:LineCounts
                  }.

at_level(Level, Sighting) :-
    field(level, Sighting, Level).

warns(loop(_, Sightings)) :-
    include(at_level(warning), Sightings, [_|_]).

state_counts(States, json{total:Total, proved:Proved, flagged:Flagged, open:Open}) :-
    length(States, Total),
    maplist(occurrences(States), [proved, flagged, open], [Proved, Flagged, Open]).

occurrences(States, State, Count) :-
    include(==(State), States, Matching),
    length(Matching, Count).
