:- module(nonterm_multimodes,
          [ terminating_modes/3,        % :PI, -Modes, +Options
            undecided_modes/4,          % :PI, +Max, -Modes, +Options
            mode_table/3                % :PI, -Table, +Options
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module('../analysis/modes').
:- use_module('../options').
:- use_module('../program').
:- use_module('../source').
:- use_module(board).
:- use_module(bounded).
:- use_module(given_modes).
:- use_module(indicators).
:- use_module(ledger).
:- use_module(limits).
:- use_module(tables).

/** <module> Answers that are sets of modes

These take a predicate indicator, and enumerate the program's predicates when it is unbound.
*/

:- meta_predicate
    terminating_modes(:, -, +),
    undecided_modes(:, +, -, +),
    mode_table(:, -, +).

%!  terminating_modes(:PI:any, -Modes:list(list), +Options:list) is nondet.

terminating_modes(Module:PI, Modes, Options) :-
    asked_program(Module, PI, Options, Program, Indicators, Keys),
    keys_terminating(Program, Keys, Options, Answers),
    answer(PI, Indicators, Answers, Modes).

%!  undecided_modes(:PI:any, +Max:nonneg, -Modes:list(list), +Options:list) is nondet.

undecided_modes(Module:PI, Max, Modes, Options) :-
    must_be_max(Max),
    asked_program(Module, PI, Options, Program, Indicators, Keys),
    (   option(terminating(Given), Options)
    ->  maplist(key_given_modes(Given), Keys, Terminating)
    ;   keys_terminating(Program, Keys, Options, Terminating)
    ),
    keys_looping_modes(Program, Keys, Max, Options, Pairs),
    pairs_values(Pairs, Looping),
    maplist(known_modes, Keys, Terminating, Looping, Known),
    answer(PI, Indicators, Known, known(Arity, Proved, Refuted)),
    with_analysis_flags(Options,
                        findall(Mode, undecided_mode(Arity, Proved, Refuted, Mode), Found)),
    sort(Found, Modes).

key_given_modes(Given, Key, Modes) :-
    key_indicator(Key, _:PI),
    given_modes(Given, PI, Modes).

known_modes(Key, Terminating, Looping, known(Arity, Terminating, Looping)) :-
    key_indicator(Key, _:_/Arity).

%!  mode_table(:PI:any, -Table:compound, +Options:list) is nondet.

mode_table(Module:PI, Table, Options) :-
    asked_program(Module, PI, Options, Program, Indicators, Keys),
    answer(PI, Indicators, Keys, Key),
    program_table(Program, Key, Options, Found, _),
    Table = Found.

asked_program(Module, PI, Options, Program, Indicators, Keys) :-
    load_source(Module, Options, Source),
    source_indicator_keys(Source, Module, PI, Pairs),
    pairs_keys_values(Pairs, Indicators, Keys),
    source_program(Source, Keys, Program).

answer(PI, Indicators, Answers, Answer) :-
    pairs_keys_values(Pairs, Indicators, Answers),
    member(PI-Answer, Pairs).

keys_terminating(Program, Keys, Options, Answers) :-
    with_analysis_flags(Options, terminating_ledger(Program, Keys, Ledger)),
    maplist(key_terminating(Ledger), Keys, Answers).

key_terminating(Ledger, Key, Modes) :-
    key_cases(Ledger, Key, Cases),
    decided_modes(Cases, Modes, _).
