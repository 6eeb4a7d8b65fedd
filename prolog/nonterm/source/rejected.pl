:- module(nonterm_source_rejected,
          [ void_goal/1,                % +Rule
            rejected_arithmetic/1,      % +Rule
            evaluated/2                 % +Goal, -Expression
          ]).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(clause_forms).
:- use_module(lines).

/** <module> Clauses that the loader drops

It prints an error, and the program then runs without the clause.
*/

%!  void_goal(+Rule:compound) is semidet.
%
%   A goal of Rule, or its module, is a variable that occurs nowhere else in its branch, or a
%   term that cannot be one.

void_goal(rule(Head, Neck, _:Body)) :-
    guarded_body(Neck, Body, Goals),
    void_goal(Goals, Head),
    !.

void_goal(Goal, Others) :-
    (   var(Goal)
    ->  term_variables(Others, Variables),
        \+ ( member(Other, Variables), Other == Goal )
    ;   ( \+ callable(Goal) ; Goal = Module:_, nonvar(Module), \+ atom(Module) )
    ->  true
    ;   marked_goal(Goal, _, Inner)
    ->  void_goal(Inner, Others)
    ;   ( Goal = (A ; B) ; Goal = '|'(A, B) )
    ->  ( void_goal(A, Others) ; void_goal(B, Others) )
    ;   ( connective(Goal, A, B) ; Goal = A:B )
    ->  ( void_goal(A, B-Others) ; void_goal(B, A-Others) )
    ).

%!  rejected_arithmetic(+Rule:compound) is semidet.
%
%   A bad expression normally raises when it is evaluated. The flag `optimise` moves the error to
%   load time.

rejected_arithmetic(rule(_, Neck, _:Body)) :-
    subterm(Goal, Neck-Body),
    evaluated(Goal, Expression),
    unknown_function(Expression),
    !.
rejected_arithmetic(rule(Head, Neck, _:Body)) :-
    guarded_body(Neck, Body, Goals),
    variables(Head, Seen),
    \+ no_fresh_operand(Goals, Seen, _).

%!  evaluated(+Goal:any, -Expression:any) is nondet.
%
%   Goal is arithmetic, and evaluates Expression.

evaluated(Goal, Expression) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Left, Right]),
    (   Name == (is)
    ->  Expression = Right
    ;   memberchk(Name, [<, =<, >, >=, =:=, =\=]),
        member(Expression, [Left, Right])
    ).

unknown_function(Expression) :-
    callable(Expression),
    Expression \= [_],
    (   current_arithmetic_function(Expression)
    ->  compound(Expression),
        arg(_, Expression, Argument),
        unknown_function(Argument)
    ;   true
    ).

no_fresh_operand(Qualified, Seen0, Seen) :-
    unqualify(Qualified, user, _, Goal),
    (   nonvar(Goal),
        connective(Goal, A, B)
    ->  no_fresh_operand(A, Seen0, Seen1),
        (   memberchk(Goal, [(_, _), (_ -> _), (_ *-> _)])
        ->  no_fresh_operand(B, Seen1, Seen)
        ;   no_fresh_operand(B, Seen0, Seen2),
            ord_intersection(Seen1, Seen2, Seen)
        )
    ;   nonvar(Goal),
        marked_goal(Goal, _, Inner)
    ->  no_fresh_operand(Inner, Seen0, Seen)
    ;   forall(evaluated(Goal, Expression),
               ( variables(Expression, Operands), ord_subset(Operands, Seen0) )),
        variables(Seen0-Goal, Seen)
    ).

variables(Term, Set) :-
    term_variables(Term, Variables),
    sort(Variables, Set).
