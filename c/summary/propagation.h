/* A walk through a clause for all modes at once.
 *
 * Each level of each variable has the condition on the head's arguments under which it is known.
 * The steps that have been passed stay active, so that a later goal can ground an earlier one's
 * output. A disjunction gives what all its branches give. */
#ifndef NONTERM_SUMMARY_PROPAGATION_H
#define NONTERM_SUMMARY_PROPAGATION_H

#include "summary/component.h"

typedef struct {
  Step *step;
  uint32_t next; /* one more than the index of the variable's next watcher; 0 at the end */
} Watcher;

typedef struct {
  uint32_t index;
  uint32_t watcher;    /* the first watcher of variable index was this */
  Condition condition; /* unless this is set: then it was known[index] */
} Change;

/* Zero it and set the component. */
typedef struct {
  Component *component;
  bool observing; /* record the edges, and when each goal terminates */
  Clause *clause;
  VECTOR(Condition) known; /* by variable and level, and last when this point is not reached */
  Numbers first_watchers;
  VECTOR(Watcher) watchers;
  VECTOR(Change) trail;
  VECTOR(Step *) agenda;
  VECTOR(Condition) joined;
} Propagation;

void walk_clause(Propagation *propagation, Clause *clause);

/* At the end of the walk: when argument has this level, and when the clause has no answer. */
Condition level_known(Propagation *propagation, const Argument *argument, Level level);
Condition unreached(const Propagation *propagation);

#endif
