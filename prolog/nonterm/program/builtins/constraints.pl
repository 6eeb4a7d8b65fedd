:- module(nonterm_builtins_constraints, []).
:- use_module(notation).

/** <module> CLP(FD)

Propagation ends: a domain with both bounds can shrink only so often, and one without passes on a
change of each bound, and of the span of its holes, just once between two goals. The flag
`clpfd_propagation` lifts that limit, and then none of these entries is used. The global
constraints and labelling raise on a partial list, and labelling on an infinite domain.
*/

:- multifile nonterm_program_builtins:entry/4, nonterm_program_builtins:no_entry/4.

term_expansion(Term, Clauses) :-
    expand_entries(Term, Clauses).

entry('#='(X, Y), [relates(X =:= Y), solves(X, Y), solves(Y, X)]).
entry('#\\='(X, Y), [relates(X =\= Y)]).
entry('#<'(X, Y), [relates(X < Y)]).
entry('#>'(X, Y), [relates(X > Y)]).
entry('#=<'(X, Y), [relates(X =< Y)]).
entry('#>='(X, Y), [relates(X >= Y)]).
entries([posts, constraint(fd)],
        [ '#\\'(_), '#\\'(_, _), '#<==>'(_, _), '#==>'(_, _), '#<=='(_, _), '#\\/'(_, _),
          '#/\\'(_, _), in(_, ground), ins(list, ground), in_set(_, _), all_different(list),
          all_distinct(list), sum(list, atom, _), scalar_product(ground_list, list, atom, _),
          tuples_in(list, ground_list), lex_chain(list), serialized(list, ground_list),
          global_cardinality(list, list), global_cardinality(list, list, _), circuit(list),
          cumulative(list), cumulative(list, _), disjoint2(list), element(_, list, _),
          chain(list, atom), zcompare(_, _, _), indomain(integer), label(ground_list) ]).
entry(labeling(Options, Variables:list),
      [posts, constraint(fd), requires(labels_all(Options, Variables))]).
entry(automaton(list, Nodes, Arcs),
      [ library(clpfd), terminates([ground(Nodes), ground(Arcs)]), delays, constraint(fd),
        disturbs(unification) ]).
entries([looks, semidet, library(clpfd)],
        [ fd_var(_), fd_inf(_, atomic), fd_sup(_, atomic), fd_size(_, atomic), fd_dom(_, ground),
          fd_degree(_, integer) ]).
entry(transpose(Rows:list, Columns:list), [looks, library(clpfd), holds(Rows, Columns)]).
