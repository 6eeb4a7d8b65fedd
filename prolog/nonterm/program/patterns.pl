:- module(nonterm_patterns,
          [ pattern_arguments/4,        % +Source, +Module, +Pattern, -Arguments
            pattern_inner_arguments/4,  % +Source, +Module, +Pattern, -Arguments
            check_pattern_syntax/1,     % +Pattern
            documented_type/4           % +Source, +Module, +Written, -Type
          ]).
:- reexport('patterns/wording').
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('patterns/defined').
:- use_module('patterns/named').

/** <module> The arguments of a pattern

An argument such as `+`, `nonneg`, `list(tree)` or `=(succ)` becomes a type in the form of
docs/types.md, or term(Term). The checkers trust this reading, so it uses nothing of the provers.

No type has just the atoms of one character. So a pattern has an _outer_ reading, which holds every
query of the pattern, and an _inner_ one, which holds no other. They differ for `chars` only.
*/

%!  pattern_arguments(+Source:compound, +Module:atom, +Pattern:callable, -Arguments:list) is det.
%!  pattern_inner_arguments(+Source:compound, +Module:atom, +Pattern:callable,
%!                          -Arguments:list) is det.
%
%   The outer reading of the unqualified Pattern, for proofs of termination, and the inner one, for
%   witnesses and declarations. The names of the user's types are looked up in Module.
%
%   @error domain_error(mode_symbol, Argument), whose context says what is wrong with it.

pattern_arguments(Source, Module, Pattern, Arguments) :-
    read_pattern(reading(outer, in(Source, Module)), Pattern, Arguments).

pattern_inner_arguments(Source, Module, Pattern, Arguments) :-
    read_pattern(reading(inner, in(Source, Module)), Pattern, Arguments).

%!  check_pattern_syntax(+Pattern:callable) is det.
%
%   Raise those errors of pattern_arguments/4 that do not depend on the program.

check_pattern_syntax(Pattern) :-
    read_pattern(reading(outer, no_program), Pattern, _).

read_pattern(Reading, Pattern, Arguments) :-
    must_be(acyclic, Pattern),
    must_be(callable, Pattern),
    (   compound(Pattern)
    ->  compound_name_arguments(Pattern, Name, Written),
        length(Written, Arity),
        foldl(read_argument(Reading, Name/Arity), Written, Arguments, 1, _)
    ;   Arguments = []
    ).

read_argument(Reading, PI, Written, Argument, Position, Next) :-
    Next is Position + 1,
    catch(argument(Reading, Written, Argument),
          not_a_type(Fault),
          refuse(Fault, Written, Position, PI)).

argument(_, =(Term), Argument) =>
    Argument = term(Term).
argument(_, var, Argument) =>
    Argument = var.
argument(Reading, Written, Argument) =>
    type(Reading, Written, Argument).

type(_, Written, _), var(Written) =>
    throw(not_a_type(unbound)).
type(_, Symbol, Type), mode_symbol(Symbol, Meaning) =>
    Type = Meaning.
type(Reading, +Written, Type) =>
    type(Reading, Written, Whole),
    ground_part(Whole, Type).
type(Reading, list(Written), Type) =>
    type(Reading, Written, Element),
    list_of(Element, Type).
type(reading(Side, _), chars, Type) =>
    character_type(Side, Element),
    list_of(Element, Type).
type(_, between(Low, High), Type) =>
    (   \+ ground(Low-High)
    ->  throw(not_a_type(unbound))
    ;   interval(Low, High, Interval)
    ->  Type = Interval
    ;   throw(not_a_type(bounds))
    ).
type(_, oneof(Terms), Type) =>
    (   \+ ground(Terms)
    ->  throw(not_a_type(unbound))
    ;   is_list(Terms),
        Terms \== []
    ->  maplist(singleton_type, Terms, Types),
        union_of(Types, Type)
    ;   throw(not_a_type(choices))
    ).
type(_, Written, _), ( Written == var ; Written = =(_) ) =>
    throw(not_a_type(nested(Written))).
type(_, Name, Type), named_type(Name, Named) =>
    Type = Named.
type(reading(_, no_program), Name, Type), atom(Name) =>
    Type = any.
type(reading(_, in(Source, Module)), Name, Type), atom(Name) =>
    defined_type(Source, Module, Name, Type).
type(_, Written, _) =>
    throw(not_a_type(unknown(Written))).

mode_symbol(Symbol, Meaning) :-
    (   memberchk(Symbol, [+, ++, i, b, g])
    ->  Meaning = ground
    ;   memberchk(Symbol, [-, --, ?, o, f, a]),
        Meaning = any
    ).

refuse(Fault, Written, Position, PI) :-
    fault_text(Fault, Format, Values),
    format(atom(Cause), Format, Values),
    format(atom(Message),
           'argument ~d of ~q: ~w.~n\c
            An argument may be + or -, integer, nonneg, positive_integer, between(L,H), number,~n\c
            atom, atomic, string, boolean, oneof(List), codes, chars, pair, ground, any, list,~n\c
            list(Type), var, +Type, =(Term), or the name of a unary predicate that defines a~n\c
            regular type',
           [Position, PI, Cause]),
    (   Fault == unbound
    ->  Formal = instantiation_error
    ;   Formal = domain_error(mode_symbol, Written)
    ),
    throw(error(Formal, context(_, Message))).

fault_text(unbound, 'a variable is no type', []).
fault_text(unknown(Written), 'the type ~q is unknown', [Written]).
fault_text(bounds, 'between(L,H) needs integers with L =< H, or inf for H', []).
fault_text(choices, 'oneof(List) needs a list that is not empty', []).
fault_text(nested(Written), '~q can only be a whole argument', [Written]).
fault_text(empty(PI), '~q has no answer, so its type is empty', [PI]).
fault_text(large(PI), '~q defines a type that is not regular, or is too large', [PI]).
fault_text(irregular(Name, PI, Number, Why),
           '~q/1 does not define a regular type: clause ~d of ~q ~w', [Name, Number, PI, Text]) :-
    irregularity(Why, Text).

irregularity(repeated_variable, 'repeats a variable').
irregularity(intersection, 'gives a variable two types').
irregularity(control, 'has a cut, a condition or a goal that cannot be read').
irregularity(goal(PI), Text) :-
    format(atom(Text), 'calls ~q, which is no test of the type of one variable there', [PI]).

%!  documented_type(+Source:compound, +Module:atom, +Written:any, -Type:ground) is semidet.
%
%   Type is the inner reading of the type that a PlDoc mode line gives an argument, such as
%   `list(integer)`. Fails for one that is not known.

documented_type(Source, Module, Written, Type) :-
    acyclic_term(Written),
    catch(documented(reading(inner, in(Source, Module)), Written, Type), not_a_type(_), fail).

documented(_, Written, Type), var(Written) =>
    Type = any.
documented(Reading, list(Written), Type) =>
    documented(Reading, Written, Element),
    Element \== var,
    list_of(Element, Type).
documented(Reading, Pair, Type), ( Pair = Key-Value ; Pair = pair(Key, Value) ) =>
    maplist(documented(Reading), [Key, Value], Types),
    \+ memberchk(var, Types),
    Type = compound(-, Types).
documented(Reading, Written, Type), synonym(Written, Usual) =>
    type(Reading, Usual, Type).
documented(_, char, Type) =>
    character_type(inner, Type).
documented(Reading, Written, Type) =>
    \+ mode_symbol(Written, _),
    Written \= =(_),
    argument(Reading, Written, Type).

synonym(int, integer).
synonym(term, any).
