:- module(nonterm_execution_witnesses,
          [ argument_sorts/4,           % +Program, +Keys, +Key, -Signature
            candidate/3                 % +Signature, +Mode, -Witness
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module('../../program').
:- use_module('../budget').

/** <module> Small queries in the program's own vocabulary

Positions that share a variable get the same _sort_, and a sort collects the constructors that the
program writes there. Queries are then built from the sorts, cheapest first.
*/

%!  argument_sorts(+Program, +Keys:list, +Key, -Signature:compound) is det.
%
%   Signature describes the arguments of Key, going by the clauses of Keys.

argument_sorts(Program, Keys, Key, signature(Name, Sorts, Grammar)) :-
    maplist(key_sorts, Keys, Pairs),
    list_to_assoc(Pairs, Declared),
    phrase(foldl(key_uses(Program, Declared), Keys), Uses),
    identify_arguments(Uses),
    get_assoc(Key, Declared, Sorts),
    key_indicator(Key, _:Name/_),
    term_variables(Sorts-Uses, AllSorts),
    foldl(number_sort, AllSorts, 1, _),
    list_to_set(Uses, Distinct),
    keysort(Distinct, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, Written),
    foldl(add_sort(Written), Sorts, t, Grammar).

key_sorts(Key, Key-Sorts) :-
    key_indicator(Key, _:_/Arity),
    length(Sorts, Arity).

number_sort(Number, Number, Next) :-
    Next is Number + 1.

%   The variables of a copied clause serve as their own sorts. A few dozen clauses show all that
%   small queries can use of a large table of facts.

key_uses(Program, Declared, Key) -->
    { spend(0),
      program_clauses(Program, Key, All),
      length(Some, 40),
      ( append(Some, _, All) -> copy_term(Some, Clauses) ; copy_term(All, Clauses) )
    },
    foldl(clause_uses(Declared, Key), Clauses).

clause_uses(Declared, Key, clause(Head, Body, _)) -->
    body_uses(Declared, and(call(Key, Head, none), Body)).

body_uses(Declared, Body) -->
    (   { Body = call(Key, Goal, _) }
    ->  { get_assoc(Key, Declared, Sorts),
          Goal =.. [_|Arguments]
        },
        foldl(term_uses, Arguments, Sorts)
    ;   { Body = builtin(Goal, _) ; Body = opaque(_, Goal, _) }
    ->  goal_uses(Goal)
    ;   { inner_bodies(Body, Parts) },
        foldl(body_uses(Declared), Parts)
    ).

inner_bodies(catch(Goal, _, Recovery), Parts) =>
    Parts = [Goal, Recovery].
inner_bodies(collect(_, Template, Goal, Result, At), Parts) =>
    Parts = [Goal, builtin(Result = [Template], At)].
inner_bodies(Body, Parts) =>
    Body =.. [Name|Arguments],
    ( memberchk(Name, [and, or, if, soft_if, scope]) -> Parts = Arguments ; Parts = [] ).

goal_uses(Goal) -->
    { callable(Goal),
      Goal =.. [Name|Arguments],
      usage(Usage, Names),
      memberchk(Name, Names)
    },
    usage_uses(Usage, Arguments),
    !.
goal_uses(_) -->
    [].

usage(same, [=, \=, ==, \==, dif, @<, @>, @=<, @>=, subsumes_term, sort, msort]).
usage(numeric, [ is, <, >, =<, >=, =:=, =\=, between, succ, plus, integer, number, '#=', '#\\=',
                 '#<', '#>', '#=<', '#>=' ]).
usage(length, [length]).
usage(member, [memberchk]).
usage(list, [is_list]).

usage_uses(same, [Left, Right]) -->
    term_uses(Left, Sort),
    term_uses(Right, Sort).
usage_uses(numeric, Arguments) -->
    foldl(numeric_uses(_), Arguments).
usage_uses(length, [List, Length]) -->
    usage_uses(list, [List]),
    numeric_uses(_, Length).
usage_uses(member, [Element, List]) -->
    usage_uses(same, [List, [Element|List]]).
usage_uses(list, [List]) -->
    usage_uses(same, [List, [_|List]]).

numeric_uses(Sort, Expression) -->
    (   { compound(Expression) }
    ->  { compound_name_arguments(Expression, _, Operands) },
        foldl(numeric_uses(Sort), Operands)
    ;   { var(Expression) ; integer(Expression) }
    ->  term_uses(Expression, Sort),
        [Sort-constant(0)]
    ;   []
    ).

term_uses(Term, Sort) -->
    (   { var(Term) }
    ->  { Term = Sort }
    ;   { compound(Term) }
    ->  { spend(0),
          compound_name_arguments(Term, Name, Arguments)
        },
        [Sort-compound(Name, Sorts)],
        { same_length(Arguments, Sorts),
          ( customary(compound(Name, Sorts), Rest, _) -> Rest = Sort ; true )
        },
        foldl(term_uses, Arguments, Sorts)
    ;   { Term == [] }
    ->  [Sort-constant([]), Sort-compound('[|]', [_, Sort])]
    ;   [Sort-constant(Term)]
    ).

%   customary(?Constructor, ?Rest, ?End): a buggy clause may never show that Rest is of the same
%   sort, or that the sort has End.

customary(compound('[|]', [_, Rest]), Rest, []).
customary(compound(s, [Rest]), Rest, 0).

%   Two uses of one constructor in one sort have arguments of the same sorts.

identify_arguments(Uses) :-
    spend(0),
    convlist(constructor_use, Uses, Keyed),
    keysort(Keyed, Sorted),
    identify_neighbours(Sorted, same, Change),
    ( Change == same -> true ; identify_arguments(Uses) ).

constructor_use(Sort-compound(Name, Sorts), use(Sort, Name, Arity)-Sorts) :-
    length(Sorts, Arity).

identify_neighbours([Use-Sorts, Next-Others|Uses], Change0, Change) =>
    (   Use == Next,
        Sorts \== Others
    ->  Sorts = Others,
        Change1 = changed
    ;   Change1 = Change0
    ),
    identify_neighbours([Next-Others|Uses], Change1, Change).
identify_neighbours(_, Change0, Change) =>
    Change = Change0.

%   The grammar gives each sort a list of Cost-Constructor.

add_sort(Written, Sort, Grammar0, Grammar) :-
    (   get_assoc(Sort, Grammar0, _)
    ->  Grammar = Grammar0
    ;   ( get_assoc(Sort, Written, Uses) -> true ; Uses = [] ),
        priced(Sort, Uses, Priced),
        put_assoc(Sort, Grammar0, Priced, Grammar1),
        findall(Inner, ( member(compound(_, Sorts), Uses), member(Inner, Sorts) ), Inners),
        foldl(add_sort(Written), Inners, Grammar1, Grammar)
    ).

priced(Sort, Uses, Priced) :-
    findall(Value, ( member(constant(Value), Uses), \+ number(Value) ), Symbols),
    findall(Value, ( member(constant(Value), Uses), integer(Value) ), Integers),
    findall(Value, extra_constant(Uses, Symbols, Integers, Value), Extra),
    append(Symbols, Extra, All),
    list_to_set(All, Constants),
    findall(Cost-constant(Value),
            ( nth1(Rank, Constants, Value), Rank =< 24, Cost is max(1, msb(Rank) + 1) ),
            Priced,
            Compounds),
    findall(1-compound(Name, Sorts), member(compound(Name, Sorts), Uses), Compounds, Stranger),
    findall(Cost-constant(other), stranger_cost(Sort, Uses, Constants, Cost), Stranger).

%   An atom that the program does not know. Among structures it is ill-typed, so it is a last
%   resort unless nothing else ends them.

stranger_cost(Sort, Uses, Constants, Cost) :-
    \+ memberchk(other, Constants),
    memberchk(compound(_, _), Uses),
    (   Constants == [],
        forall(member(compound(_, Sorts), Uses), memberchk(Sort, Sorts))
    ->  Cost = 1
    ;   Cost = 6
    ).

extra_constant(Uses, Symbols, _, End) :-
    customary(Constructor, _, End),
    memberchk(Constructor, Uses),
    ( End == [] ; Symbols == [] ).
extra_constant(Uses, _, Integers, Value) :-
    Integers \== [],
    (   Integers == [0],
        memberchk(compound(_, _), Uses)
    ->  Value = 0
    ;   member(Value, [1, 0, 2, -1, 3])
    ;   member(Written, Integers),
        member(Offset, [0, 1, -1]),
        Value is Written + Offset
    ).
extra_constant(Uses, Symbols, [], Value) :-
    \+ memberchk(compound(_, _), Uses),
    ( Symbols == [] -> member(Value, [a, b]) ; Value = other ).

%!  candidate(+Signature:compound, +Mode:list(integer), -Witness:callable) is nondet.

candidate(signature(Name, Sorts, Grammar), Mode, Witness) :-
    length(Mode, Least),
    Most is 2 * Least + 12,
    between(Least, Most, Cost),
    arguments(Sorts, 1, Mode, Grammar-Shared, Cost, Arguments),
    \+ occurrences_of_var(Shared, Arguments, 1),
    Witness =.. [Name|Arguments].

arguments([], _, _, _, 0, []).
arguments([Sort|Sorts], Position, Mode0, Grammar-Shared, Cost, [Argument|Arguments]) :-
    spend(0),
    ( Mode0 = [Position|Mode] -> Given = true ; Given-Mode = false-Mode0 ),
    length(Mode, Reserved),
    Most is Cost - Reserved,
    ( Sorts == [] -> Own = Cost ; between(0, Most, Own) ),
    (   Given == true
    ->  term(Sort, Grammar, ground, Own, Argument)
    ;   open_argument(Own, Sort, Grammar, Shared, Argument)
    ),
    Left is Cost - Own,
    Next is Position + 1,
    arguments(Sorts, Next, Mode, Grammar-Shared, Left, Arguments).

open_argument(0, _, _, _, _).
open_argument(1, _, _, Shared, Shared).
open_argument(Cost, Sort, Grammar, Shared, Term) :-
    Size is Cost - 1,
    term(Sort, Grammar, open(Shared), Size, Term),
    nonvar(Term).

term(_, _, open(_), 1, _).
term(_, _, open(Shared), 1, Shared).
term(Sort, Grammar, Kind, Cost, Term) :-
    Cost > 0,
    spend(0),
    get_assoc(Sort, Grammar, Priced),
    member(Own-Constructor, Priced),
    (   Constructor = constant(Term)
    ->  Own =:= Cost
    ;   Constructor = compound(Name, Sorts),
        Left is Cost - Own,
        terms(Sorts, Grammar, Kind, Left, Arguments),
        compound_name_arguments(Term, Name, Arguments)
    ).

terms([], _, _, 0, []).
terms([Sort|Sorts], Grammar, Kind, Cost, [Term|Terms]) :-
    length(Sorts, Reserved),
    Most is Cost - Reserved,
    ( Sorts == [] -> Own = Cost ; between(1, Most, Own) ),
    term(Sort, Grammar, Kind, Own, Term),
    Left is Cost - Own,
    terms(Sorts, Grammar, Kind, Left, Terms).
