/* Proofs that one sum of norms is at most another.
 *
 * A proof rewrites the smaller side upwards, by one inequality of the clause at a time, until the
 * larger side covers it term by term. It never cancels a size, so it holds for the infinite sizes
 * of cyclic terms too. At a disjunction it may go on in each branch separately. */
#ifndef NONTERM_SUMMARY_PROOF_H
#define NONTERM_SUMMARY_PROOF_H

#include "summary/component.h"

/* At the end of a proof both inequality and either are NULL. */
struct Proof {
  const Inequality *inequality;
  const Proof *rest;
  const Step *either;
  const Proof **cases; /* by branch; NULL for one that is skipped */
};

/* larger, a sum over the head arguments at positions, is at least smaller plus gap. */
typedef struct {
  const Clause *clause; /* with its inequalities indexed */
  const Step *call;     /* the claim is made just before this step, or if NULL at the end */
  const Form *larger;
  uint64_t positions;
  const Form *smaller; /* NULL: some constant */
  int64_t gap;
} Claim;

/* NULL if a short search finds none. Only at a call does a proof rely on arithmetic. */
const Proof *prove(Component *component, const Claim *claim);

#endif
