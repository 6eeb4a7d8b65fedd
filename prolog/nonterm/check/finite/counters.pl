:- module(nonterm_check_finite_counters,
          [ counter_holds/4,            % +Program, +Root, +Reason, +Changes
            without_advances/3          % +Counter-Sense, +Body, -Excused
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module('../../program/leaves', [map_leaves/3]).
:- use_module('../../program/resources').
:- use_module(interference).
:- use_module(models).

/** <module> Checking a model of a loop that counts in a flag or a global variable

While the loop runs, the counter only moves in one sense. So each comparison that the model adds,
of a value that is read with one that the counter had earlier, is true, and changes nothing.
*/

%!  counter_holds(+Program, +Root:compound, +Reason:compound, +Changes:list(pair)) is semidet.

counter_holds(Program, Root, counts(Loop, Counter, Sense), Changes) :-
    is_loop(Program, Root, Loop),
    Counter = counter(_, Name),
    atom(Name),
    memberchk(Sense, [>=, =<]),
    never_restored(Program, [Root], Loop, without_advances(Counter-Sense), Counter),
    maplist(longer_key(count), Loop, New),
    only_changes(Program, Changes, Loop, New),
    forall(member(Key, Loop), carries_bound(Program, Changes, model(Loop, Counter, Sense), Key)).

%!  without_advances(+Motion:pair, +Body:any, -Excused:any) is det.
%
%   Excused lacks the writes that move the counter in the right sense.

without_advances(Motion, Body, Excused) :-
    excused(Motion, [], Body, Excused).

excused(Motion, Safe, Body, Excused) :-
    excused(Body, Motion, Excused, Safe, _).

% Safe has the variables whose values may be written now: they were computed from the counter,
% which no goal can have written since, not even before backtracking.
excused(Body, Motion, Excused, Safe0, Safe) :-
    (   Body = and(A, B)
    ->  Excused = and(C, D),
        excused(A, Motion, C, Safe0, Safe1),
        excused(B, Motion, D, Safe1, Safe)
    ;   Body = if(Test, A, B)
    ->  Excused = if(Own, C, D),
        excused(and(Test, A), Motion, and(Own, C), Safe0, _),
        ( body_goal(Test, Leaf), \+ leaves_alone(Leaf) -> Otherwise = [] ; Otherwise = Safe0 ),
        excused(Motion, Otherwise, B, D),
        Safe = []
    ;   ( Body-Excused = or(A, B)-or(C, D) ; Body-Excused = catch(A, Ball, B)-catch(C, Ball, D) )
    ->  maplist(excused(Motion, []), [A, B], [C, D]),
        Safe = []
    ;   excused_leaf(Body, Motion, Excused, Safe0, Safe)
    ).

excused_leaf(Leaf, Counter-Sense, Excused, Safe0, Safe) :-
    (   access(Leaf, Counter, gets(Value))
    ->  ( var(Value) -> Known = [Value] ; Known = Safe0 ),
        Kept = Known
    ;   Known = Safe0,
        ( leaves_alone(Leaf) -> Kept = Known ; Kept = [] )
    ),
    (   access(Leaf, Counter, Write),
        ( Write = stores(New), var(New) ; Write = computes(New) ),
        moves(New, Sense, Known)
    ->  Excused-Safe = true-[]
    ;   Excused = Leaf,
        (   leaf_property(Leaf, sets(_, _, _, _))
        ->  Safe = []
        ;   Leaf = builtin(Result is Expression, _),
            var(Result),
            moves(Expression, Sense, Known)
        ->  Safe = [Result|Known]
        ;   Safe = Kept
        )
    ).

leaves_alone(Leaf) :-
    (   Leaf = builtin(_, _)
    ->  leaf_properties(Leaf, Properties),
        memberchk(semidet, Properties),
        \+ memberchk(sets(_, _, _, _), Properties)
    ;   memberchk(Leaf, [true, fail, cut])
    ).

access(Leaf, counter(Store, Name), Access) :-
    leaf_property(Leaf, Property),
    (   Property = gets(Store, Key, Value)
    ->  Access = gets(Value)
    ;   Property = sets(Store, Key, Value, kept),
        (   Store == flag,
            nonvar(Value),
            Value = value(Expression)
        ->  Access = computes(Expression)
        ;   Access = stores(Value)
        )
    ),
    Key == Name.

moves(Expression, Sense, Safe) :-
    (   var(Expression)
    ->  Base-Sign-Amount = Expression-1-0
    ;   member(Expression-Sign, [(Base + Amount)-1, (Amount + Base)-1, (Base - Amount)-(-1)])
    ),
    integer(Amount),
    member(Variable, Safe),
    Variable == Base,
    ( Sense == (>=) -> Sign * Amount >= 0 ; Sign * Amount =< 0 ).

carries_bound(Program, Changes, Model, Key) :-
    program_tabling(Program, Key, none),
    entrance_body(count, integer, Key, Head, Start),
    changed_clauses(Changes, Key, Entrance),
    same_clauses(Entrance, [clause(Head, Start, _)]),
    program_clauses(Program, Key, Original),
    findall(clause(Longer, Bounded, Origin),
            (   member(clause(Own, Body, Origin), Original),
                longer_goal(Own, Bound, Longer),
                map_leaves(in_line(Program, Model), Body, Whole),
                bounded(Whole, Model, Bounded, Bound, _)
            ),
            Expected),
    longer_key(count, Key, LongerKey),
    changed_clauses(Changes, LongerKey, Clauses),
    same_clauses(Clauses, Expected).

% A predicate of one clause that reads a counter is written out. The loop reaches that clause, so
% its writes have been checked.
in_line(Program, model(Loop, _, _), Leaf, Body) :-
    (   Leaf = call(Key, Goal, _),
        \+ memberchk(Key, Loop),
        program_tabling(Program, Key, none),
        program_clauses(Program, Key, [Only]),
        copy_term(Only, clause(Head, Own, _)),
        subsumes_term(Head, Goal),
        \+ body_goal(Own, cut),
        \+ \+ ( body_goal(Own, Part), leaf_property(Part, gets(_, _, _)) )
    ->  Head-Body = Goal-Own
    ;   Body = Leaf
    ).

% The counter has been at or beyond Bound0 before Body, and at or beyond Bound after it.
bounded(Body, Model, Bounded, Bound0, Bound) :-
    Model = model(Loop, Counter, Sense),
    Test =.. [Sense, Value, Bound0],
    Compare = builtin(Test, at(none, 0)),
    (   Body = and(A, B)
    ->  (   findall(Access, access(A, Counter, Access), [gets(_)]),
            access(A, Counter, gets(Value)),
            var(Value),
            needs_number(B, Value)
        ->  Bounded = and(A, and(Compare, D)),
            Bound1 = Value
        ;   Bounded = and(C, D),
            bounded(A, Model, C, Bound0, Bound1)
        ),
        bounded(B, Model, D, Bound1, Bound)
    ;   Body = if(Condition, A, B)
    ->  Bounded-Bound = if(Own, C, D)-Bound0,
        bounded(Condition, Model, Own, Bound0, Bound1),
        bounded(A, Model, C, Bound1, _),
        bounded(B, Model, D, Bound0, _)
    ;   Body = or(A, B)
    ->  Bounded-Bound = or(C, D)-Bound0,
        bounded(A, Model, C, Bound0, _),
        bounded(B, Model, D, Bound0, _)
    ;   Body = call(Key, _, _),
        memberchk(Key, Loop)
    ->  longer_call(count, Body, Bound0, Bounded),
        Bound = Bound0
    ;   access(Body, Counter, computes(New)),
        compound(New),
        access(Body, Counter, gets(Value))
    ->  Bounded = and(Body, and(Compare, builtin(Bound is New, at(none, 0))))
    ;   access(Body, Counter, stores(Stored))
    ->  Bounded-Bound = Body-Stored
    ;   Bounded-Bound = Body-Bound0
    ).

% The first goal of Body evaluates Value.
needs_number(builtin(_ is Expression, _), Value) =>
    contains_var(Value, Expression).
needs_number(builtin(Test, _), Value) =>
    memberchk(Test, [_ < _, _ > _, _ =< _, _ >= _, _ =:= _, _ =\= _]),
    contains_var(Value, Test).
needs_number(Body, Value) =>
    memberchk(Body, [and(First, _), or(First, _), if(First, _, _)]),
    needs_number(First, Value).
