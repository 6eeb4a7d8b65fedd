/* Most general unifiers, with the occurs check. */
#ifndef NONTERM_UNIFY_H
#define NONTERM_UNIFY_H

#include "bindings.h"

typedef enum {
  UNIFY_CLASH,  /* Prolog fails too */
  UNIFY_CYCLIC, /* only the occurs check fails: Prolog succeeds, with a cyclic term */
  UNIFY_SUCCESS
} Unification;

/* Extends the bindings by an mgu on success, and otherwise leaves them as they were. Of two
 * variables, the one in the later slot is bound. */
Unification unify(Bindings *bindings, Instance left, Instance right);

static inline bool unifies(Bindings *bindings, Instance left, Instance right) {
  return unify(bindings, left, right) == UNIFY_SUCCESS;
}

#endif
