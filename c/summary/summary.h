/* The fast pass over one component. */
#ifndef NONTERM_SUMMARY_SUMMARY_H
#define NONTERM_SUMMARY_SUMMARY_H

#include "summary/component.h"

/* Fills in the dependencies, relations and modes of the members, and the rankings. Each of the
 * three stages may do budget units of work. One that needs more claims less, and sets over_budget.
 */
void summarise(Component *component, uint64_t budget);

/* The goal is why member has no ground mode, or one of the reasons. */
bool blocks(Component *component, const Predicate *member, const Step *step, const Edge *edge);

#endif
