:- module(nonterm_execution_tables,
          [ table_is_plain/4,           % +Program, +Key, +Pattern, +Answers
            endless_table/4             % +Program, +Key, +Goal, -Table
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').
:- use_module('../budget').
:- use_module('../types').
:- use_module(effects).
:- use_module(guards).
:- use_module(leaves).
:- use_module(widening).

/** <module> Tables that never fill up

A tabled call loops when it has ever more answers, ever better answers, or leads to ever more
calls. We look for a short derivation that turns one answer or call into a further one, and that
does so again when it is repeated. See check/execution/tables.pl for the form of such a proof.
*/

%!  table_is_plain(+Program, +Key, +Pattern:pair, +Answers:list) is semidet.
%
%   The checker will accept a summary of this tabled call.

table_is_plain(Program, Key, Pattern, Answers) :-
    \+ (   member(_-Leaves, [Pattern|Answers]),
           member(_-Type, Leaves),
           \+ type_ground(Type)
       ),
    program_components(Program, [Key], Components),
    append(Components, Keys),
    \+ (   member(Reached, Keys),
           program_clauses(Program, Reached, Clauses),
           member(clause(_, Body, _), Clauses),
           prunes(Body)
       ),
    program_tabling(Program, Key, Tabling),
    ( Tabling = moded(Modes) -> optimised(Program, Modes, _, _) ; true ).

prunes(and(Left, Right)) =>
    ( prunes(Left) ; prunes(Right) ).
prunes(or(Left, Right)) =>
    prunes(and(Left, Right)).
prunes(scope(Body)) =>
    prunes(Body).
prunes(if(Condition, Then, Else)) =>
    ( body_goal(Condition, call(_, _, _)) ; prunes(or(Then, Else)) ).
prunes(Body) =>
    functor(Body, Name, _),
    memberchk(Name, [cut, soft_if, catch, collect, declared, opaque]).

optimised(Program, Modes, Position, Direction) :-
    exclude(==(index), Modes, [Mode]),
    nth1(Position, Modes, Mode),
    (   Mode = lattice(Join)
    ->  program_clauses(Program, Join, [clause(_, builtin(_ is Best, _), _)]),
        compound(Best),
        compound_name_arity(Best, Choice, 2)
    ;   Choice = Mode
    ),
    ( Choice == max -> Direction = up ; Choice == min -> Direction = down ),
    !.

%!  endless_table(+Program, +Key, +Goal:callable, -Table:compound) is semidet.

endless_table(Program, Key, Goal, endless_table(Key, Goal, Stem, Growth)) :-
    copy_term(Goal, Start),
    limit(4, ( between(0, 6, Length), path(Program, Key, Start, stop(Inner, Call), Length, Stem) )),
    growth(Program, Inner, Call, Growth),
    !.

growth(Program, Key, Call, answers(Base, Class, Measure, Rounds)) :-
    copy_term(Call, First),
    limit(4, ( between(1, 8, Length), path(Program, Key, First, none, Length, Base) )),
    ground(First),
    between(1, 4, Count),
    length(Rounds, Count),
    limit(40, foldl(round(Program, Key, Call), Rounds, First, Second)),
    repeats(foldl(round(Program, Key, Call), Rounds), First, Second, Class, Measure),
    \+ (   program_tabling(Program, Key, moded(Modes)),
           \+ ( optimised(Program, Modes, _, Direction), Measure = _-Direction, Class = _-[_] )
       ).
growth(Program, Key, Call, calls(Class, Measure, Path)) :-
    program_tabling(Program, Key, variant),
    \+ completes_early(Program, Key, Call),
    limit(6, next_call(Program, Key, Path, Call, Second)),
    repeats(next_call(Program, Key, Path), Call, Second, Class, Measure).

%   The first answer of a ground call completes its table.

completes_early(Program, Key, Call) :-
    ground(Call),
    between(1, 8, Length),
    path(Program, Key, Call, none, Length, _).

round(Program, Key, Call, Path, Answer, Next) :-
    copy_term(Call, Next),
    path_length(Path, Length),
    path(Program, Key, Next, use(Key, Call, Answer), Length, Path).

next_call(Program, Key, Path, Call, Next) :-
    copy_with_leaves(Call, Copy),
    path_length(Path, Length),
    path(Program, Key, Copy, stop(Key, Next), Length, Path).

path_length(Path, Length) :-
    (   is_list(Path)
    ->  include(integer, Path, Choices),
        length(Choices, Length)
    ;   between(1, 6, Length)
    ).

%   Step has led from First to Second. If it goes on for a while, guess the set that it stays in,
%   and take the step once more from the whole set.

:- meta_predicate repeats(2, +, +, -, -).

repeats(Step, First, Second, Class, Number-Direction) :-
    First \=@= Second,
    length(Later, 12),
    once(foldl(advance(Step), Later, Second, _)),
    freeze_term(First, Pattern),
    foldl(cover, [Second|Later], Pattern, Class),
    Class = _-Leaves,
    forall(member(_-Type, Leaves), type_ground(Type)),
    thaw_term(Class, General),
    once(call(Step, General, Next)),
    match_pattern(Class, Next, _, _),
    maplist(hidden(Class), [First, Second|Later], Columns),
    maplist(nth1(Number), Columns, [Start|Values]),
    foldl(moves(Direction), Values, Start, _).

advance(Step, Next, Term, Next) :-
    call(Step, Term, Next),
    fits(Next, 20 000).

cover(Term, Pattern0, Pattern) :-
    (   match_pattern(Pattern0, Term, _, _)
    ->  Pattern = Pattern0
    ;   widen(fine, Pattern0, Term, Pattern)
    ).

hidden(Class, Term, Hidden) :-
    match_pattern(Class, Term, _, Hidden).

moves(Direction, After, Before, After) :-
    (   maplist(integer, [Before, After])
    ->  compare(Order, Before, After),
        memberchk(Order-Direction, [(<)-up, (>)-down])
    ;   Before \== After,
        contains_var(Before, After),
        Direction = size
    ).

%   path(+Program, +Key, ?Goal, +Task, +Length, ?Path): a derivation with Length choices. Task is
%   `none`, use(Key, Call, Answer) or stop(Key, Call).

path(Program, Key, Goal, Task, Length, Path) :-
    (   Task = stop(Key, Goal),
        Length =:= 0
    ->  Path = [stop]
    ;   phrase(resolve(Key, Goal, [], Program, Task, Length), Path)
    ).

resolve(Key, Goal, Waiting, Program, Task, Length) -->
    { succ(Left, Length),
      spend(0),
      program_clauses(Program, Key, Clauses)
    },
    [Number],
    { ( var(Number) -> true ; integer(Number) ),
      nth1(Number, Clauses, Clause),
      copy_term(Clause, clause(Head, Body, _)),
      surely_unifies(Head, Goal),
      Head = Goal
    },
    choices([Body|Waiting], Program, Task, Left).

choices([], _, none, 0) -->
    [].
choices([Body|Waiting], Program, Task, Length) -->
    choices(Body, Waiting, Program, Task, Length).

choices(true, Waiting, Program, Task, Length) -->
    choices(Waiting, Program, Task, Length).
choices(scope(Body), Waiting, Program, Task, Length) -->
    choices(Body, Waiting, Program, Task, Length).
choices(and(Left, Right), Waiting, Program, Task, Length) -->
    choices(Left, [Right|Waiting], Program, Task, Length).
choices(or(Left, Right), Waiting, Program, Task, Length) -->
    { succ(Shorter, Length),
      member(Number-Branch, [1-Left, 2-Right])
    },
    [Number],
    choices(Branch, Waiting, Program, Task, Shorter).
choices(if(builtin(Test, At), Then, Else), Waiting, Program, Task, Length) -->
    { effect(builtin(Test, At), Effect),
      (   ( Effect == fail ; Effect = sequence(_, [], _) )
      ->  Branch = Else
      ;   Branch = and(builtin(Test, At), Then)
      )
    },
    choices(Branch, Waiting, Program, Task, Length).
choices(builtin(Goal, At), Waiting, Program, Task, Length) -->
    { effect(builtin(Goal, At), Effect),
      certain(Effect)
    },
    choices(Waiting, Program, Task, Length).
choices(call(Key, Goal, _), _, Program, stop(Key, Goal), 0) -->
    { \+ program_tabling(Program, Key, none) },
    [stop].
choices(call(Key, Goal, _), Waiting, Program, use(Key, Call, Answer), Length) -->
    { term_attvars(Goal, []),
      Goal =@= Call,
      Goal = Answer
    },
    [use],
    choices(Waiting, Program, none, Length).
choices(call(Key, Goal, _), Waiting, Program, Task, Length) -->
    { \+ program_tabling(Program, Key, moded(_)) },
    resolve(Key, Goal, Waiting, Program, Task, Length).
