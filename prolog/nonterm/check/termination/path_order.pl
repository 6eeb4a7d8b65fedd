:- module(nonterm_check_path_order,
          [ path_ordered/5              % +Precedence, +Facts, +Relation, +Larger, +Smaller
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(context).

/** <module> The lexicographic path order

A precedence lists symbols, `Name/Arity` or constant(Atomic), the greatest first. The order is well
founded on finite ground terms, and what holds of two terms holds of their instances.
*/

%!  path_ordered(+Precedence:list, +Facts:list, +Relation:oneof([>, >=]), +Larger:any,
%!               +Smaller:any) is semidet.
%
%   Follows from the terms, and from what the nodes that have answered claim to reduce.

path_ordered(Precedence, Facts, Relation, Larger, Smaller) :-
    memberchk(Relation, [>, >=]),
    foldl(reductions(Precedence), Facts, Steps, []),
    ordered(Relation, Precedence-Steps, Larger, Smaller).

reductions(Precedence, answered(Node, Terms)) -->
    !,
    { findall(step(From, Relation, To), claims(Node, reduces(Precedence, From, Relation, To)), All)
    },
    foldl(reduction(Terms), All).
reductions(_, _) -->
    [].

reduction(Terms, step(From, Relation, To)) -->
    { nth1(From, Terms, Larger), nth1(To, Terms, Smaller) },
    [step(Larger, Relation, Smaller)].

ordered(>=, _, S, T) :-
    S == T,
    !.
ordered(Relation, Precedence-Steps, S, T) :-
    select(step(Larger, Known, Smaller), Steps, Others),
    Larger == S,
    ( Known == (>) -> Rest = (>=) ; Rest = Relation ),
    ordered(Rest, Precedence-Others, Smaller, T),
    !.
ordered(_, Order, S, T) :-
    compound(S),
    arg(_, S, Argument),
    ordered(>=, Order, Argument, T),
    !.
ordered(_, Order, S, T) :-
    parts(S, F, Ss),
    parts(T, G, Ts),
    (   F == G
    ->  first_is_greater(Order, Ss, Ts)
    ;   Order = Precedence-_,
        once(append(_, [F|Lesser], Precedence)),
        memberchk(G, Lesser)
    ),
    maplist(ordered(>, Order, S), Ts).

first_is_greater(Order, [S|Ss], [T|Ts]) :-
    (   ordered(>, Order, S, T)
    ->  true
    ;   ordered(>=, Order, S, T),
        first_is_greater(Order, Ss, Ts)
    ).

parts(Term, Name/Arity, Arguments) :-
    compound(Term),
    !,
    compound_name_arguments(Term, Name, Arguments),
    length(Arguments, Arity).
parts(Term, constant(Term), []) :-
    atomic(Term).
