:- module(nonterm_source_history,
          [ file_history/4,             % +File, ?Items, +Outer, -History
            history_past/2,             % +History, -Past
            earlier/3,                  % +Past, +Subject, -Item
            in_library/1                % +Past
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(clause_forms).
:- use_module(files).
:- use_module(hooks).

/** <module> What the text so far has defined

A history has a `level(File, Cursor)` for each file that is being read, innermost first. The reader
only extends the open list of each file's items. They are indexed when a condition asks about them,
and then once: the cursor is `cursor(Unseen, Index)`.
*/

%!  file_history(+File:atom, ?Items:list, +Outer:list, -History:list) is det.
%
%   History is for reading File, whose items will fill the open list Items.

file_history(File, Items, Outer, [level(File, Cursor)|Outer]) :-
    empty_assoc(Index),
    Cursor = cursor(from(Items), Index).

%!  history_past(+History:list, -Past:list(pair)) is det.
%
%   Past is what has been read by now. An included file goes on in the list of the one that includes
%   it, so an item may be there twice.

history_past(History, Past) :-
    maplist(level_past, History, Past).

level_past(level(File, Cursor), File-Index) :-
    Cursor = cursor(from(Items), Index0),
    unseen_pairs(Items, Unseen, Pairs, []),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    (   empty_assoc(Index0)                     % the first batch is mostly the largest by far
    ->  maplist(with_known([]), Groups, Firsts),
        ord_list_to_assoc(Firsts, Index)
    ;   foldl(indexed, Groups, Index0, Index)
    ),
    setarg(1, Cursor, from(Unseen)),
    setarg(2, Cursor, Index).

unseen_pairs(Items, Unseen) -->
    (   { nonvar(Items), Items = [Item|Rest] }
    ->  { item_subjects(Item, Subjects, []) },
        foldl(paired(Item), Subjects),
        unseen_pairs(Rest, Unseen)
    ;   { Unseen = Items }
    ).

paired(Item, Subject) -->
    [Subject-Item].

indexed(Subject-Items, Index0, Index) :-
    ( get_assoc(Subject, Index0, Known) -> true ; Known = [] ),
    with_known(Known, Subject-Items, _-All),
    put_assoc(Subject, Index0, All, Index).

with_known(Known, Subject-Items, Subject-All) :-
    foldl(noted(Subject), Items, Known, All).

% Two clauses show that a predicate is no single fact. All are needed only for a test such as `swi`.
noted(Subject, Item, Known, All) :-
    (   Subject \= _:_/0,
        ( atom(Subject) -> Known \== [] ; Known = [clause(_, _, _), clause(_, _, _)|_] )
    ->  All = Known
    ;   All = [Item|Known]
    ).

item_subjects(clause(Key, _, _)) -->
    !,
    [Key],
    ( { Key = _:PI, expansion_hook(PI, _) } -> [anything] ; [] ).
item_subjects(property(Key, _, _)) -->
    !,
    [Key].
item_subjects(import(Key, _, _)) -->
    !,
    [Key].
item_subjects(operator(_)) -->
    !,
    [operator].
item_subjects(perhaps(Items, _)) -->
    !,
    foldl(item_subjects, Items).
item_subjects(Item) -->
    ( { may_define_anything(Item) } -> [anything] ; [] ).

may_define_anything(runs(now, _, _, _)).
may_define_anything(runs(condition, _, Goal, _)) :-
    \+ ( callable(Goal), only_asks(Goal) ).
may_define_anything(unmodelled(_, _)).

only_asks(Goal) :-
    (   connective(Goal, A, B)
    ->  maplist(callable, [A, B]),
        maplist(only_asks, [A, B])
    ;   memberchk(Goal, [true, current_predicate(_), exists_source(_), current_prolog_flag(_, _)])
    ).

%!  earlier(+Past:list(pair), +Subject:any, -Item:compound) is nondet.
%
%   Item may define Subject, which is a key, an `operator` or `anything`, latest first.

earlier(Past, Subject, Item) :-
    member(_-Index, Past),
    get_assoc(Subject, Index, Items),
    member(Item, Items).

%!  in_library(+Past:list(pair)) is semidet.
%
%   One of SWI-Prolog's own files is being read.

in_library([File-_|_]) :-
    library_file(File).
