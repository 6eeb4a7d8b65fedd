/* Semi-naive evaluation. An item is kept once, however it was reached, and waits at the predicate
 * it calls next. Each iteration joins the old items with the clauses of the last iteration only,
 * and the new items with all the earlier clauses. */
#include "unfolding/unfolder.h"

#include <assert.h>

#include "unify.h"

/* In the key of what a predicate knows, these stand in the place of a callee. */
static const uint32_t ITEM_KEY = UINT32_MAX;
static const uint32_t FACT_KEY = UINT32_MAX - 1;

static Context *context_of(const Unfolder *unfolder) {
  return unfolder->bindings->store->context;
}

static Term pair_of(const Unfolder *unfolder, Term first, Term second) {
  return term_tuple(unfolder->bindings->store, 2, (Term[]){first, second});
}

static bool is_new(Unfolder *unfolder, uint32_t owner, Term term, uint32_t kind) {
  return map_put(context_of(unfolder), &unfolder->predicates.items[owner].known,
                 pair_key(term->id, kind), 0);
}

static void add_unfolding(Unfolder *unfolder, BinaryClause clause) {
  Context *context = context_of(unfolder);
  Term whole = clause.body ? pair_of(unfolder, clause.head, clause.body) : clause.head;
  if (!is_new(unfolder, clause.caller, whole, clause.body ? clause.callee : FACT_KEY))
    return;
  BinaryClause *kept = context_keep(context, sizeof(BinaryClause));
  *kept = clause;
  PUSH(context, unfolder->predicates.items[clause.caller].clauses, kept);
  PUSH(context, unfolder->latest, kept);
}

static void add_item(Unfolder *unfolder, uint32_t owner, Term state) {
  if (is_new(unfolder, owner, state, ITEM_KEY))
    PUSH(context_of(unfolder), unfolder->agenda, (Item){state, owner});
}

void unfolder_add_predicate(Unfolder *unfolder, uint32_t component) {
  PUSH(context_of(unfolder), unfolder->predicates, (Predicate){.component = component});
}

void unfolder_add_clause(Unfolder *unfolder, uint32_t predicate, Term clause) {
  add_item(unfolder, predicate, pair_of(unfolder, clause->arguments[0], clause->arguments[1]));
}

/* An item's own variables are always at base 0. */
static Term resolve_head(Unfolder *unfolder, Item item) {
  start_numbering(unfolder->bindings);
  return resolve(unfolder->bindings, (Instance){item.state->arguments[0], 0});
}

static void proceed(Unfolder *unfolder, Item item, Term step) {
  Term head = resolve_head(unfolder, item);
  Term next = resolve(unfolder->bindings, (Instance){step, 0});
  add_item(unfolder, item.owner, pair_of(unfolder, head, next));
}

static void load_item(Unfolder *unfolder, Item item) {
  bindings_undo(unfolder->bindings, (BindingsMark){0});
  bindings_reserve(unfolder->bindings, item.state->variable_limit);
}

static uint32_t variable_limit_of(const BinaryClause *clause) {
  uint32_t limit = clause->head->variable_limit;
  return clause->body && clause->body->variable_limit > limit ? clause->body->variable_limit
                                                              : limit;
}

/* A fact solves the item's next goal; any other clause gives a call that the goal leads to. */
static void join_clause(Unfolder *unfolder, Item item, const BinaryClause *clause) {
  Bindings *bindings = unfolder->bindings;
  Term call = item.state->arguments[1];
  BindingsMark mark = bindings_mark(bindings);
  uint32_t base = bindings_reserve(bindings, variable_limit_of(clause));
  if (unifies(bindings, (Instance){call->arguments[1], 0}, (Instance){clause->head, base})) {
    if (clause->body) {
      Term head = resolve_head(unfolder, item);
      Term body = resolve(bindings, (Instance){clause->body, base});
      add_unfolding(unfolder, (BinaryClause){head, body, item.owner, clause->callee});
    } else {
      proceed(unfolder, item, call->arguments[2]);
    }
  }
  bindings_undo(bindings, mark);
}

static void join(Unfolder *unfolder, Item item, Predicate *callee, uint32_t first) {
  Term goal = item.state->arguments[1]->arguments[1];
  index_candidates(context_of(unfolder), &callee->heads, goal, first, &unfolder->candidates);
  load_item(unfolder, item);
  for (uint32_t i = 0; i < unfolder->candidates.count; i++)
    join_clause(unfolder, item, callee->clauses.items[unfolder->candidates.items[i]]);
}

/* The item's own clause comes from the identity clause of the callee. */
static void take_call(Unfolder *unfolder, Item item, Term call) {
  uint32_t number = (uint32_t)call->arguments[0]->symbol->value;
  assert(number < unfolder->predicates.count);
  Predicate *callee = &unfolder->predicates.items[number];
  add_unfolding(unfolder,
                (BinaryClause){item.state->arguments[0], call->arguments[1], item.owner, number});
  PUSH(context_of(unfolder), callee->waiting, item);
  join(unfolder, item, callee, 0);
}

static void take_step(Unfolder *unfolder, Item item) {
  Term step = item.state->arguments[1];
  context_spend(context_of(unfolder), 1);
  if (step->symbol == unfolder->steps.answer) {
    add_unfolding(unfolder, (BinaryClause){.head = item.state->arguments[0], .caller = item.owner});
  } else if (step->symbol == unfolder->steps.call) {
    take_call(unfolder, item, step);
  } else if (step->symbol == unfolder->steps.unify) {
    load_item(unfolder, item);
    if (unifies(unfolder->bindings, (Instance){step->arguments[0], 0},
                (Instance){step->arguments[1], 0}))
      proceed(unfolder, item, step->arguments[2]);
  } else if (step->symbol == unfolder->steps.either) {
    load_item(unfolder, item);
    proceed(unfolder, item, step->arguments[0]);
    proceed(unfolder, item, step->arguments[1]);
  }
}

/* Lets this iteration see the clauses of the last, and lists the predicates that have some. */
static void publish_latest(Unfolder *unfolder) {
  Context *context = context_of(unfolder);
  unfolder->changed.count = 0;
  for (uint32_t i = 0; i < unfolder->latest.count; i++) {
    const BinaryClause *clause = unfolder->latest.items[i];
    Predicate *predicate = &unfolder->predicates.items[clause->caller];
    context_spend(context, 1);
    if (predicate->joined == predicate->heads.rows.count)
      PUSH(context, unfolder->changed, clause->caller);
    PUSH(context, predicate->heads.rows, clause->head);
  }
  unfolder->latest.count = 0;
}

void unfolder_iterate(Unfolder *unfolder) {
  publish_latest(unfolder);
  for (uint32_t i = 0; i < unfolder->changed.count; i++) {
    Predicate *callee = &unfolder->predicates.items[unfolder->changed.items[i]];
    for (uint32_t j = 0; j < callee->waiting.count; j++)
      join(unfolder, callee->waiting.items[j], callee, callee->joined);
    callee->joined = callee->heads.rows.count;
  }
  for (uint32_t i = 0; i < unfolder->agenda.count; i++)
    take_step(unfolder, unfolder->agenda.items[i]);
  unfolder->agenda.count = 0;
  bindings_undo(unfolder->bindings, (BindingsMark){0});
}
