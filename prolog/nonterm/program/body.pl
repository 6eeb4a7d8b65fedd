:- module(nonterm_program_body,
          [ body//3,                    % +Goal, +Context, -Body
            called//3,                  % +Goal, +Context, -Body
            called_from_elsewhere//3,   % +Goal, +Context, -Body
            conjoin/3,                  % +First, +Second, -Body
            meta_positions/2,           % +Properties, -Positions
            qualifying/4                % ?Argument, ?Qualified, +At, -Leaf
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../source').
:- use_module('../source/lines').
:- use_module('../source/clause_forms').
:- use_module('builtins/lemmas').
:- use_module(context).
:- use_module(database).
:- use_module(declarations).
:- use_module(forms).
:- use_module(lookup).
:- use_module(status).

/** <module> From a goal to a body

The list that the grammar describes holds requests:

  - `calls(Key)`
  - `specialise(Key, Positions, Goal, Chosen)`: bind Chosen to a clone of Key, or to Key
  - `wants(Term)`: knowing the variables of Term would make a goal known
  - `relies(Label)`: a `declared(Item)` or an `assumes(Name)` on which the body relies
  - `providable(Why-Name/Arity)`: these opaque goals may be taken to terminate
  - `blames`: an opaque leaf names a directive, and stands for a goal that is never provided
  - `woken(Body)`: Body stands for a delayed goal
  - `local`: locals.pl must see the whole clause
*/

%!  body(+Goal:any, +Context:compound, -Body:any)// is det.

body(Goal, Context, Body) -->
    (   { var(Goal) }
    ->  called(Goal, Context, Body)
    ;   { control(Goal) }
    ->  control(Goal, Context, Body)
    ;   { marked_goal(Goal, Line, Inner) }
    ->  { context_place(Context, at(File, _)),
          set_place_of_context(at(File, Line), Context, Here)
        },
        body(Inner, Here, Body)
    ;   { context_home(Context, Module),
          context_lookup(Context, Lookup),
          goal_key(Module, Goal, Key),
          key_status(Lookup, Key, Status)
        },
        leaf(Status, Goal, Context, Body)
    ).

control(true).
control(!).
control((_, _)).
control('|'(_, _)).
control((_ ; _)).
control((_ -> _)).
control((_ *-> _)).
control(\+ _).
control(_:_).
control(call(_)).

control(true, _, true) -->
    [].
control(!, _, cut) -->
    [].
control((A, B), Context, Body) -->
    (   { nonvar(A), A = (Left, Right) }
    ->  control((Left, (Right, B)), Context, Body)
    ;   body(A, Context, First),
        body(B, Context, Second),
        { conjoin(First, Second, Body) }
    ).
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
control(Module:Goal, Context, Body) -->
    (   { atom(Module),
          \+ context_home(Context, Module),
          context_lookup(Context, Lookup),
          ambiguous(Lookup, Module, Goal)
        }
    ->  form(opaque(unreadable, Module:Goal), Goal, Context, Body)
    ;   { atom(Module), ( var(Goal) ; callable(Goal) ) }
    ->  { set_home_of_context(Module, Context, Inner) },
        body(Goal, Inner, Body)
    ;   called(Module:Goal, Context, Body)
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

%!  conjoin(+First:any, +Second:any, -Body:any) is det.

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

%!  called(+Goal:any, +Context:compound, -Body:any)// is det.
%!  called_from_elsewhere(+Goal:any, +Context:compound, -Body:any)// is det.
%
%   call/1 checks the whole goal before it runs any of it, and a variable there may yet be a cut.
%   Called from elsewhere, Goal is looked up as ever, but the module of its meta-arguments is not
%   known.

called(Goal, Context, Body) -->
    called_in(Context, Goal, Context, Body).

called_from_elsewhere(Goal, Context, Body) -->
    { set_caller_of_context(unknown, Context, Inside) },
    called_in(Inside, Goal, Context, Body).

called_in(Inside, Goal, Context, Body) -->
    { unknown_parts(Goal, Unknown, []) },
    (   { Unknown == [], context_caller(Context, known) }
    ->  body(Goal, Inside, Inner),
        { scoped(Inner, Body) }
    ;   form(unknown(call(Goal), Unknown), Goal, Context, Body)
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

leaf(undefined, Goal, Context, undefined(Goal, At)) -->
    { context_place(Context, At) }.
leaf(opaque(Why, Key, Provided), Goal, Context, Body) -->
    { context_lookup(Context, Lookup),
      lookup_source(Lookup, Source),
      ( Provided == true -> Form = provided(Why, Goal) ; Form = opaque(Why, Goal) )
    },
    ( { changed_in_library(Lookup, Key) } -> [relies(changed_library)] ; [] ),
    (   { source_cause(Source, Key, Cause, At) }
    ->  { Blamed = opaque(Why, (:- Cause), At) },
        (   { Provided == true }
        ->  { Body = and(Blamed, Call) },
            form(Form, Goal, Context, Call)
        ;   { Body = Blamed },
            [blames]
        )
    ;   form(Form, Goal, Context, Body)
    ).
leaf(declared(Items, Own), Goal, Context, Body) -->
    { context_lookup(Context, Lookup),
      declared_properties(Lookup, Items, Goal, Told),
      append(Told, [declared_by_user|Own], Properties)
    },
    foldl(declaration, Items),
    form(step(Properties, Goal), Goal, Context, Body).
leaf(clauses(Key, Properties, Reliance), Goal, Context, Body) -->
    foldl(reliance, Reliance),
    predicate_call(Key, Properties, Goal, Context, Call),
    (   { Key = Module:_,
          Module \== user,
          renamed_goal(Key, Goal, Own),
          lemma_form(Key, Own, Call, Form),
          context_lookup(Context, Lookup),
          library_module(Lookup, Module)
        }
    ->  form(Form, Goal, Context, Body)
    ;   { Body = Call }
    ).
leaf(stored(Key, Properties), Goal, Context, Body) -->
    predicate_call(Key, Properties, Goal, Context, Body).
leaf(open(Key, Entries, Properties), Goal, Context, Body) -->
    (   { maplist(fact_entry, Entries, _) }
    ->  form(provided(dynamic, Goal), Goal, Context, Body)
    ;   predicate_call(Key, Properties, Goal, Context, Body)
    ).
leaf(search_hook, Goal, Context, Body) -->
    { Properties = [terminates([]), assumes(closed_world), assumes(outside_returns)] },
    form(needs([searches_files], Goal, step(Properties, Goal)), Goal, Context, Body).
leaf(facts(Key, Description), Written, Context, Body) -->
    { renamed_goal(Key, Written, Goal), facts_form(Key, Description, Goal, Form) },
    form(Form, Goal, Context, Body).
leaf(primitive(Key, Declared), Written, Context, Body) -->
    { renamed_goal(Key, Written, Goal), builtin_form(Key, Goal, Context, Form) },
    (   { Declared \== [], is_opaque(Form) }
    ->  leaf(declared(Declared, []), Goal, Context, Body)
    ;   form(Form, Goal, Context, Body)
    ).

changed_in_library(Lookup, Key) :-
    Key = Module:_,
    library_module(Lookup, Module),
    lookup(Lookup, Key, opaque(_, Why)),
    Why \== foreign.

lemma_form(Key, Goal, Call, (done(Call), step(Properties, Goal))) :-
    call_lemma(Key, Goal, Known),
    Properties = [terminates([]), safe([]), succeeds([]), binds([])|Known].
lemma_form(Key, Goal, Call, unless_fresh([[Output]], done(Call), calls(clone(Key, fresh), Goal))) :-
    Key = Module:_,
    library_lemma(Module:Goal, [Output], _),
    var(Output),
    occurrences_of_var(Output, Goal, 1).

declaration(Item) -->
    [relies(declared(Item))].

reliance(Label) -->
    [relies(Label)].

is_opaque(opaque(_, _)).
is_opaque(provided(_, _)).
is_opaque(if(row(_), _, Form)) :-
    is_opaque(Form).
is_opaque((wants(_), Form)) :-
    is_opaque(Form).

predicate_call(Key, Properties, Written, Context, Body) -->
    { renamed_goal(Key, Written, Goal0),
      meta_positions(Properties, Meta),
      context_place(Context, At),
      context_closures(Context, Closures)
    },
    qualified_arguments(Meta, Key-Properties, Context, Goal0, Goal, Body, call(Chosen, Goal, At)),
    (   { get_assoc(Key, Closures, Others) }
    ->  { maplist(argument(Goal), Others, Handed), include(var, Handed, Unbound) },
        ( { Unbound == [] } -> [] ; [wants(Unbound)] )
    ;   { Others = [] }
    ),
    (   { Meta-Others \== []-[],
          \+ memberchk(tabled(_), Properties),
          union(Meta, Others, Positions),
          member(Position, Positions),
          arg(Position, Goal, Closure),
          nonvar(Closure)
        }
    ->  [specialise(Key, Positions, Goal, Chosen)]
    ;   { Chosen = Key },
        [calls(Key)]
    ).

argument(Goal, Position, Argument) :-
    arg(Position, Goal, Argument).

% A meta-predicate receives these arguments as Module:Term.
qualified_arguments([], _, _, Goal, Goal, Body, Body) -->
    [].
qualified_arguments([Position|Positions], Callee, Context, Goal0, Goal, Body0, Body) -->
    { context_home(Context, Outer),
      Goal0 =.. [Name|Arguments0],
      nth1(Position, Arguments0, Argument, Others),
      unqualify(Argument, Outer, Module, Plain)
    },
    (   { Plain \= _:_, context_caller(Context, known) }
    ->  { Qualified = Module:Plain, Body0 = Body1 }
    ;   { context_place(Context, At),
          qualifying(Argument, Qualified, At, Leaf),
          ( subsumes_term(_:_, Plain) -> arg(1, Plain, Unknown) ; include(var, [Plain], Unknown) )
        },
        [wants(Unknown)],
        handed_to_library(Callee, Position, Argument, Context, Call),
        { conjoin(Call, and(Leaf, Body1), Body0) }
    ),
    { nth1(Position, Arguments, Qualified, Others), Goal1 =.. [Name|Arguments] },
    qualified_arguments(Positions, Callee, Context, Goal1, Goal, Body1, Body).

% A report names the line that hands over an unknown closure, before the one that calls it.
handed_to_library((Module:_)-Properties, Position, Closure, Context, Call) -->
    (   { memberchk(meta(Marks), Properties),
          arg(Position, Marks, Count),
          integer(Count),
          context_lookup(Context, Lookup),
          library_module(Lookup, Module),
          context_home(Context, Home),
          \+ library_module(Lookup, Home)
        }
    ->  { length(Extra, Count), Goal =.. [call, Closure|Extra] },
        form(provided(meta_call, Goal), Goal, Context, Call)
    ;   { Call = true }
    ).

%!  qualifying(?Argument:any, ?Qualified:any, +At:compound, -Leaf:compound) is det.
%
%   Leaf turns a meta-argument into what the predicate receives, where the module is not known.

qualifying(Argument, Qualified, At, declared(Properties, strip_module(Argument, Qualified), At)) :-
    Properties = [ terminates([]), safe([]), semidet, succeeds([var(Qualified)]),
                   gives([ground(Argument)], [ground(Qualified)]),
                   gives([ground(Qualified)], [ground(Argument)]) ].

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
