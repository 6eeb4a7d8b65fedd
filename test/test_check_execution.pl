:- module(test_check_execution, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(solution_sequences)).
:- use_module('../prolog/nonterm/check/execution').
:- use_module('../prolog/nonterm/check/execution/summaries', [open_proof/5]).
:- use_module('../prolog/nonterm/check/execution/traces').
:- use_module('../prolog/nonterm/program').
:- use_module('support/execution_cases').

certified(Text, Query, Program, Key, Certificate) :-
    text_target(Text, Query, Program, Target),
    Target = query(Key, _),
    proved_loop(Program, Target, _, Certificate).

%   edited(Query, Looping, Finishing): the proof for the first text is offered for the second.

edited(c(-1), "c(0) :- !. c(N) :- M is N - 1, c(M).", "c(-77) :- !. c(N) :- M is N - 1, c(M).").
edited(p, "p :- between(1, inf, X), X < 0, !.", "p :- between(1, inf, X), X > 77, !.").
edited(p, "p :- between(1, inf, X), 1 // X < 0.", "p :- between(1, inf, X), 1 // (X - 77) < 0.").
edited(p, "p :- catch(p, ball, true).", "p :- catch(p, _, true).").
edited(p, "p :- catch(throw(ball), _, true), p.", "p :- catch(throw('$aborted'), _, true), p.").
edited(p(0), "p(N) :- catch(q(N), _, true), M is N + 1, p(M). q(N) :- N < 77 ; throw(ball).",
       "p(N) :- catch(q(N), _, true), M is N + 1, p(M). q(N) :- N < 77 ; throw('$aborted').").
edited(t(_), ":- table t/1. t(1). t(N) :- t(M), N is M * 2.",
       ":- table t/1. t(1). t(N) :- t(M), N is M * 1.").
edited(t(_), ":- table t/1. t(1). t(N) :- t(M), N is max(M + 1, 2).",
       ":- table t/1. t(1). t(N) :- t(M), N is min(M + 1, 2).").
edited(p, "p :- nl, p.", ":- table p/0. p :- nl, p.").
edited(p, "p :- nl, p.", ":- dynamic q/0. p :- q, p.").
edited(p(_), "p(X) :- var(X), p(X).", "p(X) :- var(X), X = a, p(X).").
edited(n(_), ":- table n/1. n(0). n(X) :- n(Y), X is Y + 1.",
       ":- table n/1. n(0). n(X) :- n(Y), X is Y + 0.").
edited(n(_), ":- table n/1. n(0). n(X) :- n(Y), X is Y + 1.",
       ":- table n/1. n(0). n(X) :- n(Y), Y < 77, X is Y + 1.").
edited(n(_), ":- table n(max). n(0). n(X) :- n(Y), X is Y + 1.",
       ":- table n(min). n(0). n(X) :- n(Y), X is Y + 1.").
edited(n(_), ":- table n/1. n(z). n(s(X)) :- n(X).", ":- table n/1. n(z). n(s(z)) :- n(_).").

%   Each solution drops one entry, answer or edge.

weakened(endless_run(Entries0, [], Fuel, [], []), endless_run(Entries, [], Fuel, [], [])) :-
    (   select(_, Entries0, Entries)
    ;   select(entry(Key, Pattern, Cases, Answers0, Edges0), Entries0,
               entry(Key, Pattern, Cases, Answers, Edges), Entries),
        (   select(_, Answers0, Answers),
            Edges = Edges0
        ;   select(_, Edges0, Edges),
            Answers = Answers0
        )
    ).

%   Entries that would make a finishing call look endless.

forged("p(X) :- X > 0, p(X).", p(0), (p(X)-[X-Type])-Cases) :-
    Natural = integer(0, unbounded),
    Positive = integer(1, unbounded),
    member(Type-Cases, [ Positive-whole, Natural-split(1, [Positive-whole]), Natural-split(1, []),
                         Natural-split(2, [Natural-whole]), mu(1, rec(1))-whole, var-whole ]).
forged("p(X) :- var(X), p(X).", p(a), (p(_)-[])-whole).
forged("p(X, Y) :- X = a, var(Y), p(_, _).", p(X, X), (p(_, _)-[])-whole).
forged("p(X, Y) :- X \\== f(Y), p(X, Y).", p(f(Y), Y), (p(X, _)-[X-any])-whole).

%   A call with odd arguments, and the model that it would get if it could not be run.

modelled(Goal, Model) :-
    builtin(Goal, Properties),
    Goal =.. [Name|Arguments],
    \+ memberchk(Name, [throw, format]),
    \+ Arguments = [_, _, _, _|_],
    maplist(odd_term(_), Arguments),
    once(symbolic_model(Goal, Properties, Model)).

odd_term(Shared, Term) :-
    member(Term, [_, Shared, a, [], 1, -0x400000000000000000, 1.5, "s", f(), [a|Shared]]).

symbolic_model(Goal, Properties, Model) :-
    Models = nonterm_check_execution_models,
    (   Models:surely_writes(Goal),
        Model = true
    ;   Models:special(Goal, Model)
    ;   Models:structure_model(Goal, Model)
    ;   ( member(safe(Tests), Properties) ; member(succeeds(Tests), Properties) ),
        Models:surely_meets(Goal, Tests),
        Models:described(Properties, Goal, Model)
    ).

allows_real_run(Model, Goal) :-
    open_proof(none, endless_run([], [], 0, [], []), [], none, Proof),
    body_trace(Model, [proof(Proof), exit(=(1))], Trace),
    with_output_to(string(_),
                   findall(Event,
                           limit(3, catch(( Goal, Event = 1 ; Event = end ), _, Event = raise(0))),
                           Events)),
    forall(nextto(From, To, [start|Events]), memberchk(From-To, Trace)).

:- begin_tests(check_execution).

test(models_allow_what_builtins_do, Wrong == []) :-
    findall(Goal, ( modelled(Goal, Model), \+ allows_real_run(Model, Goal) ), Wrong).

test(proof_of_another_program, forall(edited(Query, Looping, Finishing))) :-
    certified(Looping, Query, _, _, Certificate),
    accepted(Looping, Query, Certificate),
    \+ accepted(Finishing, Query, Certificate).

test(proof_of_another_query) :-
    Text = "c(0) :- !. c(N) :- M is N - 1, c(M).",
    certified(Text, c(-1), _, _, Certificate),
    \+ accepted(Text, c(1), Certificate).

test(every_part_is_needed, Accepted == []) :-
    certified("s :- n(X), X < 0. n(0). n(X) :- n(Y), X is Y + 1.", s, Program, Key, Certificate),
    findall(Weak, weakened(Certificate, Weak), [First|Others]),
    findall(Weak, ( member(Weak, [First|Others]), check_loop(Program, Key, s, Weak, _) ), Accepted).

test(forged_entry, forall(forged(Text, Query, Pattern-Cases))) :-
    text_target(Text, Query, Program, query(Key, Witness)),
    Certificate = endless_run([entry(Key, Pattern, Cases, [], [])], [], 0, [], []),
    \+ check_loop(Program, Key, Witness, Certificate, _).

test(replay_that_does_not_finish) :-
    text_target("p :- nl, p.", p, Program, query(Key, _)),
    \+ check_loop(Program, Key, p, endless_run([], [call(Key, p, none)], 50, [], []), _).

test(outline_of_a_recursion, Steps-Numbers == [c(-1), c(-2)]-[2]) :-
    certified("c(0) :- !.\nc(N) :- M is N - 1, c(M).", c(-1), Program, Key, Certificate),
    loop_outline(Program, Key, c(-1), Certificate, Outline),
    memberchk(answers(finite), Outline),
    memberchk(cycle(Cycle), Outline),
    findall(Goal, member(step(Goal, _), Cycle), Steps),
    memberchk(clauses(Origins), Outline),
    findall(Number, member(origin(_, _, _, Number), Origins), Numbers).

test(outline_of_a_generator, Goal =@= between(1, inf, _)) :-
    certified("p(X) :- between(1, inf, X).", p(_), Program, Key, Certificate),
    loop_outline(Program, Key, p(_), Certificate, Outline),
    \+ memberchk(answers(finite), Outline),
    memberchk(cycle([step(Goal, _)]), Outline).

:- end_tests(check_execution).
