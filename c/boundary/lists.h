/* Lists, and the filters made of them, crossing the boundary. */
#ifndef NONTERM_BOUNDARY_LISTS_H
#define NONTERM_BOUNDARY_LISTS_H

#include "boundary/transfer.h"
#include "unfolding/filter.h"

/* A place in a list that is being read or built. */
typedef struct {
  Store *store;
  term_t head;
  term_t tail;
} Cursor;

Cursor cursor_at(Store *store, term_t list);

/* Moves head to the next element of a proper list; false at its end. */
bool cursor_read(Cursor *cursor);

/* Adds an element to a list that was unbound, and returns it, unbound. */
term_t cursor_append(Cursor *cursor);
void cursor_close(const Cursor *cursor);

/* Makes target, which is unbound, the pair Number-Value, and leaves Value, unbound, in target. */
void open_numbered(Store *store, term_t target, uint32_t number);

/* Binds target to the ordered list of Position-Term, in which each term has its own variables. */
void bind_filter(Store *store, term_t target, const Term *filter, uint32_t arity);

/* Reads such a list into a filter that lives as long as the store. */
Filter get_filter(Store *store, term_t source, uint32_t arity);

#endif
