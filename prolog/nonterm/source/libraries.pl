:- module(nonterm_source_libraries,
          [ library_meaning/2,          % +Key, -Meaning
            library_fallback/2,         % +Key, -Meaning
            library_cause/2,            % +Key, -Cause
            library_mentions/2          % +Module, -Pairs
          ]).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library_index).
:- use_module(reader).
:- use_module(scopes).
:- use_module(unit).

/** <module> SWI-Prolog's own libraries

They are read like any file, never loaded. The host stays as it is, goals keep their lines, and
the clauses are the written ones whatever the compiler makes of them. Each library is read once
in a process, and all threads share it.
*/

:- dynamic known_meaning/4, known_library/3, known_mentions/2.
:- volatile known_meaning/4, known_library/3, known_mentions/2.

%!  library_meaning(+Key:compound, -Meaning:any) is semidet.
%
%   Meaning is that of Key in its library. Fails if the library leaves the name to the system and
%   the autoloader, and has no foreign code that could define it.

library_meaning(Module:_, opaque(constraint)) :-
    constraint_library(Module),
    !.
library_meaning(Key, Meaning) :-
    Key = Module:Name/Arity,
    read_library(Module),
    (   known_meaning(Name, Arity, Module, Known)
    ->  Meaning = Known
    ;   library_fallback(Key, Meaning)
    ).

%!  library_fallback(+Key:compound, -Meaning:compound) is semidet.
%
%   The same where the library, which has been read, has no clauses for Key.

library_fallback(Key, Meaning) :-
    Key = Module:Name/Arity,
    \+ system_predicate(Name/Arity),
    once(known_library(Module, Unmodelled, Foreign)),
    (   covering(Unmodelled, inherited(Key), Cause)
    ->  Meaning = unmodelled(Cause)
    ;   (   autoload_key(Name/Arity, Supplied)
        ->  Supplied == Key
        ;   Foreign == true
        ->  true
        ;   library_path(Module, Path),
            library_header(Path, _, Exports),
            memberchk(Name/Arity-_, Exports)
        )
    ->  Meaning = opaque(foreign)
    ).

%!  library_cause(+Key:compound, -Cause:compound) is semidet.
%
%   Cause makes Key opaque. This reads no library.

library_cause(Module:Name/Arity, Cause) :-
    once(known_meaning(Name, Arity, Module, Meaning)),
    (   Meaning = unmodelled(Cause)
    ->  true
    ;   Meaning = definition(_, Properties),
        Cause = cause(_, _),
        memberchk(Cause, Properties)
    ).

%!  library_mentions(+Module:atom, -Pairs:list(pair)) is det.

library_mentions(Module, Pairs) :-
    (   constraint_library(Module)
    ->  Pairs = [anything-anything]
    ;   read_library(Module),
        once(known_mentions(Module, Pairs))
    ).

% Threads that read a library at the same time add equal facts, of which the first is used. A lock
% would make them wait where no time limit can reach.
read_library(Module) :-
    known_library(Module, _, _),
    !.
read_library(Module) :-
    library_path(Module, Path),
    \+ \+ note_library(Module, Path).           % which spares the garbage collector

note_library(Module, Path) :-
    file_items([Path], [], Items, _, _),
    items_unit(Items, none, Unit),
    (   unit_item(Unit, error(error(Formal, file(File, Line, _, _))))
    ->  Unmodelled = [unmodelled(everything, cause(Formal, at(File, Line)))]
    ;   Unmodelled = Unit.unmodelled,
        forall(gen_assoc(Key, Unit.meanings, Meaning), note_meaning(Module, Key, Meaning))
    ),
    ( unit_has(Unit, foreign(_)) -> Foreign = true ; Foreign = false ),
    assertz(known_mentions(Module, Unit.mentions)),
    assertz(known_library(Module, Unmodelled, Foreign)).

note_meaning(Library, Key, Meaning0) :-
    (   Key = Library:Name/Arity
    ->  shared(Meaning0, Meaning),
        assertz(known_meaning(Name, Arity, Library, Meaning))
    ;   Meaning0 = definition(_, Properties),
        memberchk(multifile, Properties)
    ->  note_shared(Key)
    ;   true
    ).

% Other libraries add clauses to a multifile predicate.
shared(Meaning0, Meaning) :-
    (   Meaning0 = definition(Entries, Properties0),
        memberchk(multifile, Properties0)
    ->  append(Properties0, [shared, opaque(dynamic)], Properties),
        Meaning = definition(Entries, Properties)
    ;   Meaning = Meaning0
    ).

constraint_library(Module) :-
    memberchk(Module, [clpfd, clpb, clpq, clpr, bounds, chr, chr_runtime, nf_q, nf_r, bv_q, bv_r]).
