/* The candidates for the elements of a rank. */
#ifndef NONTERM_SUMMARY_MEASURES_H
#define NONTERM_SUMMARY_MEASURES_H

#include "summary/component.h"

/* Indexes the inequalities of the recursive clauses, and gives each member its measures. */
void propose_measures(Component *component);

#endif
