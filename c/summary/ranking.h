/* Lexicographic ranks, and the terminating modes that they prove. */
#ifndef NONTERM_SUMMARY_RANKING_H
#define NONTERM_SUMMARY_RANKING_H

#include "summary/component.h"

/* Adds to the component each ranking that it finds with a new mode, and those modes to the members.
 * With exempting, an edge that is exempt in some modes is not ranked, and counts only in those. */
void find_rankings(Component *component, bool exempting);

#endif
