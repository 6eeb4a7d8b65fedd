:- module(test_summaries, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(modules)).
:- use_module(library(plunit)).
:- use_module(library(prolog_code)).
:- use_module(library(thread)).
:- use_module('../prolog/nonterm/analysis/execution/finite_run', []).
:- use_module('../prolog/nonterm/analysis/summaries', [attempt/4, summarise/3]).
:- use_module('../prolog/nonterm/check').
:- use_module('../prolog/nonterm/check/summaries').
:- use_module('../prolog/nonterm/program').
:- use_module('../prolog/nonterm/source').
:- use_module('../prolog/nonterm/verdict/summaries').
:- use_module('support/component_programs').
:- use_module('support/summary_cases').

/** <module> The fast pass and its checker
*/

%   Key is that of the first clause.

program(Clauses, Options, Key, Program) :-
    load_source(user, [clauses(Clauses)|Options], Source),
    source_keys(Source, [Key|Keys]),
    source_program(Source, [Key|Keys], Program).

summaries(Clauses, Key, Summaries) :-
    program(Clauses, [], Key, Program),
    checked_summaries(Program, Summaries).

modes(Clauses, Options, Modes) :-
    program(Clauses, Options, Key, Program),
    checked_summaries(Program, Summaries),
    summary_modes(Summaries, Key, Modes).

blockers(Clauses, Blockers) :-
    summaries(Clauses, Key, Summaries),
    summary_blockers(Summaries, Key, Blockers).

really_loops(Clauses, Query) :-
    in_temporary_module(Module, store(Module, Clauses), overruns(Module:Query)).

store(Module, Clauses) :-
    forall(member(Clause, Clauses), assertz(Module:Clause)).

overruns(Goal) :-
    call_with_inference_limit(\+ ( Goal, fail ), 20_000, inference_limit_exceeded).

items(Clauses, Program, Items) :-
    program(Clauses, [], Key, Program),
    summarise(Program, [Key], Summaries),
    summary_items(Summaries, [Key], Items).

accepted(Program, Items) :-
    catch(check_summaries(Program, Items, _), error(_, _), fail).

%   Each occurrence of Old in Term0 is New in Term.

replaced(Old, New, Term0, Term) :-
    (   Term0 == Old
    ->  Term = New
    ;   compound(Term0)
    ->  compound_name_arguments(Term0, Name, Arguments0),
        maplist(replaced(Old, New), Arguments0, Arguments),
        compound_name_arguments(Term, Name, Arguments)
    ;   Term = Term0
    ).

%   forgery(Case, Old, New): the certificate of Case is false with New for Old.

forgery(append, [spine(1), finite_terms], [spine(1)]).
forgery(append, [spine(1), finite_terms], [spine(2), finite_terms]).
forgery(append, rule([ground(1), ground(2)], ground(3)), rule([ground(1)], ground(3))).
forgery(append, rule([], spine(1)), rule([], false)).
forgery(append, size(length, [3], [1], 0), size(length, [3], [1], 1)).
forgery(append, [length(1)], [length(2)]).
forgery(append, strict([], []), weak([])).
forgery(lexicographic, [ground(1), ground(2), finite_terms], [spine(1), ground(2), finite_terms]).
forgery(append, [strict([], [])], transient).
forgery(countdown, [integer_arithmetic], []).
forgery(countdown, [value(1)], [-value(1)]).
forgery(call_of_a_constant, [[finite_terms]], [[]]).
forgery(generator_for_variables, [[spine(1)]], [[]]).

%   The certificate of the first program is not one of the second.

changed([(p([_|T]) :- p(T))], [(p([X|T]) :- p([X|T]))]).
changed([(p([_|T]) :- p(T))], [(p([_|T]) :- p(T)), (p(L) :- p(L))]).
changed([(p(N) :- N > 0, M is N - 1, p(M))], [(p(N) :- N < 0, M is N - 1, p(M))]).
changed([(p(L) :- ( L = [_|T] ; L = [_, _|T] ), p(T))], [(p(L) :- ( L = [_|T] ; L = T ), p(T))]).
changed([(p(X, L) :- L = [X])], [(p(X, L) :- findall(X, true, L))]).
changed([p([1], 1), p(f(1), 2), p(0, 3)], [p([1], 1), p(f(1), 2), p(0, 3.5)]).
changed([(p(a) :- p(b)), (p(b) :- p(c))], [(p(a) :- p(b)), (p(b) :- p(a))]).
changed([(p(a) :- p(b)), (p(b) :- p(c))], [(p(a) :- p(b)), (p(_) :- p(c))]).
changed([(p(_=_) :- !), (p(X) :- p(X=true))], [(p(_=_) :- call(!)), (p(X) :- p(X=true))]).
changed([(p(_=_) :- !), (p(X) :- p(X=true))], [(p(Y=Y) :- !), (p(X) :- p(X=true))]).
changed([(p(X) :- atom(X), p([X]))], [(p(X) :- nonvar(X), p([X]))]).
changed([(p(_) :- r(_)), (r([]) :- !), (r(Y) :- r(Y))],
        [(p(X) :- r(X)), (r([]) :- !), (r(Y) :- r(Y))]).
changed([(p :- r(_, _)), (r(a, b) :- !), (r(X, Y) :- r(X, Y))],
        [(p :- r(Z, Z)), (r(a, b) :- !), (r(X, Y) :- r(X, Y))]).
changed([(p :- q(a)), q(a), (q(b) :- q(b))], [(p :- q(a)), q(a), (q(_) :- q(b))]).
changed([(p(X) :- c(X), p([X])), (c(Y) :- var(Y), !, fail), c(a)],
        [(p(X) :- c(X), p([X])), (c(Y) :- var(Y), !, fail), c(a), c([_|_])]).
changed([(p :- true)], [(p :- call(_))]).
changed([p(1, 2)], [p(1, 2), (:- table p(_, sum))]).

typed_case([(p([_|T]) :- p(T))], [mu(1, union([const([]), compound('[|]', [any, rec(1)])]))],
           [finite_terms]).
typed_case([(p(N) :- N > 0, M is N - 1, p(M))], [integer(0, unbounded)], []).

large(ring, 200, [1]).
large(expression_grammar, 60, [2]).
large(long_clause, 1500, [1]).

lemma_program([(p(_) :- q), (q :- s(4)), s(0), (s(N) :- N =\= 0, M is N - 2, s(M)),
               (r :- q, r)]).

else_if(X, Number, Else, ( X == Number -> true ; Else )).

doubling(Sum = Part + Part, Part, Sum).

library_user([(p(L) :- append(L, L, M), sumlist(M, _), last(M, _))]).

:- begin_tests(summaries).

test(modes, [forall(proved(_, Clauses, Expected)), Modes == Expected]) :-
    modes(Clauses, [], Modes).

test(near_miss_really_loops, forall(near_miss(_, Clauses, Query))) :-
    really_loops(Clauses, Query).

% The prover alone must refuse it, so the checker is not asked.
test(near_miss, [forall(near_miss(_, Clauses, Query)), fail]) :-
    program(Clauses, [], Key, Program),
    attempt(Program, query(Key, Query), 1, terminates(_)).

test(certificate_stands_alone, [forall(proved(_, Clauses, [Mode-Expected|_])), Used == Expected]) :-
    program(Clauses, [], Key, Program),
    attempt(Program, mode(Key, Mode), 1, terminates(Certificate)),
    once(check_termination(Program, mode(Key, Mode), Certificate, Used)).

test(certificate_serves_no_weaker_mode, fail) :-
    program([(p([_|T]) :- p(T))], [], Key, Program),
    attempt(Program, mode(Key, [1]), 1, terminates(Certificate)),
    check_termination(Program, mode(Key, []), Certificate, _).

test(typed, [forall(typed_case(Clauses, Types, Expected)), Used == Expected]) :-
    program(Clauses, [], Key, Program),
    attempt(Program, typed(Key, Types), 1, terminates(Certificate)),
    once(check_termination(Program, typed(Key, Types), Certificate, Used)).

test(forged_certificate, forall(forgery(Case, Old, New))) :-
    once(proved(Case, Clauses, _)),
    items(Clauses, Program, Items),
    replaced(Old, New, Items, Forged),
    assertion(Forged \== Items),
    assertion(accepted(Program, Items)),
    \+ accepted(Program, Forged).

test(certificate_of_another_program, forall(changed(Clauses, Others))) :-
    items(Clauses, Program, Items),
    assertion(accepted(Program, Items)),
    program(Others, [], _, Other),
    \+ accepted(Other, Items).

test(callees_come_first) :-
    items([(p :- q), q], Program, [Callee, Caller]),
    \+ accepted(Program, [Caller]),
    \+ accepted(Program, [Caller, Callee]).

test(own_fault, Why == meta_call) :-
    blockers([(p(G) :- call(G))], [own(goal(Why, _, _))]).

test(fault_of_a_callee, Callee-Reasons == (user:q/0)-[no_ranking([user:q/0])]) :-
    summaries([(p :- q), (q :- q)], Key, Summaries),
    summary_blockers(Summaries, Key, [callee(Callee, q, _)]),
    summary_reasons(Summaries, Key, Reasons).

test(rank_that_is_never_fixed, Reason == no_ranking([user:p/2])) :-
    blockers([(p([_|T], X) :- p(T, X)), (p(X, s(_)) :- p(X, _))], Blockers),
    last(Blockers, own(Reason)).

test(call_too_unbound, Callee == user:q/1) :-
    blockers([(p :- q(_)), (q([_|T]) :- q(T))], [unbound(Callee, q(_), _)]).

test(builtin_too_unbound) :-
    blockers([(p :- length(_, _))], [own(may_not_end(length(_, _), _))]).

test(distrust, Modes == []) :-
    modes([(p([_|T]) :- p(T))], [distrust([finite_terms])], Modes).

test(skeleton, Modes == [[1]-[finite_terms]]) :-
    modes([(p([_|T], G) :- call(G), p(T, G))], [semantics(skeleton)], Modes).

test(provided, Modes == [[1]-[finite_terms]]) :-
    program([(p([_|T], G) :- call(G), p(T, G))], [], Key, Program),
    program_providing(Program, Provided),
    checked_summaries(Provided, Summaries),
    summary_modes(Summaries, Key, Modes).

test(large, [forall(large(Generator, Size, Mode)), Modes == [Mode-[finite_terms]]]) :-
    call(Generator, Size, Clauses),
    modes(Clauses, [], Modes).

test(many_disjunctions, Modes == [[]-[]]) :-
    length(Goals, 1000),
    maplist(=(( q(X) -> true ; true )), Goals),
    comma_list(Body, Goals),
    modes([(p(X) :- Body), q(a)], [], Modes).

test(bindings_that_double_are_left_open, Modes == []) :-
    length(Links, 60),
    foldl(doubling, Links, _, Last),
    comma_list(Body, Links),
    modes([(p(X) :- Body, X is Last, q(a)), q(a), (q(b) :- q(b))], [], Modes).

test(wide, Modes == Expected) :-
    findall([Position]-[finite_terms], between(1, 40, Position), Expected),
    shortening(40, Clauses),
    modes(Clauses, [], Modes).

test(wider_than_the_core_tracks) :-
    shortening(70, Clauses),
    modes(Clauses, [], [[1]-_|_]).

test(deep_branches_are_left_open, Blockers == [own(work_limit)]) :-
    numlist(1, 450, Numbers),
    foldl(else_if(X), Numbers, true, Body),
    blockers([(p(X) :- Body)], Blockers).

test(lemma_helps_its_callers, Changed-Used == [user:p/1, user:q/0]-[]) :-
    lemma_program(Clauses),
    program(Clauses, [], Key, Program),
    checked_summaries(Program, Before),
    assertion(summary_modes(Before, Key, [])),
    Target = mode(user:q/0, []),
    nonterm_execution_finite_run:attempt(Program, Target, 2, Result),
    checked_verdict(Program, Target, Result, terminates(Proof)),
    summaries_with_lemma(Before, user:q/0, [], Proof, After, Changed),
    summary_certificate(After, Key, Certificate),
    once(check_termination(Program, mode(Key, []), Certificate, Used)).

test(lemma_beyond_the_tracked_arguments, Changed == []) :-
    shortening(70, Clauses),
    summaries(Clauses, Key, Before),
    summaries_with_lemma(Before, Key, [70], proof(unused, [finite_terms]), _, Changed).

test(false_lemma, fail) :-
    program([(p :- p)], [], Key, Program),
    check_summaries(Program, [lemma(Key, [], summaries([]))], _).

test(threads_share_the_library, Results == [Modes, Modes, Modes]) :-
    library_user(Clauses),
    Modes = [[1]-[finite_terms]],
    Results = [A, B, C],
    concurrent(3, [modes(Clauses, [], A), modes(Clauses, [], B), modes(Clauses, [], C)], []).

test(library_summary_follows_the_options, Modes == []) :-
    library_user(Clauses),
    modes(Clauses, [], [_]),
    modes(Clauses, [distrust([finite_terms])], Modes).

:- end_tests(summaries).
