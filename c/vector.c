#include "vector.h"

enum { SMALLEST_CAPACITY = 4 };

void *vector_grow(Context *context, void *items, uint32_t *capacity, size_t needed, size_t size) {
  if (needed > UINT32_MAX / 2)
    context_stop(context, STOP_MEMORY);
  uint32_t larger = *capacity ? *capacity : SMALLEST_CAPACITY;
  while (larger < needed)
    larger *= 2;
  void *grown = context_resize(context, items, larger, size);
  *capacity = larger;
  return grown;
}

void numbers_fill(Context *context, Numbers *numbers, uint32_t count, uint32_t value) {
  RESERVE(context, *numbers, count);
  for (uint32_t i = 0; i < count; i++)
    numbers->items[i] = value;
  numbers->count = count;
}
