/* Sets of variables, to ask whether terms share any. Zero one and set the store. */
#ifndef NONTERM_VARIABLE_SET_H
#define NONTERM_VARIABLE_SET_H

#include "term.h"

typedef struct {
  TermStore *store;
  uint64_t low; /* the variables that a term's own mask gives exactly */
  Map high;
  Numbers scratch;
} VariableSet;

void variable_set_clear(VariableSet *set);
void variable_set_add(VariableSet *set, Term term);
bool variable_set_meets(VariableSet *set, Term term);

#endif
