:- module(nonterm_lint_clauses,
          [ rule_clause/3,              % +Program, +Key, -Clause
            body_leaves/2,              % +Body, -Leaves
            grammar_key/2,              % +Source, +Key
            reached_keys/3              % +Program, +Key, -Keys
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../program').
:- use_module('../source').

/** <module> Looking at clauses, for the rules of --check
*/

%!  rule_clause(+Program, +Key:compound, -Clause:compound) is nondet.
%
%   Clause is no fact. It is not a copy, so bind it only where backtracking undoes that.

rule_clause(Program, Key, Clause) :-
    program_clauses(Program, Key, Clauses),
    member(Clause, Clauses),
    \+ arg(2, Clause, true).

%!  body_leaves(+Body:nonvar, -Leaves:list) is det.
%
%   Leaves are those of Body from left to right, and share its variables.

body_leaves(Body, Leaves) :-
    phrase(leaves(Body), Leaves).

leaves(Body) -->
    (   { inner_bodies(Body, Parts) }
    ->  foldl(leaves, Parts)
    ;   [Body]
    ).

inner_bodies(and(Left, Right), [Left, Right]).
inner_bodies(or(Left, Right), [Left, Right]).
inner_bodies(if(Condition, Then, Else), [Condition, Then, Else]).
inner_bodies(soft_if(Condition, Then, Else), [Condition, Then, Else]).
inner_bodies(scope(Body), [Body]).
inner_bodies(catch(Body, _, Recovery), [Body, Recovery]).
inner_bodies(collect(_, _, Body, _, _), [Body]).

%!  grammar_key(+Source, +Key:compound) is semidet.
%
%   Key is written as grammar rules.

grammar_key(Source, Key) :-
    source_meaning(Source, Key, definition([entry(_, Term, _, _, _)|_], _)),
    subsumes_term((_ --> _), Term).

%!  reached_keys(+Program, +Key:compound, -Keys:list) is det.

reached_keys(Program, Key, Keys) :-
    program_components(Program, [Key], Components),
    append(Components, Keys).
