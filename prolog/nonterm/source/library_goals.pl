:- module(nonterm_source_library_goals,
          [ no_expansions/2,            % +Index, -Compiler
            compiler_after/3,           % +Item, +Compiler0, -Compiler
            may_rewrite/2,              % +Compiler, +Class
            compiled_rule/4             % +Compiler, +Rule0, +At, -Result
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(callees).
:- use_module(clause_forms).
:- use_module(functions).
:- use_module(lambdas).
:- use_module(library_index).
:- use_module(lines).
:- use_module(prefixes).
:- use_module(rejected).
:- use_module(versions).

/** <module> The goals that the loader and its libraries rewrite

apply_macros, yall, arithmetic and functional notation mostly keep the meaning of a goal. Where they
do not, the goal is rewritten as they would. If it is not certain that they apply, or the result is
not modelled, the clause is uncertain.

A compiler is a dict: the `index` of the text; the `active` expansions, as
`on(Name, Certainty, Cause)`; the user's arithmetic `functions`; and the predicates that are
`visible` so far, as only the arguments of a meta-predicate that is known by then are expanded.
*/

%!  no_expansions(+Index:compound, -Compiler:dict) is det.

no_expansions(Index, compiler{index: Index, active: [], functions: [], visible: Visible}) :-
    empty_assoc(Visible).

%!  compiler_after(+Item:any, +Compiler0:dict, -Compiler:dict) is semidet.
%
%   Fails if Item makes no difference.

compiler_after(import(Key, _, now), Compiler0, Compiler) :-
    now_visible(Key, Compiler0, Compiler).
compiler_after(property(Key, meta(_), _), Compiler0, Compiler) :-
    now_visible(Key, Compiler0, Compiler).
compiler_after(function(Key), Compiler0, Compiler) :-
    Compiler = Compiler0.put(functions, [Key|Compiler0.functions]).
compiler_after(library(Library, Certainty, Cause), Compiler0, Compiler) :-
    Certainty \== later,
    loaded_with(Library, Pairs),
    foldl(library_loaded(Certainty, Cause), Pairs, Compiler0, Compiler).
compiler_after(flag(Flag, Value, Cause), Compiler0, Compiler) :-
    (   Flag == optimise_unify
    ->  Names = [literal_guards]
    ;   Value \== false,
        memberchk(Flag-Names, [ optimise-[optimise, no_debug|Apply], optimise_debug-[no_debug],
                                optimise_apply-Apply ]),
        ( apply_macros_wait -> Apply = [apply_macros, yall] ; Apply = [] )
    ),
    foldl(activate(maybe, Cause), Names, Compiler0, Compiler).

now_visible(Key, Compiler0, Compiler) :-
    put_assoc(Key, Compiler0.visible, true, Visible),
    Compiler = Compiler0.put(visible, Visible).

library_loaded(Outer, Cause, Library-Inner, Compiler0, Compiler) :-
    (   memberchk(Library, [apply_macros, yall, arithmetic, clpfd, rdf_prefixes]),
        \+ ( Library == apply_macros, apply_macros_wait )
    ->  ( Outer-Inner == certain-certain -> Certainty = certain ; Certainty = maybe ),
        activate(Certainty, Cause, Library, Compiler0, Compiler)
    ;   Compiler = Compiler0
    ).

% From 9.2 on, library(apply_macros) does nothing until a flag asks for it.
apply_macros_wait :-
    autoload_key(expand_phrase/2, Module:_),
    library_path(Module, Path),
    library_header(Path, _, Exports),
    memberchk(apply_macros_sentinel/0-_, Exports).

activate(Certainty, Cause, Name, Compiler0, Compiler) :-
    (   memberchk(on(Name, Known, _), Compiler0.active),
        ( Known == certain ; Certainty == maybe )
    ->  Compiler = Compiler0
    ;   Compiler = Compiler0.put(active, [on(Name, Certainty, Cause)|Compiler0.active])
    ).

%!  may_rewrite(+Compiler:dict, +Name:atom) is semidet.
%
%   The expansion Name may be in force.

may_rewrite(_, dicts) :-
    !.
may_rewrite(Compiler, Name) :-
    get_dict(active, Compiler, Active),
    memberchk(on(Name, _, _), Active).

%!  compiled_rule(+Compiler:dict, +Rule0:compound, +At:compound, -Result:compound) is det.
%
%   Result is `rule(Rule)`, which behaves as what the loader makes of Rule0; `versions(Rule, Cause)`
%   if Rule has the loader goals of versions.pl; or `uncertain(Cause)`.

compiled_rule(Compiler, Rule0, At, Result) :-
    duplicate_term(outcome{uncertain: none, versions: none}, Outcome),
    (   rule(Compiler, Rule0, At, Outcome, Rule1),
        prefixed(Compiler, Outcome, Rule1, Rule),
        outcome{uncertain: none, versions: Cause} :< Outcome
    ->  ( Cause == none -> Result = rule(Rule) ; Result = versions(Rule, Cause) )
    ;   Result = uncertain(Outcome.uncertain)
    ).

% The first cause counts, and the walk goes on: an exception is dear while the stacks are large.
note_cause(Outcome, Kind, Cause) :-
    ( get_dict(Kind, Outcome, none) -> nb_set_dict(Kind, Outcome, Cause) ; true ).

prefixed(Compiler, Outcome, Rule0, Rule) :-
    (   memberchk(on(rdf_prefixes, _, Cause), Compiler.active),
        prefixed_rule(Rule0, Rule)
    ->  ( Rule == unknown -> Kind = uncertain ; Kind = versions ),
        note_cause(Outcome, Kind, Cause)
    ;   Rule = Rule0
    ).

rule(Compiler, Rule0, At, Outcome, Rule) :-
    Rule0 = rule(Home:Head0, Neck0, Module:Body0),
    (   Head0 = :=(_, _),
        uses_dicts(Head0)
    ->  note_cause(Outcome, uncertain, cause(Head0, At))
    ;   memberchk(on(literal_guards, _, Cause), Compiler.active),
        unifies_in_guard(Neck0)
    ->  note_cause(Outcome, uncertain, Cause)
    ;   outer_variables(Rule0, Outer),
        Context = in{compiler: Compiler, module: Module, sure: true, outer: Outer, at: At,
                     outcome: Outcome},
        (   Neck0 = match(Guard0)
        ->  goal(Context, Guard0, Guard),
            Neck = match(Guard)
        ;   Neck = Neck0
        ),
        goal(Context, Body0, Body1),
        phrase(dict_functions(Head0, Head), Evaluations),
        goals_before(Evaluations, Body1, Body),
        droppable(Context, Rule0, rule(Home:Head, Neck, Module:Body), Rule)
    ).

droppable(Context, Written, Rule0, Rule) :-
    (   active(Context, optimise),
        rejected_arithmetic(Written)
    ->  other_version(Context, optimise),
        guarded_rule(present([]), Rule0, Rule)
    ;   Rule = Rule0
    ).

unifies_in_guard(match(Guard)) :-
    subterm(Goal, Guard),
    subsumes_term(_ = _, Goal).

active(Context, Name) :-
    may_rewrite(Context.compiler, Name).

% The expansion Name changes the meaning of a goal here.
applies(Context, Name) :-
    (   Context.sure == true,
        memberchk(on(Name, Certainty, _), Context.compiler.active),
        Certainty == certain
    ->  true
    ;   uncertain(Context, Name)
    ).

uncertain(Context, Name) :-
    memberchk(on(Name, _, Cause), Context.compiler.active),
    note_cause(Context.outcome, uncertain, Cause).

other_version(Context, Name) :-
    memberchk(on(Name, _, Cause), Context.compiler.active),
    note_cause(Context.outcome, versions, Cause).

goal(Context, Goal0, Goal) :-
    (   \+ callable(Goal0)
    ->  Goal = Goal0
    ;   marked_goal(Goal0, Line, Inner0)
    ->  goal(Context, Inner0, Inner),
        ( Inner == Inner0 -> Goal = Goal0 ; marked_goal(Goal, Line, Inner) -> true )
    ;   Goal0 = Module:Inner0,
        atom(Module)
    ->  goal(Context.put(module, Module), Inner0, Inner),
        Goal = Module:Inner
    ;   connective(Goal0, _, _)
    ->  (   Goal0 = (Left ; _),
            active(Context, optimise),
            holds_soft_cut(Left)
        ->  uncertain(Context, optimise)
        ;   true
        ),
        compound_name_arguments(Goal0, Name, Parts0),
        maplist(goal(Context), Parts0, Parts),
        compound_name_arguments(Goal, Name, Parts)
    ;   goal_key(Context.module, Goal0, Key),
        callee(Context.compiler.index, Key, Callee),
        (   rewritten(Context, Callee, Goal0, Goal1)
        ->  goal(Context, Goal1, Goal)
        ;   arguments(Context, Key, Callee, Goal0, Goal1),
            debugging_goal(Context, Goal0, Goal1, Goal)
        )
    ).

% The optimiser may leave of Goal only a soft cut, which takes what follows for its else branch.
% So may a variable, which a meta-call finds bound to a condition.
holds_soft_cut(Goal) :-
    nonvar(Goal),
    (   subsumes_term((_ -> _ ; _), Goal)
    ->  Goal = (_ -> A ; B),
        member(Part, [A, B])
    ;   Goal = (A, B)
    ->  member(Part, [A, B])
    ;   Goal = (_ ; Part)
    ),
    ( var(Part) ; Part = (_ *-> _) ; holds_soft_cut(Part) ).

% The optimiser may leave these out.
debugging_goal(Context, Written, Goal0, Goal) :-
    (   memberchk(Written-Rest, [assertion(_)-true, assume(_)-true, debugging(_)-(system:fail)]),
        active(Context, no_debug)
    ->  other_version(Context, no_debug),
        perhaps_goal(Rest, Goal0, Goal)
    ;   Goal = Goal0
    ).

% Fails where the meaning stays.
rewritten(Context, Callee, Goal0, Goal) :-
    active(Context, apply_macros),
    compound(Goal0),
    compound_name_arguments(Goal0, Name, Arguments),
    inlined(Name, Arguments, Inlined),
    (   ( Inlined == unknown ; Callee = own(_, _) )
    ->  uncertain(Context, apply_macros)
    ;   Inlined = goal(Goal),
        applies(Context, apply_macros)
    ).
rewritten(Context, _, Goal0, Goal) :-
    active(Context, arithmetic),
    once(evaluated(Goal0, _)),
    function_goals(Context.compiler.functions, Context.module, Goal0, Result),
    (   Result = goal(Goal)
    ->  applies(Context, arithmetic)
    ;   Result == rejected,
        uncertain(Context, arithmetic)
    ).
rewritten(Context, own(_, _), otherwise, _) :-  % the optimiser takes it for `true`
    active(Context, optimise),
    uncertain(Context, optimise).
rewritten(Context, _, Goal, _) :-
    active(Context, yall),
    compound(Goal),
    compound_name_arguments(Goal, Name, [Parameters, Body|Arguments]),
    memberchk(Name, [>>, /]),
    Lambda =.. [Name, Parameters, Body],
    ( has_globals(Lambda, Context.outer) ; variable_goal(Body) ; Arguments \== [] ),
    uncertain(Context, yall).

%   inlined(+Name, +Arguments, -Inlined): apply_macros makes goal(Goal) of this goal, something
%   `unknown`, or the `same` in other words.

inlined(Name, Arguments, Inlined) :-
    memberchk(Name-Arguments, [once-[_], ignore-[_], forall-[_, _]]),
    (   member(Goal, Arguments),
        nonvar(Goal),
        variable_goal(Goal)
    ->  Inlined = unknown
    ;   Inlined = same
    ).
inlined(maplist, [Qualified, List|Lists], Inlined) :-
    unqualify(Qualified, user, _, Closure),
    callable(Closure),
    (   (   goal_key(_, Closure, _:Name/_),
            control_construct(Name/_),
            Name \== call
        ;   maplist(is_list, [List|Lists]),
            is_lambda(Closure),
            \+ plain_lambda(Closure)
        )
    ->  Inlined = unknown
    ;   Inlined = same
    ).
inlined(phrase, [Body, List], Inlined) :-
    inlined(phrase, [Body, List, []], Inlined).
inlined(Name, [Body, List, Rest], Inlined) :-
    memberchk(Name, [phrase, call_dcg]),
    parse(Body, List, Rest, Goal),
    (   forall(member(End, [List, Rest]), ( End == [] ; subsumes_term([_|_], End) )),
        \+ ( unqualify(Body, user, _, Plain), memberchk(Plain, [\+ _, '|'(_, _), {}]) )
    ->  Inlined = same
    ;   Inlined = goal(Goal)
    ).

% In line, the lists are not checked, and all but a few constructs are taken for non-terminals.
parse(Body, List, Rest, Goal) :-
    nonvar(Body),
    (   ( string(Body) -> string_codes(Body, Terminals) ; is_list(Body), Terminals = Body )
    ->  append(Terminals, Rest, Whole),
        Goal = (List = Whole)
    ;   Body = Module:Inner
    ->  parse(Inner, List, Rest, Call),
        Goal = Module:Call
    ;   callable(Body),
        \+ memberchk(Body, [!, [_|_], {_}, (_, _), (_ ; _), (_ -> _), (_ *-> _)]),
        extended_goal(Body, [List, Rest], Goal)
    ).

arguments(Context, Key, Callee, Goal0, Goal) :-
    (   callee_marks(Callee, Goal0, Marks),
        once(( member(Mark, Marks), ( integer(Mark) ; Mark == (^) ) ))
    ->  (   ( Callee == system ; visible(Context.compiler, Key) )
        ->  Inner = Context
        ;   Inner = Context.put(sure, false)
        ),
        compound_name_arguments(Goal0, Name, Arguments0),
        phrase(marked_arguments(Marks, 1, Inner, Callee, Arguments0, Arguments), Evaluations),
        compound_name_arguments(Call, Name, Arguments)
    ;   phrase(dict_functions(Goal0, Call), Evaluations)
    ),
    goals_before(Evaluations, Call, Goal).

visible(Compiler, Module:PI) :-
    member(Home, [Module, user]),
    get_assoc(Home:PI, Compiler.visible, _).

marked_arguments([], _, _, _, [], []) -->
    [].
marked_arguments([Mark|Marks], Position, Context, Callee, [Argument0|Rest0], [Argument|Rest]) -->
    (   { Mark == 0 ; Mark == (^) }
    ->  { meta_goal(Mark, Context, Argument0, Argument),
          seen_as_data(Context, Callee, Position, Argument0, Argument)
        }
    ;   { integer(Mark), \+ uses_dicts(Argument0) }
    ->  { closure(Context, Mark, Argument0, Argument),
          seen_as_data(Context, Callee, Position, Argument0, Argument)
        }
    ;   dict_functions(Argument0, Argument)
    ),
    { Next is Position + 1 },
    marked_arguments(Marks, Next, Context, Callee, Rest0, Rest).

% New variables would be free in a bagof/3.
meta_goal(Mark, Context, Goal0, Goal) :-
    (   uses_dicts(Goal0),
        ( Context.sure == false ; Mark == (^) )
    ->  note_cause(Context.outcome, uncertain, cause(Goal0, Context.at))
    ;   Mark == (^),
        subsumes_term(_^_, Goal0)
    ->  Goal0 = Variables^Inner0,
        meta_goal(Mark, Context, Inner0, Inner),
        Goal = Variables^Inner
    ;   goal(Context, Goal0, Goal),
        (   Mark == (^),
            term_variables(Goal0, Old),
            \+ term_variables(Goal0-Goal, Old)
        ->  note_cause(Context.outcome, uncertain, cause(Goal0, Context.at))
        ;   true
        )
    ).

closure(Context, Extra, Closure0, Closure) :-
    (   \+ callable(Closure0)
    ->  Closure = Closure0
    ;   Closure0 = Module:Inner0
    ->  (   atom(Module)
        ->  closure(Context.put(module, Module), Extra, Inner0, Inner)
        ;   Inner = Inner0
        ),
        Closure = Module:Inner
    ;   is_lambda(Closure0)
    ->  lambda(Context, Extra, Closure0, Closure)
    ;   length(Arguments, Extra),
        extended_goal(Closure0, Arguments, Goal0),
        goal(Context.put(sure, false), Goal0, Goal),
        (   subsumes_term((_ -> _ ; _), Goal)
        ->  note_cause(Context.outcome, uncertain, cause(Closure0, Context.at))
        ;   true
        ),
        Closure = Closure0
    ).

% A lambda is copied when it is called, so it sees the values that its variables have by then.
% Compiled, it has fresh variables in their place.
lambda(Context, Extra, Lambda0, Lambda) :-
    (   \+ active(Context, yall)
    ->  Lambda = Lambda0
    ;   Lambda0 = (Parameters >> _),
        lambda_arity(Parameters, Extra)
    ->  (   has_globals(Lambda0, Context.outer)
        ->  applies(Context, yall),
            without_globals(Lambda0, Lambda1)
        ;   Lambda1 = Lambda0
        ),
        Lambda1 = (Head >> Body0),
        ( variable_goal(Body0) -> uncertain(Context, yall) ; true ),
        outer_variables(Head-Body0, Outer),
        (   memberchk(on(yall, certain, _), Context.compiler.active)
        ->  Sure = Context.sure
        ;   Sure = false
        ),
        goal(Context.put(_{outer: Outer, sure: Sure}), Body0, Body),
        Lambda = (Head >> Body)
    ;   Lambda0 = _/_,
        has_globals(Lambda0, Context.outer)
    ->  uncertain(Context, yall)
    ;   Lambda = Lambda0
    ).

% The user's meta-predicate gets the compiled closure, which only calling cannot tell from ours.
seen_as_data(Context, Callee, Position, Written, Modelled) :-
    (   Callee = own(Key, _),
        (   Written \== Modelled
        ->  Name = Context.compiler.active
        ;   active(Context, yall),
            subterm(Lambda, Written),
            is_lambda(Lambda)
        ->  Name = yall
        ;   active(Context, apply_macros),
            subterm(Goal, Written),
            compound(Goal),
            compound_name_arity(Goal, Functor, _),
            memberchk(Functor, [maplist, forall, once, ignore, phrase, call_dcg])
        ->  Name = apply_macros
        ),
        \+ only_called(Context.compiler.index, Key, Position)
    ->  (   atom(Name)
        ->  uncertain(Context, Name)
        ;   note_cause(Context.outcome, uncertain, cause(Written, Context.at))
        )
    ;   true
    ).
