/* Resolvents, and the step from one to the next.
 *
 * A resolvent is a canonical tuple of an origin, the goals, and a tuple of the variables that stand
 * for ground terms. The origin is an earlier call under the bindings made since, or an empty tuple.
 * A variable that stands for a ground term is bound like any other: that is how the search invents
 * the ground arguments of a witness. */
#ifndef NONTERM_SEARCH_RESOLVENT_H
#define NONTERM_SEARCH_RESOLVENT_H

#include "bindings.h"
#include "search/program.h"

/* Zero it and set the bindings. */
typedef struct {
  Bindings *bindings;
  Terms parts;
  Terms variables;
  Numbers numbers;
  Numbers flags;
  uint32_t size; /* of the last resolvent built, roughly, without the ground terms it inherited */
} Resolver;

static inline Term origin_of(Term resolvent) {
  return resolvent->arguments[0];
}
static inline uint32_t goal_count(Term resolvent) {
  return resolvent->arity - 2;
}
static inline Term first_goal(Term resolvent) {
  return resolvent->arguments[1];
}
static inline Term ground_variables(Term resolvent) {
  return resolvent->arguments[resolvent->arity - 1];
}

/* A resolvent from terms that share their variables. origin and ground may be NULL. All the
 * variables of ground stand for ground terms. */
Term make_conjunction(Resolver *resolver, Term origin, const Term *goals, uint32_t count,
                      Term ground);

static inline Term make_resolvent(Resolver *resolver, Term origin, Term goal, Term ground) {
  return make_conjunction(resolver, origin, &goal, 1, ground);
}

/* Resolves the first goal with rule, keeping the first `kept` goals of its body. NULL if the head
 * does not unify. */
Term resolve_first(Resolver *resolver, Term resolvent, const Rule *rule, uint32_t kept);

/* Bit n is set if argument n of the first goal stands for a ground term. */
uint64_t ground_positions(Resolver *resolver, Term resolvent);

/* Whether term, in the variables of resolvent, stands for a ground term. */
bool stands_for_ground(Resolver *resolver, Term resolvent, Term term);

#endif
