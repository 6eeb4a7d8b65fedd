#include "summary/layers.h"
#include "summary/cycles.h"

/* Of a call with a head. The checker repeats them, so their number is bounded. */
enum { MOST_COMPARISONS = 1 << 16 };

/* The nodes are the clauses of all the members, in order. */
typedef struct {
  Component *component;
  uint32_t *first_nodes; /* by member */
  Numbers *arcs;         /* by node */
  Numbers targets;
  uint32_t *first_arcs; /* by edge, and one more */
  Terms pending;
} Fitting;

static bool terms_clash(Fitting *fitting, Term left, Term right) {
  Context *context = fitting->component->context;
  fitting->pending.count = 0;
  PUSH(context, fitting->pending, left);
  PUSH(context, fitting->pending, right);
  while (fitting->pending.count > 0) {
    right = POP(fitting->pending);
    left = POP(fitting->pending);
    context_spend(context, 1);
    if (is_variable(left) || is_variable(right))
      continue;
    if (left->symbol != right->symbol)
      return true;
    for (uint32_t i = 0; i < left->arity; i++) {
      PUSH(context, fitting->pending, left->arguments[i]);
      PUSH(context, fitting->pending, right->arguments[i]);
    }
  }
  return false;
}

static bool fits(Fitting *fitting, const Step *call, const Clause *clause) {
  for (uint32_t i = 0; i < call->callee->arity; i++)
    if (terms_clash(fitting, call->arguments[i].term, clause->head[i].term))
      return false;
  return true;
}

static uint32_t node_of(const Fitting *fitting, const Clause *clause) {
  const Predicate *member = clause->predicate;
  return fitting->first_nodes[member->index] + (uint32_t)(clause - member->clauses.items);
}

static void add_arcs(Fitting *fitting, const Edge *edge) {
  Component *component = fitting->component;
  const Predicate *callee = edge->step->callee;
  for (uint32_t i = 0; edge->exempt != component->conditions.always && i < callee->clauses.count;
       i++) {
    const Clause *clause = &callee->clauses.items[i];
    if (!clause->recursive || !fits(fitting, edge->step, clause))
      continue;
    PUSH(component->context, fitting->arcs[node_of(fitting, edge->clause)], fitting->targets.count);
    PUSH(component->context, fitting->targets, node_of(fitting, clause));
  }
}

static bool is_small(const Component *component) {
  uint64_t comparisons = 0;
  for (uint32_t i = 0; i < component->edges.count; i++)
    comparisons += component->edges.items[i].step->callee->clauses.count;
  return comparisons <= MOST_COMPARISONS;
}

static bool mark_transient(const Fitting *fitting, const uint32_t *parts) {
  const Component *component = fitting->component;
  bool some = false;
  for (uint32_t i = 0; i < component->edges.count; i++) {
    Edge *edge = &component->edges.items[i];
    uint32_t part = parts[node_of(fitting, edge->clause)];
    edge->clause->layer = part + 1;
    edge->transient = edge->exempt != component->conditions.always;
    for (uint32_t arc = fitting->first_arcs[i]; arc < fitting->first_arcs[i + 1]; arc++)
      edge->transient = edge->transient && parts[fitting->targets.items[arc]] != part;
    some = some || edge->transient;
  }
  return some;
}

bool find_layers(Component *component) {
  Context *context = component->context;
  if (component->edges.count == 0 || !is_small(component))
    return false;
  Fitting fitting = {.component = component,
                     .first_nodes = KEEP(context, uint32_t, component->member_count),
                     .first_arcs = KEEP(context, uint32_t, (size_t)component->edges.count + 1)};
  uint32_t nodes = 0;
  for (uint32_t i = 0; i < component->member_count; i++) {
    fitting.first_nodes[i] = nodes;
    nodes += component->predicates.items[i].clauses.count;
  }
  fitting.arcs = KEEP(context, Numbers, nodes);
  RESERVE(context, fitting.targets, 1);
  for (uint32_t i = 0; i < component->edges.count; i++) {
    add_arcs(&fitting, &component->edges.items[i]);
    fitting.first_arcs[i + 1] = fitting.targets.count;
  }
  Cycles cycles;
  cycles_init(&cycles, context, (Graph){nodes, fitting.arcs, fitting.targets.items, NULL});
  find_cycles(&cycles);
  return mark_transient(&fitting, cycles.parts);
}
