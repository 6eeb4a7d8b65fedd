/* A path index over a growing list of atoms of one predicate. A query looks at the one path near
 * its root that leaves the fewest rows, so it finds every row that unifies with it, and others. */
#ifndef NONTERM_INDEX_H
#define NONTERM_INDEX_H

#include "term.h"

typedef struct {
  uint32_t row;
  uint32_t earlier; /* the previous posting of the same list, plus one */
} Posting;

/* A zeroed index is empty. Add an atom by pushing it on rows: queries index what they need. */
typedef struct {
  Terms rows;
  uint32_t indexed;
  Map lists; /* from a path and its symbol to a list's length and its last posting, plus one */
  VECTOR(Posting) postings;
} Index;

/* Replaces the contents of found by the candidates for query from row `first` on, in order. */
void index_candidates(Context *context, Index *index, Term query, uint32_t first, Numbers *found);

void index_release(Context *context, Index *index);

#endif
