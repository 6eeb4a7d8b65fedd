:- module(nonterm_check_summaries_walk,
          [ clause_holds/5,             % +Reading, +Layer, +Cases, +Sizes, +Proofs
            fact_holds/2                % +Fact, +Cases
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(cases).
:- use_module(layers).
:- use_module(levels).
:- use_module(sizes).

/** <module> One walk through a clause, for all its cases

The goals that the walk has passed watch their variables, and give more when those rise. A
disjunction gives what all its branches give, and runs again, without its duties, when it is woken.
*/

:- set_prolog_flag(optimise, true).

% In a long clause, each branch would wake all the goals before it.
last_goal_that_looks_back(64).

%!  clause_holds(+Reading:compound, +Layer:nonneg, +Cases:compound, +Sizes:list, +Proofs:list)
%!      is semidet.
%
%   The clause meets the claims of Cases, and its answers have the relations Sizes.

clause_holds(reading(Head, Arguments, Unreached, Goals, Sources), Layer, Cases, Sizes, Proofs) :-
    cases_inputs(Cases, Inputs),
    assume_inputs(Inputs, Arguments),
    run(Goals, first, walk(Layer-Head, Unreached, Cases)),
    arg(1, Unreached, Dead),
    (   Dead /\ 1 =:= 1
    ->  true
    ;   cases_results(Cases, Results),
        results_hold(Results, Arguments, Dead),
        maplist(relation_proved(Head, Sources), Sizes, Proofs)
    ).

%!  fact_holds(+Fact:callable, +Cases:compound) is semidet.
%
%   The ground Fact has the result of each rule, whatever the premises: a short way through tables.

fact_holds(Fact, Cases) :-
    cases_results(Cases, Results),
    has_results(Results, Fact).

has_results([], _).
has_results([Result-_|Results], Fact) :-
    test_level(Result, Level, Position),
    arg(Position, Fact, Argument),
    ( Level =< 2 -> true ; Level == 3 -> number(Argument) ; integer(Argument) ),
    has_results(Results, Fact).

assume_inputs([], _).
assume_inputs([input(Position, Level, Mask)|Inputs], Arguments) :-
    arg(Position, Arguments, Levels),
    raise(Level, Levels, Mask, [], _),
    assume_inputs(Inputs, Arguments).

results_hold([], _, _).
results_hold([Result-Claimed|Results], Arguments, Dead) :-
    (   Result == false
    ->  Mask = 0
    ;   arguments_pass([Result], Arguments, -1, Mask)
    ),
    Claimed /\ \ (Mask \/ Dead) =:= 0,
    results_hold(Results, Arguments, Dead).

arguments_pass([], _, Mask, Mask).
arguments_pass([Test|Tests], Arguments, Mask0, Mask) :-
    test_level(Test, Level, Position),
    arg(Position, Arguments, Levels),
    level_mask(Level, Levels, Passed),
    Mask1 is Mask0 /\ Passed,
    arguments_pass(Tests, Arguments, Mask1, Mask).

tests_pass([], Mask, Mask).
tests_pass([Level-Levels|Tests], Mask0, Mask) :-
    level_mask(Level, Levels, Passed),
    Mask1 is Mask0 /\ Passed,
    tests_pass(Tests, Mask1, Mask).

run([], _, _).
run([Goal|Goals], Time, Walk) :-
    ( Time == first -> reach(Goal, Walk) ; true ),
    start(Goal, Time, Walk),
    run(Goals, Time, Walk).

% The duties of a goal, and what it sees at the moment when it runs.
reach(outer(Arguments, Modes), Walk) :-
    Walk = walk(_, _, Cases),
    cases_modes(Cases, All),
    open_cases(All, Walk, Open),
    unmet(Modes, Arguments, Cases, Open, 0).
reach(inner(Arguments, claims(_, Ranked, Lemmas, Heads), Goal, Sources, Descents), Walk) :-
    Walk = walk(_-Head, _, Cases),
    cases_rankings(Cases, Rankings),
    Edge = edge(Head, Goal, Arguments, Sources, Cases),
    maplist(call_falls(Walk, Lemmas, Heads, Edge), Rankings, Ranked, Descents).
reach(needs(Alternatives), Walk) :-
    Walk = walk(_, _, Cases),
    cases_modes(Cases, All),
    open_cases(All, Walk, Open),
    foldl(without_passing, Alternatives, Open, 0).
reach(answers(Arguments, _, Rules, Seen), Walk) :-
    (   memberchk(at_call(_, _), Rules)
    ->  convlist(seen_at_call(Arguments, Walk), Rules, Masks),
        nb_setarg(1, Seen, Masks)
    ;   true
    ).
reach(now(Tests, _, Seen), Walk) :-
    tests_pass(Tests, -1, Passed),
    true_now(Passed, Walk, Mask),
    nb_setarg(1, Seen, Mask).
reach(collect(Goals, Tests, _, Seen), Walk) :-
    findall(Passed, collected(Goals, Tests, Walk, Passed), [Passed]),
    true_now(Passed, Walk, Mask),
    nb_setarg(1, Seen, Mask).
reach(same(_, _, _), _).
reach(rule(_, _, _), _).
reach(either(_, _, _), _).

open_cases(Mask, walk(_, cell(Dead, _, _, _, _), _), Open) :-
    Open is Mask /\ \ Dead.

without_passing(Tests, Open0, Open) :-
    tests_pass(Tests, -1, Passed),
    Open is Open0 /\ \ Passed.

% Open has the cases of Open0 in which a call with these Arguments meets none of the Modes.
unmet([], _, _, Open, Open).
unmet([Mode|Modes], Arguments, Cases, Open0, Open) :-
    (   Open0 == 0
    ->  Open = 0
    ;   mode_met(Mode, Arguments, Cases, -1, Met),
        Open1 is Open0 /\ \ Met,
        unmet(Modes, Arguments, Cases, Open1, Open)
    ).

mode_met([], _, _, Mask, Mask).
mode_met([Premise|Premises], Arguments, Cases, Mask0, Mask) :-
    (   atom(Premise)
    ->  assumed(Premise, Cases, Assumed),
        Mask1 is Mask0 /\ Assumed
    ;   arguments_pass([Premise], Arguments, Mask0, Mask1)
    ),
    mode_met(Premises, Arguments, Cases, Mask1, Mask).

call_falls(Walk, Lemmas, Heads, Edge, Rank-Modes, ranked(Lower, CalleeModes), Descents) :-
    Walk = walk(Layer-_, _, _),
    Edge = edge(_, Goal, Arguments, _, Cases),
    open_cases(Modes, Walk, Reached),
    unmet(Lemmas, Arguments, Cases, Reached, Open),
    (   Open == 0
    ->  true
    ;   unmet(CalleeModes, Arguments, Cases, Open, 0),
        (   Descents == transient
        ->  Below is Layer - 1,
            stays_within(Goal, Heads, Below)
        ;   stays_within(Goal, Heads, Layer),
            rank_falls(Rank, Lower, Descents, Edge, Open)
        )
    ).

seen_at_call(Arguments, Walk, at_call(Tests, _), Mask) :-
    arguments_pass(Tests, Arguments, -1, Passed),
    true_now(Passed, Walk, Mask).

% The premises of a rule/2 may come true only later, so its case knows now just what bit 0 does.
true_now(Passed, walk(_, _, Cases), Mask) :-
    (   Passed /\ 1 =:= 1
    ->  Mask = -1
    ;   cases_at_call(Cases, AtCall),
        Mask is Passed /\ AtCall
    ).

collected(Goals, Tests, Walk, Passed) :-
    run(Goals, first, Walk),
    !,
    Walk = walk(_, cell(Dead, _, _, _, _), _),
    tests_pass(Tests, -1, Mask),
    Passed is Mask \/ Dead.

start(outer(_, _), _, _).
start(inner(_, _, _, _, _), _, _).
start(needs(_), _, _).
start(answers(Arguments, Cells, Rules, Seen), _, Walk) :-
    keep_active(answers(Arguments, Cells, Rules, Seen), Cells, Walk).
start(same(X, Y, Cells), _, Walk) :-
    keep_active(same(X, Y, Cells), Cells, Walk).
start(rule(Tests, Results, Cells), _, Walk) :-
    keep_active(rule(Tests, Results, Cells), Cells, Walk).
start(now(_, Results, seen(Mask)), _, Walk) :-
    raise_all(Results, Mask, [], Woken),
    wake(Woken, Walk).
start(collect(_, _, Results, Seen), Time, Walk) :-
    start(now([], Results, Seen), Time, Walk).
start(either(Number, Cells, Branches), Time, Walk) :-
    last_goal_that_looks_back(Last),
    ( Time == first, Number =< Last -> Muted = [] ; Muted = Cells ),
    join(Cells, Branches, Time-Muted, Walk, Woken),
    enqueue_all(Woken, [], Agenda),
    watch(Cells, watcher(idle, either(Cells, Branches))),
    settle(Agenda, Walk).

keep_active(Goal, Cells, Walk) :-
    watch(Cells, watcher(idle, Goal)),
    give(Goal, Walk, Woken),
    wake(Woken, Walk).

wake([], _).
wake([Watchers|Woken], Walk) :-
    enqueue_all([Watchers|Woken], [], Agenda),
    settle(Agenda, Walk).

enqueue_all([], Agenda, Agenda).
enqueue_all([Watchers|Woken], Agenda0, Agenda) :-
    enqueue(Watchers, Agenda0, Agenda1),
    enqueue_all(Woken, Agenda1, Agenda).

enqueue([], Agenda, Agenda).
enqueue([Watcher|Watchers], Agenda0, Agenda) :-
    (   arg(1, Watcher, idle)
    ->  setarg(1, Watcher, queued),
        enqueue(Watchers, [Watcher|Agenda0], Agenda)
    ;   enqueue(Watchers, Agenda0, Agenda)
    ).

% A disjunction gives all that it can in one go, so it does not wake itself.
settle([], _).
settle([Watcher|Agenda0], Walk) :-
    arg(2, Watcher, Goal),
    give(Goal, Walk, Woken),
    (   Goal = either(_, _)
    ->  enqueue_all(Woken, Agenda0, Agenda),
        setarg(1, Watcher, idle)
    ;   setarg(1, Watcher, idle),
        enqueue_all(Woken, Agenda0, Agenda)
    ),
    settle(Agenda, Walk).

give(answers(Arguments, _, Rules, seen(Masks)), walk(_, Unreached, _), Woken) :-
    apply_rules(Rules, Masks, Arguments, Unreached, [], Woken).
give(same(X, Y, _), _, Woken) :-
    share(X, Y, [], Woken1),
    share(Y, X, Woken1, Woken).
give(rule(Tests, Results, _), _, Woken) :-
    tests_pass(Tests, -1, Mask),
    raise_all(Results, Mask, [], Woken).
give(either(Cells, Branches), Walk, Woken) :-
    join(Cells, Branches, again-Cells, Walk, Woken).

apply_rules([], _, _, _, Woken, Woken).
apply_rules([Rule|Rules], Seen0, Arguments, Unreached, Woken0, Woken) :-
    (   Rule = rule(Tests, Result)
    ->  arguments_pass(Tests, Arguments, -1, Mask),
        Seen = Seen0
    ;   Rule = at_call(_, Result),
        Seen0 = [Mask|Seen]
    ),
    (   Mask == 0
    ->  Woken1 = Woken0
    ;   Result == false
    ->  raise(1, Unreached, Mask, Woken0, Woken1)
    ;   test_level(Result, Level, Position),
        arg(Position, Arguments, Levels),
        raise(Level, Levels, Mask, Woken0, Woken1)
    ),
    apply_rules(Rules, Seen, Arguments, Unreached, Woken1, Woken).

share(From, To, Woken0, Woken) :-
    (   From = cell(Spine, Ground, Number, Integer, _)
    ->  true
    ;   level_mask(1, From, Spine),
        level_mask(2, From, Ground),
        Number-Integer = 0-0
    ),
    raise_masks(masks(Spine, Ground, Number, Integer), To, Woken0, Woken).

raise_masks(masks(Spine, Ground, Number, Integer), Levels, Woken0, Woken) :-
    raise(4, Levels, Integer, Woken0, Woken1),
    ( Number == Integer -> Woken2 = Woken1 ; raise(3, Levels, Number, Woken1, Woken2) ),
    raise(2, Levels, Ground, Woken2, Woken3),
    raise(1, Levels, Spine, Woken3, Woken).

raise_all([], _, Woken, Woken).
raise_all([Level-Levels|Results], Mask, Woken0, Woken) :-
    raise(Level, Levels, Mask, Woken0, Woken1),
    raise_all(Results, Mask, Woken1, Woken).

% While the branches run, the cells Muted wake no goal from outside.
join(Cells, Branches, Time-Muted, Walk, Woken) :-
    Walk = walk(_, Unreached, _),
    maplist(branch_masks(Cells, Time, Muted, Walk), Branches, [First|Others]),
    foldl(common, Others, First, Dead-Masks),
    raise(1, Unreached, Dead, [], _),
    foldl(raise_masks, Masks, Cells, [], Woken).

branch_masks(Cells, Time, Muted, Walk, branch(Goals, _, Slot), Dead-Masks) :-
    findall(Result, ( unwatch(Muted), after_branch(Cells, Time, Walk, Goals, Result) ),
            [Dead-Masks]),
    (   Time == first,
        Dead /\ 1 =:= 1
    ->  nb_setarg(1, Slot, dead)
    ;   true
    ).

after_branch(Cells, Time, Walk, Goals, Dead-Masks) :-
    run(Goals, Time, Walk),
    !,
    Walk = walk(_, cell(Dead, _, _, _, _), _),
    masks_unless(Cells, Dead, Masks).

masks_unless([], _, []).
masks_unless([cell(S0, G0, N0, I0, _)|Cells], Dead, [masks(S, G, N, I)|Masks]) :-
    S is S0 \/ Dead,
    G is G0 \/ Dead,
    N is N0 \/ Dead,
    I is I0 \/ Dead,
    masks_unless(Cells, Dead, Masks).

common(Dead1-Masks1, Dead2-Masks2, Dead-Masks) :-
    Dead is Dead1 /\ Dead2,
    common_masks(Masks1, Masks2, Masks).

common_masks([], [], []).
common_masks([masks(S1, G1, N1, I1)|Masks1], [masks(S2, G2, N2, I2)|Masks2],
             [masks(S, G, N, I)|Masks]) :-
    S is S1 /\ S2,
    G is G1 /\ G2,
    N is N1 /\ N2,
    I is I1 /\ I2,
    common_masks(Masks1, Masks2, Masks).
