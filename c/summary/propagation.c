#include "summary/propagation.h"

/* In a long clause, each branch would wake all the goals before it. The checker has this too. */
enum { LAST_GOAL_THAT_LOOKS_BACK = 64 };

typedef struct {
  uint32_t trail;
  uint32_t watchers;
} Mark;

static Conditions *conditions_of(const Propagation *propagation) {
  return &propagation->component->conditions;
}

static Context *context_of(const Propagation *propagation) {
  return propagation->component->context;
}

static uint32_t unreached_index(const Propagation *propagation) {
  return propagation->clause->variable_count * LEVELS;
}

Condition unreached(const Propagation *propagation) {
  return propagation->known.items[unreached_index(propagation)];
}

static Condition variable_known(const Propagation *propagation, uint32_t variable, Level level) {
  return propagation->known.items[variable * LEVELS + level];
}

static bool constant_has_level(const Symbol *symbol, Level level) {
  return symbol->kind == SYMBOL_INTEGER ||
         (level == LEVEL_NUMBER &&
          (symbol->kind == SYMBOL_FLOAT || symbol->kind == SYMBOL_RATIONAL));
}

Condition level_known(Propagation *propagation, const Argument *argument, Level level) {
  Conditions *conditions = conditions_of(propagation);
  Term term = level == LEVEL_SPINE ? argument->tail : argument->term;
  context_spend(context_of(propagation), 1);
  if (is_variable(term))
    return variable_known(propagation, variable_number(term), level);
  if (level != LEVEL_GROUND)
    return level == LEVEL_SPINE || constant_has_level(term->symbol, level) ? conditions->always
                                                                           : conditions->never;
  Condition all = conditions->always;
  context_spend(context_of(propagation), argument->variables.count);
  for (uint32_t i = 0; i < argument->variables.count; i++)
    all = condition_and(conditions, all,
                        variable_known(propagation, argument->variables.items[i], LEVEL_GROUND));
  return all;
}

static Condition tests_known(Propagation *propagation, const Tests *tests) {
  Condition all = conditions_of(propagation)->always;
  for (uint32_t i = 0; i < tests->count; i++)
    all = condition_and(conditions_of(propagation), all,
                        level_known(propagation, &tests->items[i].argument, tests->items[i].level));
  return all;
}

static Condition premises_known(Propagation *propagation, const Step *call,
                                const Premises *premises) {
  Condition all = conditions_of(propagation)->always;
  for (uint64_t left = premises->positions[LEVEL_SPINE]; left; left &= left - 1) {
    uint32_t position = (uint32_t)__builtin_ctzll(left);
    all = condition_and(
        conditions_of(propagation), all,
        level_known(propagation, &call->arguments[position], premises_level(premises, position)));
  }
  return all;
}

static bool widen(Propagation *propagation, uint32_t index, Condition condition) {
  Condition old = propagation->known.items[index];
  Condition wider = condition_or(conditions_of(propagation), old, condition);
  if (wider == old)
    return false;
  PUSH(context_of(propagation), propagation->trail, (Change){.index = index, .condition = old});
  propagation->known.items[index] = wider;
  return true;
}

static void enqueue(Propagation *propagation, Step *step) {
  context_spend(context_of(propagation), 1);
  if (step->queued)
    return;
  PUSH(context_of(propagation), propagation->agenda, step);
  step->queued = true;
}

static void raise_variable(Propagation *propagation, uint32_t variable, Level level,
                           Condition condition) {
  bool changed = false;
  context_spend(context_of(propagation), 1);
  for (uint32_t lower = 0; lower <= level; lower++)
    if (widen(propagation, variable * LEVELS + lower, condition))
      changed = true;
  if (!changed)
    return;
  for (uint32_t next = propagation->first_watchers.items[variable]; next;
       next = propagation->watchers.items[next - 1].next)
    enqueue(propagation, propagation->watchers.items[next - 1].step);
}

static void raise_level(Propagation *propagation, const Argument *argument, Level level,
                        Condition condition) {
  Term term = level == LEVEL_SPINE ? argument->tail : argument->term;
  if (condition == conditions_of(propagation)->never)
    return;
  if (is_variable(term))
    raise_variable(propagation, variable_number(term), level, condition);
  else if (level != LEVEL_SPINE)
    for (uint32_t i = 0; i < argument->variables.count; i++)
      raise_variable(propagation, argument->variables.items[i], LEVEL_GROUND, condition);
}

static void raise_results(Propagation *propagation, const Step *step, Condition condition) {
  if (step->fails)
    widen(propagation, unreached_index(propagation), condition);
  for (uint32_t i = 0; i < step->results.count; i++)
    raise_level(propagation, &step->results.items[i].argument, step->results.items[i].level,
                condition);
}

static void set_first_watcher(Propagation *propagation, uint32_t variable, uint32_t watcher) {
  PUSH(context_of(propagation), propagation->trail,
       (Change){.index = variable, .watcher = propagation->first_watchers.items[variable]});
  propagation->first_watchers.items[variable] = watcher;
}

static void watch(Propagation *propagation, Step *step) {
  context_spend(context_of(propagation), step->variables.count);
  for (uint32_t i = 0; i < step->variables.count; i++) {
    uint32_t variable = step->variables.items[i];
    PUSH(context_of(propagation), propagation->watchers,
         (Watcher){step, propagation->first_watchers.items[variable]});
    set_first_watcher(propagation, variable, propagation->watchers.count);
  }
}

static Mark mark(const Propagation *propagation) {
  return (Mark){propagation->trail.count, propagation->watchers.count};
}

static void undo(Propagation *propagation, Mark earlier) {
  while (propagation->trail.count > earlier.trail) {
    Change change = POP(propagation->trail);
    if (change.condition)
      propagation->known.items[change.index] = change.condition;
    else
      propagation->first_watchers.items[change.index] = change.watcher;
  }
  propagation->watchers.count = earlier.watchers;
}

static void apply_call(Propagation *propagation, const Step *step) {
  const Predicate *callee = step->callee;
  for (uint32_t i = 0; i < callee->dependencies.count; i++) {
    const Dependency *dependency = &callee->dependencies.items[i];
    Condition condition = dependency->premises.flags
                              ? step->seen.items[i]
                              : premises_known(propagation, step, &dependency->premises);
    if (dependency->position == NO_POSITION)
      widen(propagation, unreached_index(propagation), condition);
    else
      raise_level(propagation, &step->arguments[dependency->position], dependency->level,
                  condition);
  }
}

static void apply_same(Propagation *propagation, const Step *step) {
  for (uint32_t side = 0; side < 2; side++)
    for (uint32_t level = 0; level < LEVELS; level++)
      raise_level(propagation, &step->arguments[1 - side], (Level)level,
                  level_known(propagation, &step->arguments[side], (Level)level));
}

static void see(Propagation *propagation, Step *step, Condition condition) {
  PUSH(context_of(propagation), step->seen,
       condition_at_call(conditions_of(propagation), condition));
}

static Condition as_mode(Propagation *propagation, Condition condition) {
  return condition_as_mode(conditions_of(propagation), condition);
}

static void observe_end(Propagation *propagation, Step *step, Condition ends) {
  Conditions *conditions = conditions_of(propagation);
  step->ends = as_mode(propagation, condition_or(conditions, unreached(propagation), ends));
}

static void observe_edge(Propagation *propagation, Step *step, Condition *levels) {
  Component *component = propagation->component;
  Clause *clause = propagation->clause;
  observe_end(propagation, step, modes_met(component, step->callee->lemmas, levels));
  Edge edge = {.clause = clause, .step = step, .exempt = step->ends, .levels = levels};
  if (clause->has_operands) {
    context_spend(component->context, clause->variable_count);
    edge.integers = KEEP(component->context, Condition, clause->variable_count);
    for (uint32_t variable = 0; variable < clause->variable_count; variable++)
      edge.integers[variable] =
          as_mode(propagation, variable_known(propagation, variable, LEVEL_INTEGER));
  }
  PUSH(component->context, clause->predicate->edges, component->edges.count);
  PUSH(component->context, step->callee->entries, component->edges.count);
  PUSH(component->context, component->edges, edge);
}

static void observe_call(Propagation *propagation, Step *step) {
  Component *component = propagation->component;
  const Predicate *callee = step->callee;
  if (!is_member(component, callee) && callee->modes == component->conditions.always) {
    step->ends = callee->modes;
    return;
  }
  Condition *levels = KEEP(component->context, Condition, (size_t)callee->arity * LEVELS);
  for (uint32_t i = 0; i < callee->arity * LEVELS; i++)
    levels[i] = as_mode(
        propagation, level_known(propagation, &step->arguments[i / LEVELS], (Level)(i % LEVELS)));
  if (is_member(component, callee))
    observe_edge(propagation, step, levels);
  else
    observe_end(propagation, step, modes_met(component, callee->modes, levels));
}

static void reach_call(Propagation *propagation, Step *step) {
  const Predicate *callee = step->callee;
  if (propagation->observing)
    observe_call(propagation, step);
  for (uint32_t i = 0; i < callee->dependencies.count; i++) {
    const Premises *premises = &callee->dependencies.items[i].premises;
    see(propagation, step,
        premises->flags ? premises_known(propagation, step, premises)
                        : conditions_of(propagation)->never);
  }
}

static void observe_needs(Propagation *propagation, Step *step) {
  Condition some = conditions_of(propagation)->never;
  for (uint32_t i = 0; i < step->alternatives.count; i++)
    some = condition_or(conditions_of(propagation), some,
                        tests_known(propagation, &step->alternatives.items[i]));
  observe_end(propagation, step, some);
}

/* NOLINTBEGIN(misc-no-recursion): MOST_NESTING bounds the depth. */

static void run_branch(Propagation *propagation, Branch *branch, bool first);

static void reach_collect(Propagation *propagation, Step *step) {
  Mark before = mark(propagation);
  run_branch(propagation, &step->branches.items[0], true);
  see(propagation, step,
      condition_or(conditions_of(propagation), unreached(propagation),
                   tests_known(propagation, &step->premises)));
  undo(propagation, before);
}

/* The first run wakes the steps before the disjunction; a later one only its own. */
static void apply_either(Propagation *propagation, Step *step, bool first) {
  Conditions *conditions = conditions_of(propagation);
  const uint32_t *variables = step->variables.items;
  uint32_t count = step->variables.count * LEVELS;
  uint32_t base = propagation->joined.count;
  Condition dead = conditions->always;
  bool alone = !first || step->goal > LAST_GOAL_THAT_LOOKS_BACK;
  for (uint32_t i = 0; i < count; i++)
    PUSH(context_of(propagation), propagation->joined, conditions->always);
  for (uint32_t b = 0; b < step->branches.count; b++) {
    Mark before = mark(propagation);
    context_spend(context_of(propagation), 1 + (uint64_t)count);
    for (uint32_t i = 0; alone && i < step->variables.count; i++)
      set_first_watcher(propagation, variables[i], 0);
    run_branch(propagation, &step->branches.items[b], first);
    dead = condition_and(conditions, dead, unreached(propagation));
    for (uint32_t i = 0; i < count; i++) {
      Condition *joined = &propagation->joined.items[base + i];
      Condition known = variable_known(propagation, variables[i / LEVELS], (Level)(i % LEVELS));
      *joined = condition_and(conditions, *joined,
                              condition_or(conditions, known, unreached(propagation)));
    }
    undo(propagation, before);
  }
  widen(propagation, unreached_index(propagation), dead);
  for (uint32_t i = 0; i < count; i++)
    raise_variable(propagation, variables[i / LEVELS], (Level)(i % LEVELS),
                   propagation->joined.items[base + i]);
  propagation->joined.count = base;
}

static void apply(Propagation *propagation, Step *step, bool first) {
  switch (step->kind) {
  case STEP_CALL:
    apply_call(propagation, step);
    break;
  case STEP_SAME:
    apply_same(propagation, step);
    break;
  case STEP_RULE:
    raise_results(propagation, step, tests_known(propagation, &step->premises));
    break;
  case STEP_NOW:
  case STEP_COLLECT:
    raise_results(propagation, step, step->seen.items[0]);
    break;
  case STEP_EITHER:
    apply_either(propagation, step, first);
    break;
  default:
    break;
  }
}

/* What depends on the moment at which the step runs. */
static void reach(Propagation *propagation, Step *step) {
  step->seen.count = 0;
  if (step->kind == STEP_CALL)
    reach_call(propagation, step);
  else if (step->kind == STEP_NOW)
    see(propagation, step, tests_known(propagation, &step->premises));
  else if (step->kind == STEP_COLLECT)
    reach_collect(propagation, step);
  else if (step->kind == STEP_NEEDS && propagation->observing)
    observe_needs(propagation, step);
}

static bool stays_active(const Step *step) {
  return step->kind == STEP_SAME || step->kind == STEP_EITHER ||
         (step->kind == STEP_RULE && step->premises.count > 0) ||
         (step->kind == STEP_CALL && step->callee->dependencies.count > 0);
}

/* A disjunction gives all that it can in one go, so its own results do not wake it. */
static void run_step(Propagation *propagation, Step *step, bool first) {
  step->queued = step->kind == STEP_EITHER;
  apply(propagation, step, first);
  if (step->kind == STEP_EITHER)
    step->queued = false;
}

static void run_branch(Propagation *propagation, Branch *branch, bool first) {
  uint32_t base = propagation->agenda.count;
  for (uint32_t i = 0; i < branch->steps.count; i++) {
    Step *step = &branch->steps.items[i];
    context_spend(context_of(propagation), 1);
    if (first)
      reach(propagation, step);
    if (step->kind != STEP_EITHER && stays_active(step))
      watch(propagation, step);
    run_step(propagation, step, first);
    if (step->kind == STEP_EITHER)
      watch(propagation, step);
    while (propagation->agenda.count > base)
      run_step(propagation, POP(propagation->agenda), false);
  }
  if (first)
    branch->dead = unreached(propagation) == conditions_of(propagation)->always;
}

/* NOLINTEND(misc-no-recursion) */

void walk_clause(Propagation *propagation, Clause *clause) {
  Context *context = context_of(propagation);
  Conditions *conditions = conditions_of(propagation);
  propagation->clause = clause;
  uint32_t count = unreached_index(propagation) + 1;
  context_spend(context, count);
  RESERVE(context, propagation->known, count);
  for (uint32_t i = 0; i < count; i++)
    propagation->known.items[i] = conditions->never;
  numbers_fill(context, &propagation->first_watchers, clause->variable_count, 0);
  propagation->watchers.count = propagation->trail.count = 0;
  for (uint32_t i = 0; i < clause->predicate->arity * LEVELS; i++) {
    const Argument *argument = &clause->head[i / LEVELS];
    Premises premises = {0};
    premises_add(&premises, i / LEVELS, (Level)(i % LEVELS));
    if (argument->variables.count > 0)
      raise_level(propagation, argument, (Level)(i % LEVELS), condition_of(conditions, premises));
  }
  run_branch(propagation, &clause->body, true);
}
