:- module(nonterm_program,
          [ source_program/3,           % +Source, +Keys, -Program
            timely_program/4,           % +Source, +Keys, +Deadline, -Program
            query_program/5,            % +Source, +Goal, -Program, -Key, -Head
            program_keys/2,             % +Program, -Keys
            program_clauses/3,          % +Program, +Key, -Clauses
            program_summary_clauses/3,  % +Program, +Key, -Clauses
            program_callees/3,          % +Program, +Key, -Keys
            program_components/3,       % +Program, +Keys, -Components
            program_tabling/3,          % +Program, +Key, -Tabling
            program_declarations/3,     % +Program, +Key, -Items
            program_assumptions/4,      % +Program, +Key, +Side, -Names
            program_distrusts/2,        % +Program, ?Name
            program_providing/2,        % +Program, -Provided
            reaches_provided/2,         % +Program, +Key
            provided_goals/3,           % +Program, +Key, -Goals
            program_flags_start_clear/1, % +Program
            program_leaves_constraints/1, % +Program
            program_changes_terms/2,    % +Program, +Key
            program_part/3,             % +Program, +Key, -Part
            program_with_clauses/3,     % +Program0, +Pairs, -Program
            program_semantics/2,        % +Program, -Semantics
            program_memory_limit/2,     % +Program, -Bytes
            program_abridged/3,         % +Program, +How, -Abridged
            key_indicator/2             % +Key, -PI
          ]).
:- reexport('program/leaves', [body_goal/2, leaf_properties/2]).
:- reexport('program/renaming', [variant_terms/2]).
:- reexport('program/builtins', [builtin/2, test_holds/1, builtin_runnable/1, is_exact/1]).
:- reexport('program/arithmetic', [evaluable/2, pure_expression/1]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('program/build').
:- use_module('program/components').
:- use_module('program/facts').
:- use_module('program/predicates').
:- use_module('program/provided').
:- use_module(source).
:- use_module('source/clause_forms').
:- use_module('source/syntax').

/** <module> The part of a source that some roots reach, in one form

Every analysis and every checker trusts this form, which docs/internals.md describes. Whatever it
cannot say faithfully is an opaque goal.
*/

% `large` is `true` if there is a large table of facts, `delays` if a goal may leave a constraint.
:- record program(predicates, semantics, memory_limit, distrusted, large, delays,
                  provides=false).

%!  source_program(+Source:compound, +Keys:list, -Program:compound) is det.

source_program(Source, Keys, Program) :-
    timely_program(Source, Keys, inf, Program).

%!  timely_program(+Source:compound, +Keys:list, +Deadline:any, -Program:compound) is det.
%
%   The same, but what has not been translated at the time Deadline has one clause, with the goal
%   `opaque(unfinished, Head, At)`. The nearest to Keys are translated first.

timely_program(Source, Keys, Deadline, Program) :-
    reachable_predicates(Source, Keys, none, Deadline, Predicates),
    program(Source, Predicates, Program).

program(Source, Predicates, Program) :-
    source_option(Source, semantics(Semantics)),
    source_option(Source, memory_limit(Bytes)),
    source_option(Source, distrust(Names)),
    (   gen_assoc(_, Predicates, Predicate),
        predicate_clauses(Predicate, Clauses),
        large_table(Clauses)
    ->  Large = true
    ;   Large = false
    ),
    ( has_label(Predicates, delays) -> Delays = true ; Delays = false ),
    make_program([ predicates(Predicates), semantics(Semantics), memory_limit(Bytes),
                   distrusted(Names), large(Large), delays(Delays) ], Program).

has_label(Predicates, Label) :-
    gen_assoc(_, Predicates, Predicate),
    predicate_reliance(Predicate, Reliance),
    memberchk(Label, Reliance),
    !.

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
    reachable_predicates(Source, [WrapperKey], query(WrapperKey, Left, Right), inf, All),
    (   get_assoc(WrapperKey, All, Predicate),
        predicate_clauses(Predicate, [clause(_, call(Called, Call, _), _)]),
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

program_keys(Program, Keys) :-
    program_predicates(Program, Predicates),
    assoc_to_keys(Predicates, Keys).

%!  program_clauses(+Program:compound, +Key:compound, -Clauses:list) is det.
%!  program_tabling(+Program:compound, +Key:compound, -Tabling:any) is det.
%!  program_callees(+Program:compound, +Key:compound, -Keys:list) is det.
%
%   Copy a clause before binding it. The callees are an ordered set, and include the join of a
%   `lattice` table.

program_clauses(Program, Key, Clauses) :-
    predicate(Program, Key, Predicate),
    clauses_in(Program, Predicate, Clauses).

clauses_in(Program, Predicate, Clauses) :-
    (   program_provides(Program, true)
    ->  providing_clauses(Predicate, Clauses)
    ;   predicate_clauses(Predicate, Clauses)
    ).

program_tabling(Program, Key, Tabling) :-
    predicate(Program, Key, Predicate),
    predicate_tabling(Predicate, Tabling).

program_callees(Program, Key, Keys) :-
    predicate(Program, Key, Predicate),
    predicate_callees(Predicate, Keys).

predicate(Program, Key, Predicate) :-
    program_predicates(Program, Predicates),
    (   get_assoc(Key, Predicates, Found)
    ->  Predicate = Found
    ;   existence_error(program_key, Key)
    ).

%!  program_summary_clauses(+Program:compound, +Key:compound, -Clauses:list) is det.
%
%   As program_clauses/3, but a library predicate may have one clause that states a lemma on it.
%   That allows every answer, and ends only if the predicate does.

program_summary_clauses(Program, Key, Clauses) :-
    predicate(Program, Key, Predicate),
    predicate_lemma(Predicate, Lemma),
    predicate_reliance(Predicate, Reliance),
    (   ( Lemma == none ; memberchk(changed_library, Reliance) )
    ->  Stated = Predicate
    ;   set_clauses_of_predicate([Lemma], Predicate, Stated)
    ),
    clauses_in(Program, Stated, Clauses).

%!  program_components(+Program:compound, +Keys:list, -Components:list(list)) is det.
%
%   The components of the call graph that Keys reach, leaves first.

program_components(Program, Keys, Components) :-
    components(program_callees(Program), Keys, Components).

%!  program_declarations(+Program:compound, +Key:compound, -Items:list) is det.
%
%   The ordered set of the `assume/1` items on which what Key reaches relies.

program_declarations(Program, Key, Items) :-
    reliance(Program, Key, Reliance),
    findall(Item, member(declared(Item), Reliance), Items).

%!  program_assumptions(+Program:compound, +Key:compound, +Side:oneof([terminates, loops]),
%!                      -Names:list(atom)) is det.
%
%   The ordered set of the assumptions that the goals which Key reaches bring to a proof. A goal
%   that waits for ever does not finish either, so a loop needs none that says it comes back.

program_assumptions(Program, Key, Side, Names) :-
    must_be(oneof([terminates, loops]), Side),
    reliance(Program, Key, Reliance),
    findall(Name,
            (   member(assumes(Name), Reliance),
                once(( Side == terminates ; Name == closed_world ))
            ),
            Names).

reliance(Program, Key, Reliance) :-
    predicate(Program, Key, Predicate),
    predicate_reliance(Predicate, Reliance).

%!  program_distrusts(+Program:compound, ?Name:atom) is nondet.
%
%   No proof may assume Name. Semidet if Name is bound.

program_distrusts(Program, Name) :-
    program_distrusted(Program, Names),
    ( var(Name) -> member(Name, Names) ; memberchk(Name, Names) ).

%!  program_providing(+Program:compound, -Provided:compound) is det.
%
%   In Provided the opaque goals that may be taken to terminate do so, and bind who knows what.

program_providing(Program, Provided) :-
    set_provides_of_program(true, Program, Provided).

%!  reaches_provided(+Program:compound, +Key:compound) is semidet.
%!  provided_goals(+Program:compound, +Key:compound, -Goals:list) is det.
%
%   Key reaches such a goal. Goals has a `goal(Why, Goal, At)` for each, the user's own first.

reaches_provided(Program, Key) :-
    reliance(Program, Key, Reliance),
    memberchk(provided, Reliance).

provided_goals(Program, Key, Goals) :-
    predicate(Program, Key, _),
    program_predicates(Program, Predicates),
    reached_provided(Predicates, Key, Goals).

%!  program_flags_start_clear(+Program:compound) is semidet.
%
%   Under `closed_world`, the flags of flag/3 that Program reads are 0 when a query starts.

program_flags_start_clear(Program) :-
    program_predicates(Program, Predicates),
    \+ has_label(Predicates, flags_set).

%!  program_leaves_constraints(+Program:compound) is semidet.
%
%   Some goal of the program as it was built, not only of this part of it, has `delays`.

program_leaves_constraints(Program) :-
    program_delays(Program, true).

%!  program_changes_terms(+Program:compound, +Key:compound) is semidet.
%
%   Key reaches a goal that changes a term in place, whether or not that goal is opaque.

program_changes_terms(Program, Key) :-
    reliance(Program, Key, Reliance),
    memberchk(mutates, Reliance).

%!  program_part(+Program:compound, +Key:compound, -Part:compound) is det.
%
%   Part has only the predicates that Key reaches.

program_part(Program, Key, Part) :-
    empty_assoc(Empty),
    reach([Key], Program, Empty, Predicates),
    set_predicates_of_program(Predicates, Program, Part).

reach([], _, Predicates, Predicates).
reach([Key|Keys0], Program, Predicates0, Predicates) :-
    (   get_assoc(Key, Predicates0, _)
    ->  reach(Keys0, Program, Predicates0, Predicates)
    ;   predicate(Program, Key, Predicate),
        put_assoc(Key, Predicates0, Predicate, Predicates1),
        predicate_callees(Predicate, Callees),
        append(Callees, Keys0, Keys),
        reach(Keys, Program, Predicates1, Predicates)
    ).

%!  program_with_clauses(+Program0:compound, +Pairs:list(pair), -Program:compound) is det.
%
%   For each `Key-Clauses` of Pairs, Program has an untabled predicate that relies on nothing.

program_with_clauses(Program0, Pairs, Program) :-
    program_predicates(Program0, Predicates0),
    foldl(with_clauses, Pairs, Predicates0, Predicates),
    set_predicates_of_program(Predicates, Program0, Program).

with_clauses(Key-Clauses, Predicates0, Predicates) :-
    findall(Callee, ( member(clause(_, Body, _), Clauses), body_goal(Body, call(Callee, _, _)) ),
            Called),
    sort(Called, Callees),
    new_predicate(Clauses, none, Callees, [], false, Predicate),
    put_assoc(Key, Predicates0, Predicate, Predicates).

%!  program_semantics(+Program:compound, -Semantics:atom) is det.
%!  program_memory_limit(+Program:compound, -Bytes:positive_integer) is det.

%!  program_abridged(+Program:compound, +How:oneof([sample]), -Abridged:compound) is semidet.
%
%   Abridged has the first few clauses of each large table of facts. Fails if Program has none.

program_abridged(Program, sample, Abridged) :-
    program_large(Program, true),
    program_predicates(Program, Predicates0),
    map_assoc(abridged_predicate(Changed), Predicates0, Predicates),
    Changed == true,
    set_predicates_of_program(Predicates, Program, Abridged).

abridged_predicate(Changed, Predicate, Abridged) :-
    (   predicate_tabling(Predicate, none),
        predicate_clauses(Predicate, Clauses),
        sampled_facts(Clauses, Fewer)
    ->  set_clauses_of_predicate(Fewer, Predicate, Abridged),
        Changed = true
    ;   Abridged = Predicate
    ).

%!  key_indicator(+Key:compound, -PI:compound) is det.

key_indicator(Key, PI) :-
    (   Key = clone(Original, _)
    ->  PI = Original
    ;   PI = Key
    ).
