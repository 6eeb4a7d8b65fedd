#include "summary/descents.h"
#include "summary/inequalities.h"
#include "summary/proof.h"

enum { MOST_COUNTERS = 5, MOST_ARITY_FOR_SUMS = 6, MOST_ARITY_FOR_INDICES = 12 };

/* What the inequalities of the component make worth measuring. */
typedef struct {
  bool elements;
  bool indices;       /* a size bounds a value, as that of a term bounds an index of arg/3 */
  uint64_t *counters; /* by member, the positions that take part in arithmetic */
} Interest;

uint64_t measure_positions(const Measure *measure) {
  uint64_t positions = 0;
  for (uint32_t i = 0; i < measure->count; i++)
    positions |= bit(measure->parts[i].position);
  return positions;
}

static bool has_norm(const Form *form, Norm norm) {
  for (uint32_t i = 0; i < form->count; i++)
    if (dimension_norm(form->summands[i].dimension) == norm)
      return true;
  return false;
}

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
  for (uint32_t i = 0; i < clause->steps.count; i++) {
    const Step *step = clause->steps.items[i];
    if (step->kind == STEP_INEQUALITY) {
      const Form *larger = step->inequality.larger;
      interest->elements |= has_norm(step->inequality.smaller, NORM_ELEMENTS);
      interest->indices |= has_norm(larger, NORM_SIZE) && has_norm(larger, NORM_VALUE);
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
  PUSH(component->context, predicate->measures, measure);
}

static void offer_counters(const Component *component, const Interest *interest,
                           Predicate *predicate) {
  uint32_t counters[MOST_COUNTERS];
  uint32_t count = 0;
  for (uint64_t left = interest->counters[predicate->index]; left && count < MOST_COUNTERS;
       left &= left - 1)
    counters[count++] = (uint32_t)__builtin_ctzll(left);
  bool indices = interest->indices && predicate->arity <= MOST_ARITY_FOR_INDICES;
  for (uint32_t i = 0; i < count; i++) {
    offer(component, predicate, (Measure){1, {{1, NORM_VALUE, counters[i]}}});
    offer(component, predicate, (Measure){1, {{-1, NORM_VALUE, counters[i]}}});
    for (uint32_t j = 0; j < count; j++)
      if (j != i)
        offer(component, predicate,
              (Measure){2, {{1, NORM_VALUE, counters[j]}, {-1, NORM_VALUE, counters[i]}}});
    for (uint32_t j = 0; indices && j < predicate->arity; j++)
      if (j != counters[i])
        offer(component, predicate,
              (Measure){2, {{1, NORM_SIZE, j}, {-1, NORM_VALUE, counters[i]}}});
  }
}

/* Those that ask less of a call come first. */
static void offer_measures(const Component *component, const Interest *interest,
                           Predicate *predicate, bool sums) {
  const Norm norms[] = {NORM_LENGTH, NORM_SIZE, NORM_ELEMENTS};
  uint32_t arity = predicate->arity;
  predicate->measures.items = NULL;
  predicate->measures.count = predicate->measures.capacity = 0;
  for (uint32_t n = 0; n < (interest->elements ? 3U : 2U); n++)
    for (uint32_t i = 0; i < arity; i++)
      offer(component, predicate, (Measure){1, {{1, norms[n], i}}});
  offer_counters(component, interest, predicate);
  for (uint32_t n = 0; sums && n < 2 && arity <= MOST_ARITY_FOR_SUMS; n++)
    for (uint32_t i = 0; i < arity; i++)
      for (uint32_t j = i + 1; j < arity; j++)
        offer(component, predicate, (Measure){2, {{1, norms[n], i}, {1, norms[n], j}}});
}

/* NULL if an argument has no value. */
static const Form *measure_form(Component *component, const Measure *measure, Argument *arguments) {
  const Form *forms[2] = {NULL, NULL};
  for (uint32_t i = 0; i < measure->count; i++) {
    forms[i] =
        argument_form(component, &arguments[measure->parts[i].position], measure->parts[i].norm);
    if (!forms[i])
      return NULL;
  }
  if (measure->count == 1 && measure->parts[0].sign > 0)
    return forms[0];
  for (uint32_t i = 0; i < measure->count; i++)
    form_add(&component->forms, measure->parts[i].sign, forms[i]);
  return form_finish(&component->forms);
}

static bool counts(const Measure *measure) {
  return measure->parts[measure->count - 1].norm == NORM_VALUE;
}

/* When no instance of the callee's arguments has another measure, and that one is finite. */
static Condition when_fixed(Component *component, const Edge *edge, const Measure *measure) {
  Condition all = component->conditions.always;
  for (uint32_t i = 0; i < measure->count; i++) {
    Norm norm = measure->parts[i].norm;
    Level level = norm == NORM_LENGTH ? LEVEL_SPINE : LEVEL_GROUND;
    all = condition_and(&component->conditions, all,
                        edge->levels[measure->parts[i].position * LEVELS + level]);
    if (norm != NORM_VALUE)
      all = condition_and(&component->conditions, all, assuming(component, bit(FLAG_FINITE_TERMS)));
  }
  return all;
}

/* NOLINTNEXTLINE(misc-no-recursion): the search has bounded the depth of a proof. */
static Condition when_integers(Component *component, const Edge *edge, const Proof *proof) {
  Conditions *conditions = &component->conditions;
  Condition all = conditions->always;
  for (; proof && proof->inequality; proof = proof->rest)
    for (uint32_t i = 0; i < proof->inequality->operands.count; i++)
      all = condition_and(conditions, all, edge->integers[proof->inequality->operands.items[i]]);
  for (uint32_t i = 0; proof && proof->either && i < proof->either->branches.count; i++)
    all = condition_and(conditions, all, when_integers(component, edge, proof->cases[i]));
  return all;
}

static void try_descent(Component *component, Edge *edge, Claim claim, Descent descent) {
  Conditions *conditions = &component->conditions;
  descent.proof = prove(component, &claim);
  if (!descent.proof)
    return;
  claim.gap = 1;
  const Proof *strictly = prove(component, &claim);
  claim.smaller = NULL;
  bool needs_bound = counts(&edge->clause->predicate->measures.items[descent.from]);
  descent.bound = strictly && needs_bound ? prove(component, &claim) : NULL;
  descent.strict = strictly && (descent.bound || !needs_bound);
  if (descent.strict)
    descent.proof = strictly;
  Condition integers = condition_and(conditions, when_integers(component, edge, descent.proof),
                                     when_integers(component, edge, descent.bound));
  if (integers != conditions->always)
    integers =
        condition_or(conditions, integers, assuming(component, bit(FLAG_INTEGER_ARITHMETIC)));
  descent.condition = condition_and(conditions, descent.condition, integers);
  if (descent.condition != conditions->never)
    PUSH(component->context, edge->descents, descent);
}

static void compare_measures(Component *component, Edge *edge) {
  const Predicate *caller = edge->clause->predicate;
  const Predicate *callee = edge->step->callee;
  edge->descents.items = NULL;
  edge->descents.count = edge->descents.capacity = 0;
  if (edge->exempt == component->conditions.always)
    return;
  const Form **heads = KEEP(component->context, const Form *, caller->measures.count);
  for (uint32_t from = 0; from < caller->measures.count; from++)
    heads[from] = measure_form(component, &caller->measures.items[from], edge->clause->head);
  for (uint32_t to = 0; to < callee->measures.count; to++) {
    const Measure *measure = &callee->measures.items[to];
    Condition fixed = when_fixed(component, edge, measure);
    const Form *smaller = fixed == component->conditions.never
                              ? NULL
                              : measure_form(component, measure, edge->step->arguments);
    uint32_t last = caller == callee ? to + 1 : caller->measures.count;
    for (uint32_t from = caller == callee ? to : 0; smaller && from < last; from++) {
      const Measure *larger = &caller->measures.items[from];
      if (heads[from] && counts(larger) == counts(measure))
        try_descent(
            component, edge,
            (Claim){edge->clause, edge->step, heads[from], measure_positions(larger), smaller, 0},
            (Descent){.from = from, .to = to, .condition = fixed});
    }
  }
}

void find_descents(Component *component, bool sums) {
  Interest interest = find_interest(component);
  for (uint32_t i = 0; i < component->member_count; i++)
    offer_measures(component, &interest, &component->predicates.items[i], sums);
  for (uint32_t i = 0; i < component->edges.count; i++)
    compare_measures(component, &component->edges.items[i]);
}
