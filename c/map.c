#include "map.h"

enum { SMALLEST_CAPACITY = 16 };

static bool is_live(const Map *map, const MapEntry *entry) {
  return entry->age == map->clearings + 1;
}

static MapEntry *place_of(const Map *map, uint64_t key) {
  size_t mask = map->capacity - 1;
  size_t place = (size_t)hash_mix(key >> 32U, key) & mask;
  while (is_live(map, &map->entries[place]) && map->entries[place].key != key)
    place = (place + 1) & mask;
  return &map->entries[place];
}

static void grow(Context *context, Map *map) {
  Map larger = *map;
  larger.capacity = map->capacity ? 2 * map->capacity : SMALLEST_CAPACITY;
  larger.entries = context_allocate(context, larger.capacity, sizeof(MapEntry));
  for (size_t i = 0; i < map->capacity; i++) {
    context_spend(context, 1);
    if (is_live(map, &map->entries[i]))
      *place_of(&larger, map->entries[i].key) = map->entries[i];
  }
  context_free(context, map->entries);
  *map = larger;
}

uint64_t *map_find(const Map *map, uint64_t key) {
  if (map->count == 0)
    return NULL;
  MapEntry *entry = place_of(map, key);
  return is_live(map, entry) ? &entry->value : NULL;
}

bool map_put(Context *context, Map *map, uint64_t key, uint64_t value) {
  if (2 * map->count >= map->capacity)
    grow(context, map);
  MapEntry *entry = place_of(map, key);
  bool is_new = !is_live(map, entry);
  *entry = (MapEntry){key, value, map->clearings + 1};
  map->count += is_new;
  return is_new;
}
