:- module(nonterm_summaries_residual,
          [ residual_clauses/5,         % +Clauses, +Pattern, +Fresh, -Residuals, -Pending
            variables_without/3,        % +Term, +Other, -Variables
            symbols_within/3            % +Term, +Most, -Left
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../program').
:- use_module('../../program/integers').
:- use_module(classifiers).

/** <module> What is left of a predicate's clauses for the calls of one pattern

The clauses are partially evaluated. A body keeps its shape and its unifications, but each goal has
the bindings made before it, and a goal that is never reached or never succeeds becomes `fail`.

A state is state(Bindings, Fresh, Progress). Bindings is an idempotent substitution. The variables
Fresh are unbound, and no other term can hold them. Progress is `sure` if the run cannot fail before
it gets here, `dead` if it never gets here, and otherwise `unsure`.
*/

most_guards(4).
most_new_arguments(16).
most_variables(500).
most_symbols(2000).                             % a chain of bindings can double them at each link

%!  residual_clauses(+Clauses:list, +Pattern:callable, +Fresh:list, -Residuals:list,
%!                   -Pending:list) is semidet.
%
%   Residuals has residual(Number, Variables, Clause) for the clauses that an instance of Pattern
%   may try, if the variables Fresh are new in it. The arguments of Clause are the variables of
%   Pattern. Each call in it is an unbound Leaf of a pending(Leaf, Call, FreshThere); Pending also
%   has the opaque goals. Fails if a head fits only a cyclic term, or a clause gets too large.

residual_clauses(Clauses, Pattern, Fresh, Residuals, Pending) :-
    term_variables(Pattern, Parameters),
    variables_without(Parameters, Fresh, Given),
    functor(Pattern, Name, _, _),
    Head =.. [Name|Parameters],
    phrase(clauses(Clauses, 1, call(Pattern, Given, Head), [], Residuals), Pending).

clauses([], _, _, _, []) -->
    [].
clauses([Clause|Clauses], Number, Call, Guards0, Residuals0) -->
    { Next is Number + 1 },
    (   { Call = call(Pattern, _, _), Clause \= clause(Pattern, _, _) }
    ->  clauses(Clauses, Next, Call, Guards0, Residuals0)
    ;   { Residuals0 = [residual(Number, Variables, Residual)|Residuals] },
        residual_clause(Clause, Call, Variables, Residual, Committed, Guards0, Guards),
        (   { Committed == true }
        ->  { Residuals = [] }
        ;   clauses(Clauses, Next, Call, Guards, Residuals)
        )
    ).

residual_clause(Clause, Call, Variables, clause(Head, Body, Origin), Committed, Guards0, Guards) -->
    { copy_term(Clause-Call, clause(Written, Body0, Origin)-call(Pattern, Given, Head)),
      unify_with_occurs_check(Written, Pattern),
      is_small(Pattern),
      term_variables(Pattern-Body0, Variables),
      length(Variables, Count),
      most_variables(Limit),
      Count =< Limit,
      variables_without(Variables, Given, Fresh),
      ( term_variables(Given, Distinct), Distinct == Given -> Progress = sure ; Progress = unsure ),
      foldl(after_guard(Given), Guards0, Body1, Body),
      (   Progress == sure,
          guard(Body0, Given, Guard),
          most_guards(Most),
          \+ length(Guards0, Most)
      ->  Guards = [Guard|Guards0]
      ;   Guards = Guards0
      )
    },
    body(Body0, Committed, Body1, state([], Fresh, Progress), _).

% With a head that fits every call, `Comparison, !` lets later clauses know its opposite.
guard(and(builtin(Test, _), Rest), Given, Given-Opposite) :-
    ( Rest == cut ; Rest = and(cut, _) ),
    comparison(Test, Opposite),
    variables_without(Test, Given, []).

after_guard(Given, Guard, Body, and(builtin(Opposite, none), Body)) :-
    copy_term(Guard, Given-Opposite).

%!  variables_without(+Term:any, +Other:any, -Variables:list) is det.
%
%   Variables are those of Term that Other lacks.

variables_without(Term, Other, Variables) :-
    term_variables(Other, Known),
    term_variables(Known-Term, All),
    append(Known, Variables, All).

%!  symbols_within(+Term:any, +Most:nonneg, -Left:nonneg) is semidet.
%
%   Term, as a tree, has Left fewer symbols than Most. A variable is none.

symbols_within(Term, Most, Left) :-
    (   var(Term)
    ->  Left = Most
    ;   succ(Fewer, Most),
        (   compound(Term)
        ->  compound_name_arguments(Term, _, Arguments),
            foldl(symbols_within, Arguments, Fewer, Left)
        ;   Left = Fewer
        )
    ).

is_small(Term) :-
    most_symbols(Most),
    symbols_within(Term, Most, _).

%   body(+Body0, ?Committed, -Body, +State0, -State)//: binds Committed if a cut is surely reached.

body(Body0, Committed, Body, State0, State) -->
    (   { State0 = state(_, _, dead) }
    ->  { Body-State = fail-State0 }
    ;   live(Body0, Committed, Body, State0, State)
    ).

live(true, _, true, State, State) -->
    [].
live(fail, _, fail, State0, State) -->
    { with_progress(dead, State0, State) }.
live(undefined(_, _), _, fail, State0, State) -->
    { with_progress(dead, State0, State) }.
live(cut, Committed, cut, State, State) -->
    { State = state(_, _, sure) -> Committed = true ; true }.
live(and(A0, B0), Committed, and(A, B), State0, State) -->
    live(A0, Committed, A, State0, State1),
    after(A0, B0, Committed, B, State1, State).
live(classifies(Shapes, Call), Committed, Leaf, State0, State) -->
    { classified(Call, State0, Term) },
    (   { var(Term) }
    ->  live(Call, Committed, Leaf, State0, State)
    ;   { shape_term(Shape, Term), memberchk(Shape, Shapes) }
    ->  { Leaf-State = true-State0 }
    ;   live(fail, Committed, Leaf, State0, State)
    ).
live(scope(A0), _, scope(A), State0, State) -->
    live(A0, _, A, State0, State).
live(or(A0, B0), _, or(A, B), State0, State) -->
    live(A0, _, A, State0, state(_, _, Left)),
    live(B0, _, B, State0, state(_, _, Right)),
    {   Left-Right == dead-dead
    ->  Progress = dead
    ;   ( Left == sure ; Right == sure, \+ body_goal(A0, cut) )
    ->  Progress = sure
    ;   Progress = unsure
    },
    { passed(or(A0, B0), Progress, State0, State) }.
live(if(If0, Then0, Else0), Committed, if(If, Then, Else), State0, State) -->
    conditional(if(If0, Then0, Else0), Committed, if(If, Then, Else), State0, State).
live(soft_if(If0, Then0, Else0), Committed, soft_if(If, Then, Else), State0, State) -->
    conditional(if(If0, Then0, Else0), Committed, if(If, Then, Else), State0, State).
live(catch(A0, Ball0, B0), _, catch(A, Ball, B), State0, State) -->
    { resolved(State0, Ball0, Ball), passed(A0-Ball0, unsure, State0, Caught) },
    live(A0, _, A, State0, _),
    live(B0, _, B, Caught, _),
    { passed(B0, unsure, Caught, State) }.
live(collect(Kind, Template0, A0, Result0, At), _, collect(Kind, Template, A, Result, At), State0,
     State) -->
    { resolved(State0, Template0-Result0, Template-Result) },
    live(A0, _, A, State0, _),
    { passed(Template0-A0-Result0, unsure, State0, State) }.
live(call(Key, Goal0, At), _, Leaf, State0, State) -->
    { resolved(State0, Goal0, Goal), State0 = state(_, Fresh, _), ran(Goal, State0, State) },
    [pending(Leaf, call(Key, Goal, At), Fresh)].
live(opaque(Why, Goal0, At), _, opaque(Why, Goal, At), State0, State) -->
    { resolved(State0, Goal0, Goal), ran(Goal, State0, State) },
    [opaque(Why, Goal, At)].
live(declared(Properties0, Goal0, At), _, declared(Properties, Goal, At), State0, State) -->
    { resolved(State0, Properties0-Goal0, Properties-Goal), ran(Properties-Goal, State0, State) }.
live(builtin(Goal0, At), _, Leaf, State0, State) -->
    { resolved(State0, Goal0, Goal), builtin(Goal, At, Leaf, State0, State) }.

%   after(+First, +Body0, ?Committed, -Body, +State0, -State)//: Body0 runs once First has
%   succeeded. A call that gets the argument of a classifier is made for each shape of it.

after(First, Body0, Committed, Body, State0, State) -->
    (   { First = classifies(Shapes, Call),
          State0 = state(_, _, unsure),
          classified(Call, State0, Term),
          var(Term),
          passes_on(Body0, Term, State0)
        }
    ->  cases(Shapes, Term, Body0, Body, State0),
        { passed(Body0, unsure, State0, State) }
    ;   { First = builtin(Goal, _) -> after_builtin(Goal, Body0, Body1) ; Body1 = Body0 },
        body(Body1, Committed, Body, State0, State)
    ).

classified(call(_, Goal, _), State, Term) :-
    arg(1, Goal, Argument),
    resolved(State, Argument, Term).

passes_on(Body, Variable, State) :-
    body_goal(Body, call(_, Goal0, _)),
    resolved(State, Goal0, Goal),
    variables_without(Variable, Goal, []),
    !.

cases([], _, _, fail, _) -->
    [].
cases([Shape|Shapes], Variable, Body0, or(and(builtin(Variable = Term, case), Body), Others),
      State0) -->
    { shape_term(Shape, Term), bind(Variable, Term, State0, State) },
    live(Body0, _, Body, State, _),
    cases(Shapes, Variable, Body0, Others, State0).

% A condition that never succeeds may stand for goals that run later, so it counts as run.
conditional(if(If0, Then0, Else0), Committed, if(If, Then, Else), State0, State) -->
    { State0 = state(_, _, Before), with_progress(sure, State0, Start) },
    live(If0, _, If, Start, Met),
    (   { Met = state(_, _, dead) }
    ->  { Then = fail, passed(If0, Before, State0, Failed) },
        live(Else0, Committed, Else, Failed, State)
    ;   { Met = state(_, _, sure) }
    ->  { Else = fail, with_progress(Before, Met, Entered) },
        live(Then0, Committed, Then, Entered, State)
    ;   { with_progress(unsure, State0, Failed) },
        after(If0, Then0, _, Then, Met, Left),
        live(Else0, _, Else, Failed, Right),
        {   Right = state(_, _, dead)
        ->  State = Left
        ;   Left = state(_, _, dead)
        ->  State = Right
        ;   passed(If0-Then0-Else0, unsure, State0, State)
        }
    ).

with_progress(Progress, state(Bindings, Fresh, _), state(Bindings, Fresh, Progress)).

% Nothing is known any more of the variables in Term.
passed(Term0, Progress, State0, State) :-
    resolved(State0, Term0, Term),
    ran(Term, State0, State1),
    with_progress(Progress, State1, State).

ran(Term, state(Bindings, Fresh0, _), state(Bindings, Fresh, unsure)) :-
    variables_without(Fresh0, Term, Fresh).

resolved(state(Bindings, _, _), Term0, Term) :-
    substituted(Bindings, Term0, Term).

substituted(Bindings, Term0, Term) :-
    (   Bindings == []
    ->  Term = Term0
    ;   term_variables(Term0, Variables),
        maplist(value(Bindings), Variables, Values),
        copy_term(Variables-Term0, Values-Term)
    ).

value([], Variable, Variable).
value([Bound-Term|Bindings], Variable, Value) :-
    ( Bound == Variable -> Value = Term ; value(Bindings, Variable, Value) ).

is_fresh(state(_, Fresh, _), Term) :-
    var(Term),
    member(Variable, Fresh),
    Variable == Term,
    !.

builtin(Goal, At, Leaf, State0, State) :-
    (   decided(Goal, State0, Truth)
    ->  (   Truth == false
        ->  Leaf = fail,
            with_progress(dead, State0, State)
        ;   Leaf = builtin(Goal, At),
            ( Truth == true -> State = State0 ; with_progress(unsure, State0, State) )
        )
    ;   ( Goal = (X = Y) ; Goal = (X == Y) )
    ->  ( Goal = (_ = _) -> State1 = State0 ; with_progress(unsure, State0, State1) ),
        equation(X, Y, builtin(Goal, At), Leaf, State1, State)
    ;   Goal = functor(Term, Name, Arity),
        var(Term),
        atom(Name),
        integer(Arity),
        most_new_arguments(Most),
        between(1, Most, Arity)
    ->  functor(Skeleton, Name, Arity),
        State0 = state(Bindings, Fresh0, Progress),
        term_variables(Skeleton-Fresh0, Fresh),
        equation(Term, Skeleton, builtin(Term = Skeleton, new), Leaf,
                 state(Bindings, Fresh, Progress), State)
    ;   as_equation(Goal, State0, X, Y)
    ->  equation(X, Y, builtin(X = Y, At), Leaf, State0, State)
    ;   Leaf = builtin(Goal, At),
        ran(Goal, State0, State)
    ).

%   Goal binds nothing. Truth is `true`, `false` or `unknown`.

decided(X == Y, State, Truth) =>
    (   X == Y
    ->  Truth = true
    ;   ( X \= Y ; is_fresh(State, X) ; is_fresh(State, Y) )
    ->  Truth = false
    ).
decided(X \== Y, State, Truth) =>
    ( decided(X == Y, State, Same) -> opposite(Same, Truth) ; Truth = unknown ).
decided(X \= Y, State, Truth) =>
    (   X \= Y
    ->  Truth = true
    ;   surely_unify(State, X, Y)
    ->  Truth = false
    ;   Truth = unknown
    ).
decided(subsumes_term(General, Specific), State, Truth) =>
    (   General \= Specific
    ->  Truth = false
    ;   term_variables(General, Variables),
        maplist(is_fresh(State), Variables),
        variables_without(General, Specific, Own),
        Own == Variables,
        subsumes_term(General, Specific)
    ->  Truth = true
    ;   Truth = unknown
    ).
decided(memberchk(X, List), _, Truth) =>
    is_list(List),
    \+ memberchk(X, List),
    Truth = false.
decided(Goal, State, Truth), examined(Goal, Parts) =>
    (   forall(member(Part, Parts), ( nonvar(Part) ; is_fresh(State, Part) ))
    ->  ( call(Goal) -> Truth = true ; Truth = false )
    ;   Truth = unknown
    ).
decided(_, _, _) =>
    fail.

opposite(true, false).
opposite(false, true).

% The outcome of the test depends only on the principal functors of Parts.
examined(is_list(List), Parts) =>
    '$skip_list'(_, List, End),
    Parts = [End].
examined(ground(X), Parts) =>
    term_variables(X, Parts).
examined(is_dict(X), Parts) =>
    \+ is_special(X),
    Parts = [X].
examined(Test, Parts), comparison(Test, _) =>
    forall(arg(_, Test, Operand), integer(Operand)),
    Parts = [].
examined(Test, Parts) =>
    compound(Test),
    compound_name_arguments(Test, Name, [X]),
    memberchk(Name, [ var, nonvar, atom, atomic, number, integer, float, string, compound,
                      callable ]),
    Parts = [X].

% A dict, or a compound without arguments.
is_special(Term) :-
    compound(Term),
    compound_name_arity(Term, Name, Arity),
    \+ ( atom(Name), Arity > 0 ).

%   Unless it raises, Goal does what X = Y does.

as_equation(Term =.. List, _, X, Y) =>
    (   nonvar(Term)
    ->  \+ is_special(Term),
        X = List,
        Term =.. Y
    ;   is_list(List),
        List = [Name, _|_],
        atom(Name),
        X = Term,
        Y =.. List
    ).
as_equation(compound_name_arguments(Term, Name, Arguments), _, X, Y), compound(Term) =>
    \+ is_special(Term),
    compound_name_arguments(Term, Known, Parts),
    X-Y = (Name-Arguments)-(Known-Parts).
as_equation(functor(Term, Name, Arity), _, X, Y), nonvar(Term) =>
    \+ is_special(Term),
    functor(Term, Known, Count),
    X-Y = (Name-Arity)-(Known-Count).
as_equation(arg(Position, Term, Argument), _, X, Y), integer(Position), compound(Term) =>
    Position > 0,
    \+ is_special(Term),
    arg(Position, Term, Y),
    X = Argument.
as_equation(memberchk(Element, List), State, X, Y), is_list(List) =>
    exclude(\=(Element), List, [Y|Others]),
    once(( Others == [] ; surely_unify(State, Element, Y) )),
    X = Element.
as_equation(_, _, _, _) =>
    fail.

surely_unify(State0, X, Y) :-
    with_progress(sure, State0, State),
    equation(X, Y, true, _, State, state(_, _, Progress)),
    Progress == sure.

equation(X, Y, Kept, Leaf, State0, State) :-
    (   X \= Y
    ->  Leaf = fail,
        with_progress(dead, State0, State)
    ;   Leaf = Kept,
        (   \+ unify_with_occurs_check(X, Y)
        ->  ran(X-Y, State0, State)
        ;   equate(X, Y, State0, State)
        )
    ).

equate(X0, Y0, State0, State) :-
    resolved(State0, X0-Y0, X-Y),
    (   X == Y
    ->  State = State0
    ;   ( is_fresh(State0, X) -> Variable-Term = X-Y ; is_fresh(State0, Y), Variable-Term = Y-X )
    ->  State0 = state(_, _, Progress),
        passed(Variable, Progress, State0, State1),
        bind(Variable, Term, State1, State)
    ;   ( var(X) -> Variable-Term = X-Y ; var(Y), Variable-Term = Y-X )
    ->  ran(Term, State0, State1),
        bind(Variable, Term, State1, State)
    ;   compound_name_arguments(X, _, Xs),
        compound_name_arguments(Y, _, Ys),
        foldl(equate, Xs, Ys, State0, State)
    ).

bind(Variable, Term, state(Bindings0, Fresh, Progress), state(Bindings, Fresh, Progress)) :-
    pairs_keys_values(Bindings0, Variables, Values0),
    substituted([Variable-Term], Values0, Values),
    is_small([Term|Values]),
    pairs_keys_values(Bindings, [Variable|Variables], [Term|Values]).
