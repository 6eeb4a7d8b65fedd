:- module(nonterm_lint_call_sites,
          [ call_site/5                 % +Program, +Key, +States, +Demand, -Site
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../program').

/** <module> How the clauses of a predicate call others

The walk tells intent, and no claim rests on it. A variable is `given` once a goal has had the
chance to bind it, and `fresh` before. It is `either` if it comes from an argument whose direction
is not known. The state is kept in an attribute, so that `=`/2 passes it on.

The *demand* on a call is `first` if nothing asks it for a second answer once the goals after it
have succeeded, as under a cut or in a condition, and `all` otherwise.
*/

%!  call_site(+Program, +Key:compound, +States:list(atom), +Demand:oneof([first, all]),
%!            -Site:compound) is nondet.
%
%   Site is site(Callee, Goal, Variables, Demand, At) for a call in a clause of Key, whose arguments
%   have States. Variables has Variable-State for each variable of Goal.

call_site(Program, Key, States, Demand, site(Callee, Goal, Variables, Wanted, At)) :-
    program_clauses(Program, Key, Clauses),
    entered_body(Clauses, States, Body),
    site(Body, Demand, call(Callee, Marked, At), Wanted),
    term_variables(Marked, Own),
    maplist(with_state, Own, Pairs),
    copy_term_nat(Marked-Pairs, Goal-Variables).

%   Clauses after one that surely commits are for other modes.

entered_body([Clause|Clauses], States, Body) :-
    (   arg(2, Clause, true)
    ->  entered_body(Clauses, States, Body)
    ;   copy_term(Clause, clause(Head, Own, _)),
        Head =.. [_|Arguments],
        term_variables(Arguments, Variables),
        ( Variables == Arguments -> Matches = true ; Matches = false ),
        maplist(mark, States, Arguments),
        (   Body = Own
        ;   \+ ( Matches == true, commits(Own) ),
            entered_body(Clauses, States, Body)
        )
    ).

commits(and(Test, Rest)) :-
    decided(Test, true),
    ( Rest = and(Next, _) -> Next == cut ; Rest == cut ).

%   decided(+Body, -Truth): Body is a test that the states of its variables settle.

decided(builtin(Goal, _), Truth) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Term]),
    ( var(Term) -> with_state(Term, _-State) ; State = given ),
    once(test_truth(Name, State, Found)),
    Truth = Found.

test_truth(var, given, false).
test_truth(var, fresh, true).
test_truth(nonvar, given, true).
test_truth(Name, fresh, false) :-
    memberchk(Name, [nonvar, ground, atomic, atom, string, number, integer, compound, is_list]).

with_state(Variable, Variable-State) :-
    (   get_attr(Variable, nonterm_lint_call_sites, Marked)
    ->  State = Marked
    ;   State = fresh
    ).

mark(fresh, _) =>
    true.
mark(State, Term) =>
    term_variables(Term, Variables),
    maplist(mark_variable(State), Variables).

mark_variable(State, Variable) :-
    (   get_attr(Variable, nonterm_lint_call_sites, given)
    ->  true
    ;   put_attr(Variable, nonterm_lint_call_sites, State)
    ).

attr_unify_hook(State, Value) :-
    mark(State, Value).

site(call(Key, Goal, At), Demand, Call, Wanted) =>
    Call-Wanted = call(Key, Goal, At)-Demand.
site(and(Left, Right), Demand, Call, Wanted) =>
    phrase(conjuncts(and(Left, Right)), Goals),
    demands(Goals, Demand, _, Demands),
    sequence_site(Goals, Demands, Call, Wanted).
site(or(Left, Right), Demand, Call, Wanted) =>
    member(Branch, [Left, Right]),
    site(Branch, Demand, Call, Wanted).
site(if(Condition, Then, _), Demand, Call, Wanted), decided(Condition, true) =>
    site(Then, Demand, Call, Wanted).
site(if(Condition, Then, Else), Demand, Call, Wanted) =>
    site(or(and(scope(and(Condition, cut)), Then), Else), Demand, Call, Wanted).
site(soft_if(Condition, Then, Else), Demand, Call, Wanted) =>
    site(or(and(scope(Condition), Then), Else), Demand, Call, Wanted).
site(scope(Body), Demand, Call, Wanted) =>
    site(Body, Demand, Call, Wanted).
site(catch(Body, Ball, Recovery), Demand, Call, Wanted) =>
    (   site(Body, Demand, Call, Wanted)
    ;   mark(given, Ball),
        site(Recovery, Demand, Call, Wanted)
    ).
site(collect(_, _, Body, _, _), _, Call, Wanted) =>
    site(Body, all, Call, Wanted).
site(_, _, _, _) =>
    fail.

conjuncts(and(Left, Right)) -->
    !,
    conjuncts(Left),
    conjuncts(Right).
conjuncts(Goal) -->
    [Goal].

%   demands(+Goals, +Outer, -Before, -Demands): Before is the demand on a goal in front of Goals.

demands([], Outer, Outer, []).
demands([Goal|Goals], Outer, Before, [Own|Demands]) :-
    demands(Goals, Outer, Own, Demands),
    ( cuts(Goal) -> Before = first ; Before = Own ).

cuts(cut).
cuts(and(Left, Right)) :-
    ( cuts(Left) -> true ; cuts(Right) ).
cuts(or(Left, Right)) :-
    cuts(and(Left, Right)).
cuts(if(_, Then, Else)) :-
    cuts(and(Then, Else)).
cuts(soft_if(_, Then, Else)) :-
    cuts(and(Then, Else)).

sequence_site([Goal|Goals], [Demand|Demands], Call, Wanted) :-
    (   site(Goal, Demand, Call, Wanted)
    ;   passed(Goal),
        sequence_site(Goals, Demands, Call, Wanted)
    ).

passed(builtin(Left = Right, _)) =>
    unify_with_occurs_check(Left, Right).
passed(Test), decided(Test, Truth) =>
    Truth == true.
passed(scope(and(Condition, cut))) =>
    passed(Condition).
passed(builtin(Goal, _)), binds_nothing(Goal) =>
    true.
passed(collect(findall, _, _, Result, _)) =>
    mark(given, Result).
passed(if(_, fail, true)) =>
    true.
passed(fail) =>
    fail.
passed(Body) =>
    mark(given, Body).

binds_nothing(Goal) :-
    functor(Goal, Name, Arity),
    memberchk(Name/Arity, [var/1, dif/2, (\==)/2]).
