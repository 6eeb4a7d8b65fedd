:- module(nonterm_check_sizes,
          [ valid_norm/1,               % +Norm
            norm_assumption/2,          % +Norm, -Assumption
            readable_rank/5,            % +Rank, +Filter, +Levels, +Arguments, -Readable
            entailed_by/5               % +Measures, +Filter, +Subject, +Facts, +Conclusion
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(clpq), [{}/1, entailed/1]).
:- use_module(library(lists)).
:- use_module('../../program/integers').
:- use_module(instantiation).

/** <module> Sizes and values, with library(clpq)

A measure is a list of norms. A form `Constant-Summands` over some terms reads, in dimension D, the
norm `D mod K` of term `D // K`, counting from 0, where K is the length of the measure. All sizes
and values are integers, so a strict comparison has a gap of 1.
*/

%!  valid_norm(+Norm:any) is semidet.

valid_norm(weights(Default, Table)) =>
    memberchk(Default, [term_size, nothing]),
    is_assoc(Table),
    forall(gen_assoc(_, Table, Entry),
           ( Entry = Constant-Weights, maplist(natural, [Constant|Weights]) )).
valid_norm(Norm) =>
    once(( arithmetic(Norm) ; memberchk(Norm, [term_size, list_length, elements]) )).

natural(Number) :-
    integer(Number),
    Number >= 0.

arithmetic(Norm) :-
    memberchk(Norm, [integers, values, expressions]).

%!  norm_assumption(+Norm:any, -Assumption:atom) is nondet.

norm_assumption(Norm, finite_terms) :-
    \+ memberchk(Norm, [integers, values]).
norm_assumption(Norm, integer_arithmetic) :-
    memberchk(Norm, [values, expressions]).

%!  readable_rank(+Rank:list, +Filter:list, +Levels:list(atom), +Arguments:atom, -Readable:list)
%!      is det.
%
%   Readable is the longest start of Rank that still has the value it had when the call began. The
%   call's Arguments are `unchanged` since then, or may have been `bound`.

readable_rank(Rank, Filter, Levels, Arguments, Readable) :-
    (   append(Start, [by(Norms, Function)|_], Rank),
        function_forms(Function, _, Forms),
        member(_-Summands, Forms),
        member(Dimension-_, Summands),
        \+ ( dimension(Norms, Levels, Dimension, Norm, Level),
             steady(Arguments, Level, Filter, Norm)
           )
    ->  Readable = Start
    ;   Readable = Rank
    ).

function_forms(greatest(Forms), greatest, Forms).
function_forms(least(Forms), least, Forms).
function_forms(Constant-Summands, greatest, [Constant-Summands]).

steady(_, Level, _, _) :-
    memberchk(Level, [ground, integer]).
steady(_, rigid, Filter, Norm) :-
    forall(member(Symbol-Position, Filter),
           ( weights(Norm, Symbol, _, Weights), nth1(Position, Weights, 0) )),
    \+ arithmetic(Norm).
steady(unchanged, _, _, Norm) :-
    \+ arithmetic(Norm).

dimension(Norms, Items, Dimension, Norm, Item) :-
    length(Norms, Count),
    divmod(Dimension, Count, Index, Which),
    nth0(Index, Items, Item),
    nth0(Which, Norms, Norm).

weights(weights(Default, Table), Symbol, Constant, Weights) =>
    (   get_assoc(Symbol, Table, Entry)
    ->  Entry = Constant-Weights
    ;   weights(Default, Symbol, Constant, Weights)
    ).
weights(list_length, '[|]'/2, Constant, Weights) =>
    Constant-Weights = 1-[0, 1].
weights(_, constant(_), Constant, Weights) =>
    Constant-Weights = 0-[].
weights(Norm, _/Arity, Constant, Weights) =>
    memberchk(Norm-(Constant-Weight), [term_size-(Arity-1), list_length-(0-0), nothing-(0-0)]),
    findall(Weight, between(1, Arity, _), Weights).

%!  entailed_by(+Measures:list(list), +Filter:list, +Subject:pair, +Facts:list,
%!              +Conclusion:compound) is semidet.
%
%   Conclusion is within(Norms, Relation, Terms) or falls(Rank-Terms, LowerRank-Terms).

entailed_by(Measures, Filter, Subject, Facts, Conclusion) :-
    known_integers(Filter, Facts, Integers),
    Known = known(_Table, Integers),
    phrase(( conclusion(Conclusion, Known, Goal),
             foldl(premises(Known, Subject, Facts), Measures)
           ), Premises),
    partition(is_disjunction, Premises, Disjunctions, Constraints),
    in_case(Disjunctions, Goal, Constraints).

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
established(descent([step(Extreme, Befores, Afters)|Rest])) :-
    (   exceeds(Extreme, Befores, Afters, >),
        exceeds(Extreme, Befores, [0], >=)
    ->  true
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

conclusion(within(Norms, Relation, Terms), Known, all(Constraints)) -->
    relation(Known, Norms, Relation, Terms, Constraints).
conclusion(falls([Above|Rank]-Own, [Below|Lower]-Called), Known,
           descent([step(Extreme, Befores, Afters)|Rest])) -->
    rank_element(Known, Own, Above, Extreme, Befores),
    rank_element(Known, Called, Below, Extreme, Afters),
    !,
    conclusion(falls(Rank-Own, Lower-Called), Known, descent(Rest)).
conclusion(falls(_, _), _, descent([])) -->
    [].

rank_element(Known, Terms, by(Norms, Function), Extreme, [Sum|Sums]) -->
    { function_forms(Function, Extreme, Forms) },
    foldl(form(Known, Norms, Terms), Forms, [Sum|Sums]).
rank_element(_, _, Number, greatest, [Number]) -->
    { integer(Number) }.

relation(_, _, empty, _, [0 >= 1]) -->
    !.
relation(Known, Norms, Relation, Terms, Constraints) -->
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

plus_term(Term, Sum, Sum + Term).

premises(Known, node(_, _, _, _, _, _, Claims)-Own, Facts, Norms) -->
    claimed(entry(Norms, _), Claims, Known, Own),
    foldl(premise(Known, Norms), Facts).

claimed(Claim, Claims, Known, Terms) -->
    (   { memberchk(Claim, Claims), Claim =.. [_, Norms, Relation] }
    ->  relation(Known, Norms, Relation, Terms, Constraints),
        all(Constraints)
    ;   []
    ).

all(Items, List, Tail) :-
    append(Items, Tail, List).

premise(Known, Norms, answered(node(_, _, _, _, _, _, Claims), Terms)) -->
    !,
    claimed(exit(Norms, _), Claims, Known, Terms).
premise(Known, Norms, Fact) -->
    foldl(norm_premise(Known, Norms, Fact), Norms).

norm_premise(Known, _, some(Comparisons), Norm) -->
    { arithmetic(Norm), maplist(trusted(Known, Norm), Comparisons) },
    !,
    foldl(comparison_cases(Known, Norm), Comparisons, Nested),
    { append(Nested, Cases) },
    (   { Cases = [Only] }
    ->  all(Only)
    ;   [some(Cases)]
    ).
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
law(spreads(List, Term), term_size, elements-List, Term, L, R, L =:= R + 1).
law(counts(Count, List), Norm, list_length-List, Count, L, R, L =:= R) :-
    arithmetic(Norm).
law(picks(X, Y), Norm, Norm-Y, X, L, R, L >= R) :-
    memberchk(Norm, [term_size, list_length, elements]).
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

compared(Known, Norm, Comparison, Constraint) -->
    { Comparison =.. [Relation, Left, Right] },
    value(Known, Norm, Left, L),
    value(Known, Norm, Right, R),
    { memberchk(Relation-Constraint, [(<)-(L + 1 =< R), (>)-(L >= R + 1), (=<)-(L =< R),
                                      (>=)-(L >= R), (=:=)-(L =:= R)])
    }.

norm(Known, Norm, Term, Size) -->
    (   { \+ arithmetic(Norm) }
    ->  size(Known, Norm, Term, Size)
    ;   { ( var(Term) ; integer(Term) ; Norm == expressions, integer_expression(Term) ) }
    ->  value(Known, Norm, Term, Size)
    ;   { unknown(Known, Norm-unevaluated(Term), Size, _) }
    ).

size(Known, Norm, Term, Size) -->
    { var(Term) },
    !,
    { unknown(Known, Norm-Term, Size, Age) },
    (   { Age == new }
    ->  [Size >= 0]
    ;   []
    ).
size(Known, elements, Term, Size) -->
    !,
    (   { Term = [Head|Tail] }
    ->  size(Known, term_size, Head, First),
        size(Known, elements, Tail, Rest),
        { folded(1 + First + Rest, Size) }
    ;   { Size = 0 }
    ).
size(Known, Norm, Term, Size) -->
    {   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        length(Arguments, Arity),
        weights(Norm, Name/Arity, Constant, Weights)
    ;   Arguments = [],
        weights(Norm, constant(Term), Constant, Weights)
    },
    foldl(weighted_size(Known, Norm), Weights, Arguments, Products),
    { foldl(plus_term, Products, Constant, Sum), folded(Sum, Size) }.

weighted_size(_, _, 0, _, 0) -->
    !.
weighted_size(Known, Norm, Weight, Term, Weight * Size) -->
    size(Known, Norm, Term, Size).

folded(Sum, Size) :-
    (   catch(Number is Sum, error(instantiation_error, _), fail)
    ->  Size = Number
    ;   Size = Sum
    ).

value(_, _, Term, Term) -->
    { integer(Term) },
    !.
value(Known, Norm, Term, Sum) -->
    { nonvar(Term), linear_operation(Term, Operands) },
    !,
    foldl(scaled_value(Known, Norm), Operands, Products),
    { foldl(plus_term, Products, 0, Sum) }.
value(Known, Norm, Term, Value) -->
    { unknown(Known, Norm-Term, Value, Age) },
    (   { Age == new, nonvar(Term), operation_cases(Term, Result, Cases) }
    ->  { unknown(Known, Norm-Result, Value, _) },
        foldl(foldl(compared(Known, Norm)), Cases, Linear),
        [some(Linear)]
    ;   []
    ).

scaled_value(Known, Norm, Term-Factor, Factor * Value) -->
    value(Known, Norm, Term, Value).

%   One rational variable for each distinct key, in an open list.

unknown(known(Table, _), Key, Unknown, Age) :-
    entry(Table, Key, Unknown, Age).

entry(Table, Key, Unknown, Age), var(Table) =>
    Table = [Key-Unknown|_],
    Age = new.
entry([Key-Found|_], Key, Unknown, Age) =>
    Unknown = Found,
    Age = old.
entry([_|Table], Key, Unknown, Age) =>
    entry(Table, Key, Unknown, Age).
