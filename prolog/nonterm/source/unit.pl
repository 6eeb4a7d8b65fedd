:- module(nonterm_source_unit,
          [ items_unit/2,               % +Items, -Unit
            unit_keys/2,                % +Unit, -Keys
            unit_meaning/3,             % +Unit, +Key, -Meaning
            unit_meanings/2,            % +Unit, -Pairs
            unit_has/2,                 % +Unit, ?Fact
            constraint_library/1        % ?Module
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(doubts).

/** <module> The predicates that a text defines

The reader's items are:

  - `clause(Key, Owner, entry(Rule, Term, VariableNames, File, Line))`, loaded by the file Owner
  - `property(Key, Property)`: `dynamic`, `declared`, `imported`, `transparent`, `meta(Head)`,
    `tabled(Tabling)` or `opaque(Why)`
  - `import(Key, From)`
  - `module(Name)`, `library(Name)`, `tests(Name)` and `text(File, Text)`: what was read
  - `directive(Term)` for each directive, and `runs(Module, Goal)` if its effect is not modelled
  - `starts(Module, Goal)`: Goal runs once its file is loaded
  - `operator(Names)` and `syntax`: the syntax changed
  - `literal_guards`: the flag `optimise_unify` is set
  - `compiled_arithmetic`: the flag `optimise` is set
  - `perhaps(Items)`: under a condition that could not be decided
  - `missing(Module)`: Module loads a file that was not found
  - `open`: there may be predicates that the text does not show
  - `tainted`: no predicate need behave as its text says

A unit maps each key to `definition(Entries, Properties)` or `alias(Key)`.
*/

%!  items_unit(+Items:list, -Unit:compound) is det.

items_unit(Items0, unit(Keys, Meanings, Facts)) :-
    settle_doubts(Items0, Items),
    sort_items(Items, Pairs, Facts0),
    sort(Facts0, Facts),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(group_meaning(Facts), Groups, Keyed),
    ord_list_to_assoc(Keyed, Meanings),
    defined_keys(Items, none, Defined),
    list_to_set(Defined, Keys0),
    exclude(test_key(Facts), Keys0, Keys).

sort_items([], [], []).
sort_items([Item|Items], Pairs0, Facts0) :-
    (   keyed(Item, Key)
    ->  Pairs0 = [Key-Item|Pairs],
        Facts0 = Facts
    ;   Pairs0 = Pairs,
        Facts0 = [Item|Facts]
    ),
    sort_items(Items, Pairs, Facts).

keyed(clause(Key, _, _), Key).
keyed(property(Key, _), Key).
keyed(import(Key, _), Key).

defined_keys([], _, []).
defined_keys([Item|Items], Last, Keys) :-
    (   Item = clause(Key, _, _),
        Key \== Last
    ->  Keys = [Key|Rest],
        defined_keys(Items, Key, Rest)
    ;   defined_keys(Items, Last, Keys)
    ).

test_key(Facts, Module:_) :-
    memberchk(tests(Module), Facts).

group_meaning(Facts, Key-Items, Key-Meaning) :-
    group_parts(Items, Owners0, Entries, Properties0, Imports0),
    sort(Owners0, Owners),
    sort(Imports0, Imports),
    (   Entries == [],
        Imports = [From],
        maplist(==(imported), Properties0)
    ->  Meaning = alias(From)
    ;   (   (   unreadable(Facts, Owners, Entries, Imports, Properties0)
            ;   renames(Key, Imports)
            )
        ->  append(Properties0, [opaque(unreadable)], Properties)
        ;   Properties = Properties0
        ),
        Meaning = definition(Entries, Properties)
    ).

group_parts([], [], [], [], []).
group_parts([Item|Items], Owners, Entries, Properties, Imports) :-
    (   Item = clause(_, Owner, Entry)
    ->  Owners = [Owner|Owners1],
        Entries = [Entry|Entries1],
        group_parts(Items, Owners1, Entries1, Properties, Imports)
    ;   Item = property(_, Property)
    ->  Properties = [Property|Properties1],
        group_parts(Items, Owners, Entries, Properties1, Imports)
    ;   Item = import(_, From),
        Imports = [From|Imports1],
        group_parts(Items, Owners, Entries, Properties, Imports1)
    ).

% An import under another name is a clause, to which the text's own are added.
renames(_:PI, Imports) :-
    member(From, Imports),
    From \= _:PI.

unreadable(Facts, _, _, _, _) :-
    memberchk(tainted, Facts).
unreadable(_, [_, _|_], _, _, Properties) :-    % the later file wipes the clauses of the earlier
    \+ memberchk(dynamic, Properties).
unreadable(_, _, [], [_|_], Properties) :-      % an import clashes with another, or is declared
    \+ memberchk(dynamic, Properties).
unreadable(_, _, [_|_], _, Properties) :-
    memberchk(imported, Properties).
unreadable(_, _, Entries, _, _) :-              % the loader rejects the later kind of rule
    memberchk(entry(rule(_, match(_), _), _, _, _, _), Entries),
    memberchk(entry(rule(_, unify, _), _, _, _, _), Entries).
unreadable(_, _, _, _, Properties) :-
    member(One-Other, [tabled(_)-tabled(_), meta(_)-meta(_)]),
    select(One, Properties, Others),
    member(Other, Others),
    One \=@= Other.

%!  unit_keys(+Unit:compound, -Keys:list) is det.
%
%   The predicates that have clauses, in the order of their first.

unit_keys(unit(Keys, _, _), Keys).

%!  unit_meaning(+Unit:compound, +Key:compound, -Meaning:compound) is semidet.
%!  unit_meanings(+Unit:compound, -Pairs:list(pair)) is det.

unit_meaning(unit(_, Meanings, _), Key, Meaning) :-
    get_assoc(Key, Meanings, Meaning).

unit_meanings(unit(_, Meanings, _), Pairs) :-
    assoc_to_list(Meanings, Pairs).

%!  unit_has(+Unit:compound, ?Fact:any) is semidet.
%
%   Fact is an item that concerns no single predicate.

unit_has(unit(_, _, Facts), Fact) :-
    memberchk(Fact, Facts).

%!  constraint_library(?Module:atom) is nondet.

constraint_library(clpfd).
constraint_library(clpb).
constraint_library(clpq).
constraint_library(clpr).
constraint_library(bounds).
constraint_library(chr).
constraint_library(chr_runtime).
constraint_library(nf_q).
constraint_library(nf_r).
constraint_library(bv_q).
constraint_library(bv_r).
