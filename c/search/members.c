#include "search/members.h"

static bool is_class(const Typing *typing, uint32_t type) {
  return typing->types.items[type].parent == type;
}

static const Alternative *alternative_at(const Typing *typing, uint32_t link) {
  return link ? &typing->alternatives.items[link - 1] : NULL;
}

static const Alternative *first_alternative(const Typing *typing, uint32_t root) {
  return alternative_at(typing, typing->types.items[root].alternatives);
}

/* The alternative over the members of its arguments, or NULL if one has none yet. */
static Term instance_of(Typing *typing, const Alternative *alternative, Terms *arguments) {
  arguments->count = 0;
  context_spend(typing->store->context, 1);
  for (uint32_t i = 0; i < alternative->symbol->arity; i++) {
    Term member = typing->types.items[class_of(typing, alternative->arguments + i)].member;
    if (!member)
      return NULL;
    PUSH(typing->store->context, *arguments, member);
  }
  return term_make(typing->store, alternative->symbol, arguments->items);
}

/* Arguments mostly have higher numbers than their terms, so this needs few passes. */
static void spread_members(Typing *typing, Terms *scratch) {
  for (bool changed = true; changed;) {
    changed = false;
    context_spend(typing->store->context, typing->types.count);
    for (uint32_t root = typing->types.count; root-- > 1;) {
      Type *type = &typing->types.items[root];
      if (!is_class(typing, root) || type->member)
        continue;
      for (const Alternative *next = first_alternative(typing, root); next;
           next = alternative_at(typing, next->next)) {
        Term member = instance_of(typing, next, scratch);
        if (member && (!type->member || member->size <= type->member->size))
          type->member = member;
      }
      changed |= type->member != NULL;
    }
  }
}

static Term default_constant(const Typing *typing) {
  return typing->customs->arguments[typing->customs->arity - 1];
}

/* The constant that an empty class gets at this stage: first the classes that plainly need one. */
static Term missing_constant(Typing *typing, uint32_t root, bool last_resort) {
  Term constant = first_alternative(typing, root) && !last_resort ? NULL : default_constant(typing);
  for (const Alternative *next = first_alternative(typing, root); next;
       next = alternative_at(typing, next->next)) {
    if (next->symbol->arity == 0)
      return NULL;
    if (customary_end(typing, next->symbol))
      constant = customary_end(typing, next->symbol);
  }
  return constant;
}

static bool fill_if_empty(Typing *typing, uint32_t root, bool last_resort) {
  if (!is_class(typing, root) || typing->types.items[root].member)
    return false;
  Term constant = missing_constant(typing, root, last_resort);
  if (constant) {
    add_alternative(typing, root, constant->symbol, 0);
    typing->types.items[root].member = constant;
  }
  return constant != NULL;
}

/* Where a class has [] and other constants too, [] keeps its lists proper. */
static void prefer_customary_end(Typing *typing, uint32_t root) {
  for (const Alternative *next = first_alternative(typing, root); next;
       next = alternative_at(typing, next->next)) {
    Term end = customary_end(typing, next->symbol);
    if (end && map_find(&typing->arguments, pair_key(root, end->symbol->id)))
      typing->types.items[root].member = end;
  }
}

void choose_members(Typing *typing) {
  Terms scratch = {0};
  for (uint32_t root = 1; root < typing->types.count; root++) {
    if (is_class(typing, root))
      prefer_customary_end(typing, root);
    fill_if_empty(typing, root, false);
  }
  spread_members(typing, &scratch);
  for (uint32_t root = typing->types.count; root-- > 1;)
    if (fill_if_empty(typing, root, true))
      spread_members(typing, &scratch);
}

Term variable_members(Typing *typing, Term goal) {
  TermStore *store = typing->store;
  Terms members = {0};
  for (uint32_t i = 0; i < goal->variable_limit; i++) {
    const uint64_t *type = map_find(&typing->typed, term_variable(store, i)->id);
    Term member = type ? typing->types.items[class_of(typing, (uint32_t)*type)].member
                       : default_constant(typing);
    PUSH(store->context, members, member);
  }
  return term_tuple(store, members.count, members.items);
}

static Term over_numbers(Typing *typing, const Symbol *symbol, uint32_t first, Terms *scratch) {
  scratch->count = 0;
  for (uint32_t i = 0; i < symbol->arity; i++) {
    Term number = number_term(typing->store, class_of(typing, first + i));
    PUSH(typing->store->context, *scratch, number);
  }
  return term_make(typing->store, symbol, scratch->items);
}

static Term type_entry(Typing *typing, uint32_t root, Terms *alternatives, Terms *scratch) {
  TermStore *store = typing->store;
  alternatives->count = 0;
  for (const Alternative *next = first_alternative(typing, root); next;
       next = alternative_at(typing, next->next)) {
    Term alternative = over_numbers(typing, next->symbol, next->arguments, scratch);
    PUSH(store->context, *alternatives, alternative);
  }
  Term parts[] = {number_term(store, root), typing->types.items[root].member,
                  term_tuple(store, alternatives->count, alternatives->items)};
  return term_tuple(store, 3, parts);
}

Term type_grammar(Typing *typing, const Rules *rules) {
  TermStore *store = typing->store;
  Terms entries = {0};
  Terms alternatives = {0};
  Terms scratch = {0};
  Term parts[2];
  for (uint32_t i = 0; i < rules->predicates.count; i++) {
    const Symbol *symbol = rules->predicates.items[i].symbol;
    const uint64_t *first = map_find(&typing->arguments, pair_key(0, symbol->id));
    Term entry = first ? over_numbers(typing, symbol, (uint32_t)*first, &scratch)
                       : term_tuple(store, 0, NULL);
    PUSH(store->context, entries, entry);
  }
  parts[0] = term_tuple(store, entries.count, entries.items);
  entries.count = 0;
  for (uint32_t root = 1; root < typing->types.count; root++)
    if (is_class(typing, root)) {
      Term entry = type_entry(typing, root, &alternatives, &scratch);
      PUSH(store->context, entries, entry);
    }
  parts[1] = term_tuple(store, entries.count, entries.items);
  return term_tuple(store, 2, parts);
}
