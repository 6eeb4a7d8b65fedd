#include "index.h"

enum {
  DEPTH = 3,       /* of the longest path */
  INNER_WIDTH = 3, /* arguments followed below those of the atom */
  SCANNED_ROWS = 8,
  MOST_PLACES = 1 + INNER_WIDTH + INNER_WIDTH * INNER_WIDTH
};

/* A subterm of an argument. */
typedef struct {
  Term term;
  uint64_t path;
  uint32_t depth;
  uint32_t parent;
} Place;

/* The lists that together hold every row that agrees with a query on one path. */
typedef struct {
  uint64_t length;
  uint32_t count;
  uint32_t last[DEPTH + 1];
} Choice;

static uint32_t list_places(Term atom, uint32_t argument, Place *places) {
  uint32_t count = 1;
  places[0] = (Place){atom->arguments[argument], hash_mix(1, (uint64_t)argument << 1U), 1, 0};
  for (uint32_t parent = 0; parent < count && places[parent].depth < DEPTH; parent++) {
    Place place = places[parent];
    for (uint32_t i = 0; i < place.term->arity && i < INNER_WIDTH; i++)
      places[count++] = (Place){place.term->arguments[i],
                                hash_mix(place.path, pair_key(place.term->symbol->id, i)),
                                place.depth + 1, parent};
  }
  return count;
}

/* Keys that collide share a list, which only adds candidates. The path itself keys variables. */
static uint64_t list_key(const Place *place) {
  if (is_variable(place->term))
    return place->path;
  return hash_mix(place->path, pair_key(place->term->symbol->id, UINT32_MAX));
}

static void post(Context *context, Index *index, uint64_t key) {
  const uint64_t *found = map_find(&index->lists, key);
  uint64_t list = found ? *found : 0;
  PUSH(context, index->postings, (Posting){index->indexed, (uint32_t)list});
  map_put(context, &index->lists, key,
          pair_key((uint32_t)(list >> 32U) + 1, index->postings.count));
}

static void index_new_rows(Context *context, Index *index) {
  Place places[MOST_PLACES];
  for (; index->indexed < index->rows.count; index->indexed++) {
    Term atom = index->rows.items[index->indexed];
    for (uint32_t argument = 0; argument < atom->arity; argument++) {
      uint32_t count = list_places(atom, argument, places);
      context_spend(context, count);
      for (uint32_t i = 0; i < count; i++)
        post(context, index, list_key(&places[i]));
    }
  }
}

static void add_list(Choice *choice, const Index *index, uint64_t key) {
  const uint64_t *list = map_find(&index->lists, key);
  if (list) {
    choice->length += *list >> 32U;
    choice->last[choice->count++] = (uint32_t)*list;
  }
}

/* A row agrees if it has the same symbol at the path, or a variable there or above. */
static void improve_choice(Choice *best, const Index *index, Term query, uint32_t argument) {
  Place places[MOST_PLACES];
  Choice variables[MOST_PLACES];
  uint32_t count = list_places(query, argument, places);
  for (uint32_t i = 0; i < count; i++) {
    if (is_variable(places[i].term))
      continue;
    variables[i] = i == 0 ? (Choice){0} : variables[places[i].parent];
    add_list(&variables[i], index, places[i].path);
    Choice choice = variables[i];
    add_list(&choice, index, list_key(&places[i]));
    if (choice.length < best->length)
      *best = choice;
  }
}

/* Merges the lists, which run from the last row to the first, and turns the result round. */
static void collect(Context *context, const Index *index, Choice *choice, uint32_t first,
                    Numbers *found) {
  const Posting *postings = index->postings.items;
  for (;;) {
    uint32_t *latest = &choice->last[0];
    for (uint32_t i = 1; i < choice->count; i++)
      if (choice->last[i] > *latest)
        latest = &choice->last[i];
    if (*latest == 0 || postings[*latest - 1].row < first)
      break;
    PUSH(context, *found, postings[*latest - 1].row);
    *latest = postings[*latest - 1].earlier;
  }
  for (uint32_t low = 0, high = found->count; low + 1 < high; low++, high--) {
    uint32_t row = found->items[low];
    found->items[low] = found->items[high - 1];
    found->items[high - 1] = row;
  }
}

void index_candidates(Context *context, Index *index, Term query, uint32_t first, Numbers *found) {
  Choice best = {.length = index->rows.count};
  found->count = 0;
  if (index->rows.count - first > SCANNED_ROWS) {
    for (uint32_t argument = 0; argument < query->arity; argument++) {
      if (is_variable(query->arguments[argument]))
        continue;
      index_new_rows(context, index);
      improve_choice(&best, index, query, argument);
    }
  }
  if (best.length < index->rows.count) {
    collect(context, index, &best, first, found);
  } else {
    for (uint32_t row = first; row < index->rows.count; row++)
      PUSH(context, *found, row);
  }
  context_spend(context, 1 + (uint64_t)query->arity + found->count);
}

void index_release(Context *context, Index *index) {
  context_free(context, (void *)index->rows.items);
  context_free(context, index->lists.entries);
  context_free(context, index->postings.items);
  *index = (Index){0};
}
