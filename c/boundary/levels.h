/* The foreign predicates of analysis/termination/levels.pl. */
#ifndef NONTERM_BOUNDARY_LEVELS_H
#define NONTERM_BOUNDARY_LEVELS_H

void install_levels(void);

#endif
