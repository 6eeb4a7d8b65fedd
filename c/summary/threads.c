/* The closure of size-change graphs has a graph for each pair of members. Arc consistency closes
 * the same graphs over the measures instead: it drops a measure that some edge cannot continue,
 * which takes time in proportion to the edges. What is left is nearly always a few separate
 * threads, so one strict descent settles the rest. */
#include "summary/threads.h"

void threads_init(Threads *threads, Component *component) {
  Context *context = component->context;
  uint32_t members = component->member_count;
  *threads = (Threads){.component = component,
                       .live = KEEP(context, bool, component->edges.count),
                       .banned = KEEP(context, uint64_t, members),
                       .chosen = KEEP(context, const Descent *, component->edges.count),
                       .offsets = KEEP(context, uint32_t, members),
                       .left = KEEP(context, uint32_t, members)};
  uint32_t total = 0;
  for (uint32_t i = 0; i < members; i++) {
    threads->offsets[i] = total;
    total += component->predicates.items[i].measures.count;
  }
  threads->possible = KEEP(context, bool, total);
  threads->supported = KEEP(context, uint32_t, total);
}

static uint32_t slot(const Threads *threads, const Predicate *member, uint32_t measure) {
  return threads->offsets[member->index] + measure;
}

static bool is_possible(const Threads *threads, const Edge *edge, const Descent *descent) {
  return threads->possible[slot(threads, edge->clause->predicate, descent->from)] &&
         threads->possible[slot(threads, edge->step->callee, descent->to)];
}

static void support(Threads *threads, const Edge *edge, const Descent *descent) {
  threads->supported[slot(threads, edge->clause->predicate, descent->from)] = threads->stamp;
  threads->supported[slot(threads, edge->step->callee, descent->to)] = threads->stamp;
}

static bool drop_unsupported(Threads *threads, const Predicate *member) {
  Context *context = threads->component->context;
  uint32_t before = threads->left[member->index];
  context_spend(context, 1 + member->measures.count / 4);
  for (uint32_t i = 0; i < member->measures.count; i++) {
    uint32_t place = slot(threads, member, i);
    if (!threads->possible[place] || threads->supported[place] == threads->stamp)
      continue;
    PUSH(context, threads->removed, (Candidate){member->index, i});
    threads->possible[place] = false;
    threads->left[member->index]--;
  }
  if (threads->left[member->index] != before)
    PUSH(context, threads->changed, member->index);
  return threads->left[member->index] > 0;
}

static bool drop_at_both_ends(Threads *threads, const Edge *edge) {
  return drop_unsupported(threads, edge->clause->predicate) &&
         drop_unsupported(threads, edge->step->callee);
}

static bool revise_edges(Threads *threads, const uint32_t *edges, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    const Edge *edge = &threads->component->edges.items[edges[i]];
    context_spend(threads->component->context, 1 + edge->descents.count / 4);
    if (!threads->live[edges[i]])
      continue;
    threads->stamp++;
    for (uint32_t j = 0; j < edge->descents.count; j++)
      if (is_possible(threads, edge, &edge->descents.items[j]))
        support(threads, edge, &edge->descents.items[j]);
    if (!drop_at_both_ends(threads, edge))
      return false;
  }
  return true;
}

static bool propagate(Threads *threads) {
  while (threads->changed.count > 0) {
    const Predicate *member = &threads->component->predicates.items[POP(threads->changed)];
    if (!revise_edges(threads, member->edges.items, member->edges.count) ||
        !revise_edges(threads, member->entries.items, member->entries.count))
      return false;
  }
  return true;
}

static void restore(Threads *threads, uint32_t removed) {
  threads->changed.count = 0;
  while (threads->removed.count > removed) {
    Candidate candidate = POP(threads->removed);
    threads->possible[threads->offsets[candidate.member] + candidate.measure] = true;
    threads->left[candidate.member]++;
  }
}

static bool choose(Threads *threads, uint32_t number, const Descent *descent) {
  const Edge *edge = &threads->component->edges.items[number];
  uint32_t removed = threads->removed.count;
  if (!is_possible(threads, edge, descent))
    return false;
  threads->stamp++;
  support(threads, edge, descent);
  threads->chosen[number] = descent;
  if (drop_at_both_ends(threads, edge) && propagate(threads))
    return true;
  restore(threads, removed);
  return false;
}

static bool choose_any(Threads *threads, uint32_t number, bool strict) {
  const Edge *edge = &threads->component->edges.items[number];
  context_spend(threads->component->context, 1 + edge->descents.count / 4);
  for (uint32_t i = 0; i < edge->descents.count; i++)
    if (edge->descents.items[i].strict == strict &&
        choose(threads, number, &edge->descents.items[i]))
      return true;
  return false;
}

static bool complete(Threads *threads, const uint32_t *edges, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    if (!choose_any(threads, edges[i], true) && !choose_any(threads, edges[i], false))
      return false;
  return true;
}

static void allow_measures(Threads *threads, const Predicate *member) {
  threads->left[member->index] = 0;
  context_spend(threads->component->context, 1 + member->measures.count / 4);
  for (uint32_t i = 0; i < member->measures.count; i++) {
    bool allowed =
        !(measure_positions(&member->measures.items[i]) & threads->banned[member->index]);
    threads->possible[slot(threads, member, i)] = allowed;
    threads->left[member->index] += allowed;
  }
}

const uint32_t *choose_thread(Threads *threads, const uint32_t *edges, uint32_t count) {
  const Edge *all = threads->component->edges.items;
  threads->changed.count = threads->removed.count = 0;
  for (uint32_t i = 0; i < count; i++)
    allow_measures(threads, all[edges[i]].step->callee);
  if (!revise_edges(threads, edges, count) || !propagate(threads))
    return NULL;
  uint32_t removed = threads->removed.count;
  for (uint32_t i = 0; i < count; i++) {
    const Edge *edge = &all[edges[i]];
    context_spend(threads->component->context, 1 + edge->descents.count / 4);
    for (uint32_t j = 0; j < edge->descents.count; j++) {
      const Descent *descent = &edge->descents.items[j];
      if (descent->strict && choose(threads, edges[i], descent) && complete(threads, edges, count))
        return &edges[i];
      restore(threads, removed);
    }
  }
  return NULL;
}
