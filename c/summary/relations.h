/* The size relations of each member's answers. */
#ifndef NONTERM_SUMMARY_RELATIONS_H
#define NONTERM_SUMMARY_RELATIONS_H

#include "summary/component.h"

/* Starts from every relation of a few shapes, and drops those that some clause does not prove from
 * the rest. What is left holds by induction on the derivation of an answer. */
void infer_relations(Component *component);

/* Withdraws them all, after infer_relations has been stopped. */
void forget_relations(Component *component);

#endif
