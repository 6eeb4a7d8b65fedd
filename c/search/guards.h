/* Cycles that would repeat but for guards whose proofs get longer each round.
 *
 * Those guards join the pattern, as an invariant. They hold in the first round, which has been
 * derived. It remains to prove the guards of the next round from those of this one. */
#ifndef NONTERM_SEARCH_GUARDS_H
#define NONTERM_SEARCH_GUARDS_H

#include "search/frontier.h"
#include "search/recurrence.h"

enum { MOST_GUARDS = 4 };

/* A cycle that repeats. With guards, the heads of actual and pattern are tuples of the call and the
 * guards. */
typedef struct {
  State *anchor;
  Term actual;  /* the resolvent at the end of the first round */
  Term pattern; /* from find_recurrence */
  uint32_t guards;
  Steps cycle;
  Steps first_proof; /* of the guards on entry */
  Steps next_proof;  /* of the guards of the next round */
} Loop;

typedef struct {
  uint32_t start; /* the steps of the path that prove a guard */
  uint32_t end;
} Span;

typedef struct {
  Term resolvent;
  const Rule *rule;
  uint32_t parent;
} ProofNode;

/* Zero it and set the two pointers. */
typedef struct {
  Frontier *frontier;
  Recurrence *recurrence;
  States path;
  Span spans[MOST_GUARDS];
  uint32_t count;
  Rule assumptions[MOST_GUARDS]; /* labelled by a tuple of the guard's number, from 1 */
  VECTOR(ProofNode) nodes;
  Terms parts;
} Guards;

/* end closes a cycle. Fills in all of loop but its anchor, if the cycle repeats with guards. */
bool find_guarded_loop(Guards *guards, State *end, Loop *loop);

#endif
