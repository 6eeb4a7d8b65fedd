/* A component of the call graph, as analysis/summaries/steps.pl lowers it, with all that the fast
 * pass finds out about it. docs/summaries.md has the method. Everything lives in the context. */
#ifndef NONTERM_SUMMARY_COMPONENT_H
#define NONTERM_SUMMARY_COMPONENT_H

#include "summary/condition.h"
#include "summary/linear.h"

#define KEEP(context, Item, count) ((Item *)context_keep((context), (count) * sizeof(Item)))

#define ARRAY(Item)                                                                                \
  struct {                                                                                         \
    Item *items;                                                                                   \
    uint32_t count;                                                                                \
  }

enum {
  NO_POSITION = MOST_POSITIONS,
  /* Of branches within branches. It bounds every recursion over steps. */
  MOST_NESTING = 400
};

typedef struct Predicate Predicate;
typedef struct Clause Clause;
typedef struct Branch Branch;
typedef struct Step Step;
typedef struct Proof Proof;
typedef ARRAY(uint32_t) Variables;

typedef struct {
  Term term;
  Term tail; /* what is left of term after its list cells */
  Variables variables;
  const Form *forms[NORMS]; /* NULL until asked for */
} Argument;

typedef struct {
  Level level;
  Argument argument;
} Test;

typedef ARRAY(Test) Tests;

/* Every answer that meets the premises has its argument at position at this level. There is no
 * such answer if position is NO_POSITION. */
typedef struct {
  Premises premises;
  uint32_t position;
  Level level;
} Dependency;

/* In every answer, the norms at the larger positions add up to those at the smaller plus gap. */
typedef struct {
  Norm norm;
  uint64_t larger;
  uint64_t smaller;
  int32_t gap;          /* negative once the relation is refuted */
  bool stated;          /* it is proved, and does not follow from a simpler one */
  uint32_t number;      /* among those stated, from 1 */
  const Proof **proofs; /* for each clause */
} Relation;

/* The contents and the elements of a list are compared with the size of the term that it is of. */
static inline Norm larger_norm(const Relation *relation) {
  return relation->norm == NORM_LENGTH ? NORM_LENGTH : NORM_SIZE;
}

/* smaller is at most larger. smaller has no constant and no value. */
typedef struct {
  const Form *smaller;
  const Form *larger;
  Step *step;
  const Relation *relation; /* of a callee, or else the step's property has this reading */
  uint32_t reading;
  Variables operands; /* the inequality holds if these are integers */
  bool in_use;
} Inequality;

typedef enum {
  STEP_CALL,
  STEP_SAME,       /* two arguments are identical */
  STEP_RULE,       /* premises imply results, now or later */
  STEP_NOW,        /* premises, if they hold now, imply results */
  STEP_NEEDS,      /* the goal terminates if one of the alternatives holds now */
  STEP_INEQUALITY, /* a property of a built-in */
  STEP_EITHER,     /* one of the branches succeeds */
  STEP_COLLECT     /* results hold if the premises do in every answer of the branch */
} StepKind;

struct Step {
  StepKind kind;
  uint32_t goal;     /* its number in the clause */
  uint32_t property; /* its number among the goal's properties of size and value */
  uint32_t order;    /* its place among all the steps of the clause */
  Branch *owner;
  Variables variables;
  Predicate *callee;
  Argument *arguments;
  Tests premises;
  Tests results;
  bool fails; /* the result is that there is no answer */
  ARRAY(Tests) alternatives;
  ARRAY(Branch) branches;
  Inequality inequality;

  VECTOR(Condition) seen; /* when the premises held as the step ran; for a call, by dependency */
  bool queued;
  Condition ends;       /* when the goal terminates or is not reached */
  const Branch *opened; /* the case that a proof is in */
};

struct Branch {
  Step *parent; /* NULL for the body of a clause */
  ARRAY(Step) steps;
  bool dead;    /* it never succeeds */
  bool skipped; /* it is dead, or calls a predicate with no answer so far */
};

typedef struct InequalityList {
  Inequality *inequality;
  struct InequalityList *next;
} InequalityList;

struct Clause {
  Predicate *predicate;
  uint32_t variable_count;
  Argument *head;
  Branch body;
  ARRAY(Step *) steps; /* in order, with those of branches */
  bool recursive;
  bool has_operands;
  uint32_t layer;          /* see layers.h; 0 if it has none */
  InequalityList **bounds; /* see bounds_key */
  InequalityList *floors;  /* those that keep a size above 0 */
  uint64_t listed_norms;   /* those in which it lists the parts of a term, as =.. does */
  uint64_t *reach;         /* by dimension, the head positions that may bound it */
};

/* The norms of the arguments at some positions, less the values at others, plus an offset. */
typedef struct {
  uint64_t added[NORMS];
  uint64_t subtracted;
  uint32_t offset;
} Measure;

static inline Measure measure_of(Norm norm, uint64_t added, uint64_t subtracted) {
  Measure measure = {.subtracted = subtracted};
  measure.added[norm] = added;
  return measure;
}

static inline uint64_t measure_counters(const Measure *measure) {
  return measure->added[NORM_VALUE] | measure->subtracted;
}

static inline uint64_t measure_positions(const Measure *measure) {
  uint64_t positions = measure->subtracted;
  for (uint32_t norm = 0; norm < NORMS; norm++)
    positions |= measure->added[norm];
  return positions;
}

/* A measure of the caller is at least one of the callee. */
typedef struct {
  uint32_t from;
  uint32_t to;
  const Proof *proof;
  bool strict;
  const Proof *bound;  /* for a strict descent of a value: the caller's has a lower bound */
  Condition condition; /* the callee's measure is fixed, and the proofs apply */
} Descent;

/* A call of a member. Its conditions are modes of the caller. */
typedef struct {
  Clause *clause;
  Step *step;
  Condition exempt;    /* the call is not reached, or a lemma covers it */
  Condition *levels;   /* of the arguments, by position and level */
  Condition *integers; /* by variable, if the clause has operands */
  VECTOR(Descent) descents;
  bool transient; /* see layers.h */
} Edge;

struct Predicate {
  uint32_t index; /* the members come first */
  uint32_t arity; /* at most MOST_POSITIONS */
  VECTOR(Dependency) dependencies;
  VECTOR(Relation) relations;
  Condition modes;

  /* The rest is for members. */
  ARRAY(Clause) clauses;
  Condition lemmas;
  Numbers callers;
  Numbers edges;      /* those that leave it, in the order of the clauses */
  Numbers entries;    /* those that enter it */
  Condition *answers; /* by position and level, and last when there is no answer */
  bool answered;      /* the size relations have met a clause that succeeds */
  Condition outside;  /* when all the goals that are no calls of members terminate */
  VECTOR(Measure) measures;
};

/* An element of a rank: a measure, or if that is NULL a number. */
typedef struct {
  const Measure *measure;
  uint32_t number;
} RankElement;

typedef VECTOR(RankElement) Rank;
typedef VECTOR(const Descent *) Descents;

/* A lexicographic rank that falls along each edge, with the modes that it proves. */
typedef struct {
  Rank *ranks;        /* by member */
  Descents *descents; /* by edge, one for each measure that is compared */
  Condition *falls;   /* by edge */
  Condition *modes;   /* by member */
  bool layered;       /* it leaves out the transient edges */
} Ranking;

typedef struct {
  Context *context;
  Conditions conditions;
  FormBuilder forms;
  ARRAY(Predicate) predicates;
  uint32_t member_count;
  uint64_t assumable; /* flags */
  VECTOR(Edge) edges;
  VECTOR(Ranking) rankings;
  bool ranked;  /* some rank falls, whether or not it proves a mode */
  bool layered; /* the transient edges are known */
  bool over_budget;
} Component;

/* The members that are left to visit, first in first out. */
typedef struct {
  const Component *component;
  uint32_t *queue;
  bool *queued;
  uint32_t first;
  uint32_t count;
} Worklist;

/* Starts with all the members. */
Worklist worklist_of(const Component *component);
Predicate *worklist_next(Worklist *worklist);
void worklist_add_callers(Worklist *worklist, const Predicate *predicate);

static inline bool is_member(const Component *component, const Predicate *predicate) {
  return predicate->index < component->member_count;
}

static inline bool calls_member(const Component *component, const Step *step) {
  return step->kind == STEP_CALL && is_member(component, step->callee);
}

/* NULL for the value of a term that has none. */
const Form *argument_form(Component *component, Argument *argument, Norm norm);

/* The condition that a flag is assumed: never, if it may not be. */
Condition assuming(Component *component, uint64_t flags);

/* A call of member with all its arguments ground meets condition, assuming all that it may. */
bool holds_if_ground(const Component *component, const Predicate *member, Condition condition);

/* When a call meets one of modes, given the conditions of its arguments by position and level. */
Condition modes_met(Component *component, Condition modes, const Condition *levels);

#endif
