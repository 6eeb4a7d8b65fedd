/* What the search found, as a term. */
#ifndef NONTERM_SEARCH_CERTIFICATE_H
#define NONTERM_SEARCH_CERTIFICATE_H

#include "search/search.h"

/* A tuple of these parts, which are to be renamed apart:
 * - the instance of the root that enters the cycle, and its pumped variables;
 * - the pattern's call and guards, and its pumped variables;
 * - the labels of the stem, of the guards' first proof, of the cycle and of their next proof;
 * - the lemmas that these use, each with its label, its answer and the labels of its proof.
 * A call is a tuple of its predicate's number and its arguments. */
Term loop_certificate(Search *search);

#endif
