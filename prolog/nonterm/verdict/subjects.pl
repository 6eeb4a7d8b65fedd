:- module(nonterm_subjects,
          [ subject_target/4,           % +Source, +Subject, -Program, -Target
            subject_target/5,           % +Source, +Subject, -Program, -Target, -Naming
            pattern_reading/4,          % +Source, +Pattern, -Key, -Arguments
            witness_subject/3,          % +Source, +Subject, -Narrower
            types_target/3,             % +Key, +Types, -Target
            renamed_witness/3           % +Naming, +Verdict0, -Verdict
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../program').
:- use_module('../program/patterns').
:- use_module('../source').
:- use_module('../source/clause_forms', [unqualify/4]).

/** <module> From what the user asks to a program and a target

A target is mode(Key, Mode), typed(Key, Types) or query(Key, Goal).
*/

%!  subject_target(+Source, +Subject:compound, -Program, -Target:compound) is det.
%
%   What the techniques are asked for Subject.

subject_target(Source, Subject, Program, Target) :-
    subject_target(Source, Subject, Program, Target, _).

%!  subject_target(+Source, +Subject:compound, -Program, -Target:compound, -Naming:pair) is det.
%
%   Naming pairs a call of the target with the way the user writes it.

subject_target(_, Subject, _, _, _), var(Subject) =>
    instantiation_error(Subject).
subject_target(Source, Subject, Program, Target, Naming), reading(Subject, Reader, Written) =>
    pattern_reading(Reader, Source, Written, Key, Arguments),
    (   memberchk(term(_), Arguments)
    ->  closure_target(Source, Written, Arguments, Program, Target, Naming)
    ;   source_program(Source, [Key], Program),
        types_target(Key, Arguments, Target),
        % An import may have another name than the predicate that it stands for.
        key_indicator(Key, _:Name/_),
        same_length(Arguments, Variables),
        Head =.. [Name|Variables],
        with_arguments(Written, Variables, Called),
        Naming = Head-Called
    ).
subject_target(Source, query(Goal), Program, Target, Naming) =>
    must_be(acyclic, Goal),
    must_be_unconstrained(Goal),
    copy_term(Goal, Copy),
    query_program(Source, Copy, Program, Key, Head),
    Target = query(Key, Head),
    Naming = Head-Copy.
subject_target(_, Subject, _, _, _) =>
    domain_error(nonterm_subject, Subject).

reading(mode(Pattern), pattern_arguments, Pattern).
reading('$inner'(Pattern), pattern_inner_arguments, Pattern).

%!  witness_subject(+Source, +Subject:compound, -Narrower:compound) is det.
%
%   Every query of Narrower is one of Subject. They differ where a type, such as `chars`, is read as
%   a wider one: that is right for termination, and not for a witness.

witness_subject(Source, Subject, Narrower) :-
    (   subsumes_term(mode(_), Subject),
        Subject = mode(Pattern),
        pattern_reading(pattern_arguments, Source, Pattern, _, Outer),
        pattern_reading(pattern_inner_arguments, Source, Pattern, _, Inner),
        Outer \=@= Inner
    ->  Narrower = '$inner'(Pattern)
    ;   Narrower = Subject
    ).

%!  pattern_reading(+Source, +Pattern:callable, -Key:compound, -Arguments:list) is det.
%
%   Pattern is about Key. Arguments has a type, or term(Term), for each of its arguments.

pattern_reading(Source, Written, Key, Arguments) :-
    pattern_reading(pattern_arguments, Source, Written, Key, Arguments).

:- meta_predicate pattern_reading(4, +, +, -, -).

pattern_reading(Reader, Source, Written, Key, Arguments) :-
    must_be(acyclic, Written),
    requalified(Written, Pattern, Name/Arity, PI),
    must_be(callable, Pattern),
    must_be_unconstrained(Pattern),
    functor(Pattern, Name, Arity, _),
    source_module(Source, Outer),
    unqualify(Written, Outer, Module, _),
    copy_term(Pattern, Copy),
    call(Reader, Source, Module, Copy, Arguments),
    source_key(Source, PI, Key).

%!  types_target(+Key:compound, +Types:list, -Target:compound) is det.
%
%   Target is a mode if Types say no more than one.

types_target(Key, Types, Target) :-
    (   subset(Types, [ground, any])
    ->  findall(Position, nth1(Position, Types, ground), Mode),
        Target = mode(Key, Mode)
    ;   Target = typed(Key, Types)
    ).

%   The given terms are written into a clause around the call, so that they are read as closures.
%   The unification keeps that clause from being taken for the call itself.

closure_target(Source, Written, Arguments, Program, Target, Head-Called) :-
    maplist(argument_value, Arguments, Values),
    with_arguments(Written, Values, Called),
    query_program(Source, ([] = [], Called), Program, Key, Head),
    Head =.. [_|Variables],
    pairs_keys_values(Pairs, Values, Arguments),
    maplist(variable_type(Pairs), Variables, Types),
    types_target(Key, Types, Target).

argument_value(Argument, Value) :-
    ignore(Argument = term(Value)).

variable_type(Pairs, Variable, Type) :-
    (   member(Value-Given, Pairs),
        Value == Variable,
        Given \= term(_)
    ->  Type = Given
    ;   Type = var
    ).

with_arguments(Written, Arguments, Called) :-
    requalified(Written, Pattern, Plain, Called),
    functor(Pattern, Name, _, _),
    Plain =.. [Name|Arguments].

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

%!  renamed_witness(+Naming:pair, +Verdict0:compound, -Verdict:compound) is semidet.
%
%   Fails if the witness is no instance of the left side of Naming.

renamed_witness(Naming, loops(Witness, Proof), Verdict) =>
    copy_term(Naming, From-To),
    subsumes_term(From, Witness),
    From = Witness,
    Verdict = loops(To, Proof).
renamed_witness(_, Other, Verdict) =>
    Verdict = Other.
