#include "search/certificate.h"

#include <assert.h>

#include "unify.h"

typedef struct {
  Search *search;
  TermStore *store;
  Steps used;
  Map is_used;
  Steps steps;
  Terms labels;
} Writer;

static Term pair_of(TermStore *store, Term first, Term second) {
  return term_tuple(store, 2, (Term[]){first, second});
}

static Term numbered_call(TermStore *store, Term goal) {
  return pair_of(store, number_term(store, predicate_number(goal)), goal);
}

static Term labels_of(Writer *writer, const Steps *steps) {
  Context *context = writer->store->context;
  writer->labels.count = 0;
  for (uint32_t i = 0; i < steps->count; i++) {
    const Rule *rule = steps->items[i];
    PUSH(context, writer->labels, rule->label);
    if (rule->proof && map_put(context, &writer->is_used, rule->label->id, 0))
      PUSH(context, writer->used, rule);
  }
  return term_tuple(writer->store, writer->labels.count, writer->labels.items);
}

static Term labels_to(Writer *writer, State *end) {
  steps_to(&writer->search->frontier, end, &writer->steps);
  return labels_of(writer, &writer->steps);
}

static Term used_lemmas(Writer *writer) {
  TermStore *store = writer->store;
  Terms lemmas = {0};
  for (uint32_t i = 0; i < writer->used.count; i++) {
    const Rule *lemma = writer->used.items[i];
    Term parts[] = {lemma->label, numbered_call(store, lemma->clause->arguments[0]),
                    labels_to(writer, lemma->proof)};
    Term entry = term_tuple(store, 3, parts);
    PUSH(store->context, lemmas, entry);
  }
  return term_tuple(store, lemmas.count, lemmas.items);
}

/* The stem is taken again from the root itself, this time keeping the root as the origin. */
static Term entering_root(Search *search) {
  const Loop *loop = &search->loop;
  Bindings *bindings = search->recurrence.bindings;
  State *root = loop->anchor;
  while (root->parent)
    root = root->parent;
  Term goal = first_goal(root->resolvent);
  root->general = make_resolvent(&search->frontier.resolver, goal, goal, NULL);
  Term taken = general_resolvent(&search->frontier, loop->anchor);
  BindingsMark mark = bindings_mark(bindings);
  Instance stem = rename_apart(bindings, taken);
  Instance head = rename_apart(bindings, origin_of(loop->actual));
  Instance pattern = rename_apart(bindings, loop->pattern);
  bool enters =
      unifies(bindings, argument_of(stem, 1), loop->guards > 0 ? argument_of(head, 0) : head) &&
      unifies(bindings, head, argument_of(pattern, 0));
  assert(enters);
  (void)enters;
  start_numbering(bindings);
  Term entering = resolve(bindings, argument_of(stem, 0));
  Term pumped = resolve(bindings, argument_of(pattern, 1));
  bindings_undo(bindings, mark);
  return pair_of(bindings->store, numbered_call(bindings->store, entering), pumped);
}

static Term pattern_calls(TermStore *store, const Loop *loop) {
  Term head = loop->pattern->arguments[0];
  Term calls[1 + MOST_GUARDS];
  for (uint32_t i = 0; i <= loop->guards; i++)
    calls[i] = numbered_call(store, loop->guards > 0 ? head->arguments[i] : head);
  return pair_of(store, term_tuple(store, 1 + loop->guards, calls), loop->pattern->arguments[1]);
}

Term loop_certificate(Search *search) {
  const Loop *loop = &search->loop;
  Writer writer = {.search = search, .store = search->rules.store};
  Term steps[4];
  steps[0] = labels_to(&writer, loop->anchor);
  steps[1] = labels_of(&writer, &loop->first_proof);
  steps[2] = labels_of(&writer, &loop->cycle);
  steps[3] = labels_of(&writer, &loop->next_proof);
  Term parts[4];
  parts[0] = entering_root(search);
  parts[1] = pattern_calls(writer.store, loop);
  parts[2] = term_tuple(writer.store, 4, steps);
  parts[3] = used_lemmas(&writer);
  return term_tuple(writer.store, 4, parts);
}
