:- module(nonterm_lint_wording,
          [ sighting/5                  % +Setting, +Subject, +Hang, +Fault, -Sighting
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../analysis/memo').
:- use_module('../program').
:- use_module('../report/cycles').
:- use_module('../report/terms').
:- use_module('../source').
:- use_module(comments).
:- use_module(evidence).

/** <module> One hang in words, with its places
*/

%!  sighting(+Setting:compound, +Subject:compound, +Hang:compound, +Fault:any, -Sighting:dict)
%!      is det.
%
%   Subject is called(Key, Origin) or a goal/4 of source_goals/2. Sighting has the `finding` of
%   docs/check.md, and what findings.pl needs to tell whether two are the same loop:
%
%     - `fault`: File-Key of the predicate at fault, or the place of the goal
%     - `own`: `true` if the cycle is in that predicate
%     - `through`: the same for each predicate that the loop goes through
%     - `ignored`: `true` if a comment silences it
%     - `goal`, `subject`: the witness as a term, and Subject

sighting(Setting, Subject, hang(Rule, Loop, Answers), Fault, Sighting) :-
    setting_source(Setting, Source),
    setting_options(Setting, Options),
    loop_verdict(Loop, Verdict),
    loop_goal(Loop, Goal),
    loop_outline(Loop, Outline),
    loop_assumptions(Loop, Assumed),
    witness(Source, Subject, Goal, Witness),
    readable_text(Witness, Readable),
    fault_place(Fault, Subject, Identity, Blamed, FaultAt),
    ( Subject = goal(_, _, _, At) -> true ; At = FaultAt ),
    brief_texts(Source, [Witness], [Brief]),
    loop_summary(Source, Goal, Verdict, Options, Summary),
    _{cycle:Cycle, hints:Hints} :< Summary,
    phrase(( sentence(Subject, Source, At, Brief, Answers, Assumed, Fault), hint(Summary) ), Parts),
    atomics_to_string(Parts, Text),
    predicate_name(Source, Blamed, Predicate),
    maplist(cycle_step(Source), Cycle, Steps),
    maplist(indicator_text, Assumed, Assumptions),
    ( Rule == 'edge-case' -> Level = note ; Level = warning ),
    place(Source, At,
          json{ rule:Rule, level:Level, predicate:Predicate, witness:Readable, text:Text,
                answers:Answers, assumptions:Assumptions, cycle:Steps, hints:Hints
              },
          Finding),
    through(Outline, Through),
    truth(ignored(Source, Subject, Blamed), Ignored),
    truth(Fault = cycle(_, _, _), Own),
    Sighting = sighting{ finding:Finding, fault:Identity, own:Own, through:Through,
                         ignored:Ignored, goal:Goal, subject:Subject
                       }.

:- meta_predicate truth(0, -).

truth(Goal, Truth) :-
    ( \+ Goal -> Truth = false ; Truth = true ).

witness(Source, called(Key, _), _:Goal, Witness) =>
    as_written(Source, Key, Goal, Witness).
witness(_, goal(_, _, _, _), _:Goal, Witness) =>
    Witness = Goal.

fault_place(goal, goal(_, _, _, At), Identity, Blamed, Place) =>
    Identity-Blamed-Place = At-none-At.
fault_place(Fault, _, Identity, Blamed, Place) =>
    arg(1, Fault, Key),
    arg(2, Fault, clause(_, _, origin(File, Line, _, _))),
    key_indicator(Key, Blamed),
    Identity-Place = (File-Blamed)-at(File, Line).

predicate_name(_, none, Name) =>
    Name = "".
predicate_name(Source, Key, Name) =>
    key_text(Source, Key, Name).

through(Outline, Through) :-
    findall(File-Indicator,
            (   memberchk(clauses(Origins), Outline),
                member(origin(File, _, Key, _), Origins),
                key_indicator(Key, Indicator)
            ),
            All),
    sort(All, Through).

cycle_step(Source, Step, Placed) :-
    (   _{file:Path, line:Line} :< Step
    ->  atom_string(File, Path),
        place(Source, at(File, Line), Step, Placed)
    ;   Placed = Step
    ).

place(Source, At, Bare, Placed) :-
    (   At = at(File, Line),
        File \== none,
        Line > 0
    ->  (   source_file_text(Source, File, Text)
        ->  line_column(Text, Line, Column)
        ;   Column = 1
        ),
        atom_string(File, Path),
        put_dict(_{file:Path, line:Line, column:Column}, Bare, Placed)
    ;   Placed = Bare
    ).

ignored(Source, Subject, Blamed) :-
    (   Subject = goal(_, _, _, at(File, Line))
    ;   ( Key = Blamed ; Subject = called(Key, _) ),
        Key \== none,
        source_meaning(Source, Key, definition([entry(_, _, _, File, Line)|_], _))
    ),
    source_file_text(Source, File, Text),
    memo(lint_ignored(File), Lines, file_comments(Text, _, Lines)),
    memberchk(Line, Lines).

%   A sentence says only what is proved, or what the run has shown.

sentence(goal(Kind, _, _, _), Source, At, Brief, Answers, Assumed, Fault) -->
    goal_kind(Kind),
    [" hangs: "],
    behaviour(Brief, Answers, Assumed),
    (   { Fault = cycle(Key, _, Call) }
    ->  { key_text(Source, Key, Name) },
        ["; ", Name, " keeps recursing at "],
        line(At, Call)
    ;   []
    ).
sentence(called(Key, Origin), Source, At, Brief, Answers, Assumed, Fault) -->
    { arg(1, Fault, Blamed),
      key_text(Source, Blamed, Name),
      key_text(Source, Key, Called)
    },
    (   { Name == Called }
    ->  [Name, " loops"]
    ;   [Name, " makes ", Called, " loop"]
    ),
    occasion(Origin, Source, At),
    [": "],
    behaviour(Brief, Answers, Assumed).

goal_kind(directive) -->
    ["this directive"].
goal_kind(initialization) -->
    ["this initialization goal"].
goal_kind(main) -->
    ["this main goal"].
goal_kind(test(Name, _)) -->
    { indicator_text(Name, Text) },
    ["the test ", Text].

occasion(documented(mode_line(Name, Slots, Form, Determinism, _), _), _, _) -->
    { maplist(arg(1), Slots, Indicators),
      call_text(Name, Indicators, ",", Mode)
    },
    [" in its documented mode ", Mode],
    ( { Form == grammar } -> ["//"] ; [] ),
    ( { Determinism == unknown } -> [] ; { printable(Determinism, Word) }, [" is ", Word] ).
occasion(site(Caller, Site), Source, At) -->
    (   { Caller \== none,
          key_indicator(Caller, Indicator),
          \+ source_library_key(Source, Indicator),
          key_text(Source, Indicator, Name)
        }
    ->  [" as ", Name, " calls it at "],
        line(At, Site)
    ;   { Caller == none }
    ->  [" as it is called at "],
        line(At, Site)
    ;   [" as a closure"]
    ).
occasion(guessed, _, _) -->
    [].
occasion(backwards, _, _) -->
    [" when run backwards"].

line(at(Here, _), at(File, Line)) -->
    (   { File == Here }
    ->  ["line ", Line]
    ;   { file_base_name(File, Base), printable(Base, Name) },
        ["line ", Line, " of ", Name]
    ).

behaviour(Brief, Answers, Assumed) -->
    ["?- ", Brief],
    answers(Answers),
    ( { memberchk(input_at_end, Assumed) } -> [" once the input is at its end"] ; [] ).

answers(none) -->
    [" hangs before its first answer"].
answers(some) -->
    [" answers, but never finishes on backtracking"].
answers(unknown) -->
    [" never finishes"].

hint(Summary) -->
    ( { get_dict(brief, Summary, Brief) } -> [" (", Brief, ")"] ; [] ).
