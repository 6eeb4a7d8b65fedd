:- module(nonterm_strategies,
          [ problem_traits/4,           % +Program, +Keys, +Target, -Traits
            strategy_budget/3,          % +Effort, +Clauses, -Budget
            strategy/6,                 % +Effort, +Traits, :Inert, -Choices, -Search, -Share
            traversal_choices/3         % +Program, +Functors, -Choices
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../types').
:- use_module(typing).

/** <module> What to try at each effort

Any strategy is sound. More effort buys a finer graph (policy.pl) and more norms (measures.pl).
*/

:- meta_predicate strategy(+, +, 1, -, -, -).

%   plan(?Effort, ?Options). Beside the choices of a policy, the options are: `reach`, see
%   measures.pl; `filters`, `list` or those that the `inferred` types suggest; `detail`, to follow
%   what is unbound; `lists`, to track lists of `lists` or of `integers`; `needs`, a trait of
%   the problem; and `share`, to divide the budget of a plan that either ends soon or never.

plan(1, []).
plan(2, [depth(2), steps(0), reach(2)]).
plan(2, [steps(0), filters(inferred)]).
plan(2, [depth(1), steps(0), reach(2), filters(list), detail(true), needs(impure)]).
plan(2, [depth(1), detail(true), cases(true), needs(spreads)]).
plan(2, [largest(size), needs(collects)]).
plan(2, [largest(value), lists(integers), needs(collects), needs(arithmetic)]).
plan(3, [reach(3)]).
plan(3, [contexts(true), reach(2)]).
plan(3, [depth(1), steps(1), reach(2), detail(true)]).
plan(3, [depth(3), steps(0), reach(3)]).
plan(3, [depth(2), steps(0), reach(2), filters(inferred)]).
plan(3, [depth(1), steps(0), reach(2), detail(true), suffixes(true), needs(identity)]).
plan(3, [steps(48), share(8)]).
plan(3, [filters(list), lists(lists)]).
plan(3, [contexts(true), steps(1), reach(2), needs(arithmetic)]).
plan(3, [depth(1), steps(1), helpers(true), reach(2), needs(arithmetic)]).
plan(4, [depth(3), steps(1), reach(3)]).
plan(4, [depth(2), steps(2), reach(2)]).
plan(4, [depth(2), steps(1), reach(2), filters(inferred), detail(true)]).

%   Inferences for one strategy: a base, and so many more for each of the first 400 clauses.

allowance(1, 100_000, 2_000).
allowance(2, 300_000, 3_000).
allowance(3, 1_500_000, 30_000).
allowance(4, 3_000_000, 60_000).

%!  strategy_budget(+Effort:between(1, 4), +Clauses:nonneg, -Budget:nonneg) is det.

strategy_budget(Effort, Clauses, Budget) :-
    allowance(Effort, Base, Each),
    Budget is Base + Each * min(Clauses, 400) + 2000 * Clauses.

%!  problem_traits(+Program, +Keys:list, +Target:compound, -Traits:list) is det.
%
%   What the strategies need to know of the clauses of Keys, and of Target.

problem_traits(Program, Keys, Target, Traits) :-
    findall(Trait,
            (   member(Key, Keys),
                program_clauses(Program, Key, Clauses),
                member(clause(_, Body, _), Clauses),
                Body \== true,
                body_trait(Body, Trait)
            ),
            All),
    sort(All, Own),
    (   program_leaves_constraints(Program)
    ->  Found = [constraints|Own]
    ;   Found = Own
    ),
    target_types(Target, Found, Types, Filter),
    (   Target = typed(_, _)
    ->  Traits = [detailed, types(Types), filter(Filter)|Found]
    ;   Traits = [types(Types), filter(Filter)|Found]
    ).

body_trait(and(A, B), Trait) => ( body_trait(A, Trait) ; body_trait(B, Trait) ).
body_trait(or(A, B), Trait) => body_trait(and(A, B), Trait).
body_trait(if(C, T, E), Trait) => ( Trait = impure ; body_trait(and(C, and(T, E)), Trait) ).
body_trait(soft_if(C, T, E), Trait) => body_trait(if(C, T, E), Trait).
body_trait(scope(Goal), Trait) => body_trait(Goal, Trait).
body_trait(catch(Goal, _, Recovery), Trait) => body_trait(and(Goal, Recovery), Trait).
body_trait(collect(_, _, Goal, _, _), Trait) => ( Trait = collects ; body_trait(Goal, Trait) ).
body_trait(Leaf, Trait) => leaf_trait(Leaf, Trait).

leaf_trait(cut, impure).
leaf_trait(builtin(subsumes_term(_, _), _), detailed).
leaf_trait(builtin(Test, _), identity) :-
    memberchk(Test, [A == B, A \== B]),
    var(A),
    var(B).
leaf_trait(Leaf, Trait) :-
    leaf_properties(Leaf, Properties),
    (   Trait = impure
    ;   member(Property, Properties),
        property_trait(Property, Trait)
    ).

property_trait(value(_), arithmetic).
property_trait(solves(_, _), detailed).
property_trait(size(law(_, _)), text).
property_trait(type(_, _, Type), text) :-
    type_member(a, Type).
property_trait(size(spreads(_, _)), spreads).

target_types(typed(_, Given), Traits, Types, Filter) =>
    (   memberchk(text, Traits)
    ->  list_type(any, List),
        append(Given, [List, atom, string], Wanted)
    ;   Wanted = Given
    ),
    tracked_types(Wanted, Types),
    convlist(usable_filter, Types, Filters),
    ord_union(Filters, Filter).
target_types(_, _, Types, Filter) =>
    Types-Filter = []-[].

usable_filter(Type, Filter) :-
    type_filter(Type, Filter),
    \+ memberchk('[|]'/2-2, Filter).

%!  strategy(+Effort:between(1, 4), +Traits:list, :Inert:callable, -Choices:list,
%!           -Search:pair, -Share:positive_integer) is nondet.
%
%   Choices make a policy, and Search is for candidate_measure/5. call(Inert, Positions) gives the
%   arguments of functors that recursion does not seem to follow; it is called only if need be.

strategy(Effort, Traits, Inert, [filter(Filter), types(Types)|Choices], Reach-Inert, Share) :-
    plan(Effort, Plan),
    forall(member(needs(Trait), Plan), memberchk(Trait, Traits)),
    option(share(Share), Plan, 1),
    option(reach(Reach), Plan, 1),
    option(filters(Filters), Plan, none),
    (   Filters == inferred
    ->  call(Inert, Positions)
    ;   Positions = []
    ),
    plan_types(Plan, Traits, Types),
    plan_detail(Plan, Traits, Detail),
    include(graph_choice, Plan, Shape),
    append(Detail, Shape, Choices),
    memberchk(filter(Given), Traits),
    findall(Both, ( filter(Filters, Positions, Own), ord_union(Given, Own, Both) ), All),
    sort(All, Distinct),
    member(Filter, Distinct).

graph_choice(depth(_)).
graph_choice(steps(_)).
graph_choice(largest(_)).
graph_choice(suffixes(_)).
graph_choice(helpers(_)).
graph_choice(contexts(_)).
graph_choice(cases(_)).

filter(none, _, []).
filter(list, _, ['[|]'/2-1]).
filter(inferred, Inert, Filter) :-
    ord_del_element(Inert, '[|]'/2-2, Typed),
    ord_add_element(Typed, '[|]'/2-1, WithElements),
    member(Filter, [['[|]'/2-1], Typed, WithElements]),
    Filter \== [].

plan_types(Plan, Traits, Types) :-
    memberchk(types(Given), Traits),
    (   memberchk(lists(Of), Plan)
    ->  ( Of == lists -> list_type(any, Element) ; Element = integer(unbounded, unbounded) ),
        list_type(Element, List),
        tracked_types([List|Given], Types)
    ;   Given == [],
        memberchk(detail(true), Plan),
        memberchk(text, Traits)
    ->  list_type(any, List),
        tracked_types([List, atom, string, union([atom, string, number])], Types)
    ;   Given == [],
        memberchk(detail(true), Plan),
        memberchk(spreads, Traits)
    ->  list_type(any, List),
        Types = [List]
    ;   Types = Given
    ).

%   A constraint may come from anywhere in the program, as a caller may cite the proof.

plan_detail(Plan, Traits, Choices) :-
    (   \+ memberchk(detailed, Traits),
        \+ ( memberchk(detail(true), Plan), memberchk(impure, Traits) )
    ->  Choices = []
    ;   memberchk(constraints, Traits)
    ->  Choices = [fresh(true), variables(constrained)]
    ;   Choices = [fresh(true), variables(plain)]
    ).

%!  traversal_choices(+Program, +Functors:list, -Choices:list) is det.
%
%   What a policy needs to follow a traversal of Functors. Where there are constraints, a binding
%   that adds nothing may still wake a goal that does.

traversal_choices(Program, Functors, Choices) :-
    (   program_leaves_constraints(Program)
    ->  Choices = [fresh(true), variables(constrained)]
    ;   Choices = [fresh(true), variables(plain), counted(Functors)]
    ).
