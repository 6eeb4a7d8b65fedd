:- module(nonterm_findings,
          [ verdict_finding/3,          % +Source, +Verdict, -Finding
            table_finding/5,            % +Source, +Key, +Table, +Evidence, -Finding
            condition_finding/5,        % +Source, +Key, +Terminating, +Evidence, -Finding
            written_verdict/4,          % +Source, +Key, +Found, -Verdict
            pattern_text/4,             % +Source, +Key, +Mode, -Text
            placed/3                    % +Place, +Finding0, -Finding
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../analysis/modes').
:- use_module('../check').
:- use_module('../source').
:- use_module(arguments).
:- use_module(reasons).
:- use_module(terms).

/** <module> Verdicts and tables as plain data

A *finding* is a dict of strings, numbers, atoms and lists. It is written as JSON as it stands, so
its keys are those of the schema in docs/command.md, and the text reports are worded from it.
*/

%!  verdict_finding(+Source, +Verdict:compound, -Finding:dict) is det.

verdict_finding(_, loops(Witness, Proof), Finding) =>
    readable_text(Witness, Text),
    assumption_texts(Proof, Assumptions),
    Finding = json{verdict:loops, witness:Text, assumptions:Assumptions}.
verdict_finding(_, terminates(Proof), Finding) =>
    assumption_texts(Proof, Assumptions),
    Finding = json{verdict:terminates, assumptions:Assumptions}.
verdict_finding(Source, unknown(Reasons), Finding) =>
    maplist(reason_finding(Source), Reasons, Found),
    list_to_set(Found, Distinct),
    Finding = json{verdict:unknown, reasons:Distinct}.

assumption_texts(Proof, Texts) :-
    proof_assumptions(Proof, Assumptions),
    maplist(assumption_text, Assumptions, Texts).

assumption_text(Assumption, Text) :-
    readable_text(Assumption, Stopped),
    sub_string(Stopped, 0, _, 1, Text).

reason_finding(Source, Reason, Finding) :-
    functor(Reason, Kind, _),
    reason_text(Reason, Source, Text, At),
    placed(At, json{kind:Kind, text:Text}, Finding).

%!  placed(+Place:any, +Finding0:dict, -Finding:dict) is det.
%
%   Adds `file` and `line` from an at/2 or origin/4 term, where they are known.

placed(Place, Finding0, Finding) :-
    (   ( Place = at(File, Line) ; Place = origin(File, Line, _, _) ),
        File \== none,
        Line > 0
    ->  atom_string(File, Path),
        put_dict(_{file:Path, line:Line}, Finding0, Finding)
    ;   Finding = Finding0
    ).

%!  table_finding(+Source, +Key:compound, +Table:compound, +Evidence:list, -Finding:dict) is det.

table_finding(Source, Key, modes(Terminating, Looping, Undecided), Evidence, Finding) :-
    Key = Home:_,
    key_text(Source, Key, Indicator),
    atom_string(Home, Module),
    maplist(maplist(mode_finding(Source, Key, Evidence)),
            [Terminating, Looping, Undecided], [Ending, Endless, Open]),
    (   source_clauses(Source, Key, [written(_, _, Origin)|_])
    ->  true
    ;   Origin = none
    ),
    placed(Origin,
           json{module:Module, predicate:Indicator,
                terminating:Ending, looping:Endless, undecided:Open},
           Finding).

mode_finding(Source, Key, Evidence, Mode, Finding) :-
    memberchk(Mode-Found, Evidence),
    written_verdict(Source, Key, Found, Verdict),
    verdict_finding(Source, Verdict, Finding0),
    pattern_text(Source, Key, Mode, Pattern),
    put_dict(_{mode:Mode, pattern:Pattern}, Finding0, Finding).

%!  written_verdict(+Source, +Key:compound, +Found:compound, -Verdict:compound) is det.
%
%   Verdict is one from the table of Key, with its witness as the user would write it.

written_verdict(Source, Key, loops(Witness, Proof), Verdict) =>
    as_written(Source, Key, Witness, Written),
    Verdict = loops(Written, Proof).
written_verdict(_, _, Found, Verdict) =>
    Verdict = Found.

%!  pattern_text(+Source, +Key:compound, +Mode:list, -Text:string) is det.

pattern_text(Source, Key, Mode, Text) :-
    Key = _:PI,
    mode_pattern(PI, Mode, Pattern),
    Pattern =.. [Name|Symbols],
    call_text(Name, Symbols, ",", Call),
    as_written(Source, Key, Call, Written),
    (   Written = Module:_
    ->  indicator_text(Module, Qualifier),
        (   sub_atom(Call, 0, 1, _, First),
            char_type(First, prolog_symbol)
        ->  Colon = ": "
        ;   Colon = ":"
        ),
        atomics_to_string([Qualifier, Colon, Call], Text)
    ;   Text = Call
    ).

%!  condition_finding(+Source, +Key:compound, +Terminating:list, +Evidence:list, -Finding:dict)
%!      is det.
%
%   The Terminating modes of Key, by the names of its arguments.

condition_finding(Source, Key, Terminating, Evidence, Finding) :-
    Key = _:Name/_,
    argument_names(Source, Key, Names),
    call_text(Name, Names, ", ", Head),
    maplist(maplist(argument_name(Names)), Terminating, Alternatives),
    findall(Text,
            (   member(_-terminates(Proof), Evidence),
                assumption_texts(Proof, Texts),
                member(Text, Texts)
            ),
            Found),
    sort(Found, Assumptions),
    Finding = json{head:Head, ground:Alternatives, assumptions:Assumptions}.

argument_name(Names, Position, Name) :-
    nth1(Position, Names, Name).
