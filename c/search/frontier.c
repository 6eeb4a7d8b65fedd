#include "search/frontier.h"

enum { BATCH = 8, STEP_COST = 2, GOAL_COST = 2 };

static Context *context_of(const Frontier *frontier) {
  return frontier->agenda.context;
}

/* Later alternatives cost more, but only by the logarithm, so that all of them get their turn. */
static uint32_t rank_cost(uint32_t rank) {
  return 31 - (uint32_t)__builtin_clz(rank + 1);
}

static void schedule(Frontier *frontier, State *state) {
  uint64_t place = state->phase == PHASE_ANSWER ? 0 : hash_mix(state->site, state->fewest_goals);
  uint32_t priority = state->cost + state->size + rank_cost(state->children);
  agenda_add(&frontier->agenda, place, priority, state);
}

/* Calls are told apart by their ground positions, which mostly decide whether they loop. */
static void add_state(Frontier *frontier, State model) {
  State *state = context_keep(context_of(frontier), sizeof(State));
  *state = model;
  state->size = frontier->resolver.size;
  if (is_call(state)) {
    uint64_t callee = hash_mix(state->family, first_goal(state->resolvent)->symbol->id);
    state->site = hash_mix(callee, ground_positions(&frontier->resolver, state->resolvent));
  }
  schedule(frontier, state);
}

void add_root(Frontier *frontier, State root) {
  root.fewest_goals = 1;
  add_state(frontier, root);
}

static void add_child(Frontier *frontier, State *parent, const Rule *rule, uint32_t kept,
                      Term resolvent) {
  uint32_t rank = parent->children++;
  if (!map_put(context_of(frontier), &frontier->seen, resolvent->id, 0))
    return;
  State child = {.resolvent = resolvent,
                 .parent = parent,
                 .anchor = parent->anchor,
                 .rule = rule,
                 .kept = kept,
                 .phase = parent->phase,
                 .guarded = parent->guarded || is_at_guard(frontier, parent),
                 .family = parent->family,
                 .site = parent->site,
                 .fewest_goals = goal_count(resolvent),
                 .cost = parent->cost + STEP_COST};
  if (is_call(parent)) {
    child.site = hash_mix(hash_mix(parent->site, rule->clause->id), kept);
  } else {
    child.cost += rank_cost(rank) + GOAL_COST * kept;
    if (parent->fewest_goals < child.fewest_goals)
      child.fewest_goals = parent->fewest_goals;
  }
  add_state(frontier, child);
}

static bool try_rule(Frontier *frontier, State *state, const Rule *rule, uint32_t kept) {
  Term resolvent = resolve_first(&frontier->resolver, state->resolvent, rule, kept);
  if (resolvent)
    add_child(frontier, state, rule, kept, resolvent);
  return resolvent != NULL;
}

static void enter_clause(Frontier *frontier, State *state, const Rule *rule) {
  uint32_t component = predicate_of(frontier->rules, first_goal(state->resolvent))->component;
  context_spend(context_of(frontier), 1);
  for (uint32_t kept = 1; kept <= body_length(rule); kept++) {
    const Predicate *callee = predicate_of(frontier->rules, rule->clause->arguments[kept]);
    bool wanted = state->phase == PHASE_STEM ? callee->may_loop : callee->component == component;
    if (wanted && !try_rule(frontier, state, rule, kept))
      return;
  }
}

void expand(Frontier *frontier, State *state) {
  Term goal = first_goal(state->resolvent);
  const Predicate *predicate = predicate_of(frontier->rules, goal);
  const Symbol *symbol = goal->arity > 0 ? goal->arguments[0]->symbol : NULL;
  bool solving = !is_call(state);
  uint32_t lemmas = solving ? predicate->lemmas.count : 0;
  uint32_t clauses = solving && predicate->complete ? 0 : predicate->clauses.count;
  uint32_t enough = state->children + BATCH;
  if (state->next_clause == 0)
    state->next_clause = first_clause(frontier->rules, predicate, symbol);
  while (state->next_lemma < lemmas && state->children < enough)
    try_rule(frontier, state, &predicate->lemmas.items[state->next_lemma++], 0);
  while (state->next_clause < clauses && state->children < enough) {
    const Rule *rule = &predicate->clauses.items[state->next_clause];
    state->next_clause = next_clause(predicate, symbol, state->next_clause);
    if (solving)
      try_rule(frontier, state, rule, body_length(rule));
    else
      enter_clause(frontier, state, rule);
  }
  if (state->next_lemma < lemmas || state->next_clause < clauses)
    schedule(frontier, state);
}

Term most_general_goal(Frontier *frontier, const Predicate *predicate) {
  TermStore *store = frontier->rules->store;
  term_variable(store, predicate->symbol->arity);
  return term_make(store, predicate->symbol, store->variables.items);
}

void path_to(Frontier *frontier, State *end, States *path) {
  uint32_t length = 0;
  for (const State *state = end; state->parent; state = state->parent)
    length++;
  context_spend(context_of(frontier), length);
  RESERVE(context_of(frontier), *path, length);
  path->count = length;
  for (; end->parent; end = end->parent)
    path->items[--length] = end;
}

void steps_to(Frontier *frontier, State *end, Steps *steps) {
  path_to(frontier, end, &frontier->path);
  steps->count = 0;
  for (uint32_t i = 0; i < frontier->path.count; i++)
    PUSH(context_of(frontier), *steps, frontier->path.items[i]->rule);
}

Term general_resolvent(Frontier *frontier, State *state) {
  frontier->path.count = 0;
  for (; !state->general && state->parent; state = state->parent)
    PUSH(context_of(frontier), frontier->path, state);
  if (!state->general) {
    const Predicate *predicate = predicate_of(frontier->rules, first_goal(state->resolvent));
    Term goal = most_general_goal(frontier, predicate);
    state->general = make_resolvent(&frontier->resolver, goal, goal, NULL);
  }
  while (frontier->path.count > 0) {
    state = POP(frontier->path);
    state->general =
        resolve_first(&frontier->resolver, state->parent->general, state->rule, state->kept);
  }
  return state->general;
}
