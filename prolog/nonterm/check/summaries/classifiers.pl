:- module(nonterm_check_summaries_classifiers,
          [ accepted_terms/3,           % +Program, +Key, -Terms
            with_consequences/3         % +Leaf, +Body0, -Body
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../../program/leaves').

/** <module> What the success of a goal shows about its arguments
*/

%!  accepted_terms(+Program:compound, +Key:compound, -Terms:list) is semidet.
%
%   Key has one argument, and a call of it ends. That succeeds on a bound term exactly if it is an
%   instance of one of Terms, and makes an unbound one such an instance or fails.

accepted_terms(Program, Key, Terms) :-
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, Written),
    copy_term(Written, Clauses),
    (   Clauses = [clause(Head, Body, _)|Facts],
        Head =.. [_, X],
        var(X),
        Body = and(builtin(var(Tested), _), and(cut, fail)),
        Tested == X
    ->  maplist(accepted_term, Facts, Terms)
    ;   maplist(accepted_term, Clauses, Terms)
    ).

accepted_term(clause(Head, Body, _), Term) :-
    once(( Body == true ; Body == cut )),
    Head =.. [_, Term],
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        term_variables(Arguments, Variables),
        Variables == Arguments
    ;   atomic(Term)
    ).

%!  with_consequences(+Leaf:any, +Body0:any, -Body:any) is det.
%
%   Body0 runs once Leaf has succeeded. Body has refuted(Comparison) for each goal that asks an
%   integer to exceed the bound which Leaf has given it. It has implying(Goal, Test) where Test
%   succeeds after Goal and binds nothing.

with_consequences(Leaf, Body0, Body) :-
    (   Leaf = builtin(is_dict(Dict), _)
    ->  map_leaves(tag_test(Dict), Body0, Body)
    ;   Leaf = builtin(Goal, _),
        Goal \= (_ = _),
        leaf_properties(Leaf, Properties),
        memberchk(value(X =< Most), Properties),
        integer(Most),
        member(gives([], Results), Properties),
        member(integer(Y), Results),
        Y == X
    ->  map_leaves(refutation(X, Most), Body0, Body)
    ;   Body = Body0
    ).

tag_test(Dict, Leaf, Marked) :-
    (   Leaf = builtin(dict_pairs(Same, Tag, _), _),
        Same == Dict
    ->  Marked = implying(Leaf, is_dict(Dict, Tag))
    ;   Marked = Leaf
    ).

refutation(X, Most, Leaf, Marked) :-
    (   Leaf = builtin(Test, _),
        least_value(Test, Y, Least),
        Y == X,
        Least > Most
    ->  Marked = refuted(Leaf)
    ;   Marked = Leaf
    ).

least_value(X > Limit, Y, Least), integer(Limit) => Y = X, Least is Limit + 1.
least_value(X >= Limit, Y, Least), integer(Limit) => Y-Least = X-Limit.
least_value(Limit < X, Y, Least) => least_value(X > Limit, Y, Least).
least_value(Limit =< X, Y, Least) => least_value(X >= Limit, Y, Least).
least_value(_, _, _) => fail.
