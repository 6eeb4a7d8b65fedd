/* What the search found, as a term. */
#ifndef NONTERM_SEARCH_CERTIFICATE_H
#define NONTERM_SEARCH_CERTIFICATE_H

#include "search/search.h"

/* A tuple of: the instance of the root that enters the cycle, with its pumped variables; the number
 * of the cycle's predicate, with the pattern; the labels of the stem; those of the cycle; and the
 * lemmas that they use, each a tuple of label, predicate number, answer and labels. The parts must
 * be renamed apart. */
Term loop_certificate(Search *search);

#endif
