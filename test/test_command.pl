:- module(test_command, []).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module('support/command').
:- use_module('support/polyhedra').
:- use_module('support/subprocess').
:- if(exists_source(library(json))).
:- use_module(library(json)).
:- else.
:- use_module(library(http/json)).
:- endif.

file('loop.pl', "%query: spin(i,o).\nspin(X, Y) :-\n    spin(f(X), Y).\n").
file('ends.pl', "%query: walk(i).\nwalk([]).\nwalk([_|T]) :- walk(T).\n").
file('open.pl', "%query: ask(i).\n:- dynamic fact/1.\nask(X) :-\n    fact(X).\n").
file('meta.pl', "%query: ask(i).\nask(X) :-\n    call(X).\n").
file('both.pl', "walk([]).\nwalk([_|T]) :- walk(T).\ndone.\n").
file('bad.pl',  "good.\nbroken(.\n").

run(Script, Run) :-
    run([], Script, Run).

run(Extra, Script, Run) :-
    findall(Name-Text, file(Name, Text), Files),
    append(Extra, Files, All),
    command_run(All, Script, Run).

lines(Script, Code, Lines) :-
    run(Script, run(Code, Output, "")),
    output_lines(Output, Lines).

witness(Program, Flags, Witness) :-
    format(string(Script), "nonterm --brief ~s own.pl", [Flags]),
    run(['own.pl'-Program], Script, run(0, Output, "")),
    output_lines(Output, ["NO", Line]),
    string_concat("witness: ", Text, Line),
    open_string(Text, In),
    read(In, Witness).

:- begin_tests(protocol).

test(loop_with_its_explanation) :-
    run("nonterm loop.pl", run(0, Output, "")),
    split_string(Output, "\n", "", ["NO", Second|_]),
    string_concat("witness: ", Text, Second),
    term_string(spin(Ground, _), Text),
    ground(Ground),
    has_text(Output, "loop.pl:3"),
    \+ has_text(Output, "\e").

test(termination, [condition(polyhedra_built), Lines == ["YES"]]) :-
    lines("nonterm --brief ends.pl", 0, Lines).

test(unknown_names_the_goal, condition(polyhedra_built)) :-
    lines("nonterm meta.pl", 0, ["MAYBE"|Lines]),
    once(( member(Line, Lines), has_text(Line, "call("), has_text(Line, "meta.pl:3") )).

test(assumption_is_printed, condition(polyhedra_built)) :-
    run("nonterm --assume='terminates(fact(+))' open.pl", run(0, Output, "")),
    output_lines(Output, ["YES"|_]),
    has_text(Output, "terminates(fact(+))").

test(competition_call, First == "NO") :-
    lines("nonterm loop.pl 60", 0, [First|_]).

test(mode_overrides_query_line, Lines == ["NO", "witness: walk(_)."]) :-
    lines("nonterm ends.pl --brief --query 'walk(Xs)'", 0, Lines).

test(undefined_predicate_is_named, condition(polyhedra_built)) :-
    run(['own.pl'-"p :- missing(1), p.\n"], "nonterm --mode=p own.pl", run(0, Output, "")),
    output_lines(Output, ["YES"|_]),
    has_text(Output, "missing/1  own.pl:1").

test(query_line_on_nothing, condition(polyhedra_built)) :-
    run(['own.pl'-"%query: absent(i).\nother.\n"], "nonterm own.pl", run(0, Output, "")),
    output_lines(Output, ["YES"|_]),
    has_text(Output, "absent/1").

test(witness_needs_no_local_operator, Witness =@= ~>(a, _)) :-
    witness(":- op(700, xfx, ~>).\nX ~> Y :- X ~> Y.\n", "--query='a ~> Y'", Witness).

test(witness_keeps_numbered_terms, Witness =@= p('$VAR'(1), '$VAR'('A'), f(X, X))) :-
    witness("p(X, Y, Z) :- p(X, Y, Z).\n", "--query=\"p('\\$VAR'(1), '\\$VAR'('A'), f(B,B))\"",
            Witness).

test(control_characters_are_escaped) :-
    run(['own.pl'-"'\\e[2J\\n'('\\x9b\\') :- '\\e[2J\\n'('\\x9b\\').\n"],
        "nonterm own.pl; nonterm own.pl --mode=\"'\\e[2J\\n'(+)\"", run(0, Output, "")),
    has_text(Output, "failure slice"),
    \+ has_text(Output, "\e"),
    \+ has_text(Output, "\x9b\").

:- end_tests(protocol).

:- begin_tests(tables, [condition(polyhedra_built)]).

test(every_predicate) :-
    lines("nonterm both.pl", 0, ["both.pl", First, Typed, Second, Third|_]),
    assertion(has_text(Typed, "is a list")),
    assertion(sub_string(First, 0, _, _, "walk/1  terminates  (+)")),
    assertion(sub_string(Second, 0, _, _, "        loops       (-)  ?- walk(")),
    assertion(Third == "done/0  terminates  always").

test(jobs_change_nothing, Parallel == Serial) :-
    lines("nonterm --all both.pl loop.pl ends.pl", 0, Serial),
    lines("nonterm --all --jobs=6 both.pl loop.pl ends.pl", 0, Parallel).

test(fail_on, Codes == ["1", "0", "0", "1", "1", "1"]) :-
    lines("for a in 'loops loop.pl' 'loops ends.pl' 'loops meta.pl' 'unknown meta.pl' \c
           'unknown loop.pl' 'loops both.pl'; do nonterm --brief --fail-on $a >out; echo $?; done",
          0, Codes).

test(json) :-
    run("nonterm --format=json loop.pl bad.pl both.pl", run(2, Output, _)),
    atom_json_dict(Output, Document, []),
    _{schema:1, files:[Asked, Surveyed]} :< Document,
    _{file:"loop.pl", answer:Answer} :< Asked,
    _{verdict:"loops", subject:"spin(+,-)", witness:_, slice:_} :< Answer,
    _{file:"both.pl", predicates:[Walk, _]} :< Surveyed,
    _{predicate:"walk/1", line:1, terminating:[Ending], looping:[Endless], undecided:[]} :< Walk,
    _{mode:[1], pattern:"walk(+)"} :< Ending,
    _{mode:[], verdict:"loops"} :< Endless.

:- end_tests(tables).

:- begin_tests(bad_input).

refusal("bad.pl",                          "bad.pl:2").
refusal("--format=json bad.pl",            "bad.pl:2").
refusal("absent.pl",                       "absent.pl: no such file").
refusal("--mode='absent(+)' loop.pl",      "absent/1 is not defined").
refusal("--mode='spin(x,y)' loop.pl",      "mode_symbol").
refusal("--query='spin(' loop.pl",         "Syntax error").
refusal("--assume=nonsense loop.pl",       "nonsense").
refusal("--time-limit=soon loop.pl",       "--time-limit needs").
refusal("--jobs=0 loop.pl",                "--jobs needs").
refusal("--wrong loop.pl",                 "unknown option --wrong").
refusal("--mode=p --query=p loop.pl",      "only one of").
refusal("--distrust=luck loop.pl",         "--distrust needs finite_terms or").
refusal("--mode='spin(lst,-)' loop.pl",    "lst").
refusal("--check --mode=p loop.pl",        "--check does not go with --mode").
refusal("--format=sarif loop.pl",          "needs --check").
refusal("--load --stdin-name=loop.pl",     "does not go with").
refusal("",                                "no file").

test(refused, forall(refusal(Arguments, Cause))) :-
    string_concat("nonterm ", Arguments, Script),
    run(Script, run(2, "", Errors)),
    has_text(Errors, Cause).

test(other_files_go_on) :-
    run("nonterm --brief bad.pl \"$(printf 'x\\351.pl')\" loop.pl", run(2, Output, Errors)),
    output_lines(Output, ["NO", _, "file: loop.pl"]),
    output_lines(Errors, [_, _]).

:- end_tests(bad_input).

:- begin_tests(flags).

test(typed_pattern, Lines == ["YES", "NO"]) :-
    run(['own.pl'-"down(0) :- !.\ndown(N) :- N > 0, M is N-1, down(M).\nup(N) :- up(N).\n"],
        "for m in down up; do nonterm --brief --mode=\"$m(nonneg)\" own.pl | head -1; done",
        run(0, Output, "")),
    output_lines(Output, Lines).

test(typed_declaration, Lines == ["YES", "MAYBE"]) :-
    run(['own.pl'-":- use_module(absent, [f/1]).\nask(X) :- f(X).\n"],
        "for m in integer atom; do nonterm --brief --assume='terminates(f(integer))' \c
         --mode=\"ask($m)\" own.pl; done",
        run(0, Output, _)),
    output_lines(Output, Lines).

test(distrust, Lines == ["YES", "MAYBE"]) :-
    lines("nonterm --brief open.pl; nonterm --brief --distrust=closed_world open.pl", 0, Lines).

test(quick_gives_a_table) :-
    lines("nonterm --quick ends.pl", 0, ["ends.pl", First|_]),
    has_text(First, "walk/1  terminates  (+)").

test(every_syntax_error_is_listed) :-
    run(['own.pl'-"a(.\ngood.\nb(.\n"], "nonterm own.pl", run(2, "", Errors)),
    forall(member(Part, ["own.pl:1", "own.pl:3", "--keep-going"]), has_text(Errors, Part)).

test(keep_going) :-
    run("nonterm --keep-going bad.pl", run(0, Output, Errors)),
    has_text(Output, "good/0"),
    string_concat("bad.pl:2:", _, Errors).

test(directory_reports_each_predicate_once, Rows == ["p/a.pl"-["top/0"], "p/b.pl"-["low/0"]]) :-
    run([ 'a.pl'-":- use_module(b).\ntop :- low.\nbroken(.\n",
          'b.pl'-":- module(b, [low/0]).\nlow.\n"
        ],
        "mkdir p; mv a.pl b.pl p; nonterm --format=json p", run(0, Output, _)),
    atom_json_dict(Output, Document, []),
    get_dict(files, Document, Files),
    findall(File-Names,
            (   member(Report, Files),
                _{file:File, predicates:Predicates} :< Report,
                maplist(get_dict(predicate), Predicates, Names)
            ),
            Unordered),
    msort(Unordered, Rows).

test(patch_repairs_the_loop, Lines == ["NO", "YES"]) :-
    run(['own.pl'-"%query: d(i).\nd([]).\nd([_|T]) :-\n    d(U),\n    T = U.\n"],
        "nonterm own.pl | head -1; nonterm --diff own.pl >fix; grep -c '^+++ b/own.pl' fix >count \c
         && sed -n 's/^[ +]//p' fix | grep -v '^++' >own.pl; nonterm --brief --mode='d(+)' own.pl",
        run(0, Output, "")),
    output_lines(Output, Lines).

test(no_patch_says_why) :-
    run("nonterm --diff ends.pl", run(0, "", Errors)),
    has_text(Errors, "no patch, as it terminates").

test(empty_directory) :-
    run("mkdir p; nonterm p", run(2, "", Errors)),
    has_text(Errors, "no Prolog file").

test(standard_input_replaces_the_file, Lines == ["NO", "witness: p.", "NO", "witness: p."]) :-
    lines("for f in ends.pl new.pl; do echo 'p :- p.' | \c
           nonterm --brief --query=p --stdin-name=$f; done", 0, Lines).

:- end_tests(flags).

:- begin_tests(load).

loaded(Program, Flags, Run) :-
    format(string(Script), "nonterm --load --brief ~s own.pl", [Flags]),
    run(['own.pl'-Program], Script, Run).

test(sees_expansions_despite_output_and_halt, Lines == ["NO", "witness: p."]) :-
    loaded("%query: p.\nterm_expansion(make(X), (X :- X)).\n:- writeln('YES').\n\c
            :- initialization(halt(7)).\n:- halt.\nmake(p).\n", "", run(0, Output, Errors)),
    output_lines(Output, Lines),
    has_text(Errors, "own.pl:5").

test(endless_directive_is_stopped) :-
    loaded(":- sleep(600).\np.\n", "--time-limit=0.1", run(2, "", Errors)),
    has_text(Errors, "did not finish").

test(syntax_errors_are_refused) :-
    loaded("p.\nq(.\n", "", run(2, "", Errors)),
    has_text(Errors, "own.pl:2").

test(help_says_that_it_runs_the_code) :-
    run("nonterm --help", run(0, Output, "")),
    has_text(Output, "This RUNS the code").

:- end_tests(load).

:- begin_tests(surroundings).

test(help_and_version) :-
    lines("nonterm --version; nonterm --help", 0, [Version, Usage|_]),
    pack_path('pack.pl', File),
    read_file_to_terms(File, Terms, []),
    memberchk(version(Number), Terms),
    atom_concat('nonterm ', Number, Expected),
    atom_string(Expected, Version),
    has_text(Usage, "Usage: nonterm").

test(nothing_is_run, First == "NO") :-
    Trap = ":- initialization(halt(7)).\n:- halt(8).\n%query: p.\np :- p.\n",
    run(['init.pl'-Trap],
        "mkdir swi-prolog; cp init.pl swi-prolog; XDG_CONFIG_HOME=$PWD nonterm --brief init.pl",
        run(0, Output, "")),
    output_lines(Output, [First|_]).

test(through_links, First == "NO") :-
    lines("mkdir 'a b'; ln -s \"$PACK/bin/nonterm\" one; ln -s ../one 'a b/two'; \c
           'a b/two' --brief loop.pl", 0, [First|_]).

test(any_locale, Lines == ["NO", Witness, "NO", Witness]) :-
    Witness = "witness: caf\xe9\.",
    run(['own.pl'-"%query: caf\xe9\.\ncaf\xe9\ :- caf\xe9\.\n"],
        "name=$(printf 'd\\303\\251 j.pl'); mv own.pl \"$name\"; \c
         for l in C xx_XX.UTF-8; do LC_ALL=$l nonterm --brief \"$name\"; done",
        run(0, Output, _)),
    output_lines(Output, Lines).

test(closed_pipe_is_quiet) :-
    run("{ until [ -f closed ]; do sleep 0.01; done; nonterm loop.pl; } | \c
         { exec <&-; : >closed; }", run(0, "", "")).

test(state_from_elsewhere_is_not_used, First == "NO") :-
    lines("for part in bin lib pack.pl prolog; do cp -pR \"$PACK/$part\" .; done; \c
           echo damaged >lib/nonterm.state; bin/nonterm --brief loop.pl", 0, [First|_]).

:- end_tests(surroundings).
