:- module(nonterm_check_failure,
          [ has_failed/4,               % +Goal, +Filter, +State0, -State
            refuted/2,                  % +Proof, +Facts
            failure_consequences/3      % +Proof, +Facts, -Consequences
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../../program/integers').
:- use_module('../../program/outcomes').
:- use_module(instantiation).

/** <module> Consequences of a goal's having failed

A goal that failed had no derivation. The checker looks for one that uses no cut and no table, and
that leaves alone every variable which may have been bound at the time; an attribute freezes those.
If the derivation needs comparisons, one of them was false. If it needs none, the branch is
impossible.
*/

attr_unify_hook(_, _) :-
    fail.

%!  has_failed(+Goal:compound, +Filter:list, +State0:pair, -State:pair) is det.
%
%   Records Goal as it is now, apart from later bindings.

has_failed(Goal, Filter, Exposed-Facts, Exposed-[failed(Now, Levels, Then, Copy)|Facts]) :-
    term_variables(Exposed, Now),
    best_levels(Facts, Filter, Now, Levels),
    copy_term(Now-Goal, Then-Copy).

%!  refuted(+Proof:compound, +Facts:list) is semidet.

refuted(Proof, Facts) :-
    failure_consequences(Proof, Facts, Consequences),
    memberchk(some([]), Consequences).

%!  failure_consequences(+Proof:compound, +Facts:list, -Consequences:list) is det.
%
%   Facts, with each failure replaced by facts some(Comparisons), of which one is true.

failure_consequences(Proof, Facts, Consequences) :-
    foldl(consequences(Proof, Facts), Facts, Consequences, []).

consequences(proof(Program, Filter, _), Facts, failed(Now, Known, Then, Goal), Consequences,
             Tail) =>
    best_levels(Facts, Filter, Now, Since),
    maplist(with_hindsight, Known, Since, Levels),
    findall(Now-some(Negations),
            (   maplist(as_it_was(Filter), Levels, Now, Then),
                term_variables(Then, Frozen),
                maplist(freeze_at(any), Frozen),
                maplist(freeze_level, Levels, Then),
                phrase(derivation(Goal, Program-steps(2000)), Comparisons),
                maplist(comparison, Comparisons, Negations),
                maplist(del_attrs, Frozen)
            ),
            Found),
    foldl(about(Now), Found, Consequences, Tail).
consequences(_, _, Fact, Consequences, Tail) =>
    Consequences = [Fact|Tail].

with_hindsight(ground, integer, Level) => Level = integer.
with_hindsight(Known, _, Level) => Level = Known.

about(Now, Now-Consequence) -->
    [Consequence].

%   What later bindings reveal of a term as it was: all of a ground one, and the unfiltered
%   structure of a rigid one.

as_it_was(_, any, _, _) => true.
as_it_was(Filter, rigid, Now, Then) =>
    (   compound(Now)
    ->  compound_name_arity(Now, Name, Arity),
        compound_name_arity(Then, Name, Arity),
        visible_arguments(Filter, Now, Pairs),
        maplist(argument_as_it_was(Filter, Then), Pairs)
    ;   atomic(Now)
    ->  Then = Now
    ;   true
    ).
as_it_was(_, _, Now, Then) => Then = Now.

argument_as_it_was(Filter, Then, Position-Now) :-
    arg(Position, Then, Argument),
    as_it_was(Filter, rigid, Now, Argument).

freeze_level(integer, Term), var(Term) => freeze_at(integer, Term).
freeze_level(Level, Term), memberchk(Level, [ground, integer]) =>
    term_variables(Term, Variables),
    exclude(frozen_at([integer]), Variables, Others),
    maplist(freeze_at(ground), Others).
freeze_level(_, _) => true.

freeze_at(Level, Variable) :-
    put_attr(Variable, nonterm_check_failure, Level).

frozen_at(Levels, Variable) :-
    get_attr(Variable, nonterm_check_failure, Level),
    memberchk(Level, Levels).

was_ground(Term) :-
    term_variables(Term, Variables),
    maplist(frozen_at([ground, integer]), Variables).

derivation(no_cut_reached(Call, Clauses), Search) -->
    { member(Clause, Clauses),
      copy_term(Clause, clause(Head, Body, _)),
      phrase(conjuncts(Body), Goals),
      once(append(Guard, [cut|_], Goals))
    },
    unified(Call, Head),
    foldl(derived(Search), Guard).
derivation(true, _) -->
    [].
derivation(and(A, B), Search) -->
    foldl(derived(Search), [A, B]).
derivation(or(A, B), Search) -->
    { member(Branch, [A, B]) },
    derivation(Branch, Search).
derivation(scope(Goal), Search) -->
    { \+ body_goal(Goal, cut) },
    derivation(Goal, Search).
derivation(call(Key, Goal, _), Program-Steps) -->
    { program_tabling(Program, Key, none),
      program_clauses(Program, Key, Clauses),
      clause_before_cuts(Clauses, Steps, Clause),
      copy_term(Clause, clause(Head, Body, _))
    },
    unified(Goal, Head),
    derivation(Body, Program-Steps).
derivation(builtin(Goal, _), _) -->
    (   { Goal = subsumes_term(General, Specific) }
    ->  { subsumption_tests(General, Specific, Tests) },
        foldl(tested, Tests)
    ;   { builtin_outcome(Goal, Outcome) }
    ->  (   { Outcome = binds(A, B) }
        ->  unified(A, B)
        ;   { Outcome == succeeds }
        )
    ;   { comparison(Goal, _), was_ground(Goal) },
        [Goal]
    ).

tested(Test) -->
    [Test].

%   A unification that would bind a frozen integer succeeds if two values are equal.

unified(A, B) -->
    (   { unify_with_occurs_check(A, B) }
    ->  []
    ;   { forall(member(Side, [A, B]), ( integer(Side) ; frozen_at([integer], Side) )) }
    ->  { \+ ground(A-B) },
        [A =:= B]
    ;   { compound(A),
          compound(B),
          compound_name_arguments(A, Name, As),
          compound_name_arguments(B, Name, Bs)
        },
        foldl(unified, As, Bs)
    ).

%   Matching binds nothing in the end, and nothing of Specific on the way.

subsumption_tests(General, Specific, Tests) :-
    term_variables(Specific, Variables),
    term_attvars(General-Specific, Frozen),
    findall(Frozen-Found,
            (   exclude(attvar, Variables, Free),
                maplist(freeze_at(any), Free),
                phrase(unified(General, Specific), Found),
                maplist(del_attrs, Frozen)
            ),
            [Frozen-Tests]).

derived(Search, Goal) -->
    derivation(Goal, Search).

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
builtin_outcome(Goal, Outcome) =>
    (   type_test(Goal, Argument),
        was_ground(Argument)
    ->  (   frozen_at([integer], Argument)
        ->  Level = integer
        ;   Level = ground
        )
    ;   Level = any
    ),
    certain_outcome(Goal, Level, Outcome).
