:- module(nonterm_types_uses,
          [ builtin_uses/2              % +Goal, -Uses
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').

/** <module> What a call of a built-in suggests about types

A suggestion is same(Term1, Term2), or used(Term, Use). A use is a scalar type such as `integer` or
`atom`, or tells a counter from other integers: `count`, `decreased` or compared(Constant).
*/

%!  builtin_uses(+Goal:callable, -Uses:list) is det.

builtin_uses(Goal, Uses) :-
    (   Goal =.. [Name, Left, Right],
        binary_uses(Name, Left, Right, Found, [])
    ->  Uses = Found
    ;   Goal =.. [Name, Term],
        memberchk(Name, [integer, number, atom, atomic, string, is_list])
    ->  ( Name == is_list -> Uses = [same(Term, [_|_])] ; Uses = [used(Term, Name)] )
    ;   builtin(Goal, Properties)
    ->  foldl(property_uses, Properties, Uses, [])
    ;   Uses = []
    ).

binary_uses(Name, Left, Right) -->
    (   { memberchk(Name, [=, \=, ==, \==, dif, @<, @>, @=<, @>=]) }
    ->  [same(Left, Right)]
    ;   { Name == is }
    ->  evaluated([Left, Right]),
        decrease(Right)
    ;   { memberchk(Name, [<, >, =<, >=, =:=, =\=]) }
    ->  evaluated([Left, Right]),
        compared(Left, Right),
        compared(Right, Left)
    ;   { Name == succ }
    ->  foldl(counted, [Left, Right])
    ).

evaluated(Expressions) -->
    { term_variables(Expressions, Variables),
      ( member(Expression, Expressions), inexact(4, Expression) -> Use = number ; Use = integer )
    },
    foldl(used(Use), Variables).

used(Use, Term) -->
    [used(Term, Use)].

inexact(Depth, Expression) :-
    (   float(Expression)
    ->  true
    ;   callable(Expression),
        functor(Expression, Name, Arity),
        (   Name \== (/),
            evaluable(Name/Arity, real)
        ;   succ(Less, Depth),
            compound(Expression),
            arg(_, Expression, Argument),
            inexact(Less, Argument)
        )
    ).

decrease(Expression) -->
    (   { compound(Expression),
          compound_name_arguments(Expression, Name, [Counter, Step]),
          integer(Step),
          ( Name == (+) -> Step < 0 ; memberchk(Name, [-, //, div, >>, /]), Step > 0 )
        }
    ->  [used(Counter, decreased)]
    ;   []
    ).

compared(Term, Constant) -->
    ( { ( Constant == 0 ; Constant == 1 ) } -> [used(Term, compared(Constant))] ; [] ).

counted(Term) -->
    [used(Term, integer), used(Term, count)].

property_uses(Property) -->
    (   { Property = size(counts(Count, List)) }
    ->  counted(Count),
        [same(List, [_|_])]
    ;   { Property = size(picks(Part, Whole)) }
    ->  [same(Part, [Element|_]), same(Whole, [Element|_])]
    ;   { Property = gives([], Tests) }
    ->  foldl(test_uses, Tests)
    ;   []
    ).

test_uses(Test) -->
    (   { Test = list(List) }
    ->  [same(List, [_|_])]
    ;   { Test =.. [Class, Term], memberchk(Class, [integer, number, atom, string]) }
    ->  [used(Term, Class)]
    ;   []
    ).
