:- module(nonterm_finite_closed,
          [ closed_answers/4,           % +Program, +Body, +Most, -Answers
            first_answer/3              % +Program, +Body, -Outcome
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').

/** <module> Running a goal whose arguments are all known

Such a goal has one run, which says more than any description could: which moves a puzzle allows
in a given state, for example. A run that is long, raises or meets the world says nothing.
*/

most_steps(1500).

%!  closed_answers(+Program, +Body:any, +Most:positive_integer, -Answers:list) is semidet.
%
%   Answers, at most Most, are the instances of Body that running it gives.

closed_answers(Program, Body, Most, Answers) :-
    Limit is Most + 1,
    leading_answers(Program, Body, Limit, Answers),
    length(Answers, Count),
    Count =< Most.

%!  first_answer(+Program, +Body:any, -Outcome:oneof([answer, none])) is semidet.

first_answer(Program, Body, Outcome) :-
    leading_answers(Program, Body, 1, Answers),
    ( Answers = [Body] -> Outcome = answer ; Outcome = none ).

leading_answers(Program, Body, Limit, Answers) :-
    most_steps(Steps),
    catch(findall(Body, limit(Limit, scoped(Body, machine(Program, Steps))), Answers),
          nonterm_finite_open_run,
          fail),
    maplist(small, Answers).

scoped(Body, Machine) :-
    prolog_current_choice(Choice),
    run(Body, Machine, Choice).

run(true, _, _) => true.
run(fail, _, _) => fail.
run(cut, _, Choice) => prolog_cut_to(Choice).
run(and(A, B), Machine, Choice) => run(A, Machine, Choice), run(B, Machine, Choice).
run(or(A, B), Machine, Choice) => ( run(A, Machine, Choice) ; run(B, Machine, Choice) ).
run(scope(Body), Machine, _) => scoped(Body, Machine).
run(if(C, T, E), Machine, Choice) =>
    ( scoped(C, Machine) -> run(T, Machine, Choice) ; run(E, Machine, Choice) ).
run(builtin(A = B, _), _, _) =>
    match(A, B).
run(builtin(Goal, _), Machine, _), small(Goal), cheap(Goal) =>
    catch(Goal, error(_, _), abandon),
    step(Machine).
run(call(Key, Goal, _), Machine, _), arg(1, Machine, Program),
        program_tabling(Program, Key, none) =>
    program_clauses(Program, Key, Clauses),
    prolog_current_choice(Choice),
    member(Clause, Clauses),
    step(Machine),
    copy_term(Clause, clause(Head, Body, _)),
    match(Goal, Head),
    run(Body, Machine, Choice).
run(_, _, _) =>
    abandon.

match(A, B) :-
    A = B,
    ( acyclic_term(A) -> true ; abandon ).

step(Machine) :-
    arg(2, Machine, Steps),
    ( Steps > 0 -> Left is Steps - 1, nb_setarg(2, Machine, Left) ; abandon ).

abandon :-
    throw(nonterm_finite_open_run).

% The size is that of the tree: shared subterms count each time.
small(Term) :-
    small(Term, 600, _).

small(Term, Room0, Room) :-
    Room0 > 0,
    Room1 is Room0 - 1,
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        foldl(small, Arguments, Room1, Room)
    ;   Room = Room1
    ).

cheap(Goal) :-
    builtin_runnable(Goal),
    once(builtin(Goal, Properties)),
    \+ memberchk(delays, Properties),
    modest(Goal).

modest(Term) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        \+ memberchk(Name, [^, **, <<, >>]),
        maplist(modest, Arguments)
    ;   number(Term)
    ->  abs(Term) =< 100_000
    ;   ( atom(Term) ; string(Term) )
    ->  string_length(Term, Length),
        Length =< 1000
    ;   true
    ).
