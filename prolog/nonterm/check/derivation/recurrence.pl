:- module(nonterm_check_recurrence,
          [ pattern_instance/4,         % +Pattern, ?Given, -Calls, -Values
            recurs/3                    % +Entry, +From, +To
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ugraphs), [reachable/3, vertices_edges_to_ugraph/3]).

/** <module> When a cycle can be chained to itself

Each variable of a pattern is *pumped* or *carried*. A round of the cycle must accept any carried
values C(i), and must be able to end in any pumped values P(i+1). It then defines P(i) and C(i+1) as
terms over those, as the stem defines C(0) over P(0). For n rounds these equations define no
variable twice, so they have a finite solution unless a variable depends on itself. Dependencies
among pumped variables lead only forwards in time and among carried ones only backwards, so that
would take a circle through both kinds.
*/

%!  pattern_instance(+Pattern:compound, ?Given:list, -Calls:list, -Values:pair) is semidet.
%
%   Calls is a copy of Pattern's calls with the Given values. Values splits them as Pumped-Carried.

pattern_instance(Pattern, Given, Calls, Pumped-Carried) :-
    copy_term_nat(Pattern, pattern(Copy, Pumped)),
    is_list(Copy),
    maplist(is_call, Copy),
    Calls = Copy,
    distinct_variables(Pumped),
    term_variables(Pumped-Calls, Variables),
    append(Pumped, Carried, Variables),
    unify_with_occurs_check(Variables, Given).

is_call(Key-Goal) :-
    ground(Key),
    callable(Goal).

distinct_variables(List) :-
    term_variables(List, Variables),
    Variables == List.

%!  recurs(+Entry:pair, +From:pair, +To:pair) is semidet.
%
%   A derivation from the values From to the values To can be repeated for ever, starting at Entry.

recurs(EntryPumped-EntryCarried, FromPumped-FromCarried, ToPumped-ToCarried) :-
    distinct_variables(EntryPumped),
    append(FromCarried, ToPumped, Inputs),
    distinct_variables(Inputs),
    \+ (   maplist(term_variables, FromPumped, PumpedUses),
           maplist(uses, EntryCarried, ToCarried, CarriedUses),
           foldl(name_variable(pumped), EntryPumped, 1, _),
           foldl(name_variable(pumped), ToPumped, 1, _),
           foldl(name_variable(carried), FromCarried, 1, _),
           mixed_circle([pumped-PumpedUses, carried-CarriedUses])
       ).

uses(First, Later, Variables) :-
    term_variables(First-Later, Variables).

name_variable(Kind, Kind-Number, Number, Next) :-
    Next is Number + 1.

mixed_circle(Definitions) :-
    findall((Kind-Number)-Used,
            (   member(Kind-Uses, Definitions),
                nth1(Number, Uses, Variables),
                member(Used, Variables),
                nonvar(Used)
            ),
            Edges),
    memberchk((pumped-_)-(carried-_), Edges),
    member((carried-Carried)-(pumped-Pumped), Edges),
    vertices_edges_to_ugraph([], Edges, Graph),
    reachable(pumped-Pumped, Graph, Reached),
    memberchk(carried-Carried, Reached).
