:- module(test_findings, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/report/explain').
:- use_module('../prolog/nonterm/report/findings').
:- use_module('../prolog/nonterm/report/typed').
:- use_module('../prolog/nonterm/source').
:- use_module('../prolog/nonterm/verdict').
:- use_module('support/command').
:- use_module('support/explanations').
:- use_module('support/polyhedra').

first_reason(Program, Question, Reason) :-
    text_finding(Program, Question, Finding),
    get_dict(reasons, Finding, [Reason|_]).

table_conditions(Program, PI, Extra, Patterns) :-
    text_question(Program, query("true"), Source, _, Options),
    source_key(Source, PI, Key),
    key_table(Source, Key, [max_effort(2)|Options], Table, _),
    append(Extra, Options, All),
    typed_conditions(Source, Key, Table, All, Findings),
    maplist(get_dict(pattern), Findings, Patterns).

%   answers(Program, Query, Keys that the finding has, keys that it must not have)

answers("n(0). n(s(N)) :- n(N).", "n(X)",
        _{answers:endless, first_answers:["X = 0", "X = s(0)", "X = s(s(0))"]}, [answer_count]).
answers("n(X) :- between(1, inf, X).", "n(_)", _{answers:endless}, []).
answers("n(s(N)) :- n(N). n(0).", "n(_)", _{answers:finite, answer_count:0}, []).
answers("n(a). n(b). n(_) :- l. l :- l.", "n(_)", _{answers:finite, answer_count:2}, []).
answers("n(N) :- M is N+1, n(M).", "n(0)", _{answer_count:0}, []).

%   The answers stop, or start, only after the trial run has ended.

misleading("n(N) :- between(1, inf, N), N < 9000.", "n(_)", _{answers:endless}).
misleading("n(N, N) :- N < 9000. n(N, X) :- M is N+1, n(M, X).", "n(0, _)", _{answers:endless}).
misleading("n(N) :- between(1, inf, N), N > 9000.", "n(_)", _{answers:finite}).
misleading("n(9000). n(N) :- M is N+1, n(M).", "n(0)", _{answer_count:0}).
misleading("n(0). n(s(N)) :- n(N), N = a.", "n(_)", _{answers:endless}).

:- begin_tests(findings, [condition(polyhedra_built)]).

test(answers, forall(answers(Program, Query, Present, Absent))) :-
    text_finding(Program, query(Query), Finding),
    Present :< Finding,
    \+ ( member(Key, Absent), get_dict(Key, Finding, _) ).

test(a_trial_run_is_no_proof, forall(misleading(Program, Query, False))) :-
    text_finding(Program, query(Query), Finding),
    get_dict(verdict, Finding, loops),
    \+ False :< Finding.

test(early_stop, [ forall(member(Query-Stop-Pattern,
                                 [ "integer(N), d(N, _)"-"integer(N)"-"d(integer,var)",
                                   "integer(N), N >= 0, d(N, a)"-"integer(N)"-"d(nonneg,=(a))",
                                   "N > 0, d(N, _)"-"N > 0"-"d(positive_integer,var)",
                                   "must_be(list, L), d(1, L)"-"must_be(list, L)"-"d(=(1),list)"
                                 ]))
                 ]) :-
    text_finding("d(N, X) :- M is N-1, d(M, X).", query(Query), Finding),
    _{verdict:terminates, answer_count:0, stops_at:Stop, suggestion:Pattern} :< Finding.

test(error_in_the_only_goal) :-
    text_finding("d(N) :- N > 0, M is N-1, d(M).", query("d(N)"), Finding),
    _{raises:"instantiation_error", suggestion:"d(integer)"} :< Finding.

test(no_early_stop, forall(member(Query, ["N = 1, integer(N), d(N)", "d(0), d(1), 1 > 2"]))) :-
    text_finding("d(0). d(N) :- N > 0, M is N-1, d(M).", query(Query), Finding),
    get_dict(verdict, Finding, terminates),
    \+ get_dict(stops_at, Finding, _),
    \+ get_dict(suggestion, Finding, _).

test(typed_conditions, [forall(member(Program-PI-Expected,
        [ "d(0) :- !. d(N) :- M is N-1, d(M)."-d/1-["d(nonneg)"],
          "d(0). d(N) :- M is N-1, d(M)."-d/1-[],
          "d(0) :- !. d(N) :- M is N-2, d(M)."-d/1-[],
          "j([], L, L). j([X|T], L, [X|R]) :- j(T, L, R)."-j/3-["j(list,-,-)", "j(-,-,list)"],
          "f([]). f([X|T]) :- f(X), f(T)."-f/1-[]
        ])), Patterns == Expected]) :-
    table_conditions(Program, PI, [], Patterns).

test(typed_conditions_keep_the_deadline, Patterns == []) :-
    table_conditions("d(0) :- !. d(N) :- M is N-1, d(M).", d/1, [deadline(0)], Patterns).

test(explanation_keeps_the_deadline) :-
    text_question("p(X) :- p(X).", mode("p(+)"), Source, Subject, Options),
    subject_verdict(Source, Subject, Options, Verdict),
    explained(Source, Subject, Verdict, [deadline(0)|Options], Finding),
    _{verdict:loops, subject:"p(+)"} :< Finding,
    \+ get_dict(slice, Finding, _).

test(goal_reason) :-
    first_reason("p(Goal) :-\n    call(Goal, 1).", mode("p(+)"), Reason),
    _{kind:goal, why:meta_call, goal:"call(Goal, 1)", line:2} :< Reason.

test(reason_names_the_users_line_first) :-
    first_reason("p(T) :-\n    q(T).\nq(Term) :-\n    unload_foreign_library(Term).", mode("p(+)"),
                 Reason),
    _{call:"unload_foreign_library(Term)", line:4, file:File, inside:Inside} :< Reason,
    has_text(File, "own.pl"),
    \+ get_dict(file, Inside, File).

test(reason_names_the_directive) :-
    first_reason("p(X) :- X = f(X).\n:- set_prolog_flag(occurs_check, error).", mode("p(-)"),
                 Reason),
    _{why:unreadable, goal:"set_prolog_flag(occurs_check, error)", line:2, text:Text} :< Reason,
    has_text(Text, "differ from its text").

test(reason_is_true_to_its_goal, forall(member(Goal-Part,
        [ clause(_, _)-"reads clauses", assertz(_)-"changes the database",
          hook(_)-"may have clauses"
        ]))) :-
    load_source(user, [clauses([])], Source),
    verdict_finding(Source, unknown([goal(dynamic, Goal, at(none, 0))]), Finding),
    get_dict(reasons, Finding, [Reason]),
    get_dict(text, Reason, Text),
    has_text(Text, Part).

test(provided_mode) :-
    text_question("a(_, []).\na(G, [X|T]) :- call(G, X), a(G, T).", mode("a(-,+)"), Source, Subject,
                  Options),
    subject_verdict(Source, Subject, Options, unknown(Reasons)),
    memberchk(provided(Goals, Proof), Reasons),
    provided_finding(Source, user:a/2, [2]-provided(Goals, Proof), Finding),
    _{mode:[2], pattern:"a(-,+)", goals:[Goal], assumptions:_} :< Finding,
    _{why:meta_call, line:2} :< Goal.

:- end_tests(findings).
