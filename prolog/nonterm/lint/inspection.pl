:- module(nonterm_lint_inspection,
          [ inspection/4                % +Source, +Options, :Progress, -Inspection
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module('../analysis/memo').
:- use_module('../program').
:- use_module('../source').
:- use_module('../verdict/limits', [with_analysis_flags/2]).
:- use_module('../verdict/summaries').
:- use_module(blame).
:- use_module(clauses).
:- use_module(comments).
:- use_module(evidence).
:- use_module(goals).
:- use_module(hangs).
:- use_module(usages).
:- use_module(wording).

/** <module> Looking for likely bugs in one source

Work out how each predicate is meant to be called. The fast pass proves most of those usages to
terminate. Of the others, run a few samples, and prove a loop for one that stalls.
*/

:- meta_predicate inspection(+, +, 1, -).

%!  inspection(+Source, +Options:list, :Progress:callable, -Inspection:compound) is det.
%
%   Inspection is inspection(Sightings, Predicates, ModeLines), in plain data; findings.pl makes a
%   report of it. Predicates has File-Key-Status and ModeLines has Status, which is `proved`, `open`
%   or, for a mode line, `flagged`. With the option notes(true), edge cases are looked for too.

inspection(Source, Options, Progress, Inspection) :-
    with_analysis_flags(Options, with_memo(inspected(Source, Options, Progress, Inspection))).

inspected(Source, Options, Progress, inspection(Sightings, Predicates, LineStates)) :-
    source_keys(Source, Keys),
    mode_lines(Source, Keys, ModeLines),
    source_goals(Source, Written),
    convlist(started(Source), Written, Goals),
    source_program(Source, Keys, Program),
    checked_summaries(Program, Summaries),
    maplist(placed_goal, Goals, Placed),
    usages(Source, Program, Keys, ModeLines, Placed, Usages),
    new_setting(Source, Program, Options, Setting),
    maplist(key_outcome(Setting, Summaries, Usages, Progress), Usages, Outcomes),
    convlist(goal_sighting(Setting, Usages), Goals, OfGoals),
    findall(Sighting, ( member(outcome(_, Own, _), Outcomes), member(Sighting, Own) ), OfKeys),
    append(OfGoals, OfKeys, Sightings),
    findall(State, member(outcome(State, _, _), Outcomes), Predicates),
    findall(State, ( member(outcome(_, _, Own), Outcomes), member(State, Own) ), LineStates).

%   A mode line is about the predicate of that name in its own file, whatever the module.

mode_lines(Source, Keys, ModeLines) :-
    findall(File-(PI-Key),
            ( member(Key, Keys), Key = _:PI, source_key_file(Source, Key, File) ),
            Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Files),
    findall(Key-documented(Line, File),
            (   member(File-Defined, Files),
                source_file_text(Source, File, Text),
                file_comments(Text, Lines, _),
                member(Line, Lines),
                Line = mode_line(Name, Slots, Form, _, _),
                length(Slots, Count),
                ( Form == grammar -> Arity is Count + 2 ; Arity = Count ),
                memberchk(Name/Arity-Key, Defined)
            ),
            ModeLines).

started(Source, Written, Written-Started) :-
    started_goal(Source, Written, Started).

placed_goal(goal(_, _, _, At)-Started, At-Started).

key_outcome(Setting, Summaries, Usages, Progress, Key-Own, outcome(File-Key-State, Found, Lines)) :-
    call(Progress, checking(Key)),
    setting_source(Setting, Source),
    ( source_key_file(Source, Key, File) -> true ; File = none ),
    partition(terminates(Summaries), Own, Proved, Open),
    (   (   Own == []
        ->  setting_program(Setting, Program),
            guessed_usage(Source, Program, Key, Guessed),
            terminates(Summaries, Guessed)
        ;   Open == []
        )
    ->  State = proved
    ;   State = open
    ),
    partition(is_documented, Open, Documented, Others),
    maplist(documented_outcome(Setting, Summaries, Usages), Documented, OpenLines, Lists),
    append(Lists, OfLines),
    findall(proved, ( member(Usage, Proved), is_documented(Usage) ), Lines, OpenLines),
    (   OfLines \== []
    ->  Found = OfLines
    ;   first_sightings(Others, Setting, Usages, Sightings),
        (   Sightings == [],
            setting_options(Setting, Options),
            option(notes(true), Options),
            edge_case(Setting, Summaries, Usages, Key, Open, Note)
        ->  Found = [Note]
        ;   Found = Sightings
        )
    ).

%   A usage with a stated type is proved for that type, and any other for all ground inputs.

terminates(Summaries, Usage) :-
    usage_key(Usage, Key),
    usage_types(Usage, Types),
    summary_proves(Summaries, typed(Key, Types), _).

is_documented(Usage) :-
    usage_origin(Usage, documented(_, _)).

documented_outcome(Setting, Summaries, Usages, Usage, State, Sightings) :-
    (   usage_hang(Setting, Usages, Usage, Found),
        (   wants_some_argument(Setting, Summaries, Usage)
        ->  Found = hang(_, Loop, Answers),
            Hang = hang('edge-case', Loop, Answers)
        ;   Hang = Found
        ),
        usage_sighting(Setting, Usages, Usage, Hang, Sighting)
    ->  Sightings = [Sighting],
        (   arg(1, Hang, 'documented-mode'),
            get_dict(ignored, Sighting, false)
        ->  State = flagged
        ;   State = open
        )
    ;   State-Sightings = open-[]
    ).

%   PlDoc has no sign for "any one of these must be given", and authors write `?` for each. So such
%   a line is not held against a predicate that each single argument makes terminate.

wants_some_argument(Setting, Summaries, Usage) :-
    setting_options(Setting, Options),
    \+ option(literal_modes(true), Options),
    usage_origin(Usage, documented(mode_line(_, Slots, Form, _, _), _)),
    Form \== grammar,
    Slots = [_, _|_],
    usage_key(Usage, Key),
    forall(nth1(Position, Slots, Indicator-_),
           ( Indicator == (?), summary_proves(Summaries, mode(Key, [Position]), _) )).

%   Up to the first warning.

first_sightings([], _, _, []).
first_sightings([Usage|Rest], Setting, Usages, Sightings) :-
    (   usage_hang(Setting, Usages, Usage, Hang),
        usage_sighting(Setting, Usages, Usage, Hang, Sighting)
    ->  Sightings = [Sighting|Others],
        (   arg(1, Hang, 'edge-case')
        ->  first_sightings(Rest, Setting, Usages, Others)
        ;   Others = []
        )
    ;   first_sightings(Rest, Setting, Usages, Sightings)
    ).

edge_case(Setting, Summaries, Usages, Key, Open, Sighting) :-
    (   member(Usage, Open)
    ;   setting_source(Setting, Source),
        \+ grammar_key(Source, Key),
        backward_usage(Key, Usage),
        \+ terminates(Summaries, Usage)
    ),
    odd_hang(Setting, Usage, Hang),
    usage_sighting(Setting, Usages, Usage, Hang, Sighting),
    !.

usage_sighting(Setting, Usages, Usage, Hang, Sighting) :-
    setting_program(Setting, Program),
    usage_key(Usage, Key),
    usage_origin(Usage, Origin),
    Hang = hang(_, Loop, _),
    loop_fault(Setting, Usages, Program-Key, Loop, Fault),
    Fault \== goal,
    \+ deliberate(Program, Fault),
    sighting(Setting, called(Key, Origin), Hang, Fault, Sighting).

goal_sighting(Setting, Usages, Written-Started, Sighting) :-
    goal_hang(Setting, Started, Hang),
    sees_all_clauses(Written, Started),
    Started = started(Program, Key, _, _, _),
    Hang = hang(_, Loop, _),
    loop_fault(Setting, Usages, Program-Key, Loop, Fault),
    \+ deliberate(Program, Fault),
    sighting(Setting, Written, Hang, Fault, Sighting).
