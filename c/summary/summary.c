#include "summary/summary.h"
#include "summary/dependencies.h"
#include "summary/descents.h"
#include "summary/layers.h"
#include "summary/ranking.h"
#include "summary/relations.h"

bool blocks(Component *component, const Predicate *member, const Step *step, const Edge *edge) {
  if (!step->ends || holds_if_ground(component, member, step->ends))
    return false;
  return !edge || !holds_if_ground(component, member,
                                   modes_met(component, step->callee->modes, edge->levels));
}

static void dependency_stage(void *component) {
  infer_dependencies(component);
}

static void relation_stage(void *component) {
  infer_relations(component);
}

static bool has_exempt_edge(const Component *component) {
  for (uint32_t i = 0; i < component->edges.count; i++) {
    Condition exempt = component->edges.items[i].exempt;
    if (exempt != component->conditions.never && exempt != component->conditions.always)
      return true;
  }
  return false;
}

static void rank(Component *component) {
  find_rankings(component, false);
  if (has_exempt_edge(component))
    find_rankings(component, true);
}

static void ranking_stage(void *data) {
  Component *component = data;
  if (component->edges.count > 0)
    find_descents(component);
  rank(component);
  component->layered = find_layers(component);
  if (component->layered)
    rank(component);
}

static bool within_budget(Component *component, void (*stage)(void *), uint64_t budget) {
  context_set_budget(component->context, budget);
  Stop stop = context_try(component->context, stage, component);
  context_set_budget(component->context, UINT64_MAX);
  if (stop != STOP_NONE && stop != STOP_WORK)
    context_stop(component->context, stop);
  component->conditions.scratch.count = 0;
  component->over_budget |= stop == STOP_WORK;
  return stop == STOP_NONE;
}

static void forget_walks(Component *component) {
  component->edges.count = 0;
  for (uint32_t i = 0; i < component->member_count; i++) {
    Predicate *member = &component->predicates.items[i];
    member->dependencies.count = member->edges.count = member->clauses.count = 0;
  }
}

void summarise(Component *component, uint64_t budget) {
  if (!within_budget(component, dependency_stage, budget)) {
    forget_walks(component);
    return;
  }
  if (!within_budget(component, relation_stage, budget))
    forget_relations(component);
  within_budget(component, ranking_stage, budget);
}
