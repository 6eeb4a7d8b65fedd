:- module(nonterm_execution_bounds,
          [ intersect/3,                % +Interval1, +Interval2, -Interval
            span/3,                     % +Interval1, +Interval2, -Interval
            extrapolate/3,              % +New, +Old, -Interval
            type_interval/2,            % +Type, -Interval
            interval_type/2,            % +Interval, -Type
            operation_bounds/2,         % +Operation, -Interval
            satisfying/5                % +Operator, +Left0, +Right0, -Left, -Right
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Intervals of integers

An interval is int(Low, High). Its bounds may be `-inf` and `inf`, which Prolog's comparisons
evaluate.
*/

%!  intersect(+Interval1:compound, +Interval2:compound, -Interval:compound) is semidet.
%!  span(+Interval1:compound, +Interval2:compound, -Interval:compound) is det.

intersect(int(A, B), int(C, D), int(Low, High)) :-
    ordered(A, C, _, Low),
    ordered(B, D, High, _),
    Low =< High.

span(int(A, B), int(C, D), int(Low, High)) :-
    ordered(A, C, Low, _),
    ordered(B, D, _, High).

ordered(A, B, Least, Most) :-
    ( A =< B -> Least-Most = A-B ; Least-Most = B-A ).

%!  extrapolate(+New:compound, +Old:compound, -Interval:compound) is det.
%
%   Interval holds both, and a bound that has moved jumps ahead, stopping at a change of sign.

extrapolate(int(NewLow, NewHigh), int(OldLow, OldHigh), int(Low, High)) :-
    once(( member(Low, [OldLow, 1, 0, -inf]), Low =< NewLow, Low =< OldLow )),
    once(( member(High, [OldHigh, -1, 0, inf]), High >= NewHigh, High >= OldHigh )).

%!  type_interval(+Type:ground, -Interval:compound) is semidet.
%!  interval_type(+Interval:compound, -Type:ground) is det.

type_interval(integer(First, Last), int(Low, High)) :-
    ( First == unbounded -> Low = -inf ; Low = First ),
    ( Last == unbounded -> High = inf ; High = Last ).

interval_type(int(Low, High), integer(First, Last)) :-
    ( integer(Low) -> First = Low ; First = unbounded ),
    ( integer(High) -> Last = High ; Last = unbounded ).

%!  operation_bounds(+Operation:compound, -Interval:compound) is semidet.
%
%   Operation, whose arguments are intervals, cannot raise and gives an integer of Interval.

operation_bounds(+A, Result) =>
    Result = A.
operation_bounds(-A, Result) =>
    operation_bounds(A * int(-1, -1), Result).
operation_bounds(int(A, B) + int(C, D), Result) =>
    add(A, C, Low),
    add(B, D, High),
    Result = int(Low, High).
operation_bounds(A - B, Result) =>
    operation_bounds(-B, Minus),
    operation_bounds(A + Minus, Result).
operation_bounds(int(A, B) * int(C, D), Result) =>
    findall(int(Z, Z), ( member(X, [A, B]), member(Y, [C, D]), multiply(X, Y, Z) ), [First|Rest]),
    foldl(span, Rest, First, Result).
operation_bounds(min(int(A, B), int(C, D)), Result) =>
    ordered(A, C, Low, _),
    ordered(B, D, High, _),
    Result = int(Low, High).
operation_bounds(max(int(A, B), int(C, D)), Result) =>
    ordered(A, C, _, Low),
    ordered(B, D, _, High),
    Result = int(Low, High).
operation_bounds(abs(A), Result) =>
    operation_bounds(-A, Minus),
    operation_bounds(max(A, Minus), Either),
    intersect(Either, int(0, inf), Result).
operation_bounds(random(int(Low, High)), Result), Low > 0 =>
    add(High, -1, Top),
    Result = int(0, Top).
operation_bounds(sign(_), Result) =>
    Result = int(-1, 1).
operation_bounds(gcd(_, _), Result) =>
    Result = int(0, inf).
operation_bounds(int(A, B) mod int(Low, _), Result), A >= 0, B < Low =>
    Result = int(A, B).
operation_bounds(_ mod int(Low, High), Result), Low > 0 =>
    add(High, -1, Top),
    Result = int(0, Top).
operation_bounds(_ mod int(Low, High), Result), High < 0 =>
    Result = int(Low, 0).
operation_bounds(int(A, B) rem int(C, D), Result), A >= 0, C > 0 =>
    operation_bounds(int(A, B) mod int(C, D), Result).
operation_bounds(A << int(Bits, Bits), Result), between(0, 32, Bits) =>
    Scale is 2 ^ Bits,
    operation_bounds(A * int(Scale, Scale), Result).
operation_bounds(A >> int(Bits, Bits), Result), between(0, 32, Bits) =>
    Scale is 2 ^ Bits,
    operation_bounds(A div int(Scale, Scale), Result).
operation_bounds(A ** B, Result) =>
    operation_bounds(A ^ B, Result).
operation_bounds(A ^ int(Power, Power), Result), between(1, 8, Power) =>
    ( Power mod 2 =:= 0 -> operation_bounds(abs(A), Base) ; Base = A ),
    power(Power, Base, Result).
operation_bounds(Operation, Result) =>
    Operation =.. [Name, Left, Right],
    (   memberchk(Name, [/\, \/, xor])
    ->  Result = int(-inf, inf)
    ;   memberchk(Name, [//, div, rem]),
        \+ intersect(Right, int(0, 0), _),
        divide(Name, Left, Right, Result)
    ).

power(Power, Base, Result) :-
    (   Power =:= 1
    ->  Result = Base
    ;   Lower is Power - 1,
        power(Lower, Base, Partial),
        operation_bounds(Partial * Base, Result)
    ).

divide(Name, int(A, B), int(C, D), Result) :-
    (   ( Name == rem ; C < 0 )
    ->  Result = int(-inf, inf)
    ;   C == D
    ->  maplist(scale_down(Name, C), [A, B], [Low, High]),
        Result = int(Low, High)
    ;   span(int(A, B), int(0, 0), Result)
    ).

scale_down(//, By, Bound, Scaled), integer(Bound) =>
    Scaled is Bound // By.
scale_down(div, By, Bound, Scaled), integer(Bound) =>
    Scaled is Bound div By.
scale_down(_, _, Bound, Scaled) =>
    Scaled = Bound.

add(A, B, Sum) :-
    ( exclude(integer, [A, B], [Infinite|_]) -> Sum = Infinite ; Sum is A + B ).

multiply(A, B, Product) :-
    (   maplist(integer, [A, B])
    ->  Product is A * B
    ;   memberchk(0, [A, B])
    ->  Product = 0
    ;   sign(A) =:= sign(B)
    ->  Product = inf
    ;   Product = -inf
    ).

%!  satisfying(+Operator:atom, +Left0:compound, +Right0:compound, -Left:compound,
%!             -Right:compound) is semidet.
%
%   Trim two intervals to the values that can satisfy the comparison.

satisfying(=<, int(A, B), int(C, D), Left, Right) :-
    intersect(int(A, B), int(-inf, D), Left),
    intersect(int(C, D), int(A, inf), Right).
satisfying(<, int(A, B), int(C, D), Left, Right) :-
    add(D, -1, Below),
    add(A, 1, Above),
    intersect(int(A, B), int(-inf, Below), Left),
    intersect(int(C, D), int(Above, inf), Right).
satisfying(>=, Left0, Right0, Left, Right) :-
    satisfying(=<, Right0, Left0, Right, Left).
satisfying(>, Left0, Right0, Left, Right) :-
    satisfying(<, Right0, Left0, Right, Left).
satisfying(=:=, Left0, Right0, Left, Left) :-
    intersect(Left0, Right0, Left).
satisfying(=\=, Left0, Right0, Left, Right) :-
    findall(A-B, ( member(Side, [<, >]), satisfying(Side, Left0, Right0, A, B) ), Sides),
    (   Sides = [Left1-Right1, Left2-Right2]
    ->  span(Left1, Left2, Left),
        span(Right1, Right2, Right)
    ;   Sides = [Left-Right]
    ).
