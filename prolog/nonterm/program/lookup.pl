:- module(nonterm_program_lookup,
          [ new_lookup/2,               % +Source, -Lookup
            lookup_source/2,            % +Lookup, -Source
            lookup/3,                   % +Lookup, +Key, -Target
            target_key/2,               % +Target, -Key
            declarations/3,             % +Lookup, +Key, -Items
            declared_properties/3       % +Items, +Goal, -Properties
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../source').
:- use_module('../source/rules').
:- use_module(builtins).

/** <module> What a goal calls, and what the user declares of it

A lookup remembers its answers, since each costs the decompiling or copying of a predicate.
*/

%!  new_lookup(+Source:compound, -Lookup:compound) is det.

new_lookup(Source, Lookup) :-
    empty_assoc(Empty),
    Lookup = lookup(Source, Empty, Declared),
    source_option(Source, assume(Items)),
    source_module(Source, Module),
    maplist(keyed_declaration(Lookup, Module), Items, Declared).

keyed_declaration(Lookup, Module, Item, Key-Item) :-
    (   memberchk(Item, [safe(PI), static(PI)])
    ->  indicator_key(Module, PI, Named)
    ;   arg(1, Item, Qualified),
        unqualify(Qualified, Module, Home, Pattern),
        goal_key(Home, Pattern, Named)
    ),
    lookup(Lookup, Named, Target),
    target_key(Target, Key).

%!  lookup_source(+Lookup:compound, -Source:compound) is det.

lookup_source(lookup(Source, _, _), Source).

%!  lookup(+Lookup:compound, +Key:compound, -Target:compound) is det.
%
%   Target is `predicate(Key, Entries, Properties)`, `primitive(Key)`, `opaque(Key, Why)` or
%   `undefined(Key)`, for the Key at which the search ends.

lookup(Lookup, Key, Target) :-
    Lookup = lookup(Source, Known, _),
    (   get_assoc(Key, Known, Found)
    ->  true
    ;   follow(Source, Key, [], Found),
        put_assoc(Key, Known, Found, More),
        setarg(2, Lookup, More)
    ),
    Target = Found.

follow(Source, Key, Seen, Target) :-
    (   library_primitive(Key),
        source_library_key(Source, Key)
    ->  Target = primitive(Key)
    ;   memberchk(Key, Seen)
    ->  Target = opaque(Key, unreadable)
    ;   source_meaning(Source, Key, Meaning),
        (   Meaning = alias(Next)
        ->  follow(Source, Next, [Key|Seen], Found),
            (   Key = _:PI,
                Next \= _:PI,
                module_sensitive(Found)
            ->  Target = opaque(Key, meta_call)
            ;   Target = Found
            )
        ;   meaning_target(Meaning, Key, Target)
        )
    ).

% Imported under another name, these look for their closures in their own module.
module_sensitive(predicate(_, _, Properties)) :-
    ( memberchk(meta(_), Properties) -> true ; memberchk(transparent, Properties) ).
module_sensitive(primitive(Module:_)) :-
    memberchk(Module, [aggregate, yall]).

meaning_target(definition(Entries, Properties), Key, predicate(Key, Entries, Properties)).
meaning_target(system, _:PI, primitive(system:PI)).
meaning_target(opaque(Why), Key, opaque(Key, Why)).
meaning_target(undefined, Key, undefined(Key)).

%!  target_key(+Target:compound, -Key:compound) is det.

target_key(Target, Key) :-
    arg(1, Target, Key).

%!  declarations(+Lookup:compound, +Key:compound, -Items:list) is det.
%
%   The items of the option `assume/1` that speak of Key.

declarations(lookup(_, _, []), _, []) :-
    !.
declarations(lookup(_, _, Declared), Key, Items) :-
    findall(Item, member(Key-Item, Declared), Items).

%!  declared_properties(+Items:list, +Goal:callable, -Properties:list) is det.
%
%   What Items say of Goal, in the words of the table of built-ins.

declared_properties(Items, Goal, Properties) :-
    convlist(declared_property(Goal), Items, Properties).

declared_property(Goal, terminates(Pattern), terminates(Tests)) :-
    ground_tests(Pattern, Goal, Tests).
declared_property(Goal, grounds(Pattern), gives([], Tests)) :-
    ground_tests(Pattern, Goal, Tests).
declared_property(_, safe(_), safe([])).

ground_tests(Qualified, Goal, Tests) :-
    unqualify(Qualified, user, _, Pattern),
    (   compound(Pattern),
        compound(Goal)
    ->  compound_name_arguments(Pattern, _, Symbols),
        compound_name_arguments(Goal, _, Arguments),
        foldl(ground_test, Symbols, Arguments, Tests, [])
    ;   Tests = []
    ).

ground_test(Symbol, Argument, Tests0, Tests) :-
    (   memberchk(Symbol, [+, ++, i, b, g])
    ->  Tests0 = [ground(Argument)|Tests]
    ;   Tests0 = Tests
    ).
