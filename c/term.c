#include "term.h"

#include <assert.h>

enum { FIRST_SLOT_COUNT = 256 };

const Symbol *symbol_intern(TermStore *store, SymbolKind kind, uint64_t value, uint32_t arity) {
  const uint64_t *id = map_find(&store->symbol_ids[kind], value);
  if (id)
    return store->symbols.items[*id];
  Symbol *symbol = context_keep(store->context, sizeof(Symbol));
  *symbol = (Symbol){.kind = kind, .id = store->symbols.count, .arity = arity, .value = value};
  RESERVE(store->context, store->symbols, (size_t)symbol->id + 1);
  map_put(store->context, &store->symbol_ids[kind], value, symbol->id);
  PUSH(store->context, store->symbols, symbol);
  return symbol;
}

static struct Node *new_node(TermStore *store, const Symbol *symbol, uint32_t arity) {
  struct Node *node = context_keep(store->context, sizeof(struct Node) + arity * sizeof(Term));
  *node = (struct Node){.symbol = symbol, .size = 1, .id = store->nodes.count, .arity = arity};
  PUSH(store->context, store->nodes, node);
  return node;
}

Term term_variable(TermStore *store, uint32_t number) {
  while (store->variables.count <= number) {
    struct Node *node = new_node(store, NULL, 0);
    node->variables = UINT64_C(1) << store->variables.count % EXACT_VARIABLES;
    node->variable_limit = store->variables.count + 1;
    PUSH(store->context, store->variables, node);
  }
  return store->variables.items[number];
}

static Term new_term(TermStore *store, const Symbol *symbol, const Term *arguments) {
  struct Node *node = new_node(store, symbol, symbol->arity);
  uint64_t size = 1;
  for (uint32_t i = 0; i < symbol->arity; i++) {
    Term argument = arguments[i];
    node->arguments[i] = argument;
    node->variables |= argument->variables;
    if (argument->variable_limit > node->variable_limit)
      node->variable_limit = argument->variable_limit;
    size += argument->size;
  }
  node->size = size < UINT32_MAX ? (uint32_t)size : UINT32_MAX;
  return node;
}

static void grow_slots(TermStore *store) {
  size_t count = store->slot_count ? 2 * store->slot_count : FIRST_SLOT_COUNT;
  TermSlot *slots = context_allocate(store->context, count, sizeof(TermSlot));
  for (size_t i = 0; i < store->slot_count; i++) {
    if (!store->slots[i].successor)
      continue;
    context_spend(store->context, 1);
    size_t place = store->slots[i].hash & (count - 1);
    while (slots[place].successor)
      place = (place + 1) & (count - 1);
    slots[place] = store->slots[i];
  }
  context_free(store->context, store->slots);
  store->slots = slots;
  store->slot_count = count;
}

static bool consists_of(Term term, const Symbol *symbol, const Term *arguments) {
  if (term->symbol != symbol)
    return false;
  for (uint32_t i = 0; i < symbol->arity; i++)
    if (term->arguments[i] != arguments[i])
      return false;
  return true;
}

Term term_make(TermStore *store, const Symbol *symbol, const Term *arguments) {
  assert(arguments || symbol->arity == 0);
  context_spend(store->context, 1 + (uint64_t)symbol->arity);
  while (2 * (size_t)store->nodes.count >= store->slot_count)
    grow_slots(store);
  uint64_t hash = hash_mix(1, (uint64_t)symbol->id << 32U);
  for (uint32_t i = 0; i < symbol->arity; i++)
    hash = hash_mix(hash, arguments[i]->id);
  size_t mask = store->slot_count - 1;
  size_t place = (uint32_t)hash & mask;
  for (; store->slots[place].successor; place = (place + 1) & mask) {
    TermSlot slot = store->slots[place];
    if (slot.hash == (uint32_t)hash &&
        consists_of(store->nodes.items[slot.successor - 1], symbol, arguments))
      return store->nodes.items[slot.successor - 1];
  }
  Term term = new_term(store, symbol, arguments);
  store->slots[place] = (TermSlot){(uint32_t)hash, term->id + 1};
  return term;
}

Term term_tuple(TermStore *store, uint32_t arity, const Term *arguments) {
  return term_make(store, symbol_intern(store, SYMBOL_TUPLE, arity, arity), arguments);
}

static void walk_variables(TermStore *store, Term term, Numbers *numbers) {
  Context *context = store->context;
  map_clear(&store->visited);
  store->pending.count = 0;
  PUSH(context, store->pending, term);
  while (store->pending.count > 0) {
    Term next = POP(store->pending);
    context_spend(context, 1);
    if (is_ground(next) || !map_put(context, &store->visited, next->id, 0))
      continue;
    if (is_variable(next))
      PUSH(context, *numbers, variable_number(next));
    for (uint32_t i = 0; i < next->arity; i++)
      PUSH(context, store->pending, next->arguments[i]);
  }
}

void term_variables(TermStore *store, Term term, Numbers *numbers) {
  numbers->count = 0;
  if (term->variable_limit > EXACT_VARIABLES) {
    walk_variables(store, term, numbers);
    return;
  }
  for (uint64_t left = term->variables; left; left &= left - 1)
    PUSH(store->context, *numbers, (uint32_t)__builtin_ctzll(left));
}
