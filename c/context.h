/* The context of one analysis: it owns every allocation and counts the work done.
 *
 * Nothing here returns an error. Running out of memory or work, or a request of the host, jumps
 * to the innermost context_try. That leaks nothing, because context_release frees every block. */
#ifndef NONTERM_CONTEXT_H
#define NONTERM_CONTEXT_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
  STOP_NONE,
  STOP_MEMORY, /* past the memory limit, or the system has no more */
  STOP_WORK,   /* past the work budget */
  STOP_HOST    /* the host holds an exception: a signal, a time limit or bad input */
} Stop;

typedef struct Block Block;

typedef struct {
  Block *blocks;
  char *arena;
  size_t arena_left;
  size_t memory_used;
  size_t memory_limit;
  uint64_t work;
  uint64_t work_limit;
  uint64_t next_check;
  bool (*interrupted)(void);
  jmp_buf *escape;
  Stop stop;
} Context;

/* interrupted is polled as work is spent; true stops with STOP_HOST. */
void context_init(Context *context, size_t memory_limit, bool (*interrupted)(void));
void context_release(Context *context);

/* Runs task and says why it stopped. Calls nest: pass on with context_stop what is not yours. */
Stop context_try(Context *context, void (*task)(void *data), void *data);
_Noreturn void context_stop(Context *context, Stop reason);

/* Allows this much work from now on. UINT64_MAX, the default, is no limit. */
void context_set_budget(Context *context, uint64_t work);
void context_check(Context *context);

/* One unit is about one term node visited. Every loop of unbounded length must spend. */
static inline void context_spend(Context *context, uint64_t work) {
  context->work += work;
  if (context->work >= context->next_check)
    context_check(context);
}

/* Zeroed memory that may be freed early. */
void *context_allocate(Context *context, size_t count, size_t size);
/* As realloc: memory may be NULL, and the added part is not zeroed. */
void *context_resize(Context *context, void *memory, size_t count, size_t size);
void context_free(Context *context, void *memory);

/* Zeroed memory, aligned to 8 bytes, that lives as long as the context: for small objects. */
void *context_keep(Context *context, size_t size);

#endif
