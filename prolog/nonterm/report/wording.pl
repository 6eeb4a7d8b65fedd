:- module(nonterm_wording,
          [ explanation_lines//1,       % +Finding
            condition_lines//1,         % +Finding
            reason_line//2,             % +Lead, +Finding
            place//1,                   % +Finding
            styled//2,                  % +Style, +Text
            words//1                    % +Text
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(terms).

/** <module> An explanation in words

The result is a list of message line elements, for print_message/2 and for the command alike.
Every line ends in `nl`.
*/

%!  explanation_lines(+Finding:dict)// is det.

explanation_lines(Finding) -->
    { get_dict(verdict, Finding, Verdict) },
    headline(Verdict, Finding),
    section(reasons, Finding, reasons),
    section(cycle, Finding, cycle),
    entry(Finding),
    section(neutral, Finding, neutral),
    section(slice, Finding, slice),
    section(hints, Finding, hints),
    section(repairs, Finding, repairs),
    section(condition, Finding, condition_lines),
    section(typed, Finding, typed),
    section(undefined, Finding, undefined).

:- meta_predicate section(+, +, 3, ?, ?).

section(Key, Finding, Wording) -->
    (   { get_dict(Key, Finding, Value),
          Value \== []
        }
    ->  [nl],
        call(Wording, Value)
    ;   []
    ).

headline(Verdict, Finding) -->
    { _{subject:Subject, kind:Kind, semantics:Semantics} :< Finding },
    styled([bold], Subject),
    claim(Verdict),
    (   { Semantics == skeleton }
    ->  words(" in the skeleton, where built-ins are erased")
    ;   []
    ),
    evidence(Verdict, Kind, Finding),
    (   { get_dict(assumptions, Finding, Assumptions) }
    ->  assumptions("", Assumptions)
    ;   []
    ).

claim(loops) -->
    styled([bold, fg(red)], " loops").
claim(terminates) -->
    styled([bold, fg(green)], " terminates").
claim(unknown) -->
    styled([bold, fg(yellow)], " is undecided").

evidence(loops, Kind, Finding) -->
    { _{subject:Subject, witness:Witness} :< Finding,
      (   Kind == query
      ->  Goal-Who = Subject-"it"
      ;   sub_string(Witness, 0, _, 1, Goal),
          Who = "a query of this mode"
      )
    },
    (   { behaviour(Finding, Behaviour) }
    ->  [': ~s ~s.'-[Who, Behaviour], nl]
    ;   words(". ")
    ),
    (   { get_dict(semantics, Finding, skeleton) }
    ->  line("There this query never finishes:")
    ;   line("This query never finishes:")
    ),
    [nl],
    words("    ?- "), styled([bold], Goal), words(", false."), [nl],
    first_answers(Finding),
    (   { get_dict(assumptions, Finding, []) }
    ->  []
    ;   [nl]
    ).
evidence(terminates, mode, _) -->
    line(". Every such query finishes, with all its answers.").
evidence(terminates, query, Finding) -->
    ending(Finding).
evidence(unknown, _, _) -->
    line(". It was proved neither to terminate nor to loop.").

%   What only a trial run has shown is said with "seems".

behaviour(Finding, Text), get_dict(answer_count, Finding, Count) =>
    (   Count =:= 0
    ->  Text = "hangs, and never gives a first answer"
    ;   counted(Count, Answers),
        string_concat("hangs after ", Answers, Text)
    ).
behaviour(Finding, Text), get_dict(answers, Finding, endless) =>
    Text = "gives endless answers".
behaviour(Finding, Text), get_dict(answers, Finding, finite) =>
    (   get_dict(first_answers, Finding, [_|_])
    ->  Text = "hangs after its last answer"
    ;   Text = "hangs after its last answer, if it has any"
    ).
behaviour(Finding, Text), get_dict(trial, Finding, Trial) =>
    _{answers:Count, ongoing:Ongoing} :< Trial,
    (   Ongoing == true
    ->  Text = "seems to give endless answers"
    ;   Count =:= 0
    ->  Text = "seems to hang before its first answer"
    ;   counted(Count, Answers),
        string_concat("seems to hang after ", Answers, Text)
    ).
behaviour(_, _) =>
    fail.

counted(Count, Text) :-
    ( Count =:= 1 -> Text = "one answer" ; format(string(Text), "~D answers", [Count]) ).

first_answers(Finding) -->
    (   { get_dict(first_answers, Finding, Answers),
          \+ maplist(==("true"), Answers)
        }
    ->  { length(Answers, Count),
          ( get_dict(answer_count, Finding, Count) -> First = "" ; First = "first " ),
          ( Count =:= 1 -> Plural = "" ; Plural = "s" ),
          format(string(Heading), "Its ~sanswer~s:", [First, Plural])
        },
        [nl],
        heading(Heading),
        foldl(indented, Answers)
    ;   []
    ).

indented(Text) -->
    words("    "), line(Text).

ending(Finding) -->
    (   { _{stops_at:Stop, skipped:Skipped} :< Finding }
    ->  { outcome(Finding, Outcome) },
        [', but only because ~s ~s. It has no answer, and never gets to ~s.'
             -[Stop, Outcome, Skipped], nl]
    ;   { get_dict(answer_count, Finding, 0) }
    ->  { outcome(Finding, Outcome) },
        ['. It has no answer: it ~s.'-[Outcome], nl]
    ;   { get_dict(answer_count, Finding, Count) }
    ->  { counted(Count, Answers) },
        (   { get_dict(raises, Finding, Error) }
        ->  ['. It gives ~s, and then raises ~s.'-[Answers, Error], nl]
        ;   ['. It finishes, with ~s.'-[Answers], nl]
        )
    ;   line(". It finishes, with all its answers.")
    ),
    (   { get_dict(suggestion, Finding, Pattern) }
    ->  line("A variable in a query is unbound. To ask about every value of a type, use a \c
              pattern:"),
        [nl], indented(Pattern)
    ;   []
    ).

outcome(Finding, Text) :-
    ( get_dict(raises, Finding, Error) -> string_concat("raises ", Error, Text) ; Text = "fails" ).

assumptions(_, []) -->
    [].
assumptions(Indent, [Assumption|Assumptions]) -->
    words(Indent), words("This assumes "), words(Assumption),
    (   { meaning(Assumption, Meaning) }
    ->  words(": "), words(Meaning)
    ;   []
    ),
    line("."),
    assumptions(Indent, Assumptions).

meaning("finite_terms", "the run builds no cyclic term").
meaning("integer_arithmetic", "only integers reach arithmetic").
meaning("closed_world", "the database, hooks, flags and global variables hold only what the \c
                         program puts there").
meaning("outside_returns", "a call that waits for a stream, file, process, lock or thread comes \c
                            back").
meaning("finite_input", "every input stream has an end").
meaning("input_at_end", "standard input is at its end").

reasons(Reasons) -->
    heading("What stood in the way:"),
    at_most(8, reason_line("    "), Reasons).

%!  reason_line(+Lead:text, +Reason:dict)// is det.

reason_line(Lead, Reason) -->
    { get_dict(text, Reason, Text) },
    words(Lead), words(Text), place(Reason),
    (   { get_dict(inside, Reason, Inside) }
    ->  place(Inside)
    ;   []
    ),
    [nl].

:- meta_predicate at_most(+, 3, +, ?, ?).

at_most(Count, Wording, Items) -->
    (   { length(Shown, Count),
          append(Shown, [_, _|Others], Items)
        }
    ->  foldl(Wording, Shown),
        { length([_, _|Others], More) },
        ['    ... and ~D more'-[More], nl]
    ;   foldl(Wording, Items)
    ).

cycle([Step]) -->
    !,
    heading("The goal that never ends:"),
    step("    ", Step).
cycle([First|Steps]) -->
    heading("The cycle of calls:"),
    step("          ", First),
    { once(append(Middle, [Last], Steps)) },
    at_most(10, step("    calls "), Middle),
    step("    calls ", Last),
    line("    and so on.").

entry(Finding) -->
    (   { get_dict(entry, Finding, Entry) }
    ->  step("    It is reached from ", Entry)
    ;   []
    ).

step(Lead, Step) -->
    { get_dict(call, Step, Call) },
    words(Lead), styled([fg(cyan)], Call), place(Step), [nl].

neutral(Arguments) -->
    { maplist(argument_text, Arguments, Texts),
      listed(Texts, "and", List)
    },
    (   { Arguments = [_] }
    ->  ['Argument ~s has no say in the loop.'-[List], nl]
    ;   ['Arguments ~s have no say in the loop.'-[List], nl]
    ).

argument_text(Argument, Text) :-
    _{position:Position, name:Name} :< Argument,
    (   sub_string(Name, 0, _, _, "Arg")
    ->  number_string(Position, Text)
    ;   format(string(Text), "~d (~s)", [Position, Name])
    ).

slice(Slice) -->
    { _{minimal:Minimal, clauses:Clauses} :< Slice },
    (   { Clauses == [] }
    ->  line("The loop needs none of the program's own clauses.")
    ;   heading("The failure slice, which still loops without the parts in comments:"),
        excerpts(Clauses, none),
        (   { Minimal == true }
        ->  []
        ;   line("    (Time ran out: a smaller slice may exist.)")
        )
    ).

excerpts([], _) -->
    [].
excerpts([Excerpt|Excerpts], Previous) -->
    { get_dict(lines, Excerpt, [First|Lines]) },
    (   { once(( member(Placed, [Excerpt|Excerpts]), get_dict(file, Placed, File) )),
          File \== Previous
        }
    ->  { first_kept([Placed|Excerpts], File, Start) },
        place(Start), [nl]
    ;   { File = Previous }
    ),
    { get_dict(line, Excerpt, Number) -> true ; Number = '' },
    code_line(Number, First),
    foldl(code_line(''), Lines),
    excerpts(Excerpts, File).

first_kept([First|Excerpts], File, Start) :-
    (   member(Start, [First|Excerpts]),
        _{kept:true, file:File} :< Start
    ->  true
    ;   Start = First
    ).

code_line(Number, Line) -->
    { format(string(Gutter), "~t~w~7| | ", [Number]) },
    styled([faint], Gutter),
    (   { split_string(Line, "", " ", [Bare]),
          sub_string(Bare, 0, _, _, "%")
        }
    ->  styled([faint], Line)
    ;   words(Line)
    ),
    [nl].

hints(Hints) -->
    heading("Where to look:"),
    foldl(hint, Hints).

hint(Hint) -->
    { get_dict(text, Hint, Text) },
    paragraph("  - ", Text).

paragraph(Lead, Text) -->
    { split_string(Text, " ", "", [Word|Words]) },
    words(Lead), words(Word),
    { string_length(Word, Width) },
    filled(Words, Width),
    [nl].

filled([], _) -->
    [].
filled([Word|Words], Used) -->
    { string_length(Word, Length),
      Wanted is Used + 1 + Length
    },
    (   { Wanted =< 74 }
    ->  words(" "), words(Word),
        filled(Words, Wanted)
    ;   [nl], words("    "), words(Word),
        filled(Words, Length)
    ).

repairs([Repair|Repairs]) -->
    repair("A repair, proved to terminate:", Repair),
    foldl(other_repair, Repairs).

other_repair(Repair) -->
    [nl],
    repair("Another repair, proved to terminate:", Repair).

repair(Heading, Repair) -->
    { _{kind:Kind, assumptions:Assumptions, loses:Lost, caveats:Caveats} :< Repair },
    styled([bold], Heading),
    change(Kind, Repair),
    assumptions("    ", Assumptions),
    (   { Lost == [] }
    ->  []
    ;   { listed(Lost, "and", List) },
        ['    Mind that ~s would no longer be proved to terminate.'-[List], nl]
    ),
    foldl(caveat, Caveats).

caveat(Text) -->
    { format(string(Sentence), "Mind that ~s.", [Text]) },
    paragraph("    ", Sentence).

change(reorder, Repair) -->
    { get_dict(clauses, Repair, Clauses) },
    line(" put the goals in this order."),
    excerpts(Clauses, none).
change(Kind, Repair) -->
    { memberchk(Kind, [guard, length]),
      _{goal:Goal, clauses:Clauses} :< Repair
    },
    [' start the clause with ~s.'-[Goal], nl],
    excerpts(Clauses, none).
change(table, Repair) -->
    { get_dict(predicates, Repair, Indicators),
      atomic_list_concat(Indicators, ', ', List)
    },
    line(" add this line above the clauses."),
    ['    :- table ~w.'-[List], nl].

%!  condition_lines(+Condition:dict)// is det.

condition_lines(Condition) -->
    { _{head:Head, ground:Alternatives, assumptions:Assumptions} :< Condition },
    (   { Alternatives == [] }
    ->  ['As it stands, no mode of ~s is known to terminate.'-[Head], nl]
    ;   { Alternatives == [[]] }
    ->  ['~s always terminates.'-[Head], nl]
    ;   { alternatives_text(Alternatives, Text) },
        ['As it stands, ~s terminates if ~s.'-[Head, Text], nl]
    ),
    assumptions("", Assumptions).

alternatives_text(Alternatives, Text) :-
    (   maplist(single, Alternatives, Names)
    ->  listed(Names, "or", List),
        string_concat(List, " is ground", Text)
    ;   maplist(ground_text, Alternatives, Texts),
        atomic_list_concat(Texts, ', or if ', Joined),
        atom_string(Joined, Text)
    ).

single([Name], Name).

typed(Conditions) -->
    heading("With types, it is proved that:"),
    foldl(typed_condition, Conditions),
    { findall(Assumption,
              (   member(Condition, Conditions),
                  get_dict(assumptions, Condition, Assumptions),
                  member(Assumption, Assumptions)
              ),
              Found),
      sort(Found, Distinct)
    },
    assumptions("    ", Distinct).

typed_condition(Condition) -->
    { _{head:Head, text:Text} :< Condition },
    ['    ~s terminates if ~s'-[Head, Text]],
    (   { get_dict(pattern, Condition, Pattern) }
    ->  [': ~s'-[Pattern], nl]
    ;   line(".")
    ).

undefined(Calls) -->
    heading("Defined nowhere, so that a call raises an existence error:"),
    foldl(undefined_call, Calls).

undefined_call(Call) -->
    { get_dict(predicate, Call, Indicator) },
    words("    "), words(Indicator), place(Call), [nl].

%!  place(+Finding:dict)// is det.
%
%   The file and line of Finding, if it has them, as a link.

place(Finding) -->
    (   { _{file:File, line:Line} :< Finding }
    ->  { printable(File, Printable),
          atom_string(Path, Printable)
        },
        words("  "), [url(Path:Line)]
    ;   []
    ).

heading(Text) -->
    styled([bold], Text), [nl].

line(Text) -->
    words(Text), [nl].

%!  styled(+Attributes:list, +Text:text)// is det.
%!  words(+Text:text)// is det.

styled(Attributes, Text) -->
    [ansi(Attributes, '~w', [Text])].

words(Text) -->
    ['~w'-[Text]].
