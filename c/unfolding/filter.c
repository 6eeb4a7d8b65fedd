#include "unfolding/filter.h"

static Context *context_of(const Filtering *filtering) {
  return filtering->matcher->store->context;
}

Filter filter_keep(Filtering *filtering, const Term *filter, uint32_t arity) {
  Filter kept = context_keep(context_of(filtering), arity * sizeof(Term));
  for (uint32_t i = 0; i < arity; i++)
    kept[i] = filter[i];
  return kept;
}

void filter_set_maximal(Filtering *filtering, Filter filter, uint32_t arity) {
  Term anything = term_variable(filtering->matcher->store, 0);
  for (uint32_t i = 0; i < arity; i++)
    filter[i] = anything;
}

bool delta_more_general(Filtering *filtering, Term general, Term other, const Term *filter) {
  Matcher *matcher = filtering->matcher;
  match_start(matcher);
  for (uint32_t i = 0; i < general->arity; i++)
    if (!filter[i] && !match(matcher, general->arguments[i], other->arguments[i]))
      return false;
  for (uint32_t i = 0; i < general->arity; i++)
    if (filter[i] && !more_general(matcher, filter[i], general->arguments[i]))
      return false;
  return true;
}

static void drop_if_seen(Filtering *filtering, Filter filter, Term head, uint32_t position) {
  if (filter[position] && variable_set_meets(&filtering->variables, head->arguments[position]))
    filter[position] = NULL;
  variable_set_add(&filtering->variables, head->arguments[position]);
}

void drop_shared_positions(Filtering *filtering, Filter filter, Term head) {
  context_spend(context_of(filtering), 1 + (uint64_t)head->arity);
  variable_set_clear(&filtering->variables);
  for (uint32_t i = 0; i < head->arity; i++)
    drop_if_seen(filtering, filter, head, i);
  variable_set_clear(&filtering->variables);
  for (uint32_t i = head->arity; i-- > 0;)
    drop_if_seen(filtering, filter, head, i);
}

/* DN2: a neutral head argument is more general than its associated term. */
static void narrow_to_head(Filtering *filtering, Filter filter, Term head) {
  for (uint32_t i = 0; i < head->arity; i++) {
    Term argument = head->arguments[i];
    if (filter[i] && !more_general(filtering->matcher, argument, filter[i]))
      filter[i] = more_general(filtering->matcher, filter[i], argument) ? argument : NULL;
  }
}

/* DN3: a neutral body argument is an instance of its associated term. */
static void drop_unmet_positions(Filtering *filtering, Filter filter, Term body) {
  for (uint32_t i = 0; i < body->arity; i++)
    if (filter[i] && !more_general(filtering->matcher, filter[i], body->arguments[i]))
      filter[i] = NULL;
}

bool drop_leaking_positions(Filtering *filtering, Filter filter, const BinaryClause *clause,
                            const Term *body_filter) {
  bool dropped = false;
  context_spend(context_of(filtering), 1 + (uint64_t)clause->head->arity + clause->body->arity);
  variable_set_clear(&filtering->variables);
  for (uint32_t j = 0; j < clause->body->arity; j++)
    if (!body_filter[j])
      variable_set_add(&filtering->variables, clause->body->arguments[j]);
  for (uint32_t i = 0; i < clause->head->arity; i++) {
    if (filter[i] && variable_set_meets(&filtering->variables, clause->head->arguments[i])) {
      filter[i] = NULL;
      dropped = true;
    }
  }
  return dropped;
}

void dna(Filtering *filtering, const BinaryClauses *clauses, const Filter *filters) {
  const BinaryClause *const *clause = clauses->items;
  for (uint32_t i = 0; i < clauses->count; i++) {
    drop_shared_positions(filtering, filters[clause[i]->caller], clause[i]->head);
    narrow_to_head(filtering, filters[clause[i]->caller], clause[i]->head);
  }
  for (uint32_t i = 0; i < clauses->count; i++)
    drop_unmet_positions(filtering, filters[clause[i]->callee], clause[i]->body);
  /* Dropping a position can break DN4 for a caller. Callers tend to come first. */
  for (bool dropped = true; dropped;) {
    dropped = false;
    for (uint32_t i = clauses->count; i-- > 0;)
      dropped |= drop_leaking_positions(filtering, filters[clause[i]->caller], clause[i],
                                        filters[clause[i]->callee]);
  }
}
