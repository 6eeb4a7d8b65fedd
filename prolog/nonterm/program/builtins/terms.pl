:- module(nonterm_builtins_terms, []).
:- use_module(notation).

/** <module> Built-ins on terms, lists and dicts
*/

:- multifile nonterm_program_builtins:entry/4, nonterm_program_builtins:no_entry/4.

term_expansion(Term, Clauses) :-
    expand_entries(Term, Clauses).

% Unification and comparison
entry(X = Y, [function, safe([]), logical, size(same(X, Y)), alike(X, Y)]).
entry(unify_with_occurs_check(X, Y), [function, safe([]), size(same(X, Y)), alike(X, Y)]).
entry(X == Y, [test, size(same(X, Y)), alike(X, Y)]).
entry(X \= Y, [test, negates(X = Y)]).
entry(X \== Y, [test, negates(X == Y)]).
entries([test], [_ =@= _, _ \=@= _, ?=(_, _), subsumes_term(_, _)]).
entry(dif(X, Y), [library(dif), acts, safe([]), logical, delays, negates(X == Y)]).
entries([acts, safe([]), binds([]), exact([ground(X), ground(Y)])],
        [X @< Y, X @> Y, X @=< Y, X @>= Y]).
entry(compare(O:atom, X, Y),
      [ acts, exact([ground(X), ground(Y)]), binds([O]),
        yields([], O, union([const(<), const(=), const(>)])) ]).
entry(same_term(X, Y), [looks, semidet, safe([]), binds([]), size(same(X, Y)), alike(X, Y)]).
entry(unifiable(X, Y, L:list), [looks, semidet, holds(X-Y, L)]).

% Type tests
entry(var(X), [test, test(var, X)]).
entry(nonvar(X:nonvar), [test, test(nonvar, X)]).
entry(atom(X:atom), [test, test(atom, X)]).
entry(atomic(X:atomic), [test, test(atomic, X)]).
entry(number(X:number), [test, test(number, X)]).
entry(integer(X:integer), [test, test(integer, X)]).
entry(float(X:number), [test, test(float, X)]).
entry(string(X:string), [test, test(string, X)]).
entry(compound(X:nonvar), [test, test(compound, X)]).
entry(is_list(X:list), [test, test(is_list, X)]).
entry(ground(X:ground), [test, test(ground, X)]).
entries([test], [ rational(number), callable(nonvar), is_dict(nonvar), acyclic_term(_),
                  cyclic_term(_), is_most_general_term(nonvar) ]).
entry(rational(number, integer, integer), [function]).
entry(blob(atomic, atom), [function]).
entry(nonground(_, _), [function]).

% Taking apart and building
entry(functor(T:nonvar, atomic, N:nonneg),
      [function, safe([atomic(T)]), size(indexes(N, T)), inspects([nonvar(T)], T)]).
entry(functor(T:nonvar, atomic, integer, _), [looks, semidet, inspects([nonvar(T)], T)]).
entry(arg(N:integer, T:nonvar, A),
      [pure, size(inside(A, T)), size(indexes(N, T)), value(N >= 1), holds(T, A), inspects([], T)]).
entry((T:nonvar) =.. (L:list),
      [function, size(spreads(L, T)), alike(T, L), inspects([nonvar(T)], T)]).
entry(compound_name_arity(T:nonvar, atomic, N:nonneg),
      [function, size(indexes(N, T)), inspects([nonvar(T)], T)]).
entry(compound_name_arguments(T:nonvar, N:atomic, L:list),
      [function, size(spreads([N|L], T)), alike(T, L), inspects([nonvar(T)], T)]).
entries([function, safe([]), copies(X, Y), binds([Y]), succeeds([var(Y)])],
        [copy_term(X, Y), copy_term_nat(X, Y), duplicate_term(X, Y)]).
entries([looks, semidet], [ copy_term(_, _, _, _), copy_term_nat(_, _, _, _),
                            size_abstract_term(ground, _, _) ]).
entry(term_variables(T, L:list), [function, holds(T, L), succeeds([var(L)])]).
entry(term_variables(T, L, Tail), [function, holds(T-Tail, L)]).
entry(term_singletons(T, L:list), [looks, semidet, holds(T, L)]).
entry(numbervars(T:ground, S:number, E:integer), [function, requires(no_fraction(T-S, E))]).
entry(numbervars(_, number, number, _), [looks, semidet]).
entry(var_number(ground, ground), [looks, semidet]).
% The hash of a compound may depend on the order of the keys in a dict.
entries([looks, semidet, exact([atomic(T)])],
        [term_hash(T, _), variant_hash(T, atomic), variant_sha1(T, atom)]).
entry(term_hash(_, ground, ground, _), [looks, semidet]).
entries([looks, semidet], ['$term_size'(_, _, integer), '$head_name_arity'(nonvar, _, _)]).
entry(strip_module(Q, atom, T), [looks, semidet, size(within(T, Q)), alike(Q, T)]).

% Attributes. Those that add one are in control.pl.
entries([looks, semidet], [attvar(_), term_attvars(_, list)]).
entries([looks, semidet, shares], [get_attr(_, _, _), get_attrs(_, _), frozen(_, _)]).
entry(copy_term(_, _, list), [acts, requires(unmentioned([put_attr, put_attrs]))]).
entry(del_attr(_, Module:atomic), [acts, requires(own_attribute(Module)), disturbs(unification)]).

% Lists
entry(length(L:list, N:nonneg),
      [ terminates([list(L)]), terminates([spine(L)]), terminates([ground(L)]),
        terminates([nonvar(N)]), terminates([ground(N)]), exact, size(counts(N, L)),
        succeeds([list(L), var(N)]) ]).
entry(memberchk(X, L), [function, safe([list(L)]), size(within(X, L)), holds(L, X)]).
entries([ acts, exact([ground(L)]), size(picks(S, L)), holds(L, S), safe([list(L)]),
          succeeds([list(L), var(S)]) ],
        [sort(L:list, S:list), msort(L:list, S:list)]).
entries([acts, exact([ground(L)]), size(picks(S, L)), holds(L, S)],
        [keysort(L:list, S:list), sort(_, _, L:list, S:list)]).
entry('$member'(X, L), [terminates([list(L)]), terminates([ground(L)]), exact, holds(L, X)]).
entry('$skip_list'(nonneg, L, T), [function, safe([]), size(within(T, L)), holds(L, T)]).
entry('$seek_list'(I:number, L, J:integer, T),
      [function, requires(no_fraction(I, J)), size(within(T, L)), holds(L, T)]).
entry('$filled_array'(T:nonvar, atomic, ground, V), [looks, semidet, holds(V, T)]).
entry('$btree_find_node'(_, T, ground, N, atom),
      [looks, semidet, assumes(finite_terms), size(within(N, T)), holds(T, N), inspects([], T)]).
entries([looks, semidet], [ '$is_char'(atom), '$is_char_code'(integer),
                            '$is_char_list'(ground_list, number),
                            '$is_code_list'(ground_list, number) ]).

% Dicts. The order of their keys is that of the atoms' addresses.
entry(is_dict(D:nonvar, Tag), [function, holds(D, Tag), size(inside(Tag, D))]).
entry(get_dict(K:atomic, D:nonvar, V),
      [ends, effect_free, exact([atomic(K)]), size(inside(V, D)), holds(D, V), inspects([], D)]).
entries([function], [put_dict(_, _, nonvar), put_dict(atomic, _, _, nonvar)]).
entry(del_dict(K:atomic, D, V, Rest),
      [ends, effect_free, exact([atomic(K)]), holds(D, V), holds(D, Rest)]).
entry(dict_pairs(D:nonvar, Tag, Pairs),
      [ function, holds(D, Pairs), holds(Tag-Pairs, D), type([var(Pairs)], Pairs, list(any)),
        gives([], [spine(Pairs)]), size(parts(Pairs, D)) ]).    % D may be a list of pairs too
entry(dict_create(D:nonvar, Tag, Pairs), [function, holds(Tag-Pairs, D)]).
entry(dict_same_keys(_, _), [looks, semidet]).
entry(Part :< D, [function, holds(D, Part)]).
entry(_ >:< _, [function]).
entry(select_dict(Part, D, _), [function, holds(D, Part)]).

no_entry(side_effect, changes_terms,
         [ setarg/3, nb_setarg/3, nb_linkarg/3, b_set_dict/3, nb_set_dict/3, nb_link_dict/3,
           nb_linkval/2, '$unbind_template'/1, '$factorize_term'/3, '$btree_insert'/[3, 4] ]).
no_entry(coroutine, delays, [put_attrs/2, del_attrs/1, '$freeze'/2, '$suspend'/3, undo/1]).
no_entry(foreign, not_modelled, [get_dict/5]).
