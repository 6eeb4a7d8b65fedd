/* The tree of derivations, grown one state at a time.
 *
 * A state either solves all its goals, or solves all but the last, which is then a call that the
 * root makes. From a call it enters a clause, and drops the goals after the one it heads for. */
#ifndef NONTERM_SEARCH_FRONTIER_H
#define NONTERM_SEARCH_FRONTIER_H

#include "search/agenda.h"
#include "search/resolvent.h"

typedef enum {
  PHASE_ANSWER, /* solves all its goals; the origin is the call that gets the answer */
  PHASE_STEM,   /* heads for any recursion; no origin */
  PHASE_CYCLE   /* stays in the component of its origin, and hopes to call that again */
} Phase;

typedef struct State {
  Term resolvent;
  Term general;         /* the same steps from a most general call, once needed */
  struct State *parent; /* NULL at a root; the first state of a cycle is one */
  struct State *anchor; /* of a cycle: the call of the stem that it starts from */
  const Rule *rule;     /* the step from the parent */
  uint32_t kept;
  Phase phase;
  bool guarded;    /* a goal of a recursive predicate has been solved since the root */
  uint64_t family; /* the states of one family and site share queues */
  uint64_t site;
  uint32_t fewest_goals; /* since the last call */
  uint32_t cost;
  uint32_t size;
  uint32_t next_lemma; /* where to go on with the expansion */
  uint32_t next_clause;
  uint32_t children;
} State;

typedef VECTOR(State *) States;
typedef VECTOR(const Rule *) Steps;

/* Zero it and set the rules and the members' own pointers. */
typedef struct {
  Rules *rules;
  Resolver resolver;
  Agenda agenda;
  Map seen;
  States path;
} Frontier;

static inline bool is_call(const State *state) {
  return state->phase != PHASE_ANSWER && goal_count(state->resolvent) == 1;
}

/* Whether the next step starts or continues the proof of a goal of a recursive predicate. */
static inline bool is_at_guard(const Frontier *frontier, const State *state) {
  const Predicate *callee = predicate_of(frontier->rules, first_goal(state->resolvent));
  return !is_call(state) && callee->recursive && !callee->auxiliary;
}

/* Puts a copy of root on the agenda. */
void add_root(Frontier *frontier, State root);

/* Adds some children of state, and state itself again if there may be more. */
void expand(Frontier *frontier, State *state);

/* The steps from the root of state to state, taken from a most general call of the root's
 * predicate, which is the origin of the result. */
Term general_resolvent(Frontier *frontier, State *state);

/* The states from a child of the root down to end, or the rules that led to them. */
void path_to(Frontier *frontier, State *end, States *path);
void steps_to(Frontier *frontier, State *end, Steps *steps);

/* A goal of predicate with distinct variables. */
Term most_general_goal(Frontier *frontier, const Predicate *predicate);

#endif
