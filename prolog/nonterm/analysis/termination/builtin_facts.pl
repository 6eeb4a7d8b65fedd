:- module(nonterm_builtin_facts,
          [ properties_here/3,          % +Facts, +Row, -Properties
            termination_alternatives/2, % +Properties, -Alternatives
            success_facts/4,            % +Goal, +Properties, +Filter, -Facts
            collection_facts/5,         % +Kind, +Level, +Filter, +Result, -Facts
            trusted_facts/2             % +Known, -Facts
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program/integers').
:- use_module('../../program/outcomes').
:- use_module(levels).

/** <module> The table of built-ins, in terms of levels and sizes
*/

%!  properties_here(+Facts:list, +Row:list, -Properties:list) is det.
%
%   Row, without the tests for numbers that Facts settle. No level says "some number".

properties_here(Facts, Row, Properties) :-
    maplist(property_here(Facts), Row, Properties).

property_here(Facts, terminates(Tests), Property) =>
    exclude(known_number(Facts), Tests, Open),
    Property = terminates(Open).
property_here(Facts, value(Tests, Comparison), Property), maplist(known_number(Facts), Tests) =>
    Property = value(Comparison).
property_here(_, Other, Property) =>
    Property = Other.

known_number(Facts, number(Term)) :-
    (   number(Term)
    ;   member(number(Other), Facts),
        Other == Term
    ;   known_integers(Facts, [Term], [_])
    ),
    !.

%!  termination_alternatives(+Properties:list, -Alternatives:list(list(pair))) is det.
%
%   The goal terminates if each `Level-Term` of one alternative holds.

termination_alternatives(Properties, Alternatives) :-
    convlist(termination_alternative, Properties, Alternatives).

termination_alternative(terminates(Tests), Needs) :-
    foldl(sufficient, Tests, Needs, []).

%   The levels that are enough for a test to hold.

sufficient(ground(X)) --> [ground-X].
sufficient(integer(X)) --> [integer-X].
sufficient(nonvar(X)) --> ( { var(X) } -> [rigid-X] ; [] ).
sufficient(atomic(X)) --> ( { atomic(X) } -> [] ; [integer-X] ).
sufficient(number(X)) --> ( { number(X) } -> [] ; [integer-X] ).
sufficient(atom(X)) --> { atom(X) }.
sufficient(list(X)) --> { is_list(X) }.
sufficient(spine(X)) --> { '$skip_list'(_, X, End) }, sufficient(nonvar(End)).

%!  success_facts(+Goal:callable, +Properties:list, +Filter:list, -Facts:list) is det.

success_facts(Goal, Properties, Filter, Facts) :-
    phrase(( foldl(property_facts(Filter), Properties), goal_facts(Goal) ), Facts).

property_facts(Filter, gives(Tests, Results)) -->
    { foldl(sufficient, Tests, Needs, []) },
    !,
    foldl(result_rules(Filter, Needs), Results),
    (   { Tests == [] }
    ->  foldl(number_fact, Results)
    ;   []
    ).
property_facts(_, size(Relation)) -->
    !,
    [size(Relation)].
property_facts(_, value(Comparison)) -->
    !,
    [compared([Comparison])].
property_facts(_, _) -->
    [].

number_fact(Result) -->
    (   { Result = number(_) }
    ->  [Result]
    ;   []
    ).

%   A rule speaks of one level. Its premises may be raised to that level, never lowered.

result_rules(Filter, Needs, Result) -->
    (   { implied_level(Result, Filter, Implied-Term) }
    ->  foldl(level_rule(Needs, Implied, Term), [integer, ground, rigid])
    ;   []
    ).

level_rule(Needs, Implied, Term, Level) -->
    (   { at_least(Implied, Level),
          ( Level == Implied ; Needs \== [] ),
          maplist(premise(Level), Needs, Premises)
        }
    ->  [rule(Level, Premises, [Term])]
    ;   []
    ).

premise(Level, Needed-Term, Term) :-
    at_least(Level, Needed).

implied_level(integer(X), _, integer-X).
implied_level(ground(X), _, ground-X).
implied_level(atomic(X), _, ground-X).
implied_level(atom(X), _, ground-X).
implied_level(number(X), _, ground-X).
implied_level(list(X), Filter, rigid-X) :-
    memberchk('[|]'/2-1, Filter).

goal_facts(Result is Expression) -->
    { integer_result(Expression, Operands) },
    !,
    [rule(integer, Operands, [Result]), creates],
    { divisor_tests(Expression, Comparisons) },
    foldl(holding, Comparisons).
goal_facts(Goal) -->
    (   { binds_nothing(Goal) }
    ->  []
    ;   [creates]
    ).

holding(Comparison) -->
    [compared([Comparison])].

%!  collection_facts(+Kind:atom, +Level:atom, +Filter:list, +Result:any, -Facts:list) is det.
%
%   Level is that of every answer's template.

collection_facts(aggregate_all, _, _, _, Facts) =>
    Facts = [creates].
collection_facts(_, ground, _, Result, Facts) =>
    Facts = [rule(ground, [], [Result]), creates].
collection_facts(_, _, Filter, Result, Facts) =>
    phrase(result_rules(Filter, [], list(Result)), Facts, [creates]).

%!  trusted_facts(+Known:list, -Facts:list) is det.
%
%   Each compared(Comparisons), of which one holds, becomes one_of(Comparisons, Trust). Trust is
%   `proved` if all operands are known integers and `assumed` if they may be. If it has a float or
%   a function that leaves the integers, the fact becomes `inexact`; a random integer says nothing.

trusted_facts(Known, Facts) :-
    (   memberchk(compared(_), Known)
    ->  include(is_compared, Known, Compared),
        term_variables(Compared, Operands),
        known_integers(Known, Operands, Integers),
        maplist(trusted(Integers), Known, Facts)
    ;   Facts = Known
    ).

is_compared(compared(_)).

trusted(Integers, compared(Comparisons), Fact) =>
    (   forall(side(Comparisons, Side), integer_expression(Side))
    ->  term_variables(Integers-Comparisons, Operands),
        (   Operands == Integers
        ->  Fact = one_of(Comparisons, proved)
        ;   Fact = one_of(Comparisons, assumed)
        )
    ;   forall(side(Comparisons, Side), integer_result(Side, _))
    ->  Fact = true
    ;   Fact = inexact
    ).
trusted(_, Other, Fact) =>
    Fact = Other.

side(Comparisons, Side) :-
    member(Comparison, Comparisons),
    arg(_, Comparison, Side).
