:- module(nonterm_lint_blame,
          [ loop_fault/5,               % +Setting, +Usages, +Program-Key, +Loop, -Fault
            deliberate/2                % +Program, +Fault
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../program').
:- use_module('../source').
:- use_module(clauses).
:- use_module(evidence).
:- use_module(hangs).

/** <module> The clause at fault, and loops that are meant

A loop is the fault of the clause that closes its cycle. If the cycle is in a library, a built-in or
a generator of the user's, which all do what they are meant to, the fault is their caller's.
*/

%!  loop_fault(+Setting:compound, +Usages:list(pair), +Start:pair, +Loop:compound, -Fault:compound)
%!      is det.
%
%   Start is Program-Key, for the call that Loop is about. Fault is cycle(Key, Clause, At), where
%   Clause of Key has the recursive call At; or caller(Key, Clause); or `goal`.

loop_fault(Setting, Usages, Program-Key, Loop, Fault) :-
    loop_outline(Loop, Outline),
    setting_source(Setting, Source),
    reached_keys(Program, Key, Reached),
    include(users_key(Source), Reached, Keys),
    (   memberchk(cycle([_|Steps]), Outline),
        findall(At-cycle(Holder, Clause, At),
                (   member(step(Goal, At), Steps),
                    once(holder(Program, Keys, Goal, At, Holder, Clause))
                ),
                Closing),
        sort(1, @>=, Closing, [_-Cycle|_]),
        findall(Holder, member(_-cycle(Holder, _, _), Closing), Holders),
        \+ generator(Setting, Usages, Key, Holders)
    ->  Fault = Cycle
    ;   memberchk(cycle([step(Builtin, At)]), Outline),
        holder(Program, Keys, Builtin, At, Holder, Clause),
        \+ generator(Setting, Usages, Key, [Holder])
    ->  Fault = caller(Holder, Clause)
    ;   memberchk(Key, Keys),
        calling_clause(Program, Key, Outline, Clause)
    ->  Fault = caller(Key, Clause)
    ;   Fault = goal
    ).

users_key(Source, Key) :-
    key_indicator(Key, Indicator),
    Indicator \= _:'$query'/_,
    \+ source_library_key(Source, Indicator).

holder(Program, Keys, Goal, At, Key, Clause) :-
    functor(Goal, Name, Arity, _),
    member(Key, Keys),
    rule_clause(Program, Key, Clause),
    Clause = clause(_, Body, origin(File, _, _, _)),
    File \== none,
    body_goal(Body, Leaf),
    ( Leaf = call(_, Called, At) ; Leaf = builtin(Called, At) ),
    functor(Called, Name, Arity, _).

generator(Setting, Usages, Start, Holders) :-
    \+ memberchk(Start, Holders),
    member(Key, Holders),
    memberchk(Key-Own, Usages),
    member(Usage, Own),
    usage_generates(Setting, Usage),
    !.

%   Of the rules that the proof goes through, the one that leads to the cycle, or else the last.

calling_clause(Program, Key, Outline, Clause) :-
    findall(Rule, rule_clause(Program, Key, Rule), All),
    (   memberchk(clauses(Origins), Outline),
        include(has_origin(Origins), All, [First|Others])
    ->  Rules = [First|Others]
    ;   Rules = All
    ),
    (   memberchk(cycle([step(_, At)|_]), Outline),
        member(Clause, Rules),
        arg(2, Clause, Body),
        body_goal(Body, Leaf),
        ( Leaf = call(_, _, At) ; Leaf = builtin(_, At) )
    ->  true
    ;   last(Rules, Clause)
    ).

has_origin(Origins, clause(_, _, Origin)) :-
    memberchk(Origin, Origins).

%!  deliberate(+Program, +Fault:compound) is semidet.
%
%   The loop is a server's: it has no way out, and deals with the world on its way round. Output
%   alone counts only if there is no argument, whose base case might have been forgotten.

deliberate(Program, Fault) :-
    ( Fault = cycle(Key, Clause, _) ; Fault = caller(Key, Clause) ),
    (   Fault = cycle(_, _, _)
    ->  program_components(Program, [Key], Components),
        last(Components, Cycle),
        \+ ( member(Member, Cycle),
             program_clauses(Program, Member, Clauses),
             member(clause(_, Body, _), Clauses),
             may_succeed(Cycle, Body)
           )
    ;   Clause = clause(_, Body, _),
        \+ may_succeed([], Body),
        body_leaves(Body, Leaves),
        once(append(_, [builtin(repeat, _)|Later], Leaves)),
        \+ memberchk(cut, Later)
    ),
    reached_keys(Program, Key, Keys),
    member(Reached, Keys),
    rule_clause(Program, Reached, clause(_, Working, _)),
    body_goal(Working, Leaf),
    effect(Leaf, Effect),
    ( Effect == output -> key_indicator(Key, _:_/0) ; true ),
    !.

may_succeed(Cycle, and(Left, Right)) =>
    may_succeed(Cycle, Left),
    may_succeed(Cycle, Right).
may_succeed(Cycle, or(Left, Right)) =>
    ( may_succeed(Cycle, Left) -> true ; may_succeed(Cycle, Right) ).
may_succeed(Cycle, if(Condition, Then, Else)) =>
    may_succeed(Cycle, or(and(Condition, Then), Else)).
may_succeed(Cycle, soft_if(Condition, Then, Else)) =>
    may_succeed(Cycle, or(and(Condition, Then), Else)).
may_succeed(Cycle, scope(Body)) =>
    may_succeed(Cycle, Body).
may_succeed(Cycle, call(Key, _, _)) =>
    \+ memberchk(Key, Cycle).
may_succeed(_, Body) =>
    Body \== fail.

effect(opaque(_, _, _), world).
effect(Leaf, Effect) :-
    leaf_properties(Leaf, Properties),
    (   memberchk(output, Properties)
    ->  Effect = output
    ;   member(Property, Properties),
        worldly(Property)
    ->  Effect = world
    ).

worldly(assumes(outside_returns)).
worldly(reads(_, _, _)).
worldly(adds(_, _, _)).
worldly(removes(_, _)).
worldly(sets(_, _, _, _)).
