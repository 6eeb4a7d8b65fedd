#include "summary/offsets.h"
#include "summary/inequalities.h"
#include "summary/proof.h"

enum { LARGEST_GAP = 16, NO_GAP = -LARGEST_GAP - 1 };

typedef struct {
  Component *component;
  uint64_t norms;
  Measure *measures;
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

static bool falls_by(const Following *following, const Edge *edge, const Measure *lower,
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
                           uint32_t position, Measure *measures) {
  Following following = {component, listed_norms | bit(NORM_SIZE), measures};
  context_spend(component->context, component->member_count);
  for (uint32_t i = 0; i < component->member_count; i++)
    measures[i] = measure_of(NORM_SIZE, i == member ? bit(position) : 0, 0);
  follow(&following);
  return set_offsets(&following);
}
