:- module(nonterm_goal_orders,
          [ reordering/4                % +Source, +Suspects, +Budget, -Change
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../clause_trees').
:- use_module('../proof_budget').
:- use_module('../reach').
:- use_module(edits).

/** <module> Other orders of goals

Only pure goals change places, in clauses without a cut, so the program keeps its answers. In
particular no goal is moved to where it would raise an instantiation error, which would end the loop
too.
*/

%!  reordering(+Source, +Suspects:list(pair), +Budget:compound, -Change:compound) is nondet.
%
%   One of the clauses Suspects, each `Key-Number`, changes. Failing that, so do the other clauses
%   of its predicate, which often share the mistake.

reordering(Source, Suspects, Budget, rewrite(reorder, Edits)) :-
    findall(Orders, (member(Suspect, Suspects), orders(Source, Budget, Suspect, Orders)), Each),
    (   member(Orders, Each),
        member(Edit, Orders),
        Edits = [Edit]
    ;   findall(Key, (member([First|_], Each), edit_key(First, Key)), Found),
        sort(Found, Keys),
        findall(Orders, (member(Key, Keys), orders(Source, Budget, Key-_, Orders)), All),
        between(2, 3, Count),
        length(Chosen, Count),
        subsequence(All, Chosen),
        maplist(member, Edits, Chosen)
    ).

subsequence(_, []).
subsequence(List, [Element|Elements]) :-
    append(_, [Element|Rest], List),
    subsequence(Rest, Elements).

orders(Source, Budget, Key-Number, Orders) :-
    clause_edit(Source, Key, Number, Unchanged, Items),
    Items = [_, _|_],
    \+ nth1(30, Items, _),
    \+ budget_spent(Budget),
    \+ (   block_goal(block(Items, open), Goal),
           ( Goal == ! ; Goal == {!} )
       ),
    Key = Module:_,
    edit_rule(Unchanged, rule(_, Neck, _)),
    foldl(marked(Source, Module, Neck), Items, Marked, 1, _),
    findall(Edit, limit(24, (other_order(Marked, Plan), planned(Plan, Unchanged, Edit))), Orders),
    Orders \== [].

%   A goal is `free` to move, `fixed`, or `parses`: a pure part of a grammar rule, which may pass
%   a goal in braces but not another of its kind.

marked(Source, Module, Neck, Item, old(Position)-Freedom, Position, Next) :-
    Next is Position + 1,
    block_body(Neck, block([Item], open), Goal),
    (   \+ grammar_neck(Neck)
    ->  Called = Goal,
        IfPure = free
    ;   subsumes_term({_}, Goal)
    ->  Goal = {Called},
        IfPure = free
    ;   Called = phrase(Goal, _, _),
        IfPure = parses
    ),
    (   pure_goal(Source, Module, Called)
    ->  Freedom = IfPure
    ;   Freedom = fixed
    ).

%   Orders with one goal moved come first.

other_order(Marked, Plan) :-
    distinct(Plan,
             (   rearranged(Marked, Order),
                 Order \== Marked,
                 \+ forbidden_pass(Order),
                 maplist(arg(1), Order, Plan)
             )).

rearranged(Goals, Order) :-
    select(Goal, Goals, Others),
    select(Goal, Order, Others).
rearranged(Goals, Order) :-
    length(Goals, Length),
    Length =< 5,
    permutation(Goals, Order).

forbidden_pass(Order) :-
    append(_, [old(Later)-Freedom1|Rest], Order),
    member(old(Earlier)-Freedom2, Rest),
    Earlier < Later,
    \+ memberchk(Freedom1-Freedom2, [free-free, free-parses, parses-free]).
