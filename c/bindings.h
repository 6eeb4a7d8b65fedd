/* Substitutions, by structure sharing: a term is renamed apart by giving it a base, and its
 * variable n then stands for slot base + n. Nothing is copied until resolve is asked to. */
#ifndef NONTERM_BINDINGS_H
#define NONTERM_BINDINGS_H

#include "term.h"

typedef struct {
  Term term;
  uint32_t base;
} Instance;

typedef struct {
  Instance value;     /* its term is NULL while the slot is unbound */
  uint64_t visit;     /* scratch of the occurs check */
  uint64_t numbering; /* the last numbering that named this slot */
  Term name;          /* the variable it was given then */
} Slot;

typedef struct {
  Instance instance;
  uint32_t next; /* the argument to visit next */
} WalkFrame;

/* Zero it and set the store. */
typedef struct {
  TermStore *store;
  VECTOR(Slot) slots;
  Numbers trail;
  Numbers numbered; /* the slot behind each variable of the current numbering */
  uint64_t numbering;
  uint64_t visit;
  uint64_t resolve_steps;
  VECTOR(Instance) pairs;
  VECTOR(WalkFrame) frames;
  Terms built;
  Map seen;
  Map resolved;
} Bindings;

typedef struct {
  uint32_t slots;
  uint32_t trail;
} BindingsMark;

/* Adds count unbound slots and returns their base. */
uint32_t bindings_reserve(Bindings *bindings, uint32_t count);

/* term, with variables that nothing else has. */
static inline Instance rename_apart(Bindings *bindings, Term term) {
  return (Instance){term, bindings_reserve(bindings, term->variable_limit)};
}

static inline BindingsMark bindings_mark(const Bindings *bindings) {
  return (BindingsMark){bindings->slots.count, bindings->trail.count};
}

/* Takes back the bindings and the slots made since mark. A zeroed mark takes back all. */
void bindings_undo(Bindings *bindings, BindingsMark mark);

static inline uint32_t slot_of(Instance variable) {
  return variable.base + variable_number(variable.term);
}

static inline Instance argument_of(Instance instance, uint32_t index) {
  return (Instance){instance.term->arguments[index], instance.base};
}

static inline uint64_t instance_key(Instance instance) {
  return pair_key(instance.term->id, is_ground(instance.term) ? 0 : instance.base);
}

/* Follows bindings to an unbound variable or a term that is no variable. */
static inline Instance dereference(const Bindings *bindings, Instance instance) {
  while (is_variable(instance.term) && bindings->slots.items[slot_of(instance)].value.term) {
    instance = bindings->slots.items[slot_of(instance)].value;
    bindings->store->context->work++;
  }
  return instance;
}

/* Binds an unbound slot, with no occurs check. */
void bind_slot(Bindings *bindings, uint32_t slot, Instance value);

/* Starts to number unbound variables from 0. Bind nothing until the last resolve that uses it. */
void start_numbering(Bindings *bindings);

/* Applies the bindings. The terms of one numbering share their variables, and in the order they
 * were resolved they are canonical. */
Term resolve(Bindings *bindings, Instance instance);

/* The canonical variant of term. Starts a numbering. */
Term canonical(Bindings *bindings, Term term);

#endif
