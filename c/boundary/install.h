/* Each group of foreign predicates has one function that registers it, called by install.c. */
#ifndef NONTERM_BOUNDARY_INSTALL_H
#define NONTERM_BOUNDARY_INSTALL_H

void install_levels(void);
void install_process(void);
void install_search(void);
void install_store(void);
void install_summary(void);
void install_terms(void);
void install_filters(void);
void install_unfolding(void);

#endif
