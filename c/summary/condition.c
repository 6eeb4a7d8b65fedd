#include "summary/condition.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SETS = 64, NUMBER_WEIGHT = 4 * MOST_POSITIONS };

void premises_add(Premises *premises, uint32_t position, Level level) {
  for (uint32_t lower = 0; lower <= level; lower++)
    premises->positions[lower] |= bit(position);
}

bool premises_imply(const Premises *stronger, const Premises *weaker) {
  uint64_t missing = weaker->flags & ~stronger->flags;
  for (uint32_t level = 0; level < LEVELS; level++)
    missing |= weaker->positions[level] & ~stronger->positions[level];
  return missing == 0;
}

Level premises_level(const Premises *premises, uint32_t position) {
  uint32_t level = LEVEL_INTEGER;
  while (level > LEVEL_SPINE && !(premises->positions[level] & bit(position)))
    level--;
  return (Level)level;
}

static uint32_t bit_count(uint64_t bits) {
  return (uint32_t)__builtin_popcountll(bits);
}

/* Sets that ask for numbers are the first to be dropped, so that the ground modes stay. */
static void collect(Conditions *conditions, Premises premises) {
  uint32_t weight = bit_count(premises.flags);
  for (uint32_t level = 0; level < LEVELS; level++)
    weight += bit_count(premises.positions[level]) * (level >= LEVEL_NUMBER ? NUMBER_WEIGHT : 1U);
  PUSH(conditions->context, conditions->scratch, (WeighedPremises){premises, weight});
}

static int compare_numbers(uint64_t left, uint64_t right) {
  return (left > right) - (left < right);
}

static int compare_sets(const void *left, const void *right) {
  const WeighedPremises *a = left;
  const WeighedPremises *b = right;
  int order = compare_numbers(a->weight, b->weight);
  for (uint32_t level = 0; order == 0 && level < LEVELS; level++)
    order = compare_numbers(a->premises.positions[level], b->premises.positions[level]);
  return order != 0 ? order : compare_numbers(a->premises.flags, b->premises.flags);
}

/* A subset is lighter, so one pass in order of weight finds the minimal sets. */
static uint32_t minimal_sets(Conditions *conditions, Premises *sets) {
  uint32_t count = 0;
  if (conditions->scratch.count > 1)
    qsort(conditions->scratch.items, conditions->scratch.count, sizeof(WeighedPremises),
          compare_sets);
  for (uint32_t i = 0; i < conditions->scratch.count && count < MOST_SETS; i++) {
    const Premises *next = &conditions->scratch.items[i].premises;
    uint32_t kept = 0;
    while (kept < count && !premises_imply(next, &sets[kept]))
      kept++;
    if (kept == count)
      sets[count++] = *next;
  }
  uint64_t work = (uint64_t)conditions->scratch.count * (4 + count / 4);
  conditions->scratch.count = 0;
  context_spend(conditions->context, work);
  return count;
}

static Condition collected(Conditions *conditions) {
  Premises sets[MOST_SETS];
  uint32_t count = minimal_sets(conditions, sets);
  uint64_t hash = count;
  for (uint32_t i = 0; i < count; i++) {
    hash = hash_mix(hash, sets[i].flags);
    for (uint32_t level = 0; level < LEVELS; level++)
      hash = hash_mix(hash, sets[i].positions[level]);
  }
  const uint64_t *id = map_find(&conditions->interned, hash);
  Condition first = id ? conditions->by_id.items[*id] : NULL;
  size_t size = count * sizeof(Premises);
  for (Condition known = first; known; known = known->next)
    if (known->count == count && memcmp(known->sets, sets, size) == 0)
      return known;
  struct Antichain *fresh = context_keep(conditions->context, sizeof(struct Antichain) + size);
  *fresh = (struct Antichain){.next = first, .id = conditions->by_id.count, .count = count};
  memcpy(fresh->sets, sets, size);
  PUSH(conditions->context, conditions->by_id, fresh);
  map_put(conditions->context, &conditions->interned, hash, fresh->id);
  return fresh;
}

void conditions_init(Conditions *conditions, Context *context) {
  *conditions = (Conditions){.context = context};
  conditions->never = collected(conditions);
  conditions->always = condition_of(conditions, (Premises){0});
}

Condition condition_of(Conditions *conditions, Premises premises) {
  collect(conditions, premises);
  return collected(conditions);
}

static uint64_t unordered_key(Condition left, Condition right) {
  return left->id < right->id ? pair_key(left->id, right->id) : pair_key(right->id, left->id);
}

static Condition remembered(Conditions *conditions, Map *results, uint64_t key) {
  Condition result = collected(conditions);
  map_put(conditions->context, results, key, result->id);
  return result;
}

Condition condition_and(Conditions *conditions, Condition left, Condition right) {
  if (left == right || left == conditions->never || right == conditions->always)
    return left;
  if (right == conditions->never || left == conditions->always)
    return right;
  uint64_t key = unordered_key(left, right);
  const uint64_t *known = map_find(&conditions->conjunctions, key);
  if (known)
    return conditions->by_id.items[*known];
  for (uint32_t i = 0; i < left->count; i++) {
    for (uint32_t j = 0; j < right->count; j++) {
      Premises both = left->sets[i];
      both.flags |= right->sets[j].flags;
      for (uint32_t level = 0; level < LEVELS; level++)
        both.positions[level] |= right->sets[j].positions[level];
      collect(conditions, both);
    }
  }
  return remembered(conditions, &conditions->conjunctions, key);
}

Condition condition_or(Conditions *conditions, Condition left, Condition right) {
  if (left == right || left == conditions->always || right == conditions->never)
    return left;
  if (right == conditions->always || left == conditions->never)
    return right;
  uint64_t key = unordered_key(left, right);
  const uint64_t *known = map_find(&conditions->disjunctions, key);
  if (known)
    return conditions->by_id.items[*known];
  for (uint32_t i = 0; i < left->count; i++)
    collect(conditions, left->sets[i]);
  for (uint32_t i = 0; i < right->count; i++)
    collect(conditions, right->sets[i]);
  return remembered(conditions, &conditions->disjunctions, key);
}

bool condition_holds(Condition condition, const Premises *premises) {
  for (uint32_t i = 0; i < condition->count; i++)
    if (premises_imply(premises, &condition->sets[i]))
      return true;
  return false;
}

static Condition with_at_call(Conditions *conditions, Condition condition, uint64_t flag) {
  if (condition == conditions->always || condition == conditions->never)
    return condition;
  for (uint32_t i = 0; i < condition->count; i++) {
    Premises premises = condition->sets[i];
    premises.flags = (premises.flags & ~bit(FLAG_AT_CALL)) | flag;
    collect(conditions, premises);
  }
  return collected(conditions);
}

Condition condition_at_call(Conditions *conditions, Condition condition) {
  return with_at_call(conditions, condition, bit(FLAG_AT_CALL));
}

Condition condition_as_mode(Conditions *conditions, Condition condition) {
  return with_at_call(conditions, condition, 0);
}
