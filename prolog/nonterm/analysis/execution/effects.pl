:- module(nonterm_execution_effects,
          [ effect/2                    % +Leaf, -Effect
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module(bounds).
:- use_module(guards).
:- use_module(interpreter).
:- use_module(shapes).
:- use_module(term_effects).

/** <module> The effect of a built-in on terms with leaves

An effect is a body over the primitives of flow.pl. The checker works effects out for itself; the
search has to be as precise, and no more, for its certificates to be accepted.
*/

%!  effect(+Leaf:compound, -Effect:nonvar) is semidet.
%
%   Fails for a goal that may do anything.

effect(builtin(Left = Right, _), Effect) =>
    Effect = try(Left, Right).
effect(builtin(Goal, At), Effect),
        member(Why, [side_effect, input, constraint]), effect(opaque(Why, Goal, At), Modelled) =>
    Effect = Modelled.
effect(builtin(Goal, _), Effect) =>
    (   term_attvars(Goal, []),
        Goal \= dif(_, _),
        builtin_answers(Goal, Answers)
    ->  term_variables(Goal, Variables),
        Effect = sequence(Variables, Answers, end)
    ;   harmless_output(Goal)
    ->  Effect = true
    ;   known(Goal, Known)
    ->  Effect = Known
    ;   term_effect(Goal, OnTerms)
    ->  Effect = OnTerms
    ;   \+ ( Goal = halt ; Goal = halt(_) ),
        once(builtin(Goal, Properties)),
        by_properties(Goal, Properties, Effect)
    ).
effect(declared(Properties, Goal, _), Effect) =>
    by_properties(Goal, Properties, Effect).
effect(undefined(_, _), Effect) =>
    Effect = raise.
effect(opaque(side_effect, open_string(Text, Stream), _), Effect) =>
    unbound(Stream),
    once(( within(Text, atom) ; string(Text) )),
    Effect = has(Stream, stream).
effect(opaque(input, Goal, _), Effect) =>
    Goal =.. [Reader, Stream, Item],
    reads(Reader, Shape),
    leaf(Stream, stream),
    unbound(Item),
    Effect = has(Item, Shape).
effect(opaque(constraint, Goal, _), Effect) =>
    Goal =.. [Relation, Left, Right],
    plain_relation(Relation, Operator),
    (   maplist(solved, [Left, Right])
    ->  compared(Operator, Left, Right, Effect)
    ;   Operator == (=:=),
        select(Result, [Left, Right], [Expression]),
        unbound(Result),
        solved(Expression)
    ->  known(Result is Expression, Effect)
    ).
effect(_, _) =>
    fail.

reads(get_code, int(-1, inf)).
reads(peek_code, int(-1, inf)).
reads(get_char, atom).
reads(peek_char, atom).

plain_relation('#=', =:=).
plain_relation('#\\=', =\=).
plain_relation('#<', <).
plain_relation('#>', >).
plain_relation('#=<', =<).
plain_relation('#>=', >=).

solved(Expression), compound(Expression) =>
    Expression =.. [Name, Left, Right],
    memberchk(Name, [+, -, *]),
    maplist(solved, [Left, Right]).
solved(Expression) =>
    whole(Expression).

whole(Term) :-
    within(Term, int(-inf, inf)).

natural(Term) :-
    within(Term, int(0, inf)).

by_properties(Goal, Properties, Effect) :-
    \+ memberchk(disturbs(_), Properties),
    (   memberchk(output, Properties)
    ->  Usual = true
    ;   foldl(guarantees, Properties, has(Goal, any), Answer),
        Usual = several(Answer)
    ),
    (   member(safe(Tests), Properties),
        maplist(meets, Tests)
    ->  Effect = Usual
    ;   Effect = one_of([raise, Usual, or(Usual, raise)])
    ).

guarantees(Property, Effect0, Effect) :-
    (   Property = gives(Tests, Results),
        maplist(meets, Tests)
    ->  foldl(guarantee, Results, Effect0, Effect)
    ;   Effect = Effect0
    ).

guarantee(Result, Effect0, Effect) :-
    Result =.. [Name, Term],
    (   ( Name == atomic -> Shape = ground ; named_shape(Name, Shape) )
    ->  Effect = and(Effect0, has(Term, Shape))
    ;   Effect = Effect0
    ).

known(throw(_), Effect) =>
    Effect = raise.
known(tab(_), Effect) =>                        % a count beyond a machine word raises
    Effect = one_of([true, raise]).
known(repeat, Effect) =>
    Effect = forever(true).
known(Left \= Right, Effect) =>
    Effect = if(try(Left, Right), fail, true).
known(Left == Right, Effect) =>
    by_identity(Left, Right, given(Left, Right), fail, Effect).
known(Left \== Right, Effect) =>
    by_identity(Left, Right, fail, true, Effect).
known(dif(Left, Right), Effect) =>
    (   \+ join_terms(Left, Right)
    ->  Effect = true
    ;   by_identity(Left, Right, fail, has(Left-Right, any), Effect)
    ).
known(subsumes_term(General, Specific), Effect) =>
    (   term_attvars(General, []),
        \+ share_variable(General, Specific),
        subsumes_term(General, Specific)
    ->  Effect = true
    ;   \+ join_terms(General, Specific)
    ->  Effect = fail
    ;   Effect = one_of([true, fail])
    ).
known(Result is Expression, Effect) =>
    value_bounds(Expression, Interval),
    inhabit(Interval, Value),
    Effect = try(Result, Value).
known(succ(Small, Large), Effect) =>
    (   natural(Small)
    ->  once(( unbound(Large) ; natural(Large) )),
        known(Large is Small + 1, Effect)
    ;   unbound(Small),
        natural(Large),
        compared(>, Large, 0, Guard),
        known(Small is max(Large, 1) - 1, Step),
        Effect = and(Guard, Step)
    ).
known(plus(A, B, C), Effect) =>
    (   unbound(C), maplist(whole, [A, B]) -> known(C is A + B, Effect)
    ;   unbound(B), maplist(whole, [A, C]) -> known(B is C - A, Effect)
    ;   unbound(A), maplist(whole, [B, C]) -> known(A is C - B, Effect)
    ).
known(between(Low, High, Value), Effect) =>
    whole(Low),
    once(( unbound(Value) ; whole(Value) )),
    (   atom(High)
    ->  memberchk(High, [inf, infinite]),
        count_up(Low, Value, Effect)
    ;   whole(High),
        count_between(Low, High, Value, Effect)
    ).
known(Goal, Effect), Goal =.. [Name, Left, Right] =>
    (   memberchk(Name, [@<, @>, @=<, @>=, =@=, \=@=])
    ->  Effect = one_of([true, fail])
    ;   opposite(Name, _),
        compared(Name, Left, Right, Effect)
    ).
known(_, _) =>
    fail.

by_identity(Left, Right, Equal, Unequal, Effect) :-
    (   Left == Right
    ->  Effect = Equal
    ;   \+ \+ join_terms(Left, Right),
        \+ parted_by_variable(Left, Right)
    ->  Effect = one_of([Equal, Unequal])
    ;   Effect = Unequal
    ).

parted_by_variable(Left, Right) :-
    Left \== Right,
    (   maplist(compound, [Left, Right])
    ->  arg(Index, Left, LeftPart),
        arg(Index, Right, RightPart),
        parted_by_variable(LeftPart, RightPart)
    ;   include(unbound, [Left, Right], [_|_])
    ).

opposite(<, >=).
opposite(>=, <).
opposite(>, =<).
opposite(=<, >).
opposite(=:=, =\=).
opposite(=\=, =:=).

compared(Operator, Left, Right, Effect) :-
    value_bounds(Left, LeftBounds),
    value_bounds(Right, RightBounds),
    opposite(Operator, Opposite),
    (   leaf(Left, int(_, _)),
        Left == Right
    ->  ( memberchk(Operator, [=<, >=, =:=]) -> Effect = true ; Effect = fail )
    ;   satisfying(Operator, LeftBounds, RightBounds, LeftTrimmed, RightTrimmed)
    ->  (   satisfying(Opposite, LeftBounds, RightBounds, _, _)
        ->  foldl(trimmed, [Left-LeftTrimmed, Right-RightTrimmed], true, Holds),
            Effect = one_of([Holds, fail])
        ;   Effect = true
        )
    ;   Effect = fail
    ).

trimmed(Term-Interval, Effect0, Effect) :-
    ( leaf(Term, int(_, _)) -> Effect = and(Effect0, has(Term, Interval)) ; Effect = Effect0 ).

count_up(Low, Value, Effect) :-
    (   unbound(Value)
    ->  value_bounds(Low + 1, int(Second, _)),
        Effect = or(try(Value, Low), forever(has(Value, int(Second, inf))))
    ;   compared(=<, Low, Value, Effect)
    ).

count_between(Low, High, Value, and(Guard, Effect)) :-
    (   unbound(Value)
    ->  compared(=<, Low, High, Guard),
        maplist(value_bounds, [Low, High], [int(Least, _), int(_, Most)]),
        (   Least =< Most
        ->  Effect = or(try(Value, Low), several(has(Value, int(Least, Most))))
        ;   Effect = fail
        )
    ;   compared(=<, Low, Value, Guard),
        compared(=<, Value, High, Effect)
    ).

%   Fails unless Expression is sure to evaluate to an integer.

value_bounds(Expression, Interval), integer(Expression) =>
    Interval = int(Expression, Expression).
value_bounds(Expression, Interval), leaf(Expression, Shape) =>
    (   Shape = union(Open)
    ->  findall(int(Low, High), member(int(Low, High), Open), [First|Rest]),
        foldl(span, Rest, First, Seed),
        stable_bounds(Open, Seed, Interval)
    ;   Shape = int(_, _),
        Interval = Shape
    ).
value_bounds(Factor * Factor, Interval), leaf(Factor, int(_, _)) =>
    value_bounds(Factor ^ 2, Interval).
value_bounds(Expression, Interval) =>
    compound(Expression),
    compound_name_arguments(Expression, Name, Operands),
    maplist(value_bounds, Operands, Intervals),
    compound_name_arguments(Operation, Name, Intervals),
    Intervals \== [],
    operation_bounds(Operation, Interval).

stable_bounds(Open, int(Low0, High0), Interval) :-
    foldl(branch_bounds(int(Low0, High0)), Open, int(Low0, High0), int(Low, High)),
    (   Low \== Low0
    ->  stable_bounds(Open, int(-inf, High0), Interval)
    ;   High \== High0
    ->  stable_bounds(Open, int(Low0, inf), Interval)
    ;   Interval = int(Low, High)
    ).

branch_bounds(Self, Open, Interval0, Interval) :-
    with_self(Self, Open, Shape),
    inhabit(Shape, Expression),
    value_bounds(Expression, Own),
    span(Own, Interval0, Interval).
