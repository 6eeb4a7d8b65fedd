/* Regular types that cover the terms of a program. Two places have one type if a variable or a call
 * connects them. They are guesses: a proof that uses them checks them. */
#ifndef NONTERM_SEARCH_TYPES_H
#define NONTERM_SEARCH_TYPES_H

#include "search/rules.h"

/* Types are the classes of a union-find. Type 0 has the predicates as its alternatives. */
typedef struct {
  uint32_t parent;
  uint32_t alternatives; /* one more than the first; 0 if none */
  Term member;           /* a small ground term of the type, once chosen */
} Type;

typedef struct {
  const Symbol *symbol;
  uint32_t arguments; /* the first of consecutive types */
  uint32_t next;
} Alternative;

typedef struct {
  Term term;
  uint32_t type;
} Typed;

/* Zero it and set the store and the customs. */
typedef struct {
  TermStore *store;
  /* Pairs of a functor whose last argument has its own type, and the constant that ends it, as for
   * lists; then a constant for all other types that lack one. */
  Term customs;
  VECTOR(Type) types;
  VECTOR(Alternative) alternatives;
  VECTOR(Typed) pending;
  Numbers merges;
  Map arguments; /* by root and symbol */
  Map typed;     /* the types of the subterms of the clause or goal that was typed last */
} Typing;

/* Types the clauses and then goal. */
void infer_types(Typing *typing, const Rules *rules, Term goal);

uint32_t class_of(Typing *typing, uint32_t type);
void add_alternative(Typing *typing, uint32_t root, const Symbol *symbol, uint32_t arguments);

/* The constant that customarily ends a nest of symbol, or NULL. */
Term customary_end(const Typing *typing, const Symbol *symbol);

#endif
