:- module(nonterm_source_callees,
          [ text_index/3,               % +Items, +Store, -Index
            index_store/2,              % +Index, -Store
            index_keys/2,               % +Index, -Keys
            with_item/3,                % +Item, +Index0, -Index
            with_progress/3,            % +Progress, +Index0, -Index
            is_loaded/2,                % +Index, +Callee
            with_changes/3,             % +Index0, +Changes, -Index
            stays_empty/2,              % +Index, +Callee
            present_callee/3,           % +Index, +Key, -Callee
            callee/3,                   % +Index, +Key, -Callee
            callee_rules/2,             % +Callee, -Entries
            callee_marks/3              % +Callee, +Goal, -Marks
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library_index).
:- use_module(scopes, [has_name/2]).

/** <module> What a goal calls, going by the text alone

The steps of loading.pl look ahead with this, before any meaning is settled.
*/

%!  text_index(+Items:list, +Store:any, -Index:compound) is det.
%!  index_store(+Index:compound, -Store:any) is det.
%
%   Index brings along the Store of store.pl.

index_store(index(_, _, _, _, Store), Store).

text_index(Items, Store, index(Groups, Units, [fills(any)], none, Store)) :-
    keyed_items(Items, Pairs, Units),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    ord_list_to_assoc(Grouped, Groups).

keyed_items([], [], []).
keyed_items([Item|Items], Pairs0, Units0) :-
    (   keyed(Item, Key)
    ->  Pairs0-Units0 = [Key-Item|Pairs]-Units
    ;   Item = tests(Unit, Outer)
    ->  Pairs0-Units0 = Pairs-[Unit-Outer|Units]
    ;   Pairs0-Units0 = Pairs-Units
    ),
    keyed_items(Items, Pairs, Units).

keyed(clause(Key, _, _), Key).
keyed(property(Key, _, _), Key).
keyed(import(Key, _, _), Key).

%!  index_keys(+Index:compound, -Keys:list) is det.

index_keys(index(Groups, _, _, _, _), Keys) :-
    assoc_to_keys(Groups, Keys).

%!  with_item(+Item:compound, +Index0:compound, -Index:compound) is det.
%
%   Index also has the clause or property Item, in front of the others.

with_item(Item, index(Groups0, Units, Changes, Progress, Store),
          index(Groups, Units, Changes, Progress, Store)) :-
    keyed(Item, Key),
    ( get_assoc(Key, Groups0, Items) -> true ; Items = [] ),
    put_assoc(Key, Groups0, [Item|Items], Groups).

%!  with_progress(+Progress:compound, +Index0:compound, -Index:compound) is det.
%!  is_loaded(+Index:compound, +Callee:any) is semidet.
%
%   Progress is `progress(At, Files)`: the loader has reached At, and is through with Files. By then
%   it has seen the last clause of Callee.

with_progress(Progress, index(Groups, Units, Changes, _, Store),
              index(Groups, Units, Changes, Progress, Store)).

is_loaded(index(_, _, _, progress(at(File, Line), Files), _), Callee) :-
    callee_rules(Callee, Entries),
    last(Entries, entry(_, _, _, Own, Last)),
    ( Own == File -> Last < Line ; memberchk(Own, Files) ).

%!  with_changes(+Index0:compound, +Changes:list, -Index:compound) is det.
%!  stays_empty(+Index:compound, +Callee:any) is semidet.
%
%   Index takes it that loading makes only these Changes: it `fills(PI)` or `fills(any)` with
%   clauses, and `replaces(PI)` or `replaces(names(Names))` in any way. So a dynamic Callee without
%   clauses may fail throughout.

with_changes(index(Groups, Units, _, Progress, Store), Changes,
             index(Groups, Units, Changes, Progress, Store)).

stays_empty(index(_, _, Changes, _, _), own(_:PI, Items)) :-
    \+ ( member(Change, [fills(any), fills(PI), replaces(PI)]), memberchk(Change, Changes) ),
    memberchk(property(_, dynamic, _), Items),
    \+ memberchk(property(_, multifile, _), Items),
    \+ memberchk(property(_, opaque(_), _), Items),
    \+ memberchk(clause(_, _, _), Items).

%!  callee(+Index:compound, +Key:compound, -Callee:any) is det.
%
%   Callee is `own(Key, Items)`, `system`, `library(Key)` or `undefined`.

callee(Index, Key, Callee) :-
    callee(Index, Key, [], Callee).

callee(Index, Key, Seen, Callee) :-
    Index = index(Groups, Units, _, _, _),
    Key = Module:PI,
    (   memberchk(Key, Seen)
    ->  Callee = undefined
    ;   get_assoc(Key, Groups, Items)
    ->  (   \+ memberchk(clause(_, _, _), Items),
            memberchk(import(_, From, _), Items)
        ->  callee(Index, From, [Key|Seen], Callee)
        ;   Callee = own(Key, Items)
        )
    ;   Module \== user,
        ( Module == system ; \+ get_assoc(user:PI, Groups, [clause(_, _, _)|_]) ),
        system_predicate(PI)
    ->  Callee = system
    ;   Module \== user,
        library_path(Module, Path),
        (   Seen \== []
        ;   library_header(Path, _, Exports),
            memberchk(PI-_, Exports)
        )
    ->  Callee = library(Key)
    ;   Module \== user
    ->  ( memberchk(Module-Outer, Units) -> true ; Outer = user ),
        callee(Index, Outer:PI, [Key|Seen], Callee)
    ;   system_predicate(PI)
    ->  Callee = system
    ;   autoload_key(PI, Supplied)
    ->  Callee = library(Supplied)
    ;   Callee = undefined
    ).

%!  present_callee(+Index:compound, +Key:compound, -Callee:any) is det.
%
%   As callee/3, for a call that is made at the progress of Index. Callee is `unknown` if the name
%   may stand for something else by then.

present_callee(Index, Key, Callee) :-
    callee(Index, Key, Found),
    (   ( Found \== system, is_replaced(Index, Key) ; may_inherit(Found, Index) )
    ->  Callee = unknown
    ;   Callee = Found
    ).

is_replaced(index(_, _, Changes, _, _), _:Name/Arity) :-
    member(replaces(What), Changes),
    ( What = names(Names) -> has_name(Names, Name) ; What == Name/Arity ).

may_inherit(own(Module:PI, Items), Index) :-
    (   autoload_key(PI, _)
    ;   system_predicate(PI)
    ;   Module \== user,
        callee(Index, user:PI, own(Other, _)),
        Other \== Module:PI
    ),
    \+ memberchk(property(_, dynamic, _), Items),
    ( memberchk(property(_, versions, _), Items) ; \+ is_loaded(Index, own(Module:PI, Items)) ).

%!  callee_rules(+Callee:any, -Entries:list) is semidet.
%
%   Callee is the text's own, with these clauses.

callee_rules(own(_, Items), Entries) :-
    convlist(clause_entry, Items, Entries).

clause_entry(clause(_, _, Entry), Entry).

%!  callee_marks(+Callee:any, +Goal:callable, -Marks:list) is semidet.
%
%   Callee, which Goal calls, is declared a meta-predicate with these argument Marks.

callee_marks(Callee, Goal, Marks) :-
    compound(Goal),
    meta_head(Callee, Goal, Head),
    !,
    compound(Head),
    compound_name_arguments(Head, _, Marks).

meta_head(own(_, Items), _, Head) :-
    memberchk(property(_, meta(Head), _), Items).
meta_head(system, Goal, Head) :-
    predicate_property(system:Goal, meta_predicate(Head)).
meta_head(library(Module:Name/Arity), _, Head) :-
    functor(Head, Name, Arity),
    library_fact(Module, meta(Head)).
