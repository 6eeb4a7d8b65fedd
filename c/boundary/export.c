#include "boundary/transfer.h"

/* What PL_new_term_refs takes. */
#if PLVERSION >= 90200
typedef size_t ReferenceCount;
#else
typedef int ReferenceCount;
#endif

typedef struct {
  Store *store;
  term_t arguments; /* consecutive references, as PL_cons_functor_v needs them */
  uint32_t argument_count;
} Export;

static term_t reference_of(const Export *export, Term term) {
  const uint64_t *reference = map_find(&export->store->transfer.exported, term->id);
  return reference ? (term_t)*reference : 0;
}

static bool put_string(term_t target, atom_t atom) {
  term_t source = PL_new_term_ref();
  size_t length = 0;
  pl_wchar_t *text = NULL;
  if (!source || !PL_put_atom(source, atom) ||
      !PL_get_wchars(source, &length, &text, CVT_ATOM | CVT_EXCEPTION | BUF_MALLOC))
    return false;
  bool succeeded = PL_unify_wchars(target, PL_STRING, length, text);
  PL_free(text);
  return succeeded;
}

static bool put_rational(term_t target, atom_t digits) {
  size_t length = 0;
  const char *text = PL_atom_nchars(digits, &length);
  return PL_put_term_from_chars(target, CVT_EXCEPTION, length, text);
}

static bool put_float(term_t target, uint64_t bits) {
  union {
    uint64_t bits;
    double number;
  } value = {bits};
  return PL_put_float(target, value.number);
}

static bool put_compound(Export *export, term_t target, Term term) {
  functor_t functor = (functor_t)term->symbol->value;
  if (term->arity == 0)
    return PL_unify_compound(target, functor);
  if (term->arity > export->argument_count) {
    export->arguments = PL_new_term_refs((ReferenceCount)term->arity);
    export->argument_count = term->arity;
    require(export->store, export->arguments != 0);
  }
  for (uint32_t i = 0; i < term->arity; i++)
    if (!PL_put_term(export->arguments + i, reference_of(export, term->arguments[i])))
      return false;
  return PL_cons_functor_v(target, functor, export->arguments);
}

static bool put_tuple(const Export *export, term_t target, Term term) {
  bool succeeded = PL_put_nil(target);
  for (uint32_t i = term->arity; succeeded && i-- > 0;)
    succeeded = PL_cons_list(target, reference_of(export, term->arguments[i]), target);
  return succeeded;
}

/* Fills a fresh reference. The arguments of term have theirs. */
static bool put_node(Export *export, term_t target, Term term) {
  if (is_variable(term))
    return PL_put_variable(target);
  uint64_t value = term->symbol->value;
  switch (term->symbol->kind) {
  case SYMBOL_ATOM:
    return PL_put_atom(target, (atom_t)value);
  case SYMBOL_INTEGER:
    return PL_put_int64(target, (int64_t)value);
  case SYMBOL_FLOAT:
    return put_float(target, value);
  case SYMBOL_RATIONAL:
    return put_rational(target, (atom_t)value);
  case SYMBOL_STRING:
    return put_string(target, (atom_t)value);
  case SYMBOL_TUPLE:
    return put_tuple(export, target, term);
  default:
    return put_compound(export, target, term);
  }
}

/* Says whether all the arguments have been exported, and pushes those that have not. */
static bool arguments_are_ready(const Export *export, Term term) {
  Terms *pending = &export->store->transfer.terms;
  uint32_t count = pending->count;
  for (uint32_t i = 0; i < term->arity; i++)
    if (!reference_of(export, term->arguments[i]))
      PUSH(&export->store->context, *pending, term->arguments[i]);
  return pending->count == count;
}

void export_term(Store *store, Term term, term_t target) {
  Transfer *transfer = &store->transfer;
  Export export = {store, 0, 0};
  fid_t frame = PL_open_foreign_frame();
  require(store, frame != 0);
  map_clear(&transfer->exported);
  transfer->terms.count = 0;
  PUSH(&store->context, transfer->terms, term);
  while (transfer->terms.count > 0) {
    Term next = TOP(transfer->terms);
    context_spend(&store->context, 1 + (uint64_t)next->arity);
    if (reference_of(&export, next)) {
      transfer->terms.count--;
    } else if (arguments_are_ready(&export, next)) {
      term_t reference = new_reference(store);
      require(store, put_node(&export, reference, next));
      map_put(&store->context, &transfer->exported, next->id, reference);
    }
  }
  require(store, PL_put_term(target, reference_of(&export, term)));
  PL_close_foreign_frame(frame);
}

bool unify_exported(Store *store, term_t target, Term term) {
  term_t exported = new_reference(store);
  export_term(store, term, exported);
  bool unified = PL_unify(target, exported);
  PL_reset_term_refs(exported);
  return unified;
}
