/* The foreign predicates of analysis/unfolding/foreign.pl that work on the caller's own filters. */
#include "boundary/install.h"
#include "boundary/lists.h"

static Filtering filtering_of(Store *store) {
  return (Filtering){&store->matcher, {.store = &store->terms}};
}

static term_t argument(Store *store, size_t number, term_t compound, term_t target) {
  require(store, PL_get_arg_sz(number, compound, target) || PL_type_error("compound", compound));
  return target;
}

static const BinaryClause *get_clause(Store *store, term_t source, const Numbers *arities) {
  BinaryClause *clause = context_keep(&store->context, sizeof(BinaryClause));
  term_t part = new_reference(store);
  if (!arities->items)
    stop_with(store, PL_domain_error("binary_clause", source));
  clause->caller = get_index(store, argument(store, 1, source, part), arities->count);
  clause->callee = get_index(store, argument(store, 2, source, part), arities->count);
  Term pair = import_pair(store, argument(store, 3, source, part));
  clause->head = pair->arguments[0];
  clause->body = pair->arguments[1];
  require(store, (clause->head->arity == arities->items[clause->caller] &&
                  clause->body->arity == arities->items[clause->callee]) ||
                     PL_domain_error("binary_clause", source));
  PL_reset_term_refs(part);
  return clause;
}

static bool store_dna(Store *store, term_t arguments) {
  VECTOR(Filter) filters = {0};
  Numbers arities = {0};
  BinaryClauses clauses = {0};
  term_t part = new_reference(store);
  for (Cursor cursor = cursor_at(store, arguments + 1); cursor_read(&cursor);) {
    uint32_t arity = get_index(store, argument(store, 1, cursor.head, part), UINT32_MAX);
    PUSH(&store->context, arities, arity);
    PUSH(&store->context, filters, get_filter(store, argument(store, 2, cursor.head, part), arity));
  }
  for (Cursor cursor = cursor_at(store, arguments); cursor_read(&cursor);)
    PUSH(&store->context, clauses, get_clause(store, cursor.head, &arities));
  Filtering filtering = filtering_of(store);
  dna(&filtering, &clauses, filters.items);
  Cursor result = cursor_at(store, arguments + 2);
  for (uint32_t i = 0; i < filters.count; i++)
    bind_filter(store, cursor_append(&result), filters.items[i], arities.items[i]);
  cursor_close(&result);
  return true;
}
STORE_PREDICATE(store_dna)

static bool store_delta_more_general(Store *store, term_t arguments) {
  Term general = import_term(store, arguments);
  Term other = import_term(store, arguments + 1);
  Filtering filtering = filtering_of(store);
  return general->arity == other->arity &&
         delta_more_general(&filtering, general, other,
                            get_filter(store, arguments + 2, general->arity));
}
STORE_PREDICATE(store_delta_more_general)

void install_filters(void) {
  register_predicate("nonterm_unfolding_foreign", "store_dna", 4, store_dna_predicate);
  register_predicate("nonterm_unfolding_foreign", "store_delta_more_general", 4,
                     store_delta_more_general_predicate);
}
