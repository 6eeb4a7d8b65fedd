/* One-way matching. The variables of the instance are constants, even where the general term has
 * variables of the same numbers, so nothing needs renaming apart. */
#ifndef NONTERM_MATCH_H
#define NONTERM_MATCH_H

#include "term.h"

typedef struct {
  Term term;
  uint64_t attempt; /* the image holds during this attempt */
} Image;

/* Zero it and set the store. */
typedef struct {
  TermStore *store;
  VECTOR(Image) images; /* by variable */
  uint64_t attempt;
  uint64_t steps;
  Terms pairs;
  Map matched;
} Matcher;

/* Starts again from the empty substitution. */
void match_start(Matcher *matcher);

/* Extends the substitution so that it takes general to instance. After false, start again. */
bool match(Matcher *matcher, Term general, Term instance);

/* What the substitution makes of a variable, or NULL. */
Term match_image(const Matcher *matcher, uint32_t variable);

/* A match of its own. */
static inline bool more_general(Matcher *matcher, Term general, Term instance) {
  match_start(matcher);
  return match(matcher, general, instance);
}

#endif
