:- module(nonterm_execution_cells,
          [ stream_effect/3,            % +Leaf, -Effect, -Assumptions
            cell_access/4,              % +Program, +Leaf, +Contents, -Access
            access_effect/4,            % +Access, +Change, -Needs, -Effect
            restored/2                  % +Key, +Bodies
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module(effects).
:- use_module(guards).
:- use_module(leaves).
:- use_module(world).

/** <module> The effects of goals on the database, variables and streams

One description of each cell serves a whole proof: its first contents, and change(How, Patterns) for
what the loop does to it. check/execution/cells.pl defines them.
*/

%!  stream_effect(+Leaf:compound, -Effect:nonvar, -Assumptions:list) is semidet.

stream_effect(builtin(open_string(Text, Stream), _), Effect, Assumptions) =>
    unbound(Stream),
    within(Text, union([atom, string])),
    Effect-Assumptions = has(Stream, named(stream))-[].
stream_effect(Leaf, Effect, Assumptions) =>
    reading(Leaf, Stream, Item, End),
    ( \+ attvar(Item) -> true ; Leaf = builtin(Goal, _), functor(Goal, read, _) ),
    (   ( Stream == current_input ; Stream == user_input )
    ->  Effect-Assumptions = try(Item, End)-[input_at_end]
    ;   leaf(Stream, named(stream_at_end))
    ->  Effect-Assumptions = try(Item, End)-[]
    ;   leaf(Stream, named(stream)),
        unbound(Item),
        Leaf = builtin(Goal, _),
        functor(Goal, Reader, _),
        gives(Reader, Type),
        Effect-Assumptions = has(Item, Type)-[]
    ).

gives(get_code, integer(-1, 0x10ffff)).
gives(peek_code, integer(-1, 0x10ffff)).
gives(get_char, atom).
gives(peek_char, atom).
gives(read_line_to_string, union([string, const(end_of_file)])).

%!  cell_access(+Program, +Leaf:compound, +Contents:list(pair), -Access:nonvar) is semidet.
%
%   Access is access(Cell, First, Operation), where the cell starts with the terms First, or
%   `anywhere` if Leaf may change any cell.

cell_access(Program, Leaf, Contents, Access) :-
    leaf_properties(Leaf, Properties),
    member(Property, Properties),
    access(Property, Properties, Program-Contents, Access),
    !.

access(Property, _, _, anywhere) :-
    memberchk(Property, [changes_database, declared_by_user, provided(_)]).
access(gets(Store, Name, Value), Properties, Program-Contents, Access) :-
    (   atom(Name),
        Cell =.. [Store, Name],
        (   memberchk(Cell-First, Contents)
        ->  First = [_]
        ;   first_value(Program, Cell, Start),
            First = [Start]
        )
    ->  (   memberchk(sets(_, _, value(New), _), Properties)
        ->  Access = access(Cell, First, updates(Value, New))
        ;   Access = access(Cell, First, gets(Value))
        )
    ;   memberchk(sets(_, _, _, _), Properties),
        Access = anywhere
    ).
access(sets(Store, Name, Value, _), Properties, _, Access) :-
    \+ memberchk(gets(_, _, _), Properties),
    (   atom(Name),
        (   Store == flag
        ->  within(Value, union([atom, integer(-0x3fffffffffffffff, 0x3fffffffffffffff)]))
        ;   true
        )
    ->  Cell =.. [Store, Name],
        Access = access(Cell, [], sets(Value))
    ;   Access = anywhere
    ).
access(Operation, Properties, _-Contents, Access) :-
    Operation =.. [Name, Key, Head|_],
    memberchk(Name, [facts, adds, removes, removes_all]),
    memberchk(initially(Key, _), Properties),
    (   first_facts(Properties, Key, Loaded),
        ( Name == adds -> meets(acyclic(Head)) ; true )
    ->  ( memberchk(facts(Key)-First, Contents) -> true ; First = Loaded ),
        Access = access(facts(Key), First, Operation)
    ;   Access = anywhere
    ).

%!  access_effect(+Access:compound, +Change:compound, -Needs:list, -Effect:nonvar) is det.
%
%   Effect is that of Access if the cell changes as Change says. Needs are what Change must allow:
%   how(How) and holds(Term).

access_effect(access(Cell, First, Operation), change(How, Later), Needs, Effect) :-
    findall(Term-[], member(Term, First), Early),
    append(Early, Later, All),
    operation_effect(Operation, Cell, contents(How, Early, Later, All), Needs, Effect).

operation_effect(gets(Value), _, contents(_, _, _, All), [], one_of(Tries)) :-
    maplist(tried(Value), All, Tries).
operation_effect(updates(Value, New), flag(Name), Contents, [], and(Get, and(Evaluate, Set))) :-
    operation_effect(gets(Value), flag(Name), Contents, _, Get),
    Evaluate = if(builtin(atom(New), none), try(Next, New), builtin(Next is New, none)),
    Set = declared([sets(flag, Name, Next, kept)], none, none).
operation_effect(sets(Value), _, _, [holds(Copy)], has(Value, any)) :-
    copy_with_leaves(Value, Copy),
    restrict(Copy, any).
operation_effect(facts(_, Head), _, contents(How, Early, Later, All), [], Effect) :-
    (   How == appended
    ->  repeated(Head, Later, Added),
        include(may_unify(Head), Early, Matching),
        maplist(tried(Head), Matching, Tries),
        foldl(in_turn, Tries, Effect, Added)
    ;   repeated(Head, All, Any),
        (   How == nonempty
        ->  maplist(tried(Head), All, Tries),
            Effect = or(one_of(Tries), Any)
        ;   Effect = Any
        )
    ).
operation_effect(adds(_, Head, Where), _, contents(_, Early, _, _), [holds(Head)|Needs], true) :-
    ( Where == last -> Needs = [] ; reordered(Early, Needs) ).
operation_effect(removes(Key, Head), Cell, Contents, Needs, and(Found, Sequel)) :-
    operation_effect(facts(Key, Head), Cell, Contents, _, Found),
    operation_effect(removes_all(Key, Head), Cell, Contents, Needs, Sequel).
operation_effect(removes_all(Key, Head), _, contents(How, Early, _, All), Needs, Effect) :-
    ( include(may_unify(Head), All, [_|_]) -> reordered(Early, Needs) ; Needs = [] ),
    ( How == nonempty -> Effect = restoring(Key) ; Effect = true ).

reordered(Early, [how(How)]) :-
    ( Early == [] -> How = varying ; How = nonempty ).

in_turn(First, or(First, Rest), Rest).

tried(Term, Pattern, try(Term, Value)) :-
    thaw_term(Pattern, Value).

may_unify(Head, Pattern) :-
    thaw_term(Pattern, Fact),
    \+ \+ join_terms(Head, Fact).

repeated(Head, Patterns, Effect) :-
    include(may_unify(Head), Patterns, Matching),
    maplist(found(Head), Matching, Each),
    ( Each == [] -> Effect = fail ; Effect = several(one_of(Each)) ).

found(Head, Pattern, thawed(Head, Pattern)).

%!  restored(+Key, +Bodies:list) is semidet.
%
%   Bodies go straight to a goal that adds a fact to Key.

restored(Key, [and(Left, Right)|Bodies]) =>
    restored(Key, [Left, Right|Bodies]).
restored(Key, [Body|Bodies]), memberchk(Body, [true, cut]) =>
    restored(Key, Bodies).
restored(Key, [Body|Bodies]), leaf_properties(Body, Properties) =>
    (   memberchk(adds(Key, _, _), Properties)
    ->  true
    ;   Body = builtin(_, _),
        effect(Body, Effect),
        certain(Effect),
        restored(Key, Bodies)
    ).
restored(_, _) =>
    fail.
