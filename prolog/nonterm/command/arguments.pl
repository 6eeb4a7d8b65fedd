:- module(nonterm_command_arguments,
          [ command_request/2,          % +Arguments, -Request
            usage/1                     % -Lines
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> The command line

argv_options/3 of library(main) does not serve here. It halts the process on a lone `--help`, lets
no argument that the locale cannot decode pass as one bad file among good ones, and accepts more
from one version of SWI-Prolog to the next, such as `-Dflag=value`, which would change the analysis.
*/

%!  command_request(+Arguments:list(atom), -Request:compound) is det.
%
%   Request is `help`, `version` or analyse(Files, Settings). A later flag overrides an earlier
%   one, so Settings holds the last first.
%
%   @throws usage(Format, Values) if Arguments make no sense.

command_request(Arguments, Request) :-
    parsed(Arguments, Positional, Given),
    reverse(Given, Settings0),
    (   memberchk(help(true), Settings0)
    ->  Request = help
    ;   memberchk(version(true), Settings0)
    ->  Request = version
    ;   competition_call(Positional, Named, Settings0, Settings),
        with_standard_input(Settings, Named, Files),
        consistent(Files, Settings),
        Request = analyse(Files, Settings)
    ).

%   flag_row(?Flag, ?Setting, ?Type)

flag_row('--mode',         mode,         text).
flag_row('--query',        query,        text).
flag_row('--all',          all,          switch).
flag_row('--check',        check,        switch).
flag_row('--quick',        quick,        switch).
flag_row('--diff',         diff,         switch).
flag_row('--keep-going',   keep_going,   switch).
flag_row('--load',         load,         switch).
flag_row('--stdin-name',   stdin_name,   text).
flag_row('--brief',        brief,        switch).
flag_row('--time-limit',   time_limit,   seconds).
flag_row('--memory-limit', memory_limit, bytes).
flag_row('--semantics',    semantics,    oneof([prolog, skeleton])).
flag_row('--assume',       assume,       text).
flag_row('--distrust',     distrust,     oneof([finite_terms, integer_arithmetic, closed_world,
                                                outside_returns, finite_input, input_at_end])).
flag_row('--encoding',     encoding,     oneof([auto, utf8, iso_latin_1, utf16le, utf16be])).
flag_row('--format',       format,       oneof([text, json, sarif])).
flag_row('--fail-on',      fail_on,      oneof([loops, unknown])).
flag_row('--jobs',         jobs,         count).
flag_row('--quiet',        quiet,        switch).
flag_row('--help',         help,         switch).
flag_row('-h',             help,         switch).
flag_row('--version',      version,      switch).

parsed([], [], []).
parsed([Argument|Arguments], Positional, Settings) :-
    (   Argument == '--'
    ->  Positional = Arguments,
        Settings = []
    ;   atom(Argument),
        sub_atom(Argument, 0, _, _, -)
    ->  setting(Argument, Setting, Arguments, Rest),
        Settings = [Setting|Others],
        parsed(Rest, Positional, Others)
    ;   Positional = [Argument|Others],
        parsed(Arguments, Others, Settings)
    ).

setting(Argument, Setting, Arguments, Rest) :-
    (   sub_atom(Argument, Before, _, After, =)
    ->  sub_atom(Argument, 0, Before, _, Flag),
        sub_atom(Argument, _, After, 0, Text),
        Attached = [Text]
    ;   Flag = Argument,
        Attached = []
    ),
    (   flag_row(Flag, Name, Type)
    ->  flag_value(Type, Flag, Attached, Value, Arguments, Rest),
        Setting =.. [Name, Value]
    ;   throw(usage("unknown option ~w", [Flag]))
    ).

flag_value(switch, Flag, Attached, Value, Arguments, Rest) =>
    (   Attached == []
    ->  Value = true,
        Rest = Arguments
    ;   throw(usage("~w takes no value", [Flag]))
    ).
flag_value(Type, Flag, Attached, Value, Arguments, Rest) =>
    type_name(Type, Expected),
    (   append(Attached, Arguments, [Text|Rest]),
        atom(Text),
        Text \== ''
    ->  (   typed(Type, Text, Value)
        ->  true
        ;   throw(usage("~w needs ~w, not '~w'", [Flag, Expected, Text]))
        )
    ;   throw(usage("~w needs ~w", [Flag, Expected]))
    ).

typed(text, Text, Text).
typed(oneof(Choices), Text, Text) :-
    memberchk(Text, Choices).
typed(count, Text, Count) :-
    atom_number(Text, Count),
    integer(Count),
    Count >= 1.
typed(seconds, Text, Seconds) :-
    atom_number(Text, Seconds),
    Seconds > 0.
typed(bytes, Text, Bytes) :-
    upcase_atom(Text, Upper),
    member(Unit-Shift, ['K'-10, 'M'-20, 'G'-30, ''-0]),
    atom_concat(Digits, Unit, Upper),
    typed(count, Digits, Count),
    Bytes is Count << Shift.

type_name(text, "a value").
type_name(count, "a positive integer").
type_name(seconds, "a positive number of seconds").
type_name(bytes, "a size such as 500M or 2G").
type_name(oneof(Choices), Name) :-
    atomic_list_concat(Choices, ' or ', Name).

competition_call(Positional, Files, Settings0, Settings) :-
    (   Positional = [File, Last],
        atom(Last),
        atom_number(Last, _),
        \+ exists_file(Last)
    ->  flag_value(seconds, 'SECONDS', [Last], Seconds, [], _),
        Files = [File],
        Settings = [time_limit(Seconds)|Settings0]
    ;   Files = Positional,
        Settings = Settings0
    ).

with_standard_input(Settings, Named, Files) :-
    (   Named == [],
        memberchk(stdin_name(File), Settings)
    ->  Files = [File]
    ;   Files = Named
    ).

consistent(Files, Settings) :-
    include(question, Settings, Questions),
    (   Files == []
    ->  throw(usage("no file was given", []))
    ;   Questions = [_, _|_]
    ->  throw(usage("give only one of --mode, --query and --all", []))
    ;   excludes(One, Others),
        member(Other, Others),
        given(Settings, One),
        given(Settings, Other)
    ->  throw(usage("~w does not go with ~w", [One, Other]))
    ;   given(Settings, '--format=sarif'),
        \+ given(Settings, '--check')
    ->  throw(usage("--format=sarif needs --check", []))
    ;   true
    ).

question(mode(_)).
question(query(_)).
question(all(_)).

excludes('--check', ['--mode', '--query', '--quick', '--diff', '--fail-on',
                     '--semantics=skeleton']).
excludes('--quick', ['--mode', '--query', '--diff']).
excludes('--diff',  ['--all', '--load', '--format=json']).
excludes('--load',  ['--stdin-name']).

given(Settings, Written) :-
    atomic_list_concat([Flag|Wanted], =, Written),
    once(flag_row(Flag, Name, _)),
    Setting =.. [Name, Value],
    memberchk(Setting, Settings),
    maplist(==(Value), Wanted).

%!  usage(-Lines:list(string)) is det.

usage([ "Usage: nonterm [OPTION]... FILE|DIRECTORY...",
        "       nonterm FILE SECONDS",
        "",
        "Tells which Prolog queries loop forever, which modes terminate, and why.",
        "The files are read, and never run except under --load. A directory stands for",
        "every Prolog file under it, as one project.",
        "",
        "For a question, the first line is YES (terminates), NO (loops) or MAYBE. A line",
        "such as `%query: p(i,o).` in the file is a question too. With no question, every",
        "predicate gets a table of its terminating, looping and undecided modes.",
        "",
        "What to ask:",
        "  --check              report likely bugs only, each with a query that loops",
        "  --mode=PATTERN       ask about a mode: 'append(+,-,-)', where + is ground,",
        "                       or with types: 'nth0(nonneg,list,var)'",
        "  --query=GOAL         ask about one query: 'append(Xs, [a], Zs)'",
        "  --all                report on every predicate, despite a %query line;",
        "                       with --check, show the notes too",
        "  --quick              give tables from the fast pass alone",
        "  --diff               print a proved repair of the question's loop as a patch",
        "",
        "How to read:",
        "  --keep-going         warn of each clause that cannot be read, and go on;",
        "                       implied by a directory and by --check",
        "  --load               load the files in a separate process and analyse the",
        "                       loaded code. This RUNS the code: its directives,",
        "                       initialization goals and expansions. Only for files",
        "                       that you trust.",
        "  --stdin-name=FILE    read the text of FILE from standard input",
        "  --encoding=NAME      for files that do not make it clear, such as iso_latin_1",
        "",
        "How to analyse:",
        "  --time-limit=S       seconds of analysis for each file, shared by all its",
        "                       predicates (default 10)",
        "  --memory-limit=SIZE  for each analysis, such as 500M (default 2G)",
        "  --semantics=S        prolog (default), or skeleton: with built-ins erased",
        "  --assume=TERM        declare what a predicate does; may be repeated",
        "  --distrust=NAME      allow no proof that needs this assumption, such as",
        "                       finite_terms or closed_world; may be repeated",
        "  --jobs=N             use N threads (default 1)",
        "",
        "What to write:",
        "  --brief              give the answer and the witness, and no explanation",
        "  --format=FORMAT      text (default) or json; with --check also sarif",
        "  --fail-on=WHAT       exit with 1 on `loops`, or on `unknown` and loops alike",
        "  --quiet              show no progress on a terminal",
        "  -h, --help           show this text",
        "  --version            show the version",
        "",
        "Exit status: 0 for any answer, 1 if --fail-on matches or --check warns, 2 for",
        "bad input, 3 for an internal error. Colour is for terminals only; NO_COLOR",
        "turns it off."
      ]).
