:- module(nonterm_core,
          [ with_store/3,               % +MemoryLimit, -Store, :Goal
            store_statistics/3,         % +Store, -Work, -Bytes
            store_copy/3,               % +Store, +Term, -Copy
            store_unify/3,              % +Store, +Pair, -Result
            store_subsumes/3,           % +Store, +General, +Instance
            exit_at_once/1              % +Status
          ]).
:- use_module(foreign, []).
:- use_module(library(error), [type_error/2]).

/** <module> Stores of the C core

A store holds the terms and the state of one analysis, and belongs to one thread at a time. Loading
this module defines the foreign predicates of the analyses too, each in its own module.
*/

:- use_foreign_library(nonterm_foreign(nonterm_core)).

:- meta_predicate with_store(+, -, 0).
:- public marked_term/4.

%!  with_store(+MemoryLimit:nonneg, -Store:blob, :Goal) is nondet.
%
%   Call Goal with a new Store, which is released as soon as Goal has no more answers, is cut or
%   raises.
%
%   @error resource_error(memory) if Store needs more than MemoryLimit bytes.

with_store(MemoryLimit, Store, Goal) :-
    current_prolog_flag(address_bits, Bits),
    Bytes is min(MemoryLimit, (1 << (Bits - 1)) - 1),
    setup_call_cleanup(store_create(Bytes, Store), Goal, store_release(Store)).

%!  store_statistics(+Store:blob, -Work:nonneg, -Bytes:nonneg) is det.
%
%   Store has done Work, in about one unit for each term node visited, and holds Bytes.

%!  store_copy(+Store:blob, +Term:any, -Copy:any) is det.
%
%   Copy is Term after a trip through Store.

%!  store_unify(+Store:blob, +Pair:pair, -Result:any) is det.
%
%   Result is a copy of Pair with its two sides unified, or `clash`, or `cyclic` where only the
%   occurs check fails.

%!  store_subsumes(+Store:blob, +General:any, +Instance:any) is semidet.
%
%   Instance is an instance of General. Their variables count as distinct.

%!  exit_at_once(+Status:integer) is det.
%
%   End the process without flushing a stream or running a hook of halt/1.

%!  marked_term(+Store:blob, +Term:any, -Marked:any, -Shared:list) is det.
%
%   Called from C to import Term. Marked is a copy with marks for the variables, numbered from 0,
%   and for the subterms that occur twice, numbered from -1 downwards and listed in Shared.

marked_term(Store, Term, Marked, Shared) :-
    copy_term_nat(Term, Plain),
    (   acyclic_term(Plain)
    ->  true
    ;   type_error(acyclic_term, Term)
    ),
    duplicate_term(Plain, Copy),
    term_variables(Copy, Variables),
    '$factorize_term'(Copy, Marked, Equations),
    mark_variables(Variables, Store, 0),
    mark_shared(Equations, Store, -1, Shared).

mark_variables([], _, _).
mark_variables(['$nonterm_mark'(Store, Number)|Variables], Store, Number) :-
    Next is Number + 1,
    mark_variables(Variables, Store, Next).

mark_shared([], _, _, []).
mark_shared(['$nonterm_mark'(Store, Number) = Term|Equations], Store, Number, [Term|Shared]) :-
    Next is Number - 1,
    mark_shared(Equations, Store, Next, Shared).
