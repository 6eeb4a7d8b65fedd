:- module(nonterm_execution_loops,
          [ attempt/4,                  % +Program, +Target, +Effort, -Result
            set_loops/5                 % +Program, +Key, +Set, +Effort, -Certificate
          ]).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').
:- use_module('../budget').
:- use_module('../types').
:- use_module('../types/natural').
:- use_module(branches).
:- use_module(trials).
:- use_module(witnesses).

/** <module> Loops that depend on how Prolog runs

Small queries of the target are run for a few steps. One that does not finish may be seen to recur;
otherwise we look for summaries of its calls in which it can neither end nor raise. Everything here
is a guess; the claim rests on check/execution.pl.

Effort 1 analyses nothing beforehand, so that its cost does not grow with the program.
*/

%!  attempt(+Program, +Target:compound, +Effort:between(1, 4), -Result:compound) is det.

attempt(Program, Target, Effort, Result) :-
    arg(1, Target, Key),
    effort_inferences(Effort, Inferences),
    (   \+ program_semantics(Program, prolog)
    ->  Result = exhausted([])
    ;   with_budget(Inferences, pure_keys([Key], Program, t), fail)
    ->  pure_attempt(Target, Program, Result)
    ;   impure_attempt(Target, Program, Effort, Found)
    ->  Result = Found
    ;   along_a_derivation(Program, Target, Effort, Found)
    ->  Result = Found
    ;   Result = stuck([work_limit])
    ).

pure_keys([], _, _).
pure_keys([Key|Keys], Program, Seen0) :-
    (   get_assoc(Key, Seen0, _)
    ->  pure_keys(Keys, Program, Seen0)
    ;   program_tabling(Program, Key, none),
        program_clauses(Program, Key, Clauses),
        \+ ( member(clause(_, Body, _), Clauses), Body \== true, spend(0), \+ pure(Body) ),
        put_assoc(Key, Seen0, pure, Seen),
        program_callees(Program, Key, Callees),
        append(Callees, Keys, Pending),
        pure_keys(Pending, Program, Seen)
    ).

pure(true).
pure(fail).
pure(call(_, _, _)).
pure(builtin(_ = _, _)).
pure(and(Left, Right)) :-
    pure(Left),
    pure(Right).
pure(or(Left, Right)) :-
    pure(and(Left, Right)).

%   The search for derivations handles pure code, but for a query that makes a cyclic term.

pure_attempt(Target, Program, Result) :-
    (   Target = query(Key, Goal),
        term_attvars(Goal, []),
        copy_term(Goal, Witness),
        cyclic_loop(Program, Key, Witness, Certificate)
    ->  Result = loops(Witness, Certificate)
    ;   Result = exhausted([])
    ).

impure_attempt(query(Key, Goal), Program, Effort, Result) =>
    copy_term(Goal, Witness),
    (   term_attvars(Witness, [])
    ->  query_outcome(Program, Key, Witness, Effort, Outcome)
    ;   Outcome = finished
    ),
    (   Outcome == finished
    ->  Result = exhausted([])
    ;   query_loops(Program, Key, Witness, Outcome, Effort, Certificate),
        Result = loops(Witness, Certificate)
    ).
impure_attempt(mode(Key, Mode), Program, Effort, Result) =>
    key_indicator(Key, _:_/Arity),
    mode_types(Arity, Mode, Types),
    impure_attempt(typed(Key, Types), Program, Effort, Result).
impure_attempt(typed(Key, Types), Program, Effort, Result) =>
    effort_inferences(Effort, Inferences),
    with_budget(Inferences, first_loop(Program, Key, Types, Effort, Partial, Found), fail),
    (   Effort =:= 1,
        with_budget(Inferences, natural_types(Program, Key, Guides), fail),
        filled(Partial, Guides, Natural),
        Found \= loops(Natural, _),
        candidate_loops(Program, Key, Natural, Effort, Certificate)
    ->  Result = loops(Natural, Certificate)
    ;   Result = Found
    ).

first_loop(Program, Key, Types, Effort, Partial, loops(Witness, Certificate)) :-
    ( Effort =:= 1 -> Guides = [] ; natural_types(Program, Key, Guides) ),
    vocabulary(Program, Key, Types, Guides, Effort, Vocabulary),
    effort_candidates(Effort, Most),
    Candidate = candidate(Vocabulary, candidate_outcome(Program, Key, Effort), Partial-Run),
    Unfinished = ( limit(Most, Candidate), Run \== finished, Run \= demands(_, _) ),
    distinct(Witness, ( Unfinished, filled(Partial, Guides, Witness) )),
    candidate_loops(Program, Key, Witness, Run, Effort, Certificate).

%!  set_loops(+Program, +Key, +Set:compound, +Effort:between(1, 4), -Certificate:compound)
%!      is semidet.
%
%   Every call of Set loops; check_set_loops/4 says what a set is.

set_loops(Program, Key, Set, Effort, Certificate) :-
    ( Set = shared(Pattern) -> Settings = [shared] ; Pattern-Settings = Set-[] ),
    pattern_loops(Program, Key, Pattern, Settings, Effort, Certificate).
