/* Threads through size-change graphs: one measure for each member of a cycle of calls, such that
 * none rises along an edge and one falls. */
#ifndef NONTERM_SUMMARY_THREADS_H
#define NONTERM_SUMMARY_THREADS_H

#include "summary/component.h"

typedef struct {
  uint32_t member;
  uint32_t measure;
} Candidate;

typedef struct {
  Component *component;
  bool *live;             /* by edge: it is still to be ranked */
  uint64_t *banned;       /* by member: no measure may read these positions */
  const Descent **chosen; /* by edge */
  uint32_t *offsets;      /* by member, of its measures in the next two */
  bool *possible;
  uint32_t *supported;
  uint32_t stamp;
  uint32_t *left; /* by member, how many measures are possible */
  VECTOR(Candidate) removed;
  Numbers changed;
} Threads;

void threads_init(Threads *threads, Component *component);

/* Chooses a descent for each of edges, which are the live edges of a strongly connected graph.
 * Returns an edge whose descent is strict, or NULL if it finds no such choice. */
const uint32_t *choose_thread(Threads *threads, const uint32_t *edges, uint32_t count);

#endif
