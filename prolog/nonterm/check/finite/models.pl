:- module(nonterm_check_finite_models,
          [ is_oracle/3,                % ?Properties, ?Arguments, ?Leaf
            demands_ground/2,           % ?Term, ?Leaf
            longer_key/3,               % +Tag, +Key, -Longer
            longer_goal/3,              % ?Goal, ?Extra, ?Longer
            longer_call/4,              % +Tag, +Call, +Extra, -Longer
            entrance_body/5,            % +Tag, +Quantity, +Key, -Head, -Body
            changed_clauses/3,          % +Changes, +Key, -Clauses
            same_clauses/2,             % +Clauses, +Expected
            only_changes/4,             % +Program, +Changes, +Old, +New
            is_loop/3,                  % +Program, +Root, +Loop
            keys_below/3,               % +Program, +Keys, -Below
            keys_above/4,               % +Program, +Root, +Keys, -Above
            callers_among/4,            % +Program, +Components, +Keys, -Above
            leaf_of/3                   % +Program, +Keys, ?Leaf
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../../program').

/** <module> What all models have in common

`Changes` is a list of Key-Clauses. An oracle is a goal that ends, has no effect, and may give any
answers that its properties allow.
*/

%!  is_oracle(?Properties:list, ?Arguments:list, ?Leaf:compound) is semidet.
%!  demands_ground(?Term:any, ?Leaf:compound) is semidet.

is_oracle(Properties, Arguments, declared([terminates([])|Properties], Goal, at(none, 0))) :-
    Goal =.. [oracle|Arguments].

demands_ground(Term, declared([terminates([ground(Term)])], ground(Term), at(none, 0))).

%!  longer_key(+Tag:atom, +Key, -Longer:compound) is det.
%!  longer_goal(?Goal:callable, ?Extra:any, ?Longer:compound) is semidet.
%!  longer_call(+Tag:atom, +Call:compound, +Extra:any, -Longer:compound) is det.
%
%   Longer has one more argument.

longer_key(Tag, Key, clone(Module:Name/More, with(Tag, Key))) :-
    key_indicator(Key, Module:Name/Arity),
    succ(Arity, More).

longer_goal(Goal, Extra, Longer) :-
    (   var(Goal)
    ->  Longer =.. Parts,
        once(append(Front, [Extra], Parts)),
        Goal =.. Front
    ;   Goal =.. Front,
        append(Front, [Extra], Parts),
        Longer =.. Parts
    ).

longer_call(Tag, call(Key, Goal, At), Extra, call(LongerKey, Longer, At)) :-
    longer_key(Tag, Key, LongerKey),
    longer_goal(Goal, Extra, Longer).

%!  entrance_body(+Tag:atom, +Quantity:atom, +Key, -Head:callable, -Body:compound) is det.

entrance_body(Tag, Quantity, Key, Head, and(Oracle, Call)) :-
    key_indicator(Key, _:Name/Arity),
    functor(Head, Name, Arity),
    Test =.. [Quantity, Amount],
    is_oracle([semidet, gives([], [Test])], [Amount], Oracle),
    longer_call(Tag, call(Key, Head, at(none, 0)), Amount, Call).

%!  changed_clauses(+Changes:list(pair), +Key, -Clauses:list) is semidet.
%
%   Clauses are copies.

changed_clauses(Changes, Key, Clauses) :-
    memberchk(Key-Stored, Changes),
    maplist(copy_term, Stored, Clauses).

%!  same_clauses(+Clauses:list, +Expected:list) is semidet.

same_clauses(Clauses, Expected) :-
    maplist(same_clause, Clauses, Expected).

same_clause(clause(Head, Body, _), clause(OtherHead, OtherBody, _)) :-
    copy_term(Head-Body, Copy),
    Copy =@= OtherHead-OtherBody.

%!  only_changes(+Program, +Changes:list(pair), +Old:list, +New:list) is semidet.
%
%   Changes has clauses for the keys Old, for the unused keys New, and for no others.

only_changes(Program, Changes, Old, New) :-
    pairs_keys(Changes, Changed),
    append(Old, New, Expected),
    msort(Changed, Sorted),
    sort(Expected, Sorted),
    program_keys(Program, Keys),
    sort(New, Fresh),
    ord_disjoint(Fresh, Keys).

%!  is_loop(+Program, +Root:compound, +Loop:list) is semidet.

is_loop(Program, Root, Loop) :-
    ground(Loop),
    program_components(Program, [Root], Components),
    memberchk(Loop, Components).

%!  keys_below(+Program, +Keys:list, -Below:list) is det.
%!  keys_above(+Program, +Root:compound, +Keys:list, -Above:list) is det.
%
%   The keys that Keys reach, and those under Root that reach Keys.

keys_below(Program, Keys, Below) :-
    program_components(Program, Keys, Components),
    append(Components, All),
    sort(All, Below).

keys_above(Program, Root, Keys, Above) :-
    program_components(Program, [Root], Components),
    callers_among(Program, Components, Keys, Above).

%!  callers_among(+Program, +Components:list(list), +Keys:list, -Above:list) is det.
%
%   Above has Keys and the members of Components, which come leaves first, that reach them.

callers_among(_, [], Keys, Keys).
callers_among(Program, [Component|Components], Keys, Above) :-
    (   member(Key, Component),
        program_callees(Program, Key, Callees),
        \+ ord_disjoint(Callees, Keys)
    ->  ord_union(Keys, Component, More)
    ;   More = Keys
    ),
    callers_among(Program, Components, More, Above).

%!  leaf_of(+Program, +Keys:list, ?Leaf:any) is nondet.

leaf_of(Program, Keys, Leaf) :-
    member(Key, Keys),
    program_clauses(Program, Key, Clauses),
    member(clause(_, Body, _), Clauses),
    body_goal(Body, Leaf).
