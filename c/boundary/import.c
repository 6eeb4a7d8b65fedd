/* The foreign interface cannot tell which subterms are shared, so marked_term/4 in core.pl first
 * replaces them, and the variables, by marks. A mark holds the store's blob, so no program can
 * contain one. */
#include "boundary/transfer.h"

typedef struct {
  Store *store;
  Transfer *transfer;
  functor_t mark;
  term_t scratch;
} Import;

static const Symbol *atom_symbol(Store *store, SymbolKind kind, atom_t atom) {
  if (!map_find(&store->terms.symbol_ids[kind], atom)) {
    PUSH(&store->context, store->atoms, atom);
    PL_register_atom(atom);
  }
  return symbol_intern(&store->terms, kind, atom, 0);
}

static const Symbol *text_symbol(Store *store, SymbolKind kind, term_t source) {
  size_t length = 0;
  pl_wchar_t *text = NULL;
  RESERVE(&store->context, store->atoms, (size_t)store->atoms.count + 1);
  require(store, PL_get_wchars(source, &length, &text,
                               CVT_STRING | CVT_RATIONAL | CVT_EXCEPTION | BUF_MALLOC));
  atom_t atom = PL_new_atom_wchars(length, text);
  PL_free(text);
  require(store, atom != 0);
  if (map_find(&store->terms.symbol_ids[kind], atom))
    PL_unregister_atom(atom);
  else
    PUSH(&store->context, store->atoms, atom);
  return symbol_intern(&store->terms, kind, atom, 0);
}

static const Symbol *float_symbol(Store *store, term_t source) {
  union {
    double number;
    uint64_t bits;
  } value = {0};
  require(store, PL_get_float_ex(source, &value.number));
  return symbol_intern(&store->terms, SYMBOL_FLOAT, value.bits, 0);
}

static const Symbol *compound_symbol(Store *store, term_t source) {
  functor_t functor = 0;
  require(store, PL_get_functor(source, &functor) || PL_type_error("compound", source));
  size_t arity = PL_functor_arity_sz(functor);
  if (arity > UINT32_MAX / 2)
    context_stop(&store->context, STOP_MEMORY);
  return symbol_intern(&store->terms, SYMBOL_COMPOUND, functor, (uint32_t)arity);
}

static const Symbol *symbol_of(Store *store, term_t source) {
  atom_t atom = 0;
  int64_t integer = 0;
  if (PL_get_atom(source, &atom))
    return atom_symbol(store, SYMBOL_ATOM, atom);
  switch (PL_term_type(source)) {
  case PL_INTEGER:
    if (PL_get_int64(source, &integer))
      return symbol_intern(&store->terms, SYMBOL_INTEGER, (uint64_t)integer, 0);
    return text_symbol(store, SYMBOL_RATIONAL, source);
  case PL_RATIONAL:
    return text_symbol(store, SYMBOL_RATIONAL, source);
  case PL_FLOAT:
    return float_symbol(store, source);
  case PL_STRING:
    return text_symbol(store, SYMBOL_STRING, source);
  default:
    return compound_symbol(store, source);
  }
}

/* A mark holds a variable's number, or the complement of a shared term's index. */
static bool get_mark(const Import *import, term_t source, int64_t *mark) {
  atom_t blob = 0;
  return PL_is_functor(source, import->mark) && PL_get_arg(1, source, import->scratch) &&
         PL_get_atom(import->scratch, &blob) && blob == import->store->blob &&
         PL_get_arg(2, source, import->scratch) && PL_get_int64(import->scratch, mark);
}

/* Pushes the term for source if it is at hand, and otherwise frames to read it. */
static void enter(const Import *import, term_t source) {
  Store *store = import->store;
  Transfer *transfer = import->transfer;
  int64_t mark = 0;
  context_spend(&store->context, 4);
  if (get_mark(import, source, &mark)) {
    Term known = mark >= 0 ? term_variable(&store->terms, (uint32_t)mark)
                           : transfer->shared.items[-1 - mark].term;
    if (known) {
      PUSH(&store->context, transfer->terms, known);
      return;
    }
    PUSH(&store->context, transfer->frames, (ImportFrame){source, NULL, (uint32_t)(-1 - mark)});
    source = transfer->shared.items[-1 - mark].source;
  }
  const Symbol *symbol = symbol_of(store, source);
  PUSH(&store->context, transfer->frames, (ImportFrame){source, symbol, 0});
}

/* One reference serves all the arguments at a depth. */
static term_t reference_at_depth(const Import *import) {
  Transfer *transfer = import->transfer;
  while (transfer->references.count < transfer->frames.count) {
    term_t reference = new_reference(import->store);
    PUSH(&import->store->context, transfer->references, reference);
  }
  return transfer->references.items[transfer->frames.count - 1];
}

static void advance(const Import *import) {
  Store *store = import->store;
  Transfer *transfer = import->transfer;
  ImportFrame *frame = &TOP(transfer->frames);
  if (!frame->symbol) {
    transfer->shared.items[frame->next].term = TOP(transfer->terms);
    transfer->frames.count--;
  } else if (frame->next < frame->symbol->arity) {
    term_t argument = reference_at_depth(import);
    require(store, PL_get_arg_sz(++frame->next, frame->source, argument));
    enter(import, argument);
  } else {
    transfer->terms.count -= frame->symbol->arity;
    Term term =
        term_make(&store->terms, frame->symbol, transfer->terms.items + transfer->terms.count);
    PUSH(&store->context, transfer->terms, term);
    transfer->frames.count--;
  }
}

static void collect_shared(const Import *import, term_t list) {
  Store *store = import->store;
  import->transfer->shared.count = 0;
  while (!PL_get_nil(list)) {
    term_t source = new_reference(store);
    require(store, PL_get_list_ex(list, source, list));
    PUSH(&store->context, import->transfer->shared, (SharedTerm){source, NULL});
  }
}

Term import_term(Store *store, term_t source) {
  Transfer *transfer = &store->transfer;
  fid_t frame = PL_open_foreign_frame();
  require(store, frame != 0);
  term_t arguments = PL_new_term_refs(4);
  require(store, arguments && PL_put_atom(arguments, store->blob) &&
                     PL_put_term(arguments + 1, source) &&
                     PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG,
                                       PL_predicate("marked_term", 4, "nonterm_core"), arguments));
  atom_t name = PL_new_atom("$nonterm_mark");
  Import import = {store, transfer, PL_new_functor_sz(name, 2), new_reference(store)};
  PL_unregister_atom(name);
  collect_shared(&import, arguments + 3);
  transfer->frames.count = transfer->references.count = transfer->terms.count = 0;
  RESERVE(&store->context, transfer->terms, 1);
  enter(&import, arguments + 2);
  while (transfer->frames.count > 0)
    advance(&import);
  PL_discard_foreign_frame(frame);
  return transfer->terms.items[0];
}

Term import_pair(Store *store, term_t source) {
  Term pair = import_term(store, source);
  require(store, pair->arity == 2 || PL_type_error("pair", source));
  return pair;
}
