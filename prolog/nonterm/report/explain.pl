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
:- use_module('../program/patterns').
:- use_module('../source').
:- use_module('../source/clause_forms', [unqualify/4]).
:- use_module('../verdict').
:- use_module('../verdict/limits').
:- use_module(cycles).
:- use_module(explanation).
:- use_module(findings).
:- use_module(proof_budget).
:- use_module(slice).
:- use_module(table_wording).
:- use_module(terms).
:- use_module(typed).
:- use_module(wording).

/** <module> Explanations, slices and assertions for the toplevel and for test suites
*/

%!  explain_subject(+Module:atom, +Subject:any, +Options:list) is nondet.
%
%   Subject is a predicate indicator, mode(Pattern), query(Goal), or a bare pattern or goal.
%   Deterministic unless it is unbound.

explain_subject(Module, Given, Options0) :-
    must_be(acyclic, Given),
    check_options(Options0),
    with_deadline(Options0, Options),
    load_source(Module, Options0, Source),
    (   question(Source, Given, Subject)
    ->  plain_verdict(Source, Subject, Options, Verdict),
        explained(Source, Subject, Verdict, Options, Finding),
        print_message(information, nonterm(explanation(Finding)))
    ;   var(Given)
    ->  source_keys(Source, Keys),
        member(Key, Keys),
        with_deadline(Options0, Own),
        explain_predicate(Source, Key, Own)
    ;   source_key(Source, Given, Key),
        explain_predicate(Source, Key, Options)
    ).

question(Source, Given, Subject) :-
    callable(Given),
    (   ( Given = mode(_) ; Given = query(_) )
    ->  Subject = Given
    ;   source_module(Source, Outer),
        unqualify(Given, Outer, Module, Plain),
        callable(Plain),
        \+ memberchk(Plain, [_/_, _//_, _:_]),
        ( bare_pattern(Source, Module, Plain) -> Subject = mode(Given) ; Subject = query(Given) )
    ).

%   The letters among the mode symbols are common constants too, so path(a, b) is a goal. With a
%   sign among its arguments, a term that could be a pattern is one, and a wrong type is an error.

bare_pattern(Source, Module, Term) :-
    compound(Term),
    compound_name_arguments(Term, _, Arguments),
    maplist(may_be_a_type, Arguments),
    (   member(Sign, Arguments),
        memberchk(Sign, [+, ++, -, --, ?])
    ->  true
    ;   (   subset(Arguments, [i, o])
        ->  Arguments \== []
        ;   \+ subset(Arguments, [a, b, f, g, i, o])
        ),
        catch(pattern_arguments(Source, Module, Term, _), error(_, _), fail)
    ).

may_be_a_type(Argument) :-
    (   atom(Argument)
    ->  true
    ;   nonvar(Argument),
        \+ \+ memberchk(Argument, [+_, =(_), list(_), between(_, _), oneof(_)])
    ).

%   The table comes first, and then the most pressing of its modes, for which it leaves some time.

explain_predicate(Source, Key, Options) :-
    memberchk(deadline(Deadline), Options),
    option_value(Options, time_limit(Seconds)),
    Sooner is Deadline - min(1, Seconds / 5),
    key_table(Source, Key, [deadline(Sooner)|Options], Table, Evidence),
    table_finding(Source, Key, Table, Evidence, Plain),
    new_budget(0.3, Options, Budget),
    (   budget_options(Budget, [max_effort(2)], Brief)
    ->  typed_conditions(Source, Key, Table, Brief, Typed)
    ;   Typed = []
    ),
    put_dict(typed, Plain, Typed, Row),
    Table = modes(Terminating, Looping, Undecided),
    condition_finding(Source, Key, Terminating, Evidence, Condition),
    (   append(Looping, Undecided, [Mode|_])
    ->  memberchk(Mode-Proved, Evidence),
        written_verdict(Source, Key, Proved, Verdict),
        Key = _:PI,
        mode_pattern(PI, Mode, Symbols),
        as_written(Source, Key, Symbols, Pattern),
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
%   The explanation of Verdict, as far as it can be found in under a second, and before the deadline
%   of Options.

explained(Source, Subject, Verdict, Options, Finding) :-
    option_value(Options, time_limit(Limit)),
    Seconds is min(0.7, Limit),
    new_budget(Seconds, Options, Budget),
    explanation(Source, Subject, Verdict, Options, Budget, Finding).

%!  goal_slice(+Module:atom, +Goal:callable, +Options:list, -Clauses:list) is semidet.

goal_slice(Module, Goal, Options, Clauses) :-
    load_source(Module, Options, Source),
    option_value(Options, time_limit(Seconds)),
    new_budget(Seconds, Options, Budget),
    subject_verdict(Source, query(Goal), [only(loops)|Options], Verdict),
    Verdict = loops(Witness, _),
    witness_outline(Source, query(Goal), Verdict, Outline),
    with_memo(loop_slice(Source, Witness, Outline, Budget, Slice)),
    slice_clauses(Slice, Clauses).

%!  assert_verdict(+Expected:oneof([loops, terminates]), +Module:atom, +Pattern:callable,
%!                 +Options:list) is det.

assert_verdict(Expected, Module, Pattern, Given) :-
    check_options(Given),
    with_deadline(Given, Options),
    load_source(Module, Given, Source),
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
