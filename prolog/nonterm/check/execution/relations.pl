:- module(nonterm_check_execution_relations,
          [ related_model/3,            % +Leaf, +Relations, -Model
            consistent/1,               % +Relations
            with_ghosts/4,              % +Forms, +Relations, +Goal, -Extended
            without_ghosts/4            % +Forms, +Extended, -Goal, -Relations
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(models).
:- use_module(primitives).
:- use_module(ranges).
:- use_module(values).

/** <module> Linear relations between unknown integers

Along a path through a clause, _relations_ list what is known: zero(Sum) or nonnegative(Sum), where
Sum is linear. Across a call they travel in _ghost_ arguments. A _form_ has a coefficient for each
argument of a predicate, and its ghost is the value of that sum, or `none` to say nothing.

The relation ceiling(Sum, Term) says that no integer inside the ground Term exceeds Sum. A form
ceiling(Path1, Path2) names an integer and a term by their argument positions, and its ghost is an
amount by which that integer is at least above all those in the term.

Bounds come from Fourier-Motzkin elimination. Dropping a row only widens them.
*/

%!  related_model(+Leaf:compound, +Relations:list, -Model:nonvar) is semidet.
%
%   Leaf is linear arithmetic, or memberchk/2. Model may use relate(Relation): succeed, knowing that
%   it holds.

related_model(builtin(Result is Sum, _), Relations, Model) :-
    !,
    linear(Sum),
    \+ concrete(Sum),
    sum_value(Sum, Relations, Value),
    Model = and(relate(zero(Value - Sum)), unify(Result, Value)).
related_model(builtin(memberchk(Item, List), At), Relations, Model) :-
    !,
    memberchk(ceiling(_, _), Relations),
    surely_holds(list(List)),
    (   nonvar(List),
        List = [First|Rest]
    ->  Model = if(unify(Item, First), true, builtin(memberchk(Item, Rest), At))
    ;   has_type(List, ground),
        sub_term(Integer, Item),
        integer_valued(Integer),
        above(Integer - 1, List, Relations)
    ->  Model = fail
    ).
related_model(builtin(Comparison, At), Relations, Model) :-
    Comparison =.. [Operator, Left, Right],
    opposite(Operator, Opposite),
    linear(Left - Right),
    \+ concrete(Comparison),
    sum_bounds(Left - Right, Relations, Interval),
    (   \+ comparison_ranges(Opposite, Interval, int(0, 0), _, _)
    ->  Model = true
    ;   \+ comparison_ranges(Operator, Interval, int(0, 0), _, _)
    ->  Model = fail
    ;   leaf_model(builtin(Comparison, At), Plain),
        learnt(Operator, Left - Right, Learn),
        Model = and(Plain, Learn)
    ).

learnt(=:=, Sum, relate(zero(Sum))).
learnt(>=, Sum, relate(nonnegative(Sum))).
learnt(=<, Sum, relate(nonnegative(-Sum))).
learnt(>, Sum, relate(nonnegative(Sum - 1))).
learnt(<, Sum, relate(nonnegative(-Sum - 1))).
learnt(=\=, _, true).

linear(Sum), compound(Sum) =>
    compound_name_arguments(Sum, Name, Operands),
    (   Name == (*)
    ->  Operands = [Left, Right],
        once(( ground(Left) ; ground(Right) ))
    ;   memberchk(Name, [+, -]),
        once(( Operands = [_] ; Operands = [_, _] ))
    ),
    maplist(linear, Operands).
linear(Sum) =>
    integer_valued(Sum).

sum_value(Sum, Relations, Value) :-
    sum_bounds(Sum, Relations, Interval),
    interval_type(Interval, Type),
    type_term(Type, Value).

%!  with_ghosts(+Forms:list, +Relations:list, +Goal:callable, -Extended:callable) is det.
%!  without_ghosts(+Forms:list, +Extended:callable, -Goal:callable, -Relations:list) is semidet.
%
%   Extended is Goal with a further argument for each of Forms.

with_ghosts([], _, Goal, Goal) :-
    !.
with_ghosts(Forms, Relations, Goal, Extended) :-
    Goal =.. [Name|Arguments],
    maplist(ghost(Arguments, Relations), Forms, Ghosts),
    append(Arguments, Ghosts, All),
    Extended =.. [Name|All].

ghost(Arguments, Relations, Form, Ghost) :-
    (   named_parts(Form, Arguments, Integer, Term),
        member(Gap, [1, 0]),
        above(Integer - Gap, Term, Relations)
    ->  Ghost = Gap
    ;   Form = ceiling(_, [Position, _]),       % there is no such term
        nth1(Position, Arguments, Empty),
        Empty == []
    ->  Ghost = 1
    ;   form_sum(Form, Arguments, Sum),
        sum_value(Sum, Relations, Value)
    ->  Ghost = Value
    ;   Ghost = none
    ).

without_ghosts([], Goal, Goal, []) :-
    !.
without_ghosts(Forms, Extended, Goal, Relations) :-
    Extended =.. [Name|All],
    same_length(Forms, Ghosts),
    once(append(Arguments, Ghosts, All)),
    Goal =.. [Name|Arguments],
    foldl(ghost_relation(Arguments), Forms, Ghosts, Relations, []).

ghost_relation(Arguments, Form, Ghost, Relations, Rest) :-
    (   integer_valued(Ghost),
        form_sum(Form, Arguments, Sum)
    ->  Relations = [zero(Ghost - Sum)|Rest]
    ;   integer_valued(Ghost),
        named_parts(Form, Arguments, Integer, Term)
    ->  Relations = [ceiling(Integer - Ghost, Term)|Rest]
    ;   Relations = Rest
    ).

named_parts(ceiling(Path1, Path2), Arguments, Integer, Term) :-
    Goal =.. [goal|Arguments],
    foldl(descend, Path1, Goal, Integer),
    foldl(descend, Path2, Goal, Term),
    integer_valued(Integer),
    has_type(Term, ground).

descend(Position, Term, Argument) :-
    integer(Position),
    compound(Term),
    arg(Position, Term, Argument).

%   No integer inside Term exceeds Sum.

above(Sum, Term, Relations) :-
    forall(( sub_term(Part, Term), ( var(Part) ; integer(Part) ) ),
           (   has_type(Part, atom)
           ;   (   integer_valued(Part)
               ->  Most = Part
               ;   member(ceiling(Most, Whole), Relations),
                   contains_var(Part, Whole)
               ),
               sum_bounds(Sum - Most, Relations, int(Low, _)),
               at_most(0, Low)
           )).

form_sum(Form, Arguments, Sum) :-
    foldl(add_product, Form, Arguments, 0, Sum).

add_product(Coefficient, Argument, Sum0, Sum) :-
    integer(Coefficient),
    (   Coefficient =:= 0
    ->  Sum = Sum0
    ;   integer_valued(Argument),
        Sum = Sum0 + Coefficient * Argument
    ).

%!  consistent(+Relations:list) is semidet.
%
%   Fails only if no integers satisfy Relations.

consistent(Relations) :-
    ( Relations == [] -> true ; sum_bounds(0, Relations, _) ).

sum_bounds(Sum, Known, Interval) :-
    foldl(spelt_out, Known, Relations, []),
    term_variables(Sum-Relations, Unknowns),
    foldl(own_bounds, Unknowns, Bounds, Relations),
    append(Unknowns, [Target], Variables),
    maplist(row(Variables), [zero(Target - Sum)|Bounds], Rows0),
    foldl(eliminate, Unknowns, Rows0, Rows),
    foldl(tighten, Rows, int(-inf, inf), Interval).

spelt_out(ceiling(Sum, Term), Relations, Rest) =>
    term_variables(Term, Unknowns),
    include(integer_valued, Unknowns, Integers),
    findall(Constant, ( sub_term(Constant, Term), integer(Constant) ), Constants),
    ( max_member(Largest, Constants) -> Parts = [Largest|Integers] ; Parts = Integers ),
    foldl(below(Sum), Parts, Relations, Rest).
spelt_out(Relation, Relations, Rest) =>
    Relations = [Relation|Rest].

below(Sum, Part, [nonnegative(Sum - Part)|Rest], Rest).

own_bounds(Unknown, Relations, Rest) :-
    ( integer_valued(Unknown) -> range(Unknown, int(Low, High)) ; Low-High = none-none ),
    ( integer(Low) -> Relations = [nonnegative(Unknown - Low)|More] ; Relations = More ),
    ( integer(High) -> More = [nonnegative(High - Unknown)|Rest] ; More = Rest ).

%   A row is row(Kind, Coefficients, Constant). They are read off the values of the sum at the
%   origin and at the unit points.

row(Variables, Relation, row(Kind, Coefficients, Constant)) :-
    Relation =.. [Kind, Sum],
    copy_term_nat(Variables-Sum, Point-Expression),
    maplist(value_at(Point, Expression), [_|Point], [Constant|Values]),
    maplist(plus(Constant), Coefficients, Values).

value_at(Point, Expression, Unit, Value) :-
    findall(Found,
            ( Unit = 1, include(var, Point, Zeros), maplist(=(0), Zeros), Found is Expression ),
            [Value]).

eliminate(_, Rows0, Rows) :-
    (   select(Pivot, Rows0, Others),
        Pivot = row(zero, [Leading|_], _),
        Leading =\= 0
    ->  maplist(cancel(Pivot), Others, New)
    ;   findall(Row, combination(Rows0, Row), New)
    ),
    maplist(reduced, New, Reduced),
    sort(Reduced, Sorted),
    strongest(Sorted, 100, Rows).

combination(Rows, row(Kind, Coefficients, Constant)) :-
    member(row(Kind, [0|Coefficients], Constant), Rows).
combination(Rows, Row) :-
    member(Below, Rows),
    Below = row(_, [Positive|_], _),
    Positive > 0,
    member(Above, Rows),
    Above = row(_, [Negative|_], _),
    Negative < 0,
    cancel(Below, Above, Row).

%   A positive multiple of the second row, plus a multiple of the first, lacks the first variable.

cancel(row(_, [Pivot|Firsts], First), row(Kind, [Leading|Seconds], Second),
       row(Kind, Coefficients, Constant)) :-
    maplist(weighted(-Leading * sign(Pivot), abs(Pivot)),
            [First|Firsts], [Second|Seconds], [Constant|Coefficients]).

weighted(Weight1, Weight2, Value1, Value2, Value) :-
    Value is Weight1 * Value1 + Weight2 * Value2.

reduced(row(Kind, Coefficients0, Constant0), row(Kind, Coefficients, Constant)) :-
    ( Kind == zero -> Start = Constant0 ; Start = 0 ),
    foldl(common_divisor, Coefficients0, Start, Common),
    Divisor is max(1, abs(Common)),
    maplist(divided(Divisor), [Constant0|Coefficients0], [Constant|Coefficients]).

common_divisor(Value, Divisor0, Divisor) :-
    Divisor is gcd(Value, Divisor0).

divided(Divisor, Value, Quotient) :-
    Quotient is Value div Divisor.

strongest([Row, row(nonnegative, Coefficients, _)|Rows], Room, Kept),
        Row = row(nonnegative, Coefficients, _) =>
    strongest([Row|Rows], Room, Kept).
strongest([Row|Rows], Room, Kept), succ(Left, Room) =>
    Kept = [Row|Others],
    strongest(Rows, Left, Others).
strongest(_, _, Kept) =>
    Kept = [].

tighten(row(zero, [Coefficient], Constant), Interval0, Interval) :-
    tighten(row(nonnegative, [Coefficient], Constant), Interval0, Interval1),
    tighten(row(nonnegative, [-Coefficient], -Constant), Interval1, Interval).
tighten(row(nonnegative, [Coefficient], Constant), Interval0, Interval) :-
    (   Coefficient =:= 0
    ->  Constant >= 0,
        Interval = Interval0
    ;   Coefficient > 0
    ->  Low is -(Constant div Coefficient),
        interval_meet(Interval0, int(Low, inf), Interval)
    ;   High is Constant div -Coefficient,
        interval_meet(Interval0, int(-inf, High), Interval)
    ).
