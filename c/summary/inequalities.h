/* What the goals of a clause say about sizes, indexed for the search of proofs. */
#ifndef NONTERM_SUMMARY_INEQUALITIES_H
#define NONTERM_SUMMARY_INEQUALITIES_H

#include "summary/component.h"

/* In a reach: the dimension may be bounded by a constant. */
enum { REACH_CONSTANT = MOST_POSITIONS };

/* Where a clause lists the inequalities that help to get rid of a summand. */
static inline uint32_t bounds_key(Summand summand) {
  return 2 * summand.dimension + (summand.coefficient < 0);
}

/* States that larger is at least smaller plus gap. A size that is on both sides stays there,
 * since it may be infinite. */
void set_sides(Component *component, Inequality *inequality, const Form *larger,
               const Form *smaller, int64_t gap);

/* Sets the bounds and the reach of clause from the relations that its callees state now. */
void index_inequalities(Component *component, Clause *clause);

/* No proof bounds form by the head arguments at these positions unless this holds. */
bool may_reach(const Clause *clause, const Form *form, uint64_t positions);

/* The sum of a norm over the arguments at some positions. */
const Form *sum_of_norms(Component *component, Argument *arguments, Norm norm, uint64_t positions);

/* NULL if a counter has no value. */
const Form *measure_form(Component *component, const Measure *measure, Argument *arguments);

#endif
