:- module(nonterm_check_summaries_sizes,
          [ relation_proved/4,          % +Head, +Sources, +Relation, +Proof
            rank_falls/5                % +Rank, +Lower, +Descents, +Edge, +Open
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program/integers').
:- use_module(cases).
:- use_module(levels).

/** <module> Replaying proofs about sizes

A proof that Larger is at least Smaller is a list of by(Goal, Property, Reading), which may end in
cases(Disjunction, Proofs). Each cites an inequality, whose smaller side is taken out of Smaller, as
far as it is there, and whose larger side is put in. In the end, taking out Larger must leave
nothing above 0. No size is ever negative or cancelled, so all this holds of infinite sizes too.

A side is a list of Factor-Norm, and a sum is sum(Constant, Sizes, Values): a bag of norms of
variables, and a list of Variable-Factor.
*/

:- set_prolog_flag(optimise, true).

%!  relation_proved(+Head:callable, +Sources:list, +Relation:compound, +Proof:list) is semidet.

relation_proved(Head, Sources, Relation, Proof) :-
    relation_sides(Relation, Head, Larger, Smaller, Gap),
    add_side(Smaller, 1, sum(Gap, [], []), Sum),
    bounded(Proof, Sum, Larger, Sources, Operands, []),
    Operands == [].

relation_sides(size(Norm, Above, Below, Gap), Goal, Larger, Smaller, Gap) :-
    integer(Gap),
    memberchk(Norm-Upper, [length-length, size-size, elements-size, contents-size]),
    norms_at(Above, Upper, Goal, Larger),
    norms_at(Below, Norm, Goal, Smaller).

norms_at([], _, _, []).
norms_at([Position|Positions], Name, Goal, [1-Norm|Side]) :-
    arg(Position, Goal, Argument),
    norm(Name, Argument, Norm),
    norms_at(Positions, Name, Goal, Side).

norm(length, X, length(X)).
norm(contents, X, contents(X)).
norm(elements, X, elements(X)).
norm(size, X, size(X)).
norm(value, X, value(X)).

%!  rank_falls(+Rank:list, +Lower:list, +Descents:list, +Edge:compound, +Open:integer) is semidet.
%
%   In the cases Open, the rank Lower of a call is below the Rank of the head. Edge is edge(Head,
%   Goal, Arguments, Sources, Cases). Each measure of the call is fixed and finite, and so was that
%   of the head when it was called, unless it is the first call.

rank_falls([Element|Rank], [Next|Lower], Descents, Edge, Open) :-
    (   integer(Element)
    ->  integer(Next),
        (   Element > Next
        ->  true
        ;   Element =:= Next,
            rank_falls(Rank, Lower, Descents, Edge, Open)
        )
    ;   Edge = edge(Head, Goal, Arguments, Sources, Cases),
        maplist(measure_part(Head), Element, Larger),
        maplist(measure_part(Goal), Next, Smaller),
        maplist(part_is_fixed(Arguments, Cases, Open), Next),
        Descents = [Descent|Later],
        descends(Descent, Larger, Smaller, Sources, Operands, []),
        are_integers(Operands, Cases, Open),
        ( Descent = weak(_) -> rank_falls(Rank, Lower, Later, Edge, Open) ; true )
    ).

measure_part(_, Offset, Summand), integer(Offset) =>
    Summand = 1-value(Offset).
measure_part(Goal, -value(Position), Summand) =>
    arg(Position, Goal, Argument),
    Summand = (-1)-value(Argument).
measure_part(Goal, Part, Summand) =>
    Part =.. [Name, Position],
    arg(Position, Goal, Argument),
    norm(Name, Argument, Norm),
    Summand = 1-Norm.

part_is_fixed(Arguments, Cases, Open, Part) :-
    (   integer(Part)
    ->  true
    ;   ( Part = -Norm -> true ; Norm = Part ),
        Norm =.. [Name, Position],
        ( Name == length -> Level = 1 ; Level = 2 ),
        ( Name == value -> Finite = -1 ; assumed(finite_terms, Cases, Finite) ),
        arg(Position, Arguments, Levels),
        level_mask(Level, Levels, Fixed),
        Open /\ \ (Fixed /\ Finite) =:= 0
    ).

descends(weak(Proof), Larger, Smaller, Sources) -->
    { add_side(Smaller, 1, sum(0, [], []), Sum) },
    bounded(Proof, Sum, Larger, Sources).
descends(strict(Proof, Bound), Larger, Smaller, Sources) -->
    { add_side(Smaller, 1, sum(1, [], []), Sum) },
    bounded(Proof, Sum, Larger, Sources),
    (   { memberchk(_-value(_), Larger) }
    ->  { lowest_bound(Lowest) },
        bounded(Bound, sum(Lowest, [], []), Larger, Sources)
    ;   []
    ).

lowest_bound(Lowest) :-
    Lowest is -(1 << 60).

are_integers(Operands, Cases, Open) :-
    (   Operands == []
    ->  true
    ;   assumed(integer_arithmetic, Cases, Assumed),
        variable_cells(Operands, Cells),
        forall(member(Cell, Cells),
               ( level_mask(4, Cell, Known), Open /\ \ (Known \/ Assumed) =:= 0 ))
    ).

% The list has the comparisons that hold only if their variables are integers.
bounded([], Sum0, Larger, _) -->
    { add_side(Larger, -1, Sum0, sum(Constant, [], [])),
      Constant =< 0
    }.
bounded([Step|Proof], Sum0, Larger, Sources) -->
    (   { Step = by(Number, Place, Reading) }
    ->  { memberchk(Number-Source, Sources) },
        cited(Source, Place, Reading, Above, Below, Gap),
        { add_side(Below, -1, Sum0, Sum1),
          add_side(Above, 1, Sum1, sum(Constant0, Sizes, Values)),
          Constant is Constant0 - Gap
        },
        bounded(Proof, sum(Constant, Sizes, Values), Larger, Sources)
    ;   { Step = cases(Number, Proofs), memberchk(Number-branches(Branches), Sources) },
        foldl(bounded_in_branch(Sum0, Larger, Sources), Branches, Proofs)
    ).

bounded_in_branch(Sum, Larger, Sources, branch(_, Own, seen(State)), Proof) -->
    (   { State == dead }
    ->  []
    ;   { append(Own, Sources, Both) },
        bounded(Proof, Sum, Larger, Both)
    ).

% Place 0 is that of a unification.
cited(relations(Sizes, Goal), Place, _, Above, Below, Gap) -->
    { nth1(Place, Sizes, Relation),
      relation_sides(Relation, Goal, Above, Below, Gap)
    }.
cited(properties(Properties), Place, Reading, Above, Below, Gap) -->
    { Index is max(1, Place), nth1(Index, Properties, Property) },
    (   { Property = size(Relation) }
    ->  { once(size_reading(Relation, Reading, Above, Below, Gap)) }
    ;   { Property = value(Comparison),
          \+ memberchk(delays, Properties),
          once(value_reading(Comparison, Reading, High, Low, Gap)),
          linear(1, High, Above, []),
          linear(1, Low, Below, [])
        },
        [Comparison]
    ).

size_reading(same(X, Y), Reading, [1-High], [1-Low], 0) :-
    Index is Reading // 2,
    nth0(Index, [length, contents, elements, size, value], Name),
    ( Reading mod 2 =:= 0 -> A-B = X-Y ; A-B = Y-X ),
    norm(Name, A, High),
    norm(Name, B, Low).
size_reading(inside(Part, Whole), 0, [1-size(Whole)], [1-size(Part)], 1).
size_reading(below(Part, Whole), 0, [1-size(Whole)], [1-size(Part)], 1).
size_reading(within(Part, Whole), 0, [1-size(Whole)], [1-size(Part)], 0).
size_reading(indexes(Index, Term), 0, [1-size(Term)], [1-value(Index)], 0).
size_reading(picks(Some, All), 0, [1-length(All)], [1-length(Some)], 0).
size_reading(picks(Some, All), 1, [1-elements(All)], [1-elements(Some)], 0).
size_reading(picks(Some, All), 2, [1-size(All)], [1-size(Some)], 0).
size_reading(picks(Some, All), 3, [1-contents(All)], [1-contents(Some)], 0).
size_reading(parts(List, Term), 0, [1-size(Term)], [1-contents(List)], 0).
size_reading(spreads(List, Term), 0, [1-size(Term)], [1-elements(List)], -1).
size_reading(spreads(List, Term), 1, [1-elements(List)], [1-size(Term)], 1).
size_reading(counts(Count, List), 0, [1-length(List)], [1-value(Count)], 0).
size_reading(counts(Count, List), 1, [1-value(Count)], [1-length(List)], 0).

value_reading(X > Y, 0, X, Y, 1).
value_reading(X >= Y, 0, X, Y, 0).
value_reading(X < Y, 0, Y, X, 1).
value_reading(X =< Y, 0, Y, X, 0).
value_reading(X =:= Y, 0, X, Y, 0).
value_reading(X =:= Y, 1, Y, X, 0).

linear(Factor, Expression) -->
    (   { compound(Expression) }
    ->  { linear_operation(Expression, Operands) },
        foldl(linear_operand(Factor), Operands)
    ;   [Factor-value(Expression)]
    ).

linear_operand(Outer, Operand-Inner) -->
    { Factor is Outer * Inner },
    linear(Factor, Operand).

% Sign is 1 or -1. Only a value has a factor other than 1.
add_side([], _, Sum, Sum).
add_side([Factor-Norm|Side], Sign, sum(Constant0, Sizes0, Values0), Sum) :-
    (   Norm = value(X)
    ->  Signed is Sign * Factor,
        Sizes = Sizes0,
        (   var(X)
        ->  Constant = Constant0,
            add_value(Values0, X, Signed, Values)
        ;   integer(X),
            Constant is Constant0 + Signed * X,
            Values = Values0
        )
    ;   parts(Norm, 0, Weight, Parts, []),
        Constant is Constant0 + Sign * Weight,
        Values = Values0,
        ( Sign == 1 -> append(Parts, Sizes0, Sizes) ; take_out(Parts, Sizes0, Sizes) )
    ),
    add_side(Side, Sign, sum(Constant, Sizes, Values), Sum).

add_value([], X, Factor, Values) :-
    ( Factor =:= 0 -> Values = [] ; Values = [X-Factor] ).
add_value([Y-Old|Values0], X, Factor, Values) :-
    (   X == Y
    ->  New is Old + Factor,
        ( New =:= 0 -> Values = Values0 ; Values = [X-New|Values0] )
    ;   Values = [Y-Old|Rest],
        add_value(Values0, X, Factor, Rest)
    ).

% A norm of a term is its weight plus these norms of its variables.
parts(length(Term), Weight0, Weight) -->
    { '$skip_list'(Cells, Term, End), Weight is Weight0 + Cells },
    ( { var(End) } -> [length(End)] ; [] ).
parts(contents(Term), Weight0, Weight) -->
    element_parts(Term, contents, Weight0, Weight).
parts(elements(Term), Weight0, Weight) -->
    { '$skip_list'(Cells, Term, _), Weight1 is Weight0 + Cells },
    element_parts(Term, elements, Weight1, Weight).
parts(size(Term), Weight0, Weight) -->
    size_parts(Term, Weight0, Weight).

element_parts(Term, Name, Weight0, Weight) -->
    (   { var(Term) }
    ->  { Weight = Weight0, norm(Name, Term, Norm) },
        [Norm]
    ;   { Term = [Element|Rest] }
    ->  size_parts(Element, Weight0, Weight1),
        element_parts(Rest, Name, Weight1, Weight)
    ;   { Weight = Weight0 }
    ).

size_parts(Term, Weight0, Weight) -->
    (   { var(Term) }
    ->  { Weight = Weight0 },
        [size(Term)]
    ;   { compound(Term) }
    ->  { compound_name_arguments(Term, _, Arguments) },
        argument_parts(Arguments, Weight0, Weight)
    ;   { Weight = Weight0 }
    ).

argument_parts([], Weight, Weight) -->
    [].
argument_parts([Argument|Arguments], Weight0, Weight) -->
    { Weight1 is Weight0 + 1 },
    size_parts(Argument, Weight1, Weight2),
    argument_parts(Arguments, Weight2, Weight).

% The size of a variable is at least each of its other norms.
take_out([], Sizes, Sizes).
take_out([Part|Parts], Sizes0, Sizes) :-
    (   without(Sizes0, Part, Sizes1)
    ->  true
    ;   Part = size(X),
        member(Smaller, [elements(X), contents(X), length(X)]),
        without(Sizes0, Smaller, Sizes1)
    ->  true
    ;   Sizes1 = Sizes0
    ),
    take_out(Parts, Sizes1, Sizes).

without([First|Parts], Part, Rest) :-
    (   First == Part
    ->  Rest = Parts
    ;   Rest = [First|More],
        without(Parts, Part, More)
    ).
