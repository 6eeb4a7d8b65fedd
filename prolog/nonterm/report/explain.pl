:- module(nonterm_explain,
          [ explain_subject/3,          % +Module, +Subject, +Options
            goal_slice/4,               % +Module, +Goal, +Options, -Clauses
            assert_verdict/4,           % +Expected, +Module, +Pattern, +Options
            plain_verdict/4,            % +Source, +Subject, +Options, -Verdict
            explained/5                 % +Source, +Subject, +Verdict, +Options, -Finding
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../analysis/memo').
:- use_module('../analysis/modes').
:- use_module('../options').
:- use_module('../source').
:- use_module('../verdict').
:- use_module(budget).
:- use_module(explanation).
:- use_module(findings).
:- use_module(slice).
:- use_module(table_wording).
:- use_module(terms).
:- use_module(wording).

/** <module> Explanations, slices and assertions for the toplevel and for test suites
*/

%!  explain_subject(+Module:atom, +Subject:any, +Options:list) is nondet.
%
%   Deterministic unless Subject is an unbound predicate indicator.

explain_subject(Module, Subject, Options) :-
    must_be(acyclic, Subject),
    load_source(Module, Options, Source),
    (   compound(Subject),
        ( Subject = mode(_) ; Subject = query(_) )
    ->  plain_verdict(Source, Subject, Options, Verdict),
        explained(Source, Subject, Verdict, Options, Finding),
        print_message(information, nonterm(explanation(Finding)))
    ;   indicated_key(Source, Subject, Key),
        explain_predicate(Source, Key, Options)
    ).

indicated_key(Source, PI, Key) :-
    (   var(PI)
    ->  source_keys(Source, Keys),
        member(Key, Keys)
    ;   source_key(Source, PI, Key)
    ).

%   The table comes first, and then the most pressing of its modes.

explain_predicate(Source, Key, Options) :-
    key_table(Source, Key, Options, Table, Evidence),
    table_finding(Source, Key, Table, Evidence, Row),
    Table = modes(Terminating, Looping, Undecided),
    condition_finding(Source, Key, Terminating, Evidence, Condition),
    (   append(Looping, Undecided, [Mode|_])
    ->  memberchk(Mode-Proved, Evidence),
        written_verdict(Source, Key, Proved, Verdict),
        Key = _:PI,
        mode_pattern(PI, Mode, Plain),
        as_written(Source, Key, Plain, Pattern),
        explained(Source, mode(Pattern), Verdict, Options, Own),
        put_dict(condition, Own, Condition, Finding),
        print_message(information, nonterm(predicate(Row, explanation(Finding))))
    ;   print_message(information, nonterm(predicate(Row, condition(Condition))))
    ).

%!  plain_verdict(+Source, +Subject:compound, +Options:list, -Verdict:compound) is det.
%
%   As subject_verdict/4, but the witness of a mode has variables for the `-` arguments if that
%   loops too, since it is how people call the mode.

plain_verdict(Source, Subject, Options, Verdict) :-
    subject_verdict(Source, Subject, Options, Found),
    (   Subject = mode(Pattern),
        Found = loops(Witness, _),
        pattern_reading(Source, Pattern, _, Types),
        loosened(Types, Witness, Loose),
        Loose \=@= Witness,
        subject_verdict(Source, query(Loose), [only(loops), max_effort(1)|Options], Plain),
        Plain = loops(_, _)
    ->  Verdict = Plain
    ;   Verdict = Found
    ).

loosened(Types, Module:Witness, Loose) =>
    Loose = Module:Inner,
    loosened(Types, Witness, Inner).
loosened(Types, Witness, Loose) =>
    Witness =.. [Name|Arguments],
    maplist(loosened_argument, Types, Arguments, Kept),
    Loose =.. [Name|Kept].

loosened_argument(Type, Argument, Kept) :-
    (   Type == any
    ->  true
    ;   Kept = Argument
    ).

%!  explained(+Source, +Subject:compound, +Verdict:compound, +Options:list, -Finding:dict) is det.
%
%   The explanation of Verdict, as far as it can be found in under a second.

explained(Source, Subject, Verdict, Options, Finding) :-
    option_value(Options, time_limit(Limit)),
    Seconds is min(0.7, Limit),
    new_budget(Seconds, Options, Budget),
    explanation(Source, Subject, Verdict, Budget, Finding).

%!  goal_slice(+Module:atom, +Goal:callable, +Options:list, -Clauses:list) is semidet.

goal_slice(Module, Goal, Options, Clauses) :-
    load_source(Module, Options, Source),
    option_value(Options, time_limit(Seconds)),
    new_budget(Seconds, Options, Budget),
    subject_verdict(Source, query(Goal), [only(loops)|Options], Verdict),
    Verdict = loops(Witness, _),
    subject_outline(Source, query(Goal), Verdict, Outline),
    with_memo(loop_slice(Source, Witness, Outline, Budget, Slice)),
    slice_clauses(Slice, Clauses).

%!  assert_verdict(+Expected:oneof([loops, terminates]), +Module:atom, +Pattern:callable,
%!                 +Options:list) is det.

assert_verdict(Expected, Module, Pattern, Options) :-
    load_source(Module, Options, Source),
    plain_verdict(Source, mode(Pattern), Options, Verdict),
    (   functor(Verdict, Expected, _)
    ->  true
    ;   explained(Source, mode(Pattern), Verdict, Options, Finding),
        throw(error(termination_assertion(Expected, Pattern, Finding), _))
    ).

:- multifile
    prolog:message//1,
    prolog:error_message//1.

prolog:message(nonterm(explanation(Finding))) -->
    message(explanation_lines(Finding)).
prolog:message(nonterm(predicate(Row, Rest))) -->
    table_lines([Row]),
    [nl],
    (   { Rest = explanation(Finding) }
    ->  message(explanation_lines(Finding))
    ;   { Rest = condition(Condition) },
        message(condition_lines(Condition))
    ).

prolog:error_message(termination_assertion(Expected, _, Finding)) -->
    { get_dict(subject, Finding, Subject) },
    ['Expected a proof that ~s ~w.'-[Subject, Expected], nl],
    message(explanation_lines(Finding)).

%   A message does not end in a newline of its own.

:- meta_predicate message(//, ?, ?).

message(Lines, Elements, Tail) :-
    phrase(Lines, All),
    once(append(Front, [nl], All)),
    append(Front, Tail, Elements).
