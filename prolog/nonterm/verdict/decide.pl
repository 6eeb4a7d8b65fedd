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
:- use_module(limits).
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
%   technique/1 a single one, and last_resorts(false) leaves those out.

open_case(Options, open(Leads)) :-
    option(only(Side), Options, _),
    option(technique(Technique), Options, _),
    findall(Technique-stuck([]),
            (   technique(Side, Technique),
                \+ ( option(last_resorts(false), Options), last_resort(Technique) )
            ),
            Leads).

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
    ;   follow(Leads, Program, Target, Effort, [Technique-Result|Followed], Case)
    ).

attempt(Technique, Program, Target, Effort, Result) :-
    once(Technique:attempt(Program, Target, Effort, Attempted)),
    (   ( Attempted = stuck(_) ; Attempted = exhausted(_) )
    ->  Result = Attempted
    ;   checked_verdict(Program, Target, Attempted, Verdict)
    ->  Result = decided(Verdict)
    ;   Result = stuck([rejected_proof(Technique)])
    ).

%!  case_verdict(+Case:compound, +Outcome:any, -Verdict:compound) is det.
%
%   The verdict when work on Case ended with the Outcome of within_limits/3.
%
%   @error existence_error if the case is open because a library is not installed.

case_verdict(decided(Verdict), _, Verdict).
case_verdict(open(Leads), Outcome, unknown(Reasons)) :-
    findall(Reason, (member(_-Result, Leads), arg(1, Result, Given), member(Reason, Given)), All),
    (   memberchk(missing(Error), All)
    ->  throw(Error)
    ;   exclude(==(work_limit), All, Telling),
        foldl(add_new, Telling, [], Reversed),
        reverse(Reversed, Distinct),
        closing_reasons(Outcome, Distinct, Reasons)
    ).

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
    efforts(Options, Efforts),
    open_case(Options, Opened),
    Progress = progress(Opened),
    within_limits(Options,
                  with_memo(forall(member(Effort, Efforts),
                                   advance(Program, Target, Effort, Progress))),
                  Outcome),
    arg(1, Progress, Case),
    case_verdict(Case, Outcome, Verdict).

advance(Program, Target, Effort, Progress) :-
    arg(1, Progress, Case0),
    (   Case0 = decided(_)
    ->  true
    ;   pursue(Program, Target, Effort, Case0, Case),
        nb_setarg(1, Progress, Case)
    ).
