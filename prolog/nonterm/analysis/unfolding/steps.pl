:- module(nonterm_unfolding_steps,
          [ describe_components/3,      % +Program, +Components, -Callees
            predicate_steps/4,          % +Program, +Callees, +Key, -Clauses
            plain_atom/2                % +Goal, -Atom
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../../program').

/** <module> The part of a program in which an infinite branch is a real loop

A clause becomes `Head-Step`. A step is `answer`, `stop`, `call(Predicate, Goal, Next)`,
`unify(Left, Right, Next)` or `either(First, Second)`; the branches of a disjunction share what
follows it. Pure code is kept whole.

Prolog follows an infinite branch, or loops before it, unless something that runs earlier cuts the
branch off or raises. Call a goal *harmless* if, whatever its arguments, it does neither; a cut
inside a called predicate is that predicate's own affair. What runs earlier than a branch is

  - the clauses and disjuncts that it passes over, and
  - what follows each of its calls, which runs for the call's earlier answers.

So a step is kept only if all of these are harmless, and is `stop` otherwise. The first call of a
body need not be harmless itself, since its own steps obey the same rule. Prolog omits the occurs
check, which adds branches, but only through the same harmless goals.
*/

%!  describe_components(+Program:any, +Components:list(list), -Callees:assoc) is det.
%
%   Callees maps each key to `callee(Number, Harmless, Answers)`, numbering them in order. Both
%   flags are `true` or `false`; a call that has no Answers never succeeds.

describe_components(Program, Components, Callees) :-
    empty_assoc(Empty),
    foldl(describe_component(Program), Components, 0-Empty, _-Callees).

%   A finite run that answers, or does harm, ends in a call that does so without the help of its
%   component. So the component is judged on the assumption that its own calls do neither.

describe_component(Program, Keys, First-Callees0, Next-Callees) :-
    foldl(describe(true, false), Keys, First-Callees0, _-Assumed),
    truth(( member(Key, Keys), may_answer(Program, Assumed, Key) ), Answers),
    foldl(describe(true, Answers), Keys, First-Callees0, _-Answering),
    truth(maplist(is_harmless(Program, Answering), Keys), Harmless),
    foldl(describe(Harmless, Answers), Keys, First-Callees0, Next-Callees).

describe(Harmless, Answers, Key, Number-Callees0, Next-Callees) :-
    put_assoc(Key, Callees0, callee(Number, Harmless, Answers), Callees),
    Next is Number + 1.

:- meta_predicate truth(0, -).

truth(Goal, Truth) :-
    (   \+ Goal
    ->  Truth = false
    ;   Truth = true
    ).

may_answer(Program, Callees, Key) :-
    program_clauses(Program, Key, Clauses),
    member(clause(_, Body, _), Clauses),
    may_succeed(Body, Callees),
    !.

may_succeed(fail, _) :-
    !,
    fail.
may_succeed(and(First, Second), Callees) :-
    !,
    may_succeed(First, Callees),
    may_succeed(Second, Callees).
may_succeed(or(First, Second), Callees) :-
    !,
    (   may_succeed(First, Callees)
    ->  true
    ;   may_succeed(Second, Callees)
    ).
may_succeed(call(Key, _, _), Callees) :-
    !,
    get_assoc(Key, Callees, callee(_, _, true)).
may_succeed(_, _).

is_harmless(Program, Callees, Key) :-
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, Clauses),
    forall(member(clause(_, Body, _), Clauses), never_raises(Body, Callees)).

never_raises(Body, Callees) :-
    body_steps(Body, Callees, answer-none, _-Harm),
    Harm \== raises.

%!  predicate_steps(+Program:any, +Callees:assoc, +Key:any, -Clauses:list(pair)) is det.
%
%   Clauses has `Head-Step` for each clause of Key up to the first that may do harm. It shares
%   variables with Program.

predicate_steps(Program, Callees, Key, Clauses) :-
    (   program_tabling(Program, Key, none)
    ->  program_clauses(Program, Key, Written),
        clause_steps(Written, Callees, Clauses)
    ;   Clauses = []
    ).

clause_steps([], _, []).
clause_steps([clause(Head, Body, _)|Written], Callees, [Atom-Step|Clauses]) :-
    plain_atom(Head, Atom),
    body_steps(Body, Callees, answer-none, Step-Harm),
    (   Harm == none
    ->  clause_steps(Written, Callees, Clauses)
    ;   Clauses = []
    ).

%!  plain_atom(+Goal:callable, -Atom:callable) is det.
%
%   `p()` and `p` are the same predicate.

plain_atom(Goal, Atom) :-
    (   compound(Goal),
        compound_name_arity(Goal, Name, 0)
    ->  Atom = Name
    ;   Atom = Goal
    ).

%   body_steps(+Body, +Callees, +After, -Before)
%
%   Both are `Step-Harm`: for what follows Body, and for Body with it. Harm is the worst that may
%   happen up to the end of the clause: `none`, `cuts` or `raises`.

body_steps(true, _, After, After) :-
    !.
body_steps(fail, _, _, stop-none) :-
    !.
body_steps(and(First, Second), Callees, After, Before) :-
    !,
    body_steps(Second, Callees, After, Between),
    body_steps(First, Callees, Between, Before).
body_steps(or(First, Second), Callees, After, Step-Harm) :-
    !,
    body_steps(First, Callees, After, Left-LeftHarm),
    body_steps(Second, Callees, After, Right-RightHarm),
    worse(LeftHarm, RightHarm, Harm),
    (   LeftHarm == none
    ->  Step = either(Left, Right)
    ;   Step = Left
    ).
body_steps(call(Key, Goal, _), Callees, After, Step-Harm) :-
    !,
    get_assoc(Key, Callees, callee(Number, Harmless, Answers)),
    (   Answers == true
    ->  After = Next-LaterHarm
    ;   Next-LaterHarm = stop-none
    ),
    (   LaterHarm == none
    ->  plain_atom(Goal, Atom),
        Step = call(Number, Atom, Next)
    ;   Step = stop
    ),
    (   Harmless == true
    ->  Harm = LaterHarm
    ;   Harm = raises
    ).
body_steps(builtin(Left = Right, _), _, Next-Harm, unify(Left, Right, Next)-Harm) :-
    !.
body_steps(builtin(Goal, _), _, Next-Harm, Step-Harm) :-
    harmless_builtin(Goal, Properties),
    !,
    (   memberchk(output, Properties)
    ->  Step = Next
    ;   Step = stop
    ).
body_steps(scope(Goal), Callees, After, Before) :-
    \+ body_goal(Goal, cut),
    !,
    body_steps(Goal, Callees, After, Before).
body_steps(Body, Callees, _-LaterHarm, stop-Harm) :-
    own_harm(Body, Callees, OwnHarm),
    worse(OwnHarm, LaterHarm, Harm).

harmless_builtin(Goal, Properties) :-
    functor(Goal, Name, Arity, Type),
    functor(Head, Name, Arity, Type),
    builtin(Head, Properties),
    memberchk(safe([]), Properties),
    member(Kind, [logical, exact, exact(_), output]),
    memberchk(Kind, Properties),
    !.

own_harm(cut, _, cuts) :-
    !.
own_harm(scope(Goal), Callees, none) :-
    never_raises(Goal, Callees),
    !.
own_harm(Body, Callees, Harm) :-
    conditional(Body, Condition, Then, Else),
    never_raises(Condition, Callees),
    !,
    body_steps(or(Then, Else), Callees, answer-none, _-Harm).
own_harm(_, _, raises).

conditional(if(Condition, Then, Else), Condition, Then, Else).
conditional(soft_if(Condition, Then, Else), Condition, Then, Else).

worse(Harm1, Harm2, Harm) :-
    (   ( Harm1 == raises ; Harm2 == none )
    ->  Harm = Harm1
    ;   Harm = Harm2
    ).
