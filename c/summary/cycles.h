/* The strongly connected parts of a directed graph. */
#ifndef NONTERM_SUMMARY_CYCLES_H
#define NONTERM_SUMMARY_CYCLES_H

#include "vector.h"

typedef struct {
  uint32_t node_count;
  const Numbers *arcs;     /* by node, those that leave it */
  const uint32_t *targets; /* by arc */
  const bool *live;        /* by arc, whether it counts; NULL if all do */
} Graph;

typedef struct {
  uint32_t node;
  uint32_t next_arc;
} Visit;

typedef struct {
  Context *context;
  Graph graph;
  uint32_t *parts; /* by node; an arc leads to the same part or to a lower one */
  uint32_t part_count;
  uint32_t *indices; /* by node, from 1 in the order of visits */
  uint32_t *lowest;
  Numbers open;
  VECTOR(Visit) path;
} Cycles;

void cycles_init(Cycles *cycles, Context *context, Graph graph);

/* Tarjan's algorithm. It may be run again when other arcs are live. */
void find_cycles(Cycles *cycles);

#endif
