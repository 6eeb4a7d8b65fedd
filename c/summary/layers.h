/* The layers of a component's clauses.
 *
 * A call fits only the clauses whose heads do not clash with it. The strongly connected parts of
 * that finer graph are layers, and no chain of calls goes up. So a call that fits only clauses of
 * lower layers is transient: it is made finitely often in a chain, and no rank need fall there. */
#ifndef NONTERM_SUMMARY_LAYERS_H
#define NONTERM_SUMMARY_LAYERS_H

#include "summary/component.h"

/* Gives the recursive clauses their layers, and says whether some edge is transient. */
bool find_layers(Component *component);

#endif
