/* The search for an infinite left derivation: a stem from the root to a recursive call, and a cycle
 * from that call which repeats for ever. */
#ifndef NONTERM_SEARCH_SEARCH_H
#define NONTERM_SEARCH_SEARCH_H

#include "match.h"
#include "search/frontier.h"
#include "search/recurrence.h"

typedef struct Search {
  Rules rules;
  Frontier frontier;
  Recurrence recurrence;
  Matcher *matcher;
  Map anchors; /* how many cycles have been started at each site */
  State *loop; /* the end of the cycle that was found, or NULL */
  Term pattern;
} Search;

Search *search_create(Bindings *bindings, Matcher *matcher);

/* Looks for a loop of goal, where the variables of ground stand for ground terms. Runs once. Says
 * whether it ended within `work`: with a loop, or with nothing left to try. */
bool search_run(Search *search, Term goal, Term ground, uint64_t work, uint32_t lemmas);

#endif
