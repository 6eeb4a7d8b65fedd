:- module(nonterm_faults,
          [ faulty_keys/4,              % +Summaries, +Proved, +Blocked, -Keys
            nearly_proved_keys/4,       % +Summaries, +Proved, +Blocked, -Keys
            called_mode/3               % +Program, +Key, -Mode
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../analysis/modes').
:- use_module('../program').
:- use_module(summaries).

/** <module> Where one more proof would help the most callers

A component is _at fault_ if the fast pass finds no mode for it, although it has no opaque goal and
all that it calls has one. It may belong to a library. Each predicate that it blocks gives it a
share of one vote, unless an opaque goal blocks that predicate too.
*/

%!  faulty_keys(+Summaries:compound, +Proved:list, +Blocked:list, -Keys:list) is det.
%
%   Keys stand for the components at fault that are among Blocked or block one of them, those with
%   the most votes first. The ordered set Proved has keys with a proof that the summaries cannot
%   cite, so that their callers need proofs of their own.

faulty_keys(Summaries, Proved, Blocked, Keys) :-
    obstacles(Summaries, Proved, Obstacles),
    findall(Component-Vote, ( member(Key, Blocked), vote(Obstacles, Key, Component, Vote) ), Votes),
    keysort(Votes, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(Total-Component, ( member(Component-Own, Groups), sum_list(Own, Total) ), Totals),
    sort(1, @>=, Totals, Ranked),
    pairs_values(Ranked, Faulty),
    foldl(representative(Summaries, Proved, Blocked), Faulty, Keys, []).

%!  nearly_proved_keys(+Summaries:compound, +Proved:list, +Blocked:list, -Keys:list) is det.
%
%   Those of Blocked that have at most two obstacles, fewest first. A caller's own proof may get
%   round one that a callee meets, but hardly round many.

nearly_proved_keys(Summaries, Proved, Blocked, Keys) :-
    obstacles(Summaries, Proved, Obstacles),
    findall(Count-Key,
            (   member(Key, Blocked),
                get_assoc(Key, Obstacles, Own),
                length(Own, Count),
                Count =< 2
            ),
            Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Keys).

%   Maps a key to the ordered set of its obstacles: `opaque`, and at_fault(First) for a component.

obstacles(Summaries, Proved, Obstacles) :-
    summaries_components(Summaries, Components),
    empty_assoc(Empty),
    foldl(noted(Summaries, Proved), Components, Empty, Obstacles).

noted(Summaries, Proved, Members, Obstacles0, Obstacles) :-
    findall(Obstacle,
            (   member(Member, Members),
                summary_blockers(Summaries, Member, Blockers),
                member(Blocker, Blockers),
                obstacle(Blocker, Proved, Obstacles0, Obstacle)
            ),
            Found),
    sort(Found, Distinct),
    (   Distinct == [own]
    ->  Members = [First|_],
        Own = [at_fault(First)]
    ;   ord_del_element(Distinct, own, Own)
    ),
    foldl(with_obstacles(Own), Members, Obstacles0, Obstacles).

obstacle(own(goal(_, _, _)), _, _, Obstacle) =>
    Obstacle = opaque.
obstacle(callee(Callee, _, _), Proved, Obstacles, Obstacle),
    \+ ord_memberchk(Callee, Proved),
    get_assoc(Callee, Obstacles, Below) =>
    member(Obstacle, Below).
obstacle(_, _, _, Obstacle) =>
    Obstacle = own.

with_obstacles(Own, Key, Obstacles0, Obstacles) :-
    put_assoc(Key, Obstacles0, Own, Obstacles).

vote(Obstacles, Key, First, Vote) :-
    get_assoc(Key, Obstacles, Own),
    \+ memberchk(opaque, Own),
    length(Own, Count),
    member(at_fault(First), Own),
    Vote is 1 / Count.

%   Each member would cost a proof of the whole component, and the first one's lemma often settles
%   the others. A library's component is of interest only where it is entered.

representative(Summaries, Proved, Blocked, First, Keys, Tail) :-
    summary_component(Summaries, First, Members),
    include(lacks_mode(Summaries), Members, Unsummarised),
    subtract(Unsummarised, Proved, Open),
    intersection(Open, Blocked, Asked),
    append(Asked, Open, Candidates),
    (   Candidates = [Next|_]
    ->  Keys = [Key|Tail],
        ( member(Key, Candidates), is_entered(Summaries, Members, Key) -> true ; Key = Next )
    ;   Keys = Tail
    ).

is_entered(Summaries, Members, Key) :-
    Members = [_, _|_],
    summaries_program(Summaries, Program),
    program_keys(Program, Callers),
    member(Caller, Callers),
    program_callees(Program, Caller, Callees),
    ord_memberchk(Key, Callees),
    \+ memberchk(Caller, Members),
    !.

lacks_mode(Summaries, Key) :-
    summary_modes(Summaries, Key, []).

%!  called_mode(+Program:compound, +Key:compound, -Mode:list(positive_integer)) is nondet.
%
%   Mode has all the positions of Key but those at which some caller passes a new variable.

called_mode(Program, Key, Mode) :-
    key_indicator(Key, _:_/Arity),
    positions(Arity, All),
    program_keys(Program, Keys),
    findall(Outputs,
            (   member(Caller, Keys),
                program_callees(Program, Caller, Callees),
                ord_memberchk(Key, Callees),
                Caller \== Key,
                program_clauses(Program, Caller, Clauses),
                member(Clause, Clauses),
                new_arguments(Clause, Key, Outputs)
            ),
            Sets),
    sort(Sets, Distinct),
    member(Outputs, Distinct),
    ord_subtract(All, Outputs, Mode).

new_arguments(clause(Head, Body, _), Key, Positions) :-
    findall(Head-Leaves, bagof(Leaf, body_goal(Body, Leaf), Leaves), [Copy-Goals]),
    append(Before, [call(Key, Goal, _)|_], Goals),
    compound(Goal),
    findall(Position,
            ( arg(Position, Goal, Argument), var(Argument), free_of_var(Argument, Copy-Before) ),
            Positions).
