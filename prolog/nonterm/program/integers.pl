:- module(nonterm_integers,
          [ comparison/2,               % ?Comparison, ?Negation
            integer_expression/1,       % @Expression
            integer_result/2,           % @Expression, -Operands
            divisor_tests/2,            % @Expression, -Comparisons
            small_value/2,              % @Expression, -Value
            linear_operation/2,         % +Expression, -Operands
            operation_cases/3           % +Expression, ?Result, -Cases
          ]).
:- use_module(library(apply)).
:- use_module(arithmetic).

/** <module> What is known of arithmetic on integers
*/

%!  comparison(?Comparison:compound, ?Negation:compound) is nondet.

comparison(A < B, A >= B).
comparison(A > B, A =< B).
comparison(A =< B, A > B).
comparison(A >= B, A < B).
comparison(A =:= B, A =\= B).
comparison(A =\= B, A =:= B).

%!  integer_expression(@Expression:any) is semidet.
%
%   If its variables are integers, Expression raises or has an integer value, always the same.

integer_expression(Expression) :-
    (   ( var(Expression) ; integer(Expression) )
    ->  true
    ;   integer_operation(Expression, _, Operands),
        maplist(integer_expression, Operands)
    ).

%   A negative power is a fraction under the flag prefer_rationals.

integer_operation(Expression, Name, Operands) :-
    compound(Expression),
    compound_name_arguments(Expression, Name, Operands),
    length(Operands, Arity),
    evaluable(Name/Arity, Class),
    memberchk(Class, [total, partial]),
    \+ ( Expression = _^Exponent, \+ ( integer(Exponent), Exponent >= 0 ) ).

%!  integer_result(@Expression:any, -Operands:list) is semidet.
%
%   If the variables Operands are integers, Expression raises or gives an integer. An operand of
%   `mod` and the like is not among them: anything but an integer raises there.

integer_result(Expression, Operands) :-
    phrase(passed_on(Expression), Variables),
    term_variables(Variables, Operands).

passed_on(Expression) -->
    (   { var(Expression) }
    ->  [Expression]
    ;   { integer(Expression) ; always_integer(Expression) }
    ->  []
    ;   { rounding(Expression, Rounded) }
    ->  finite(Rounded)
    ;   { integer_operation(Expression, _, Operands) },
        foldl(passed_on, Operands)
    ).

rounding(Expression, Rounded) :-
    compound(Expression),
    compound_name_arguments(Expression, Name, [Rounded]),
    memberchk(Name, [integer, round, truncate, floor, ceiling]).

%   Rounding leaves an infinity as it is. These operations raise before they make one.

finite(Expression) -->
    (   { float(Expression) }
    ->  { abs(Expression) < inf }
    ;   { compound(Expression),
          compound_name_arguments(Expression, Name, Operands),
          memberchk(Name, [+, -, *, /, sqrt, float])
        }
    ->  foldl(finite, Operands)
    ;   passed_on(Expression)
    ).

always_integer(random(_)).
always_integer(Expression) :-
    compound(Expression),
    compound_name_arity(Expression, Name, Arity),
    evaluable(Name/Arity, partial).

%!  divisor_tests(@Expression:any, -Comparisons:list) is det.
%
%   Comparisons hold once Expression has been evaluated, since a remainder by 0 raises.

divisor_tests(_ mod Y, Comparisons), var(Y) => Comparisons = [Y =\= 0].
divisor_tests(_ rem Y, Comparisons), var(Y) => Comparisons = [Y =\= 0].
divisor_tests(_, Comparisons) => Comparisons = [].

%!  small_value(@Expression:any, -Value:integer) is semidet.
%
%   Evaluates a ground integer expression, as long as that is sure to be cheap.

small_value(Expression, Value) :-
    (   integer(Expression)
    ->  Value = Expression
    ;   integer_operation(Expression, Name, Operands),
        \+ memberchk(Name, [<<, >>, ^]),
        maplist(small_value, Operands, Values),
        compound_name_arguments(Operation, Name, Values),
        catch(Value is Operation, error(_, _), fail),
        abs(Value) < 1 << 62
    ).

%!  linear_operation(+Expression:compound, -Operands:list(pair)) is semidet.
%
%   Expression is the sum of its `Term-Factor` Operands.

linear_operation(A + B, Operands) => Operands = [A-1, B-1].
linear_operation(A - B, Operands) => Operands = [A-1, B-(-1)].
linear_operation(+ A, Operands) => Operands = [A-1].
linear_operation(- A, Operands) => Operands = [A-(-1)].
linear_operation(A * B, Operands), integer(A) => Operands = [B-A].
linear_operation(A * B, Operands), integer(B) => Operands = [A-B].
linear_operation(_, _) => fail.

%!  operation_cases(+Expression:compound, ?Result:any, -Cases:list(list)) is semidet.
%
%   One of Cases, each a list of linear comparisons, holds of the operands and the Result. Where
%   Expression would raise, one holds whatever Result is.

operation_cases(abs(X), R, Cases) =>
    Cases = [[X >= 0, R =:= X], [X < 0, R =:= -X]].
operation_cases(min(X, Y), R, Cases) =>
    Cases = [[X =< Y, R =:= X], [X > Y, R =:= Y]].
operation_cases(max(X, Y), R, Cases) =>
    Cases = [[X >= Y, R =:= X], [X < Y, R =:= Y]].
operation_cases(_ mod Y, R, Cases) =>
    Cases = [[Y > 0, R >= 0, R < Y], [Y < 0, R =< 0, R > Y], [Y =:= 0]].
operation_cases(X rem Y, R, Cases) =>
    Cases = [[X >= 0, Y > 0, R >= 0, R < Y], [X < 0, Y > 0, R =< 0, -R < Y],
             [Y < 0, R > Y, R < -Y], [Y =:= 0]].
operation_cases(X // K, R, Cases), integer(K), K > 0 =>
    Cases = [[X >= 0, R >= 0, K*R =< X, X < K*R + K], [X < 0, R =< 0, K*R >= X, X > K*R - K]].
operation_cases(X div K, R, Cases), integer(K), K > 0 =>
    Cases = [[X >= 0, R >= 0, K*R =< X, X < K*R + K], [X < 0, R < 0, K*R =< X, X < K*R + K]].
operation_cases(X >> N, R, Cases), integer(N), between(0, 32, N) =>
    K is 1 << N,
    operation_cases(X div K, R, Cases).
operation_cases(X // Y, R, Cases) =>
    Cases = [[X >= 0, Y >= 2, R >= 0, 2*R =< X], [X < 0, Y >= 2, R =< 0, 2*R >= X],
             [Y =:= 1, R =:= X], [Y =< 0]].
operation_cases(X /\ Y, R, Cases) =>
    Cases = [[X >= 0, Y >= 0, R >= 0, R =< X, R =< Y], [X < 0], [Y < 0]].
operation_cases(X * X, R, Cases) =>
    Cases = [[R >= X, R >= -X, R >= 3*X - 2]].
operation_cases(X * Y, R, Cases) =>
    Cases = [[X >= 1, Y >= 1, R >= X + Y - 1], [X =< 0, Y >= 0, R =< 0], [X >= 0, Y =< 0, R =< 0],
             [X < 0, Y < 0, R >= -X - Y - 1]].
operation_cases(_, _, _) =>
    fail.
