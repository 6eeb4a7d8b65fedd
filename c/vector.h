/* Growing arrays in a context's memory. A zeroed vector is empty. Growing moves the items. */
#ifndef NONTERM_VECTOR_H
#define NONTERM_VECTOR_H

#include "context.h"

#define VECTOR(Item)                                                                               \
  struct {                                                                                         \
    Item *items;                                                                                   \
    uint32_t count;                                                                                \
    uint32_t capacity;                                                                             \
  }

/* Makes room for `needed` items in all. */
#define RESERVE(context, vector, needed)                                                           \
  ((size_t)(needed) > (vector).capacity                                                            \
       ? (void)((vector).items =                                                                   \
                    vector_grow((context), (void *)(vector).items, &(vector).capacity, (needed),   \
                                sizeof(*(vector).items)))                                          \
       : (void)0)

/* The item must not itself change the vector. */
#define PUSH(context, vector, ...)                                                                 \
  (RESERVE(context, vector, (size_t)(vector).count + 1),                                           \
   (vector).items[(vector).count] = (__VA_ARGS__), (void)(vector).count++)

#define POP(vector) ((vector).items[--(vector).count])
#define TOP(vector) ((vector).items[(vector).count - 1])

typedef VECTOR(uint32_t) Numbers;

void *vector_grow(Context *context, void *items, uint32_t *capacity, size_t needed, size_t size);

/* Makes numbers hold count copies of value. */
void numbers_fill(Context *context, Numbers *numbers, uint32_t count, uint32_t value);

#endif
