:- module(test_explain, []).
:- use_module(library(debug)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm').
:- use_module(support/command).
:- use_module(support/polyhedra).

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

test(hint, forall(member(Program-Mode-Part,
                         [ "p(X) :- p(box(X)).\n"-p(+)-"grows",
                           "p(N) :- M is N - 1, p(M).\n"-p(+)-"Guard the recursive clause",
                           "p(L) :- length(L, N), N < 2.\n"-p(-)-"endless answers",
                           "p :- repeat, 1 > 2, !.\n"-p-"repeat/0 starts over",
                           "sum_list(L, S) :- sum_list(L, S).\n"-sum_list(+,-)-"lists:sum_list",
                           "p(X, Y) :- p(Y, X).\n"-p(+,+)-"only swaps",
                           "p([_|T]) :- p(T).\n"-p(-)-"Fix its length",
                           "p(X) :- e(X, Y), p(Y).\ne(1, 2).\ne(2, 1).\n"-p(+)-"states visited",
                           "p(S) :- \\+ S = [], p([a|S]).\n"-p(+)-"S keeps growing",
                           "p(L) :- append(L, _, _).\n"-p(-)-"inside a library"
                         ]))) :-
    explained(Program, mode(Mode), Lines),
    normalize_space(string(Text), Lines),
    says(Text, [Part]).

answers([n(0), (n(s(N)) :- n(N))],                         "without end").
answers([(n(N) :- m(N)), m(0), (m(s(M)) :- m(M))],         "without end").
answers([(n(s(N)) :- n(N)), n(0)],                         "It hangs").
answers([(n(N) :- n(N), m), n(0), m],                      "It hangs").
answers([n(0), (n(s(N)) :- n(N), N = a)],                  not("without end")).
answers([(n(N) :- m(N), N = 0), m(0), (m(s(M)) :- m(M))],  not("without end")).
answers([n(0), (n(N) :- n(M), N = s(M))],                  not("It hangs")).

test(endless_answers_or_a_hang, forall(answers(Clauses, Expected))) :-
    printed(explain_termination(query(n(_)), [clauses(Clauses)]), Text),
    says(Text, ["n(_) loops"]),
    (   Expected = not(Part)
    ->  \+ has_text(Text, Part)
    ;   says(Text, [Expected])
    ).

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
