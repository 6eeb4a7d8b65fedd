:- module(nonterm_derivation_counts,
          [ cancel_counts/4,            % +Left0, +Right0, -Left, -Right
            count_parts/3,              % +Count, -Counters, -Constant
            parts_count/3,              % +Counters, +Constant, -Count
            equate_counts/2             % +Left, +Right
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../budget').

/** <module> Linear equations over the natural numbers

A count is a sum of natural numbers and counters, which are variables; 3N is written N+N+N. Solving
binds counters to counts, so that the two sides are equal for all values of the counters that
remain. The solutions on backtracking cover most cases, not all.
*/

%!  count_parts(+Count:any, -Counters:list(var), -Constant:nonneg) is det.
%!  parts_count(+Counters:list(var), +Constant:nonneg, -Count:any) is det.
%
%   Count is the sum of Constant and the ordered Counters, which may repeat.

count_parts(Count, Counters, Constant) :-
    gather(Count, Unordered, [], 0, Constant),
    msort(Unordered, Counters).

gather(Count, Counters, Tail, Constant0, Constant) :-
    (   var(Count)
    ->  Counters = [Count|Tail],
        Constant = Constant0
    ;   Count = Left + Right
    ->  gather(Left, Counters, Middle, Constant0, Constant1),
        gather(Right, Middle, Tail, Constant1, Constant)
    ;   Counters = Tail,
        Constant is Constant0 + Count
    ).

parts_count(Counters, Constant, Count) :-
    (   Constant =:= 0,
        Counters = [First|Others]
    ->  foldl(plus_counter, Others, First, Count)
    ;   foldl(plus_counter, Counters, Constant, Count)
    ).

plus_counter(Counter, Count, Count + Counter).

%!  cancel_counts(+Left0:any, +Right0:any, -Left:any, -Right:any) is det.
%
%   Take from both counts what they have in common. A count with nothing left is 0.

cancel_counts(Left0, Right0, Left, Right) :-
    cancelled(Left0, Right0, Lefts-LeftConstant, Rights-RightConstant),
    parts_count(Lefts, LeftConstant, Left),
    parts_count(Rights, RightConstant, Right).

cancelled(Left, Right, Lefts-LeftConstant, Rights-RightConstant) :-
    count_parts(Left, Lefts0, LeftConstant0),
    count_parts(Right, Rights0, RightConstant0),
    LeftConstant is max(0, LeftConstant0 - RightConstant0),
    RightConstant is max(0, RightConstant0 - LeftConstant0),
    apart(Lefts0, Rights0, Lefts, Rights).

apart([Left|Lefts0], [Right|Rights0], Lefts, Rights) =>
    compare(Order, Left, Right),
    (   Order == (=)
    ->  apart(Lefts0, Rights0, Lefts, Rights)
    ;   Order == (<)
    ->  Lefts = [Left|Lefts1],
        apart(Lefts0, [Right|Rights0], Lefts1, Rights)
    ;   Rights = [Right|Rights1],
        apart([Left|Lefts0], Rights0, Lefts, Rights1)
    ).
apart(Lefts0, Rights0, Lefts, Rights) =>
    Lefts = Lefts0,
    Rights = Rights0.

%!  equate_counts(+Left:any, +Right:any) is nondet.

equate_counts(Left, Right) :-
    spend(0),
    cancelled(Left, Right, Lefts-LeftConstant, Rights-RightConstant),
    clumped(Lefts, LeftTerms),
    clumped(Rights, RightTerms),
    solve(LeftTerms-LeftConstant, RightTerms-RightConstant).

%   A side is Terms-Constant, with a Counter-Coefficient for each counter.

solve([]-Total, Terms-Constant) =>
    Constant =:= 0,
    share_out(Terms, Total).
solve(Left, []-Total) =>
    solve([]-Total, Left).
solve(Left, [Counter-Factor]-Constant), \+ simpler(Left, Factor, Constant) =>
    define(Counter, Factor, Constant, Left).
solve([Counter-Factor]-Constant, Right) =>
    define(Counter, Factor, Constant, Right).
solve(Left, Right) =>
    Left = [First|_]-_,
    Right = Terms-_,
    side_count(Left, LeftCount),
    side_count(Right, RightCount),
    member(Second, Terms),
    (   absorb(First, Second)
    ;   absorb(Second, First)
    ),
    equate_counts(LeftCount, RightCount).

simpler([_-LeftFactor]-LeftConstant, Factor, Constant) :-
    LeftFactor-LeftConstant @< Factor-Constant.

share_out([], 0).
share_out([Counter-Factor|Terms], Total) :-
    Most is Total // Factor,
    (   Terms == []
    ->  Counter = Most
    ;   between(0, Most, Counter)
    ),
    spend(0),
    Left is Total - Counter * Factor,
    share_out(Terms, Left).

%   Factor * Counter + Constant equals the other side, once that is made a multiple of Factor and
%   large enough.

define(Counter, Factor, Constant, Terms0-Other) :-
    foldl(divisible(Factor), Terms0, Terms1, Other, Sum),
    (Sum - Constant) mod Factor =:= 0,
    Quotient0 is (Sum - Constant) div Factor,
    (   Quotient0 >= 0
    ->  Terms = Terms1,
        Quotient = Quotient0
    ;   select(Raised-Times, Terms1, Rest-Times, Terms),
        Raise is (Times - 1 - Quotient0) // Times,
        Raised = Rest + Raise,
        Quotient is Quotient0 + Times * Raise
    ),
    side_count(Terms-Quotient, Counter).

divisible(Factor, Counter-Coefficient, Reduced-Times, Sum0, Sum) :-
    Period is Factor // gcd(Factor, Coefficient),
    Last is Period - 1,
    between(0, Last, Remainder),
    side_count([Reduced-Period]-Remainder, Counter),
    Times is Coefficient * Period // Factor,
    Sum is Sum0 + Coefficient * Remainder.

%   All of the second term is matched by a part of the first.

absorb(Large-LargeFactor, Small-SmallFactor) :-
    Common is gcd(LargeFactor, SmallFactor),
    LargeTimes is SmallFactor // Common,
    SmallTimes is LargeFactor // Common,
    side_count([Part-LargeTimes, _-1]-0, Large),
    side_count([Part-SmallTimes]-0, Small).

side_count(Terms-Constant, Count) :-
    foldl(repeated, Terms, Counters, []),
    parts_count(Counters, Constant, Count).

repeated(Counter-Times, Counters, Tail) :-
    length(Copies, Times),
    maplist(=(Counter), Copies),
    append(Copies, Tail, Counters).
