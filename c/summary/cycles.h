/* The strongly connected parts that some of a component's edges form. */
#ifndef NONTERM_SUMMARY_CYCLES_H
#define NONTERM_SUMMARY_CYCLES_H

#include "summary/component.h"

typedef struct {
  uint32_t member;
  uint32_t next_edge;
} Visit;

typedef struct {
  const Component *component;
  uint32_t *parts; /* by member; a live edge leads to the same part or to a lower one */
  uint32_t part_count;
  uint32_t *indices; /* by member, from 1 in the order of visits */
  uint32_t *lowest;
  Numbers open;
  VECTOR(Visit) path;
} Cycles;

void cycles_init(Cycles *cycles, const Component *component);

/* Tarjan's algorithm, over the edges that live marks. */
void find_cycles(Cycles *cycles, const bool *live);

#endif
