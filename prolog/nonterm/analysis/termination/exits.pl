:- module(nonterm_exits,
          [ add_answers/4,              % +Policy, +Path, +Answers0, -Answers
            answers_exit/5,             % +Policy, +Levels, +Types, +Answers, -Exit
            exit_on/3                   % +Exit, +Arguments, -Applied
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(levels).
:- use_module(policy).
:- use_module(suffixes).
:- use_module(typing).

/** <module> What all the answers of a node have in common

An *exit* is `none`, or a list that speaks of the positions of the node's variables:
rule(Level, Premises, Conclusion), type(Position, Type), suffix(Position, Position),
`input_consuming` if no answer binds anything but what was fresh, and size_preserving(Functors).
With hole(Position, Others), the last fresh variable of the call is still unbound, and only the
Others that were fresh may hold it.
*/

%!  add_answers(+Policy:compound, +Path:compound, +Answers0:any, -Answers:any) is det.
%
%   Answers, at first `none`, also covers Path if that exits. It can weaken only finitely often.

add_answers(Policy, path(Own, Facts, exit), Old, New) =>
    policy_levels(Policy, Levels),
    policy_filter(Policy, Filter),
    level_conditions(Levels, Filter, Facts, Own, Conditions),
    ( policy_suffixes(Policy, true) -> suffix_pairs(Facts, Own, Suffixes) ; Suffixes = [] ),
    findall(Item, exit_item(Facts, Item), Items, Suffixes),
    (   Old = answers(OldConditions, OldTypes, OldItems)
    ->  maplist(maplist(conjoin), OldConditions, Conditions, Both)
    ;   Both = Conditions,
        policy_types(Policy, Tracked),
        findall(Tracked, ( Tracked \== [], member(_, Own) ), OldTypes),
        OldItems = Items
    ),
    (   OldTypes == []
    ->  Types = []
    ;   known_types(Facts, Own, Known),
        maplist(kept_types(Known), Own, OldTypes, Types)
    ),
    intersection(OldItems, Items, Common),
    New = answers(Both, Types, Common).
add_answers(_, _, Old, New) =>
    New = Old.

exit_item(Facts, Item) :-
    member(Item, [input_consuming, size_preserving(_)]),
    memberchk(Item, Facts).
exit_item(Facts, hole(Position)) :-
    member(hole(Position), Facts).

kept_types(Known, Term, Types, Kept) :-
    include(has_type(Known, Term), Types, Kept).

%!  answers_exit(+Policy:compound, +Levels:list(atom), +Types:list, +Answers:compound, -Exit:list)
%!      is det.
%
%   Exit leaves out what follows from the Levels and Types of the call.

answers_exit(Policy, GivenLevels, GivenTypes, answers(Conditions, Types, Found), Exit) :-
    convlist(stated_item(GivenLevels), Found, Items),
    policy_levels(Policy, Levels),
    findall(Rule, exit_rule(Levels, GivenLevels, Conditions, Rule), Exit, Rest),
    findall(type(Position, Type),
            ( nth1(Position, Types, [Type|_]), \+ nth1(Position, GivenTypes, Type) ),
            Rest, Items).

stated_item(Levels, hole(Position), Item) =>
    findall(Fresh, nth1(Fresh, Levels, var), Positions),
    once(append(Others, [Position], Positions)),
    Item = hole(Position, Others).
stated_item(_, Found, Item) =>
    Item = Found.

exit_rule(Levels, Given, Conditions, rule(Level, Premises, Position)) :-
    nth1(Index, Levels, Level),
    nth1(Index, Conditions, AtLevel),
    nth1(Position, AtLevel, Condition),
    nth1(Position, Given, Known),
    \+ at_least(Known, Level),
    \+ ( nth1(Above, Conditions, Higher), Above < Index, nth1(Position, Higher, [0]) ),
    member(Set, Condition),
    Set /\ (1 << (Position - 1)) =:= 0,
    set_positions(Set, Premises).

%!  exit_on(+Exit:any, +Arguments:list, -Applied:any) is det.
%
%   Exit, with Arguments for its positions.

exit_on(none, _, Applied) =>
    Applied = none.
exit_on(Exit, Arguments, Applied) =>
    Vector =.. [arguments|Arguments],
    maplist(item_on(Vector), Exit, Applied).

item_on(Vector, rule(Level, Positions, Position), Applied) =>
    maplist(argument_of(Vector), [Position|Positions], [Conclusion|Premises]),
    Applied = rule(Level, Premises, [Conclusion]).
item_on(Vector, type(Position, Type), Applied) =>
    arg(Position, Vector, Term),
    Applied = type(Term, Type).
item_on(Vector, suffix(I, J), Applied) =>
    maplist(argument_of(Vector), [I, J], [Tail, List]),
    Applied = suffix(Tail, List).
item_on(Vector, hole(Position, Positions), Applied) =>
    maplist(argument_of(Vector), [Position|Positions], [Hole|Others]),
    Applied = hole(Hole, Others).
item_on(_, Item, Applied) =>
    Applied = Item.

argument_of(Vector, Position, Argument) :-
    arg(Position, Vector, Argument).
