:- module(nonterm_derivation_pure_clauses,
          [ pure_rules/3,               % +Program, +Key, -Rules
            is_pure/2,                  % +Program, +Key
            too_large/3                 % +Program, +Target, +Effort
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(terms), [term_size/2]).
:- use_module('../../program').

/** <module> The pure part of a program

A path through a body ends at the first goal that is not a call, a conjunction, a disjunction, `=`
or `true`. Each disjunction becomes a predicate, so that the size stays linear.
*/

%!  too_large(+Program, +Target:compound, +Effort:between(1, 4)) is semidet.
%
%   Merely reading Target and what it reaches would take more work than Effort allows.

too_large(Program, Target, Effort) :-
    most_cells(Effort, Most),
    term_size(Target, Cells),
    arg(1, Target, Key),
    list_to_assoc([Key-seen], Seen),
    exceeds([Key], Seen, Program, Most - Cells).

%   Only what the target reaches counts, and only until it is too much.

exceeds(_, _, _, Left), Left < 0 =>
    true.
exceeds([], _, _, _) =>
    fail.
exceeds([Key|Keys], Seen0, Program, Left0) =>
    program_clauses(Program, Key, Clauses),
    term_size(Clauses, Cells),
    Left is Left0 - Cells,
    program_callees(Program, Key, Callees),
    foldl(queued, Callees, Keys-Seen0, Next-Seen),
    exceeds(Next, Seen, Program, Left).

queued(Key, Keys-Seen0, Next) :-
    (   get_assoc(Key, Seen0, _)
    ->  Next = Keys-Seen0
    ;   put_assoc(Key, Seen0, seen, Seen),
        Next = [Key|Keys]-Seen
    ).

most_cells(1, 50_000).
most_cells(2, 400_000).

%!  is_pure(+Program, +Key:compound) is semidet.
%
%   Prolog searches the whole tree of a call of Key: nothing that it reaches cuts, raises or tables.

is_pure(Program, _) :-
    program_semantics(Program, skeleton),
    !.
is_pure(Program, Key) :-
    list_to_assoc([Key-seen], Seen),
    all_pure([Key], Seen, Program).

all_pure([], _, _).
all_pure([Key|Keys], Seen0, Program) :-
    \+ interferes(Program, Key),
    program_callees(Program, Key, Callees),
    foldl(queued, Callees, Keys-Seen0, Next-Seen),
    all_pure(Next, Seen, Program).

interferes(Program, Key) :-
    \+ program_tabling(Program, Key, none).
interferes(Program, Key) :-
    program_clauses(Program, Key, Clauses),
    member(clause(_, Body, _), Clauses),
    impure(Body).

impure(Body), ( Body = and(Left, Right) ; Body = or(Left, Right) ) =>
    (   impure(Left)
    ;   impure(Right)
    ).
impure(scope(Body)) =>
    impure(Body).
impure(builtin(Goal, _)) =>
    \+ ( builtin(Goal, Properties), memberchk(logical, Properties) ).
impure(Body) =>
    \+ memberchk(Body, [true, fail, call(_, _, _)]).

%!  pure_rules(+Program, +Key:compound, -Rules:compound) is det.
%
%   Rules is rules(Keys, Root, Predicates, Clauses) for what Key reaches. The predicates are
%   numbered from 0, callees first: 0 is `=`, 1 always fails and Root is Key. For each, Predicates
%   has predicate(Arity, Component, IsAuxiliary), and Keys has its key or `auxiliary`. A clause is
%   rule(Step, [Head|Goals]), with atoms written Number-Atom.

pure_rules(Program, Key, rules(Keys, Root, Predicates, [rule(unify, [0-(X = X)])|Clauses])) :-
    program_components(Program, [Key], Components),
    append(Components, Reached),
    maplist(unnumbered, Reached, Pairs),
    list_to_assoc(Pairs, Numbers),
    phrase(components(Components, 1, Program-Numbers), Items),
    split([declare(0, auxiliary, predicate(2, 0, 1)), declare(1, auxiliary, predicate(0, 0, 1))
          | Items
          ],
          0, Keys, Predicates, Clauses),
    get_assoc(Key, Numbers, Root).

unnumbered(Key, Key-_).

split([], _, [], [], []).
split([Item|Items], Number, Keys, Predicates, Clauses) :-
    (   Item = declare(Number, Key, Predicate)
    ->  Keys = [Key|Keys1],
        Predicates = [Predicate|Predicates1],
        Next is Number + 1,
        split(Items, Next, Keys1, Predicates1, Clauses)
    ;   Clauses = [Item|Clauses1],
        split(Items, Number, Keys, Predicates, Clauses1)
    ).

components([], _, _) -->
    [].
components([Keys|Components], Component, Program-Numbers) -->
    foldl(predicate(Program, Numbers-Component), Keys),
    { Next is Component + 1 },
    components(Components, Next, Program-Numbers).

predicate(Program, Numbers-Component, Key) -->
    { get_assoc(Key, Numbers, Number),
      key_indicator(Key, _:_/Arity),
      program_clauses(Program, Key, Clauses)
    },
    clauses(Clauses, 1, Number, Numbers-Component),
    [declare(Number, Key, predicate(Arity, Component, 0))].

clauses([], _, _, _) -->
    [].
clauses([clause(Head, Body, _)|Clauses], Position, Number, Setting) -->
    [rule(clause(Position), [Number-Head|Goals])],
    goals(Body, Setting, Goals, []),
    { Next is Position + 1 },
    clauses(Clauses, Next, Number, Setting).

goals(true, _, Goals, Goals) -->
    !.
goals(and(Left, Right), Setting, Goals, Tail) -->
    !,
    goals(Left, Setting, Goals, Middle),
    goals(Right, Setting, Middle, Tail).
goals(scope(Body), Setting, Goals, Tail) -->
    !,
    goals(Body, Setting, Goals, Tail).
goals(call(Key, Goal, _), Numbers-_, [Number-Goal|Tail], Tail) -->
    !,
    { get_assoc(Key, Numbers, Number) }.
goals(builtin(Left = Right, _), _, [0-(Left = Right)|Tail], Tail) -->
    !.
goals(or(Left, Right), Setting, [Number-Head|Tail], Tail) -->
    !,
    { term_variables(Left-Right, Variables),
      Head =.. [either|Variables],
      length(Variables, Arity),
      Setting = _-Component
    },
    [rule(branch(1), [Number-Head|LeftGoals]), rule(branch(2), [Number-Head|RightGoals])],
    goals(Left, Setting, LeftGoals, []),
    goals(Right, Setting, RightGoals, []),
    [declare(Number, auxiliary, predicate(Arity, Component, 1))].
goals(_, _, [1-fail|Tail], Tail) -->
    [].
