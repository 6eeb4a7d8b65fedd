:- module(nonterm_source_hook_outputs,
          [ hook_inputs/3,              % +Index, +Hook, -Patterns
            hook_budget/1,              % -Budget
            hook_outputs/5              % +Index, +Hook, +Start, +Term, -Outputs
          ]).
:- use_module(library(apply)).
:- use_module(library(error), [must_be/2]).    % a test of hook_goals.pl
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module(callees).
:- use_module(clause_forms).
:- use_module(harmless).
:- use_module(hook_goals).
:- use_module(hook_reach).
:- use_module(hooks).
:- use_module(lambdas).
:- use_module(library_index, [library_path/2]).
:- use_module(library_rules).
:- use_module(lines).
:- use_module(stops).
:- use_module(store).
:- use_module(versions).

/** <module> What an expansion hook can accept and produce

The hook is not run, but followed on copies. That is _exact_ up to the first goal that is not
understood. All that is left then, the choices made so far too, is approximated from above: cuts
and negations are ignored, and such a goal succeeds and binds nothing. So each real answer is an
instance of one found here. Beside bindings, a solution has notes `List-Terms`: List holds only
instances of Terms.

A hook is not `followed` if its rule is not what the loader compiles. One that may change a term in
place is not approximated.

A solver is a dict: the `index`; the `home` module of the hook; whether the goal stands in the
`text` or in a `library`, as its `origin`; the `ancestors` of the goal; the choice point that a
`cut` goes back to; `skipped`, which is `true` after a goal whose bindings are not known; the
`earlier` goals and the input, outside which no variable has such a binding; and the `run`.

The run outlasts backtracking. It has its `mode`, which is `exact` or `approximate`, and that
of its `start`; the `steps` that are left, and the most that are left `later`, once it is
approximate; the `keys` that were looked up; and the `traits` found: `effects` and `raises`.
`affected` has the `input` as it was at each of these.
*/

fewest_steps(250).
most_cells(20 000).

%!  hook_inputs(+Index:compound, +Hook:dict, -Patterns:list) is det.
%
%   Hook succeeds, or has an effect, only for terms that unify with one of Patterns.

hook_inputs(Index, Hook, Patterns) :-
    hook{rule: Rule, followed: Followed, mutation: Mutation} :< Hook,
    Rule = rule(_:Head, _, _),
    arg(1, Head, Pattern),
    (   uses_dicts(Pattern)
    ->  Patterns = [_]
    ;   var(Pattern),
        Followed == true,
        \+ may_mutate(Mutation),
        hook_budget(Budget),
        solved(Index, inputs(Rule), approximate, Budget, found(Found, _, Affected, _)),
        append(Found, Affected, All),
        length(All, Count),
        Count =< 100
    ->  Patterns = All
    ;   copy_term([Pattern], Patterns)
    ).

%!  hook_budget(-Budget:dict) is det.
%
%   The steps that a hook gets for a term. One that has used them up gets few from then on, and so
%   does one whose long approximations have used up its credit.

hook_budget(budget{exact: 20 000, approximate: 5000, credit: 20 000}).

%!  hook_outputs(+Index:compound, +Hook:dict, +Start:oneof([exact, approximate]), +Term:any,
%!               -Outputs:list) is det.
%
%   Hook is as in expansion_hooks.pl. With the Start `approximate`, it may get any instance of Term.
%   Outputs holds
%
%     - `replaced`, and `term(New)` for each term that may result, unless Term is left as it is
%     - `goal(Instance, New)` where a goal hook may make New of Term, and bind it to Instance
%     - `inexact` if what is unbound in those may be anything
%     - `effects` if the hook may run a goal that is not harmless, and `raises` if it may throw

hook_outputs(Index, Hook, Start, Term, Outputs) :-
    hook{kind: Kind, followed: Followed, mutation: Mutation} :< Hook,
    (   Followed == true,
        found_outputs(Index, Hook, Start, Term, Found),
        \+ ( memberchk(inexact, Found), may_mutate(Mutation) )
    ->  Outputs = Found
    ;   Kind == term
    ->  Outputs = [inexact, effects, raises, replaced, term(_)]
    ;   copy_term(Term, Instance),
        Outputs = [inexact, effects, raises, goal(Instance, _)]
    ).

found_outputs(Index, Hook, Start, Term, Outputs) :-
    hook{kind: Kind, rule: Rule, budget: Budget} :< Hook,
    solved(Index, outputs(Kind, Rule, Term), Start, Budget, Result),
    (   Result = found(Found, Traits, _, Cost)
    ->  append(Traits, Found, Outputs),
        charge(Budget, Cost)
    ;   fewest_steps(Few),
        ( Result = exhausted(Start) -> nb_set_dict(Start, Budget, Few) ; true ),
        Start == exact,
        found_outputs(Index, Hook, approximate, Term, Outputs)
    ).

charge(Budget, Cost) :-
    fewest_steps(Few),
    (   Cost =< Few
    ->  true
    ;   Credit is Budget.credit - Cost,
        nb_set_dict(credit, Budget, Credit),
        ( Credit < 0 -> nb_set_dict(approximate, Budget, Few) ; true )
    ).

% The Result holds for each entry of a project in which the goals that were met call the same.
solved(Index, Problem, Start, Budget, Result) :-
    index_store(Index, Store),
    (   Store == none
    ->  bounded(Index, Problem, Start, Budget, _, Result)
    ;   variant_sha1(Problem-Start-Budget.exact-Budget.approximate, Hash),
        (   stored(Store, hook(Hash), Calls-Known),
            forall(member(Key-Call, Calls), ( called(Index, Key, _-Now), Now =@= Call ))
        ->  true
        ;   bounded(Index, Problem, Start, Budget, Keys, Known),
            maplist(called(Index), Keys, Calls),
            store(Store, hook(Hash), Calls-Known)
        ),
        copy_term(Known, Result)
    ).

called(Index, Key, Key-Call) :-
    present_callee(Index, Key, Callee),
    (   stays_empty(Index, Callee)
    ->  Call = empty
    ;   is_loaded(Index, Callee)
    ->  Call = loaded(Callee)
    ;   Call = Callee
    ).

% Result is `found(Solutions, Traits, Affected, Cost)` or `exhausted(LastMode)`.
bounded(Index, Problem, Start, Budget, Keys, Result) :-
    Run = run{mode: Start, start: Start, steps: Budget.Start, later: Budget.approximate, keys: [],
              traits: [], affected: [], input: Input},
    memberchk(Problem, [inputs(rule(_, _, Home:_)), outputs(_, rule(_, _, Home:_), _)]),
    Solver = solver{index: Index, home: Home, origin: text, ancestors: [], cut: none, skipped: _,
                    earlier: [], run: Run},
    findall(Answer, answer(Problem, Solver, Input, Answer), Solutions),
    run{mode: Mode, steps: Left, keys: Keys, traits: Traits, affected: Affected} :< Run,
    (   Left < 0
    ->  Result = exhausted(Mode)
    ;   Mode == exact
    ->  Result = found(Solutions, Traits, Affected, 0)
    ;   map_list_to_pairs(variant_sha1, Solutions, Pairs),
        sort(1, @<, Pairs, Distinct),
        pairs_values(Distinct, Variants),
        Cost is Budget.approximate - Left,
        Result = found(Variants, [inexact|Traits], Affected, Cost)
    ).

% The loader takes the first answer of a hook, but for a goal only one that changes it.
answer(inputs(Rule), Solver, Input, Input) :-
    solution(Rule, Input, _, Solver, _).
answer(outputs(term, Rule, Term), Solver, any, Output) :-
    copy_term(Term, Input),
    prolog_current_choice(Choice),
    solution(Rule, Input, Result, Solver, Notes),
    commit(Solver, Choice),
    \+ ( Result == Input, Input =@= Term, keeps_variables(Term, Solver) ),
    check_size(Result, Solver),
    (   Output = replaced
    ;   element(Result, Notes, Element),
        Output = term(Element)
    ).
answer(outputs(goal, Rule, Goal), Solver, any, goal(Input, Result)) :-
    copy_term(Goal, Input),
    prolog_current_choice(Choice),
    solution(Rule, Input, Result, Solver, _),
    Result \== Input,
    commit(Solver, Choice),
    check_size(Input-Result, Solver).

% After an approximate start, the term already stands for its instances.
keeps_variables(Term, Solver) :-
    solver{skipped: Skipped, run: Run} :< Solver,
    ( var(Skipped) ; get_dict(start, Run, approximate) ; ground(Term) ),
    !.

% Later walks meet a shared subterm each time.
check_size(Term, Solver) :-
    most_cells(Most),
    '$term_size'(Term, _, Cells),
    Limit is Most + 2 * Cells,
    (   call_nth(subterm(_, Term), Limit)
    ->  nb_set_dict(steps, Solver.run, -1),
        fail
    ;   true
    ).

% The loader flattens nested lists.
element(Result, Notes, Element) :-
    (   var(Result)
    ->  (   select(List-Terms, Notes, Others),
            List == Result
        ->  element(Terms, Others, Element)
        ;   Element = Result
        )
    ;   Result = [Head|Tail]
    ->  ( element(Head, Notes, Element) ; element(Tail, Notes, Element) )
    ;   Result \== [],
        Element = Result
    ).

is_exact(Solver) :-
    get_dict(run, Solver, Run),
    get_dict(mode, Run, exact).

inexact(Solver) :-
    get_dict(run, Solver, Run),
    (   run{mode: exact, steps: Left, later: Most} :< Run
    ->  Steps is min(Left, Most),
        nb_set_dict(steps, Run, Steps),
        nb_set_dict(mode, Run, approximate)
    ;   true
    ).

skipped(Solver) :-
    inexact(Solver),
    get_dict(skipped, Solver, true).

commit(Solver, Choice) :-
    ( is_exact(Solver) -> prolog_cut_to(Choice) ; true ).

% It fails for good once the steps are used up: an exception would have the stacks trimmed.
step(Solver) :-
    get_dict(run, Solver, Run),
    get_dict(steps, Run, Left0),
    Left is Left0 - 1,
    nb_set_dict(steps, Run, Left),
    Left >= 0.

noted(Field, Value, Run) :-
    get_dict(Field, Run, Known),
    (   member(Other, Known),
        subsumes_term(Other, Value)
    ->  true
    ;   nb_set_dict(Field, Run, [Value|Known])
    ).

trait(Trait, Solver) :-
    skipped(Solver),
    get_dict(run, Solver, Run),
    noted(traits, Trait, Run),
    get_dict(input, Run, Input),
    noted(affected, Input, Run).

% Where a cyclic term would be built, nothing is bound.
unify(A, B, Solver) :-
    (   unify_with_occurs_check(A, B)
    ->  true
    ;   \+ A \= B,
        skipped(Solver)
    ).

solution(Rule, Input, Output, Solver, Notes) :-
    copy_term(Rule, rule(_:Head, Neck, Module:Body)),
    (   Head =.. [_, Pattern, Output]
    ->  Layout = []
    ;   Head =.. [_, Pattern, Layout, Output, _],
        inexact(Solver)                         % the layout is not known
    ),
    check_rule(Neck, Body, Solver),
    unify(Pattern, Input, Solver),
    guarded_body(Neck, Body, Goals),
    after(Input-Layout, Solver, Inner),
    phrase(local(Goals, Module, Inner), Notes).

after(Term, Solver0, Solver) :-
    get_dict(earlier, Solver0, Earlier),
    put_dict(earlier, Solver0, [Term|Earlier], Solver).

% A variable goal may be bound to a cut, which the solver would take for one of the clause.
check_rule(Neck, Body, Solver) :-
    ( Neck == unify, \+ variable_goal(Body) -> true ; inexact(Solver) ).

% A cut in Goal is local.
local(Goal, Module, Solver) -->
    { prolog_current_choice(Choice), put_dict(cut, Solver, Choice, Inner) },
    solve(Goal, Module, Inner).

solve(Qualified, Outer, Solver) -->
    { step(Solver), unqualify(Qualified, Outer, Module, Goal) },
    (   { \+ callable(Goal) ; Goal = _:_ }
    ->  { unknown_code(Solver) }
    ;   { Goal == ! }
    ->  { get_dict(cut, Solver, Choice), commit(Solver, Choice) }
    ;   { marked_goal(Goal, _, Inner) }
    ->  solve(Inner, Module, Solver)
    ;   { loader_goal(Goal, Question) }
    ->  { Question = unknown(_, _) -> unknown_code(Solver) ; skipped(Solver) }
    ;   { connective(Goal, _, _) }
    ->  control(Goal, Module, Solver)
    ;   { goal_key(Module, Goal, Key), resolved(Key, Solver, Callee) },
        called_goal(Callee, Goal, Module, Solver)
    ).

control((A, B), Module, Solver) -->
    solve(A, Module, Solver),
    { after(A, Solver, Later) },
    solve(B, Module, Later).
control('|'(A, B), Module, Solver) -->
    control((A ; B), Module, Solver).
control((A ; B), Module, Solver) -->
    (   { nonvar(A), A = (Condition -> Then) }
    ->  { prolog_current_choice(Choice) },
        (   local(Condition, Module, Solver),
            { commit(Solver, Choice), after(Condition, Solver, Later) },
            solve(Then, Module, Later)
        ;   solve(B, Module, Solver)
        )
    ;   ( solve(A, Module, Solver) ; solve(B, Module, Solver) )
    ).
control((A -> B), Module, Solver) -->
    control((A -> B ; system:fail), Module, Solver).
control((A *-> B), Module, Solver) -->
    { inexact(Solver) },
    control((A, B), Module, Solver).
control(\+ A, Module, Solver) -->
    control((A -> system:fail ; system:true), Module, Solver).

resolved(Key, Solver, Callee) :-
    (   get_dict(origin, Solver, library)
    ->  ( library_callee(Key, Found) -> Callee = Found ; Callee = unknown )
    ;   solver{index: Index, run: Run} :< Solver,
        get_dict(keys, Run, Keys),
        ( memberchk(Key, Keys) -> true ; nb_set_dict(keys, Run, [Key|Keys]) ),
        present_callee(Index, Key, Callee)
    ).

called_goal(Callee, Goal, Module, Solver) -->
    { goal_key(Module, Goal, _:Name/Arity) },
    (   { Callee = own(_, _) }
    ->  own_goal(Callee, Goal, Solver)
    ;   { expansion_hook(Name/Arity, _) }
    ->  { skipped(Solver), \+ in_library_hook(Solver) }   % the others are followed themselves
    ;   { Callee == undefined }
    ->  { skipped(Solver), accident(Solver) }
    ;   { Callee \== unknown, harmless_goal(Callee, Name, _) }
    ->  harmless(Callee, Goal, Module, Solver)
    ;   { Callee = library(Key), library_callee(Key, Inner) }
    ->  { renamed_goal(Key, Goal, Own),
          Key = Library:_,
          put_dict(origin, Solver, library, Inside)
        },
        called_goal(Inner, Own, Library, Inside)
    ;   { unknown_code(Solver) }
    ).

in_library_hook(Solver) :-
    get_dict(home, Solver, Home),
    library_path(Home, _).

harmless(Callee, Goal, Module, Solver) -->
    { goal_meaning(Goal, Solver, Meaning),
      ( is_exact(Solver) -> Earlier = [] ; get_dict(earlier, Solver, Earlier) ),
      ( may_raise(Goal, Meaning, Earlier) -> accident(Solver) ; true )
    },
    (   { Meaning \== none }
    ->  meaning(Meaning, Module, Solver)
    ;   {   ( runs_arguments(Callee, Goal) ; stopping_goal(Goal) )
        ->  trait(effects, Solver)
        ;   skipped(Solver)
        },
        {   raising_goal(Goal)
        ->  trait(raises, Solver),
            Goal \= throw(_)
        ;   true
        }
    ).

goal_meaning(Goal, Solver, Meaning) :-
    (   is_exact(Solver),
        exact_meaning(Goal, Exact)
    ->  Meaning = Exact
    ;   inexact(Solver),
        get_dict(earlier, Solver, Earlier),
        approximate_meaning(Goal, Earlier, Approximate)
    ->  Meaning = Approximate
    ;   Meaning = none
    ).

unknown_code(Solver) :-
    trait(effects, Solver),
    accident(Solver).

% SWI-Prolog's libraries load without an error.
accident(Solver) :-
    ( in_library_hook(Solver) -> true ; trait(raises, Solver) ).

runs_arguments(Callee, Goal) :-
    (   Goal = prolog_load_context(Key, _)
    ->  \+ Key \= stream
    ;   callee_marks(Callee, Goal, Marks),
        member(Mark, Marks),
        \+ memberchk(Mark, [+, -, ?, *])
    ->  true
    ).

own_goal(Callee, Goal, Solver) -->
    { Callee = own(Key, Items),
      solver{index: Index, ancestors: Ancestors} :< Solver,
      \+ stays_empty(Index, Callee),
      Goal =.. [_|Arguments],
      maplist(size, Arguments, Sizes),
      ( is_exact(Solver), \+ runs_as_written(Callee, Sizes, Solver) -> inexact(Solver) ; true )
    },
    (   { \+ ( member(property(_, Property, _), Items),
               memberchk(Property, [dynamic, multifile, opaque(_)])
             ),
          callee_rules(Callee, [First|Entries]),
          ( is_exact(Solver) -> true ; shrinks(Key, Sizes, Ancestors) )
        }
    ->  { prolog_current_choice(Choice),
          put_dict(_{ancestors: [Key-Sizes|Ancestors], cut: Choice}, Solver, Inner),
          member(entry(Rule, _, _, _, _), [First|Entries])
        },
        own_rule(Rule, Items, Arguments, Inner)
    ;   { unknown_code(Solver) }
    ).

own_rule(Rule, Items, Arguments, Solver) -->
    { copy_term(Rule, rule(_:Head, Neck, Module:Body)),
      Head =.. [_|Patterns],
      check_rule(Neck, Body, Solver),
      guarded_body(Neck, Body, Goals)
    },
    (   { uses_dicts(Head) ; \+ Patterns \= Arguments, uses_dicts(Goals) }
    ->  { unknown_code(Solver) }
    ;   { memberchk(property(_, meta(_), _), Items) }
    ->  { skipped(Solver), after(Patterns, Solver, Later) },    % its arguments come with a module
        solve(Goals, Module, Later)
    ;   { unify(Patterns, Arguments, Solver) },
        solve(Goals, Module, Solver)
    ).

% It has just these clauses by now, and the terms have not outgrown their bound.
runs_as_written(Callee, Sizes, Solver) :-
    Callee = own(_, Items),
    forall(member(property(_, Property, _), Items), Property == declared),
    ( get_dict(origin, Solver, library) -> true ; is_loaded(Solver.index, Callee) ),
    most_cells(Most),
    forall(member(Size, Sizes), Size < Most).

% An approximation follows a recursion for as long as some argument shrinks.
shrinks(Key, Sizes, Ancestors) :-
    \+ ( memberchk(Key-Earlier, Ancestors), maplist(=<, Earlier, Sizes) ).

size(Term, Size) :-
    '$term_size'(Term, _, Size).

meaning(test(Goal), _, _) -->
    { call(Goal) }.
meaning(unify(A, B), _, Solver) -->
    { unify(A, B, Solver) }.
meaning(result(Result, Value, Call), _, Solver) -->
    { if_clause(Call) -> unify(Result, Value, Solver) ; trait(raises, Solver) }.
meaning(member(Element, List), _, Solver) -->
    { member(Other, List), step(Solver), unify(Element, Other, Solver) }.
meaning(note(List, Terms), _, Solver) -->
    { skipped(Solver) },
    [List-Terms].
meaning(goal(Goal), Module, Solver) -->
    local(Goal, Module, Solver).
meaning(collect(Template, Goal, List, Tail), Module, Solver) -->
    { after(Template, Solver, Inner),
      findall(Template-Notes, phrase(local(Goal, Module, Inner), Notes), Solutions)
    },
    (   { is_exact(Solver) }
    ->  { findall(Answer, member(Answer-_, Solutions), Answers, Tail),
          unify(List, Answers, Solver)
        }
    ;   { skipped(Solver),
          findall(Element, ( member(Answer-Own, Solutions), element(Answer, Own, Element) ),
                  Elements, Tail)
        },
        [List-Elements]
    ).
