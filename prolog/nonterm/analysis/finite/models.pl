:- module(nonterm_finite_models,
          [ oracle/3,                   % +Properties, +Arguments, -Leaf
            must_be_ground/2,           % +Term, -Leaf
            spending/3,                 % ?Fuel, ?Less, -Leaf
            extended_key/3,             % +Tag, +Key, -Extended
            extended_call/4,            % +Tag, +Call, +Extra, -Extended
            extended_head/3,            % +Head, +Extra, -Extended
            entrance/5,                 % +Tag, +Quantity, +Key, -Head, -Body
            general_head/2,             % +Key, -Head
            model_clause/4,             % +Key, +Head, +Body, -Clause
            copied_clauses/3            % +Program, +Key, -Clauses
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').

/** <module> The parts from which models are built

A model gives each predicate of a loop one more argument for what the loop uses up. The predicate
keeps its key for a single clause, its *entrance*, which asks an oracle for the quantity.
*/

%!  oracle(+Properties:list, +Arguments:list, -Leaf:compound) is det.
%
%   Leaf ends, has no effect, and answers as suits the run that the model imitates.

oracle(Properties, Arguments, declared([terminates([])|Properties], Goal, at(none, 0))) :-
    Goal =.. [oracle|Arguments].

%!  must_be_ground(+Term:any, -Leaf:compound) is det.
%
%   A proof that Leaf ends is a proof that Term is ground there.

must_be_ground(Term, declared([terminates([ground(Term)])], ground(Term), at(none, 0))).

%!  spending(?Fuel:any, ?Less:any, -Leaf:compound) is det.

spending(Fuel, Less, builtin(Fuel = s(Less), at(none, 0))).

%!  extended_key(+Tag:atom, +Key, -Extended:compound) is det.
%!  extended_call(+Tag:atom, +Call:compound, +Extra:any, -Extended:compound) is det.
%!  extended_head(+Head:callable, +Extra:any, -Extended:compound) is det.

extended_key(Tag, Key, clone(Module:Name/Longer, with(Tag, Key))) :-
    key_indicator(Key, Module:Name/Arity),
    Longer is Arity + 1.

extended_call(Tag, call(Key, Goal, At), Extra, call(ExtendedKey, ExtendedGoal, At)) :-
    extended_key(Tag, Key, ExtendedKey),
    extended_head(Goal, Extra, ExtendedGoal).

extended_head(Head, Extra, Extended) :-
    (   compound(Head)
    ->  compound_name_arguments(Head, Name, Arguments)
    ;   Name-Arguments = Head-[]
    ),
    append(Arguments, [Extra], More),
    compound_name_arguments(Extended, Name, More).

%!  entrance(+Tag:atom, +Quantity:oneof([ground, integer]), +Key, -Head:callable, -Body:compound)
%!      is det.

entrance(Tag, Quantity, Key, Head, and(Oracle, Call)) :-
    general_head(Key, Head),
    Result =.. [Quantity, Amount],
    oracle([semidet, gives([], [Result])], [Amount], Oracle),
    extended_call(Tag, call(Key, Head, at(none, 0)), Amount, Call).

%!  general_head(+Key, -Head:callable) is det.
%!  model_clause(+Key, +Head:callable, +Body:any, -Clause:compound) is det.

general_head(Key, Head) :-
    key_indicator(Key, _:Name/Arity),
    functor(Head, Name, Arity).

model_clause(Key, Head, Body, clause(Head, Body, origin(none, 0, Key, 1))).

%!  copied_clauses(+Program, +Key, -Clauses:list) is det.

copied_clauses(Program, Key, Clauses) :-
    program_clauses(Program, Key, Stored),
    maplist(copy_term, Stored, Clauses).
