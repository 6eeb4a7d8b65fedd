:- module(nonterm_counting,
          [ attempt/4,                  % +Program, +Target, +Effort, -Result
            find_counting/5             % +Program, +Target, +Effort, -Witness, -Certificate
          ]).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module(engine).
:- use_module(rules).
:- use_module(witness).
:- autoload(library(occurs), [sub_term/2]).
:- autoload(restarts, [counting_loop/6]).

/** <module> Loops whose rounds get longer

An inner recursion counts down and is then restarted higher, or a guard recurs over an argument that
grows. No sequence of clauses repeats, but one of clauses and lemmas does, where each lemma is
proved by induction. The certificate is that of check/derivation.pl, in the algebra `powers`.
*/

%!  attempt(+Program, +Target:compound, +Effort:between(1, 4), -Result:compound) is det.

attempt(Program, Target, Effort, Result) :-
    arg(1, Target, Key),
    (   Effort > 1,
        \+ is_pure(Program, Key)
    ->  Result = exhausted([])
    ;   search(Program, Target, Effort, Result)
    ).

%!  find_counting(+Program, +Target:compound, +Effort:between(1, 4), -Witness:callable,
%!                -Certificate:compound) is semidet.
%
%   As find_derivation/5, for the loops of this technique.

find_counting(Program, Target, Effort, Witness, Certificate) :-
    search(Program, Target, Effort, loops(Witness, Certificate)).

inferences(2, 100_000).
inferences(3, 700_000).
inferences(4, 4_000_000).

search(Program, Target, Effort, Result) :-
    (   inferences(Effort, Limit)
    ->  target_goal(Target, Key, Goal, Ground),
        (   call_with_inference_limit(loop(Program, Key, Goal, Ground, Found), Limit, Ending)
        ->  result(Ending, Found, Program, Target, Outcome)
        ;   Outcome = exhausted([])
        )
    ;   Outcome = stuck([])
    ),
    Result = Outcome.

loop(Program, Key, Goal, Ground, Entering-Certificate) :-
    \+ ( user_term(Program, Key, Goal, Term), sub_term(Part, Term), compound(Part),
         compound_name_arity(Part, '$power', 3)
       ),
    counting_loop(Program, Key, Goal, Ground, Entering, Certificate).

user_term(_, _, Goal, Goal).
user_term(Program, Key, _, Head-Leaf) :-
    program_components(Program, [Key], Components),
    member(Component, Components),
    member(Reached, Component),
    program_clauses(Program, Reached, Clauses),
    member(clause(Head, Body, _), Clauses),
    Leaf = Body.

result(inference_limit_exceeded, _, _, _, Result) =>
    Result = stuck([work_limit]).
result(_, Entering-Certificate, Program, Target, Result) =>
    arg(1, Target, Key),
    with_engine(Program, Key, Engine, target_witness(Target, Engine, Entering, Witness)),
    Result = loops(Witness, Certificate).
