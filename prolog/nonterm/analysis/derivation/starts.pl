:- module(nonterm_derivation_starts,
          [ search_target/4             % :Search, +Program, +Target, -Result
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').
:- use_module('../targets').
:- use_module('../types').
:- use_module(witness).

/** <module> The goals from which a target is searched

A query or a mode has one such goal. The searches know nothing of types, so a typed target may take
several: first its typed arguments are left for the search to choose, and if the loop that comes
back does not fit them, they are unfolded into their smallest shapes. A place of type `any` stays an
unbound variable, as a pure query loops if an instance of it does.
*/

:- meta_predicate search_target(3, +, +, -).

most_shapes(24).
largest_shape(8).

%!  search_target(:Search:callable, +Program, +Target:compound, -Result:compound) is det.
%
%   Result is that of a technique. call(Search, Goal-Ground, Share, Outcome) searches from the terms
%   of target_goal/4, with one part in Share of its budget. Outcome is `stuck`, `exhausted` or
%   found(Entering, Certificate), with Entering as target_witness/4 takes it.

search_target(Search, Program, typed(Key, Types), Result) =>
    (   maplist(whole_argument, Types, Arguments, Lists),
        append(Lists, Leaves),
        shape_outcome(Search, Program, Key, 1, Arguments-Leaves, Outcome),
        Outcome \== misfit,
        ( Outcome = loops(_, _) ; pairs_values(Leaves, Chosen), maplist(type_ground, Chosen) )
    ->  result(Outcome, Result)
    ;   types_mode(Types, Mode),
        target_goal(mode(Key, Mode), _, Goal, Ground),
        call(Search, Goal-Ground, 1, Untyped),
        (   Untyped = found(_, _)
        ->  search_shapes(Search, Program, Key, Types, Result)
        ;   result(Untyped, Result)
        )
    ).
search_target(Search, Program, Target, Result) =>
    target_goal(Target, _, Goal, Ground),
    call(Search, Goal-Ground, 1, Outcome),
    (   Outcome = found(Entering, Certificate)
    ->  target_witness(Program, Target, Entering, Witness),
        Result = loops(Witness, Certificate)
    ;   result(Outcome, Result)
    ).

result(loops(Witness, Certificate), loops(Witness, Certificate)).
result(stuck, stuck([work_limit])).
result(exhausted, exhausted([])).

search_shapes(Search, Program, Key, Types, Result) :-
    most_shapes(Most),
    largest_shape(Largest),
    Share is Most // 4,
    Seen = worst(exhausted),
    (   limit(Most, ( between(0, Largest, Size),
                      phrase(shapes(Types, Arguments, Size, 0), Leaves)
                    )),
        shape_outcome(Search, Program, Key, Share, Arguments-Leaves, Outcome),
        ( Outcome == stuck -> nb_setarg(1, Seen, stuck) ; true ),
        Outcome = loops(_, _)
    ->  Result = Outcome
    ;   Seen = worst(Worst),
        result(Worst, Result)
    ).

%   Leaves has a Variable-Type for each place that the search may fill.

whole_argument(Type, Argument, Leaves) :-
    ( memberchk(Type, [any, var]) -> Leaves = [] ; Leaves = [Argument-Type] ).

shapes([], [], Size, Size) -->
    [].
shapes([Type|Types], [Term|Terms], Size0, Size) -->
    { type_cases(Type, Cases), member(Case, Cases) },
    shape(Case, Term, Size0, Size1),
    shapes(Types, Terms, Size1, Size).

shape(Case, Term, Size0, Size) -->
    (   { Case = compound(Name, Types) }
    ->  { succ(Size1, Size0) },
        shapes(Types, Arguments, Size1, Size),
        { compound_name_arguments(Term, Name, Arguments) }
    ;   { Size = Size0 },
        (   { ( Case = const(Term) ; Case = integer(Term, Term), integer(Term) ) }
        ->  []
        ;   { whole_argument(Case, Term, Leaves) },
            foldl(leaf, Leaves)
        )
    ).

leaf(Leaf) -->
    [Leaf].

%   The search may bind its goal, and the witness takes over the values of the leaves alone.

shape_outcome(Search, Program, Key, Share, Arguments-Leaves, Outcome) :-
    key_indicator(Key, _:Name/_),
    Witness =.. [Name|Arguments],
    pairs_keys_values(Leaves, Places, Types),
    copy_term(Witness-Places, Start),
    call(Search, Start, Share, Found),
    (   Found = found(Instance-_, Certificate)
    ->  (   copy_term(Witness-Places, Instance-Values),
            typed_instance(Program, Key, Instance, Values, Types)
        ->  Places = Values,
            Outcome = loops(Witness, Certificate)
        ;   Outcome = misfit
        )
    ;   Outcome = Found
    ).
