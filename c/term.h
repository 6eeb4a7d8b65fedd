/* Hash-consed terms: two terms are equal exactly when they are the same pointer.
 *
 * Terms and symbols belong to their store, never change and never move. Variables are numbered.
 * A term is canonical when they count up from 0 in order of first occurrence, so canonical terms
 * are variants exactly when they are equal. */
#ifndef NONTERM_TERM_H
#define NONTERM_TERM_H

#include "map.h"
#include "vector.h"

typedef enum {
  SYMBOL_COMPOUND, /* value: the host's functor, perhaps of arity 0 */
  SYMBOL_ATOM,     /* value: the host's atom, blob or [] */
  SYMBOL_INTEGER,  /* value: the bits of an int64_t */
  SYMBOL_FLOAT,    /* value: the bits of a double */
  SYMBOL_RATIONAL, /* value: the host's atom for the digits of a fraction or a big integer */
  SYMBOL_STRING,   /* value: the host's atom for the text */
  SYMBOL_TUPLE,    /* value: the arity. Groups terms, and is in no program. */
  SYMBOL_KINDS
} SymbolKind;

typedef struct {
  SymbolKind kind;
  uint32_t id; /* counts up from 0 */
  uint32_t arity;
  uint64_t value;
} Symbol;

typedef const struct Node *Term;

struct Node {
  const Symbol *symbol;    /* NULL for a variable */
  uint64_t variables;      /* bit n % 64 for each variable n: exact up to a limit of 64 */
  uint32_t variable_limit; /* one more than the highest variable; 0 if ground */
  uint32_t size;           /* nodes of the tree, at most UINT32_MAX */
  uint32_t id;             /* counts up from 0 */
  uint32_t arity;
  Term arguments[];
};

typedef VECTOR(Term) Terms;

typedef struct {
  uint32_t hash;
  uint32_t successor; /* the term's id plus one; 0 in a free slot */
} TermSlot;

/* Zero it and set the context. */
typedef struct {
  Context *context;
  Terms nodes; /* by id */
  Terms variables;
  VECTOR(const Symbol *) symbols; /* by id */
  Map symbol_ids[SYMBOL_KINDS];
  TermSlot *slots;
  size_t slot_count;
  Terms pending; /* scratch of term_variables */
  Map visited;
} TermStore;

enum {
  EXACT_VARIABLES = 64,
  /* Walks remember where they have been only after this many steps: small terms need no table,
   * and large ones cost their shared size. */
  UNTRACKED_STEPS = 128
};

const Symbol *symbol_intern(TermStore *store, SymbolKind kind, uint64_t value, uint32_t arity);

Term term_variable(TermStore *store, uint32_t number);
/* Copies the symbol's arity of arguments, which may be NULL for a constant. */
Term term_make(TermStore *store, const Symbol *symbol, const Term *arguments);
Term term_tuple(TermStore *store, uint32_t arity, const Term *arguments);

/* Replaces the contents of numbers by the variables of term, each once, in no special order. */
void term_variables(TermStore *store, Term term, Numbers *numbers);

static inline bool is_variable(Term term) {
  return term->symbol == NULL;
}
static inline bool is_ground(Term term) {
  return term->variable_limit == 0;
}
static inline uint32_t variable_number(Term variable) {
  return variable->variable_limit - 1;
}

#endif
