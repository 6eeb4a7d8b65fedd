#include "summary/measures.h"
#include "summary/inequalities.h"
#include "summary/offsets.h"
#include "summary/proof.h"

#include <string.h>

enum {
  MOST_COUNTERS = 5,
  MOST_ARITY_FOR_INDICES = 12,
  MOST_ARITY_FOR_PAIRS = 6,
  MOST_EDGES_FOR_PAIRS = 4,
  MOST_SEEDS = 6, /* members whose arguments are followed through the component */
  MOST_MEASURES = 240,
  LARGEST_OFFSET = 64
};

/* What the inequalities of the component make worth measuring. */
typedef struct {
  uint64_t listed_norms;
  bool indices;       /* a size bounds a value, as that of a term bounds an index of arg/3 */
  uint64_t *counters; /* by member, the positions that take part in arithmetic */
} Interest;

static bool is_operand(const Component *component, const Clause *clause, Term term) {
  if (!is_variable(term))
    return false;
  uint32_t dimension = dimension_of(variable_number(term), NORM_VALUE);
  for (int64_t sign = -1; sign <= 1; sign += 2) {
    for (const InequalityList *entry = clause->bounds[bounds_key((Summand){dimension, sign})];
         entry; entry = entry->next) {
      context_spend(component->context, 1);
      if (entry->inequality->step->kind == STEP_INEQUALITY)
        return true;
    }
  }
  return false;
}

static void note_clause(const Component *component, Interest *interest, const Clause *clause) {
  interest->listed_norms |= clause->listed_norms;
  for (uint32_t i = 0; i < clause->steps.count; i++) {
    const Step *step = clause->steps.items[i];
    if (step->kind == STEP_INEQUALITY) {
      const Form *larger = step->inequality.larger;
      interest->indices |= form_has_norm(larger, NORM_SIZE) && form_has_norm(larger, NORM_VALUE);
    }
    for (uint32_t j = 0; calls_member(component, step) && j < step->callee->arity; j++)
      if (is_operand(component, clause, step->arguments[j].term))
        interest->counters[step->callee->index] |= bit(j);
  }
  for (uint32_t j = 0; j < clause->predicate->arity; j++)
    if (is_operand(component, clause, clause->head[j].term))
      interest->counters[clause->predicate->index] |= bit(j);
}

/* A counter that a caller only hands on is one of the caller's too. */
static bool inherit_counters(const Component *component, Interest *interest,
                             const Predicate *predicate) {
  uint64_t *counters = &interest->counters[predicate->index];
  uint64_t before = *counters;
  for (uint32_t i = 0; i < predicate->edges.count; i++) {
    const Edge *edge = &component->edges.items[predicate->edges.items[i]];
    for (uint64_t left = interest->counters[edge->step->callee->index]; left; left &= left - 1) {
      Term passed = edge->step->arguments[__builtin_ctzll(left)].term;
      context_spend(component->context, predicate->arity);
      for (uint32_t j = 0; j < predicate->arity; j++)
        if (is_variable(passed) && edge->clause->head[j].term == passed)
          *counters |= bit(j);
    }
  }
  return *counters != before;
}

static Interest find_interest(Component *component) {
  Interest interest = {.counters = KEEP(component->context, uint64_t, component->member_count)};
  for (uint32_t i = 0; i < component->member_count; i++) {
    const Predicate *predicate = &component->predicates.items[i];
    for (uint32_t j = 0; j < predicate->clauses.count; j++) {
      Clause *clause = &predicate->clauses.items[j];
      if (clause->recursive) {
        index_inequalities(component, clause);
        note_clause(component, &interest, clause);
      }
    }
  }
  Worklist worklist = worklist_of(component);
  for (Predicate *next = worklist_next(&worklist); next; next = worklist_next(&worklist))
    if (inherit_counters(component, &interest, next))
      worklist_add_callers(&worklist, next);
  return interest;
}

static void offer(const Component *component, Predicate *predicate, Measure measure) {
  context_spend(component->context, 1 + predicate->measures.count / 4);
  for (uint32_t i = 0; i < predicate->measures.count; i++) {
    const Measure *known = &predicate->measures.items[i];
    if (known->added[NORM_SIZE] == measure.added[NORM_SIZE] &&
        known->added[NORM_LENGTH] == measure.added[NORM_LENGTH] &&
        memcmp(known->added, measure.added, sizeof(measure.added)) == 0 &&
        known->subtracted == measure.subtracted && known->offset == measure.offset)
      return;
  }
  if (predicate->measures.count < MOST_MEASURES)
    PUSH(component->context, predicate->measures, measure);
}

static void offer_arguments(const Component *component, Predicate *predicate, Norm norm) {
  for (uint32_t i = 0; i < predicate->arity; i++)
    offer(component, predicate, measure_of(norm, bit(i), 0));
}

static void offer_counters(const Component *component, const Interest *interest,
                           Predicate *predicate) {
  uint64_t counters[MOST_COUNTERS];
  uint32_t count = 0;
  for (uint64_t left = interest->counters[predicate->index]; left && count < MOST_COUNTERS;
       left &= left - 1)
    counters[count++] = left & -left;
  bool indices = interest->indices && predicate->arity <= MOST_ARITY_FOR_INDICES;
  for (uint32_t i = 0; i < count; i++) {
    offer(component, predicate, measure_of(NORM_VALUE, counters[i], 0));
    offer(component, predicate, measure_of(NORM_VALUE, 0, counters[i]));
    for (uint32_t j = 0; j < count; j++)
      if (j != i)
        offer(component, predicate, measure_of(NORM_VALUE, counters[j], counters[i]));
    for (uint32_t j = 0; indices && j < predicate->arity; j++)
      if (bit(j) != counters[i])
        offer(component, predicate, measure_of(NORM_SIZE, bit(j), counters[i]));
  }
}

static void offer_pairs(const Component *component, Predicate *predicate, Norm norm) {
  for (uint32_t i = 0; i < predicate->arity; i++)
    for (uint32_t j = i + 1; j < predicate->arity; j++)
      offer(component, predicate, measure_of(norm, bit(i) | bit(j), 0));
}

/* The positions at which the head has the variables of form, or 0 if it lacks one. */
static uint64_t head_positions(const Component *component, const Clause *clause, const Form *form) {
  uint64_t positions = 0;
  for (uint32_t i = 0; i < form->count; i++) {
    uint32_t variable = dimension_variable(form->summands[i].dimension);
    uint32_t j = 0;
    while (j < clause->predicate->arity && !(is_variable(clause->head[j].term) &&
                                             variable_number(clause->head[j].term) == variable))
      j++;
    context_spend(component->context, 1 + j / 4);
    if (j == clause->predicate->arity)
      return 0;
    positions |= bit(j);
  }
  return positions;
}

/* A helper that puts its caller's argument together again is measured by the whole. */
static void offer_wholes(Component *component, const Edge *edge, Norm norm) {
  Predicate *caller = edge->clause->predicate;
  for (uint32_t j = 0; caller != edge->step->callee && j < edge->step->callee->arity; j++) {
    const Form *form = argument_form(component, &edge->step->arguments[j], norm);
    if (form->constant == 0 || form->constant > LARGEST_OFFSET)
      continue;
    uint64_t positions = head_positions(component, edge->clause, form);
    Measure whole = measure_of(norm, positions, 0);
    whole.offset = (uint32_t)form->constant;
    if (positions)
      offer(component, caller, whole);
  }
}

/* Adds the positions of the callee whose arguments come from those of the caller. */
static bool follow_edge(Component *component, const Edge *edge, Norm norm, uint64_t *positions) {
  uint64_t from = positions[edge->clause->predicate->index];
  uint64_t *to = &positions[edge->step->callee->index];
  uint64_t before = *to;
  Claim claim = {.clause = edge->clause,
                 .call = edge->step,
                 .larger = sum_of_norms(component, edge->clause->head, norm, from),
                 .positions = from};
  for (uint32_t j = 0; j < edge->step->callee->arity; j++) {
    claim.smaller = argument_form(component, &edge->step->arguments[j], norm);
    if (!(*to & bit(j)) && claim.smaller->count > 0 && prove(component, &claim))
      *to |= bit(j);
  }
  return *to != before;
}

/* Where an argument is taken apart, or changes places, the sum of all that comes from it falls. */
static void offer_parts(Component *component, Norm norm, uint32_t member, uint64_t *positions,
                        Numbers *reached) {
  reached->count = 0;
  PUSH(component->context, *reached, member);
  for (uint32_t next = 0; next < reached->count; next++) {
    const Numbers *edges = &component->predicates.items[reached->items[next]].edges;
    for (uint32_t i = 0; i < edges->count; i++) {
      const Edge *edge = &component->edges.items[edges->items[i]];
      if (follow_edge(component, edge, norm, positions))
        PUSH(component->context, *reached, edge->step->callee->index);
    }
  }
  for (uint32_t i = 0; i < reached->count; i++) {
    uint64_t *found = &positions[reached->items[i]];
    if (*found & (*found - 1))
      offer(component, &component->predicates.items[reached->items[i]],
            measure_of(norm, *found, 0));
    *found = 0;
  }
}

static void offer_sums(Component *component, Norm norm) {
  uint64_t *positions = KEEP(component->context, uint64_t, component->member_count);
  Numbers reached = {0};
  for (uint32_t i = 0; i < component->edges.count; i++)
    offer_wholes(component, &component->edges.items[i], norm);
  for (uint32_t i = 0; i < component->member_count && i < MOST_SEEDS; i++) {
    Predicate *member = &component->predicates.items[i];
    for (uint32_t j = 0; j < member->arity; j++) {
      positions[i] = bit(j);
      offer_parts(component, norm, i, positions, &reached);
    }
    if (component->edges.count <= MOST_EDGES_FOR_PAIRS && member->arity <= MOST_ARITY_FOR_PAIRS)
      offer_pairs(component, member, norm);
  }
}

static void offer_shifted(Component *component, const Interest *interest) {
  Measure *measures = KEEP(component->context, Measure, component->member_count);
  Map known = {0};
  for (uint32_t i = 0; component->member_count > 1 && i < component->member_count && i < MOST_SEEDS;
       i++) {
    for (uint32_t j = 0; j < component->predicates.items[i].arity; j++) {
      if (!find_shifted_measures(component, interest->listed_norms, i, j, measures, &known))
        continue;
      for (uint32_t k = 0; k < component->member_count; k++)
        if (measure_positions(&measures[k]))
          offer(component, &component->predicates.items[k], measures[k]);
    }
  }
}

/* Those that ask less of a call come first. */
void propose_measures(Component *component) {
  Interest interest = find_interest(component);
  for (uint32_t i = 0; i < component->member_count; i++) {
    Predicate *member = &component->predicates.items[i];
    offer_arguments(component, member, NORM_LENGTH);
    offer_arguments(component, member, NORM_SIZE);
    for (uint64_t left = interest.listed_norms; left; left &= left - 1)
      offer_arguments(component, member, (Norm)__builtin_ctzll(left));
    offer_counters(component, &interest, member);
  }
  offer_sums(component, NORM_LENGTH);
  offer_sums(component, NORM_SIZE);
  offer_shifted(component, &interest);
}
