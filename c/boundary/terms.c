/* The operations on terms, one at a time, so that they can be compared with Prolog's own. */
#include "boundary/install.h"
#include "boundary/transfer.h"
#include "unify.h"

static bool store_copy(Store *store, term_t arguments) {
  return unify_exported(store, arguments + 1, import_term(store, arguments));
}
STORE_PREDICATE(store_copy)

static bool store_unify(Store *store, term_t arguments) {
  Bindings *bindings = &store->bindings;
  bindings_undo(bindings, (BindingsMark){0});
  Instance pair = rename_apart(bindings, import_pair(store, arguments));
  Unification result = unify(bindings, argument_of(pair, 0), argument_of(pair, 1));
  if (result != UNIFY_SUCCESS)
    return PL_unify_atom_chars(arguments + 1, result == UNIFY_CLASH ? "clash" : "cyclic");
  start_numbering(bindings);
  return unify_exported(store, arguments + 1, resolve(bindings, pair));
}
STORE_PREDICATE(store_unify)

static bool store_subsumes(Store *store, term_t arguments) {
  Term general = import_term(store, arguments);
  return more_general(&store->matcher, general, import_term(store, arguments + 1));
}
STORE_PREDICATE(store_subsumes)

void install_terms(void) {
  register_predicate("nonterm_core", "store_copy", 3, store_copy_predicate);
  register_predicate("nonterm_core", "store_unify", 3, store_unify_predicate);
  register_predicate("nonterm_core", "store_subsumes", 3, store_subsumes_predicate);
}
