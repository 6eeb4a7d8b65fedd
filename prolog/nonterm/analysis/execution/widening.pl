:- module(nonterm_execution_widening,
          [ closest/4,                  % +Patterns, @Term, -Pattern, -Alike
            loosen/2,                   % @Goal, -Pattern
            widen/4                     % +Grain, +Pattern, @Term, -Wider
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(terms)).
:- use_module('../types').
:- use_module(bounds).
:- use_module(effects).
:- use_module(leaves).

/** <module> Guessing a set from two of its members

Two calls of a recursion, or two answers, are generalised to a pattern that should hold the later
ones too. What they share is kept. Where they differ, a moving integer bound is dropped and a
constructor that repeats becomes a recursive type.
*/

%!  closest(+Patterns:list, @Term:compound, -Pattern:pair, -Alike:boolean) is det.
%
%   Pattern is the first of Patterns among those most like Term. Alike tells whether the same
%   arguments are unbound in both.

closest(Patterns, Term, Pattern, Alike) :-
    parts(Term, Parts),
    findall(Distance-Candidate,
            (   member(Candidate, Patterns),
                thaw_term(Candidate, Other),
                parts(Other, Others),
                foldl(add_distance, Parts, Others, 0, Distance)
            ),
            Ranked),
    keysort(Ranked, [Least-Pattern|_]),
    ( Least < 1000 -> Alike = true ; Alike = false ).

parts(Term, Parts) :-
    ( is_list(Term) -> Parts = Term ; Term =.. [_|Parts] ).

add_distance(Part, Other, Distance0, Distance) :-
    include(unbound, [Part, Other], Unbound),
    (   Unbound = [_]
    ->  Step = 1000
    ;   Unbound = [_, _]
    ->  Step = 0
    ;   difference(Part, Other, Step)
    ),
    Distance is Distance0 + Step.

%   Two constants are further apart than a constant and a set, most of all where one is 0.

difference(Part, Other, Step) :-
    (   compound(Part),
        compound(Other),
        Part \= [_|_],
        compound_name_arguments(Part, Name, Parts),
        compound_name_arguments(Other, Name, Others),
        maplist(difference, Parts, Others, Steps)
    ->  sum_list(Steps, Sum),
        Step is min(Sum, 9)
    ;   type_of(Other, Type),
        within(Part, Type)
    ->  Step = 0
    ;   maplist(atomic, [Part, Other])
    ->  ( memberchk(0, [Part, Other]) -> Step = 3 ; Step = 2 )
    ;   Step = 1
    ).

%!  loosen(@Goal:compound, -Pattern:pair) is det.
%
%   Pattern covers Goal, with any integers in its ground arguments and any length for their lists.

loosen(Goal, Pattern) :-
    mapargs(loose_argument, Goal, Loose),
    freeze_term(Loose, Pattern).

loose_argument(Argument, Loose) :-
    (   within(Argument, ground)
    ->  type_of(Argument, Own),
        mapsubterms(any_integer, Own, Wide),
        ( Wide = compound('[|]', _) -> summarised(4, const([]), Wide, Type) ; Type = Wide ),
        inhabit(Type, Loose)
    ;   Loose = Argument
    ).

any_integer(integer(_, _), integer(unbounded, unbounded)).

%!  widen(+Grain:oneof([fine, headed, coarse]), +Pattern:pair, @Term:any, -Wider:pair) is det.
%
%   Wider covers Term and Pattern. A `coarse` one forgets the order within a list that varies, and a
%   `headed` one within the tail of a list that changes its length.

widen(Grain, Pattern, Term, Wider) :-
    thaw_term(Pattern, Old),
    (   is_list(Term)
    ->  foldl(shared(Grain), Old, Term, General, [], Holes)
    ;   shared(Grain, Old, Term, General, [], Holes)
    ),
    maplist(fill(Holes), Holes),
    freeze_term(General, Wider).

shared(Grain, Old, New, General, Holes0, Holes) :-
    (   Grain == headed,
        '$skip_list'(OldCells, Old, _),
        '$skip_list'(NewCells, New, _),
        OldCells * NewCells > 0,
        \+ ( OldCells =:= NewCells, is_list(Old), is_list(New) )
    ->  Old-New-General = [OldHead|OldTail]-[NewHead|NewTail]-[Head|Tail],
        shared(headed, OldHead, NewHead, Head, Holes0, Holes1),
        shared(coarse, OldTail, NewTail, Tail, Holes1, Holes)
    ;   compound(Old),
        \+ ( Grain == coarse, Old = [_|_], Old \== New, within(Old-New, ground) ),
        compound(New),
        compound_name_arguments(Old, Name, Olds),
        compound_name_arguments(New, Name, News),
        same_length(Olds, News)
    ->  foldl(shared(Grain), Olds, News, Generals, Holes0, Holes),
        compound_name_arguments(General, Name, Generals)
    ;   atomic(Old),
        Old == New
    ->  General-Holes = Old-Holes0
    ;   member(hole(Pair, Known), Holes0),
        Pair == Old-New
    ->  General-Holes = Known-Holes0
    ;   Holes = [hole(Old-New, General)|Holes0]
    ).

fill(Holes, hole(Old-New, General)) :-
    (   maplist(unbound, [Old, New]),
        occurrences_of_var(Old, Holes, 1),
        occurrences_of_var(New, Holes, 1)
    ->  true
    ;   maplist(type_of, [Old, New], [OldType, NewType]),
        outlined(4, OldType, NewType, Type),
        inhabit(Type, General)
    ).

%   type_widen/3 folds a term into any part that resembles it. Guards need more: a list stays known
%   to have a head, its elements keep their form, and an expression keeps its other operands.

outlined(_, Old, Old, Type) =>
    Type = Old.
outlined(_, Old, New, Type), type_interval(Old, Before), type_interval(New, After) =>
    extrapolate(After, Before, Interval),
    interval_type(Interval, Type).
outlined(_, Old, compound(Name, Operands), Type), grown_expression(Old, Name, Operands, Step) =>
    Type = mu(0, union([Old, Step])).
outlined(Depth, compound(Name, Olds), compound(Name, News), Type),
        Depth > 0, same_length(Olds, News) =>
    Inner is Depth - 1,
    (   Name == '[|]',
        Olds-News = [OldHead, OldTail]-[NewHead, NewTail]
    ->  outlined(Inner, OldHead, NewHead, Head),
        (   same_spine(OldTail, NewTail)
        ->  outlined(Depth, OldTail, NewTail, Tail)
        ;   summarised(Depth, OldTail, NewTail, Tail)
        ),
        Parts = [Head, Tail]
    ;   maplist(outlined(Inner), Olds, News, Parts)
    ),
    Type = compound(Name, Parts).
outlined(Depth, Old, New, Type) =>
    summarised(Depth, Old, New, Type).

grown_expression(Old, Name, Operands, compound(Name, Recursive)) :-
    select(Old, Operands, rec(0), Recursive),
    inhabit(compound(Name, Operands), Expression),
    value_bounds(Expression, _),
    !.

same_spine(const([]), const([])).
same_spine(compound('[|]', [_, Old]), compound('[|]', [_, New])) :-
    same_spine(Old, New).

summarised(Depth, Old, New, Type) :-
    (   Depth > 0,
        phrase(( elements(Old), elements(New) ), Elements),
        list_to_set(Elements, [First|Others])
    ->  Inner is Depth - 1,
        foldl(add_element(Inner), Others, First, Element),
        list_of(Element, Type)
    ;   type_widen(Old, New, Type)
    ).

elements(const([])) -->
    [].
elements(compound('[|]', [Element, Rest])) -->
    [Element],
    elements(Rest).
elements(mu(Id, union([const([]), compound('[|]', [Element, rec(Id)])]))) -->
    { closed_in(Id, Element) },
    [Element].

%   Id may be bound again inside Type.

closed_in(Id, rec(Other)) =>
    Other \== Id.
closed_in(Id, Type), ( Type = compound(_, Parts) ; Type = union(Parts) ) =>
    maplist(closed_in(Id), Parts).
closed_in(Id, mu(Other, Type)), Other \== Id =>
    closed_in(Id, Type).
closed_in(_, _) =>
    true.

add_element(Depth, New, Old, Type) :-
    (   type_subset(New, Old)
    ->  Type = Old
    ;   select(compound(_, _), [Old, New], [const(_)])
    ->  Type = union([Old, New])
    ;   outlined(Depth, Old, New, Type)
    ).
