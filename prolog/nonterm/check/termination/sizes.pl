:- module(nonterm_check_sizes,
          [ entailed_by/5               % +Measures, +Filter, +Subject, +Facts, +Conclusion
          ]).
:- use_module(library(apply)).
:- use_module(library(clpq), [{}/1, entailed/1]).
:- use_module(library(lists)).
:- use_module('../../program/integers').
:- use_module(amounts).
:- use_module(context).
:- use_module(instantiation).
:- use_module(norms).
:- use_module(path_order).

/** <module> Sizes and values, with library(clpq)

The facts of a branch become linear constraints, which must entail what the certificate claims, case
by case. All sizes and values are integers, so a rank that falls at all falls by 1. An element of a
rank counts as -1 when it is lower, and the later ones must then fall.
*/

%!  entailed_by(+Measures:list(list), +Filter:list, +Subject:pair, +Facts:list,
%!              +Conclusion:compound) is semidet.
%
%   Conclusion is within(Norms, Relation, Terms) or falls(Rank-Terms, LowerRank-Terms).

entailed_by(Measures, Filter, Subject, Stated, Conclusion) :-
    maplist(in_force(Stated, Filter), Stated, Facts),
    known_integers(Filter, Facts, Integers),
    Known = known(_Table, Integers),
    phrase(( conclusion(Conclusion, Facts, Known, Goal),
             foldl(premises(Known, Subject, Facts), Measures)
           ), Premises),
    partition(is_disjunction, Premises, Disjunctions, Constraints),
    in_case(Disjunctions, Goal, Constraints).

in_force(Facts, Filter, once_ground(Comparison), Fact),
        has_levels(Facts, Filter, [ground-Comparison]) =>
    Fact = some([Comparison]).
in_force(_, _, Other, Fact) =>
    Fact = Other.

known_integers(Filter, Facts, Integers) :-
    include(is_disjunction, Facts, Comparisons),
    term_variables(Comparisons, Operands),
    best_levels(Facts, Filter, Operands, Levels),
    maplist(given_level, Levels, Operands, Integers).

is_disjunction(some(_)).

in_case(Disjunctions, Goal, Constraints) :-
    \+ ( maplist(post, Constraints), \+ by_cases(Disjunctions, Goal) ).

by_cases(Disjunctions, Goal) :-
    (   established(Goal)
    ->  true
    ;   Disjunctions = [some(Cases)|Rest],
        maplist(in_case(Rest, Goal), Cases)
    ).

post(Constraint) :-
    (   ground(Constraint)
    ->  call(Constraint)
    ;   { Constraint }
    ).

implied(Constraint) :-
    (   ground(Constraint)
    ->  call(Constraint)
    ;   entailed(Constraint)
    ).

established(all(Constraints)) :-
    maplist(implied, Constraints).
established(any(Alternatives)) :-
    member(Constraints, Alternatives),
    established(all(Constraints)).
established(descent([step(Extreme, Befores, Afters)|Rest])) :-
    (   exceeds(Extreme, Befores, Afters, >)
    ->  (   exceeds(Extreme, Befores, [0], >=)
        ->  true
        ;   Befores = [Before]
        ->  \+ ( post(Before =< -1), \+ established(descent(Rest)) )
        ;   established(descent(Rest))
        )
    ;   exceeds(Extreme, Befores, Afters, >=),
        established(descent(Rest))
    ).

exceeds(greatest, Befores, Afters, Order) :-
    forall(member(After, Afters), ( member(Before, Befores), ordered(Order, Before, After) )).
exceeds(least, Befores, Afters, Order) :-
    forall(member(Before, Befores), ( member(After, Afters), ordered(Order, Before, After) )).

ordered(>, Before, After) :-
    implied(Before > After).
ordered(>=, Before, After) :-
    implied(Before >= After).

conclusion(within(Norms, Relation, Terms), _, Known, any(Alternatives)) -->
    alternatives(Known, Norms, Relation, Terms, Alternatives).
conclusion(falls([Above|Rank]-Own, [Below|Lower]-Called), Facts, Known, descent([Step|Rest])) -->
    rank_step(Above-Own, Below-Called, Facts, Known, Step),
    !,
    conclusion(falls(Rank-Own, Lower-Called), Facts, Known, descent(Rest)).
conclusion(falls(_, _), _, _, descent([])) -->
    [].

rank_step(path(Precedence, From)-Own, path(Precedence, To)-Called, Facts, _,
          step(greatest, [Gap], [0])) -->
    { nth1(From, Own, Before),
      nth1(To, Called, After),
      member(Relation-Gap, [(>)-1, (>=)-0]),
      path_ordered(Precedence, Facts, Relation, Before, After)
    }.
rank_step(Above-Own, Below-Called, _, Known, step(Extreme, Befores, Afters)) -->
    rank_element(Known, Own, Above, Extreme, Befores),
    rank_element(Known, Called, Below, Extreme, Afters).

rank_element(Known, Terms, by(Norms, Function), Extreme, [Sum|Sums]) -->
    { function_forms(Function, Extreme, Forms) },
    foldl(form(Known, Norms, Terms), Forms, [Sum|Sums]).
rank_element(_, _, Number, greatest, [Number]) -->
    { integer(Number) }.

alternatives(Known, Norms, Relation, Terms, Alternatives) -->
    { Relation = either(Cases) -> true ; Cases = [Relation] },
    foldl(relation(Known, Norms, Terms), Cases, Alternatives).

relation(_, _, _, empty, [0 >= 1]) -->
    !.
relation(Known, Norms, Terms, Relation, Constraints) -->
    foldl(constraint(Known, Norms, Terms), Relation, Constraints).

constraint(Known, Norms, Terms, ge(Form), Sum >= 0) -->
    form(Known, Norms, Terms, Form, Sum).
constraint(Known, Norms, Terms, eq(Form), Sum =:= 0) -->
    form(Known, Norms, Terms, Form, Sum).

form(Known, Norms, Terms, Constant-Summands, Sum) -->
    { integer(Constant) },
    foldl(summand(Known, Norms, Terms), Summands, Products),
    { foldl(plus_term, Products, Constant, Sum) }.

summand(Known, Norms, Terms, Dimension-Coefficient, Coefficient * Size) -->
    { integer(Coefficient), dimension(Norms, Terms, Dimension, Norm, Term) },
    norm(Known, Norm, Term, Size).

premises(Known, Node-Own, Facts, Norms) -->
    claimed(entry, Norms, Node, Known, Own),
    foldl(premise(Known, Norms), Facts).

claimed(When, Norms, Node, Known, Terms) -->
    { Claim =.. [When, Norms, Relation],
      findall(Relation, claims(Node, Claim), Relations)
    },
    foldl(in_relation(Known, Norms, Terms), Relations).

in_relation(Known, Norms, Terms, Relation) -->
    alternatives(Known, Norms, Relation, Terms, Cases),
    one_of(Cases).

one_of(Cases) -->
    (   { Cases = [Only] }
    ->  all(Only)
    ;   [some(Cases)]
    ).

all(Items, List, Tail) :-
    append(Items, Tail, List).

premise(Known, Norms, answered(Node, Terms)) -->
    !,
    claimed(exit, Norms, Node, Known, Terms).
premise(Known, Norms, law(Comparison)) -->
    { Comparison =.. [Relation, Left, Right], memberchk(Relation, [=:=, >=, =<]) },
    quantity(Known, Norms, Left - Right, Difference),
    !,
    { Constraint =.. [Relation, Difference, 0] },
    [Constraint].
premise(Known, Norms, Fact) -->
    foldl(norm_premise(Known, Norms, Fact), Norms).

norm_premise(Known, _, some(Comparisons), Norm) -->
    { arithmetic(Norm), maplist(trusted(Known, Norm), Comparisons) },
    !,
    foldl(comparison_cases(Known, Norm), Comparisons, Nested),
    { append(Nested, Cases) },
    one_of(Cases).
norm_premise(Known, [Norm, majorant], some(Comparisons), majorant) -->
    { arithmetic(Norm), maplist(trusted(Known, Norm), Comparisons) },
    !,
    { maplist(arg(1), Comparisons, Left), maplist(arg(2), Comparisons, Right) },
    foldl(foldl(majorised(Known, Norm)), [Left, Right]).
norm_premise(Known, _, largest(Which, List, Element), largest(Norm)) -->
    { arithmetic(Norm) -> Which == value ; Which == size },
    !,
    norm(Known, largest(Norm), List, Largest),
    norm(Known, Norm, Element, Own),
    [some([[Largest =< Own + 1], [Largest =:= 0]])].
norm_premise(Known, Norms, size(Relation), Norm) -->
    { law(Relation, Norm, LeftNorm-Left, Right, L, R, Constraint), memberchk(LeftNorm, Norms) },
    !,
    norm(Known, LeftNorm, Left, L),
    norm(Known, Norm, Right, R),
    [Constraint].
norm_premise(_, _, _, _) -->
    [].

law(inside(X, Y), term_size, term_size-Y, X, L, R, L >= R + 1).
law(within(X, Y), term_size, term_size-Y, X, L, R, L >= R).
law(inside(X, Y), majorant, majorant-Y, X, L, R, L >= R).
law(within(X, Y), majorant, majorant-Y, X, L, R, L >= R).
law(spreads(List, Term), term_size, elements-List, Term, L, R, L =:= R + 1).
law(counts(Count, List), Norm, list_length-List, Count, L, R, L =:= R) :-
    arithmetic(Norm).
law(picks(X, Y), Norm, Norm-Y, X, L, R, L >= R) :-
    memberchk(Norm, [term_size, list_length, elements]).
law(picks(X, Y), largest(Norm), largest(Norm)-Y, X, L, R, L >= R).
law(same(X, Y), Norm, Norm-Y, X, L, R, L =:= R) :-
    memberchk(Norm, [term_size, list_length, elements]).

trusted(known(_, Integers), Norm, Comparison) :-
    Comparison =.. [_, Left, Right],
    integer_expression(Left - Right),
    term_variables(Comparison, Operands),
    forall(( Norm == integers, member(Operand, Operands) ),
           ( member(integer-Other, Integers), Other == Operand )).

comparison_cases(Known, Norm, A =\= B, [[Below], [Above]]) -->
    !,
    foldl(compared(Known, Norm), [A < B, A > B], [Below, Above]).
comparison_cases(Known, Norm, Comparison, [[Constraint]]) -->
    compared(Known, Norm, Comparison, Constraint).
