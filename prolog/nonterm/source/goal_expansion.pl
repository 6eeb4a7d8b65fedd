:- module(nonterm_source_goal_expansion,
          [ expanded_rule/4             % +Setting, +Rule0, -Rule, -Notes
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(callees).
:- use_module(clause_forms).
:- use_module(directives).
:- use_module(hook_outputs).
:- use_module(hook_reach).
:- use_module(inserted_goals).
:- use_module(lambdas).
:- use_module(lines).
:- use_module(syntax).
:- use_module(versions).

/** <module> What goal_expansion may make of a clause

```prolog
goal_expansion(log(X), print(X)) :- debugging(log).
p(X) :- log(X).                         % p(X) :- ( Chosen -> print(X) ; log(X) ).
```

A goal becomes a choice between itself and what each hook may make of it, which is expanded in
turn. So it does not matter which hook comes first, or whether it is still there.

The grammars describe notes:

  - `expands(Hook)`: the clause has such a choice
  - `binds`: a hook may have bound any variable of the clause, which it can find by its name
  - `calls_variable`: a goal or its module is a variable. If a hook takes away its other
    occurrences, the loader drops the clause.
  - `effects(Hook, Goal)`, `raises(Hook)`: see hook_outputs.pl
  - `unknown(Hook, Goal)`: a result has code that is not known
  - `refused(Hook, Goal)`: the rule does not allow for what Hook may do to Goal

A context is the state of expansion_hooks.pl with only the goal `hooks`. It also has the `file` and
the `module`; the `start` of hook_outputs/5; the `origins` of the goal, which are `Hook-Goal` pairs,
latest first, and the `whole` result that it is in; the goals that are `done`, which the loader does
not expand again; and how many more results the clause may get, in the term `left`.
*/

most_results(200).
most_origins(12).

%!  expanded_rule(+Setting:dict, +Rule0:compound, -Rule:compound, -Notes:list) is det.
%
%   Setting is a context up to its `file` and `start`. Rule0 shares its variables with Rule.
%   Once a hook may bind one, the others may get any instance of their goals.

expanded_rule(Setting, Rule0, Rule, Notes) :-
    phrase(rule(Setting, Rule0, First), Own),
    (   get_dict(start, Setting, exact),
        memberchk(binds, Own),
        \+ ground(Rule0)
    ->  phrase(rule(Setting.put(start, approximate), Rule0, Rule), Notes)
    ;   Rule-Notes = First-Own
    ).

% A unification in a guard may be compiled as a part of the head, so guards are not rewritten.
rule(Setting, rule(Head, Neck, Module:Body0), rule(Head, Neck, Module:Body)) -->
    { most_results(Most),
      duplicate_term(left(Most), Left),
      put_dict(_{module: Module, origins: [], done: [], left: Left}, Setting, Context)
    },
    ( { Neck = match(Guard) } -> unchanged(Context, Guard) ; [] ),
    goal(Context, Body0, Body),
    (   { get_dict(trust, Context, user) }
    ->  { findall(Goal, inserted_goal(Context, Neck-Body, Goal), Inserted) },
        foldl(inserted_hook(Context, Inserted, Body0), Context.hooks)
    ;   []
    ).

% What a library makes of a goal is expanded in turn.
inserted_hook(Context, Inserted, Body, Hook) -->
    (   { Hook.rule \== library,
          member(Goal, Inserted),
          member(Pattern, Hook.patterns),
          (   Goal == auxiliary
          ->  ( var(Pattern) -> true ; is_auxiliary(Pattern) )
          ;   \+ Pattern \= Goal,
              may_touch(Context, Hook, Goal)
          )
        }
    ->  [refused(Hook, Body)]
    ;   []
    ).

goal(Context, Goal0, Goal) -->
    (   { var(Goal0) }
    ->  variable_code(Context, Goal0, Goal)
    ;   { \+ callable(Goal0) ; loader_goal(Goal0, _) }
    ->  { Goal = Goal0 }
    ;   { marked_goal(Goal0, Line, Inner0) }
    ->  goal(Context, Inner0, Inner),
        { Inner == Inner0 -> Goal = Goal0 ; once(marked_goal(Goal, Line, Inner)) }
    ;   { Goal0 = Module:Inner0, atom(Module) }
    ->  goal(Context.put(module, Module), Inner0, Inner),
        { Goal = Module:Inner }
    ;   { connective(Goal0, _, _) }
    ->  connective_hooks(Context, Goal0),
        { compound_name_arguments(Goal0, Name, Parts0) },
        foldl(goal(Context), Parts0, Parts),
        { compound_name_arguments(Goal, Name, Parts) }
    ;   ( { Goal0 = Unknown:_, var(Unknown) } -> [calls_variable] ; [] ),
        { matching_hooks(Context, Goal0, Hooks) },
        foldl(hook_results(Context, Goal0), Hooks, Lists),
        { append(Lists, Results) },
        { include(\=(Goal0), Context.done, Done) },   % the loader spares each only once
        arguments(Context.put(done, Done), Results, Goal0, Plain),
        { foldl(perhaps_goal, Results, Plain, Goal) }
    ).

% What a hook puts in the place of a variable is compiled in line, so it may cut.
variable_code(Context, Variable, Goal) -->
    (   { state{start: approximate, origins: [Hook-Origin|_]} :< Context }
    ->  [unknown(Hook, Origin)],
        { loader_goal(Code, unknown(Origin, Variable)),
          perhaps_goal(!, true, Cut),
          perhaps_goal(!, true, LastCut),
          Goal = ( Code, Cut ; LastCut, system:fail )
        }
    ;   [calls_variable],
        { Goal = Variable }
    ).

is_visible(Context, Hook) :-
    get_dict(module, Context, Module),
    get_dict(module, Hook, Home),
    ( memberchk(Home, [Module, user, system]) -> true ; sub_atom(Module, 0, _, _, plunit_) ).

% The loader does not expand a goal that has already led to itself.
matching_hooks(Context, Goal, Hooks) :-
    state{hooks: All, done: Done} :< Context,
    (   member(Origin, Done),
        Origin == Goal
    ->  Hooks = []
    ;   include(matches(Context, Goal), All, Hooks)
    ).

matches(Context, Goal, Hook) :-
    get_dict(patterns, Hook, Patterns),
    \+ \+ memberchk(Goal, Patterns),
    is_visible(Context, Hook).

hook_results(Context, Goal, Hook, Results) -->
    (   { get_dict(rule, Hook, library) }
    ->  [refused(Hook, Goal)],
        { Results = [] }
    ;   { hook_outputs(Context.index, Hook, Context.start, Goal, Outputs),
          include(is_news(Context, Goal), Outputs, Answers)
        },
        traits(Outputs, Hook, Goal),
        (   { Answers == [] }
        ->  { Results = [] }
        ;   { ( memberchk(inexact, Outputs) -> Start = approximate ; Start = exact ),
              ( Start == exact -> true ; \+ may_mutate(Hook.mutation) ),    % any goal may change
              has_room(Context, Answers),
              maplist(is_body(Start), Answers)
            }
        ->  [expands(Hook)],
            { Inner = Context.put(_{start: Start, origins: [Hook-Goal|Context.origins],
                                    done: [Goal|Context.done]})
            },
            foldl(result(Inner, Goal), Answers, Results)
        ;   [refused(Hook, Goal)],
            { Results = [] }
        )
    ).

% A whole result whose own variables may be anything already stands for its instances.
is_news(Context, Goal, goal(Instance, Result)) :-
    \+ (   state{start: approximate, whole: Whole, origins: [_-Origin|_]} :< Context,
           same_term(Whole, Goal),
           Instance =@= Goal,
           Instance = Goal,
           term_variables(Origin, Shared),
           subsumes_term(Goal-Shared, Result-Shared)
       ).

traits(Outputs, Hook, Goal) -->
    ( { memberchk(effects, Outputs) } -> [effects(Hook, Goal)] ; [] ),
    ( { memberchk(raises, Outputs) } -> [raises(Hook)] ; [] ).

has_room(Context, Answers) :-
    state{origins: Origins, left: Left} :< Context,
    most_origins(Most),
    \+ nth1(Most, Origins, _),
    length(Answers, Count),
    arg(1, Left, Room0),
    Room is Room0 - Count,
    Room >= 0,
    setarg(1, Left, Room).

% On the left of a disjunction, a soft cut would make that its else branch. So would a variable in
% the argument of a meta-predicate, if it is bound to any condition by then.
is_body(Start, goal(_, Result)) :-
    ( var(Result) -> Start == approximate ; true ),
    \+ subsumes_term((_ *-> _), Result),
    if_clause(term_rule((head :- Result), user, _)).

result(Context, Goal, goal(Instance, Result0), Result) -->
    (   { Instance =@= Goal }
    ->  { Instance = Goal, Result = Expanded },
        ( { get_dict(start, Context, approximate) } -> [binds] ; [] ),
        goal(Context.put(whole, Result0), Result0, Expanded)
    ;   { term_variables(Goal, Variables),
          copy_term(Goal-Variables, Instance-Values),
          Result = (system:(Variables = Values), Expanded)
        },
        [binds],
        goal(Context.put(_{start: approximate, whole: none}), Result0, Expanded)
    ).

% A hook for a control construct changes the shape of a clause.
connective_hooks(Context, Goal) -->
    { compound_name_arity(Goal, Name, Arity),
      compound_name_arity(General, Name, Arity),
      matching_hooks(Context, General, Hooks)
    },
    foldl(connective_hook(Context, General, Goal), Hooks).

connective_hook(Context, General, Marked, Hook) -->
    (   { may_touch(Context, Hook, General), unmarked(Marked, Goal),
          \+ \+ memberchk(Goal, Hook.patterns)
        }
    ->  { phrase(hook_results(Context, Goal, Hook, Results), Notes) },
        ( { Results == [] } -> items(Notes) ; [refused(Hook, Goal)] )
    ;   []
    ).

may_touch(Context, Hook, Goal) :-
    (   get_dict(rule, Hook, library)
    ->  true
    ;   hook_outputs(Context.index, Hook, approximate, Goal, Outputs),
        member(Output, Outputs),
        Output \== inexact
    ->  true
    ).

% The loader expands what meta-predicates are given. A file that is missing may declare one.
arguments(Context, Results, Goal0, Goal) -->
    { state{index: Index, module: Module} :< Context },
    (   { compound(Goal0), \+ \+ ( arg(_, Goal0, Argument), callable(Argument) ) }
    ->  { goal_key(Module, Goal0, Key),
          callee(Index, Key, Callee),
          compound_name_arguments(Goal0, Name, Arguments0)
        },
        (   { callee_marks(Callee, Goal0, Marks) }
        ->  marked_arguments(Marks, 1, Context, Callee, Arguments0, Arguments),
            { compound_name_arguments(Goal, Name, Arguments) }
        ;   { Callee == undefined, Results == [] ; Goal0 = _:_ }
        ->  foldl(unchanged(Context), Arguments0),
            { Goal = Goal0 }
        ;   { Goal = Goal0 }
        )
    ;   { Goal = Goal0 }
    ).

marked_arguments([], _, _, _, [], []) -->
    [].
marked_arguments([Mark|Marks], Position, Context, Callee, [Argument0|Rest0], [Argument|Rest]) -->
    (   { memberchk(Mark, [+, -, ?, *]) ; var(Argument0) }
    ->  { Argument = Argument0 }
    ;   { Mark == 0, ( Callee = own(Key, _) -> only_called(Context.index, Key, Position) ; true ) }
    ->  goal(Context, Argument0, Argument)
    ;   unchanged(Context, Argument0),
        { Argument = Argument0 }
    ),
    { Next is Position + 1 },
    marked_arguments(Marks, Next, Context, Callee, Rest0, Rest).

% Any part of Term may be a closure or a non-terminal, which is expanded with more arguments.
unchanged(Context, Term) -->
    { unshared(Context.file, Term, Parts) },
    foldl(unchanged_by(Context, Parts), Context.hooks).

unchanged_by(Context, Parts, Hook) -->
    (   { (   is_visible(Context, Hook)
          ->  true
          ;   subterm(Qualified, Parts),
              subsumes_term(Hook.module:_, Qualified)
          ->  true
          ),
          subterm(Marked, Parts),
          callable(Marked),
          ( marked_goal(Marked, _, Closure) -> true ; Closure = Marked ),
          callable(Closure),
          may_expand(Context, Hook, Closure)
        }
    ->  [refused(Hook, Closure)]
    ;   []
    ).

may_expand(Context, Hook, Closure) :-
    goal_key(_, Closure, _:Name/Given),
    member(Qualified, Hook.patterns),
    unqualify(Qualified, user, _, Pattern),
    (   callable(Pattern),
        Pattern \= _:_
    ->  goal_key(_, Pattern, _:Name/Arity),
        Missing is Arity - Given,
        Missing >= 0,
        length(Arguments, Missing),
        unmarked(Closure, Plain),
        extended_goal(Plain, Arguments, Whole),
        \+ Pattern \= Whole
    ;   atom(Name),
        between(0, 9, Missing),
        Arity is Given + Missing,
        functor(General, Name, Arity),
        may_touch(Context, Hook, General)
    ).
