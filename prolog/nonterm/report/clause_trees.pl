:- module(nonterm_clause_trees,
          [ term_rule/2,                % +Term, -Rule
            rule_term/2,                % +Rule, -Term
            rule_head/3,                % +Head, -Name, -Arguments
            block_goal/2,               % +Block, -Goal
            grammar_neck/1,             % +Neck
            block_body/3,               % +Neck, +Block, -Body
            false_goal/2,               % +Neck, -Goal
            shortened_rule/2            % +Rule0, -Rule
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Clauses as the user wrote them, taken apart

A *rule* is rule(Head, Neck, Block). `Neck` is `:-`, `-->`, `=>` or `==>`, and a fact has an empty
block. A *block* is a conjunction, block(Items, End): `End` is `open`, or closed(Dropped) where
`false` stands before the items Dropped. An item is one of

  - goal(Goal)
  - choice(Branches), each plain(Block) or guarded(Condition, Arrow, Block)
  - around(Goal, Position, Block), where Block stands for that argument of findall/3 or its like
*/

%!  term_rule(+Term:callable, -Rule:compound) is det.

term_rule(Term, rule(Head, Neck, Block)) :-
    (   compound(Term),
        compound_name_arguments(Term, Neck, [Head, Body]),
        memberchk(Neck, [:-, -->, =>, ==>])
    ->  body_block(Neck, Body, Block)
    ;   Head = Term,
        Neck = (:-),
        Block = block([], open)
    ).

body_block(Neck, Body, block(Items, open)) :-
    phrase(items(Body, Neck), Items).

items(Body, Neck) -->
    (   { subsumes_term((_, _), Body) }
    ->  { Body = (Left, Right) },
        items(Left, Neck),
        items(Right, Neck)
    ;   { goal_item(Body, Neck, Item) },
        [Item]
    ).

goal_item(Goal, Neck, Item), ( alternatives(Goal, _, _) ; guard(Goal, _, _, _) ) =>
    Item = choice(Branches),
    branches(Goal, Neck, Branches).
goal_item(Goal, Neck, Item), \+ grammar_neck(Neck), collects(Goal, Inner) =>
    Item = around(Goal, 2, Block),
    body_block(Neck, Inner, Block).
goal_item(Goal, _, Item) =>
    Item = goal(Goal).

alternatives(Goal, Left, Right) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Left, Right]),
    memberchk(Name, [;, '|']).

guard(Goal, Condition, Arrow, Then) :-
    compound(Goal),
    compound_name_arguments(Goal, Arrow, [Condition, Then]),
    memberchk(Arrow, [->, *->]).

collects(Goal, Inner) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [_, Inner, _]),
    memberchk(Name, [findall, bagof, setof, aggregate_all]),
    \+ subsumes_term(_^_, Inner).

branches(Goal, Neck, [Branch|Branches]) :-
    (   alternatives(Goal, Left, Right)
    ->  branch(Left, Neck, Branch),
        branches(Right, Neck, Branches)
    ;   branch(Goal, Neck, Branch),
        Branches = []
    ).

branch(Goal, Neck, Branch) :-
    (   guard(Goal, Condition, Arrow, Then)
    ->  Branch = guarded(Condition, Arrow, Block),
        body_block(Neck, Then, Block)
    ;   Branch = plain(Block),
        body_block(Neck, Goal, Block)
    ).

%!  rule_head(+Head:callable, -Name:atom, -Arguments:list) is det.
%
%   Head may have a module, and a guard or a pushback list.

rule_head((Head, _), Name, Arguments) =>
    rule_head(Head, Name, Arguments).
rule_head(_:Head, Name, Arguments) =>
    rule_head(Head, Name, Arguments).
rule_head(Head, Name, Arguments), compound(Head) =>
    compound_name_arguments(Head, Name, Arguments).
rule_head(Head, Name, Arguments) =>
    Name = Head,
    Arguments = [].

%!  block_goal(+Block:compound, -Goal:any) is nondet.
%
%   The goals that Block keeps, other than conditions.

block_goal(block(Items, _), Goal) :-
    member(Item, Items),
    (   Item = goal(Goal)
    ;   Item = around(_, _, Block),
        block_goal(Block, Goal)
    ;   Item = choice(Branches),
        member(Branch, Branches),
        ( Branch = plain(Block) ; Branch = guarded(_, _, Block) ),
        block_goal(Block, Goal)
    ).

%!  grammar_neck(+Neck:atom) is semidet.

grammar_neck(-->).
grammar_neck(==>).

%!  false_goal(+Neck:atom, -Goal:callable) is det.
%
%   Goal is `false` as a rule with Neck writes it.

false_goal(Neck, Goal) :-
    (   grammar_neck(Neck)
    ->  Goal = {false}
    ;   Goal = false
    ).

%!  rule_term(+Rule:compound, -Term:callable) is det.
%
%   Term is the clause for Rule, without the dropped items.

rule_term(rule(Head, _, block([], open)), Term) =>
    Term = Head.
rule_term(rule(Head, Neck, Block), Term) =>
    block_body(Neck, Block, Body),
    Term =.. [Neck, Head, Body].

%!  block_body(+Neck:atom, +Block:compound, -Body:callable) is det.

block_body(Neck, block(Items, End), Body) :-
    maplist(item_goal(Neck), Items, Kept),
    (   End == open
    ->  Goals = Kept
    ;   false_goal(Neck, False),
        append(Kept, [False], Goals)
    ),
    joined(Goals, ',', Body).

item_goal(_, goal(Written), Goal) =>
    Goal = Written.
item_goal(Neck, choice(Branches), Goal) =>
    maplist(branch_goal(Neck), Branches, Goals),
    joined(Goals, ;, Goal).
item_goal(Neck, around(Written, Position, Block), Goal) =>
    block_body(Neck, Block, Inner),
    Written =.. [Name|Arguments0],
    nth1(Position, Arguments0, _, Others),
    nth1(Position, Arguments, Inner, Others),
    Goal =.. [Name|Arguments].

branch_goal(Neck, plain(Block), Goal) =>
    block_body(Neck, Block, Goal).
branch_goal(Neck, guarded(Condition, Arrow, Block), Goal) =>
    block_body(Neck, Block, Then),
    Goal =.. [Arrow, Condition, Then].

joined([Goal|Goals], Connective, Joined) :-
    (   Goals == []
    ->  Joined = Goal
    ;   Joined =.. [Connective, Goal, Rest],
        joined(Goals, Connective, Rest)
    ).

%!  shortened_rule(+Rule0:compound, -Rule:compound) is nondet.
%
%   Rule is Rule0 with one more `false` after the start of its body; the largest loss comes first.

shortened_rule(rule(Head, Neck, Block0), rule(Head, Neck, Block)) :-
    shortened(Block0, Block),
    Block \= block([], _).

shortened(block(Items, End), block(Kept, closed(Dropped))) :-
    \+ (   Items = [goal(Only)],
           failure(Only)
       ),
    append(Kept, Lost, Items),
    (   End = closed(Before)
    ->  Lost \== [],
        append(Lost, Before, Dropped)
    ;   \+ (   last(Kept, goal(Last)),
               failure(Last)
           ),
        Dropped = Lost
    ).
shortened(block(Items0, End), block(Items, End)) :-
    select(Item0, Items0, Item, Items),
    shortened_item(Item0, Item).

failure(Goal) :-
    ground(Goal),
    memberchk(Goal, [fail, false, {fail}, {false}]).

shortened_item(choice(Branches0), choice(Branches)) :-
    select(Branch0, Branches0, Branch, Branches),
    shortened_branch(Branch0, Branch).
shortened_item(around(Goal, Position, Block0), around(Goal, Position, Block)) :-
    shortened(Block0, Block).

shortened_branch(plain(Block0), plain(Block)) :-
    shortened(Block0, Block).
shortened_branch(guarded(Condition, Arrow, Block0), guarded(Condition, Arrow, Block)) :-
    shortened(Block0, Block).
