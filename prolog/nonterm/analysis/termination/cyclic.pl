:- module(nonterm_cyclic,
          [ builds_cyclic_term/2,       % +Program, +Target
            bounds_open_term/1          % +Certificate
          ]).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../../program/outcomes').
:- use_module('../targets').
:- use_module('../types').
:- use_module(levels).
:- use_module(norms).

/** <module> Programs that break the assumption of finite terms

No size fits a cyclic term. So size relations call a branch impossible that begins with `q(X, X)`
against `q(Y, f(Y))`, although Prolog takes it, and a proof from them says nothing of the program.
A short search, blind to cuts, looks for such a unification. It only ever withholds a proof.
*/

:- record search(program, inputs, fuel).

deepest_call(5).
most_clauses_tried(300).

%!  bounds_open_term(+Certificate:compound) is semidet.
%
%   Certificate cites a summary, or claims an upper bound on the size of a term that may not be
%   ground. The other claims hold of cyclic terms too, or speak only of terms that come from the
%   finite inputs.

bounds_open_term(ranked(Settings, _)) :-
    memberchk(cited([_|_], _), Settings),
    !.
bounds_open_term(ranked(_, Nodes)) :-
    member(_-node(_, _, Levels, Exit, _, _, Claims), Nodes),
    member(Claim, Claims),
    Claim =.. [When, Norms, Relation],
    member(Constraint, Relation),
    bounded_above(Constraint, Dimension),
    length(Norms, Count),
    divmod(Dimension, Count, Index, Which),
    nth0(Which, Norms, Norm),
    \+ arithmetic_norm(Norm),
    Position is Index + 1,
    \+ ( nth1(Position, Levels, Level), at_least(Level, ground) ),
    \+ ( When == exit, member(rule(Level, [], Position), Exit), at_least(Level, ground) ),
    !.

bounded_above(eq(_-Summands), Dimension) :-
    member(Dimension-_, Summands).
bounded_above(ge(_-Summands), Dimension) :-
    member(Dimension-Coefficient, Summands),
    Coefficient < 0.

%!  builds_cyclic_term(+Program, +Target:compound) is semidet.
%
%   Some branch of Target soon meets a unification that succeeds only by building a cyclic term.

builds_cyclic_term(Program, Target) :-
    (   Target = typed(Key, Types)
    ->  types_mode(Types, Mode),
        target_goal(mode(Key, Mode), Key, Goal, Inputs)
    ;   target_goal(Target, Key, Goal, Inputs)
    ),
    deepest_call(Depth),
    most_clauses_tried(Fuel),
    make_search([program(Program), inputs(Inputs), fuel(Fuel)], Search),
    catch(( run(call(Key, Goal, none), Depth, Search), fail ),
          nonterm_cyclic(Found),
          Found == true).

run(fail, _, _) =>
    fail.
run(undefined(_, _), _, _) =>
    fail.
run(and(A, B), Depth, Search) =>
    run(A, Depth, Search),
    run(B, Depth, Search).
run(or(A, B), Depth, Search) =>
    burn(Search),
    ( run(A, Depth, Search) ; run(B, Depth, Search) ).
run(if(Condition, Then, Else), Depth, Search) =>
    run(or(and(Condition, Then), Else), Depth, Search).
run(soft_if(Condition, Then, Else), Depth, Search) =>
    run(or(and(Condition, Then), Else), Depth, Search).
run(scope(Goal), Depth, Search) =>
    run(Goal, Depth, Search).
run(catch(Goal, _, Recovery), Depth, Search) =>
    run(or(Goal, Recovery), Depth, Search).
run(collect(_, _, Goal, _, _), Depth, Search) =>
    run(or(and(Goal, fail), true), Depth, Search).
run(call(Key, Goal, _), Depth, Search), Depth > 0 =>
    search_program(Search, Program),
    program_clauses(Program, Key, Clauses),
    member(Clause, Clauses),
    burn(Search),
    copy_term(Clause, clause(Head, Body, _)),
    unify(Goal, Head, Search),
    Less is Depth - 1,
    run(Body, Less, Search).
run(builtin(A = B, _), _, Search) =>
    unify(A, B, Search).
run(builtin(Goal, _), _, _), possible_outcome(Goal, any, Outcome) =>
    (   compound(Outcome)
    ->  Outcome =.. [_, A, B],
        unify_with_occurs_check(A, B)
    ;   Outcome == succeeds
    ).
run(_, _, _) =>
    true.

%   The ground inputs are finite, so a unification that would make one cyclic just fails.

unify(A, B, Search) :-
    (   unify_with_occurs_check(A, B)
    ->  true
    ;   A = B,
        search_inputs(Search, Inputs),
        acyclic_term(Inputs),
        throw(nonterm_cyclic(true))
    ).

burn(Search) :-
    search_fuel(Search, Fuel),
    (   succ(Left, Fuel)
    ->  nb_set_fuel_of_search(Left, Search)
    ;   throw(nonterm_cyclic(false))
    ).
