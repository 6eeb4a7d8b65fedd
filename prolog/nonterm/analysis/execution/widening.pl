:- module(nonterm_execution_widening,
          [ closest/4,                  % +Patterns, @Term, -Pattern, -Alike
            widen/4                     % +Grain, +Pattern, @Term, -Wider
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(bounds).
:- use_module(shapes).

/** <module> Guessing a set from two of its members

Two calls of a recursion, or two answers, are generalised to a pattern that should hold the later
ones too. What they share is kept. Where they differ, a moving integer bound is dropped and a
constructor that repeats becomes a recursive shape.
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
    ;   shape_of(Other, Shape),
        within(Part, Shape)
    ->  Step = 0
    ;   Step = 1
    ),
    Distance is Distance0 + Step.

%!  widen(+Grain:oneof([fine, coarse]), +Pattern:pair, @Term:any, -Wider:pair) is det.
%
%   Wider covers Term and Pattern. A `coarse` one forgets the order within a list that varies.

widen(Grain, Pattern, Term, Wider) :-
    thaw_term(Pattern, Old),
    (   is_list(Term)
    ->  foldl(shared(Grain), Old, Term, General, [], Holes)
    ;   shared(Grain, Old, Term, General, [], Holes)
    ),
    maplist(fill(Holes), Holes),
    freeze_term(General, Wider).

shared(Grain, Old, New, General, Holes0, Holes) :-
    (   compound(Old),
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
    ;   maplist(shape_of, [Old, New], Shapes),
        outlined(4, Shapes, Shape),
        inhabit(Shape, General)
    ).

%   A constructor that all Shapes start with is kept, so that a list stays known to have a head.

outlined(Depth, Shapes, Shape) :-
    (   Depth > 0,
        maplist(root, Shapes, [Name/Arity|Roots]),
        maplist(==(Name/Arity), Roots)
    ->  Inner is Depth - 1,
        findall(Part,
                (   between(1, Arity, Position),
                    column(Shapes, Position, Column),
                    (   Name-Position == '[|]'-2
                    ->  merged(Depth, Column, Part)
                    ;   outlined(Inner, Column, Part)
                    )
                ),
                Parts),
        Shape = fun(Name, Parts)
    ;   merged(Depth, Shapes, Shape)
    ).

column(Group, Position, Column) :-
    findall(Shape, ( member(fun(_, Shapes), Group), nth1(Position, Shapes, Shape) ), Column).

%   A shape that holds all of Shapes, the oldest of which comes first.

merged(Depth, Shapes, Shape) :-
    (   Shapes = [Oldest|Others],
        forall(member(Other, Others), contained(Other, Oldest))
    ->  Shape = Oldest
    ;   Depth > 0,
        foldl(add_branches, Shapes, [], Branches0),
        unrolled(Branches0, Branches, Recursive),
        \+ ( member(Wide, [any, ground]), memberchk(Wide, Branches) ),
        Inner is Depth - 1,
        grouped(Branches, Inner, Recursive, Open),
        \+ length_exceeds(Open, 12)
    ->  (   Open = [Only],
            Recursive == []
        ->  Shape = Only
        ;   sort(Open, Sorted),
            Shape = union(Sorted)
        )
    ;   member(Shape, [atom, ground, any]),
        forall(member(Other, Shapes), contained(Other, Shape))
    ->  true
    ).

length_exceeds(List, Most) :-
    length(List, Length),
    Length > Most.

add_branches(Shape, Branches0, Branches) :-
    branches(Shape, Own),
    subtract(Own, Branches0, New),
    append(Branches0, New, Branches).

%   Recursive lists the Name/Arity-Position that hold further members of the union.

unrolled(Branches0, Branches, Recursive) :-
    findall(Slot, recursive_slot(Branches0, Slot), Found),
    sort(Found, Slots),
    findall(Shape,
            (   member(fun(Name, Shapes), Branches0),
                length(Shapes, Arity),
                member(Name/Arity-Position, Slots),
                nth1(Position, Shapes, Shape)
            ),
            Nested),
    foldl(add_branches, Nested, Branches0, Branches1),
    (   Branches1 == Branches0
    ->  Branches-Recursive = Branches0-Slots
    ;   unrolled(Branches1, Branches, Recursive)
    ).

recursive_slot(Branches, Name/Arity-Position) :-
    maplist(root, Branches, Found),
    sort(Found, Roots),
    member(Name/Arity, Roots),
    (   Name/Arity == '[|]'/2
    ->  Position = 2
    ;   slot_root(Branches, Name/Arity, Position, Root),
        Root = _/_,
        memberchk(Root, Roots)
    *-> true
    ;   once(( slot_root(Branches, Name/Arity, Position, Root), memberchk(Root, Roots) ))
    ).

slot_root(Branches, Name/Arity, Position, Root) :-
    member(fun(Name, Shapes), Branches),
    length(Shapes, Arity),
    nth1(Position, Shapes, Shape),
    branches(Shape, Inner),
    member(Branch, Inner),
    root(Branch, Root).

root(fun(Name, Shapes), Root) =>
    length(Shapes, Arity),
    Root = Name/Arity.
root(int(_, _), Root) =>
    Root = int.
root(Shape, Root) =>
    Root = Shape.

has_root(Root, Shape) :-
    root(Shape, Own),
    Own == Root.

grouped([], _, _, []).
grouped([Branch|Branches], Depth, Recursive, [Open|Opens]) :-
    root(Branch, Root),
    partition(has_root(Root), Branches, Same, Others),
    (   Root == int
    ->  foldl(extrapolate, Same, Branch, Open)
    ;   Root = Name/Arity
    ->  findall(Shape,
                (   between(1, Arity, Position),
                    slot_shape([Branch|Same], Root-Position, Depth, Recursive, Shape)
                ),
                Shapes),
        Open = fun(Name, Shapes)
    ;   Open = Branch
    ),
    grouped(Others, Depth, Recursive, Opens).

slot_shape(Group, Root-Position, Depth, Recursive, Shape) :-
    (   memberchk(Root-Position, Recursive)
    ->  Shape = self
    ;   column(Group, Position, Column),
        outlined(Depth, Column, Shape)
    ).
