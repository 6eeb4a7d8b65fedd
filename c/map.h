/* A hash map between 64-bit numbers that is cleared in constant time. A zeroed map is empty. */
#ifndef NONTERM_MAP_H
#define NONTERM_MAP_H

#include "context.h"

typedef struct {
  uint64_t key;
  uint64_t value;
  uint64_t age; /* the entry is live if this is one more than the map's clearings */
} MapEntry;

typedef struct {
  MapEntry *entries;
  size_t count;
  size_t capacity;
  uint64_t clearings;
} Map;

static inline uint64_t pair_key(uint32_t high, uint32_t low) {
  return (uint64_t)high << 32U | low;
}

static inline uint64_t hash_mix(uint64_t hash, uint64_t value) {
  hash = (hash ^ value) * UINT64_C(0x9E3779B97F4A7C15);
  return hash ^ hash >> 32U;
}

static inline void map_clear(Map *map) {
  map->clearings++;
  map->count = 0;
}

/* The value of key, valid until the next map_put, or NULL. */
uint64_t *map_find(const Map *map, uint64_t key);

/* Sets the value of key, and says whether the key is new. */
bool map_put(Context *context, Map *map, uint64_t key, uint64_t value);

#endif
