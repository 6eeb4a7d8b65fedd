:- module(nonterm_explanation,
          [ answer_finding/4,           % +Source, +Subject, +Verdict, -Finding
            explanation/5               % +Source, +Subject, +Verdict, +Budget, -Finding
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../analysis/memo').
:- use_module('../analysis/modes').
:- use_module('../program').
:- use_module('../source').
:- use_module('../verdict').
:- use_module(answers).
:- use_module(arguments).
:- use_module(budget).
:- use_module(diagnosis).
:- use_module(excerpts).
:- use_module(findings).
:- use_module(reach).
:- use_module(reasons).
:- use_module(repairs).
:- use_module(slice).
:- use_module(terms).

/** <module> Everything there is to say about one verdict

The verdict is always in the finding. The rest is added for as long as the budget lasts.
*/

%!  answer_finding(+Source, +Subject:compound, +Verdict:compound, -Finding:dict) is det.
%
%   The part of the explanation that needs no more proofs.

answer_finding(Source, Subject, Verdict, Finding) :-
    subject_program(Source, Subject, Program, Root),
    answer_finding(Source, Program, Root, Subject, Verdict, Finding).

answer_finding(Source, Program, Root, Subject, Verdict, Finding) :-
    key_indicator(Root, Key),
    make_scope([source(Source), program(Program), root(Root), thorough(true)], Scope),
    scoped_verdict_finding(Scope, Verdict, Finding0),
    subject_text(Subject, Source, Key, Text),
    functor(Subject, Kind, _),
    program_semantics(Program, Semantics),
    undefined_calls(Program, Root, Undefined),
    put_dict(_{kind:Kind, subject:Text, semantics:Semantics, undefined:Undefined},
             Finding0, Finding).

subject_text(mode(Written), Source, Key, Text),
        pattern_reading(Source, Written, _, Types),
        subset(Types, [ground, any]) =>
    findall(Position, nth1(Position, Types, ground), Mode),
    pattern_text(Source, Key, Mode, Text).
subject_text(Subject, Source, _, Text) =>
    arg(1, Subject, Goal),
    variable_names(Goal, [], Names),
    term_text(notation(Source, Names), 1000, Goal, Text).

unqualified(_:Term, Plain) =>
    unqualified(Term, Plain).
unqualified(Term, Plain) =>
    Plain = Term.

undefined_calls(Program, Root, Findings) :-
    findall(Finding,
            (   distinct(Text,
                         (   reached_goal(Program, Root, undefined(Written, At)),
                             unqualified(Written, Goal),
                             functor(Goal, Name, Arity, _),
                             indicator_text(Name/Arity, Text)
                         )),
                placed(At, json{predicate:Text}, Finding)
            ),
            Findings).

%!  explanation(+Source, +Subject:compound, +Verdict:compound, +Budget:compound,
%!              -Finding:dict) is det.

explanation(Source, Subject, Verdict, Budget, Finding) :-
    subject_program(Source, Subject, Program, Root),
    answer_finding(Source, Program, Root, Subject, Verdict, Answer),
    Case = case(Source, Subject, Program, Root, Budget),
    with_memo(phrase(details(Verdict, Case), Details)),
    put_dict(Details, Answer, Finding).

details(terminates(_), _) -->
    [].
details(unknown(_), Case) -->
    condition(Case, _).
details(loops(Witness, Proof), Case) -->
    { Case = case(Source, Subject, _, _, Budget),
      witness_outline(Source, Subject, loops(Witness, Proof), Outline)
    },
    foldl(outline_detail(Case), Outline),
    answers(Case, Witness, Outline),
    diagnosis(Case, Outline, Hints),
    { budget_part(Budget, 0.5, ForSlice) },
    slice(Case, Witness, Outline, ForSlice, Suspects),
    condition(Case, Terminating),
    (   { Hints = [Hint], get_dict(kind, Hint, Kind), memberchk(Kind, [shadowing, growth]) }
    ->  []                              % a table would end the loop, and hide the mistake
    ;   repairs(Case, Suspects, Terminating)
    ).

%   The proof of a plain verdict may be one of the query, whose positions need not be the mode's.

witness_outline(Source, Subject, Verdict, Outline) :-
    Verdict = loops(Witness, _),
    (   subject_outline(Source, Subject, Verdict, Own)
    ->  Outline = Own
    ;   subject_outline(Source, query(Witness), Verdict, Other)
    ->  exclude(subsumes_term(neutral(_)), Other, Outline)
    ;   Outline = []
    ).

outline_detail(case(Source, _, _, _, _), cycle(Steps)) -->
    !,
    { maplist(step_pair, Steps, Pairs),
      pairs_keys_values(Pairs, Goals, Places),
      brief_texts(Source, Goals, Texts),
      maplist(step_finding, Texts, Places, Findings)
    },
    [cycle-Findings].
outline_detail(Case, neutral(Positions)) -->
    { asked_predicate(Case, Key) },
    !,
    { arg(1, Case, Source),
      argument_names(Source, Key, Names),
      findall(json{position:Position, name:Name},
              (   member(Position, Positions),
                  nth1(Position, Names, Name)
              ),
              Findings)
    },
    [neutral-Findings].
outline_detail(_, _) -->
    [].

step_pair(step(Goal, At), Goal-At).

step_finding(Text, At, Finding) :-
    placed(At, json{call:Text}, Finding).

%   Fails for a conjunction or the like, whose predicate was made for the question.

asked_predicate(case(_, Subject, _, Root, _), Root) :-
    Root = _:Name/Arity,
    arg(1, Subject, Written),
    unqualified(Written, Goal),
    functor(Goal, Name, Arity, _).

answers(case(Source, _, _, _, Budget), Witness, Outline) -->
    (   { budget_options(Budget, [], Options),
          loop_answers(Source, Witness, Outline, Options, Kind)
        }
    ->  [answers-Kind]
    ;   []
    ).

diagnosis(case(Source, _, Program, Root, _), Outline, Hints) -->
    { loop_hints(Source, Program, Root, Outline, Hints) },
    [hints-Hints].

slice(case(Source, _, _, _, _), Witness, Outline, Budget, Suspects) -->
    (   { loop_slice(Source, Witness, Outline, Budget, Slice) }
    ->  { slice_finding(Source, Slice, Finding),
          slice_suspects(Slice, Suspects)
        },
        [slice-Finding]
    ;   { Suspects = [] }
    ).

condition(Case, Terminating) -->
    (   { asked_predicate(Case, Key),
          Case = case(Source, _, _, _, Budget),
          budget_part(Budget, 0.4, Part),
          budget_options(Part, [max_effort(2), only(terminates)], Options),
          if_installed(key_table(Source, Key, Options, modes(Terminating, _, _), Evidence))
        }
    ->  { condition_finding(Source, Key, Terminating, Evidence, Finding) },
        [condition-Finding]
    ;   { Terminating = [] }
    ).

repairs(case(Source, Subject, _, Root, Budget), Suspects, Terminating) -->
    (   { if_installed(loop_repairs(Source, Subject, Suspects, Budget, Repairs)) }
    ->  { maplist(repair_finding(Root, Terminating, Budget), Repairs, Findings) },
        [repairs-Findings]
    ;   []
    ).

repair_finding(Root, Terminating, Budget, repair(Change, Repaired, Verdict), Finding) :-
    key_indicator(Root, Key),
    Key = Home:PI,
    change_finding(Repaired, Change, Finding0),
    verdict_finding(Repaired, Verdict, Proved),
    get_dict(assumptions, Proved, Assumptions),
    findall(Text,
            (   member(Mode, Terminating),
                mode_pattern(PI, Mode, Pattern),
                \+ proves(Budget, 2, terminates, Repaired, mode(Home:Pattern), _),
                pattern_text(Repaired, Key, Mode, Text)
            ),
            Lost),
    put_dict(_{assumptions:Assumptions, loses:Lost}, Finding0, Finding).

%   A loop is worth explaining even where the library for termination proofs is not built.

:- meta_predicate if_installed(0).

if_installed(Goal) :-
    catch(Goal, error(existence_error(package, _), _), fail).
