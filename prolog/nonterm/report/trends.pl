:- module(nonterm_trends,
          [ argument_trends/2,          % +Calls, -Trends
            repeating/1,                % +Trends
            trends_period/2,            % +Trends, -Period
            settled_from/3              % +Calls, +Trends, -Skipped
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(terms), [term_size/2]).
:- use_module('../program', [variant_terms/2]).

/** <module> What the arguments of a recursion do from round to round

A *trend* is `constant`, periodic(Rounds), `rising` or `falling` for numbers, `growing` or
`shrinking` for other terms, or `irregular`. Terms are compared up to renaming.
*/

%!  argument_trends(+Calls:list(callable), -Trends:list) is semidet.
%
%   A trend for each argument, over the later half of Calls. Fails if there are too few.

argument_trends(Calls, Trends) :-
    length(Calls, Count),
    Count >= 4,
    Late is min(256, max(3, Count // 2)),
    length(Rounds, Late),
    once(append(_, Rounds, Calls)),
    Rounds = [Call|_],
    functor(Call, _, Arity, _),
    findall(Trend,
            (   between(1, Arity, Position),
                maplist(arg(Position), Rounds, Values),
                trend(Values, Trend)
            ),
            Trends).

trend(Values, Trend) :-
    length(Values, Count),
    Longest is Count // 2,
    (   between(1, Longest, Period),
        length(First, Period),
        append(First, Later, Values),
        prefix_variants(Later, Values)
    ->  ( Period =:= 1 -> Trend = constant ; Trend = periodic(Period) )
    ;   member(Trend, [rising, falling, growing, shrinking]),
        forall(nextto(One, Next, Values), \+ \+ follows(Trend, One, Next)),
        Values = [Start|_],
        last(Values, End),
        \+ follows(Trend, End, Start)
    ->  true
    ;   Trend = irregular
    ).

prefix_variants([], _).
prefix_variants([One|Ones], [Other|Others]) :-
    variant_terms(One, Other),
    prefix_variants(Ones, Others).

follows(rising, One, Next) :-
    number(One), number(Next), One =< Next.
follows(falling, One, Next) :-
    number(One), number(Next), One >= Next.
follows(growing, One, Next) :-
    \+ number(Next), extent(One, Before), extent(Next, After), Before =< After.
follows(shrinking, One, Next) :-
    follows(growing, Next, One).

extent(Term, Extent) :-
    (   ( atom(Term) ; string(Term) )
    ->  atom_length(Term, Extent)
    ;   term_size(Term, Extent)
    ).

%!  repeating(+Trends:any) is semidet.
%
%   The calls themselves come round again.

repeating(Trends) :-
    is_list(Trends),
    forall(member(Trend, Trends), memberchk(Trend, [constant, periodic(_)])).

%!  trends_period(+Trends:list, -Period:positive_integer) is det.
%
%   After Period rounds all periodic arguments are back where they were.

trends_period(Trends, Period) :-
    foldl(joint_period, Trends, 1, Period).

joint_period(Trend, Period0, Period) :-
    ( Trend = periodic(Own) -> Period is lcm(Period0, Own) ; Period = Period0 ).

%!  settled_from(+Calls:list(callable), +Trends:list, -Skipped:nonneg) is det.
%
%   The arguments follow their Trends in all but the first Skipped of Calls.

settled_from(Calls, Trends, Skipped) :-
    settled(Calls, Trends, 0, 0, Skipped).

settled([], _, _, Skipped, Skipped).
settled([Call|Later], Trends, Passed0, Skipped0, Skipped) :-
    Passed is Passed0 + 1,
    (   nth1(Position, Trends, Trend),
        breaks(Trend, Position, Call, Later)
    ->  settled(Later, Trends, Passed, Passed, Skipped)
    ;   settled(Later, Trends, Passed, Skipped0, Skipped)
    ).

breaks(Trend, Position, Call, Later) :-
    Trend \== irregular,
    ( Trend = periodic(Distance) -> true ; Distance = 1 ),
    nth1(Distance, Later, Other),
    arg(Position, Call, One),
    arg(Position, Other, Next),
    (   ( Trend == constant ; Trend = periodic(_) )
    ->  \+ variant_terms(One, Next)
    ;   Trend == growing
    ->  compound(One), \+ follows(growing, One, Next)
    ;   \+ follows(Trend, One, Next)
    ).
