:- module(nonterm_typed_conditions,
          [ typed_conditions/5,         % +Source, +Key, +Table, +Options, -Findings
            typed_conditions/6,         % +Source, +Program, +Key, +Table, +Options, -Findings
            subject_conditions/5        % +Source, +Subject, +Terminating, +Budget, -Findings
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module(library(solution_sequences)).
:- use_module('../analysis/execution/interpreter').
:- use_module('../analysis/modes').
:- use_module('../analysis/types').
:- use_module('../analysis/types/natural').
:- use_module('../program').
:- use_module('../program/patterns').
:- use_module('../source').
:- use_module('../source/clause_forms', [unqualify/4]).
:- use_module('../verdict/subjects').
:- use_module(argument_names).
:- use_module(findings).
:- use_module(proof_budget).
:- use_module(reasons).
:- use_module(terms).

/** <module> Types under which a looping or undecided mode terminates

The candidates are the natural types of the predicate. Only those that are proved are reported.
*/

%   The types are those of the arguments of `root`. With closures that is a clause around `key`,
%   and `naming` relates their arguments. `terminating` has modes that need no types.

:- record task(source, program, root, key, naming, terminating, effort, budget).

most_conditions(3).

%!  typed_conditions(+Source, +Key:compound, +Table:compound, +Options:list,
%!                   -Findings:list(dict)) is det.
%!  typed_conditions(+Source, +Program, +Key:compound, +Table:compound, +Options:list,
%!                   -Findings:list(dict)) is det.
%
%   Conditions for the looping and undecided modes of Table, from proofs of little effort. They stop
%   at the deadline of Options. Program holds Key, or is `none`.

typed_conditions(Source, Key, Table, Options, Findings) :-
    typed_conditions(Source, none, Key, Table, Options, Findings).

typed_conditions(Source, Given, Key, modes(Terminating, Looping, Undecided), Options, Findings) :-
    append(Looping, Undecided, Open),
    Key = _:Name/Arity,
    new_budget(1.0e9, Options, Budget),
    (   Open \== [],
        Arity > 0,
        within_budget(Budget,
                      ( Given == none -> source_program(Source, [Key], Program) ; Program = Given ))
    ->  functor(Head, Name, Arity),
        option(max_effort(Effort), Options, 2),
        make_task([ source(Source), program(Program), root(Key), key(Key), naming(Head-Head),
                    terminating(Terminating), effort(Effort), budget(Budget)
                  ], Task),
        maplist(mode_types(Arity), Open, Bases),
        conditions(Task, Bases, Findings)
    ;   Findings = []
    ).

%!  subject_conditions(+Source, +Subject:compound, +Terminating:list, +Budget:compound,
%!                     -Findings:list(dict)) is det.
%
%   The same for a pattern, or for the mode of a query that is one call.

subject_conditions(Source, Subject, Terminating, Budget, Findings) :-
    (   within_budget(Budget, subject_types(Source, Subject, Program, Root, Key, Naming, Base))
    ->  make_task([ source(Source), program(Program), root(Root), key(Key), naming(Naming),
                    terminating(Terminating), effort(2), budget(Budget)
                  ], Task),
        conditions(Task, [Base], Findings)
    ;   Findings = []
    ).

subject_types(Source, Subject, Program, Root, Key, Naming, Base) :-
    subject_target(Source, Subject, Program, Target, Head-Written),
    arg(1, Target, Root),
    functor(Head, Name, Arity, _),
    unqualify(Written, user, _, Called),
    (   Target = query(_, Goal)
    ->  functor(Called, Name, Arity, _),
        goal_mode(Goal, Mode),
        mode_types(Arity, Mode, Base),
        functor(General, Name, Arity),
        Key-Naming = Root-(General-General)
    ;   Subject = mode(Pattern),
        pattern_reading(Source, Pattern, Key, _),
        Naming = Head-Called,
        ( Target = mode(_, Mode) -> mode_types(Arity, Mode, Base) ; Target = typed(_, Base) )
    ).

conditions(Task, Bases, Findings) :-
    task_budget(Task, Budget),
    (   within_budget(Budget, candidates(Task, Bases, Candidates))
    ->  foldl(with_candidate(Task), Candidates, [], Proved),
        maplist(typed_finding(Task), Proved, Findings)
    ;   Findings = []
    ).

%   No type makes an opaque goal end.

candidates(Task, Bases, Candidates) :-
    task_program(Task, Program),
    task_root(Task, Root),
    provided_goals(Program, Root, []),
    natural_types(Program, Root, Natural),
    findall(Types,
            (   member(Base, Bases),
                types_mode(Base, Mode),
                typed_candidates(Natural, Mode, Found),
                member(Candidate, Found),
                maplist(narrowed, Base, Candidate, Types),
                \+ memberchk(none, Types),
                \+ maplist(type_subset, Base, Types)
            ),
            All),
    list_to_set(All, Candidates).

%   An argument that was asked as `var` may be just the one that needs a type.

narrowed(Base, Candidate, Type) :-
    ( Base == var, Candidate \== any -> Type = Candidate ; type_meet(Base, Candidate, Type) ).

with_candidate(Task, Types, Proved0, Proved) :-
    most_conditions(Most),
    (   \+ length(Proved0, Most),
        \+ implied(Task, Proved0, Types),
        terminates(Task, Types, Proof)
    ->  findall(Position, ( nth1(Position, Types, Type), Type \== any ), Typed),
        ( Typed = [_] -> New = Types-Proof ; foldl(widened(Task), Typed, Types-Proof, New) ),
        exclude(inside(New), Proved0, Kept),
        append(Kept, [New], Proved)
    ;   Proved = Proved0
    ).

%   An argument often has its type only because the mode or its neighbours do. With unbound
%   arguments alone, a call tends to end only by raising.

widened(Task, Position, Types-Proof, Widest) :-
    nth1(Position, Types, _, Others),
    nth1(Position, Wider, any, Others),
    (   \+ subset(Wider, [any, var]),
        \+ implied(Task, [], Wider),
        terminates(Task, Wider, Other)
    ->  Widest = Wider-Other
    ;   Widest = Types-Proof
    ).

implied(Task, Proved, Types) :-
    (   task_terminating(Task, Modes),
        types_mode(Types, Mode),
        includes_one(Mode, Modes)
    ;   member(Known, Proved),
        inside(Known, Types-_)
    ),
    !.

inside(Wider-_, Types-_) :-
    maplist(type_subset, Types, Wider).

terminates(Task, Types, Proof) :-
    task_budget(Task, Budget),
    task_effort(Task, Effort),
    task_program(Task, Program),
    task_root(Task, Root),
    within_budget(Budget, \+ small_call_runs_on(Program, Root, Types)),
    types_target(Root, Types, Target),
    proves_target(Budget, Effort, terminates, Program, Target, terminates(Proof)).

%   Most candidates loop, which a few steps show sooner than the provers give up.

small_call_runs_on(Program, Root, Types) :-
    key_indicator(Root, _:Name/_),
    limit(8, type_examples(Types, Arguments)),
    Goal =.. [Name|Arguments],
    bounded_run(Program, Root, Goal, 300, run(overrun(_), _)).

typed_finding(Task, Types-Proof, Finding) :-
    task_source(Task, Source),
    task_key(Task, Key),
    task_naming(Task, Naming),
    copy_term(Naming, Head-Called),
    Head =.. [_|Variables],
    Called =.. [_|Values],
    maplist(argument_reading(Variables, Types), Values, Arguments),
    argument_names(Source, Key, Names),
    condition_text(Names, Arguments, Text),
    Key = _:Name/_,
    maplist(head_argument(Source), Names, Arguments, Shown),
    call_text(Name, Shown, ", ", HeadText),
    assumption_texts(Proof, Assumptions),
    Plain = json{head:HeadText, text:Text, assumptions:Assumptions},
    (   maplist(pattern_argument, Arguments, Symbols)
    ->  typed_pattern_text(Source, Key, Symbols, Pattern),
        put_dict(pattern, Plain, Pattern, Finding)
    ;   Finding = Plain
    ).

argument_reading(Variables, Types, Value, Argument) :-
    (   nth1(Position, Variables, Variable),
        Variable == Value
    ->  nth1(Position, Types, Argument)
    ;   Argument = term(Value)
    ).

%   The words for a type may hold a comma, so the conditions are joined by "and" alone.

condition_text(Names, Arguments, Text) :-
    pairs_keys_values(Pairs, Names, Arguments),
    findall(Name, member(Name-ground, Pairs), Ground),
    findall(Words,
            (   Ground \== [],
                ground_text(Ground, Words)
            ;   member(Name-Type, Pairs),
                \+ memberchk(Type, [any, ground, term(_)]),
                type_words(Type, Noun),
                atomics_to_string([Name, " is ", Noun], Words)
            ),
            Conditions),
    atomic_list_concat(Conditions, ", and ", Joined),
    atom_string(Joined, Text).

head_argument(Source, Name, Argument, Text) :-
    ( Argument = term(Term) -> brief_texts(Source, [Term], [Text]) ; Text = Name ).

pattern_argument(Argument, Symbol) :-
    ( Argument = term(Term) -> Symbol = =(Term) ; type_argument(Argument, Symbol) ).
