:- module(test_explain, []).
:- use_module(library(debug)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm').
:- use_module('support/command').
:- use_module('support/polyhedra').

:- thread_local capturing/0, captured/1.
:- multifile user:message_hook/3.

user:message_hook(nonterm(_), information, Lines) :-
    capturing,
    assertz(captured(Lines)).

printed(Goal, Text) :-
    setup_call_cleanup(assertz(capturing), forall(Goal, true), retractall(capturing)),
    with_output_to(string(Text),
                   forall(retract(captured(Lines)),
                          print_message_lines(current_output, '', Lines))).

explained(Program, Subject, Text) :-
    in_scratch(['own.pl'-Program], Directory,
               (   directory_file_path(Directory, 'own.pl', File),
                   printed(explain_termination(Subject, [file(File)]), Text)
               )).

says(Text, Parts) :-
    forall(member(Part, Parts), assertion(has_text(Text, Part))).

join([], Back, Back).
join([First|Front], Back, [First|Whole]) :-
    join(Front, Back, Whole).

fall(Height) :-
    Lower is Height - 1,
    fall(Lower).

:- begin_tests(explanations, [condition(polyhedra_built)]).

test(loaded_predicate) :-
    printed(explain_termination(join/3), Text),
    says(Text, ["join(-,+,-) loops", "?- join(", "test_explain.pl:",
                "join([First|Front], Back, [First|Whole]) :-",
                "terminates if Front or Whole is ground"]).

test(neutral_argument) :-
    explained("p(Load, Key) :- p(f(Load), Key).\n", mode(p(+,+)), Text),
    says(Text, ["(Key)", "no say"]).

test(skeleton) :-
    printed(explain_termination(mode(p(+,-)),
                                [clauses([(p(X, a) :- !, p(X, _))]), semantics(skeleton)]),
            Text),
    says(Text, ["loops in the skeleton", "cycle of calls"]).

test(termination) :-
    printed(explain_termination(query(join([_, _], _, _))), Text),
    says(Text, ["join([_, _], _, _) terminates"]).

test(every_predicate) :-
    printed(explain_termination(_, [clauses([one, two])]), Text),
    says(Text, ["one always terminates", "two always terminates"]).

test(obstacle) :-
    explained("run(Goal) :-\n    call(Goal).\n", mode(run(+)), Text),
    says(Text, ["undecided", "not known before the run", "own.pl:2"]).

test(grammar_rule) :-
    explained("sum --> sum, [+], [1].\nsum --> [1].\n", mode(sum(+,-)), Text),
    says(Text, ["sum -->", "{false}.", "% [+], [1]", "left recursive"]),
    \+ has_text(Text, "in this order").

test(own_operator) :-
    explained(":- op(700, xfx, ~>).\nA ~> C :- A ~> B, B ~> C.\n", mode(~>(+,-)), Text),
    says(Text, ["A ~> B,", "% B ~> C"]).

test(reordering_and_its_price) :-
    explained("twice(0, 0).\ntwice(s(N), M) :- twice(N, K), M = s(s(K)).\n", mode(twice(-,+)),
              Text),
    says(Text, ["in this order", "M = s(s(K)),\n"]),
    \+ has_text(Text, "no longer").

test(bare_subject, forall(member(Subject-Part,
                                 [ join(-,+,-)-"join(-,+,-) loops",
                                   join(list,-,var)-"join(list,-,var) terminates",
                                   join(i,o,o)-"join(+,-,-) terminates",
                                   join([a],_,_)-"join([a], _, _) terminates",
                                   join(a,b,f)-"join(a, b, f) terminates. It has no answer",
                                   (test_explain:join(_,[],_), fail)-"fail loops"
                                 ]))) :-
    printed(explain_termination(Subject), Text),
    says(Text, [Part]).

test(bare_pattern_with_a_wrong_type, error(domain_error(mode_symbol, lst))) :-
    explain_termination(join(lst,-,-)).

test(typed_table) :-
    explained("down(0) :- !.\ndown(N) :- M is N - 1, down(M).\n", down/1, Text),
    says(Text, ["terminates  (nonneg)  if N is an integer of at least 0",
                "down(N) terminates if N is an integer of at least 0: down(nonneg)"]).

test(closure) :-
    explained("run(Step, N) :- call(Step, N, M), run(Step, M).\nup(N, M) :- M is N + 1.\n",
              mode(run(=(up), integer)), Text),
    says(Text, ["run(=(up),integer) loops", "?- run(up,", "calls run(up, ", "failure slice"]).

test(first_sentence, forall(member(Program-Part,
        [ "n(0). n(s(N)) :- n(N)."-"n(_) loops: it gives endless answers.",
          "n(s(N)) :- n(N). n(0)."-"n(_) loops: it hangs, and never gives a first answer.",
          "n(0). n(N) :- l(N). l(N) :- l(N)."-"n(_) loops: it hangs after one answer.",
          "n(0). n(N) :- n(M), N = s(M)."-"endless answers."
        ]))) :-
    explained(Program, query(n(_)), Text),
    says(Text, [Part]).

test(loaded_arithmetic_keeps_its_spelling) :-
    printed(explain_termination(query(fall(1))), Text),
    says(Text, ["Lower is Height-1"]).

test(provided) :-
    explained("all(_, []).\nall(G, [X|Xs]) :- call(G, X), all(G, Xs).\n", mode(all(+,+)), Text),
    says(Text, ["provided that each call of call(G, X) does", "leave no delayed goal"]).

test(assumption_in_words) :-
    explained("menu :- read(X), ( X == quit -> true ; menu ).\n", query(menu), Text),
    says(Text, ["input_at_end: standard input is at its end"]).

test(unknown_predicate, error(existence_error(procedure, _))) :-
    explain_termination(absent/7).

:- end_tests(explanations).

:- begin_tests(assertions, [condition(polyhedra_built)]).

test(met) :-
    assert_terminates(join(+,-,-)),
    assert_loops(join(-,+,-)).

test(failure_prints_the_explanation) :-
    catch(assert_terminates(join(-,+,-)), Error, true),
    message_to_string(Error, Text),
    says(Text, ["Expected a proof that join(-,+,-) terminates", "?- join(", "failure slice"]).

test(typed) :-
    assert_terminates(join(list,-,-)),
    catch(assert_terminates(join(var,list,var)), Error, true),
    message_to_string(Error, Text),
    says(Text, ["Expected a proof that join(var,list,var) terminates", "if Front is a list"]).

test(termination_is_no_loop, error(termination_assertion(loops, join(+,-,-), _))) :-
    assert_loops(join(+,-,-)).

test(unknown_meets_neither, [ forall(member(Assertion, [assert_loops, assert_terminates])),
                              error(termination_assertion(_, _, _))
                            ]) :-
    call(Assertion, run(+), [clauses([(run(Goal) :- read(Goal), Goal)])]).

test(example_suite) :-
    command_run([], "cd \"$PACK\" && \"${SWIPL:-swipl}\" -f none -p library=prolog -g run_tests \c
                     -t halt examples/test_shapes.pl", run(0, Output, Errors)),
    string_concat(Output, Errors, Text),
    has_text(Text, "4 tests passed").

:- end_tests(assertions).
