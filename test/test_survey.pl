:- module(test_survey, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/command/progress').
:- use_module('../prolog/nonterm/program').
:- use_module('../prolog/nonterm/report/survey').
:- use_module('../prolog/nonterm/source').
:- use_module('../prolog/nonterm/verdict/faults').
:- use_module('../prolog/nonterm/verdict/summaries').
:- use_module('support/polyhedra').

surveyed(Clauses, Options, Steps, Findings) :-
    load_source(user, [clauses(Clauses)], Source),
    source_keys(Source, Keys),
    Log = log([]),
    survey(Source, Keys, Options, noted(Log), Findings),
    arg(1, Log, Reversed),
    reverse(Reversed, Steps).

noted(Log, at(Pass, _:Name/_)) :-
    arg(1, Log, Steps),
    nb_setarg(1, Log, [Pass-Name|Steps]).

summarised(Clauses, Translated, Options, Keys, Summaries) :-
    load_source(user, [clauses(Clauses)], Source),
    source_keys(Source, Keys),
    timely_program(Source, Keys, Translated, Program),
    paired_summaries(Program, Keys, Options, Summaries, _).

modes_of(Findings, Indicator, Side, Modes) :-
    member(Finding, Findings),
    get_dict(predicate, Finding, Indicator),
    !,
    get_dict(Side, Finding, Entries),
    maplist(get_dict(mode), Entries, Modes).

:- begin_tests(survey).

test(only_open_predicates_get_more_effort, Names-Efforts == [hard]-[1, 2, 3, 4]) :-
    surveyed([(hard(N) :- N > 1, ( N mod 2 =:= 0 -> M is N // 2 ; M is 3 * N + 1 ), hard(M)), easy],
             [time_limit(600)], Steps, _),
    setof(Name, Effort^member(Effort-Name, Steps), Names),
    setof(Effort, member(Effort-hard, Steps), Efforts).

test(quick_searches_recursions_and_lifts_their_loops, Steps-Looping == [1-nat]-[[2]]) :-
    surveyed([nat(0), (nat(s(X)) :- nat(X)), (pair(X, _) :- nat(X)), (top(X, Y) :- pair(X, Y))],
             [quick(true), time_limit(600)], Steps, Findings),
    modes_of(Findings, "top/2", looping, Looping).

test(a_ground_loop_guides_the_search_in_its_callers, Looping == [[1, 2]]) :-
    surveyed([ (probe(slots(K, Ks), Key) :- K \== Key, probe(slots(K, Ks), Key)),
               (find(table(N, Slots), Key) :- N > 0, atom(Key), probe(Slots, Key), write(Key)),
               (has(Key, db(a, b, c, Table)) :- must_be(atom, Key), find(Table, Key), !)
             ],
             [quick(true), time_limit(600)], _, Findings),
    modes_of(Findings, "has/2", looping, Looping).

test(second_stage_serves_the_callers, [condition(polyhedra_built), Tried-Modes == []-[[1]]]) :-
    surveyed([ (flat(node(node(A, B), C)) :- flat(node(A, node(B, C)))),
               (flat(node(leaf, T)) :- flat(T)),
               (top(X) :- flat(X))
             ],
             [time_limit(600)], Steps, Findings),
    modes_of(Findings, "top/1", terminating, Modes),
    findall(Effort, ( member(Effort-top, Steps), Effort > 2 ), Tried).

test(second_stage_takes_what_the_brief_search_left, condition(polyhedra_built)) :-
    surveyed([ gcd(A, 0, A), (gcd(A, B, D) :- B > 0, R is A mod B, gcd(B, R, D)) ],
             [time_limit(600)], _, Findings),
    modes_of(Findings, "gcd/3", terminating, [_|_]).

test(a_float_may_step_over_the_bound, Terminating-Looping == []-[[1]]) :-
    surveyed([ (to(N) :- N \= 0, M is N - sign(N), to(M)) ], [time_limit(600)], _, Findings),
    modes_of(Findings, "to/1", terminating, Terminating),
    modes_of(Findings, "to/1", looping, Looping).

test(a_run_comes_before_the_dearer_provers, Efforts-Modes == [3]-[[]]) :-
    surveyed([ (go :- hard(27)),
               (hard(N) :- N > 1, ( N mod 2 =:= 0 -> M is N // 2 ; M is 3 * N + 1 ), hard(M))
             ],
             [time_limit(600)], Steps, Findings),
    findall(Effort, member(Effort-go, Steps), Efforts),
    modes_of(Findings, "go/0", terminating, Modes).

test(caller_may_give_back_what_a_loop_used_up,
     [condition(polyhedra_built), Own-Callers == [[]]-[]]) :-
    surveyed([ (:- dynamic(job/1)), job(0), drain(_), (drain(X) :- retract(job(_)), drain(X)),
               (main(X) :- drain(X), assertz(job(1)), fail)
             ],
             [time_limit(600)], _, Findings),
    modes_of(Findings, "drain/1", terminating, Own),
    modes_of(Findings, "main/1", terminating, Callers).

test(provided_modes, Terminating-Provided == []-[[1]]) :-
    surveyed([each([], _), (each([X|Xs], G) :- call(G, X), each(Xs, G))],
             [quick(true), time_limit(600)], _, Findings),
    modes_of(Findings, "each/2", terminating, Terminating),
    modes_of(Findings, "each/2", provided, Provided).

test(out_of_time_is_undecided, Kind == time_limit) :-
    surveyed([easy(_)], [time_limit(1.0e-9)], [], [Finding]),
    _{terminating:[], looping:[], undecided:[Mode]} :< Finding,
    _{mode:[1], reasons:[Reason]} :< Mode,
    get_dict(kind, Reason, Kind).

test(a_callee_that_is_not_asked_about_is_proved_first,
     [condition(polyhedra_built), Modes-First == [[]]-nat]) :-
    load_source(user, [clauses([ (nat(A, N) :- atom_concat(a, B, A), nat(B, N)), nat('', 0),
                                 (top(X, G) :- nat(X, Out), call(G, Out))
                               ])], Source),
    Log = log([]),
    survey(Source, [user:top/2], [time_limit(600)], noted(Log), Findings),
    modes_of(Findings, "top/2", provided, Modes),
    arg(1, Log, Steps),
    last(Steps, _-First).

test(a_new_variable_is_an_output, Modes == [[1], [1, 2]]) :-
    load_source(user, [clauses([p(_, _), (a(X) :- p(X, Y), p(X, Y))])], Source),
    source_program(Source, [user:a/1], Program),
    setof(Mode, called_mode(Program, user:p/2, Mode), Modes).

test(faults_come_by_their_votes, Names == [wanted, lone]) :-
    summarised([ (lone(X) :- lone(X)), (wanted(X) :- wanted(X)), (a :- wanted(1)), (b :- a),
                 (c(G) :- G, lone(1)), (d(G) :- c(G)), (e(G) :- c(G)) ],
               inf, [], Keys, Summaries),
    faulty_keys(Summaries, [], Keys, Faulty),
    findall(Name, member(_:Name/_, Faulty), Names).

test(a_component_sends_the_member_where_it_is_entered, Faulty == [user:odd/1]) :-
    summarised([(even(X) :- odd(X)), (odd(X) :- even(X)), (a :- odd(1))], inf, [], Keys, Summaries),
    faulty_keys(Summaries, [], Keys, Faulty).

test(callers_of_a_proof_that_cannot_be_cited_are_at_fault, Faulty == [user:a/0]) :-
    summarised([(drain :- drain), (a :- drain), (b :- a)], inf, [], [Drain|Keys], Summaries),
    faulty_keys(Summaries, [Drain], Keys, Faulty).

test(what_is_late_gets_no_claim,
     [ forall(member(Translated-Options-Reason,
                     [ 0-[]-goal(unfinished, _, _), inf-[deadline(0)]-unfinished ]))
     ]) :-
    summarised([easy(_)], Translated, Options, [Key], Summaries),
    summary_modes(Summaries, Key, []),
    summary_reasons(Summaries, Key, [Reason]).

test(threads_keep_the_order, Indicators == ["c/0", "a/0", "b/0"]) :-
    surveyed([c, (a :- a), b], [jobs(2)], _, Findings),
    maplist(get_dict(predicate), Findings, Indicators).

:- end_tests(survey).

error_output(Goal, Text) :-
    stream_property(Errors, alias(user_error)),
    with_output_to(string(Text),
                   setup_call_cleanup(set_stream(current_output, alias(user_error)),
                                      Goal,
                                      set_stream(Errors, alias(user_error)))).

:- begin_tests(progress).

test(only_a_terminal_gets_any, Text == "") :-
    error_output(( new_progress([], Progress), show_progress("one", Progress, _) ), Text).

test(terminal_line_is_cleared, Text == "\rone\e[K\r\e[K") :-
    error_output(( show_progress("one", terminal(0, blank), Shown), clear_progress(Shown, _) ),
                 Text).

test(quiet, Text == "") :-
    new_progress([quiet(true)], Progress),
    error_output(show_progress("one", Progress, _), Text).

:- end_tests(progress).
