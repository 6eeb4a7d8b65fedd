#include "unfolding/dictionary.h"

Dictionary *dictionary_create(const Unfolder *unfolder, Matcher *matcher, const LoopRules *rules) {
  Context *context = matcher->store->context;
  uint32_t count = unfolder->predicates.count;
  Dictionary *dictionary = context_keep(context, sizeof(Dictionary));
  *dictionary = (Dictionary){.context = context,
                             .unfolder = unfolder,
                             .rules = rules,
                             .filtering = {matcher, {.store = matcher->store}},
                             .sections = context_allocate(context, count, sizeof(Section)),
                             .filters = (Filter *)context_allocate(context, count, sizeof(Filter))};
  return dictionary;
}

void dictionary_add(Dictionary *dictionary, const Loop *loop) {
  PUSH(dictionary->context, dictionary->sections[loop->clause->caller].loops, loop);
  PUSH(dictionary->context, dictionary->agenda, loop);
}

Filter scratch_filter(Dictionary *dictionary, uint32_t which, uint32_t arity) {
  RESERVE(dictionary->context, dictionary->scratch[which], arity);
  return dictionary->scratch[which].items;
}

Filter predicate_filter(Dictionary *dictionary, uint32_t predicate, uint32_t arity) {
  if (!dictionary->filters[predicate])
    dictionary->filters[predicate] = context_keep(dictionary->context, arity * sizeof(Term));
  return dictionary->filters[predicate];
}

/* One step of the SplitMix64 generator. */
static uint64_t scramble(uint64_t bits) {
  bits += UINT64_C(0x9E3779B97F4A7C15);
  bits = (bits ^ bits >> 30U) * UINT64_C(0xBF58476D1CE4E5B9);
  bits = (bits ^ bits >> 27U) * UINT64_C(0x94D049BB133111EB);
  return bits ^ bits >> 31U;
}

uint64_t digest(uint64_t hash, uint64_t value) {
  return scramble(scramble(~hash) + value);
}

uint64_t hash_positions(uint64_t hash, const Term *filter, uint32_t arity) {
  enum { WORD = 64 };
  for (uint32_t first = 0; first < arity; first += WORD) {
    uint64_t bits = 0;
    for (uint32_t i = first; i < arity && i < first + WORD; i++)
      bits = bits << 1U | (filter[i] != NULL);
    hash = digest(hash, bits);
  }
  return hash;
}

static void unit_loop(Dictionary *dictionary, const BinaryClause *clause) {
  if (clause->caller != clause->callee)
    return;
  Filter filter = predicate_filter(dictionary, clause->caller, clause->head->arity);
  filter_set_maximal(&dictionary->filtering, filter, clause->head->arity);
  dna(&dictionary->filtering, &(BinaryClauses){&clause, 1, 1}, dictionary->filters);
  if (delta_more_general(&dictionary->filtering, clause->body, clause->head, filter))
    dictionary->rules->start(dictionary, clause, filter);
}

static void try_loop(Dictionary *dictionary, uint32_t number, const Loop *loop) {
  uint32_t predicate = loop->clause->caller;
  Section *section = &dictionary->sections[predicate];
  uint64_t effect = digest(1, pair_key(predicate, number));
  if (!dictionary->rules->enters(dictionary, section->bodies.rows.items[number], loop, &effect) ||
      !map_put(dictionary->context, &dictionary->effects, effect, 0))
    return;
  CallGroup *group = &section->groups.items[number];
  PUSH(dictionary->context, group->loops, loop);
  for (uint32_t i = 0; i < group->clauses.count; i++)
    dictionary->rules->extend(dictionary, group->clauses.items[i], loop);
}

/* The number of the group of clause, which is tried against the known loops when it is new. */
static uint32_t group_of(Dictionary *dictionary, const BinaryClause *clause) {
  Context *context = dictionary->context;
  Section *section = &dictionary->sections[clause->callee];
  Term body = canonical(dictionary->unfolder->bindings, clause->body);
  const uint64_t *known = map_find(&dictionary->groups, pair_key(clause->callee, body->id));
  if (known)
    return (uint32_t)*known;
  uint32_t number = section->groups.count;
  map_put(context, &dictionary->groups, pair_key(clause->callee, body->id), number);
  PUSH(context, section->groups, (CallGroup){0});
  PUSH(context, section->bodies.rows, body);
  index_candidates(context, &section->heads, body, 0, &dictionary->candidates);
  for (uint32_t i = 0; i < dictionary->candidates.count; i++)
    try_loop(dictionary, number, section->loops.items[dictionary->candidates.items[i]]);
  return number;
}

static void add_call(Dictionary *dictionary, const BinaryClause *clause) {
  uint32_t number = group_of(dictionary, clause);
  CallGroup *group = &dictionary->sections[clause->callee].groups.items[number];
  PUSH(dictionary->context, group->clauses, clause);
  for (uint32_t i = 0; i < group->loops.count; i++)
    dictionary->rules->extend(dictionary, clause, group->loops.items[i]);
}

void dictionary_add_latest(Dictionary *dictionary) {
  const BinaryClauses *latest = &dictionary->unfolder->latest;
  for (uint32_t i = 0; i < latest->count; i++) {
    context_spend(dictionary->context, 1);
    if (latest->items[i]->body) {
      unit_loop(dictionary, latest->items[i]);
      add_call(dictionary, latest->items[i]);
    }
  }
}

uint32_t dictionary_extend(Dictionary *dictionary) {
  uint32_t end = dictionary->agenda.count;
  while (dictionary->taken < end) {
    const Loop *loop = dictionary->agenda.items[dictionary->taken++];
    Section *section = &dictionary->sections[loop->clause->caller];
    PUSH(dictionary->context, section->heads.rows, loop->clause->head);
    index_candidates(dictionary->context, &section->bodies, loop->clause->head, 0,
                     &dictionary->candidates);
    for (uint32_t i = 0; i < dictionary->candidates.count; i++)
      try_loop(dictionary, dictionary->candidates.items[i], loop);
  }
  return dictionary->agenda.count - end;
}
