/* How the levels of each member's answers depend on each other. */
#ifndef NONTERM_SUMMARY_DEPENDENCIES_H
#define NONTERM_SUMMARY_DEPENDENCIES_H

#include "summary/component.h"

/* Sets the dependencies of the members to a least fixpoint. With those it finds the dead branches,
 * the edges, and when the other goals terminate. */
void infer_dependencies(Component *component);

#endif
