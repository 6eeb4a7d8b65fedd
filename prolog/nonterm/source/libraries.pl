:- module(nonterm_source_libraries,
          [ autoload_key/2,             % +Name/Arity, -Key
            library_meaning/2,          % +Key, -Meaning
            is_library/1                % +Module
          ]).
:- use_module(library(lists)).
:- use_module(files).
:- use_module(reader).
:- use_module(unit).

/** <module> SWI-Prolog's own libraries

They are read like any file, never loaded. The host stays as it is, goals keep their lines, and
the clauses are the written ones whatever the compiler makes of them. Each library is read once
in a process.
*/

:- dynamic known_meaning/4, known_library/2.    % a memo of the installed libraries
:- volatile known_meaning/4, known_library/2.

%!  autoload_key(+PI:compound, -Key:compound) is semidet.
%
%   The autoloader would supply Key for PI. Signals wait, as an interrupt while it reads its index
%   would make the rest of the library seem undefined for a minute.

autoload_key(Name/Arity, Module:Name/Arity) :-
    sig_atomic('$find_library'(user, Name, Arity, Module, Library)),
    (   library_module(Module, _)
    ->  true
    ;   source_path(Library, none, Path),
        ignore(library_exports(Path, _, _))
    ).

%!  is_library(+Module:atom) is semidet.

is_library(Module) :-
    library_path(Module, _).

library_path(Module, Path) :-
    (   library_module(Module, Path0)
    ->  Path = Path0
    ;   current_module(Module),
        module_property(Module, class(library)),
        module_property(Module, file(Path)),
        library_file(Path),
        library_exports(Path, Module, _)
    ).

%!  library_meaning(+Key:compound, -Meaning:any) is semidet.
%
%   Meaning is that of Key in its library, or `opaque(Why)`. Fails if the library leaves the name
%   to the system and the autoloader.

library_meaning(Module:_, opaque(constraint)) :-
    constraint_library(Module),
    !.
library_meaning(Module:Name/Arity, Meaning) :-
    read_library(Module, State),
    (   known_meaning(Name, Arity, Module, Known)
    ->  Meaning = Known
    ;   State == unreadable
    ->  Meaning = opaque(unreadable)
    ;   library_path(Module, Path),
        library_exports(Path, _, Exports),
        memberchk(Name/Arity-_, Exports),
        \+ current_predicate(system:Name/Arity)
    ->  Meaning = opaque(foreign)
    ).

% Threads that read the same library at once add equal facts, of which the first is used.
read_library(Module, State) :-
    known_library(Module, Known),
    !,
    State = Known.
read_library(Module, State) :-
    library_path(Module, Path),
    (   catch(file_items(Path, auto, Items, _, _), error(Formal, Context),
              bad_text(Formal, Context))
    ->  items_unit(Items, Unit),
        unit_meanings(Unit, Pairs),
        forall(member((Module:Name/Arity)-Meaning, Pairs),
               assertz(known_meaning(Name, Arity, Module, Meaning))),
        State = read
    ;   State = unreadable
    ),
    assertz(known_library(Module, State)).

bad_text(Formal, Context) :-
    \+ subsumes_term(file(_, _, _, _), Context),
    throw(error(Formal, Context)).
