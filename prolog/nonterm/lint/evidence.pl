:- module(nonterm_lint_evidence,
          [ new_setting/4,              % +Source, +Program, +Options, -Setting
            setting_source/2,           % +Setting, -Source
            setting_program/2,          % +Setting, -Program
            setting_options/2,          % +Setting, -Options
            usage_samples/4,            % +Setting, +Usage, +Kind, -Samples
            trial/5,                    % +Program, +Key, +Demand, +Goal, -Result
            proved_loop/4,              % +Setting, +Effort, +Goal, -Loop
            never_answers/3,            % +Setting, +Effort, +Loop
            searched_witness/4,         % +Setting, +Key, +Types, -Witness
            loop_goal/2,                % +Loop, -Goal
            loop_verdict/2,             % +Loop, -Verdict
            loop_outline/2,             % +Loop, -Outline
            loop_assumptions/2          % +Loop, -Assumptions
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../analysis/execution/interpreter', [bounded_run/5]).
:- use_module('../analysis/memo').
:- use_module('../analysis/types/natural').
:- use_module('../check', [proof_assumptions/2]).
:- use_module('../program', [variant_terms/2]).
:- use_module('../source').
:- use_module('../verdict').
:- use_module('../verdict/decide', [target_verdict/4]).
:- use_module(samples).
:- use_module(usages).

/** <module> What short runs suggest about a call, and what is proved of it

A run only picks the calls that are worth a proof. A *loop* always has a checked one.
*/

:- record setting(source, program, options, credit).
:- record loop(goal, verdict, outline, assumptions).

short_run(250).
long_run(2500).
most_answers(24).

%   proof_credit(?ForSource, ?ForPredicate): the inferences that proofs may take in all. After that
%   each gets less effort, and then the least.

proof_credit(5_000_000, 20_000).

%!  new_setting(+Source, +Program, +Options:list, -Setting:compound) is det.
%!  setting_source(+Setting:compound, -Source) is det.
%!  setting_program(+Setting:compound, -Program) is det.
%!  setting_options(+Setting:compound, -Options:list) is det.

new_setting(Source, Program, Options, Setting) :-
    source_keys(Source, Keys),
    length(Keys, Count),
    proof_credit(ForSource, ForPredicate),
    Credit is ForSource + Count * ForPredicate,
    make_setting([source(Source), program(Program), options(Options), credit(left(Credit))],
                 Setting).

%!  usage_samples(+Setting:compound, +Usage:compound, +Kind:oneof([ordinary, odd]),
%!                -Samples:list(pair)) is det.

usage_samples(Setting, Usage, Kind, Samples) :-
    setting_program(Setting, Program),
    usage_key(Usage, Key),
    memo(lint_natural_types(Key), Natural, natural_types(Program, Key, Natural)),
    sample_calls(Program, Natural, Usage, Kind, Samples).

%!  trial(+Program, +Key:compound, +Demand:oneof([first, all]), +Goal:callable, -Result:any) is det.
%
%   What a short run of Goal does:
%
%     - `works`: it has the answers that are demanded
%     - `rejected`: it fails or raises
%     - `generates`: new answers keep coming
%     - stalls(Answered): it goes on without a new answer. Answered is `true` if it had one.
%     - blocked(Leaf): it comes to a goal that cannot be run

trial(Program, Key, Demand, Goal, Result) :-
    (   Demand == first
    ->  Most = 1
    ;   most_answers(Most)
    ),
    short_run(Short),
    bounded_run(Program, Key, Goal, limits(Short, Most), First),
    (   First = run(overrun(_), _)
    ->  long_run(Steps),
        bounded_run(Program, Key, Goal, limits(Steps, Most), run(Outcome, Answers))
    ;   First = run(Outcome, Answers)
    ),
    run_result(Outcome, Demand, Answers, Result).

run_result(finished, _, [_|_], Result) =>
    Result = works.
run_result(enough, first, _, Result) =>
    Result = works.
run_result(enough, all, Answers, Result) =>
    length(Answers, Count),
    Half is Count // 2,
    length(Early, Half),
    append(Early, Late, Answers),
    growth(Early, Late, Result).
run_result(overrun(_), _, [], Result) =>
    Result = stalls(false).
run_result(overrun(_), _, Answers, Result) =>
    long_run(Steps),
    partition(before_step(Steps // 5), Answers, Early, Late),
    growth(Early, Late, Result).
run_result(blocked(Leaf), _, _, Result) =>
    Result = blocked(Leaf).
run_result(_, _, _, Result) =>
    Result = rejected.

before_step(Last, Step-_) :-
    Step < Last.

growth(Early, Late, Result) :-
    pairs_values(Early, Old),
    (   member(_-Answer, Late),
        \+ ( member(Other, Old), variant_terms(Other, Answer) )
    ->  Result = generates
    ;   Result = stalls(true)
    ).

%!  proved_loop(+Setting:compound, +Effort:between(1, 4), +Goal:callable, -Loop:compound)
%!      is semidet.
%!  loop_goal(+Loop:compound, -Goal:callable) is det.
%!  loop_verdict(+Loop:compound, -Verdict:compound) is det.
%!  loop_outline(+Loop:compound, -Outline:list) is det.
%!  loop_assumptions(+Loop:compound, -Assumptions:list) is det.

proved_loop(Setting, Effort, Goal, Loop) :-
    query_verdict(Setting, Effort, Goal, Verdict),
    Verdict = loops(_, Proof),
    setting_source(Setting, Source),
    subject_outline(Source, query(Goal), Verdict, Outline),
    proof_assumptions(Proof, Assumptions),
    make_loop([goal(Goal), verdict(Verdict), outline(Outline), assumptions(Assumptions)], Loop).

query_verdict(Setting, Wanted, Goal, Verdict) :-
    setting_credit(Setting, Credit),
    Credit = left(Left0),
    proof_credit(Overdraft, _),
    (   Left0 > 0
    ->  Effort = Wanted
    ;   Left0 > -Overdraft
    ->  Effort = 2
    ;   Effort = 1
    ),
    setting_source(Setting, Source),
    setting_options(Setting, Options),
    statistics(inferences, Before),
    subject_verdict(Source, query(Goal), [only(loops), max_effort(Effort)|Options], Verdict),
    statistics(inferences, After),
    Left is Left0 - (After - Before),
    nb_setarg(1, Credit, Left).

%!  never_answers(+Setting:compound, +Effort:between(1, 4), +Loop:compound) is semidet.
%
%   It is proved that the goal of Loop hangs before its first answer.

never_answers(Setting, Effort, Loop) :-
    (   loop_outline(Loop, Outline),
        memberchk(first_answer(never), Outline)
    ->  true
    ;   loop_goal(Loop, Module:Goal),
        query_verdict(Setting, Effort, Module:(Goal -> true), Verdict),
        Verdict = loops(_, _)
    ).

%!  searched_witness(+Setting:compound, +Key:compound, +Types:list, -Witness:callable) is semidet.
%
%   A brief search, which needs no sample, finds a looping call of Key whose arguments have Types.

searched_witness(Setting, Key, Types, Witness) :-
    setting_program(Setting, Program),
    setting_options(Setting, Options),
    target_verdict(Program, typed(Key, Types),
                   [only(loops), max_effort(1), last_resorts(false)|Options], Verdict),
    Verdict = loops(Witness, _).
