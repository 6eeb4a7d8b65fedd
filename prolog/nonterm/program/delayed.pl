:- module(nonterm_program_delayed,
          [ mark_copying/2,             % +Predicates0, -Predicates
            without_copied_delays/2     % +Predicates0, -Predicates
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(leaves).
:- use_module(predicates).

/** <module> Delayed goals that can multiply

A delayed goal is checked where it is posted, which is enough if it runs at most once. But the copy
of a variable has its delayed goals too. A woken goal that copies one can so wake itself for ever,
with no recursion in the text. Posting such a goal is opaque.
*/

%!  mark_copying(+Predicates0:assoc, -Predicates:assoc) is det.
%
%   If some goal is delayed, each predicate whose own clauses may copy has the label `copies`.

mark_copying(Predicates0, Predicates) :-
    (   any_delayed(Predicates0)
    ->  map_assoc(marked, Predicates0, Predicates)
    ;   Predicates = Predicates0
    ).

any_delayed(Predicates) :-
    gen_assoc(_, Predicates, Predicate),
    predicate_woken(Predicate, [_|_]),
    !.

marked(Predicate0, Predicate) :-
    (   predicate_clauses(Predicate0, Clauses),
        member(clause(_, Body, _), Clauses),
        copies(Body)
    ->  predicate_reliance(Predicate0, Reliance),
        set_reliance_of_predicate([copies|Reliance], Predicate0, Predicate)
    ;   Predicate = Predicate0
    ).

% An exception is a copy of its ball.
copies(and(A, B)) => once(( copies(A) ; copies(B) )).
copies(or(A, B)) => copies(and(A, B)).
copies(if(A, B, C)) => copies(and(A, and(B, C))).
copies(soft_if(A, B, C)) => copies(and(A, and(B, C))).
copies(scope(A)) => copies(A).
copies(catch(_, _, _)) => true.
copies(collect(_, _, _, _, _)) => true.
copies(builtin(Goal, _)) =>
    functor(Goal, Name, _),
    memberchk(Name, [copy_term, duplicate_term, size_abstract_term, '$filled_array']).
copies(declared(Properties, Goal, _)) =>
    once(( memberchk(declared_by_user, Properties) ; Goal = nb_setarg(_, _, _) )).
copies(_) => fail.

%!  without_copied_delays(+Predicates0:assoc, -Predicates:assoc) is det.
%
%   The labels of Predicates0 are inherited already.

without_copied_delays(Predicates0, Predicates) :-
    (   any_delayed(Predicates0)
    ->  map_assoc(withdrawn(Predicates0), Predicates0, Predicates)
    ;   Predicates = Predicates0
    ).

withdrawn(Predicates, Predicate0, Predicate) :-
    (   predicate_woken(Predicate0, Bodies),
        member(Body, Bodies),
        reaches_copy(Predicates, Body)
    ->  predicate_clauses(Predicate0, Clauses0),
        maplist(opaque_delays, Clauses0, Clauses),
        set_clauses_of_predicate(Clauses, Predicate0, Predicate)
    ;   Predicate = Predicate0
    ).

reaches_copy(_, Body) :-
    copies(Body).
reaches_copy(Predicates, Body) :-
    body_goal(Body, call(Key, _, _)),
    get_assoc(Key, Predicates, Callee),
    predicate_reliance(Callee, Reliance),
    memberchk(copies, Reliance).

opaque_delays(clause(Head, Body0, Origin), clause(Head, Body, Origin)) :-
    map_leaves(opaque_delay, Body0, Body).

opaque_delay(Leaf0, Leaf) :-
    (   Leaf0 = declared(Properties, Goal, At),
        subset([delays, defers], Properties)
    ->  Leaf = opaque(coroutine, Goal, At)
    ;   Leaf = Leaf0
    ).
