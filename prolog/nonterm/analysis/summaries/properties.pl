:- module(nonterm_summaries_properties,
          [ property_steps//3,          % +Properties, +Number, +Recursive
            builtin_steps//2            % +Goal, ?Fractions
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program/integers').

/** <module> The properties of a built-in, as steps

In inequality(by(Number, Property, Reading), Larger, Smaller, Gap, Operands), the sum Larger is at
least the sum Smaller plus Gap, if the variables Operands are integers. A sum is a list of
Factor-Norm, where Norm is length/1, contents/1, elements/1, size/1 or value/1 of a term. Property
is the place of the property in its list, and Reading tells apart the inequalities that it gives.
*/

largest_factor(1024).

%!  property_steps(+Properties:list, +Number:positive_integer, +Recursive:boolean)// is det.
%
%   The steps of goal Number. Comparisons matter only to a Recursive component.

property_steps(Properties, Number, Recursive) -->
    (   { memberchk(terminates([]), Properties) }
    ->  []
    ;   { convlist(alternative, Properties, Alternatives) },
        [needs(Number, Alternatives)]
    ),
    { Recursive == true, \+ memberchk(delays, Properties) -> Values = true ; Values = false },
    properties(Properties, 1, Number, Values).

alternative(terminates(Tests), Needs) :-
    foldl(sufficient, Tests, Needs, []).

properties([], _, _, _) -->
    [].
properties([Property|Properties], Place, Number, Values) -->
    (   property(Property, Number, Place, Values)
    ->  []
    ;   []
    ),
    { Next is Place + 1 },
    properties(Properties, Next, Number, Values).

property(gives(Tests, Results), _, _, _) -->
    { foldl(sufficient, Tests, Premises, []),
      convlist(implied, Results, [Level|Levels])
    },
    [rule(Premises, [Level|Levels])].
property(copies(Original, Copy), _, _, _) -->
    copy(Original, Copy).
property(size(Relation), Number, Place, _) -->
    (   { Relation = same(X, Y) }
    ->  [same(Number, Place, X, Y)]
    ;   { size_readings(Relation, Readings) },
        readings(Readings, 0, Number, Place, [])
    ).
property(value(Comparison), Number, Place, true) -->
    { Comparison =.. [Name, Left, Right],
      summands(1, Left, X, []),
      summands(1, Right, Y, []),
      value_readings(Name, X, Y, Readings),
      term_variables(Comparison, Operands)
    },
    readings(Readings, 0, Number, Place, Operands).

% The levels that are enough for a test of the table.
sufficient(ground(X)) --> [ground(X)].
sufficient(spine(X)) --> [spine(X)].
sufficient(number(X)) --> [number(X)].
sufficient(integer(X)) --> [integer(X)].
sufficient(nonvar(X)) --> ( { var(X) } -> [spine(X)] ; [] ).
sufficient(atomic(X)) --> ( { atomic(X) } -> [] ; [number(X)] ).
sufficient(atom(X)) --> { atom(X) }.
sufficient(list(X)) --> { is_list(X) }.

implied(ground(X), ground(X)).
implied(atomic(X), ground(X)).
implied(atom(X), ground(X)).
implied(number(X), number(X)).
implied(integer(X), integer(X)).
implied(list(X), spine(X)).
implied(spine(X), spine(X)).

% A lambda copies a list of variables, and each keeps its own level.
copy(Original, Copy) -->
    (   { is_list(Original), is_list(Copy), same_length(Original, Copy) }
    ->  foldl(copied_levels, Original, Copy)
    ;   copied_levels(Original, Copy)
    ).

copied_levels(X, Y) -->
    [ now([spine(X)], [spine(Y)]), now([ground(X)], [ground(Y)]), now([integer(X)], [integer(Y)]) ].

readings([], _, _, _, _) -->
    [].
readings([at_least(Larger, Smaller, Gap)|Readings], Reading, Number, Place, Operands) -->
    [inequality(by(Number, Place, Reading), Larger, Smaller, Gap, Operands)],
    { Next is Reading + 1 },
    readings(Readings, Next, Number, Place, Operands).

size_readings(inside(X, Y), [at_least([1-size(Y)], [1-size(X)], 1)]).
size_readings(below(X, Y), [at_least([1-size(Y)], [1-size(X)], 1)]).
size_readings(within(X, Y), [at_least([1-size(Y)], [1-size(X)], 0)]).
size_readings(indexes(N, T), [at_least([1-size(T)], [1-value(N)], 0)]).
size_readings(picks(X, Y), [ at_least([1-length(Y)], [1-length(X)], 0),
                             at_least([1-elements(Y)], [1-elements(X)], 0),
                             at_least([1-size(Y)], [1-size(X)], 0),
                             at_least([1-contents(Y)], [1-contents(X)], 0) ]).
size_readings(parts(L, T), [at_least([1-size(T)], [1-contents(L)], 0)]).
size_readings(spreads(L, T), [ at_least([1-size(T), 1-value(1)], [1-elements(L)], 0),
                               at_least([1-elements(L)], [1-size(T)], 1) ]).
size_readings(counts(N, L), [ at_least([1-length(L)], [1-value(N)], 0),
                              at_least([1-value(N)], [1-length(L)], 0) ]).

value_readings(>=, X, Y, [at_least(X, Y, 0)]).
value_readings(>, X, Y, [at_least(X, Y, 1)]).
value_readings(=<, X, Y, [at_least(Y, X, 0)]).
value_readings(<, X, Y, [at_least(Y, X, 1)]).
value_readings(=:=, X, Y, [at_least(X, Y, 0), at_least(Y, X, 0)]).

% Fails unless Expression is linear.
summands(Factor, Expression) -->
    (   { var(Expression) ; integer(Expression) }
    ->  { largest_factor(Largest), abs(Factor) =< Largest },
        [Factor-value(Expression)]
    ;   { linear_operation(Expression, Operands) },
        foldl(operand_summands(Factor), Operands)
    ).

operand_summands(Outer, Expression-Inner) -->
    { Factor is Outer * Inner },
    summands(Factor, Expression).

%!  builtin_steps(+Goal:callable, ?Fractions:boolean)// is det.
%
%   What no property says of Goal. Binds Fractions if it may make a number that is no integer.

builtin_steps(Goal, Fractions) -->
    (   { Goal = var(X) }
    ->  [now([spine(X)], false)]
    ;   { Goal = (Result is Expression) }
    ->  (   { integer_result(Expression, Operands) }
        ->  { maplist(integer_test, Operands, Tests) },
            [rule(Tests, [integer(Result)])]
        ;   { Fractions = true }
        )
    ;   []
    ).

integer_test(X, integer(X)).
