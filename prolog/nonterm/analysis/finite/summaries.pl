:- module(nonterm_finite_summaries,
          [ given_summaries/3,          % +Program, +Target, -Summaries
            open_keys/5,                % +Program, +Summaries, +Root, +Settled, -Keys
            is_settled/3,               % +Settled, +Summaries, +Key
            model_proof/6               % +Model, +Summaries, +Steps, +Target, +Most, -Certificate
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../memo').
:- use_module('../summaries/component').
:- use_module('../summaries/table').
:- use_module('../termination', []).
:- use_module('../termination/citations').
:- use_module(reach).

/** <module> The summaries of a program, as its models use them

A predicate that reaches no changed clause keeps its summary, with the lemmas in it. So a loop that
has a proof needs no model again, and the proof of a model costs no more for what else it calls.
*/

%!  given_summaries(+Program, +Target:compound, -Summaries:compound) is det.

given_summaries(Program, Target, Summaries) :-
    citable_summaries(Program, Target, citable(Summaries, _)).

%!  open_keys(+Program, +Summaries:compound, +Root:compound, +Settled:oneof([ground, always]),
%!            -Keys:list) is det.
%
%   The ordered set of the keys that Root reaches without calling one that is settled: that
%   terminates when its arguments are `ground`, or `always`. Below a call that is known to miss its
%   callee's mode, only the latter counts.

open_keys(Program, Summaries, Root, Settled, Keys) :-
    summary_component(Summaries, Root, Own),
    reached_unless(Settled, Program-Summaries, Own, Open),
    findall(Callee,
            (   Settled == ground,
                member(Key, Open),
                summary_blockers(Summaries, Key, Blockers),
                member(unbound(Callee, _, _), Blockers)
            ),
            Missed),
    reached_unless(always, Program-Summaries, Missed, Below),
    ord_union(Open, Below, Keys).

reached_unless(Settled, Context, Starts, Keys) :-
    empty_assoc(Empty),
    foldl(opened(Settled, Context), Starts, Empty, Open),
    assoc_to_keys(Open, Keys).

opened(Settled, Program-Summaries, Key, Open0, Open) :-
    (   get_assoc(Key, Open0, _)
    ->  Open = Open0
    ;   put_assoc(Key, Open0, open, Open1),
        program_callees(Program, Key, Callees),
        exclude(is_settled(Settled, Summaries), Callees, Unsettled),
        foldl(opened(Settled, Program-Summaries), Unsettled, Open1, Open)
    ).

%!  is_settled(+Settled:oneof([ground, always]), +Summaries:compound, +Key:compound) is semidet.

is_settled(ground, Summaries, Key) :-
    summary_of(Summaries, Key, Summary),
    has_ground_mode(Summary).
is_settled(always, Summaries, Key) :-
    summary_modes(Summaries, Key, [[]-_]).

%!  model_proof(+Model:compound, +Given:compound, +Steps:list, +Target:compound,
%!              +Most:between(1, 4), -Certificate:compound) is semidet.
%
%   The ordinary prover finds Certificate with an effort of at most Most. Given are the summaries of
%   the program before Steps.

model_proof(Model, Given, Steps, Target, Most, Certificate) :-
    arg(1, Target, Root),
    findall(Key, ( member(step(_, Changes), Steps), member(Key-_, Changes) ), Keys),
    sort(Keys, Changed),
    model_summaries(Model, Given, Root, Changed, Summaries),
    program_part(Model, Root, Part),
    program_keys(Part, Reached),
    maplist(summary_of(Summaries), Reached, Cited),
    variant_sha1(Part-Cited, Problem),
    between(1, Most, Effort),
    memo(model_proof(Problem, Target, Effort), Found,
         with_summaries(Summaries, nonterm_termination:attempt(Model, Target, Effort, Found))),
    Found = terminates(Certificate),
    !.

model_summaries(Model, Given, Root, Changed, Summaries) :-
    program_components(Model, [Root], Components),
    reaching_keys(Model, Root, Changed, Stale),
    summaries_of_variant(Given, Model, Components, Copy),
    without_lemmas(Stale, Copy, Kept),
    include(ord_intersect(Stale), Components, Renewed),
    program_memory_limit(Model, Bytes),
    foldl(renew(Bytes), Renewed, Kept, Summaries).

renew(Bytes, Keys, Summaries0, Summaries) :-
    component_problem(Summaries0, Keys, Problem),
    solve_component(Problem, Bytes, Solution),
    add_solution(Solution, Summaries0, Summaries).
