:- module(nonterm_check_selection,
          [ selection_laws/6            % +Proof, +Facts, +Template, +Goal, +Result, -Laws
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module('../../program/enumerators').
:- use_module('../../program/outcomes').
:- use_module(context).
:- use_module(instantiation).

/** <module> Collections that select from a list
*/

%!  selection_laws(+Proof:compound, +Facts:list, +Template:any, +Goal:compound, +Result:any,
%!                 -Laws:list) is det.
%
%   If Goal has at most one solution for each element of a list whose length is fixed, Result is no
%   longer than that list. It is no larger either if Template is a part of the ground element.
%   Any unification may wake a delayed goal, which can have several answers.

selection_laws(Proof, Facts, Template, Goal, Result, Laws) :-
    proof_program(Proof, Program),
    proof_filter(Proof, Filter),
    (   \+ program_leaves_constraints(Program),
        only_choice(Program, Goal, Enumeration),
        Enumeration =.. [_, Element, List],
        has_levels(Facts, Filter, [rigid-List])
    ->  Laws = [law(length(List) >= length(Result))|Sizes],
        (   has_levels(Facts, Filter, [ground-List]),
            contains_var(Template, Element)
        ->  Sizes = [law(size(List) >= size(Result))]
        ;   Sizes = []
        )
    ;   Laws = []
    ).

only_choice(Program, call(Key, Goal, _), Goal) :-
    list_enumerator(Program, Key).
only_choice(Program, scope(Body), Goal) :-
    only_choice(Program, Body, Goal).
only_choice(Program, and(A, B), Goal) :-
    select(Body, [A, B], [Other]),
    only_choice(Program, Body, Goal),
    one_answer(Program, [], Other).

%   At most one. By induction on the derivation, that may be assumed of the callers Above.

one_answer(Program, Above, and(A, B)) =>
    one_answer(Program, Above, B),
    once(( cuts(B) ; one_answer(Program, Above, A) )).
one_answer(Program, Above, if(_, Then, Else)) =>
    maplist(one_answer(Program, Above), [Then, Else]).
one_answer(Program, Above, scope(Body)) =>
    one_answer(Program, Above, Body).
one_answer(_, Above, call(Key, _, _)), memberchk(Key, Above) =>
    true.
one_answer(Program, Above, call(Key, _, _)) =>
    \+ nth1(4, Above, _),
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, Clauses),
    maplist(arg(2), Clauses, Bodies),
    append(Earlier, [_], Bodies),
    maplist(cuts, Earlier),
    maplist(one_answer(Program, [Key|Above]), Bodies),
    \+ ( member(Body, Bodies),
         body_goal(Body, declared(Properties, _, _)),
         memberchk(stored(_), Properties)
       ).
one_answer(_, _, builtin(Goal, _)), ( binds_nothing(Goal) ; Goal = (_ = _) ; Goal = (_ is _) ) =>
    true.
one_answer(_, _, Leaf), leaf_properties(Leaf, Properties) =>
    memberchk(semidet, Properties).
one_answer(_, _, Goal) =>
    memberchk(Goal, [true, fail, cut, undefined(_, _), collect(findall, _, _, _, _)]).

cuts(cut).
cuts(and(A, B)) :-
    once(( cuts(A) ; cuts(B) )).
