#include "summary/cycles.h"

static const uint32_t no_part = UINT32_MAX;

void cycles_init(Cycles *cycles, Context *context, Graph graph) {
  size_t size = graph.node_count * sizeof(uint32_t);
  *cycles = (Cycles){.context = context,
                     .graph = graph,
                     .parts = context_keep(context, size),
                     .indices = context_keep(context, size),
                     .lowest = context_keep(context, size)};
}

static void enter(Cycles *cycles, uint32_t node, uint32_t index) {
  context_spend(cycles->context, 1 + (uint64_t)cycles->graph.arcs[node].count);
  cycles->indices[node] = cycles->lowest[node] = index;
  PUSH(cycles->context, cycles->open, node);
  PUSH(cycles->context, cycles->path, (Visit){node, 0});
}

static void lower(Cycles *cycles, uint32_t node, uint32_t index) {
  if (index < cycles->lowest[node])
    cycles->lowest[node] = index;
}

static void leave(Cycles *cycles) {
  uint32_t node = POP(cycles->path).node;
  if (cycles->path.count > 0)
    lower(cycles, TOP(cycles->path).node, cycles->lowest[node]);
  if (cycles->lowest[node] != cycles->indices[node])
    return;
  while (cycles->parts[node] == no_part)
    cycles->parts[POP(cycles->open)] = cycles->part_count;
  cycles->part_count++;
}

void find_cycles(Cycles *cycles) {
  const Graph *graph = &cycles->graph;
  uint32_t visits = 0;
  cycles->part_count = 0;
  for (uint32_t i = 0; i < graph->node_count; i++) {
    cycles->parts[i] = no_part;
    cycles->indices[i] = 0;
  }
  for (uint32_t root = 0; root < graph->node_count; root++) {
    if (cycles->indices[root] == 0)
      enter(cycles, root, ++visits);
    while (cycles->path.count > 0) {
      Visit *visit = &TOP(cycles->path);
      const Numbers *arcs = &graph->arcs[visit->node];
      if (visit->next_arc == arcs->count) {
        leave(cycles);
        continue;
      }
      uint32_t arc = arcs->items[visit->next_arc++];
      uint32_t target = graph->targets[arc];
      if (graph->live && !graph->live[arc])
        continue;
      if (cycles->indices[target] == 0)
        enter(cycles, target, ++visits);
      else if (cycles->parts[target] == no_part)
        lower(cycles, visit->node, cycles->indices[target]);
    }
  }
}
