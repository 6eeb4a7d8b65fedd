/* Measures for a cycle of calls along which an argument may grow for a while.
 *
 * An argument is followed through the component. Each member is measured by all the arguments that
 * come from it, each in the largest norm that stays bounded. Along a call that sum falls by some
 * gap, which may be negative. If no cycle has a negative total, the lengths of the shortest paths
 * are offsets with which no call rises. */
#ifndef NONTERM_SUMMARY_OFFSETS_H
#define NONTERM_SUMMARY_OFFSETS_H

#include "summary/component.h"

/* Follows the size of the argument of member at position, also into lists under listed_norms, and
 * fills measures, by member. False if it finds no offsets. The calls for one component share known,
 * which starts empty. */
bool find_shifted_measures(Component *component, uint64_t listed_norms, uint32_t member,
                           uint32_t position, Measure *measures, Map *known);

#endif
