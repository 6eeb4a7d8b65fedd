#include "context.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum {
  POLL_INTERVAL = 1 << 13,
  SMALLEST_ARENA = 1 << 14,
  LARGEST_ARENA = 1 << 20,
  ALIGNMENT = 8,
  FILL_SLICE = 1 << 20
};

struct Block {
  _Alignas(max_align_t) Block *previous;
  Block *next;
  size_t size;
};

void context_init(Context *context, size_t memory_limit, bool (*interrupted)(void)) {
  *context =
      (Context){.memory_limit = memory_limit, .work_limit = UINT64_MAX, .interrupted = interrupted};
}

void context_release(Context *context) {
  while (context->blocks) {
    Block *block = context->blocks;
    context->blocks = block->next;
    free(block);
  }
}

Stop context_try(Context *context, void (*task)(void *data), void *data) {
  jmp_buf escape;
  jmp_buf *const outer = context->escape;
  context->escape = &escape;
  if (setjmp(escape) == 0) {
    task(data);
    context->stop = STOP_NONE;
  }
  context->escape = outer;
  return context->stop;
}

_Noreturn void context_stop(Context *context, Stop reason) {
  assert(context->escape && reason != STOP_NONE);
  context->stop = reason;
  longjmp(*context->escape, 1);
}

static void schedule_check(Context *context) {
  uint64_t poll = context->work + POLL_INTERVAL;
  context->next_check = poll < context->work_limit ? poll : context->work_limit;
}

void context_set_budget(Context *context, uint64_t work) {
  context->work_limit = work > UINT64_MAX - context->work ? UINT64_MAX : context->work + work;
  if (context->work_limit < context->next_check)
    context->next_check = context->work_limit;
}

void context_check(Context *context) {
  if (context->interrupted())
    context_stop(context, STOP_HOST);
  if (context->work >= context->work_limit)
    context_stop(context, STOP_WORK);
  schedule_check(context);
}

static void *new_block(Context *context, size_t count, size_t size) {
  size_t room = context->memory_limit - context->memory_used;
  if (room < sizeof(Block) || (size != 0 && count > (room - sizeof(Block)) / size))
    context_stop(context, STOP_MEMORY);
  Block *block = malloc(sizeof(Block) + count * size);
  if (!block)
    context_stop(context, STOP_MEMORY);
  *block = (Block){.next = context->blocks, .size = count * size};
  if (block->next)
    block->next->previous = block;
  context->blocks = block;
  context->memory_used += sizeof(Block) + block->size;
  return block + 1;
}

/* Copies source, or zeroes if it is NULL. calloc and realloc would do so in one go, and keep an
 * interrupt waiting while they touch a gigabyte. */
static void fill(Context *context, char *target, const char *source, size_t size) {
  for (size_t done = 0; done < size; done += FILL_SLICE) {
    size_t slice = size - done < FILL_SLICE ? size - done : FILL_SLICE;
    if (done > 0 && context->interrupted())
      context_stop(context, STOP_HOST);
    if (source)
      memcpy(target + done, source + done, slice);
    else
      memset(target + done, 0, slice);
  }
}

void *context_allocate(Context *context, size_t count, size_t size) {
  void *memory = new_block(context, count, size);
  fill(context, memory, NULL, count * size);
  return memory;
}

void *context_resize(Context *context, void *memory, size_t count, size_t size) {
  if (!memory)
    return context_allocate(context, count, size);
  size_t old_size = ((const Block *)memory - 1)->size;
  void *moved = new_block(context, count, size);
  fill(context, moved, memory, old_size < count * size ? old_size : count * size);
  context_free(context, memory);
  return moved;
}

void context_free(Context *context, void *memory) {
  if (!memory)
    return;
  Block *block = (Block *)memory - 1;
  if (block->previous)
    block->previous->next = block->next;
  else
    context->blocks = block->next;
  if (block->next)
    block->next->previous = block->previous;
  context->memory_used -= sizeof(Block) + block->size;
  free(block);
}

/* Arenas grow with the analysis, so that a small one touches little memory. */
static size_t next_arena_size(const Context *context) {
  size_t size = context->memory_used / 4;
  if (size < SMALLEST_ARENA)
    return SMALLEST_ARENA;
  return size < LARGEST_ARENA ? size : LARGEST_ARENA;
}

void *context_keep(Context *context, size_t size) {
  if (size > SMALLEST_ARENA / 4)
    return context_allocate(context, 1, size);
  size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  if (size > context->arena_left || !context->arena) {
    size_t arena_size = next_arena_size(context);
    context->arena = context_allocate(context, 1, arena_size);
    context->arena_left = arena_size;
  }
  void *memory = context->arena;
  context->arena += size;
  context->arena_left -= size;
  return memory;
}
