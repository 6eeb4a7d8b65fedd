:- module(nonterm_check_finite_comparisons,
          [ integral/2,                 % +State, @Expression
            comparison_facts/3          % +State, +Comparison, -Facts
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module(flags).

/** <module> The flags that a true comparison gives
*/

%!  integral(+State:compound, @Expression:any) is semidet.
%
%   Expression evaluates to an integer, or raises.

integral(State, Expression) :-
    (   compound(Expression)
    ->  compound_name_arity(Expression, Name, Arity),
        once(evaluable(Name/Arity, Class)),
        (   Class == total
        ->  forall(arg(_, Expression, Operand), integral(State, Operand))
        ;   Class == partial
        )
    ;   var(Expression),
        State = state(_, assumed, _)
    ->  holds(State, ground, Expression)
    ;   holds(State, integer, Expression)
    ).

%!  comparison_facts(+State:compound, +Comparison:compound, -Facts:list(pair)) is det.

comparison_facts(State, Comparison, Facts) :-
    Comparison =.. [Operator, A, B],
    (   integral(State, A),
        integral(State, B)
    ->  findall(Which-Flag, bound(Operator, A, B, State, Which, Flag), Bounds)
    ;   Bounds = []
    ),
    maplist(operand_fact(A, B), Bounds, Facts0),
    (   State = state(inversions(Order, _), _, _),
        member(Order-Mirror, [(<)-(>), (>)-(<), (@<)-(@>), (@>)-(@<)]),
        ( Operator == Order -> Pair = A-B ; Operator == Mirror, Pair = B-A ),
        maplist(fixed_in_order(Order, State), [A, B])
    ->  Facts = [Pair-misplaced|Facts0]
    ;   Facts = Facts0
    ).

operand_fact(A, _, left-Flag, A-Flag) :-
    !.
operand_fact(_, B, right-Flag, B-Flag).

% Comparing it gives the same result each time.
fixed_in_order(Order, State, Term) :-
    (   memberchk(Order, [<, >])
    ->  \+ compound(Term),
        ( holds(State, number, Term) -> true ; integral(State, Term) )
    ;   holds(State, ground, Term)
    ).

bound(Operator, A, B, State, Which, Flag) :-
    member(Which-Variable-Other-Below-Above,
           [left-A-B-[<, =<, =:=]-[>, >=, =:=], right-B-A-[>, >=, =:=]-[<, =<, =:=]]),
    var(Variable),
    (   memberchk(Operator, Below),
        side_flag(high, Other, State, Flag)
    ;   memberchk(Operator, Above),
        (   side_flag(low, Other, State, Flag)
        ;   holds(State, integer, Variable),
            not_negative(State, Other),
            Flag = natural
        )
    ).

side_flag(Side, Expression, State, Flag) :-
    least_level(side_at(Side, Expression, State), Level),
    Flag =.. [Side, Level].

% The bounds of the next level are wide enough for all that is computed from those of this one.
side_at(Side, Expression, State, Level) :-
    (   limited(Expression, Side, limit(inherited, Level, State))
    ->  true
    ;   Level > 0,
        Lower is Level - 1,
        limited(Expression, Side, limit(computed, Lower, State))
    ).

limited(Expression, Side, Limit) :-
    Limit = limit(How, Level, State),
    integral(State, Expression),
    (   compound(Expression)
    ->  (   no_further_than(Expression, Side, State, Needs)
        ;   How == computed,
            depends_on(Expression, Side, Needs)
        ),
        forall(member(Needed-Operand, Needs), limited(Operand, Needed, Limit))
    ;   Flag =.. [Side, Level],
        holds(State, Flag, Expression)
    ),
    !.

no_further_than(A + B, low, State, [low-Operand]) :-
    select(Operand, [A, B], [Other]),
    not_negative(State, Other).
no_further_than(A + B, high, _, [high-A]) :-
    integer(B),
    B =< 0.
no_further_than(A - B, high, State, [high-A]) :-
    not_negative(State, B).
no_further_than(min(A, B), high, _, [high-Operand]) :-
    member(Operand, [A, B]).
no_further_than(max(A, B), low, _, [low-Operand]) :-
    member(Operand, [A, B]).
no_further_than(_ mod B, _, _, [low-B, high-B]).

depends_on(A + B, Side, [Side-A, Side-B]).
depends_on(A - B, low, [low-A, high-B]).
depends_on(A - B, high, [high-A, low-B]).
depends_on(Expression, _, Needs) :-
    Expression =.. [_|Operands],
    foldl(two_sided, Operands, Needs, []).

two_sided(Operand, [low-Operand, high-Operand|Needs], Needs).

not_negative(State, Expression) :-
    (   \+ compound(Expression)
    ->  holds(State, natural, Expression)
    ;   sign_from(Expression, Operands),
        maplist(not_negative(State), Operands)
    ->  true
    ).

sign_from(abs(_), []).
sign_from(_ mod B, [B]).
sign_from(max(A, _), [A]).
sign_from(max(_, B), [B]).
sign_from(min(A, B), [A, B]).
sign_from(A + B, [A, B]).
sign_from(A * B, [A, B]).
