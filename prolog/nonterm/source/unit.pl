:- module(nonterm_source_unit,
          [ items_unit/3,               % +Items, +Store, -Unit
            unit_meaning/3,             % +Unit, +Key, -Meaning
            unit_has/2,                 % +Unit, ?Fact
            unit_item/2                 % +Unit, ?Item
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(hooks).
:- use_module(loading).
:- use_module(scopes).
:- use_module(versions).

/** <module> The predicates that a text defines

A unit is a dict:

  - `meanings` maps each key to `definition(Entries, Properties)`, `alias(Key)`, `opaque(foreign)`
    or `unmodelled(Cause)`
  - `keys` has a `key(Key, Owner, File)` for each predicate that is written, in order
  - `unmodelled` holds the scopes of scopes.pl, `mentions` the pairs of mentions.pl, and `exports`
    maps the exported keys to `true`
  - `facts` are the few items that a look-up needs, and `items` the others of loading.pl

The properties of a definition are:

  - `dynamic`: it is declared so or `multifile`, or the text asserts or retracts it. Unless it is
    declared dynamic it is also `undeclared`, so that a call or an assert may raise.
  - `declared` discontiguous, `imported` by name, `generated` by a declaration
  - `versions`: see versions.pl. With `optional`, it may be that none of its clauses is loaded.
  - `shared`: it is `opaque(dynamic)` only because libraries may give it clauses
  - `det`, `transparent`, `meta(Head)`, `tabled(Tabling)`
  - `opaque(Why)`, mostly with its `cause(Goal, At)`
*/

%!  items_unit(+Items:list, +Store:any, -Unit:dict) is det.
%
%   Items are those of reader.pl, and Store is as in store.pl.

items_unit(Items0, Store,
           unit{meanings: Meanings, keys: Keys, unmodelled: Unmodelled, facts: Facts,
                mentions: Mentions, exports: Exports, items: Others}) :-
    loaded_items(Items0, Store, Items),
    sorted_items(Items, Pairs, Rest),
    partition(is_unmodelled, Rest, Scopes, Rest1),
    distinct_scopes(Scopes, Unmodelled),
    convlist(fact, Rest1, Facts0),
    sort(Facts0, Facts),
    mentions(Rest1, Unmodelled, Mentions),
    findall(Key-true, member(export(Key), Rest1), Exported0),
    sort(Exported0, Exported),
    ord_list_to_assoc(Exported, Exports),
    include(kept_item, Rest1, Others),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(group_meaning(Unmodelled, Facts), Groups, Keyed),
    ord_list_to_assoc(Keyed, Meanings),
    written_keys(Items, Meanings, Facts, Keys).

sorted_items([], [], []).
sorted_items([Item|Items], Pairs0, Rest0) :-
    (   keyed(Item, Key)
    ->  Pairs0 = [Key-Item|Pairs],
        Rest0 = Rest
    ;   Pairs0 = Pairs,
        Rest0 = [Item|Rest]
    ),
    sorted_items(Items, Pairs, Rest).

keyed(clause(Key, _, _), Key).
keyed(property(Key, _, _), Key).
keyed(import(Key, _, _), Key).
keyed(unmodelled(predicate(Key), _), Key).

is_unmodelled(unmodelled(_, _)).

% The first cause of each scope, in the order of the text.
distinct_scopes(Scopes, Distinct) :-
    foldl(numbered_scope, Scopes, Numbered, 1, _),
    sort(1, @<, Numbered, Firsts),
    sort(2, @<, Firsts, Ordered),
    maplist(arg(3), Ordered, Distinct).

numbered_scope(Item, numbered(Scope, Number, Item), Number, Next) :-
    arg(1, Item, Scope),
    Next is Number + 1.

fact(module(Module), module(Module)).
fact(tests(Module, Outer), tests(Module, Outer)).
fact(library(Module, _, _), library(Module)).
fact(foreign(Module), foreign(Module)).
fact(hook, hooks).

kept_item(Item) :-
    memberchk(Item, [ text(_, _, _), error(_), warning(_), runs(_, _, _, _),
                      compiler(_, _) ]).

mentions(Items, Unmodelled, Mentions) :-
    convlist(mention, Items, Written),
    (   ( memberchk(unseen(_), Items) ; memberchk(unmodelled(everything, _), Unmodelled) )
    ->  Mentions = [anything-anything|Written]
    ;   Mentions = Written
    ).

mention(mention(Pair), Pair).

written_keys(Items, Meanings, Facts, Keys) :-
    first_clauses(Items, none, 0, Numbered),
    sort(1, @<, Numbered, Firsts),
    sort(2, @<, Firsts, Ordered),
    convlist(written_key(Meanings, Facts), Ordered, Keys).

first_clauses([], _, _, []).
first_clauses([Item|Items], Last, Number, Numbered) :-
    (   Item = clause(Key, Owner, entry(_, _, _, File, _)),
        Key \== Last
    ->  Numbered = [first(Key, Number, Owner, File)|Rest],
        Next is Number + 1,
        first_clauses(Items, Key, Next, Rest)
    ;   first_clauses(Items, Last, Number, Numbered)
    ).

written_key(Meanings, Facts, first(Key, _, Owner, File), key(Key, Owner, File)) :-
    Key = Module:_,
    \+ memberchk(tests(Module, _), Facts),
    get_assoc(Key, Meanings, definition(_, Properties)),
    \+ memberchk(generated, Properties).

group_meaning(Unmodelled, Facts, Key-Items, Key-Meaning) :-
    group_parts(Items, Entries, Declared0, Imports0),
    sort(Declared0, Declared),
    sort(Imports0, Imports),
    (   Entries == [],
        Imports = [From],
        subtract(Declared, [imported, hides], [])
    ->  (   spoiled(Key, Items, [], Unmodelled, Cause)
        ->  Meaning = unmodelled(Cause)
        ;   Meaning = alias(From)
        )
    ;   Entries-Declared == []-[],
        spoiled(Key, Items, [], Unmodelled, Cause)
    ->  Meaning = unmodelled(Cause)
    ;   Entries-Imports-Declared = []-[]-[meta(_)],
        Key = Module:_,
        memberchk(foreign(Module), Facts)
    ->  Meaning = opaque(foreign)
    ;   declared_properties(Key, Declared, Imports, Properties0),
        (   spoiled(Key, Items, Properties0, Unmodelled, Cause)
        ->  opaque_properties(unreadable, Cause, Properties0, Properties)
        ;   member(property(_, opaque(Why), Cause), Items)
        ->  opaque_properties(Why, Cause, Properties0, Properties)
        ;   conflict(Key, Items, Entries, Imports, Declared, Cause)
        ->  opaque_properties(unreadable, Cause, Properties0, Properties)
        ;   is_optional(Entries, Properties0)
        ->  Properties = [optional|Properties0]
        ;   Properties = Properties0
        ),
        Meaning = definition(Entries, Properties)
    ).

% It is also `declared` if each branch of a condition gives it a clause, which is no use if one has
% a second reason to be absent.
is_optional(Entries, Properties) :-
    memberchk(versions, Properties),
    \+ memberchk(dynamic, Properties),
    forall(member(entry(Rule, _, _, _, _), Entries), is_guarded(Rule)),
    (   memberchk(declared, Properties)
    ->  once(( member(entry(Rule, _, _, _, _), Entries), rule_guards(Rule, [_, _|_], _) ))
    ;   true
    ).

group_parts([], [], [], []).
group_parts([Item|Items], Entries0, Properties0, Imports0) :-
    (   Item = clause(_, _, Entry)
    ->  Entries0 = [Entry|Entries],
        group_parts(Items, Entries, Properties0, Imports0)
    ;   Item = property(_, Property, _)
    ->  Properties0 = [Property|Properties],
        group_parts(Items, Entries0, Properties, Imports0)
    ;   Item = import(_, From, _)
    ->  Imports0 = [From|Imports],
        group_parts(Items, Entries0, Properties0, Imports)
    ;   group_parts(Items, Entries0, Properties0, Imports0)
    ).

spoiled(Key, Items, Properties, Unmodelled, Cause) :-
    (   memberchk(unmodelled(_, First), Items)
    ->  Cause = First
    ;   covering(Unmodelled, own(Key, Properties), Cause)
    ).

declared_properties(Key, Declared, Imports, Properties) :-
    subtract(Declared, [changed, hides], Plain),
    (   memberchk(dynamic, Declared)
    ->  Own = Plain
    ;   ( Plain \== Declared ; memberchk(multifile, Declared) ; shared_hook(Key) )
    ->  Own = [dynamic, undeclared|Plain]
    ;   Own = Plain
    ),
    (   memberchk(dynamic, Own),
        ( memberchk(hides, Declared) ; Imports \== [] )
    ->  append(Own, [opaque(dynamic)], Properties)
    ;   shared_hook(Key)
    ->  append(Own, [shared, opaque(dynamic)], Properties)
    ;   Properties = Own
    ).

% The later file wipes the clauses of the earlier.
conflict(_, Items, _, _, Declared, Cause) :-
    \+ memberchk(multifile, Declared),
    memberchk(clause(Key, First, _), Items),
    \+ shared_hook(Key),
    member(clause(_, Owner, Entry), Items),
    Owner \== First,
    !,
    entry_cause(Entry, Cause).
% An import clashes with another, or is declared.
conflict(Key, Items, [], [From|_], Declared, Cause) :-
    \+ memberchk(dynamic, Declared),
    \+ memberchk(multifile, Declared),
    (   memberchk(property(_, _, Cause), Items)
    ->  true
    ;   Key = Module:_,
        Cause = cause(Module:import(From), at(none, 0))
    ).
% A name that is imported by name takes no clauses; under another name, the import is a clause.
conflict(_:PI, Items, [Entry|_], Imports, _, Cause) :-
    (   memberchk(property(_, imported, Cause), Items)
    ->  true
    ;   member(From, Imports),
        From \= _:PI
    ->  entry_cause(Entry, Cause)
    ).
% Without its clauses it is the import, or it calls goals in a module that is not known.
conflict(_, Items, Entries, Imports, Declared, Cause) :-
    memberchk(versions, Declared),
    ( Imports \== [], is_optional(Entries, Declared) ; memberchk(transparent, Declared) ),
    memberchk(property(_, versions, Cause), Items).
% The loader rejects the later kind of rule.
conflict(_, _, [entry(rule(_, First, _), _, _, _, _)|Entries], _, _, Cause) :-
    member(Entry, Entries),
    Entry = entry(rule(_, Neck, _), _, _, _, _),
    memberchk(First-Neck, [unify-match(_), match(_)-unify]),
    entry_cause(Entry, Cause).
conflict(_, Items, _, _, [_, _|_], Cause) :-
    member(One-Other, [tabled(_)-tabled(_), meta(_)-meta(_)]),
    memberchk(property(_, One, _), Items),
    member(property(_, Other, Cause), Items),
    One \=@= Other.

entry_cause(entry(rule(_:Head, _, _), _, _, File, Line), cause(Head, at(File, Line))).

%!  unit_meaning(+Unit:dict, +Key:compound, -Meaning:compound) is semidet.

unit_meaning(Unit, Key, Meaning) :-
    get_dict(meanings, Unit, Meanings),
    get_assoc(Key, Meanings, Meaning).

%!  unit_has(+Unit:dict, ?Fact:compound) is semidet.
%
%   Fact is `module(Name)`, `tests(Name, Outer)`, `library(Name)` or `foreign(Module)`.

unit_has(Unit, Fact) :-
    get_dict(facts, Unit, Facts),
    memberchk(Fact, Facts).

%!  unit_item(+Unit:dict, ?Item:compound) is nondet.
%
%   Item is a `text`, `error`, `warning`, `runs` or `compiler` of loading.pl.

unit_item(Unit, Item) :-
    member(Item, Unit.items).
