:- module(nonterm_check_amounts,
          [ compared//4,                % +Known, +Norm, +Comparison, -Constraint
            norm//4,                    % +Known, +Norm, +Term, -Size
            majorised//3,               % +Known, +Norm, +Expression
            quantity//4,                % +Known, +Norms, +Expression, -Sum
            plus_term/3                 % +Term, +Sum0, -Sum
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../program/integers').
:- use_module(norms).

/** <module> The size or value of a term, as a linear expression

Known is known(Table, _), and Table has the unknowns so far. The grammars describe what holds of
the new ones: constraints, and some(Cases) of which one does.
*/

%!  compared(+Known:compound, +Norm:atom, +Comparison:compound, -Constraint:compound)// is semidet.
%
%   Values are integers, so a strict comparison has a gap of 1.

compared(Known, Norm, Comparison, Constraint) -->
    { Comparison =.. [Relation, Left, Right] },
    value(Known, Norm, Left, L),
    value(Known, Norm, Right, R),
    { memberchk(Relation-Constraint, [(<)-(L + 1 =< R), (>)-(L >= R + 1), (=<)-(L =< R),
                                      (>=)-(L >= R), (=:=)-(L =:= R)])
    }.

%!  norm(+Known:compound, +Norm:any, +Term:any, -Size:any)// is semidet.

norm(Known, largest(Norm), Term, Size) -->
    { nonvar(Term) },
    !,
    (   { Term = [Head|Tail] }
    ->  { unknown(Known, largest(Norm)-Term, Size, Age) },
        (   { Age == new }
        ->  norm(Known, Norm, Head, First),
            norm(Known, largest(Norm), Tail, Rest),
            [Size >= First + 1, Size >= Rest, some([[Size =:= First + 1], [Size =:= Rest]])]
        ;   []
        )
    ;   { Size = 0 }
    ).
norm(Known, majorant, Term, Size) -->
    { nonvar(Term) },
    !,
    { unknown(Known, majorant-Term, Size, _), term_variables(Term, Variables) },
    foldl(size(Known, majorant), Variables, Parts),
    foldl(at_least(Size), [0|Parts]).
norm(Known, Norm, Term, Size) -->
    (   { \+ arithmetic(Norm) }
    ->  size(Known, Norm, Term, Size)
    ;   { ( var(Term) ; integer(Term) ; Norm == expressions, integer_expression(Term) ) }
    ->  value(Known, Norm, Term, Size)
    ;   { unknown(Known, Norm-unevaluated(Term), Size, _) }
    ).

at_least(Large, Small) -->
    [Large >= Small].

%!  majorised(+Known:compound, +Norm:atom, +Expression:any)// is det.
%
%   A proof has finitely many expressions. So some monotone function F bounds the magnitude of each
%   by F(M), where M bounds those of its variables. The `majorant` of a term is F of the greatest
%   magnitude of a subterm.

majorised(Known, Norm, Expression) -->
    { term_variables(Expression, Variables) },
    (   { Variables == [] }
    ->  []
    ;   { compound(Expression), linear_operation(Expression, Operands) }
    ->  { pairs_keys(Operands, Summands) },
        foldl(majorised(Known, Norm), Summands)
    ;   value(Known, Norm, Expression, Value),
        foldl(size(Known, majorant), Variables, Parts),
        { foldl(plus_term, Parts, 0, Bound) },
        [Bound >= Value, Bound + Value >= 0]
    ).

%!  quantity(+Known:compound, +Norms:list, +Expression:any, -Sum:any)// is semidet.
%
%   A side of a law: a sum of integers, size/1, length/1 and text/1. Fails if Norms lacks one.

quantity(_, _, Integer, Integer) -->
    { integer(Integer) },
    !.
quantity(Known, Norms, Variable, Value) -->
    { var(Variable) },
    !,
    { include(arithmetic, Norms, [Norm|_]) },
    value(Known, Norm, Variable, Value).
quantity(Known, Norms, Expression, Size) -->
    { memberchk(Expression-Norm,
                [size(Term)-term_size, length(Term)-list_length, text(Term)-text_length])
    },
    !,
    { memberchk(Norm, Norms) },
    size(Known, Norm, Term, Size).
quantity(Known, Norms, Expression, Sum) -->
    { linear_operation(Expression, Operands) },
    foldl(scaled_quantity(Known, Norms), Operands, Products),
    { foldl(plus_term, Products, 0, Sum) }.

scaled_quantity(Known, Norms, Term-Factor, Factor * Value) -->
    quantity(Known, Norms, Term, Value).

size(Known, Norm, Term, Size) -->
    { var(Term) },
    !,
    { unknown(Known, Norm-Term, Size, Age) },
    (   { Age == new }
    ->  [Size >= 0]
    ;   []
    ).
size(Known, elements, Term, Size) -->
    !,
    (   { Term = [Head|Tail] }
    ->  size(Known, term_size, Head, First),
        size(Known, elements, Tail, Rest),
        { folded(1 + First + Rest, Size) }
    ;   { Size = 0 }
    ).
size(Known, Norm, Term, Size) -->
    {   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        length(Arguments, Arity),
        weights(Norm, Name/Arity, Constant, Weights)
    ;   Arguments = [],
        weights(Norm, constant(Term), Constant, Weights)
    },
    foldl(weighted_size(Known, Norm), Weights, Arguments, Products),
    { foldl(plus_term, Products, Constant, Sum), folded(Sum, Size) }.

weighted_size(_, _, 0, _, 0) -->
    !.
weighted_size(Known, Norm, Weight, Term, Weight * Size) -->
    size(Known, Norm, Term, Size).

%!  plus_term(+Term:any, +Sum0:any, -Sum:compound) is det.

plus_term(Term, Sum, Sum + Term).

folded(Sum, Size) :-
    (   catch(Number is Sum, error(instantiation_error, _), fail)
    ->  Size = Number
    ;   Size = Sum
    ).

value(_, _, Term, Term) -->
    { integer(Term) },
    !.
value(Known, Norm, Term, Sum) -->
    { nonvar(Term), linear_operation(Term, Operands) },
    !,
    foldl(scaled_value(Known, Norm), Operands, Products),
    { foldl(plus_term, Products, 0, Sum) }.
value(Known, Norm, Term, Value) -->
    { unknown(Known, Norm-Term, Value, Age) },
    (   { Age == new, nonvar(Term), operation_cases(Term, Result, Cases) }
    ->  { unknown(Known, Norm-Result, Value, _) },
        foldl(foldl(compared(Known, Norm)), Cases, Linear),
        [some(Linear)]
    ;   []
    ).

scaled_value(Known, Norm, Term-Factor, Factor * Value) -->
    value(Known, Norm, Term, Value).

%   One rational variable for each distinct key, in an open list.

unknown(known(Table, _), Key, Unknown, Age) :-
    entry(Table, Key, Unknown, Age).

entry(Table, Key, Unknown, Age), var(Table) =>
    Table = [Key-Unknown|_],
    Age = new.
entry([Key-Found|_], Key, Unknown, Age) =>
    Unknown = Found,
    Age = old.
entry([_|Table], Key, Unknown, Age) =>
    entry(Table, Key, Unknown, Age).
