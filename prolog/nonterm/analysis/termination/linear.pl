:- module(nonterm_linear,
          [ path_cases/3,               % +Norms, +Path, -Cases
            applied_relation/4          % +Relation, +Forms, -Constraints, ?Tail
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../program/integers').
:- use_module('../budget').
:- use_module(norms).

/** <module> A path as linear constraints

Each variable of a path gets one dimension for each norm. The constraints hold of every ground
instance of the bindings that a run has made by the end of the path, or makes later.

A node's variables, or a call's arguments, become a *vector* of forms: all the norms of the first,
then of the second, and so on.
*/

most_cases(24).

%!  path_cases(+Norms:list, +Path:compound, -Cases:list(compound)) is det.
%
%   Every run along Path satisfies one case(Dimensions, Constraints, Own, Returned, Called). Own
%   and Called are vectors, and Returned has a `Node-Vector` for each call that has answered.

path_cases(Norms, Path, Cases) :-
    findall(Case, path_case(Norms, Path, Case), Cases).

path_case(Norms, path(Own, Facts, End), case(Count, Constraints, From, Returned, To)) :-
    spend(0),
    term_variables(Own-Facts-End, Variables),
    maplist(give_dimensions(Norms), Variables, Slots),
    Reading = reading(Norms, _Operations),
    end_arguments(End, Arguments),
    vector(Own, Reading, From, Items, Items1),
    vector(Arguments, Reading, To, Items1, Items2),
    facts(Facts, Reading, Returned, Items2, []),
    most_cases(Most),
    chosen(Items, Most, Stated),
    term_variables(From-To-Returned-Stated, Dimensions),
    foldl(number_dimension, Dimensions, 0, Count),
    foldl(foldl(natural), Slots, Constraints, Stated).

end_arguments(call(_, Arguments), Called) => Called = Arguments.
end_arguments(_, Called) => Called = [].

give_dimensions(Norms, Variable, Slots) :-
    pairs_keys(Slots, Norms),
    put_attr(Variable, nonterm_linear, Slots).

dimension(Norm, Variable, Dimension) :-
    get_attr(Variable, nonterm_linear, Slots),
    memberchk(Norm-Dimension, Slots).

number_dimension(Dimension, Dimension, Next) :-
    Next is Dimension + 1.

natural(Norm-Dimension) -->
    (   { integer(Dimension), \+ arithmetic_norm(Norm) }
    ->  [ge(0-[Dimension-1])]
    ;   []
    ).

%   Picks an alternative of each disjunction, and drops those that would make too many cases.

chosen([], _, []).
chosen([Item|Items], Room, Constraints) :-
    (   Item = either(Alternatives)
    ->  length(Alternatives, Count),
        (   Count =< Room
        ->  Left is Room // max(1, Count),
            member(Alternative, Alternatives),
            append(Alternative, Rest, Constraints)
        ;   Left = Room,
            Constraints = Rest
        )
    ;   Left = Room,
        Constraints = [Item|Rest]
    ),
    chosen(Items, Left, Rest).

vector(Terms, Reading, Forms) -->
    { arg(1, Reading, Norms) },
    vector(Terms, Norms, Reading, Forms).

vector([], _, _, []) -->
    [].
vector([Term|Terms], Norms, Reading, Forms) -->
    foldl(argument_form(Reading, Term), Norms, Measured),
    { append(Measured, Rest, Forms) },
    vector(Terms, Norms, Reading, Rest).

argument_form(Reading, Term, Norm, Form) -->
    (   { Norm = largest(Inner), nonvar(Term) }
    ->  largest_form(Reading, Inner, Term, Form)
    ;   { Norm == majorant, nonvar(Term) }
    ->  majorant_form(Reading, Term, Form)
    ;   { \+ arithmetic_norm(Norm) }
    ->  { size_form(Norm, Term, Form) }
    ;   { ( var(Term) ; integer(Term) ; Norm == expressions, integer_expression(Term) ) }
    ->  value_form(Reading, Norm, Term, Form)
    ;   { Form = 0-[_Unknown-1] }
    ).

largest_form(Reading, Norm, Term, Form) -->
    (   { Term = [Element|Rest] }
    ->  argument_form(Reading, Element, Norm, First),
        argument_form(Reading, Rest, largest(Norm), Others),
        { Form = 0-[_Largest-1],
          difference(Form, First, 1, OverFirst),
          difference(Form, Others, 0, OverOthers)
        },
        [ge(OverFirst), ge(OverOthers), either([[eq(OverFirst)], [eq(OverOthers)]])]
    ;   { Form = 0-[] }
    ).

majorant_form(Reading, Term, Form) -->
    { arg(2, Reading, Operations),
      operation_result(Operations, majorant(Term), Reading, Result, _),
      size_form(majorant, Result, Form),
      term_variables(Term, Variables)
    },
    [ge(Form)],
    foldl(majorant_at_most(Reading, Form), Variables).

majorant_at_most(Reading, Large, Term) -->
    argument_form(Reading, Term, majorant, Small),
    { difference(Large, Small, 0, Form) },
    [ge(Form)].

%   Each summand of Expression lies within the majorants of its variables.

majorised(Reading, Norm, Expression) -->
    (   { nonvar(Expression), linear_operation(Expression, Operands) }
    ->  { pairs_keys(Operands, Terms) },
        foldl(majorised(Reading, Norm), Terms)
    ;   { term_variables(Expression, [Variable|Variables]) }
    ->  value_form(Reading, Norm, Expression, Value),
        { maplist(size_form(majorant), [Variable|Variables], Forms),
          foldl(add_scaled(1), Forms, 0-[], Bound),
          add_scaled(-1, Value, Bound, Above),
          add_scaled(1, Value, Bound, Below)
        },
        [ge(Above), ge(Below)]
    ;   []
    ).

size_form(Norm, Term, Constant-Summands) :-
    size(Norm, Term, 1, 0-Summands, Constant-[]).

size(_, _, 0, Sum0, Sum) =>
    Sum = Sum0.
size(Norm, Term, Factor, Constant-Summands, Sum), var(Term) =>
    (   dimension(Norm, Term, Dimension)
    ->  Summands = [Dimension-Factor|Tail],
        Sum = Constant-Tail
    ).
size(elements, Term, Factor, Constant0-Summands, Sum) =>
    (   Term = [Element|Rest]
    ->  Constant is Constant0 + Factor,
        size(term_size, Element, Factor, Constant-Summands, Sum1),
        size(elements, Rest, Factor, Sum1, Sum)
    ;   Sum = Constant0-Summands
    ).
size(Norm, Term, Factor, Constant0-Summands, Sum) =>
    spend(0),                                           % a shared term may be huge as a tree
    norm_weights(Norm, Term, Own, Weights),
    Constant is Constant0 + Factor * Own,
    argument_sizes(Weights, 1, Norm, Term, Factor, Constant-Summands, Sum).

argument_sizes([], _, _, _, _, Sum, Sum).
argument_sizes([Weight|Weights], Position, Norm, Term, Factor, Sum0, Sum) :-
    arg(Position, Term, Argument),
    Scaled is Factor * Weight,
    (   Weights == []
    ->  size(Norm, Argument, Scaled, Sum0, Sum)
    ;   size(Norm, Argument, Scaled, Sum0, Sum1),
        Next is Position + 1,
        argument_sizes(Weights, Next, Norm, Term, Factor, Sum1, Sum)
    ).

facts([], _, []) -->
    [].
facts([Fact|Facts], Reading, Returned) -->
    (   { Fact = returned(Node, Arguments) }
    ->  vector(Arguments, Reading, Forms),
        { Returned = [Node-Forms|Rest] }
    ;   { Returned = Rest, arg(1, Reading, Norms) },
        foldl(fact(Fact, Reading), Norms)
    ),
    facts(Facts, Reading, Rest).

fact(one_of(Comparisons, Trust), Reading, Norm) -->
    { arithmetic_norm(Norm), ( Trust == proved ; Norm \== integers ) },
    !,
    { maplist(singleton, Comparisons, Alternatives) },
    disjunction(Reading, Norm, Alternatives).
fact(one_of(Comparisons, Trust), Reading, majorant) -->
    { arg(1, Reading, [Norm, majorant]), ( Trust == proved ; Norm \== integers ) },
    !,
    { maplist(sides, Comparisons, Differences) },
    foldl(majorised(Reading, Norm), Differences).
fact(size(Relation), Reading, majorant) -->
    { memberchk(Relation, [inside(Part, Whole), within(Part, Whole)]) },
    !,
    argument_form(Reading, Whole, majorant, Form),
    majorant_at_most(Reading, Form, Part).
fact(size(counts(Count, List)), Reading, Norm) -->
    { arithmetic_norm(Norm), arg(1, Reading, Norms), memberchk(list_length, Norms) },
    !,
    argument_form(Reading, Count, Norm, Form),
    { size_form(list_length, List, Length), difference(Length, Form, 0, Zero) },
    [eq(Zero)].
fact(size(largest(Which, List, Element)), Reading, largest(Norm)) -->
    { Norm == term_size -> Which == size ; Which == value },
    !,
    argument_form(Reading, List, largest(Norm), Largest),
    argument_form(Reading, Element, Norm, Own),
    { difference(Own, Largest, -1, Bounded) },
    [either([[ge(Bounded)], [eq(Largest)]])].
fact(size(picks(Picked, List)), Reading, largest(Norm)) -->
    !,
    argument_form(Reading, List, largest(Norm), Large),
    argument_form(Reading, Picked, largest(Norm), Small),
    { difference(Large, Small, 0, Form) },
    [ge(Form)].
fact(size(law(Law)), Reading, Norm) -->
    { arg(1, Reading, [Norm|_]),
      oriented(Law, Kind, Large, Small, Gap),
      law_form(Reading, Large - Small - Gap, Form)
    },
    !,
    { Constraint =.. [Kind, Form] },
    [Constraint].
fact(size(Relation), Reading, Norm) -->
    { size_law(Relation, Norm, Kind, LargeNorm-Large, Small, Gap),
      arg(1, Reading, Norms),
      memberchk(LargeNorm, Norms)
    },
    !,
    { size_form(LargeNorm, Large, Left),
      size_form(Norm, Small, Right),
      difference(Left, Right, Gap, Form),
      Constraint =.. [Kind, Form]
    },
    [Constraint].
fact(_, _, _) -->
    [].

singleton(Element, [Element]).

sides(Comparison, Left - Right) :-
    Comparison =.. [_, Left, Right].

%   Fails unless the measure has each norm that the law speaks of.

law_form(Reading, Term, Form) :-
    arg(1, Reading, Norms),
    (   var(Term)
    ->  once(( member(Norm, Norms), arithmetic_norm(Norm) )),
        dimension(Norm, Term, Dimension),
        Form = 0-[Dimension-1]
    ;   integer(Term)
    ->  Form = Term-[]
    ;   law_norm(Term, Norm, Measured)
    ->  memberchk(Norm, Norms),
        size_form(Norm, Measured, Form)
    ;   linear_operation(Term, Operands),
        pairs_keys_values(Operands, Terms, Factors),
        maplist(law_form(Reading), Terms, Forms),
        foldl(add_scaled, Factors, Forms, 0-[], Form)
    ).

law_norm(size(Term), term_size, Term).
law_norm(length(Term), list_length, Term).
law_norm(text(Term), text_length, Term).

%   size_law(+Relation, +Norm, -Kind, -LargeNorm-Large, -Small, -Gap)

size_law(inside(X, Y), term_size, ge, term_size-Y, X, 1).
size_law(within(X, Y), term_size, ge, term_size-Y, X, 0).
size_law(spreads(List, Term), term_size, eq, elements-List, Term, 1).
size_law(picks(X, Y), Norm, ge, Norm-Y, X, 0) :-
    memberchk(Norm, [term_size, list_length, elements]).
size_law(same(X, Y), Norm, eq, Norm-Y, X, 0) :-
    memberchk(Norm, [term_size, list_length, elements]).

disjunction(Reading, Norm, Conjunctions) -->
    { foldl(without_disequality, Conjunctions, Split, []) },
    foldl(foldl(constraint(Reading, Norm)), Split, Alternatives),
    [either(Alternatives)].

without_disequality([A =\= B]) -->
    !,
    [[A < B], [A > B]].
without_disequality(Conjunction) -->
    [Conjunction].

constraint(Reading, Norm, Comparison, Constraint) -->
    { oriented(Comparison, Kind, Large, Small, Gap) },
    value_form(Reading, Norm, Large, Left),
    value_form(Reading, Norm, Small, Right),
    { difference(Left, Right, Gap, Form), Constraint =.. [Kind, Form] }.

oriented(A >= B, ge, A, B, 0).
oriented(A > B, ge, A, B, 1).
oriented(A =< B, ge, B, A, 0).
oriented(A < B, ge, B, A, 1).
oriented(A =:= B, eq, A, B, 0).

value_form(_, Norm, Term, 0-[Dimension-1]) -->
    { var(Term) },
    !,
    { dimension(Norm, Term, Dimension) }.
value_form(_, _, Term, Term-[]) -->
    { integer(Term) },
    !.
value_form(Reading, Norm, Term, Form) -->
    { linear_operation(Term, Operands) },
    !,
    { pairs_keys_values(Operands, Terms, Factors) },
    foldl(value_form(Reading, Norm), Terms, Forms),
    { foldl(add_scaled, Factors, Forms, 0-[], Form) }.
value_form(Reading, Norm, Term, Form) -->
    { arg(2, Reading, Operations),
      operation_result(Operations, Term, Reading, Result, Cases)
    },
    (   { Cases == [] }
    ->  []
    ;   disjunction(Reading, Norm, Cases)
    ),
    value_form(Reading, Norm, Result, Form).

%   Equal operations share a result. The list of them is open.

operation_result(Operations, Term, Reading, Result, Cases) :-
    (   var(Operations)
    ->  Operations = [Term-Result|_],
        arg(1, Reading, Norms),
        give_dimensions(Norms, Result, _),
        (   operation_cases(Term, Result, Known)
        ->  Cases = Known
        ;   Cases = []
        )
    ;   Operations = [Other-Earlier|More],
        (   Other == Term
        ->  Result = Earlier,
            Cases = []
        ;   operation_result(More, Term, Reading, Result, Cases)
        )
    ).

difference(Constant0-Summands, Right, Gap, Form) :-
    Constant is Constant0 - Gap,
    add_scaled(-1, Right, Constant-Summands, Form).

add_scaled(Factor, Constant-Summands, Constant0-Summands0, Sum-All) :-
    Sum is Constant0 + Factor * Constant,
    foldl(scaled_summand(Factor), Summands, All, Summands0).

scaled_summand(Factor, Dimension-Coefficient) -->
    { Product is Factor * Coefficient },
    [Dimension-Product].

%!  applied_relation(+Relation:any, +Forms:list(pair), -Constraints:list, ?Tail:list) is semidet.
%
%   Constraints say that the vector Forms is in Relation. Fails if Relation is `empty`.

applied_relation(Relation, Forms, Constraints, Tail) :-
    Relation \== empty,
    Vector =.. [vector|Forms],
    foldl(applied_constraint(Vector), Relation, Constraints, Tail).

applied_constraint(Vector, Constraint) -->
    { Constraint =.. [Kind, Constant-Summands],
      foldl(applied_summand(Vector), Summands, Constant-[], Form),
      Applied =.. [Kind, Form]
    },
    [Applied].

applied_summand(Vector, Dimension-Coefficient, Sum0, Sum) :-
    Position is Dimension + 1,
    arg(Position, Vector, Form),
    add_scaled(Coefficient, Form, Sum0, Sum).
