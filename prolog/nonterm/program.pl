:- module(nonterm_program,
          [ source_program/3,           % +Source, +Keys, -Program
            query_program/5,            % +Source, +Goal, -Program, -Key, -Head
            program_keys/2,             % +Program, -Keys
            program_clauses/3,          % +Program, +Key, -Clauses
            program_callees/3,          % +Program, +Key, -Keys
            program_components/3,       % +Program, +Keys, -Components
            program_tabling/3,          % +Program, +Key, -Tabling
            program_declarations/3,     % +Program, +Key, -Items
            program_semantics/2,        % +Program, -Semantics
            program_memory_limit/2,     % +Program, -Bytes
            program_abridged/3,         % +Program, +How, -Abridged
            key_indicator/2             % +Key, -PI
          ]).
:- reexport(program/body, [body_goal/2]).
:- reexport(program/builtins, [builtin/2, test_holds/1, builtin_runnable/1]).
:- reexport(program/arithmetic, [evaluable/2, pure_expression/1]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(program/build).
:- use_module(program/components).
:- use_module(program/facts).
:- use_module(source).
:- use_module(source/rules).
:- use_module(source/syntax).

/** <module> The part of a source that some roots reach, in one form

Every analysis and every checker trusts this form, which docs/internals.md describes. Whatever it
cannot say faithfully is an opaque goal.
*/

%!  source_program(+Source:compound, +Keys:list, -Program:compound) is det.

source_program(Source, Keys, Program) :-
    reachable_predicates(Source, Keys, none, Predicates),
    program(Source, Predicates, Program).

program(Source, Predicates, program(Predicates, Semantics, Bytes)) :-
    source_option(Source, semantics(Semantics)),
    source_option(Source, memory_limit(Bytes)).

%!  query_program(+Source:compound, +Goal:callable, -Program:compound, -Key:compound,
%!                -Head:callable) is det.
%
%   Running Head, a call of Key over the variables of Goal, is running Goal. Constraints on
%   those variables become goals of Key.

query_program(Source, Goal, Program, Key, Head) :-
    must_be(acyclic, Goal),
    check_depth(at(none, 0), Goal),
    source_module(Source, Outer),
    unqualify(Goal, Outer, Module, Plain),
    must_be(callable, Plain),
    term_variables(Plain, Variables),
    Wrapper =.. ['$query'|Variables],
    goal_key(Module, Wrapper, WrapperKey),
    copy_term(Wrapper-Plain, Left-Copy, Constraints),
    unchecked_phrase(Source, Module, Copy, Unchecked),
    foldl(before, Constraints, Unchecked, Right),
    term_rule((Left :- Right), Module, _),
    reachable_predicates(Source, [WrapperKey], query(WrapperKey, Left, Right), All),
    (   get_assoc(WrapperKey, All, predicate([clause(_, call(Called, Call, _), _)], _, _, _, _)),
        Called = _:_,
        Call == Copy
    ->  del_assoc(WrapperKey, All, _, Predicates),
        Key-Head = Called-Plain
    ;   Predicates = All,
        Key-Head = WrapperKey-Wrapper
    ),
    program(Source, Predicates, Program).

before(Constraint, Goal, (Constraint, Goal)).

% The variables of a query are known to be unbound, so phrase/3 has nothing to check.
unchecked_phrase(Source, Module, Goal, Unchecked) :-
    (   ( Goal = phrase(Body, S0), S = [] ; Goal = phrase(Body, S0, S) ),
        \+ ( member(List, [S0, S]), List \= [], List \= [_|_] ),
        goal_key(Module, Goal, Key),
        source_meaning(Source, Key, Meaning),
        Meaning == system
    ->  Unchecked = call_dcg(Body, S0, S)
    ;   Unchecked = Goal
    ).

%!  program_keys(+Program:compound, -Keys:list) is det.
%
%   All predicates of Program, as an ordered set.

program_keys(program(Predicates, _, _), Keys) :-
    assoc_to_keys(Predicates, Keys).

%!  program_clauses(+Program:compound, +Key:compound, -Clauses:list) is det.
%!  program_tabling(+Program:compound, +Key:compound, -Tabling:any) is det.
%!  program_callees(+Program:compound, +Key:compound, -Keys:list) is det.
%
%   Copy a clause before binding it. The callees are an ordered set, and include the join of a
%   `lattice` table.

program_clauses(Program, Key, Clauses) :-
    predicate(Program, Key, predicate(Clauses, _, _, _, _)).

program_tabling(Program, Key, Tabling) :-
    predicate(Program, Key, predicate(_, Tabling, _, _, _)).

program_callees(Program, Key, Keys) :-
    predicate(Program, Key, predicate(_, _, Keys, _, _)).

predicate(program(Predicates, _, _), Key, Predicate) :-
    (   get_assoc(Key, Predicates, Found)
    ->  Predicate = Found
    ;   existence_error(program_key, Key)
    ).

%!  program_components(+Program:compound, +Keys:list, -Components:list(list)) is det.
%
%   The components of the call graph that Keys reach, leaves first.

program_components(Program, Keys, Components) :-
    components(program_callees(Program), Keys, Components).

%!  program_declarations(+Program:compound, +Key:compound, -Items:list) is det.
%
%   The ordered set of the `assume/1` items on which what Key reaches relies.

program_declarations(Program, Key, Items) :-
    program_components(Program, [Key], Components),
    findall(Item,
            (   member(Component, Components),
                member(Reached, Component),
                predicate(Program, Reached, predicate(_, _, _, Assumed, _)),
                member(Item, Assumed)
            ),
            All),
    sort(All, Items).

%!  program_semantics(+Program:compound, -Semantics:atom) is det.
%!  program_memory_limit(+Program:compound, -Bytes:positive_integer) is det.

program_semantics(program(_, Semantics, _), Semantics).

program_memory_limit(program(_, _, Bytes), Bytes).

%!  program_abridged(+Program:compound, +How:oneof([sample, summary]), -Abridged:compound)
%!      is semidet.
%
%   Abridged has a few clauses for each large table of facts. Fails if Program has none.

program_abridged(program(Predicates, Semantics, Bytes), How, program(Abridged, Semantics, Bytes)) :-
    map_assoc(abridged_predicate(How, Changed), Predicates, Abridged),
    Changed == true.

abridged_predicate(How, Changed, Predicate, Abridged) :-
    (   Predicate = predicate(Clauses, none, Callees, Assumed, Rest),
        abridged_facts(How, Clauses, Fewer)
    ->  Abridged = predicate(Fewer, none, Callees, Assumed, Rest),
        Changed = true
    ;   Abridged = Predicate
    ).

%!  key_indicator(+Key:compound, -PI:compound) is det.

key_indicator(Key, PI) :-
    (   Key = clone(Original, _)
    ->  PI = Original
    ;   PI = Key
    ).
