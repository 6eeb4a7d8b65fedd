/* The states that wait to be expanded.
 *
 * States at one place of the program share a queue, cheapest first, and the queues take turns. So
 * a recursion that breeds states without end cannot starve the rest, however deep that lies. */
#ifndef NONTERM_SEARCH_AGENDA_H
#define NONTERM_SEARCH_AGENDA_H

#include "map.h"
#include "vector.h"

typedef struct {
  uint64_t order; /* the priority, then the time of arrival */
  struct State *state;
} Waiting;

typedef VECTOR(Waiting) Queue; /* a binary heap */

/* Zero it and set the context. */
typedef struct {
  Context *context;
  VECTOR(Queue) queues;
  Map places;
  Numbers this_turn; /* with next_turn, the queues that are not empty */
  Numbers next_turn;
  uint32_t served;
  uint32_t arrivals;
} Agenda;

void agenda_add(Agenda *agenda, uint64_t place, uint32_t priority, struct State *state);

/* NULL if no state waits. */
struct State *agenda_take(Agenda *agenda);

void agenda_clear(Agenda *agenda);

#endif
