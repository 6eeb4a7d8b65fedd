:- module(nonterm_check_walk,
          [ walk/5                      % +Proof, +Subject, +Goals, +State, +Tree
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../../program/integers').
:- use_module('../../program/outcomes').
:- use_module(claims).
:- use_module(failure).
:- use_module(instantiation).

/** <module> Following every branch of a node

A state is `Exposed-Facts`. A variable that is not in Exposed is free in the real run too. Cuts are
ignored, which only adds branches. The tree says how to treat each call, and must account for every
branch that is not impossible.
*/

%!  walk(+Proof:compound, +Subject:pair, +Goals:list, +State:pair, +Tree:any) is semidet.
%
%   Subject is the node and the variables of its goal.

walk(Proof, Subject, Goals, State, Tree) :-
    \+ \+ follow(Goals, Proof-Subject, State, Tree).

follow([], Proof-Subject, _-Facts, Tree) :-
    (   Tree == exit
    ->  valid_answer(Proof, Subject, Facts)
    ;   refuted(Proof, Facts)
    ).
follow([Goal|Goals], Scene, State, Tree) :-
    (   straight(Goal, Scene, State, Next)
    ->  continue(Next, Goals, Scene, Tree)
    ;   Tree == dead
    ->  Scene = Proof-_,
        State = _-Facts,
        refuted(Proof, Facts)
    ;   branching(Tree, Goal, Goals, Scene, State)
    ).

continue(impossible, _, _, _).
continue(then(First, State), Goals, Scene, Tree) :-
    append(First, Goals, All),
    follow(All, Scene, State, Tree).

%   The steps that need no advice. Any other goal is a call, a choice, or must be unreachable.

straight(true, _, State, then([], State)).
straight(cut, _, State, then([], State)).
straight(fail, _, _, impossible).
straight(undefined(_, _), _, _, impossible).
straight(and(A, B), _, State, then([A, B], State)).
straight(scope(Goal), _, State, then([Goal], State)).
straight(yields(Level, Template), proof(_, Filter, _)-_, _-Facts, impossible) :-
    has_levels(Facts, Filter, [Level-Template]).
straight(unify(A, B), Scene, Exposed-Facts, Next) :-
    open_variables(Exposed-Facts, Ground, Open),
    straight(reveal(A, B), Scene, Exposed-Facts, Revealed),
    (   Revealed = then([], Shown-Known)
    ->  kept_quiet(Ground, Open, Known, Kept),
        Next = then([], Shown-Kept)
    ;   Next = Revealed
    ).
straight(reveal(A, B), _, State, Next) :-
    (   unify_with_occurs_check(A, B)
    ->  Next = then([], State)
    ;   unifiable(A, B, _)
    ->  expose(A-B, [creates], State, Later),
        Next = then([], Later)
    ;   Next = impossible
    ).
straight(builtin(Goal, At), Scene, State, Next) :-
    Scene = proof(_, Filter, _)-_,
    State = Exposed-Facts,
    (   Goal = (A = B)
    ->  Next = then([unify(A, B)], State)
    ;   tested_level(Goal, Facts, Filter, Level),
        possible_outcome(Goal, Level, Outcome)
    ->  outcome_step(Outcome, State, Next)
    ;   copying(Goal, Original, Copy)
    ->  term_variables(Original, Variables),
        include(is_ground(Facts, Filter), Variables, Ground),
        copy_term(Ground-Original, Ground-Shape),
        expose(Shape, [creates], State, Later),
        Next = then([unify(Copy, Shape)], Later)
    ;   builtin(Goal, Properties),
        findall(Goal-Opposite, opposite_test(Goal, Opposite), Opposites),
        foldl(opposite_failed(Goal, At, Filter), Opposites, Exposed-Facts, Later),
        straight(described(Properties, Goal), Scene, Later, Next)
    ).
straight(declared(Properties, Goal, _), Scene, State, Next) :-
    straight(described(Properties, user:Goal), Scene, State, Next).   % qualified: no built-in
straight(described(Properties, Goal), proof(_, Filter, _)-_, State, then([], Later)) :-
    State = _-Facts,
    once(( member(terminates(Tests), Properties), passes_tests(Tests, Facts, Filter) )),
    foldl(learned(Facts, Filter), Properties, Learned, Arithmetic),
    (   Goal = (Result is Expression),
        integer_result(Expression, Operands)
    ->  maplist(given_level(integer), Operands, Integers),
        divisor_tests(Expression, Comparisons),
        maplist(holding, Comparisons, Holding),
        Arithmetic = [implies(Integers, [integer-Result])|Holding]
    ;   Arithmetic = []
    ),
    (   binds_nothing(Goal)
    ->  New = Learned
    ;   New = [creates|Learned]
    ),
    bindable_part(Goal, Part),
    expose(Part, New, State, Later).

tested_level(Goal, Facts, Filter, Level) :-
    (   type_test(Goal, Argument),
        var(Argument)
    ->  best_level(Facts, Filter, Argument, Level)
    ;   Level = any
    ).

outcome_step(fails, _, impossible).
outcome_step(succeeds, State, then([], State)).
outcome_step(binds(A, B), State, then([unify(A, B)], State)).
outcome_step(reveals(A, B), State, then([reveal(A, B)], State)).

opposite_failed(Goal, At, Filter, Goal-Opposite, State, Later) :-
    has_failed(builtin(Opposite, At), Filter, State, Later).

learned(_, _, gives(Tests, Results)) --> !, [gives(Tests, Results)].
learned(_, _, size(Relation)) --> !, [size(Relation)].
learned(_, _, value(Comparison)) --> !, [some([Comparison])].
learned(Facts, Filter, value(Tests, Comparison)) -->
    { passes_tests(Tests, Facts, Filter) },
    !,
    [some([Comparison])].
learned(_, _, _) --> [].

holding(Comparison, some([Comparison])).

expose(Term, New, Exposed-Facts, [Term|Exposed]-All) :-
    open_variables(Exposed-Facts, _, Open),
    kept_quiet(Term, Open, Facts, Kept),
    append(New, Kept, All).

%   The fact quiet(Filter) lasts while the exposed variables that are not ground stay unbound:
%   distinct, and apart from whatever is ground or is handed to a goal that may bind it.

open_variables(Exposed-Facts, Ground, Open) :-
    (   memberchk(quiet(Filter), Facts)
    ->  term_variables(Exposed, Variables),
        partition(is_ground(Facts, Filter), Variables, Ground, Open)
    ;   Ground-Open = []-[]
    ).

is_ground(Facts, Filter, Variable) :-
    has_levels(Facts, Filter, [ground-Variable]).

kept_quiet(Touched, Open, Facts, Kept) :-
    (   maplist(var, Open),
        is_set(Open),
        term_variables(Touched, Variables),
        \+ ( member(Variable, Variables), member(Other, Open), Variable == Other )
    ->  Kept = Facts
    ;   exclude(subsumes_term(quiet(_)), Facts, Kept)
    ).

branching(aside(Inside, After), Goal, Goals, Scene, State) :-
    \+ \+ follow([Goal, fail], Scene, State, Inside),
    expose(Goal, [creates], State, Later),
    follow(Goals, Scene, Later, After).
branching(both(Left, Right), Goal, Goals, Scene, State) :-
    Scene = proof(_, Filter, _)-_,
    alternatives(Goal, Filter, State, First, Second, Later),
    \+ \+ follow([First|Goals], Scene, State, Left),
    follow([Second|Goals], Scene, Later, Right).
branching(collect(Level, Inside, After), collect(Kind, Template, Goal, Result, _), Goals,
          Scene, State) :-
    \+ \+ follow([Goal, yields(Level, Template)], Scene, State, Inside),
    (   Kind == aggregate_all
    ->  Results = []
    ;   Level == ground
    ->  Results = [ground(Result)]
    ;   Results = [list(Result)]
    ),
    (   Kind == findall
    ->  Touched = Result
    ;   Touched = Result-Template-Goal
    ),
    expose(Touched, [gives([], Results), creates], State, Later),
    follow(Goals, Scene, Later, After).
branching(unfold(Trees), call(Key, Goal, _), Goals, Scene, State) :-
    Scene = proof(Program, _, _)-_,
    \+ program_tabling(Program, Key, moded(_)),
    program_clauses(Program, Key, Clauses),
    foldl(clause_branch(Goal, Goals, Scene, State), Clauses, Trees, [], _).
branching(fold(Id, Tree), call(Key, Goal, _), Goals, Scene, State) :-
    Scene = Proof-Subject,
    State = _-Facts,
    Id \== 1,
    arg(3, Proof, Nodes),
    get_assoc(Id, Nodes, Callee),
    Callee = node(Key, Pattern, _, Exit, _, _, _),
    copy_term(Pattern, General),
    term_variables(General, Arguments),
    subsumes_term(General, Goal),
    General = Goal,
    valid_call(Proof, Subject, Facts, Callee-Arguments),
    (   Exit == none
    ->  true
    ;   maplist(exit_fact(Arguments), Exit, Rules),
        expose(Arguments, [answered(Callee, Arguments)|Rules], State, Later),
        follow(Goals, Scene, Later, Tree)
    ).

alternatives(or(A, B), _, State, A, B, State).
alternatives(if(C, T, E), Filter, State, and(C, T), E, Later) :-
    has_failed(scope(C), Filter, State, Later).
alternatives(soft_if(C, T, E), Filter, State, and(C, T), E, Later) :-
    has_failed(scope(C), Filter, State, Later).
alternatives(catch(Goal, Ball, Recovery), _, State, Goal, Recovery, Later) :-
    expose(Ball, [creates], State, Later).

clause_branch(Goal, Goals, Scene, State, Clause, Tree, Earlier, Cutting) :-
    copy_term(Clause, clause(Head, Body, _)),
    (   Earlier == []
    ->  Later = State
    ;   Scene = proof(_, Filter, _)-_,
        has_failed(no_cut_reached(Goal, Earlier), Filter, State, Later)
    ),
    \+ \+ follow([unify(Goal, Head), Body|Goals], Scene, Later, Tree),
    (   unifiable(Goal, Head, _),
        once(body_goal(Body, cut)),
        \+ nth0(63, Earlier, _)
    ->  Cutting = [Clause|Earlier]
    ;   Cutting = Earlier
    ).
