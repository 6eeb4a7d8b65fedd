:- module(nonterm_check_summaries_reading,
          [ read_clause/5,              % +Clause, +Guards, +Known, +Descents, -Reading
            later_guards/3              % +Clause, +Guards0, -Guards
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../../program/integers').
:- use_module(levels).

/** <module> What the goals of a clause need and give

A reading is reading(Head, Arguments, Unreached, Goals, Sources). Arguments has the levels of the
head's arguments, and the cell Unreached has the cases in which the walk has met a contradiction.
Tests are lists of Level-Levels. A goal is

  - outer(Arguments, Modes), a call of a predicate that is already checked
  - inner(Arguments, Claims, Goal, Sources, Descents), a call of a member
  - needs(Alternatives): it terminates if one list of tests holds
  - answers(Arguments, Cells, Rules, Seen), same(X, Y, Cells) or rule(Tests, Results, Cells)
  - now(Tests, Results, Seen), which looks at Tests only as it runs
  - either(Number, Cells, Branches), with branch(Goals, Sources, Dead)
  - collect(Goals, Tests, Results, Seen)

Seen and Dead are slots that the walk fills. Sources has, latest first, a Number-Source for each
goal or disjunction that has run: relations(Sizes, Goal), properties(List) or branches(List).
*/

:- set_prolog_flag(optimise, true).

%!  later_guards(+Clause:compound, +Guards0:list, -Guards:list) is det.
%
%   Guards has Head-Failure for what the later clauses know of their call: each test that an
%   earlier clause, whose head fits every call, would have cut after has failed.

later_guards(clause(Head, Body, _), Guards0, Guards) :-
    (   Body = and(builtin(Test, _), After),
        ( After = and(Next, _) -> Next == cut ; After == cut ),
        failed(Test, Failure),
        Guards0 \= [_, _, _, _],
        compound(Head),
        compound_name_arity(Head, Name, Arity),
        compound_name_arity(General, Name, Arity),
        General =@= Head
    ->  append(Guards0, [Head-Failure], Guards)
    ;   Guards = Guards0
    ).

failed(nonvar(X), builtin(var(X), none)) :- !.
failed(ground(X), lacks(2, X)) :- !.
failed(number(X), lacks(3, X)) :- !.
failed(integer(X), lacks(4, X)) :- !.
failed(Test, builtin(Negation, none)) :-
    once(comparison(Test, Negation)).

%!  read_clause(+Clause:compound, +Guards:list, +Known:compound, +Descents:list,
%!              -Reading:compound) is semidet.
%
%   Known is known(Members, Callees), which map keys to claims and to summaries. Puts attributes
%   on the variables of Clause, so the caller must backtrack.

read_clause(clause(Written, Body0, _), Guards, Known, Descents, Reading) :-
    Reading = reading(Head, Arguments, Unreached, Goals, Sources),
    (   Guards == []
    ->  Head-Body = Written-Body0
    ;   compound_name_arity(Written, Name, Arity),
        compound_name_arity(Head, Name, Arity),
        guarded(Guards, Head, and(builtin(Head = Written, none), Body0), Body)
    ),
    attach_cells(Head-Body),
    new_cell(Unreached),
    argument_levels(Head, Arguments),
    goals(Body, Known-Unreached, at(1, [], Descents), at(_, Sources, []), Goals, []).

guarded([], _, Body, Body).
guarded([Guard|Guards], Head, Last, and(Failure, Body)) :-
    copy_term(Guard, Head-Failure),
    guarded(Guards, Head, Last, Body).

argument_levels(Goal, Arguments) :-
    (   compound(Goal)
    ->  compound_name_arguments(Goal, _, Terms),
        terms_levels(Terms, Levels),
        compound_name_arguments(Arguments, arguments, Levels)
    ;   Arguments = arguments()
    ).

terms_levels([], []).
terms_levels([Term|Terms], [Levels|More]) :-
    term_levels(Term, Levels),
    terms_levels(Terms, More).

% A place is at(Number, Sources, Descents): the next number, and the descents that are left.
goals(true, _, At, At) -->
    [].
goals(cut, _, At, At) -->
    [].
goals(fail, _-Unreached, At, At) -->
    [rule([], [1-Unreached], [])].
goals(undefined(_, _), Context, At0, At) -->
    goals(fail, Context, At0, At).
goals(lacks(Level, X), _-Unreached, At, At) -->
    { term_levels(X, Levels) },
    [now([Level-Levels], [1-Unreached], seen(_))].
goals(and(First, Second), Context, At0, At) -->
    goals(First, Context, At0, At1),
    goals(Second, Context, At1, At).
goals(scope(Body), Context, At0, At) -->
    goals(Body, Context, At0, At).
goals(or(First, Second), Context, At0, At) -->
    { alternatives(or(First, Second), Bodies) },
    disjunction(Bodies, Context, At0, At).
goals(catch(Body, _, Recovery), Context, At0, At) -->
    disjunction([Body, Recovery], Context, At0, At).
goals(soft_if(If, Then, Else), Context, At0, At) -->
    goals(if(If, Then, Else), Context, At0, At).
goals(if(If, Then, Else), Context, At0, At) -->
    (   { Else == fail }
    ->  goals(and(If, Then), Context, At0, At)
    ;   { If = builtin(Test, _), failed(Test, Failure) }
    ->  { Failure = lacks(_, _) -> without_test(Test, Else, Other) ; Other = Else },
        disjunction([and(If, Then), and(Failure, Other)], Context, At0, At)
    ;   { If = builtin(Test, _), Test = (_ == Constant), atomic(Constant) }
    ->  { without_test(Test, Else, Other) },
        disjunction([and(If, Then), Other], Context, At0, At)
    ;   disjunction([and(If, Then), Else], Context, At0, At)
    ).
goals(collect(Kind, Template, Body, Result, _), Context, At0, at(Number, Sources, Descents)) -->
    { At0 = at(_, Sources, _),
      goals(Body, Context, At0, at(Number, _, Descents), Goals, [])
    },
    (   { memberchk(Kind, [findall, bagof, setof]) }
    ->  { term_levels(Template, Each), term_levels(Result, All) },
        [collect(Goals, [2-Each], [2-All], seen(_)), rule([], [1-All], [])]
    ;   [collect(Goals, [], [], seen(_))]
    ).
goals(opaque(_, _, _), _, At0, At) -->
    { source(properties([]), At0, At) },
    [needs([])].
goals(call(Key, Goal, _), known(Members, Callees)-_, at(Number, Sources, Descents0), At) -->
    { argument_levels(Goal, Arguments) },
    (   { get_assoc(Key, Members, Claims) }
    ->  { Claims = claims(summary(Rules, Sizes, _), _, _, _), Descents0 = [Own|Descents] },
        [inner(Arguments, Claims, Goal, Sources, Own)]
    ;   { get_assoc(Key, Callees, summary(Rules, Sizes, Modes)), Descents = Descents0 },
        ( { Modes == [[]] } -> [] ; [outer(Arguments, Modes)] )
    ),
    (   { Rules == [] }
    ->  []
    ;   { variable_cells(Goal, Cells) },
        [answers(Arguments, Cells, Rules, seen(_))]
    ),
    { source(relations(Sizes, Goal), at(Number, Sources, Descents), At) }.
goals(builtin(Goal, Place), Context, At0, At) -->
    (   { Goal = (X = Y) }
    ->  equation(X, Y, Context, At0, At)
    ;   leaf(builtin(Goal, Place), At0, At),
        beyond_properties(Goal, Context)
    ).
goals(declared(Properties, Goal, Place), _, At0, At) -->
    leaf(declared(Properties, Goal, Place), At0, At).

source(Source, at(Number, Sources, Descents), at(Next, [Number-Source|Sources], Descents)) :-
    Next is Number + 1.

% Test has just failed, so it fails wherever Body0 makes it before any other goal has succeeded.
without_test(Test, Body0, Body) :-
    (   Body0 = builtin(Goal, _),
        Goal == Test
    ->  Body = fail
    ;   Test = (X == Constant),
        Body0 = builtin(must_be(Type, Y), At),
        X == Y,
        subsumes_term(oneof(_), Type),
        Type = oneof(Listed),
        is_list(Listed)
    ->  include(\==(Constant), Listed, Left),
        ( Left = [_|_] -> Body = builtin(must_be(oneof(Left), Y), At) ; Body = fail )
    ;   Body0 = and(First0, Second)
    ->  without_test(Test, First0, First),
        Body = and(First, Second)
    ;   Body0 = if(If0, Then, Else0)
    ->  without_test(Test, If0, If),
        without_test(Test, Else0, Else),
        Body = if(If, Then, Else)
    ;   Body = Body0
    ).

alternatives(Body, [First|Others]) :-
    (   Body = or(First, Rest)
    ->  alternatives(Rest, Others)
    ;   First-Others = Body-[]
    ).

disjunction(Bodies, Context, at(Number, Sources, Descents0), at(Next, Later, Descents)) -->
    { First is Number + 1,
      branches(Bodies, Context, Sources, Branches, First-Descents0, Next-Descents),
      Later = [Number-branches(Branches)|Sources],
      variable_cells(Bodies, Cells)
    },
    [either(Number, Cells, Branches)].

branches([], _, _, [], State, State).
branches([Body|Bodies], Context, Before, [branch(Goals, Sources, seen(_))|Branches],
         Number-Descents0, State) :-
    goals(Body, Context, at(Number, Before, Descents0), at(Next, Sources, Descents), Goals, []),
    branches(Bodies, Context, Before, Branches, Next-Descents, State).

equation(X, Y, Context, At0, At) -->
    (   { nonvar(X), nonvar(Y) }
    ->  (   { compound(X),
              compound(Y),
              compound_name_arity(X, Name, Arity),
              compound_name_arity(Y, Name, Arity)
            }
        ->  equations(1, Arity, X, Y, Context, At0, At)
        ;   { X == Y }
        ->  { At = At0 }
        ;   goals(fail, Context, At0, At)
        )
    ;   { source(properties([size(same(X, Y))]), At0, At) },
        identical(X, Y)
    ).

equations(Position, Arity, X, Y, Context, At0, At) -->
    (   { Position > Arity }
    ->  { At = At0 }
    ;   { arg(Position, X, A), arg(Position, Y, B), Next is Position + 1 },
        equation(A, B, Context, At0, At1),
        equations(Next, Arity, X, Y, Context, At1, At)
    ).

identical(X, Y) -->
    { term_levels(X, Left), term_levels(Y, Right), variable_cells(X-Y, Cells) },
    [same(Left, Right, Cells)].

leaf(Leaf, At0, At) -->
    { leaf_properties(Leaf, Properties),
      source(properties(Properties), At0, At)
    },
    (   { memberchk(terminates([]), Properties) }
    ->  []
    ;   { convlist(termination_tests, Properties, Alternatives) },
        [needs(Alternatives)]
    ),
    effects(Properties).

termination_tests(terminates(Tests), Levels) :-
    premises(Tests, Levels).

effects([]) -->
    [].
effects([Property|Properties]) -->
    ( effect(Property) -> [] ; [] ),
    effects(Properties).

effect(gives(Tests, Given)) -->
    { premises(Tests, Premises), results(Given, Results), variable_cells(Tests, Cells) },
    [rule(Premises, Results, Cells)].
effect(size(same(X, Y))) -->
    identical(X, Y).
effect(copies(Original, Copy)) -->
    (   { is_list(Original), is_list(Copy), same_length(Original, Copy) }
    ->  foldl(copied, Original, Copy)
    ;   copied(Original, Copy)
    ).

copied(Original, Copy) -->
    { term_levels(Original, From), term_levels(Copy, To) },
    [ now([1-From], [1-To], seen(_)), now([2-From], [2-To], seen(_)),
      now([4-From], [4-To], seen(_))
    ].

% Fails if no level is enough for one of the tests.
premises([], []).
premises([Test|Tests], Premises0) :-
    Test =.. [Name, X],
    (   settled(Name, X)
    ->  Premises0 = Premises
    ;   enough(Name, Level),
        term_levels(X, Levels),
        Premises0 = [Level-Levels|Premises]
    ),
    premises(Tests, Premises).

settled(nonvar, X) :- nonvar(X).
settled(atomic, X) :- atomic(X).
settled(atom, X) :- atom(X).
settled(list, X) :- is_list(X).

enough(nonvar, 1).
enough(spine, 1).
enough(ground, 2).
enough(atomic, 3).
enough(number, 3).
enough(integer, 4).

results([], []).
results([Test|Tests], Results0) :-
    (   Test =.. [Name, X],
        follows(Name, Level)
    ->  term_levels(X, Levels),
        Results0 = [Level-Levels|Results]
    ;   Results0 = Results
    ),
    results(Tests, Results).

follows(list, 1).
follows(spine, 1).
follows(ground, 2).
follows(atomic, 2).
follows(atom, 2).
follows(number, 3).
follows(integer, 4).

beyond_properties(Goal, Context) -->
    (   { Goal = var(X) }
    ->  goals(lacks(1, X), Context, _, _)
    ;   { Goal = (Result is Expression), integer_result(Expression, Operands) }
    ->  { variable_cells(Operands, Cells),
          maplist(integer_test, Cells, Tests),
          term_levels(Result, Levels)
        },
        [rule(Tests, [4-Levels], Cells)]
    ;   []
    ).

integer_test(Cell, 4-Cell).
