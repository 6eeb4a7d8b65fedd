/* Monotone Boolean functions of what is known about the arguments of a call.
 *
 * A condition is the antichain of its minimal sets of premises, which are the minimal modes that a
 * summary lists. An antichain that grows too long loses its heaviest sets: a condition may be false
 * where the exact function is true, and never the other way round. Conditions are hash-consed. */
#ifndef NONTERM_SUMMARY_CONDITION_H
#define NONTERM_SUMMARY_CONDITION_H

#include "map.h"
#include "vector.h"

/* Each level implies those before it, and stays true as a term is instantiated. */
typedef enum { LEVEL_SPINE, LEVEL_GROUND, LEVEL_NUMBER, LEVEL_INTEGER, LEVELS } Level;

typedef enum {
  FLAG_FINITE_TERMS,
  FLAG_INTEGER_ARITHMETIC,
  FLAG_FINITE_INPUT,
  FLAG_AT_CALL, /* the premises held when the call was made, and not just later */
  FLAGS
} Flag;

/* Nothing is known or claimed of later arguments. */
enum { MOST_POSITIONS = 63 };

typedef struct {
  uint64_t positions[LEVELS]; /* a position at one level is at all lower ones too */
  uint64_t flags;
} Premises;

typedef const struct Antichain *Condition;

struct Antichain {
  Condition next; /* with the same hash */
  uint32_t id;
  uint32_t count;
  Premises sets[]; /* the lightest first */
};

typedef struct {
  Premises premises;
  uint32_t weight;
} WeighedPremises;

typedef struct {
  Context *context;
  Condition never;
  Condition always;
  Map interned;
  Map conjunctions;
  Map disjunctions;
  VECTOR(Condition) by_id;
  VECTOR(WeighedPremises) scratch;
} Conditions;

static inline uint64_t bit(uint32_t number) {
  return UINT64_C(1) << number;
}

void premises_add(Premises *premises, uint32_t position, Level level);
/* Whatever meets stronger meets weaker. */
bool premises_imply(const Premises *stronger, const Premises *weaker);
/* The highest level of a position that premises mention. */
Level premises_level(const Premises *premises, uint32_t position);

void conditions_init(Conditions *conditions, Context *context);

Condition condition_of(Conditions *conditions, Premises premises);
Condition condition_and(Conditions *conditions, Condition left, Condition right);
Condition condition_or(Conditions *conditions, Condition left, Condition right);
bool condition_holds(Condition condition, const Premises *premises);

/* For a goal that looks at how far terms are instantiated when it runs. */
Condition condition_at_call(Conditions *conditions, Condition condition);
/* For a mode, which always speaks of the time of the call. */
Condition condition_as_mode(Conditions *conditions, Condition condition);

#endif
