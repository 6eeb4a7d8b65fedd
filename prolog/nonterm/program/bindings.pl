:- module(nonterm_program_bindings,
          [ whole_body//3,              % +Goal, +Context, -Body
            calls_marked/2              % +Goal0, -Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../source/lines').
:- use_module('../source/clause_forms').
:- use_module(body).
:- use_module(context).
:- use_module(lookup).

/** <module> Closures that a clause binds before it calls them

Once `G = foo(X)` has succeeded the two terms are identical, so later goals may say `foo(X)`.
*/

most_rounds(3).                                 % each follows one more link of a chain

%!  whole_body(+Goal:any, +Context:compound, -Body:any)// is det.
%
%   As body//3, for the whole body of a clause.

whole_body(Goal, Context, Body) -->
    { most_rounds(Rounds) },
    rounds(Rounds, Goal, Context, Body).

rounds(Left, Goal, Context, Body, Requests, Tail) :-
    body(Goal, Context, Found, Own, []),
    (   Left > 0,
        memberchk(wants(_), Own),
        include(subsumes_term(wants(_)), Own, [Want|Wants]),
        unifies(Context),
        term_variables([Want|Wants], Wanted),
        calls_marked(Goal, Marked),
        propagated(Marked, Wanted, Better, [], _),
        Better \== Marked
    ->  Fewer is Left - 1,
        Requests = [relies(substitutes)|Later],
        rounds(Fewer, Better, Context, Body, Later, Tail)
    ;   Body = Found,
        append(Own, Tail, Requests)
    ).

unifies(Context) :-
    context_home(Context, Module),
    context_lookup(Context, Lookup),
    lookup(Lookup, Module:(=)/2, Target),
    Target = primitive(_).

% The state holds the `Variable-Term` pairs that are identical wherever the goal is reached.
propagated((A0, B0), Wanted, (A, B)) -->
    !,
    propagated(A0, Wanted, A),
    propagated(B0, Wanted, B).
propagated(Goal0, Wanted, Goal, Known, Known) :-
    connective(Goal0, _, _),
    !,
    Goal0 =.. [Name|Parts0],
    (   memberchk(Name, [->, *->])
    ->  foldl(part(Wanted), Parts0, Parts, Known, _)
    ;   maplist(branch(Wanted, Known), Parts0, Parts)
    ),
    Goal =.. [Name|Parts].
propagated(Goal0, Wanted, Goal, Known0, Known) :-
    (   ( marked_goal(Goal0, _, Plain) -> true ; Plain = Goal0 ),
        ( Plain = (Variable = Term) ; Plain = (Term = Variable) ),
        nonvar(Term),
        var(Variable),
        contains_var(Variable, Wanted),
        free_of_var(Variable, Term)
    ->  Goal-Known = Goal0-[Variable-Term|Known0]
    ;   substituted(Known0, Goal0, Goal),
        Known = Known0
    ).

part(Wanted, Goal0, Goal) -->
    propagated(Goal0, Wanted, Goal).

branch(Wanted, Known, Goal0, Goal) :-
    propagated(Goal0, Wanted, Goal, Known, _).

substituted(Known, Term0, Term) :-
    term_variables(Term0, Variables),
    maplist(value(Known), Variables, Values),
    copy_term_nat(Variables-Term0, Values-Term).

value(Known, Variable, Value) :-
    (   member(Other-Term, Known),
        Other == Variable
    ->  Value = Term
    ;   Value = Variable
    ).

%!  calls_marked(+Goal0:any, -Goal:callable) is det.
%
%   Goal has call/1 around each variable goal, which so stays a call when it is bound. A goal under
%   a variable module is compiled in line, so a cut there belongs to the clause.

calls_marked(Goal0, Goal) :-
    (   var(Goal0)
    ->  Goal = call(Goal0)
    ;   Goal0 = Module:Inner0
    ->  (   ( atom(Module) ; var(Module) )
        ->  Goal = Module:Inner,
            calls_marked(Inner0, Inner)
        ;   Goal = call(Goal0)
        )
    ;   Goal0 = '$nonterm_line'(Line, Inner0)
    ->  Goal = '$nonterm_line'(Line, Inner),
        calls_marked(Inner0, Inner)
    ;   connective(Goal0, _, _)
    ->  Goal0 =.. [Name|Parts0],
        maplist(calls_marked, Parts0, Parts),
        Goal =.. [Name|Parts]
    ;   Goal = Goal0
    ).
