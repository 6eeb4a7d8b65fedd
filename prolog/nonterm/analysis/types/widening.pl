:- module(nonterm_types_widening,
          [ type_widen/3                % +Old, +New, -Wide
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(cases).
:- use_module(grammar).
:- use_module(inclusion).
:- use_module(lattice).

/** <module> Widening

The join of the old and the new type is walked beside the old one, and becomes a grammar with a
state for each path. A part that has grown, and that looks like a part around it, is folded into
that one: so `[]` and `[a]` give the lists of `a`. A bound that has moved jumps to a threshold.

Chains end because the depth and the width of the grammar are bounded, and its bounds are old ones
or thresholds: there are only finitely many such types over the functors of a program.
*/

limit(depth, 6).
limit(cases, 16).
limit(states, 120).

%!  type_widen(+Old:ground, +New:ground, -Wide:ground) is det.
%
%   Wide includes both, and is Old itself if that includes New.

type_widen(Old, New, Wide) :-
    (   type_subset(New, Old)
    ->  Wide = Old
    ;   type_empty(Old)
    ->  type_normal(New, Wide)
    ;   type_join(Old, New, Join),
        limit(states, Limit),
        visit(Join, Old, [], [], Start, Limit-Rules, _-[]),
        grammar_type(deterministic_cases(rule_cases(Rules)), [Start], Limit, Folded)
    ->  Wide = Folded
    ;   enclosing_class(union([Old, New]), Wide)
    ).

rule_cases(Rules, State, Cases) :-
    findall(Case, member(State-Case, Rules), Cases).

enclosing_class(Type, Class) :-
    ( type_ground(Type) -> Class = ground ; Class = any ).

%   Around has an around(Type, Labels, State) for each enclosing part that Type may be folded into.
%   The grammar rules thread the number of parts that may still be visited, and a list of
%   State-Case.

visit(Type, Old, Path, Around, State) -->
    (   { memberchk(around(Type, _, State), Around) }
    ->  []
    ;   count_part,
        { type_cases(Type, All),
          type_cases(Old, OldCases),
          bounded_cases(Type, Path, All, OldCases, Cases),
          maplist(case_label, Cases, Labels),
          (   member(around(_, Outer, State), Around),
              resembles(Labels, Outer),
              \+ type_subset(Type, Old)
          ->  true
          ;   State = Path
          )
        },
        foldl(visit_case(OldCases, Path, [around(Type, Labels, State)|Around]), Cases)
    ).

count_part(Left0-Rules, Left-Rules) :-
    succ(Left, Left0).

rule(Rule, Left-[Rule|Rules], Left-Rules).

resembles(Labels, Outer) :-
    (   member(Name/Arity, Labels),
        memberchk(Name/Arity, Outer)
    ->  true
    ;   subset(Labels, Outer)
    ).

visit_case(OldCases, Path, Around, Case) -->
    { Around = [around(_, _, State)|_] },
    (   { Case = compound(Name, Types) }
    ->  { case_label(Case, Label) },
        visit_arguments(Types, Label-1, OldCases, Path, Around, States),
        rule(State-compound(Name, States))
    ;   rule(State-Case)
    ).

visit_arguments([], _, _, _, _, []) -->
    [].
visit_arguments([Type|Types], Label-Position, OldCases, Path, Around, [State|States]) -->
    { findall(Old,
              (   member(Case, OldCases),
                  case_label(Case, Label),
                  Case = compound(_, Olds),
                  nth1(Position, Olds, Old)
              ),
              Before),
      ( Label-Position == '[|]'/2-1 -> outside_list(Around, Type, Outer) ; Outer = Around ),
      Next is Position + 1
    },
    visit(Type, union(Before), [Label-Position|Path], Outer, State),
    visit_arguments(Types, Label-Next, OldCases, Path, Around, States).

%   An element that is a list is seldom of the type of its own list.

outside_list([around(List, Labels, _)|Around], Element, Outer),
        List \== Element, memberchk('[|]'/2, Labels) =>
    outside_list(Around, Element, Outer).
outside_list(Around, _, Outer) =>
    Outer = Around.

bounded_cases(Type, Path, All, OldCases, Cases) :-
    partition(is_interval, All, Intervals, Others),
    include(is_interval, OldCases, OldIntervals),
    widened_intervals(OldIntervals, Intervals, Widened),
    append(Widened, Others, Fine),
    limit(depth, Depth),
    (   \+ ( memberchk(compound(_, _), Fine), length(Path, Length), Length >= Depth ),
        ( Cases = Fine ; maplist(constant_class, Fine, Coarse), merged_cases(Coarse, Cases) ),
        length(Cases, Count),
        limit(cases, Most),
        Count =< Most
    ->  true
    ;   enclosing_class(Type, Class),
        Cases = [Class]
    ).

is_interval(integer(_, _)).

constant_class(Case, Class) :-
    (   Case = const(Constant),
        Constant \== [],
        member(Class, [atom, string, number, atomic]),
        case_subset(Case, Class)
    ->  true
    ;   Class = Case
    ).

widened_intervals(Olds, News, Widened) :-
    (   ( Olds == [] ; type_subset(union(News), union(Olds)) )
    ->  Widened = News
    ;   hull(Olds, integer(OldLow, OldHigh)),
        hull(News, integer(NewLow, NewHigh)),
        once(( member(Low, [OldLow, 1, 0, -1, unbounded]), low_at_most(Low, NewLow) )),
        once(( member(High, [OldHigh, -1, 0, 1, unbounded]), high_at_most(NewHigh, High) )),
        Widened = [integer(Low, High)]
    ).

hull([First|Rest], Hull) :-
    foldl(interval_hull, Rest, First, Hull).
