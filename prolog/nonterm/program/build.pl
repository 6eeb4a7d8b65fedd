:- module(nonterm_program_build,
          [ reachable_predicates/4      % +Source, +Keys, +Query, -Predicates
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../source').
:- use_module('../source/rules').
:- use_module(bindings).
:- use_module(clauses).
:- use_module(clones).
:- use_module(closures).
:- use_module(lookup).
:- use_module(predicates).
:- use_module(skeleton).

/** <module> Collect the predicates that some roots reach

Which arguments take closures shows only once the clauses are translated, and a known closure
reaches further predicates. So the walk is repeated until it learns nothing new; without
meta-calls there is one walk. Each walk gives a faithful program: later ones have fewer opaque
goals.
*/

most_walks(12).

%!  reachable_predicates(+Source:compound, +Keys:list, +Query:any, -Predicates:assoc) is det.
%
%   Predicates maps each key to a record of predicates.pl. Query is
%   `none`, or `query(Key, Head, Goal)` to add the predicate `Head :- Goal`.

reachable_predicates(Source, Keys, Query, Predicates) :-
    new_lookup(Source, Lookup),
    source_option(Source, semantics(Semantics)),
    maplist(root, Keys, Roots),
    empty_assoc(Hungry),
    most_walks(Walks),
    walks(Walks, Roots, walk(Semantics, Query, Lookup), Hungry, Own),
    inherit_reliance(Own, Predicates).

root(Key, job(Key, Pattern, [])) :-
    key_goal(Key, Pattern).

walks(Left, Roots, Walk, Hungry0, Predicates) :-
    empty_assoc(Empty),
    no_clones(Clones),
    walk(Roots, Walk, Hungry0, Clones, Empty, Found),
    (   Left > 1,
        more_hungry(Found, Hungry0, Hungry)
    ->  Fewer is Left - 1,
        walks(Fewer, Roots, Walk, Hungry, Predicates)
    ;   Predicates = Found
    ).

walk([], _, _, _, Predicates, Predicates).
walk([job(Key, Pattern, Ancestors)|Jobs0], Walk, Hungry, Clones0, Predicates0, Predicates) :-
    (   get_assoc(Key, Predicates0, _)
    ->  walk(Jobs0, Walk, Hungry, Clones0, Predicates0, Predicates)
    ;   translate(Walk, Key, Pattern, Hungry, Clauses-Tabling, Requests, []),
        serve(Requests, Ancestors, Clones0, Clones, New),
        maplist(arg(1), New, Called),
        sort(Called, Callees),
        gathered(assumes, Requests, Assumed),
        gathered(hungry, Requests, Positions),
        gathered(providable, Requests, Providable),
        findall(declared(Item), member(Item, Assumed), Declared),
        ( Providable == [] -> Reliance = Declared ; Reliance = [provided|Declared] ),
        make_predicate([ clauses(Clauses), tabling(Tabling), callees(Callees), closures(Positions),
                         providable(Providable), reliance(Reliance) ], Predicate),
        put_assoc(Key, Predicates0, Predicate, Predicates1),
        append(New, Jobs0, Jobs),
        walk(Jobs, Walk, Hungry, Clones, Predicates1, Predicates)
    ).

translate(walk(Semantics, Query, Lookup), Key, Pattern, Hungry, Predicate) -->
    (   { Query = query(Key, Head, Goal) }
    ->  query_clauses(Semantics, Key, Head, Goal, Lookup, Hungry, Clauses),
        { Predicate = Clauses-none }
    ;   { Semantics == skeleton }
    ->  skeleton_clauses(Key, Lookup, Clauses),
        { Predicate = Clauses-none }
    ;   translated_clauses(Key, Pattern, Lookup-Hungry, Predicate)
    ).

query_clauses(prolog, Key, Head, Goal, Lookup, Hungry,
              [clause(Head, Body, origin(none, 0, Key, 1))]) -->
    { Key = Module:_ },
    whole_body(Goal, in(Module, at(none, 0), Lookup, Hungry), Body).
query_clauses(skeleton, Key, Head, Goal, Lookup, _, Clauses) -->
    { Key = Module:_ },
    skeleton_entries([entry(rule(Module:Head, unify, Module:Goal), _, _, none, 0)], Key, Lookup,
                     Clauses).

serve([], _, Clones, Clones, []).
serve([Request|Requests], Ancestors, Clones0, Clones, Jobs0) :-
    (   Request = calls(Key)
    ->  root(Key, Job),
        Jobs0 = [Job|Jobs],
        Clones1 = Clones0
    ;   Request = specialise(Key, Positions, Goal, Chosen)
    ->  (   clone_job(Key, Positions, Goal, Ancestors, Job, Clones0, Clones1)
        ->  true
        ;   root(Key, Job),
            Clones1 = Clones0
        ),
        arg(1, Job, Chosen),
        Jobs0 = [Job|Jobs]
    ;   Jobs0 = Jobs,
        Clones1 = Clones0
    ),
    serve(Requests, Ancestors, Clones1, Clones, Jobs).

gathered(Name, Requests, Set) :-
    functor(Request, Name, 1),
    findall(Element, ( member(Request, Requests), arg(1, Request, List), member(Element, List) ),
            Elements),
    sort(Elements, Set).
