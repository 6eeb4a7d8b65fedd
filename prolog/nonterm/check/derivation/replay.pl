:- module(nonterm_check_replay,
          [ reaches//5,                 % +Rules, +From, +Steps, +To, -Calls
            solves//3,                  % +Rules, +Calls, +Steps
            replay//4,                  % +Steps, +Rules, +Goals0, -Goals
            only_goal/2                 % +Call, -Goals
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module(powers).

/** <module> Replaying the steps of a left derivation

Each step resolves the first goal.

| step | meaning |
|---|---|
| `clause(N)` | with its predicate's Nth clause |
| `branch(N)` | the first or second branch of a disjunction |
| `unify` | a goal of `=`/2 |
| `lemma(Name)` | with a lemma |
| `premise` | the goal is the premise of the lemma being proved |
| `with(Values, Step)` | Values instantiate the variables of the clause or the lemma first |

`Rules` is rules(Program, Algebra, Lemmas, Premise). `Lemmas` maps a name to `Shared-Statement`,
where the variables of `Shared` are not renamed. A call is written `Key-Goal`. A goal is
`Body-Callers`, with a step(Goal, At) for each caller, nearest first. The grammar rules list the
origins of the clauses used.
*/

%!  reaches(+Rules:compound, +From:pair, +Steps:list, +To:pair, -Calls:list)// is semidet.
%
%   Steps lead from the call From to the call To. Calls has the calls on the way, last first.

reaches(Rules, From, Steps, Key-Goal, [step(Call, At)|Callers]) -->
    { only_goal(From, Goals0) },
    replay(Steps, Rules, Goals0, Goals),
    { first_goal(Goals, call(Key, Call, At), Callers, _),
      meet(Rules, Call, Goal)
    }.

%!  solves(+Rules:compound, +Calls:list(pair), +Steps:list)// is semidet.
%
%   Steps solve the conjunction of Calls.

solves(Rules, Calls, Steps) -->
    { maplist(only_goal, Calls, Lists),
      append(Lists, Goals)
    },
    replay(Steps, Rules, Goals, Left),
    { Left == [] }.

%!  only_goal(+Call:pair, -Goals:list) is semidet.

only_goal(Key-Goal, [call(Key, Goal, at(none, 0))-[]]) :-
    ground(Key),
    callable(Goal).

%!  replay(+Steps:list, +Rules:compound, +Goals0:list, -Goals:list)// is semidet.

replay(Steps, Rules, Goals0, Goals) -->
    { is_list(Steps) },
    steps(Steps, Rules, Goals0, Goals).

steps([], _, Goals0, Goals) -->
    { expose(Goals0, Goals) }.
steps([Written|Steps], Rules, Goals0, Goals) -->
    { step_values(Written, Step, Values),
      first_goal(Goals0, Goal, Callers, Rest)
    },
    step(Step, Values, Rules, Goal, Body),
    { descend(Goal, Callers, Inner) },
    steps(Steps, Rules, [Body-Inner|Rest], Goals).

step_values(Written, Step, Values) :-
    nonvar(Written),
    (   Written = with(Values, Step)
    ->  true
    ;   Step = Written
    ),
    ground(Step).

descend(Goal, Callers, Inner) :-
    (   Goal = call(_, Call, At)
    ->  Inner = [step(Call, At)|Callers]
    ;   Inner = Callers
    ).

step(clause(Number), Values, Rules, call(Key, Goal, _), Body) -->
    { Rules = rules(Program, Algebra, _, _),
      program_clauses(Program, Key, Clauses),
      nth1(Number, Clauses, Clause),
      copy_term(Clause, clause(Head, Body, Origin)),
      ordinary(Algebra, Head-Body),
      has_values(Head-Body, Values),
      meet(Rules, Goal, Head)
    },
    [Origin].
step(branch(Number), _, _, or(Left, Right), Body) -->
    { nth1(Number, [Left, Right], Body) }.
step(unify, _, Rules, builtin(Left = Right, _), true) -->
    { meet(Rules, Left, Right) }.
step(lemma(Name), Values, Rules, call(Key, Goal, At), Body) -->
    { Rules = rules(_, _, Lemmas, _),
      get_assoc(Name, Lemmas, Shared-Statement),
      copy_term(Shared-Statement, Shared-Copy),
      has_values(Copy, Values),
      statement_body(Copy, Key-Head, At, Body),
      meet(Rules, Goal, Head)
    }.
step(premise, _, Rules, call(Key, Goal, _), true) -->
    { Rules = rules(_, _, _, Key-Premise),
      meet(Rules, Goal, Premise)
    }.

%   Nothing is known of the goals that follow the premise of calls/2, so `fail` bars the way.

statement_body(holds(Head), Head, _, true).
statement_body(follows(Head, Key-Goal), Head, At, call(Key, Goal, At)).
statement_body(calls(Head, Key-Goal), Head, At, and(call(Key, Goal, At), fail)).

has_values(Term, Values) :-
    term_variables(Term, Variables),
    unify_with_occurs_check(Variables, Values).

meet(rules(_, Algebra, _, _), Left, Right) :-
    normal_form(Algebra, Left, NormalLeft),
    normal_form(Algebra, Right, NormalRight),
    unify_with_occurs_check(NormalLeft, NormalRight).

first_goal(Goals, Goal, Callers, Rest) :-
    expose(Goals, [Goal-Callers|Rest]).

expose([true-_|Rest], Goals) =>
    expose(Rest, Goals).
expose([and(Left, Right)-Callers|Rest], Goals) =>
    expose([Left-Callers, Right-Callers|Rest], Goals).
expose([scope(Body)-Callers|Rest], Goals) =>
    expose([Body-Callers|Rest], Goals).
expose(Exposed, Goals) =>
    Goals = Exposed.
