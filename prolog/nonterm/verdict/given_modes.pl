:- module(nonterm_given_modes,
          [ given_modes/3               % +Given, +PI, -Modes
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../analysis/modes').

/** <module> The terminating modes that a user supplies
*/

%!  given_modes(+Given:any, +PI:compound, -Modes:list(list)) is det.
%
%   Modes are the minimal modes of Name/Arity in the value of the option terminating/1: a list of
%   modes, or cTI's predicate_term_condition(Head, Formula). A formula joins `0`, `1` and the
%   variables of Head with `*` and `+`. A condition on another predicate gives no mode.

given_modes(predicate_term_condition(Head, Formula), Name/Arity, Modes) =>
    must_be(callable, Head),
    (   functor(Head, Name, Arity, _)
    ->  formula_modes(Formula, Head, Modes)
    ;   Modes = []
    ).
given_modes(Given, _/Arity, Modes) =>
    must_be(list(list(positive_integer)), Given),
    maplist(sort, Given, Ordered),
    (   member(Mode, Ordered),
        last(Mode, Position),
        Position > Arity
    ->  domain_error(mode_of_arity(Arity), Mode)
    ;   minimal_modes(Ordered, Modes)
    ).

formula_modes(Formula, Head, Modes), var(Formula) =>
    (   compound(Head),
        arg(Position, Head, Argument),
        Argument == Formula
    ->  Modes = [[Position]]
    ;   instantiation_error(Formula)
    ).
formula_modes(0, _, Modes) =>
    Modes = [].
formula_modes(1, _, Modes) =>
    Modes = [[]].
formula_modes(A + B, Head, Modes) =>
    formula_modes(A, Head, Left),
    formula_modes(B, Head, Right),
    append(Left, Right, Either),
    minimal_modes(Either, Modes).
formula_modes(A * B, Head, Modes) =>
    formula_modes(A, Head, Left),
    formula_modes(B, Head, Right),
    findall(Mode, (member(L, Left), member(R, Right), ord_union(L, R, Mode)), Both),
    minimal_modes(Both, Modes).
formula_modes(Formula, _, _) =>
    domain_error(termination_condition, Formula).
