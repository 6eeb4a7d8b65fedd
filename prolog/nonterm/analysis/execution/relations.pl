:- module(nonterm_execution_relations,
          [ guess_forms/3,              % +Clauses, @Goal, -Forms
            guess_ceilings/3,           % @Goal, +Relations, -Forms
            add_ghosts/4,               % +Forms, +Relations, +Goal, -Extended
            split_ghosts/4,             % +Forms, +Extended, -Goal, -Ghosts
            ghost_relations/3,          % +Goal, +Ghosts, -Relations
            related_effect/3,           % +Leaf, +Relations, -Effect
            feasible/1                  % +Relations
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').
:- use_module('../budget').
:- use_module(bounds).
:- use_module(effects).
:- use_module(guards).
:- use_module(leaves).

/** <module> Integers that move together

Intervals cannot show that `A > B` keeps holding while both grow. So a call gets a _ghost_ argument
for `A - B`, which is widened like any other. Inside a clause, a list of relations zero(Sum) and
nonnegative(Sum) ties the leaves together, and Fourier-Motzkin elimination bounds a sum over them.

A form is form(Coefficients, Thresholds): a coefficient for each argument, and the values with
which the clauses compare that sum.

A state that holds a growing counter is never in the list of those seen. For that there are forms
with ceiling(IntegerPath, TermPath) for coefficients, and the relation ceiling(Sum, Term): no
integer in the ground Term exceeds Sum.
*/

%!  guess_forms(+Clauses:list, @Goal:callable, -Forms:list) is det.
%
%   Forms are the sums of integer arguments of Goal that Clauses test, and then their differences.

guess_forms(Clauses, Goal, Forms) :-
    Goal =.. [_|Arguments],
    findall(Position, ( nth1(Position, Arguments, Argument), whole(Argument) ), Positions),
    (   Positions = [_, _|_]
    ->  findall(Coefficients-Thresholds,
                (   member(Clause, Clauses),
                    tested_sum(Clause, Positions, Coefficients, Threshold),
                    Thresholds = [Threshold]
                ;   \+ Positions = [_, _, _, _, _|_],
                    difference(Arguments, Positions, Coefficients),
                    Thresholds = []
                ),
                Found),
        keysort(Found, Sorted),
        group_pairs_by_key(Sorted, Groups),
        findall(form(Coefficients, Thresholds),
                ( member(Coefficients-Lists, Groups), append(Lists, All), sort(All, Thresholds) ),
                Forms)
    ;   Forms = []
    ).

difference(Arguments, Positions, Coefficients) :-
    append(_, [First|Later], Positions),
    member(Second, Later),
    findall(Coefficient,
            (   nth1(Position, Arguments, _),
                memberchk(Position-Coefficient, [First-1, Second-(-1), _-0])
            ),
            Coefficients).

tested_sum(Clause, Positions, Coefficients, Threshold) :-
    copy_term(Clause, clause(Head, Body, _)),
    Head =.. [_|Written],
    same_length(Written, Parameters),
    foldl(parameter, Written, Parameters, []-Tests, _-Later),
    phrase(tests(Body, Parameters), Later),
    member(Sum, Tests),
    term_variables(Parameters-Sum, Variables),
    Variables == Parameters,
    linear_row(Parameters, Sum, Row),
    append(Signed, [Constant], Row),
    forall(( nth1(Position, Signed, Used), Used =\= 0 ), memberchk(Position, Positions)),
    exclude(==(0), Signed, [Leading, _|_]),
    maplist(times(sign(Leading)), [-Constant|Signed], [Threshold|Coefficients]).

times(Factor, Value, Product) :-
    Product is Factor * Value.

%   A variable that a head repeats is a test for equality.

parameter(Written, Parameter, Seen-Tests, [Parameter|Seen]-Later) :-
    (   member(Earlier, Seen),
        Earlier == Written
    ->  Tests = [Earlier - Parameter|Later]
    ;   ( var(Written) -> Parameter = Written ; true ),
        Tests = Later
    ).

tests(builtin(Goal, _), Parameters) -->
    { Goal =.. [Name, Left, Right] },
    !,
    (   { Name == (is), term_variables(Right-Parameters, Known), fresh(Left, Known) }
    ->  { Left = Right }
    ;   { opposite(Name, _) ; memberchk(Name, [=, \=, ==, \==, is]) }
    ->  [Left - Right]
    ;   []
    ).
tests(Body, Parameters) -->
    (   { Body =.. [Name|Parts], memberchk(Name, [and, or, if, soft_if, scope]) }
    ->  foldl(tests_of(Parameters), Parts)
    ;   []
    ).

tests_of(Parameters, Body) -->
    tests(Body, Parameters).

fresh(Term, Known) :-
    var(Term),
    \+ ( member(Variable, Known), Variable == Term ).

%!  guess_ceilings(@Goal:callable, +Relations:list, -Forms:list) is det.
%
%   Forms set the first few integers of Goal against its other structures, and the tails of lists.
%   Only those that hold of Goal are kept.

guess_ceilings(Goal, Relations, Forms) :-
    findall(Path, limit(4, ( between(1, 3, Depth), integer_path(Depth, Goal, Path) )), Integers),
    findall(form(ceiling([Own|Inner], [Position|Rest]), []),
            (   member([Own|Inner], Integers),
                arg(Position, Goal, Argument),
                Position \== Own,
                (   meets(list(Argument))
                ->  member(Rest, [[], [2]])
                ;   once(( compound(Argument) ; leaf(Argument, _) )),
                    Rest = []
                )
            ),
            All),
    exclude(lacks_ghost(Goal, Relations), All, Forms).

lacks_ghost(Goal, Relations, Form) :-
    ghost(Goal, Relations, Form, Ghost),
    Ghost == none.

integer_path(Depth, Term, Path) :-
    (   succ(Inner, Depth)
    ->  compound(Term),
        arg(Position, Term, Argument),
        Path = [Position|Rest],
        integer_path(Inner, Argument, Rest)
    ;   whole(Term),
        Path = []
    ).

part_at(Path, Term, Part) :-
    foldl(argument_of, Path, Term, Part).

argument_of(Position, Term, Argument) :-
    compound(Term),
    arg(Position, Term, Argument).

ceiling_parts(ceiling(IntegerPath, TermPath), Goal, Integer, Term) :-
    part_at(IntegerPath, Goal, Integer),
    whole(Integer),
    part_at(TermPath, Goal, Term),
    within(Term, ground).

%   Integer exceeds each integer in Term by at least Gap, which is 0 or 1.

clearance(Integer, Term, Relations, Gap) :-
    integers_in(Term, Integers, Others),
    member(Gap, [1, 0]),
    forall(member(Inner, Integers), exceeds(Integer, Inner, Gap, Relations)),
    forall(member(Leaf, Others),
           (   member(ceiling(Sum, Bounded), Relations),
               contains_var(Leaf, Bounded),
               exceeds(Integer, Sum, Gap, Relations)
           )),
    !.

exceeds(Integer, Sum, Gap, Relations) :-
    (   value_bounds(Integer - Sum, int(Low, High)),
        ( Low >= Gap ; High < Gap )
    ->  true
    ;   sum_bounds(Integer - Sum, Relations, int(Low, _))
    ),
    Low >= Gap.

%   Integers are the leaves of Term that are integers, and its largest constant.

integers_in(Term, Integers, Others) :-
    term_variables(Term, Leaves),
    partition(whole, Leaves, Whole, Rest),
    exclude(symbolic, Rest, Others),
    findall(Constant, ( sub_term(Constant, Term), integer(Constant) ), Constants),
    ( max_list(Constants, Largest) -> Integers = [Largest|Whole] ; Integers = Whole ).

symbolic(Leaf) :-
    within(Leaf, atom).

%!  add_ghosts(+Forms:list, +Relations:list, +Goal:callable, -Extended:callable) is det.
%!  split_ghosts(+Forms:list, +Extended:callable, -Goal:callable, -Ghosts:list(pair)) is det.
%!  ghost_relations(+Goal:callable, +Ghosts:list(pair), -Relations:list) is det.
%
%   Extended is Goal with an argument for each of Forms, and Ghosts has them as Form-Argument.

add_ghosts([], _, Goal, Extended) =>
    Extended = Goal.
add_ghosts(Forms, Relations, Goal, Extended) =>
    Goal =.. Parts,
    maplist(ghost(Goal, Relations), Forms, Ghosts),
    append(Parts, Ghosts, All),
    Extended =.. All.

ghost(Goal, Relations, Form, Ghost) :-
    (   Form = form(Ceiling, _),
        ceiling_parts(Ceiling, Goal, Integer, Term),
        clearance(Integer, Term, Relations, Gap)
    ->  Ghost = Gap
    ;   Form = form(ceiling(_, [Position, _]), _),
        arg(Position, Goal, List),
        List == []
    ->  Ghost = 1
    ;   form_sum(Goal, Form, Sum),
        sum_bounds(Sum, Relations, Interval)
    ->  interval_leaf(Interval, Ghost)
    ;   Ghost = none
    ).

split_ghosts([], Extended, Goal, Ghosts) =>
    Goal-Ghosts = Extended-[].
split_ghosts(Forms, Extended, Goal, Ghosts) =>
    pairs_keys_values(Ghosts, Forms, Arguments),
    Extended =.. All,
    once(append(Parts, Arguments, All)),
    Goal =.. Parts.

ghost_relations(Goal, Ghosts, Relations) :-
    convlist(ghost_relation(Goal), Ghosts, Relations).

ghost_relation(Goal, Form-Ghost, Relation) :-
    whole(Ghost),
    (   Form = form(Ceiling, _),
        ceiling_parts(Ceiling, Goal, Integer, Term)
    ->  Relation = ceiling(Integer - Ghost, Term)
    ;   form_sum(Goal, Form, Sum),
        Relation = zero(Ghost - Sum)
    ).

form_sum(Goal, form(Coefficients, _), Sum) :-
    Goal =.. [_|Arguments],
    foldl(add_term, Coefficients, Arguments, 0, Sum).

add_term(0, _, Sum0, Sum) =>
    Sum = Sum0.
add_term(Coefficient, Argument, Sum0, Sum) =>
    whole(Argument),
    Sum = Sum0 + Coefficient * Argument.

%!  related_effect(+Leaf:compound, +Relations:list, -Effect:nonvar) is semidet.
%
%   Leaf is linear arithmetic on leaves, or looks in a list that has a ceiling.

related_effect(builtin(Result is Sum, _), Relations, Effect) =>
    over_leaves(Sum),
    sum_bounds(Sum, Relations, Interval),
    interval_leaf(Interval, Value),
    Effect = and(know(zero(Value - Sum)), try(Result, Value)).
related_effect(builtin(memberchk(Item, List), At), Relations, Effect) =>
    memberchk(ceiling(_, _), Relations),
    meets(list(List)),
    (   compound(List)
    ->  List = [Head|Tail],
        Effect = if(try(Item, Head), true, builtin(memberchk(Item, Tail), At))
    ;   within(List, ground),
        integers_in(Item, Integers, _),
        member(Integer, Integers),
        clearance(Integer, List, Relations, 1)
    ->  Effect = fail
    ).
related_effect(builtin(Test, At), Relations, Effect), Test =.. [Operator, Left, Right] =>
    opposite(Operator, Opposite),
    Gap = Left - Right,
    over_leaves(Gap),
    sum_bounds(Gap, Relations, Interval),
    (   \+ satisfying(Opposite, Interval, int(0, 0), _, _)
    ->  Effect = true
    ;   \+ satisfying(Operator, Interval, int(0, 0), _, _)
    ->  Effect = fail
    ;   effect(builtin(Test, At), Plain),
        (   memberchk(Operator-Relation,
                      [ (=:=)-zero(Gap), (>=)-nonnegative(Gap), (>)-nonnegative(Gap - 1),
                        (=<)-nonnegative(-Gap), (<)-nonnegative(-Gap - 1) ])
        ->  Effect = and(Plain, know(Relation))
        ;   Effect = Plain
        )
    ).
related_effect(_, _, _) =>
    fail.

over_leaves(Sum) :-
    term_variables(Sum, Leaves),
    Leaves \== [],
    maplist(whole, Leaves),
    linear_row(Leaves, Sum, _).

%   Row has the coefficient of each of Variables in Sum, and last the constant.

linear_row(Variables, Sum, Row) :-
    monomials(Sum, 1, Monomials, []),
    columns(Variables, Monomials, Row).

columns([], Monomials, [Constant]) :-
    column(Monomials, 1, 0, Constant).
columns([Variable|Variables], Monomials, [Coefficient|Row]) :-
    column(Monomials, Variable, 0, Coefficient),
    columns(Variables, Monomials, Row).

column([], _, Total, Total).
column([Own-Factor|Monomials], Column, Total0, Total) :-
    ( Own == Column -> Total1 is Total0 + Factor ; Total1 = Total0 ),
    column(Monomials, Column, Total1, Total).

monomials(Sum, Factor) -->
    (   { var(Sum) }
    ->  [Sum-Factor]
    ;   { integer(Sum) }
    ->  [1-(Factor * Sum)]
    ;   { Sum = Left + Right }
    ->  monomials(Left, Factor),
        monomials(Right, Factor)
    ;   { Sum = Left - Right }
    ->  monomials(Left + -Right, Factor)
    ;   { Sum = -Operand }
    ->  monomials(Operand, -Factor)
    ;   { Sum = Left * Right, select(Scale, [Left, Right], [Operand]), integer(Scale) }
    ->  monomials(Operand, Factor * Scale)
    ).

%!  feasible(+Relations:list) is semidet.

feasible([]) =>
    true.
feasible(Relations) =>
    sum_bounds(0, Relations, _).

sum_bounds(Sum, Known, Interval) :-
    foldl(linear_relations, Known, Repeated, []),
    list_to_set(Repeated, Relations),
    term_variables(Sum-Relations, Leaves),
    foldl(leaf_bounds, Leaves, All, Relations),
    append(Leaves, [Target], Variables),
    maplist(relation_row(Variables), [zero(Target - Sum)|All], Rows),
    foldl(project, Leaves, Rows, Final),
    foldl(bound_target, Final, int(-inf, inf), Interval).

linear_relations(ceiling(Sum, Term), Relations, Rest) =>
    integers_in(Term, Integers, _),
    foldl(at_most(Sum), Integers, Relations, Rest).
linear_relations(Relation, Relations, Rest) =>
    Relations = [Relation|Rest].

at_most(Sum, Integer, [nonnegative(Sum - Integer)|Rest], Rest).

leaf_bounds(Leaf, Relations, Rest) :-
    ( whole(Leaf), value_bounds(Leaf, int(Low, High)) -> true ; Low-High = -inf-inf ),
    ( integer(Low) -> Relations = [nonnegative(Leaf - Low)|Upper] ; Relations = Upper ),
    ( integer(High) -> Upper = [nonnegative(High - Leaf)|Rest] ; Upper = Rest ).

relation_row(Variables, Relation, Kind-Row) :-
    Relation =.. [Kind, Sum],
    linear_row(Variables, Sum, Row).

project(_, Rows0, Rows) :-
    spend(0),
    (   select(zero-[Leading|Pivot], Rows0, Others),
        Leading =\= 0
    ->  maplist(substituted([Leading|Pivot]), Others, Shorter)
    ;   findall(Row,
                (   member(Kind-[0|Tail], Rows0),
                    Row = Kind-Tail
                ;   member(_-[Lower|Below], Rows0), Lower > 0,
                    member(Above, Rows0), Above = _-[Upper|_], Upper < 0,
                    substituted([Lower|Below], Above, Row)
                ),
                Shorter)
    ),
    maplist(lowest_terms, Shorter, Reduced),
    sort(Reduced, Sorted),
    without_weaker(Sorted, Kept),
    ( length(Rows, 100), append(Rows, _, Kept) -> true ; Rows = Kept ).

substituted([Pivot|Others], Kind-[Leading|Row0], Kind-Row) :-
    Scale is abs(Pivot),
    Shift is Leading * sign(Pivot),
    maplist(cancelled(Scale, Shift), Others, Row0, Row).

cancelled(Scale, Shift, Other, Value0, Value) :-
    Value is Scale * Value0 - Shift * Other.

lowest_terms(Kind-Row0, Kind-Row) :-
    ( Kind == zero -> Divisible = Row0 ; once(append(Divisible, [_], Row0)) ),
    foldl(gcd, Divisible, 0, Divisor),
    ( Divisor > 1 -> maplist(rounded_down(Divisor), Row0, Row) ; Row = Row0 ).

gcd(Value, Divisor0, Divisor) :-
    Divisor is abs(gcd(Value, Divisor0)).

rounded_down(Divisor, Value, Quotient) :-
    Quotient is Value div Divisor.

without_weaker([nonnegative-Row, nonnegative-Next|Rows], Kept), parallel(Row, Next) =>
    without_weaker([nonnegative-Row|Rows], Kept).
without_weaker([Row|Rows], Kept) =>
    Kept = [Row|Others],
    without_weaker(Rows, Others).
without_weaker([], Kept) =>
    Kept = [].

parallel([_], _) =>
    true.
parallel([Value|Row], [Other|Next]) =>
    Value == Other,
    parallel(Row, Next).

bound_target(Kind-[Factor, Constant], Interval0, Interval) :-
    (   Factor =:= 0
    ->  Constant >= 0,
        Half = Interval0
    ;   Factor > 0
    ->  Low is -(Constant div Factor),
        intersect(Interval0, int(Low, inf), Half)
    ;   High is Constant div -Factor,
        intersect(Interval0, int(-inf, High), Half)
    ),
    (   Kind == zero
    ->  bound_target(nonnegative-[-Factor, -Constant], Half, Interval)
    ;   Interval = Half
    ).
