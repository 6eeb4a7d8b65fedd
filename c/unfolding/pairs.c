#include "unfolding/pairs.h"

static uint64_t rivalry_key(const BinaryClause *clause, const Term *filter) {
  return hash_positions(digest(1, pair_key(clause->caller, clause->head->id)), filter,
                        clause->head->arity);
}

static const LoopingPair *latest_rival(const Dictionary *dictionary, uint64_t key) {
  const uint64_t *number = map_find(&dictionary->known, key);
  return number ? (const LoopingPair *)dictionary->agenda.items[*number] : NULL;
}

static bool is_outdone(Dictionary *dictionary, const BinaryClause *clause, const Term *filter,
                       const LoopingPair *rival) {
  for (; rival; rival = rival->rival) {
    bool covered = rival->loop.clause->head == clause->head;
    for (uint32_t i = 0; covered && i < clause->head->arity; i++) {
      Term other = rival->loop.filter[i];
      covered = filter[i] && other ? more_general(dictionary->filtering.matcher, other, filter[i])
                                   : filter[i] == other;
    }
    if (covered)
      return true;
  }
  return false;
}

/* The sequence and its filters are in the dictionary's scratch. */
static void add_pair(Dictionary *dictionary, const LoopingPair *rest) {
  const BinaryClauses *sequence = &dictionary->sequence;
  const BinaryClause *first = sequence->items[0];
  uint64_t key = rivalry_key(first, dictionary->filters[first->caller]);
  const LoopingPair *rival = latest_rival(dictionary, key);
  if (is_outdone(dictionary, first, dictionary->filters[first->caller], rival))
    return;
  Filter *filters = (Filter *)context_keep(dictionary->context, sequence->count * sizeof(Filter));
  for (uint32_t i = 0; i < sequence->count; i++) {
    const BinaryClause *clause = sequence->items[i];
    filters[i] = i > 0 && clause->caller == first->caller
                     ? filters[0]
                     : filter_keep(&dictionary->filtering, dictionary->filters[clause->caller],
                                   clause->head->arity);
  }
  LoopingPair *pair = context_keep(dictionary->context, sizeof(LoopingPair));
  *pair = (LoopingPair){{first, filters[0]},     rest, sequence->count, filters, rival,
                        dictionary->agenda.count};
  map_put(dictionary->context, &dictionary->known, key, pair->number);
  dictionary_add(dictionary, &pair->loop);
}

static void load_filter(Dictionary *dictionary, const BinaryClause *clause, const Term *filter) {
  Filter loaded = predicate_filter(dictionary, clause->caller, clause->head->arity);
  for (uint32_t i = 0; i < clause->head->arity; i++)
    loaded[i] = filter[i];
}

static void start(Dictionary *dictionary, const BinaryClause *clause, const Term *filter) {
  load_filter(dictionary, clause, filter);
  dictionary->sequence.count = 0;
  PUSH(dictionary->context, dictionary->sequence, clause);
  add_pair(dictionary, NULL);
}

static bool enters(Dictionary *dictionary, Term body, const Loop *loop, uint64_t *effect) {
  *effect = digest(*effect, ((const LoopingPair *)loop)->number);
  return delta_more_general(&dictionary->filtering, body, loop->clause->head, loop->filter);
}

/* loops_from_dict, lines 4 and 5. */
static void extend(Dictionary *dictionary, const BinaryClause *clause, const Loop *loop) {
  const LoopingPair *rest = (const LoopingPair *)loop;
  const LoopingPair *pair = rest;
  uint32_t arity = clause->head->arity;
  filter_set_maximal(&dictionary->filtering, predicate_filter(dictionary, clause->caller, arity),
                     arity);
  dictionary->sequence.count = 0;
  PUSH(dictionary->context, dictionary->sequence, clause);
  if (same_component(dictionary, clause->caller, clause->callee)) {
    for (uint32_t i = 0; i < rest->length; i++, pair = pair->rest) {
      PUSH(dictionary->context, dictionary->sequence, pair->loop.clause);
      load_filter(dictionary, pair->loop.clause, rest->filters[i]);
    }
  }
  if (pair)
    load_filter(dictionary, pair->loop.clause, pair->loop.filter);
  dna(&dictionary->filtering, &dictionary->sequence, dictionary->filters);
  add_pair(dictionary, rest);
}

const LoopRules pair_rules = {start, enters, extend};

/* A pair is added only if no rival covers it, so the latest has terms that none exceeds. */
Loops list_pairs(Dictionary *dictionary, uint32_t predicate) {
  const Loops *loops = &dictionary->sections[predicate].loops;
  Loops listed = {0};
  for (uint32_t i = 0; i < loops->count; i++) {
    const Loop *loop = loops->items[i];
    context_spend(dictionary->context, 1);
    if (!((const LoopingPair *)loop)->rival)
      PUSH(dictionary->context, listed,
           &latest_rival(dictionary, rivalry_key(loop->clause, loop->filter))->loop);
  }
  return listed;
}
