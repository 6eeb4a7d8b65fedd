:- module(nonterm_proof_budget,
          [ new_budget/3,               % +Seconds, +Options, -Budget
            budget_part/3,              % +Budget, +Share, -Part
            budget_spent/1,             % +Budget
            budget_options/3,           % +Budget, +Extra, -Options
            within_budget/2,            % +Budget, :Goal
            proves/6,                   % +Budget, +Effort, +Side, +Source, +Subject, -Verdict
            proves_target/6             % +Budget, +Effort, +Side, +Program, +Target, -Verdict
          ]).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../verdict').
:- use_module('../verdict/decide').
:- use_module('../verdict/limits').

/** <module> Time for the many small proofs behind one explanation

A budget counts the CPU time of its thread, so that a busy machine gives the same explanation. It
also ends at the deadline/1 of its options, which is by the clock.
*/

:- meta_predicate within_budget(+, 0).

:- record budget(end, options).

%!  new_budget(+Seconds:number, +Options:list, -Budget:compound) is det.

new_budget(Seconds, Options, Budget) :-
    statistics(cputime, Now),
    End is Now + min(Seconds, 1.0e9),
    make_budget([end(End), options(Options)], Budget).

%!  budget_part(+Budget:compound, +Share:float, -Part:compound) is det.
%
%   Part ends when Share of what is left of Budget is spent.

budget_part(Budget, Share, Part) :-
    seconds_left(Budget, Left),
    Seconds is Left * Share,
    budget_options(Budget, Options),
    new_budget(Seconds, Options, Part).

%!  budget_spent(+Budget:compound) is semidet.

budget_spent(Budget) :-
    seconds_left(Budget, Seconds),
    Seconds =< 0.

seconds_left(Budget, Seconds) :-
    statistics(cputime, Now),
    budget_end(Budget, End),
    budget_options(Budget, Options),
    (   memberchk(deadline(Deadline), Options)
    ->  get_time(Clock),
        Seconds is min(End - Now, Deadline - Clock)
    ;   Seconds is End - Now
    ).

%!  budget_options(+Budget:compound, +Extra:list, -Options:list) is semidet.
%
%   Options for one more proof. Fails if Budget is spent. Their time limit is by the clock, hence
%   the slack.

budget_options(Budget, Extra, Options) :-
    seconds_left(Budget, Left),
    Left > 0,
    Seconds is Left + 0.25,
    budget_options(Budget, Given),
    append(Extra, [time_limit(Seconds)|Given], Options).

%!  within_budget(+Budget:compound, :Goal:callable) is semidet.
%
%   Run Goal once. Fails if Goal does, or if it meets the end of Budget or the memory limit.

within_budget(Budget, Goal) :-
    budget_options(Budget, [], Options),
    within_limits(Options, Goal, Outcome),
    Outcome == finished.

%!  proves(+Budget:compound, +Effort:between(1, 4), +Side:oneof([loops, terminates]), +Source,
%!         +Subject:compound, -Verdict:compound) is semidet.
%!  proves_target(+Budget:compound, +Effort:between(1, 4), +Side:oneof([loops, terminates]),
%!                +Program, +Target:compound, -Verdict:compound) is semidet.

proves(Budget, Effort, Side, Source, Subject, Verdict) :-
    budget_options(Budget, [max_effort(Effort), only(Side)], Options),
    subject_verdict(Source, Subject, Options, Verdict),
    functor(Verdict, Side, _).

proves_target(Budget, Effort, Side, Program, Target, Verdict) :-
    budget_options(Budget, [max_effort(Effort), only(Side)], Options),
    target_verdict(Program, Target, Options, Verdict),
    functor(Verdict, Side, _).
