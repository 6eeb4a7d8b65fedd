#include "search/search.h"

#include "search/lemmas.h"

enum { REMEMBERED_CALLS = 48, LATEST_ANCHOR = 1 << 9 };

Search *search_create(Bindings *bindings, Matcher *matcher) {
  TermStore *store = bindings->store;
  Search *search = context_keep(store->context, sizeof(Search));
  search->rules.store = store;
  search->frontier.rules = &search->rules;
  search->frontier.resolver.bindings = bindings;
  search->frontier.agenda.context = store->context;
  search->recurrence.bindings = bindings;
  search->recurrence.generaliser.store = store;
  search->guards.frontier = &search->frontier;
  search->guards.recurrence = &search->recurrence;
  search->matcher = matcher;
  return search;
}

/* Whatever call can do, earlier can do too, and with no more of it ground. */
static bool subsumes_call(Search *search, Term earlier, Term call) {
  if (!more_general(search->matcher, first_goal(earlier), first_goal(call)))
    return false;
  Term ground = ground_variables(earlier);
  for (uint32_t i = 0; i < ground->arity; i++) {
    Term image = match_image(search->matcher, variable_number(ground->arguments[i]));
    if (!stands_for_ground(&search->frontier.resolver, call, image))
      return false;
  }
  return true;
}

static bool is_new_call(Search *search, Predicate *predicate, Term call) {
  for (uint32_t i = 0; i < predicate->calls.count; i++)
    if (subsumes_call(search, predicate->calls.items[i], call))
      return false;
  if (predicate->calls.count < REMEMBERED_CALLS)
    PUSH(search->rules.store->context, predicate->calls, call);
  return true;
}

/* As in Brent's cycle detection, the calls numbered by powers of two go first. Otherwise a cycle of
 * length n would be started n times before it is closed once. */
static uint32_t anchor_delay(Search *search, uint64_t site) {
  const uint64_t *known = map_find(&search->anchors, site);
  uint32_t earlier = known ? (uint32_t)*known : 0;
  map_put(search->rules.store->context, &search->anchors, site, earlier + 1);
  if ((earlier & (earlier - 1)) == 0)
    return 0;
  uint32_t late = earlier < LATEST_ANCHOR ? earlier : LATEST_ANCHOR;
  return late * late * late;
}

static void start_cycle(Search *search, const Predicate *predicate, State *anchor) {
  Resolver *resolver = &search->frontier.resolver;
  Term call = anchor->resolvent;
  if (!predicate->recursive || predicate->auxiliary ||
      (predicate->shrinking & ground_positions(resolver, call)))
    return;
  Term root = make_resolvent(resolver, first_goal(call), first_goal(call), ground_variables(call));
  add_root(&search->frontier, (State){.resolvent = root,
                                      .anchor = anchor,
                                      .phase = PHASE_CYCLE,
                                      .family = anchor->site,
                                      .cost = anchor->cost + anchor_delay(search, anchor->site)});
}

/* Guards get a third of the work at most. */
static bool repeats_with_guards(Search *search, State *state) {
  const Context *context = search->rules.store->context;
  uint64_t before = context->work;
  if (3 * search->guard_work > before - search->start)
    return false;
  bool repeats = find_guarded_loop(&search->guards, state, &search->loop);
  search->guard_work += context->work - before;
  return repeats;
}

static bool repeats(Search *search, State *state) {
  Term general = general_resolvent(&search->frontier, state);
  Term pattern = find_recurrence(&search->recurrence, state->resolvent, general);
  if (pattern) {
    search->loop = (Loop){.actual = state->resolvent, .pattern = pattern};
    steps_to(&search->frontier, state, &search->loop.cycle);
  }
  return pattern != NULL;
}

static void close_cycle(Search *search, State *state) {
  if (state->parent &&
      origin_of(state->resolvent)->symbol == first_goal(state->resolvent)->symbol &&
      (repeats(search, state) || (state->guarded && repeats_with_guards(search, state))))
    search->loop.anchor = state->anchor;
}

static void visit(Search *search, State *state) {
  if (is_call(state) && state->children == 0) {
    Predicate *predicate = predicate_of(&search->rules, first_goal(state->resolvent));
    if (state->phase == PHASE_CYCLE)
      close_cycle(search, state);
    else if (is_new_call(search, predicate, state->resolvent))
      start_cycle(search, predicate, state);
    else
      return;
  }
  expand(&search->frontier, state);
}

bool search_run(Search *search, Term goal, Term ground, uint64_t work, uint32_t lemmas) {
  Frontier *frontier = &search->frontier;
  const Context *context = search->rules.store->context;
  uint64_t end = context->work + work;
  find_lemmas(frontier, search->matcher, work / 2, lemmas);
  search->start = context->work;
  Term root = make_resolvent(&frontier->resolver, NULL, goal, ground);
  add_root(frontier, (State){.resolvent = root, .phase = PHASE_STEM});
  while (!search->loop.anchor && context->work < end) {
    State *state = agenda_take(&frontier->agenda);
    if (!state)
      return true;
    visit(search, state);
  }
  return search->loop.anchor != NULL;
}
