:- module(test_inspection, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/lint/comments').
:- use_module('../prolog/nonterm/lint/findings').
:- use_module('../prolog/nonterm/lint/inspection').
:- use_module('../prolog/nonterm/source').
:- use_module('support/command').
:- use_module('support/subprocess').
:- if(exists_source(library(json))).
:- use_module(library(json)).
:- else.
:- use_module(library(http/json)).
:- endif.

report(Lines, Notes, Findings, Summary) :-
    atomic_list_concat(Lines, '\n', Joined),
    atom_string(Joined, Text),
    Options = [file('unwritten.pl'), text('unwritten.pl', Text), keep_going(true), quiet(true)],
    load_source(user, Options, Source),
    inspection(Source, [notes(Notes), time_limit(600)|Options], unseen, Inspection),
    inspection_report([Inspection], Notes, Findings, Summary).

unseen(_).

rules(Lines, Notes, Rules) :-
    report(Lines, Notes, Findings, _),
    findall(Line-Rule, ( member(Finding, Findings), _{line:Line, rule:Rule} :< Finding ), Rules).

countdown(["down(0).", "down(N) :- M is N-1, down(M)."]).
naturals(["nat(0).", "nat(N) :- nat(M), N is M+1."]).

%   case(Name, Parts, Warnings): a part is a line, or the name of some lines.

case(directive, ["spin :- spin.", ":- spin."], [2-'goal-hangs']).
case(directive_before_the_clauses, [":- spin.", "spin :- spin."], [2-'call-hangs']).
case(initialization, [":- initialization(go).", "go :- up(1).", "up(N) :- up(s(N))."],
     [1-'goal-hangs']).
case(directive_that_gets_its_answer, [naturals, ":- nat(N), N > 3."], []).
case(test_for_all_answers,
     [naturals, ":- begin_tests(t).", "test(a) :- nat(2).", "test(b, all(N == [0])) :- nat(N).",
      "test(c, blocked(slow)) :- nat(N), N < 0.", ":- end_tests(t)."],
     [5-'goal-hangs']).
case(tested_argument_is_no_output,
     [ "part([], Ys) :- Ys \\= [].", "part([X|Xs], Ys) :- take(X, Ys, Zs), part(Xs, Zs).",
       "take(X, [X|Ys], Ys).", "take(X, [Y|Ys], [Y|Zs]) :- take(X, Ys, Zs)." ], []).
case(mode_line, ["%!  nat(-N) is det.", naturals], [3-'documented-mode']).
case(mode_line_that_wants_any_one_argument,
     ["%! zip(?Xs, ?Ys) is det.", "zip([], []).", "zip([_|Xs], [_|Ys]) :- zip(Xs, Ys)."], []).
case(mode_line_with_an_argument_that_does_not_suffice,
     ["%! cat(?A, ?B, ?C) is det.", "cat([], L, L).", "cat([X|A], B, [X|C]) :- cat(A, B, C)."],
     [3-'documented-mode']).
case(mode_line_of_a_generator, ["%!  nat(-N) is multi.", naturals], []).
case(mode_line_allows_negative,
     ["%! d(+N:integer) is det.", "d(0) :- !.", "d(N) :- M is N-1, d(M)."],
     [3-'documented-mode']).
case(mode_line_rules_it_out, ["%! d(+N:nonneg) is det.", "d(0) :- !.", "d(N) :- M is N-1, d(M)."],
     []).
case(call, [countdown, "a(X) :- down(X).", "b(X) :- a(X), down(X)."], [2-'call-hangs']).
case(call_under_a_cut, [countdown, "a(X) :- down(X), !."], []).
case(call_under_once, [countdown, "a(X) :- once(b(X)).", "b(X) :- down(X)."], []).
case(call_in_a_condition, [countdown, "a(X) :- ( down(X) -> true ; \\+ down(X) )."], []).
case(call_as_a_closure, [countdown, "a(Xs) :- maplist(down, Xs)."], [2-'call-hangs']).
case(no_answer_even_under_a_cut, ["up(N) :- up(s(N)).", "a :- up(0), !."], [1-'call-hangs']).
case(caller_knows_the_length,
     [ "a(L, R) :- length(L, N), halves(N, L, _, R).", "halves(0, L, L, []) :- !.",
       "halves(1, [X|L], L, X) :- !.",
       "halves(N, L0, L, A-B) :- H is N//2, K is N-H, halves(H, L0, L1, A), halves(K, L1, L, B)."
     ],
     []).
case(clause_for_another_mode,
     [ "%! a(+L, -R) is det.", "a(L, R) :- nonvar(L), !, R = L.", "a(L, R) :- rev(L, [], R).",
       "rev([], A, A).", "rev([X|T], A, R) :- rev(T, [X|A], R)."
     ],
     []).
case(input, [countdown], [2-'input-hangs']).
case(mutual_recursion, ["p(X) :- q(X).", "q(X) :- p(X)."], [2-'input-hangs']).
case(generator, [naturals], []).
case(generator_with_an_input, ["from(N, N).", "from(N, X) :- M is N+1, from(M, X)."], []).
case(bound_after_a_generator, [naturals, "below(L, N) :- nat(N), N < L.", "a(N) :- below(3, N)."],
     [3-'call-hangs']).
case(repeated_answers, ["like(a, b).", "like(X, Y) :- like(Y, X)."], [2-'input-hangs']).
case(output_comes_first, ["len(0, []).", "len(N, [_|T]) :- len(M, T), N is M+1."], []).
case(two_outputs, ["f(0, A, 1) :- !, A = 0.", "f(N, A, B) :- M is N-1, f(M, A, B)."], []).
case(two_outputs_passed_on,
     [ "f(0, x, 1) :- !.", "f(N, A, B) :- M is N-1, f(M, A, B), A \\== y.",
       "g(N, A, B) :- f(N, A, B)."
     ],
     []).
case(bounds_in_order, ["r(N, N, [N]) :- !.", "r(I, N, [I|T]) :- J is I+1, r(J, N, T)."], []).
case(left_recursive_parser, ["sum --> sum, [+], [n].", "sum --> [n]."], [1-'input-hangs']).
case(grammar_that_produces, ["t(nil) --> [].", "t(n(L, R)) --> t(L), [x], t(R)."], []).
case(server, [":- initialization(serve).", "serve :- read(X), print(X), serve."], []).
case(server_with_repeat, [":- initialization(s).", "s :- repeat, write(.), fail.", "s."], []).
case(dialogue, [":- initialization(m).", "m :- read(X), ( X == quit -> true ; m )."], []).
case(wrong_end_marker, ["m :- get_char(C), ( C == eof -> true ; m )."], [1-'input-hangs']).
case(equal_elements, ["s([A,B|T], R) :- A >= B, !, s([B,A|T], R).", "s(L, L)."], [1-'input-hangs']).
case(last_is_the_input, ["l(X, [_,B|T]) :- l(X, [B|T]), !.", "l(X, [X]).", "has(X, L) :- l(X, L)."],
     []).
case(last_is_parsed,
     [ "ts([x|T]) --> [x], !, ts(T).", "ts([]) --> [].",
       "run(N, L) :- phrase(ts(T), L), length(T, N)."
     ],
     []).
case(forgotten_base_case, ["c(N) :- write(N), M is N-1, c(M)."], [1-'input-hangs']).
case(ignored_predicate, ["% nonterm: ignore", countdown, "a(X) :- down(X)."], []).
case(ignored_directive, ["spin :- spin.", "% nonterm: ignore", ":- spin."], []).
case(ignore_reaches_one_predicate, ["% nonterm: ignore", "p :- p.", "q :- q."], [3-'input-hangs']).

case_lines(Name, Lines, Warnings) :-
    case(Name, Parts, Warnings),
    maplist(part_lines, Parts, Lists),
    append(Lists, Lines).

part_lines(Part, Lines) :-
    ( atom(Part) -> call(Part, Lines) ; Lines = [Part] ).

:- begin_tests(rules).

test(warnings, [forall(case_lines(Name, Lines, Expected)), Name-Rules == Name-Expected]) :-
    rules(Lines, false, Rules).

test(notes, Found == [[]-[2-'edge-case'], []-[2-'edge-case']]) :-
    findall(Warnings-All,
            (   member(Lines, [ ["d(0) :- !.", "d(N) :- M is N-1, d(M)."],
                                ["r([], []).", "r([X|T], R) :- r(T, S), append(S, [X], R)."]
                              ]),
                rules(Lines, false, Warnings),
                rules(Lines, true, All)
            ),
            Found).

test(summary) :-
    report([ "%! w(+L) is det.", "w([]).", "w([_|T]) :- w(T).", "%! p is det.", "p :- p.",
             "m(G) :- call(G).", "% nonterm: ignore", "q :- q."
           ],
           false, _, Summary),
    _{warnings:1, ignored:1, predicates:Predicates, mode_lines:Lines} :< Summary,
    _{total:4, proved:1, flagged:1, open:2} :< Predicates,
    _{total:2, proved:1, flagged:1, open:0} :< Lines.

test(mode_lines, Found == [a-[(+)-list, (-)-any]-plain-det, b-[(?)-any]-grammar-unknown,
                           c-[(+)-any, (+)-any]-plain-semidet, d-[]-plain-multi]) :-
    file_comments("%!  a(+L:list, -N) is det.\n%%\tb(X)//\n%!  c(+A,\n%!    +B) is semidet\n\c
                   %%%%%%\n%% not a mode\n/** d is multi.\n\nText.\n*/\n", Lines, []),
    findall(Name-Slots-Form-Word, member(mode_line(Name, Slots, Form, Word, _), Lines), Found).

:- end_tests(rules).

checked(Flags, Code, Output) :-
    format(string(Script), "mkdir p; mv *.pl p; nonterm --check ~s p", [Flags]),
    command_run(['a b.pl'-"ok.\n  'x\\n\\e'(X) :-\n    'x\\n\\e'(f(X)).\nbroken(.\n"], Script,
                run(Code, Output, _)).

:- begin_tests(formats).

test(text) :-
    checked("", 1, Output),
    output_lines(Output, [Line, Summary]),
    string_concat("p/a b.pl:2:3: warning: ", Text, Line),
    string_concat(_, " [input-hangs]", Text),
    \+ has_text(Output, "\e"),
    string_concat("1 warning. Of 2 predicates, 1 proved", _, Summary).

test(json, Witness = 'x\n\e'(_)) :-
    checked("--format=json", 1, Output),
    atom_json_dict(Output, Document, []),
    _{findings:[Finding], summary:_} :< Document,
    _{ rule:"input-hangs", level:"warning", file:"p/a b.pl", line:2, column:3, predicate:_,
       witness:Text, text:_
     } :< Finding,
    term_string(Witness, Text).

test(sarif) :-
    checked("--format=sarif", 1, Output),
    atom_json_dict(Output, Log, []),
    _{version:"2.1.0", runs:[Run]} :< Log,
    get_dict(results, Run, [Result]),
    _{ruleId:"input-hangs", level:"warning", codeFlows:[Flow]} :< Result,
    get_dict(threadFlows, Flow, [Thread]),
    get_dict(locations, Thread, Steps),
    last(Steps, Step),
    foldl(get_dict, [location, physicalLocation], Step, Place),
    foldl(get_dict, [artifactLocation, uri], Place, "p/a%20b.pl"),
    foldl(get_dict, [region, startLine], Place, 3).

test(notes_do_not_fail_the_run) :-
    command_run(['own.pl'-"d(0) :- !.\nd(N) :- M is N-1, d(M).\n"], "nonterm --check --all own.pl",
                run(0, Output, "")),
    has_text(Output, "own.pl:2:1: note: ").

test(missing_file_does_not_stop_the_others) :-
    command_run(['own.pl'-"p :- p.\n"], "nonterm --check absent.pl own.pl", run(2, Output, Errors)),
    has_text(Output, "own.pl:1:1: warning: "),
    has_text(Errors, "absent.pl").

:- end_tests(formats).
