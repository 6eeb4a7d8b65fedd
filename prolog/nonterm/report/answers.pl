:- module(nonterm_answers,
          [ loop_answers/4              % +Recurrence, +Outline, +Budget, -Finding
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../analysis/budget').
:- use_module('../analysis/execution/interpreter').
:- use_module('../program').
:- use_module('../verdict').
:- use_module(activations).
:- use_module(proof_budget).
:- use_module(queries).
:- use_module(recurrence).
:- use_module(trends).

/** <module> Does a loop give endless answers, or hang?

The proof may say. A run settles it in two cases. If a call comes back to a variant of itself before
it has any answer, no answer follows. If a call and all the goals that wait for it come back as a
variant, that stretch repeats forever, and so does any answer within it. Otherwise the provers are
asked, and failing that the finding only tells what a trial run showed.
*/

trial_steps(2000).

%   Steps on large terms are dear, and a shorter run has to do then.

trial(Query, Steps, Run) :-
    trial_steps(Most),
    with_budget(200_000,
                ( Steps = Most, query_run(Query, limits(Steps, 100), Run) ),
                ( Steps = 250, query_run(Query, limits(Steps, 100), Run) )).

%!  loop_answers(+Recurrence:compound, +Outline:list, +Budget:any, -Finding:dict) is det.
%
%   Finding has `first_answers`, and may have `answers` and `answer_count`, which are certain, or
%   else `trial`. If Budget is `none`, no prover is asked.

loop_answers(Recurrence, Outline, Budget, Finding) :-
    recurrence_source(Recurrence, Source),
    recurrence_query(Recurrence, Query),
    trial(Query, Steps, run(Outcome, Answers)),
    pairs_keys_values(Answers, Times, Instances),
    ( length(First, 3), append(First, _, Instances) -> true ; First = Instances ),
    maplist(answer_text(Source, Query), First, Texts),
    impression(Outcome, Steps, Times, Impression),
    (   certain(Recurrence, Outline, Budget, trial(Steps, Times, Impression), Known)
    ->  true
    ;   Impression == none
    ->  Known = []
    ;   length(Times, Count),
        ( Impression == ongoing -> Ongoing = true ; Ongoing = false ),
        Known = [trial-json{answers:Count, ongoing:Ongoing}]
    ),
    dict_pairs(Finding, json, [first_answers-Texts|Known]).

impression(enough, _, _, Impression) =>
    Impression = ongoing.
impression(overrun(_), Steps, Times, Impression) =>
    ( last(Times, Last), Last * 4 > Steps -> Impression = ongoing ; Impression = stopped ).
impression(_, _, _, Impression) =>
    Impression = none.

certain(_, Outline, _, trial(_, [], _), [answers-finite, answer_count-0]) :-
    memberchk(first_answer(never), Outline).
certain(Recurrence, _, _, trial(Steps, Times, stopped), [answers-finite, answer_count-Count]) :-
    recurrence_query(Recurrence, Query),
    query_call(Query, Program, Root, Head),
    recurrence_trends(Recurrence, Trends),
    repeating(Trends),
    copy_term(Head, Goal),
    run_outcome(Program, call(Root, Goal, none), Steps, at_end, recurs(_, _, _)),
    length(Times, Count).
certain(Recurrence, _, Budget, trial(_, [], _), [answers-finite, answer_count-0]) :-
    Budget \== none,
    recurrence_source(Recurrence, Source),
    recurrence_query(Recurrence, Query),
    query_goal(Query, Goal),
    execution_outline(Source, once(Goal), Budget, _).
certain(_, Outline, _, _, [answers-Kind]) :-
    memberchk(answers(Kind), Outline).
certain(Recurrence, _, _, trial(_, Times, ongoing), [answers-endless]) :-
    recurrence_cycle(Recurrence, [First|Others]),
    activation_step(First, Start),
    integer(Start),
    last(Times, Latest),
    Latest > Start,
    resolvent(Recurrence, First, Resolvent),
    (   last(Others, Last)
    ->  resolvent(Recurrence, Last, Later),
        variant_terms(Resolvent, Later)
    ;   Resolvent = [_Generator]-_
    ).
certain(Recurrence, _, Budget, trial(_, [_|_], Impression), [answers-Kind]) :-
    Budget \== none,
    Impression \== ongoing,
    recurrence_source(Recurrence, Source),
    recurrence_query(Recurrence, Query),
    query_goal(Query, Goal),
    execution_outline(Source, Goal, Budget, Outline),
    memberchk(answers(Kind), Outline).

%   The call of Activation, the goals that wait for it, and the state of the world.

resolvent(Recurrence, Activation, [Call|Goals]-State) :-
    recurrence_query(Recurrence, Query),
    query_call(Query, Program, Root, Head),
    activation_point(Activation, Point),
    trial_steps(Steps),
    copy_term(Head, Goal),
    run_until(Program, call(Root, Goal, none), Steps, at_end, Point,
              paused([Leaf|Goals], State, _)),
    ( Leaf = call(_, Call, _) -> true ; Leaf = builtin(Call, _) ),
    \+ ( member(Body, Goals), body_goal(Body, Part), memberchk(Part, [cut, unknown]) ).

execution_outline(Source, Goal, Budget, Outline) :-
    budget_options(Budget, [only(loops), technique(nonterm_execution_loops), max_effort(2)],
                   Options),
    subject_verdict(Source, query(Goal), Options, Verdict),
    Verdict = loops(_, _),
    ( subject_outline(Source, query(Goal), Verdict, Outline) -> true ; Outline = [] ).
