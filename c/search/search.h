/* The search for an infinite left derivation: a stem from the root to a recursive call, and a cycle
 * from that call which repeats for ever. */
#ifndef NONTERM_SEARCH_SEARCH_H
#define NONTERM_SEARCH_SEARCH_H

#include "match.h"
#include "search/guards.h"

typedef struct Search {
  Rules rules;
  Frontier frontier;
  Recurrence recurrence;
  Guards guards;
  Matcher *matcher;
  Map anchors;         /* how many cycles have been started at each site */
  uint64_t start;      /* the work done before the first stem */
  uint64_t guard_work; /* the work spent on guards since */
  Loop loop;           /* its anchor is NULL until one is found */
} Search;

Search *search_create(Bindings *bindings, Matcher *matcher);

/* Looks for a loop of goal, where the variables of ground stand for ground terms. Runs once. Says
 * whether it ended within `work`: with a loop, or with nothing left to try. */
bool search_run(Search *search, Term goal, Term ground, uint64_t work, uint32_t lemmas);

#endif
