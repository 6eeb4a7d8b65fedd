:- module(nonterm_decide,
          [ efforts/2,                  % +Options, -Efforts
            open_case/2,                % +Options, -Case
            pursue/5,                   % +Program, +Target, +Effort, +Case0, -Case
            case_verdict/3,             % +Case, +Outcome, -Verdict
            target_verdict/4            % +Program, +Target, +Options, -Verdict
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../analysis/memo').
:- use_module('../check').
:- use_module('../program').
:- use_module(citing).
:- use_module(limits).
:- use_module(summaries).
:- use_module(techniques).

/** <module> Running the techniques on one target

Every technique gets a small budget, then a larger one, so that neither side starves the other.
A *case* is decided(Verdict), or open(Leads) with a `Technique-Result` for what each technique
said last.
*/

%!  efforts(+Options:list, -Efforts:list(between(1, 4))) is det.
%
%   The efforts to go through. The internal option max_effort/1 shortens the list.

efforts(Options, Efforts) :-
    option(max_effort(Most), Options, 4),
    numlist(1, Most, Efforts).

%!  open_case(+Options:list, -Case:compound) is det.
%
%   A case that nothing has worked on. The internal option only/1 picks the techniques of a side,
%   technique/1 a single one, and last_resorts(false) and fast_pass(false) leave those out. With
%   provided(true), the provers also try the program in which the opaque goals end.

open_case(Options, open(Leads)) :-
    findall(Lead-stuck([]), lead(Options, Lead), Leads).

lead(Options, Technique) :-
    option(only(Side), Options, _),
    option(technique(Technique), Options, _),
    technique(Side, Technique),
    \+ ( option(last_resorts(false), Options), last_resort(Technique) ),
    \+ ( option(fast_pass(false), Options), fast_pass(Technique) ).
lead(Options, provided(Technique)) :-
    option(provided(true), Options),
    technique(terminates, Technique).

%!  pursue(+Program, +Target:compound, +Effort:between(1, 4), +Case0:compound, -Case:compound)
%!      is det.
%
%   Give each technique that may still succeed one attempt, until a result passes its checker.

pursue(_, _, _, decided(Verdict), Case) =>
    Case = decided(Verdict).
pursue(Program, Target, Effort, open(Leads), Case) =>
    follow(Leads, Program, Target, Effort, [], Case).

follow([], _, _, _, Followed, open(Leads)) :-
    reverse(Followed, Leads).
follow([Technique-Last|Leads], Program, Target, Effort, Followed, Case) :-
    (   Last = exhausted(_)
    ->  Result = Last
    ;   attempt(Technique, Program, Target, Effort, Result)
    ),
    (   Result = decided(_)
    ->  Case = Result
    ;   Result = exhausted([provided(_, _)]),
        Last \= exhausted(_)
    ->  reverse(Followed, Earlier),
        include(proves_outright, Earlier, Left),
        append(Left, [Technique-Result], Remaining),
        Case = open(Remaining)
    ;   follow(Leads, Program, Target, Effort, [Technique-Result|Followed], Case)
    ).

%   Once all but the opaque goals is known to end, no loop can be found. A prover may still show
%   that they are never called.

proves_outright(Lead-_) :-
    Lead \= provided(_),
    \+ technique(loops, Lead).

attempt(provided(Technique), Program, Target, Effort, Result) =>
    arg(1, Target, Key),
    provided_goals(Program, Key, Goals),
    (   Goals == []
    ->  Result = exhausted([])
    ;   program_providing(Program, Provided),
        attempt(Technique, Provided, Target, Effort, Attempted),
        provided_result(Attempted, Goals, Result)
    ).
attempt(Technique, Program, Target, Effort, Result) =>
    once(Technique:attempt(Program, Target, Effort, Attempted)),
    (   ( Attempted = stuck(_) ; Attempted = exhausted(_) )
    ->  Result = Attempted
    ;   checked_verdict(Program, Target, Attempted, Verdict)
    ->  (   distrusted_assumption(Program, Verdict, Name)
        ->  Result = stuck([distrusted(Name)])
        ;   Result = decided(Verdict)
        )
    ;   Result = stuck([rejected_proof(Technique)])
    ).

provided_result(decided(terminates(Proof)), Goals, exhausted([provided(Goals, Proof)])).
provided_result(stuck(_), _, stuck([])).
provided_result(exhausted(_), _, exhausted([])).

%!  case_verdict(+Case:compound, +Outcome:any, -Verdict:compound) is det.
%
%   The verdict when work on Case ended with the Outcome of within_limits/3.

case_verdict(decided(Verdict), _, Verdict).
case_verdict(open(Leads), Outcome, unknown(Reasons)) :-
    findall(Reason, (member(_-Result, Leads), arg(1, Result, Given), member(Reason, Given)), All),
    exclude(==(work_limit), All, Telling),
    foldl(add_new, Telling, [], Reversed),
    reverse(Reversed, Distinct),
    closing_reasons(Outcome, Distinct, Reasons).

add_new(Reason, Known, Reasons) :-
    (   member(Other, Known),
        Other =@= Reason
    ->  Reasons = Known
    ;   Reasons = [Reason|Known]
    ).

closing_reasons(finished, [], Reasons) =>
    Reasons = [work_limit].
closing_reasons(finished, Distinct, Reasons) =>
    Reasons = Distinct.
closing_reasons(Limit, Distinct, Reasons) =>
    append(Distinct, [Limit], Reasons).

%!  target_verdict(+Program, +Target:compound, +Options:list, -Verdict:compound) is det.

target_verdict(Program, Target, Options, Verdict) :-
    Progress = progress(open([])),
    within_limits(Options, with_memo(pursued(Program, Target, Options, Progress)), Outcome),
    arg(1, Progress, Case),
    case_verdict(Case, Outcome, Verdict).

%   The fast pass runs once, for itself and for the provers that cite it.

pursued(Program, Target, Options, Progress) :-
    fast_pass(FastPass),
    (   lead(Options, FastPass)
    ->  arg(1, Target, Key),
        checked_summaries(Program, [Key], Summaries),
        summarised_case(Program, Summaries, Target, Options, Case),
        nb_setarg(1, Progress, Case),
        citing(Summaries, all_efforts(Program, Target, Options, Progress))
    ;   open_case(Options, Case),
        nb_setarg(1, Progress, Case),
        all_efforts(Program, Target, Options, Progress)
    ).

summarised_case(Program, Summaries, Target, Options, Case) :-
    arg(1, Target, Key),
    (   summary_proves(Summaries, Target, Used)
    ->  (   Used \== [],
            first_run(Program, Target, Options, Case)
        ->  true
        ;   summary_certificate(Summaries, Key, Certificate),
            summary_proof(Program, Key, Certificate, Used, Proof),
            Case = decided(terminates(Proof))
        )
    ;   open_case([fast_pass(false)|Options], open(Leads)),
        summary_reasons(Summaries, Key, Reasons),
        Case = open([fast_pass-exhausted(Reasons)|Leads])
    ).

%   A short run of one query needs no assumption, and shows if the query breaks one.

first_run(Program, Target, Options, Case) :-
    (   Target = query(_, _)
    ->  true
    ;   Target = mode(Key, _),
        key_indicator(Key, _:_/0)
    ),
    findall(Technique-stuck([]), ( lead(Options, Technique), runs_queries(Technique) ), Leads),
    pursue(Program, Target, 1, open(Leads), Case),
    Case = decided(_).

all_efforts(Program, Target, Options, Progress) :-
    efforts(Options, Efforts),
    forall(member(Effort, Efforts), advance(Program, Target, Effort, Progress)).

advance(Program, Target, Effort, Progress) :-
    arg(1, Progress, Case0),
    (   Case0 = decided(_)
    ->  true
    ;   pursue(Program, Target, Effort, Case0, Case),
        nb_setarg(1, Progress, Case)
    ).
