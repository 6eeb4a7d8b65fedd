/* A component crossing the boundary, in the terms that analysis/summaries/component.pl describes.
 */
#ifndef NONTERM_BOUNDARY_SUMMARY_H
#define NONTERM_BOUNDARY_SUMMARY_H

#include "boundary/vocabulary.h"
#include "summary/component.h"

/* False if branches are nested too deeply. A term of another shape is a domain error. */
bool read_component(Store *store, Component *component, term_t clauses, term_t predicates,
                    term_t assumable);

/* The list of the members' results. */
Term component_results(Store *store, Component *component);

#endif
