:- module(nonterm_program_predicates,
          [ new_predicate/6,            % +Clauses, +Tabling, +Callees, +Notes, +Library, -Predicate
            predicate_clauses/2,        % +Predicate, -Clauses
            predicate_tabling/2,        % +Predicate, -Tabling
            predicate_callees/2,        % +Predicate, -Keys
            predicate_closures/2,       % +Predicate, -Positions
            predicate_providable/2,     % +Predicate, -Goals
            predicate_reliance/2,       % +Predicate, -Reliance
            predicate_library/2,        % +Predicate, -Boolean
            predicate_lemma/2,          % +Predicate, -Clause
            predicate_woken/2,          % +Predicate, -Bodies
            set_reliance_of_predicate/3, % +Reliance, +Predicate0, -Predicate
            set_clauses_of_predicate/3, % +Clauses, +Predicate0, -Predicate
            set_lemma_of_predicate/3,   % +Clause, +Predicate0, -Predicate
            inherit_reliance/2          % +Predicates0, -Predicates
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module(components).

/** <module> What a program holds for each predicate

`closures` are the argument positions whose value would make a goal of the clauses known.
`providable` holds `Why-Name/Arity` for the opaque goals that may be taken to terminate, and
`blames` if a leaf that names a directive stands for another goal. `reliance` is an ordered set of
`declared(Item)`, `assumes(Name)`, `provided`, `delays`, `copies`, `mutates`, `substitutes` if a
body takes a term to stay as it is written, and `flags_set` if loading may have set a flag that it
reads. `lemma` is `none` or a clause. `woken` has the bodies that it delays.
*/

:- record predicate(clauses, tabling, callees, closures, providable, reliance, library, lemma,
                    woken).

%!  new_predicate(+Clauses:list, +Tabling:any, +Callees:list, +Notes:list, +Library:boolean,
%!                -Predicate:compound) is det.
%
%   Notes is an ordered set of the requests of body.pl and clauses.pl.

new_predicate(Clauses, Tabling, Callees, [], Library, Predicate) =>
    Predicate = predicate(Clauses, Tabling, Callees, [], [], [], Library, none, []).
new_predicate(Clauses, Tabling, Callees, Notes, Library, Predicate) =>
    findall(Position, ( member(closures(Some), Notes), member(Position, Some) ), Positions),
    sort(Positions, Closures),
    findall(Goal, member(providable(Goal), Notes), Goals),
    ( Goals \== [], memberchk(blames, Notes) -> Providable = [blames|Goals] ; Providable = Goals ),
    findall(Label, member(relies(Label), Notes), Labels),
    ( Providable == [] -> Reliance = Labels ; Reliance = [provided|Labels] ),
    findall(Body, member(woken(Body), Notes), Woken),
    ( memberchk(lemma(Lemma), Notes) -> true ; Lemma = none ),
    Predicate = predicate(Clauses, Tabling, Callees, Closures, Providable, Reliance, Library,
                          Lemma, Woken).

%!  predicate_clauses(+Predicate:compound, -Clauses:list) is det.
%!  predicate_tabling(+Predicate:compound, -Tabling:any) is det.
%!  predicate_callees(+Predicate:compound, -Keys:list) is det.
%!  predicate_closures(+Predicate:compound, -Positions:list) is det.
%!  predicate_providable(+Predicate:compound, -Goals:list(pair)) is det.
%!  predicate_reliance(+Predicate:compound, -Reliance:list) is det.
%!  predicate_library(+Predicate:compound, -Boolean:boolean) is det.
%!  predicate_lemma(+Predicate:compound, -Clause:any) is det.
%!  predicate_woken(+Predicate:compound, -Bodies:list) is det.
%!  set_reliance_of_predicate(+Reliance:list, +Predicate0:compound, -Predicate:compound) is det.
%!  set_clauses_of_predicate(+Clauses:list, +Predicate0:compound, -Predicate:compound) is det.
%!  set_lemma_of_predicate(+Clause:any, +Predicate0:compound, -Predicate:compound) is det.

%!  inherit_reliance(+Predicates0:assoc, -Predicates:assoc) is det.
%
%   Each predicate also relies on all that its callees do.

inherit_reliance(Predicates0, Predicates) :-
    (   gen_assoc(_, Predicates0, Predicate),
        predicate_reliance(Predicate, [_|_])
    ->  assoc_to_keys(Predicates0, Keys),
        components(callees(Predicates0), Keys, Components),
        foldl(inherit, Components, Predicates0, Predicates)
    ;   Predicates = Predicates0
    ).

callees(Predicates, Key, Callees) :-
    get_assoc(Key, Predicates, Predicate),
    predicate_callees(Predicate, Callees).

inherit(Component, Predicates0, Predicates) :-
    findall(Element,
            (   member(Key, Component),
                callees(Predicates0, Key, Callees),
                member(Near, [Key|Callees]),
                get_assoc(Near, Predicates0, Predicate),
                predicate_reliance(Predicate, Own),
                member(Element, Own)
            ),
            Elements),
    (   Elements == []
    ->  Predicates = Predicates0
    ;   sort(Elements, Reliance),
        foldl(relies_on(Reliance), Component, Predicates0, Predicates)
    ).

relies_on(Reliance, Key, Predicates0, Predicates) :-
    get_assoc(Key, Predicates0, Old, Predicates, New),
    set_reliance_of_predicate(Reliance, Old, New).
