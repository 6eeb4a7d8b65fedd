/* Whether a derivation from a call to a call of the same predicate can be repeated for ever.
 *
 * Unify the last call with a copy of the first. A variable of the first call that this leaves alone
 * is *carried*: the derivation accepts any value for it, and passes on another. One that gets bound
 * is *pumped*: each round instantiates it further, so it must be free, and must come back free.
 * check/derivation/recurrence.pl has the exact condition and its proof. */
#ifndef NONTERM_SEARCH_RECURRENCE_H
#define NONTERM_SEARCH_RECURRENCE_H

#include "search/generalise.h"
#include "search/resolvent.h"

typedef struct {
  uint32_t user; /* this variable's value mentions */
  uint32_t used; /* this one's */
} Dependency;

/* Zero it and set the bindings and the generaliser's store. */
typedef struct {
  Bindings *bindings;
  Generaliser generaliser;
  Terms before; /* by variable of the head: its value in one round, in the next, and on entry */
  Terms after;
  Terms entry;
  Numbers pumped; /* by variable of the head: a flag */
  Numbers owners; /* by variable of the values: the variable of the head that it stands for */
  Numbers numbers;
  Numbers reached;
  VECTOR(Dependency) dependencies;
} Recurrence;

/* actual is a resolvent whose one goal calls its origin's predicate, and general comes from the
 * same steps. If they repeat from an instance of that origin, which keeps the pumped variables out
 * of its ground terms, returns a tuple of a head and a tuple of its pumped variables. Else NULL. */
Term find_recurrence(Recurrence *recurrence, Term actual, Term general);

#endif
