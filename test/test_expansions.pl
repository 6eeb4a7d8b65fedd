:- module(test_expansions, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('support/form_runner').
:- use_module('../prolog/nonterm/source').
:- use_module('support/scratch_files').

/** <module> A text that libraries expand has the answers of the loaded program

Such a library stays in force for the whole process, so the cases come in the order of loading, and
each loads what the earlier ones did.
*/

case("", ":- use_module(library(record)).\n:- record point(x:integer=0, y, z:list=[]), tag(t).",
     [ default_point(_), point_x(point(1, 2, 3), _), point_z(_, a),
       point_data(_, point(1, 2, 3), _),
       is_point(_), is_point(point(1, _, [])), is_point(point(a, _, [])), is_tag(tag(_)),
       set_x_of_point(1, point(0, a, b), _), set_x_of_point(a, point(0, a, b), _),
       set_y_of_point(a, _, _), set_point_field(y(1), point(0, 0, 0), _),
       set_point_field(_, point(0, 0, 0), _), make_point([y(1), x(2)], _), make_point([w(1)], _),
       make_point([w(1), z([a])], _, _), set_tag_fields([t(1), t(2)], tag(0), _) ]).
case("", "p(X) :- D = _{a: _{b: 1}}, X = f(D.a.b).\nq(D, D.a).\n\c
          r(L) :- D = _{a: 1}, findall(X, member(X, [D.a, 2]), L).\ns(D) :-\n true,\n D.a > 0.",
     [p(_), q(t{a: 1}, _), q(t{b: 1}, _), r(_), s(t{a: 0}), s(t{a: 1})]).
case(":- use_module(library(apply)).\n:- use_module(library(yall)).\n",
     "p(L) :- N = 1, maplist([X, Y]>>(Y = X-N), [a], L).\n\c
      q(L) :- N = 1, maplist({N}/[X, Y]>>(Y = X-N), [a], L).\n\c
      r(L) :- N = 1, G = [X, Y]>>(Y = X-N), maplist(G, [a], L).\n\c
      s(Z) :- N = 1, call([X]>>same(X-N), a, Z).\nsame(X, X).\n\c
      t(L) :- maplist([X, Y]>>maplist([A, B]>>(B = A-X), X, Y), [[a]], L).",
     [p(_), q(_), r(_), s(_), t(_)]).
case(":- use_module(library(apply)).\n:- use_module(library(yall)).\n",
     ":- use_module(library(arithmetic)).\n:- arithmetic_function(twice/1).\n\c
      :- arithmetic_function(pick/0).\ntwice(X, Y) :- Y is 2 * X.\npick(1).\npick(2).\n\c
      p(X, Y) :- Y is twice(X).\nq(Y) :- Y is twice(1 + pick) - pick.\n\c
      r(X) :-\n twice(X) > pick.\ns(E, Y) :- Y is E.\nt(L) :- findall(Y, Y is pick, L).",
     [p(2, _), p(2, 5), p(1 + 1, _), q(_), r(1), s(twice(1), _), t(_)]).
case(":- use_module(library(apply)).\n:- use_module(library(yall)).\n\c
      :- use_module(library(arithmetic)).\n",
     ":- use_module(library(apply_macros)).\ncount(N, N).\ng --> [a].\n\c
      p(X) :- phrase(count, 0, X).\nq(L) :-\n true,\n phrase(g, L).\nr(L) :- phrase((g, g), L).\n\c
      s(L, R) :- phrase(\"a\", L, R).\nt(L) :- findall(X, phrase(count, 1, X), L).\n\c
      u(L) :- ( once(member(L, [1, 2])) ; L = 3 ).",
     [p(_), q(_), q(foo), r(foo), r(_), s(_, foo), t(_), u(_), phrase(count, 0, _)]).
case("", ":- use_module(library(macros)).\n#define(max, 3).\n#define(sum(A, B), A + B + #max).\n\c
          p(#max).\nq(X) :- X = #sum(1, #max).\nr(\\#(#max)).",
     [p(_), q(_), r(_)]) :-
    exists_source(library(macros)).

difference(Module, Source, Goal, differs(Goal, Modelled, Real)) :-
    form_outcome(Source, Goal, Modelled),
    goal_outcome(Module:Goal, Real),
    Modelled \=@= Real.

:- begin_tests(expansions).

test(cases, [forall(case(Libraries, Own, Goals)), true(Differences == [])]) :-
    string_concat(Libraries, Own, Text),
    with_files(['main.pl'-Text], Path, load_source(user, [file(Path)], Source)),
    with_loaded_text(Text, Module,
                     findall(Difference,
                             ( member(Goal, Goals), difference(Module, Source, Goal, Difference) ),
                             Differences)).

test(changed_clauses_are_expanded_too, Answers == [p(0)]-"") :-
    load_source(user, [clauses([ (:- arithmetic_function(zero/0)), zero(0), (p(X) :- X is zero) ])],
                Source0),
    source_clauses(Source0, user:p/1, Written),
    source_with_clauses(Source0, user:p/1, Written, Source),
    form_outcome(Source, p(_), Answers).

:- end_tests(expansions).
