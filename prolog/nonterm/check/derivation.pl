:- module(nonterm_check_derivation,
          [ check_loop/5,               % +Program, +Key, +Witness, +Certificate, -Assumptions
            check_derivation/4,         % +Program, +Key, +Witness, +Certificate
            loop_outline/5              % +Program, +Key, +Witness, +Certificate, -Outline
          ]).
:- use_module(library(lists)).
:- use_module('../program').
:- use_module('derivation/lemmas').
:- use_module('derivation/powers').
:- use_module('derivation/recurrence').
:- use_module('derivation/replay').
:- use_module('derivation/outline').
:- use_module('derivation/typed').

/** <module> Checking an infinite derivation

A certificate is

    derivation(Algebra, Lemmas, pattern([Call|Guards], Pumped),
               stem(Steps, Entry, Proof), cycle(From, Steps, To, Proof))

The stem leads from the witness to the instance `Entry` of `Call`, and the cycle from the instance
`From` to the instance `To`. An instance lists values for the pattern's variables, `Pumped` first;
values that are left open come from unification. Each `Proof` solves the `Guards` of the instance
reached, so the cycle may assume those of `From`, as lemmas named guard(N).

If the cycle can be chained to itself any number of times (derivation/recurrence.pl), the witness
has derivations of every length, so its finitely branching tree is infinite. `Algebra` is `plain`,
or `powers` where terms hold counters.

The other certificate is progress(Types, Signatures, Steps, Number): a stem that leads to a call of
an `endless` signature (derivation/typed.pl).

Prolog searches all of a tree unless a cut, an exception or a table intervenes, so in a pure program
the witness loops.
*/

%!  check_loop(+Program, +Key:compound, +Witness:callable, +Certificate:compound,
%!             -Assumptions:list) is semidet.
%
%   Witness, a call of Key, loops.

check_loop(Program, Key, Witness, Certificate, []) :-
    check_derivation(Program, Key, Witness, Certificate),
    (   program_semantics(Program, skeleton)
    ->  true
    ;   program_components(Program, [Key], Components),
        forall(( member(Component, Components), member(Reached, Component) ),
               pure_predicate(Program, Reached))
    ).

pure_predicate(Program, Key) :-
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, Clauses),
    forall(member(clause(_, Body, _), Clauses), pure_body(Body)).

pure_body(true).
pure_body(fail).
pure_body(call(_, _, _)).
pure_body(and(Left, Right)) :-
    pure_body(Left),
    pure_body(Right).
pure_body(or(Left, Right)) :-
    pure_body(Left),
    pure_body(Right).
pure_body(scope(Body)) :-
    pure_body(Body).
pure_body(builtin(Goal, _)) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    builtin(Head, Properties),
    memberchk(logical, Properties).

%!  check_derivation(+Program, +Key:compound, +Witness:callable, +Certificate:compound) is semidet.
%
%   Witness has an infinite left derivation that meets only calls, conjunction, disjunction, `=`
%   and `true`. Whether Prolog gets to it is not checked. Binds nothing.

check_derivation(Program, Key, Witness, Certificate) :-
    \+ \+ replayed(Program, Key, Witness, Certificate, _, _).

replayed(Program, Key, Witness, Certificate, Round, Origins) :-
    acyclic_term(Witness-Certificate),
    term_attvars(Witness, []),
    nonvar(Certificate),
    replayed_by(Certificate, Program, Key, Witness, Round, Origins).

replayed_by(progress(Types, Signatures, Steps, Number), Program, Key, Witness,
            typed(Called, Signatures, Number), Origins) :-
    copy_term_nat(Witness-Steps, Query-Stem),
    phrase(( proved_lemmas([], Program, plain, Rules),
             reaches(Rules, Key-Query, Stem, Entered, [Called|_]),
             never_ends(Program, Types, Signatures, Entered, Number)
           ),
           Origins).
replayed_by(derivation(Algebra, Lemmas, Pattern, Stem, Cycle), Program, Key, Witness,
            round(Algebra, Called, Shown), Origins) :-
    ground(Algebra),
    ordinary(Algebra, Witness),
    copy_term_nat(Witness, Query),
    copy_term_nat(Stem, stem(StemSteps, Entry, FirstProof)),
    copy_term_nat(Cycle, cycle(From, Steps, To, NextProof)),
    pattern_instance(Pattern, Entry, [Entered|FirstGuards], EntryValues),
    pattern_instance(Pattern, From, [Recurring-First|Guards], FromValues),
    pattern_instance(Pattern, To, [Next|NextGuards], ToValues),
    phrase(( proved_lemmas(Lemmas, Program, Algebra, Rules),
             reaches(Rules, Key-Query, StemSteps, Entered, [Called|_]),
             solves(Rules, FirstGuards, FirstProof),
             { assuming(Guards, Rules, Assuming) },
             reaches(Assuming, Recurring-First, Steps, Last, Calls),
             { copy_term(First-Calls, Shown) },
             reaches(Assuming, Last, [], Next, _),
             solves(Assuming, NextGuards, NextProof)
           ),
           Origins),
    makes_progress(Steps),
    recurs(EntryValues, FromValues, ToValues).

%   A lemma may stand for no step at all.

makes_progress(Steps) :-
    (   memberchk(clause(_), Steps)
    ->  true
    ;   memberchk(with(_, clause(_)), Steps)
    ).

%!  loop_outline(+Program, +Key:compound, +Witness:callable, +Certificate:compound,
%!               -Outline:list) is det.
%
%   The first round of the cycle, the witness's neutral positions, and the clauses used.

loop_outline(Program, Key, Witness, Certificate, Outline) :-
    once(replayed(Program, Key, Witness, Certificate, Round, Used)),
    sort(Used, Origins),
    findall(Position, neutral(Program, Key, Witness, Certificate, Position), Neutral),
    (   first_round(Round, Program, Steps)
    ->  Outline = [cycle(Steps), neutral(Neutral), clauses(Origins)]
    ;   Outline = [neutral(Neutral), clauses(Origins)]
    ).

%   A proof that holds for a constant that the program does not know holds for any ground term.

neutral(Program, Key, Witness, Certificate, Position) :-
    compound(Witness),
    compound_name_arguments(Witness, Name, Arguments),
    nth1(Position, Arguments, _, Others),
    nth1(Position, Changed, '$nonterm_any_term', Others),
    compound_name_arguments(Probe, Name, Changed),
    check_derivation(Program, Key, Probe, Certificate).
