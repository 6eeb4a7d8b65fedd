/* Terms crossing the boundary. Both directions keep sharing and take any depth. */
#ifndef NONTERM_BOUNDARY_TRANSFER_H
#define NONTERM_BOUNDARY_TRANSFER_H

#include "boundary/store.h"

/* The canonical copy of source, without attributes. A cyclic term is a type error. */
Term import_term(Store *store, term_t source);

/* The same for a term that must have two arguments. */
Term import_pair(Store *store, term_t source);

/* Puts term in target, with fresh variables. A tuple becomes a list, so several terms that share
 * variables go out as one tuple. */
void export_term(Store *store, Term term, term_t target);

/* Unifies target with an export of term. */
bool unify_exported(Store *store, term_t target, Term term);

#endif
