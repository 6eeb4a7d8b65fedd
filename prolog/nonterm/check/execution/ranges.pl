:- module(nonterm_check_execution_ranges,
          [ range/2,                    % @Expression, -Interval
            interval_type/2,            % ?Interval, ?Type
            interval_meet/3,            % +Interval1, +Interval2, -Interval
            at_most/2,                  % +Bound1, +Bound2
            comparison_ranges/5         % +Operator, +Left0, +Right0, -Left, -Right
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(values).

/** <module> Integer arithmetic on unknowns

Only functions that take integers to integers, and cannot raise on the intervals at hand, have a
range. Floats have none, because they can overflow. An interval is int(Low, High), whose bounds may
be `-inf` and `inf`.
*/

%!  range(@Expression:any, -Interval:compound) is semidet.
%
%   Expression surely evaluates, to an integer of Interval.

range(Expression, Interval) :-
    (   integer(Expression)
    ->  Interval = int(Expression, Expression)
    ;   unknown_type(Expression, Type)
    ->  type_range([], Type, Interval),
        Interval \== empty
    ;   compound(Expression),
        compound_name_arguments(Expression, Name, Arguments),
        maplist(range, Arguments, Intervals),
        (   Name == (*),
            Arguments = [Left, Right],
            Left == Right,
            integer_valued(Left)
        ->  Intervals = [Base, _],
            once(function(^, [Base, int(2, 2)], Interval))
        ;   once(function(Name, Intervals, Interval))
        )
    ).

%   A type may hold expressions. An interval that holds the value of each alternative, when it holds
%   those of the recursive parts, holds the value of every expression of a fixpoint.

type_range(_, integer(Low, High), Interval) :-
    interval_type(Interval, integer(Low, High)).
type_range(Assumed, rec(Id), Interval) :-
    memberchk(Id-Interval, Assumed).
type_range(Assumed, union(Parts), Interval) :-
    maplist(type_range(Assumed), Parts, Intervals),
    foldl(hull, Intervals, empty, Interval).
type_range(Assumed, compound(Name, Parts), Interval) :-
    maplist(type_range(Assumed), Parts, Intervals),
    ( memberchk(empty, Intervals) -> Interval = empty ; once(function(Name, Intervals, Interval)) ).
type_range(Assumed, mu(Id, Type), Interval) :-
    type_range([Id-empty|Assumed], Type, int(Low, High)),
    closed_range(mu(Id, Type), Assumed, int(Low, High), Interval).

closed_range(mu(Id, Type), Assumed, int(Low0, High0), Interval) :-
    type_range([Id-int(Low0, High0)|Assumed], Type, int(Low1, High1)),
    ( at_most(Low0, Low1) -> Low = Low0 ; Low = -inf ),
    ( at_most(High1, High0) -> High = High0 ; High = inf ),
    (   Low-High == Low0-High0
    ->  Interval = int(Low, High)
    ;   closed_range(mu(Id, Type), Assumed, int(Low, High), Interval)
    ).

hull(int(Low1, High1), int(Low2, High2), Hull) =>
    lesser(Low1, Low2, Low),
    greater(High1, High2, High),
    Hull = int(Low, High).
hull(Interval1, Interval2, Hull) =>
    ( Interval1 == empty -> Hull = Interval2 ; Hull = Interval1 ).

%!  interval_type(?Interval:compound, ?Type:ground) is det.

interval_type(int(Low, High), integer(First, Last)) :-
    same_bound(-inf, Low, First),
    same_bound(inf, High, Last).

same_bound(Infinite, Bound, Written) :-
    (   ( integer(Bound) ; integer(Written) )
    ->  Bound = Written
    ;   Bound-Written = Infinite-unbounded
    ).

%!  interval_meet(+Interval1:compound, +Interval2:compound, -Interval:compound) is semidet.

interval_meet(int(Low1, High1), int(Low2, High2), int(Low, High)) :-
    greater(Low1, Low2, Low),
    lesser(High1, High2, High),
    at_most(Low, High).

%!  at_most(+Bound1:any, +Bound2:any) is semidet.

at_most(Bound1, Bound2) :-
    (   integer(Bound1),
        integer(Bound2)
    ->  Bound1 =< Bound2
    ;   Bound1 == -inf
    ->  true
    ;   Bound2 == inf
    ).

lesser(Bound1, Bound2, Bound) :-
    ( at_most(Bound1, Bound2) -> Bound = Bound1 ; Bound = Bound2 ).

greater(Bound1, Bound2, Bound) :-
    ( at_most(Bound1, Bound2) -> Bound = Bound2 ; Bound = Bound1 ).

positive(int(Low, _)) :-
    at_most(1, Low).

function(+, [Interval], Interval).
function(-, [int(Low0, High0)], int(Low, High)) :-
    negated(High0, Low),
    negated(Low0, High).
function(+, [int(Low1, High1), int(Low2, High2)], int(Low, High)) :-
    sum(Low1, Low2, Low),
    sum(High1, High2, High).
function(-, [Left, Right], Interval) :-
    function(-, [Right], Negated),
    function(+, [Left, Negated], Interval).
function(*, [int(Low1, High1), int(Low2, High2)], int(Low, High)) :-
    maplist(product, [Low1, Low1, High1, High1], [Low2, High2, Low2, High2], Corners),
    foldl(lesser, Corners, inf, Low),
    foldl(greater, Corners, -inf, High).
function(min, [int(Low1, High1), int(Low2, High2)], int(Low, High)) :-
    lesser(Low1, Low2, Low),
    lesser(High1, High2, High).
function(max, [int(Low1, High1), int(Low2, High2)], int(Low, High)) :-
    greater(Low1, Low2, Low),
    greater(High1, High2, High).
function(abs, [Interval], Absolute) :-
    function(-, [Interval], Negated),
    function(max, [Interval, Negated], Larger),
    function(max, [Larger, int(0, 0)], Absolute).
function(random, [int(Low, High)], int(0, Largest)) :-
    at_most(1, Low),
    sum(High, -1, Largest).
function(sign, [_], int(-1, 1)).
function(gcd, [_, _], int(0, inf)).
function(Name, [_, _], int(-inf, inf)) :-
    memberchk(Name, [/\, \/, xor]).
function(mod, [int(Least, Most), int(Low, _)], int(Least, Most)) :-
    at_most(0, Least),
    \+ at_most(Low, Most).
function(mod, [_, int(Low, High)], Interval) :-
    (   at_most(1, Low)
    ->  sum(High, -1, Largest),
        Interval = int(0, Largest)
    ;   at_most(High, -1),
        Interval = int(Low, 0)
    ).
function(rem, [Dividend, Divisor], Interval) :-
    Dividend = int(Low, _),
    (   at_most(0, Low),
        positive(Divisor)
    ->  function(mod, [Dividend, Divisor], Interval)
    ;   \+ interval_meet(int(0, 0), Divisor, _),
        Interval = int(-inf, inf)
    ).
function(Name, [int(Low0, High0), Divisor], Interval) :-
    memberchk(Name, [//, div]),
    \+ interval_meet(int(0, 0), Divisor, _),
    (   Divisor = int(By, By),
        By > 0
    ->  maplist(quotient(Name, By), [Low0, High0], [Low, High]),
        Interval = int(Low, High)
    ;   positive(Divisor)
    ->  hull(int(Low0, High0), int(0, 0), Interval)
    ;   Interval = int(-inf, inf)
    ).
function(Name, [Interval, int(Count, Count)], Shifted) :-
    memberchk(Name-Scaling, [(<<)-(*), (>>)-(div)]),
    between(0, 32, Count),
    Factor is 1 << Count,
    function(Scaling, [Interval, int(Factor, Factor)], Shifted).
function(Name, [Base, int(Exponent, Exponent)], Interval) :-
    memberchk(Name, [^, **]),
    between(1, 8, Exponent),
    (   Exponent mod 2 =:= 0
    ->  function(abs, [Base], Factor)
    ;   Factor = Base
    ),
    length(Factors, Exponent),
    maplist(=(Factor), Factors),
    foldl(times, Factors, int(1, 1), Interval).

times(Left, Right, Interval) :-
    function(*, [Left, Right], Interval).

negated(Bound, Negated) :-
    product(Bound, -1, Negated).

sum(Bound1, Bound2, Sum) :-
    (   \+ integer(Bound1)
    ->  Sum = Bound1
    ;   \+ integer(Bound2)
    ->  Sum = Bound2
    ;   Sum is Bound1 + Bound2
    ).

product(Bound1, Bound2, Product) :-
    (   ( Bound1 == 0 ; Bound2 == 0 )
    ->  Product = 0
    ;   integer(Bound1),
        integer(Bound2)
    ->  Product is Bound1 * Bound2
    ;   ( at_most(0, Bound1) -> at_most(0, Bound2) ; at_most(Bound2, 0) )
    ->  Product = inf
    ;   Product = -inf
    ).

quotient(Name, By, Bound, Quotient) :-
    (   integer(Bound)
    ->  Expression =.. [Name, Bound, By],
        Quotient is Expression
    ;   Quotient = Bound
    ).

%!  comparison_ranges(+Operator:atom, +Left0:compound, +Right0:compound, -Left:compound,
%!                    -Right:compound) is semidet.
%
%   Two integers of the intervals Left0 and Right0 that satisfy Operator lie in Left and Right.
%   Fails only if there are none.

comparison_ranges(=:=, Left0, Right0, Both, Both) :-
    interval_meet(Left0, Right0, Both).
comparison_ranges(=\=, Left0, Right0, Left, Right) :-
    without(Right0, Left0, Left),
    without(Left0, Right0, Right).
comparison_ranges(=<, Left0, Right0, Left, Right) :-
    apart(0, Left0, Right0, Left, Right).
comparison_ranges(<, Left0, Right0, Left, Right) :-
    apart(1, Left0, Right0, Left, Right).
comparison_ranges(>=, Left0, Right0, Left, Right) :-
    apart(0, Right0, Left0, Right, Left).
comparison_ranges(>, Left0, Right0, Left, Right) :-
    apart(1, Right0, Left0, Right, Left).

apart(Gap, Small0, Large0, Small, Large) :-
    function(-, [Large0, int(Gap, Gap)], int(_, Ceiling)),
    function(+, [Small0, int(Gap, Gap)], int(Floor, _)),
    interval_meet(Small0, int(-inf, Ceiling), Small),
    interval_meet(Large0, int(Floor, inf), Large).

without(Other, Interval0, Interval) :-
    (   Other = int(Value, Value),
        Interval0 = int(Value, _)
    ->  apart(1, Other, Interval0, _, Interval)
    ;   Other = int(Value, Value),
        Interval0 = int(_, Value)
    ->  apart(1, Interval0, Other, Interval, _)
    ;   Interval = Interval0
    ).
