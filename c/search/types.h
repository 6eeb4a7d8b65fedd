/* Guesses of types, to choose the constants of a witness. Two places have one type if a variable
 * or a call connects them. Nothing rests on the guess but the looks of the witness. */
#ifndef NONTERM_SEARCH_TYPES_H
#define NONTERM_SEARCH_TYPES_H

#include "search/rules.h"

/* A tuple with a sample for each variable of goal: a constant of its type, else a functor of its
 * type over variables, else a variable. */
Term sample_values(const Rules *rules, Term goal);

#endif
