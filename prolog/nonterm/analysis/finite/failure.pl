:- module(nonterm_finite_failure,
          [ has_failed/4                % +Program, +Body, +Known0, -Known
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../../program/outcomes', [copying/3]).
:- use_module('../../program/set_operations').
:- use_module(closed).
:- use_module(knowledge).
:- use_module(ranges).

/** <module> What the failure of a goal says

This is where a search learns that a state has not been visited.
*/

%!  has_failed(+Program, +Body:any, +Known0:compound, -Known:compound) is semidet.
%
%   Known holds once Body has failed. Fails if Body cannot have failed. Binds nothing.

has_failed(Program, Body, Known0, Known) :-
    failed_copy(Body, Program-3, Known0, Known).

% Reasoning about Body binds its free variables, which its failure would have undone.
failed_copy(Body, Context, Known0, Known) :-
    described_variables(Known0, Described),
    copy_term(Described-Body, Described-Copy),
    failed(Copy, Context, Known0, Known).

failed(Body, Program-_, Known0, Known), closed_outcome(Program, Body, Known0, Outcome) =>
    Outcome == none,
    Known = Known0.
failed(scope(Body), Context, Known0, Known) =>
    failed(Body, Context, Known0, Known).
failed(if(Body, true, fail), Context, Known0, Known) =>
    failed(Body, Context, Known0, Known).
failed(if(builtin(Test, At), fail, true), Context, Known0, Known), difference(Test, A, B) =>
    (   has(Known0, A-B, ground)
    ->  failed(builtin(A == B, At), Context, Known0, Known)
    ;   Known = Known0
    ).
failed(or(A, B), Context, Known0, Known) =>
    failed_alternatives([A, B], Context, Known0, Known).
failed(and(A, B), Context, Known0, Known) =>
    failed_conjunction(A, B, Context, Known0, Known).
failed(builtin(A = B, _), _, Known0, Known) =>
    (   equations_left(A, B, Known0, Equations)
    ->  Equations = [_|_],
        ( Equations = [X = Y] -> unequal(X, Y, Known0, Known) ; Known = Known0 )
    ;   Known = Known0
    ).
failed(builtin(A == B, _), _, Known0, Known) =>
    A \== B,
    unequal(A, B, Known0, Known).
failed(builtin(Test, _), _, Known0, Known), opposite(Test, Known0, Opposite) =>
    compared(Opposite, Known0, Known).
failed(Leaf, Program-_, Known0, Known), set_operation(Program, Leaf, Operation) =>
    (   absent_key(Operation, Known0, Key)
    ->  learn([Key-new], Known0, Known)
    ;   Known = Known0
    ).
failed(call(Key, Goal, At), Program-Depth, Known0, Known),
        Depth > 0, program_tabling(Program, Key, none),
        program_clauses(Program, Key, Clauses), \+ nth0(4, Clauses, _) =>
    maplist(clause_body(Goal, At), Clauses, Bodies),
    Shallower is Depth - 1,
    failed_alternatives(Bodies, Program-Shallower, Known0, Known).
failed(_, _, Known0, Known) =>
    Known = Known0.

closed_outcome(Program, Body, Known, Outcome) :-
    free_in(Known, Body),
    first_answer(Program, Body, Outcome).

difference(A \== B, A, B).
difference(A \= B, A, B).

clause_body(Goal, At, Clause, and(builtin(Goal = Head, At), Body)) :-
    copy_term(Clause, clause(Head, Body, _)).

failed_alternatives([], _, Known, Known).
failed_alternatives([Body|Bodies], Context, Known0, Known) :-
    failed_copy(Body, Context, Known0, Known1),
    (   body_goal(Body, cut)
    ->  Known = Known1
    ;   failed_alternatives(Bodies, Context, Known1, Known)
    ).

failed_conjunction(A, B, Context, Known0, Known) :-
    Context = Program-_,
    (   memberchk(B, [true, cut])
    ->  failed(A, Context, Known0, Known)
    ;   surely_succeeds(Program, A, Known0)
    ->  failed(B, Context, Known0, Known)
    ;   set_operation(Program, A, element(Element, List, unordered)),
        var(Element),
        free_in(Known0, Element),
        refuted_element(Element, B, Context, Known0),
        absent_key(element(Element, List, unordered), Known0, Key)
    ->  learn([Key-new], Known0, Known)
    ;   Known = Known0
    ).

surely_succeeds(Program, Body, Known) :-
    (   Body = builtin(A = B, _)
    ->  equations_left(A, B, Known, [])
    ;   Body = builtin(Goal, _),
        copying(Goal, Original, Copy)
    ->  term_variables(Original, Variables),
        exclude(free_in(Known), Variables, Kept),
        has(Known, Kept, ground),
        copy_term(Kept-Original, Kept-Shape),
        equations_left(Copy, Shape, Known, [])
    ;   closed_outcome(Program, Body, Known, answer)
    ).

% No element passed Test, as this one would have.
refuted_element(Element, Test, Context, Known) :-
    ( Test = builtin(Comparison, _) ; Test = if(builtin(Comparison, _), fail, true) ),
    Comparison =.. [_|Operands],
    select(Operand, Operands, [Other]),
    Operand == Element,
    has(Known, Other, ground),
    Element = Other,
    \+ failed(Test, Context, Known, _).

% Binds the free variables that A = B would bind.
equations_left(A, B, Known, Equations) :-
    \+ \+ unify_with_occurs_check(A, B),
    unifiable(A, B, Bindings),
    (   member(X = Y, Bindings),
        member(Side, [X, Y]),
        var(Side),
        free_in(Known, Side)
    ->  X = Y,
        equations_left(A, B, Known, Equations)
    ;   Equations = Bindings
    ).

unequal(A, B, Known0, Known) :-
    (   has(Known0, A-B, ground)
    ->  learn([(A-B)-apart], Known0, Known)
    ;   Known = Known0
    ).

opposite(Test, Known, Opposite) :-
    Test =.. [Operator, A, B],
    (   complement([(<)-(>=), (>)-(=<), (=:=)-(=\=)], Operator, Other)
    ->  maplist(integer_valued(Known), [A, B])
    ;   complement([(@<)-(@>=), (@>)-(@=<)], Operator, Other),
        has(Known, A-B, ground)
    ),
    Opposite =.. [Other, A, B].

complement(Pairs, Operator, Other) :-
    ( memberchk(Operator-Other, Pairs) -> true ; memberchk(Other-Operator, Pairs) ).

absent_key(element(Element, List, Order), Known, Key) :-
    knowledge_measure(Known, visited(list(Part))),
    has(Known, List, covers),
    measured_key(Known, Element, Key),
    has(Known, Key, ground),
    (   Order == ordered
    ->  Part == whole,
        has(Known, List, sorted)
    ;   Part = arg(_, Position)
    ->  Order == unordered,
        Element =.. [_|Arguments],
        nth1(Position, Arguments, _, Wildcards),
        wildcards(Wildcards, Known)
    ;   true
    ).
absent_key(lookup(Key, Assoc, Value), Known, Key) :-
    knowledge_measure(Known, visited(assoc)),
    maplist(has(Known), [Assoc, Assoc, Key], [covers, assoc, ground]),
    wildcards([Value], Known).

wildcards(Terms, Known) :-
    term_variables(Terms, Variables),
    Variables == Terms,
    free_in(Known, Terms).
