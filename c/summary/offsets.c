#include "summary/offsets.h"
#include "summary/inequalities.h"
#include "summary/proof.h"

enum { LARGEST_GAP = 16, NO_GAP = -LARGEST_GAP - 1 };

typedef struct {
  Component *component;
  uint64_t norms;
  Measure *measures;
  Map *known;
} Following;

static Measure *caller_measure(const Following *following, const Edge *edge) {
  return &following->measures[edge->clause->predicate->index];
}

static Measure *callee_measure(const Following *following, const Edge *edge) {
  return &following->measures[edge->step->callee->index];
}

static bool is_followed(const Following *following, const Edge *edge) {
  return measure_positions(caller_measure(following, edge)) &&
         !holds_if_ground(following->component, edge->clause->predicate, edge->exempt);
}

static bool proves_fall(const Following *following, const Edge *edge, const Measure *lower,
                        int32_t gap) {
  Component *component = following->component;
  const Measure *upper = caller_measure(following, edge);
  Claim claim = {.clause = edge->clause,
                 .call = edge->step,
                 .positions = measure_positions(upper),
                 .smaller = measure_form(component, lower, edge->step->arguments),
                 .gap = gap};
  if (!may_reach(edge->clause, claim.smaller, claim.positions))
    return false;
  claim.larger = measure_form(component, upper, edge->clause->head);
  return prove(component, &claim) != NULL;
}

static uint64_t mix_measure(uint64_t hash, const Measure *measure) {
  for (uint32_t norm = 0; norm < NORMS; norm++)
    hash = hash_mix(hash, measure->added[norm]);
  return hash_mix(hash, measure->offset);
}

/* Each pass and each start asks much the same. The measures are only proposed here, so two
 * questions with one hash could cost a proof, but not make a wrong one. */
static bool falls_by(const Following *following, const Edge *edge, const Measure *lower,
                     int32_t gap) {
  Component *component = following->component;
  uint64_t hash = hash_mix(1, pair_key((uint32_t)(edge - component->edges.items), (uint32_t)gap));
  hash = mix_measure(mix_measure(hash, caller_measure(following, edge)), lower);
  context_spend(component->context, 1);
  const uint64_t *known = map_find(following->known, hash);
  if (known)
    return *known;
  bool falls = proves_fall(following, edge, lower, gap);
  map_put(component->context, following->known, hash, falls);
  return falls;
}

/* A position that is measured already can only move to a smaller norm, so this comes to an end. */
static bool follow_argument(const Following *following, const Edge *edge, uint32_t position) {
  Measure *measure = callee_measure(following, edge);
  bool known = measure_positions(measure) & bit(position);
  uint32_t largest = NORM_SIZE;
  while (known && !(measure->added[largest] & bit(position)))
    largest--;
  for (uint32_t norm = largest; norm > NORM_LENGTH; norm--) {
    Measure sum = known ? (Measure){0} : *measure;
    sum.added[norm] |= bit(position);
    if (!(following->norms & bit(norm)) || !falls_by(following, edge, &sum, -LARGEST_GAP))
      continue;
    measure->added[largest] &= ~bit(position);
    measure->added[norm] |= bit(position);
    return !known || norm != largest;
  }
  return false;
}

static void follow(const Following *following) {
  const Component *component = following->component;
  for (bool changed = true; changed;) {
    changed = false;
    context_spend(component->context, component->edges.count);
    for (uint32_t i = 0; i < component->edges.count; i++) {
      const Edge *edge = &component->edges.items[i];
      for (uint32_t j = 0; j < edge->step->callee->arity && is_followed(following, edge); j++)
        if (edge->step->arguments[j].variables.count > 0 && follow_argument(following, edge, j))
          changed = true;
    }
  }
}

static int32_t largest_gap(const Following *following, const Edge *edge) {
  const Measure *lower = callee_measure(following, edge);
  if (!is_followed(following, edge) || !measure_positions(lower) ||
      !falls_by(following, edge, lower, -LARGEST_GAP))
    return NO_GAP;
  int32_t proved = -LARGEST_GAP;
  for (int32_t step = LARGEST_GAP; step > 0; step /= 2)
    if (falls_by(following, edge, lower, proved + step))
      proved += step;
  return proved;
}

/* Bellman and Ford's algorithm. */
static bool set_offsets(const Following *following) {
  const Component *component = following->component;
  int32_t *gaps = KEEP(component->context, int32_t, component->edges.count);
  for (uint32_t i = 0; i < component->edges.count; i++)
    gaps[i] = largest_gap(following, &component->edges.items[i]);
  for (uint32_t round = 0; round < component->member_count; round++) {
    bool changed = false;
    context_spend(component->context, component->edges.count);
    for (uint32_t i = 0; i < component->edges.count; i++) {
      const Edge *edge = &component->edges.items[i];
      int64_t least = (int64_t)callee_measure(following, edge)->offset - gaps[i];
      if (gaps[i] == NO_GAP || caller_measure(following, edge)->offset >= least)
        continue;
      caller_measure(following, edge)->offset = (uint32_t)least;
      changed = true;
    }
    if (!changed)
      return true;
  }
  return false;
}

bool find_shifted_measures(Component *component, uint64_t listed_norms, uint32_t member,
                           uint32_t position, Measure *measures, Map *known) {
  Following following = {component, listed_norms | bit(NORM_SIZE), measures, known};
  context_spend(component->context, component->member_count);
  for (uint32_t i = 0; i < component->member_count; i++)
    measures[i] = measure_of(NORM_SIZE, i == member ? bit(position) : 0, 0);
  follow(&following);
  return set_offsets(&following);
}
