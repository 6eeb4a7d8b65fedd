:- module(nonterm_withheld,
          [ withheld_note/3             % +Program, +Asked, -Note
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../analysis/unfolding/erased').
:- use_module('../program').

/** <module> Saying why classes were withheld

A short list of conditions must not be read as "no loops".
*/

%!  withheld_note(+Program, +Asked:pair, -Note:compound) is det.
%
%   Note is a message that names the goal most likely to be in the way of the suspected loops of
%   Asked, a `PI-Key`. Goals on the way into a recursion come first, and the caller's before the
%   callee's.

withheld_note(Program, PI-Key, withheld(PI, Obstacle, At)) :-
    program_components(Program, [Key], Components),
    foldl(add_recursive(Program), Components, [], Recursive),
    reverse(Components, CallersFirst),
    append(CallersFirst, Others),
    (   member(Reach, [recursion, anywhere]),
        member(Reached, [Key|Others]),
        ( Reach == recursion -> ord_memberchk(Reached, Recursive) ; true ),
        obstacle(Reach, Program, Recursive, Reached, Obstacle, At)
    ->  true
    ;   Obstacle = none,
        At = none
    ).

%   The predicates that reach a recursion.

add_recursive(Program, Component, Recursive0, Recursive) :-
    sort(Component, Keys),
    ord_union(Recursive0, Keys, Recursive1),
    (   member(Key, Keys),
        program_callees(Program, Key, Callees),
        ord_intersect(Callees, Recursive1)
    ->  Recursive = Recursive1
    ;   Recursive = Recursive0
    ).

obstacle(_, Program, _, Key, table(PI), none) :-
    \+ program_tabling(Program, Key, none),
    key_indicator(Key, _:PI).
obstacle(Reach, Program, Recursive, Key, Obstacle, At) :-
    program_clauses(Program, Key, Clauses),
    member(clause(_, Body, origin(File, Line, _, _)), Clauses),
    (   Reach == anywhere
    ->  true
    ;   once(( body_goal(Body, Leaf), bears_on_recursion(Leaf, Recursive) ))
    ),
    impure_part(Body, Part),
    described(Part, at(File, Line), Obstacle, At).

bears_on_recursion(cut, _).
bears_on_recursion(call(Key, _, _), Recursive) :-
    ord_memberchk(Key, Recursive).

described(cut, Clause, Obstacle, At) =>
    Obstacle-At = cut-Clause.
described(Part, Clause, Obstacle, At) =>
    (   body_goal(Part, Leaf),
        leaf_goal(Leaf, Goal, At)
    ->  (   Leaf == Part
        ->  Obstacle = goal(Goal)
        ;   Obstacle = control(Goal)
        )
    ;   Obstacle-At = cut-Clause
    ).

leaf_goal(call(_, Goal, At), Goal, At).
leaf_goal(builtin(Goal, At), Goal, At).
leaf_goal(undefined(Goal, At), Goal, At).
leaf_goal(declared(_, Goal, At), Goal, At).
leaf_goal(opaque(_, Goal, At), Goal, At).

:- multifile prolog:message//1.

prolog:message(nonterm(withheld(PI, Obstacle, At))) -->
    ['~q has more looping classes if cuts, tests and built-ins are erased.'-[PI], nl],
    ['They are withheld, as not all their queries could be shown to loop'],
    in_spite_of(Obstacle),
    place(At),
    ['.', nl, 'mode_table/2 uses every technique, and may tell more.'].

in_spite_of(none) -->
    [].
in_spite_of(cut) -->
    [' in spite of the cut (!)'].
in_spite_of(table(PI)) -->
    [' in spite of :- table ~q'-[PI]].
in_spite_of(goal(Goal)) -->
    [' in spite of '],
    goal(Goal).
in_spite_of(control(Goal)) -->
    [' in spite of the control construct around '],
    goal(Goal).

goal(Goal) -->
    { copy_term(Goal, Copy),
      numbervars(Copy, 0, _)
    },
    ['~W'-[Copy, [quoted(true), numbervars(true), max_depth(8), spacing(next_argument)]]].

place(At) -->
    (   { At = at(File, Line), File \== none, Line > 0 }
    ->  [' at ', url(File:Line)]
    ;   []
    ).
