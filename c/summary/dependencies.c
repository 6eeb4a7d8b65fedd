#include "summary/dependencies.h"
#include "summary/propagation.h"

/* Each one costs the checker at every call. */
enum { MOST_DEPENDENCIES_OF_A_LEVEL = 6 };

static uint32_t answer_count(const Predicate *predicate) {
  return predicate->arity * LEVELS + 1;
}

static bool narrow(Component *component, Condition *condition, Condition other) {
  Condition old = *condition;
  *condition = condition_and(&component->conditions, old, other);
  return *condition != old;
}

static bool add_answers(Propagation *propagation, Clause *clause) {
  Component *component = propagation->component;
  Predicate *predicate = clause->predicate;
  walk_clause(propagation, clause);
  uint32_t last = answer_count(predicate) - 1;
  Condition dead = unreached(propagation);
  bool changed = narrow(component, &predicate->answers[last], dead);
  for (uint32_t i = 0; i < last; i++) {
    Condition known = level_known(propagation, &clause->head[i / LEVELS], (Level)(i % LEVELS));
    if (narrow(component, &predicate->answers[i],
               condition_or(&component->conditions, known, dead)))
      changed = true;
  }
  return changed;
}

/* Leaves out what goes without saying, and what a higher level or the lack of answers implies. */
static bool is_news(const Predicate *predicate, uint32_t index, const Premises *premises) {
  uint32_t last = answer_count(predicate) - 1;
  if (index == last)
    return true;
  uint32_t level = index % LEVELS;
  return !(premises->positions[level] & bit(index / LEVELS)) &&
         !condition_holds(predicate->answers[last], premises) &&
         !(level < LEVEL_INTEGER && condition_holds(predicate->answers[index + 1], premises));
}

static void state_dependencies(Component *component, Predicate *predicate) {
  uint32_t last = answer_count(predicate) - 1;
  predicate->dependencies.count = 0;
  for (uint32_t index = 0; index <= last; index++) {
    Condition condition = predicate->answers[index];
    uint32_t stated = 0;
    context_spend(component->context, 1 + (uint64_t)condition->count);
    for (uint32_t i = 0; i < condition->count && stated < MOST_DEPENDENCIES_OF_A_LEVEL; i++) {
      if (!is_news(predicate, index, &condition->sets[i]))
        continue;
      stated++;
      PUSH(component->context, predicate->dependencies,
           (Dependency){condition->sets[i], index == last ? NO_POSITION : index / LEVELS,
                        (Level)(index % LEVELS)});
    }
  }
}

/* A clause that calls no member need be walked only once, so that walk observes. */
static void start(Propagation *propagation, Predicate *predicate) {
  Component *component = propagation->component;
  predicate->answers = KEEP(component->context, Condition, answer_count(predicate));
  for (uint32_t i = 0; i < answer_count(predicate); i++)
    predicate->answers[i] = component->conditions.always;
  propagation->observing = true;
  for (uint32_t i = 0; i < predicate->clauses.count; i++)
    if (!predicate->clauses.items[i].recursive)
      add_answers(propagation, &predicate->clauses.items[i]);
  propagation->observing = false;
  state_dependencies(component, predicate);
}

static bool revise(Propagation *propagation, Predicate *predicate) {
  bool changed = false;
  context_spend(propagation->component->context, predicate->clauses.count);
  for (uint32_t i = 0; i < predicate->clauses.count; i++)
    if (predicate->clauses.items[i].recursive &&
        add_answers(propagation, &predicate->clauses.items[i]))
      changed = true;
  if (changed)
    state_dependencies(propagation->component, predicate);
  return changed;
}

static void observe(Propagation *propagation, Predicate *predicate) {
  Component *component = propagation->component;
  propagation->observing = true;
  predicate->outside = component->conditions.always;
  for (uint32_t i = 0; i < predicate->clauses.count; i++) {
    Clause *clause = &predicate->clauses.items[i];
    if (clause->recursive)
      walk_clause(propagation, clause);
    for (uint32_t j = 0; j < clause->steps.count; j++) {
      const Step *step = clause->steps.items[j];
      if (step->ends && !calls_member(component, step))
        narrow(component, &predicate->outside, step->ends);
    }
  }
}

void infer_dependencies(Component *component) {
  Propagation propagation = {.component = component};
  for (uint32_t i = 0; i < component->member_count; i++)
    start(&propagation, &component->predicates.items[i]);
  Worklist worklist = worklist_of(component);
  for (Predicate *next = worklist_next(&worklist); next; next = worklist_next(&worklist))
    if (revise(&propagation, next))
      worklist_add_callers(&worklist, next);
  for (uint32_t i = 0; i < component->member_count; i++)
    observe(&propagation, &component->predicates.items[i]);
}
