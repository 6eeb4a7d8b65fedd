:- module(nonterm_check_execution_ranges,
          [ range/2,                    % @Expression, -Interval
            comparison_ranges/5         % +Operator, +Left0, +Right0, -Left, -Right
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(types).
:- use_module(values).

/** <module> Integer arithmetic on unknowns

Only functions that take integers to integers, and cannot raise on the intervals at hand, have a
range. Floats have none, because they can overflow.
*/

%!  range(@Expression:any, -Interval:compound) is semidet.
%
%   Expression surely evaluates, to an integer of the type Interval.

range(Expression, Interval) :-
    (   integer(Expression)
    ->  Interval = int(Expression, Expression)
    ;   unknown_type(Expression, Type)
    ->  type_range(Type, Interval)
    ;   compound(Expression),
        compound_name_arguments(Expression, Name, Arguments),
        maplist(range, Arguments, Intervals),
        (   Name == (*),
            Arguments = [Left, Right],
            unknown_type(Left, int(_, _)),
            Left == Right
        ->  Intervals = [Base, _],
            once(function(^, [Base, int(2, 2)], Interval))
        ;   once(function(Name, Intervals, Interval))
        )
    ).

type_range(int(Low, High), int(Low, High)).
type_range(union(Parts), Interval) :-
    include(is_interval, Parts, [First|Others]),
    foldl(hull, Others, First, Start),
    closed_range(union(Parts), Start, Interval).

is_interval(int(_, _)).

%   An interval that holds the value of each alternative, when it holds those of the recursive
%   parts, holds the value of every expression of the union.

closed_range(Union, Assumed, Interval) :-
    alternatives(Union, Assumed, Parts),
    maplist(type_term, Parts, Expressions),
    maplist(range, Expressions, Intervals),
    foldl(hull, Intervals, Assumed, int(Low1, High1)),
    Assumed = int(Low0, High0),
    (   Assumed == int(Low1, High1)
    ->  Interval = Assumed
    ;   ( Low1 == Low0 -> Low = Low0 ; Low = -inf ),
        ( High1 == High0 -> High = High0 ; High = inf ),
        closed_range(Union, int(Low, High), Interval)
    ).

hull(int(Low1, High1), int(Low2, High2), int(Low, High)) :-
    lesser(Low1, Low2, Low),
    greater(High1, High2, High).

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
        subtype(Divisor, int(1, inf))
    ->  function(mod, [Dividend, Divisor], Interval)
    ;   \+ subtype(int(0, 0), Divisor),
        Interval = int(-inf, inf)
    ).
function(Name, [int(Low0, High0), Divisor], Interval) :-
    memberchk(Name, [//, div]),
    \+ subtype(int(0, 0), Divisor),
    (   Divisor = int(By, By),
        By > 0
    ->  maplist(quotient(Name, By), [Low0, High0], [Low, High]),
        Interval = int(Low, High)
    ;   subtype(Divisor, int(1, inf))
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
    type_meet(Left0, Right0, Both).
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
    type_meet(Small0, int(-inf, Ceiling), Small),
    type_meet(Large0, int(Floor, inf), Large).

without(Other, Interval0, Interval) :-
    (   Other = int(Value, Value),
        Interval0 = int(Value, _)
    ->  apart(1, Other, Interval0, _, Interval)
    ;   Other = int(Value, Value),
        Interval0 = int(_, Value)
    ->  apart(1, Interval0, Other, Interval, _)
    ;   Interval = Interval0
    ).
