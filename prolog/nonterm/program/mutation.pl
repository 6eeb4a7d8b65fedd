:- module(nonterm_program_mutation,
          [ mutation/1,                 % +Goal
            with_harmless_mutations/2   % +Predicates0, -Predicates
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(components).
:- use_module(leaves).
:- use_module(predicates).
:- use_module(provided).

/** <module> Changes in place on which no proof can depend

A predicate is _unconditional_ if it reaches no recursion, and only goals that end on any arguments.
It then ends whatever its terms turn into, so its changes in place become goals that end. Any other
predicate may rely on a size or on groundness, and meets an opaque goal before such a call.
*/

%!  mutation(+Goal:callable) is semidet.
%
%   Goal ends and runs no code. But it changes a term in place, or binds one in a caller's frame.

mutation(setarg(_, _, _)).
mutation(nb_setarg(_, _, _)).
mutation(nb_linkarg(_, _, _)).
mutation(nb_linkval(_, _)).
mutation(b_set_dict(_, _, _)).
mutation(nb_set_dict(_, _, _)).
mutation(nb_link_dict(_, _, _)).
mutation(prolog_frame_attribute(_, _, _)).

%!  with_harmless_mutations(+Predicates0:assoc, -Predicates:assoc) is det.
%
%   The labels of Predicates0 are inherited already. The join of a table is called by no leaf, so
%   nothing is done where one mutates.

with_harmless_mutations(Predicates0, Predicates) :-
    assoc_to_keys(Predicates0, Keys),
    include(mutates(Predicates0), Keys, Mutating),
    (   Mutating \== [],
        \+ ( member(Key, Mutating),
             get_assoc(Key, Predicates0, Predicate),
             predicate_tabling(Predicate, moded(_))
           )
    ->  components(callees(Predicates0), Mutating, Components),
        empty_assoc(Empty),
        foldl(classified(Predicates0), Components, Empty, Unconditional),
        foldl(rewritten(Unconditional), Mutating, Predicates0, Predicates)
    ;   Predicates = Predicates0
    ).

mutates(Predicates, Key) :-
    get_assoc(Key, Predicates, Predicate),
    predicate_reliance(Predicate, Reliance),
    memberchk(mutates, Reliance).

callees(Predicates, Key, Callees) :-
    get_assoc(Key, Predicates, Predicate),
    predicate_callees(Predicate, Callees).

% Maps each unconditional predicate to the names of the mutations that it reaches. A closure that
% was put in the place of a variable, by a clone or after a unification, may have changed by the
% time it is called. So may one that is written out, if a frame shows it.
classified(Predicates, Component, Known0, Known) :-
    (   Component = [Key],
        \+ ( Key = clone(_, Number), integer(Number) ),
        get_assoc(Key, Predicates, Predicate),
        predicate_tabling(Predicate, none),
        predicate_reliance(Predicate, Reliance),
        intersection([delays, substitutes], Reliance, []),
        providing_clauses(Predicate, Clauses),
        forall(clause_leaf(Clauses, Leaf), always_ends(Known0, Leaf)),
        findall(Name, ( clause_leaf(Clauses, Leaf), leaf_mutation(Known0, Leaf, Name) ), All),
        sort(All, Names),
        \+ selectchk(prolog_frame_attribute, Names, [_|_])
    ->  put_assoc(Key, Known0, Names, Known)
    ;   Known = Known0
    ).

clause_leaf(Clauses, Leaf) :-
    member(clause(_, Body, _), Clauses),
    body_goal(Body, Leaf).

always_ends(Known, call(Key, _, _)) => get_assoc(Key, Known, _).
always_ends(_, opaque(Why, Goal, _)) => Why == side_effect, mutation(Goal).
always_ends(_, Leaf), leaf_properties(Leaf, Properties) => memberchk(terminates([]), Properties).
always_ends(_, Leaf) => memberchk(Leaf, [true, fail, cut, undefined(_, _)]).

leaf_mutation(_, opaque(_, Goal, _), Name) :-
    functor(Goal, Name, _).
leaf_mutation(Known, call(Key, _, _), Name) :-
    get_assoc(Key, Known, Names),
    member(Name, Names).

rewritten(Unconditional, Key, Predicates0, Predicates) :-
    get_assoc(Key, Predicates0, Old, Predicates, New),
    ( get_assoc(Key, Unconditional, _) -> Change = ending ; Change = guarded(Unconditional) ),
    predicate_clauses(Old, Clauses0),
    maplist(changed_clause(Change), Clauses0, Clauses),
    set_clauses_of_predicate(Clauses, Old, Changed),
    predicate_lemma(Old, Lemma0),
    ( Lemma0 == none -> Lemma = none ; changed_clause(Change, Lemma0, Lemma) ),
    set_lemma_of_predicate(Lemma, Changed, New).

changed_clause(Change, clause(Head, Body0, Origin), clause(Head, Body, Origin)) :-
    map_leaves(Change, Body0, Body).

ending(Leaf0, Leaf) :-
    (   Leaf0 = opaque(side_effect, Goal, At),
        mutation(Goal)
    ->  Leaf = declared([terminates([])], Goal, At)
    ;   Leaf = Leaf0
    ).

guarded(Unconditional, Leaf0, Leaf) :-
    (   Leaf0 = call(Key, Goal, At),
        get_assoc(Key, Unconditional, [_|_])
    ->  Leaf = and(opaque(side_effect, Goal, At), Leaf0)
    ;   Leaf = Leaf0
    ).
