:- module(nonterm_work_budget,
          [ with_budget/3,              % +Units, :Goal, :Otherwise
            spend/1                     % +Units
          ]).

/** <module> Budgets of work

Work is counted in inferences, so that answers repeat from run to run. A budget is polled rather
than enforced with call_with_inference_limit/3, which can strike inside the setup of a findall/3
and make the caller's own findall/3 lose answers.
*/

:- meta_predicate with_budget(+, 0, 0).

%!  with_budget(+Units:nonneg, :Goal:callable, :Otherwise:callable) is semidet.
%
%   Run Goal once, or Otherwise if it spends more than Units. Budgets do not nest.

with_budget(Units, Goal, Otherwise) :-
    statistics(inferences, Now),
    Last is Now + Units,
    catch(( b_setval(nonterm_budget, until(Last)),
            once(Goal),
            b_setval(nonterm_budget, [])
          ),
          nonterm_budget_spent,
          Otherwise).

%!  spend(+Units:evaluable) is det.
%
%   Poll the budget, if there is one, after charging it for work that took no inferences.

spend(Units) :-
    (   nb_current(nonterm_budget, Budget),
        Budget = until(Last0)
    ->  Last is Last0 - Units,
        nb_setarg(1, Budget, Last),
        statistics(inferences, Now),
        (   Now > Last
        ->  throw(nonterm_budget_spent)
        ;   true
        )
    ;   true
    ).
