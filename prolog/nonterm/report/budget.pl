:- module(nonterm_budget,
          [ new_budget/3,               % +Seconds, +Options, -Budget
            budget_part/3,              % +Budget, +Share, -Part
            budget_spent/1,             % +Budget
            budget_options/3,           % +Budget, +Extra, -Options
            proves/6                    % +Budget, +Effort, +Side, +Source, +Subject, -Verdict
          ]).
:- use_module(library(lists)).
:- use_module('../verdict').

/** <module> Time for the many small proofs behind one explanation

A budget counts the CPU time of its thread, so that a busy machine gives the same explanation.
*/

%!  new_budget(+Seconds:number, +Options:list, -Budget:compound) is det.

new_budget(Seconds, Options, budget(End, Options)) :-
    statistics(cputime, Now),
    End is Now + min(Seconds, 1.0e9).

%!  budget_part(+Budget:compound, +Share:float, -Part:compound) is det.
%
%   Part ends when Share of what is left of Budget is spent.

budget_part(Budget, Share, Part) :-
    seconds_left(Budget, Left),
    Seconds is Left * Share,
    arg(2, Budget, Options),
    new_budget(Seconds, Options, Part).

%!  budget_spent(+Budget:compound) is semidet.

budget_spent(Budget) :-
    seconds_left(Budget, Seconds),
    Seconds =< 0.

seconds_left(budget(End, _), Seconds) :-
    statistics(cputime, Now),
    Seconds is End - Now.

%!  budget_options(+Budget:compound, +Extra:list, -Options:list) is semidet.
%
%   Options for one more proof. Fails if Budget is spent. Their time limit is by the clock, hence
%   the slack.

budget_options(Budget, Extra, Options) :-
    seconds_left(Budget, Left),
    Left > 0,
    Seconds is Left + 0.25,
    Budget = budget(_, Given),
    append(Extra, [time_limit(Seconds)|Given], Options).

%!  proves(+Budget:compound, +Effort:between(1, 4), +Side:oneof([loops, terminates]), +Source,
%!         +Subject:compound, -Verdict:compound) is semidet.

proves(Budget, Effort, Side, Source, Subject, Verdict) :-
    budget_options(Budget, [max_effort(Effort), only(Side)], Options),
    subject_verdict(Source, Subject, Options, Verdict),
    functor(Verdict, Side, _).
