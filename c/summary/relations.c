#include "summary/relations.h"
#include "summary/inequalities.h"
#include "summary/proof.h"

/* The candidates grow with the square and the cube of the arity. */
enum { MOST_ARITY_FOR_PAIRS = 24, MOST_ARITY_FOR_SUMS = 5 };

/* More ground facts are data, whose sizes are related by chance. */
enum { MOST_GROUND_FACTS = 16 };

/* For one norm, what the relations that stand say about pairs of positions. */
typedef struct {
  uint64_t zero;
  uint64_t no_lists;              /* the positions of length 0 */
  uint64_t above[MOST_POSITIONS]; /* by position, those that are at least as large */
} Order;

static void propose(Component *component, Predicate *predicate, Norm norm, uint64_t larger,
                    uint64_t smaller) {
  context_spend(component->context, 1);
  PUSH(component->context, predicate->relations,
       (Relation){.norm = norm, .larger = larger, .smaller = smaller, .gap = larger != 0});
}

/* The simpler come first. */
static void propose_all(Component *component, Predicate *predicate, Norm norm) {
  uint32_t arity = predicate->arity;
  bool listed = norm != NORM_LENGTH && norm != NORM_SIZE;
  for (uint32_t i = 0; i < arity && !listed; i++)
    propose(component, predicate, norm, 0, bit(i));
  for (uint32_t i = 0; i < arity && arity <= MOST_ARITY_FOR_PAIRS; i++)
    for (uint32_t j = 0; j < arity; j++)
      if (i != j)
        propose(component, predicate, norm, bit(i), bit(j));
  for (uint32_t i = 0; i < arity && arity <= MOST_ARITY_FOR_SUMS && !listed; i++) {
    for (uint32_t j = i + 1; j < arity; j++) {
      for (uint32_t k = 0; k < arity; k++) {
        if (k == i || k == j)
          continue;
        propose(component, predicate, norm, bit(i) | bit(j), bit(k));
        propose(component, predicate, norm, bit(k), bit(i) | bit(j));
      }
    }
  }
}

/* NOLINTNEXTLINE(misc-no-recursion): MOST_NESTING bounds the depth. */
static bool mark_skipped(const Component *component, Branch *branch) {
  branch->skipped = branch->dead;
  context_spend(component->context, branch->steps.count);
  for (uint32_t i = 0; i < branch->steps.count; i++) {
    Step *step = &branch->steps.items[i];
    bool all = step->kind == STEP_EITHER;
    for (uint32_t j = 0; j < step->branches.count; j++)
      if (!mark_skipped(component, &step->branches.items[j]))
        all = false;
    if (all || (calls_member(component, step) && !step->callee->answered))
      branch->skipped = true;
  }
  return branch->skipped;
}

static bool holds_with_gap(Component *component, Predicate *predicate, Relation *relation) {
  for (uint32_t i = 0; i < predicate->clauses.count; i++) {
    Clause *clause = &predicate->clauses.items[i];
    if (clause->body.skipped || (relation->stated && !clause->recursive))
      continue;
    const Form *smaller = sum_of_norms(component, clause->head, relation->norm, relation->smaller);
    if (!may_reach(clause, smaller, relation->larger))
      return false;
    Claim claim = {
        .clause = clause,
        .larger = sum_of_norms(component, clause->head, larger_norm(relation), relation->larger),
        .positions = relation->larger,
        .smaller = smaller,
        .gap = relation->gap};
    const Proof *proof = prove(component, &claim);
    if (!proof)
      return false;
    if (!relation->proofs)
      relation->proofs = KEEP(component->context, const Proof *, predicate->clauses.count);
    relation->proofs[i] = proof;
  }
  return true;
}

static uint32_t lowest(uint64_t positions) {
  return (uint32_t)__builtin_ctzll(positions);
}

static bool is_single(uint64_t positions) {
  return (positions & (positions - 1)) == 0;
}

/* The least gap at which the relation says more than the simpler ones do. */
static int32_t least_useful_gap(const Order *order, const Relation *relation) {
  uint64_t smaller = relation->smaller;
  if (relation->larger == 0)
    return 0;
  if (relation->norm != larger_norm(relation)) {
    bool follows =
        (order->no_lists & smaller) || (order->above[lowest(smaller)] & relation->larger);
    return follows ? 2 : 0;
  }
  if (is_single(relation->larger) && is_single(smaller))
    return (order->zero & smaller) ? 1 : 0;
  if (order->zero & (smaller | relation->larger))
    return 2;
  if (is_single(smaller))
    return (order->above[lowest(smaller)] & relation->larger) ? 2 : 0;
  uint64_t above_both =
      order->above[lowest(smaller)] & order->above[lowest(smaller & (smaller - 1))];
  return (above_both & relation->larger) ? 0 : 2;
}

static void note(Order *order, const Relation *relation) {
  if (relation->larger == 0)
    order->zero |= relation->smaller;
  else if (is_single(relation->larger) && is_single(relation->smaller))
    order->above[lowest(relation->smaller)] |= relation->larger;
}

static bool revise_relation(Component *component, Predicate *predicate, Order *order,
                            Relation *relation) {
  int32_t least = least_useful_gap(order, relation);
  int32_t gap = relation->gap;
  bool stated = relation->stated;
  while (relation->gap >= least && !holds_with_gap(component, predicate, relation))
    relation->gap--;
  relation->stated = relation->gap >= least;
  if (relation->stated && relation->norm == larger_norm(relation))
    note(order, relation);
  return relation->stated != stated || (stated && relation->gap != gap);
}

static bool is_table(const Predicate *predicate) {
  for (uint32_t i = 0; i < predicate->clauses.count; i++)
    if (predicate->clauses.items[i].variable_count > 0 ||
        predicate->clauses.items[i].steps.count > 0)
      return false;
  return predicate->clauses.count > MOST_GROUND_FACTS;
}

static bool revise(Component *component, Predicate *predicate) {
  bool answered = false;
  uint64_t listed_norms = 0;
  if (is_table(predicate))
    return false;
  for (uint32_t i = 0; i < predicate->clauses.count; i++) {
    Clause *clause = &predicate->clauses.items[i];
    if (mark_skipped(component, &clause->body))
      continue;
    answered = true;
    if (clause->recursive || !clause->bounds)
      index_inequalities(component, clause);
    listed_norms |= clause->listed_norms;
  }
  if (!answered)
    return false;
  bool changed = !predicate->answered;
  if (changed) {
    propose_all(component, predicate, NORM_LENGTH);
    propose_all(component, predicate, NORM_SIZE);
    for (uint64_t left = listed_norms; left; left &= left - 1)
      propose_all(component, predicate, (Norm)lowest(left));
  }
  Order orders[2] = {0};
  context_spend(component->context, predicate->relations.count);
  for (uint32_t i = 0; i < predicate->relations.count; i++) {
    Relation *relation = &predicate->relations.items[i];
    orders[1].no_lists = orders[0].zero;
    if (relation->gap >= 0 &&
        revise_relation(component, predicate, &orders[relation->norm != NORM_LENGTH], relation))
      changed = true;
  }
  predicate->answered = true;
  return changed;
}

void infer_relations(Component *component) {
  Worklist worklist = worklist_of(component);
  for (Predicate *next = worklist_next(&worklist); next; next = worklist_next(&worklist))
    if (revise(component, next))
      worklist_add_callers(&worklist, next);
  for (uint32_t i = 0; i < component->member_count; i++) {
    Predicate *predicate = &component->predicates.items[i];
    uint32_t count = 0;
    for (uint32_t j = 0; j < predicate->relations.count; j++)
      if (predicate->relations.items[j].stated)
        predicate->relations.items[j].number = ++count;
  }
}

void forget_relations(Component *component) {
  component->forms.summands.count = 0;
  component->forms.constant = 0;
  for (uint32_t i = 0; i < component->member_count; i++) {
    Predicate *predicate = &component->predicates.items[i];
    predicate->relations.count = 0;
    for (uint32_t j = 0; j < predicate->clauses.count; j++) {
      const Clause *clause = &predicate->clauses.items[j];
      for (uint32_t k = 0; k < clause->steps.count; k++) {
        Step *step = clause->steps.items[k];
        step->opened = NULL;
        for (uint32_t b = 0; b < step->branches.count; b++)
          step->branches.items[b].skipped = step->branches.items[b].dead;
      }
    }
  }
}
