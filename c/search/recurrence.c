#include "search/recurrence.h"

#include "unify.h"

enum { REFINEMENTS = 4 };
static const uint32_t NOBODY = UINT32_MAX;

static Context *context_of(const Recurrence *recurrence) {
  return recurrence->bindings->store->context;
}

static void resolve_variables(Recurrence *recurrence, Instance head, Terms *values) {
  Bindings *bindings = recurrence->bindings;
  values->count = 0;
  for (uint32_t i = 0; i < head.term->variable_limit; i++) {
    Term value = resolve(bindings, (Instance){term_variable(bindings->store, i), head.base});
    PUSH(context_of(recurrence), *values, value);
  }
}

/* Makes value stand for variable, if it is a variable that stands for no other. */
static bool claim(Recurrence *recurrence, Term value, uint32_t variable) {
  if (!is_variable(value) || recurrence->owners.items[variable_number(value)] != NOBODY)
    return false;
  recurrence->owners.items[variable_number(value)] = variable;
  return true;
}

/* Pumps as few variables as it can. The carried ones before a round and the pumped ones after it
 * must be distinct variables. */
static bool choose_pumped(Recurrence *recurrence) {
  Context *context = context_of(recurrence);
  uint32_t count = recurrence->before.count;
  Numbers *pending = &recurrence->numbers;
  numbers_fill(context, &recurrence->owners, recurrence->bindings->numbered.count, NOBODY);
  numbers_fill(context, &recurrence->pumped, count, 0);
  pending->count = 0;
  for (uint32_t i = 0; i < count; i++)
    if (!claim(recurrence, recurrence->before.items[i], i))
      PUSH(context, *pending, i);
  while (pending->count > 0) {
    uint32_t variable = POP(*pending);
    Term after = recurrence->after.items[variable];
    if (!is_variable(after))
      return false;
    uint32_t owner = recurrence->owners.items[variable_number(after)];
    if (owner != NOBODY && recurrence->pumped.items[owner])
      return false;
    if (owner != NOBODY)
      PUSH(context, *pending, owner);
    recurrence->pumped.items[variable] = 1;
    recurrence->owners.items[variable_number(after)] = variable;
  }
  return true;
}

static void add_dependencies(Recurrence *recurrence, uint32_t user, Term value) {
  term_variables(recurrence->bindings->store, value, &recurrence->numbers);
  for (uint32_t i = 0; i < recurrence->numbers.count; i++) {
    uint32_t used = recurrence->owners.items[recurrence->numbers.items[i]];
    if (used != NOBODY)
      PUSH(context_of(recurrence), recurrence->dependencies, (Dependency){user, used});
  }
}

static bool depends_on(Recurrence *recurrence, uint32_t user, uint32_t used) {
  numbers_fill(context_of(recurrence), &recurrence->reached, recurrence->pumped.count, 0);
  uint32_t *reached = recurrence->reached.items;
  reached[user] = 1;
  for (bool grown = true; grown;) {
    grown = false;
    context_spend(context_of(recurrence), recurrence->dependencies.count);
    for (uint32_t i = 0; i < recurrence->dependencies.count; i++) {
      Dependency dependency = recurrence->dependencies.items[i];
      if (reached[dependency.user] && !reached[dependency.used])
        reached[dependency.used] = grown = true;
    }
  }
  return reached[used];
}

static bool has_mixed_circle(Recurrence *recurrence) {
  const uint32_t *pumped = recurrence->pumped.items;
  for (uint32_t i = 0; i < recurrence->dependencies.count; i++) {
    Dependency dependency = recurrence->dependencies.items[i];
    if (!pumped[dependency.user] && pumped[dependency.used] &&
        depends_on(recurrence, dependency.used, dependency.user))
      return true;
  }
  return false;
}

/* With the origin of actual unified with head: are the pumped variables free there? */
static bool enters_freely(Recurrence *recurrence, Instance actual, Instance head) {
  Bindings *bindings = recurrence->bindings;
  const uint32_t *pumped = recurrence->pumped.items;
  start_numbering(bindings);
  Term ground = resolve(bindings, argument_of(actual, actual.term->arity - 1));
  resolve_variables(recurrence, head, &recurrence->entry);
  numbers_fill(context_of(recurrence), &recurrence->owners, bindings->numbered.count, NOBODY);
  for (uint32_t i = 0; i < recurrence->entry.count; i++) {
    Term value = recurrence->entry.items[i];
    /* The ground terms were resolved first, so theirs are the lowest variables. */
    if (pumped[i] &&
        !(claim(recurrence, value, i) && variable_number(value) >= ground->variable_limit))
      return false;
  }
  for (uint32_t i = 0; i < recurrence->entry.count; i++)
    if (!pumped[i])
      add_dependencies(recurrence, i, recurrence->entry.items[i]);
  return true;
}

static bool can_start(Recurrence *recurrence, Term actual, Term head) {
  Bindings *bindings = recurrence->bindings;
  recurrence->dependencies.count = 0;
  for (uint32_t i = 0; i < recurrence->pumped.count; i++) {
    const Terms *values = recurrence->pumped.items[i] ? &recurrence->before : &recurrence->after;
    add_dependencies(recurrence, i, values->items[i]);
  }
  BindingsMark mark = bindings_mark(bindings);
  Instance call = rename_apart(bindings, actual);
  Instance entered = rename_apart(bindings, head);
  bool free =
      unifies(bindings, argument_of(call, 0), entered) && enters_freely(recurrence, call, entered);
  bindings_undo(bindings, mark);
  return free && !has_mixed_circle(recurrence);
}

static Term make_pattern(Recurrence *recurrence, Term head) {
  TermStore *store = recurrence->bindings->store;
  Terms *variables = &recurrence->entry;
  variables->count = 0;
  for (uint32_t i = 0; i < recurrence->pumped.count; i++)
    if (recurrence->pumped.items[i])
      PUSH(store->context, *variables, store->variables.items[i]);
  return term_tuple(store, 2,
                    (Term[]){head, term_tuple(store, variables->count, variables->items)});
}

/* The instance of round that another round can follow, or NULL. Sets before and after. */
static Term chain(Recurrence *recurrence, Term round) {
  Bindings *bindings = recurrence->bindings;
  BindingsMark mark = bindings_mark(bindings);
  Instance first = rename_apart(bindings, round);
  Instance next_head = rename_apart(bindings, origin_of(round));
  Term refined = NULL;
  if (unifies(bindings, argument_of(first, 1), next_head)) {
    start_numbering(bindings);
    refined = resolve(bindings, first);
    resolve_variables(recurrence, argument_of(first, 0), &recurrence->before);
    resolve_variables(recurrence, next_head, &recurrence->after);
  }
  bindings_undo(bindings, mark);
  return refined;
}

/* A variable that is bound in the first rounds only need not be pumped: instantiate and retry. */
static Term refine_round(Recurrence *recurrence, Term actual, Term round) {
  for (int i = 0; i < REFINEMENTS; i++) {
    Term refined = chain(recurrence, round);
    if (!refined)
      break;
    if (choose_pumped(recurrence) && can_start(recurrence, actual, origin_of(round)))
      return make_pattern(recurrence, origin_of(round));
    if (refined == round)
      break;
    round = refined;
  }
  return NULL;
}

/* The instance of general that keeps what the two calls of actual have in common. */
static Term specialise(Recurrence *recurrence, Term actual, Term general) {
  Bindings *bindings = recurrence->bindings;
  Term common = generalise(&recurrence->generaliser, origin_of(actual), first_goal(actual));
  BindingsMark mark = bindings_mark(bindings);
  Instance round = rename_apart(bindings, general);
  Term special = general;
  if (unifies(bindings, argument_of(round, 0), rename_apart(bindings, common))) {
    start_numbering(bindings);
    special = resolve(bindings, round);
  }
  bindings_undo(bindings, mark);
  return special;
}

static bool can_go_on(Bindings *bindings, Term actual, Term general) {
  BindingsMark mark = bindings_mark(bindings);
  bool result = unifies(bindings, rename_apart(bindings, first_goal(actual)),
                        rename_apart(bindings, origin_of(general)));
  bindings_undo(bindings, mark);
  return result;
}

Term find_recurrence(Recurrence *recurrence, Term actual, Term general) {
  if (!can_go_on(recurrence->bindings, actual, general))
    return NULL;
  Term pattern = refine_round(recurrence, actual, general);
  if (pattern)
    return pattern;
  Term special = specialise(recurrence, actual, general);
  return special == general ? NULL : refine_round(recurrence, actual, special);
}
