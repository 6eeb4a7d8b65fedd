:- module(test_classes, []).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm').
:- use_module('../prolog/nonterm/analysis/unfolding/membership', [class_patterns/2]).
:- use_module('soundness/oracle').

/** <module> Looping classes of programs with cuts, tests and arithmetic
*/

:- dynamic said/1.
:- multifile user:message_hook/3.

user:message_hook(nonterm(withheld(_, _, _)), informational, Lines) :-
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
    assertz(said(Text)).

conditions(PI, Clauses, Conditions, Notes) :-
    retractall(said(_)),
    loop_conditions(PI, 2, Conditions, [clauses(Clauses)]),
    findall(Note, said(Note), Notes).

%   looping(?PI, ?Clauses, ?Query): some class must hold Query.

looping(len/2, [len([], 0), (len([_|T], N) :- len(T, M), N is M + 1)], len(_, 1)).
looping(nat/1, [nat(0), (nat(N) :- nat(M), N is M + 1)], nat(_)).
looping(up/1, [(up(N) :- M is N + 1, up(M))], up(0)).
looping(length/2, [], length(_, _)).
looping(nth0/3, [], nth0(_, _, _)).
looping(permutation/2, [], permutation(_, _)).
looping(p/1, [(p(X) :- once(q(Y)), Y > 0, p(X)), q(1), q(2)], p(f(_))).
looping(p/1, [(p(X) :- X == a, !), (p(X) :- p(f(X)))], p(_)).

%   finishing(?PI, ?Clauses, ?Query): no class may hold Query, which lies in one of the skeleton.

finishing(up/1, [(up(N) :- M is N + 1, up(M))], up(_)).
finishing(up/1, [(up(N) :- M is N + 1, up(M))], up(a)).
finishing(p/1, [(p(X) :- X == a, !), (p(X) :- p(f(X)))], p(a)).
finishing(p/1, [(p(X) :- nonvar(X), X = [_|_], p(X))], p(_)).
finishing(p/2, [(p(X, Y) :- X \== Y, p(X, Y))], p(Z, Z)).
finishing(p/2, [(p(X, Y) :- X = a, var(Y), p(_, _))], p(Z, Z)).
finishing(n/1, [(n(0) :- !), (n(s(X)) :- n(X))], n(_)).

in_some_class(Query, Conditions) :-
    member(Condition, Conditions),
    in_loop_class(Query, Condition),
    !.

%   Each pattern of the class, with a few values for its unknowns, its own variables among them.

drawn_query(Conditions, Query) :-
    member(Condition, Conditions),
    class_patterns(Condition, Patterns),
    member(Query-Unknowns, Patterns),
    term_variables(Query, Variables),
    exclude(unknown(Unknowns), Variables, Own),
    member(Value, [_, 0, -1, 0.5, a, f(Own)|Own]),
    maplist(=(Value), Unknowns).

unknown(Unknowns, Variable) :-
    member(Unknown, Unknowns),
    Unknown == Variable.

finishes(Module, Query) :-
    \+ behaviour(Module, Query, [], 20_000, endless).

:- begin_tests(classes).

test(found_and_endless, [forall(looping(PI, Clauses, Query)), Finishing == []]) :-
    conditions(PI, Clauses, Conditions, _),
    assertion(in_some_class(Query, Conditions)),
    findall(Drawn, drawn_query(Conditions, Drawn), Queries),
    with_program(Clauses, Module, include(test_classes:finishes(Module), Queries, Finishing)).

test(near_miss, [forall(finishing(PI, Clauses, Query)), fail]) :-
    conditions(PI, Clauses, Conditions, _),
    in_some_class(Query, Conditions).

test(modes_follow, Looping-Undecided == [[2]]-[]) :-
    once(looping(len/2, Clauses, _)),
    looping_modes(len/2, 2, Looping, [clauses(Clauses)]),
    undecided_modes(len/2, 2, Undecided, [clauses(Clauses)]).

test(none_without_an_iteration, Conditions == []) :-
    loop_conditions(length/2, 0, Conditions).

test(one_note_names_the_goal, Conditions == []) :-
    conditions(down/1, [(down(N) :- N > 0, M is N - 1, down(M))], Conditions, [Note]),
    assertion(sub_string(Note, _, _, _, "A>0")),
    assertion(sub_string(Note, _, _, _, "mode_table/2")).

test(note_names_a_cut) :-
    conditions(n/1, [(n(0) :- !), (n(s(X)) :- n(X))], _, [Note]),
    assertion(sub_string(Note, _, _, _, "the cut")).

test(no_note_where_nothing_is_withheld,
     [forall(member(Clauses, [[(p(X) :- X > 0)], [(p(X) :- p(X)), (p(X) :- X > 0)]])),
      Notes == []]) :-
    conditions(p/1, Clauses, _, Notes).

test(generalisations, Count == 5) :-
    class_patterns(loop(p(a, a), []), Patterns),
    length(Patterns, Count).

:- end_tests(classes).
