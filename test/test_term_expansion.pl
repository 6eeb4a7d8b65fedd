:- module(test_term_expansion, []).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('support/real_claims').

/** <module> What the text's own term_expansion may make of a term

Each case says what is proved of `go`, which support/real_claims.pl compares with a real run. The
outcomes of `yes`, which succeeds, and of `no`, which fails, are not known to the analysis.
*/

helpers("yes :- atom_codes(a, _).\nno :- atom_codes(a, []).\nloop :- loop.\n\c
         w([]).\nw([_|T]) :- w(T).\n").

% A hook that raises drops the clause.
case("term_expansion(q, _) :- must_be(integer, a), fail.\nq :- fail.\nq.\ngo :- \\+ q, loop.",
     not(terminates)).
case(Text, not(terminates)) :-
    member(Goal, ["atom_length(_, _)", "undefined_goal", "length([], a)", "no_list(L), a =.. L"]),
    format(string(Text), "no_list(L) :- nb_setval(k, b), nb_current(k, L).\n\c
                          term_expansion((q :- !), _) :- ~s, fail.\nq :- !.\nq :- loop.\ngo :- q.",
           [Goal]).
case("term_expansion(_, _) :- prolog_load_context(module, M),\n\c
      predicate_property(M:wanted, imported_from(m)), fail.\n\c
      :- use_module(library(lists)).\ngo :- !.\ngo :- loop.", terminates).

% Term expansion
case("term_expansion(t(X), f(X)).\nm:l(_, _) :- loop.\nt(m{}.l()).\ngo :- f(_).", not(terminates)).
case("term_expansion(a, '$source_location'(f, 1):[(go :- loop)]).\na.", not(terminates)).
case("term_expansion(r(H, B), (H :- B)).\nr(go, w([a])).", terminates).
case("term_expansion(r(H, B), (H :- B)).\nr(go, loop).", not(terminates)).
case("term_expansion((go :- _), (go :- true)).\ngo :- loop.", not(loops)).
case("term_expansion((go :- !), []).\ngo :- !.\ngo :- loop.", not(terminates)).
case(":- dynamic d/0.\nterm_expansion(d, []).\nd.\ngo :- d, go.", not(loops)).
case(":- dynamic d/0.\nterm_expansion(a, d).\na.\ngo :- \\+ d, go.", not(loops)).
case("term_expansion(a, []) :- flag(n, _, 5).\na.\ngo :- flag(n, N, N), N == 0, go.", not(loops)).
case(":- use_module(library(record)).\nterm_expansion((:- record(_)), (p_x(_, _) :- loop)).\n\c
      :- record p(x).\ngo :- p_x(p(1), _).", not(terminates)).
case("term_expansion(a, (q --> [x], q)).\na.\ngo :- q([x], _).", terminates).
case("term_expansion(a, (q(N) :- w(N))) :- atom_length(a, N).\na.\ngo :- q(_).", not(loops)).
case("term_expansion(a, (go :- q)).\ngoal_expansion(q, loop).\nq.\na.", not(terminates)).
case(['main.pl'-":- use_module(m).", 'm.pl'-Module], not(terminates)) :-
    Module = ":- module(m, [go/0]).\nloop :- loop.\nuser:term_expansion(b, (go :- loop)).\n\c
              term_expansion(a, b).\ngo.\na.".
case("term_expansion(a, (s :- assertz((d :- loop)))).\na.\n:- dynamic d/0.\n:- s.\ngo :- d.",
     not(terminates)).
case("term_expansion(a, (s :- table(go/0))).\na.\ngo :- go.\n:- s.", not(loops)).
case("term_expansion(T, T) :- T = (q(X) :- !), atom_length(a, X).\nq(_) :- !.\nq(_) :- loop.\n\c
      go :- q(a).", not(terminates)).
case("term_expansion(T, T) :- T = (q(X) :- _), atom_length(a, X).\nq(_) :- loop.\ngo :- q(a).",
     not(loops)).
case("term_expansion(T, U) :- ( nb_current(k, _) -> fail ; U = T ).\nq(_) :- !.\nq(_) :- loop.\n\c
      go :- q(a).", terminates).
% The name of a helper may still stand for another predicate, or already.
case(":- if(no).\nlast(_, true).\n:- endif.\nterm_expansion(t, (go :- B)) :- last([loop], B).\nt.",
     not(terminates)).
case(":- assertz(reverse(_, [loop])).\nterm_expansion(t, (go :- B)) :- reverse([true], [B]).\nt.",
     not(terminates)).
case("b(true).\n:- abolish(b/1), assertz(b(loop)).\nterm_expansion(t, (go :- B)) :- b(B).\nt.",
     not(terminates)).
case(":- discontiguous b/1.\nb(x).\nterm_expansion(a, C) :- last([b(y)], C).\na.\n\c
      term_expansion(t, (go :- B)) :- ( b(y) -> B = loop ; B = true ).\nt.", not(terminates)).
case(['main.pl'-"b(loop).\n:- use_module(m).", 'm.pl'-Module], not(terminates)) :-
    Module = ":- module(m, [go/0]).\nterm_expansion(t, (go :- B)) :- b(B).\nt.\nb(true).".
% A cut in a helper counts only while all that came before it is known.
case("b(a, true) :- !.\nb(_, loop).\nterm_expansion(t(X), (go :- B)) :- b(X, B).\nt(a).",
     terminates).
case("b(true) :- no, !.\nb(loop).\nterm_expansion(t, (go :- B)) :- b(B).\nt.", not(terminates)).
case("b(B) :- ( no -> B = true ; B = loop ).\nterm_expansion(t, (go :- B)) :- b(B).\nt.",
     not(terminates)).
case("c(1) :- yes, !.\nc(2).\nb(true) :- c(X), X == 2, !.\nb(loop).\n\c
      term_expansion(t, (go :- B)) :- b(B).\nt.", not(terminates)).
case("c(1).\nb(B) :- ( c(2) -> B = true ; B = loop ).\nterm_expansion(t, (go :- B)) :- b(B).\n\c
      t.\n:- discontiguous c/1.\nc(2).", not(terminates)).
case(":- if(no).\nb(true) :- !.\n:- endif.\nb(loop).\nterm_expansion(t, (go :- B)) :- b(B).\nt.",
     not(terminates)).
case("b(G, _) :- G, fail.\nb(_, loop).\nterm_expansion(t, (go :- B)) :- b(!, B).\ngo.\nt.",
     not(terminates)).
case("goal_expansion(q(B), B = loop).\nq(true).\nb(B) :- q(B).\n\c
      term_expansion(t, (go :- B)) :- b(B).\nt.", not(terminates)).
case(Text, Claim) :-
    exists_source(library(rewrite_term)),
    member(Body-Claim, ["{w([])}"-terminates, "{loop}"-not(terminates)]),
    format(string(Text), ":- use_module(library(rewrite_term)).\n\c
                          term_expansion(T, C) :- rew_term_expansion(T, C).\n\c
                          r ::= a, ~s.\ngo :- r(a).", [Body]).

% A hook may change what the reader follows.
case(Text, not(terminates)) :-
    member(Text, [ "term_expansion([_], []).\n[(go :- !)].\ngo :- loop.",
                   "term_expansion((:- begin_tests(_)), []).\n:- begin_tests(a).\ngo :- loop.\ngo.",
                   "goal_expansion(a, _) :- throw(error(a, b)).\n:- dynamic(d/0), a.\n\c
                    go :- catch(d, _, loop).",
                   "goal_expansion(fail, _) :- throw(error(a, b)).\n:- if(\\+ fail).\ngo :- !.\n\c
                    :- endif.\ngo :- loop." ]).
case("goal_expansion(q, true).\n:- forall(member(_, [a]), q).\ngo.", terminates).
case(['main.pl'-Main, 'f.pl'-File], not(terminates)) :-
    Module = ":- module(f, [p/0]).\np.",
    member(Hook-Load-File,
           [ "term_expansion(begin_of_file, [a])"-use_module-Module,
             "term_expansion((:- module(M, _)), (:- module(M, [])))"-use_module-Module,
             "term_expansion((:- include(_)), [])"-include-"p.",
             "goal_expansion(consult(_), _) :- throw(error(a, b))"-consult-"p." ]),
    format(string(Main), "~s.\n:- ~w(f).\ngo :- catch(p, _, loop).", [Hook, Load]).
case(['main.pl'-Main, 'f.pl'-":- module(f, [go/0]).\ngo."], not(terminates)) :-
    Main = "term_expansion((:- module(M, L)), [(:- module(M, L)), (go :- loop)]).\n\c
            :- use_module(f).".
case(['main.pl'-"term_expansion(a, (:- include(f))).\na.\ngo.", 'f.pl'-"go :- loop."],
     not(terminates)).
case(['main.pl'-":- use_module(f, [e/2 as goal_expansion]).\nq.\ngo :- q.",
      'f.pl'-":- module(f, [e/2]).\ne(q, loop)."], not(terminates)).

:- begin_tests(term_expansion).

test(claims, forall(case(Text, Claim))) :-
    helpers(Helpers),
    assertion(real_claim(Helpers, Text, Claim)).

test(hook_for_a_term_that_is_no_clause) :-
    helpers(Helpers),
    Text = "term_expansion((go :- 1), (go :- loop)).\ngo :- 1.\ngo.",
    assertion(real_claim(Helpers, Text, [keep_going(true)], not(terminates))).

:- end_tests(term_expansion).
