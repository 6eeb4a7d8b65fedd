:- module(soundness_oracle,
          [ with_program/3,             % +Clauses, -Module, :Goal
            behaviour/5                 % +Module, +Query, +Assumptions, +Inferences, -Behaviour
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(modules)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(time)).

/** <module> Running generated programs in this process
*/

:- meta_predicate
    with_program(+, -, 0),
    with_input(+, 0),
    with_flag(+, +, 0).
:- public recover/2, exhaust/3.

%!  with_program(+Clauses:list, -Module:atom, :Goal:callable) is semidet.
%
%   Call Goal while Module holds Clauses. SWI-Prolog 9.0 miscompiles some unifications unless
%   `optimise_unify` is off.

with_program(Clauses, Module, Goal) :-
    in_temporary_module(Module, add_clauses(Module, Clauses), once(Goal)).

add_clauses(Module, Clauses) :-
    with_flag(optimise_unify, false, maplist(add_clause(Module), Clauses)),
    findall(Head-Loaded,
            (   member((:- dynamic(Name/Arity)), Clauses),
                functor(Head, Name, Arity),
                findall((Head :- Body), clause(Module:Head, Body), Loaded)
            ),
            Database),
    assertz(Module:'$loaded'(Database)).

add_clause(Module, (:- Directive)) =>
    call(Module:Directive).
add_clause(Module, (Head :- Body)) =>
    transparent(Body, Transparent),
    assertz(Module:(Head :- Transparent)).
add_clause(Module, Fact) =>
    assertz(Module:Fact).

%   Each run starts from the database and the flags that loading leaves.

reset(Module) :-
    forall(member(Flag, [count, other]), flag(Flag, _, 0)),
    call(Module:'$loaded', Database),
    forall(member(Head-Loaded, Database),
           (   retractall(Module:Head),
               forall(member(Clause, Loaded), assertz(Module:Clause))
           )).

with_input(Text, Goal) :-
    current_input(Own),
    setup_call_cleanup(( open_string(Text, Stream), set_input(Stream) ),
                       once(Goal),
                       ( set_input(Own), close_strings )).

close_strings :-
    forall(( stream_property(Stream, input),
             \+ stream_property(Stream, file_no(_))
           ),
           close(Stream)).

with_flag(Flag, Value, Goal) :-
    current_prolog_flag(Flag, Old),
    setup_call_cleanup(set_prolog_flag(Flag, Value), once(Goal), set_prolog_flag(Flag, Old)).

%   The exceptions that end an experiment must get past the program's own catch/3.

transparent(catch(Goal, Catcher, Recovery), Body) =>
    maplist(transparent, [Goal, Recovery], [Inner, Handler]),
    Body = catch(Inner, Ball, (soundness_oracle:recover(Ball, Catcher), Handler)).
transparent(Goal, Body), compound(Goal) =>
    mapargs(transparent, Goal, Body).
transparent(Goal, Body) =>
    Body = Goal.

recover(Ball, Catcher) :-
    (   \+ interruption(Ball, _),
        Ball = Catcher
    ->  true
    ;   throw(Ball)
    ).

interruption(inference_limit_exceeded, endless).
interruption(time_limit_exceeded, endless).
interruption(error(resource_error(_), _), endless).
interruption(error(occurs_check(_, _), _), cyclic).

%!  behaviour(+Module:atom, +Query:callable, +Assumptions:list, +Inferences:positive_integer,
%!            -Behaviour:oneof([finishes, endless, cyclic])) is det.
%
%   What `Query, false` does within Inferences. It is `cyclic` if it breaks `finite_terms`, and
%   that is among the Assumptions. The input is a short text, or empty under `input_at_end`.

behaviour(Module, Query, Assumptions, Inferences, Behaviour) :-
    (   memberchk(finite_terms, Assumptions),
        \+ predicate_property(Module:in(_, _), imported_from(clpfd))   % which builds them itself
    ->  OccursCheck = error
    ;   OccursCheck = false
    ),
    Seconds is max(0.5, Inferences / 1_000_000),
    (   memberchk(input_at_end, Assumptions)
    ->  Text = ""
    ;   random_member(Text, ["", "a. b. ", "stop. ", "quit. X. a. "])
    ),
    reset(Module),
    Run = with_flag(occurs_check, OccursCheck, exhaust(Module:Query, Inferences, Behaviour)),
    catch(with_input(Text, call_with_time_limit(Seconds, Run)),
          Ball,
          raised(Ball, Behaviour)).

exhaust(Query, Inferences, Behaviour) :-
    call_with_inference_limit((Query, false ; true), Inferences, Result),
    (   Result == inference_limit_exceeded
    ->  Behaviour = endless
    ;   Behaviour = finishes
    ).

raised(Ball, Behaviour) :-
    (   interruption(Ball, Meaning)
    ->  Behaviour = Meaning
    ;   memberchk(Ball, [ball, error(_, _)])
    ->  Behaviour = finishes
    ;   throw(Ball)
    ).
