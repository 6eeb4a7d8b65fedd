/* Anti-unification. */
#ifndef NONTERM_SEARCH_GENERALISE_H
#define NONTERM_SEARCH_GENERALISE_H

#include "term.h"

typedef struct {
  Term left;
  Term right;
  uint32_t next; /* the argument to visit next */
} PairFrame;

/* Zero it and set the store. */
typedef struct {
  TermStore *store;
  VECTOR(PairFrame) frames;
  Terms built;
  Map results;
  uint32_t variables;
} Generaliser;

/* The most specific term of which both are instances. It is canonical. */
Term generalise(Generaliser *generaliser, Term left, Term right);

#endif
