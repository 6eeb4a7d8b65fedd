#include "levels/levels.h"

/* The level that a variable in this place must have for its term to have `level`. */
static Instantiation demanded(Place place, Instantiation level) {
  if (level == IS_RIGID && place == PLACE_FILTERED)
    return IS_ANY;
  return level == IS_INTEGER && place != PLACE_WHOLE ? IS_GROUND : level;
}

Instantiation group_level(const Levels *levels, Group group) {
  Instantiation level = group.highest;
  for (uint32_t i = group.first; i < group.end; i++) {
    Occurrence occurrence = levels->occurrences.items[i];
    while (levels->levels[occurrence.variable] < demanded(occurrence.place, level))
      level--;
  }
  context_spend(levels->context, 1 + group.end - group.first);
  return level;
}

static void raise_group(Levels *levels, Group group, Instantiation level) {
  for (uint32_t i = group.first; i < group.end; i++) {
    Occurrence occurrence = levels->occurrences.items[i];
    Instantiation implied = demanded(occurrence.place, level);
    if (levels->levels[occurrence.variable] < implied)
      levels->levels[occurrence.variable] = implied;
  }
}

/* A path lists its newest facts first, so the first pass goes backwards. It leaves the rest in the
 * opposite order, which suits dependencies that run against the flow. */
void levels_saturate(Levels *levels) {
  Context *context = levels->context;
  levels->levels = context_allocate(context, levels->variables + 1U, sizeof(Instantiation));
  Dependency *waiting = context_allocate(context, levels->dependencies.count + 1U, sizeof *waiting);
  for (bool fired = true; fired;) {
    uint32_t count = 0;
    for (uint32_t i = levels->dependencies.count; i-- > 0;) {
      Dependency dependency = levels->dependencies.items[i];
      if (group_level(levels, dependency.premises) >= dependency.level)
        raise_group(levels, dependency.conclusions, dependency.level);
      else
        waiting[count++] = dependency;
    }
    fired = count < levels->dependencies.count;
    for (uint32_t i = 0; i < count; i++)
      levels->dependencies.items[i] = waiting[i];
    levels->dependencies.count = count;
  }
  context_free(context, waiting);
}

typedef struct {
  const Levels *levels;
  Conditions *conditions;
  Instantiation level;
  Condition *cells; /* for each variable, when it has the level */
} Propagation;

static Condition group_condition(const Propagation *propagation, Group group) {
  Conditions *conditions = propagation->conditions;
  Condition all = group.highest >= propagation->level ? conditions->always : conditions->never;
  for (uint32_t i = group.first; i < group.end && all != conditions->never; i++) {
    Occurrence occurrence = propagation->levels->occurrences.items[i];
    if (demanded(occurrence.place, propagation->level) != IS_ANY)
      all = condition_and(conditions, all, propagation->cells[occurrence.variable]);
  }
  return all;
}

/* Says whether a cell has changed. */
static bool weaken_group(Propagation *propagation, Group group, Condition condition) {
  bool changed = false;
  for (uint32_t i = group.first; i < group.end; i++) {
    Occurrence occurrence = propagation->levels->occurrences.items[i];
    Condition *cell = &propagation->cells[occurrence.variable];
    if (demanded(occurrence.place, propagation->level) == propagation->level) {
      Condition weaker = condition_or(propagation->conditions, *cell, condition);
      changed = changed || weaker != *cell;
      *cell = weaker;
    }
  }
  return changed;
}

static bool propagate_once(Propagation *propagation) {
  bool changed = false;
  for (uint32_t i = 0; i < propagation->levels->dependencies.count; i++) {
    Dependency dependency = propagation->levels->dependencies.items[i];
    context_spend(propagation->levels->context, 1);
    if (dependency.level == propagation->level &&
        weaken_group(propagation, dependency.conclusions,
                     group_condition(propagation, dependency.premises)))
      changed = true;
  }
  return changed;
}

/* A condition that has lost sets need not grow steadily, so the passes are counted. Each cell is
 * sufficient at any time. */
Condition *subject_conditions(const Levels *levels, Conditions *conditions, Instantiation level) {
  Condition *cells = context_allocate(levels->context, levels->variables + 1U, sizeof(Condition));
  Propagation propagation = {levels, conditions, level, cells};
  for (uint32_t variable = 0; variable < levels->variables; variable++)
    cells[variable] = levels->levels[variable] >= level ? conditions->always : conditions->never;
  for (uint32_t position = 0; position < levels->subjects.count && position < MOST_POSITIONS;
       position++) {
    Premises premises = {0};
    premises_add(&premises, position, LEVEL_SPINE);
    (void)weaken_group(&propagation, levels->subjects.items[position],
                       condition_of(conditions, premises));
  }
  for (uint32_t pass = 0; pass <= levels->variables && propagate_once(&propagation);)
    pass++;
  Condition *found =
      context_allocate(levels->context, levels->subjects.count + 1U, sizeof(Condition));
  for (uint32_t position = 0; position < levels->subjects.count; position++)
    found[position] = group_condition(&propagation, levels->subjects.items[position]);
  context_free(levels->context, cells);
  return found;
}
