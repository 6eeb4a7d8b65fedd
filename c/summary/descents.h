/* The size-change graph of each edge: which measures of the callee the caller's measures bound. */
#ifndef NONTERM_SUMMARY_DESCENTS_H
#define NONTERM_SUMMARY_DESCENTS_H

#include "summary/component.h"

/* Gives the members their measures and the edges their descents. With sums, a measure may also be
 * the sum of two sizes. What an earlier call has made stays valid. */
void find_descents(Component *component, bool sums);

uint64_t measure_positions(const Measure *measure);

#endif
