/* Let the body of H <- B lie in a looping class. A position of H is neutral, for the instances of
 * its argument, if it meets DN1 and its variables reach only neutral positions of B: whatever
 * stands there, the step succeeds and leads into the same class. Giving up neutral positions
 * leaves a looping class too, by the lifting lemma.
 *
 * Appendix A has one filter for each predicate of a sequence, so when a predicate comes back it
 * may give up positions that this rule keeps, and its class then holds queries that are more
 * general there. A position is firm if no sequence can make Appendix A give it up. By induction on
 * the sequence, each class of Appendix A lies inside one that a LoopClass stands for.
 *
 * Classes are recognised by a 64-bit hash. A collision could lose a class, but never add one. */
#include "unfolding/classes.h"

enum { NEUTRAL, FIRM, ENTERED };

static uint64_t signature_of(Dictionary *dictionary, const Term *filter, uint32_t arity) {
  uint64_t hash = hash_positions(1, filter, arity);
  for (uint32_t i = 0; i < arity; i++)
    if (filter[i] && !is_variable(filter[i]))
      hash = digest(hash, pair_key(i, canonical(dictionary->unfolder->bindings, filter[i])->id));
  return hash | 1U;
}

static void add_class(Dictionary *dictionary, const BinaryClause *clause, const Term *neutral,
                      const Term *firm) {
  uint32_t arity = clause->head->arity;
  uint64_t head = digest(1, pair_key(clause->caller, clause->head->id));
  uint64_t positions = hash_positions(head, neutral, arity);
  if (!map_put(dictionary->context, &dictionary->known, hash_positions(positions, firm, arity), 0))
    return;
  LoopClass *class = context_keep(dictionary->context, sizeof(LoopClass));
  class->loop = (Loop){clause, filter_keep(&dictionary->filtering, neutral, arity)};
  class->firm = filter_keep(&dictionary->filtering, firm, arity);
  if (hash_positions(head, firm, arity) == positions)
    class->signature = signature_of(dictionary, neutral, arity);
  dictionary_add(dictionary, &class->loop);
}

static void start(Dictionary *dictionary, const BinaryClause *clause, const Term *filter) {
  Filter neutral = scratch_filter(dictionary, NEUTRAL, clause->head->arity);
  for (uint32_t i = 0; i < clause->head->arity; i++)
    neutral[i] = filter[i] ? clause->head->arguments[i] : NULL;
  add_class(dictionary, clause, neutral, neutral);
}

/* Fills entered with the neutral positions of class where body has an instance of the associated
 * term. False if that leaves out a firm position. */
static bool enter_positions(Dictionary *dictionary, Term body, const LoopClass *class,
                            Filter entered) {
  for (uint32_t i = 0; i < body->arity; i++) {
    Term term = class->loop.filter[i];
    bool met = term && more_general(dictionary->filtering.matcher, term, body->arguments[i]);
    if (!met && class->firm[i])
      return false;
    entered[i] = met ? term : NULL;
  }
  return true;
}

static bool enters(Dictionary *dictionary, Term body, const Loop *loop, uint64_t *effect) {
  const LoopClass *class = (const LoopClass *)loop;
  Filter entered = scratch_filter(dictionary, ENTERED, body->arity);
  if (!enter_positions(dictionary, body, class, entered) ||
      !delta_more_general(&dictionary->filtering, body, loop->clause->head, entered))
    return false;
  *effect = hash_positions(digest(*effect, class->signature), entered, body->arity);
  *effect = hash_positions(*effect, class->firm, body->arity);
  return true;
}

static void extend(Dictionary *dictionary, const BinaryClause *clause, const Loop *loop) {
  const LoopClass *class = (const LoopClass *)loop;
  uint32_t arity = clause->head->arity;
  Filter entered = scratch_filter(dictionary, ENTERED, clause->body->arity);
  Filter neutral = scratch_filter(dictionary, NEUTRAL, arity);
  Filter firm = scratch_filter(dictionary, FIRM, arity);
  (void)enter_positions(dictionary, clause->body, class, entered);
  for (uint32_t i = 0; i < arity; i++)
    neutral[i] = clause->head->arguments[i];
  drop_shared_positions(&dictionary->filtering, neutral, clause->head);
  drop_leaking_positions(&dictionary->filtering, neutral, clause, entered);

  /* Inside a component, dna is known to change nothing only if the filter stays the same. */
  bool is_settled = !same_component(dictionary, clause->caller, clause->callee) ||
                    (clause->caller == clause->callee && class->signature != 0 &&
                     class->signature == signature_of(dictionary, neutral, arity));
  for (uint32_t i = 0; i < arity; i++)
    firm[i] = is_settled ? neutral[i] : NULL;
  drop_leaking_positions(&dictionary->filtering, firm, clause, class->firm);
  add_class(dictionary, clause, neutral, firm);
}

const LoopRules class_rules = {start, enters, extend};
