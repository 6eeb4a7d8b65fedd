:- module(test_world, []).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/analysis/summaries', []).
:- use_module('../prolog/nonterm/check').
:- use_module('../prolog/nonterm/program').
:- use_module('../prolog/nonterm/source').
:- use_module('../prolog/nonterm/verdict').
:- use_module('support/scratch_files').

/** <module> Goals that depend on the database, on hooks or on the outside, and their near misses
*/

text_source(Text, Options, Source) :-
    with_files(['main.pl'-Text], Path,
               load_source(user, [file(Path), quiet(true)|Options], Source)).

% What the fast pass proves of p/1 with a ground argument: the assumptions that come from goals,
% provided(Names), or `no`.
proved(Text, Options, Result) :-
    text_source(Text, Options, Source),
    Key = user:p/1,
    source_program(Source, [Key], Program),
    program_providing(Program, Providing),
    (   terminates(Program, Key)
    ->  program_assumptions(Program, Key, terminates, Result)
    ;   terminates(Providing, Key)
    ->  provided_goals(Program, Key, Goals),
        findall(Name, ( member(goal(_, Goal, _), Goals), functor(Goal, Name, _) ), Names),
        Result = provided(Names)
    ;   Result = no
    ).

terminates(Program, Key) :-
    nonterm_summaries:attempt(Program, mode(Key, [1]), 1, Result),
    Result = terminates(_),
    checked_verdict(Program, mode(Key, [1]), Result, _).

walk("\nw([]).\nw([_|T]) :- w(T).\nloop :- loop.").

% The database
case(":- dynamic d/1.\np(X) :- d(X), assertz(d(s(X))), retract(d(_)).", [closed_world]).
case(":- dynamic d/1.\nd([a]).\np(_) :- d(X), w(X).", [closed_world]).
case(":- dynamic d/1.\nd([a]).\np(_) :- d(X), w(X).\nq(X) :- retract(d(X)).", [closed_world]).
case(":- dynamic d/1.\nd([a]).\np(_) :- d(X), w(X).\nq(X) :- assertz(d(X)).", no).
case(":- dynamic d/1.\np(X) :- d(X).\nq :- assertz((d(X) :- w(X))).", [closed_world]).
case(":- dynamic d/1.\np(X) :- d(X).\nq :- assertz((d(X) :- d(X))).", no).
case(":- dynamic d/1.\np(X) :- d(X).\nq(Y) :- assertz((d(_) :- w(Y))).", no).
case(":- dynamic d/1.\np(X) :- d(X).\n:- assertz((d(_) :- loop)).", no).
case(":- dynamic d/1.\np(X) :- d(X).\nq(G) :- assertz((d(_) :- G)).", provided([call])).
case(":- dynamic d/1.\np(X) :- d(X).\nq(C) :- assertz(C).", provided([d])).
case(":- dynamic d/1.\np(X) :- d(X).\nq(L) :- maplist(asserta, L).", provided([d])).
case(":- dynamic d/1.\np(X) :- d(X).\nq(M) :- assertz(M:d(a)).", [closed_world]).
case(Text, [closed_world]) :-
    member(Build, [ "C = d(X)", "C =.. [d, X]", "functor(C, d, 1)",
                    "( X = a -> C = e ; d(X) = C )" ]),
    format(string(Text), ":- dynamic d/1, e/0.\np(X) :- ~s,\n assertz(C), d(X).", [Build]).
case(Text, provided([d])) :-
    member(Body, [ "( C = d(X) ; true ), assertz(C)", "assertz(C), C = d(X)",
                   "\\+ \\+ C = d(X), assertz(C)", "( C = d(X) -> true ; assertz(C) )",
                   "ignore(C = d(X)), assertz(C)", "C =.. [X, d(_), loop], assertz(C)",
                   "C =.. [:-, X, loop], assertz(C)", "C = m:X, assertz(C)",
                   "functor(C, d, 1), assertz(C).\nfunctor(_, _, _)" ]),
    format(string(Text), ":- dynamic d/1.\np(X) :- d(X).\nq(C, X) :- ~s.", [Body]).
case(":- dynamic d/1.\nd([]).\np(_) :- d(X), w(X).\nq(X) :- C =.. [d, X], assertz(C).", no).
case(":- dynamic d/1.\nd(_) :- !.\nd(_) :- loop.\np(X) :- retract((d(_) :- !)), d(X).", no).
case("p(X) :- assertz(X).", provided([assertz])).
case("p(X) :- retract(X).", []).
case(":- dynamic d/1.\np(X) :- assertz(d(X)).\nq :- prolog_listen(d/1, r).", provided([assertz])).
case(":- dynamic d/1.\np(X) :- assertz(d(X)).\nq :- prolog_listen(abort, r).", [closed_world]).
case(":- dynamic d/1.\np(X) :- d(X).\nq(F) :- [F].", provided([d])).
case(":- dynamic d/1.\np(X) :- d(X).\nq(F) :- use_module(F).", [closed_world]).
case(":- multifile d/1.\np(X) :- d(X).\nq(F) :- use_module(F).", provided([d])).
case("q :- at_halt(loop).\np(_) :- halt.", provided([halt])).
case("p(_) :- last(_, a), assertz(last(a, b)).", provided([last])).
case("p(X) :- clause(w(X), _).", []).
case("p(X) :- recorded(k, X).", [closed_world]).
case("p(_) :- recorded(k, X), recordz(k, X).", provided([recorded])).
case("p(_) :- current_atom(A), atom_concat(A, x, _).", provided([current_atom])).
% Predicates of which only some clauses can be read
case(":- dynamic p/1.\np([a]).\nq(C) :- assertz(C).", provided([unseen_clause])).
case(":- dynamic p/1.\np([_|T]) :- p(T).\nq(C) :- assertz(C).", provided([unseen_clause])).
case(":- dynamic p/1.\np(X) :- p(X).\nq(C) :- assertz(C).", no).
case(":- dynamic p/1.\np(_) :- !.\np(_) :- loop.\nq(C) :- assertz(C).", no).
case(":- dynamic p/1.\np(X) :- setarg(2, X, _), w(X).\nq(C) :- assertz(C).", no).
case(":- dynamic d/1.\nd([]).\np(X) :- d(X).\nq(C) :- assertz(C).", provided([d])).
case(":- dynamic d/1.\nd(X) :- X = [].\np(_) :- d(X), w(X).\nq(C) :- assertz(C).", no).
case("p(X) :- prolog:message(X, _, _).\nprolog:message(m(X)) --> { w(X) }.",
     provided([unseen_clause])).
case("p(X) :- prolog:message(X, _, _).\nprolog:message(m(_)) --> { loop }.", no).
case("p(X) :- error:has_type(t, X).\n:- multifile error:has_type/2.\n\c
      error:has_type(t, X) :- w(X).", provided([unseen_clause])).
case("p(X) :- error:has_type(t, X).\n:- multifile error:has_type/2.\nerror:has_type(t, _) :- loop.",
     no).
case("p(X) :- system:term_expansion(t(X), _).\nsystem:term_expansion(t(X), u) :- w(X).",
     provided([unseen_clause])).
case("p(X) :- system:term_expansion(t(X), _).\nsystem:term_expansion(t(_), u) :- loop.", no).
% Shared predicates whose other clauses end, as long as no library with others can be loaded
case("p(X) :- sandbox:safe_primitive(X).\n:- multifile sandbox:safe_primitive/1.\n\c
      sandbox:safe_primitive(a).", [closed_world]).
case("p(X) :- prolog:error_message(X, _, _).\nprolog:error_message(e(X)) --> { w(X) }.",
     [closed_world]).
case("p(X) :- prolog:error_message(X, _, _).\nprolog:error_message(e(_)) --> { loop }.", no).
case("p(_) :- prolog:error_message(X, _, _), w(X).\nprolog:error_message([]) --> [].", no).
case(Text, provided([safe_primitive])) :-
    member(Load, [ ":- use_module(library(sandbox)).", ":- autoload(library(sandbox)).",
                   "q :- safe_goal(true).", "q :- maplist(safe_goal, []).",
                   "q :- use_module(library(sandbox)).", "q(L) :- use_module(library(L)).",
                   "q(F) :- use_module(F).", "q :- r(G), call(G, true).\nr(safe_goal).",
                   "q :- assertz((sandbox:safe_primitive(_) :- loop))." ]),
    string_concat("p(X) :- sandbox:safe_primitive(X).\n:- multifile sandbox:safe_primitive/1.\n\c
                   sandbox:safe_primitive(a).\n", Load, Text).
case("p(X) :- lists:member_(_, X, _).\n:- multifile lists:member_/3.", provided([member_])).
% Globals, flags and terms that change in place
case("p(X) :- nb_setval(v, X), b_getval(v, _), flag(f, N, N + 1).", [closed_world]).
case("p(X) :- nb_setval(v, X), q, nb_getval(v, Y), w(Y).\nq :- nb_setval(v, _).", no).
case("p(X) :- nb_getval(v, X).\nq :- freeze(X, loop), nb_setval(v, X).", no).
case("p(X) :- set_prolog_flag(X, true).", provided([set_prolog_flag])).
case("p(X) :- set_prolog_flag(occurs_check, X).", no).
case("p(X) :- compile_aux_clauses(X).", provided([compile_aux_clauses])).
case("p(X) :- @(w(X), m).", []).
case("p(_) :- @(w(_), m).", no).
case("p(X) :- @((w(X), !), m).", no).
case("p(X) :- @(X, m).", provided([call])).
case("p(X) :- @(q(w(X)), m).\n:- meta_predicate q(0).\nq(G) :- G.\nm:w(_) :- loop.",
     provided([call])).
case("p(X) :- @(findall(a, w(X), _), m).\nm:w(_) :- loop.", provided([call])).
case("p(F) :- prolog_frame_attribute(F, level, _).", [finite_terms]).
case("p(F) :- prolog_frame_attribute(F, argument(1), _).", []).
case("p(X) :- q(X), w(X).\nq(F) :- prolog_frame_attribute(F, argument(1), _).", no).
case("p(F) :- prolog_frame_attribute(F, parent_goal, catch(_, _, _:G)), nb_setarg(1, G, repeat).",
     no).
case("p(S) :- nb_linkarg(1, S, [_|_]).", []).
case("p(S) :- nb_linkarg(2, S, S), w(S).", no).
case("p(X) :- thread_property(X, _).", [closed_world]).
case("p(_) :- thread_property(T, _), w(T).", provided([thread_property])).
case("p(X) :- set_prolog_flag(verbose, X).", []).
case("p(X) :- S = c(0), ( member(_, X), arg(1, S, A), B is A + 1, nb_setarg(1, S, B), fail\n\c
      ; arg(1, S, N), w(N) ).", []).
case("p(_) :- S = c([]), nb_setarg(1, S, [_|_]), arg(1, S, L), w(L).", no).
case("p(_) :- S = c([]), T = S, setarg(1, S, [_|_]), arg(1, T, L), w(L).", no).
case("p(_) :- S = c(L), setarg(1, S, []), setarg(1, S, [_|_]), w(L).", no).
case("p(X) :- S = c([]), setarg(1, S, X), w(X).", no).
case("p(S) :- q(S), q(S).\nq(S) :- arg(1, S, A), B is A + 1, nb_setarg(1, S, B).", []).
case("p(S) :- arg(1, S, G), call(G), setarg(1, S, a).", provided([call])).
case("p(S) :- q(S), w(S).\nq(S) :- r(S).\nr(S) :- setarg(2, S, _).", no).
case("p(S) :- q(S), length(S, _).\nq(S) :- setarg(2, S, _).", no).
case("p(S) :- member(_, S), q(S).\nq(S) :- nb_setarg(2, S, [a, b|_]).", no).
case("p(L) :- predsort(o, L, S), w(S).\no(<, A, _) :- setarg(2, A, _).", no).
case("p(L) :- print(L), w(L).\nportray(L) :- nb_setarg(2, L, _).", no).
case("p(_) :- G = once(true), setarg(1, G, loop), call(G).", no).
case("p(_) :- q(once(true)).\nq(G) :- setarg(1, G, loop), call(G).", no).
case(":- table q(lattice(j/3)).\np(_) :- q(_).\nq([a]).\nq([b]).\n\c
      j(A, _, A) :- setarg(2, A, _).", no).
case("p(S) :- setarg(1, S, [_|_]), w(S).", no).
% A lemma speaks of the library's own clauses.
case("p(_) :- flatten([_|_], L), w(L).", [finite_terms]).
case("p(X) :- flatten(X, _).\nlists:flatten(A, B, C) :- lists:flatten(A, B, C).",
     provided([flatten])).
% Hooks
case("p(X) :- print(X), format(\"~p\", [X]).", [closed_world]).
case("p(X) :- print(X).\nportray(X) :- w(X).", [closed_world]).
case("p(X) :- print(X).\nportray(_) :- loop.", no).
case("p(X) :- write_term(X, [portray(true)]).\nportray(_) :- loop.", no).
case("p(X) :- write_term(X, [quoted(true)]).\nportray(_) :- loop.", []).
case("p(X) :- print(X).\nq :- assertz((portray(_) :- loop)).", provided([print])).
case("p(X) :- write_term(a, X).", provided([write_term])).
case("p(X) :- format(X, [a]).", provided([format])).
case("p(X) :- format(X).", []).
case("p(X) :- writef(\"%w\", [X]).", [closed_world, finite_terms]).
case("p(X) :- writef(\"%r\", [a, X]).", provided([writef])).
case("p(X) :- q(\"~w\", X).\nq(F, X) :- format(F, [X]).", []).
case("p(X) :- format(\"~@\", [X]).", provided([call])).
case("p(X) :- format(\"~w~@\", [loop, w(X)]).", []).
case("p(X) :- format(\"~*c~@\", [1, w(X), loop]).", no).
case("p(X) :- print_message(error, format(\"~@\", [w(X)])).", provided([print_message])).
case("p(S) :- read_term(S, _, [variable_names(L)]), w(L).", [outside_returns]).
case("p(S) :- read_term(S, _, [syntax_errors(dec10)]).\nmessage_hook(_, _, _) :- loop.",
     provided([read_term])).
case("p(_) :- print_message(error, m(_{k:a})).\nprolog:message(m(D)) --> n(D.k).\n\c
      n(a) --> ['~@'-[loop]].", provided([print_message])).
case("p(S) :- read_term(S, _, [singletons(warning)]).\n\c
      prolog:message(singletons(_, _)) --> {loop}.", provided([read_term])).
case("p(_) :- print_message(error, m).\nprolog:message(m) --> s(f('~w')).\n\c
      s(T) --> {setarg(1, T, '~@')}, t(T).\nt(f(F)) --> [F-[loop]].", no).
case("p(X) :- print_message(error, X).", provided([print_message])).
case("p(X) :- print_message(error, format(\"~w\", [X])).", [closed_world]).
case("p(X) :- print_message(error, format(\"~w\", [X])).\nmessage_hook(_, _, _) :- loop.", no).
case("p(X) :- print_message(error, m(X)).\nprolog:message(m(X)) --> ['~w'-[X]].", [closed_world]).
case("p(X) :- print_message(error, m(X)).\nprolog:message(m(X)) --> [X-[a]].",
     provided([print_message])).
case("p(X) :- print_message(error, m(a(X))).\nprolog:message(m(X)) --> m(X).\n\c
      m(a(X)) --> line('~w', X).\nm(b(F)) --> line(F, a).\nline(F, X) --> [F-[X]].",
     [closed_world]).
case("p(X) :- print_message(error, m(b(X))).\nprolog:message(m(X)) --> m(X).\n\c
      m(a(X)) --> line('~w', X).\nm(b(F)) --> line(F, a).\nline(F, X) --> [F-[X]].",
     provided([print_message])).
case("p(X) :- print_message(error, m(X)).\nline(F, X) --> [F-[X]].\n\c
      prolog:message(m(X)) --> line('~w', X), line('~@', X).", provided([print_message])).
case("p(X) :- print_message(error, m(X)).\nprolog:message(m(_)) --> { loop }.", no).
case("p(X) :- debug(t, X, [a]), assertion(w(X)).", [closed_world]).
case("p(X) :- debug(t, X, [a]).\n:- debug(t).", provided([debug])).
case("p(_) :- assertion(loop).", no).
case("p(X) :- must_be(X, a).", [closed_world, finite_terms]).
case("p(X) :- must_be(X, a).\n:- multifile error:has_type/2.\nerror:has_type(t, _) :- loop.",
     provided([must_be])).
case("p(_) :- X = t(b, _, _, _, _), list_to_assoc([a-b], X).", no).
case("p(X) :- option(a(Y), X, []), w(Y).", []).
case("p(X) :- option(a(_, Y), X, []), w(Y).", no).
case("p(X) :- must_be(t, X).\n:- multifile error:has_type/2.\nerror:has_type(t, X) :- w(X).",
     [closed_world]).
case("p(X) :- must_be(list(t), X).\n:- multifile error:has_type/2.\nerror:has_type(t, _) :- loop.",
     no).
case("p(_) :- q(L), must_be(list(atom), L), member(X, L), w(X).\nq(_).", []).
case("p(_) :- q(L), must_be(list(any), L), member(X, L), w(X).\nq(_).", no).
case("p(_) :- pi_head(_, _:f(_)).", []).
case("p(_) :- pi_head(m:X, X).", no).
case("p(_) :- '$pi_head'(m:_/_, _).", []).
case("p(X) :- '$expand':f2_pos(X, _, _, _, _, _).", provided([print_message])).
case("p(X) :- '$expand':f2_pos(X, A, _, _, _, _), w(A).", no).
case("p(X) :- '$expand':f2_pos(parentheses_term_position(X, X, P), _, _, P, _, _).", no).
case("p(X) :- on_signal(int, _, default), w(X).", provided([on_signal])).
case("p(X) :- on_signal(int, _, X).", no).
case("p(X) :- on_signal(usr1, _, h), w(X).\n\c
      h(_) :- current_prolog_flag(pid, P), process_kill(P, usr1).", no).
case("p(_) :- dict_pairs(d{a: _}, _, L), w(L).", []).
case("p(N) :- numlist(1, N, L), w(L).", [finite_terms]).
case(Text, Expected) :-
    member(Own-Expected,
           [ "p(S) :- json_read(S, T), w(T)."-[finite_input, finite_terms, outside_returns],
             "p(S) :- json_read_dict(S, T), w(T)."-no,
             "p(S) :- json_read_dict(S, _, [null(_)])."-no,
             "p(S) :- json_write_dict(S, _{a: _})."-[closed_world, finite_terms],
             "p(S) :- json_write(S, f(a)).\n:- multifile json:json_write_hook/4.\n\c
              json:json_write_hook(_, _, _, _) :- loop."-provided([json_write]) ]),
    string_concat(":- use_module(library(http/json)).\n", Own, Text).
case("p(X) :- file_search_path(X, _).\nfile_search_path(a, b).", [closed_world, outside_returns]).
case("p(X) :- file_search_path(X, P), w(P).", no).
case("p(X) :- file_search_path(X, _).\nfile_search_path(a, b) :- loop.", no).
case("p(X) :- file_search_path(X, _).\nlibrary_directory(_) :- loop.",
     provided([file_search_path])).
case("p(X) :- absolute_file_name(library(X), _).\nlibrary_directory(_) :- loop.",
     provided([absolute_file_name])).
% The outside
case("p(F) :- setup_call_cleanup(open(F, read, S), read(S, _), close(S)).", [outside_returns]).
case("p(F) :- read_file_to_codes(F, L, []), w(L).",
     [closed_world, finite_input, finite_terms, outside_returns]).
case("p(F) :- read_file_to_codes(F, L, [tail(_)]), w(L).", no).
case("p(S) :- read(S, L), w(L).", no).
case("p(F) :- phrase_from_file(g(L), F), w(L).\ng([]) --> [].\ng([X|T]) --> [X], g(T).",
     [finite_input, outside_returns]).
case("p(F) :- phrase_from_file(g, F).\ng(L, []) :- length(L, _).", no).
case("p(F) :- phrase_from_file(call(e), F).\ne([], []).", [finite_input, outside_returns]).
case("p(F) :- phrase_from_file(r(L), F), length(L, _).\nr(L, L, []).", no).
case(":- use_module(library(sgml)).\np(D) :- dtd_property(D, element(_, _, _)).", [finite_terms]).
case(":- use_module(library(sgml)).\np(D) :- sgml:'$dtd_property'(D, entity(a, V)), w(V).", no).
% Control
case("p(X) :- with_output_to(codes(L), w(X)), w(L).", []).
case("p(_) :- call_cleanup(true, loop).", no).
case("p(_) :- call_cleanup(( X = [] ; true ), w(X)).", no).
case("p(X) :- freeze(_, w(X)), when(ground(Y), w(Y)).", []).
case("p(_) :- freeze(X, w(X)).", no).
case("p(_) :- freeze(X, h(X)), h(k(X)).\nh(k(V)) :- copy_term(V, C), C = k(V).", no).
case("p(_) :- freeze(X, h(X)), h(k(X)).\nh(k(V)) :- findall(V, true, [C]), C = k(V).", no).
case("p(_) :- freeze(X, h(X)), h(k(X)).\nh(k(V)) :- catch(throw(b(V)), b(C), C = k(V)).", no).
case("p(_) :- put_attr(X, user, 1), h(X).\nattr_unify_hook(_, k(V)) :- h(V).\n\c
      h(V) :- copy_term(V, C), C = k(V).", no).
case("p(X) :- freeze(Y, w(X)), findall(Y, true, _).", []).
case("p(X) :- del_attrs(_), w(X).", no).
case("p(X) :- del_attr(_, clpfd), w(X).", no).
case("p(X) :- put_assoc(a, X, b, _), get_assoc(a, X, _).", [finite_terms]).
case("p(X) :- put_attr(X, user, a).\nattr_unify_hook(_, _) :- loop.", []).
case(Text, Claim) :-
    member(Goal-Claim, [ "get_attr(X, m, _)"-[], "get_attrs(X, _)"-[], "attvar(X)"-[],
                         "put_attrs(X, [])"-[], "nonground(X, _)"-[], "get_attr(_, m, X)"-no,
                         "nonground(X-_, _)"-no, "del_attr(X, dif)"-no, "del_attrs(X)"-no ]),
    format(string(Text), "p(X) :- ~s, loop.", [Goal]).
case("p(X) :- del_attr(X, dif), w(X).", []).
case("p(X) :- catch(put_attr(X, user, a), _, loop).\nattr_unify_hook(_, _).", no).
case("p(_) :- put_attr(_, user, a).\nattr_unify_hook(_, _) :- loop.", no).
case(":- det(w/1).\np(X) :- $(w(X)).", []).
case("p(X) :- limit(2, member(Y, X)), distinct(Z, member(Z, X)), w(Y-Z).", []).
case("p(X) :- aggregate(bag(Y), member(Y, X), L), w(L), foreach(member(Z, X), w(Z)).", []).
case("p(_) :- aggregate_all(set(X), Y^(loop, X = Y), _).", no).
case("p(_) :- foreach(true, w(_)).", no).
case(":- use_module(library(clpfd)).\np(N) :- length(L, N), L ins 0..N, label(L), w(L).", []).
case(":- use_module(library(clpfd)).\np(_) :- X #> Y, Y #> X, loop.", no).
case(":- use_module(library(clpfd)).\n:- set_prolog_flag(clpfd_propagation, full).\n\c
      p(_) :- X #> abs(X).", no).
% Provided
case("p(G) :- call(G, X), q(X).\nq(_).", provided([call])).
case("p(G) :- call(G, X), w(X).", no).
case("p(G) :- maplist(G, [a]).", provided([call, call])).
case(":- use_module(library(absent)).\np(X) :- q(X).", provided([q])).
case(":- table q/1 as subsumptive.\np(X) :- q(X).\nq(_).", no).
case("p(X) :- shift(X).", no).

declared("p(X) :- q(X).\nq(X) :- q(X).", [terminates(q(+))], []).
declared("p(X) :- q(X).\nq(X) :- q(X).", [terminates(q(list))], no).
declared("p(X) :- integer(X), q(X).\nq(X) :- q(X).", [terminates(q(nonneg))], no).
declared("p(_) :- q(1).\nq(X) :- q(X).", [terminates(q(nonneg))], []).
declared("p(_) :- q(_).\nq(X) :- r(X).\nr(X) :- freeze(X, loop).", [terminates(q(-))], no).
declared("p(X) :- q(X), w(X).\nq(X) :- setarg(2, X, _).", [terminates(q(-))], no).

:- begin_tests(world).

test(fast_pass, [forall(case(Text, Expected)), true(Result == Expected)]) :-
    walk(Walk),
    string_concat(Text, Walk, Whole),
    proved(Whole, [], Result).

test(declared, [forall(declared(Text, Items, Expected)), true(Result == Expected)]) :-
    walk(Walk),
    string_concat(Text, Walk, Whole),
    proved(Whole, [assume(Items)], Result).

test(distrusted,
     [ forall(member(Name-Text, [ closed_world-":- dynamic d/1.\np(X) :- d(X).",
                                  closed_world-"p(X) :- print(X).",
                                  outside_returns-"p(X) :- exists_file(X).",
                                  finite_input-"p(S) :- read_string(S, _, _)." ])),
       true(Result = provided([_])) ]) :-
    proved(Text, [distrust([Name])], Result).

test(loops_need_no_return, Names == [closed_world]) :-
    text_source("p(S) :- read(S, X), print(X).", [], Source),
    source_program(Source, [user:p/1], Program),
    program_assumptions(Program, user:p/1, loops, Names).

test(constraints_of_the_whole, forall(member(Goal-Expected, ["dif(X, a)"-true, "X = a"-false]))) :-
    atomics_to_string(["p(X) :- ", Goal, ", q(X).\nq(_)."], Text),
    text_source(Text, [], Source),
    source_program(Source, [user:p/1], Program),
    program_part(Program, user:q/1, Part),
    assertion(program_keys(Part, [user:q/1])),
    ( program_leaves_constraints(Part) -> Found = true ; Found = false ),
    assertion(Found == Expected).

test(internal_code_is_no_hook, Whys == [foreign, dynamic]) :-
    text_source("p(X) :- '$messages':default_theme(X, _),\nprolog:message(X, _, _).", [],
                Source),
    source_program(Source, [user:p/1], Program),
    provided_goals(Program, user:p/1, Goals),
    findall(Why, member(goal(Why, _, _), Goals), Whys).

test(own_line_first, Files == ['main.pl', 'apply.pl']) :-
    text_source("p(G) :- maplist(G, [a]).", [], Source),
    source_program(Source, [user:p/1], Program),
    provided_goals(Program, user:p/1, Goals),
    findall(Base, ( member(goal(_, _, at(File, _)), Goals), file_base_name(File, Base) ), Files).

% Each of these would get the other answer from a model that left something out.
answer(":- dynamic d/0.\ngo :- assertz(d), go.", loops).
answer("go :- print_message(informational, format(\"~w\", [a])), sleep(0), go.", loops).
answer("go :- with_output_to(string(_), go).", loops).
answer("go :- debug(t, \"\", []), assertion(true), go.", loops).
answer(":- det(q/0).\ngo :- q.\nq :- q, true.", loops).
answer(":- dynamic a/0.\ngo :- s(a).\ns(true) :- !.\ns(G) :- clause(G, B), s(B).\na :- a.", loops).
answer(":- dynamic a/0.\ngo :- s(a).\ns(true) :- !.\ns(G) :- clause(G, B), s(B).\na :- b.\nb.",
       terminates).
answer(":- det(q/0).\ngo :- catch(q, _, go).\nq :- !, fail.", not(terminates)).
answer(":- det(q/0).\ngo :- repeat, q.\nq.\nq.", not(loops)).
answer("go :- catch(d, _, go).\nq :- assertz((d :- q)).", not(terminates)).
answer(":- dynamic d/0.\n:- init.\ninit :- assertz(d).\ngo :- \\+ d, go.", not(loops)).
answer("go :- repeat, call_cleanup(true, throw(x)).", not(loops)).
answer("go :- call_with_inference_limit(( repeat, fail ), 9, _).", not(loops)).
answer(":- dynamic d/0.\ngo :- assertz(d), q.\nq :- snapshot(retract(d)), q.", not(terminates)).
answer(":- dynamic go/0.\ngo :- go.\nq(C) :- asserta(C).", not(loops)).
answer("go :- limit(2, repeat).", not(loops)).
answer("go :- q(H), pi_head(_, H).\nq(_) :- random(2) =:= 0.", terminates).
answer("go :- q(P, H), pi_head(P, H).\nq(m:X, X) :- random(2) =:= 0.", not(terminates)).
answer("go :- sub_atom(ab, B, B, A, ''), var(A), go.", not(terminates)).
answer("go :- ignore(catch(close(user_error), _, true)), nl(user_error), go.", not(terminates)).

test(query_changes_the_world,
     forall(member(Query, [ (assertz(d), d, loop), (assertz((d :- loop)), d),
                            (assertz((e :- e)), e), (debug(t), debug(t, "~@", [loop])) ]))) :-
    text_source(":- dynamic d/0.\nloop :- loop.", [], Source),
    query_program(Source, Query, Program, Key, Head),
    Ask = subject_verdict(Source, query(Query), [only(terminates), time_limit(60)], Verdict),
    call_with_inference_limit(Ask, 300 000, _),
    assertion(Verdict = unknown(_)),
    assertion(\+ nonterm_summaries:attempt(Program, query(Key, Head), 1, terminates(_))).

test(answers, forall(answer(Text, Expected))) :-
    text_source(Text, [], Source),
    ( Expected = not(Side) -> true ; Side = Expected ),
    Ask = subject_verdict(Source, query(go), [only(Side), time_limit(60)], Verdict),
    (   Expected = not(_)                       % a wrong claim on so little would come early
    ->  call_with_inference_limit(Ask, 300 000, _),
        assertion(Verdict = unknown(_))
    ;   call(Ask),
        assertion(functor(Verdict, Side, _))
    ).

:- end_tests(world).
