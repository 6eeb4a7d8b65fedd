:- module(nonterm_check_finite_refusals,
          [ after_failure/4             % +Program, +Body, +State0, -State
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../../program/outcomes', [copying/3]).
:- use_module('../../program/set_operations').
:- use_module(comparisons).
:- use_module(flags).
:- use_module(runs).

/** <module> The facts that hold where a goal has failed

They speak only of terms that were ground when it was called.
*/

%!  after_failure(+Program, +Body:any, +State0:compound, -State:compound) is semidet.
%
%   Fails if Body would have succeeded.

after_failure(Program, Body, State0, State) :-
    phrase(separately([Body], in(Program, State0, 3)), Facts),
    noting(Facts, State0, State).

% Each alternative was tried with the unbound variables as they were, unless an earlier one cut.
separately([], _) -->
    [].
separately([Body|Bodies], In) -->
    { In = in(_, state(_, _, Facts), _),
      copy_term(Facts-Body, Facts-Own)
    },
    refused(Own, In),
    ( { body_goal(Body, cut) } -> [] ; separately(Bodies, In) ).

refused(Body, In) -->
    { In = in(Program, State, _) },
    (   { untouched(State, Body), run_answers(Program, Body, 1, Answers) }
    ->  { Answers == [] }
    ;   { refusal(Body, In, Reason) }
    ->  reason(Reason, In)
    ;   []
    ).

refusal(scope(Body), _, same(Body)).
refusal(if(Body, true, fail), _, same(Body)).
refusal(if(builtin(Test, At), fail, true), in(_, State, _), same(builtin(A == B, At))) :-
    ( Test = (A \== B) ; Test = (A \= B) ),
    holds(State, ground, Test).
refusal(or(A, B), _, each([A, B])).
refusal(and(A, B), _, same(A)) :-
    ( B == true ; B == cut ).
refusal(and(A, B), in(Program, State, _), same(B)) :-
    (   A = builtin(Left = Right, _)
    ->  residue(Left, Right, State, [])
    ;   A = builtin(Goal, _),
        copying(Goal, Original, Copy)
    ->  term_variables(Original, Variables),
        partition(holds(State, ground), Variables, Fixed, Unbound),
        untouched(State, Unbound),
        copy_term(Fixed-Original, Fixed-Duplicate),
        residue(Copy, Duplicate, State, [])
    ;   untouched(State, A),
        run_answers(Program, A, 1, [A])
    ).
refusal(and(A, B), In, unvisited(Key)) :-
    In = in(Program, State, _),
    set_operation(Program, A, element(Element, List, unordered)),
    var(Element),
    untouched(State, Element),
    ( B = builtin(Test, _) ; B = if(builtin(Test, _), fail, true) ),
    Test =.. [_, Left, Right],
    ( Left == Element -> Element = Right ; Right == Element, Element = Left ),
    holds(State, ground, Element),
    \+ phrase(refused(B, In), _),
    missing(element(Element, List, unordered), State, Key).
refusal(builtin(A = B, _), in(_, State, _), Reason) :-
    residue(A, B, State, Equations),
    ( Equations = [] -> Reason = impossible ; Equations = [X = Y], Reason = different(X, Y) ).
refusal(builtin(A == B, _), _, Reason) :-
    ( A == B -> Reason = impossible ; Reason = different(A, B) ).
refusal(builtin(Test, _), in(_, State, _), true(Negation)) :-
    Test =.. [Operator, A, B],
    negation(Operator, Negated, Kind),
    ( Kind == values -> maplist(integral(State), [A, B]) ; holds(State, ground, Test) ),
    Negation =.. [Negated, A, B].
refusal(Leaf, in(Program, State, _), unvisited(Key)) :-
    set_operation(Program, Leaf, Operation),
    missing(Operation, State, Key).
refusal(call(Key, Goal, At), in(Program, _, Depth), deeper(Bodies)) :-
    Depth > 0,
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, Clauses),
    length(Clauses, Count),
    Count =< 4,
    maplist(as_body(Goal, At), Clauses, Bodies).

as_body(Goal, At, Stored, and(builtin(Goal = Head, At), Body)) :-
    copy_term(Stored, clause(Head, Body, _)).

negation(<, >=, values).
negation(>, =<, values).
negation(=<, >, values).
negation(>=, <, values).
negation(=\=, =:=, values).
negation(@=<, @>, terms).
negation(@>=, @<, terms).

reason(same(Body), In) -->
    refused(Body, In).
reason(each(Bodies), In) -->
    separately(Bodies, In).
reason(deeper(Bodies), in(Program, State, Depth)) -->
    { Less is Depth - 1 },
    separately(Bodies, in(Program, State, Less)).
reason(unvisited(Key), _) -->
    [Key-new].
reason(different(A, B), in(_, State, _)) -->
    ( { holds(State, ground, A-B) } -> [(A-B)-apart] ; [] ).
reason(true(Comparison), in(_, State, _), Facts, Tail) :-
    comparison_facts(State, Comparison, Own),
    append(Own, Tail, Facts).

% The equations on which A = B depends, once the unbound variables have taken their values.
residue(A, B, State, Equations) :-
    \+ \+ unify_with_occurs_check(A, B),
    unifiable(A, B, All),
    (   member(X = Y, All),
        ( untouched(State, X) ; var(Y), untouched(State, Y) )
    ->  X = Y,
        residue(A, B, State, Equations)
    ;   Equations = All
    ).

missing(element(Element, List, Order), State, Key) :-
    State = state(visited(list(Part)), _, _),
    key_of(Part, Element, Key),
    all_hold(State, [Key-ground, List-covers]),
    (   Part == whole
    ->  ( Order == ordered -> holds(State, sorted, List) ; true )
    ;   Order == unordered,
        Part = arg(_, Position),
        compound_name_arguments(Element, _, Arguments),
        nth1(Position, Arguments, _, Others),
        matches_anything(Others, State)
    ).
missing(lookup(Key, Assoc, Value), State, Key) :-
    State = state(visited(assoc), _, _),
    all_hold(State, [Key-ground, Assoc-assoc, Assoc-covers]),
    matches_anything([Value], State).

matches_anything(Terms, State) :-
    maplist(var, Terms),
    is_set(Terms),
    untouched(State, Terms).
