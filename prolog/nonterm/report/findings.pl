:- module(nonterm_findings,
          [ verdict_finding/3,          % +Source, +Verdict, -Finding
            scoped_verdict_finding/3,   % +Scope, +Verdict, -Finding
            table_finding/5,            % +Source, +Key, +Table, +Evidence, -Finding
            table_finding/6,            % +Source, +Program, +Key, +Table, +Evidence, -Finding
            provided_finding/4,         % +Source, +Key, +Entry, -Finding
            provided_finding/5,         % +Source, +Program, +Key, +Entry, -Finding
            condition_finding/5,        % +Source, +Key, +Terminating, +Evidence, -Finding
            written_verdict/4,          % +Source, +Key, +Found, -Verdict
            typed_pattern_text/4,       % +Source, +Key, +Arguments, -Text
            pattern_text/4              % +Source, +Key, +Mode, -Text
          ]).
:- reexport(sites, [placed/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../analysis/modes').
:- use_module('../program').
:- use_module('../source').
:- use_module(argument_names).
:- use_module(reasons).
:- use_module(terms).

/** <module> Verdicts and tables as plain data

A *finding* is a dict of strings, numbers, atoms and lists. It is written as JSON as it stands, so
its keys are those of the schema in docs/command.md, and the text reports are worded from it.
*/

%!  verdict_finding(+Source, +Verdict:compound, -Finding:dict) is det.
%!  scoped_verdict_finding(+Scope:compound, +Verdict:compound, -Finding:dict) is det.
%
%   With the Scope of make_scope/2, a reason inside a library names the user's line too.

verdict_finding(Source, Verdict, Finding) :-
    make_scope([source(Source)], Scope),
    scoped_verdict_finding(Scope, Verdict, Finding).

scoped_verdict_finding(_, loops(Witness, Proof), Finding) =>
    readable_text(Witness, Text),
    assumption_texts(Proof, Assumptions),
    Finding = json{verdict:loops, witness:Text, assumptions:Assumptions}.
scoped_verdict_finding(_, terminates(Proof), Finding) =>
    assumption_texts(Proof, Assumptions),
    Finding = json{verdict:terminates, assumptions:Assumptions}.
scoped_verdict_finding(Scope, unknown(Reasons), Finding) =>
    reason_findings(Scope, Reasons, Found),
    Finding = json{verdict:unknown, reasons:Found}.

%!  table_finding(+Source, +Key:compound, +Table:compound, +Evidence:list, -Finding:dict) is det.
%!  table_finding(+Source, +Program, +Key:compound, +Table:compound, +Evidence:list,
%!                -Finding:dict) is det.
%
%   A Program that holds Key saves building one.

table_finding(Source, Key, Table, Evidence, Finding) :-
    table_finding(Source, none, Key, Table, Evidence, Finding).

table_finding(Source, Program, Key, modes(Terminating, Looping, Undecided), Evidence, Finding) :-
    Key = Home:_,
    key_text(Source, Key, Indicator),
    atom_string(Home, Module),
    make_scope([source(Source), program(Program), root(Key)], Scope),
    maplist(maplist(mode_finding(Source, Scope, Key, Evidence)),
            [Terminating, Looping, Undecided], [Ending, Endless, Open]),
    (   source_meaning(Source, Key, definition([entry(_, _, _, File, Line)|_], _))
    ->  At = at(File, Line)
    ;   At = none
    ),
    placed(At,
           json{module:Module, predicate:Indicator,
                terminating:Ending, looping:Endless, undecided:Open},
           Finding).

mode_finding(Source, Scope, Key, Evidence, Mode, Finding) :-
    memberchk(Mode-Found, Evidence),
    written_verdict(Source, Key, Found, Verdict),
    scoped_verdict_finding(Scope, Verdict, Finding0),
    pattern_text(Source, Key, Mode, Pattern),
    put_dict(_{mode:Mode, pattern:Pattern}, Finding0, Finding).

%!  provided_finding(+Source, +Key:compound, +Entry:pair, -Finding:dict) is det.
%!  provided_finding(+Source, +Program, +Key:compound, +Entry:pair, -Finding:dict) is det.
%
%   Entry is `Mode-provided(Goals, Proof)`: Mode terminates if each call of Goals does.

provided_finding(Source, Key, Entry, Finding) :-
    provided_finding(Source, none, Key, Entry, Finding).

provided_finding(Source, Program, Key, Mode-provided(Goals, Proof), Finding) :-
    make_scope([source(Source), program(Program), root(Key)], Scope),
    goal_findings(Scope, Goals, Found),
    assumption_texts(Proof, Assumptions),
    pattern_text(Source, Key, Mode, Pattern),
    Finding = json{mode:Mode, pattern:Pattern, goals:Found, assumptions:Assumptions}.

%!  written_verdict(+Source, +Key:compound, +Found:compound, -Verdict:compound) is det.
%
%   Verdict is one from the table of Key, with its witness as the user would write it.

written_verdict(Source, Key, loops(Witness, Proof), Verdict) =>
    as_written(Source, Key, Witness, Written),
    Verdict = loops(Written, Proof).
written_verdict(_, _, Found, Verdict) =>
    Verdict = Found.

%!  pattern_text(+Source, +Key:compound, +Mode:list, -Text:string) is det.
%!  typed_pattern_text(+Source, +Key:compound, +Arguments:list, -Text:string) is det.

pattern_text(Source, Key, Mode, Text) :-
    Key = _:PI,
    mode_pattern(PI, Mode, Pattern),
    Pattern =.. [_|Symbols],
    symbols_text(Source, Key, Symbols, Text).

typed_pattern_text(Source, Key, Arguments, Text) :-
    variable_names(Arguments, [], Names),
    maplist(argument_text(notation(Source, Names)), Arguments, Symbols),
    symbols_text(Source, Key, Symbols, Text).

argument_text(Notation, Argument, Text) :-
    term_text(Notation, 1200, Argument, Text).

symbols_text(Source, Key, Symbols, Text) :-
    key_indicator(Key, _:Name/_),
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
