:- module(nonterm_verdict,
          [ subject_verdict/4,          % +Source, +Subject, +Options, -Verdict
            subject_target/4,           % +Source, +Subject, -Program, -Target
            subject_holds/3,            % +Source, +Subject, +Verdict
            subject_outline/4,          % +Source, +Subject, +Verdict, -Outline
            key_table/5                 % +Source, +Key, +Options, -Table, -Evidence
          ]).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(analysis/modes).
:- use_module(check).
:- use_module(program).
:- use_module(source).
:- use_module(verdict/decide).
:- use_module(verdict/table).

/** <module> Verdicts on what the user asks

Turns a subject, mode(Pattern) or query(Goal), into a program and a target, and the answer back
into the user's terms.
*/

%!  subject_verdict(+Source, +Subject:compound, +Options:list, -Verdict:compound) is det.

subject_verdict(Source, Subject, Options, Verdict) :-
    subject_target(Source, Subject, Program, Target, Naming),
    target_verdict(Program, Target, Options, Found),
    (   Found = unknown(Reasons),
        suspect(Source, Subject, Options, Reasons, Query)
    ->  append(Reasons, [unproved_loop(Query)], All),
        Verdict = unknown(All)
    ;   renamed_witness(Naming, Found, Verdict)
    ).

%   A query that loops once the built-ins are erased. It gets only a quick look, and none if the
%   limits are spent or the caller wants just one side.

suspect(Source, Subject, Options, Reasons, Query) :-
    source_option(Source, semantics(prolog)),
    \+ memberchk(only(_), Options),
    \+ memberchk(time_limit(_), Reasons),
    \+ memberchk(memory_limit(_), Reasons),
    source_skeleton(Source, Skeleton),
    catch(subject_verdict(Skeleton, Subject, [only(loops), max_effort(2)|Options], Verdict),
          error(existence_error(procedure, _), _),      % a library predicate is erased too
          fail),
    Verdict = loops(Query, _).

%!  subject_holds(+Source, +Subject:compound, +Verdict:compound) is semidet.
%
%   The proof in Verdict is valid for Subject.

subject_holds(Source, Subject, Verdict) :-
    subject_target(Source, Subject, Program, Target, Head-Written),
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

%!  subject_target(+Source, +Subject:compound, -Program, -Target:compound) is det.
%
%   What the techniques are asked for Subject.

subject_target(Source, Subject, Program, Target) :-
    subject_target(Source, Subject, Program, Target, _).

%   The last argument pairs a call of the target with the way the user writes it.

subject_target(_, Subject, _, _, _), var(Subject) =>
    instantiation_error(Subject).
subject_target(Source, mode(Written), Program, Target, Naming) =>
    must_be(acyclic, Written),
    requalified(Written, Pattern, PI, QualifiedPI),
    pattern_mode(Pattern, PI, Mode),
    source_key(Source, QualifiedPI, Key),
    source_program(Source, [Key], Program),
    Target = mode(Key, Mode),
    % An import may have another name than the predicate that it stands for.
    key_indicator(Key, _:Name/Arity),
    PI = Alias/_,
    length(Arguments, Arity),
    Head =.. [Name|Arguments],
    Called =.. [Alias|Arguments],
    requalified(Written, _, Called, Qualified),
    Naming = Head-Qualified.
subject_target(Source, query(Goal), Program, Target, Naming) =>
    must_be(acyclic, Goal),
    must_be_unconstrained(Goal),
    copy_term(Goal, Copy),
    query_program(Source, Copy, Program, Key, Head),
    Target = query(Key, Head),
    Naming = Head-Copy.
subject_target(_, Subject, _, _, _) =>
    domain_error(nonterm_subject, Subject).

must_be_unconstrained(Goal) :-
    (   term_attvars(Goal, [])
    ->  true
    ;   type_error(free_of_attvar, Goal)
    ).

%   requalified(+Written, -Plain, ?Other, -Qualified): Qualified is Other under Written's module.

requalified(Module:Inner, Plain, Other, Qualified) =>
    must_be(atom, Module),
    Qualified = Module:Rest,
    requalified(Inner, Plain, Other, Rest).
requalified(Written, Plain, Other, Qualified) =>
    Plain = Written,
    Qualified = Other.

renamed_witness(Naming, loops(Witness, Proof), Verdict) =>
    copy_term(Naming, From-To),
    subsumes_term(From, Witness),
    From = Witness,
    Verdict = loops(To, Proof).
renamed_witness(_, Other, Verdict) =>
    Verdict = Other.
