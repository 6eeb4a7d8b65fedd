#include "summary/cycles.h"

static const uint32_t no_part = UINT32_MAX;

void cycles_init(Cycles *cycles, const Component *component) {
  *cycles = (Cycles){.component = component,
                     .parts = KEEP(component->context, uint32_t, component->member_count),
                     .indices = KEEP(component->context, uint32_t, component->member_count),
                     .lowest = KEEP(component->context, uint32_t, component->member_count)};
}

static void enter(Cycles *cycles, uint32_t member, uint32_t index) {
  cycles->indices[member] = cycles->lowest[member] = index;
  PUSH(cycles->component->context, cycles->open, member);
  PUSH(cycles->component->context, cycles->path, (Visit){member, 0});
}

static void lower(Cycles *cycles, uint32_t member, uint32_t index) {
  if (index < cycles->lowest[member])
    cycles->lowest[member] = index;
}

static void leave(Cycles *cycles) {
  uint32_t member = POP(cycles->path).member;
  if (cycles->path.count > 0)
    lower(cycles, TOP(cycles->path).member, cycles->lowest[member]);
  if (cycles->lowest[member] != cycles->indices[member])
    return;
  while (cycles->parts[member] == no_part)
    cycles->parts[POP(cycles->open)] = cycles->part_count;
  cycles->part_count++;
}

void find_cycles(Cycles *cycles, const bool *live) {
  const Component *component = cycles->component;
  uint32_t visits = 0;
  context_spend(component->context, (uint64_t)component->member_count + component->edges.count);
  cycles->part_count = 0;
  for (uint32_t i = 0; i < component->member_count; i++) {
    cycles->parts[i] = no_part;
    cycles->indices[i] = 0;
  }
  for (uint32_t root = 0; root < component->member_count; root++) {
    if (cycles->indices[root] == 0)
      enter(cycles, root, ++visits);
    while (cycles->path.count > 0) {
      Visit *visit = &TOP(cycles->path);
      const Numbers *edges = &component->predicates.items[visit->member].edges;
      if (visit->next_edge == edges->count) {
        leave(cycles);
        continue;
      }
      uint32_t edge = edges->items[visit->next_edge++];
      uint32_t callee = component->edges.items[edge].step->callee->index;
      if (live[edge] && cycles->indices[callee] == 0)
        enter(cycles, callee, ++visits);
      else if (live[edge] && cycles->parts[callee] == no_part)
        lower(cycles, visit->member, cycles->indices[callee]);
    }
  }
}
