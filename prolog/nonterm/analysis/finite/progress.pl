:- module(nonterm_finite_progress,
          [ starting_facts/5,           % +Role, +Measure, +Goal, +Facts0, -Facts
            recursive_step/6,           % +Program, +Caller, +Callee, +Known, -Position, -Falls
            site_progress/3,            % +Falls, +Variables, -Progress
            answer_settles/3            % +Program, +Key, +Answer
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module(flags).
:- use_module(knowledge).

/** <module> What each measure asks of a recursive call

A measure is visited(Set), inversions(Order, Part) or `tables`; docs/finite.md explains them.
*/

%!  starting_facts(+Role:any, +Measure:any, +Goal:callable, +Facts0:list(pair),
%!                 -Facts:list(pair)) is det.
%
%   Facts hold when a call with the pattern Goal-Facts0 starts. The first call of the loop sets
%   what counts as bounded, and each call of the loop sets what counts as visited.

starting_facts(plain, _, _, Facts0, Facts) =>
    Facts = Facts0.
starting_facts(Role, Measure, Goal, Facts0, Facts) =>
    (   Role = first(_),
        Measure \= inversions(_, _)
    ->  foldl(bounded_if_ground, Facts0, Facts1, [])
    ;   Facts1 = Facts0
    ),
    arg(1, Role, Position),
    measure_facts(Measure, Goal, Position, Facts1, Facts).

bounded_if_ground(Term-Flag) -->
    [Term-Flag],
    ( { entails(Flag, ground) } -> [Term-bounded(0)] ; [] ).

measure_facts(visited(_), Goal, Position, Facts, [Set-covers, Set-seen|Facts]) :-
    arg(Position, Goal, Set).
measure_facts(inversions(_, _), _, _, Facts, Facts).
measure_facts(tables, _, _, Facts0, Facts) :-
    initial_knowledge(tables, proved, Facts0, Known),
    maplist(unchanged_if_open(Known), Facts0, Facts).

unchanged_if_open(Known, Term-Flag0, Term-Flag) :-
    ( Flag0 == any, \+ has(Known, Term, ground) -> Flag = unchanged ; Flag = Flag0 ).

%!  recursive_step(+Program, +Caller:compound, +Callee:pair, +Known:compound, -Position:nonneg,
%!                 -Falls:boolean) is semidet.
%
%   The measure, read at Position of the callee, does not rise. Caller is Key-Role-Goal and Callee
%   is Key-Goal.

recursive_step(Program, Caller-Role-Origin, Key-Goal, Known, Position, Falls) :-
    knowledge_measure(Known, Measure),
    arg(1, Role, From),
    (   Measure == tables
    ->  Position = 0,
        index_arguments(Program, Key, Goal, Indices, _),
        maplist(has_few_variants(Known), Indices),
        ( program_tabling(Program, Key, none) -> Falls = false ; Falls = true )
    ;   ( Caller == Key -> Position = From ; true ),
        compound(Goal),
        arg(From, Origin, Before),
        arg(Position, Goal, After),
        step(Measure, Before, After, Known, Falls)
    ),
    !.

step(visited(_), _, After, Known, Falls) :-
    has(Known, After, covers),
    (   has(Known, After, grown)
    ->  Falls = true
    ;   \+ adds_unbounded_state(After, Known),
        Falls = false
    ).
step(inversions(_, _), Before, After, Known, Falls) :-
    has(Known, Before-After, ground),
    ( Before == After -> Falls = false ; has(Known, Before-After, swapped), Falls = true ).

% Another plan may bound it; this one would only yield a model that loops.
adds_unbounded_state(List, Known) :-
    subsumes_term([_|_], List),
    List = [Head|_],
    measured_key(Known, Head, Key),
    has(Known, Key, recent).

has_few_variants(Known, Argument) :-
    (   has(Known, Argument, unchanged)
    ->  true
    ;   term_variables(Argument, Variables),
        forall(member(Variable, Variables),
               ( free_in(Known, Variable) ; level(Known, Variable, bounded, _) ))
    ).

index_arguments(Program, Key, Goal, Indices, Aggregated) :-
    Goal =.. [_|Arguments],
    (   program_tabling(Program, Key, moded(Modes))
    ->  exclude(==(index), Modes, [Mode]),
        once(nth1(Position, Modes, Mode)),
        nth1(Position, Arguments, Value, Indices),
        Aggregated = Mode-Value
    ;   Indices-Aggregated = Arguments-none
    ).

%!  site_progress(+Falls:boolean, +Variables:list, -Progress:any) is det.
%
%   Progress is `falls`, or stays(Equations) with an I-J for the Variables that are identical,
%   and an I-[] for those that are empty.

site_progress(true, _, falls).
site_progress(false, Variables, stays(Equations)) :-
    findall(Place-Other,
            (   nth1(Place, Variables, Value),
                (   Value == [],
                    Other = []
                ;   nth1(Other, Variables, Same),
                    Other < Place,
                    Same == Value
                )
            ),
            All),
    sort(All, Equations).

%!  answer_settles(+Program, +Key, +Answer:pair) is semidet.
%
%   A table of Key can take only finitely many answers of this pattern.

answer_settles(Program, Key, Goal-Facts) :-
    initial_knowledge(tables, proved, Facts, Known),
    has(Known, Goal, ground),
    index_arguments(Program, Key, Goal, Indices, Aggregated),
    level(Known, Indices, bounded, _),
    (   Aggregated = Mode-Value
    ->  aggregation(Mode, Program, Direction),
        settles(Direction, Mode, Value, Known)
    ;   true
    ).

settles(first, _, _, _) =>
    true.
settles(Side, _, Value, Known), has(Known, Value, integer) =>
    level(Known, Value, Side, _).
settles(_, Mode, Value, Known) =>
    atom(Mode),
    level(Known, Value, bounded, _).

aggregation(first, _, first).
aggregation(min, _, low).
aggregation(max, _, high).
aggregation(lattice(Key), Program, Side) :-
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, [clause(Head, Body, _)]),
    Head =.. [_, Old, New, Best],
    [Old, New, Best] =@= [_, _, _],
    chooses(Body, Best, A, B, Side),
    ( A-B == Old-New -> true ; A-B == New-Old ).

chooses(builtin(Result is min(A, B), _), Best, Left, Right, Side) =>
    Result == Best,
    Left-Right-Side = A-B-low.
chooses(builtin(Result is max(A, B), _), Best, Left, Right, Side) =>
    Result == Best,
    Left-Right-Side = A-B-high.
chooses(if(builtin(Test, _), builtin(Then, _), builtin(Else, _)), Best, Left, Right, Side) =>
    Test =.. [Operator, Left, Right],
    (   memberchk(Operator, [<, =<, @<, @=<])
    ->  Sides = low-high
    ;   memberchk(Operator, [>, >=, @>, @>=]),
        Sides = high-low
    ),
    (   Then-Else == (Best = Left)-(Best = Right)
    ->  Sides = Side-_
    ;   Then-Else == (Best = Right)-(Best = Left),
        Sides = _-Side
    ).
chooses(_, _, _, _, _) =>
    fail.
