:- module(nonterm_program_arithmetic,
          [ evaluable/2,                % ?Name/Arity, ?Class
            pure_expression/1           % @Expression
          ]).

/** <module> What is known of the arithmetic functions
*/

%!  evaluable(?PI:compound, ?Class:atom) is nondet.
%
%   On integers, a function of Class
%
%     - `total` gives an integer and never raises
%     - `partial` gives an integer or raises, and raises on any other number
%     - `real` may give another number, or raise
%     - `impure` has a value that does not depend on its arguments alone
%
%   Nothing is known of a function that has no row.

evaluable((+)/2, total).
evaluable((-)/2, total).
evaluable((*)/2, total).
evaluable((-)/1, total).
evaluable((+)/1, total).
evaluable(min/2, total).
evaluable(max/2, total).
evaluable(abs/1, total).
evaluable(sign/1, total).
evaluable(gcd/2, total).
evaluable((/\)/2, total).
evaluable((\/)/2, total).
evaluable((xor)/2, total).
evaluable((\)/1, total).
evaluable(truncate/1, total).
evaluable(integer/1, total).
evaluable(round/1, total).
evaluable(floor/1, total).
evaluable(ceiling/1, total).
evaluable((//)/2, partial).
evaluable((mod)/2, partial).
evaluable((rem)/2, partial).
evaluable((div)/2, partial).
evaluable((>>)/2, partial).
evaluable((<<)/2, partial).
evaluable(msb/1, partial).
evaluable((/)/2, real).
evaluable((^)/2, real).
evaluable((**)/2, real).
evaluable((rdiv)/2, real).
evaluable(float/1, real).
evaluable(float_integer_part/1, real).
evaluable(float_fractional_part/1, real).
evaluable(sqrt/1, real).
evaluable(exp/1, real).
evaluable(log/1, real).
evaluable(log/2, real).
evaluable(log2/1, real).
evaluable(sin/1, real).
evaluable(cos/1, real).
evaluable(tan/1, real).
evaluable(asin/1, real).
evaluable(acos/1, real).
evaluable(atan/1, real).
evaluable(atan/2, real).
evaluable(atan2/2, real).
evaluable(copysign/2, real).
evaluable(pi/0, real).
evaluable(e/0, real).
evaluable(inf/0, real).
evaluable(nan/0, real).
evaluable(epsilon/0, real).
evaluable(random/1, impure).
evaluable(random_float/0, impure).
evaluable(cputime/0, impure).

%!  pure_expression(@Expression:any) is semidet.
%
%   Evaluating Expression, as it is now, gives the same value or error every time.

pure_expression(Expression) :-
    (   callable(Expression)
    ->  (   compound(Expression)
        ->  compound_name_arity(Expression, Name, Arity)
        ;   Name/Arity = Expression/0
        ),
        (   evaluable(Name/Arity, Class)
        ->  Class \== impure
        ;   functor(Head, Name, Arity),
            \+ current_arithmetic_function(Head)
        ),
        forall(( compound(Expression), arg(_, Expression, Argument) ), pure_expression(Argument))
    ;   true
    ).
