/* The foreign predicates of analysis/derivation/engine.pl, which documents their arguments. */
#include "boundary/install.h"
#include "boundary/transfer.h"
#include "search/certificate.h"

static void expect(Store *store, bool well_formed, term_t source) {
  if (!well_formed) {
    (void)PL_domain_error("search_input", source);
    context_stop(&store->context, STOP_HOST);
  }
}

static uint32_t number_in(Store *store, Term term, term_t source) {
  expect(store,
         term->symbol && term->symbol->kind == SYMBOL_INTEGER && term->symbol->value <= UINT32_MAX,
         source);
  return (uint32_t)term->symbol->value;
}

static bool is_cell(Term list) {
  return list->arity == 2;
}

/* The goal that a term Number-Atom stands for. */
static Term goal_in(Store *store, Term pair, term_t source) {
  Rules *rules = &store->search->rules;
  expect(store, pair->arity == 2, source);
  uint32_t number = number_in(store, pair->arguments[0], source);
  expect(store,
         number < rules->predicates.count &&
             rules->predicates.items[number].symbol->arity == pair->arguments[1]->arity,
         source);
  return make_goal(rules, &rules->predicates.items[number], pair->arguments[1]);
}

/* All the rules arrive as one term, whose variables have the slots from 0. */
static void add_rule(Store *store, Term rule, term_t source) {
  Terms *goals = &store->transfer.terms;
  expect(store, rule->arity == 2 && is_ground(rule->arguments[0]) && is_cell(rule->arguments[1]),
         source);
  goals->count = 0;
  start_numbering(&store->bindings);
  for (Term list = rule->arguments[1]; is_cell(list); list = list->arguments[1]) {
    Term goal =
        goal_in(store, resolve(&store->bindings, (Instance){list->arguments[0], 0}), source);
    PUSH(&store->context, *goals, goal);
  }
  Rule added = {.clause = term_tuple(&store->terms, goals->count, goals->items),
                .label = rule->arguments[0]};
  Predicate *predicate = predicate_of(&store->search->rules, goals->items[0]);
  PUSH(&store->context, predicate->clauses, added);
}

static bool load_rules(Store *store, term_t arguments) {
  store->search = search_create(&store->bindings, &store->matcher);
  for (Term list = import_term(store, arguments); is_cell(list); list = list->arguments[1]) {
    Term predicate = list->arguments[0];
    expect(store, predicate->arity == 3, arguments);
    add_predicate(&store->search->rules, number_in(store, predicate->arguments[0], arguments),
                  number_in(store, predicate->arguments[1], arguments),
                  number_in(store, predicate->arguments[2], arguments) != 0);
  }
  Term rules = import_term(store, arguments + 1);
  bindings_undo(&store->bindings, (BindingsMark){0});
  rename_apart(&store->bindings, rules);
  for (Term list = rules; is_cell(list); list = list->arguments[1])
    add_rule(store, list->arguments[0], arguments + 1);
  bindings_undo(&store->bindings, (BindingsMark){0});
  survey_rules(&store->search->rules);
  return true;
}
STORE_PREDICATE(load_rules)

static bool search_loop(Store *store, term_t arguments) {
  Term root = import_term(store, arguments);
  expect(store, store->search && root->arity == 2, arguments);
  bool ended = search_run(store->search, goal_in(store, root->arguments[0], arguments),
                          root->arguments[1], get_index(store, arguments + 1, UINT32_MAX),
                          get_index(store, arguments + 2, UINT32_MAX));
  if (store->search->loop.anchor)
    return unify_exported(store, arguments + 3, loop_certificate(store->search));
  return PL_unify_atom_chars(arguments + 3, ended ? "exhausted" : "stuck");
}
STORE_PREDICATE(search_loop)

void install_search(void) {
  const char *module = "nonterm_derivation_engine";
  register_predicate(module, "load_rules", 3, load_rules_predicate);
  register_predicate(module, "search_loop", 5, search_loop_predicate);
}
