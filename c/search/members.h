/* A small member for each type, from the program's own constants where it has any. */
#ifndef NONTERM_SEARCH_MEMBERS_H
#define NONTERM_SEARCH_MEMBERS_H

#include "search/types.h"

/* A type that would be empty gets a customary constant as a new alternative. */
void choose_members(Typing *typing);

/* A tuple with a member for each variable of the goal of infer_types. */
Term variable_members(Typing *typing, Term goal);

/* A pair of tuples. The first has the types of the arguments of each predicate, as numbers. The
 * second has the number, the member and the alternatives of each type, whose arguments are numbers
 * too. */
Term type_grammar(Typing *typing, const Rules *rules);

#endif
