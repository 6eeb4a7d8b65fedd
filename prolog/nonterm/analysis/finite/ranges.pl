:- module(nonterm_finite_ranges,
          [ integer_valued/2,           % +Known, @Expression
            compared/3                  % +Comparison, +Known0, -Known
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module(knowledge).

/** <module> What comparisons say about bounds and about the order of elements

The bound of an expression is a *grade*: twice the level of a bound that it inherits, and one more
once it has been computed from such bounds. So a whole expression costs one level at most.
*/

%!  integer_valued(+Known:compound, @Expression:any) is semidet.
%
%   If Expression has a value, it is an integer.

integer_valued(Known, Expression) :-
    (   var(Expression)
    ->  (   knowledge_arithmetic(Known, assumed)
        ->  has(Known, Expression, ground)
        ;   has(Known, Expression, integer)
        )
    ;   integer_function(Expression, Class, Operands)
    ->  ( Class == partial -> true ; maplist(integer_valued(Known), Operands) )
    ;   integer(Expression)
    ).

integer_function(Expression, Class, Operands) :-
    compound(Expression),
    compound_name_arguments(Expression, Name, Operands),
    length(Operands, Arity),
    evaluable(Name/Arity, Class),
    memberchk(Class, [total, partial]).

%!  compared(+Comparison:compound, +Known0:compound, -Known:compound) is det.
%
%   Comparison, of values or in the standard order, has succeeded.

compared(Comparison, Known0, Known) :-
    Comparison =.. [Operator, Left, Right],
    phrase(( bounds(Operator, Left, Right, Known0), order(Operator, Left, Right, Known0) ), Facts),
    learn(Facts, Known0, Known).

bounds(Operator, Left, Right, Known) -->
    (   { maplist(integer_valued(Known), [Left, Right]) }
    ->  ( { memberchk(Operator, [<, =<, =:=]) } -> at_most(Left, Right, Known) ; [] ),
        ( { memberchk(Operator, [>, >=, =:=]) } -> at_most(Right, Left, Known) ; [] )
    ;   []
    ).

at_most(Small, Large, Known) -->
    bound_from(high, Large, Small, Known),
    bound_from(low, Small, Large, Known),
    (   { var(Large), has(Known, Large, integer), natural(Small, Known) }
    ->  [Large-natural]
    ;   []
    ).

bound_from(Side, Expression, Variable, Known) -->
    (   { var(Variable), grade(Side, Known, Expression, Grade) }
    ->  { Level is (Grade + 1) // 2, Flag =.. [Side, Level] },
        [Variable-Flag]
    ;   []
    ).

order(Operator, Left, Right, Known) -->
    (   { knowledge_measure(Known, inversions(Wrong, _)),
          ( Operator == Wrong -> Pair = Left-Right ; converse(Operator, Wrong), Pair = Right-Left ),
          maplist(comparable(Operator, Known), [Left, Right])
        }
    ->  [Pair-misplaced]
    ;   []
    ).

converse(<, >).
converse(>, <).
converse(@<, @>).
converse(@>, @<).

comparable(Operator, Known, Term) :-
    (   memberchk(Operator, [@<, @>])
    ->  has(Known, Term, ground)
    ;   var(Term),
        ( has(Known, Term, number) -> true ; integer_valued(Known, Term) )
    ).

natural(Expression, Known), \+ compound(Expression) =>
    has(Known, Expression, natural).
natural(abs(_), _) =>
    true.
natural(_ mod Divisor, Known) =>
    natural(Divisor, Known).
natural(max(A, B), Known) =>
    ( natural(A, Known) -> true ; natural(B, Known) ).
natural(Expression, Known) =>
    Expression =.. [Name, A, B],
    memberchk(Name, [+, *, min]),
    natural(A, Known),
    natural(B, Known).

grade(Side, Known, Expression, Grade) :-
    integer_valued(Known, Expression),
    (   compound(Expression)
    ->  findall(Some, function_grade(Expression, Side, Known, Some), Grades),
        min_list(Grades, Grade)
    ;   level(Known, Expression, Side, Level),
        Grade is 2 * Level
    ).

function_grade(Expression, Side, Known, Grade) :-
    (   monotone(Expression, Side, Known, Operand),
        grade(Side, Known, Operand, Grade)
    ;   deciding(Expression, Side, Needs),
        foldl(greater_grade(Known), Needs, 0, Most),
        ( Expression = _ mod _ -> Grade = Most ; Grade is Most \/ 1 )
    ).

% The value does not pass Operand on this side.
monotone(A + B, low, Known, Operand) :-
    ( natural(B, Known), Operand = A ; natural(A, Known), Operand = B ).
monotone(A + B, high, _, A) :-
    integer(B),
    B =< 0.
monotone(A - B, high, Known, A) :-
    natural(B, Known).
monotone(min(A, B), high, _, Operand) :-
    member(Operand, [A, B]).
monotone(max(A, B), low, _, Operand) :-
    member(Operand, [A, B]).

deciding(A + B, Side, Needs) =>
    Needs = [Side-A, Side-B].
deciding(A - B, Side, Needs) =>
    selectchk(Side, [low, high], [Other]),
    Needs = [Side-A, Other-B].
deciding(_ mod Divisor, _, Needs) =>
    Needs = [low-Divisor, high-Divisor].
deciding(Expression, _, Needs) =>
    integer_function(Expression, _, Operands),
    foldl(both_sides, Operands, Needs, []).

both_sides(Operand) -->
    [low-Operand, high-Operand].

greater_grade(Known, Side-Operand, Grade0, Grade) :-
    grade(Side, Known, Operand, Own),
    Grade is max(Grade0, Own).
