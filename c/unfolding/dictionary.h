/* Closes a set of loops under "the body of this clause lies in that loop's class".
 *
 * What a loop records, and how a clause extends it, is left to the rules: pairs.c follows
 * Appendix A to the letter, and classes.c keeps only what the looping conditions need. */
#ifndef NONTERM_UNFOLDING_DICTIONARY_H
#define NONTERM_UNFOLDING_DICTIONARY_H

#include "unfolding/filter.h"
#include "unfolding/unfolder.h"

/* The head of clause loops, and so does whatever is more general than it under filter. Rules
 * embed this as the first member of a larger record. */
typedef struct {
  const BinaryClause *clause;
  Filter filter;
} Loop;

typedef VECTOR(const Loop *) Loops;

/* The clauses whose bodies are variants of one atom. */
typedef struct {
  BinaryClauses clauses;
  Loops loops; /* that the atom lies in, one for each effect */
} CallGroup;

typedef struct {
  Loops loops; /* earliest first */
  Index heads; /* of the loops that the calls have been tried against */
  VECTOR(CallGroup) groups;
  Index bodies; /* of the groups */
} Section;

typedef struct Dictionary Dictionary;

typedef struct {
  /* The filter of a clause that calls its own predicate in a loop is DN for it: add the loop. */
  void (*start)(Dictionary *dictionary, const BinaryClause *clause, const Term *filter);
  /* Whether body lies in the class of loop. Loops of equal effect extend its clauses alike. */
  bool (*enters)(Dictionary *dictionary, Term body, const Loop *loop, uint64_t *effect);
  /* The body of clause has entered loop: add the longer loop, if it is new. */
  void (*extend)(Dictionary *dictionary, const BinaryClause *clause, const Loop *loop);
} LoopRules;

struct Dictionary {
  Context *context;
  const Unfolder *unfolder;
  const LoopRules *rules;
  Filtering filtering;
  Section *sections; /* by predicate */
  Loops agenda;
  uint32_t taken; /* from the agenda */
  Map groups;
  Map effects;
  Map known; /* for the rules to recognise their loops by */
  Numbers candidates;
  BinaryClauses sequence;
  Filter *filters; /* scratch for dna, by predicate */
  Terms scratch[3];
};

/* The unfolder has all its predicates. */
Dictionary *dictionary_create(const Unfolder *unfolder, Matcher *matcher, const LoopRules *rules);

/* Takes in the clauses of the unfolder's last iteration: unit_loop of Appendix A for each, and
 * loops_from_dict with the loops known so far. */
void dictionary_add_latest(Dictionary *dictionary);

/* Extends the loops that the last round added, and says how many this one adds. */
uint32_t dictionary_extend(Dictionary *dictionary);

/* For the rules. */
void dictionary_add(Dictionary *dictionary, const Loop *loop);
/* One of the scratch filters, with room for arity items. */
Filter scratch_filter(Dictionary *dictionary, uint32_t which, uint32_t arity);
/* The scratch filter of a predicate in dictionary->filters. */
Filter predicate_filter(Dictionary *dictionary, uint32_t predicate, uint32_t arity);
/* Adds value to a hash that stands for an identity. Unlike hash_mix, it does not let two hashes
 * of small numbers cancel each other. */
uint64_t digest(uint64_t hash, uint64_t value);
/* Digests the positions of a filter. */
uint64_t hash_positions(uint64_t hash, const Term *filter, uint32_t arity);

static inline bool same_component(const Dictionary *dictionary, uint32_t one, uint32_t other) {
  const Predicate *predicates = dictionary->unfolder->predicates.items;
  return predicates[one].component == predicates[other].component;
}

#endif
