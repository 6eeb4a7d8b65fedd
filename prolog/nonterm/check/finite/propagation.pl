:- module(nonterm_check_finite_propagation,
          [ tree_is_finite/3            % +Program, +Target, +Steps
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module('../../program').
:- use_module('../../program/resources').
:- use_module(models).

/** <module> Checking that a query's search tree is finite, given the bounds of its variables

A branch carries facts Term >= Low and Term =< High, each of which library(clpfd) has in the domain
of Term by then. A branch on which they clash has failed. Everything else that could end a branch
is ignored. So are bindings that no unification makes; the fact unknown(Term) says that the
variables of Term may stand for expressions, which have no domain, unless they have a bound.
*/

%!  tree_is_finite(+Program, +Target:compound, +Steps:nonneg) is semidet.
%
%   At most Steps clauses and disjunctions are tried.

tree_is_finite(Program, query(Key, Query), Steps) :-
    integer(Steps),
    term_attvars(Query, []),
    keys_below(Program, [Key], Keys),
    \+ ( leaf_of(Program, Keys, Leaf), runs_goals_later(Leaf) ),
    ends([call(Key, Query, none)], [], left(Steps, Program)).

ends(Goals, Bounds, Left) :-
    \+ ( Goals = [Goal|Rest], \+ branches_end(Goal, Rest, Bounds, Left) ).

branches_end(Goal, Rest, Bounds, Left) :-
    (   memberchk(Goal, [fail, undefined(_, _)])
    ->  true
    ;   in_sequence(Goal, Goals)
    ->  append(Goals, Rest, Next),
        ends(Next, Bounds, Left)
    ;   side_by_side(Goal, First, Second)
    ->  count(Left),
        ends([First|Rest], Bounds, Left),
        ends([Second|Rest], Bounds, Left)
    ;   Goal = collect(Kind, Template, Inner, Result, _)
    ->  ends([Inner], Bounds, Left),
        ( Kind == findall -> Touched = Result ; Touched = Template-Inner-Result ),
        ends([unknown(Touched)|Rest], Bounds, Left)
    ;   Goal = unknown(_)
    ->  ends(Rest, [Goal|Bounds], Left)
    ;   Goal = call(Key, Call, At)
    ->  arg(2, Left, Program),
        program_tabling(Program, Key, none),
        program_clauses(Program, Key, Clauses),
        forall(member(Clause, Clauses),
               (   count(Left),
                   copy_term(Clause, clause(Head, Body, _)),
                   ends([builtin(Call = Head, At), Body|Rest], Bounds, Left)
               ))
    ;   Goal = builtin(A = B, _)
    ->  (   A = B
        ->  acyclic_term(A),
            go_on(Rest, Bounds, Left)
        ;   true
        )
    ;   once(( leaf_property(Goal, terminates(Tests)), maplist(test_holds, Tests) )),
        posted(Goal, Bounds, More),
        may_become_compound(Goal, Variables),
        go_on(Rest, [unknown(Variables)|More], Left)
    ).

in_sequence(true, []).
in_sequence(cut, []).
in_sequence(scope(A), [A]).
in_sequence(and(A, B), [A, B]).

side_by_side(or(A, B), A, B).
side_by_side(if(C, T, E), and(C, T), E).
side_by_side(soft_if(C, T, E), and(C, T), E).
side_by_side(catch(A, Ball, B), A, and(unknown(Ball), B)).

count(Left) :-
    arg(1, Left, Steps),
    Steps > 0,
    Fewer is Steps - 1,
    nb_setarg(1, Left, Fewer).

go_on(Goals, Bounds0, Left) :-
    ( tidied(Bounds0, Bounds) -> ends(Goals, Bounds, Left) ; true ).

% One fact for each side of each variable. Fails on a clash, or on a term that is no integer, for
% which the library raises. A variable with one value left has that value.
tidied(Facts, [unknown(Variables)|Bounds]) :-
    partition(subsumes_term(unknown(_)), Facts, Unknown, Bounds0),
    term_variables(Unknown, Variables),
    partition(on_variable, Bounds0, Open, Settled),
    forall(member(Bound, Settled), ( arg(1, Bound, Value), integer(Value), call(Bound) )),
    map_list_to_pairs(arg(1), Open, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    foldl(tightest, Groups, Bounds, []).

on_variable(Bound) :-
    arg(1, Bound, Term),
    var(Term).

tightest(Variable-Own, Bounds, Tail) :-
    (   extreme(>=, Variable, Own, Low)
    ->  (   extreme(=<, Variable, Own, High)
        ->  Low =< High,
            (   Low == High
            ->  Variable-Bounds = Low-Tail
            ;   Bounds = [Variable >= Low, Variable =< High|Tail]
            )
        ;   Bounds = [Variable >= Low|Tail]
        )
    ;   extreme(=<, Variable, Own, High),
        Bounds = [Variable =< High|Tail]
    ).

extreme(Side, Term, Bounds, Value) :-
    (   integer(Term)
    ->  Value = Term
    ;   var(Term)
    ->  findall(Limit, ( member(Bound, Bounds), Bound =.. [Side, Own, Limit], Own == Term ), All),
        ( Side == (>=) -> max_list(All, Value) ; min_list(All, Value) )
    ;   range(Term, Bounds, 4, Low, High),
        ( Side == (>=) -> Value = Low ; Value = High )
    ).

range(Term, Bounds, Depth, Low, High) :-
    (   compound(Term)
    ->  Depth > 0,
        Less is Depth - 1,
        memberchk(Term, [A + B, A - B, A * B]),
        range(A, Bounds, Less, LowA, HighA),
        range(B, Bounds, Less, LowB, HighB),
        combined(Term, LowA, HighA, LowB, HighB, Low, High)
    ;   ( var(Term) -> true ; integer(Term) ),
        extreme(>=, Term, Bounds, Low),
        extreme(=<, Term, Bounds, High)
    ),
    max(abs(Low), abs(High)) < 10**15.

combined(_ + _, A, B, C, D, Low, High) :-
    Low is A + C,
    High is B + D.
combined(_ - _, A, B, C, D, Low, High) :-
    Low is A - D,
    High is B - C.
combined(_ * _, A, B, C, D, Low, High) :-
    Low is min(min(A * C, A * D), min(B * C, B * D)),
    High is max(max(A * C, A * D), max(B * C, B * D)).

posted(Leaf, Bounds0, Bounds) :-
    (   leaf_property(Leaf, constraint(fd, Comparison)),
        inequalities(Comparison, Inequalities)
    ->  foldl(inequality_posted, Inequalities, Bounds0, Bounds)
    ;   leaf_property(Leaf, constraint(fd)),
        Leaf = builtin(Goal, _),
        ( Goal = in(Term, Domain) -> Terms = [Term] ; Goal = ins(Terms, Domain) ),
        is_list(Terms),
        subsumes_term('..'(_, _), Domain)
    ->  Domain = '..'(Low, High),
        foldl(limited(>=, Low), Terms, Bounds0, Bounds1),
        foldl(limited(=<, High), Terms, Bounds1, Bounds)
    ;   Bounds = Bounds0
    ).

inequalities(A =:= B, [A + 0 =< B, B + 0 =< A]).
inequalities(A =< B, [A + 0 =< B]).
inequalities(A >= B, [B + 0 =< A]).
inequalities(A < B, [A + 1 =< B]).
inequalities(A > B, [B + 1 =< A]).

inequality_posted(Small + Gap =< Large, Bounds0, Bounds) :-
    (   forall(member(Side, [Small, Large]),
               ( var(Side) -> has_domain(Side, Bounds0) ; range(Side, Bounds0, 4, _, _) ))
    ->  ( extreme(>=, Small, Bounds0, Low) -> Least is Low + Gap ; Least = none ),
        ( extreme(=<, Large, Bounds0, High) -> Most is High - Gap ; Most = none ),
        limited(>=, Least, Large, Bounds0, Bounds1),
        limited(=<, Most, Small, Bounds1, Bounds2),
        ( maplist(integer, [Least, High]) -> Bounds = [Least =< High|Bounds2] ; Bounds = Bounds2 )
    ;   Bounds = Bounds0
    ).

has_domain(Variable, Facts) :-
    (   member(Side, [>=, =<]),
        extreme(Side, Variable, Facts, _)
    ->  true
    ;   \+ ( member(unknown(Term), Facts), contains_var(Variable, Term) )
    ).

limited(Side, Limit, Term, Bounds0, Bounds) :-
    (   integer(Limit),
        ( var(Term) -> has_domain(Term, Bounds0) ; integer(Term) )
    ->  Bound =.. [Side, Term, Limit],
        Bounds = [Bound|Bounds0]
    ;   Bounds = Bounds0
    ).
