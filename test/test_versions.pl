:- module(test_versions, []).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('support/real_claims').

/** <module> Conditions, flags and libraries that leave several versions of a predicate

Each case says what is proved of `go`, which support/real_claims.pl compares with a real run. No
condition here can be decided: `yes` succeeds and `no` fails.
*/

helpers("yes :- atom_codes(a, _).\nno :- atom_codes(a, []).\nloop :- loop.\n\c
         w([]).\nw([_|T]) :- w(T).\n").

% Conditions
case(":- if(yes).\ngo :- w([a]).\n:- else.\ngo :- w([]).\n:- endif.", terminates).
case(":- if(no).\ngo :- w([a]).\n:- endif.", terminates).
case("go :- go.\n:- if(yes).\ngo.\n:- endif.", loops).
case(":- if(yes).\ngo :- loop.\n:- endif.", not(terminates)).
case(":- if(no).\ngo :- loop.\n:- endif.\ngo.", not(loops)).
case(":- if(no).\ngo :- !.\n:- endif.\ngo :- loop.", not(terminates)).
case(":- if(yes).\ngo :- !.\n:- endif.\ngo :- loop.", not(loops)).
case(":- if(no).\nq.\n:- endif.\nq :- fail.\ngo :- \\+ q, loop.", not(terminates)).
case(":- if(no).\nq(a).\n:- endif.\nq(b).\ngo :- q(a), loop.", not(loops)).
case(":- if(no).\nq => true.\n:- endif.\nq => loop.\ngo :- q.", not(terminates)).
case(":- if(no).\nq, loop => true.\n:- endif.\nq => true.\ngo :- q.", not(loops)).
case(":- if(yes).\nq(X), X = a => true.\n:- endif.\nq(_) => loop.\ngo :- q(_).", not(terminates)).
case(":- dynamic d/0.\n:- if(no).\nd.\n:- endif.\ngo :- \\+ d, loop.", not(terminates)).
case(":- if(no).\nq.\n:- endif.\nq :- fail.\ngo :- \\+ clause(q, true), loop.", not(terminates)).
case(":- if(yes).\nportray(_) :- loop.\n:- endif.\ngo :- print(a).", not(terminates)).
case(":- if(yes).\nportray(a) :- w([]).\n:- endif.\ngo :- print(b).", terminates).
case(":- if(( 1 > 2 -> yes ; once(a @< b) )).\ngo :- go.\n:- endif.", loops).
% An operator may not be declared.
case(Text, not(terminates)) :-
    member(Directives-Use, [ ":- if(no).\n:- op(700, xfx, ~>).\n:- endif."-"a ~> b",
                             ":- no, op(700, xfx, ~>)."-"a ~> b",
                             ":- if(no).\n:- use_module(library(clpb)).\n:- endif."-"~ a" ]),
    format(string(Text), "~s\ngo :- !, _ = (~s).\ngo :- loop.", [Directives, Use]).
case(":- if(yes).\n:- op(700, xfx, ~>).\n:- else.\n:- op(200, xfy, ~>).\n:- endif.\n\c
      go :- (a + b ~> c) = (_ ~> _), loop.", not(terminates)).
case(":- if(yes).\n:- op(700, xfx, ~>).\ngo :- w([a ~> b]).\n:- endif.", terminates).
% The loader expands a condition.
case("swi.\ngoal_expansion(swi, fail).\n:- if(swi).\ngo :- !.\n:- endif.\ngo :- loop.",
     not(terminates)).
case("goal_expansion(fail, true).\n:- if(fail).\ngo :- loop.\n:- endif.\ngo.", not(terminates)).
case("goal_expansion(yes, abolish(q/0)).\nq.\n:- if(yes).\n:- endif.\ngo :- catch(q, _, loop).",
     not(terminates)).
case("goal_expansion(q, loop).\n:- if(fail).\ngo :- loop.\n:- endif.\ngo.", terminates).
% Without its clauses, a predicate is another one or raises.
case(":- if(no).\nq.\n:- endif.\ngo :- catch(q, _, loop).", not(terminates)).
case(":- if(no).\nq.\n:- elif(no).\nq.\n:- endif.\ngo :- catch(q, _, loop).", not(terminates)).
case(":- if(yes).\n:- if(no).\nq.\n:- endif.\n:- else.\nq.\n:- endif.\ngo :- catch(q, _, loop).",
     not(terminates)).
case(":- if(no).\nlast(_, _).\n:- endif.\ngo :- last(_, _).", not(terminates)).
case(":- if(no).\nlast(_, _).\n:- endif.\ngo :- last([a], _).", terminates).
case(":- if(no).\nforeach(_, _).\n:- endif.\ngo :- foreach(true, loop).", not(terminates)).
case(":- use_module(library(dcg/basics)).\n:- if(no).\nstring(_, _, _).\n:- endif.\n\c
      go :- string(_, _, _).", not(terminates)).
case(['main.pl'-":- use_module(m).\nq :- loop.", 'm.pl'-Module], not(terminates)) :-
    Module = ":- module(m, [go/0]).\ngo :- q.\n:- if(atom_codes(a, [])).\nq.\n:- endif.".
case("term_expansion((last(_, _) :- _), []).\n:- if(no).\nlast(_, _) :- nl.\n:- else.\n\c
      last(_, _) :- w([]).\n:- endif.\ngo :- last(_, _).", not(terminates)).

% A file may be read again, or later.
case(['main.pl'-Main, 'f.pl'-File], Claim) :-
    Plain = "q.\ngo :- q, \"a\" \\= [_], !.\ngo :- loop.",
    Hook = "goal_expansion(q, user:loop).",
    member(First-Between-Second-File-Claim,
           [ "consult(f)"-Hook-"consult(f)"-Plain-not(terminates),
             "consult(f)"-Hook-"ensure_loaded(f)"-Plain-terminates,
             "consult(f)"-"a."-"consult(f)"-Plain-terminates,
             "consult(f)"-":- set_prolog_flag(double_quotes, codes)."-"[f]"-Plain-not(terminates),
             "no, ensure_loaded(f)"-Hook-"ensure_loaded(f)"-"q.\ngo :- q."-not(terminates),
             "autoload(f)"-Hook-"true"-":- module(f, [go/0]).\nq.\ngo :- q."-not(terminates),
             "consult(f)"-"a."-"consult(f)"-
             ":- if(current_predicate(a/0)).\ngo :- loop.\n:- endif.\ngo."-not(terminates) ]),
    format(string(Main), ":- ~s.\n~s\n:- ~s.", [First, Between, Second]).

case(['main.pl'-Main, 'f.pl'-File], Claim) :-
    Lambda = "go :- X = a, call([_]>>(X = b), 1), go.\n",
    Exported = ":- module(f, [run/0]).\nrun :- X = a, call([_]>>(X = b), 1), run.\n",
    string_concat(Lambda, ":- use_module(library(yall)).", Late),
    Power = "go :- 1^2^3 = _^3, go.\n",
    string_concat(Power, ":- op(200, yfx, ^).", Declared),
    member(Main-File-Claim,
           [ ":- [f].\n:- use_module(library(yall)).\n:- [f]."-Lambda-not(terminates),
             ":- [f].\n:- use_module(library(lists)).\n:- [f]."-Lambda-terminates,
             ":- [f].\n:- [f]."-Late-not(terminates),
             ":- autoload(f).\ngo :- call([_]>>true, 1), run."-Exported-not(terminates),
             ":- [f].\n:- op(200, yfx, ^).\n:- [f]."-Power-not(terminates),
             ":- [f].\n:- op(200, yfx, other).\n:- [f]."-Power-terminates,
             ":- [f].\n:- [f]."-Declared-not(terminates),
             ":- [f].\n:- [f]."-"a.\n:- op(200, xfy, ~).\ngo :- a ~ b = _."-terminates,
             ":- [f].\n:- [f]."-
             "go :- \"a\" = [_], go.\n:- set_prolog_flag(double_quotes, codes)."-not(terminates),
             ":- [f].\ngo :- X = a, call([_]>>(X = b), 1), go."-
             ":- initialization(call([_]>>true, 1))."-not(terminates) ]).

% What the optimiser drops or changes
case(Text, Claim) :-
    member(Own-Claim,
           [ "go :- assertion(w([])), catch(( X is 1 // 0, w(X) ), error(_, _), true)."-terminates,
             "go :- X is 1 + 1, catch(loop, X, true)."-not(terminates),
             "go :- X is 1 + 1, catch(throw(X), 2, loop)."-not(terminates),
             "go :- X is 1 + 1, catch(catch(throw(X), 3, true), _, loop)."-not(terminates),
             "q(X) :- _ is X + 1.\ngo :- catch(q(_), error(_, context(system:(is)/2, _)), loop)."-
             not(loops),
             "q(X) :- _ is X + 1.\ngo :- catch(q(_), error(_, context(q/1, _)), loop)."-
             not(terminates),
             ":- use_module(library(debug)).\ngo :- assertion(fail), loop."-not(terminates),
             ":- use_module(library(debug)).\ngo :- assertion(loop)."-not(loops),
             "go :- \\+ ( ( true *-> fail ), true ; true ), loop."-not(terminates),
             "go :- ( true, ( true *-> fail ) ; loop )."-not(loops),
             "go :- G = ( true -> fail ), call(( true, G ; loop ))."-not(loops),
             "go :- !, _ is a + 1.\ngo :- loop."-not(terminates) ]),
    string_concat(":- set_prolog_flag(optimise, true).\n", Own, Text).

% A directive of format/2
case(Text, not(terminates)) :-
    member(Goal, ["format(\"~b\", [a])", "atom_codes(F, `~b`), format(F, [a])"]),
    format(string(Text), "f(_, _) :- loop.\n:- format_predicate(b, f(_, _)).\ngo :- ~s.", [Goal]).
case("f(_) :- loop.\n:- format_predicate(b, f(_)).\ngo :- format(\"~a\", ['']).", terminates).
case("f(_) :- loop.\n:- format_predicate(b, f(_)).\ngo :- format(\"~b\").", not(terminates)).

% Prefixes, and names in `system`
case(Text, Claim) :-
    exists_source(library(semweb/rdf_prefixes)),
    member(Test-Claim, [ "w([X])"-terminates, "atom(X), loop"-not(terminates),
                         "X = _:_, loop"-not(loops) ]),
    format(string(Text), ":- use_module(library(semweb/rdf_prefixes)).\n\c
                          :- rdf_meta q(r).\nq(X) :- ~s.\ngo :- q(rdf:type).", [Test]).
case(":- use_module(library(semweb/rdf_prefixes)).\n:- rdf_meta q(r).\nq(_).\n\c
      go :- !, q(rdf:_).\ngo :- loop.", not(terminates)) :-
    exists_source(library(semweb/rdf_prefixes)).
case(":- last([a], _).\nsystem:last(_, _).\ngo :- last(_, _).", not(terminates)).
case("system:own_name(L) :- w(L).\ngo :- own_name([a]).", terminates).
case("system:own_name(_).\nown_name(_) :- loop.\ngo :- own_name(a).", not(terminates)).

:- begin_tests(versions).

test(claims, forall(case(Text, Claim))) :-
    helpers(Helpers),
    assertion(real_claim(Helpers, Text, Claim)).

:- end_tests(versions).
