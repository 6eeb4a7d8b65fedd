:- module(nonterm_source_computed,
          [ computed_load/5,            % +Directive, +Place, +Module, -Items, -Rest
            changed_facts/2             % +Items, -Consequences
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(clause_forms).
:- use_module(history).
:- use_module(imports).
:- use_module(scopes).
:- use_module(search_paths).

/** <module> A directive that works out which file to load

```prolog
:- prolog_load_context(directory, Here), atom_concat(Here, '/rules', File), consult(File).
```

The goals before the load must be those that search_paths.pl follows, or calls of a predicate that
is one ground fact.
*/

%!  computed_load(+Directive:any, +Place:dict, +Module:atom, -Items:list,
%!                -Rest:callable) is semidet.
%
%   Directive does what the ground goal Rest does. Items has a `relies(Key)` for each fact it used.

computed_load(Directive, Place, Module, Items, Rest) :-
    subsumes_term((_, _), Directive),
    \+ ground(Directive),
    \+ \+ loads(Directive),
    copy_term(Directive, Copy),
    history_past(Place.history, Past),
    phrase(leading_goals(Copy, Module, Place.file, Past, Rest), Items).

loads(Goal) :-
    nonvar(Goal),
    ( connective(Goal, A, B) -> ( loads(A) ; loads(B) ) ; load_directive(Goal, _, _, _) ).

leading_goals(Goals, Module, File, Past, Rest) -->
    { nonvar(Goals), Goals = (Goal, Later), callable(Goal) },
    leading_goal(Goal, Module, File, Past),
    (   { ground(Later) }
    ->  { Rest = Later }
    ;   leading_goals(Later, Module, File, Past, Rest)
    ).

leading_goal(Goal, Module, File, Past) -->
    { goal_key(Module, Goal, Key),
      Key = _:PI,
      findall(Item, earlier(Past, Key, Item), All),
      sort(All, Items)
    },
    (   { Items = [clause(_, _, entry(rule(_:Fact, unify, _:Body), _, _, _, _))] }
    ->  { Body == true, ground(Fact), Goal = Fact },
        [relies(Key)]
    ;   { \+ memberchk(clause(_, _, _), Items),
          \+ earlier(Past, user:PI, clause(_, _, _)),
          computed_goal(File, Goal)
        }
    ).

%!  changed_facts(+Items:list, -Consequences:list) is det.
%
%   If a fact that named a file may not be as written, any file may have been loaded.

changed_facts(Items, Consequences) :-
    findall(unmodelled(everything, Cause),
            (   member(relies(Key), Items),
                once(( member(Item, Items), changes(Item, Key, Cause) ))
            ),
            Consequences).

changes(property(Key, Property, Cause), Key, Cause) :-
    Property \== declared.
changes(unmodelled(predicate(Key), Cause), Key, Cause).
changes(unmodelled(Scope, Cause), Key, Cause) :-
    covering([unmodelled(Scope, Cause)], own(Key, []), _).
