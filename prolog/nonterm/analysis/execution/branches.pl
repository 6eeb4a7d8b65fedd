:- module(nonterm_execution_branches,
          [ along_a_derivation/4        % +Program, +Target, +Effort, -Result
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../derivation', [find_derivation/5]).
:- use_module(constraints).
:- use_module(guards).
:- use_module(trials).

/** <module> From an infinite derivation to a real loop

The search for derivations invents witnesses that enumeration would not reach, and follows shared
variables that summaries lose. Where nothing cuts, its branch is a loop as soon as nothing raises.
*/

%!  along_a_derivation(+Program, +Target:compound, +Effort:integer, -Result:compound) is semidet.

along_a_derivation(Program, Target, Effort, Result) :-
    Lower is Effort - 1,
    Lower > 0,
    (   plain_branch(Program, Target, Lower, Effort, Result)
    ->  true
    ;   solved_branch(Program, Target, Lower, Effort, Result)
    ).

plain_branch(Program, Target, Lower, Effort, loops(Witness, Certificate)) :-
    find_derivation(Program, Target, Lower, Found, Branch),
    arg(1, Target, Key),
    (   loosened(Target, Found, Loose),
        find_derivation(Program, query(Key, Loose), Lower, Witness, Derivation)
    ;   Witness-Derivation = Found-Branch
    ),
    (   Target \= query(_, _),
        candidate_loops(Program, Key, Witness, Effort, Certificate)
    ->  true
    ;   \+ cut_on_pure_path(Program, [Key], []),
        never_raises(Program, Key, Witness, Effort, Summaries),
        Certificate = uncut_branch(Derivation, Summaries)
    ).

%   A query that starts with constraints has the branches of any instance that satisfies them.

solved_branch(Program, query(Key, Goal), Lower, Effort, loops(Witness, Certificate)) :-
    program_clauses(Program, Key, [Clause]),
    copy_term(Clause, clause(Head, Body, Origin)),
    copy_term(Goal, Head),
    once(( body_goal(Body, Leaf), is_constraint(Leaf) )),
    solved(Body, Rest),
    program_with_clauses(Program, [Key-[clause(Head, Rest, Origin)]], Solved),
    \+ cut_on_pure_path(Solved, [Key], []),
    find_derivation(Solved, query(Key, Head), Lower, Instance, Derivation),
    copy_term(Goal, Witness),
    never_raises(Program, Key, Witness, Effort, Summaries),
    Certificate = uncut_branch(instance(Instance, Derivation), Summaries).

solved(and(Left, Right), Rest), is_constraint(Left) =>
    term_variables(Left, Variables),
    \+ Variables = [_, _, _, _|_],
    maplist(small_value(Left), Variables),
    determined_constraint(Left, Test),
    call(Test),
    !,
    solved(Right, Rest).
solved(and(builtin(Left = Right, At), Later), Rest) =>
    Rest = and(builtin(Left = Right, At), Others),
    solved(Later, Others).
solved(Body, Rest) =>
    Rest = Body.

small_value(builtin(Goal, _), Value) :-
    (   member(Value, [0, 1, 2, -1])
    ;   arg(_, Goal, Bound),
        integer(Bound),
        between(-1, 1, Offset),
        Value is Bound + Offset
    ).

%   A witness reads better, and raises less often, with its outputs unbound.

loosened(mode(_, Mode), Witness, Loose) :-
    Witness =.. [Name|Arguments],
    foldl(kept_argument(Mode), Arguments, Kept, 1, _),
    Loose =.. [Name|Kept],
    Loose \=@= Witness.

kept_argument(Mode, Argument, Kept, Position, Next) :-
    ( memberchk(Position, Mode) -> Kept = Argument ; true ),
    Next is Position + 1.

cut_on_pure_path(Program, Keys, Passed) :-
    findall(Body,
            (   member(Key, Keys),
                program_clauses(Program, Key, Clauses),
                member(clause(_, Body, _), Clauses)
            ),
            Bodies),
    (   (   member(Key, Keys), \+ program_tabling(Program, Key, none)
        ;   member(Body, Bodies), body_goal(Body, cut)
        )
    ->  true
    ;   append(Keys, Passed, Known),
        findall(Next, ( member(Body, Bodies), early_call(Body, Next) ), Called),
        sort(Called, Distinct),
        subtract(Distinct, Known, Further),
        Further \== [],
        cut_on_pure_path(Program, Further, Known)
    ).

early_call(and(Left, Right), Key) =>
    (   ( Left = if(_, _, _) ; Left = builtin(Goal, _), \+ functor(Goal, =, 2) )
    ->  fail
    ;   early_call(or(Left, Right), Key)
    ).
early_call(or(Left, Right), Key) =>
    member(Branch, [Left, Right]),
    early_call(Branch, Key).
early_call(scope(Body), Key) =>
    early_call(Body, Key).
early_call(Body, Key) =>
    Body = call(Key, _, _).
