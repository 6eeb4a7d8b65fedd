/* The size-change graph of each edge: which measures of the callee the caller's measures bound. */
#ifndef NONTERM_SUMMARY_DESCENTS_H
#define NONTERM_SUMMARY_DESCENTS_H

#include "summary/component.h"

/* Gives the members their measures, and the edges their descents. */
void find_descents(Component *component);

#endif
