/* Binary clauses. Predicates are numbered, because two of them may share a name and an arity. */
#ifndef NONTERM_UNFOLDING_BINARY_CLAUSE_H
#define NONTERM_UNFOLDING_BINARY_CLAUSE_H

#include "term.h"

typedef struct {
  Term head;
  Term body; /* NULL in a fact */
  uint32_t caller;
  uint32_t callee;
} BinaryClause;

typedef VECTOR(const BinaryClause *) BinaryClauses;

#endif
