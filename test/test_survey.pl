:- module(test_survey, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/command/progress').
:- use_module('../prolog/nonterm/report/survey').
:- use_module('../prolog/nonterm/source').
:- use_module(support/polyhedra).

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

:- begin_tests(survey, [condition(polyhedra_built)]).

test(quick_pass_first_and_only_open_ones_again, Steps = [1-hard, 1-easy, 2-hard, 3-hard|_]) :-
    surveyed([(hard :- read(Goal), Goal), easy], [time_limit(60)], Steps, _).

test(out_of_time_is_undecided, Kind == time_limit) :-
    surveyed([easy(_)], [time_limit(1.0e-9)], [], [Finding]),
    _{terminating:[], looping:[], undecided:[Mode]} :< Finding,
    _{mode:[1], reasons:[Reason]} :< Mode,
    get_dict(kind, Reason, Kind).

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

test(log_gets_a_line_when_one_is_due, Text == "nonterm: one\n") :-
    error_output(( show_progress("one", log(0), Later), show_progress("two", Later, _) ), Text).

test(terminal_line_is_cleared, Text == "\rone\e[K\r\e[K") :-
    error_output(( show_progress("one", terminal(0, blank), Shown), clear_progress(Shown, _) ),
                 Text).

test(quiet, Text == "") :-
    new_progress([quiet(true)], Progress),
    error_output(show_progress("one", Progress, _), Text).

:- end_tests(progress).
