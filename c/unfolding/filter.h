/* Sets of positions with associated terms (Definition 3.31), and what the paper does with them. */
#ifndef NONTERM_UNFOLDING_FILTER_H
#define NONTERM_UNFOLDING_FILTER_H

#include "match.h"
#include "unfolding/binary_clause.h"
#include "variable_set.h"

/* The filter of one predicate is an array with an item for each argument: the associated term of
 * a neutral position, and NULL for any other. The variables of each term are its own. */
typedef Term *Filter;

/* Scratch of the functions below. Zero it, and set the matcher and the store of the variables. */
typedef struct {
  Matcher *matcher;
  VariableSet variables;
} Filtering;

/* A copy of the filter of an atom's predicate that lives as long as the context. */
Filter filter_keep(Filtering *filtering, const Term *filter, uint32_t arity);

/* Makes every position neutral for any term. */
void filter_set_maximal(Filtering *filtering, Filter filter, uint32_t arity);

/* Definition 3.14, for two atoms of the filter's predicate. */
bool delta_more_general(Filtering *filtering, Term general, Term other, const Term *filter);

/* DN1: a neutral argument of head shares no variable with another. */
void drop_shared_positions(Filtering *filtering, Filter filter, Term head);

/* DN4: a neutral head argument may pass its variables only to neutral body arguments. Says
 * whether a position was dropped. The two filters may be the same. */
bool drop_leaking_positions(Filtering *filtering, Filter filter, const BinaryClause *clause,
                            const Term *body_filter);

/* Weakens filters, which is indexed by predicate, until it is DN for the clauses. */
void dna(Filtering *filtering, const BinaryClauses *clauses, const Filter *filters);

#endif
