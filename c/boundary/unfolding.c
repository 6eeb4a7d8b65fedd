/* The foreign predicates of analysis/unfolding/foreign.pl that drive an analysis and read it. */
#include "boundary/install.h"
#include "boundary/lists.h"
#include "unfolding/conditions.h"
#include "unfolding/pairs.h"

typedef struct Analysis {
  Unfolder unfolder;
  Dictionary *dictionary;
} Analysis;

static void require_stage(Store *store, bool reached) {
  if (!reached) {
    term_t blob = new_reference(store);
    require(store,
            PL_put_atom(blob, store->blob) && PL_permission_error("use", "nonterm_store", blob));
  }
}

static Unfolder *unfolder_of(Store *store) {
  require_stage(store, store->unfolding != NULL);
  return &store->unfolding->unfolder;
}

/* rules is NULL where either kind of dictionary will do. */
static Dictionary *dictionary_of(Store *store, const LoopRules *rules) {
  Dictionary *dictionary = store->unfolding ? store->unfolding->dictionary : NULL;
  require_stage(store, dictionary && (!rules || dictionary->rules == rules));
  return dictionary;
}

static uint32_t get_predicate(Store *store, term_t source) {
  return get_index(store, source, unfolder_of(store)->predicates.count);
}

static StepSymbols step_symbols(Store *store) {
  term_t sample = new_reference(store);
  require(store,
          PL_chars_to_term("steps(answer, call(_, _, _), unify(_, _, _), either(_, _))", sample));
  const Term *step = import_term(store, sample)->arguments;
  return (StepSymbols){step[0]->symbol, step[1]->symbol, step[2]->symbol, step[3]->symbol};
}

static bool declare_predicates(Store *store, term_t arguments) {
  require_stage(store, store->unfolding == NULL);
  Analysis *analysis = context_keep(&store->context, sizeof(Analysis));
  analysis->unfolder = (Unfolder){.bindings = &store->bindings, .steps = step_symbols(store)};
  for (Cursor cursor = cursor_at(store, arguments); cursor_read(&cursor);)
    unfolder_add_predicate(&analysis->unfolder, get_index(store, cursor.head, UINT32_MAX));
  store->unfolding = analysis;
  return true;
}
STORE_PREDICATE(declare_predicates)

static bool add_clause(Store *store, term_t arguments) {
  uint32_t predicate = get_predicate(store, arguments);
  unfolder_add_clause(unfolder_of(store), predicate, import_pair(store, arguments + 1));
  return true;
}
STORE_PREDICATE(add_clause)

static bool open_dictionary(Store *store, term_t arguments) {
  int keeps_pairs = 0;
  require(store, PL_get_bool_ex(arguments, &keeps_pairs));
  const Unfolder *unfolder = unfolder_of(store);
  store->unfolding->dictionary =
      dictionary_create(unfolder, &store->matcher, keeps_pairs ? &pair_rules : &class_rules);
  return true;
}
STORE_PREDICATE(open_dictionary)

static bool unfold(Store *store, term_t arguments) {
  Unfolder *unfolder = unfolder_of(store);
  unfolder_iterate(unfolder);
  return PL_unify_uint64(arguments, unfolder->latest.count);
}
STORE_PREDICATE(unfold)

static bool unit_loops(Store *store, term_t arguments) {
  (void)arguments;
  dictionary_add_latest(dictionary_of(store, NULL));
  return true;
}
STORE_PREDICATE(unit_loops)

static bool loops_from_dict(Store *store, term_t arguments) {
  return PL_unify_uint64(arguments, dictionary_extend(dictionary_of(store, NULL)));
}
STORE_PREDICATE(loops_from_dict)

/* [Head] for a fact, and otherwise [Head, Callee, Body]. */
static void bind_clause(Store *store, term_t target, const BinaryClause *clause) {
  TermStore *terms = &store->terms;
  Term callee = term_make(terms, symbol_intern(terms, SYMBOL_INTEGER, clause->callee, 0), NULL);
  Term parts =
      term_tuple(terms, clause->body ? 3 : 1, (Term[]){clause->head, callee, clause->body});
  require(store, unify_exported(store, target, parts));
}

static bool stored_unfoldings(Store *store, term_t arguments) {
  const BinaryClauses *clauses =
      &unfolder_of(store)->predicates.items[get_predicate(store, arguments)].clauses;
  Cursor cursor = cursor_at(store, arguments + 1);
  for (uint32_t i = 0; i < clauses->count; i++)
    bind_clause(store, cursor_append(&cursor), clauses->items[i]);
  cursor_close(&cursor);
  return true;
}
STORE_PREDICATE(stored_unfoldings)

typedef void (*BindLoop)(Store *store, term_t target, const Loop *loop);

/* Takes over the items of loops. */
static bool bind_loops(Store *store, term_t target, Loops loops, BindLoop bind) {
  Cursor cursor = cursor_at(store, target);
  for (uint32_t i = 0; i < loops.count; i++)
    bind(store, cursor_append(&cursor), loops.items[i]);
  cursor_close(&cursor);
  context_free(&store->context, (void *)loops.items);
  return true;
}

static void bind_condition(Store *store, term_t target, const Loop *loop) {
  term_t atom = new_reference(store);
  term_t neutral = new_reference(store);
  export_term(store, loop->clause->head, atom);
  bind_filter(store, neutral, loop->filter, loop->clause->head->arity);
  require(store,
          PL_unify_term(target, PL_FUNCTOR_CHARS, "loop", 2, PL_TERM, atom, PL_TERM, neutral));
  PL_reset_term_refs(atom);
}

static bool stored_conditions(Store *store, term_t arguments) {
  Loops loops =
      list_conditions(dictionary_of(store, &class_rules), get_predicate(store, arguments));
  return bind_loops(store, arguments + 1, loops, bind_condition);
}
STORE_PREDICATE(stored_conditions)

static void bind_mode(Store *store, term_t target, const Loop *loop) {
  Cursor cursor = cursor_at(store, target);
  for (uint32_t i = 0; i < loop->clause->head->arity; i++)
    if (mode_has(loop, i))
      require(store, PL_unify_uint64(cursor_append(&cursor), i + 1));
  cursor_close(&cursor);
  PL_reset_term_refs(cursor.head);
}

static bool stored_modes(Store *store, term_t arguments) {
  Loops loops = list_modes(dictionary_of(store, &class_rules), get_predicate(store, arguments));
  return bind_loops(store, arguments + 1, loops, bind_mode);
}
STORE_PREDICATE(stored_modes)

static void bind_link(Store *store, term_t target, const BinaryClause *clause, const Term *filter) {
  term_t parts = new_reference(store);
  term_t neutral = new_reference(store);
  bind_clause(store, parts, clause);
  bind_filter(store, neutral, filter, clause->head->arity);
  require(store, PL_unify_term(target, PL_FUNCTOR_CHARS, "link", 3, PL_INT64,
                               (int64_t)clause->caller, PL_TERM, parts, PL_TERM, neutral));
  PL_reset_term_refs(parts);
}

static void bind_pair(Store *store, term_t target, const Loop *loop) {
  Cursor cursor = cursor_at(store, target);
  for (const LoopingPair *pair = (const LoopingPair *)loop; pair;) {
    const LoopingPair *first = pair;
    for (uint32_t i = 0; pair && i < first->length; i++, pair = pair->rest)
      bind_link(store, cursor_append(&cursor), pair->loop.clause, first->filters[i]);
  }
  cursor_close(&cursor);
  PL_reset_term_refs(cursor.head);
}

static bool stored_pairs(Store *store, term_t arguments) {
  Loops loops = list_pairs(dictionary_of(store, &pair_rules), get_predicate(store, arguments));
  return bind_loops(store, arguments + 1, loops, bind_pair);
}
STORE_PREDICATE(stored_pairs)

void install_unfolding(void) {
  const char *module = "nonterm_unfolding_foreign";
  register_predicate(module, "declare_predicates", 2, declare_predicates_predicate);
  register_predicate(module, "add_clause", 3, add_clause_predicate);
  register_predicate(module, "open_dictionary", 2, open_dictionary_predicate);
  register_predicate(module, "unfold", 2, unfold_predicate);
  register_predicate(module, "unit_loops", 1, unit_loops_predicate);
  register_predicate(module, "loops_from_dict", 2, loops_from_dict_predicate);
  register_predicate(module, "stored_unfoldings", 3, stored_unfoldings_predicate);
  register_predicate(module, "stored_conditions", 3, stored_conditions_predicate);
  register_predicate(module, "stored_modes", 3, stored_modes_predicate);
  register_predicate(module, "stored_pairs", 3, stored_pairs_predicate);
}
