:- module(nonterm_explanation,
          [ answer_finding/4,           % +Source, +Subject, +Verdict, -Finding
            answer_finding/5,           % +Source, +Subject, +Verdict, +Options, -Finding
            explanation/6,              % +Source, +Subject, +Verdict, +Options, +Budget, -Finding
            verdict_repairs/5           % +Source, +Subject, +Verdict, +Budget, -Repairs
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module(library(solution_sequences)).
:- use_module('../analysis/memo').
:- use_module('../analysis/modes').
:- use_module('../options').
:- use_module('../program').
:- use_module('../source').
:- use_module('../source/clause_forms', [unqualify/4]).
:- use_module('../verdict').
:- use_module('../verdict/limits').
:- use_module(answers).
:- use_module(argument_names).
:- use_module(cycles).
:- use_module(endings).
:- use_module(excerpts).
:- use_module(findings).
:- use_module(hints).
:- use_module(proof_budget).
:- use_module(reach).
:- use_module(reasons).
:- use_module(recurrence).
:- use_module(repairs).
:- use_module(slice).
:- use_module(terms).
:- use_module(typed).

/** <module> Everything there is to say about one verdict

The verdict is always in the finding. The rest is added for as long as the budget lasts. The option
variable_names/1 names the variables of a query.
*/

%   The `program` in which the subject is a call of `root` is `none` if time is too short for it.

:- record case(source, subject, names=[], program=none, root=none, budget).

%!  answer_finding(+Source, +Subject:compound, +Verdict:compound, -Finding:dict) is det.
%!  answer_finding(+Source, +Subject:compound, +Verdict:compound, +Options:list, -Finding:dict)
%!      is det.
%
%   The part of the explanation that needs no more proofs.

answer_finding(Source, Subject, Verdict, Finding) :-
    answer_finding(Source, Subject, Verdict, [], Finding).

answer_finding(Source, Subject, Verdict, Options, Finding) :-
    with_notation(Source, answer(Source, Subject, Verdict, Options, _, Finding)).

%   A verdict that has used up the time still deserves the places of its reasons, within a little
%   more. Failing that, they are worded without the program.

answer(Source, Subject, Verdict, Options, Case, Finding) :-
    option(variable_names(Names), Options, []),
    make_case([source(Source), subject(Subject), names(Names)], Bare),
    (   with_grace(Options, ( with_program(Bare, Case), case_answer(Case, Verdict, Finding) ))
    ->  true
    ;   Case = Bare,
        case_answer(Case, Verdict, Finding)
    ).

:- meta_predicate with_grace(+, 0).

with_grace(Options, Goal) :-
    (   memberchk(deadline(Deadline), Options)
    ->  option_value(Options, time_limit(Seconds)),
        Grace is max(0.02, min(Seconds, 1.0e9) * 0.03),
        Later is Deadline + Grace,
        Longer is Seconds + Grace,
        within_limits([deadline(Later), time_limit(Longer)|Options], Goal, Outcome),
        Outcome == finished
    ;   once(Goal)
    ).

with_program(Case0, Case) :-
    case_source(Case0, Source),
    case_subject(Case0, Subject),
    subject_program(Source, Subject, Program, Root),
    set_case_fields([program(Program), root(Root)], Case0, Case).

case_answer(Case, Verdict, Finding) :-
    case_source(Case, Source),
    case_subject(Case, Subject),
    case_program(Case, Program),
    case_root(Case, Root),
    (   Program == none
    ->  make_scope([source(Source)], Scope),
        Undefined = []
    ;   make_scope([source(Source), program(Program), root(Root), thorough(true)], Scope),
        undefined_calls(Program, Root, Undefined)
    ),
    scoped_verdict_finding(Scope, Verdict, Finding0),
    case_names(Case, Names),
    subject_text(Subject, Source, Names, Text),
    functor(Subject, Kind, _),
    source_option(Source, semantics(Semantics)),
    put_dict(_{kind:Kind, subject:Text, semantics:Semantics, undefined:Undefined},
             Finding0, Finding).

subject_text(mode(Written), Source, _, Text) =>
    pattern_reading(Source, Written, Key, Types),
    unqualify(Written, user, _, Pattern),
    Pattern =.. [_|Given],
    maplist(usual_symbol, Types, Given, Symbols),
    typed_pattern_text(Source, Key, Symbols, Text).
subject_text(query(Goal), Source, Given, Text) =>
    variable_names(Goal, Given, Names),
    query_text(notation(Source, Names), Goal, Text).

usual_symbol(Type, Given, Symbol) :-
    ( memberchk(Type-Usual, [ground-(+), any-(-)]) -> Symbol = Usual ; Symbol = Given ).

undefined_calls(Program, Root, Findings) :-
    findall(Finding,
            (   distinct(Text,
                         (   reached_goal(Program, Root, undefined(Written, At)),
                             unqualify(Written, user, _, Goal),
                             functor(Goal, Name, Arity, _),
                             indicator_text(Name/Arity, Text)
                         )),
                placed(At, json{predicate:Text}, Finding)
            ),
            Findings).

%!  explanation(+Source, +Subject:compound, +Verdict:compound, +Options:list, +Budget:compound,
%!              -Finding:dict) is det.

explanation(Source, Subject, Verdict, Options, Budget, Finding) :-
    with_notation(Source,
                  (   answer(Source, Subject, Verdict, Options, Case, Answer),
                      case_budget(Case, Budget),
                      (   case_program(Case, none)
                      ->  Details = []
                      ;   with_memo(phrase(details(Verdict, Case), Details))
                      )
                  )),
    put_dict(Details, Answer, Finding).

details(terminates(_), Case) -->
    (   { case_subject(Case, query(Goal)),
          case_source(Case, Source),
          source_option(Source, semantics(prolog))
        }
    ->  { case_names(Case, Names) },
        keys_of(Case, query_ending(Source, Goal, Names))
    ;   []
    ).
details(unknown(_), Case) -->
    condition(Case, Terminating),
    typed(Case, Terminating).
details(loops(Witness, Proof), Case) -->
    (   { case_loop(Case, loops(Witness, Proof), Outline, Loop) }
    ->  loop_details(Case, Witness, Outline, Loop)
    ;   []
    ).

loop_details(Case, Witness, Outline, Loop) -->
    { case_budget(Case, Budget),
      case_source(Case, Source),
      ( within_budget(Budget, loop_hints(Loop, Hints)) -> true ; Hints = [] ),
      budget_part(Budget, 0.3, ForAnswers)
    },
    [hints-Hints],
    (   { recurrence_cycle(Loop, []) }
    ->  []
    ;   keys_of(Case, cycle_finding(Loop))
    ),
    neutral(Case, Outline),
    (   { source_option(Source, semantics(prolog)) }
    ->  keys_of(Case, loop_answers(Loop, Outline, ForAnswers))
    ;   []
    ),
    slice(Case, Witness, Outline, Loop),
    condition(Case, Terminating),
    { budget_part(Budget, 0.8, ForRepairs),
      case_repairs(Case, Loop, Outline, Hints, Terminating, ForRepairs, Repairs),
      pairs_values(Repairs, Findings)
    },
    [repairs-Findings],
    typed(Case, Terminating).

:- meta_predicate keys_of(+, 1, ?, ?).

keys_of(Case, Goal, Pairs, Tail) :-
    case_budget(Case, Budget),
    (   within_budget(Budget, call(Goal, Finding))
    ->  dict_pairs(Finding, _, Own),
        append(Own, Tail, Pairs)
    ;   Pairs = Tail
    ).

%   The witness of a query is that query, whose variables have the user's names.

case_loop(Case, Verdict, Outline, Loop) :-
    case_source(Case, Source),
    case_subject(Case, Subject),
    case_budget(Case, Budget),
    ( Subject = query(Goal) -> case_names(Case, Names) ; Verdict = loops(Goal, _), Names = [] ),
    within_budget(Budget,
                  (   witness_outline(Source, Subject, Verdict, Outline),
                      witness_recurrence(Source, Goal, Names, Outline, Loop)
                  )).

neutral(Case, Outline) -->
    (   { memberchk(neutral(Positions), Outline),
          asked_predicate(Case, Key)
        }
    ->  { case_source(Case, Source),
          argument_names(Source, Key, Names),
          findall(json{position:Position, name:Name},
                  (   member(Position, Positions),
                      nth1(Position, Names, Name)
                  ),
                  Findings)
        },
        [neutral-Findings]
    ;   []
    ).

%   Fails for a conjunction or a pattern with a closure, whose predicate was made for the question.

asked_predicate(Case, Root) :-
    case_root(Case, Root),
    Root = _:Name/Arity,
    case_subject(Case, Subject),
    arg(1, Subject, Written),
    unqualify(Written, user, _, Goal),
    functor(Goal, Name, Arity, _).

%   The slice should show the loop of the cycle, so the clauses of the run are tried first.

slice(Case, Witness, Outline, Loop) -->
    { case_source(Case, Source),
      case_budget(Case, Budget),
      budget_part(Budget, 0.45, Part),
      recurrence_clauses(Loop, Origins)
    },
    (   { loop_slice(Source, Witness, [clauses(Origins)|Outline], Part, Slice) }
    ->  { slice_finding(Source, Slice, Finding) },
        [slice-Finding]
    ;   []
    ).

%   Where there is no argument, the verdict has said it all.

condition(Case, Terminating) -->
    (   { asked_predicate(Case, Key),
          Key \= _:_/0,
          case_source(Case, Source),
          case_budget(Case, Budget),
          budget_part(Budget, 0.35, Part),
          budget_options(Part, [max_effort(2), last_resorts(false)], Options),
          within_budget(Budget,
                        key_table(Source, Key, Options, modes(Terminating, _, _), Evidence))
        }
    ->  { condition_finding(Source, Key, Terminating, Evidence, Finding) },
        [condition-Finding]
    ;   { Terminating = [] }
    ).

typed(Case, Terminating) -->
    { case_source(Case, Source),
      case_subject(Case, Subject),
      case_budget(Case, Budget),
      subject_conditions(Source, Subject, Terminating, Budget, Findings)
    },
    [typed-Findings].

%!  verdict_repairs(+Source, +Subject:compound, +Verdict:compound, +Budget:compound,
%!                  -Repairs:list(pair)) is det.
%
%   A `Change-Finding` for each repair of the loop in Verdict, the best first.

verdict_repairs(Source, Subject, Verdict, Budget, Repairs) :-
    make_case([source(Source), subject(Subject), budget(Budget)], Bare),
    (   within_budget(Budget, with_program(Bare, Case)),
        case_loop(Case, Verdict, Outline, Loop),
        within_budget(Budget, loop_hints(Loop, Hints))
    ->  with_memo(( phrase(condition(Case, Terminating), _),
                    case_repairs(Case, Loop, Outline, Hints, Terminating, Budget, Repairs)
                  ))
    ;   Repairs = []
    ).

%   A repair that costs no other mode comes first.

case_repairs(Case, Loop, Outline, Hints, Terminating, Budget, Repairs) :-
    case_subject(Case, Subject),
    loop_repairs(Loop, Subject, Outline, Hints, Budget, Found),
    maplist(repair_finding(Case, Terminating), Found, All),
    partition(loses_nothing, All, Free, Costly),
    append(Free, Costly, Repairs).

loses_nothing(_-Finding) :-
    get_dict(loses, Finding, []).

repair_finding(Case, Terminating, Repair, Change-Finding) :-
    repair_change(Repair, Change),
    repair_source(Repair, Repaired),
    repair_verdict(Repair, terminates(Proof)),
    repair_caveats(Repair, Caveats),
    case_source(Case, Source),
    change_finding(Source, Change, Finding0),
    assumption_texts(Proof, Assumptions),
    findall(Text, lost_mode(Case, Repaired, Terminating, Text), Lost),
    put_dict(_{assumptions:Assumptions, loses:Lost, caveats:Caveats}, Finding0, Finding).

lost_mode(Case, Repaired, Terminating, Text) :-
    member(Mode, Terminating),
    asked_predicate(Case, Key),
    Key = Home:PI,
    mode_pattern(PI, Mode, Pattern),
    case_budget(Case, Budget),
    \+ proves(Budget, 2, terminates, Repaired, mode(Home:Pattern), _),
    case_source(Case, Source),
    pattern_text(Source, Key, Mode, Text).
