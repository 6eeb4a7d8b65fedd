:- module(nonterm_bounded,
          [ binary_unfoldings/4,        % :PI, +Max, -Clauses, +Options
            loop_dictionary/4,          % :PI, +Max, -Pairs, +Options
            loop_conditions/4,          % :PI, +Max, -Conditions, +Options
            looping_modes/4,            % :PI, +Max, -Modes, +Options
            keys_looping_modes/5        % +Program, +Keys, +Max, +Options, -KeyModes
          ]).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(pairs)).
:- use_module('../analysis/unfolding').
:- use_module('../analysis/unfolding/erased').
:- use_module('../options').
:- use_module('../program').
:- use_module('../source').
:- reexport(indicators).
:- reexport('../analysis/unfolding/membership', [in_loop_class/2]).
:- use_module(loading).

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
    bounded_result(Kind, Program, Pairs, Max, Options, Answer, Withheld),
    (   Withheld == none
    ->  true
    ;   print_message(informational, nonterm(Withheld))
    ),
    Answer = PI-Result.

%   The unfolding keeps to what is pure. Classes that it must leave out go to the provers.

bounded_result(Kind, Program, Asked, Max, Options, PI-Result, Withheld) :-
    (   memberchk(Kind, [conditions, modes]),
        Max > 0,
        \+ pure_program(Program)
    ->  erased_conditions(Program, Asked, Max, Suspected),
        pairs_keys_values(Asked, Indicators, Keys),
        pairs_values(Suspected, Suspects),
        pairs_keys_values(Details, Keys, Suspects),
        pairs_keys_values(Table, Indicators, Details),
        list_to_assoc(Table, ByIndicator),
        unfolding_result(conditions, Program, Asked, Max, PI-Exact),
        get_assoc(PI, ByIndicator, Key-Classes),
        on_demand(nonterm_classes:proved_classes(Kind, Program, PI-Key, Exact-Classes, Options,
                                                 Result, Withheld))
    ;   Withheld = none,
        unfolding_result(Kind, Program, Asked, Max, PI-Result)
    ).

%!  keys_looping_modes(+Program:any, +Keys:list, +Max:nonneg, +Options:list,
%!                     -KeyModes:list(pair)) is det.
%
%   KeyModes has `Key-Modes` for each of Keys, as looping_modes/4 gives them.

keys_looping_modes(Program, Keys, Max, Options, KeyModes) :-
    must_be_max(Max),
    pairs_keys_values(Pairs, Keys, Keys),
    findall(Answer, bounded_result(modes, Program, Pairs, Max, Options, Answer, _), KeyModes).
