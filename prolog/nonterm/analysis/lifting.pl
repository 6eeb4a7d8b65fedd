:- module(nonterm_lifting,
          [ lifted_witness/6,           % +Program, +Key, :CalleeLoop, -Witness, -Number, -Loop
            borrowed_types/4            % +Program, +Key, :CalleeLoop, -Types
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../program').
:- use_module(types).

/** <module> Queries of a caller that may run into a callee's known loop

These are guesses. They cost no search, so a loop that was found once in its own component serves
all the callers above it. check/lifting.pl confirms a whole witness; the types of a partial one tell
the search for loops where to look.
*/

:- meta_predicate lifted_witness(+, +, 3, -, -, -), borrowed_types(+, +, 3, -).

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
    variant_terms(Goal, Looping),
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

%!  borrowed_types(+Program, +Key:compound, :CalleeLoop:callable, -Types:list) is nondet.
%
%   Types describe the ground calls of Key that hand a callee the arguments of its ground loop, as
%   far as the clause lets them.

borrowed_types(Program, Key, CalleeLoop, Types) :-
    program_clauses(Program, Key, Clauses),
    member(Stored, Clauses),
    \+ arg(2, Stored, true),
    copy_term(Stored, clause(Head, Body, _)),
    body_goal(Body, call(Callee, Call, _)),
    Callee \== Key,
    call(CalleeLoop, Callee, Looping, _),
    ground(Looping),
    opening_unifications(Body),
    Call =.. [_|Passed],
    Looping =.. [_|Needed],
    maplist(unified_if_possible, Passed, Needed),
    Head =.. [_|Arguments],
    maplist(ground_instances, Arguments, Types).

opening_unifications(and(builtin(Left = Right, _), Rest)) =>
    unified_if_possible(Left, Right),
    opening_unifications(Rest).
opening_unifications(_) =>
    true.

unified_if_possible(Left, Right) :-
    ignore(unify_with_occurs_check(Left, Right)).

ground_instances(Term, Type) :-
    (   ( var(Term) ; is_dict(Term) )
    ->  Type = ground
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Parts),
        maplist(ground_instances, Parts, Types),
        Type = compound(Name, Types)
    ;   term_type(Term, Type)
    ).
