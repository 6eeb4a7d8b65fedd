/* Unifies as rational trees, with union-find on the compound terms, and then looks once for a
 * cycle. Both passes are nearly linear in the shared size of the terms. */
#include "unify.h"

static uint64_t representative(Map *classes, uint64_t key) {
  uint64_t *parent = map_find(classes, key);
  while (parent) {
    uint64_t *grandparent = map_find(classes, *parent);
    key = *parent;
    if (grandparent)
      *parent = *grandparent;
    parent = grandparent;
  }
  return key;
}

/* Records that two compound terms are being made equal; false if that is known already. */
static bool merge(Bindings *bindings, Instance left, Instance right) {
  uint64_t left_class = representative(&bindings->seen, instance_key(left));
  uint64_t right_class = representative(&bindings->seen, instance_key(right));
  return left_class != right_class &&
         map_put(bindings->store->context, &bindings->seen, left_class, right_class);
}

static void bind_either(Bindings *bindings, Instance left, Instance right) {
  if (!is_variable(right.term) || (is_variable(left.term) && slot_of(left) > slot_of(right)))
    bind_slot(bindings, slot_of(left), right);
  else if (!is_variable(left.term) || slot_of(left) != slot_of(right))
    bind_slot(bindings, slot_of(right), left);
}

static void push_arguments(Bindings *bindings, Instance left, Instance right) {
  RESERVE(bindings->store->context, bindings->pairs,
          bindings->pairs.count + 2 * (size_t)left.term->arity);
  for (uint32_t i = left.term->arity; i-- > 0;) {
    bindings->pairs.items[bindings->pairs.count++] = argument_of(right, i);
    bindings->pairs.items[bindings->pairs.count++] = argument_of(left, i);
  }
}

static bool unify_rational(Bindings *bindings, Instance left, Instance right) {
  uint64_t steps = 0;
  bindings->pairs.count = 0;
  map_clear(&bindings->seen);
  for (;;) {
    context_spend(bindings->store->context, 1);
    left = dereference(bindings, left);
    right = dereference(bindings, right);
    if (is_variable(left.term) || is_variable(right.term)) {
      bind_either(bindings, left, right);
    } else if (is_ground(left.term) && is_ground(right.term)) {
      if (left.term != right.term)
        return false;
    } else if (left.term->symbol != right.term->symbol) {
      return false;
    } else if (instance_key(left) != instance_key(right) &&
               (++steps <= UNTRACKED_STEPS || merge(bindings, left, right))) {
      push_arguments(bindings, left, right);
    }
    if (bindings->pairs.count == 0)
      return true;
    left = POP(bindings->pairs);
    right = POP(bindings->pairs);
  }
}

/* Every cycle passes through a bound slot. A slot's visit is that of the bindings while the walk
 * is inside its value, and one more afterwards. False if instance closes a cycle. */
static bool enter(Bindings *bindings, Instance instance) {
  if (is_ground(instance.term))
    return true;
  if (is_variable(instance.term)) {
    Slot *slot = &bindings->slots.items[slot_of(instance)];
    if (!slot->value.term || slot->visit > bindings->visit)
      return true;
    if (slot->visit == bindings->visit)
      return false;
    slot->visit = bindings->visit;
  } else if (map_find(&bindings->seen, instance_key(instance))) {
    return true;
  }
  PUSH(bindings->store->context, bindings->frames, (WalkFrame){instance, 0});
  return true;
}

static bool is_finite(Bindings *bindings, Instance root, uint64_t *steps) {
  Context *context = bindings->store->context;
  bool finite = enter(bindings, root);
  while (finite && bindings->frames.count > 0) {
    context_spend(context, 1);
    Instance instance = TOP(bindings->frames).instance;
    uint32_t next = TOP(bindings->frames).next++;
    if (is_variable(instance.term)) {
      Slot *slot = &bindings->slots.items[slot_of(instance)];
      if (next == 0) {
        finite = enter(bindings, slot->value);
        continue;
      }
      slot->visit++;
    } else if (next < instance.term->arity) {
      finite = enter(bindings, argument_of(instance, next));
      continue;
    } else if (++*steps > UNTRACKED_STEPS) {
      map_put(context, &bindings->seen, instance_key(instance), 0);
    }
    bindings->frames.count--;
  }
  return finite;
}

static bool new_bindings_are_finite(Bindings *bindings, BindingsMark mark) {
  uint64_t steps = 0;
  bindings->visit += 2;
  bindings->frames.count = 0;
  map_clear(&bindings->seen);
  for (uint32_t i = mark.trail; i < bindings->trail.count; i++)
    if (!is_finite(bindings, bindings->slots.items[bindings->trail.items[i]].value, &steps))
      return false;
  return true;
}

Unification unify(Bindings *bindings, Instance left, Instance right) {
  BindingsMark mark = bindings_mark(bindings);
  Unification result = UNIFY_CLASH;
  if (unify_rational(bindings, left, right))
    result = new_bindings_are_finite(bindings, mark) ? UNIFY_SUCCESS : UNIFY_CYCLIC;
  if (result != UNIFY_SUCCESS)
    bindings_undo(bindings, mark);
  return result;
}
