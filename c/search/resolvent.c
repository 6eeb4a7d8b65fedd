#include "search/resolvent.h"

#include "unify.h"

static void add_part(Resolver *resolver, Instance instance) {
  Term part = resolve(resolver->bindings, instance);
  PUSH(resolver->bindings->store->context, resolver->parts, part);
}

/* Ends the resolvent with those variables of ground that occur in its other parts. */
static Term finish(Resolver *resolver, Instance ground) {
  Bindings *bindings = resolver->bindings;
  TermStore *store = bindings->store;
  uint32_t count = bindings->numbered.count;
  resolver->size = (uint32_t)bindings->resolve_steps;
  resolver->variables.count = 0;
  if (!is_ground(ground.term)) {
    term_variables(store, resolve(bindings, ground), &resolver->numbers);
    numbers_fill(store->context, &resolver->flags, bindings->numbered.count, 0);
    for (uint32_t i = 0; i < resolver->numbers.count; i++)
      resolver->flags.items[resolver->numbers.items[i]] = 1;
    for (uint32_t i = 0; i < count; i++)
      if (resolver->flags.items[i])
        PUSH(store->context, resolver->variables, store->variables.items[i]);
  }
  Term last = term_tuple(store, resolver->variables.count, resolver->variables.items);
  PUSH(store->context, resolver->parts, last);
  return term_tuple(store, resolver->parts.count, resolver->parts.items);
}

Term make_conjunction(Resolver *resolver, Term origin, const Term *goals, uint32_t count,
                      Term ground) {
  Bindings *bindings = resolver->bindings;
  Term nothing = term_tuple(bindings->store, 0, NULL);
  Term parts[] = {origin ? origin : nothing, term_tuple(bindings->store, count, goals),
                  ground ? ground : nothing};
  BindingsMark mark = bindings_mark(bindings);
  Instance all = rename_apart(bindings, term_tuple(bindings->store, 3, parts));
  start_numbering(bindings);
  resolver->parts.count = 0;
  add_part(resolver, argument_of(all, 0));
  for (uint32_t i = 0; i < count; i++)
    add_part(resolver, argument_of(argument_of(all, 1), i));
  Term resolvent = finish(resolver, argument_of(all, 2));
  bindings_undo(bindings, mark);
  return resolvent;
}

static bool arguments_clash(Term goal, Term head) {
  for (uint32_t i = 0; i < goal->arity; i++) {
    const Symbol *left = goal->arguments[i]->symbol;
    const Symbol *right = head->arguments[i]->symbol;
    if (left && right && left != right)
      return true;
  }
  return false;
}

Term resolve_first(Resolver *resolver, Term resolvent, const Rule *rule, uint32_t kept) {
  Bindings *bindings = resolver->bindings;
  context_spend(bindings->store->context, 1);
  if (arguments_clash(first_goal(resolvent), rule->clause->arguments[0]))
    return NULL;
  BindingsMark mark = bindings_mark(bindings);
  Instance old = rename_apart(bindings, resolvent);
  Instance clause = rename_apart(bindings, rule->clause);
  Term result = NULL;
  if (unifies(bindings, argument_of(old, 1), argument_of(clause, 0))) {
    start_numbering(bindings);
    resolver->parts.count = 0;
    add_part(resolver, argument_of(old, 0));
    for (uint32_t i = 1; i <= kept; i++)
      add_part(resolver, argument_of(clause, i));
    for (uint32_t i = 2; i <= goal_count(resolvent); i++)
      add_part(resolver, argument_of(old, i));
    result = finish(resolver, argument_of(old, resolvent->arity - 1));
  }
  bindings_undo(bindings, mark);
  return result;
}

bool stands_for_ground(Resolver *resolver, Term resolvent, Term term) {
  TermStore *store = resolver->bindings->store;
  Term ground = ground_variables(resolvent);
  if (resolvent->variable_limit <= EXACT_VARIABLES)
    return (term->variables & ~ground->variables) == 0;
  Term both = term_tuple(store, 2, (Term[]){ground, term});
  term_variables(store, both, &resolver->numbers);
  return resolver->numbers.count == ground->arity;
}

uint64_t ground_positions(Resolver *resolver, Term resolvent) {
  Term goal = first_goal(resolvent);
  uint64_t positions = 0;
  for (uint32_t i = 0; i < goal->arity && i < MASKED_POSITIONS; i++)
    if (stands_for_ground(resolver, resolvent, goal->arguments[i]))
      positions |= UINT64_C(1) << i;
  return positions;
}
