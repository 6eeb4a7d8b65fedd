/* What a dictionary of classes says about one predicate. */
#ifndef NONTERM_UNFOLDING_CONDITIONS_H
#define NONTERM_UNFOLDING_CONDITIONS_H

#include "unfolding/classes.h"

/* The looping conditions, earliest first, without those that lie inside an earlier one. The
 * caller may free the items. */
Loops list_conditions(Dictionary *dictionary, uint32_t predicate);

/* One loop for each distinct looping mode of Figure 1. The caller may free the items. */
Loops list_modes(Dictionary *dictionary, uint32_t predicate);

static inline bool mode_has(const Loop *loop, uint32_t position) {
  return loop->filter[position] || is_ground(loop->clause->head->arguments[position]);
}

#endif
