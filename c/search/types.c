#include "search/types.h"

static uint32_t new_types(Typing *typing, uint32_t count) {
  uint32_t first = typing->types.count;
  for (uint32_t i = 0; i < count; i++)
    PUSH(typing->store->context, typing->types, (Type){.parent = first + i});
  return first;
}

uint32_t class_of(Typing *typing, uint32_t type) {
  Type *types = typing->types.items;
  while (types[type].parent != type)
    type = types[type].parent = types[types[type].parent].parent;
  return type;
}

Term customary_end(const Typing *typing, const Symbol *symbol) {
  for (uint32_t i = 0; i + 1 < typing->customs->arity; i += 2)
    if (typing->customs->arguments[i]->symbol == symbol)
      return typing->customs->arguments[i + 1];
  return NULL;
}

void add_alternative(Typing *typing, uint32_t root, const Symbol *symbol, uint32_t arguments) {
  Type *type = &typing->types.items[root];
  PUSH(typing->store->context, typing->alternatives,
       (Alternative){symbol, arguments, type->alternatives});
  type->alternatives = typing->alternatives.count;
  map_put(typing->store->context, &typing->arguments, pair_key(root, symbol->id), arguments);
}

static void plan_merge(Typing *typing, uint32_t left, uint32_t right) {
  PUSH(typing->store->context, typing->merges, left);
  PUSH(typing->store->context, typing->merges, right);
}

static void absorb(Typing *typing, uint32_t kept, uint32_t lost) {
  typing->types.items[lost].parent = kept;
  for (uint32_t next = typing->types.items[lost].alternatives; next != 0;) {
    Alternative moved = typing->alternatives.items[next - 1];
    const uint64_t *known = map_find(&typing->arguments, pair_key(kept, moved.symbol->id));
    context_spend(typing->store->context, 1);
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

/* Equal compound terms of a clause get one type, so that the work follows its shared size. */
static void visit(Typing *typing, Term term, uint32_t type) {
  Context *context = typing->store->context;
  uint32_t root = class_of(typing, type);
  const uint64_t *earlier = map_find(&typing->typed, term->id);
  if (earlier) {
    merge(typing, root, (uint32_t)*earlier);
    return;
  }
  if (is_variable(term) || term->arity > 0)
    map_put(context, &typing->typed, term->id, root);
  if (is_variable(term))
    return;
  const uint64_t *known = map_find(&typing->arguments, pair_key(root, term->symbol->id));
  uint32_t first = known ? (uint32_t)*known : new_types(typing, term->arity);
  if (!known) {
    add_alternative(typing, root, term->symbol, first);
    if (term->arity > 0 && customary_end(typing, term->symbol))
      merge(typing, root, first + term->arity - 1);
  }
  for (uint32_t i = 0; i < term->arity; i++)
    PUSH(context, typing->pending, (Typed){term->arguments[i], first + i});
}

static void type_term(Typing *typing, Term term, uint32_t type) {
  PUSH(typing->store->context, typing->pending, (Typed){term, type});
  while (typing->pending.count > 0) {
    Typed next = POP(typing->pending);
    context_spend(typing->store->context, 1);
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

void infer_types(Typing *typing, const Rules *rules, Term goal) {
  new_types(typing, 1);
  for (uint32_t i = 0; i < rules->predicates.count; i++) {
    const RuleList *clauses = &rules->predicates.items[i].clauses;
    for (uint32_t j = 0; j < clauses->count; j++)
      type_clause(typing, clauses->items[j].clause);
  }
  map_clear(&typing->typed);
  type_term(typing, goal, 0);
}
