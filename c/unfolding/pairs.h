/* Looping pairs (Definition 4.1), built as in Appendix A. */
#ifndef NONTERM_UNFOLDING_PAIRS_H
#define NONTERM_UNFOLDING_PAIRS_H

#include "unfolding/dictionary.h"

typedef struct LoopingPair LoopingPair;

/* The sequence is the clause of loop and then the sequence of rest. A clause cannot change the
 * filters of a lower component, so a pair holds only those of its own. */
struct LoopingPair {
  Loop loop;
  const LoopingPair *rest;
  uint32_t length;          /* of the start of the sequence that lies in the component */
  Filter *filters;          /* of the head of each of those clauses */
  const LoopingPair *rival; /* the previous pair with the same head and neutral positions */
  uint32_t number;
};

extern const LoopRules pair_rules;

/* One pair for each head and set of neutral positions, earliest first: one whose associated terms
 * no other's are more general than. The caller may free the items. */
Loops list_pairs(Dictionary *dictionary, uint32_t predicate);

#endif
