:- module(nonterm_finite_lazy_lists,
          [ lazy_step/4                 % +Program, +Root, +Loop, -Step
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../../program/resources').
:- use_module(models).
:- use_module(reach).

/** <module> Endless lists that are made on demand

A producer freezes a goal on its output. That goal takes the output apart once it is bound, fills in
ground values, and freezes itself on the rest. It never extends a term, so it can wake only as often
as its consumer's terms are deep. The model leaves the goal's termination to the prover, on fuel.

Each predicate of the loop has an output(Position, Status). It is `waiting` if it may be unbound,
and `bound` if a goal has woken on it.
*/

%!  lazy_step(+Program, +Root:compound, +Loop:list, -Step:compound) is semidet.

lazy_step(Program, Root, Loop, step(produces(Loop, Outputs), Changes)) :-
    \+ nth0(4, Loop, _),
    once(( key_leaf(Program, Loop, Leaf), leaf_property(Leaf, wakes(_)) )),
    reached_keys(Program, [Root], All),
    \+ ( key_leaf(Program, All, Consumer), may_chase_tail(Consumer) ),
    reached_keys(Program, Loop, Region),
    ord_subtract(Region, Loop, Helpers),
    \+ ( key_leaf(Program, Helpers, Other), runs_goals_later(Other) ),
    findall(Key-output(_, _), member(Key, Loop), Outputs),
    foldl(producer(Program, Outputs), Outputs, Changes, []),
    !.

producer(Program, Outputs, Key-output(Position, Status)) -->
    { program_tabling(Program, Key, none),
      maplist(choose_output, Outputs),
      entrance(fuel, ground, Key, Head, Start),
      model_clause(Key, Head, Start, Entrance),
      extended_key(fuel, Key, Extended),
      copied_clauses(Program, Key, Clauses),
      maplist(producer_clause(Outputs, Position, Status), Clauses, Modelled)
    },
    [Key-[Entrance], Extended-Modelled].

choose_output(Key-output(Position, Status)) :-
    key_indicator(Key, _:_/Arity),
    between(1, Arity, Position),
    member(Status, [waiting, bound]).

producer_clause(Outputs, Position, Status, clause(Head, Body, Origin),
                clause(Extended, Model, Origin)) :-
    Head =.. [_|Arguments],
    nth1(Position, Arguments, Output, Others),
    term_variables(Head-Body, Variables),
    include(is_tail(Outputs, Output, Body), Variables, Tails),
    extended_head(Head, Fuel, Extended),
    (   var(Output)
    ->  Own-Model-Matched = Output-Inner-Later
    ;   Status == bound,
        Model = and(Test, Inner),
        pattern(Output, Own-Tails, Test, Matched, Later)
    ),
    apart(Others, Own-Tails),
    phrase(producing(Body, in(Outputs, Head-Body, Own, Tails), Status-Fuel, Inner), Later),
    is_set(Matched),
    !.

is_tail(Outputs, Output, Body, Variable) :-
    Variable \== Output,
    body_goal(Body, call(Key, Goal, _)),
    memberchk(Key-output(Position, waiting), Outputs),
    arg(Position, Goal, Argument),
    Argument == Variable,
    !.

apart(Term, Reserved) :-
    term_variables(Reserved, Variables),
    forall(member(Variable, Variables), free_of_var(Variable, Term)).

% Each argument of Pattern is a tail, or is ground once Test has passed.
pattern(Pattern, Own-Tails, Test, Matched, Later) :-
    ( compound(Pattern) -> compound_name_arguments(Pattern, _, Arguments) ; Arguments = [] ),
    partition(among(Tails), Arguments, Rests, Values),
    apart(Values, Own-Tails),
    must_be_ground(Values, Test),
    append(Rests, Later, Matched).

among(Variables, Term) :-
    var(Term),
    contains_var(Term, Variables).

producing(Body, In, Status-Fuel, Model) -->
    { In = in(Outputs, Clause, Own, Tails) },
    (   { suspension(Body, Now, Run, Delay) }
    ->  { Status == waiting,
          Now = builtin(Test, _),
          Test == nonvar(Own),
          term_variables(Run, Variables),
          include(comes_from_outside(Clause, Body, Own), Variables, Inputs),
          must_be_ground(Inputs, Ground),
          spending(Fuel, Less, Spend),
          Model = and(Ground, and(Delay, if(and(Now, and(Spend, and(Woken, fail))), true, true)))
        },
        producing(Run, In, bound-Less, Woken)
    ;   { Body = builtin(A = B, _), ( A == Own -> Pattern = B ; B == Own, Pattern = A ) }
    ->  { Status == bound, nonvar(Pattern), Model = and(Body, Ground) },
        pattern(Pattern, Own-Tails, Ground)
    ;   { Body = call(Key, Goal, _), memberchk(Key-output(Position, Expected), Outputs) }
    ->  { Goal =.. [_|Arguments],
          nth1(Position, Arguments, Passed, Others),
          ( Passed == Own -> Expected == Status ; among(Tails, Passed), Expected == waiting ),
          apart(Others, Own-Tails),
          extended_call(fuel, Body, Fuel, Model)
        }
    ;   { Body =.. [Name|Parts], memberchk(Name, [and, or, if]) }
    ->  foldl(producing_part(In, Status-Fuel), Parts, Models),
        { Model =.. [Name|Models] }
    ;   { apart(Body, Own-Tails),
          \+ ( body_goal(Body, Leaf),
               ( Leaf = call(Key, _, _), memberchk(Key-_, Outputs) ; runs_goals_later(Leaf) )
             ),
          Model = Body
        }
    ).

producing_part(In, State, Part, Model) -->
    producing(Part, In, State, Model).

suspension(if(Now, Run, and(Delay, Woken)), Now, Run, Delay) :-
    once(leaf_property(Delay, wakes(_))),
    Woken == if(and(Now, and(Run, fail)), true, true).

comes_from_outside(Clause, Suspension, Own, Variable) :-
    Variable \== Own,
    occurrences_of_var(Variable, Clause, Everywhere),
    occurrences_of_var(Variable, Suspension, Inside),
    Everywhere > Inside.
