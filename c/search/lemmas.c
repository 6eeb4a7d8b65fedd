#include "search/lemmas.h"

/* More answers are gathered than kept, as a general one often comes after its instances. */
enum { WORK_FOR_A_LEMMA = 1500, GATHERED_FOR_A_LEMMA = 4 };

typedef struct {
  Frontier *frontier;
  Matcher *matcher;
  uint32_t most;
  uint32_t labels;
} Harvest;

static bool is_covered(Matcher *matcher, const RuleList *lemmas, Term answer) {
  for (uint32_t i = 0; i < lemmas->count; i++)
    if (more_general(matcher, lemmas->items[i].clause->arguments[0], answer))
      return true;
  return false;
}

/* The list stays ordered by size, and no lemma in it is an instance of another. */
static void add_lemma(Harvest *harvest, RuleList *lemmas, State *proof) {
  TermStore *store = harvest->matcher->store;
  Term answer = origin_of(proof->resolvent);
  uint32_t kept = 0;
  for (uint32_t i = 0; i < lemmas->count; i++)
    if (!more_general(harvest->matcher, answer, lemmas->items[i].clause->arguments[0]))
      lemmas->items[kept++] = lemmas->items[i];
  lemmas->count = kept;
  Term label = number_term(store, ++harvest->labels);
  Rule lemma = {.clause = term_tuple(store, 1, &answer), .label = label, .proof = proof};
  PUSH(store->context, *lemmas, lemma);
  for (; kept > 0 && lemmas->items[kept - 1].clause->size > lemma.clause->size; kept--)
    lemmas->items[kept] = lemmas->items[kept - 1];
  lemmas->items[kept] = lemma;
}

/* The lemmas are published at the end, as states point into the list. */
static void find_answers(Harvest *harvest, Predicate *predicate, uint64_t work) {
  Frontier *frontier = harvest->frontier;
  const Context *context = frontier->agenda.context;
  uint64_t start = context->work;
  uint64_t ample = predicate->recursive ? (uint64_t)WORK_FOR_A_LEMMA * harvest->most : work;
  RuleList lemmas = {0};
  Term goal = most_general_goal(frontier, predicate);
  Term root = make_resolvent(&frontier->resolver, goal, goal, NULL);
  add_root(frontier, (State){.resolvent = root, .phase = PHASE_ANSWER});
  bool complete = false;
  while (!complete && lemmas.count < GATHERED_FOR_A_LEMMA * harvest->most &&
         context->work - start < (lemmas.count > 0 && ample < work ? ample : work)) {
    State *state = agenda_take(&frontier->agenda);
    if (!state)
      complete = true;
    else if (is_covered(harvest->matcher, &lemmas, origin_of(state->resolvent)))
      continue;
    else if (goal_count(state->resolvent) == 0)
      add_lemma(harvest, &lemmas, state);
    else
      expand(frontier, state);
  }
  predicate->complete = complete && lemmas.count <= harvest->most;
  if (lemmas.count > harvest->most)
    lemmas.count = harvest->most;
  predicate->lemmas = lemmas;
  agenda_clear(&frontier->agenda);
  map_clear(&frontier->seen);
}

static bool wants_lemmas(const Predicate *predicate) {
  if (!predicate->guard || predicate->auxiliary)
    return false;
  for (uint32_t i = 0; i < predicate->clauses.count; i++)
    if (body_length(&predicate->clauses.items[i]) > 0)
      return true;
  return false;
}

void find_lemmas(Frontier *frontier, Matcher *matcher, uint64_t work, uint32_t most) {
  Harvest harvest = {frontier, matcher, most, 0};
  Rules *rules = frontier->rules;
  const Context *context = frontier->agenda.context;
  uint64_t end = context->work + work;
  uint32_t left = 0;
  for (uint32_t i = 0; i < rules->predicates.count; i++)
    left += wants_lemmas(&rules->predicates.items[i]);
  for (uint32_t i = 0; left > 0 && context->work < end; i++)
    if (wants_lemmas(&rules->predicates.items[i]))
      find_answers(&harvest, &rules->predicates.items[i], (end - context->work) / left--);
}
