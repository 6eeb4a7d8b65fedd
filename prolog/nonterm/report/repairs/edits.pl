:- module(nonterm_edits,
          [ clause_edit/5,              % +Source, +Key, +Number, -Edit, -Items
            edit_key/2,                 % ?Edit, ?Key
            edit_written/2,             % ?Edit, ?Written
            edit_plan/2,                % ?Edit, ?Plan
            edit_rule/2,                % +Edit, -Rule
            edit_front/2,               % +Edit, -Goals
            planned/3,                  % +Plan, +Edit0, -Edit
            goal_in_front/3,            % +Goal, +Edit0, -Edit
            changed_source/3            % +Change, +Source0, -Source
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../source').
:- use_module('../clause_trees').

/** <module> Changes to a program

A *change* is table(Keys), or rewrite(Kind, Edits). An *edit* gives the clause `number` of `key`,
which is `written`, a new body. Its `plan` lists old(Position) for a goal that the body has, and
new(Goal) for one over the variables of the clause.
*/

%!  edit_key(?Edit:compound, ?Key:compound) is det.
%!  edit_written(?Edit:compound, ?Written:compound) is det.
%!  edit_plan(?Edit:compound, ?Plan:list) is det.

:- record edit(key, number, written, plan).

%!  clause_edit(+Source, +Key:compound, ?Number:positive_integer, -Edit:compound, -Items:list)
%!      is nondet.
%
%   Edit leaves a rule of Key, whose body has Items, as it is.

clause_edit(Source, Key, Number, Edit, Items) :-
    source_clauses(Source, Key, Clauses),
    nth1(Number, Clauses, Written),
    Written = written(Term, _, _),
    term_rule(Term, rule(_, _, block(Items, open))),
    Items \== [],
    findall(old(Position), nth1(Position, Items, _), Plan),
    make_edit([key(Key), number(Number), written(Written), plan(Plan)], Edit).

%!  planned(+Plan:list, +Edit0:compound, -Edit:compound) is det.
%!  goal_in_front(+Goal:callable, +Edit0:compound, -Edit:compound) is det.

planned(Plan, Edit0, Edit) :-
    set_plan_of_edit(Plan, Edit0, Edit).

goal_in_front(Goal, Edit0, Edit) :-
    edit_written(Edit0, written(Term, _, _)),
    term_rule(Term, rule(_, Neck, _)),
    ( grammar_neck(Neck) -> Item = {Goal} ; Item = Goal ),
    edit_plan(Edit0, Plan),
    planned([new(Item)|Plan], Edit0, Edit).

%!  edit_rule(+Edit:compound, -Rule:compound) is det.

edit_rule(Edit, rule(Head, Neck, block(Items, open))) :-
    edit_written(Edit, written(Term, _, _)),
    term_rule(Term, rule(Head, Neck, block(Old, open))),
    edit_plan(Edit, Plan),
    maplist(planned_item(Old), Plan, Items).

planned_item(Old, old(Position), Item) =>
    nth1(Position, Old, Item).
planned_item(_, new(Goal), Item) =>
    Item = goal(Goal).

%!  edit_front(+Edit:compound, -Goals:callable) is semidet.
%
%   Edit adds a goal. Goals is all that it puts before the first goal of the old body.

edit_front(Edit, Goals) :-
    edit_plan(Edit, Plan),
    Plan = [new(_)|_],
    once(append(Front, [old(1)|_], Plan)),
    planned(Front, Edit, Short),
    edit_rule(Short, rule(_, Neck, Block)),
    block_body(Neck, Block, Goals).

%!  changed_source(+Change:compound, +Source0, -Source) is det.

changed_source(table(Keys), Source0, Source) =>
    foldl(tabled, Keys, Source0, Source).
changed_source(rewrite(_, Edits), Source0, Source) =>
    foldl(edited, Edits, Source0, Source).

tabled(Key, Source0, Source) :-
    source_with_table(Source0, Key, Source).

edited(Edit, Source0, Source) :-
    edit_rule(Edit, Rule),
    rule_term(Rule, Term),
    edit_key(Edit, Key),
    edit_number(Edit, Number),
    source_clauses(Source0, Key, Clauses0),
    nth1(Number, Clauses0, _, Others),
    edit_written(Edit, written(_, Names, Origin)),
    nth1(Number, Clauses, written(Term, Names, Origin), Others),
    source_with_clauses(Source0, Key, Clauses, Source).
