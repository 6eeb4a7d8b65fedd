:- module(nonterm_program_body,
          [ body//3,                    % +Goal, +Context, -Body
            target_status/3,            % +Lookup, +Target, -Status
            meta_positions/2            % +Properties, -Positions
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../source').
:- use_module('../source/lines').
:- use_module('../source/rules').
:- use_module(builtins).
:- use_module(leaves).
:- use_module(lookup).
:- use_module(rewrite).
:- use_module(unmodelled).

/** <module> From a goal to a body

Context is `in(Module, At, Lookup, Hungry)`, where Hungry maps a predicate to the positions at
which it takes closures. The list that the grammar describes holds requests:

  - `calls(Key)`
  - `specialise(Key, Positions, Goal, Chosen)`: bind Chosen to a clone of Key, or to Key
  - `wants(Term)`: knowing the variables of Term would make a goal known
  - `assumes(Items)`: declarations that the body relies on
*/

%!  body(+Goal:any, +Context:compound, -Body:any)// is det.

body(Goal, Context, Body) -->
    (   { var(Goal) }
    ->  called(Goal, Context, Body)
    ;   control(Goal, Context, Form)
    ->  { Body = Form }
    ;   { marked_goal(Goal, Line, Inner) }
    ->  { Context = in(Module, at(File, _), Lookup, Hungry) },
        body(Inner, in(Module, at(File, Line), Lookup, Hungry), Body)
    ;   { Context = in(Module, _, Lookup, _),
          goal_key(Module, Goal, Key),
          lookup(Lookup, Key, Target),
          target_status(Lookup, Target, Status)
        },
        leaf(Status, Goal, Context, Body)
    ).

control(true, _, true) -->
    [].
control(!, _, cut) -->
    [].
control((A, B), Context, Body) -->
    body(A, Context, First),
    body(B, Context, Second),
    { conjoin(First, Second, Body) }.
control('|'(A, B), Context, Body) -->
    control((A ; B), Context, Body).
control((A ; B), Context, Body) -->
    (   { nonvar(A), conditional(A, Condition, Then, If, Yes, No, Body) }
    ->  body(Condition, Context, If),
        body(Then, Context, Yes),
        body(B, Context, No)
    ;   body(A, Context, Left),
        body(B, Context, Right),
        { Body = or(Left, Right) }
    ).
control((Condition -> Then), Context, if(If, Yes, fail)) -->
    body(Condition, Context, If),
    body(Then, Context, Yes).
control((Condition *-> Then), Context, soft_if(If, Yes, fail)) -->
    body(Condition, Context, If),
    body(Then, Context, Yes).
control(\+ Goal, Context, if(Body, fail, true)) -->
    body(Goal, Context, Body).
control(Module:Goal, in(Outer, At, Lookup, Hungry), Body) -->
    (   { atom(Module), Module \== Outer, ambiguous(Lookup, Module, Goal) }
    ->  { Body = opaque(unreadable, Module:Goal, At) }
    ;   { atom(Module), ( var(Goal) ; callable(Goal) ) }
    ->  body(Goal, in(Module, At, Lookup, Hungry), Body)
    ;   called(Module:Goal, in(Outer, At, Lookup, Hungry), Body)
    ).
control(call(Goal), Context, Body) -->
    called(Goal, Context, Body).

ambiguous(Lookup, Module, Goal) :-
    callable(Goal),
    (   connective(Goal, A, B)
    ->  ( ambiguous(Lookup, Module, A) ; ambiguous(Lookup, Module, B) )
    ;   lookup_source(Lookup, Source),
        goal_key(Module, Goal, Key),
        source_may_inherit(Source, Key)
    ).

conditional((C -> T), C, T, If, Yes, No, if(If, Yes, No)).
conditional((C *-> T), C, T, If, Yes, No, soft_if(If, Yes, No)).

conjoin(First, Second, Body) :-
    (   First == true
    ->  Body = Second
    ;   Second == true
    ->  Body = First
    ;   First = and(A, B)
    ->  Body = and(A, Rest),
        conjoin(B, Second, Rest)
    ;   Body = and(First, Second)
    ).

% call/1 checks the whole goal before it runs any of it, and a variable there may yet be a cut.
called(Goal, Context, Body) -->
    { phrase(unknown_parts(Goal), Unknown) },
    (   { Unknown == [] }
    ->  body(Goal, Context, Inner),
        { scoped(Inner, Body) }
    ;   { arg(2, Context, At),
          Body = opaque(meta_call, call(Goal), At)
        },
        [wants(Unknown), providable([meta_call-call/1])]
    ).

unknown_parts(Goal) -->
    (   { \+ callable(Goal) }
    ->  [Goal]
    ;   { Goal = Module:Inner }
    ->  ( { atom(Module) } -> [] ; [Module] ),
        unknown_parts(Inner)
    ;   { connective(Goal, A, B) }
    ->  unknown_parts(A),
        unknown_parts(B)
    ;   []
    ).

scoped(Inner, Body) :-
    (   cuts(Inner)
    ->  Body = scope(Inner)
    ;   Body = Inner
    ).

cuts(cut).
cuts(and(A, B)) :-
    ( cuts(A) ; cuts(B) ).
cuts(or(A, B)) :-
    ( cuts(A) ; cuts(B) ).
cuts(if(_, A, B)) :-
    ( cuts(A) ; cuts(B) ).
cuts(soft_if(_, A, B)) :-
    ( cuts(A) ; cuts(B) ).

%!  target_status(+Lookup:compound, +Target:compound, -Status:compound) is det.
%
%   Status is `clauses(Key, Properties, Assumed)`, `primitive(Key, Declared)`, `declared(Items)`,
%   `opaque(Why)` or `undefined`. A declaration of termination takes the place of clauses.

target_status(Lookup, Target, Status) :-
    target_key(Target, Key),
    declarations(Lookup, Key, Items),
    partition(subsumes_term(static(_)), Items, Static, Declared),
    plain_status(Target, Static, Declared, Plain),
    (   (   Plain = clauses(_, _, _)
        ->  memberchk(terminates(_), Declared)
        ;   Plain \= primitive(_, _),
            Declared \== []
        )
    ->  Status = declared(Declared)
    ;   Status = Plain
    ).

plain_status(primitive(Key), _, Declared, primitive(Key, Declared)).
plain_status(opaque(_, Why), _, _, opaque(Why)).
plain_status(undefined(_), _, _, undefined).
plain_status(predicate(Key, Entries, Properties), Static, _, Status) :-
    (   memberchk(opaque(Why), Properties)
    ->  Status = opaque(Why)
    ;   memberchk(transparent, Properties),
        \+ memberchk(meta(_), Properties)
    ->  Status = opaque(meta_call)
    ;   memberchk(dynamic, Properties)
    ->  ( Static == [] -> Status = opaque(dynamic) ; Status = clauses(Key, Properties, Static) )
    ;   Entries == [],
        \+ memberchk(declared, Properties)
    ->  Status = opaque(unreadable)
    ;   Status = clauses(Key, Properties, [])
    ).

leaf(undefined, Goal, in(_, At, _, _), undefined(Goal, At)) -->
    [].
leaf(opaque(Why), Goal, in(_, At, _, _), opaque(Why, Goal, At)) -->
    [].
leaf(declared(Items), Goal, in(_, At, _, _), declared(Properties, Goal, At)) -->
    { declared_properties(Items, Goal, Properties) },
    [assumes(Items)].
leaf(clauses(Key, Properties, Assumed), Goal, Context, Body) -->
    ( { Assumed == [] } -> [] ; [assumes(Assumed)] ),
    predicate_call(Key, Properties, Goal, Context, Body).
leaf(primitive(Key, Declared), Written, Context, Body) -->
    { renamed_goal(Key, Written, Goal), arg(2, Context, At) },
    (   { rewrite(Goal, Form) }
    ->  form(Form, Context, Body)
    ;   { row_applies(Goal) }
    ->  form(row(Goal), Context, Body)
    ;   { Declared \== [] }
    ->  leaf(declared(Declared), Goal, Context, Body)
    ;   { unmodelled(Goal, Why), Body = opaque(Why, Goal, At) }
    ).

predicate_call(Key, Properties, Written, in(Module, At, _, Hungry), Body) -->
    { renamed_goal(Key, Written, Goal0),
      meta_positions(Properties, Meta)
    },
    (   { qualified_arguments(Meta, Module, Goal0, Goal) }
    ->  { get_assoc(Key, Hungry, Others) -> true ; Others = [] },
        { maplist(argument(Goal), Others, Handed), include(var, Handed, Unbound) },
        ( { Unbound == [] } -> [] ; [wants(Unbound)] ),
        (   { \+ memberchk(tabled(_), Properties),
              union(Meta, Others, Positions),
              member(Position, Positions),
              arg(Position, Goal, Closure),
              nonvar(Closure)
            }
        ->  [specialise(Key, Positions, Goal, Chosen)]
        ;   { Chosen = Key },
            [calls(Key)]
        ),
        { Body = call(Chosen, Goal, At) }
    ;   { maplist(argument(Goal0), Meta, Closures),
          maplist(closure_core(Module), Closures, Cores),
          include(var, Cores, Unknown),
          Body = opaque(meta_call, Goal0, At)
        },
        [wants(Unknown)]
    ).

argument(Goal, Position, Argument) :-
    arg(Position, Goal, Argument).

closure_core(Module, Closure, Core) :-
    unqualify(Closure, Module, _, Core).

% A meta-predicate receives these arguments as Module:Term. Fails if the module is not known yet.
qualified_arguments([], _, Goal, Goal) :-
    !.
qualified_arguments(Positions, Module, Goal0, Goal) :-
    Goal0 =.. [Name|Arguments0],
    foldl(qualified_argument(Positions, Module), Arguments0, Arguments, 1, _),
    Goal =.. [Name|Arguments].

qualified_argument(Positions, Module0, Argument0, Argument, Position, Next) :-
    Next is Position + 1,
    (   memberchk(Position, Positions)
    ->  unqualify(Argument0, Module0, Module, Plain),
        Plain \= _:_,
        Argument = Module:Plain
    ;   Argument = Argument0
    ).

%!  meta_positions(+Properties:list, -Positions:list(positive_integer)) is det.
%
%   The arguments that a `meta_predicate` declaration makes module sensitive.

meta_positions(Properties, Positions) :-
    (   memberchk(meta(Head), Properties),
        compound(Head)
    ->  findall(Position,
                (   arg(Position, Head, Mark),
                    once(( integer(Mark) ; memberchk(Mark, [:, ^, //]) ))
                ),
                Positions)
    ;   Positions = []
    ).

% The forms of rewrite.pl.
form(true, _, true) -->
    [].
form(fail, _, fail) -->
    [].
form(called(Goal), Context, Body) -->
    called(Goal, Context, Body).
form(library(Module, Goal), in(_, At, Lookup, Hungry), Body) -->
    body(Goal, in(Module, At, Lookup, Hungry), Body).
form(row(Goal), in(_, At, _, _), Body) -->
    { never_succeeds(Goal) -> Body = and(builtin(Goal, At), fail) ; Body = builtin(Goal, At) }.
form(unknown(Goal, Wanted), in(_, At, _, _), opaque(meta_call, Goal, At)) -->
    { functor(Goal, Name, Arity) },
    [wants(Wanted)],
    ( { Wanted == [] } -> [] ; [providable([meta_call-Name/Arity])] ).
form(unless_noticed(Cleanup, Form, Goal), Context, Body) -->
    (   { phrase(called(Cleanup, Context, Cleaning), _), unnoticed(Cleaning) }
    ->  form(Form, Context, Body)
    ;   form(unknown(Goal, []), Context, Body)
    ).
form((A, B), Context, Body) -->
    form(A, Context, First),
    form(B, Context, Second),
    { conjoin(First, Second, Body) }.
form(if(A, B, C), Context, if(If, Then, Else)) -->
    form(A, Context, If),
    form(B, Context, Then),
    form(C, Context, Else).
form(catch(A, Ball, B), Context, catch(Goal, Ball, Recovery)) -->
    form(A, Context, Goal),
    form(B, Context, Recovery).
form(collect(Kind, Template, A, Result), Context, collect(Kind, Template, Goal, Result, At)) -->
    { arg(2, Context, At) },
    form(A, Context, Goal).

% It ends, binds nothing and never raises. The failure of a cleanup is ignored; its bindings stay.
unnoticed(Body) :-
    forall(body_goal(Body, Leaf),
           (   atom(Leaf)
           ;   Leaf = builtin(_, _),
               leaf_properties(Leaf, Properties),
               subset([output, safe([])], Properties)
           )),
    \+ ( sub_term(Part, Body), subsumes_term(collect(_, _, _, _, _), Part) ).
