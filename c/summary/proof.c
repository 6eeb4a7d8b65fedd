#include "summary/proof.h"
#include "summary/inequalities.h"

enum { MOST_SUMMANDS = 24, MOST_DEPTH = 96, ATTEMPTS = 50 };

/* A short proof is found before a long detour uses up the attempts. */
static const uint32_t depths[] = {2, 4, 8, MOST_DEPTH};

static const int64_t any_constant = -(INT64_C(1) << 60U);
static const Proof finished = {0};

/* What is left to bound. */
typedef struct Sum {
  const struct Sum *before;
  uint32_t depth;
  int64_t constant;
  uint32_t count;
  Summand summands[MOST_SUMMANDS]; /* in no order */
} Sum;

typedef struct {
  Context *context;
  const Claim *claim;
  uint32_t attempts_left;
  uint32_t most_depth;
  bool cut_short;
} Search;

static bool is_value(uint32_t dimension) {
  return dimension_norm(dimension) == NORM_VALUE;
}

static int64_t coefficient_in(const Summand *summands, uint32_t count, uint32_t dimension) {
  for (uint32_t i = 0; i < count; i++)
    if (summands[i].dimension == dimension)
      return summands[i].coefficient;
  return 0;
}

/* A size is taken away only as far as it is there. False if the sum gets too long. */
static bool add(Sum *sum, uint32_t dimension, int64_t coefficient) {
  for (uint32_t i = 0; i < sum->count; i++) {
    Summand *summand = &sum->summands[i];
    if (summand->dimension != dimension)
      continue;
    summand->coefficient += coefficient;
    if (summand->coefficient == 0 || (summand->coefficient < 0 && !is_value(dimension)))
      *summand = sum->summands[--sum->count];
    return true;
  }
  if (coefficient < 0 && !is_value(dimension))
    return true;
  if (sum->count == MOST_SUMMANDS)
    return false;
  sum->summands[sum->count++] = (Summand){dimension, coefficient};
  return true;
}

static bool add_form(Sum *sum, const Form *form) {
  sum->constant += form->constant;
  for (uint32_t i = 0; i < form->count; i++)
    if (!add(sum, form->summands[i].dimension, form->summands[i].coefficient))
      return false;
  return true;
}

static int64_t excess(const Search *search, const Sum *sum, uint32_t dimension) {
  const Form *larger = search->claim->larger;
  return coefficient_in(sum->summands, sum->count, dimension) -
         coefficient_in(larger->summands, larger->count, dimension);
}

/* The size of a variable also covers one of its smaller norms. */
static bool is_covered(const Search *search, const Sum *sum, uint32_t dimension) {
  if (is_value(dimension))
    return false;
  if (excess(search, sum, dimension) <= 0)
    return true;
  uint32_t variable = dimension_variable(dimension);
  int64_t total = excess(search, sum, dimension_of(variable, NORM_SIZE));
  for (uint32_t norm = NORM_LENGTH; norm < NORM_SIZE; norm++) {
    int64_t more = excess(search, sum, dimension_of(variable, (Norm)norm));
    total += more > 0 ? more : 0;
  }
  return total <= 0;
}

static bool is_hopeless(const Search *search, const Sum *sum) {
  uint64_t positions = search->claim->positions | bit(REACH_CONSTANT);
  for (uint32_t i = 0; i < sum->count; i++) {
    uint32_t dimension = sum->summands[i].dimension;
    if (!is_value(dimension) && !(search->claim->clause->reach[dimension] & positions))
      return true;
  }
  return false;
}

static bool same_summands(const Sum *left, const Sum *right) {
  if (left->count != right->count)
    return false;
  for (uint32_t i = 0; i < left->count; i++)
    if (coefficient_in(right->summands, right->count, left->summands[i].dimension) !=
        left->summands[i].coefficient)
      return false;
  return true;
}

static bool goes_in_a_circle(const Sum *sum) {
  for (const Sum *earlier = sum->before; earlier; earlier = earlier->before)
    if (same_summands(sum, earlier))
      return true;
  return false;
}

/* Says whether step has run at the point of the claim, in the cases that the proof is in. If that
 * depends on a disjunction which is still closed, sets closed to the outermost. */
static bool has_run(const Search *search, const Step *step, Step **closed) {
  *closed = NULL;
  if (search->claim->call && step->order >= search->claim->call->order)
    return false;
  for (const Branch *branch = step->owner; branch->parent; branch = branch->parent->owner) {
    Step *parent = branch->parent;
    context_spend(search->context, 1);
    if (parent->opened == branch)
      continue;
    if (parent->opened || parent->kind != STEP_EITHER || branch->skipped)
      return false;
    *closed = parent;
  }
  return true;
}

/* NOLINTBEGIN(misc-no-recursion): MOST_DEPTH bounds the depth. */

static const Proof *bound(Search *search, const Sum *sum);

static const Proof *kept(const Search *search, Proof proof) {
  Proof *copy = KEEP(search->context, Proof, 1);
  *copy = proof;
  return copy;
}

static const Proof *by_cases(Search *search, const Sum *sum, Step *either) {
  const Proof **cases = KEEP(search->context, const Proof *, either->branches.count);
  Sum same = *sum;
  same.depth++;
  for (uint32_t i = 0; i < either->branches.count; i++) {
    if (either->branches.items[i].skipped)
      continue;
    either->opened = &either->branches.items[i];
    cases[i] = bound(search, &same);
    either->opened = NULL;
    if (!cases[i])
      return NULL;
  }
  return kept(search, (Proof){.either = either, .cases = cases});
}

/* A size that is not there takes away the elements or the contents instead. */
static void take_out(Sum *sum, const Form *smaller) {
  for (uint32_t i = 0; i < smaller->count; i++) {
    uint32_t dimension = smaller->summands[i].dimension;
    uint32_t present = dimension;
    while (dimension_norm(dimension) == NORM_SIZE && dimension_norm(present) > NORM_CONTENTS &&
           coefficient_in(sum->summands, sum->count, present) == 0)
      present--;
    add(sum, present, -smaller->summands[i].coefficient);
  }
}

static const Proof *by_inequality(Search *search, const Sum *sum, Inequality *inequality) {
  Sum next = *sum;
  next.before = sum;
  next.depth++;
  context_spend(search->context, inequality->smaller->count + (uint64_t)next.depth / 4);
  take_out(&next, inequality->smaller);
  if (!add_form(&next, inequality->larger) || is_hopeless(search, &next) || goes_in_a_circle(&next))
    return NULL;
  inequality->in_use = true;
  const Proof *rest = bound(search, &next);
  inequality->in_use = false;
  return rest ? kept(search, (Proof){.inequality = inequality, .rest = rest}) : NULL;
}

/* With floors, only an inequality whose larger side is part of the claim's will do. */
static const Proof *by_one_of(Search *search, const Sum *sum, const InequalityList *list,
                              bool floors) {
  const Form *larger = search->claim->larger;
  const Step *tried = NULL;
  for (; list && search->attempts_left > 0; list = list->next) {
    Inequality *inequality = list->inequality;
    Step *closed = NULL;
    context_spend(search->context, 1);
    if (floors && coefficient_in(larger->summands, larger->count,
                                 inequality->larger->summands[0].dimension) == 0)
      continue;
    if (inequality->in_use || (inequality->operands.count > 0 && !search->claim->call) ||
        !has_run(search, inequality->step, &closed) || (closed && closed == tried))
      continue;
    const Proof *proof =
        closed ? by_cases(search, sum, closed) : by_inequality(search, sum, inequality);
    if (proof)
      return proof;
    tried = closed ? closed : tried;
  }
  return NULL;
}

/* The open summands go in falling order of dimension: a variable that is met later is more often
 * defined by the others. */
static uint32_t open_summands(const Search *search, const Sum *sum, Summand *open) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < sum->count; i++) {
    Summand summand = sum->summands[i];
    if (is_covered(search, sum, summand.dimension))
      continue;
    uint32_t place = count++;
    for (; place > 0 && open[place - 1].dimension < summand.dimension; place--)
      open[place] = open[place - 1];
    open[place] = summand;
  }
  return count;
}

static const InequalityList *bounds_of_size(const Clause *clause, Summand summand) {
  Norm norm = dimension_norm(summand.dimension);
  summand.dimension = dimension_of(dimension_variable(summand.dimension), NORM_SIZE);
  return norm == NORM_CONTENTS || norm == NORM_ELEMENTS ? clause->bounds[bounds_key(summand)]
                                                        : NULL;
}

static const Proof *bound(Search *search, const Sum *sum) {
  Summand open[MOST_SUMMANDS];
  context_spend(search->context, 4 + (uint64_t)sum->count * (1 + search->claim->larger->count / 4));
  uint32_t count = open_summands(search, sum, open);
  if (count == 0 && sum->constant <= 0)
    return &finished;
  search->cut_short |= sum->depth >= search->most_depth;
  if (sum->depth >= search->most_depth || search->attempts_left == 0)
    return NULL;
  search->attempts_left--;
  const Clause *clause = search->claim->clause;
  if (count == 0)
    return by_one_of(search, sum, clause->floors, true);
  for (uint32_t i = 0; i < count; i++)
    if (!clause->bounds[bounds_key(open[i])] && !bounds_of_size(clause, open[i]))
      return NULL;
  for (uint32_t i = 0; i < count; i++) {
    const Proof *proof = by_one_of(search, sum, clause->bounds[bounds_key(open[i])], false);
    if (!proof)
      proof = by_one_of(search, sum, bounds_of_size(clause, open[i]), false);
    if (proof)
      return proof;
  }
  return NULL;
}

/* NOLINTEND(misc-no-recursion) */

static void enclose(const Step *call, bool opened) {
  for (const Branch *branch = call ? call->owner : NULL; branch && branch->parent;
       branch = branch->parent->owner)
    branch->parent->opened = opened ? branch : NULL;
}

const Proof *prove(Component *component, const Claim *claim) {
  const Form *larger = claim->larger;
  Sum sum = {.constant = (claim->smaller ? claim->gap : any_constant) - larger->constant};
  context_spend(component->context, 1);
  if (claim->smaller && (!may_reach(claim->clause, claim->smaller, claim->positions) ||
                         !add_form(&sum, claim->smaller)))
    return NULL;
  for (uint32_t i = 0; i < larger->count; i++)
    if (is_value(larger->summands[i].dimension) &&
        !add(&sum, larger->summands[i].dimension, -larger->summands[i].coefficient))
      return NULL;
  const Proof *proof = NULL;
  enclose(claim->call, true);
  for (size_t i = 0; !proof && i < sizeof(depths) / sizeof(*depths); i++) {
    Search search = {component->context, claim, ATTEMPTS + depths[i], depths[i], false};
    proof = bound(&search, &sum);
    if (!search.cut_short)
      break;
  }
  enclose(claim->call, false);
  return proof;
}
