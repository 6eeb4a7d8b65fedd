#include "search/program.h"

/* The high half of the value keeps these symbols apart from the plain tuples. */
void add_predicate(Rules *rules, uint32_t arity, uint32_t component, bool auxiliary) {
  uint64_t value = pair_key(rules->predicates.count + 1, arity);
  Predicate predicate = {.symbol = symbol_intern(rules->store, SYMBOL_TUPLE, value, arity),
                         .component = component,
                         .auxiliary = auxiliary};
  PUSH(rules->store->context, rules->predicates, predicate);
}

Term make_goal(Rules *rules, const Predicate *predicate, Term atom) {
  return term_make(rules->store, predicate->symbol, atom->arguments);
}

static const Symbol *first_symbol(const Rule *rule) {
  Term head = rule->clause->arguments[0];
  return head->arity > 0 ? head->arguments[0]->symbol : NULL;
}

uint32_t first_clause(const Rules *rules, const Predicate *predicate, const Symbol *symbol) {
  if (!symbol || !predicate->indexed)
    return 0;
  const uint64_t *first =
      map_find(&rules->first_alike, pair_key(predicate->symbol->id, symbol->id));
  return first ? (uint32_t)*first : predicate->clauses.count;
}

uint32_t next_clause(const Predicate *predicate, const Symbol *symbol, uint32_t clause) {
  return symbol && predicate->indexed ? predicate->clauses.items[clause].next_alike : clause + 1;
}

static void index_clauses(Rules *rules, Predicate *predicate) {
  for (uint32_t i = 0; i < predicate->clauses.count; i++)
    if (!first_symbol(&predicate->clauses.items[i]))
      return;
  predicate->indexed = true;
  for (uint32_t i = predicate->clauses.count; i-- > 0;) {
    Rule *rule = &predicate->clauses.items[i];
    const Symbol *symbol = first_symbol(rule);
    context_spend(rules->store->context, 1);
    rule->next_alike = first_clause(rules, predicate, symbol);
    map_put(rules->store->context, &rules->first_alike, pair_key(predicate->symbol->id, symbol->id),
            i);
  }
}

static uint64_t shrinking_positions(Term head, Term goal) {
  uint64_t positions = 0;
  if (head->symbol != goal->symbol || head->variable_limit > EXACT_VARIABLES ||
      goal->variable_limit > EXACT_VARIABLES)
    return 0;
  for (uint32_t i = 0; i < head->arity && i < MASKED_POSITIONS; i++) {
    Term before = head->arguments[i];
    Term after = goal->arguments[i];
    if (is_variable(after) && !is_variable(before) && (before->variables & after->variables))
      positions |= UINT64_C(1) << i;
  }
  return positions;
}

/* Adds what the clauses of predicate say about its component to summary. */
static void survey_calls(const Rules *rules, const Predicate *predicate, Predicate *summary) {
  for (uint32_t i = 0; i < predicate->clauses.count; i++) {
    Term clause = predicate->clauses.items[i].clause;
    context_spend(rules->store->context, clause->arity);
    for (uint32_t j = 1; j < clause->arity; j++) {
      const Predicate *callee = predicate_of(rules, clause->arguments[j]);
      if (callee->component != predicate->component) {
        summary->may_loop |= callee->may_loop;
      } else if (!callee->auxiliary) {
        summary->recursive = summary->may_loop = true;
        summary->shrinking &= shrinking_positions(clause->arguments[0], clause->arguments[j]);
      }
    }
  }
}

static void mark_guards(Rules *rules, const Predicate *predicate) {
  for (uint32_t i = 0; i < predicate->clauses.count; i++) {
    Term clause = predicate->clauses.items[i].clause;
    bool needed = predicate->guard;
    for (uint32_t j = clause->arity; j-- > 1;) {
      Predicate *callee = predicate_of(rules, clause->arguments[j]);
      callee->guard |= needed;
      needed |= callee->may_loop;
    }
  }
}

void survey_rules(Rules *rules) {
  Predicate *predicates = rules->predicates.items;
  for (uint32_t start = 0, end = 0; start < rules->predicates.count; start = end) {
    Predicate summary = {.shrinking = UINT64_MAX};
    while (end < rules->predicates.count &&
           predicates[end].component == predicates[start].component)
      survey_calls(rules, &predicates[end++], &summary);
    for (uint32_t i = start; i < end; i++) {
      index_clauses(rules, &predicates[i]);
      predicates[i].recursive = summary.recursive;
      predicates[i].may_loop = summary.may_loop;
      predicates[i].shrinking = summary.shrinking;
    }
  }
  /* Lemmas only speed the search up, so a guard that two passes miss is no harm. */
  for (int pass = 0; pass < 2; pass++)
    for (uint32_t i = rules->predicates.count; i-- > 0;)
      mark_guards(rules, &predicates[i]);
}
