:- module(nonterm_explain,
          [ explain_termination/2,      % :Subject, +Options
            failure_slice/3,            % :Goal, -Clauses, +Options
            assert_terminates/2,        % :Pattern, +Options
            assert_loops/2,             % :Pattern, +Options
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

:- meta_predicate
    explain_termination(:, +),
    failure_slice(:, -, +),
    assert_terminates(:, +),
    assert_loops(:, +).

%!  explain_termination(:Subject:any, +Options:list) is nondet.
%
%   Deterministic unless Subject is an unbound predicate indicator.

explain_termination(Module:Subject, Options) :-
    must_be(acyclic, Subject),
    load_source(Module, Options, Source),
    (   compound(Subject),
        ( Subject = mode(_) ; Subject = query(_) )
    ->  subject_verdict(Source, Subject, Options, Verdict),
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

%!  explained(+Source, +Subject:compound, +Verdict:compound, +Options:list, -Finding:dict) is det.
%
%   The explanation of Verdict, as far as it can be found in under a second.

explained(Source, Subject, Verdict, Options, Finding) :-
    option_value(Options, time_limit(Limit)),
    Seconds is min(0.7, Limit),
    new_budget(Seconds, Options, Budget),
    explanation(Source, Subject, Verdict, Budget, Finding).

%!  failure_slice(:Goal:callable, -Clauses:list, +Options:list) is semidet.

failure_slice(Module:Goal, Clauses, Options) :-
    load_source(Module, Options, Source),
    option_value(Options, time_limit(Seconds)),
    new_budget(Seconds, Options, Budget),
    subject_verdict(Source, query(Goal), [only(loops)|Options], Verdict),
    Verdict = loops(Witness, _),
    subject_outline(Source, query(Goal), Verdict, Outline),
    with_memo(loop_slice(Source, Witness, Outline, Budget, Slice)),
    slice_clauses(Slice, Clauses).

%!  assert_terminates(:Pattern:callable, +Options:list) is det.
%!  assert_loops(:Pattern:callable, +Options:list) is det.

assert_terminates(Module:Pattern, Options) :-
    assert_verdict(terminates, Module, Pattern, Options).

assert_loops(Module:Pattern, Options) :-
    assert_verdict(loops, Module, Pattern, Options).

assert_verdict(Expected, Module, Pattern, Options) :-
    load_source(Module, Options, Source),
    subject_verdict(Source, mode(Pattern), Options, Verdict),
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
