:- module(nonterm_program_provided,
          [ providing_clauses/2,        % +Predicate, -Clauses
            reached_provided/3          % +Predicates, +Key, -Goals
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(leaves).
:- use_module(predicates).

/** <module> Opaque goals that are taken to terminate

The translation says which goals those may be: none whose clauses can be read, and none that is
known to delay a goal or to change a term in place.
*/

%!  providing_clauses(+Predicate:compound, -Clauses:list) is det.
%
%   Each such goal becomes one that terminates and may bind anything.

providing_clauses(Predicate, Clauses) :-
    predicate_providable(Predicate, Providable),
    predicate_clauses(Predicate, Written),
    (   Providable == []
    ->  Clauses = Written
    ;   maplist(providing_clause(Providable), Written, Clauses)
    ).

providing_clause(Providable, clause(Head, Body0, Origin), clause(Head, Body, Origin)) :-
    map_leaves(providing_leaf(Providable), Body0, Body).

providing_leaf(Providable, Leaf0, Leaf) :-
    (   provided_leaf(Providable, Leaf0, goal(Why, Goal, At))
    ->  Leaf = declared([terminates([]), provided(Why)], Goal, At)
    ;   Leaf0 = opaque(_, (:- _), _),           % the directive that is blamed for the next goal
        \+ memberchk(blames, Providable)
    ->  Leaf = true
    ;   Leaf = Leaf0
    ).

provided_leaf(Providable, opaque(Why, Goal, At), goal(Why, Goal, At)) :-
    functor(Goal, Name, Arity, _),
    memberchk(Why-Name/Arity, Providable).

%!  reached_provided(+Predicates:assoc, +Key:compound, -Goals:list) is det.
%
%   A `goal(Why, Goal, At)` for each place that Key reaches: those of the user's clauses first,
%   and otherwise the nearest first.

reached_provided(Predicates, Key, Goals) :-
    empty_assoc(Seen),
    reached([Key|Tail], Tail, Predicates, Seen, Reached),
    findall(Library-Goal,
            (   member(Predicate, Reached),
                predicate_providable(Predicate, Providable),
                Providable \== [],
                predicate_library(Predicate, Library),
                predicate_clauses(Predicate, Clauses),
                member(clause(_, Body, _), Clauses),
                body_goal(Body, Leaf),
                provided_leaf(Providable, Leaf, Goal)
            ),
            Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, All),
    first_at_each_place(All, Seen, Goals).

reached(Queue0, Tail0, Predicates, Seen0, Reached0) :-
    (   Queue0 == Tail0
    ->  Reached0 = []
    ;   Queue0 = [Key|Queue],
        \+ get_assoc(Key, Seen0, _),
        get_assoc(Key, Predicates, Predicate),
        predicate_reliance(Predicate, Reliance),
        memberchk(provided, Reliance)
    ->  put_assoc(Key, Seen0, true, Seen),
        predicate_callees(Predicate, Callees),
        append(Callees, Tail, Tail0),
        Reached0 = [Predicate|Reached],
        reached(Queue, Tail, Predicates, Seen, Reached)
    ;   Queue0 = [_|Queue],
        reached(Queue, Tail0, Predicates, Seen0, Reached0)
    ).

% The copies of a meta-predicate repeat its goals.
first_at_each_place([], _, []).
first_at_each_place([Goal|Goals], Seen0, Firsts0) :-
    Goal = goal(_, Term, At),
    functor(Term, Name, Arity, _),
    (   get_assoc(At-Name/Arity, Seen0, _)
    ->  Seen-Firsts0 = Seen0-Firsts
    ;   put_assoc(At-Name/Arity, Seen0, true, Seen),
        Firsts0 = [Goal|Firsts]
    ),
    first_at_each_place(Goals, Seen, Firsts).
