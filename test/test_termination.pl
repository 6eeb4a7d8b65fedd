:- module(test_termination, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm').
:- use_module('../prolog/nonterm/analysis/termination', []).
:- use_module('../prolog/nonterm/check', [checked_verdict/4]).
:- use_module('../prolog/nonterm/verdict').
:- use_module('../prolog/nonterm/source').
:- use_module(support/polyhedra).
:- use_module(support/termination_cases).

% The technique runs alone here. Its near misses must not be saved by a loop that another
% technique finds first, nor by the checker.

proposed(Clauses, Subject, Program, Target, Result) :-
    load_source(user, [clauses(Clauses)], Source),
    subject_target(Source, Subject, Program, Target),
    between(1, 4, Effort),
    nonterm_termination:attempt(Program, Target, Effort, Result),
    Result = terminates(_),
    !.

:- begin_tests(termination, [condition(polyhedra_built)]).

test(proved, [forall(terminating_case(_Name, Subject, Expected, Clauses)), Used == Expected]) :-
    proposed(Clauses, Subject, Program, Target, Result),
    checked_verdict(Program, Target, Result, terminates(Proof)),
    proof_assumptions(Proof, Used).

test(near_miss, [forall(near_miss(_Name, Subject, Clauses)), fail]) :-
    proposed(Clauses, Subject, _, _, _).

% Each near miss is a small edit of the case of the same name, so it is offered that case's proof.
test(borrowed_proof, [forall(borrowed(_Name, Subject, Good, Other, Bad)), fail]) :-
    mode_or_query(Subject, Verdict, [clauses(Good)]),
    assertion(Verdict = terminates(_)),
    check_verdict(Other, Verdict, [clauses(Bad)]).

test(opaque_goal_is_named, Why-Name == input-read) :-
    mode_verdict(ask(+), unknown(Reasons), [clauses([(ask(_) :- read(_))])]),
    memberchk(goal(Why, Goal, _), Reasons),
    functor(Goal, Name, _).

test(declaration_is_listed, Used == [declared(terminates(read(-)))]) :-
    mode_verdict(ask(+), terminates(Proof),
                 [clauses([(ask(_) :- read(_))]), assume([terminates(read(-))])]),
    proof_assumptions(Proof, Used).

:- end_tests(termination).

borrowed(Name, Subject, Good, Other, Bad) :-
    near_miss(Name, Other, Bad),
    terminating_case(Name, Subject, _, Good).

mode_or_query(mode(Pattern), Verdict, Options) :-
    mode_verdict(Pattern, Verdict, Options).
mode_or_query(query(Goal), Verdict, Options) :-
    query_verdict(Goal, Verdict, Options).
