#include "boundary/lists.h"

Cursor cursor_at(Store *store, term_t list) {
  Cursor cursor = {store, new_reference(store), new_reference(store)};
  require(store, PL_put_term(cursor.tail, list));
  return cursor;
}

bool cursor_read(Cursor *cursor) {
  context_spend(&cursor->store->context, 1);
  if (PL_get_nil(cursor->tail))
    return false;
  require(cursor->store, PL_get_list_ex(cursor->tail, cursor->head, cursor->tail));
  return true;
}

term_t cursor_append(Cursor *cursor) {
  context_spend(&cursor->store->context, 1);
  require(cursor->store, PL_unify_list(cursor->tail, cursor->head, cursor->tail));
  return cursor->head;
}

void cursor_close(const Cursor *cursor) {
  require(cursor->store, PL_unify_nil(cursor->tail));
}

void open_numbered(Store *store, term_t target, uint32_t number) {
  require(store,
          PL_unify_term(target, PL_FUNCTOR_CHARS, "-", 2, PL_INT64, (int64_t)number, PL_VARIABLE) &&
              PL_get_arg(2, target, target));
}

void bind_filter(Store *store, term_t target, const Term *filter, uint32_t arity) {
  Cursor cursor = cursor_at(store, target);
  for (uint32_t i = 0; i < arity; i++) {
    if (!filter[i])
      continue;
    open_numbered(store, cursor_append(&cursor), i + 1);
    require(store, is_variable(filter[i]) || unify_exported(store, cursor.head, filter[i]));
  }
  cursor_close(&cursor);
  PL_reset_term_refs(cursor.head);
}

Filter get_filter(Store *store, term_t source, uint32_t arity) {
  Filter filter = context_keep(&store->context, arity * sizeof(Term));
  Cursor cursor = cursor_at(store, source);
  while (cursor_read(&cursor)) {
    Term pair = import_pair(store, cursor.head);
    const Symbol *position = pair->arguments[0]->symbol;
    if (!position || position->kind != SYMBOL_INTEGER || position->value - 1 >= arity)
      stop_with(store, PL_domain_error("neutral_position", cursor.head));
    filter[position->value - 1] = pair->arguments[1];
  }
  PL_reset_term_refs(cursor.head);
  return filter;
}
