:- module(nonterm_source_expansion_hooks,
          [ hook_items/5                % +Items0, +Index0, +Trust, -Items, -Index
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(callees).
:- use_module(clause_forms).
:- use_module(directives).
:- use_module(hook_outputs).
:- use_module(hook_reach).
:- use_module(hooks).
:- use_module(library_index).
:- use_module(reach, [reach_names/2]).
:- use_module(scopes).
:- use_module(term_expansion).

/** <module> The expansion hooks that are in force at each term

They are the text's own, and those of the libraries that it loads unless these are modelled. What
they may make of a term is left to term_expansion.pl.

A hook is a dict of its `kind`, its `module`, the `patterns` that it accepts, its `cause`, and its
`rule`, which is `library` if it is not in the text. One that is also has a `budget`, says if
it is `followed` (see hook_outputs.pl), and has the `mutation` of hook_reach.pl.

The state of the walk is a dict of the `hooks`, the `libraries` that are loaded, the arithmetic
`functions`, the files that are `finished`, the `trust`, and the `index`, which has what the hooks
have made so far.
*/

%!  hook_items(+Items0:list, +Index0:compound, +Trust:oneof([user, library]), -Items:list,
%!             -Index:compound) is det.
%
%   Items is Items0 with the consequences of the hooks, and with the item `hook` after each. Index
%   has the new clauses beside the old.

hook_items(Items0, Index0, Trust, Items, Index) :-
    State = state{hooks: [], libraries: [], functions: [], finished: [], trust: Trust,
                  index: Index0},
    phrase(walk(Items0, State, Last), Walked),
    get_dict(index, Last, Index),
    (   memberchk(unknown(_, _), Walked)
    ->  phrase(unknown_outputs(Walked, Walked, Index, Trust, []), Items)
    ;   Items = Walked
    ).

walk([], State, State) -->
    [].
walk([Item|Items], State0, State) -->
    (   { get_dict(hooks, State0, Hooks),
          Hooks \== [],
          item_term(Item, Items, Read),
          member(Hook, Hooks),
          may_apply(Hook, Read)
        }
    ->  { phrase(expanded_item(Item, Read, State0), New) },
        (   { New = [Same], same_term(Same, Item) }
        ->  { State1 = State0 }
        ;   { foldl(indexed(Item), New, State0.index, Index), State1 = State0.put(index, Index) }
        ),
        items(New)
    ;   [Item],
        { State1-New = State0-[] }
    ),
    ( after(Item, New, State1, State2) -> [] ; { State2 = State1 } ),
    walk(Items, State2, State).

may_apply(Hook, read(Term, _, _)) :-
    (   get_dict(kind, Hook, term)
    ->  get_dict(patterns, Hook, Patterns),
        \+ \+ memberchk(Term, Patterns)
    ;   true
    ).

%   item_term(+Item, +Later, -Read): the loader has read(Term, Module, At).

item_term(clause(_, _, entry(rule(_, _, Inner:_), Term, _, File, Line)), Later,
          read(Term, Module, at(File, Line))) :-
    ( Later = [qualified(_, _, Outer, _)|_] -> Module = Outer ; Module = Inner ).
item_term(directive(Term, Module, At), _, read(Term, Module, At)).
item_term(declaration(Term, Module, At), _, read(Term, Module, At)).
item_term(list(Terms, Module, At), _, read(Terms, Module, At)).
item_term(rejected(Term, Module, At), _, read(Term, Module, At)) :-
    nonvar(Term).
item_term(condition(Goal, Module, At), _, read((:- if(Goal)), Module, At)).
item_term(text(File, _, Module), _, read(begin_of_file, Module, at(File, 1))).
item_term(end(File, Module), _, read(end_of_file, Module, at(File, 1))).

% A later hook may call a predicate that an earlier one has changed.
indexed(Old, Item, Index0, Index) :-
    (   ( Item = property(_, versions, _) ; Item = clause(_, _, _), \+ same_term(Item, Old) )
    ->  with_item(Item, Index0, Index)
    ;   changed_key(Item, Key, Property, Cause),
        callee(Index0, Key, own(Key, Items)),
        \+ memberchk(property(_, Property, _), Items)
    ->  with_item(property(Key, Property, Cause), Index0, Index)
    ;   Index = Index0
    ).

changed_key(unmodelled(predicate(Key), Cause), Key, opaque(unreadable), Cause).
changed_key(varies(Action, Module:Fact, Cause), Key, Property, Cause) :-
    goal_key(Module, Fact, Key),
    ( Action == retract -> Property = versions ; Property = opaque(unreadable) ).

% Fails if Item makes no difference. New is what the earlier hooks have made of it, if anything.
after(clause(Module:PI, _, Written), New, State0, State) -->
    { expansion_hook(PI, Kind),
      ( memberchk(clause(Module:PI, _, Expanded), New) -> Entry = Expanded ; Entry = Written ),
      Entry = entry(Rule, _, _, File, Line),
      Rule = rule(_, _, Home:_),
      state{trust: Trust, index: Index, hooks: Hooks} :< State0,
      \+ ( Trust == library, Module \== Home, modelled_library(Home, _) ),
      (   ( memberchk(unmodelled(predicate(Module:PI), _), New) ; uses_dicts(Rule) )
      ->  Followed = false
      ;   Followed = true
      ),
      (   Trust-Followed == user-true
      ->  ( member(Last, Hooks), get_dict(mutation, Last, Earlier) -> true ; Earlier = none ),
          pending_mutation(Rule, at(File, Line), Index, Earlier, Mutation)
      ;   Mutation = none
      ),
      own_hook(Entry, Module, Kind, Followed, Mutation, Index, Hook),
      State = State0.put(hooks, [Hook|Hooks])
    },
    [hook],
    ( { Trust == user } -> later_libraries(Hook) ; [] ).
after(import(Module:PI, Home:Original, _), _, State0, State) -->
    { expansion_hook(PI, Kind) },
    (   { Original == PI }
    ->  []
    ;   [unmodelled(everything, cause(import(Home:Original), at(none, 0)))]
    ),
    { convlist(imported_hook(Kind, Home, Module), State0.hooks, Imported),
      append(Imported, State0.hooks, Hooks),
      State = State0.put(hooks, Hooks)
    }.
after(library(Library, Certainty, Cause), _, State0, State) -->
    { Certainty \== later,
      state{hooks: Hooks0, libraries: Libraries0} :< State0,
      loaded_with(Library, Pairs),
      pairs_keys(Pairs, Loaded),
      subtract(Loaded, Libraries0, New),
      append(New, Libraries0, Libraries),
      findall(Hook, ( member(Other, New), library_hook(Other, Cause, Hook) ), Added),
      append(Added, Hooks0, Hooks),
      State = State0.put(_{hooks: Hooks, libraries: Libraries})
    }.
after(function(Key), _, State0, State) -->
    { State = State0.put(functions, [Key|State0.functions]) }.
after(end(File, _), _, State0, State) -->
    { State = State0.put(finished, [File|State0.finished]) }.

own_hook(entry(Rule, _, _, File, Line), Module, Kind, Followed, Mutation, Index, Hook) :-
    Hook = hook{kind: Kind, module: Module, patterns: Patterns, rule: Rule, cause: Cause,
                budget: Budget, followed: Followed, mutation: Mutation},
    hook_budget(Budget),
    Rule = rule(_:Head, _, _),
    Cause = cause(Head, at(File, Line)),
    hook_inputs(Index, Hook, Patterns).

imported_hook(Kind, Home, Module, Hook, Imported) :-
    hook{kind: Kind, module: Home} :< Hook,
    Imported = Hook.put(module, Module).

% A hook in `system` also sees the libraries that are loaded after it.
later_libraries(Hook) -->
    (   { Hook.module == system, member(Pattern, Hook.patterns), in_libraries(Hook.kind, Pattern) }
    ->  [unmodelled(libraries, Hook.cause)]
    ;   []
    ).

in_libraries(_, Pattern) :-
    \+ callable(Pattern),
    !.
in_libraries(term, Pattern) :-
    memberchk(Pattern, [(Head :- _), (Head --> _), (Head => _)]),
    in_libraries(goal, Head).
in_libraries(goal, Pattern) :-
    goal_key(_, Pattern, _:PI),
    ( system_predicate(PI) ; autoload_key(PI, _) ).

library_hook(Library, Cause,
             hook{kind: Kind, module: system, patterns: [Pattern], rule: library, cause: Cause}) :-
    \+ modelled_library(Library, all),
    library_fact(Library, hook(Name, Pattern)),
    once(expansion_hook(Name/_, Kind)),
    \+ ( var(Pattern), modelled_library(Library, general) ).

%   modelled_library(?Library, ?Which): `all` its hooks are modelled or keep the meaning, or those
%   that are `general`, which act only after a declaration or are modelled.

modelled_library(Library, all) :-
    memberchk(Library, [apply_macros, yall, prolog_debug, debug, plunit, sandbox, clpfd]).
modelled_library(Library, general) :-
    memberchk(Library, [arithmetic, chr, coinduction, macros, rdf_prefixes]).

% What is not known is built from the data that the hook reaches, and from names that it makes.
unknown_outputs([], _, _, _, _) -->
    [].
unknown_outputs([Item|Items], All, Index, Trust, Done) -->
    (   { Item = unknown(Hook, in(Module, _, At)) }
    ->  (   { member(Other, Done), Other == Hook }
        ->  { Next = Done }
        ;   { convlist(unknown_input(Hook), All, Inputs), Next = [Hook|Done] },
            built_outputs(Hook, Inputs, Module, At, Index, Trust)
        )
    ;   [Item],
        { Next = Done }
    ),
    unknown_outputs(Items, All, Index, Trust, Next).

unknown_input(Hook, unknown(Other, in(_, Input, _)), Input) :-
    Other == Hook.

% SWI-Prolog's libraries load without a warning, so their hooks override no import, and make no
% name of another predicate.
built_outputs(Hook, Inputs, Module, At, Index, Trust) -->
    { hook{rule: Rule, cause: Cause} :< Hook,
      hook_reach(Rule, Inputs, Module, At, Index, Goal, Reach),
      reach_names(Reach, Names),
      Names = [Written|_]
    },
    (   { Trust == library }
    ->  { index_keys(Index, Keys) },
        foldl(own_predicate(Index, Written, Cause), Keys)
    ;   foldl(produced_names(Cause), Names)
    ),
    [unmodelled(undefined, Cause), unseen(Cause)],
    (   { Trust == user, expansion_hook(Name/_, _), has_name(Written, Name) }
    ->  [unmodelled(everything, Cause)]
    ;   { mentions_directive(Reach) }
    ->  [runs(expansion, Module, (Goal, call(_)), At)]
    ;   []
    ).

own_predicate(Index, Names, Cause, Key) -->
    (   { Key = _:Name/_, has_name(Names, Name), callee(Index, Key, own(Key, _)) }
    ->  [unmodelled(predicate(Key), Cause)]
    ;   []
    ).

produced_names(Cause, Names) -->
    [unmodelled(names(Names), Cause)].

mentions_directive(Reach) :-
    member(data(_, Term, _), Reach.data),
    directive_goal(Term, _),
    !.
