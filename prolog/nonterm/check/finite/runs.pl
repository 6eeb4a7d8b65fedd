:- module(nonterm_check_finite_runs,
          [ run_answers/4               % +Program, +Body, +Wanted, -Answers
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').

/** <module> The answers of a goal that holds nothing unknown
*/

%!  run_answers(+Program, +Body:any, +Wanted:positive_integer, -Answers:list) is semidet.
%
%   Answers are the first Wanted of Body, or all if there are fewer. Fails if the run is long,
%   raises, or reaches a goal that may not be run.

run_answers(Program, Body, Wanted, Answers) :-
    Run = run(Program, 1500),
    catch(findall(Body, limit(Wanted, solve([scope(Body)-none], Run)), Answers),
          nonterm_unfinished_run,
          fail),
    forall(member(Answer, Answers), node_count_below(601, [Answer])).

% Each goal comes with the choice point to which its cut returns.
solve([], _).
solve([Goal-Barrier|Goals], Run) :-
    reduce(Goal, Barrier, Run, Next, Goals),
    solve(Next, Run).

reduce(true, _, _, Next, Goals) => Next = Goals.
reduce(fail, _, _, _, _) => fail.
reduce(cut, Barrier, _, Next, Goals) => prolog_cut_to(Barrier), Next = Goals.
reduce(and(A, B), Barrier, _, Next, Goals) => Next = [A-Barrier, B-Barrier|Goals].
reduce(or(A, B), Barrier, _, Next, Goals) =>
    ( Next = [A-Barrier|Goals] ; Next = [B-Barrier|Goals] ).
reduce(scope(A), _, _, Next, Goals) =>
    prolog_current_choice(Here),
    Next = [A-Here|Goals].
reduce(if(C, T, E), Barrier, Run, Next, Goals) =>
    ( solve([scope(C)-none], Run) -> Next = [T-Barrier|Goals] ; Next = [E-Barrier|Goals] ).
reduce(builtin(A = B, _), _, _, Next, Goals) =>
    finitely_equal(A, B),
    Next = Goals.
reduce(builtin(Goal, At), _, Run, Next, Goals) =>
    ( harmless(Goal, At) -> true ; unfinished ),
    catch(Goal, error(_, _), unfinished),
    count_step(Run),
    Next = Goals.
reduce(call(Key, Goal, _), _, Run, Next, Goals) =>
    arg(1, Run, Program),
    ( program_tabling(Program, Key, none) -> true ; unfinished ),
    program_clauses(Program, Key, Clauses),
    prolog_current_choice(Here),
    member(Stored, Clauses),
    count_step(Run),
    copy_term(Stored, clause(Head, Body, _)),
    finitely_equal(Head, Goal),
    Next = [Body-Here|Goals].
reduce(_, _, _, _, _) =>
    unfinished.

finitely_equal(A, B) :-
    (   unify_with_occurs_check(A, B)
    ->  true
    ;   unifiable(A, B, _),
        unfinished
    ).

count_step(Run) :-
    Run = run(_, Steps),
    ( succ(Fewer, Steps) -> nb_setarg(2, Run, Fewer) ; unfinished ).

unfinished :-
    throw(nonterm_unfinished_run).

harmless(Goal, At) :-
    node_count_below(601, [Goal]),
    builtin_runnable(Goal),
    leaf_properties(builtin(Goal, At), Properties),
    \+ memberchk(delays, Properties),
    \+ costly(Goal).

costly(Term), compound(Term) =>
    (   compound_name_arity(Term, Name, _),
        memberchk(Name, [^, **, <<, >>])
    ->  true
    ;   arg(_, Term, Argument),
        costly(Argument)
    ).
costly(Term), number(Term) =>
    \+ abs(Term) =< 100_000.
costly(Term) =>
    ( atom(Term) ; string(Term) ),
    sub_string(Term, 1000, 1, _, _).

node_count_below(Limit, Terms) :-
    Limit > 0,
    (   Terms = [Term|Others]
    ->  ( compound(Term) -> compound_name_arguments(Term, _, Parts) ; Parts = [] ),
        append(Parts, Others, Next),
        Less is Limit - 1,
        node_count_below(Less, Next)
    ;   true
    ).
