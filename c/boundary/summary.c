#include "boundary/summary.h"
#include "boundary/install.h"
#include "boundary/transfer.h"
#include "summary/summary.h"

/* The budget of a stage: a base, and a multiple of the work of reading the component. */
enum { BASE_BUDGET = 400000, BUDGET_FACTOR = 150 };

static const char *status(const Component *component) {
  if (component->over_budget)
    return "work_limit";
  return component->ranked ? "ranked" : "unranked";
}

static bool has_fractions(const TermStore *terms) {
  return terms->symbol_ids[SYMBOL_FLOAT].count > 0 || terms->symbol_ids[SYMBOL_RATIONAL].count > 0;
}

static bool summarise_steps(Store *store, term_t arguments) {
  Component *component = KEEP(&store->context, Component, 1);
  uint64_t start = store->context.work;
  if (!read_component(store, component, arguments, arguments + 1, arguments + 2))
    return false;
  bool fractions = has_fractions(&store->terms);
  if (fractions)
    component->assumable &= ~bit(FLAG_INTEGER_ARITHMETIC);
  summarise(component, BASE_BUDGET + BUDGET_FACTOR * (store->context.work - start));
  return unify_exported(store, arguments + 3, component_results(store, component)) &&
         PL_unify_atom_chars(arguments + 4, status(component)) &&
         PL_unify_bool(arguments + 5, fractions);
}
STORE_PREDICATE(summarise_steps)

void install_summary(void) {
  install_vocabulary();
  register_predicate("nonterm_summaries_component", "summarise_steps", 7,
                     summarise_steps_predicate);
}
