/* The powers of the binary unfolding operator, one iteration at a time. */
#ifndef NONTERM_UNFOLDING_UNFOLDER_H
#define NONTERM_UNFOLDING_UNFOLDER_H

#include "bindings.h"
#include "index.h"
#include "unfolding/binary_clause.h"

/* The functors of what is left of a body. Anything else is a dead end. */
typedef struct {
  const Symbol *answer; /* answer */
  const Symbol *call;   /* call(Predicate, Goal, Next) */
  const Symbol *unify;  /* unify(Left, Right, Next) */
  const Symbol *either; /* either(First, Second) */
} StepSymbols;

/* A clause whose first goals have been solved: a canonical pair of the head and the next step. */
typedef struct {
  Term state;
  uint32_t owner;
} Item;

typedef VECTOR(Item) Items;

typedef struct {
  uint32_t component;
  BinaryClauses clauses; /* its unfoldings, earliest first */
  Index heads;           /* of the clauses from before this iteration */
  uint32_t joined;       /* the clauses that the waiting items have been joined with */
  Items waiting;         /* the items whose next goal calls it */
  Map known;             /* its clauses and its items */
} Predicate;

/* Zero it and set the bindings and the steps. */
typedef struct {
  Bindings *bindings;
  StepSymbols steps;
  VECTOR(Predicate) predicates;
  BinaryClauses latest; /* the clauses of the last iteration */
  Items agenda;
  Numbers changed;
  Numbers candidates;
} Unfolder;

/* Adds the next predicate. All come before the first iteration. */
void unfolder_add_predicate(Unfolder *unfolder, uint32_t component);

/* clause is a canonical term with two arguments: the head and the first step. */
void unfolder_add_clause(Unfolder *unfolder, uint32_t predicate, Term clause);

/* Goes from one power to the next, and leaves the new clauses in latest. */
void unfolder_iterate(Unfolder *unfolder);

#endif
