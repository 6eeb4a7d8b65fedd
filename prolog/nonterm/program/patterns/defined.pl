:- module(nonterm_patterns_defined,
          [ defined_type/4              % +Source, +Module, +Name, -Type
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module('../../source').
:- use_module(named).

/** <module> The regular type that a predicate defines

A _sort_ is a call with one variable, as a whole argument: `tree(_)`, `maplist(tree, _)` or
`member(_, [a, b])`. Each branch of a clause for it must be some unifications and then tests. The
variable must come out as a term that repeats no variable, and each variable of that term may have
one test: another sort, a built-in test of a type, or integer/1 followed by comparisons with
integers. Such clauses are the productions of a grammar, and anything else is refused, by throwing
not_a_type(Fault).
*/

most_parts(1000).
greatest_depth(64).

%!  defined_type(+Source:compound, +Module:atom, +Name:atom, -Type:ground) is det.
%
%   Type has the instances of the answers of Name/1.

defined_type(Source, Module, Name, Type) :-
    (   catch(source_key(Source, Module:Name/1, Key), error(existence_error(_, _), _), fail),
        Key \= system:_
    ->  source_program(Source, [Key], Program),
        key_indicator(Key, _:Own/1),
        functor(Goal, Own, 1),
        most_parts(Most),
        sort_type(Program-Name, [], [], Key-Goal, Type, Most, _),
        ( has_member(Type) -> true ; throw(not_a_type(empty(Name/1))) )
    ;   throw(not_a_type(unknown(Name)))
    ).

%   Around pairs the enclosing sorts with their Ids, and Bare has those with no functor between
%   them and here: a call of one of these adds no answer. Id 1 is kept for is_list/1.

sort_type(Setting, Around, Bare, Sort, Type, Left0, Left) :-
    (   member(Outer, Bare),
        Outer =@= Sort
    ->  Type-Left = none-Left0
    ;   member(Outer-Id, Around),
        Outer =@= Sort
    ->  Type-Left = rec(Id)-Left0
    ;   Setting = _-Name,
        length([_, _|Around], Id),
        greatest_depth(Depth),
        ( Id =< Depth, succ(Left1, Left0) -> true ; throw(not_a_type(large(Name/1))) ),
        findall(Production, production(Setting, Sort, Production), Productions),
        foldl(production_type(Setting, [Sort-Id|Around], [Sort|Bare]), Productions, Types,
              Left1, Left),
        union_of(Types, Body),
        ( written_part(Body, rec(Id)) -> Type = mu(Id, Body) ; Type = Body )
    ).

production_type(Setting, Around, Bare, Term-Tests, Type, Left0, Left) :-
    (   var(Term)
    ->  (   member(Variable-Test, Tests),
            Variable == Term
        ->  (   Test = sort(Sort)
            ->  sort_type(Setting, Around, Bare, Sort, Type, Left0, Left)
            ;   Type-Left = Test-Left0
            )
        ;   Type-Left = any-Left0
        )
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        foldl(argument_type(Setting, Around, Tests), Arguments, Types, Left0, Left),
        ( memberchk(none, Types) -> Type = none ; Type = compound(Name, Types) )
    ;   singleton_type(Term, Type),
        Left = Left0
    ).

argument_type(Setting, Around, Tests, Term, Type) -->
    production_type(Setting, Around, [], Term-Tests, Type).

has_member(mu(_, Type)) =>
    has_member(Type).
has_member(union(Types)) =>
    once(( member(Type, Types), has_member(Type) )).
has_member(compound(_, Types)) =>
    maplist(has_member, Types).
has_member(Type) =>
    Type \== none,
    Type \= rec(_).

production(Program-Name, Key-Goal, Term-Tests) :-
    term_variables(Goal, [Term]),
    program_clauses(Program, Key, Clauses),
    nth1(Number, Clauses, Clause),
    copy_term(Clause, clause(Head, Body, _)),
    unify_with_occurs_check(Goal, Head),
    key_indicator(Key, _:PI),
    catch(( ( program_tabling(Program, Key, moded(_)) -> throw(irregular(control)) ; true ),
            body_tests(Body, Term, [], Tests),
            must_be_linear(Term)
          ),
          irregular(Why),
          throw(not_a_type(irregular(Name, PI, Number, Why)))).

must_be_linear(Term) :-
    term_variables(Term, Variables),
    term_singletons(Term, Singletons),
    ( same_length(Variables, Singletons) -> true ; throw(irregular(repeated_variable)) ).

body_tests(true, _, Tests0, Tests) =>
    Tests = Tests0.
body_tests(fail, _, _, _) =>
    fail.
body_tests(and(Left, Right), Term, Tests0, Tests) =>
    body_tests(Left, Term, Tests0, Tests1),
    body_tests(Right, Term, Tests1, Tests).
body_tests(or(Left, Right), Term, Tests0, Tests) =>
    ( body_tests(Left, Term, Tests0, Tests) ; body_tests(Right, Term, Tests0, Tests) ).
body_tests(scope(Body), Term, Tests0, Tests) =>
    body_tests(Body, Term, Tests0, Tests).
body_tests(builtin(Left = Right, _), _, [], Tests) =>
    (   unify_with_occurs_check(Left, Right)
    ->  Tests = []
    ;   Left = Right,
        throw(irregular(repeated_variable))
    ).
body_tests(Leaf, Term, Tests0, Tests), ( Leaf = builtin(Goal, _) ; Leaf = call(_, Goal, _) ) =>
    (   tested_variable(Goal, Term, Variable),
        earlier_test(Variable, Tests0, Before, Others),
        leaf_test(Leaf, Variable, Before, Test)
    ->  Test \== none,
        Tests = [Variable-Test|Others]
    ;   functor(Goal, Name, Arity),
        throw(irregular(goal(Name/Arity)))
    ).
body_tests(_, _, _, _) =>
    throw(irregular(control)).

tested_variable(Goal, Term, Variable) :-
    term_variables(Goal, [Variable]),
    term_singletons(Goal, [_]),
    once(( arg(_, Goal, Argument), Argument == Variable )),
    contains_var(Variable, Term).

earlier_test(Variable, Tests, Before, Others) :-
    (   select(Tested-Before, Tests, Others),
        Tested == Variable
    ->  true
    ;   Before-Others = any-Tests
    ).

leaf_test(builtin(Goal, _), Variable, integer(Low, High), Test),
        comparison(Goal, Variable, Bound) =>
    bounded(Bound, Low, High, Test).
leaf_test(_, _, Before, _), Before \== any =>
    throw(irregular(intersection)).
leaf_test(call(Key, Goal, _), _, _, Test) =>
    copy_term(Goal, Call),
    Test = sort(Key-Call).
leaf_test(builtin(between(Low, High, _), _), _, _, Test) =>
    interval(Low, High, Test).
leaf_test(builtin(is_list(_), _), _, _, Test) =>
    list_of(any, Test).
leaf_test(builtin(Goal, _), _, _, Test) =>
    compound_name_arity(Goal, Name, 1),
    memberchk(Name, [integer, number, atom, atomic, string, ground]),
    once(named_type(Name, Test)).

comparison(Goal, Variable, Bound) :-
    Goal =.. [Operator, Left, Right],
    (   Left == Variable
    ->  Sign-Constant = 1-Right
    ;   Sign-Constant = -1-Left
    ),
    integer(Constant),
    memberchk(Operator-Direction-Gap, [(>)-1-1, (>=)-1-0, (<)-(-1)-1, (=<)-(-1)-0]),
    Limit is Constant + Sign * Direction * Gap,
    ( Sign =:= Direction -> Bound = at_least(Limit) ; Bound = at_most(Limit) ).

bounded(Bound, Low0, High0, Type) :-
    (   Bound = at_least(Limit)
    ->  ( Low0 == unbounded -> Low = Limit ; Low is max(Low0, Limit) ),
        High = High0
    ;   Bound = at_most(Limit),
        ( High0 == unbounded -> High = Limit ; High is min(High0, Limit) ),
        Low = Low0
    ),
    ( integer(Low), integer(High), Low > High -> Type = none ; Type = integer(Low, High) ).
