:- module(test_types, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module('../prolog/nonterm/analysis/types').

/** <module> The operations on types, against membership

has/2 is the definition of membership, written apart from the module under test.
*/

has(Term, Type) :-
    once(has(Type, [], Term)).

has(any, _, _).
has(ground, _, Term) :- ground(Term).
has(atomic, _, Term) :- atomic(Term).
has(atom, _, Term) :- atom(Term).
has(string, _, Term) :- string(Term).
has(number, _, Term) :- number(Term).
has(const(Constant), _, Term) :- Term == Constant.
has(integer(Low, High), _, Term) :-
    integer(Term),
    ( Low == unbounded -> true ; Low =< Term ),
    ( High == unbounded -> true ; Term =< High ).
has(compound(Name, Types), Around, Term) :-
    compound(Term),
    compound_name_arguments(Term, Name, Arguments),
    maplist(has_within(Around), Types, Arguments).
has(union(Types), Around, Term) :-
    member(Type, Types),
    has(Type, Around, Term).
has(mu(Id, Body), Around, Term) :-
    has(Body, [Id-Body|Around], Term).
has(rec(Id), Around, Term) :-
    once(append(_, [Id-Body|Outer], Around)),
    has(mu(Id, Body), Outer, Term).

has_within(Around, Type, Term) :-
    once(has(Type, Around, Term)).

random_type(Type) :-
    random_type(2, [], [], Type).

%   Ids may be used at once, and Waiting ones below the next functor.

random_type(Depth, Ids, Waiting, Type) :-
    ( Depth =:= 0 -> Kind = leaf ; random_member(Kind, [leaf, compound, union, union, mu, mu]) ),
    Less is Depth - 1,
    random_type(Kind, Less, Ids, Waiting, Type).

random_type(leaf, _, Ids, _, Type) :-
    (   Ids \== [],
        maybe
    ->  random_member(Id, Ids),
        Type = rec(Id)
    ;   random_member(Low, [unbounded, -1, 0, 2]),
        random_member(High, [unbounded, -1, 1, 2]),
        random_member(Type, [ any, none, ground, atomic, atom, string, number, const(a), const(b),
                              const([]), const(0.5), integer(Low, High), integer(Low, High) ])
    ).
random_type(compound, Depth, Ids, Waiting, compound(Name, Types)) :-
    random_member(Name-Types, [s-[_], f-[_, _], '[|]'-[_, _]]),
    append(Waiting, Ids, Usable),
    maplist(random_type(Depth, Usable, []), Types).
random_type(union, Depth, Ids, Waiting, union([First, Second])) :-
    random_member(Kind, [leaf, leaf, leaf, compound]),
    random_type(Kind, Depth, Ids, Waiting, First),
    random_type(compound, Depth, Ids, Waiting, Second).
random_type(mu, Depth, Ids0, Waiting, mu(Id, Body)) :-
    random_between(1, 2, Id),
    delete(Ids0, Id, Ids),
    random_type(union, Depth, Ids, [Id|Waiting], Body).

random_term(Depth, Term) :-
    (   ( Depth =:= 0 ; maybe(0.4) )
    ->  random_member(Term, [_, a, b, c, [], 0.5, "s", -2, -1, 0, 1, 2, 3])
    ;   random_member(Term, [s(_), f(_, _), [_|_]]),
        term_variables(Term, Arguments),
        Less is Depth - 1,
        maplist(random_term(Less), Arguments)
    ).

%   Two types, and terms of which many lie in one or the other.

sample(Count, A, B, Terms) :-
    between(1, Count, Seed),
    set_random(seed(Seed)),
    random_type(A),
    random_type(B),
    findall(Term,
            (   member(Type, [A, B]),
                limit(8, type_example(Type, Term))
            ;   between(1, 10, _),
                random_term(2, Term)
            ),
            Terms).

law(Count, Name) :-
    forall(sample(Count, A, B, Terms),
           ( law(Name, A, B, Terms) -> true ; throw(counterexample(Name, A, B)) )).

law(membership, A, _, Terms) :-
    forall(member(Term, Terms), same(type_member(Term, A), has(Term, A))).
law(examples, A, _, _) :-
    forall(limit(12, type_example(A, Term)), has(Term, A)),
    same(type_empty(A), \+ type_example(A, _)).
law(normal_form, A, _, Terms) :-
    type_normal(A, Normal),
    type_equal(A, Normal),
    same(type_empty(A), Normal == none),
    forall(member(Term, Terms), same(has(Term, Normal), has(Term, A))).
law(cases, A, _, Terms) :-
    type_cases(A, Cases),
    forall(member(Term, Terms), same(has(Term, union(Cases)), has(Term, A))).
law(inclusion, A, B, Terms) :-
    forall(( type_subset(A, B), member(Term, Terms), has(Term, A) ), has(Term, B)).
law(meet, A, B, Terms) :-
    type_meet(A, B, Meet),
    forall(member(Term, Terms), same(has(Term, Meet), ( has(Term, A), has(Term, B) ))),
    type_subset(Meet, A),
    type_subset(Meet, B),
    same(type_subset(A, B), type_subset(A, Meet)).
law(union, A, B, Terms) :-
    type_union([A, B], Union),
    forall(member(Term, Terms), same(has(Term, Union), ( has(Term, A) ; has(Term, B) ))),
    type_meet(A, Union, Absorbed),
    type_equal(Absorbed, A).
law(join, A, B, Terms) :-
    type_join(A, B, Join),
    type_join(B, A, Join),
    upper_bound(A, B, Terms, Join).
law(widening, A, B, Terms) :-
    type_widen(A, B, Wide),
    upper_bound(A, B, Terms, Wide),
    type_widen(Wide, B, Again),
    Again == Wide.
law(groundness, A, _, Terms) :-
    type_ground_part(A, Ground),
    type_ground(Ground),
    same(type_ground(A), type_subset(A, Ground)),
    forall(member(Term, Terms), same(has(Term, Ground), ( ground(Term), has(Term, A) ))).
law(rigidity, A, _, _) :-
    same(type_rigid(A, []), type_ground(A)),
    forall(type_filter(A, Filter), type_rigid(A, Filter)).
law(match, A, _, Terms) :-
    forall(( member(Pattern, [_, s(_), f(X, X), f(_, s(_)), [_|_], [a, _|_]]),
             member(Term, Terms),
             has(Term, A),
             \+ \+ unify_with_occurs_check(Pattern, Term)
           ),
           (   type_match(Pattern, A, Pairs),
               Pattern = Term,
               forall(member(Value-Type, Pairs), has(Value, Type))
           )).

upper_bound(A, B, Terms, Bound) :-
    type_subset(A, Bound),
    type_subset(B, Bound),
    forall(( member(Term, Terms), has(Term, union([A, B])) ), has(Term, Bound)).

same(Left, Right) :-
    ( \+ Left -> \+ Right ; \+ \+ Right ).

%   The limit of T = Start | Step(T), and the number of rounds that it took.

widened(Type, Variable-Step, Rounds0, Rounds, Limit) :-
    term_type(Step, [Variable-Type], New),
    type_widen(Type, New, Wide),
    (   Wide == Type
    ->  Rounds-Limit = Rounds0-Type
    ;   Rounds0 < 20,
        Next is Rounds0 + 1,
        widened(Wide, Variable-Step, Next, Rounds, Limit)
    ).

first(Count, Type, Terms) :-
    findall(Term, limit(Count, type_example(Type, Term)), Terms).

:- begin_tests(types).

test(law, forall(member(Name, [ membership, examples, normal_form, cases, inclusion, meet, union,
                                join, widening, groundness, rigidity, match ]))) :-
    law(60, Name).

test(chains_end, forall(between(1, 40, Seed))) :-
    set_random(seed(Seed)),
    random_type(Start),
    random_member(Step, [s(X), f(X, X), [X], [a|X], f(s(X), [X]), s(s(s(s(s(s(s(X)))))))]),
    widened(Start, X-Step, 0, _, Limit),
    type_subset(Start, Limit).

test(lists_are_found, Limit == Expected) :-
    widened(const([]), X-[a|X], 0, _, Limit),
    list_type(const(a), Expected).

test(nested_lists_stay_apart, Limit == Expected) :-
    widened(const([]), X-[[]|X], 0, _, Limit),
    list_type(const([]), Expected).

test(bounds_jump, Up-Down == integer(0, unbounded)-integer(1, 9)) :-
    type_widen(integer(0, 1), integer(2, 2), Up),
    type_widen(integer(9, 9), integer(8, 8), Down).

test(list, List == mu(1, union([const([]), compound('[|]', [any, rec(1)])]))) :-
    list_type(any, List).

test(unrolled_list, Normal == List) :-
    list_type(atom, List),
    type_normal(union([compound('[|]', [atom, List]), const([])]), Normal).

test(elements, Element == union([const(a), integer(1, 2)])) :-
    term_type([1, a, 2], List),
    list_type(Element, List).

test(partial_list_has_no_elements, fail) :-
    term_type([a|_], Partial),
    list_type(_, Partial).

test(tuple_shared_out) :-
    Either = union([const(a), const(b)]),
    Rows = [compound(f, [const(a), Either]), compound(f, [const(b), const(a)])],
    \+ type_subset(compound(f, [Either, Either]), union(Rows)),
    type_subset(compound(f, [Either, Either]), union([compound(f, [Either, const(b)])|Rows])).

test(bare_recursion, Normal == const(a)) :-
    type_normal(mu(1, union([rec(1), const(a)])), Normal).

test(var, Meet-Join == none-any) :-
    type_member(_, var),
    type_subset(var, any),
    \+ type_subset(any, var),
    type_meet(var, atom, Meet),
    type_join(var, atom, Join).

test(cyclic_term, fail) :-
    Cyclic = [a|Cyclic],
    list_type(any, List),
    type_member(Cyclic, union([List, ground])).

test(examples, Found == [[0, 1, -1, 2], [0, 1, -1, -2, -3], [3, 4], [[], [a], [b], [a, a]]]) :-
    list_type(atom, List),
    maplist(first, [4, 9, 9, 4],
            [integer(unbounded, unbounded), integer(-3, 1), integer(3, 4), List], Found).

test(size_and_bounds, Size-Low-High == 6-0-unbounded) :-
    type_size(compound(f, [integer(1, 3), union([const(a), const(b)])]), Size),
    \+ type_size(mu(1, union([const(z), compound(s, [rec(1)])])), _),
    type_bounds(union([integer(5, unbounded), integer(0, 0)]), Low, High),
    \+ type_bounds(union([integer(0, 0), const(a)]), _, _).

test(modes, Types-Mode == [any, ground]-[2]) :-
    mode_types(2, [2], Types),
    types_mode([var, atom], Mode).

:- end_tests(types).
