:- module(nonterm_source_prefixes,
          [ prefixed_rule/2             % +Rule0, -Rule
          ]).
:- use_module(library(apply)).
:- use_module(clause_forms).
:- use_module(lines).
:- use_module(versions).

/** <module> What library(semweb/rdf_prefixes) may make of a clause

It turns `Prefix:Local` into an atom in the arguments that are declared for it. So each such
argument becomes a variable that stands for some ground term, and the clause may be absent, as it is
where the prefix is not registered or the local name is a variable.
*/

%!  prefixed_rule(+Rule0:compound, -Rule:any) is semidet.
%
%   Fails if Rule0 has no such term. Rule is `unknown` for a `=>` rule that has one.

prefixed_rule(rule(Home:Head0, Neck, Module:Body0), Rule) :-
    phrase(( arguments(Head0, Head), goal(Body0, Body) ), Names),
    (   Neck \== unify
    ->  ( Names \== [] ; phrase(term(Neck, _), [_|_]) ),
        !,
        Rule = unknown
    ;   Names \== [],
        guarded_rule(present(Names), rule(Home:Head, Neck, Module:(system:ground(Names), Body)),
                     Rule)
    ).

goal(Goal0, Goal) -->
    (   { \+ callable(Goal0) ; loader_goal(Goal0, _) }
    ->  { Goal = Goal0 }
    ;   { marked_goal(Goal0, Line, Inner0) }
    ->  goal(Inner0, Inner),
        { once(marked_goal(Goal, Line, Inner)) }
    ;   { Goal0 = Module:Inner0 }
    ->  goal(Inner0, Inner),
        { Goal = Module:Inner }
    ;   { connective(Goal0, _, _), compound_name_arguments(Goal0, Name, Parts0) }
    ->  foldl(goal, Parts0, Parts),
        { compound_name_arguments(Goal, Name, Parts) }
    ;   arguments(Goal0, Goal)
    ).

term(Term0, Term) -->
    (   { subsumes_term(_:_, Term0), Term0 = Prefix:Local, atom(Prefix), atom(Local) }
    ->  [Term]
    ;   { subsumes_term(_:_, Term0), Term0 = Prefix:Local, atom(Prefix), var(Local) }
    ->  [Prefix],
        { Term = Term0 }
    ;   arguments(Term0, Term)
    ).

arguments(Term0, Term) -->
    (   { compound(Term0) }
    ->  { compound_name_arguments(Term0, Name, Arguments0) },
        foldl(term, Arguments0, Arguments),
        { compound_name_arguments(Term, Name, Arguments) }
    ;   { Term = Term0 }
    ).
