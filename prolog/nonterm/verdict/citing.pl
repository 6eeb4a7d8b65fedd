:- module(nonterm_citing,
          [ citing/2                    % +Summaries, :Goal
          ]).
:- use_module('../analysis/summaries/table').
:- use_module('../analysis/termination/citations').
:- use_module('../check/termination/cited').

/** <module> Handing the fast pass's results to the second stage
*/

:- meta_predicate citing(+, 0).

%!  citing(+Summaries:compound, :Goal:callable) is semidet.
%
%   Run Goal once. Its termination proofs cite Summaries, which have been checked, and neither make
%   nor check them again.

citing(Summaries, Goal) :-
    summaries_program(Summaries, Program),
    with_summaries(Summaries, with_checked_summaries(Program, summary_of(Summaries), Goal)).
