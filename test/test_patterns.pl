:- module(test_patterns, []).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/analysis/types').
:- use_module('../prolog/nonterm/program/patterns').
:- use_module('../prolog/nonterm/source').

program([ tree(nil), (tree(node(L, _, R)) :- tree(L), tree(R)),
          even(0), (even(s(N)) :- odd(N)), (odd(s(N)) :- even(N)),
          (digit(D) :- integer(D), D >= 0, 10 > D),
          (colour(C) :- member(C, [red, green])),
          (rose(T) :- T = rose(Label, Children), atom(Label), maplist(rose, Children)),
          (value(V) :- number(V) ; is_list(V) ; value(V)),
          twin(f(X, X)),
          (both(X) :- even(X), odd(X)),
          (first(a) :- !), first(b),
          (positive(X) :- X > 0),
          (late(X) :- integer(Y), X = f(Y)),
          (endless(s(X)) :- endless(X)),
          (counting(X) :- from(X, 0)), from(X, X), (from(X, N) :- from(X, s(N)))
        ]).

source(Source) :-
    program(Clauses),
    load_source(user, [clauses(Clauses)], Source).

reads(Written, Argument) :-
    source(Source),
    pattern_arguments(Source, user, p(Written), [Argument]).

message(Written, Message) :-
    catch(reads(Written, _), error(domain_error(mode_symbol, Written), context(_, Message)), true),
    atom(Message).

:- begin_tests(patterns).

test(symbols, Arguments =@= [ground, any, ground, any, var, term(plus(_))]) :-
    source(Source),
    pattern_arguments(Source, user, p(+, -, i, ?, var, =(plus(_))), Arguments).

test(as_must_be,
     forall(member(Written, [ integer, nonneg, positive_integer, between(-1, 1), between(1, inf),
                              number, atom, atomic, string, boolean, oneof([a, 1, f(a)]), codes,
                              pair, ground, any, list, list(integer), list(list(atom)) ]))) :-
    reads(Written, Type),
    forall(member(Term, [ _, a, ab, true, [], "s", -1, 0, 1, 2, 0.5, f(a), f(_), _-_, [_], [a|_],
                          [0], [97], [-1], [[a], []] ]),
           ( is_of_type(Written, Term) -> type_member(Term, Type) ; \+ type_member(Term, Type) )),
    type_argument(Type, Back),
    reads(Back, Again),
    type_equal(Again, Type).

test(chars_lie_between) :-
    source(Source),
    pattern_arguments(Source, user, p(chars), [Outer]),
    pattern_inner_arguments(Source, user, p(chars), [Inner]),
    type_member(['\u03BB'], Outer),
    type_member([a, ' ', '1'], Inner),
    \+ type_member([ab], Inner).

defined(tree, [nil, node(nil, _, nil)], [_, node(_, a, nil)]).
defined(+tree, [node(nil, a, nil)], [node(nil, _, nil)]).
defined(list(even), [[0, s(s(0))]], [[s(0)], [_]]).
defined(digit, [0, 9], [-1, 10, 1.0]).
defined(colour, [red, green], [blue, _]).
defined(rose, [rose(a, [rose(b, [])])], [rose(1, []), rose(a, [a]), rose(a, _)]).
defined(value, [0.5, [_]], [a]).

test(defined, forall(defined(Written, Members, Others))) :-
    reads(Written, Type),
    forall(member(Term, Members), type_member(Term, Type)),
    forall(member(Term, Others), \+ type_member(Term, Type)).

refused(integre, 'argument 1 of p/1: the type integre is unknown').
refused(integre, 'nonneg').
refused(list(float), 'float is unknown').
refused(twin, 'clause 1 of twin/1 repeats a variable').
refused(both, 'two types').
refused(first, 'a cut').
refused(positive, 'calls (>)/2').
refused(late, 'calls integer/1').
refused(endless, 'empty').
refused(counting, 'too large').
refused(list(var), 'whole argument').
refused(between(2, 1), 'L =< H').
refused(between(0.0, 1.0), 'needs integers').
refused(oneof([]), 'not empty').

test(refused, forall(refused(Written, Part))) :-
    message(Written, Message),
    once(sub_atom(Message, _, _, _, Part)).

test(unbound, [forall(member(Written, [_, list(_), between(1, _)])), error(instantiation_error)]) :-
    reads(Written, _).

test(syntax_alone, error(domain_error(mode_symbol, f(x)))) :-
    check_pattern_syntax(p(tree, f(x))).

words(nonneg, "an integer of at least 0").
words(list, "a list, whatever its elements").
words(+list, "a list of ground terms").
words(list(between(1, 9)), "a list of integers from 1 to 9").
words(oneof([a, b, 'C']), "'C', a or b").
words(tree, "a term of the type T = nil | node(T, _, T)").
words(list(colour), "a list in which each element is green or red").

test(words, [forall(words(Written, Expected)), Words == Expected]) :-
    reads(Written, Type),
    type_words(Type, Words).

test(documented, Types == [integer(unbounded, unbounded), compound(-, [atom, any])]) :-
    source(Source),
    findall(Type,
            (   member(Written, [int, stream, twin, list(option), a, atom-_]),
                documented_type(Source, user, Written, Type)
            ),
            Types).

:- end_tests(patterns).
