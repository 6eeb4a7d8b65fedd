#include "variable_set.h"

void variable_set_clear(VariableSet *set) {
  set->low = 0;
  map_clear(&set->high);
}

void variable_set_add(VariableSet *set, Term term) {
  if (term->variable_limit <= EXACT_VARIABLES) {
    set->low |= term->variables;
    return;
  }
  term_variables(set->store, term, &set->scratch);
  for (uint32_t i = 0; i < set->scratch.count; i++) {
    uint32_t variable = set->scratch.items[i];
    context_spend(set->store->context, 1);
    if (variable < EXACT_VARIABLES)
      set->low |= UINT64_C(1) << variable;
    else
      map_put(set->store->context, &set->high, variable, 0);
  }
}

bool variable_set_meets(VariableSet *set, Term term) {
  if (term->variable_limit <= EXACT_VARIABLES)
    return (set->low & term->variables) != 0;
  term_variables(set->store, term, &set->scratch);
  for (uint32_t i = 0; i < set->scratch.count; i++) {
    uint32_t variable = set->scratch.items[i];
    if (variable < EXACT_VARIABLES ? (set->low >> variable & 1U) != 0
                                   : map_find(&set->high, variable) != NULL)
      return true;
  }
  return false;
}
