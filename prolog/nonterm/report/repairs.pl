:- module(nonterm_repairs,
          [ loop_repairs/5              % +Source, +Subject, +Suspects, +Budget, -Repairs
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../program').
:- use_module('../source').
:- use_module(budget).
:- use_module(reach).
:- use_module(rules).

/** <module> Changes that are proved to end a loop

A repair is repair(Change, RepairedSource, Verdict). The change is table(Keys) or reorder(Moves),
each moved(Key, Number, Rule, Written). Only pure goals change places, in clauses without a
cut, so the program keeps its answers. In particular no goal is moved to where it would raise an
instantiation error, which would end the loop too.
*/

%!  loop_repairs(+Source, +Subject:compound, +Suspects:list(pair), +Budget:compound,
%!               -Repairs:list) is det.
%
%   At most one reordering and one tabling, under each of which Subject is proved to terminate.
%   Suspects holds `Key-Number` for the clauses that keep the loop going.

loop_repairs(Source, Subject, Suspects, Budget, Repairs) :-
    findall(Changes, changes(Source, Subject, Suspects, Budget, Changes), Open),
    found_repairs(Open, 1, Source, Subject, Budget, Repairs0),
    sort(1, @=<, Repairs0, Repairs).

%   Every kind of change gets a cheap try before any gets a dear one.

found_repairs(Kinds, Effort, Source, Subject, Budget, Repairs) :-
    (   Effort > 3
    ->  Repairs = []
    ;   foldl(try_kind(Effort, Source, Subject, Budget), Kinds, Repairs-Open, Later-[]),
        (   Repairs \== Later,
            Effort >= 2
        ->  Later = []
        ;   Harder is Effort + 1,
            found_repairs(Open, Harder, Source, Subject, Budget, Later)
        )
    ).

try_kind(Effort, Source, Subject, Budget, Changes, Repairs-Open, RepairsTail-OpenTail) :-
    (   member(Change, Changes),
        \+ budget_spent(Budget),
        changed_source(Change, Source, Repaired),
        proves(Budget, Effort, terminates, Repaired, Subject, Verdict)
    ->  Repairs = [repair(Change, Repaired, Verdict)|RepairsTail],
        Open = OpenTail
    ;   Repairs = RepairsTail,
        Open = [Changes|OpenTail]
    ).

changed_source(table(Keys), Source0, Source) :-
    foldl(tabled, Keys, Source0, Source).
changed_source(reorder(Moves), Source0, Source) :-
    foldl(reordered, Moves, Source0, Source).

tabled(Key, Source0, Source) :-
    source_with_table(Source0, Key, Source).

reordered(moved(Key, Number, Rule, written(_, Names, Origin)), Source0, Source) :-
    rule_term(Rule, Term),
    source_clauses(Source0, Key, Clauses0),
    nth1(Number, Clauses0, _, Others),
    nth1(Number, Clauses, written(Term, Names, Origin), Others),
    source_with_clauses(Source0, Key, Clauses, Source).

changes(Source, _, Suspects, Budget, Changes) :-
    findall(reorder(Moves), limit(40, moves(Source, Suspects, Budget, Moves)), Changes).
changes(Source, Subject, Suspects, _, Changes) :-
    subject_program(Source, Subject, Program, Root),
    program_semantics(Program, prolog),
    program_components(Program, [Root], Components),
    findall(Key,
            (   member(Key-_, Suspects),
                member(Component, Components),
                memberchk(Key, Component),
                recursive(Program, Component),
                program_tabling(Program, Key, none)
            ),
            Found),
    list_to_set(Found, Keys),
    findall(table(Tabled), one_or_all(Keys, Tabled), Changes).

recursive(_, [_, _|_]) =>
    true.
recursive(Program, [Key]) =>
    program_clauses(Program, Key, Clauses),
    once(( member(clause(_, Body, _), Clauses),
           body_goal(Body, call(Key, _, _))
         )).

one_or_all(Keys, [Key]) :-
    member(Key, Keys).
one_or_all(Keys, Keys) :-
    Keys = [_, _|_].

%   One suspect clause changes; failing that, so do the other clauses of its predicate, which
%   often share the mistake.

moves(Source, Suspects, Budget, Moves) :-
    findall(Orders, (member(Suspect, Suspects), orders(Source, Budget, Suspect, Orders)), Each),
    (   member(Orders, Each),
        member(Move, Orders),
        Moves = [Move]
    ;   findall(Key, member([moved(Key, _, _, _)|_], Each), Found),
        sort(Found, Keys),
        findall(Orders, (member(Key, Keys), orders(Source, Budget, Key-_, Orders)), All),
        between(2, 3, Count),
        length(Chosen, Count),
        subsequence(All, Chosen),
        maplist(member, Moves, Chosen)
    ).

subsequence(_, []).
subsequence(List, [Element|Elements]) :-
    append(_, [Element|Rest], List),
    subsequence(Rest, Elements).

orders(Source, Budget, Key-Number, Orders) :-
    source_clauses(Source, Key, Clauses),
    nth1(Number, Clauses, Written),
    Written = written(Term, _, _),
    term_rule(Term, rule(Head, Neck, block(Items, open))),
    Items = [_, _|_],
    \+ budget_spent(Budget),
    \+ (   block_goal(block(Items, open), Goal),
           ( Goal == ! ; Goal == {!} )
       ),
    Key = Module:_,
    foldl(marked(Source, Module, Neck), Items, Marked, 1, _),
    findall(moved(Key, Number, rule(Head, Neck, block(Order, open)), Written),
            limit(24, other_order(Marked, Order)),
            Orders),
    Orders \== [].

%   A goal is `free` to move, `fixed`, or `parses`: a pure part of a grammar rule, which may pass
%   a goal in braces but not another of its kind.

marked(Source, Module, Neck, Item, goal(Position, Freedom, Item), Position, Next) :-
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

other_order(Marked, Items) :-
    distinct(Positions,
             (   rearranged(Marked, Order),
                 Order \== Marked,
                 \+ forbidden_pass(Order),
                 maplist(arg(1), Order, Positions)
             )),
    maplist(arg(3), Order, Items).

rearranged(Goals, Order) :-
    select(Goal, Goals, Others),
    select(Goal, Order, Others).
rearranged(Goals, Order) :-
    length(Goals, Length),
    Length =< 5,
    permutation(Goals, Order).

forbidden_pass(Order) :-
    append(_, [goal(Later, Freedom1, _)|Rest], Order),
    member(goal(Earlier, Freedom2, _), Rest),
    Earlier < Later,
    \+ memberchk(Freedom1-Freedom2, [free-free, free-parses, parses-free]).
