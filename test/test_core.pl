:- module(test_core, []).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module('../prolog/nonterm/analysis/core').

:- meta_predicate in_store(-, 0).

in_store(Store, Goal) :-
    with_store(1 << 30, Store, Goal).

copied(Term, Copy) :-
    in_store(Store, store_copy(Store, Term, Copy)).

unified(Pair, Result) :-
    in_store(Store, store_unify(Store, Pair, Result)).

constant(Constant) :-
    Big is 7 ** 80,
    Negative is -(1 << 63) - 1,
    Third is 1 rdiv 3,
    Infinite is inf,
    NotANumber is nan,
    atom_codes(Wide, [0x3BB, 0x1F600]),
    string_codes(Text, [0x3BB, 0, 0x1F600]),
    current_output(Blob),
    dict_create(Dict, tag, [a-1, b-2]),
    member(Constant,
           [ 1, 1.0, 0.0, -0.0, '1', "1", "", '', [], '[]', "[]", f, f(), "f", {}, Big, Negative,
             9223372036854775807, -9223372036854775808, Third, Infinite, NotANumber, Wide, Text,
             Blob, Dict, '$VAR'(0), '$nonterm_mark'(a, 0)
           ]).

doubled(0, Leaf, Leaf) :-
    !.
doubled(Depth, Leaf, f(Term, Term)) :-
    Below is Depth - 1,
    doubled(Below, Leaf, Term).

random_term(Variables, Depth, Term) :-
    random_between(0, 9, Choice),
    Below is Depth - 1,
    (   ( Depth =:= 0 ; Choice < 3 )
    ->  random_member(Term, [a|Variables])
    ;   random_member(Name/Arity, [f/2, f/2, f/2, f/2, f/2, g/1]),
        length(Arguments, Arity),
        maplist(random_term(Variables, Below), Arguments),
        Term =.. [Name|Arguments]
    ).

random_pair(Left-Right) :-
    set_random(seed(1)),
    between(1, 3000, _),
    random_between(1, 12, Count),
    length(Variables, Count),
    random_term(Variables, 4, Left),
    random_term(Variables, 4, Right).

prolog_unified(Left-Right, Result) :-
    (   unify_with_occurs_check(Left, Right)
    ->  Result = Left-Right
    ;   Left = Right
    ->  Result = cyclic
    ;   Result = clash
    ).

:- begin_tests(core).

test(constants_come_back_unchanged, [forall(constant(Constant)), Copy == g(Constant)]) :-
    copied(g(Constant), Copy).

test(constants_are_distinct, Confused == []) :-
    findall(A-B, (constant(A), constant(B), A \== B, \+ unified(A-B, clash)), Confused).

test(equal_constants_unify, [forall(constant(Constant)), Result == Constant-Constant]) :-
    duplicate_term(Constant, Twin),
    unified(Constant-Twin, Result).

test(lone_variable, true(var(Copy))) :-
    copied(_, Copy).

test(attributes_are_left_behind, Copy =@= f(A, A, _)) :-
    freeze(X, fail),
    copied(f(X, X, _), Copy),
    assertion(attvar(X)).

test(cyclic_term, error(type_error(acyclic_term, _))) :-
    Term = f(Term),
    copied(Term, _).

test(sharing_is_kept, Copy =@= Term) :-
    doubled(200, g(_, a), Term),
    copied(Term, Copy).

test(deep_term, Copy =@= List) :-
    length(List, 200000),
    copied(List, Copy).

test(unifies_as_prolog_does) :-
    forall(random_pair(Pair),
           (   unified(Pair, Result),
               prolog_unified(Pair, Expected),
               assertion(Result =@= Expected)
           )).

test(matches_as_prolog_does) :-
    forall(random_pair(General-Term),
           (   copy_term(Term, Instance),
               (   subsumes_term(General, Instance)
               ->  assertion(in_store(Store, store_subsumes(Store, General, Term)))
               ;   assertion(\+ in_store(Store, store_subsumes(Store, General, Term)))
               )
           )).

test(work_follows_the_shared_size, true(Work < 100000)) :-
    doubled(300, X, Left),
    doubled(300, g(Y), Right),
    doubled(300, g(X), Around),
    in_store(Store,
             (   store_unify(Store, Left-Right, Unified-_),
                 store_unify(Store, Left-Around, cyclic),
                 store_subsumes(Store, Left, Right),
                 \+ store_subsumes(Store, Right, Left),
                 store_statistics(Store, Work, _)
             )),
    assertion(Unified =@= Right),
    assertion(var(Y)).

test(unification_through_cycles_ends, Result == cyclic) :-
    unified(f(X, Y, X)-f(g(X), g(g(Y)), Y), Result).

test(memory_limit, error(resource_error(memory))) :-
    numlist(1, 100000, List),
    with_store(100000, Store, store_copy(Store, List, _)).

test(released_store, error(existence_error(nonterm_store, _))) :-
    in_store(Store, true),
    store_copy(Store, a, _).

test(not_a_store, error(type_error(nonterm_store, a))) :-
    store_copy(a, a, _).

:- end_tests(core).
