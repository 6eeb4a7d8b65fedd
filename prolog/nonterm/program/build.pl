:- module(nonterm_program_build,
          [ reachable_predicates/5      % +Source, +Keys, +Query, +Deadline, -Predicates
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../source').
:- use_module('../source/clause_forms').
:- use_module(clauses).
:- use_module(clones).
:- use_module(closures).
:- use_module(context).
:- use_module(declarations).
:- use_module(delayed).
:- use_module(lookup).
:- use_module(mutation).
:- use_module(predicates).
:- use_module(skeleton).

/** <module> Collect the predicates that some roots reach

Which arguments take closures shows only once the clauses are translated, and a known closure
reaches further predicates. So the walk is repeated until it learns nothing new; without
meta-calls there is one walk. Each walk gives a faithful program: later ones have fewer opaque
goals. A predicate is translated again only if more is known of one that it calls.
*/

most_walks(12).

% `earlier` maps a key to its translation in the last walk, which used the `earlier_closures`.
:- record walk(semantics, query, lookup, closures, earlier, earlier_closures, deadline).

%!  reachable_predicates(+Source:compound, +Keys:list, +Query:any, +Deadline:any,
%!                       -Predicates:assoc) is det.
%
%   Predicates maps each key to a record of predicates.pl. Query is `none`, or
%   `query(Key, Head, Goal)` to add the predicate `Head :- Goal`. See timely_program/4 for Deadline.

reachable_predicates(Source, Keys, Query, Deadline, Predicates) :-
    ( Query = query(Module:_, _, Goal) -> Asked = Module:Goal ; Asked = true ),
    new_lookup(Source, Asked, Lookup),
    read_declarations(Lookup),
    source_option(Source, semantics(Semantics)),
    maplist(root, Keys, Roots),
    empty_assoc(Empty),
    no_clones(Clones),
    most_walks(Walks),
    make_walk([ semantics(Semantics), query(Query), lookup(Lookup), closures(Empty), earlier(Empty),
                earlier_closures(Empty), deadline(Deadline) ], Walk),
    walks(Walks, Roots, Walk, Clones, Own),
    mark_copying(Own, Marked),
    inherit_reliance(Marked, Inherited),
    without_copied_delays(Inherited, Withdrawn),
    with_harmless_mutations(Withdrawn, Predicates).

root(Key, job(Key, Pattern, [])) :-
    ( Key = clone(Original, _) -> true ; Original = Key ),
    key_goal(Original, Pattern).

walks(Left, Roots, Walk0, Clones0, Predicates) :-
    empty_assoc(Empty),
    append(Roots, Tail, Queue),
    walk(Queue-Tail, Walk0, Clones0, Clones1, Empty, Translations),
    walk_closures(Walk0, Closures0),
    (   Left > 1,
        \+ is_late(Walk0),
        assoc_to_list(Translations, Pairs),
        maplist(caller, Pairs, Callers),
        more_closures(Callers, Closures0, Closures)
    ->  Fewer is Left - 1,
        set_walk_fields([closures(Closures), earlier(Translations), earlier_closures(Closures0)],
                        Walk0, Walk),
        next_walk(Clones1, Clones),
        walks(Fewer, Roots, Walk, Clones, Predicates)
    ;   map_assoc(arg(1), Translations, Predicates)
    ).

caller(Key-translation(Predicate, _, Handovers), caller(Key, Predicate, Handovers)).

walk(Queue-Tail, _, Clones0, Clones, Translations0, Translations), Queue == Tail =>
    Clones-Translations = Clones0-Translations0.
walk([Job|Jobs]-Tail0, Walk, Clones0, Clones, Translations0, Translations) =>
    arg(1, Job, Key),
    (   get_assoc(Key, Translations0, _)
    ->  walk(Jobs-Tail0, Walk, Clones0, Clones, Translations0, Translations)
    ;   (   still_valid(Walk, Key, Translation)
        ->  Clones1 = Clones0
        ;   is_late(Walk)
        ->  Clones1 = Clones0,
            unfinished(Walk, Job, Translation)
        ;   translation(Walk, Job, Translation, Clones0, Clones1)
        ),
        put_assoc(Key, Translations0, Translation, Translations1),
        Translation = translation(_, New, _),
        append(New, Tail, Tail0),
        walk(Jobs-Tail, Walk, Clones1, Clones, Translations1, Translations)
    ).

is_late(Walk) :-
    walk_deadline(Walk, Deadline),
    Deadline \== inf,
    get_time(Now),
    Now >= Deadline.

unfinished(Walk, job(Key, Pattern, _), Translation) :-
    walk_earlier(Walk, Earlier),
    (   get_assoc(Key, Earlier, Translation)
    ->  true
    ;   Clause = clause(Pattern, opaque(unfinished, Pattern, at(none, 0)), origin(none, 0, Key, 1)),
        new_predicate([Clause], none, [], [], false, Predicate),
        Translation = translation(Predicate, [], _)
    ).

still_valid(Walk, Key, Translation) :-
    walk_earlier(Walk, Earlier),
    get_assoc(Key, Earlier, Translation),
    Translation = translation(Predicate, _, _),
    predicate_callees(Predicate, Callees),
    walk_closures(Walk, Closures),
    walk_earlier_closures(Walk, Before),
    \+ ( member(Callee, Callees),
         ( Callee = clone(Original, _) -> true ; Original = Callee ),
         get_assoc(Original, Closures, Positions),
         \+ get_assoc(Original, Before, Positions)
       ).

translation(Walk, job(Key, Pattern, Ancestors), translation(Predicate, Jobs, _), Clones0, Clones) :-
    translate(Walk, Key, Pattern, Clauses-Tabling, Requests, []),
    serve(Requests, Ancestors, Clones0, Clones, Jobs, Notes0),
    maplist(arg(1), Jobs, Called),
    sort(Called, Callees),
    sort(Notes0, Notes),
    walk_lookup(Walk, Lookup),
    ( Key = clone(Module:_, _) -> true ; Key = Module:_ ),
    ( Notes \== [], library_module(Lookup, Module) -> Library = true ; Library = false ),
    new_predicate(Clauses, Tabling, Callees, Notes, Library, Predicate).

translate(walk(Semantics, Query, Lookup, Closures, _, _, _), Key, Pattern, Predicate) -->
    (   { Query = query(Key, Head, Goal) }
    ->  query_clauses(Semantics, Key, Head, Goal, Lookup, Closures, Clauses),
        { Predicate = Clauses-none }
    ;   { Semantics == skeleton }
    ->  skeleton_clauses(Key, Lookup, Clauses),
        { Predicate = Clauses-none }
    ;   translated_clauses(Key, Pattern, Lookup, Closures, Predicate)
    ).

query_clauses(prolog, Key, Head, Goal, Lookup, Closures,
              [clause(Head, Body, origin(none, 0, Key, 1))]) -->
    { Key = Module:_, new_context(Module, at(none, 0), Lookup, Closures, Context) },
    clause_body(Head, Goal, Context, Body).
query_clauses(skeleton, Key, Head, Goal, Lookup, _, Clauses) -->
    { Key = Module:_ },
    skeleton_entries([entry(rule(Module:Head, unify, Module:Goal), _, _, none, 0)], Key, Lookup,
                     Clauses).

% Notes are the requests that ask for no other predicate.
serve([], _, Clones, Clones, [], []).
serve([Request|Requests], Ancestors, Clones0, Clones, Jobs0, Notes0) :-
    (   Request = calls(Key)
    ->  root(Key, Job),
        Jobs0-Notes0-Clones1 = [Job|Jobs]-Notes-Clones0
    ;   Request = specialise(Key, Positions, Goal, Chosen)
    ->  (   clone_job(Key, Positions, Goal, Ancestors, Job, Clones0, Clones1)
        ->  true
        ;   root(Key, Job),
            Clones1 = Clones0
        ),
        arg(1, Job, Chosen),
        Jobs0-Notes0 = [Job|Jobs]-Notes
    ;   Jobs0-Notes0-Clones1 = Jobs-[Request|Notes]-Clones0
    ),
    serve(Requests, Ancestors, Clones1, Clones, Jobs, Notes).
