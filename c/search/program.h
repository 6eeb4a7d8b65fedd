/* The pure part of a program, as the search sees it: clauses with flat bodies.
 *
 * Each predicate has a symbol of its own, so that a goal names its predicate even where two have
 * one name. Disjunction, = and failure are auxiliary predicates. */
#ifndef NONTERM_SEARCH_PROGRAM_H
#define NONTERM_SEARCH_PROGRAM_H

#include "term.h"

typedef struct {
  Term clause;         /* a canonical tuple of the head and the goals */
  Term label;          /* what a certificate calls it */
  struct State *proof; /* of a lemma: the end of its derivation */
  uint32_t next_alike; /* the next clause with the same first symbol, if indexed */
} Rule;

typedef VECTOR(Rule) RuleList;

typedef struct {
  const Symbol *symbol;
  RuleList clauses;
  RuleList lemmas; /* some of the most general answers */
  Terms calls;     /* some of the calls that stems have reached */
  uint32_t component;
  uint64_t shrinking; /* bit n: argument n is smaller in every recursive call */
  bool auxiliary;
  bool indexed;   /* no clause has a variable as its first argument */
  bool recursive; /* its component is */
  bool may_loop;  /* its component reaches a recursive one */
  bool guard;     /* a derivation may need it to succeed */
  bool complete;  /* every answer is an instance of a lemma */
} Predicate;

/* Zero it and set the store. */
typedef struct {
  TermStore *store;
  VECTOR(Predicate) predicates; /* by component, callees first */
  Map first_alike;
} Rules;

enum { MASKED_POSITIONS = 64 };

void add_predicate(Rules *rules, uint32_t arity, uint32_t component, bool auxiliary);

/* A goal of predicate with the arguments of atom. */
Term make_goal(Rules *rules, const Predicate *predicate, Term atom);

/* Fills in the index and the flags, once all the clauses are there. */
void survey_rules(Rules *rules);

/* The clauses that may match a goal whose first argument has this symbol, or is a variable if it
 * is NULL. The end is the number of clauses. */
uint32_t first_clause(const Rules *rules, const Predicate *predicate, const Symbol *symbol);
uint32_t next_clause(const Predicate *predicate, const Symbol *symbol, uint32_t clause);

static inline uint32_t predicate_number(Term goal) {
  return (uint32_t)(goal->symbol->value >> 32U) - 1;
}

static inline Predicate *predicate_of(const Rules *rules, Term goal) {
  return &rules->predicates.items[predicate_number(goal)];
}

static inline Term number_term(TermStore *store, uint32_t number) {
  return term_make(store, symbol_intern(store, SYMBOL_INTEGER, number, 0), NULL);
}

static inline uint32_t body_length(const Rule *rule) {
  return rule->clause->arity - 1;
}

#endif
