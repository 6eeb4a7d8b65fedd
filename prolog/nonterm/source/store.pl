:- module(nonterm_source_store,
          [ new_store/1,                % -Store
            stored/3,                   % +Store, +Key, -Value
            store/3                     % +Store, +Key, +Value
          ]).
:- use_module(library(assoc)).
:- use_module(library(lists)).

/** <module> Work that the entry files of a project share

Many entries load the same files. What is found out about these is kept here without copying, so the
sources share its memory too. A value comes with all that it depends on besides its key, and whoever
takes it checks that first. Backtracking forgets values. The store `none` keeps nothing.
*/

%!  new_store(-Store:compound) is det.

new_store(store(Values)) :-
    empty_assoc(Values).

%!  stored(+Store:any, +Key:ground, -Value:any) is nondet.
%!  store(+Store:any, +Key:ground, +Value:any) is det.
%
%   Value is one of the last few that were stored under Key.

stored(store(Values), Key, Value) :-
    get_assoc(Key, Values, Known),
    member(Value, Known).

store(none, _, _) :-
    !.
store(Store, Key, Value) :-
    Store = store(Values0),
    ( get_assoc(Key, Values0, Known) -> true ; Known = [] ),
    ( Known = [A, B, C|_] -> Kept = [A, B, C] ; Kept = Known ),
    put_assoc(Key, Values0, [Value|Kept], Values),
    setarg(1, Store, Values).
