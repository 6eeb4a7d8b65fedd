:- module(nonterm_check_finite_measures,
          [ loop_entry_facts/5,         % +Measure, +Role, +Goal, +Stated, -Facts
            asked_of_caller/3,          % +Role, +Stated, -Needed
            of_one_call/1,              % +Flag
            outside_answer/2,           % +Answer, -Plain
            may_start/3,                % +State, +Program, +Key
            claim_holds/5,              % +Claim, +Program, +Caller, +Callee, +State
            final_answer/4              % +Measure, +Program, +Key, +Answer
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module(flags).

/** <module> What a measure requires where the loop is entered, recurs and answers

Most flags are relative. The first call of the loop fixes what is bounded, and every call of the
loop fixes what has been visited, so those flags cross such a call only as is said here.
*/

%!  loop_entry_facts(+Measure:any, +Role:compound, +Goal:callable, +Stated:list(pair),
%!                   -Facts:list(pair)) is semidet.

loop_entry_facts(Measure, Role, Goal, Stated, Facts) :-
    (   Role = first(Position)
    ->  convlist(given_at_start, Stated, Given),
        append(Given, Stated, Known)
    ;   Role = inner(Position),
        Known = Stated
    ),
    integer(Position),
    (   Measure = visited(_)
    ->  arg(Position, Goal, Visited),
        Facts = [Visited-seen, Visited-covers|Known]
    ;   Measure == tables
    ->  maplist(open_part(state(tables, proved, Known)), Known, Facts)
    ;   Facts = Known
    ).

given_at_start(Term-Flag, Term-bounded(0)) :-
    holds(state(none, proved, [Value-Flag]), ground, Value).

open_part(State, Term-Flag, Fact) :-
    ( Flag == any, \+ holds(State, ground, Term) -> Fact = Term-unchanged ; Fact = Term-Flag ).

%!  asked_of_caller(+Role:any, +Stated:pair, -Needed:pair) is semidet.
%
%   The callee may rely on Stated if the caller knows Needed.

asked_of_caller(Role, Term-Stated, Term-Needed) :-
    ground(Stated),
    needed(Role, Stated, Needed).

needed(Role, each(Stated), Needed) =>
    Needed = each(Inner),
    needed(Role, Stated, Inner).
needed(Role, arg(Functor, Position, Stated), Needed) =>
    Needed = arg(Functor, Position, Inner),
    needed(Role, Stated, Inner).
needed(inner(_), recent, Needed) =>
    Needed = new.
needed(Role, Stated, Needed) =>
    Needed = Stated,
    (   Role == plain
    ->  Stated \== unchanged
    ;   memberchk(Stated, [any, ground, number, integer, natural, sorted, assoc])
    ->  true
    ;   Role = inner(_),
        memberchk(Stated, [bounded(_), low(_), high(_)])
    ).

%!  of_one_call(+Flag:any) is semidet.
%
%   No answer may pass Flag on.

of_one_call(seen).
of_one_call(unchanged).
of_one_call(each(Flag)) :-
    of_one_call(Flag).
of_one_call(arg(_, _, Flag)) :-
    of_one_call(Flag).

%!  outside_answer(+Answer:pair, -Plain:pair) is det.

outside_answer(Goal-Facts, Goal-Absolute) :-
    convlist(outside_fact, Facts, Absolute).

outside_fact(Term-Flag, Term-Outside) :-
    outside_flag(Flag, Outside).

outside_flag(each(Flag), Outside) =>
    Outside = each(Inner),
    outside_flag(Flag, Inner).
outside_flag(arg(Functor, Position, Flag), Outside) =>
    Outside = arg(Functor, Position, Inner),
    outside_flag(Flag, Inner).
outside_flag(Flag, Outside) =>
    (   memberchk(Flag, [bounded(_), low(_), high(_)])
    ->  Outside = ground
    ;   memberchk(Flag, [apart, absent, misplaced, swapped])
    ->  Outside = Flag
    ;   needed(first(0), Flag, Outside)
    ).

%!  may_start(+State:compound, +Program, +Key) is semidet.

may_start(state(Measure, _, _), Program, Key) :-
    ( Measure == tables -> \+ program_tabling(Program, Key, none) ; true ).

%!  claim_holds(+Claim:any, +Program, +Caller:pair, +Callee:pair, +State:compound) is semidet.
%
%   Caller is Role-Goal and Callee is Key-Position-Goal. Claim is `keeps`, `spends` or
%   spends_unless(A, B), where A and B are identical. A chain of calls leaves the first call only
%   once, so that step may spend although the measure stays.

claim_holds(Claim, Program, Role-Origin, Key-Position-Goal, State) :-
    State = state(Measure, _, _),
    arg(1, Role, From),
    change(Measure, Program, From-Origin, Key-Position-Goal, State, Change),
    (   ( Change == falls ; Role = first(_) ; Claim == keeps )
    ->  true
    ;   Claim = spends_unless(A, B),
        A == B
    ).

change(visited(_), _, _, _-Position-Goal, State, Change) :-
    arg(Position, Goal, Visited),
    holds(State, covers, Visited),
    ( holds(State, grown, Visited) -> Change = falls ; Change = stays ).
change(inversions(_, _), _, From-Origin, _-Position-Goal, State, Change) :-
    arg(From, Origin, Before),
    arg(Position, Goal, After),
    holds(State, ground, Before-After),
    ( holds(State, swapped, Before-After) -> Change = falls ; Before == After, Change = stays ).
change(tables, Program, _, Key-_-Goal, State, Change) :-
    table_key(Program, Key, Goal, Indices, _),
    forall(member(Index, Indices), one_of_few(Index, State)),
    ( program_tabling(Program, Key, none) -> Change = stays ; Change = falls ).

one_of_few(Term, State) :-
    (   holds(State, unchanged, Term)
    ->  true
    ;   term_variables(Term, Variables),
        exclude(untouched(State), Variables, Bound),
        maplist(holds(State, bounded(20)), Bound)
    ).

% At most one argument is aggregated: two could come from different answers.
table_key(Program, Key, Goal, Indices, Values) :-
    Goal =.. [_|Arguments],
    (   program_tabling(Program, Key, moded(Modes))
    ->  split_arguments(Modes, Arguments, Indices, Values),
        Values = [_]
    ;   Indices-Values = Arguments-[]
    ).

split_arguments([], [], [], []).
split_arguments([Mode|Modes], [Argument|Arguments], Indices0, Values0) :-
    (   Mode == index
    ->  Indices0-Values0 = [Argument|Indices]-Values
    ;   Indices0-Values0 = Indices-[Mode-Argument|Values]
    ),
    split_arguments(Modes, Arguments, Indices, Values).

%!  final_answer(+Measure:any, +Program, +Key, +Answer:pair) is semidet.
%
%   Answers of this pattern change a table of Key only finitely often.

final_answer(Measure, Program, Key, Goal-Facts) :-
    (   program_tabling(Program, Key, none)
    ->  true
    ;   Measure == tables,
        State = state(tables, proved, Facts),
        table_key(Program, Key, Goal, Indices, Values),
        all_hold(State, [Goal-ground, Indices-bounded(20)]),
        forall(member(Mode-Value, Values),
               (   stops_improving(Mode, Program, Flags),
                   forall(member(Flag, Flags), holds(State, Flag, Value))
               ))
    ).

stops_improving(first, _, []).
stops_improving(min, _, [integer, low(20)]).
stops_improving(max, _, [integer, high(20)]).
stops_improving(min, _, [bounded(20)]).
stops_improving(max, _, [bounded(20)]).
stops_improving(lattice(Key), Program, [integer, Bound]) :-
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, [clause(Head, Body, _)]),
    Head =.. [_|Arguments],
    map_goals(Body, Goals),
    member(Operands, [[X, Y], [Y, X]]),
    join(Operands, Z, Form, Bound),
    Arguments-Goals =@= [X, Y, Z]-Form.

map_goals(builtin(Goal, _), Goal).
map_goals(if(builtin(C, _), builtin(T, _), builtin(E, _)), if(C, T, E)).

join([A, B], Z, Z is min(A, B), low(20)).
join([A, B], Z, Z is max(A, B), high(20)).
join([A, B], Z, if(Test, Z = Then, Z = Else), Bound) :-
    (   member(Operator, [<, =<, @<, @=<]),
        Lesser-Greater = A-B
    ;   member(Operator, [>, >=, @>, @>=]),
        Lesser-Greater = B-A
    ),
    Test =.. [Operator, A, B],
    member(Then-Else-Bound, [Lesser-Greater-low(20), Greater-Lesser-high(20)]).
