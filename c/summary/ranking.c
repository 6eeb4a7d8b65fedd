/* A rank is built in rounds. Each numbers the strongly connected parts of the edges that are left,
 * which settles the edges between parts, and then chooses a thread in each part, which settles its
 * strict edges. Other rankings come from banning, in turn, each position that a thread began at. */
#include "summary/ranking.h"
#include "summary/cycles.h"
#include "summary/threads.h"

enum { BASE_ATTEMPTS = 12, ATTEMPTS_FOR_A_POSITION = 3 };

typedef struct Ban {
  const struct Ban *before;
  uint32_t member;
  uint32_t position;
  uint64_t hash; /* of the set of all the bans up to this one */
} Ban;

typedef struct {
  Component *component;
  Threads threads;
  Cycles cycles;
  Ranking ranking;
  VECTOR(Ban) seeds;
  uint32_t *ends; /* by part, where its edges end in grouped */
  uint32_t *grouped;
  VECTOR(const Ban *) queue;
  Map queued;
} Ranker;

static const Edge *edge_at(const Ranker *ranker, uint32_t number) {
  return &ranker->component->edges.items[number];
}

static uint32_t caller_of(const Edge *edge) {
  return edge->clause->predicate->index;
}

/* Gives a member its element at this place, unless it has it. */
static void extend_rank(Ranker *ranker, uint32_t member, uint32_t place, RankElement element) {
  Rank *rank = &ranker->ranking.ranks[member];
  if (rank->count == place)
    PUSH(ranker->component->context, *rank, element);
}

/* Settles the edges between parts, and groups the others by part. */
static void number_parts(Ranker *ranker, uint32_t place) {
  const uint32_t *parts = ranker->cycles.parts;
  bool *live = ranker->threads.live;
  uint32_t edge_count = ranker->component->edges.count;
  find_cycles(&ranker->cycles);
  for (uint32_t part = 0; part <= ranker->cycles.part_count; part++)
    ranker->ends[part] = 0;
  for (uint32_t i = 0; i < edge_count; i++) {
    if (!live[i])
      continue;
    uint32_t caller = caller_of(edge_at(ranker, i));
    uint32_t callee = edge_at(ranker, i)->step->callee->index;
    extend_rank(ranker, caller, place, (RankElement){.number = parts[caller]});
    extend_rank(ranker, callee, place, (RankElement){.number = parts[callee]});
    live[i] = parts[caller] == parts[callee];
    ranker->ends[parts[caller] + 1] += live[i];
  }
  for (uint32_t part = 0; part < ranker->cycles.part_count; part++)
    ranker->ends[part + 1] += ranker->ends[part];
  for (uint32_t i = 0; i < edge_count; i++)
    if (live[i])
      ranker->grouped[ranker->ends[parts[caller_of(edge_at(ranker, i))]]++] = i;
}

static bool rank_part(Ranker *ranker, const uint32_t *edges, uint32_t count, uint32_t place) {
  Component *component = ranker->component;
  Ranking *ranking = &ranker->ranking;
  const uint32_t *seed = choose_thread(&ranker->threads, edges, count);
  if (!seed)
    return false;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t number = edges[i];
    const Descent *descent = ranker->threads.chosen[number];
    const Predicate *callee = edge_at(ranker, number)->step->callee;
    const Measure *measure = &callee->measures.items[descent->to];
    extend_rank(ranker, callee->index, place, (RankElement){.measure = measure});
    PUSH(component->context, ranking->descents[number], descent);
    ranking->falls[number] =
        condition_and(&component->conditions, ranking->falls[number], descent->condition);
    ranker->threads.live[number] = !descent->strict;
    for (uint64_t left = measure_positions(measure); number == *seed && left; left &= left - 1)
      PUSH(component->context, ranker->seeds,
           (Ban){.member = callee->index, .position = (uint32_t)__builtin_ctzll(left)});
  }
  return true;
}

static void start_ranking(Ranker *ranker, const Ban *bans, bool exempting) {
  Component *component = ranker->component;
  const Conditions *conditions = &component->conditions;
  Ranking *ranking = &ranker->ranking;
  if (!ranking->ranks)
    *ranking =
        (Ranking){KEEP(component->context, Rank, component->member_count),
                  KEEP(component->context, Descents, component->edges.count),
                  KEEP(component->context, Condition, component->edges.count),
                  KEEP(component->context, Condition, component->member_count), component->layered};
  ranker->seeds.count = 0;
  for (uint32_t i = 0; i < component->member_count; i++) {
    ranking->ranks[i].count = 0;
    ranker->threads.banned[i] = 0;
  }
  for (; bans; bans = bans->before)
    ranker->threads.banned[bans->member] |= bit(bans->position);
  for (uint32_t i = 0; i < component->edges.count; i++) {
    Condition exempt = edge_at(ranker, i)->exempt;
    bool live = exempting ? exempt == conditions->never : exempt != conditions->always;
    bool transient = edge_at(ranker, i)->transient;
    ranker->threads.live[i] = live && !transient;
    ranking->descents[i].count = 0;
    ranking->falls[i] = live || transient ? conditions->always : conditions->never;
  }
}

static bool find_ranks(Ranker *ranker) {
  for (uint32_t place = 0;; place += 2) {
    number_parts(ranker, place);
    uint32_t start = 0;
    for (uint32_t part = 0; part < ranker->cycles.part_count; part++) {
      uint32_t end = ranker->ends[part];
      if (end > start && !rank_part(ranker, ranker->grouped + start, end - start, place + 1))
        return false;
      start = end;
    }
    if (start == 0)
      return true;
  }
}

static bool narrow_modes(Component *component, Ranking *ranking, const Predicate *member) {
  Conditions *conditions = &component->conditions;
  Condition *modes = &ranking->modes[member->index];
  Condition before = *modes;
  context_spend(component->context, member->edges.count);
  for (uint32_t i = 0; i < member->edges.count; i++) {
    uint32_t number = member->edges.items[i];
    const Edge *edge = &component->edges.items[number];
    Condition met = modes_met(component, ranking->modes[edge->step->callee->index], edge->levels);
    Condition ranked = condition_and(conditions, ranking->falls[number], met);
    *modes = condition_and(conditions, *modes, condition_or(conditions, edge->exempt, ranked));
  }
  return *modes != before;
}

/* The greatest sets of modes in which every call of a member has such a mode and a lower rank. */
static void find_modes(Component *component, Ranking *ranking) {
  for (uint32_t i = 0; i < component->member_count; i++)
    ranking->modes[i] = component->predicates.items[i].outside;
  Worklist worklist = worklist_of(component);
  for (Predicate *next = worklist_next(&worklist); next; next = worklist_next(&worklist))
    if (narrow_modes(component, ranking, next))
      worklist_add_callers(&worklist, next);
}

/* The ranking is stored first, so that a stop leaves no mode without its proof. */
static void keep_if_new(Ranker *ranker) {
  Component *component = ranker->component;
  bool kept = false;
  for (uint32_t i = 0; i < component->member_count; i++) {
    Predicate *member = &component->predicates.items[i];
    Condition more = condition_or(&component->conditions, member->modes, ranker->ranking.modes[i]);
    if (more != member->modes && !kept) {
      PUSH(component->context, component->rankings, ranker->ranking);
      kept = true;
    }
    member->modes = more;
  }
  if (kept)
    ranker->ranking.ranks = NULL;
}

static void ban_seeds(Ranker *ranker, const Ban *bans) {
  Context *context = ranker->component->context;
  for (uint32_t i = 0; i < ranker->seeds.count; i++) {
    Ban ban = ranker->seeds.items[i];
    ban.before = bans;
    ban.hash = (bans ? bans->hash : 0) + hash_mix(hash_mix(1, ban.member), ban.position + 1U);
    if (!map_put(context, &ranker->queued, ban.hash, 0))
      continue;
    Ban *kept = KEEP(context, Ban, 1);
    *kept = ban;
    PUSH(context, ranker->queue, kept);
  }
}

static Graph call_graph(const Component *component, const bool *live) {
  Numbers *arcs = KEEP(component->context, Numbers, component->member_count);
  uint32_t *targets = KEEP(component->context, uint32_t, component->edges.count);
  for (uint32_t i = 0; i < component->member_count; i++)
    arcs[i] = component->predicates.items[i].edges;
  for (uint32_t i = 0; i < component->edges.count; i++)
    targets[i] = component->edges.items[i].step->callee->index;
  return (Graph){component->member_count, arcs, targets, live};
}

void find_rankings(Component *component, bool exempting) {
  Context *context = component->context;
  Ranker ranker = {.component = component,
                   .ends = KEEP(context, uint32_t, (size_t)component->member_count + 1),
                   .grouped = KEEP(context, uint32_t, component->edges.count)};
  uint32_t arity = 0;
  bool hopeless = true;
  for (uint32_t i = 0; i < component->member_count; i++) {
    const Predicate *member = &component->predicates.items[i];
    arity = member->arity > arity ? member->arity : arity;
    hopeless = hopeless && member->outside == component->conditions.never;
  }
  uint32_t attempts = hopeless ? 1 : BASE_ATTEMPTS + ATTEMPTS_FOR_A_POSITION * arity;
  threads_init(&ranker.threads, component);
  cycles_init(&ranker.cycles, context, call_graph(component, ranker.threads.live));
  PUSH(context, ranker.queue, NULL);
  for (uint32_t i = 0; i < ranker.queue.count && i < attempts; i++) {
    start_ranking(&ranker, ranker.queue.items[i], exempting);
    if (!find_ranks(&ranker))
      continue;
    component->ranked |= !exempting;
    find_modes(component, &ranker.ranking);
    keep_if_new(&ranker);
    ban_seeds(&ranker, ranker.queue.items[i]);
  }
}
