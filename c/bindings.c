#include "bindings.h"

#include <assert.h>

uint32_t bindings_reserve(Bindings *bindings, uint32_t count) {
  uint32_t base = bindings->slots.count;
  RESERVE(bindings->store->context, bindings->slots, (size_t)base + count);
  for (uint32_t i = 0; i < count; i++)
    bindings->slots.items[base + i] = (Slot){0};
  bindings->slots.count += count;
  bindings->store->context->work += count / 4;
  return base;
}

void bindings_undo(Bindings *bindings, BindingsMark mark) {
  assert(mark.slots <= bindings->slots.count && mark.trail <= bindings->trail.count);
  while (bindings->trail.count > mark.trail)
    bindings->slots.items[POP(bindings->trail)].value.term = NULL;
  bindings->slots.count = mark.slots;
}

void bind_slot(Bindings *bindings, uint32_t slot, Instance value) {
  assert(!bindings->slots.items[slot].value.term);
  PUSH(bindings->store->context, bindings->trail, slot);
  bindings->slots.items[slot].value = value;
}

void start_numbering(Bindings *bindings) {
  bindings->numbering++;
  bindings->numbered.count = 0;
  bindings->resolve_steps = 0;
  map_clear(&bindings->resolved);
}

static Term name_of(Bindings *bindings, uint32_t index) {
  Slot *slot = &bindings->slots.items[index];
  if (slot->numbering != bindings->numbering) {
    slot->name = term_variable(bindings->store, bindings->numbered.count);
    PUSH(bindings->store->context, bindings->numbered, index);
    slot->numbering = bindings->numbering;
  }
  return slot->name;
}

/* Pushes the result for instance if it is at hand, and otherwise a frame to build it. */
static void enter(Bindings *bindings, Instance instance) {
  TermStore *store = bindings->store;
  instance = dereference(bindings, instance);
  Term result = instance.term;
  if (is_variable(result)) {
    result = name_of(bindings, slot_of(instance));
  } else if (!is_ground(result)) {
    const uint64_t *id = map_find(&bindings->resolved, instance_key(instance));
    if (!id) {
      context_spend(store->context, 1);
      PUSH(store->context, bindings->frames, (WalkFrame){instance, 0});
      return;
    }
    result = store->nodes.items[*id];
  }
  PUSH(store->context, bindings->built, result);
}

static void leave(Bindings *bindings, Instance instance) {
  TermStore *store = bindings->store;
  bindings->built.count -= instance.term->arity;
  Term result =
      term_make(store, instance.term->symbol, bindings->built.items + bindings->built.count);
  PUSH(store->context, bindings->built, result);
  if (++bindings->resolve_steps > UNTRACKED_STEPS)
    map_put(store->context, &bindings->resolved, instance_key(instance), result->id);
}

Term resolve(Bindings *bindings, Instance instance) {
  assert(bindings->numbering > 0);
  bindings->frames.count = 0;
  bindings->built.count = 0;
  enter(bindings, instance);
  while (bindings->frames.count > 0) {
    WalkFrame *frame = &TOP(bindings->frames);
    if (frame->next < frame->instance.term->arity)
      enter(bindings, argument_of(frame->instance, frame->next++));
    else
      leave(bindings, POP(bindings->frames).instance);
  }
  return bindings->built.items[0];
}

Term canonical(Bindings *bindings, Term term) {
  BindingsMark mark = bindings_mark(bindings);
  start_numbering(bindings);
  Term result = resolve(bindings, rename_apart(bindings, term));
  bindings_undo(bindings, mark);
  return result;
}
