:- module(test_goal_expansion, []).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('support/real_claims').

/** <module> What the text's own goal_expansion may make of a clause

Each case says what is proved of `go`, which support/real_claims.pl compares with a real run. The
outcomes of `yes`, which succeeds, and of `no`, which fails, are not known to the analysis.
*/

helpers("yes :- atom_codes(a, _).\nno :- atom_codes(a, []).\nloop :- loop.\n\c
         w([]).\nw([_|T]) :- w(T).\n").

case("goal_expansion(log(X), w([X])).\ngo :- log(a), findall(X, log(X), _).", terminates).
case("goal_expansion(log(_), true) :- yes.\ngo :- log(a), w([]).", terminates).
case("goal_expansion(q, true) :- nl, yes, nl.\ngo :- q.", terminates).
case("goal_expansion(a, b).\ngoal_expansion(b, a).\na.\nb.\ngo :- a.", terminates).
case("goal_expansion(q(_), q(N)) :- no, atom_length(a, N).\nq(_).\ngo :- q(a).", terminates).
case("goal_expansion(q, true).\ngo :- go, q.", loops).
case("goal_expansion(q, loop).\nq.\ngo :- q.", not(terminates)).
case("goal_expansion(q, true).\nq :- loop.\ngo :- q.", not(loops)).
case("goal_expansion(q, loop) :- no.\nq.\ngo :- q.", not(loops)).
case("goal_expansion(a, b).\ngoal_expansion(b, loop).\na.\nb.\ngo :- a.", not(terminates)).
case("goal_expansion(q, loop).\nq.\ngo :- findall(_, q, _).", not(terminates)).
case("goal_expansion(q, loop).\nq.\ngo :- bagof(_, q, _).", not(terminates)).
case("goal_expansion(q(_), loop).\nq(_).\ngo :- call(q, a).", not(terminates)).
case("goal_expansion(q, !).\nq.\ngo :- q.\ngo :- loop.", not(loops)).
case("goal_expansion(q, (true *-> true)).\nq.\ngo :- ( q ; loop ).", not(loops)).
case("goal_expansion((a, b), loop).\na.\nb.\ngo :-\n a,\n b.", not(terminates)).
case("goal_expansion(q, G) :- atom_codes(G, `loop`).\nq.\ngo :- q.", not(terminates)).
case("goal_expansion(q, G) :- atom_codes(G, `!`).\nq.\ngo :- q.\ngo :- loop.", not(loops)).
case("goal_expansion(q(X), loop) :- var(X).\nq(_).\ngo :- q(_).", not(terminates)).
case("goal_expansion(q(X), loop) :- var(X).\nq(_).\ngo :- q(a).", terminates).
case("goal_expansion(q, loop).\nq.\nr, q => true.\ngo :- r.", not(terminates)).
case(":- use_module(library(arithmetic)).\n:- arithmetic_function(r/0).\nq(_).\nr(_) :- loop.\n\c
      goal_expansion(q(G0), G) :- system:goal_expansion(G0, G).\ngo :- q(_ is r).",
     not(terminates)).
case("goal_expansion(true, loop).\ngo :- true.", not(terminates)).
case("goal_expansion(once(a(X)), (b(X), once(a(X)))).\ngoal_expansion(a(X), once(a(X))).\na(_).\n\c
      b(X) :- ( X == 1 -> loop ; X = 1 ).\ngo :- once(a(_)).", not(terminates)).
case("goal_expansion(q, once(q)).\nq.\ngo :- q.", terminates).
case("goal_expansion(m(G), G).\nm(_).\np(G) :- not(( m(G) ; true )), loop.\n\c
      go :- p(( true -> fail )).", not(terminates)).
case(['main.pl'-"goal_expansion(consult(_), true).\n:- consult(q).\ngo :- catch(q, _, loop).",
      'q.pl'-"q."], not(terminates)).
% The loader drops a clause with a goal that can be none.
case(Text, not(terminates)) :-
    member(Result-Goals, ["m:1"-"q(a)", "f(x):a"-"q(a)", "true"-"q(X), X", "true"-"q(X), X:a"]),
    format(string(Text), "goal_expansion(q(_), ~s).\nq(_).\ngo :- !, fail, ~s.\ngo :- loop.",
           [Result, Goals]).
case("go :- !, fail, m:1.\ngo :- loop.", not(terminates)).
% A hook sees what a library has made of a goal.
case(Text, not(terminates)) :-
    member(Hook-Goal, ["\\+ _"-"forall(w([]), w([]))", "true"-"once(w([]))"]),
    format(string(Text), ":- use_module(library(apply_macros)).\n\c
                          :- set_prolog_flag(optimise_apply, true).\n\c
                          goal_expansion(~s, loop).\ngo :- ~s.", [Hook, Goal]).
case(":- use_module(library(arithmetic)).\n:- arithmetic_function(r/0).\nr(1).\n\c
      goal_expansion(r(_), loop).\ngo :- _ is r.", not(terminates)).
case(":- use_module(library(semweb/rdf_prefixes)).\n:- rdf_meta q(r).\nq(_).\n\c
      goal_expansion(q(X), loop) :- atom(X).\ngo :- q(rdf:type).", not(terminates)) :-
    exists_source(library(semweb/rdf_prefixes)).
% A concatenation may find its result there as a string or a number.
case(Text, not(terminates)) :-
    member(Body, [ "atom_string('12', A), atom_concat(1, 2, A)",
                   "atom_number('12', A), atom_concat(1, 2, A)",
                   "atom_number('12', B), c(B, A)",
                   "atom_number('12', B), maplist(atom_concat(1), [2], [B]), A = B" ]),
    format(string(Text), "c(X, X) :- atom_concat(1, 2, X).\ngoal_expansion(q, r(A)) :- ~s.\nq.\n\c
                          r(X) :- ( atom(X) -> true ; loop ).\ngo :- q.", [Body]).
case("goal_expansion(q, G) :- yes, atom_concat(w, '', N), G =.. [N, []].\nq.\ngo :- q.",
     terminates).
% A hook does not do what it says if another rewrites it, or if it changes a term in place.
case("r(true).\ngoal_expansion(r(G), G = loop).\ngoal_expansion(q, G) :- r(G).\nq.\ngo :- q.",
     not(terminates)).
case("r(true).\ngoal_expansion(r(G), G = loop).\ngoal_expansion(q, G) :- call(r, G).\nq.\ngo :- q.",
     not(terminates)).
case("q.\ngoal_expansion(q, loop) :- D = _{a: b}, D.a == b.\ngo :- q.", not(terminates)).
case("q.\nr(D, D.a).\ngoal_expansion(q, loop) :- r(_{a: b}, b).\ngo :- q.", not(terminates)).
case(Text, not(terminates)) :-
    member(Change, ["setarg(1, G, b)", "maplist(nb_setarg(1, G), [b])"]),
    format(string(Text), "goal_expansion(q, G) :- G = r(a), ~s.\nq.\nr(a).\nr(b) :- loop.\n\c
                          go :- q.", [Change]).
case(Text, not(terminates)) :-
    member(Change, [ "C = setarg(1)", "C = nb_setarg(1)", "term_to_atom(C, 'setarg(1)')",
                     "term_string(C, \"'set\\\\x61\\\\rg'(1)\")" ]),
    format(string(Text), "run(G) :- change(C), call(C, G, b).\nchange(C) :- ~s.\n\c
                          goal_expansion(q, G) :- G = r(a), run(G).\nq.\nr(a).\nr(b) :- loop.\n\c
                          go :- q.", [Change]).
case("goal_expansion(q, true) :- prolog_load_context(term, (_ :- _, G)), setarg(1, G, b).\n\c
      q.\nr(a).\nr(b) :- loop.\ngo :- q, r(a).", not(terminates)).
% A hook that binds a variable does so in the whole clause, and one that raises drops the clause.
case("goal_expansion(q(a), true).\nq(_).\ngo :- ( var(X) -> true ; loop ), q(X).", not(terminates)).
case("goal_expansion(q(a), true).\nq(_).\np(X) :- !, q(X).\np(_) :- loop.\ngo :- p(b).",
     not(terminates)).
case("goal_expansion(q(X), true) :- atom_length(a, X).\nq(_).\ngo :- ( var(X) ; loop ) -> q(X).",
     not(terminates)).
case("goal_expansion(q(a), true).\ngoal_expansion(r(X), loop) :- nonvar(X).\nq(_).\nr(_).\n\c
      go :- q(X), r(X).", not(terminates)).
case("goal_expansion(q, true) :- prolog_load_context(variable_names, [_ = a|_]).\nq.\n\c
      go :- q, ( var(X) -> true ; loop ), w([X]).", not(terminates)).
case("goal_expansion(q, _) :- throw(error(no, _)).\nq.\ngo :- !, q.\ngo :- loop.", not(terminates)).

:- begin_tests(goal_expansion).

test(claims, forall(case(Text, Claim))) :-
    helpers(Helpers),
    assertion(real_claim(Helpers, Text, Claim)).

:- end_tests(goal_expansion).
