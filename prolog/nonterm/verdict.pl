:- module(nonterm_verdict,
          [ subject_verdict/4,          % +Source, +Subject, +Options, -Verdict
            subject_holds/3,            % +Source, +Subject, +Verdict
            subject_outline/4,          % +Source, +Subject, +Verdict, -Outline
            key_table/5                 % +Source, +Key, +Options, -Table, -Evidence
          ]).
:- reexport('verdict/subjects', [pattern_reading/4, subject_target/4]).
:- use_module(library(lists)).
:- use_module('analysis/execution/interpreter', [bounded_run/5]).
:- use_module(check).
:- use_module(program).
:- use_module(source).
:- use_module('verdict/decide').
:- use_module('verdict/limits').
:- use_module('verdict/subjects').
:- use_module('verdict/tables').

/** <module> Verdicts on what the user asks

A subject is mode(Pattern) or query(Goal). Its verdict is given in the user's terms.
*/

%!  subject_verdict(+Source, +Subject:compound, +Options:list, -Verdict:compound) is det.

subject_verdict(Source, Subject, Options0, Verdict) :-
    with_deadline(Options0, Options),
    (   memberchk(only(_), Options)
    ->  Wanted = Options
    ;   append(Options, [provided(true)], Wanted)
    ),
    written_verdict(Source, Subject, Wanted, Found),
    (   Found = unknown(Reasons),
        within_limits(Options, suspect(Source, Subject, Options, Reasons, Query), finished)
    ->  append(Reasons, [unproved_loop(Query)], All),
        Verdict = unknown(All)
    ;   Found = loops(_, _),
        witness_subject(Source, Subject, Narrower),
        Narrower \== Subject
    ->  written_verdict(Source, Narrower, [only(loops)|Options], Verdict)
    ;   Verdict = Found
    ).

written_verdict(Source, Subject, Options, Verdict) :-
    prepared(Options, subject_target(Source, Subject, Program, Target, Naming), Outcome),
    (   Outcome == finished
    ->  target_verdict(Program, Target, Options, Found),
        renamed_witness(Naming, Found, Verdict)
    ;   Verdict = unknown([Outcome])
    ).

%   A query that loops once the built-ins are erased, and outlasts a short run with them. It gets
%   only a quick look, and none if the limits are spent or the caller wants just one side.

suspect(Source, Subject, Options, Reasons, Query) :-
    source_option(Source, semantics(prolog)),
    \+ memberchk(only(_), Options),
    \+ memberchk(time_limit(_), Reasons),
    \+ memberchk(memory_limit(_), Reasons),
    \+ memberchk(provided(_, _), Reasons),
    source_skeleton(Source, Skeleton),
    catch(subject_verdict(Skeleton, Subject, [only(loops), max_effort(2)|Options], Verdict),
          error(Formal, Context),
          erased(Formal, Context)),
    Verdict = loops(Query, _),
    subject_target(Source, query(Query), Program, query(Key, Goal)),
    bounded_run(Program, Key, Goal, 2000, run(overrun(_), _)).

%   A library predicate is erased too, also from the definition of a type.

erased(Formal, Context) :-
    \+ memberchk(Formal, [existence_error(procedure, _), domain_error(mode_symbol, _)]),
    throw(error(Formal, Context)).

%!  subject_holds(+Source, +Subject:compound, +Verdict:compound) is semidet.
%
%   The proof in Verdict is valid for Subject.

subject_holds(Source, Subject, Verdict) :-
    (   Verdict = loops(_, _)
    ->  witness_subject(Source, Subject, Claimed)
    ;   Claimed = Subject
    ),
    subject_target(Source, Claimed, Program, Target, Head-Written),
    renamed_witness(Written-Head, Verdict, Stated),
    verdict_holds(Program, Target, Stated).

%!  subject_outline(+Source, +Subject:compound, +Verdict:compound, -Outline:list) is det.

subject_outline(Source, Subject, Verdict, Outline) :-
    subject_target(Source, Subject, Program, Target, Head-Written),
    renamed_witness(Written-Head, Verdict, Stated),
    verdict_outline(Program, Target, Stated, Outline).

%!  key_table(+Source, +Key:compound, +Options:list, -Table:compound, -Evidence:list) is det.

key_table(Source, Key, Options, Table, Evidence) :-
    source_program(Source, [Key], Program),
    program_table(Program, Key, Options, Table, Evidence).
