:- module(nonterm_source_lambdas,
          [ may_compile_lambdas/1,      % +Library
            has_global_lambda/1         % +Term
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Lambdas whose meaning depends on what is loaded

A lambda is copied when it is called, so it sees the values that its variables have by then. But
once library(yall) is loaded, lambdas are compiled, and such a variable is fresh. The two agree if
the lambda shares no variable with the rest of its clause, other than those declared free.
*/

%!  may_compile_lambdas(+Library:atom) is semidet.
%
%   Loading the module Library may load library(yall).

may_compile_lambdas(Library) :-
    \+ memberchk(Library, [ aggregate, apply, assoc, dcg_basics, debug, dif, error, lists, ordsets,
                            pairs, random, readutil ]).

%!  has_global_lambda(+Term:any) is semidet.

has_global_lambda(Term) :-
    phrase(parts(Term), Parts),
    partition(var, Parts, Outside, Lambdas),
    member(lambda(Free, Inside), Lambdas),
    (   term_variables(Free, Declared),
        term_variables(Declared-Inside, All),
        append(Declared, Own, All),
        member(Variable, Own),
        member(Other, Outside),
        Variable == Other
    ;   has_global_lambda(Free-Inside)
    ),
    !.

% The outermost lambdas, and the variables outside them.
parts(Term) -->
    (   { var(Term) }
    ->  [Term]
    ;   { compound(Term) }
    ->  { compound_name_arguments(Term, Name, Arguments) },
        (   { Name == (>>), Arguments = [Parameters, Body|Extra], free(Parameters, Free, List) }
        ->  [lambda(Free, List-Body)],
            foldl(parts, [Free|Extra])
        ;   foldl(parts, Arguments)
        )
    ;   []
    ).

free(Parameters, Free, List) :-
    nonvar(Parameters),
    (   Parameters = Free/List
    ->  true
    ;   Free-List = {}-Parameters
    ),
    is_list(List).
