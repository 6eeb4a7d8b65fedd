:- module(nonterm_check_summaries_cases,
          [ claim_cases/4,              % +Arity, +Rules, +Ranked, -Cases
            cases_inputs/2,             % +Cases, -Inputs
            cases_results/2,            % +Cases, -Results
            cases_rankings/2,           % +Cases, -Rankings
            cases_modes/2,              % +Cases, -Mask
            cases_at_call/2,            % +Cases, -Mask
            assumed/3,                  % +Name, +Cases, -Mask
            test_level/3                % ?Test, ?Level, ?Subject
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).

/** <module> The claims of a predicate as cases, one for each bit of a mask

Each rule and each mode is a case in which its premises are taken to hold, so one walk through a
clause checks them all. Bit 0 is the case without premises. The mask -1 has all cases.
*/

:- set_prolog_flag(optimise, true).

%   inputs: input(Position, Level, Mask), for the cases that have this premise
%   results: Result-Mask, for each rule
%   rankings: Rank-Mask, with the modes of each ranking
%   modes: the cases that are modes
%   at_call: those whose premises hold from the time of the call
%   assumptions: Name-Mask, for each assumption of each mode

:- record cases(inputs, results, rankings, modes, at_call, assumptions).

%!  cases_inputs(+Cases:compound, -Inputs:list) is det.
%!  cases_results(+Cases:compound, -Results:list(pair)) is det.
%!  cases_rankings(+Cases:compound, -Rankings:list(pair)) is det.
%!  cases_modes(+Cases:compound, -Mask:integer) is det.
%!  cases_at_call(+Cases:compound, -Mask:integer) is det.

%!  test_level(?Test:compound, ?Level:between(1, 4), ?Subject:any) is nondet.

test_level(spine(X), 1, X).
test_level(ground(X), 2, X).
test_level(number(X), 3, X).
test_level(integer(X), 4, X).

%!  claim_cases(+Arity:nonneg, +Rules:list, +Ranked:list, -Cases:compound) is semidet.

claim_cases(Arity, Rules, Ranked, Cases) :-
    rule_cases(Rules, Results, 2, FirstMode, 0, AtCall, Premises, ModePremises),
    ranking_cases(Ranked, Rankings, FirstMode, End, ModePremises, Assumptions),
    msort(Premises, Sorted),
    merged_inputs(Sorted, Arity, Inputs),
    Modes is End - FirstMode,
    Timed is AtCall \/ Modes,
    Cases = cases(Inputs, Results, Rankings, Modes, Timed, Assumptions).

rule_cases([], [], Bit, Bit, AtCall, AtCall) -->
    [].
rule_cases([Rule|Rules], [Result-Mask|Results], Bit, End, AtCall0, AtCall) -->
    (   { Rule = rule([], Result) }
    ->  { Mask = 1, Next = Bit, AtCall1 = AtCall0 }
    ;   {   Rule = rule(Tests, Result)
        ->  AtCall1 = AtCall0
        ;   Rule = at_call(Tests, Result),
            AtCall1 is AtCall0 \/ Bit
        },
        { Mask = Bit, Next is Bit << 1 },
        premises(Tests, Bit, [], [])
    ),
    rule_cases(Rules, Results, Next, End, AtCall1, AtCall).

ranking_cases([], [], Bit, Bit, [], []).
ranking_cases([ranked(Rank, Modes)|Ranked], [Rank-Mask|Rankings], Bit, End, Inputs0, Assumed0) :-
    mode_cases(Modes, Bit, Next, Assumed0, Assumed, Inputs0, Inputs),
    Mask is Next - Bit,
    ranking_cases(Ranked, Rankings, Next, End, Inputs, Assumed).

mode_cases([], Bit, Bit, Assumed, Assumed) -->
    [].
mode_cases([Mode|Modes], Bit, End, Assumed0, Assumed) -->
    premises(Mode, Bit, Assumed0, Assumed1),
    { Next is Bit << 1 },
    mode_cases(Modes, Next, End, Assumed1, Assumed).

premises([], _, Assumed, Assumed) -->
    [].
premises([Premise|Premises], Bit, Assumed0, Assumed) -->
    (   { test_level(Premise, Level, Position) }
    ->  [input(Position, Level, Bit)],
        { Assumed1 = Assumed0 }
    ;   { memberchk(Premise, [finite_terms, integer_arithmetic, finite_input]),
          Assumed0 = [Premise-Bit|Assumed1]
        }
    ),
    premises(Premises, Bit, Assumed1, Assumed).

merged_inputs([], _, []).
merged_inputs([input(Position, Level, Mask)|Inputs], Arity, Merged) :-
    (   Inputs = [input(Position, Level, Other)|Rest]
    ->  Both is Mask \/ Other,
        merged_inputs([input(Position, Level, Both)|Rest], Arity, Merged)
    ;   between(1, Arity, Position),
        Merged = [input(Position, Level, Mask)|Later],
        merged_inputs(Inputs, Arity, Later)
    ).

%!  assumed(+Name:atom, +Cases:compound, -Mask:integer) is det.
%
%   Mask has the cases that make the assumption Name.

assumed(Name, Cases, Mask) :-
    cases_assumptions(Cases, Assumptions),
    foldl(add_assumed(Name), Assumptions, 0, Mask).

add_assumed(Name, Assumed-Bit, Mask0, Mask) :-
    ( Assumed == Name -> Mask is Mask0 \/ Bit ; Mask = Mask0 ).
