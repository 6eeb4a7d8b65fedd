:- module(nonterm_lifting,
          [ lifted_witness/6            % +Program, +Key, :CalleeLoop, -Witness, -Number, -Loop
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../program').

/** <module> Queries of a caller that may run into a callee's known loop

These are guesses, for check/lifting.pl to confirm. They cost no search, so a loop that was found
once in its own component serves all the callers above it.
*/

:- meta_predicate lifted_witness(+, +, 3, -, -, -).

%!  lifted_witness(+Program, +Key:compound, :CalleeLoop:callable, -Witness:callable,
%!                 -Number:positive_integer, -Loop:any) is nondet.
%
%   Clause Number of Key starts with a call that Witness makes into one that loops. The known loops
%   are the solutions of call(CalleeLoop, Callee, Goal, Loop). A witness that is ground wherever
%   the callee does not need a variable comes first.

lifted_witness(Program, Key, CalleeLoop, Witness, Number, Loop) :-
    program_clauses(Program, Key, Clauses),
    nth1(Number, Clauses, Stored),
    \+ arg(2, Stored, true),
    copy_term(Stored, clause(Witness, Body, _)),
    leading_call([Body], Callee, Call),
    call(CalleeLoop, Callee, Looping, Loop),
    copy_term(Looping, Goal),
    unify_with_occurs_check(Call, Goal),
    Goal =@= Looping,
    term_variables(Goal, Needed),
    term_variables(Needed-Witness, Variables),
    append(Needed, Free, Variables),
    (   Free \== [],
        maplist(=([]), Free)
    ;   true
    ).

%   The first call that Prolog may come to, after the unifications in front of it.

leading_call([call(Key, Goal, _)|_], Callee, Call) =>
    Callee-Call = Key-Goal.
leading_call([and(First, Second)|Later], Callee, Call) =>
    leading_call([First, Second|Later], Callee, Call).
leading_call([builtin(Left = Right, _)|Later], Callee, Call) =>
    unify_with_occurs_check(Left, Right),
    leading_call(Later, Callee, Call).
leading_call([Body|_], Callee, Call), entered(Body, Inner) =>
    leading_call([Inner], Callee, Call).
leading_call([_|Later], Callee, Call) =>
    leading_call(Later, Callee, Call).
leading_call([], _, _) =>
    fail.

entered(or(First, _), First).
entered(scope(Body), Body).
entered(if(Condition, _, _), Condition).
entered(collect(_, _, Body, _, _), Body).
