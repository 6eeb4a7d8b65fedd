:- module(nonterm_finite_counters,
          [ counter_step/4              % +Program, +Root, +Loop, -Step
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../../program/leaves', [map_leaves/3]).
:- use_module('../../program/resources').
:- use_module(models).
:- use_module(reach).
:- use_module(surroundings).

/** <module> Loops that count in a flag or a global variable

If every write that can happen during the loop moves the counter the same way, a value that it once
had stays a bound on it, even after backtracking. The model passes the latest such bound along as
an argument. `Sense` is `>=` for a counter that rises, and `=<` for one that falls.
*/

%!  counter_step(+Program, +Root:compound, +Loop:list, -Step:compound) is semidet.

counter_step(Program, Root, Loop, step(counts(Loop, Counter, Sense), Changes)) :-
    setof(Written, written_counter(Program, Loop, Written), Counters),
    \+ program_distrusts(Program, integer_arithmetic),
    forall(member(Key, Loop), program_tabling(Program, Key, none)),
    member(Counter, Counters),
    member(Sense, [>=, =<]),
    surrounding_leaves(Program, Root, Loop, without_steps(Counter-Sense), Leaves),
    \+ ( member(Leaf, Leaves), may_restore(Leaf, Counter) ),
    !,
    foldl(counting_predicate(Program, Loop, Counter-Sense), Loop, Changes, []).

written_counter(Program, Loop, counter(Store, Name)) :-
    key_leaf(Program, Loop, Goal),
    ( accessor(Program, Loop, Goal, Body) -> body_goal(Body, Leaf) ; Leaf = Goal ),
    leaf_property(Leaf, sets(Store, Name, _, kept)),
    atom(Name).

% The call is the same as Body, which reads or writes a counter.
accessor(Program, Loop, call(Key, Goal, _), Body) :-
    \+ ord_memberchk(Key, Loop),
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, [Clause]),
    copy_term(Clause, clause(Head, Body, _)),
    once(( body_goal(Body, Leaf), leaf_property(Leaf, gets(_, _, _)) )),
    \+ body_goal(Body, cut),
    subsumes_term(Head, Goal),
    Head = Goal.

unfolded(Program, Loop, Leaf, Body) :-
    ( accessor(Program, Loop, Leaf, Inner) -> Body = Inner ; Body = Leaf ).

without_steps(Motion, Body, Masked) :-
    masked(Body, Motion, [], _, Masked).

% Ahead holds the variables that are known to be at or beyond the counter's present value.
masked(and(A, B), Motion, Ahead0, Ahead, Masked) =>
    Masked = and(First, Second),
    masked(A, Motion, Ahead0, Ahead1, First),
    masked(B, Motion, Ahead1, Ahead, Second).
masked(if(C, T, E), Motion, Ahead0, Ahead, Masked) =>
    Masked-Ahead = if(If, Then, Else)-[],
    masked(C, Motion, Ahead0, Ahead1, If),
    masked(T, Motion, Ahead1, _, Then),
    ( forall(body_goal(C, Leaf), passive(Leaf)) -> Ahead2 = Ahead0 ; Ahead2 = [] ),
    masked(E, Motion, Ahead2, _, Else).
masked(or(A, B), Motion, _, Ahead, Masked) =>
    Masked-Ahead = or(Left, Right)-[],
    maplist(without_steps(Motion), [A, B], [Left, Right]).
masked(catch(A, Ball, B), Motion, _, Ahead, Masked) =>
    Masked-Ahead = catch(Goal, Ball, Recovery)-[],
    maplist(without_steps(Motion), [A, B], [Goal, Recovery]).
masked(Leaf, Counter-Sense, Ahead0, Ahead, Masked) =>
    ( reading(Leaf, Counter, Value), var(Value) -> Ahead1 = [Value] ; Ahead1 = Ahead0 ),
    (   writing(Leaf, Counter, Written)
    ->  Ahead = [],
        ( is_step(Written, Sense, Ahead1) -> Masked = true ; Masked = Leaf )
    ;   Masked = Leaf,
        (   Leaf = builtin(Result is Expression, _),
            var(Result),
            is_step(value(Expression), Sense, Ahead1)
        ->  Ahead = [Result|Ahead1]
        ;   ( passive(Leaf) ; reading(Leaf, Counter, _) )
        ->  Ahead = Ahead1
        ;   Ahead = []
        )
    ).

% It has one answer at most, and writes no counter.
passive(Leaf) :-
    (   atom(Leaf)
    ->  true
    ;   Leaf = builtin(_, _),
        leaf_property(Leaf, semidet),
        \+ leaf_property(Leaf, sets(_, _, _, _))
    ).

reading(Leaf, counter(Store, Name), Value) :-
    leaf_property(Leaf, gets(Store, Key, Value)),
    Key == Name.

% Written is term(Value), or value(Expression) if the goal evaluates it.
writing(Leaf, counter(Store, Name), Written) :-
    leaf_property(Leaf, sets(Store, Key, Value, kept)),
    Key == Name,
    ( Store == flag, subsumes_term(value(_), Value) -> Written = Value ; Written = term(Value) ).

is_step(term(Value), _, Ahead) :-
    var(Value),
    contains_var(Value, Ahead).
is_step(value(Expression), Sense, Ahead) :-
    (   var(Expression)
    ->  is_step(term(Expression), Sense, Ahead)
    ;   offset(Expression, Base, Offset),
        is_step(term(Base), Sense, Ahead),
        call(Sense, Offset, 0)
    ).

offset(Base + Offset, Base, Offset) :-
    integer(Offset).
offset(Offset + Base, Base, Offset) :-
    integer(Offset).
offset(Base - Amount, Base, Offset) :-
    integer(Amount),
    Offset is -Amount.

counting_predicate(Program, Loop, Motion, Key) -->
    { entrance(count, integer, Key, Head, Start),
      model_clause(Key, Head, Start, Entrance),
      extended_key(count, Key, Extended),
      copied_clauses(Program, Key, Clauses),
      maplist(counting_clause(Program, Loop-Motion), Clauses, Counting)
    },
    [Key-[Entrance], Extended-Counting].

counting_clause(Program, Loop-Motion, clause(Head, Body, Origin),
                clause(Extended, Counting, Origin)) :-
    extended_head(Head, Bound, Extended),
    map_leaves(unfolded(Program, Loop), Body, Unfolded),
    counting(Unfolded, Loop-Motion, Bound, _, Counting).

counting(and(A, B), Context, Bound0, Bound, Model),
        Context = _-(Counter-Sense), reading(A, Counter, Value), \+ writing(A, Counter, _),
        var(Value), evaluates_first(B, Value) =>
    comparison(Sense, Value, Bound0, Test),
    Model = and(A, and(Test, Rest)),
    counting(B, Context, Value, Bound, Rest).
counting(and(A, B), Context, Bound0, Bound, Model) =>
    Model = and(First, Rest),
    counting(A, Context, Bound0, Bound1, First),
    counting(B, Context, Bound1, Bound, Rest).
counting(if(C, T, E), Context, Bound0, Bound, Model) =>
    Model-Bound = if(If, Then, Else)-Bound0,
    counting(C, Context, Bound0, Bound1, If),
    counting(T, Context, Bound1, _, Then),
    counting(E, Context, Bound0, _, Else).
counting(or(A, B), Context, Bound0, Bound, Model) =>
    Model-Bound = or(Left, Right)-Bound0,
    counting(A, Context, Bound0, _, Left),
    counting(B, Context, Bound0, _, Right).
counting(call(Key, Goal, At), Loop-_, Bound0, Bound, Model), ord_memberchk(Key, Loop) =>
    Bound = Bound0,
    extended_call(count, call(Key, Goal, At), Bound0, Model).
counting(Leaf, _-(Counter-Sense), Bound0, Bound, Model),
        writing(Leaf, Counter, value(New)), compound(New), reading(Leaf, Counter, Old) =>
    comparison(Sense, Old, Bound0, Test),
    Model = and(Leaf, and(Test, builtin(Bound is New, at(none, 0)))).
counting(Leaf, _-(Counter-_), _, Bound, Model), writing(Leaf, Counter, term(Value)) =>
    Model-Bound = Leaf-Value.
counting(Body, _, Bound0, Bound, Model) =>
    Model-Bound = Body-Bound0.

comparison(Sense, Value, Bound, builtin(Test, at(none, 0))) :-
    Test =.. [Sense, Value, Bound].

% If Value is no number, the added comparison raises as the next goal would.
evaluates_first(Body, Value) :-
    once(body_goal(Body, Leaf)),
    Leaf = builtin(Goal, _),
    Goal =.. [Name, Left, Right],
    (   Name == is
    ->  contains_var(Value, Right)
    ;   memberchk(Name, [<, >, =<, >=, =:=, =\=]),
        contains_var(Value, Left-Right)
    ),
    \+ starts_in_catch(Body).

starts_in_catch(Body) :-
    Body =.. [Name, First|_],
    ( memberchk(Name, [and, or, if]) -> starts_in_catch(First) ; Name \== builtin ).
