#include "search/types.h"

/* Types are the classes of a union-find. A class has a list of alternatives, one for each symbol,
 * whose arguments are consecutive types. Type 0 has the predicates as its alternatives. */
typedef struct {
  uint32_t parent;
  uint32_t alternatives; /* one more than the first; 0 if none */
  const Symbol *sample;
} Type;

typedef struct {
  const Symbol *symbol;
  uint32_t arguments;
  uint32_t next;
} Alternative;

typedef struct {
  Term term;
  uint32_t type;
} Typed;

typedef struct {
  Context *context;
  VECTOR(Type) types;
  VECTOR(Alternative) alternatives;
  VECTOR(Typed) pending;
  Numbers merges;
  Map arguments; /* by class and symbol */
  Map typed;     /* the types of the subterms of one clause */
} Typing;

static uint32_t new_types(Typing *typing, uint32_t count) {
  uint32_t first = typing->types.count;
  for (uint32_t i = 0; i < count; i++)
    PUSH(typing->context, typing->types, (Type){.parent = first + i});
  return first;
}

static uint32_t class_of(Typing *typing, uint32_t type) {
  Type *types = typing->types.items;
  while (types[type].parent != type)
    type = types[type].parent = types[types[type].parent].parent;
  return type;
}

static void offer_sample(Type *type, const Symbol *symbol) {
  if (symbol && (!type->sample || symbol->arity < type->sample->arity))
    type->sample = symbol;
}

static void add_alternative(Typing *typing, uint32_t class, const Symbol *symbol, uint32_t first) {
  Type *type = &typing->types.items[class];
  PUSH(typing->context, typing->alternatives, (Alternative){symbol, first, type->alternatives});
  type->alternatives = typing->alternatives.count;
  map_put(typing->context, &typing->arguments, pair_key(class, symbol->id), first);
}

static void plan_merge(Typing *typing, uint32_t left, uint32_t right) {
  PUSH(typing->context, typing->merges, left);
  PUSH(typing->context, typing->merges, right);
}

static void absorb(Typing *typing, uint32_t kept, uint32_t lost) {
  typing->types.items[lost].parent = kept;
  offer_sample(&typing->types.items[kept], typing->types.items[lost].sample);
  for (uint32_t next = typing->types.items[lost].alternatives; next != 0;) {
    Alternative moved = typing->alternatives.items[next - 1];
    const uint64_t *known = map_find(&typing->arguments, pair_key(kept, moved.symbol->id));
    context_spend(typing->context, 1);
    if (!known)
      add_alternative(typing, kept, moved.symbol, moved.arguments);
    for (uint32_t i = 0; known && i < moved.symbol->arity; i++)
      plan_merge(typing, (uint32_t)*known + i, moved.arguments + i);
    next = moved.next;
  }
}

static void merge(Typing *typing, uint32_t left, uint32_t right) {
  plan_merge(typing, left, right);
  while (typing->merges.count > 0) {
    left = class_of(typing, POP(typing->merges));
    right = class_of(typing, POP(typing->merges));
    if (left != right)
      absorb(typing, left < right ? left : right, left < right ? right : left);
  }
}

static void visit(Typing *typing, Term term, uint32_t type) {
  uint32_t class = class_of(typing, type);
  offer_sample(&typing->types.items[class], term->symbol);
  if (term->symbol && term->arity == 0)
    return;
  const uint64_t *earlier = map_find(&typing->typed, term->id);
  if (earlier) {
    merge(typing, class, (uint32_t)*earlier);
    return;
  }
  map_put(typing->context, &typing->typed, term->id, class);
  if (is_variable(term))
    return;
  const uint64_t *known = map_find(&typing->arguments, pair_key(class, term->symbol->id));
  uint32_t first = known ? (uint32_t)*known : new_types(typing, term->arity);
  if (!known)
    add_alternative(typing, class, term->symbol, first);
  for (uint32_t i = 0; i < term->arity; i++)
    PUSH(typing->context, typing->pending, (Typed){term->arguments[i], first + i});
}

static void type_term(Typing *typing, Term term, uint32_t type) {
  PUSH(typing->context, typing->pending, (Typed){term, type});
  while (typing->pending.count > 0) {
    Typed next = POP(typing->pending);
    context_spend(typing->context, 1);
    visit(typing, next.term, next.type);
  }
}

/* Predicate 0 is =, whose uses have nothing to do with each other. */
static void type_clause(Typing *typing, Term clause) {
  map_clear(&typing->typed);
  for (uint32_t i = 0; i < clause->arity; i++) {
    Term goal = clause->arguments[i];
    if (predicate_number(goal) != 0) {
      type_term(typing, goal, 0);
      continue;
    }
    uint32_t both = new_types(typing, 1);
    for (uint32_t j = 0; j < goal->arity; j++)
      type_term(typing, goal->arguments[j], both);
  }
}

static Term sample_of(Typing *typing, TermStore *store, Term variable) {
  const uint64_t *type = map_find(&typing->typed, variable->id);
  const Symbol *symbol =
      type ? typing->types.items[class_of(typing, (uint32_t)*type)].sample : NULL;
  if (!symbol)
    return variable;
  term_variable(store, symbol->arity);
  return term_make(store, symbol, store->variables.items);
}

Term sample_values(const Rules *rules, Term goal) {
  TermStore *store = rules->store;
  Typing typing = {.context = store->context};
  new_types(&typing, 1);
  for (uint32_t i = 0; i < rules->predicates.count; i++) {
    const RuleList *clauses = &rules->predicates.items[i].clauses;
    for (uint32_t j = 0; j < clauses->count; j++)
      type_clause(&typing, clauses->items[j].clause);
  }
  map_clear(&typing.typed);
  type_term(&typing, goal, 0);
  Terms samples = {0};
  for (uint32_t i = 0; i < goal->variable_limit; i++) {
    Term sample = sample_of(&typing, store, term_variable(store, i));
    PUSH(store->context, samples, sample);
  }
  return term_tuple(store, samples.count, samples.items);
}
