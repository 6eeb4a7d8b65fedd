#include "search/guards.h"

#include "unify.h"

enum { LONGEST_PATH = 400, MOST_NODES = 200, MOST_PROOFS = 4 };

static Resolver *resolver_of(const Guards *guards) {
  return &guards->frontier->resolver;
}

static TermStore *store_of(const Guards *guards) {
  return guards->frontier->rules->store;
}

static Term take_steps(Guards *guards, Term resolvent, Span span) {
  for (uint32_t i = span.start; resolvent && i < span.end; i++) {
    const State *step = guards->path.items[i];
    resolvent = resolve_first(resolver_of(guards), resolvent, step->rule, step->kept);
  }
  return resolvent;
}

static Term without_first_goal(Guards *guards, Term origin, Term resolvent) {
  return make_conjunction(resolver_of(guards), origin, resolvent->arguments + 2,
                          goal_count(resolvent) - 1, ground_variables(resolvent));
}

static uint32_t end_of_proof(const Guards *guards, uint32_t start) {
  uint32_t goals = goal_count(guards->path.items[start]->parent->resolvent);
  while (goal_count(guards->path.items[start]->resolvent) >= goals)
    start++;
  return start + 1;
}

/* Takes the path a second time, and notes the guards for which the old proof no longer does. */
static bool find_growing_guards(Guards *guards, const State *end) {
  Term resolvent = make_resolvent(resolver_of(guards), NULL, first_goal(end->resolvent), NULL);
  guards->count = 0;
  for (Span span = {0, 0}; span.end < guards->path.count;) {
    bool guard = is_at_guard(guards->frontier, guards->path.items[span.end]->parent);
    span = (Span){span.end, guard ? end_of_proof(guards, span.end) : span.end + 1};
    Term next = take_steps(guards, resolvent, span);
    if (!next && (!guard || guards->count == MOST_GUARDS))
      return false;
    if (!next)
      guards->spans[guards->count++] = span;
    resolvent = next ? next : without_first_goal(guards, NULL, resolvent);
  }
  return guards->count > 0;
}

static Term extended_origin(Guards *guards, Term resolvent) {
  Term origin = origin_of(resolvent);
  guards->parts.count = 0;
  for (uint32_t i = 0; i < origin->arity; i++)
    PUSH(store_of(guards)->context, guards->parts, origin->arguments[i]);
  PUSH(store_of(guards)->context, guards->parts, first_goal(resolvent));
  return term_tuple(store_of(guards), guards->parts.count, guards->parts.items);
}

/* Takes the path from call. The origin of the result is a tuple of call and the guards, which are
 * proved on the way or else assumed. */
static Term guarded_round(Guards *guards, Term call, Term ground, bool prove) {
  Resolver *resolver = resolver_of(guards);
  Term resolvent = make_resolvent(resolver, term_tuple(store_of(guards), 1, &call), call, ground);
  uint32_t next = 0;
  for (uint32_t i = 0; i < guards->count; i++) {
    resolvent = take_steps(guards, resolvent, (Span){next, guards->spans[i].start});
    Term origin = extended_origin(guards, resolvent);
    next = prove ? guards->spans[i].start : guards->spans[i].end;
    resolvent = prove ? make_conjunction(resolver, origin, resolvent->arguments + 1,
                                         goal_count(resolvent), ground_variables(resolvent))
                      : without_first_goal(guards, origin, resolvent);
  }
  return take_steps(guards, resolvent, (Span){next, guards->path.count});
}

/* The first round, with a goal of the origin's shape, as find_recurrence wants it. */
static Term actual_round(Guards *guards) {
  TermStore *store = store_of(guards);
  Term root = guards->path.items[0]->parent->resolvent;
  Term round = guarded_round(guards, first_goal(root), ground_variables(root), true);
  Term parts[1 + MOST_GUARDS] = {first_goal(round)};
  for (uint32_t i = 0; i < guards->count; i++)
    parts[1 + i] = term_variable(store, round->variable_limit + i);
  return make_resolvent(resolver_of(guards), origin_of(round),
                        term_tuple(store, 1 + guards->count, parts), ground_variables(round));
}

/* The goals are the guards of the next round. The origin is the pair of the two rounds' heads. */
static Term obligation(Guards *guards) {
  Bindings *bindings = resolver_of(guards)->bindings;
  const Predicate *predicate =
      predicate_of(guards->frontier->rules, first_goal(TOP(guards->path)->resolvent));
  Term round = guarded_round(guards, most_general_goal(guards->frontier, predicate), NULL, false);
  BindingsMark mark = bindings_mark(bindings);
  Instance first = rename_apart(bindings, round);
  Instance next = rename_apart(bindings, origin_of(round));
  Term heads[2] = {NULL, NULL};
  if (unifies(bindings, argument_of(first, 1), argument_of(next, 0))) {
    start_numbering(bindings);
    heads[0] = resolve(bindings, argument_of(first, 0));
    heads[1] = resolve(bindings, next);
  }
  bindings_undo(bindings, mark);
  if (!heads[0])
    return NULL;
  return make_conjunction(resolver_of(guards), term_tuple(store_of(guards), 2, heads),
                          heads[1]->arguments + 1, guards->count, NULL);
}

/* Solves the first goal by a guard of the first head, or returns NULL. */
static Term assume(Guards *guards, Term resolvent, uint32_t guard) {
  Bindings *bindings = resolver_of(guards)->bindings;
  BindingsMark mark = bindings_mark(bindings);
  Instance all = rename_apart(bindings, resolvent);
  Instance head = argument_of(argument_of(all, 0), 0);
  Term unified = NULL;
  if (unifies(bindings, argument_of(all, 1), argument_of(head, 1 + guard))) {
    start_numbering(bindings);
    unified = resolve(bindings, all);
  }
  bindings_undo(bindings, mark);
  return unified ? without_first_goal(guards, origin_of(unified), unified) : NULL;
}

static void add_node(Guards *guards, Term resolvent, const Rule *rule, uint32_t parent) {
  if (resolvent)
    PUSH(store_of(guards)->context, guards->nodes, (ProofNode){resolvent, rule, parent});
}

static void grow_proof(Guards *guards, uint32_t node) {
  Term resolvent = guards->nodes.items[node].resolvent;
  const RuleList *clauses = &predicate_of(guards->frontier->rules, first_goal(resolvent))->clauses;
  for (uint32_t i = 0; i < guards->count; i++)
    add_node(guards, assume(guards, resolvent, i), &guards->assumptions[i], node);
  for (uint32_t i = 0; i < clauses->count && guards->nodes.count < MOST_NODES; i++) {
    const Rule *rule = &clauses->items[i];
    add_node(guards, resolve_first(resolver_of(guards), resolvent, rule, body_length(rule)), rule,
             node);
  }
}

static void record_steps(Guards *guards, uint32_t node, Loop *loop) {
  TermStore *store = store_of(guards);
  uint32_t guard = 0;
  for (uint32_t i = 0; i < guards->path.count; i++) {
    bool inside = guard < guards->count && i >= guards->spans[guard].start;
    Steps *steps = inside ? &loop->first_proof : &loop->cycle;
    PUSH(store->context, *steps, guards->path.items[i]->rule);
    if (inside && i + 1 == guards->spans[guard].end) {
      Term number = number_term(store, guard + 1);
      guards->assumptions[guard].label = term_tuple(store, 1, &number);
      PUSH(store->context, loop->cycle, &guards->assumptions[guard++]);
    }
  }
  uint32_t length = 0;
  for (uint32_t i = node; i != 0; i = guards->nodes.items[i].parent)
    length++;
  RESERVE(store->context, loop->next_proof, length);
  loop->next_proof.count = length;
  for (uint32_t i = node; i != 0; i = guards->nodes.items[i].parent)
    loop->next_proof.items[--length] = guards->nodes.items[i].rule;
}

/* Proofs are searched breadth first, and may instantiate the heads. */
static bool prove_next_guards(Guards *guards, Term actual, Loop *loop) {
  uint32_t proofs = 0;
  for (uint32_t node = 0; node < guards->nodes.count && proofs < MOST_PROOFS; node++) {
    Term resolvent = guards->nodes.items[node].resolvent;
    if (goal_count(resolvent) > 0) {
      if (guards->nodes.count < MOST_NODES)
        grow_proof(guards, node);
      continue;
    }
    const Term *heads = origin_of(resolvent)->arguments;
    Term general = make_resolvent(resolver_of(guards), heads[0], heads[1], NULL);
    Term pattern = find_recurrence(guards->recurrence, actual, general);
    if (pattern) {
      *loop = (Loop){.actual = actual, .pattern = pattern, .guards = guards->count};
      record_steps(guards, node, loop);
      return true;
    }
    proofs++;
  }
  return false;
}

bool find_guarded_loop(Guards *guards, State *end, Loop *loop) {
  path_to(guards->frontier, end, &guards->path);
  if (guards->path.count > LONGEST_PATH || !find_growing_guards(guards, end))
    return false;
  guards->nodes.count = 0;
  add_node(guards, obligation(guards), NULL, 0);
  return guards->nodes.count > 0 && prove_next_guards(guards, actual_round(guards), loop);
}
