:- module(nonterm_program_locals,
          [ with_locals/3               % +Given, +Body0, -Body
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(leaves).

/** <module> What a clause shows of the variables and terms that are its own

A variable that occurs first in a goal is unbound there, and aliased to nothing.

A term that is changed in place breaks all reasoning about sizes and groundness, unless nothing can
see it. That is so if the clause builds it, names it only to arg/3 and setarg/3, and never leaves a
variable in one of its cells: arg/3 then hands out values, which no later change reaches. The goals
on such a term become ones that terminate and give who knows what.
*/

%!  with_locals(+Given:any, +Body0:any, -Body:any) is det.
%
%   The variables of Given may be bound when Body0 starts. Body has no leaf `unless_fresh/3`.

with_locals(Given, Body0, Body) :-
    map_leaves(blank, Body0, Control),
    body_leaves(Body0, Leaves),
    copy_term(Given-Control-Leaves, GivenCopy-ControlCopy-Copies),
    seen(GivenCopy-ControlCopy),
    fold_leaves(settled, Body0, Body1, Copies, []),
    convlist(changed_term, Leaves, Changed),
    term_variables(Changed, Terms),
    foldl(hidden_term(Given), Terms, Body1, Body).

blank(_, true).

body_leaves(Body, Leaves) :-
    fold_leaves(gathered, Body, _, Leaves, []).

gathered(Leaf, Leaf, [Leaf|Leaves], Leaves).

% The variables of the copy are bound as the goals that hold them are passed.
settled(Leaf0, Leaf, [Copy|Copies], Copies) :-
    (   Leaf0 = unless_fresh(_, Guarded, Plain)
    ->  arg(1, Copy, Choices),
        (   forall(member(Choice, Choices), ( member(Variable, Choice), var(Variable) ))
        ->  Leaf = Plain
        ;   Leaf = Guarded
        )
    ;   Leaf = Leaf0
    ),
    seen(Copy).

seen(Term) :-
    term_variables(Term, Variables),
    maplist(=(seen), Variables).

changed_term(opaque(side_effect, Goal, _), Term) :-
    change(Goal, _, Term, _),
    var(Term).

change(setarg(Position, Term, Value), Position, Term, Value).
change(nb_setarg(Position, Term, Value), Position, Term, Value).

hidden_term(Given, Variable, Body0, Body) :-
    (   free_of_var(Variable, Given),
        phrase(uses(Body0, Variable, [], _), [built(Initial)|Uses]),
        length([built(Initial)|Uses], Count),
        occurrences_of_var(Variable, Body0, Count),
        \+ memberchk(built(_), Uses),
        occurrences_of_var(Initial, Given-Body0, 1),
        forall(arg(_, Initial, Cell), nonvar(Cell))
    ->  ( ground(Initial-Uses) -> Ground = true ; Ground = false ),
        map_leaves(hidden(Variable, Ground), Body0, Body)
    ;   Body = Body0
    ).

%   The goals that name Variable in an allowed way. Numbers holds the variables that is/2 has bound.

uses(and(A, B), Variable, Numbers0, Numbers) -->
    !,
    uses(A, Variable, Numbers0, Numbers1),
    uses(B, Variable, Numbers1, Numbers).
uses(Body, Variable, Numbers, Numbers) -->
    { branches(Body, Branches) },
    !,
    foldl(branch_uses(Variable, Numbers), Branches).
uses(builtin(Result is _, _), _, Numbers, [Result|Numbers]) -->
    !.
uses(Leaf, Variable, Numbers, Numbers) -->
    (   { use(Leaf, Term, Numbers, Use), Term == Variable }
    ->  [Use]
    ;   []
    ).

branch_uses(Variable, Numbers, Body) -->
    uses(Body, Variable, Numbers, _).

branches(or(A, B), [A, B]).
branches(if(C, T, E), [and(C, T), E]).
branches(soft_if(C, T, E), [and(C, T), E]).
branches(scope(A), [A]).
branches(catch(A, _, B), [A, B]).
branches(collect(_, _, A, _, _), [A]).

use(builtin(Term = Initial, _), Term, _, built(Initial)) :-
    compound(Initial).
use(builtin(arg(_, Term, _), _), Term, _, read).
use(opaque(side_effect, Goal, _), Term, Numbers, stores(Stored)) :-
    change(Goal, _, Term, Value),
    (   nonvar(Value)
    ->  Stored = Value
    ;   member(Number, Numbers),
        Number == Value
    ->  Stored = number
    ).

hidden(Variable, Ground, Leaf0, Leaf) :-
    (   Leaf0 = builtin(arg(Position, Term, Value), At),
        Term == Variable
    ->  ( Ground == true -> Results = [ground(Value)] ; Results = [] ),
        Leaf = declared([terminates([]), shares, gives([], [integer(Position)|Results])],
                        arg(Position, Term, Value), At)
    ;   Leaf0 = opaque(side_effect, Goal, At),
        change(Goal, _, Term, _),
        Term == Variable
    ->  Leaf = declared([terminates([]), semidet], Goal, At)
    ;   Leaf = Leaf0
    ).
