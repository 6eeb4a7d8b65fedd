#include "unfolding/conditions.h"

/* A class is spelt out in at most 2^8 conditions: later open positions go with the eighth. */
enum { MOST_CHOICES = 8 };

typedef struct {
  Dictionary *dictionary;
  Loops kept;
  Index heads;
  Map tried;
} Listing;

/* Exact, because there is always a constant that neither class mentions. */
static bool lies_inside(Matcher *matcher, const Loop *inner, const Loop *outer) {
  Term head = inner->clause->head;
  Term other = outer->clause->head;
  match_start(matcher);
  for (uint32_t i = 0; i < head->arity; i++) {
    if (outer->filter[i] ? !inner->filter[i] && !is_variable(outer->filter[i])
                         : (inner->filter[i] && !is_ground(inner->filter[i])) ||
                               !match(matcher, head->arguments[i], other->arguments[i]))
      return false;
  }
  for (uint32_t i = 0; i < head->arity; i++)
    if (inner->filter[i] && outer->filter[i] &&
        !more_general(matcher, outer->filter[i], inner->filter[i]))
      return false;
  return true;
}

static void offer(Listing *listing, Loop condition) {
  Dictionary *dictionary = listing->dictionary;
  Context *context = dictionary->context;
  Term head = condition.clause->head;
  uint64_t key = hash_positions(digest(1, head->id), condition.filter, head->arity);
  context_spend(context, 1 + (uint64_t)head->arity);
  if (!map_put(context, &listing->tried, key, 0))
    return;
  index_candidates(context, &listing->heads, head, 0, &dictionary->candidates);
  for (uint32_t i = 0; i < dictionary->candidates.count; i++)
    if (lies_inside(dictionary->filtering.matcher, &condition,
                    listing->kept.items[dictionary->candidates.items[i]]))
      return;
  Loop *kept = context_keep(context, sizeof(Loop));
  *kept =
      (Loop){condition.clause, filter_keep(&dictionary->filtering, condition.filter, head->arity)};
  PUSH(context, listing->kept, kept);
  PUSH(context, listing->heads.rows, head);
}

/* Fills filter with the class that gives up the open positions in the bit set `given_up`, and
 * says how many bits count. A position that is not firm leaves no choice where its argument is a
 * variable, since keeping it gives the larger class, or ground, since giving it up does. */
static uint32_t choose_filter(const LoopClass *class, uint32_t given_up, Filter filter) {
  uint32_t choices = 0;
  for (uint32_t i = 0; i < class->loop.clause->head->arity; i++) {
    Term term = filter[i] = class->loop.filter[i];
    if (!term || class->firm[i] || is_variable(term))
      continue;
    choices += !is_ground(term) && choices < MOST_CHOICES;
    if (is_ground(term) || (given_up >> (choices - 1) & 1U))
      filter[i] = NULL;
  }
  return choices;
}

Loops list_conditions(Dictionary *dictionary, uint32_t predicate) {
  const Loops *loops = &dictionary->sections[predicate].loops;
  Listing listing = {.dictionary = dictionary};
  for (uint32_t i = 0; i < loops->count; i++) {
    const LoopClass *class = (const LoopClass *)loops->items[i];
    Filter filter = scratch_filter(dictionary, 0, class->loop.clause->head->arity);
    uint32_t choices = 0;
    for (uint32_t given_up = 0; given_up < 1U << choices; given_up++) {
      choices = choose_filter(class, given_up, filter);
      offer(&listing, (Loop){class->loop.clause, filter});
    }
  }
  index_release(dictionary->context, &listing.heads);
  context_free(dictionary->context, listing.tried.entries);
  return listing.kept;
}

Loops list_modes(Dictionary *dictionary, uint32_t predicate) {
  const Loops *loops = &dictionary->sections[predicate].loops;
  Loops distinct = {0};
  Map seen = {0};
  for (uint32_t i = 0; i < loops->count; i++) {
    const Loop *loop = loops->items[i];
    uint64_t hash = 1;
    context_spend(dictionary->context, 1 + (uint64_t)loop->clause->head->arity);
    for (uint32_t position = 0; position < loop->clause->head->arity; position++)
      hash = digest(hash, mode_has(loop, position) ? 2 : 4);
    if (map_put(dictionary->context, &seen, hash, 0))
      PUSH(dictionary->context, distinct, loop);
  }
  context_free(dictionary->context, seen.entries);
  return distinct;
}
