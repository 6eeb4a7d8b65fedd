:- module(nonterm_derivation_narrowing,
          [ narrowing_setting/3,        % +Program, +Key, -Setting
            recursive_components/2,     % +Setting, -Components
            with_lemmas/3,              % +Lemmas, +Setting0, -Setting
            short_stem/5,               % +Setting, +Call, +Depth, ?Reached, -Steps
            bare_step/2,                % +Step, -Bare
            comes_back//5,              % +Setting, +Call, -Again, +Depth0, -Depth
            reduces_to//5               % +Setting, +Call, -Premise, +Depth0, -Depth
          ]).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../budget').
:- use_module(power_terms).

/** <module> Short derivations over terms with counters

A lemma stands for any number of rounds of a recursion, so a few steps cover a long derivation.
Lemmas and the rules of recursive predicates each use up one unit of depth; other steps are free.
The grammar rules list the steps as check/derivation/replay.pl reads them. A call is `Key-Goal`.
*/

%!  narrowing_setting(+Program, +Key:compound, -Setting:compound) is det.
%!  recursive_components(+Setting:compound, -Components:list(list)) is det.
%!  with_lemmas(+Lemmas:list, +Setting0:compound, -Setting:compound) is det.
%
%   A setting holds the program, the recursive components that Key reaches, and the lemmas so far.

narrowing_setting(Program, Key, setting(Program, Recursive, [])) :-
    program_components(Program, [Key], Components),
    findall(Component, ( member(Component, Components), recursive(Program, Component) ), Recursive).

recursive(_, [_, _|_]) :-
    !.
recursive(Program, [Key]) :-
    program_clauses(Program, Key, Clauses),
    member(clause(_, Body, _), Clauses),
    body_goal(Body, call(Key, _, _)),
    !.

recursive_components(setting(_, Recursive, _), Recursive).

with_lemmas(Added, setting(Program, Recursive, Lemmas0), setting(Program, Recursive, Lemmas)) :-
    append(Lemmas0, Added, Lemmas).

component_of(setting(_, Recursive, _), Key, Component) :-
    member(Component, Recursive),
    memberchk(Key, Component),
    !.

%!  short_stem(+Setting:compound, +Call:pair, +Depth:nonneg, ?Reached:pair, -Steps:list) is nondet.
%
%   Call is Reached, or calls it within Depth. The shortest ways come first.

short_stem(Setting, Key-Goal, Most, Reached, Steps) :-
    between(0, Most, Depth),
    phrase(reach(call(Key, Goal, _), way(Setting, any, Reached), none, Depth, 0), Steps).

%!  bare_step(+Step:callable, -Bare:callable) is det.
%
%   Bare is Step without the values of its variables.

bare_step(Step, Bare) :-
    (   Step = with(_, Bare)
    ->  true
    ;   Bare = Step
    ).

%!  comes_back(+Setting:compound, +Call:pair, -Again:pair, +Depth0:nonneg,
%!             -Depth:nonneg)// is nondet.
%
%   Call calls its own predicate again.

comes_back(Setting, Key-Goal, Key-Again, Depth0, Depth) -->
    { component_of(Setting, Key, Component) },
    step(Setting, Key-Goal, none, Last, Body, Depth0, Depth1),
    reach(Body, way(Setting, Component, Key-Again), Last, Depth1, Depth).

reach(call(Key, Goal, _), way(_, _, Key-Goal), _, Depth, Depth) -->
    [].
reach(call(Key, Goal, _), Way, Last0, Depth0, Depth) -->
    { Way = way(Setting, Within, _),
      ( Within == any -> true ; memberchk(Key, Within) )
    },
    step(Setting, Key-Goal, Last0, Last, Body, Depth0, Depth1),
    reach(Body, Way, Last, Depth1, Depth).
reach(and(Left, _), Way, Last, Depth0, Depth) -->
    reach(Left, Way, Last, Depth0, Depth).
reach(and(Left, Right), Way, _, Depth0, Depth) -->
    { Way = way(Setting, Within, _),
      may_call(Right, Within)
    },
    solve(Left, Setting-none, none, Depth0, Depth1),
    reach(Right, Way, none, Depth1, Depth).
reach(Body, Way, _, Depth0, Depth) -->
    open_up(Body, Inner),
    reach(Inner, Way, none, Depth0, Depth).

may_call(Body, Within) :-
    body_goal(Body, call(Key, _, _)),
    (   Within == any
    ;   memberchk(Key, Within)
    ),
    !.

%!  reduces_to(+Setting:compound, +Call:pair, -Premise:pair, +Depth0:nonneg,
%!             -Depth:nonneg)// is nondet.
%
%   Call succeeds if Premise, a call of the same predicate, does. Premise is unbound if no step
%   needs it.

reduces_to(Setting, Key-Goal, Key-Premise, Depth0, Depth) -->
    step(Setting, Key-Goal, none, Last, Body, Depth0, Depth1),
    solve(Body, Setting-(Key-Premise), Last, Depth1, Depth).

solve(true, _, _, Depth, Depth) -->
    [].
solve(builtin(Left = Right, _), _, _, Depth, Depth) -->
    { unify_powers(Left, Right) },
    [unify].
solve(and(Left, Right), Given, _, Depth0, Depth) -->
    solve(Left, Given, none, Depth0, Depth1),
    solve(Right, Given, none, Depth1, Depth).
solve(call(Key, Goal, _), _-(Key-Premise), _, Depth, Depth) -->
    { unify_powers(Premise, Goal) },
    [premise].
solve(call(Key, Goal, _), Setting-Premise, Last0, Depth0, Depth) -->
    step(Setting, Key-Goal, Last0, Last, Body, Depth0, Depth1),
    solve(Body, Setting-Premise, Last, Depth1, Depth).
solve(Body, Given, _, Depth0, Depth) -->
    open_up(Body, Inner),
    solve(Inner, Given, none, Depth0, Depth).

open_up(scope(Body), Body) -->
    [].
open_up(or(Left, _), Left) -->
    { spend(0) },
    [branch(1)].
open_up(or(_, Right), Right) -->
    [branch(2)].

%   Last names the lemma that led to this call, as using it twice in a row adds nothing.

step(setting(_, _, Lemmas), Key-Goal, Last, Name, Body, Depth0, Depth) -->
    { succ(Depth, Depth0),
      member(lemma(Name, Statement, _), Lemmas),
      Name \== Last,
      arg(1, Statement, Key-_),
      copy_term(Statement, Copy),
      term_variables(Copy, Values),
      lemma_rule(Copy, Head, Body),
      unify_powers(Goal, Head)
    },
    [with(Values, lemma(Name))].
step(Setting, Key-Goal, _, none, Body, Depth0, Depth) -->
    { arg(1, Setting, Program),
      program_clauses(Program, Key, Clauses),
      ( component_of(Setting, Key, _) -> Cost = 1 ; Cost = 0 ),
      nth1(Number, Clauses, clause(Head0, Body0, _)),
      ( Body0 == true -> Depth = Depth0 ; Depth is Depth0 - Cost, Depth >= 0 ),
      spend(0),
      copy_term(Head0-Body0, Head-Body),
      term_variables(Head-Body, Values),
      unify_powers(Goal, Head)
    },
    [with(Values, clause(Number))].

lemma_rule(follows(_-Head, Key-Goal), Head, call(Key, Goal, _)).
lemma_rule(calls(_-Head, Key-Goal), Head, and(call(Key, Goal, _), fail)).
