:- module(nonterm_check_execution_tables,
          [ plainly_tabled/4,           % +Program, +Key, +Pattern, +Answers
            never_completes/3,          % +Program, +Entries, +Table
            reaches/3                   % +Program, +Key, ?Reached
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../types').
:- use_module(models).
:- use_module(ranges).
:- use_module(values).

/** <module> Tabled calls that never complete

Where nothing cuts, a table is complete only when it holds the answer of every derivation, and
when the tables of all calls that those derivations make are complete. Until then its first caller
gets no answer.

endless_table(Key, Goal, Stem, Growth) shows that this never happens for Goal. Stem is a path from
Goal to a tabled call C, and Growth is one of

  - answers(Base, Class, Measure, Rounds): the path Base gives C an answer in Class, and from any
    answer in Class the paths Rounds, each feeding on the one before, derive a further one;
  - calls(Class, Measure, Path): C is in Class, and from any call in Class, Path leads to a
    further one.

Class is a pattern. Measure is Number-Direction, and _further_ means that the Number-th unknown of
Class has grown into a larger term (`size`), or as an integer has gone `up` or `down`. A path lists
the choices of a derivation: the number of a clause or of a branch, `use` to give a call the
answer at hand, and `stop` to end at a call.
*/

%   `measured` is the unknown of a class that must grow, in `direction`.

:- record context(program, entries, measured, direction).

%!  reaches(+Program, +Key, ?Reached:compound) is nondet.

reaches(Program, Key, Reached) :-
    program_components(Program, [Key], Components),
    member(Component, Components),
    member(Reached, Component).

%!  plainly_tabled(+Program, +Key, +Pattern:pair, +Answers:list) is semidet.
%
%   Tabling changes only the order and the repeats of the Answers of calls of Pattern, or keeps
%   the best of them. Terms of type `any` are barred, as tables raise on cycles and constraints.

plainly_tabled(Program, Key, Pattern, Answers) :-
    forall(( reaches(Program, Key, Reached),
             program_clauses(Program, Reached, Clauses),
             member(clause(_, Body, _), Clauses)
           ),
           cuts_nothing(Body)),
    forall(( member(_-Unknowns, [Pattern|Answers]), member(_-Type, Unknowns) ),
           ground_type(Type)),
    (   program_tabling(Program, Key, variant)
    ->  true
    ;   best_argument(Program, Key, Position, _),
        pattern_term(Pattern, Goal),
        arg(Position, Goal, Best),
        free(Best),
        occurrences_of_var(Best, Goal, 1),
        term_variables(Goal, Variables),
        forall(( member(Answer, Answers), pattern_term(Answer, Values),
                 unify(Variables, Values, _)
               ),
               integer_valued(Best))
    ).

cuts_nothing(Body) :-
    (   ( Body = and(First, Second) ; Body = or(First, Second) )
    ->  cuts_nothing(First),
        cuts_nothing(Second)
    ;   Body = if(Test, Then, Else)
    ->  \+ body_goal(Test, call(_, _, _)),
        cuts_nothing(or(Then, Else))
    ;   Body = scope(Inner)
    ->  cuts_nothing(Inner)
    ;   Body = builtin(_, _)                    % a table would not see the world change
    ->  leaf_properties(Body, Properties),
        \+ memberchk(gets(_, _, _), Properties)
    ;   functor(Body, Name, _),
        memberchk(Name, [true, fail, call, undefined])
    ).

%   The table of Key keeps one integer at Position, which can only move in Direction.

best_argument(Program, Key, Position, Direction) :-
    program_tabling(Program, Key, moded(Arguments)),
    nth1(Position, Arguments, Mode, Others),
    maplist(==(index), Others),
    (   Mode = lattice(Join)
    ->  program_tabling(Program, Join, none),
        program_clauses(Program, Join, [clause(Head, builtin(Goal, _), _)]),
        member(Name, [max, min]),
        member(Operands, [[Old, New], [New, Old]]),
        Expression =.. [Name|Operands],
        Head =.. [_|Parameters],
        Parameters-Goal =@= [Old, New, Both]-(Both is Expression)
    ;   Name = Mode
    ),
    memberchk(Name-Direction, [max-up, min-down]),
    !.

%!  never_completes(+Program, +Entries:list, +Table:compound) is semidet.

never_completes(Program, Entries, Table) :-
    copy_term(Table, endless_table(Key, Goal, Stem, Growth)),
    ground(Key-Stem),
    \+ program_tabling(Program, Key, none),
    make_context([program(Program), entries(Entries)], Context),
    derive(Context, call(Key, Goal, none), Stem, none, [], stopped(Inner, Call, _)),
    \+ program_tabling(Program, Inner, none),
    concrete(Call),
    grows(Growth, Context, Inner, Call).

grows(calls(Class, Measure, Path), Context, Key, Call) :-
    context_program(Context, Program),
    program_tabling(Program, Key, variant),
    class_member(Class, Measure, Context, General),
    covers_exactly(Class, Call, _),
    derive(Context, call(Key, General, none), Path, none, [], stopped(Key, Next, Moved)),
    further(Class, Measure, Context, Moved, Next).
grows(answers(Base, Class, Measure, Rounds), Context, Key, Call) :-
    copy_term(Call, First),
    derive(Context, call(Key, First, none), Base, none, [], proved(_)),
    covers_exactly(Class, First, _),
    class_member(Class, Measure, Context, General),
    is_list(Rounds),
    kept(Context, Key, General-[], Kept),
    foldl(round(Context, Key, Call), Rounds, Kept, Last-Moved),
    further(Class, Measure, Context, Moved, Last).

class_member(Class, Number-Direction, Context, Term) :-
    context_measured(Context, Measured),
    context_direction(Context, Direction),
    valid_pattern(Class),
    integer(Number),
    atom(Direction),
    pattern_term(Class, Term),
    covers_exactly(Class, Term, Hidden),
    nth1(Number, Hidden, Measured).

covers_exactly(Class, Term, Hidden) :-
    covers(Class, Term, _, Hidden),
    has_type(Hidden, ground).

further(Class, Number-Direction, Context, Moved, Term) :-
    context_measured(Context, Measured),
    covers_exactly(Class, Term, Hidden),
    nth1(Number, Hidden, Value),
    (   Direction == size
    ->  compound(Value),
        contains_var(Measured, Value)
    ;   among(Value, Moved)
    ).

round(Context, Key, Call, Path, Answer-Moved0, Kept) :-
    copy_term(Call, Next),
    derive(Context, call(Key, Next, none), Path, offer(Key, Call, Answer), Moved0, proved(Moved)),
    kept(Context, Key, Next-Moved, Kept).

%   What the table holds once it has been given an answer. A table of best values may hold a
%   better one, so the value must already stand for all of those, and for nothing else.

kept(Context, Key, Answer-Moved, Answer-Moved) :-
    context_program(Context, Program),
    context_direction(Context, Direction),
    (   program_tabling(Program, Key, variant)
    ->  true
    ;   best_argument(Program, Key, Position, Direction),
        Answer =.. [_|Arguments],
        nth1(Position, Arguments, Best, Index),
        ground(Index),
        unknown_type(Best, integer(Low, High)),
        ( Direction == up -> High == unbounded ; Low == unbounded )
    ).

%   derive(+Context, +Call, +Path, +Offer, +Moved, ?Outcome): every step of Path succeeds whatever
%   the unknowns are. Moved has the integers that are known to lie beyond the measured one.

derive(Context, Call, Path, Offer, Moved, Outcome) :-
    is_list(Path),
    ground(Path),
    once(steps([first(Call)], Path, Offer, Moved, Context, Found)),
    Outcome = Found.

steps([], [], _, Moved, _, proved(Moved)).
steps([Body|Bodies], Path0, Offer, Moved0, Context, Outcome) :-
    (   Path0 == [stop],
        ( Body = call(Key, Goal, _) ; Body = first(call(Key, Goal, _)) )
    ->  Outcome = stopped(Key, Goal, Moved0)
    ;   Body = call(Key, Goal, _),
        Path0 = [use|Path]
    ->  Offer = offer(Key, Call, Answer),
        concrete(Goal),
        Goal =@= Call,
        unify(Goal, Answer, sure),
        steps(Bodies, Path, none, Moved0, Context, Outcome)
    ;   Body = builtin(_, _)
    ->  sure_builtin(Body, Context, Moved0, Moved),
        steps(Bodies, Path0, Offer, Moved, Context, Outcome)
    ;   expand(Body, Context, Path0, Path, Parts),
        append(Parts, Bodies, Rest),
        steps(Rest, Path, Offer, Moved0, Context, Outcome)
    ).

expand(true, _, Path, Path, []).
expand(scope(Body), _, Path, Path, [Body]).
expand(and(First, Second), _, Path, Path, [First, Second]).
expand(or(First, Second), _, [Number|Path], Path, [Branch]) :-
    integer(Number),
    nth1(Number, [First, Second], Branch).
expand(if(builtin(Goal, At), Then, Else), _, Path, Path, [Branch]) :-
    leaf_model(builtin(Goal, At), Model),
    (   Model == fail
    ->  Branch = Else
    ;   surely(Model),
        Branch = Then
    ).
expand(call(Key, Goal, At), Context, Path0, Path, Parts) :-
    context_program(Context, Program),
    \+ program_tabling(Program, Key, moded(_)),
    expand(first(call(Key, Goal, At)), Context, Path0, Path, Parts).
expand(first(call(Key, Goal, _)), Context, [Number|Path], Path, [Body]) :-
    context_program(Context, Program),
    context_entries(Context, Entries),
    \+ ( last(Path, stop), may_complete_early(Program, Entries, Key, Goal) ),
    integer(Number),
    program_clauses(Program, Key, Clauses),
    nth1(Number, Clauses, Clause),
    copy_term(Clause, clause(Head, Body, _)),
    unify(Head, Goal, sure).

%   The first answer of a ground call completes its table, and the rest of its work is dropped.

may_complete_early(Program, Entries, Key, Goal) :-
    \+ program_tabling(Program, Key, none),
    has_type(Goal, ground),
    memberchk(entry(Key, _, _, [_|_], _), Entries).

sure_builtin(Leaf, Context, Moved0, Moved) :-
    leaf_model(Leaf, Model),
    surely(Model),
    (   Leaf = builtin(Result is Expression, _),
        advances(Expression, Context, Moved0)
    ->  Moved = [Result|Moved0]
    ;   Moved = Moved0
    ).

advances(Expression, Context, Moved) :-
    context_measured(Context, Measured),
    context_direction(Context, Direction),
    nonvar(Direction),
    memberchk(Direction-Sign-Extreme, [up-1-max, down-(-1)-min]),
    lead(Expression, scale(Measured, Moved, Sign, Extreme), Lead),
    Lead > 0.

%   lead(@Expression, +Scale, -Lead): the value lies at least Lead beyond the measured integer.

lead(Expression, scale(Measured, Moved, _, _), Lead), var(Expression) =>
    ( Expression == Measured -> Lead = 0 ; among(Expression, Moved), Lead = 1 ).
lead(Left - Right, Scale, Lead) =>
    lead(Left + -Right, Scale, Lead).
lead(Expression, Scale, Lead) =>
    Expression =.. [Name, Left, Right],
    member(Start-Other, [Left-Right, Right-Left]),
    lead(Start, Scale, Own),
    Scale = scale(_, _, Sign, Extreme),
    (   Name == Extreme
    ->  Gain = 0
    ;   Name == (+)
    ->  range(Sign * Other, int(Gain, _))
    ;   Name == (*),
        range((Sign * Start) * (Other - 1), int(Gain, _))
    ),
    integer(Gain),
    Lead is Own + Gain.
