#include "search/generalise.h"

static void finish_pair(Generaliser *generaliser, Term left, Term right, Term result) {
  Context *context = generaliser->store->context;
  map_put(context, &generaliser->results, pair_key(left->id, right->id), result->id);
  PUSH(context, generaliser->built, result);
}

static void start_pair(Generaliser *generaliser, Term left, Term right) {
  TermStore *store = generaliser->store;
  const uint64_t *known = map_find(&generaliser->results, pair_key(left->id, right->id));
  context_spend(store->context, 2);
  if (known)
    PUSH(store->context, generaliser->built, store->nodes.items[*known]);
  else if (left == right && is_ground(left))
    PUSH(store->context, generaliser->built, left);
  else if (is_variable(left) || left->symbol != right->symbol)
    finish_pair(generaliser, left, right, term_variable(store, generaliser->variables++));
  else
    PUSH(store->context, generaliser->frames, (PairFrame){left, right, 0});
}

Term generalise(Generaliser *generaliser, Term left, Term right) {
  generaliser->frames.count = 0;
  generaliser->built.count = 0;
  generaliser->variables = 0;
  map_clear(&generaliser->results);
  start_pair(generaliser, left, right);
  while (generaliser->frames.count > 0) {
    PairFrame frame = TOP(generaliser->frames);
    if (frame.next < frame.left->arity) {
      TOP(generaliser->frames).next++;
      start_pair(generaliser, frame.left->arguments[frame.next],
                 frame.right->arguments[frame.next]);
    } else {
      generaliser->frames.count--;
      generaliser->built.count -= frame.left->arity;
      finish_pair(generaliser, frame.left, frame.right,
                  term_make(generaliser->store, frame.left->symbol,
                            generaliser->built.items + generaliser->built.count));
    }
  }
  return generaliser->built.items[0];
}
