:- module(nonterm_check_execution_models,
          [ leaf_model/2,               % +Leaf, -Model
            surely/1,                   % +Model
            opposite/2,                 % ?Operator, ?Opposite
            short_lists_first/3,        % @Leaf, @Next, -Model
            collection_model/5          % +Kind, +Template, +Body, +Result, -Model
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').
:- use_module(primitives).
:- use_module(ranges).
:- use_module(structures).
:- use_module(values).

/** <module> What a built-in may do to terms with unknowns

A _model_ is a body that can do whatever the goal can. Beside control it uses

  | unify(A, B)           | Prolog's unification |
  | assume(A, B)          | the same, on a path where it is known to succeed |
  | narrow(Term, Type)    | succeed with Term of Type |
  | either(A, B)          | behave as A or as B |
  | again(A)              | A, over and over, without end |
  | some(A)               | A, any number of times, or never |
  | `raise`               | |
  | `impossible`          | no run comes here |
*/

%!  leaf_model(+Leaf:compound, -Model:nonvar) is semidet.
%
%   Fails if nothing is known about Leaf.

leaf_model(undefined(_, _), raise).
leaf_model(builtin(Goal, At), Model) :-
    (   Goal = (Left = Right)
    ->  Model = unify(Left, Right)
    ;   concrete(Goal),
        run_model(Goal, Exact)
    ->  Model = Exact
    ;   surely_idle(builtin(Goal, At))
    ->  Model = true
    ;   special(Goal, Special)
    ->  Model = Special
    ;   structure_model(Goal, Structural)
    ->  Model = Structural
    ;   arithmetic_constraint(builtin(Goal, At), Plain)
    ->  special(Plain, Model)
    ;   \+ functor(Goal, halt, _),
        once(builtin(Goal, Properties)),
        described(Properties, Goal, Model)
    ).
leaf_model(declared(Properties, Goal, _), Model) :-
    described(Properties, Goal, Model).

%!  surely(+Model:nonvar) is semidet.
%
%   Model is sure to give a first answer, whose bindings are made.

surely(true).
surely(unify(Left, Right)) :-
    unify(Left, Right, sure).
surely(or(assume(Left, Right), _)) :-
    unify(Left, Right, sure).

%!  opposite(?Operator:atom, ?Opposite:atom) is nondet.

opposite(Operator, Opposite) :-
    member(Operator-Opposite,
           [(<)-(>=), (>=)-(<), (>)-(=<), (=<)-(>), (=:=)-(=\=), (=\=)-(=:=)]).

%!  short_lists_first(@Leaf:nonvar, @Next:nonvar, -Model:nonvar) is semidet.
%
%   Leaf generates lists, and Model does the same but gives the short ones exactly. Any number of
%   them would be sound; it is taken from the bound that Next puts on the length.

short_lists_first(Leaf, Next, or(and(Short, Leaf), and(Leaf, Long))) :-
    Leaf = builtin(length(List, Length), At),
    free(Length),
    independent(List, Length),
    '$skip_list'(_, List, Tail),
    free(Tail),
    ( Next = and(builtin(Test, _), _) ; Next = builtin(Test, _) ),
    Test =.. [Operator, Left, Right],
    (   Left == Length
    ->  memberchk(Operator, [<, =<, =:=, =, ==]),
        Bound = Right
    ;   Right == Length,
        memberchk(Operator, [>, >=]),
        Bound = Left
    ),
    integer(Bound),
    between(0, 11, Bound),
    Short = builtin(between(0, Bound, Length), At),
    Long = builtin(Length > Bound, At).

run_model(Goal, Model) :-
    Goal \= dif(_, _),
    runnable(Goal),
    term_variables(Goal, Variables),
    catch(findall(Variables, limit(13, run_builtin(Goal)), Answers),
          error(Formal, Context),
          ( goal_error(Formal, Context), fail )),
    length(Answers, Count),
    Count < 13,
    small_term(Answers),
    concrete(Answers),
    reverse(Answers, Reversed),
    foldl(earlier_answer(Variables), Reversed, fail, Model).

earlier_answer(Variables, Answer, Later, or(assume(Variables, Answer), Later)).

described(Properties, Goal, Model) :-
    \+ memberchk(disturbs(_), Properties),
    \+ memberchk(defers, Properties),
    ( memberchk(binds(Bound), Properties) -> true ; Bound = Goal ),
    foldl(guarantee(Goal), Properties, narrow(Bound, any), Success),
    (   memberchk(output, Properties)
    ->  Ordinary = true
    ;   memberchk(semidet, Properties)
    ->  Ordinary = either(Success, fail)
    ;   Ordinary = some(Success)
    ),
    (   memberchk(raises, Properties)
    ->  Model = raise
    ;   member(succeeds(Tests), Properties),
        surely_meets(Goal, Tests)
    ->  Model = Success
    ;   member(safe(Tests), Properties),
        surely_meets(Goal, Tests)
    ->  Model = Ordinary
    ;   Model = either(raise, or(Ordinary, either(fail, raise)))
    ).

guarantee(Goal, Property, Model0, Model) :-
    (   (   Property = gives(Tests, Results)
        ;   Property = type(Tests, Term, Type), Results = [type(Term, Type)]
        ;   Property = type(_, _), Tests-Results = []-[Property]
        ),
        surely_meets(Goal, Tests)
    ->  foldl(result, Results, Model0, Model)
    ;   Model = Model0
    ).

result(Test, Model0, Model) :-
    (   test_type(Test, Term, Type)
    ->  Model = and(Model0, narrow(Term, Type))
    ;   Test = atomic(Term)
    ->  Model = and(Model0, narrow(Term, atomic))
    ;   Model = Model0
    ).

special(throw(_), raise).
special(repeat, again(true)).
special(tab(_), either(true, raise)).           % its count may not fit a machine word
special(Left \= Right, if(unify(Left, Right), fail, true)).
special(Left == Right, Model) :-
    identity(Left, Right, assume(Left, Right), fail, Model).
special(Left \== Right, Model) :-
    identity(Left, Right, fail, true, Model).
special(dif(Left, Right), true) :-
    \+ unify(Left, Right, _).
special(dif(Left, Right), Model) :-
    identity(Left, Right, fail, narrow(Left-Right, any), Model).
special(subsumes_term(General, Specific), Model) :-
    (   \+ unify(General, Specific, _)
    ->  Model = fail
    ;   concrete(General),
        independent(General, Specific),
        copy_term_nat(Specific, Instance),
        subsumes_term(General, Instance)
    ->  Model = true
    ;   Model = either(true, fail)
    ).
special(Result is Expression, unify(Result, Value)) :-
    value_of(Expression, Value).
special(Comparison, Model) :-
    Comparison =.. [Operator, Left, Right],
    opposite(Operator, Opposite),
    maplist(range, [Left, Right], [Left0, Right0]),
    (   Left == Right,
        integer_valued(Left)
    ->  ( call(Operator, 0, 0) -> Model = true ; Model = fail )
    ;   \+ comparison_ranges(Opposite, Left0, Right0, _, _)
    ->  Model = true
    ;   comparison_ranges(Operator, Left0, Right0, Left1, Right1)
    ->  maplist(bounded, [Left, Right], [Left1, Right1], [First, Second]),
        Model = either(and(First, Second), fail)
    ;   Model = fail
    ).
special(succ(Before, After), unify(After, Value)) :-
    has_type(Before, integer(0, unbounded)),
    ( free(After) -> true ; has_type(After, integer(0, unbounded)) ),
    value_of(Before + 1, Value).
special(succ(Before, After), Model) :-
    free(Before),
    has_type(After, integer(0, unbounded)),
    value_of(max(After, 1) - 1, Value),
    special(After > 0, Positive),
    Model = and(Positive, unify(Before, Value)).
special(plus(Left, Right, Sum), Model) :-
    member(Result-Expression, [Sum-(Left + Right), Right-(Sum - Left), Left-(Sum - Right)]),
    free(Result),
    forall(arg(_, Expression, Given), integer_valued(Given)),
    special(Result is Expression, Model).
special(between(From, To, Value), Model) :-
    integer_valued(From),
    (   ( To == inf ; To == infinite )
    ->  counting(From, Value, Model)
    ;   integer_valued(To),
        counting(From, To, Value, Model)
    ).
special(Comparison, either(true, fail)) :-
    Comparison =.. [Operator, _, _],
    memberchk(Operator, [@<, @=<, @>, @>=, =@=, \=@=]).

value_of(Expression, Value) :-
    range(Expression, Interval),
    interval_type(Interval, Type),
    type_term(Type, Value).

identity(Left, Right, Same, Different, Model) :-
    (   Left == Right
    ->  Model = Same
    ;   never_identical(Left, Right)
    ->  Model = Different
    ;   Model = either(Same, Different)
    ).

bounded(Expression, Interval, Model) :-
    (   var(Expression),
        integer_valued(Expression)
    ->  interval_type(Interval, Type),
        Model = narrow(Expression, Type)
    ;   Model = true
    ).

counting(From, Value, Model) :-
    (   free(Value)
    ->  range(From + 1, int(Low, _)),
        interval_type(int(Low, inf), Later),
        Model = or(unify(Value, From), again(narrow(Value, Later)))
    ;   integer_valued(Value),
        special(From =< Value, Model)
    ).

counting(From, To, Value, and(Low, Rest)) :-
    (   free(Value)
    ->  special(From =< To, Low),
        range(From, int(Lowest, _)),
        range(To, int(_, Highest)),
        (   at_most(Lowest, Highest)
        ->  interval_type(int(Lowest, Highest), Between),
            Rest = or(unify(Value, From), some(narrow(Value, Between)))
        ;   Rest = fail
        )
    ;   integer_valued(Value),
        special(From =< Value, Low),
        special(Value =< To, Rest)
    ).

%!  collection_model(+Kind:atom, +Template:any, +Body:nonvar, +Result:any, -Model:nonvar) is det.
%
%   Model is what a collection does once Body has run to its end. It does not serve findall/3.

collection_model(Kind, Template, Body, Result, Model) :-
    Answers = some(narrow(Template-Body-Result, any)),
    (   Kind \== aggregate_all,
        free(Result)
    ->  Model = Answers
    ;   Model = or(Answers, either(fail, raise))
    ).
