:- module(nonterm_check_guard,
          [ guard_tests/5               % +Program, +Reading, +Frozen, +Goal, -Tests
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../../program/integers').
:- use_module('../../program/outcomes').
:- use_module('../types').

/** <module> Derivations that Prolog cannot miss

They use no table, and no clause that a cut could remove. An attribute freezes the variables that
stand for unknown terms, and holds `Level-Types`.
*/

:- record search(program, reading, steps).

attr_unify_hook(_, _) :-
    fail.

%!  guard_tests(+Program, +Reading:atom, +Frozen:list, +Goal:compound, -Tests:list) is nondet.
%
%   If Tests hold, Goal succeeds whatever each frozen(Term, Level, Types) stands for. If Reading is
%   `lifted`, a more general goal does too, or raises. If it is `supposing`, that is so even if a
%   variable that is not frozen occurs in those terms.

guard_tests(Program, Reading, Frozen, Goal, Tests) :-
    maplist(arg(1), Frozen, Terms),
    term_variables(Terms, Variables),
    maplist(freeze_at(any, []), Variables),
    maplist(freeze_term, Frozen),
    make_search([program(Program), reading(Reading), steps(steps(2000))], Search),
    phrase(derivation(Goal, Search), Tests),
    maplist(del_attrs, Variables).

freeze_term(frozen(Term, Level, Types)) :-
    (   var(Term)
    ->  freeze_at(Level, Types, Term)
    ;   memberchk(Level, [ground, integer])
    ->  term_variables(Term, Variables),
        maplist(freeze_at(ground, []), Variables)
    ;   true
    ).

freeze_at(Level, Types, Variable) :-
    (   get_attr(Variable, nonterm_check_guard, Old-Known)
    ->  once(( member(Best, [integer, ground, any]), memberchk(Best, [Old, Level]) )),
        append(Types, Known, All),
        put_attr(Variable, nonterm_check_guard, Best-All)
    ;   put_attr(Variable, nonterm_check_guard, Level-Types)
    ).

frozen_at(Levels, Variable) :-
    get_attr(Variable, nonterm_check_guard, Level-_),
    memberchk(Level, Levels).

frozen_as(Type, Variable) :-
    get_attr(Variable, nonterm_check_guard, _-Types),
    member(Known, Types),
    subtype(Known, Type),
    !.

was_ground(Term) :-
    term_variables(Term, Variables),
    maplist(frozen_at([ground, integer]), Variables).

were_integers(A, B) :-
    forall(member(Side, [A, B]), ( integer(Side) ; frozen_at([integer], Side) )).

derivation(no_cut_reached(Call, Clauses), Search) -->
    { member(Clause, Clauses),
      copy_term(Clause, clause(Head, Body, _)),
      phrase(conjuncts(Body), Goals),
      once(append(Guard, [cut|_], Goals))
    },
    unified(Call, Head),
    in_turn(Guard, Search).
derivation(true, _) -->
    [].
derivation(and(A, B), Search) -->
    { phrase(conjuncts(and(A, B)), Goals) },
    in_turn(Goals, Search).
derivation(or(A, B), Search) -->
    { member(Branch, [A, B]) },
    derivation(Branch, Search).
derivation(scope(Goal), Search) -->
    { \+ body_goal(Goal, cut) },
    derivation(Goal, Search).
derivation(if(scope(Condition), Then, Else), Search) -->
    derivation(if(Condition, Then, Else), Search).
derivation(if(builtin(Test, At), Then, Else), Search) -->
    { \+ search_reading(Search, lifted) },
    (   derivation(and(builtin(Test, At), Then), Search)
    ;   refutation(Test),
        derivation(Else, Search)
    ).
derivation(call(Key, Goal, _), Search) -->
    { search_program(Search, Program),
      program_tabling(Program, Key, none),
      program_clauses(Program, Key, Clauses),
      search_steps(Search, Steps),
      clause_before_cuts(Clauses, Steps, Clause),
      copy_term(Clause, clause(Head, Body, _))
    },
    unified(Goal, Head),
    derivation(Body, Search).
derivation(builtin(Goal, _), Search) -->
    { search_reading(Search, Reading), usable(Reading, Goal) },
    (   { Goal = subsumes_term(General, Specific) }
    ->  matched(Specific, General, Specific)
    ;   { builtin_outcome(Goal, Outcome) }
    ->  (   { Outcome = binds(A, B) }
        ->  unified(A, B)
        ;   { Outcome == succeeds }
        )
    ;   { Goal = (A == B) }
    ->  matched(Goal, A, B)
    ;   { opposite_test(Goal, Opposite) }
    ->  refutation(Opposite)
    ;   { comparison(Goal, _), was_ground(Goal) },
        [Goal]
    ).

usable(lifted, Goal) =>
    once(( comparison(Goal, _) ; memberchk(Goal, [_ = _, _ is _]) )).
usable(supposing, Goal) =>
    Goal \= subsumes_term(_, _).
usable(_, _) =>
    true.

refutation(Test) -->
    (   { Test = (A = B) ; Test = (A == B) }
    ->  (   { \+ unifiable(A, B, _) }
        ->  []
        ;   { were_integers(A, B) },
            [A =\= B]
        )
    ;   { builtin_outcome(Test, Outcome) }
    ->  { Outcome == fails }
    ;   { comparison(Test, Negation), was_ground(Test) },
        [Negation]
    ).

%   A unification that would bind a frozen integer succeeds if two values are equal. One of a
%   frozen text with the empty one of its kind succeeds if it has no characters.

unified(A, B) -->
    (   { unify_with_occurs_check(A, B) }
    ->  []
    ;   { were_integers(A, B) }
    ->  { \+ ground(A-B) },
        [A =:= B]
    ;   { select(Text, [A, B], [Empty]),
          member(Type-Constant, [atom-'', string-""]),
          Empty == Constant,
          frozen_as(Type, Text)
        }
    ->  [no_characters(Text)]
    ;   { compound(A),
          compound(B),
          compound_name_arguments(A, Name, As),
          compound_name_arguments(B, Name, Bs)
        },
        foldl(unified, As, Bs)
    ).

%   Matching binds nothing in the end, and nothing of Fixed on the way.

matched(Fixed, A, B) -->
    { term_variables(Fixed, Variables),
      term_attvars(A-B, Frozen),
      findall(Frozen-Found,
              (   exclude(attvar, Variables, Free),
                  maplist(freeze_at(any, []), Free),
                  phrase(unified(A, B), Found),
                  maplist(del_attrs, Frozen)
              ),
              [Frozen-Tests])
    },
    foldl(tested, Tests).

tested(Test) -->
    [Test].

%   A conjunction that gets to a goal that raises does not fail either.

in_turn([], _) -->
    [].
in_turn([Goal|Goals], Search) -->
    (   { leaf_properties(Goal, Properties), memberchk(raises, Properties) }
    ->  []
    ;   derivation(Goal, Search),
        in_turn(Goals, Search)
    ).

conjuncts(Body) -->
    (   { Body = and(A, B) }
    ->  conjuncts(A),
        conjuncts(B)
    ;   [Body]
    ).

clause_before_cuts([First|Rest], Steps, Clause) :-
    Steps = steps(Count),
    succ(Left, Count),
    nb_setarg(1, Steps, Left),
    First = clause(_, Body, _),
    \+ body_goal(Body, cut),
    (   Clause = First
    ;   clause_before_cuts(Rest, Steps, Clause)
    ).

builtin_outcome(A = B, Outcome) =>
    Outcome = binds(A, B).
builtin_outcome(Goal, Outcome), type_test(Goal, Argument), var(Argument) =>
    functor(Goal, Test, 1),
    (   \+ ( get_attr(Argument, nonterm_check_guard, _-Types), Types \== [var] )
    ->  ( Test == var -> Outcome = succeeds ; Outcome = fails )
    ;   frozen_at([integer], Argument)
    ->  certain_outcome(Goal, integer, Outcome)
    ;   ( Test == is_list -> list_type(any, Type) ; Type = Test ),
        memberchk(Test, [is_list, atom, atomic, number, string]),
        frozen_as(Type, Argument)
    ->  Outcome = succeeds
    ;   was_ground(Argument),
        certain_outcome(Goal, ground, Outcome)
    ).
builtin_outcome(Goal, Outcome) =>
    certain_outcome(Goal, any, Outcome).
