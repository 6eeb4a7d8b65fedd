:- module(nonterm_traversals,
          [ traversed_functors/3,       % +Program, +Keys, -Functors
            counting_norm/2             % +Functors, -Norm
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').

/** <module> The functors through which a recursion that tests for variables descends

This only guides which size the paths are to preserve (consuming.pl); any choice is sound.
*/

%!  traversed_functors(+Program, +Keys:list, -Functors:list) is det.
%
%   The ordered `Name/Arity` that a clause of Keys takes apart to call one of Keys, if some clause
%   tells variables from other terms.

traversed_functors(Program, Keys, Functors) :-
    maplist(program_clauses(Program), Keys, Nested),
    append(Nested, Clauses),
    (   member(clause(_, Body, _), Clauses),
        body_goal(Body, builtin(Test, _)),
        memberchk(Test, [var(_), nonvar(_), subsumes_term(_, _)])
    ->  findall(Functor, ( member(Clause, Clauses), traversed(Keys, Clause, Functor) ), All),
        sort(All, Functors)
    ;   Functors = []
    ).

traversed(Keys, clause(Head, Body, _), Name/Arity) :-
    body_goal(Body, call(Key, Call, _)),
    memberchk(Key, Keys),
    compound(Call),
    (   Matching = Head
    ;   body_goal(Body, builtin(Matching, _)),
        memberchk(Matching, [_ = _, subsumes_term(_, _)])
    ),
    compound(Matching),
    arg(_, Matching, Pattern),
    sub_term(Part, Pattern),
    compound(Part),
    once(( arg(_, Call, Argument), var(Argument), contains_var(Argument, Part) )),
    compound_name_arity(Part, Name, Arity).

%!  counting_norm(+Functors:list, -Norm:compound) is det.
%
%   Norm counts the occurrences of Functors that have only such above them.

counting_norm(Functors, weights(nothing, Table)) :-
    findall(Name/Arity-(1-Weights),
            ( member(Name/Arity, Functors), findall(1, between(1, Arity, _), Weights) ),
            Entries),
    list_to_assoc(Entries, Table).
