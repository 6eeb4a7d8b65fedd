:- module(nonterm_execution_trials,
          [ try_queries/5               % +Program, +Keys, +Target, +Effort, -Result
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').
:- use_module('../budget').
:- use_module('../derivation', [find_derivation/5]).
:- use_module(interpreter).
:- use_module(invariant).
:- use_module(witnesses).

/** <module> Trying one query after another, within a budget
*/

%   budget(?Effort, ?Inferences, ?Candidates, ?Steps, ?Schedule): the work in all, the queries to
%   try, the steps to run each, and the ways to widen, each after so many rounds of a recursion.

budget(1, 20 000, 4, 40, [fine-1]).
budget(2, 200 000, 100, 150, [fine-1, coarse-2, fine-3]).
budget(3, 1 500 000, 1000, 500, [fine-1, coarse-2, fine-3, fine-8, fine-30]).
budget(4, 8 000 000, 5000, 2000, [fine-2, coarse-4, fine-5, fine-14, fine-60, fine-600]).

%!  try_queries(+Program, +Keys:list, +Target:compound, +Effort:integer, -Result:any) is det.
%
%   Result is that of attempt/4. Keys are the predicates that Target reaches.

try_queries(Program, _, query(Key, Goal), Effort, Result) =>
    copy_term(Goal, Witness),
    budget(Effort, Inferences, _, _, _),
    (   (   \+ term_attvars(Witness, [])
        ;   with_budget(Inferences, finishes(Program, Key, Witness, Effort), fail)
        )
    ->  Result = exhausted([])
    ;   proved(Program, Key, Witness, Effort, 1, Proved)
    ->  Result = Proved
    ;   along_a_derivation(Program, query(Key, Witness), Effort, Result)
    ).
try_queries(Program, Keys, mode(Key, Mode), Effort, Result) =>
    budget(Effort, Inferences, _, _, _),
    (   with_budget(Inferences, first_proved(Program, Keys, Key, Mode, Effort, Proved), fail)
    ->  Result = Proved
    ;   along_a_derivation(Program, mode(Key, Mode), Effort, Result)
    ).

first_proved(Program, Keys, Key, Mode, Effort, Result) :-
    budget(Effort, _, Candidates, _, _),
    argument_sorts(Program, Keys, Key, Signature),
    limit(Candidates, candidate(Signature, Mode, Witness)),
    \+ finishes(Program, Key, Witness, Effort),
    proved(Program, Key, Witness, Effort, Effort, Result).

%   The search for derivations invents witnesses that enumeration would not reach. Where nothing
%   cuts, its branch is a loop as soon as nothing raises.

along_a_derivation(Program, Target, Effort, Result) :-
    (   derivation_loops(Program, Target, Effort, Proved)
    ->  Result = Proved
    ;   Result = stuck([work_limit])
    ).

derivation_loops(Program, Target, Effort, Result) :-
    Lower is Effort - 1,
    Lower > 0,
    find_derivation(Program, Target, Lower, Found, Branch),
    arg(1, Target, Key),
    (   loosened(Target, Found, Loose),
        find_derivation(Program, query(Key, Loose), Lower, Witness, Derivation)
    ;   Witness-Derivation = Found-Branch
    ),
    (   proved(Program, Key, Witness, Effort, 4, Result)
    ->  true
    ;   \+ cut_on_pure_path(Program, [Key], []),
        summaries(Program, Key, Witness, [start-end], Effort, 4, Summaries),
        Result = loops(Witness, uncut_branch(Derivation, Summaries))
    ).

%   A witness reads better, and raises less often, with its outputs unbound.

loosened(mode(_, Mode), Witness, Loose) :-
    Witness =.. [Name|Arguments],
    foldl(kept_argument(Mode), Arguments, Kept, 1, _),
    Loose =.. [Name|Kept],
    Loose \=@= Witness.

kept_argument(Mode, Argument, Kept, Position, Next) :-
    ( memberchk(Position, Mode) -> Kept = Argument ; true ),
    Next is Position + 1.

cut_on_pure_path(Program, Keys, Passed) :-
    findall(Body,
            (   member(Key, Keys),
                program_clauses(Program, Key, Clauses),
                member(clause(_, Body, _), Clauses)
            ),
            Bodies),
    (   (   member(Key, Keys), \+ program_tabling(Program, Key, none)
        ;   member(Body, Bodies), body_goal(Body, cut)
        )
    ->  true
    ;   append(Keys, Passed, Known),
        findall(Next, ( member(Body, Bodies), early_call(Body, Next) ), Called),
        sort(Called, Distinct),
        subtract(Distinct, Known, Further),
        Further \== [],
        cut_on_pure_path(Program, Further, Known)
    ).

early_call(and(Left, Right), Key) =>
    (   ( Left = if(_, _, _) ; Left = builtin(Goal, _), \+ functor(Goal, =, 2) )
    ->  fail
    ;   early_call(or(Left, Right), Key)
    ).
early_call(or(Left, Right), Key) =>
    member(Branch, [Left, Right]),
    early_call(Branch, Key).
early_call(scope(Body), Key) =>
    early_call(Body, Key).
early_call(Body, Key) =>
    Body = call(Key, _, _).

finishes(Program, Key, Witness, Effort) :-
    budget(Effort, _, _, Steps, _),
    run_outcome(Program, call(Key, Witness, none), Steps, finished).

%   One hard candidate must leave work for the next, so it gets one of Shares parts.

proved(Program, Key, Witness, Effort, Shares, loops(Witness, Certificate)) :-
    summaries(Program, Key, Witness, [], Effort, Shares, Certificate).

summaries(Program, Key, Witness, Allowed, Effort, Shares, Certificate) :-
    budget(Effort, Inferences, _, Steps, Schedule),
    length(Schedule, Ways),
    Share is 2 * Inferences // (Shares * (Ways + 1)),
    member(Way, Schedule),
    spend(0),
    Search = find_invariant(Program, Key, Witness, Allowed, precision(Way, Steps), Found),
    % Budgets do not nest; failing back restores the caller's.
    findall(Found, with_budget(Share, Search, fail), [Certificate]),
    !.
