#include "search/certificate.h"

#include <assert.h>

#include "unify.h"

typedef struct {
  TermStore *store;
  VECTOR(const Rule *) used;
  Map is_used;
  Terms labels;
} Writer;

static Term labels_to(Writer *writer, const State *end) {
  Context *context = writer->store->context;
  uint32_t count = 0;
  for (const State *state = end; state->parent; state = state->parent)
    count++;
  RESERVE(context, writer->labels, count);
  uint32_t place = count;
  for (const State *state = end; state->parent; state = state->parent) {
    const Rule *rule = state->rule;
    writer->labels.items[--place] = rule->label;
    if (rule->proof && map_put(context, &writer->is_used, rule->label->id, 0))
      PUSH(context, writer->used, rule);
  }
  return term_tuple(writer->store, count, writer->labels.items);
}

static Term number_of(TermStore *store, Term goal) {
  return term_make(store, symbol_intern(store, SYMBOL_INTEGER, predicate_number(goal), 0), NULL);
}

static Term used_lemmas(Writer *writer) {
  TermStore *store = writer->store;
  Terms lemmas = {0};
  for (uint32_t i = 0; i < writer->used.count; i++) {
    const Rule *lemma = writer->used.items[i];
    Term answer = lemma->clause->arguments[0];
    Term parts[] = {lemma->label, number_of(store, answer), answer,
                    labels_to(writer, lemma->proof)};
    Term entry = term_tuple(store, 4, parts);
    PUSH(store->context, lemmas, entry);
  }
  return term_tuple(store, lemmas.count, lemmas.items);
}

/* The stem is taken again from the root itself, this time keeping the root as the origin. */
static Term entering_root(Search *search) {
  Bindings *bindings = search->recurrence.bindings;
  State *root = search->loop->anchor;
  while (root->parent)
    root = root->parent;
  Term goal = first_goal(root->resolvent);
  root->general = make_resolvent(&search->frontier.resolver, goal, goal, NULL);
  Term taken = general_resolvent(&search->frontier, search->loop->anchor);
  BindingsMark mark = bindings_mark(bindings);
  Instance stem = rename_apart(bindings, taken);
  Instance pattern = rename_apart(bindings, search->pattern);
  bool enters = unifies(bindings, argument_of(stem, 1), argument_of(pattern, 0));
  assert(enters);
  (void)enters;
  start_numbering(bindings);
  Term parts[2];
  parts[0] = resolve(bindings, argument_of(stem, 0));
  parts[1] = resolve(bindings, argument_of(pattern, 1));
  bindings_undo(bindings, mark);
  return term_tuple(bindings->store, 2, parts);
}

Term loop_certificate(Search *search) {
  TermStore *store = search->rules.store;
  Writer writer = {.store = store};
  Term parts[5];
  parts[0] = entering_root(search);
  parts[1] = term_tuple(store, 2,
                        (Term[]){number_of(store, search->pattern->arguments[0]), search->pattern});
  parts[2] = labels_to(&writer, search->loop->anchor);
  parts[3] = labels_to(&writer, search->loop);
  parts[4] = used_lemmas(&writer);
  return term_tuple(store, 5, parts);
}
