:- module(nonterm_execution_effects,
          [ effect/2,                   % +Leaf, -Effect
            certain/1,                  % +Effect
            opposite/2,                 % ?Operator, ?Opposite
            value_bounds/2,             % @Expression, -Interval
            interval_leaf/2             % +Interval, -Term
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module(bounds).
:- use_module(guards).
:- use_module(interpreter).
:- use_module(leaves).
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
effect(builtin(Goal, At), Effect) =>
    (   term_attvars(Goal, []),
        Goal \= dif(_, _),
        builtin_answers(Goal, Answers)
    ->  term_variables(Goal, Variables),
        Effect = sequence(Variables, Answers, end)
    ;   known(Goal, Known)
    ->  Effect = Known
    ;   harmless_leaf(builtin(Goal, At))
    ->  Effect = true
    ;   term_effect(Goal, OnTerms)
    ->  Effect = OnTerms
    ;   determined_constraint(builtin(Goal, At), Plain)
    ->  known(Plain, Effect)
    ;   \+ ( Goal = halt ; Goal = halt(_) ),
        once(builtin(Goal, Properties)),
        by_properties(Goal, Properties, Effect)
    ).
effect(declared(Properties, Goal, _), Effect) =>
    by_properties(Goal, Properties, Effect).
effect(undefined(_, _), Effect) =>
    Effect = raise.
effect(_, _) =>
    fail.

%!  certain(+Effect:nonvar) is semidet.
%
%   Effect is sure to have a first answer. Make its bindings.

certain(true).
certain(sequence(Variables, [Variables|_], _)).
certain(try(Left, Right)) :-
    surely_unifies(Left, Right),
    Left = Right.

natural(Term) :-
    within(Term, integer(0, unbounded)).

by_properties(Goal, Properties, Effect) :-
    \+ memberchk(disturbs(_), Properties),
    \+ memberchk(defers, Properties),
    ( memberchk(binds(Terms), Properties) -> true ; Terms = Goal ),
    foldl(guarantees(Goal), Properties, has(Terms, any), Answer),
    (   memberchk(output, Properties)
    ->  Usual = true
    ;   memberchk(semidet, Properties)
    ->  Usual = one_of([Answer, fail])
    ;   Usual = several(Answer)
    ),
    (   memberchk(raises, Properties)
    ->  Effect = raise
    ;   member(Property-Effect, [succeeds(Tests)-Answer, safe(Tests)-Usual]),
        member(Property, Properties),
        meets_all(Goal, Tests)
    ->  true
    ;   Effect = one_of([raise, Usual, or(Usual, raise)])
    ).

guarantees(Goal, type(Term, Type), Effect0, Effect) =>
    guarantees(Goal, type([], Term, Type), Effect0, Effect).
guarantees(Goal, type(Tests, Term, Type), Effect0, Effect) =>
    guarantees(Goal, gives(Tests, [type(Term, Type)]), Effect0, Effect).
guarantees(Goal, gives(Tests, Results), Effect0, Effect), meets_all(Goal, Tests) =>
    foldl(guarantee, Results, Effect0, Effect).
guarantees(_, _, Effect0, Effect) =>
    Effect = Effect0.

guarantee(Result, Effect0, Effect) :-
    (   tested_type(Result, Term, Type)
    ->  Effect = and(Effect0, has(Term, Type))
    ;   Effect = Effect0
    ).

known(throw(_), Effect) =>
    Effect = raise.
known(tab(Count), Effect), \+ harmless_output(tab(Count)) =>
    Effect = one_of([true, raise]).             % a count beyond a machine word raises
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
    interval_leaf(Interval, Value),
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

%!  opposite(?Operator:atom, ?Opposite:atom) is nondet.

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
    (   Left == Right,
        whole(Left)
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
    (   var(Term),
        whole(Term)
    ->  interval_type(Interval, Type),
        Effect = and(Effect0, has(Term, Type))
    ;   Effect = Effect0
    ).

count_up(Low, Value, Effect) :-
    (   unbound(Value)
    ->  value_bounds(Low + 1, int(Second, _)),
        interval_type(int(Second, inf), Later),
        Effect = or(try(Value, Low), forever(has(Value, Later)))
    ;   compared(=<, Low, Value, Effect)
    ).

count_between(Low, High, Value, and(Guard, Effect)) :-
    (   unbound(Value)
    ->  compared(=<, Low, High, Guard),
        maplist(value_bounds, [Low, High], [int(Least, _), int(_, Most)]),
        (   Least =< Most
        ->  interval_type(int(Least, Most), Later),
            Effect = or(try(Value, Low), several(has(Value, Later)))
        ;   Effect = fail
        )
    ;   compared(=<, Low, Value, Guard),
        compared(=<, Value, High, Effect)
    ).

%!  interval_leaf(+Interval:compound, -Term:any) is det.

interval_leaf(Interval, Term) :-
    interval_type(Interval, Type),
    inhabit(Type, Term).

%!  value_bounds(@Expression:any, -Interval:compound) is semidet.
%
%   Fails unless Expression is sure to evaluate to an integer.

value_bounds(Expression, Interval), integer(Expression) =>
    Interval = int(Expression, Expression).
value_bounds(Expression, Interval), leaf(Expression, Type) =>
    expression_bounds([], Type, Interval),
    Interval \== none.
value_bounds(Factor * Factor, Interval), var(Factor), whole(Factor) =>
    value_bounds(Factor ^ 2, Interval).
value_bounds(Expression, Interval) =>
    compound(Expression),
    compound_name_arguments(Expression, Name, Operands),
    maplist(value_bounds, Operands, Intervals),
    compound_name_arguments(Operation, Name, Intervals),
    Intervals \== [],
    operation_bounds(Operation, Interval).

%   The members of a type may be expressions. Outer has each fixpoint's bounds so far, or `none`.

expression_bounds(Outer, rec(Id), Interval) =>
    memberchk(Id-Interval, Outer).
expression_bounds(Outer, mu(Id, Type), Interval) =>
    expression_bounds([Id-none|Outer], Type, Seed),
    stable_bounds(Outer, mu(Id, Type), Seed, Interval).
expression_bounds(Outer, union(Types), Interval) =>
    maplist(expression_bounds(Outer), Types, All),
    exclude(==(none), All, Known),
    ( Known = [First|Rest] -> foldl(span, Rest, First, Interval) ; Interval = none ).
expression_bounds(Outer, compound(Name, Types), Interval), Types \== [] =>
    maplist(expression_bounds(Outer), Types, Operands),
    (   memberchk(none, Operands)
    ->  Interval = none
    ;   compound_name_arguments(Operation, Name, Operands),
        operation_bounds(Operation, Interval)
    ).
expression_bounds(_, Type, Interval) =>
    type_interval(Type, Interval).

stable_bounds(Outer, mu(Id, Type), int(Low0, High0), Interval) :-
    expression_bounds([Id-int(Low0, High0)|Outer], Type, int(Low, High)),
    (   Low < Low0
    ->  stable_bounds(Outer, mu(Id, Type), int(-inf, High0), Interval)
    ;   High > High0
    ->  stable_bounds(Outer, mu(Id, Type), int(Low0, inf), Interval)
    ;   Interval = int(Low0, High0)
    ).
