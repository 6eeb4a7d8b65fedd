#include "summary/component.h"

static void add(Worklist *worklist, uint32_t member) {
  if (worklist->queued[member])
    return;
  worklist->queued[member] = true;
  worklist->queue[(worklist->first + worklist->count++) % worklist->component->member_count] =
      member;
}

Worklist worklist_of(const Component *component) {
  uint32_t count = component->member_count;
  Worklist worklist = {.component = component,
                       .queue = KEEP(component->context, uint32_t, count),
                       .queued = KEEP(component->context, bool, count)};
  for (uint32_t member = 0; member < count; member++)
    add(&worklist, member);
  return worklist;
}

Predicate *worklist_next(Worklist *worklist) {
  if (worklist->count == 0)
    return NULL;
  uint32_t member = worklist->queue[worklist->first];
  worklist->first = (worklist->first + 1) % worklist->component->member_count;
  worklist->count--;
  worklist->queued[member] = false;
  return &worklist->component->predicates.items[member];
}

void worklist_add_callers(Worklist *worklist, const Predicate *predicate) {
  context_spend(worklist->component->context, predicate->callers.count);
  for (uint32_t i = 0; i < predicate->callers.count; i++)
    add(worklist, predicate->callers.items[i]);
}

const Form *argument_form(Component *component, Argument *argument, Norm norm) {
  if (!argument->forms[norm] && (norm != NORM_VALUE || has_value(argument->term))) {
    form_add_norm(&component->forms, 1, norm, argument->term);
    argument->forms[norm] = form_finish(&component->forms);
  }
  return argument->forms[norm];
}

Condition assuming(Component *component, uint64_t flags) {
  if (flags & ~component->assumable)
    return component->conditions.never;
  return flags ? condition_of(&component->conditions, (Premises){.flags = flags})
               : component->conditions.always;
}

bool holds_if_ground(const Component *component, const Predicate *member, Condition condition) {
  uint64_t all = bit(member->arity) - 1;
  return condition_holds(condition, &(Premises){{all, all, 0, 0}, component->assumable});
}

Condition modes_met(Component *component, Condition modes, const Condition *levels) {
  Conditions *conditions = &component->conditions;
  Condition some = conditions->never;
  for (uint32_t i = 0; i < modes->count; i++) {
    const Premises *mode = &modes->sets[i];
    Condition all = assuming(component, mode->flags);
    for (uint64_t left = mode->positions[LEVEL_SPINE]; left; left &= left - 1) {
      uint32_t position = (uint32_t)__builtin_ctzll(left);
      context_spend(component->context, 1);
      all = condition_and(conditions, all,
                          levels[position * LEVELS + premises_level(mode, position)]);
    }
    some = condition_or(conditions, some, all);
  }
  return some;
}
