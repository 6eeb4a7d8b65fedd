:- module(nonterm_summaries_steps,
          [ lowered_clauses/4           % +Clauses, +Setting, -Lowered, -Goals
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module('../../program/integers').
:- use_module(properties).

/** <module> From clauses to the steps that the C core walks

A lowered clause is clause(Head, Steps). Tests are spine/1, ground/1, number/1 and integer/1 of
terms, and Results are tests or `false`. Goals and disjunctions are numbered from left to right,
which is how a certificate cites them.

  - call(Number, Callee, Goal), with the index of the callee
  - same(Number, Property, X, Y): X and Y are identical
  - rule(Tests, Results): Tests imply Results, now or later
  - now(Tests, Results): they do if they hold as the step runs
  - needs(Number, Alternatives): the goal terminates if one list of tests holds
  - inequality(by(Number, Property, Reading), Larger, Smaller, Gap, Operands): see properties.pl
  - either(Number, Branches), each a list of steps
  - collect(Steps, Tests, Results): Results hold if Tests do after each answer of Steps
*/

most_guards(4).

%!  lowered_clauses(+Clauses:list, +Setting:compound, -Lowered:list, -Goals:list(list)) is det.
%
%   Setting is setting(Indices, Recursive, Fractions): Indices maps each callee to its index, and
%   Fractions gets bound if arithmetic may leave the integers. Goals has, for each clause, the
%   Number-Leaf of the goals that may not terminate.

lowered_clauses(Clauses, Setting, Lowered, Goals) :-
    foldl(lowered_clause(Setting), Clauses, Lowered, Goals, [], _).

lowered_clause(Setting, clause(Head0, Body0, _), clause(Head, Steps), Goals, Guards0, Guards) :-
    after_guards(Guards0, Head0, Body0, Head, Body),
    steps(Body, Setting, 1-Goals, _-[], Steps, []),
    (   Body0 = and(builtin(Test, _), Rest),
        ( Rest == cut ; Rest = and(cut, _) ),
        failure(Test, Failure),
        most_general(Head0),
        most_guards(Most),
        \+ length(Guards0, Most)
    ->  Guards = [Head0-Failure|Guards0]
    ;   Guards = Guards0
    ).

% A clause runs only after the test of each earlier `Head :- Test, !` has failed. That was before
% the clause's own head was unified.
after_guards([], Head, Body, Head, Body).
after_guards([Guard|Guards], Head0, Body0, Head, Body) :-
    compound_name_arity(Head0, Name, Arity),
    compound_name_arity(Head, Name, Arity),
    foldl(after_guard(Head), [Guard|Guards], and(builtin(Head = Head0, none), Body0), Body).

after_guard(Head, Guard, Body, and(Failure, Body)) :-
    copy_term(Guard, Head-Failure).

most_general(Head) :-
    compound(Head),
    compound_name_arguments(Head, _, Arguments),
    term_variables(Arguments, Variables),
    Variables == Arguments.

% What is known once Test has failed.
failure(Test, Failure) :-
    (   comparison(Test, Opposite)
    ->  Failure = builtin(Opposite, none)
    ;   Test = nonvar(X)
    ->  Failure = builtin(var(X), none)
    ;   ( Test = ground(_) ; Test = number(_) ; Test = integer(_) )
    ->  Failure = lacks(Test)
    ).

% Test fails again where nothing has been bound since, as in a last branch that calls must_be/2.
failing_again(builtin(Goal, _), Test, Body), Goal == Test =>
    Body = fail.
failing_again(builtin(must_be(oneof(List), X), At), Y == Constant, Body), X == Y, is_list(List) =>
    exclude(==(Constant), List, Others),
    ( Others == [] -> Body = fail ; Body = builtin(must_be(oneof(Others), X), At) ).
failing_again(and(A0, B), Test, Body) =>
    Body = and(A, B),
    failing_again(A0, Test, A).
failing_again(if(If0, Then, Else0), Test, Body) =>
    Body = if(If, Then, Else),
    failing_again(If0, Test, If),
    failing_again(Else0, Test, Else).
failing_again(Other, _, Body) =>
    Body = Other.

% A state is the next number, and the rest of the list of goals.
steps(true, _, State, State) -->
    [].
steps(cut, _, State, State) -->
    [].
steps(fail, _, State, State) -->
    [now([], false)].
steps(undefined(_, _), _, State, State) -->
    [now([], false)].
steps(lacks(Test), _, State, State) -->
    [now([Test], false)].
steps(and(A, B), Setting, State0, State) -->
    steps(A, Setting, State0, State1),
    steps(B, Setting, State1, State).
steps(scope(Body), Setting, State0, State) -->
    steps(Body, Setting, State0, State).
steps(or(A, B), Setting, State0, State) -->
    { disjuncts(B, Others) },
    either([A|Others], Setting, State0, State).
steps(if(If, Then, Else), Setting, State0, State) -->
    (   { Else == fail }
    ->  steps(and(If, Then), Setting, State0, State)
    ;   { If = builtin(Test, _), failure(Test, Failure) }
    ->  { Failure = lacks(_) -> failing_again(Else, Test, Other) ; Other = Else },
        either([and(If, Then), and(Failure, Other)], Setting, State0, State)
    ;   { If = builtin(X == Constant, _), atomic(Constant) }
    ->  { failing_again(Else, X == Constant, Other) },
        either([and(If, Then), Other], Setting, State0, State)
    ;   either([and(If, Then), Else], Setting, State0, State)
    ).
steps(soft_if(If, Then, Else), Setting, State0, State) -->
    steps(if(If, Then, Else), Setting, State0, State).
steps(catch(Goal, _, Recovery), Setting, State0, State) -->
    either([Goal, Recovery], Setting, State0, State).
steps(collect(Kind, Template, Goal, Result, _), Setting, State0, State) -->
    { steps(Goal, Setting, State0, State, Steps, []) },
    (   { Kind == aggregate_all }
    ->  [collect(Steps, [], [])]
    ;   [collect(Steps, [ground(Template)], [ground(Result)]), rule([], [spine(Result)])]
    ).
steps(call(Key, Goal, At), setting(Indices, _, Fractions), State0, State) -->
    { get_assoc(Key, Indices, Index),
      numbered(call(Key, Goal, At), Number, State0, State),
      ( var(Fractions), passes_non_integer(Goal) -> Fractions = true ; true )
    },
    [call(Number, Index, Goal)].
steps(opaque(Why, Goal, At), _, State0, State) -->
    { numbered(opaque(Why, Goal, At), Number, State0, State) },
    [needs(Number, [])].
steps(builtin(Goal, At), Setting, State0, State) -->
    (   { Goal = (X = Y) }
    ->  unification(X, Y, State0, State)
    ;   { without_rounded_floats(Goal, Shown) },
        described(builtin(Shown, At), Setting, State0, State),
        { Setting = setting(_, _, Fractions) },
        builtin_steps(Goal, Fractions)
    ).
steps(declared(Properties, Goal, At), Setting, State0, State) -->
    described(declared(Properties, Goal, At), Setting, State0, State).

% The core takes any float for a sign of fractions, but one in `N is round(X * 0.5)` goes nowhere.
without_rounded_floats(Goal, Shown) :-
    (   Goal = (Result is Expression),
        nonvar(Expression),
        memberchk(Expression, [integer(_), round(_), truncate(_), floor(_), ceiling(_)]),
        sub_term(Float, Expression),
        float(Float),
        integer_result(Expression, _)
    ->  term_variables(Expression, Variables),
        Shown = (Result is rounded(Variables))
    ;   Shown = Goal
    ).

numbered(Leaf, Number, Number-[Number-Leaf|Goals], Next-Goals) :-
    Next is Number + 1.

described(Leaf, setting(_, Recursive, _), State0, State) -->
    { leaf_properties(Leaf, Properties),
      numbered(Leaf, Number, State0, State)
    },
    property_steps(Properties, Number, Recursive).

disjuncts(Body, Bodies) :-
    (   Body = or(A, B)
    ->  Bodies = [A|Others],
        disjuncts(B, Others)
    ;   Bodies = [Body]
    ).

either(Bodies, Setting, Number-Goals, State) -->
    { Next is Number + 1,
      foldl(branch(Setting), Bodies, Branches, Next-Goals, State)
    },
    [either(Number, Branches)].

branch(Setting, Body, Steps, State0, State) :-
    steps(Body, Setting, State0, State, Steps, []).

% That of two compound terms counts as those of their arguments.
unification(X, Y, State0, State) -->
    (   { var(X) ; var(Y) }
    ->  { State0 = Number-Goals, Next is Number + 1, State = Next-Goals },
        [same(Number, 0, X, Y)]
    ;   { compound(X),
          compound(Y),
          compound_name_arguments(X, Name, Xs),
          compound_name_arguments(Y, Name, Ys),
          same_length(Xs, Ys)
        }
    ->  unifications(Xs, Ys, State0, State)
    ;   { State = State0 },
        ( { X == Y } -> [] ; [now([], false)] )
    ).

unifications([], [], State, State) -->
    [].
unifications([X|Xs], [Y|Ys], State0, State) -->
    unification(X, Y, State0, State1),
    unifications(Xs, Ys, State1, State).

% The core sees floats and fractions for itself; these are the other terms with no integer value.
passes_non_integer(Goal) :-
    compound(Goal),
    arg(_, Goal, Argument),
    nonvar(Argument),
    memberchk(Argument, [inf, infinite, nan, random(_), random_float, cputime]),
    !.
