:- module(soundness_typed,
          [ random_pattern/2,           % +Top, -Pattern
            typed_query/2,              % +Pattern, -Query
            has_types/2                 % +Pattern, +Query
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(random)).

/** <module> Typed patterns and their queries

The types are read here as must_be/2 reads them, and not through the pack.
*/

%!  random_pattern(+Top:compound, -Pattern:callable) is det.

random_pattern(Name/Arity, Pattern) :-
    length(Types, Arity),
    maplist(random_type, Types),
    Pattern =.. [Name|Types].

random_type(Type) :-
    random_member(Type, [ nonneg, nonneg, integer, positive_integer, between(-1, 3), list, list,
                          list(integer), +list, var, var, atom, oneof([0, a, []]), +, -
                        ]).

%!  typed_query(+Pattern:callable, -Query:callable) is det.

typed_query(Pattern, Query) :-
    Pattern =.. [Name|Types],
    maplist(random_value(_), Types, Arguments),
    Query =.. [Name|Arguments].

random_value(_, var, _) =>
    true.
random_value(Shared, list, Value) =>
    random_value(Shared, list(-), Value).
random_value(Shared, +list, Value) =>
    random_value(Shared, list(+), Value).
random_value(Shared, list(Type), Value) =>
    random_between(0, 4, Length),
    length(Value, Length),
    maplist(random_value(Shared, Type), Value).
random_value(Shared, Type, Value) =>
    Terms = [0, 0, 1, 2, 3, 6, -1, -2, a, [], s(0), [a], Shared, _, s(Shared), [a|_]],
    include(has_type(Type), Terms, Values),
    random_member(Value, Values).

has_type(-, _) =>
    true.
has_type(+, Term) =>
    ground(Term).
has_type(+Type, Term) =>
    ground(Term),
    has_type(Type, Term).
has_type(Type, Term) =>
    is_of_type(Type, Term).

%!  has_types(+Pattern:callable, +Query:callable) is semidet.

has_types(Pattern, Query) :-
    Pattern =.. [Name|Types],
    Query =.. [Name|Arguments],
    maplist(has_type, Types, Arguments),
    forall(( nth1(Position, Types, var), nth1(Position, Arguments, Variable) ),
           occurrences_of_var(Variable, Query, 1)).
