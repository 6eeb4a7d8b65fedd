:- module(nonterm_check_lifting,
          [ leads_to/7                  % +Program, +Key, +Witness, +Number, +Callee, +Goal, -Way
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../program').

/** <module> Checking that a caller runs into its callee's loop

A witness loops if Prolog comes to a call that loops, and nothing can then end the query. Call code
*harmless* if it has no effect on other goals and can neither cut nor raise; it may itself loop.

  - The clauses that Prolog tries first do not match, or are harmless.
  - The goals in front of the call are run here. Their first answer is all that matters, since the
    call never fails back into them.
  - The goals after the call run for each of its answers. They are harmless, or it has none.
*/

%   So many predicates are read to show that some code is harmless.

most_predicates(50).

%!  leads_to(+Program, +Key:compound, +Witness:callable, +Number:positive_integer,
%!           +Callee:compound, +Goal:callable, -Way:compound) is semidet.
%
%   Clause Number of Key takes Witness to a variant of Goal, a call of Callee. Way is
%   way(Origin, Before, After). Before is `first` if no other clause matched earlier. After is
%   `harmless`, or `unknown`: then Witness loops only if Goal hangs before its first answer.

leads_to(Program, Key, Witness, Number, Callee, Goal, way(Origin, Before, After)) :-
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, Clauses),
    Skipped is Number - 1,
    length(Earlier, Skipped),
    append(Earlier, [Clause|_], Clauses),
    include(matches(Witness), Earlier, Tried),
    maplist(arg(2), Tried, Bodies),
    harmless(Program, Bodies),
    (   Tried == []
    ->  Before = first
    ;   Before = later
    ),
    copy_term(Clause, clause(Head, Body, Origin)),
    copy_term(Witness, Call),
    unify_with_occurs_check(Call, Head),
    first_call([Body], call(Callee, Reached, _), Rest),
    variant_terms(Reached, Goal),
    (   (   Rest == []
        ;   harmless(Program, Rest),
            everywhere(Program, undisturbing, [call(Callee, Goal, none)])
        )
    ->  After = harmless
    ;   After = unknown
    ).

matches(Witness, clause(Head, _, _)) :-
    \+ Head \= Witness.

first_call([call(Key, Goal, At)|Later], Call, Rest) =>
    Call = call(Key, Goal, At),
    Rest = Later.
first_call([and(First, Second)|Later], Call, Rest) =>
    first_call([First, Second|Later], Call, Rest).
first_call([or(First, _)|Later], Call, Rest) =>
    first_call([First|Later], Call, Rest).
first_call([scope(Body)|Later], Call, Rest) =>
    first_call([Body|Later], Call, Rest).
first_call([collect(findall, _, Body, Result, _)|_], Call, Rest), var(Result) =>
    first_call([Body], Call, Rest).
first_call([if(Condition, _, _)|_], Call, Rest) =>
    first_call([Condition, cut], Call, Rest).
first_call([Step|Later], Call, Rest) =>
    passes(Step),
    first_call(Later, Call, Rest).

passes(true).
passes(cut).
passes(builtin(Goal, At)) :-
    (   Goal = (Left = Right)
    ->  unify_with_occurs_check(Left, Right)
    ;   leaf_properties(builtin(Goal, At), Properties),
        memberchk(terminates([]), Properties),
        once(( member(safe(Tests), Properties), maplist(test_holds, Tests) )),
        builtin_runnable(Goal),
        once(Goal),
        acyclic_term(Goal)
    ).

%   A cut in a called predicate is that predicate's own affair.

harmless(Program, Bodies) :-
    \+ ( member(Body, Bodies), body_goal(Body, cut) ),
    everywhere(Program, harmless_part, Bodies).

harmless_part(Part) :-
    (   Part = builtin(Goal, At)
    ->  functor(Goal, Name, Arity, Type),
        functor(General, Name, Arity, Type),
        leaf_properties(builtin(General, At), Properties),
        memberchk(safe([]), Properties),
        once(( member(Kind, [logical, exact, exact(_), output]), memberchk(Kind, Properties) )),
        undisturbing(Part)
    ;   atom(Part)
    ).

%   A callee could leave something behind, such as a delayed goal, that makes harmless code raise.

undisturbing(builtin(Goal, At)) =>
    leaf_properties(builtin(Goal, At), Properties),
    \+ memberchk(disturbs(_), Properties).
undisturbing(Part) =>
    ( atom(Part) ; Part = undefined(_, _) ; Part = collect(_, _, _, _, _) ),
    !.

%   Test holds for every part of Bodies, and of the clauses that they reach, but for the calls and
%   the connectives.

:- meta_predicate everywhere(+, 1, +).

everywhere(Program, Test, Bodies) :-
    everywhere(Bodies, Program, Test, []).

everywhere([], _, _, _).
everywhere([Body|Bodies], Program, Test, Seen0) :-
    parts(Body, Program, Test, Parts, Seen0, Seen),
    append(Parts, Bodies, Next),
    everywhere(Next, Program, Test, Seen).

parts(call(Key, _, _), _, _, Parts, Seen0, Seen), memberchk(Key, Seen0) =>
    Parts-Seen = []-Seen0.
parts(call(Key, _, _), Program, _, Parts, Seen0, Seen) =>
    most_predicates(Most),
    length(Seen0, Count),
    Count < Most,
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, Clauses),
    maplist(arg(2), Clauses, Parts),
    Seen = [Key|Seen0].
parts(Body, _, Test, Parts, Seen0, Seen) =>
    Seen = Seen0,
    (   connective(Body, Parts)
    ->  true
    ;   call(Test, Body),
        ( Body = collect(_, _, Inner, _, _) -> Parts = [Inner] ; Parts = [] )
    ).

connective(and(A, B), [A, B]).
connective(or(A, B), [A, B]).
connective(if(A, B, C), [A, B, C]).
connective(soft_if(A, B, C), [A, B, C]).
connective(scope(A), [A]).
connective(catch(A, _, B), [A, B]).
