:- module(nonterm_program_matching,
          [ neck_clause/5               % +Neck, +Written, +Goal0, -Head, -Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module('../source/lines').

/** <module> `=>` rules as plain clauses
*/

%!  neck_clause(+Neck:any, +Written:callable, +Goal0:any, -Head:callable, -Goal:any) is semidet.
%
%   `Head :- Goal` behaves as the rule with head Written, Neck and body Goal0.

neck_clause(unify, Head, Goal, Head, Goal).
neck_clause(match(Guard0), Written, Goal, Head, (Match, Guard, !, Goal)) :-
    Written =.. [Name|Patterns0],
    guard_patterns(Guard0, Patterns0, Patterns, Guard, Aliases),
    foldl(matched(Patterns), Patterns, Arguments, Pairs, []),
    Head =.. [Name|Arguments],
    match_goal(Pairs, Aliases, Match).

% An argument that is a variable of its own matches anything.
matched(Patterns, Pattern, Argument, Pairs0, Pairs) :-
    (   var(Pattern),
        occurrences_of_var(Pattern, Patterns, 1)
    ->  Argument = Pattern,
        Pairs0 = Pairs
    ;   Pairs0 = [Pattern-Argument|Pairs]
    ).

match_goal([], Aliases, Aliases).
match_goal([Pair|Pairs], Aliases, (system:subsumes_term(General, Specific), Unify)) :-
    pairs_keys_values([Pair|Pairs], Patterns, Arguments),
    (   Pairs == []
    ->  Pair = General-Specific
    ;   General-Specific = Patterns-Arguments
    ),
    foldl(unification, Arguments, Patterns, Unify, Aliases).

unification(Argument, Pattern, (system:(Argument = Pattern), Rest), Rest).

% The compiler moves `Argument = Term` from the start of a guard into the head, where it matches
% instead of unifying. Fails where it is unclear what is moved.
guard_patterns(Guard0, Patterns0, Patterns, Guard, Aliases) :-
    (   first_goal(Guard0, First, Rest),
        head_unification(First, Patterns0, Variable, Term)
    ->  current_prolog_flag(optimise_unify, true),
        occurrences_of_var(Variable, Patterns0-Term, 1),
        \+ ( member(Other, Patterns0), var(Other), contains_var(Other, Term) ),
        maplist(replaced(Variable, Term), Patterns0, Patterns1),
        Aliases = (system:(Variable = Term), More),
        guard_patterns(Rest, Patterns1, Patterns, Guard, More)
    ;   \+ later_head_unification(Guard0, Patterns0),
        Patterns-Guard-Aliases = Patterns0-Guard0-true
    ).

first_goal(Goals, First, Rest) :-
    nonvar(Goals),
    (   Goals = (Left, Right)
    ->  first_goal(Left, First, More),
        ( More == true -> Rest = Right ; Rest = (More, Right) )
    ;   marked_goal(Goals, _, Goal)
    ->  First-Rest = Goal-true
    ;   First-Rest = Goals-true
    ).

head_unification(Goal, Patterns, Variable, Term) :-
    subsumes_term(_ = _, Goal),
    ( Goal = (Variable = Term) ; Goal = (Term = Variable) ),
    var(Variable),
    nonvar(Term),
    member(Pattern, Patterns),
    Pattern == Variable,
    !.

later_head_unification(Guard, Patterns) :-
    Guard \== true,
    first_goal(Guard, First, Rest),
    (   head_unification(First, Patterns, _, _)
    ->  true
    ;   ( First == true ; subsumes_term(_ = _, First) )
    ->  later_head_unification(Rest, Patterns)
    ).

replaced(Variable, Term, Pattern0, Pattern) :-
    ( Pattern0 == Variable -> Pattern = Term ; Pattern = Pattern0 ).
