:- module(nonterm_source_library_rules,
          [ library_callee/2            % +Key, -Callee
          ]).
:- use_module(library(lists)).
:- use_module(branches).
:- use_module(callees).
:- use_module(hooks).
:- use_module(library_index).
:- use_module(reader).

/** <module> The clauses of a library that an expansion hook calls

They are needed while a text is being loaded, which may be another library. So they are taken as
they are written, and only from a library that has no expansions of its own.
*/

:- dynamic known_callee/4, known_library/2.
:- volatile known_callee/4, known_library/2.

%!  library_callee(+Key:compound, -Callee:any) is semidet.
%
%   As callee/3, for a goal in the module of a library. Fails if that may not be as it is written.

library_callee(system:PI, Callee) :-
    !,
    system_predicate(PI),
    Callee = system.
library_callee(Key, Callee) :-
    Key = Module:Name/Arity,
    ( known_library(Module, Plain) -> true ; read_rules(Module, Plain) ),
    Plain == true,
    (   known_callee(Name, Arity, Module, Known)
    ->  Callee = Known
    ;   text_index([], none, Empty),
        callee(Empty, user:Name/Arity, Callee),
        Callee \== undefined,
        Callee \== library(Key)                 % these are foreign
    ).

read_rules(Module, Plain) :-
    library_path(Module, Path),
    file_items([Path], [], Written, _, _),
    certain_items(Written, Items),
    (   member(Item, Items),
        (   memberchk(Item, [error(_), unmodelled(_, _)])
        ;   Item = clause(_:PI, _, _),
            expansion_hook(PI, _)
        )
    ->  Plain = false
    ;   Plain = true,
        text_index(Items, none, Index),
        index_keys(Index, Keys),
        forall(( member(Module:Name/Arity, Keys), callee(Index, Module:Name/Arity, Callee) ),
               assertz(known_callee(Name, Arity, Module, Callee)))
    ),
    assertz(known_library(Module, Plain)).
