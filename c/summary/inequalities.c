#include "summary/inequalities.h"

typedef VECTOR(const Inequality *) Inequalities;

static bool is_value(Summand summand) {
  return dimension_norm(summand.dimension) == NORM_VALUE;
}

void set_sides(Component *component, Inequality *inequality, const Form *larger,
               const Form *smaller, int64_t gap) {
  FormBuilder *forms = &component->forms;
  for (uint32_t i = 0; i < smaller->count; i++)
    if (!is_value(smaller->summands[i]))
      PUSH(component->context, forms->summands, smaller->summands[i]);
  inequality->smaller = form_finish(forms);
  form_add(forms, 1, larger);
  forms->constant -= smaller->constant + gap;
  for (uint32_t i = 0; i < smaller->count; i++)
    if (is_value(smaller->summands[i]))
      PUSH(component->context, forms->summands,
           (Summand){smaller->summands[i].dimension, -smaller->summands[i].coefficient});
  inequality->larger = form_finish(forms);
}

const Form *sum_of_norms(Component *component, Argument *arguments, Norm norm, uint64_t positions) {
  if (positions && !(positions & (positions - 1)))
    return argument_form(component, &arguments[__builtin_ctzll(positions)], norm);
  /* The builder serves one form at a time, so the parts are made first. */
  for (uint64_t left = positions; left; left &= left - 1)
    argument_form(component, &arguments[__builtin_ctzll(left)], norm);
  for (uint64_t left = positions; left; left &= left - 1)
    form_add(&component->forms, 1, arguments[__builtin_ctzll(left)].forms[norm]);
  return form_finish(&component->forms);
}

static void list_in(Component *component, InequalityList **list, Inequality *inequality) {
  InequalityList *entry = KEEP(component->context, InequalityList, 1);
  *entry = (InequalityList){inequality, *list};
  *list = entry;
}

static void add(Component *component, Clause *clause, Inequality *inequality, Inequalities *all) {
  const Form *larger = inequality->larger;
  for (uint32_t i = 0; i < inequality->smaller->count; i++)
    list_in(component, &clause->bounds[bounds_key(inequality->smaller->summands[i])], inequality);
  for (uint32_t i = 0; i < larger->count; i++) {
    Summand opposite = {larger->summands[i].dimension, -larger->summands[i].coefficient};
    if (is_value(opposite))
      list_in(component, &clause->bounds[bounds_key(opposite)], inequality);
  }
  bool is_equation = inequality->step->kind == STEP_SAME;
  for (uint32_t norm = NORM_CONTENTS; !is_equation && norm < NORM_SIZE; norm++)
    if (form_has_norm(inequality->smaller, (Norm)norm) && !form_has_norm(larger, (Norm)norm))
      clause->listed_norms |= bit(norm);
  if (larger->count == 1 && larger->constant < 0 && !is_value(larger->summands[0]))
    list_in(component, &clause->floors, inequality);
  PUSH(component->context, *all, inequality);
}

static Inequality *new_inequality(Component *component, Step *step, const Form *larger,
                                  const Form *smaller, int64_t gap) {
  Inequality *inequality = KEEP(component->context, Inequality, 1);
  inequality->step = step;
  set_sides(component, inequality, larger, smaller, gap);
  return inequality;
}

static void add_relations(Component *component, Clause *clause, Step *step, Inequalities *all) {
  context_spend(component->context, step->callee->relations.count);
  for (uint32_t i = 0; i < step->callee->relations.count; i++) {
    const Relation *relation = &step->callee->relations.items[i];
    if (!relation->stated)
      continue;
    const Form *smaller =
        sum_of_norms(component, step->arguments, relation->norm, relation->smaller);
    if (smaller->count == 0 && smaller->constant + relation->gap == 0)
      continue;
    const Form *larger =
        sum_of_norms(component, step->arguments, larger_norm(relation), relation->larger);
    Inequality *inequality = new_inequality(component, step, larger, smaller, relation->gap);
    inequality->relation = relation;
    add(component, clause, inequality, all);
  }
}

/* Reading 2n + s says that in norm n the argument at s is at least the other. */
static void add_equation(Component *component, Clause *clause, Step *step, Inequalities *all) {
  for (uint32_t reading = 0; reading < 2 * NORMS; reading++) {
    Norm norm = (Norm)(reading / 2);
    const Form *larger = argument_form(component, &step->arguments[reading % 2], norm);
    const Form *smaller = argument_form(component, &step->arguments[1 - reading % 2], norm);
    if (!larger || !smaller ||
        (smaller->count == 0 && smaller->constant == 0 && norm != NORM_VALUE))
      continue;
    Inequality *inequality = new_inequality(component, step, larger, smaller, 0);
    inequality->reading = reading;
    add(component, clause, inequality, all);
  }
}

static bool extend_reach(Clause *clause, uint32_t dimension, uint64_t positions) {
  bool changed = (positions & ~clause->reach[dimension]) != 0;
  clause->reach[dimension] |= positions;
  for (uint32_t norm = 0; dimension_norm(dimension) == NORM_SIZE && norm < NORM_SIZE; norm++)
    clause->reach[dimension_of(dimension_variable(dimension), (Norm)norm)] |= positions;
  return changed;
}

static bool pass_reach(Clause *clause, const Inequality *inequality) {
  const Form *larger = inequality->larger;
  uint64_t positions = larger->count == 0 ? UINT64_MAX : 0;
  for (uint32_t i = 0; i < larger->count; i++)
    positions |=
        is_value(larger->summands[i]) ? UINT64_MAX : clause->reach[larger->summands[i].dimension];
  bool changed = false;
  for (uint32_t i = 0; i < inequality->smaller->count; i++)
    if (extend_reach(clause, inequality->smaller->summands[i].dimension, positions))
      changed = true;
  return changed;
}

static void find_reach(Component *component, Clause *clause, const Inequalities *all) {
  for (uint32_t position = 0; position < clause->predicate->arity; position++) {
    const Variables *variables = &clause->head[position].variables;
    for (uint32_t i = 0; i < variables->count; i++)
      extend_reach(clause, dimension_of(variables->items[i], NORM_SIZE), bit(position));
  }
  for (bool changed = true; changed;) {
    changed = false;
    context_spend(component->context, 2 * (uint64_t)all->count);
    for (uint32_t i = 0; i < all->count; i++)
      if (pass_reach(clause, all->items[i]))
        changed = true;
    for (uint32_t i = all->count; i-- > 0;)
      if (pass_reach(clause, all->items[i]))
        changed = true;
  }
}

void index_inequalities(Component *component, Clause *clause) {
  size_t dimensions = (size_t)clause->variable_count * NORMS;
  Inequalities all = {0};
  context_spend(component->context, 3 * dimensions + clause->steps.count);
  clause->bounds = KEEP(component->context, InequalityList *, 2 * dimensions);
  clause->floors = NULL;
  clause->reach = KEEP(component->context, uint64_t, dimensions);
  for (uint32_t i = 0; i < clause->steps.count; i++) {
    Step *step = clause->steps.items[i];
    if (step->kind == STEP_CALL) {
      add_relations(component, clause, step, &all);
    } else if (step->kind == STEP_SAME) {
      add_equation(component, clause, step, &all);
    } else if (step->kind == STEP_INEQUALITY) {
      step->inequality.in_use = false;
      add(component, clause, &step->inequality, &all);
    }
  }
  find_reach(component, clause, &all);
  context_free(component->context, (void *)all.items);
}

static bool have_values(const Argument *arguments, uint64_t positions) {
  for (; positions; positions &= positions - 1)
    if (!has_value(arguments[__builtin_ctzll(positions)].term))
      return false;
  return true;
}

const Form *measure_form(Component *component, const Measure *measure, Argument *arguments) {
  const Form *sums[NORMS] = {0};
  uint32_t count = 0;
  if (!have_values(arguments, measure_counters(measure)))
    return NULL;
  for (uint32_t norm = 0; norm < NORMS; norm++)
    if (measure->added[norm])
      sums[count++] = sum_of_norms(component, arguments, (Norm)norm, measure->added[norm]);
  if (count == 1 && !measure->subtracted && measure->offset == 0)
    return sums[0];
  const Form *subtracted = sum_of_norms(component, arguments, NORM_VALUE, measure->subtracted);
  for (uint32_t i = 0; i < count; i++)
    form_add(&component->forms, 1, sums[i]);
  form_add(&component->forms, -1, subtracted);
  component->forms.constant += measure->offset;
  return form_finish(&component->forms);
}

bool may_reach(const Clause *clause, const Form *form, uint64_t positions) {
  for (uint32_t i = 0; i < form->count; i++)
    if (!is_value(form->summands[i]) &&
        !(clause->reach[form->summands[i].dimension] & (positions | bit(REACH_CONSTANT))))
      return false;
  return true;
}
