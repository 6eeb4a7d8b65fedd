:- module(nonterm_program_status,
          [ key_status/3,               % +Lookup, +Key, -Status
            fact_entry/2,               % +Entry, -Head
            runs_in_caller/1,           % +Properties
            surely_dynamic/1,           % +Properties
            added_entries/3             % +Lookup, +Target, -Entries
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../source').
:- use_module('../source/library_index').
:- use_module('../source/clause_forms').
:- use_module(builtins).
:- use_module(declarations).
:- use_module(lookup).
:- use_module(world).

/** <module> How a call of a predicate is modelled

| status | a call is |
|---|---|
| clauses(Key, Properties, Reliance) | a call of exactly these clauses |
| stored(Key, Properties) | a call of some clauses of a predicate that is dynamic or has versions |
| open(Key, Entries, Properties) | a call of some of Entries, and of other clauses |
| facts(Key, Description) | a look-up among facts, or among `shared` clauses that end |
| search_hook | a look-up of where or how files are sought, in SWI-Prolog's clauses and your facts |
| primitive(Key, Items) | a built-in, of which the user declares Items |
| declared(Items, Properties) | what the user declares, with these further properties |
| opaque(Why, Key, Provided) | unknown; Provided says whether it may be taken to terminate |
| undefined | an existence error |
*/

%!  key_status(+Lookup:compound, +Key:compound, -Status:compound) is det.

key_status(Lookup, Key, Status) :-
    remembered(Lookup, status(Key), new_status(Lookup, Key), Status).

new_status(Lookup, Named, Status) :-
    lookup(Lookup, Named, Target),
    target_key(Target, Key),
    declarations(Lookup, Key, Items),
    partition(subsumes_term(static(_)), Items, Static, Declared),
    plain_status(Target, Lookup, Static, Found),
    (   Found = opaque(dynamic, _, true),
        search_hook(Key),
        \+ lookup_distrusts(Lookup, closed_world),
        only_facts_for(Lookup, Key)
    ->  Plain = search_hook
    ;   Found = opaque(dynamic, _, true),
        closed_hook(Target, Lookup, Closed)
    ->  Plain = Closed
    ;   Found = opaque(Why, _, true),
        once(( Why == (dynamic) ; expansion_hook(Key) )),
        partly_readable(Target, Lookup, Entries, Properties)
    ->  Plain = open(Key, Entries, Properties)
    ;   Plain = Found
    ),
    (   Declared \== [],
        shown_effects(Lookup, Target, Effects),
        \+ memberchk(lasting, Effects),
        declared_status(Plain, Declared, Effects, Told)
    ->  Status = Told
    ;   Status = Plain
    ).

% Its clauses are the user's, and others that end.
closed_hook(Target, Lookup, Status) :-
    \+ lookup_distrusts(Lookup, closed_world),
    is_shared(Target, Lookup),
    target_key(Target, Key),
    hook_entries(Lookup, Key, Written),
    (   maplist(fact_entry, Written, _)
    ->  Status = facts(Key, shared)
    ;   partly_readable(Target, Lookup, Entries, Properties),
        Status = open(Key, Entries, [others_end|Properties])
    ),
    others_end(Lookup, Key).

is_shared(opaque(Module:PI, dynamic), Lookup) :-
    lookup_source(Lookup, Source),
    \+ source_cause(Source, Module:PI, _, _),
    \+ autoload_key(PI, _),
    ( Module == user -> true ; hook_entries(Lookup, user:PI, []) ).
is_shared(predicate(Key, _, Properties), Lookup) :-
    memberchk(shared, Properties),
    \+ ( member(Property, [cause(_, _), tabled(_), det]), memberchk(Property, Properties) ),
    predicate_changes(Lookup, Key, Changes),
    \+ memberchk(adds, Changes).

partly_readable(Target, Lookup, Entries, Properties) :-
    users_part(Target, Lookup, Entries, Properties),
    Entries \== [],
    \+ ( member(Property, [tabled(_), det, transparent]), memberchk(Property, Properties) ),
    \+ memberchk(entry(rule(_, match(_), _), _, _, _, _), Entries).

% In loaded code the clauses of a shared hook are not told apart.
users_part(predicate(Module:_, Entries, Properties), Lookup, Entries, Properties) :-
    \+ memberchk(cause(_, _), Properties),
    lookup_source(Lookup, Source),
    \+ ( source_is_loaded(Source), memberchk(opaque(_), Properties) ),
    \+ library_module(Lookup, Module).
users_part(opaque(Key, _), Lookup, Entries, Properties) :-
    lookup_source(Lookup, Source),
    (   expansion_hook(Key)
    ->  \+ source_is_loaded(Source),
        source_hook_entries(Source, Key, Entries),
        Properties = []
    ;   source_hook_definition(Source, Key, Entries, Properties)
    ).

expansion_hook(system:Name/Arity) :-
    memberchk(Name, [term_expansion, goal_expansion]),
    memberchk(Arity, [2, 4]).

% A declaration of termination takes the place of clauses.
declared_status(primitive(Key, _), Items, _, Status) =>
    Status = primitive(Key, Items).
declared_status(Plain, Items, Effects, Status) =>
    (   ( Plain = clauses(_, _, _) ; Plain = stored(_, _) )
    ->  memberchk(terminates(_), Items)
    ;   true
    ),
    ( Plain = facts(_, _), \+ memberchk(terminates(_), Items) -> Own = Ending ; Own = [] ),
    Ending = [terminates([]), assumes(closed_world)],
    ( Effects == [] -> Properties = Own ; Properties = [delays, disturbs(unification)|Own] ),
    Status = declared(Items, Properties).

plain_status(primitive(Key), _, _, primitive(Key, [])).
plain_status(undefined(_), _, _, undefined).
plain_status(opaque(Key, Why), Lookup, _, opaque(Why, Key, Provided)) :-
    (   unseen_and_plain(Key, Why),
        \+ redefined_in_the_text(Lookup, Key)
    ->  Provided = true
    ;   Provided = false
    ).
plain_status(predicate(Key, Entries, Properties), Lookup, Static, Status) :-
    (   memberchk(opaque(Why), Properties)
    ->  (   (   Entries == []
            ;   \+ ( member(opaque(Other), Properties), Other \== (dynamic) )
            ;   Why == unreadable,
                Key = Module:_,
                library_module(Lookup, Module)
            ),
            \+ redefined_in_the_text(Lookup, Key)
        ->  Status = opaque(Why, Key, true)
        ;   Status = opaque(Why, Key, false)
        )
    ;   memberchk(dynamic, Properties),
        runs_in_caller(Properties)
    ->  Status = opaque(meta_call, Key, false)
    ;   memberchk(dynamic, Properties)
    ->  (   Static \== [],
            \+ memberchk(versions, Properties)
        ->  findall(declared(Item), member(Item, Static), Reliance),
            Status = clauses(Key, Properties, Reliance)
        ;   dynamic_status(Lookup, predicate(Key, Entries, Properties), Closed)
        ->  Status = Closed
        ;   Status = opaque(dynamic, Key, true)
        )
    ;   memberchk(versions, Properties)
    ->  Status = stored(Key, Properties)
    ;   Entries == [],
        \+ memberchk(declared, Properties)
    ->  Status = opaque(unreadable, Key, true)
    ;   Status = clauses(Key, Properties, [])
    ).

% The user's clauses for a library's predicate can be read, so nobody is asked to vouch for them.
redefined_in_the_text(Lookup, Key) :-
    \+ expansion_hook(Key),
    lookup_source(Lookup, Source),
    source_cause(Source, Key, Cause, _),
    Key = Module:_,
    key_goal(Key, Goal),
    subsumes_term(Module:Goal, Cause).

% Its clauses cannot be read, and it is not known to do more than bind.
unseen_and_plain(Key, Why) :-
    memberchk(Why, [foreign, unreadable, dynamic]),
    Key = Module:_,
    \+ memberchk(Module, [clpfd, when, dif]),
    key_goal(Key, Goal),
    \+ ( without_entry(Goal, _, Reason), reason(Reason, false) ),
    \+ ( builtin(Goal, Properties), memberchk(delays, Properties) ),
    \+ memberchk(Goal, [freeze(_, _), when(_, _), put_attr(_, _, _)]).

dynamic_status(Lookup, Target, Status) :-
    Target = predicate(Key, Entries, Properties),
    \+ lookup_distrusts(Lookup, closed_world),
    predicate_changes(Lookup, Key, All),
    \+ memberchk(adds, All),
    ( memberchk(multifile, Properties) -> \+ memberchk(extends, All) ; true ),
    exclude(==(extends), All, Changes),
    (   Changes == [],
        \+ memberchk(versions, Properties),
        ( memberchk(multifile, Properties) ; \+ memberchk(undeclared, Properties) )
    ->  Status = clauses(Key, Properties, [assumes(closed_world)])
    ;   \+ memberchk(tabled(_), Properties),
        \+ memberchk(det, Properties),
        \+ memberchk(entry(rule(_, match(_), _), _, _, _, _), Entries),
        \+ ( memberchk(undeclared, Properties), shadows(Lookup, Key) ),
        (   maplist(fact_entry, Entries, Loaded),
            foldl(added_fact, Changes, Added, [])
        ->  describe_facts(Lookup, Properties, Key, Loaded, Added, Description),
            Status = facts(Key, Description)
        ;   Status = stored(Key, Properties)
        )
    ).

% Until its first clause is added, a call runs another predicate.
shadows(Lookup, Module:PI) :-
    (   autoload_key(PI, _)
    ;   lookup(Lookup, system:PI, primitive(_))
    ;   Module \== user,
        lookup(Lookup, user:PI, predicate(Other, _, _)),
        Other \== Module:PI
    ),
    !.

%!  fact_entry(+Entry:compound, -Head:callable) is semidet.

fact_entry(entry(rule(_:Head, unify, _:Body), _, _, _, _), Head) :-
    Body == true.

added_fact(removes) --> [].
added_fact(adds(rule(Head, Body))) --> { Body == true }, [Head].

most_initial_facts(200).

%   Description is description(Head, Exists, Properties): Properties speak of an answer Head, and
%   Exists is `true` if the predicate is dynamic from the start.

describe_facts(Lookup, Declared, Key, Loaded, Added, description(Head, Exists, Properties)) :-
    key_goal(Key, Head),
    append(Added, Loaded, Facts),
    findall(Position-Kind, column_kind(Head, Facts, Position, Kind), Columns),
    maplist(column_test(Head), Columns, Tests),
    ( surely_dynamic(Declared) -> Exists = true ; Exists = false ),
    (   Exists == true,
        Key = Module:_,
        \+ library_module(Lookup, Module),
        most_initial_facts(Most),
        length(Loaded, Count),
        Count =< Most,
        ground(Loaded),
        lookup_source(Lookup, Source),
        \+ source_runs_code(Source)
    ->  Properties = [gives([], Tests), initially(Key, Loaded)]
    ;   Properties = [gives([], Tests)]
    ).

%!  runs_in_caller(+Properties:list) is semidet.
%
%   A predicate with these Properties looks for the goals that it calls in its caller's module.

runs_in_caller(Properties) :-
    memberchk(transparent, Properties),
    \+ memberchk(meta(_), Properties).

%!  surely_dynamic(+Properties:list) is semidet.
%
%   A predicate with these Properties may be called and changed from the start.

surely_dynamic(Properties) :-
    memberchk(dynamic, Properties),
    \+ memberchk(undeclared, Properties),
    \+ memberchk(multifile, Properties).

column_kind(Head, Facts, Position, Kind) :-
    compound(Head),
    arg(Position, Head, _),
    once(( member(Kind, [integer, ground]),
           forall(member(Fact, Facts), ( arg(Position, Fact, Value), call(Kind, Value) ))
         )).

column_test(Head, Position-Kind, Test) :-
    arg(Position, Head, Argument),
    Test =.. [Kind, Argument].

%!  added_entries(+Lookup:compound, +Target:compound, -Entries:list) is det.
%
%   An entry, with the term `added`, for each clause that the program can add to Target.

added_entries(Lookup, predicate(Key, Entries, _), Added) :-
    Key = Home:_,
    ( Entries = [entry(_, _, _, File, Line)|_] -> true ; File-Line = none-0 ),
    predicate_changes(Lookup, Key, Changes),
    findall(entry(rule(Home:Head, unify, Home:Body), added, [], File, Line),
            member(adds(rule(Head, Body)), Changes),
            Added).
