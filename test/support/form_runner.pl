:- module(support_form_runner,
          [ form_outcome/3,             % +Source, +Goal, -Outcome
            goal_outcome/2              % :Goal, -Outcome
          ]).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../../prolog/nonterm/program').

/** <module> Run the program form, to compare it with the real thing
*/

:- meta_predicate goal_outcome(0, -).

%!  goal_outcome(:Goal, -Outcome) is det.
%
%   Outcome is `Answers-Output`. Answers has the first few instances of Goal, and ends in
%   `raised(Name)` if it raises.

goal_outcome(Module:Goal, Outcome) :-
    outcome(Goal, Module:Goal, Outcome).

%!  form_outcome(+Source, +Goal, -Outcome) is det.
%
%   The same, by the meaning that docs/internals.md gives the form. Opaque goals raise `opaque`.

form_outcome(Source, Goal, Outcome) :-
    query_program(Source, Goal, Program, Key, Head),
    outcome(Goal, run(call(Key, Head, _), Program, _), Outcome).

outcome(Template, Goal, Answers-Output) :-
    with_output_to(string(Output),
                   findall(Answer,
                           catch(( limit(12, Goal), Answer = Template ), Ball,
                                 raised(Ball, Answer)),
                           Answers)).

raised(Ball, raised(Name)) :-
    ( Ball = error(Formal, _) -> functor(Formal, Name, _) ; Name = Ball ).

run(true, _, _).
run(cut, _, Choice) :-
    prolog_cut_to(Choice).
run(and(A, B), Program, Choice) :-
    run(A, Program, Choice),
    run(B, Program, Choice).
run(or(A, B), Program, Choice) :-
    ( run(A, Program, Choice) ; run(B, Program, Choice) ).
run(if(C, T, E), Program, Choice) :-
    ( local(C, Program) -> run(T, Program, Choice) ; run(E, Program, Choice) ).
run(soft_if(C, T, E), Program, Choice) :-
    ( local(C, Program) *-> run(T, Program, Choice) ; run(E, Program, Choice) ).
run(scope(G), Program, _) :-
    local(G, Program).
run(catch(G, Ball, Recovery), Program, _) :-
    catch(local(G, Program), Ball, local(Recovery, Program)).
run(collect(findall, Template, G, Result, _), Program, _) :-
    findall(Template, local(G, Program), Result).
run(collect(aggregate_all, Template, G, Result, _), Program, _) :-
    aggregate_all(Template, local(G, Program), Result).
run(builtin(Goal, _), _, _) :-
    call(Goal).
run(declared(_, Goal, _), _, _) :-
    call(Goal).
run(undefined(Goal, _), _, _) :-
    existence_error(procedure, Goal).
run(opaque(_, _, _), _, _) :-
    throw(opaque).
run(call(Key, Goal, _), Program, _) :-
    program_clauses(Program, Key, Clauses),
    prolog_current_choice(Choice),
    member(Clause, Clauses),
    copy_term(Clause, clause(Goal, Body, _)),
    run(Body, Program, Choice).

% With a choice point of its own to cut to, since `*->` removes the enclosing one.
local(Body, Program) :-
    (   prolog_current_choice(Choice),
        run(Body, Program, Choice)
    ;   fail
    ).
