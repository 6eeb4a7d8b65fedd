:- module(test_citations, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(terms)).
:- use_module('../prolog/nonterm/check').
:- use_module('../prolog/nonterm/verdict/citing').
:- use_module('../prolog/nonterm/verdict/summaries').
:- use_module('support/polyhedra').
:- use_module('support/second_stage').
:- use_module('support/termination_cases').

/** <module> The second stage in programs that are large enough for it to cite summaries
*/

% The subject is called from main, which also calls a table of thirty facts.
problem(mode(Pattern), Clauses, Program, Target) :-
    Pattern =.. [Name|Symbols],
    Main =.. [main|Symbols],
    same_length(Symbols, Arguments),
    Head =.. [main|Arguments],
    Goal =.. [Name|Arguments],
    findall(row(Row), between(1, 30, Row), Padded, Clauses),
    posed([(Head :- Goal ; row(_))|Padded], mode(Main), Program, Target).

cited_names(terminates(ranked(Settings, _)), Names) :-
    memberchk(cited(Keys, _), Settings),
    findall(Name, member(_:Name/_, Keys), Names).

case(size_relation).
case(halving).
case(rigid_answer).
case(caller_bound).
case(element_type).
case(first_answer).
case(tabled).

% The fast pass cannot rank halve/2, but knows that drop/2 shortens a list.
halving([ (halve(N, L) :- integer(N), N > 0, M is N // 2, halve(M, L)),
          (halve(N, L) :- drop(L, Rest), halve(N, Rest)),
          drop([_|T], T),
          (drop([H|T], [H|R]) :- drop(T, R))
        ]).

other_mode(cite(Key, [_|_], Tree), cite(Key, [], Tree)).

no_items(cited(Keys, [_|_]), cited(Keys, [])).

:- begin_tests(citations, [condition(polyhedra_built)]).

test(summary_suffices, Names == [drop, row]) :-
    halving(Clauses),
    problem(mode(halve(+, +)), Clauses, Program, Target),
    proposed(Program, Target, Result),
    checked_verdict(Program, Target, Result, _),
    cited_names(Result, Names).

test(weak_summary_is_replaced, [forall(( case(Name), terminating_case(Name, Subject, _, All) ))]) :-
    problem(Subject, All, Program, Target),
    proposed(Program, Target, Result),
    checked_verdict(Program, Target, Result, _),
    cited_names(Result, Names),
    assertion(Names \== []).

test(near_miss, [forall(( case(Name), near_miss(Name, Subject, Clauses) )), fail]) :-
    problem(Subject, Clauses, Program, Target),
    proposed(Program, Target, _).

test(tampered, [forall(member(Change, [other_mode, no_items])), fail]) :-
    halving(Clauses),
    problem(mode(halve(+, +)), Clauses, Program, Target),
    proposed(Program, Target, Result),
    mapsubterms(changed(Change), Result, Tampered),
    assertion(Tampered \=@= Result),
    checked_verdict(Program, Target, Tampered, _).

% The proof for p/1 alone must not serve in a program where a caller has left a constraint.
test(constraint_of_a_caller) :-
    Clauses = [(p(a) :- !), (p(X) :- var(X), p(X))],
    posed(Clauses, mode(p(-)), Alone, Target),
    proposed(Alone, Target, Result),
    accepted(Alone, Target, Result),
    posed([(q(Y) :- dif(Y, a), p(Y))|Clauses], mode(q(-)), Whole, _),
    assertion(\+ accepted(Whole, Target, Result)),
    assertion(\+ proposed(Whole, Target, _)).

% The clauses of rb_insert/4 resist proof, so it must stay cited while down/1 is being ranked.
test(summary_is_pinned) :-
    Clauses = [ (:- use_module(library(rbtrees))),
                (q(T, N) :- rb_insert(T, k, v, _), integer(N), N >= 0, down(N)),
                (down(K) :- K =\= 0, M is K - 1, down(M))
              ],
    problem(mode(q(+, +)), Clauses, Program, Target),
    proposed(Program, Target, Result),
    accepted(Program, Target, Result).

test(opaque_goal_ends_the_attempt, Names == [setarg]) :-
    Clause = (p(T) :- setarg(1, T, a), nb_setarg(1, T, b), length(T, _)),
    problem(mode(p(+)), [Clause], Program, Target),
    nonterm_termination:attempt(Program, Target, 1, stuck(Reasons)),
    findall(Name, ( member(goal(_, Goal, _), Reasons), functor(Goal, Name, _) ), Names).

test(given_summaries_leave_a_whole_proof) :-
    halving(Clauses),
    problem(mode(halve(+, +)), Clauses, Program, Target),
    checked_summaries(Program, Summaries),
    citing(Summaries,
           (   proposed(Program, Target, Result),
               checked_verdict(Program, Target, Result, Verdict)
           )),
    verdict_holds(Program, Target, Verdict).

:- end_tests(citations).

changed(Change, Old, New) :-
    nonvar(Old),
    call(Change, Old, New).
