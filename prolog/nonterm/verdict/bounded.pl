:- module(nonterm_bounded,
          [ binary_unfoldings/4,        % :PI, +Max, -Clauses, +Options
            loop_dictionary/4,          % :PI, +Max, -Pairs, +Options
            loop_conditions/4,          % :PI, +Max, -Conditions, +Options
            looping_modes/4,            % :PI, +Max, -Modes, +Options
            in_loop_class/2,            % +Query, +Condition
            keys_looping_modes/5        % +Program, +Keys, +Max, +Options, -KeyModes
          ]).
:- use_module(library(error)).
:- use_module(library(pairs)).
:- use_module('../analysis/unfolding').
:- use_module('../options').
:- use_module('../program').
:- use_module('../source').
:- reexport(indicators).
:- use_module('../filters', [delta_more_general/3]).

/** <module> The analyses that unfold a program Max times

An unbound or partly bound PI enumerates the program's predicates, over one shared analysis. With a
bound PI a call is deterministic, and reads only what PI can reach.
*/

:- meta_predicate
    binary_unfoldings(:, +, -, +),
    loop_dictionary(:, +, -, +),
    loop_conditions(:, +, -, +),
    looping_modes(:, +, -, +).

%!  binary_unfoldings(:PI:any, +Max:nonneg, -Clauses:list, +Options:list) is nondet.
%
%   The clauses `(Head :- Body)` for PI after Max iterations, earliest first.

binary_unfoldings(PI, Max, Clauses, Options) :-
    bounded(unfoldings, PI, Max, Clauses, Options).

%!  loop_dictionary(:PI:any, +Max:nonneg, -Pairs:list(compound), +Options:list) is nondet.
%
%   The looping pairs `pair(BinSeq, Tau)` that start at PI, one for each first head and set of
%   neutral positions.

loop_dictionary(PI, Max, Pairs, Options) :-
    bounded(pairs, PI, Max, Pairs, Options).

%!  loop_conditions(:PI:any, +Max:nonneg, -Conditions:list(compound), +Options:list) is nondet.
%
%   The classes `loop(Atom, Neutral)` of looping calls of PI, earliest first, without those that
%   lie inside an earlier one.

loop_conditions(PI, Max, Conditions, Options) :-
    bounded(conditions, PI, Max, Conditions, Options).

%!  looping_modes(:PI:any, +Max:nonneg, -Modes:list(list), +Options:list) is nondet.
%
%   The maximal modes of the looping conditions of PI, ordered.

looping_modes(PI, Max, Modes, Options) :-
    bounded(modes, PI, Max, Modes, Options).

bounded(Kind, Qualified, Max, Result, Options) :-
    must_be(acyclic, Qualified),
    must_be_max(Max),
    strip_module(Qualified, Module, PI),
    load_source(Module, Options, Source),
    source_indicator_keys(Source, Module, PI, Pairs),
    pairs_values(Pairs, Keys),
    source_program(Source, Keys, Program),
    option_value(Options, memory_limit(Bytes)),
    unfolding_result(Kind, Program, Pairs, Max, Bytes, Answer),
    Answer = PI-Result.

%!  keys_looping_modes(+Program:any, +Keys:list, +Max:nonneg, +Options:list,
%!                     -KeyModes:list(pair)) is det.
%
%   KeyModes has `Key-Modes` for each of Keys, as looping_modes/4 gives them.

keys_looping_modes(Program, Keys, Max, Options, KeyModes) :-
    must_be_max(Max),
    option_value(Options, memory_limit(Bytes)),
    pairs_keys_values(Pairs, Keys, Keys),
    findall(Answer, unfolding_result(modes, Program, Pairs, Max, Bytes, Answer), KeyModes).

%!  in_loop_class(+Query:callable, +Condition:compound) is semidet.
%
%   Query lies in the class of `loop(Atom, Neutral)`: it is Atom, or more general than Atom but for
%   the neutral positions, where it has instances of their terms (Definition 4.6). Binds nothing.

in_loop_class(Qualified, Condition) :-
    must_be(acyclic, Qualified-Condition),
    strip_module(Qualified, _, Query),
    must_be(nonvar, Condition),
    (   Condition = loop(Atom, Neutral)
    ->  must_be(callable, Atom)
    ;   type_error(loop_condition, Condition)
    ),
    functor(Atom, Name, Arity, _),
    (   delta_more_general(Query, Atom, [Name/Arity-Neutral])
    ->  true
    ;   Query =@= Atom
    ).
