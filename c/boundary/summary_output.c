/* Lists are built on the stack of terms that a Writer has, and go out as tuples. */
#include "boundary/summary.h"
#include "summary/proof.h"
#include "summary/summary.h"

typedef struct {
  Store *store;
  Component *component;
  Terms stack;
  Numbers needed; /* the rankings that prove a mode which is minimal in the end */
  bool layered;   /* one of them is */
} Writer;

static void push(Writer *writer, Term term) {
  PUSH(&writer->store->context, writer->stack, term);
}

static Term list_from(Writer *writer, uint32_t base) {
  uint32_t count = writer->stack.count - base;
  writer->stack.count = base;
  return term_tuple(&writer->store->terms, count, count ? writer->stack.items + base : NULL);
}

static Term make(Writer *writer, Word word, const Term *arguments) {
  return term_make(&writer->store->terms, word_symbol(writer->store, word), arguments);
}

static Term integer(Writer *writer, uint64_t value) {
  TermStore *terms = &writer->store->terms;
  return term_make(terms, symbol_intern(terms, SYMBOL_INTEGER, value, 0), NULL);
}

static Term at_position(Writer *writer, uint32_t word, uint32_t position) {
  return make(writer, (Word)word, (Term[]){integer(writer, position + 1U)});
}

static Term premises_term(Writer *writer, const Premises *premises) {
  uint32_t base = writer->stack.count;
  for (uint64_t left = premises->positions[LEVEL_SPINE]; left; left &= left - 1) {
    uint32_t position = (uint32_t)__builtin_ctzll(left);
    push(writer, at_position(writer, WORD_SPINE + premises_level(premises, position), position));
  }
  for (uint32_t flag = 0; flag < FLAG_AT_CALL; flag++)
    if (premises->flags & bit(flag))
      push(writer, make(writer, (Word)(WORD_FINITE_TERMS + flag), NULL));
  return list_from(writer, base);
}

static Term modes_term(Writer *writer, Condition modes) {
  uint32_t base = writer->stack.count;
  for (uint32_t i = 0; i < modes->count; i++)
    push(writer, premises_term(writer, &modes->sets[i]));
  return list_from(writer, base);
}

static Term dependency_term(Writer *writer, const Dependency *dependency) {
  Term premises = premises_term(writer, &dependency->premises);
  Term result = dependency->position == NO_POSITION
                    ? make(writer, WORD_FALSE, NULL)
                    : at_position(writer, WORD_SPINE + dependency->level, dependency->position);
  return make(writer, dependency->premises.flags ? WORD_AT_CALL : WORD_RULE,
              (Term[]){premises, result});
}

static Term positions_term(Writer *writer, uint64_t positions) {
  uint32_t base = writer->stack.count;
  for (; positions; positions &= positions - 1)
    push(writer, integer(writer, (uint64_t)__builtin_ctzll(positions) + 1));
  return list_from(writer, base);
}

static Term relation_term(Writer *writer, const Relation *relation) {
  Term norm = make(writer, (Word)(WORD_NAME_LENGTH + relation->norm), NULL);
  Term larger = positions_term(writer, relation->larger);
  Term smaller = positions_term(writer, relation->smaller);
  return make(writer, WORD_RELATION,
              (Term[]){norm, larger, smaller, integer(writer, (uint64_t)relation->gap)});
}

static Term summary_term(Writer *writer, const Predicate *member) {
  uint32_t base = writer->stack.count;
  for (uint32_t i = 0; i < member->dependencies.count; i++)
    push(writer, dependency_term(writer, &member->dependencies.items[i]));
  Term rules = list_from(writer, base);
  for (uint32_t i = 0; i < member->relations.count; i++)
    if (member->relations.items[i].stated)
      push(writer, relation_term(writer, &member->relations.items[i]));
  Term relations = list_from(writer, base);
  return make(writer, WORD_SUMMARY, (Term[]){rules, relations, modes_term(writer, member->modes)});
}

static Term citation(Writer *writer, const Inequality *inequality) {
  uint32_t number =
      inequality->relation ? inequality->relation->number : inequality->step->property;
  Term goal = integer(writer, inequality->step->goal);
  Term property = integer(writer, number);
  return make(writer, WORD_BY, (Term[]){goal, property, integer(writer, inequality->reading)});
}

/* NOLINTNEXTLINE(misc-no-recursion): the search has bounded the depth of a proof. */
static Term proof_term(Writer *writer, const Proof *proof) {
  uint32_t base = writer->stack.count;
  for (; proof && proof->inequality; proof = proof->rest)
    push(writer, citation(writer, proof->inequality));
  if (proof && proof->either) {
    uint32_t first = writer->stack.count;
    for (uint32_t i = 0; i < proof->either->branches.count; i++)
      push(writer, proof_term(writer, proof->cases[i]));
    Term cases = list_from(writer, first);
    push(writer, make(writer, WORD_CASES, (Term[]){integer(writer, proof->either->goal), cases}));
  }
  return list_from(writer, base);
}

static Term measure_term(Writer *writer, const Measure *measure) {
  uint32_t base = writer->stack.count;
  for (uint32_t norm = 0; norm < NORMS; norm++)
    for (uint64_t left = measure->added[norm]; left; left &= left - 1)
      push(writer, at_position(writer, WORD_LENGTH + norm, (uint32_t)__builtin_ctzll(left)));
  for (uint64_t left = measure->subtracted; left; left &= left - 1) {
    Term value = at_position(writer, WORD_VALUE, (uint32_t)__builtin_ctzll(left));
    push(writer, make(writer, WORD_MINUS, &value));
  }
  if (measure->offset > 0)
    push(writer, integer(writer, measure->offset));
  return list_from(writer, base);
}

static Term ranked_term(Writer *writer, const Ranking *ranking, uint32_t member) {
  uint32_t base = writer->stack.count;
  for (uint32_t i = 0; i < ranking->ranks[member].count; i++) {
    RankElement element = ranking->ranks[member].items[i];
    push(writer,
         element.measure ? measure_term(writer, element.measure) : integer(writer, element.number));
  }
  Term rank = list_from(writer, base);
  return make(writer, WORD_RANKED, (Term[]){rank, modes_term(writer, ranking->modes[member])});
}

static Term descents_term(Writer *writer, const Descents *descents) {
  uint32_t base = writer->stack.count;
  for (uint32_t i = 0; i < descents->count; i++) {
    const Descent *descent = descents->items[i];
    Term proof = proof_term(writer, descent->proof);
    push(writer, descent->strict ? make(writer, WORD_STRICT,
                                        (Term[]){proof, proof_term(writer, descent->bound)})
                                 : make(writer, WORD_WEAK, &proof));
  }
  return list_from(writer, base);
}

static const Ranking *needed_ranking(const Writer *writer, uint32_t index) {
  return &writer->component->rankings.items[writer->needed.items[index]];
}

static Term edge_term(Writer *writer, uint32_t edge) {
  uint32_t base = writer->stack.count;
  for (uint32_t i = 0; i < writer->needed.count; i++) {
    const Ranking *ranking = needed_ranking(writer, i);
    push(writer, ranking->layered && writer->component->edges.items[edge].transient
                     ? make(writer, WORD_TRANSIENT, NULL)
                     : descents_term(writer, &ranking->descents[edge]));
  }
  return list_from(writer, base);
}

static Term hints_term(Writer *writer, const Predicate *member) {
  uint32_t base = writer->stack.count;
  uint32_t next_edge = 0;
  for (uint32_t i = 0; i < member->clauses.count; i++) {
    const Clause *clause = &member->clauses.items[i];
    uint32_t first = writer->stack.count;
    for (uint32_t j = 0; j < member->relations.count && !clause->body.skipped; j++)
      if (member->relations.items[j].stated)
        push(writer, proof_term(writer, member->relations.items[j].proofs[i]));
    Term proofs = list_from(writer, first);
    for (uint32_t j = 0; j < clause->steps.count; j++)
      if (calls_member(writer->component, clause->steps.items[j]))
        push(writer, edge_term(writer, member->edges.items[next_edge++]));
    Term layer = integer(writer, writer->layered ? clause->layer : 0);
    push(writer, make(writer, WORD_HINTS, (Term[]){layer, proofs, list_from(writer, first)}));
  }
  return list_from(writer, base);
}

static Term blocking_term(Writer *writer, const Predicate *member) {
  Component *component = writer->component;
  uint32_t base = writer->stack.count;
  uint32_t next_edge = 0;
  bool blocked = !holds_if_ground(component, member, member->modes);
  for (uint32_t i = 0; blocked && i < member->clauses.count; i++) {
    const Clause *clause = &member->clauses.items[i];
    for (uint32_t j = 0; j < clause->steps.count; j++) {
      const Step *step = clause->steps.items[j];
      const Edge *edge = calls_member(component, step)
                             ? &component->edges.items[member->edges.items[next_edge++]]
                             : NULL;
      if (!blocks(component, member, step, edge))
        continue;
      Term number = integer(writer, i + 1U);
      push(writer, make(writer, WORD_PAIR, (Term[]){number, integer(writer, step->goal)}));
    }
  }
  return list_from(writer, base);
}

static bool has_minimal_mode(const Component *component, const Ranking *ranking) {
  for (uint32_t i = 0; i < component->member_count; i++) {
    Condition modes = component->predicates.items[i].modes;
    for (uint32_t j = 0; j < modes->count; j++)
      if (condition_holds(ranking->modes[i], &modes->sets[j]))
        return true;
  }
  return false;
}

Term component_results(Store *store, Component *component) {
  Writer writer = {.store = store, .component = component};
  for (uint32_t i = 0; i < component->rankings.count; i++) {
    if (!has_minimal_mode(component, &component->rankings.items[i]))
      continue;
    PUSH(&store->context, writer.needed, i);
    writer.layered |= component->rankings.items[i].layered;
  }
  for (uint32_t i = 0; i < component->member_count; i++) {
    const Predicate *member = &component->predicates.items[i];
    Term summary = summary_term(&writer, member);
    for (uint32_t j = 0; j < writer.needed.count; j++)
      push(&writer, ranked_term(&writer, needed_ranking(&writer, j), i));
    Term ranked = list_from(&writer, i);
    Term hints = hints_term(&writer, member);
    Term blocking = blocking_term(&writer, member);
    push(&writer, make(&writer, WORD_RESULT, (Term[]){summary, ranked, hints, blocking}));
  }
  return list_from(&writer, 0);
}
