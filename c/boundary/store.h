/* The store that Prolog holds as a blob, and the frame of a foreign predicate that uses one.
 * Only the files that include this one know about SWI-Prolog. */
#ifndef NONTERM_BOUNDARY_STORE_H
#define NONTERM_BOUNDARY_STORE_H

#include <SWI-Prolog.h>

#include "bindings.h"
#include "match.h"

typedef struct {
  term_t source;
  Term term; /* NULL until it has been read */
} SharedTerm;

typedef struct {
  term_t source;
  const Symbol *symbol; /* NULL if source stands for a shared term */
  uint32_t next;        /* the argument to read next, or the shared term's index */
} ImportFrame;

/* Scratch of import_term and export_term. */
typedef struct {
  VECTOR(ImportFrame) frames;
  VECTOR(term_t) references;
  VECTOR(SharedTerm) shared;
  Terms terms;
  Map exported;
} Transfer;

typedef struct {
  Context context;
  TermStore terms;
  Bindings bindings;
  Matcher matcher;
  Transfer transfer;
  atom_t blob;
  VECTOR(atom_t) atoms; /* registered until the store is released */
  /* What an analysis keeps between calls, in the context's memory; NULL at first. */
  struct Analysis *unfolding;
  struct Search *search;
} Store;

/* The body of a foreign predicate whose first argument is a store. arguments is its second. */
typedef bool (*StoreTask)(Store *store, term_t arguments);

/* Runs task on the store in first, with no work budget, and turns a stop into an exception:
 * resource_error(memory) or resource_error(work_limit). */
foreign_t store_call(term_t first, StoreTask task);

/* Defines name##_predicate, to be given to register_predicate, from the StoreTask name. */
#define STORE_PREDICATE(name)                                                                      \
  static foreign_t name##_predicate(term_t first, int arity, control_t control) {                  \
    (void)arity;                                                                                   \
    (void)control;                                                                                 \
    return store_call(first, name);                                                                \
  }

/* The arity counts the store. */
void register_predicate(const char *module, const char *name, int arity,
                        foreign_t (*function)(term_t, int, control_t));

/* Stops unless a call of the foreign interface, which raises when it fails, succeeded. */
static inline void require(Store *store, bool succeeded) {
  if (!succeeded)
    context_stop(&store->context, STOP_HOST);
}

/* Stops after a call that raises an error, such as PL_type_error, whose result this takes. */
_Noreturn static inline void stop_with(Store *store, int raised) {
  (void)raised;
  context_stop(&store->context, STOP_HOST);
}

term_t new_reference(Store *store);

/* An integer from 0 up to, but without, limit. */
uint32_t get_index(Store *store, term_t source, uint32_t limit);

#endif
