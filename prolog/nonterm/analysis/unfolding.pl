:- module(nonterm_unfolding,
          [ unfolding_result/5,         % +Kind, +Program, +Asked, +Max, -Result
            erased_conditions/4         % +Program, +Asked, +Max, -Results
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../program').
:- use_module(core).
:- use_module(modes).
:- use_module('unfolding/erased').
:- use_module('unfolding/foreign').
:- use_module('unfolding/names').
:- use_module('unfolding/steps').

/** <module> Binary unfoldings and the loop dictionary

Drives the method of Payet and Mesnard: unfold Max times, and after each iteration close the
dictionary. An infinite derivation over the binary unfoldings is one of the program (Theorem 2.1),
and unfolding/steps.pl keeps only the part of the program where Prolog would follow it.
*/

%!  unfolding_result(+Kind:atom, +Program:any, +Asked:list(pair), +Max:nonneg, -Result:pair)
%!      is nondet.
%
%   Result is `PI-Value` for each `PI-Key` of Asked in turn, over one analysis. Kind says what
%   Value is: the predicate's `unfoldings`, looping `pairs`, `conditions` or maximal `modes`. No
%   choice point is left with the last.

unfolding_result(Kind, Program, Asked, Max, Result) :-
    steps_result(predicate_steps, Kind, Program, Asked, Max, Result).

%!  erased_conditions(+Program:any, +Asked:list(pair), +Max:nonneg, -Results:list(pair)) is det.
%
%   Results has `PI-Conditions` for the program without its cuts, tests and built-ins. These
%   classes need not loop in the program itself.

erased_conditions(Program, Asked, Max, Results) :-
    findall(Result, steps_result(erased_steps, conditions, Program, Asked, Max, Result), Results).

:- meta_predicate
    steps_result(4, +, +, +, +, -),
    load_program(4, +, +, +, +).

steps_result(Steps, Kind, Program, Asked, Max, PI-Value) :-
    program_memory_limit(Program, MemoryLimit),
    pairs_values(Asked, Roots),
    program_components(Program, Roots, Components),
    describe_components(Program, Components, Callees),
    append(Components, Keys),
    predicate_names(Keys, Names),
    with_store(MemoryLimit, Store,
               (   load_program(Steps, Store, Program, Components, Callees),
                   analyse(Kind, Store, Max),
                   member(PI-Key, Asked),
                   get_assoc(Key, Callees, callee(Number, _, _)),
                   result_naming(Names, Number, PI, Naming),
                   stored_value(Kind, Store, Naming, Number, Value)
               )).

load_program(Steps, Store, Program, Components, Callees) :-
    findall(Component, ( nth0(Component, Components, Keys), member(_, Keys) ), Numbers),
    declare_predicates(Store, Numbers),
    forall(( gen_assoc(Key, Callees, callee(Number, _, _)),
             call(Steps, Program, Callees, Key, Clauses),
             member(Clause, Clauses)
           ),
           add_clause(Store, Number, Clause)).

analyse(Kind, Store, Max) :-
    (   keeps_pairs(Kind, KeepsPairs)
    ->  open_dictionary(Store, KeepsPairs),
        iterate(Max, Store, extend_dictionary(Store))
    ;   iterate(Max, Store, true)
    ).

keeps_pairs(pairs, true).
keeps_pairs(conditions, false).
keeps_pairs(modes, false).

:- meta_predicate iterate(+, +, 0).

iterate(Left, Store, AfterEach) :-
    (   Left > 0,
        unfold(Store, Added),
        Added > 0
    ->  call(AfterEach),
        Fewer is Left - 1,
        iterate(Fewer, Store, AfterEach)
    ;   true
    ).

extend_dictionary(Store) :-
    unit_loops(Store),
    close_dictionary(Store).

close_dictionary(Store) :-
    loops_from_dict(Store, Added),
    (   Added =:= 0
    ->  true
    ;   close_dictionary(Store)
    ).

stored_value(unfoldings, Store, Naming, Number, Clauses) :-
    stored_unfoldings(Store, Number, Stored),
    maplist(binary_clause(Naming, Number), Stored, Clauses).
stored_value(pairs, Store, Naming, Number, Pairs) :-
    stored_pairs(Store, Number, Stored),
    maplist(looping_pair(Naming), Stored, Pairs).
stored_value(conditions, Store, Naming, Number, Conditions) :-
    stored_conditions(Store, Number, Stored),
    maplist(condition(Naming, Number), Stored, Conditions).
stored_value(modes, Store, _, Number, Modes) :-
    stored_modes(Store, Number, Stored),
    maximal_modes(Stored, Modes).

condition(Naming, Number, loop(Atom, Neutral), loop(Shown, Neutral)) :-
    shown(Naming, Number, atom(Atom), Shown).

binary_clause(Naming, Caller, [Atom|Call], (Head :- Body)) :-
    shown(Naming, Caller, atom(Atom), Head),
    (   Call = [Callee, Goal]
    ->  shown(Naming, Callee, atom(Goal), Body)
    ;   Body = true
    ).

looping_pair(Naming, Links, pair(Sequence, Tau)) :-
    maplist(link_parts(Naming), Links, Sequence, Filters),
    sort(1, @<, Filters, Distinct),
    pairs_values(Distinct, Unordered),
    keysort(Unordered, Tau).

link_parts(Naming, link(Caller, Stored, Neutral), Clause, Caller-(PI-Neutral)) :-
    binary_clause(Naming, Caller, Stored, Clause),
    Stored = [Head|_],
    functor(Head, _, Arity, _),
    shown(Naming, Caller, indicator(Arity), PI).
