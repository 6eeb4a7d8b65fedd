:- module(nonterm_source_functions,
          [ dict_functions//2,          % +Term0, -Term
            function_goals/4,           % +Functions, +Module, +Goal, -Result
            goals_before/3              % +Goals, +Last, -Conjunction
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(clause_forms).

/** <module> Functions that the loader turns into goals

They are functional notation on dicts, and those of `:- arithmetic_function`.
*/

%!  dict_functions(+Term0:any, -Term:any)// is det.
%
%   Term has a variable for each `Dict.Function`. The goals give these their values, inside out.

dict_functions(Term0, Term) -->
    (   { uses_dicts(Term0) }
    ->  { compound_name_arguments(Term0, Name, Arguments0) },
        foldl(dict_functions, Arguments0, Arguments),
        (   { Name == '.', Arguments = [Dict, Function] }
        ->  { compound_name_arguments(Goal, Name, [Dict, Function, Term]) },
            [system:Goal]
        ;   { compound_name_arguments(Term, Name, Arguments) }
        )
    ;   { Term = Term0 }
    ).

%!  goals_before(+Goals:list, +Last:any, -Conjunction:any) is det.

goals_before([], Last, Last).
goals_before([Goal|Goals], Last, (Goal, Rest)) :-
    goals_before(Goals, Last, Rest).

%!  function_goals(+Functions:list, +Module:atom, +Goal:callable, -Result:any) is det.
%
%   What library(arithmetic) makes of the arithmetic Goal, given the keys of the declared Functions:
%   `goal(Goals)`, the `same`, or a clause that is `rejected`.

function_goals(Functions, Module, Goal0, Result) :-
    Goal0 =.. [Name, Left0, Right0],
    Declared = Functions-Module,
    (   phrase(( ( { Name == (is) } -> { Left = Left0 } ; expression(Declared, Left0, Left) ),
                 expression(Declared, Right0, Right)
               ),
               Calls)
    ->  (   Calls == []
        ->  Result = same
        ;   Name == (is),
            var(Left),
            var(Right)
        ->  Left = Right,                       % the call gives its result directly
            once(append(Front, [Last], Calls)),
            goals_before(Front, Last, Goals),
            Result = goal(Goals)
        ;   Goal =.. [Name, Left, Right],
            goals_before(Calls, Goal, Goals),
            Result = goal(Goals)
        )
    ;   Result = rejected
    ).

expression(Declared, Term0, Term) -->
    (   { operand(Term0) }
    ->  { Term = Term0 }
    ;   { Term0 = roundtoward(Inner0, Mode) }
    ->  expression(Declared, Inner0, Inner),
        { Term = roundtoward(Inner, Mode) }
    ;   { callable(Term0), Term0 =.. [Name|Arguments0] },
        (   { current_arithmetic_function(Term0) }
        ->  foldl(expression(Declared), Arguments0, Arguments),
            { Term =.. [Name|Arguments] }
        ;   { Declared = Functions-Module,
              length(Arguments0, Arity),
              once(( member(Home, [Module, user]), memberchk(Home:Name/Arity, Functions) ))
            },
            foldl(argument(Declared), Arguments0, Arguments),
            { append(Arguments, [Term], All), Call =.. [Name|All] },
            [Call]
        )
    ).

operand(Term) :-
    (   var(Term)
    ;   number(Term)
    ;   Term = [_]
    ;   string(Term),
        string_length(Term, 1)
    ;   compound(Term),
        compound_name_arity(Term, '.', 2)
    ),
    !.

% A variable is passed as it is, even if it is bound to an expression.
argument(Declared, Term0, Term) -->
    expression(Declared, Term0, Inner),
    (   { callable(Inner), current_arithmetic_function(Inner) }
    ->  [Term is Inner]
    ;   { Term = Inner }
    ).
