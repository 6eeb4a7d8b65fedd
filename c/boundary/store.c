#include "boundary/store.h"
#include "boundary/install.h"

#include <stdlib.h>

static void release(Store **handle) {
  Store *store = *handle;
  if (!store)
    return;
  *handle = NULL;
  for (uint32_t i = 0; i < store->atoms.count; i++)
    PL_unregister_atom(store->atoms.items[i]);
  context_release(&store->context);
  free(store);
}

static int release_blob(atom_t blob) {
  release(PL_blob_data(blob, NULL, NULL));
  return true;
}

/* SWI-Prolog links blob types together, so this cannot be const. */
static PL_blob_t store_blob = {
    .magic = PL_BLOB_MAGIC, .name = "nonterm_store", .release = release_blob};

static Store **get_handle(term_t source) {
  void *data = NULL;
  PL_blob_t *type = NULL;
  if (PL_get_blob(source, &data, NULL, &type) && type == &store_blob)
    return data;
  (void)PL_type_error("nonterm_store", source);
  return NULL;
}

static bool interrupted(void) {
  return PL_handle_signals() < 0;
}

static foreign_t store_create(term_t first, int arity, control_t control) {
  (void)arity;
  (void)control;
  size_t memory_limit = 0;
  term_t blob = PL_new_term_ref();
  if (!blob || !PL_get_size_ex(first, &memory_limit))
    return false;
  Store *store = calloc(1, sizeof(Store));
  if (!store)
    return (foreign_t)PL_resource_error("memory");
  context_init(&store->context, memory_limit, interrupted);
  store->terms.context = &store->context;
  store->bindings.store = &store->terms;
  store->matcher.store = &store->terms;
  (void)PL_put_blob(blob, (void *)&store, sizeof(Store *), &store_blob);
  return PL_get_atom(blob, &store->blob) && PL_unify(first + 1, blob);
}

static foreign_t store_release(term_t first, int arity, control_t control) {
  (void)arity;
  (void)control;
  Store **handle = get_handle(first);
  if (handle)
    release(handle);
  return handle != NULL;
}

typedef struct {
  Store *store;
  StoreTask task;
  term_t arguments;
  bool succeeded;
} Call;

static void run_call(void *data) {
  Call *call = data;
  call->succeeded = call->task(call->store, call->arguments);
}

foreign_t store_call(term_t first, StoreTask task) {
  Store **handle = get_handle(first);
  if (!handle)
    return false;
  if (!*handle)
    return (foreign_t)PL_existence_error("nonterm_store", first);
  Call call = {*handle, task, first + 1, false};
  context_set_budget(&call.store->context, UINT64_MAX);
  switch (context_try(&call.store->context, run_call, &call)) {
  case STOP_NONE:
    return call.succeeded;
  case STOP_MEMORY:
    return (foreign_t)PL_resource_error("memory");
  case STOP_WORK:
    return (foreign_t)PL_resource_error("work_limit");
  default:
    return false;
  }
}

void register_predicate(const char *module, const char *name, int arity,
                        foreign_t (*function)(term_t, int, control_t)) {
  (void)PL_register_foreign_in_module(module, name, arity, (pl_function_t)function, PL_FA_VARARGS);
}

term_t new_reference(Store *store) {
  term_t reference = PL_new_term_ref();
  require(store, reference != 0);
  return reference;
}

uint32_t get_index(Store *store, term_t source, uint32_t limit) {
  size_t index = 0;
  require(store, PL_get_size_ex(source, &index));
  require(store, index < limit || PL_domain_error("index", source));
  return (uint32_t)index;
}

static bool store_statistics(Store *store, term_t arguments) {
  return PL_unify_uint64(arguments, store->context.work) &&
         PL_unify_uint64(arguments + 1, store->context.memory_used);
}
STORE_PREDICATE(store_statistics)

void install_store(void) {
  register_predicate("nonterm_core", "store_create", 2, store_create);
  register_predicate("nonterm_core", "store_release", 1, store_release);
  register_predicate("nonterm_core", "store_statistics", 3, store_statistics_predicate);
}
