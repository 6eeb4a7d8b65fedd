:- module(nonterm_lint_samples,
          [ sample_calls/5              % +Program, +Natural, +Usage, +Kind, -Samples
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../analysis/types').
:- use_module('../program').
:- use_module(clauses).
:- use_module(usages).

/** <module> A few calls of a usage, such as a person would try

The smallest members of a type are its edge cases, so type_example/2 does not serve. A *recipe* is
a depth and a cycle of numbers, which make each choice in turn. Between them the recipes put inputs
in rising and in falling order, and make them equal.
*/

%   recipe(?Depth, ?Choices)

recipe(1, [0, 1, 2]).
recipe(2, [1, 0, 3]).
recipe(2, [0]).
recipe(0, [1, 2, 3]).
recipe(3, [0, 2, 1, 7]).
recipe(1, [3, 5, 0, 6]).

%   numbers(?Kind, ?Integers)

numbers(ordinary, [2, 3, 4, 5]).
numbers(odd, [0, -1, 1, 2]).

most_clause_samples(8).

%!  sample_calls(+Program, +Natural:list, +Usage:compound, +Kind:oneof([ordinary, odd]),
%!               -Samples:list(pair)) is det.
%
%   Each sample is Goal-Values, with the values of the inputs. They have their stated types, and as
%   far as possible the Natural types of the arguments too. Some are made to match each rule.

sample_calls(Program, Natural, Usage, Kind, Samples) :-
    usage_goal(Usage, Goal),
    usage_inputs(Usage, Inputs),
    ( Kind == odd -> mapsubterms(any_integer, Natural, Liked) ; Liked = Natural ),
    input_types(Goal, Liked, Inputs, Types),
    pairs_keys(Inputs, Values),
    numbers(Kind, Numbers),
    most_clause_samples(Most),
    findall(Goal-Values,
            (   recipe(Depth, Choices),
                foldl(value(Numbers, Depth), Types, Values, Choices, _)
            ;   Kind == ordinary,
                limit(Most, matching_rule(Program, Usage, Types, Open)),
                pairs_keys_values(Open, Variables, Parts),
                foldl(value(Numbers, 1), Parts, Variables, [0, 1, 2], _),
                maplist(has_stated_type, Inputs)
            ),
            All),
    findall(Sample, distinct(Sample, member(Sample, All)), Samples).

any_integer(integer(_, _), integer(unbounded, unbounded)).

input_types(Goal, Natural, Inputs, Types) :-
    Goal =.. [_|Arguments],
    maplist(completed, Natural, Whole),
    foldl(matched, Arguments, Whole, Pairs, []),
    maplist(input_type(Pairs), Inputs, Types).

%   A clause with a bug may mention the empty list and no other.

completed(Natural, Type) :-
    ( Natural == const([]) -> list_type(any, Type) ; Type = Natural ).

matched(Term, Type, Pairs, Tail) :-
    (   type_match(Term, Type, Own)
    ->  append(Own, Tail, Pairs)
    ;   Pairs = Tail
    ).

input_type(Pairs, Variable-Stated, Type) :-
    ( memberchk(Stated, [unstated, unknown]) -> Widest = any ; Widest = Stated ),
    foldl(narrowed(Variable), Pairs, Widest, Type).

narrowed(Variable, Other-Natural, Type0, Type) :-
    (   Other == Variable,
        type_meet(Type0, Natural, Meet),
        Meet \== none
    ->  Type = Meet
    ;   Type = Type0
    ).

has_stated_type(Value-Stated) :-
    ( memberchk(Stated, [unstated, unknown]) -> true ; type_member(Value, Stated) ).

%   Binds the inputs to what the head of a rule has there, and leaves the outputs fresh.

matching_rule(Program, Usage, Types, Open) :-
    usage_key(Usage, Key),
    usage_goal(Usage, Goal),
    usage_inputs(Usage, Inputs),
    pairs_keys(Inputs, Values),
    rule_clause(Program, Key, clause(Stored, Body, _)),
    \+ \+ body_goal(Body, call(_, _, _)),
    copy_term(Goal-Values, Head-Matched),
    copy_term(Stored, Copy),
    unify_with_occurs_check(Head, Copy),
    \+ maplist(var, Matched),
    Values = Matched,
    foldl(matched, Values, Types, Pairs, []),
    term_variables(Values, Variables),
    maplist(open_part(Pairs), Variables, Open).

open_part(Pairs, Variable, Variable-Type) :-
    input_type(Pairs, Variable-unstated, Type).

%   Compound cases go first while depth is left, and last after that.

value(Numbers, Depth, Type, Value, [Choice|Choices0], Choices) :-
    Depth > -4,
    type_cases(Type, Cases),
    partition(subsumes_term(compound(_, _)), Cases, Compound, Simple),
    (   ( Simple == [] ; Depth > 0, Compound \== [] )
    ->  Wanted = Compound
    ;   Wanted = Simple
    ),
    length(Wanted, Count),
    Count > 0,
    (   Wanted = [Only],
        ( Only = compound(_, _) ; Only = const(_) )
    ->  Rest = [Choice|Choices0]
    ;   append(Choices0, [Choice], Rest)
    ),
    Index is Choice mod Count,
    length(Skipped, Index),
    append(Skipped, Later, Wanted),
    ( member(Case, Later) ; member(Case, Skipped) ),
    case_value(Case, Numbers, Depth, Choice, Value, Rest, Choices),
    !.

case_value(compound(Name, Types), Numbers, Depth, _, Value, Choices0, Choices) =>
    Deeper is Depth - 1,
    foldl(value(Numbers, Deeper), Types, Arguments, Choices0, Choices),
    compound_name_arguments(Value, Name, Arguments).
case_value(Case, Numbers, _, Choice, Value, Choices0, Choices) =>
    Choices = Choices0,
    Index is Choice mod 4,
    simple_value(Case, Numbers, Index, Value).

simple_value(const(Constant), _, _, Value) =>
    Value = Constant.
simple_value(integer(Low, High), Numbers, Index, Value) =>
    nth0(Index, Numbers, Wanted),
    (   integer(Low),
        Wanted < Low
    ->  Raised is Low + Index
    ;   Raised = Wanted
    ),
    (   integer(High),
        Raised > High
    ->  ( integer(Low) -> Value is Low + Index mod (High - Low + 1) ; Value = High )
    ;   Value = Raised
    ).
simple_value(number, Numbers, Index, Value) =>
    nth0(Index, Numbers, Value).
simple_value(string, _, Index, Value) =>
    nth0(Index, ["a", "b", "ab", "abc"], Value).
simple_value(_, _, Index, Value) =>
    nth0(Index, [a, b, c, d], Value).
