#include "search/agenda.h"

static uint32_t queue_at(Agenda *agenda, uint64_t place) {
  const uint64_t *known = map_find(&agenda->places, place);
  if (known)
    return (uint32_t)*known;
  uint32_t number = (uint32_t)agenda->places.count;
  if (number == agenda->queues.count)
    PUSH(agenda->context, agenda->queues, (Queue){0});
  agenda->queues.items[number].count = 0;
  map_put(agenda->context, &agenda->places, place, number);
  return number;
}

void agenda_add(Agenda *agenda, uint64_t place, uint32_t priority, struct State *state) {
  uint32_t number = queue_at(agenda, place);
  Queue *queue = &agenda->queues.items[number];
  Waiting waiting = {pair_key(priority, agenda->arrivals++), state};
  if (queue->count == 0)
    PUSH(agenda->context, agenda->next_turn, number);
  PUSH(agenda->context, *queue, waiting);
  uint32_t hole = queue->count - 1;
  for (; hole > 0 && queue->items[(hole - 1) / 2].order > waiting.order; hole = (hole - 1) / 2)
    queue->items[hole] = queue->items[(hole - 1) / 2];
  queue->items[hole] = waiting;
}

static struct State *take_cheapest(Queue *queue) {
  struct State *cheapest = queue->items[0].state;
  Waiting last = POP(*queue);
  size_t hole = 0;
  for (size_t child = 1; child < queue->count; child = 2 * hole + 1) {
    if (child + 1 < queue->count && queue->items[child + 1].order < queue->items[child].order)
      child++;
    if (queue->items[child].order > last.order)
      break;
    queue->items[hole] = queue->items[child];
    hole = child;
  }
  queue->items[hole] = last;
  return cheapest;
}

struct State *agenda_take(Agenda *agenda) {
  context_spend(agenda->context, 8);
  if (agenda->served == agenda->this_turn.count) {
    Numbers finished = agenda->this_turn;
    agenda->this_turn = agenda->next_turn;
    agenda->next_turn = finished;
    agenda->next_turn.count = 0;
    agenda->served = 0;
    if (agenda->this_turn.count == 0)
      return NULL;
  }
  uint32_t number = agenda->this_turn.items[agenda->served++];
  struct State *state = take_cheapest(&agenda->queues.items[number]);
  if (agenda->queues.items[number].count > 0)
    PUSH(agenda->context, agenda->next_turn, number);
  return state;
}

void agenda_clear(Agenda *agenda) {
  map_clear(&agenda->places);
  agenda->this_turn.count = 0;
  agenda->next_turn.count = 0;
  agenda->served = 0;
}
