:- module(nonterm_source_hook_outputs,
          [ hook_inputs/3,              % +Index, +Rule, -Patterns
            hook_budget/1,              % -Budget
            hook_outputs/5              % +Index, +Rule, +Budget, +Term, -Outputs
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(callees).
:- use_module(clause_forms).
:- use_module(harmless).
:- use_module(hooks).
:- use_module(lines).
:- use_module(stops).
:- use_module(store).

/** <module> What an expansion hook can accept and produce

The hook is not run, but approximated from above: cuts and negations are ignored, and a goal that is
not understood succeeds and binds nothing. So each real answer is an instance of one found here.
Beside bindings, a solution has notes `List-Terms`: List holds only instances of Terms.
*/

most_steps(5000).
fewest_steps(250).

%!  hook_inputs(+Index:compound, +Rule:compound, -Patterns:list) is det.
%
%   The hook clause Rule succeeds, or has an effect, only for terms that unify with one of Patterns.

hook_inputs(Index, Rule, Patterns) :-
    Rule = rule(_:Head, _, _),
    arg(1, Head, Pattern),
    (   var(Pattern),
        most_steps(Steps),
        solved(Index, inputs(Rule), Steps, Found-Affected),
        append(Found, Affected, All),
        length(All, Count),
        Count =< 100
    ->  Patterns = All
    ;   copy_term([Pattern], Patterns)
    ).

%!  hook_budget(-Budget:compound) is det.
%
%   The steps that a hook gets for a term. One that has used them up gets few from then on.

hook_budget(budget(Steps)) :-
    most_steps(Steps).

%!  hook_outputs(+Index:compound, +Rule:compound, +Budget:compound, +Term:any,
%!               -Outputs:list) is det.
%
%   Outputs holds `effects` if Rule may run a goal that is not harmless for Term. Unless Term is
%   left as it is, it holds `replaced`, and `term(New)` for each term that may result. What is
%   unbound in New may be anything.

hook_outputs(Index, Rule, Budget, Term, Outputs) :-
    arg(1, Budget, Steps),
    solved(Index, outputs(Rule, Term), Steps, Result),
    (   Result = Found-Affected
    ->  ( Affected == [] -> Outputs = Found ; Outputs = [effects|Found] )
    ;   fewest_steps(Few),
        nb_setarg(1, Budget, Few),
        Outputs = [effects, replaced, term(_)]
    ).

output(Rule, Term, Solver, Output) :-
    copy_term(Term, Input),
    solution(Rule, Input, Result, Solver, Notes),
    \+ ( Result == Input, Input =@= Term ),
    (   Output = replaced
    ;   element(Result, Notes, Element),
        Output = term(Element)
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

% The Result holds for each entry of a project in which the goals that were met call the same.
solved(Index, Problem, Steps, Result) :-
    index_store(Index, Store),
    (   Store == none
    ->  bounded(Index, Problem, Steps, _, Result)
    ;   variant_sha1(Problem-Steps, Hash),
        (   stored(Store, hook(Hash), Calls-Known),
            forall(member(Key-Call, Calls), ( called(Index, Key, _-Now), Now =@= Call ))
        ->  true
        ;   bounded(Index, Problem, Steps, Keys, Known),
            maplist(called(Index), Keys, Calls),
            store(Store, hook(Hash), Calls-Known)
        ),
        copy_term(Known, Result)
    ).

called(Index, Key, Key-Call) :-
    callee(Index, Key, Callee),
    ( stays_empty(Index, Callee) -> Call = empty ; Call = Callee ).

% Result is `Solutions-Affected` or `too_many_steps`. Affected has the input as it was at each goal
% with an effect, and Keys are those that were looked up. The solver is solver(Index, Tally,
% Ancestors), and the tally outlasts backtracking.
bounded(Index, Problem, Steps, Keys, Result) :-
    Tally = tally(Steps, Input, _, _),
    nb_setarg(3, Tally, []),
    nb_setarg(4, Tally, []),
    catch(( findall(Answer, answer(Problem, solver(Index, Tally, []), Input, Answer), Solutions),
            arg(3, Tally, Affected),
            Result = Solutions-Affected
          ),
          too_many_steps,
          Result = too_many_steps),
    arg(4, Tally, Keys).

answer(inputs(Rule), Solver, Input, Input) :-
    solution(Rule, Input, _, Solver, _).
answer(outputs(Rule, Term), Solver, any, Output) :-
    output(Rule, Term, Solver, Output).

met(solver(_, Tally, _), Key) :-
    arg(4, Tally, Keys),
    ( memberchk(Key, Keys) -> true ; nb_setarg(4, Tally, [Key|Keys]) ).

effect(solver(_, Tally, _)) :-
    Tally = tally(_, Input, Known, _),
    (   member(Other, Known),
        subsumes_term(Other, Input)
    ->  true
    ;   nb_setarg(3, Tally, [Input|Known])
    ).

solution(Rule, Input, Output, Solver, Notes) :-
    copy_term(Rule, rule(_:Head, Neck, Module:Body)),
    ( Head =.. [_, Pattern, Output] -> true ; Head =.. [_, Pattern, _, Output, _] ),
    unify_with_occurs_check(Pattern, Input),
    guarded_body(Neck, Body, Goals),
    phrase(solve(Goals, Module, Solver), Notes).

solve(Qualified, Outer, Solver) -->
    { step(Solver), unqualify(Qualified, Outer, Module, Goal) },
    (   { \+ callable(Goal) ; Goal = _:_ }
    ->  { effect(Solver) }
    ;   { Goal = (\+ Negated) }
    ->  { forall(phrase(solve(Negated, Module, Solver), _), true) }
    ;   { marked_goal(Goal, _, Inner) }
    ->  solve(Inner, Module, Solver)
    ;   { Goal = (A ; B) ; Goal = '|'(A, B) }
    ->  ( solve(A, Module, Solver) ; solve(B, Module, Solver) )
    ;   { connective(Goal, A, B) }
    ->  solve(A, Module, Solver),
        solve(B, Module, Solver)
    ;   { arg(1, Solver, Index),
          goal_key(Module, Goal, Key),
          met(Solver, Key),
          callee(Index, Key, Callee)
        },
        (   { Callee = own(_, _) }
        ->  { \+ stays_empty(Index, Callee) },
            own_goal(Callee, Goal, Solver)
        ;   { Key = _:PI, expansion_hook(PI, _) }
        ->  { fail }                            % the libraries' hooks are accounted for themselves
        ;   { Callee \== undefined, understood(Goal, Meaning) }
        ->  meaning(Meaning, Module, Solver)
        ;   { Key = _:Name/_,
              (   Callee == undefined
              ;   harmless_goal(Callee, Name, _),
                  \+ runs_arguments(Callee, Goal),
                  \+ stopping_goal(Goal)
              )
            }
        ->  []
        ;   { effect(Solver) }
        )
    ).

runs_arguments(Callee, Goal) :-
    (   Goal = prolog_load_context(Key, _)
    ->  \+ Key \= stream
    ;   callee_marks(Callee, Goal, Marks),
        member(Mark, Marks),
        \+ memberchk(Mark, [+, -, ?, *])
    ->  true
    ).

step(solver(_, Tally, _)) :-
    arg(1, Tally, Left0),
    (   Left0 > 0
    ->  Left is Left0 - 1,
        nb_setarg(1, Tally, Left)
    ;   throw(too_many_steps)
    ).

% A recursion is followed for as long as some argument shrinks.
own_goal(Callee, Goal, solver(Index, Tally, Ancestors)) -->
    { Callee = own(Key, Items), Goal =.. [_|Arguments], maplist(size, Arguments, Sizes) },
    (   { \+ ( member(property(_, Property, _), Items), memberchk(Property, [dynamic, multifile]) ),
          callee_rules(Callee, [First|Entries]),
          \+ ( memberchk(Key-Earlier, Ancestors), maplist(=<, Earlier, Sizes) )
        }
    ->  { member(entry(Rule, _, _, _, _), [First|Entries]),
          copy_term(Rule, rule(_:Head, Neck, Module:Body)),
          Head =.. [_|Patterns],
          (   memberchk(property(_, meta(_), _), Items)
          ->  true                              % its arguments come with a module
          ;   unify_with_occurs_check(Patterns, Arguments)
          ),
          guarded_body(Neck, Body, Goals)
        },
        solve(Goals, Module, solver(Index, Tally, [Key-Sizes|Ancestors]))
    ;   { effect(solver(Index, Tally, Ancestors)) }
    ).

size(Term, Size) :-
    '$term_size'(Term, _, Size).

understood(Goal, test(unify_with_occurs_check(A, B))) :-
    ( Goal = (A = B) ; Goal = (A == B) ).
understood(Goal, test(fail)) :-
    memberchk(Goal, [fail, false]).
understood(Goal, test(Goal)) :-
    Goal =.. [Name, Term],
    nonvar(Term),
    memberchk(Name, [var, atom, atomic, number, integer, compound, callable, string]).
understood(Goal, result(Term, Copy, Call)) :-
    function(Goal, Term, Call, Copy).
understood(Goal, member(Element, List)) :-
    memberchk(Goal, [member(Element, List), memberchk(Element, List)]),
    is_list(List).
understood(append(Front, Back, List), Meaning) :-
    (   is_list(Front)
    ->  append(Front, Back, Whole),
        Meaning = test(unify_with_occurs_check(List, Whole))
    ;   Meaning = note(List, [Front, Back])
    ).
understood(Goal, note(List, Lists)) :-
    memberchk(Goal, [append(Lists, List), flatten(Lists, List), sort(Lists, List)]).
understood(findall(Template, Goal, List), collect(Template, Goal, List, [])).
understood(findall(Template, Goal, List, Tail), collect(Template, Goal, List, Tail)).
understood(maplist(Closure, Inputs, List), collect(Output, Goal, List, [])) :-
    (   is_list(Inputs)
    ->  Goal = (member(Input, Inputs), call(Closure, Input, Output))
    ;   Goal = call(Closure, _, Output)
    ).
understood(once(Goal), goal(Goal)).
understood(phrase(Body, List), Meaning) :-
    understood(phrase(Body, List, []), Meaning).
understood(phrase(Body, List, Rest), goal(Goal)) :-
    nonvar(Body),
    grammar_goal(Body, List, Rest, Goal).
understood(Call, goal(Goal)) :-
    compound(Call),
    compound_name_arguments(Call, call, [Closure|Arguments]),
    callable(Closure),
    Closure \= _:_,
    extended_goal(Closure, Arguments, Goal).

%   function(+Goal, -Result, -Call, -Value): Call computes the Value that Goal gives Result.

function(Term =.. List, Term, Value =.. List, Value) :-
    var(Term),
    is_list(List),
    List = [Name|_],
    atomic(Name).
function(Term =.. List, List, Term =.. Value, Value) :-
    nonvar(Term).
function(functor(Term, Name, Arity), Name/Arity, functor(Term, Own, Count), Own/Count) :-
    nonvar(Term).
function(compound_name_arity(Term, Name, Arity), Result, Call, Value) :-
    compound(Term),
    function(functor(Term, Name, Arity), Result, Call, Value).
function(compound_name_arguments(Term, Name, Arguments), Result, Call, Value) :-
    ( compound(Term) -> true ; Arguments \== [] ),
    function(Term =.. [Name|Arguments], Result, Call, Value).
function(functor(Term, Name, Arity), Term, functor(Value, Name, Arity), Value) :-
    atomic(Name),
    integer(Arity),
    Arity =< 1024.
function(atom_concat(A, B, Atom), Atom, atom_concat(A, B, Value), Value) :-
    atomic(A),
    atomic(B),
    var(Atom).
function(atomic_list_concat(Parts, Atom), Atom, atomic_list_concat(Parts, Value), Value) :-
    ground(Parts),
    var(Atom).

meaning(test(Goal), _, _) -->
    { call(Goal) }.
meaning(result(Result, Value, Call), _, _) -->
    { if_clause(Call) -> unify_with_occurs_check(Result, Value) ; true }.
meaning(member(Element, List), _, Solver) -->
    { member(Other, List), step(Solver), unify_with_occurs_check(Element, Other) }.
meaning(note(List, Terms), _, _) -->
    [List-Terms].
meaning(goal(Goal), Module, Solver) -->
    solve(Goal, Module, Solver).
meaning(collect(Template, Goal, List, Tail), Module, Solver) -->
    { findall(Element,
              ( phrase(solve(Goal, Module, Solver), Notes), element(Template, Notes, Element) ),
              Elements, Tail)
    },
    [List-Elements].
