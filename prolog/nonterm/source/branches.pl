:- module(nonterm_source_branches,
          [ certain_items/2             % +Items0, -Items
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(clause_forms).
:- use_module(syntax).
:- use_module(versions).

/** <module> Text that may or may not be loaded

A clause of it may be absent, as versions.pl describes. A declaration or an import spoils its
predicate.

The walk keeps a stack of the open conditionals. Each is a list of `branch(Name, Truth, Cause,
Keys)`, latest first: Keys are those to which the branch gives a clause if it is taken.
*/

%!  certain_items(+Items0:list, -Items:list) is det.
%
%   Items has the consequences of each `perhaps` and `branch` of Items0 in their place.

certain_items(Items0, Items) :-
    phrase(certain(Items0, []), Items).

certain([], _) -->
    [].
certain([Item|Items], Open0) -->
    (   { Item = perhaps(Inner, Cause) }
    ->  foldl(uncertain(Cause), Inner),
        { Inner = [clause(Key, _, _)|_] -> defining([Key], Open0, Open) ; Open = Open0 }
    ;   { Item = branch(Name, Truth, Cause) }
    ->  branch(Name, branch(Name, Truth, Cause, []), Open0, Open)
    ;   [Item],
        { Open = Open0 }
    ),
    certain(Items, Open).

branch(if, Branch, Open, [[Branch]|Open]) -->
    [].
branch(elif, Branch, [Branches|Open], [[Branch|Branches]|Open]) -->
    [].
branch(else, Branch, [Branches|Open], [[Branch|Branches]|Open]) -->
    [].
branch(unclosed, _, [_|Open], Open) -->
    [].
branch(endif, _, [Branches|Outer], Open) -->
    { always_defined(Branches, Keys), defining(Keys, Outer, Open) },
    (   { Outer == [] }
    ->  { Branches = [branch(_, _, Cause, _)|_] },
        foldl(declared(Cause), Keys)
    ;   []
    ).

defining(_, [], []).
defining(New, [[branch(Name, Truth, Cause, Keys0)|Earlier]|Open],
         [[branch(Name, Truth, Cause, Keys)|Earlier]|Open]) :-
    append(New, Keys0, Keys).

always_defined(Branches, Keys) :-
    (   ( memberchk(branch(else, _, _, _), Branches) ; memberchk(branch(_, true, _, _), Branches) )
    ->  convlist(possible_keys, Branches, Sets),
        ord_intersection(Sets, Keys)
    ;   Keys = []
    ).

possible_keys(branch(_, Truth, _, Keys), Set) :-
    Truth \== false,
    sort(Keys, Set).

declared(Cause, Key) -->
    [property(Key, declared, Cause)].

uncertain(Cause, Item) -->
    (   { Item = clause(Key, Owner, entry(Plain, Term, Names, File, Line)) }
    ->  { guarded_rule(present([]), Plain, Rule) },
        [property(Key, versions, Cause), clause(Key, Owner, entry(Rule, Term, Names, File, Line))]
    ;   { Item = perhaps(Inner, Own) }
    ->  foldl(uncertain(Own), Inner)
    ;   { Item = branch(_, _, _) }
    ->  []
    ;   { memberchk(Item, [property(Key, _, _), import(Key, _, _)]) }
    ->  [Item, unmodelled(predicate(Key), Cause)]
    ;   { Item = text(File, _, _) }
    ->  [optional(File), Item]
    ;   { Item = library(Library, certain, Why) }
    ->  [library(Library, maybe, Why)]
    ;   { changes_reading(Item) }
    ->  [unmodelled(everything, Cause)]
    ;   { Item = directive(Term, Module, At), directive_goal(Term, Goal),
          nonvar(Goal),
          memberchk(Goal, [record(_), arithmetic_function(_)])
        }
    ->  [directive(Term, Module, At), unmodelled(undefined, Cause)]
    ;   [Item]
    ).

% A new operator only makes more text readable.
changes_reading(flag(Flag, _, _)) :-
    syntax_flag(Flag).
changes_reading(operator(Names)) :-
    ( member(Name, Names) ; Name = Names ),
    atom(Name),
    current_op(_, _, system:Name).
