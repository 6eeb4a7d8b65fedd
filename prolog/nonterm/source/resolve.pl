:- module(nonterm_source_resolve,
          [ world_meaning/3,            % +World, +Key, -Meaning
            world_fallback/3,           % +World, +Key, -Meaning
            world_cause/3,              % +World, +Key, -Cause
            library_key/2,              % +World, +Key
            changed_library/3           % +World, +Key, -Meaning
          ]).
:- use_module(clause_forms).
:- use_module(files).
:- use_module(hooks).
:- use_module(libraries).
:- use_module(library_index).
:- use_module(loaded).
:- use_module(scopes).
:- use_module(unit).

/** <module> What a name means in a module

A world is `text(Unit)` or `loaded(Unmodelled)`. In a text a name is looked up as SWI-Prolog does:
in its module, in `user`, among the built-ins, and by the autoloader.
*/

%!  world_meaning(+World:compound, +Key:compound, -Meaning:any) is det.
%
%   Meaning is `definition(Entries, Properties)`, `system`, `opaque(Why)`, `unmodelled(Cause)`,
%   `undefined`, or `alias(Key)` where the search goes on.

world_meaning(World, Key, Meaning) :-
    step(World, Key, Found),
    (   Found == alias(Key)                     % the autoloader has just named its library
    ->  step(World, Key, Meaning)
    ;   Meaning = Found
    ).

%!  world_fallback(+World:compound, +Key:compound, -Meaning:any) is det.
%
%   The same if the clauses of Key, which is `optional`, are not loaded.

world_fallback(World, Key, Meaning) :-
    (   library_key(World, Key)
    ->  Key = _:PI,
        (   library_fallback(Key, Found)
        ->  Meaning = Found
        ;   supplied_meaning(World, PI, opaque(unreadable), Meaning)
        )
    ;   World = text(Unit),
        inherited_meaning(Unit, Key, Meaning)
    ).

%!  world_cause(+World:compound, +Key:compound, -Cause:compound) is semidet.
%
%   Cause makes Key opaque.

world_cause(World, Key, Cause) :-
    (   library_key(World, Key)
    ->  (   changed_library(World, Key, Meaning)
        ->  Meaning = unmodelled(Cause)
        ;   library_cause(Key, Cause)
        )
    ;   world_meaning(World, Key, Meaning),
        (   Meaning = definition(_, Properties)
        ->  Cause = cause(_, _),
            memberchk(Cause, Properties)
        ;   Meaning = unmodelled(Cause)
        )
    ).

world_scopes(text(Unit), Unmodelled) :-
    get_dict(unmodelled, Unit, Unmodelled).
world_scopes(loaded(Unmodelled), Unmodelled).

step(World, Key, Meaning) :-
    Key = Module:PI,
    (   World = text(Unit),
        ( Module == system ; \+ unit_meaning(Unit, Key, _) ),
        unit_meaning(Unit, system:PI, Own)      % every module inherits it
    ->  own_builtin(World, Key, Own, Meaning)
    ;   Module == system
    ->  supplied_meaning(World, PI, opaque(unreadable), Meaning)
    ;   library_key(World, Key)
    ->  (   changed_library(World, Key, Changed)
        ->  Meaning = Changed
        ;   library_meaning(Key, Found)
        ->  Meaning = Found
        ;   supplied_meaning(World, PI, opaque(unreadable), Meaning)
        )
    ;   World = text(Unit)
    ->  (   unit_meaning(Unit, Key, Own)
        ->  Meaning = Own
        ;   inherited_meaning(Unit, Key, Meaning)
        )
    ;   loaded_meaning(Key, Found),
        host_meaning(Found, World, Key, Meaning)
    ).

% A new name in `system` is a predicate like any other, unless SWI-Prolog knows it for a hook. One
% that a directive may have autoloaded is not new.
own_builtin(World, Module:PI, Own, Meaning) :-
    (   Own = definition([_|_], Properties),
        \+ memberchk(dynamic, Properties),
        \+ system_predicate(PI),
        \+ autoload_key(PI, _),
        \+ expansion_hook(PI, _),
        World = text(Unit),
        \+ unit_meaning(Unit, user:PI, _),
        \+ library_key(World, Module:PI)
    ->  ( Module == system -> Meaning = Own ; Meaning = alias(system:PI) )
    ;   Own = definition([entry(rule(_:Head, _, _), _, _, File, Line)|_], _)
    ->  Meaning = unmodelled(cause(system:Head, at(File, Line)))
    ;   Meaning = opaque(unreadable)
    ).

host_meaning(Found, World, Key, Meaning) :-
    World = loaded(Unmodelled),
    (   Found == system
    ->  Key = _:PI,
        system_meaning(World, PI, Meaning)
    ;   Found = definition(Entries, Properties0),
        covering(Unmodelled, own(Key, Properties0), Cause)
    ->  opaque_properties(unreadable, Cause, Properties0, Properties),
        Meaning = definition(Entries, Properties)
    ;   Found \= definition(_, _),
        shared_hook(Key)
    ->  Meaning = opaque(dynamic)
    ;   Found == undefined,
        covering(Unmodelled, undefined, Cause)
    ->  Meaning = unmodelled(Cause)
    ;   Meaning = Found
    ).

%!  library_key(+World:compound, +Key:compound) is semidet.
%
%   Key belongs to a library, not to the user's program.

library_key(World, Module:_) :-
    Module \== user,
    \+ users_module(World, Module),
    library_path(Module, _).

users_module(text(Unit), Module) :-
    unit_has(Unit, module(Module)).
users_module(loaded(_), Module) :-
    current_module(Module),
    (   module_property(Module, file(File))
    ->  \+ library_file(File)
    ;   loaded_keys(Module, [_|_])
    ).

%!  changed_library(+World:compound, +Key:compound, -Meaning:compound) is semidet.
%
%   The program may have changed the library's predicate Key, which has this opaque Meaning.

changed_library(World, Key, Meaning) :-
    (   World = text(Unit),
        unit_meaning(Unit, Key, Own)
    ->  (   Own = definition(_, Properties),
            Cause = cause(_, _),
            memberchk(Cause, Properties)
        ->  Meaning = unmodelled(Cause)
        ;   Own = definition([entry(rule(Head, _, _), _, _, File, Line)|_], _),
            library_exported(Key)
        ->  Meaning = unmodelled(cause(Head, at(File, Line)))
        ;   Meaning = opaque(dynamic)
        )
    ;   world_scopes(World, Unmodelled),
        covering(Unmodelled, library(Key), Cause)
    ->  Meaning = unmodelled(Cause)
    ;   World = loaded(_),
        changed_in_host(Key)
    ->  Meaning = opaque(dynamic)
    ).

library_exported(Module:PI) :-
    library_path(Module, Path),
    library_header(Path, _, Exports),
    memberchk(PI-_, Exports).

inherited_meaning(Unit, Key, Meaning) :-
    Key = Module:PI,
    World = text(Unit),
    world_scopes(World, Unmodelled),
    (   Unmodelled \== [],
        \+ system_predicate(PI),
        covering(Unmodelled, inherited(Key), Cause)
    ->  Meaning = unmodelled(Cause)
    ;   internal_predicate(Key),
        \+ system_predicate(PI)
    ->  Meaning = opaque(foreign)
    ;   shared_hook(Key),
        \+ system_predicate(PI)
    ->  Meaning = opaque(dynamic)
    ;   unit_has(Unit, tests(Module, Outer))
    ->  Meaning = alias(Outer:PI)
    ;   Module \== user,
        unit_meaning(Unit, user:PI, Inherited),
        Inherited \== alias(Key)
    ->  Meaning = alias(user:PI)
    ;   shared_hook(user:PI)
    ->  Meaning = opaque(dynamic)
    ;   undefined_meaning(Unit, Module, Otherwise),
        supplied_meaning(World, PI, Otherwise, Meaning0),
        own_library(Unit, Meaning0, Meaning)
    ).

undefined_meaning(Unit, Module, Meaning) :-
    (   unit_has(Unit, foreign(Module))
    ->  Meaning = opaque(foreign)
    ;   covering(Unit.unmodelled, undefined, Cause)
    ->  Meaning = unmodelled(Cause)
    ;   ( Module == user ; unit_has(Unit, module(Module)) )
    ->  Meaning = undefined
    ;   Meaning = opaque(unreadable)
    ).

% The autoloader cannot load a library whose module name the program has taken.
own_library(Unit, Meaning0, Meaning) :-
    (   Meaning0 = alias(Key),
        Key = Module:_,
        unit_has(Unit, module(Module)),
        \+ unit_meaning(Unit, Key, _)
    ->  ( unit_has(Unit, foreign(Module)) -> Why = foreign ; Why = unreadable ),
        Meaning = opaque(Why)
    ;   Meaning = Meaning0
    ).

supplied_meaning(World, PI, Otherwise, Meaning) :-
    (   system_predicate(PI)
    ->  system_meaning(World, PI, Meaning)
    ;   autoload_key(PI, Key)
    ->  (   Key = Module:_,
            library_path(Module, _)
        ->  Meaning = alias(Key)
        ;   Meaning = opaque(unreadable)
        )
    ;   Meaning = Otherwise
    ).

system_meaning(World, PI, Meaning) :-
    world_scopes(World, Unmodelled),
    (   (   covering(Unmodelled, system(PI), Cause)
        ;   World = loaded(_),
            host_builtin_cause(PI, Cause)
        )
    ->  Meaning = unmodelled(Cause)
    ;   Meaning = system
    ).
