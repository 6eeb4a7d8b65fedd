/* Looping classes, extended without running dna over whole sequences. */
#ifndef NONTERM_UNFOLDING_CLASSES_H
#define NONTERM_UNFOLDING_CLASSES_H

#include "unfolding/dictionary.h"

/* The associated term of a neutral position is the head's own argument. The record stands for
 * every class that keeps the firm positions and any of the other neutral ones. */
typedef struct {
  Loop loop;
  Filter firm;
  uint64_t signature; /* if every neutral position is firm, a hash of the filter; otherwise 0 */
} LoopClass;

extern const LoopRules class_rules;

#endif
