:- module(test_loading, []).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(prolog_wrap)).
:- use_module('../prolog/nonterm').
:- use_module('../prolog/nonterm/source').
:- use_module('support/scratch_files').

/** <module> What directives, flags and hooks spoil, and what they leave alone

A case is a text and the status of some names in it. `Name:Line` says that the name is opaque
because of a goal called Name on that line.
*/

status(Source, PI, Status) :-
    source_module(Source, Module),
    ( PI = _:_ -> Key = PI ; Key = Module:PI ),
    key_status(Source, Key, Status).

key_status(Source, Key, Status) :-
    source_meaning(Source, Key, Meaning),
    (   source_cause(Source, Key, Qualified, at(_, Line))
    ->  ( Qualified = _:Goal -> true ; Goal = Qualified ),
        functor(Goal, Name, _),
        Status = Name:Line
    ;   Meaning = alias(Next)
    ->  key_status(Source, Next, Status)
    ;   Meaning = definition(_, Properties)
    ->  (   member(Status, [opaque(_), dynamic, det, optional, versions]),
            memberchk(Status, Properties)
        ->  true
        ;   Status = clauses
        )
    ;   Status = Meaning
    ).

statuses(Source, Expected, Found) :-
    findall(PI-Status, ( member(PI-_, Expected), status(Source, PI, Status) ), Found).

text_source(Text, Source) :-
    ( is_list(Text) -> Files = Text ; Files = ['main.pl'-Text] ),
    with_files(Files, Path, load_source(user, [file(Path), keep_going(true), quiet(true)], Source)).

% Declarations.
case(":- det(q/0).\nq.", [q/0-det]).
case(":- table [p/0].\np.\nq.", [p/0-((table):1), q/0-clauses]).
case(":- table p/0 as subsumptive.\np.", [p/0-((table):1)]).
case(":- meta_predicate q(0).\n:- meta_predicate q(+).\nq(_).", [q/1-((meta_predicate):2)]).
case(":- use_module(library(lists)).\n:- discontiguous last/2.", [last/2-((discontiguous):2)]).
case(":- mode(q(+)).\n:- pred(q/1).\nq(_).", [q/1-clauses, r/0-undefined]).
case(":- style_check(none), table(p/0).\np.", [p/0-((','):1)]).
case(":- set_prolog_flag(debug, 42), table(p/0).\np.", [p/0-((','):1)]).
case(":- style_check(-singleton), set_prolog_flag(gc, false), table(p/0).\np.", [p/0-clauses]).
case(":- fail, table(p/0).\np.\nq.", [p/0-((','):1), q/0-clauses]).
case(":- use_module(library(coinduction)).\n:- coinductive q/0.\np.\nq :- q.",
     [p/0-clauses, q/0-(coinductive:2)]).
case(":- use_module(library(persistency)).\n:- persistent f(a:atom).\np.",
     [p/0-clauses, f/1-(persistent:2), assert_f/1-(persistent:2), g/1-undefined]).
case(":- use_module(library(settings)).\n:- setting(a, atom, b, c).\np.",
     [p/0-clauses, q/0-undefined]).
case(":- record(point(x, y:colour)).",
     [point_x/2-clauses, set_y_of_point/3-((record):1), point_z/2-undefined]).
case("record(_).\n:- record(point(x)).", [point_x/2-undefined]).
case(":- set_module(base(lists)).\np.", [p/0-(set_module:1)]).
case(":- expects_dialect(sicstus).\np.", [p/0-(expects_dialect:1)]).
case(":- expects_dialect(swi).\n:- module(m, []).\np.", [p/0-clauses]).

% Clauses that the loader does not take as they stand.
case("p => true.\np :- p.", [p/0-(p:2)]).
case("p :- _ = {|string(X)||a|}.\nq.", [p/0-(p:1), q/0-clauses]).
case("p :- p, Goal.\nq :- ( G = p -> true ; G ).", [p/0-(p:1), q/0-(q:2)]).
case("[(q --> [])].\nuser:(r --> []).\n[s, t].", [q/2-('[|]':1), r/2-(r:2), s/0-clauses]).
case(":- use_module(library(lists)).\nlists:last(_, _).", [last/2-(last:2)]).
case("system:q.\nsystem:atom(_).", [q/0-clauses, atom/1-(atom:2)]).
case(":- dynamic q/0.\n:- module(m, []).\np.", [p/0-((module):2)]).
case(":- encoding(utf8).\n:- module(m, []).\np.", [p/0-clauses]).
case(":- module(lists, []).", [last/2-opaque(unreadable)]).
case("p.", [(elsewhere:q/0)-opaque(unreadable), portray/1-opaque(dynamic)]).
case("M.twice() := M.\np.", [twice/2-((:=):1), p/0-clauses]).

% Several files.
case(['main.pl'-"p.\n:- [other].", 'other.pl'-"\n\np :- p."], [p/0-(p:3)]).
case(['main.pl'-":- dynamic p/0.\np.\n:- [other].", 'other.pl'-"p :- p."], [p/0-(p:1)]).
case(['main.pl'-":- multifile p/0.\np.\n:- [other].", 'other.pl'-"p :- p."], [p/0-(dynamic)]).
case(['main.pl'-":- use_module(m, [p/0]).\np.", 'm.pl'-":- module(m, [p/0]).\np :- p."],
     [p/0-(use_module:1)]).
case(['main.pl'-":- module(m, []).\n:- [other].\np.", 'other.pl'-":- module(m, [])."],
     [p/0-((module):1)]).
case(['main.pl'-":- use_module(other).\np.", 'other.pl'-"q."], [p/0-clauses, q/0-optional]).
case(['main.pl'-":- true, include(other).\n?- include(other).\np.", 'other.pl'-"p :- p.\nq."],
     [p/0-clauses, q/0-undefined]).
case(['main.pl'-":- use_module(m).\np :- assertz(q(1)).", 'm.pl'-":- module(m, [q/1]).\nq(0)."],
     [q/1-(dynamic), (m:q/1)-(dynamic)]).
case(":- use_module(library(lists), [last/2 as q]).\nq(_, _).", [q/2-(q:2)]).
case(['main.pl'-Main, 'other.pl'-"p :- p."], [p/0-(Name:2)]) :-
    member(Main-Name, [ "p.\n:- initialization(consult(other)).\n"-consult,
                        "p.\n:- load_files(other, [module(user)])."-load_files,
                        "p.\n:- maplist(consult, [other])."-consult,
                        ":- [other].\n:- unload_file(other)."-unload_file ]).

case(['main.pl'-Main, 'other.pl'-"q."], [p/0-clauses, q/0-clauses]) :-
    member(Main, [ "p.\n:- load_files(other, [encoding(utf8)]).",
                   "p.\n:- prolog_load_context(directory, D), atom_concat(D, '/other', F), [F].",
                   "p.\nname(other).\n:- name(F), ( F == '' ; consult(F) )." ]).
case(['main.pl'-Main, 'other.pl'-"q."], [p/0-(Name:2)]) :-
    member(Main-Name, [ "p. f(other). f(absent).\n:- f(F), consult(F)."-consult,
                        "p. f(other).\n:- abolish(f/1).\n:- f(F), consult(F)."-abolish,
                        "p. atom_concat(_, _, x).\n:- atom_concat(oth, er, F), consult(F)."-consult
                      ]).
case(['main.pl'-":- consult(m:[other]).", 'other.pl'-"q."], [q/0-undefined, (m:q/0)-clauses]).
case(['main.pl'-":- use_module(m).\np.",
      'm.pl'-":- module(m, []).\nlast(_, _).\n:- forall(member(P, [last/2]), export(P))."],
     [p/0-clauses, last/2-(export:3), member/2-clauses]).

% Text that the loader may never reach.
case(Text, [p/0-clauses, q/0-(_:2), r/0-(_:2)]) :-
    member(Stop, [ ":- abort.", ":- throw(stop).",
                   "s(B) :- throw(B). :- s(stop).", ":- include(absent).",
                   ":- encoding(none).", ":- dynamic a/0, _.", "[a, end_of_file].", ":- _.",
                   "term_expansion(a, _) :- throw(stop). a.",
                   "s :- throw(stop). :- initialization(s). :- s." ]),
    format(string(Text), "p. r.~n~s~nq.~n:- table r/0.", [Stop]).
case(Text, [p/0-clauses, q/0-clauses]) :-
    member(Text, [ ":- initialization(p).\np :- q, halt.\n:- nl.\nq.",
                   ":- initialization(p).\np :- throw(stop).\nq.", "p.\n:- p, halt.\nq.",
                   "p.\n:- throw(error(oops, _)).\nq.", "p.\n:- ( p -> true ; halt(1) ).\nq.",
                   "p.\n:- if(s).\n:- halt(1).\n:- endif.\nq." ]).
case(['main.pl'-":- [other].\n:- nl.\nq.", 'other.pl'-Other], [q/0-Status]) :-
    member(Other-Status, [ ":- initialization(halt)."-clauses, ":- halt."-clauses,
                           ":- initialization(abort)."-(abort:1), ":- include(absent)."-clauses ]).
case("p.\n:- forall(stream_property(In, file_name(_)), read(In, _)).\nq.",
     [p/0-clauses, q/0-(stream_property:2)]).
case(":- module(user, []).\np.", [p/0-((module):1)]).

% A file that is missing.
case(":- use_module(absent).\np.", [p/0-clauses, q/0-(use_module:1), last/2-(use_module:1),
                                    atom_length/2-system]).
case(":- use_module(absent, [r/0]).", [r/0-(use_module:1), q/0-undefined, last/2-clauses]).
case(":- use_module(absent).\np(1).\np(a ## b).\nq.", [p/1-(syntax_error:3), q/0-clauses]).
case("p(1).\np(a ## b).", [p/1-clauses]).
case(":- use_foreign_library(foreign(absent)).\np.", [p/0-clauses, q/0-(use_foreign_library:1)]).

% Conditions.
case(":- if(r).\nq.\n:- table p/0.\n:- endif.\np.\ns.", [q/0-optional, p/0-(if:1), s/0-clauses]).
case(":- if(\\+ current_predicate(q/0)).\nq.\n:- endif.", [q/0-clauses]).
case("q.\n:- if(\\+ current_predicate(q/0)).\nr.\n:- endif.", [r/0-undefined]).
case(":- s.\n:- if(current_predicate(q/0)).\nr.\n:- endif.", [r/0-optional]).
case(":- if(current_predicate(q/1)).\n:- endif.\nq(1).\nq(2).\nq(3).\n\c
      :- if(current_predicate(q/1)).\nr.\n:- endif.", [r/0-clauses]).
case(":- if(current_predicate(last/2)).\nr.\n:- endif.", [r/0-optional]).
case("swi :- catch(current_prolog_flag(dialect, swi), _, fail), !.\n\c
      :- if(swi).\nq.\n:- else.\nr.\n:- endif.", [q/0-clauses, r/0-undefined]).
case("no :- !, fail.\nno.\n:- if(no).\nq.\n:- endif.", [q/0-optional]).
case(":- if(\\+ current_op(_, _, =>)).\n:- op(1200, xfx, =>).\n:- endif.\np.", [p/0-clauses]).
case(":- op(0, xfx, =>).\n:- if(current_op(_, _, =>)).\nq.\n:- endif.", [q/0-optional]).
case(":- if(table(p/0)).\n:- endif.\np.", [p/0-((table):1)]).
case(":- if(r).\n:- op(500, xfy, -).\n:- endif.\np.", [p/0-(if:1)]).

% Flags.
case(":- set_prolog_flag(occurs_check, true).\np.",
     [p/0-(set_prolog_flag:1), last/2-(set_prolog_flag:1), (=)/2-(set_prolog_flag:1)]).
case(":- create_prolog_flag(iso, true, []).\np.", [p/0-(create_prolog_flag:1)]).
case(":- set_prolog_flag(prefer_rationals, true).\np.",
     [p/0-clauses, (is)/2-(set_prolog_flag:1), sum_list/2-(set_prolog_flag:1), (=)/2-system]).
case(":- use_module(library(clpfd)).\n:- set_prolog_flag(clpfd_monotonic, true).\np.",
     [p/0-clauses, (#=)/2-(set_prolog_flag:2)]).
case(":- set_prolog_flag(user:unknown, fail).\np.", [p/0-clauses, q/0-(set_prolog_flag:1)]).
case(":- set_prolog_flag(autoload, false).\np.", [p/0-clauses, last/2-(set_prolog_flag:1)]).
case(":- set_prolog_flag(table_subsumptive, true).\n:- table p/0.\np.\nq.",
     [p/0-(set_prolog_flag:1), q/0-clauses]).
case(":- set_prolog_flag(compile_meta_arguments, always).\np.", [p/0-(set_prolog_flag:1)]).
case(":- set_prolog_flag(answer_write_options, []), set_prolog_flag(my_own, 1).\np.",
     [p/0-clauses]).
case("p.\nq :- set_prolog_flag(occurs_check, true).", [p/0-(set_prolog_flag:2)]).
case(":- set_prolog_flag(optimise_unify, false).\nq(X), X = a => true.\nr(a) => true.",
     [q/1-(set_prolog_flag:1), r/1-clauses]).
case(":- set_prolog_flag(optimise, true).\np :- _ is a + 1.\nq :-\n( X = 1 ; X > 0 ).\n\c
      r :- ( X = 1 ; X = 2 ), X > pi.\ns :- assertion(fail).",
     [p/0-optional, q/0-optional, r/0-clauses, s/0-versions, catch/3-(set_prolog_flag:1)]).
case(":- set_prolog_flag(optimise, true).\np :- otherwise.\notherwise :- fail.",
     [p/0-(set_prolog_flag:1)]).
case(":- set_prolog_flag(optimise, true).\np.", [catch/3-system]).

% Hooks.
case("prolog_exception_hook(a, b, _, _).\np.", [p/0-(prolog_exception_hook:1)]).
case("error:has_type(integer, one).\np.", [p/0-clauses, must_be/2-(has_type:1)]).
case("error:has_type(colour, red).", [must_be/2-clauses]).
case("exception(undefined_predicate, _, fail).\np.", [p/0-clauses, q/0-(exception:1)]).
case("", [(prolog:xref_source_file/3)-opaque(dynamic), (prolog:last/2)-opaque(dynamic)]).
case("prolog:message(a) --> [].\np.", [p/0-clauses]).
case("prolog:rename_predicate(_, _).\np.", [p/0-(rename_predicate:1)]).
case("'$expand':function(f(_), _).\np.", [p/0-(function:1)]).

% What directives run.
case(":- initialization(main).\nmain :- read(X), on(X, table), format(\"~w\", [X]).\non(_, _).",
     [main/0-clauses, on/2-clauses, q/0-undefined]).
case("go.\nother.\n:- forall(member(P, [go/0]), abolish(P)).", [go/0-(abolish:3), other/0-clauses]).
case("memo(go/0).\n:- forall(memo(P), table(P)).\ngo.\nother.",
     [go/0-((table):2), other/0-clauses]).
case(":- forall(member(P, [e/1]), dynamic(P)).\ne(1).", [e/1-((dynamic):1)]).
case(":- maplist(table, [go/0]).\ngo.", [go/0-((table):1)]).
case("run(G) :- call(G, go/0).\n:- run(table).\ngo.", [go/0-((table):1)]).
case("on(G) :- ( G ; asserta(G) ).\noff(G) :- abolish(G, 0).\n:- on(a), off(b).\nb.\nc(op).",
     [a/0-(dynamic), b/0-(abolish:2), c/1-clauses, on/1-clauses]).
case(":- meta_predicate m:run(0).\nm:(run(G) :- G).\ns :- unknown(_, fail).\n:- m:run(user:s).",
     [q/0-(unknown:3)]).
case("s(N) :- s(f(N)).\ns(f(f(_))) :- unknown(_, fail).\n:- s(0), s(a).", [q/0-(unknown:2)]).
case(":- G = _{a: [[](x)]}, G.\np.", [p/0-clauses]).
case(":- G =.. [table, go/0], G.\ngo.", [go/0-((table):1)]).
case(":- atom_concat(tab, le, N), G =.. [N, go/0], G.\ngo.", [go/0-(atom_concat:1)]).
case("r(G) :- G.\n:- term_string(G, \"table(go/0)\"), r(G).\ngo.", [go/0-((table):2)]).
case(":- term_to_atom(G, 'table(go/0)'), G.\ngo.", [go/0-(term_to_atom:1)]).
case("s_1 :- det(p/0), op(500, xfy, -).\n:- atom_concat(s_, 1, G), G.\nq.", [q/0-(op:1)]).
case(":- atom_concat(g, o, N), table(N/0).\ngo.\nstop.", [go/0-((table):1), stop/0-clauses]).
case(":- forall(current_predicate(P), table(P)).\ngo.", [go/0-((table):1)]).
case(":- format(\"~@\", [unknown(_, fail)]).", [q/0-(unknown:1)]).
case(":- maplist([X]>>unknown(_, X), [fail]).", [q/0-(unknown:1)]).
case(":- phrase(({unknown(_, fail)}, []), _).", [q/0-(unknown:1)]).
case(":- assertz((s :- unknown(_, fail))), s.", [q/0-(unknown:1)]).
case(":- initialization(main).\nmain(_) :- unknown(_, fail).", [q/0-(unknown:2)]).
case(":- initialization(s, main).\ns :- op(200, xfy, -), prolog_listen(erase, s).", [s/0-clauses]).
case("setup :- det(p/0).\n:- setup.\np.", [p/0-(det:1), setup/0-clauses]).
case("r :- abolish(q/0).\nq.", [q/0-(abolish:1)]).
case(":- wrap_predicate(last(_, _), w, G, G).", [last/2-(wrap_predicate:1)]).
case(":- format_predicate(0'w, f(_, _)).\np.", [p/0-clauses, format/2-(format_predicate:1)]).
case(":- see(data).", [read/1-(see:1), write/1-system]).
case(":- set_stream(user_output, encoding(utf8)).", [read/1-system]).
case(":- prolog_listen(erase, p).\np.", [p/0-(prolog_listen:1)]).
case("s :- set_prolog_flag(double_quotes, codes).\n:- s.\np.",
     [s/0-clauses, p/0-(set_prolog_flag:1)]).
case(":- initialization(s).\ns :- op(500, xfy, -).\np.", [p/0-clauses]).
case("p.\n:- p.\ns :- op(500, xfy, -).", [s/0-clauses]).
case("p.\n:- member(Name, [-]), op(500, xfy, Name).\nq.", [p/0-clauses, q/0-(op:2)]).
case(":- prolog_load_context(stream, In), read(In, _).\np.", [p/0-(prolog_load_context:1)]).
case(":- assertz(term_expansion(a, (p :- p))).\np.\na.", [p/0-(assertz:1)]).
case(":- maplist(assertz, [term_expansion(a, b)]).\np.", [p/0-(assertz:1)]).
case(":- maplist(assertz, [last(_, _), p]).\np :- fail.\nq.",
     [last/2-(assertz:1), p/0-(assertz:1), q/0-clauses, member/2-clauses]).
case("p.\nl :- read(X), assertz(X).\n:- l.\nq.",
     [p/0-clauses, q/0-(assertz:2), last/2-(assertz:2)]).
case("s :- H = q(_), B = p, ( clause(H, B) -> true ; asserta((H :- B)) ).\n:- s.\np.",
     [p/0-clauses, q/1-(dynamic)]).
case("s(G) :- G, G = true.\n:- s(unknown(_, fail)).", [q/0-(unknown:1)]).
case(":- r(G), G.\nr(assertz(q)).", [q/0-(dynamic)]).
case("r :- assertz((q :- p)), assertz(last(a, b)).", [q/0-(dynamic), last/2-opaque(dynamic)]).
case(":- compile_aux_clauses([p]).\np.\nq.", [p/0-(compile_aux_clauses:1), q/0-clauses]).
case(":- forall(true, use_module(library(clpfd))).", [transpose/2-(use_module:1), last/2-clauses]).

% The text's own expansions.
case("term_expansion(a, (p :- p)).\np.\nq.\na.",
     [p/0-versions, a/0-(dynamic), q/0-clauses, r/0-undefined]).
case("a.\nterm_expansion(a, (p :- p)).\np.\nb.", [p/0-clauses, a/0-clauses]).
case("term_expansion(end_of_file, [(p :- p), end_of_file]).\np.\nq.",
     [p/0-versions, q/0-clauses]).
case("term_expansion(stop, end_of_file).\np.\nstop.\nq.", [q/0-(term_expansion:1)]).
case("term_expansion(begin_of_file, (p :- p)).\np.", [p/0-clauses]).
case("term_expansion((:- dynamic(a/0)), (p :- p)).\np.\n:- dynamic(a/0).\nq.",
     [p/0-versions, a/0-(term_expansion:1), q/0-clauses]).
case("term_expansion((:- op(_, _, _)), []).\n:- op(500, xfy, -).\np.", [p/0-(term_expansion:1)]).
case("term_expansion(cs(Cs), Fs) :- findall(c(C), member(C, Cs), Fs).\ncs([size]).\nsize.",
     [c/1-(dynamic), size/0-clauses]).
case("term_expansion(T, R) :- e(T, R).\ne(rule(H, B), (H :- B)).\nrule(p, q).\nq.\np :- fail.",
     [p/0-versions, q/0-clauses]).
case("l([]) --> [].\nl([N|Ns]) --> { atom_concat(get_, N, F), H =.. [F, 1] }, [H], l(Ns).\n\c
      term_expansion(fs(Ns), Cs) :- phrase(l(Ns), Cs).\nfs([a, b]).\nget_b(2).\nget_c(3).",
     [get_b/1-(dynamic), get_c/1-clauses]).
case("term_expansion(f(X), T) :- nb_getval(k, N), atom_concat(get_, N, F), T =.. [F, X].\n\c
      f(1).\nget_c(3).\nput_c(3).", [get_c/1-(term_expansion:1), put_c/1-clauses]).
case("term_expansion(a, T) :- read(T).\na.\np.", [p/0-(term_expansion:1)]).
case("term_expansion(memo(P), (:- table(P))).\nmemo(p/0).\np.\nq.", [p/0-((table):2), q/0-clauses]).
case("term_expansion(a, []) :- op(500, xfy, -).\np.\na.\nq.", [p/0-clauses, q/0-(op:1)]).
case("term_expansion(a, term_expansion(b, c)).\na.\np.", [p/0-(term_expansion:1)]).
case("term_expansion(a, _) :- unknown(_, fail), fail.\na.", [q/0-(unknown:1), a/0-(dynamic)]).
case("term_expansion(a, _) :- \\+ \\+ unknown(_, fail), fail.\na.", [q/0-(unknown:1)]).
case(":- dynamic on/0.\nstart :- assertz(on).\nterm_expansion((_ :- _), []) :- on.\np :- p.",
     [p/0-clauses]).
case(":- dynamic on/0.\nterm_expansion(start, []) :- assertz(on).\n\c
      term_expansion((_ :- _), []) :- on.\nstart.\np :- p.", [p/0-optional]).
case("term_expansion(T, T).\np.", [p/0-clauses]).
case(['main.pl'-":- use_module(m).\np.", 'm.pl'-":- module(m, []).\nuser:term_expansion(p, q)."],
     [p/0-(dynamic)]).
case(['main.pl'-":- use_module(m).\np.", 'm.pl'-":- module(m, []).\nterm_expansion(p, q)."],
     [p/0-clauses]).
case(":- module(m, []).\nterm_expansion(user:_, p).\nuser:a.\np :- fail.",
     [p/0-(dynamic)]).
case(['main.pl'-":- module(n, []).\n:- use_module(m).\np.\nq :- m:g.\nr :- g.",
      'm.pl'-":- module(m, [term_expansion/2]).\nterm_expansion(p, []).\ngoal_expansion(g, true)."],
     [p/0-(dynamic), q/0-versions, r/0-clauses]).
case("term_expansion(a, (s :- unknown(_, fail))).\na.\n:- s.", [q/0-(unknown:2)]).
case("setting(_, _, _, _) :- op(500, xfy, -).\n:- setting(a, b, c, d).\np.", [p/0-(op:1)]).
case("goal_expansion(q(1), p).\np :- maplist(q, [1]).\nr :- q(2).\ns :- _ = q(1).",
     [p/0-(goal_expansion:1), r/0-clauses, s/0-clauses]).
case("goal_expansion(q(_, _), fail).\np -->\n q.", [p/2-versions]).
case("goal_expansion(G, true) :- G =.. [log|_].\np :- log(1).\nr :- s(2).",
     [p/0-versions, r/0-clauses]).
case("goal_expansion(s, unknown(_, fail)).\n:- s.", [q/0-(unknown:1)]).
case("system:goal_expansion(append(_, _, _), fail).", [last/2-(goal_expansion:1)]).
case("system:goal_expansion(mine(_), fail).", [last/2-clauses]).

% Expansions of libraries that are not certain, or not modelled.
case(":- maplist([X]>>atom(X), []).\np :- Y = 1, maplist([X]>>(X = Y), [2]).",
     [p/0-(use_module:1)]).
case(":- use_module(library(yall)).\np :- Y = 1, include([X]>>(X = Y), [2], _).",
     [p/0-(use_module:1)]).
case(":- use_module(library(yall)).\np :- G = !, call({G}/[]>>(G ; p)).", [p/0-(use_module:1)]).
case(":- use_module(library(yall)).\n:- meta_predicate m(1), n(1).\nm(_:(_>>_)).\n\c
      n(G) :- maplist(G, [1]).\np :- m([X]>>atom(X)).\nq :- n([X]>>atom(X)).",
     [p/0-(use_module:1), q/0-clauses]).
case(":- use_module(library(clpfd)).\np(X) :- X #= 1.",
     [p/1-clauses, clause/2-(use_module:1), retract/1-system]).
case(":- use_module(library(arithmetic)).\np :- _ is a + 1.", [p/0-(use_module:1)]).
case(":- use_module(library(apply_macros)).\n:- set_prolog_flag(optimise_apply, true).\n\c
      p :- G = !, once((G ; p)).\nq :- maplist(','(true), [!]).\nr :- maplist([_]>>!, [1]).\n\c
      s :- maplist(atom, [a]), forall(p, q).",
     [p/0-(_:_), q/0-(_:_), r/0-(_:_), s/0-clauses]).

:- begin_tests(loading).

test(read, [forall(case(Text, Expected)), true(subsumes_term(Expected, Found))]) :-
    text_source(Text, Source),
    statuses(Source, Expected, Found).

test(chr, [ condition(exists_source(library(chr))),
            true(Keys-Found == [user:p/0]-[c/1-(chr_constraint:2), p/0-clauses]) ]) :-
    text_source(":- use_module(library(chr)).\n:- chr_constraint c/1.\nc(_) <=> true.\np.", Source),
    source_keys(Source, Keys),
    statuses(Source, [c/1-_, p/0-_], Found).

test(html_meta, [ condition(exists_source(library(http/html_write))),
                  true(Properties == [meta(box(:, ?, ?))]) ]) :-
    text_source(":- use_module(library(http/html_write)).\n:- html_meta box(html, ?, ?).\n\c
                 box(_) --> [].", Source),
    source_meaning(Source, user:box/3, definition(_, Properties)).

% The generated facts may make the query loop, and the replaced one may be gone.
test(generated_facts,
     [ forall(member(Text-Goal, [ "term_expansion(a, e(1)).\na.\ne(2)."-(e(1), repeat),
                                  "term_expansion(a, e(1)).\na.\ne(2)."-(\+ e(1), repeat),
                                  "term_expansion(a, []).\na."-(a, repeat) ])),
       true(Verdict = unknown(_)) ]) :-
    with_files(['main.pl'-Text], Path, query_verdict(Goal, Verdict, [file(Path)])).

test(generated_facts_end, Verdict = terminates(_)) :-
    with_files(['main.pl'-"term_expansion(a, Fs) :- findall(e(X), between(1, 3, X), Fs).\na."],
               Path, query_verdict(e(_), Verdict, [file(Path)])).

test(mentions, Names == [assertz-mention, retract-loading]) :-
    text_source("p :- assertz(q).\n:- retract(q).", Source),
    source_mentions(Source, user, Pairs),
    findall(Name-Kind, ( member(Name-Mention, Pairs), functor(Mention, Kind, _) ), Names).

test(goal_at_halt, Verdict = unknown(_)) :-
    with_files(['main.pl'-":- at_halt((repeat, fail))."], Path,
               query_verdict(halt, Verdict, [file(Path)])).

test(unseen_code, [forall(member(Text, [ ":- use_module(absent).",
                                         "term_expansion(a, (p :- Q)) :- read(Q).\na." ]))]) :-
    text_source(Text, Source),
    source_mentions(Source, user, Pairs),
    memberchk(anything-anything, Pairs).

:- end_tests(loading).

:- begin_tests(loading_in_the_host).

loaded_statuses(Text, Expected, Found) :-
    with_loaded_text(Text, Module,
                     ( load_source(Module, [], Source), statuses(Source, Expected, Found) )).

loaded("p :- ( system:(true -> true) ; p ).", [p/0-opaque(unreadable)]).
loaded("string(X) :- string(X).", [string/1-opaque(unreadable)]).
loaded(":- det(p/0).\np.", [p/0-det]).
loaded(":- set_prolog_flag(unknown, fail).", [q/0-(set_prolog_flag:0)]).

callback(":- dynamic f/1.\nheard(_, _).\n:- prolog_listen(f/1, heard).",
         prolog_unlisten(f/1, heard), prolog_listen).
callback("bye.\n:- at_halt(bye).", true, at_halt).

test(loaded, [forall(loaded(Text, Expected)), true(Found == Expected)]) :-
    loaded_statuses(Text, Expected, Found).

test(flag, [ setup(set_prolog_flag(float_zero_div, infinity)),
             cleanup(set_prolog_flag(float_zero_div, error)),
             true(Found == [p/0-clauses, (is)/2-(set_prolog_flag:0)]) ]) :-
    loaded_statuses("p.", [p/0-_, (is)/2-_], Found).

test(wrapped_library, [ setup(wrap_predicate(lists:nextto(_, _, _), test, Call, Call)),
                        cleanup(unwrap_predicate(lists:nextto/3, test)),
                        true(Found == [nextto/3-opaque(dynamic)]) ]) :-
    loaded_statuses("", [nextto/3-_], Found).

test(exception_hook, [ setup(assertz(user:prolog_exception_hook(a, b, _, _), Reference)),
                       cleanup(erase(Reference)),
                       true(Found == [p/0-(prolog_exception_hook:0)]) ]) :-
    loaded_statuses("p.", [p/0-_], Found).

test(callbacks, [forall(callback(Text, Undo, Name)), true(Found == true)]) :-
    with_loaded_text(Text, Module,
                     call_cleanup(( load_source(Module, [], Source),
                                    source_mentions(Source, Module, Pairs)
                                  ),
                                  Module:Undo)),
    ( memberchk(Name-loading(_), Pairs) -> Found = true ; Found = false ).

test(compiled_arithmetic, Before-After == [catch/3-system]-[catch/3-(set_prolog_flag:2)]) :-
    loaded_statuses("p(X) :- Y is X + 1, Y > 0.", [catch/3-_], Before),
    with_loaded_text(":- set_prolog_flag(optimise, true).\np(X) :- _ is X + 1.", Module,
                     (   load_source(Module, [], Source),
                         statuses(Source, [catch/3-_], After),
                         abolish(Module:p/1)
                     )).

:- end_tests(loading_in_the_host).
