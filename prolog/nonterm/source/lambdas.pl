:- module(nonterm_source_lambdas,
          [ is_lambda/1,                % @Term
            lambda_arity/2,             % +Parameters, -Arity
            plain_lambda/1,             % +Lambda
            outer_variables/2,          % +Term, -Variables
            has_globals/2,              % +Lambda, +Outer
            without_globals/2,          % +Lambda0, -Lambda
            variable_goal/1,            % @Goal
            only_called/3               % +Index, +Key, +Position
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(callees).
:- use_module(clause_forms).
:- use_module(lines).

/** <module> When a compiled closure differs from one that is interpreted
*/

%!  is_lambda(@Term:any) is semidet.
%
%   Term is a closure of library(yall).

is_lambda(Term) :-
    nonvar(Term),
    (   Term = (Parameters >> _)
    ->  lambda_arity(Parameters, _)
    ;   Term = Free/Closure,
        free(Free),
        callable(Closure)
    ).

free(Free) :-
    nonvar(Free),
    memberchk(Free, [{}, {_}]).

%!  lambda_arity(+Parameters:any, -Arity:nonneg) is semidet.

lambda_arity(Parameters, Arity) :-
    parameters(Parameters, _, List),
    length(List, Length),
    Arity = Length.

parameters(Parameters, Free, List) :-
    nonvar(Parameters),
    (   Parameters = Free/List
    ->  free(Free)
    ;   Free-List = {}-Parameters
    ),
    is_list(List).

%!  plain_lambda(+Lambda:compound) is semidet.
%
%   The body of Lambda can take its place: it has no cut, and the parameters are distinct variables.

plain_lambda(Parameters >> Body) :-
    parameters(Parameters, Free, List),
    term_variables(Free, Shared),
    append(Shared, List, All),
    term_variables(All, Variables),
    Variables == All,
    \+ ( subterm(Goal, Body), Goal == ! ).

%!  outer_variables(+Term:any, -Variables:list) is det.
%
%   The variables of Term but for those that occur only inside its lambdas.

outer_variables(Term, Variables) :-
    phrase(outer(Term), Found),
    term_variables(Found, Variables).

outer(Term) -->
    (   { var(Term) }
    ->  [Term]
    ;   { is_lambda(Term) }
    ->  { declared_free(Term, Free) },
        [Free]
    ;   { compound(Term) }
    ->  { compound_name_arguments(Term, _, Arguments) },
        foldl(outer, Arguments)
    ;   []
    ).

declared_free(Lambda, Free) :-
    (   Lambda = (Parameters >> _)
    ->  ( parameters(Parameters, Free, _) -> true ; Free = {} )
    ;   Lambda = Free/_
    ).

%!  has_globals(+Lambda:compound, +Outer:list) is semidet.
%
%   Lambda has one of the variables Outer without declaring it free.

has_globals(Lambda, Outer) :-
    declared_free(Lambda, Free),
    term_variables(Free, Declared),
    term_variables(Declared-Lambda, All),
    append(Declared, Own, All),
    member(Variable, Own),
    member(Other, Outer),
    Variable == Other,
    !.

%!  without_globals(+Lambda0:compound, -Lambda:compound) is det.

without_globals(Lambda0, Lambda) :-
    declared_free(Lambda0, Free),
    copy_term(Free-Lambda0, Free-Lambda).

%!  variable_goal(@Goal:any) is semidet.
%
%   A part of Goal is no callable term yet. Compiled in line it is called on its own, so that a cut
%   there stays local; called as a whole it is not.

variable_goal(Goal) :-
    (   \+ callable(Goal)
    ->  true
    ;   Goal = _:Inner
    ->  variable_goal(Inner)
    ;   connective(Goal, A, B),
        once(( variable_goal(A) ; variable_goal(B) ))
    ).

%!  only_called(+Index:compound, +Key:compound, +Position:positive_integer) is semidet.
%
%   The text's predicate Key does nothing with that argument but to call it or hand it on.

only_called(Index, Key, Position) :-
    only_called([Key-Position], [], Index, _).

only_called([], Seen, _, Seen).
only_called([Key-Position|Agenda0], Seen0, Index, Seen) :-
    (   memberchk(Key-Position, Seen0)
    ->  only_called(Agenda0, Seen0, Index, Seen)
    ;   callee(Index, Key, Callee),
        callee_rules(Callee, Entries),
        phrase(foldl(entry_uses(Index, Position), Entries), Agenda, Agenda0),
        only_called(Agenda, [Key-Position|Seen0], Index, Seen)
    ).

entry_uses(Index, Position, entry(rule(_:Head, Neck, Module:Body), _, _, _, _)) -->
    { Head =.. [_|Arguments],
      nth1(Position, Arguments, Closure, Others),
      var(Closure),
      absent(Closure, Others),
      guarded_body(Neck, Body, Goals)
    },
    uses(Goals, Closure, Index, Module).

uses(Qualified, Closure, Index, Outer) -->
    { unqualify(Qualified, Outer, Module, Goal) },
    (   { var(Goal) ; absent(Closure, Goal) }
    ->  []
    ;   { marked_goal(Goal, _, Inner) }
    ->  uses(Inner, Closure, Index, Module)
    ;   { connective(Goal, A, B) }
    ->  uses(A, Closure, Index, Module),
        uses(B, Closure, Index, Module)
    ;   { goal_key(Module, Goal, Key),
          callee(Index, Key, Callee),
          Goal =.. [_|Arguments],
          ( Callee \= own(_, _), callee_marks(Callee, Goal, Marks) -> true ; Marks = [] )
        },
        argument_uses(Arguments, 1, Callee-Marks, Closure, Index, Module)
    ).

argument_uses([], _, _, _, _, _) -->
    [].
argument_uses([Argument|Arguments], Position, Callee-Marks, Closure, Index, Module) -->
    (   { absent(Closure, Argument) }
    ->  []
    ;   { Callee = own(Key, _) }
    ->  { Argument == Closure },
        [Key-Position]
    ;   { nth1(Position, Marks, Mark), integer(Mark), length(Extra, Mark) },
        (   { var(Argument) }
        ->  []
        ;   { Argument \= _:_, extended_goal(Argument, Extra, Goal) },
            uses(Goal, Closure, Index, Module)
        )
    ),
    { Next is Position + 1 },
    argument_uses(Arguments, Next, Callee-Marks, Closure, Index, Module).

absent(Variable, Term) :-
    term_variables(Term, Variables),
    \+ ( member(Other, Variables), Other == Variable ).
