:- module(nonterm_source_resolve,
          [ world_meaning/3,            % +World, +Key, -Meaning
            library_key/2               % +World, +Key
          ]).
:- use_module(libraries).
:- use_module(loaded).
:- use_module(files).
:- use_module(rules).
:- use_module(unit).

/** <module> What a name means in a module

A world is `loaded` or `text(Unit)`. In a text a name is looked up as SWI-Prolog does: in its
module, in `user`, among the built-ins, and by the autoloader.
*/

%!  world_meaning(+World:any, +Key:compound, -Meaning:any) is det.
%
%   Meaning is `definition(Entries, Properties)`, `system`, `opaque(Why)`, `undefined`, or
%   `alias(Key)` where the search goes on.

world_meaning(World, Key, Meaning) :-
    step(World, Key, Found),
    (   Found == alias(Key)                     % the autoloader has just named its library
    ->  step(World, Key, Meaning)
    ;   Meaning = Found
    ).

step(World, Key, Meaning) :-
    Key = Module:PI,
    (   World = text(Unit),
        ( Module == system ; \+ unit_meaning(Unit, Key, _) ),
        unit_meaning(Unit, system:PI, _)        % every module inherits it
    ->  Meaning = opaque(unreadable)
    ;   Module == system
    ->  system_meaning(PI, opaque(unreadable), Meaning)
    ;   World = text(Unit),
        unit_meaning(Unit, Key, Own)
    ->  (   library_key(World, Key)             % clauses added to a library
        ->  Meaning = opaque(dynamic)
        ;   Meaning = Own
        )
    ;   library_key(World, Key)
    ->  (   changed_library(World, Key)
        ->  Meaning = opaque(dynamic)
        ;   library_meaning(Key, Found)
        ->  Meaning = Found
        ;   system_meaning(PI, opaque(unreadable), Meaning)
        )
    ;   World = text(Unit)
    ->  inherited_meaning(Unit, Key, Meaning)
    ;   loaded_meaning(Key, Meaning)
    ).

%!  library_key(+World:any, +Key:compound) is semidet.
%
%   Key belongs to a library, not to the user's program.

library_key(World, Module:_) :-
    Module \== user,
    \+ users_module(World, Module),
    is_library(Module).

users_module(text(Unit), Module) :-
    unit_has(Unit, module(Module)).
users_module(loaded, Module) :-
    current_module(Module),
    (   module_property(Module, file(File))
    ->  \+ library_file(File)
    ;   loaded_keys(Module, [_|_])
    ).

changed_library(text(Unit), _) :-
    unit_has(Unit, tainted).
changed_library(loaded, _) :-
    unusual_host.
changed_library(loaded, Key) :-
    Key = Module:PI,
    current_module(Module),
    current_predicate(Module:PI),
    key_goal(Key, Head),
    '$c_current_predicate'(_, Module:Head),
    \+ '$get_predicate_attribute'(Module:Head, imported, _),
    (   '$wrapped_predicate'(Module:Head, [_|_])
    ;   '$get_predicate_attribute'(Module:Head, file, File),
        \+ module_property(Module, file(File)),
        \+ library_file(File)
    ).

inherited_meaning(Unit, Module:PI, Meaning) :-
    (   unit_has(Unit, tainted)
    ->  Meaning = opaque(unreadable)
    ;   unit_has(Unit, missing(Module)),
        \+ system_predicate(PI)
    ->  Meaning = opaque(unreadable)
    ;   Module \== user,
        unit_meaning(Unit, user:PI, Inherited),
        Inherited \== alias(Module:PI)
    ->  Meaning = alias(user:PI)
    ;   user_hook(PI)
    ->  Meaning = opaque(dynamic)
    ;   ( closed(Unit, Module) -> Otherwise = undefined ; Otherwise = opaque(unreadable) ),
        system_meaning(PI, Otherwise, Meaning0),
        own_library(Unit, Meaning0, Meaning)
    ).

% The autoloader cannot load a library whose module name the program has taken.
own_library(Unit, Meaning0, Meaning) :-
    (   Meaning0 = alias(Key),
        Key = Module:_,
        unit_has(Unit, module(Module)),
        \+ unit_meaning(Unit, Key, _)
    ->  Meaning = opaque(unreadable)
    ;   Meaning = Meaning0
    ).

closed(Unit, Module) :-
    \+ unit_has(Unit, open),
    \+ unit_has(Unit, missing(_)),
    \+ unit_has(Unit, library(chr)),
    (   Module == user
    ->  true
    ;   unit_has(Unit, module(Module))
    ).

user_hook(PI) :-
    memberchk(PI, [ file_search_path/2, library_directory/1, portray/1, message_hook/3,
                    thread_message_hook/3, message_property/2, term_expansion/2, term_expansion/4,
                    goal_expansion/2, goal_expansion/4, prolog_file_type/2, prolog_load_file/2,
                    prolog_list_goal/1, exception/3, resource/2, resource/3, expand_query/4,
                    expand_answer/2 ]).

system_meaning(PI, Otherwise, Meaning) :-
    (   system_predicate(PI)
    ->  Meaning = system
    ;   autoload_key(PI, Key)
    ->  (   Key = Module:_,
            is_library(Module)
        ->  Meaning = alias(Key)
        ;   Meaning = opaque(unreadable)
        )
    ;   Meaning = Otherwise
    ).

system_predicate(Name/Arity) :-
    current_predicate(system:Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(system:Head, implementation_module(Module)),
    module_property(Module, class(system)).
