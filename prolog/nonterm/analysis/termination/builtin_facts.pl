:- module(nonterm_builtin_facts,
          [ properties_here/4,          % +Branch, +Goal, +Row, -Properties
            tests_hold/3,               % +Branch, +Goal, +Tests
            termination_alternatives/2, % +Properties, -Alternatives
            after_success/5,            % +Types, +Goal, +Properties, +Branch0, -Branch
            list_facts//2,              % +Filter, +List
            trusted_facts/2             % +Known, -Facts
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program/integers').
:- use_module('../../program/outcomes').
:- use_module('../../program/resources', [becomes_atomic/2]).
:- use_module('../types').
:- use_module(branch).
:- use_module(consuming).
:- use_module(levels).
:- use_module(typing).

/** <module> The properties of a built-in, as facts of a branch
*/

%!  properties_here(+Branch:compound, +Goal:callable, +Row:list, -Properties:list) is det.
%
%   Row, without the tests that Branch settles at the call. A property that needs its tests to
%   hold by then is left out unless they do.

properties_here(Branch, Goal, Row, Properties) :-
    convlist(property_here(Branch, Goal), Row, Properties).

property_here(Branch, Goal, terminates(Tests), Property) =>
    exclude(settled(Branch, Goal), Tests, Open),
    Property = terminates(Open).
property_here(Branch, Goal, gives(Tests, Results), Property) =>
    exclude(settled(Branch, Goal), Tests, Open),
    Property = gives(Open, Results).
property_here(Branch, Goal, value(Tests, Comparison), Property) =>
    tests_hold(Branch, Goal, Tests),
    Property = value(Comparison).
property_here(Branch, Goal, type(Tests, Term, Type), Property) =>
    tests_hold(Branch, Goal, Tests),
    Property = type(Term, Type).
property_here(Branch, Goal, inspects(Tests, Term), Property) =>
    branch_facts(Branch, Facts),
    is_watched(Facts),
    tests_hold(Branch, Goal, Tests),
    Property = inspects([], Term).
property_here(_, _, Other, Property) =>
    Property = Other.

%!  tests_hold(+Branch:compound, +Goal:callable, +Tests:list) is semidet.

tests_hold(Branch, Goal, Tests) :-
    exclude(settled(Branch, Goal), Tests, Open),
    foldl(sufficient, Open, Needs, []),
    forall(member(Wanted-Term, Needs),
           ( branch_level(Branch, Term, Level), at_least(Level, Wanted) )).

%   The tests that follow from something else than levels.

settled(Branch, _, number(Term)) =>
    branch_facts(Branch, Facts),
    once(( number(Term)
         ; identical_member(number(Term), Facts)
         ; known_integers(Facts, [Term], [_])
         )).
settled(Branch, _, nonvar(Term)) =>
    branch_facts(Branch, Facts),
    known_nonvar(Facts, Term).
settled(Branch, Goal, var(Term)) =>
    fresh_variable(Branch, Term),
    occurrences_of_var(Term, Goal, 1).
settled(Branch, _, type(Term, Type)) =>
    branch_has_type(Branch, Term, Type).
settled(Branch, _, Test) =>
    branch_facts(Branch, Facts),
    memberchk(type(_, _), Facts),
    test_type(Test, Term, Type),
    branch_has_type(Branch, Term, Type).

test_type(atomic(X), X, atomic).
test_type(atom(X), X, atom).
test_type(string(X), X, string).
test_type(list(X), X, Type) :- list_type(any, Type).
test_type(spine(X), X, Type) :- list_type(any, Type).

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
sufficient(string(X)) --> { string(X) }.
sufficient(list(X)) --> { is_list(X) }.
sufficient(spine(X)) --> { '$skip_list'(_, X, End) }, sufficient(nonvar(End)).

%!  after_success(+Types:list, +Goal:callable, +Properties:list, +Branch0:compound,
%!                -Branch:compound) is semidet.
%
%   Goal has succeeded. Fails if it cannot. Types are the tracked ones.

after_success(Types, Goal, Properties, Branch0, Branch) :-
    \+ evaluates_variable(Properties, Branch0),
    (   memberchk(binds(Terms), Properties)
    ->  Part = Terms
    ;   bindable_part(Goal, Part)
    ),
    (   Part == []
    ->  Last = []
    ;   Last = [creates]
    ),
    foldl(property_facts(Types, Branch0), Properties, Facts, Arithmetic),
    integer_facts(Goal, Arithmetic, Last),
    branch_facts(Branch0, Known),
    \+ types_clash(Facts, Known),
    branch_seen(Branch0, Seen),
    (   inspection(Goal, Properties, Seen, Passed)
    ->  exposed(Part, Passed, Facts, Branch0, Branch1)
    ;   memberchk(size(spreads(_, Built)), Properties),
        settled(Branch0, Goal, var(Built))
    ->  exposed(Part, [], Facts, Branch0, Branch1)
    ;   exposed(Part, Facts, Branch0, Exposed),
        unless_only_constants(Part, Properties, Branch0, Exposed, Branch1)
    ),
    convlist(law_here(Branch1, Goal), Properties, Laws),
    learned(Laws, Branch1, Branch2),
    ( binds_unseen(Properties) -> after_any_binding(Branch2, Branch) ; Branch = Branch2 ).

%   A variable that ends up atomic has added to no size.

unless_only_constants(Part, Properties, Before, Branch0, Branch) :-
    Fact = size_preserving(_),
    (   branch_facts(Before, Known),
        memberchk(Fact, Known),
        branch_facts(Branch0, Left),
        \+ memberchk(Fact, Left),
        term_variables(Part, Variables),
        exclude(becomes_atomic(Properties), Variables, Others),
        exposed(Part, Others, [], Before, Lenient),
        branch_facts(Lenient, Kept),
        memberchk(Fact, Kept)
    ->  learned([Fact], Branch0, Branch)
    ;   Branch = Branch0
    ).

evaluates_variable(Properties, Branch) :-
    memberchk(evaluates(Expressions), Properties),
    term_variables(Expressions, Variables),
    member(Variable, Variables),
    fresh_variable(Branch, Variable).

law_here(Branch, Goal, size(law(Tests, Comparison)), size(law(Comparison))) :-
    tests_hold(Branch, Goal, Tests).

property_facts(Types, Branch, gives(Tests, Results)) -->
    { foldl(sufficient, Tests, Needs, []) },
    !,
    { branch_filter(Branch, Filter) },
    foldl(result_rules(Filter, Needs), Results),
    (   { Tests == [] }
    ->  foldl(result_facts(Types, Filter), Results)
    ;   []
    ).
property_facts(Types, Branch, type(Term, Type)) -->
    !,
    (   { Types == [], Type \= integer(_, _) }
    ->  []
    ;   { branch_filter(Branch, Filter) },
        type_facts(Filter, Term, Type)
    ).
property_facts(_, _, size(indexes(Index, Term))) -->
    !,
    [size(law(size(Term) >= Index))].
property_facts(Types, Branch, size(Relation)) -->
    { Relation \= law(_, _) },
    !,
    [size(Relation)],
    picked_type(Types, Branch, Relation).
property_facts(_, _, value(Comparison)) -->
    !,
    [compared([Comparison])].
property_facts(_, _, constraint(fd, Comparison)) -->
    !,
    [constraint(Comparison)].
property_facts(_, Branch, solves(Side, Other)) -->
    { unknown_summand(Side, Branch, Unknown, Known) },
    !,
    (   { branch_level(Branch, Known-Other, ground) }
    ->  [rule(integer, [], [Unknown])]
    ;   []
    ).
property_facts(_, _, _) -->
    [].

result_facts(Types, Filter, Result) -->
    (   { Result = number(_) ; Result = nonvar(_) }
    ->  [Result]
    ;   { Types \== [], Result \= spine(_), test_type(Result, Term, Type) }
    ->  type_facts(Filter, Term, Type)
    ;   []
    ).

picked_type(Types, Branch, Relation) -->
    (   { Relation = picks(Picked, List),
          member(Type, Types),
          list_type(Element, Type),
          list_type(Element, Plain),
          branch_has_type(Branch, List, Plain)
        }
    ->  { branch_filter(Branch, Filter) },
        type_facts(Filter, Picked, Plain)
    ;   []
    ).

unknown_summand(Side, Branch, Unknown, Known) :-
    (   var(Side)
    ->  Unknown-Known = Side-[]
    ;   memberchk(Side, [A + B, A - B]),
        select(Unknown, [A, B], Known)
    ),
    fresh_variable(Branch, Unknown).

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

%!  list_facts(+Filter:list, +List:any)// is det.
%
%   The level of a proper List.

list_facts(Filter, List) -->
    result_rules(Filter, [], list(List)).

integer_facts(Result is Expression) -->
    { integer_result(Expression, Operands) },
    !,
    [rule(integer, Operands, [Result])],
    { divisor_tests(Expression, Comparisons) },
    foldl(holding, Comparisons).
integer_facts(_) -->
    [].

holding(Comparison) -->
    [compared([Comparison])].

%!  trusted_facts(+Known:list, -Facts:list) is det.
%
%   Each compared(Comparisons), and each constraint that is ground by now, becomes
%   one_of(Comparisons, Trust). Trust is `proved` if all operands are known integers and `assumed`
%   if they may be. If it has a float or a function that leaves the integers, the fact becomes
%   `inexact`; a random integer says nothing.

trusted_facts(Known0, Facts) :-
    (   memberchk(constraint(_), Known0)
    ->  maplist(woken(Known0), Known0, Known)
    ;   Known = Known0
    ),
    (   memberchk(compared(_), Known)
    ->  include(is_compared, Known, Compared),
        term_variables(Compared, Operands),
        known_integers(Known, Operands, Integers),
        maplist(trusted(Integers), Known, Facts)
    ;   Facts = Known
    ).

woken(Known, constraint(Comparison), Fact), term_levels(Known, [], [Comparison], [ground]) =>
    Fact = compared([Comparison]).
woken(_, Other, Fact) =>
    Fact = Other.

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
