#include "summary/descents.h"
#include "summary/inequalities.h"
#include "summary/measures.h"
#include "summary/proof.h"

static bool counts(const Measure *measure) {
  return measure_counters(measure) != 0;
}

/* When no instance of the callee's arguments has another measure, and that one is finite. */
static Condition when_fixed(Component *component, const Edge *edge, const Measure *measure) {
  uint64_t positions = measure_positions(measure);
  Level level = positions == measure->added[NORM_LENGTH] ? LEVEL_SPINE : LEVEL_GROUND;
  Condition all =
      assuming(component, positions == measure_counters(measure) ? 0 : bit(FLAG_FINITE_TERMS));
  for (uint64_t left = positions; left; left &= left - 1)
    all = condition_and(&component->conditions, all,
                        edge->levels[(uint32_t)__builtin_ctzll(left) * LEVELS + level]);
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

void find_descents(Component *component) {
  propose_measures(component);
  for (uint32_t i = 0; i < component->edges.count; i++)
    compare_measures(component, &component->edges.items[i]);
}
