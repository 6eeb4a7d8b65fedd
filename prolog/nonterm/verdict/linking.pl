:- module(nonterm_linking,
          [ link_libraries/0
          ]).
:- use_module(library(lists)).
:- use_module('../source/files', [source_path/3]).

/** <module> Keeping the autoloader out of the analyses

SWI-Prolog's libraries import from each other on first use. In 9.0, Ctrl-C or a time limit at that
moment leaves the predicate undefined for good: one interrupted analysis could break the host's
append/2.
*/

%!  link_libraries is det.
%
%   Make now those imports of the pack's libraries whose files are loaded already.

link_libraries :-
    forall(( library_module(Module), pending_import(Module, Head) ),
           ignore(predicate_property(Module:Head, defined))).

library_module(Module) :-
    member(Module, [ apply, assoc, clpqr_ordering, dif, lists, nb_set, prolog_code, rbtrees,
                     solution_sequences, swi_option, terms, time, ugraphs
                   ]),
    current_module(Module).

%   No public predicate lists what a module calls and has yet to import.

pending_import(Module, Head) :-
    '$c_current_predicate'(_, Module:Head),
    \+ '$get_predicate_attribute'(Module:Head, defined, 1),
    once(predicate_property(Module:Head, autoload(File))),
    source_path(File, none, Path),
    source_file(Path).
