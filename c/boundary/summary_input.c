#include "boundary/lists.h"
#include "boundary/summary.h"
#include "summary/inequalities.h"

enum { LARGEST_FACTOR = 1 << 10 };

typedef struct {
  Store *store;
  Context *context;
  Component *component;
  Clause *clause;
  VECTOR(Step *) steps;
  Numbers variables;
  bool too_deep;
} Reader;

_Noreturn static void reject(const Reader *reader, Term term) {
  term_t culprit = new_reference(reader->store);
  export_term(reader->store, term, culprit);
  stop_with(reader->store, PL_domain_error("lowered_component", culprit));
}

static void expect(const Reader *reader, bool shaped, Term term) {
  if (!shaped)
    reject(reader, term);
}

static const Term *parts_of(const Reader *reader, Term term, Word word) {
  expect(reader, has_word(term, word), term);
  return term->arguments;
}

static int64_t read_integer(const Reader *reader, Term term, int64_t least, int64_t most) {
  if (!term->symbol || term->symbol->kind != SYMBOL_INTEGER)
    reject(reader, term);
  int64_t value = (int64_t)term->symbol->value;
  if (value < least || value > most)
    reject(reader, term);
  return value;
}

static uint32_t read_number(const Reader *reader, Term term) {
  return (uint32_t)read_integer(reader, term, 0, UINT32_MAX);
}

static uint32_t list_length(const Reader *reader, Term list) {
  uint32_t count = 0;
  for (; has_word(list, WORD_CELL); list = list->arguments[1])
    count++;
  expect(reader, has_word(list, WORD_NIL), list);
  context_spend(reader->context, count);
  return count;
}

/* Takes the first element off a list. NULL at its end. */
static Term take(const Reader *reader, Term *list) {
  if (has_word(*list, WORD_NIL))
    return NULL;
  const Term *cell = parts_of(reader, *list, WORD_CELL);
  *list = cell[1];
  return cell[0];
}

static uint32_t read_position(const Reader *reader, const Predicate *predicate, Term term) {
  return (uint32_t)read_integer(reader, term, 1, predicate->arity) - 1;
}

static Level read_level(const Reader *reader, Term test) {
  uint32_t level = word_among(test, WORD_SPINE, LEVELS);
  expect(reader, level < LEVELS, test);
  return (Level)level;
}

static Premises read_premises(const Reader *reader, const Predicate *predicate, Term list) {
  Premises premises = {0};
  for (Term next = take(reader, &list); next; next = take(reader, &list)) {
    uint32_t flag = word_among(next, WORD_FINITE_TERMS, FLAG_AT_CALL);
    if (flag < FLAG_AT_CALL) {
      premises.flags |= bit(flag);
    } else {
      Level level = read_level(reader, next);
      premises_add(&premises, read_position(reader, predicate, next->arguments[0]), level);
    }
  }
  return premises;
}

static Condition read_modes(const Reader *reader, const Predicate *predicate, Term list) {
  Conditions *conditions = &reader->component->conditions;
  Condition modes = conditions->never;
  for (Term mode = take(reader, &list); mode; mode = take(reader, &list))
    modes = condition_or(conditions, modes,
                         condition_of(conditions, read_premises(reader, predicate, mode)));
  return modes;
}

static Dependency read_dependency(const Reader *reader, const Predicate *predicate, Term rule) {
  bool at_call = has_word(rule, WORD_AT_CALL);
  const Term *parts = parts_of(reader, rule, at_call ? WORD_AT_CALL : WORD_RULE);
  Dependency dependency = {read_premises(reader, predicate, parts[0]), NO_POSITION, LEVEL_SPINE};
  dependency.premises.flags = at_call ? bit(FLAG_AT_CALL) : 0;
  if (!has_word(parts[1], WORD_FALSE)) {
    dependency.level = read_level(reader, parts[1]);
    dependency.position = read_position(reader, predicate, parts[1]->arguments[0]);
  }
  return dependency;
}

static uint64_t read_positions(const Reader *reader, const Predicate *predicate, Term list) {
  uint64_t positions = 0;
  for (Term next = take(reader, &list); next; next = take(reader, &list))
    positions |= bit(read_position(reader, predicate, next));
  return positions;
}

static void read_summary(const Reader *reader, Predicate *callee, Term summary) {
  const Term *parts = parts_of(reader, summary, WORD_SUMMARY);
  Term rules = parts[0];
  for (Term rule = take(reader, &rules); rule; rule = take(reader, &rules))
    PUSH(reader->context, callee->dependencies, read_dependency(reader, callee, rule));
  Term relations = parts[1];
  for (Term next = take(reader, &relations); next; next = take(reader, &relations)) {
    const Term *sides = parts_of(reader, next, WORD_RELATION);
    uint32_t norm = word_among(sides[0], WORD_NAME_LENGTH, NORM_VALUE);
    expect(reader, norm < NORM_VALUE, next);
    Relation relation = {.norm = (Norm)norm,
                         .larger = read_positions(reader, callee, sides[1]),
                         .smaller = read_positions(reader, callee, sides[2]),
                         .gap = (int32_t)read_integer(reader, sides[3], 0, 1),
                         .stated = true,
                         .number = callee->relations.count + 1};
    PUSH(reader->context, callee->relations, relation);
  }
  callee->modes = read_modes(reader, callee, parts[2]);
}

static Variables variables_of(Reader *reader, Term term) {
  term_variables(&reader->store->terms, term, &reader->variables);
  Variables variables = {KEEP(reader->context, uint32_t, reader->variables.count),
                         reader->variables.count};
  for (uint32_t i = 0; i < variables.count; i++)
    variables.items[i] = reader->variables.items[i];
  return variables;
}

static Argument read_argument(Reader *reader, Term term) {
  Argument argument = {.term = term, .tail = term, .variables = variables_of(reader, term)};
  for (; has_word(argument.tail, WORD_CELL); argument.tail = argument.tail->arguments[1])
    context_spend(reader->context, 1);
  return argument;
}

static Argument *read_arguments(Reader *reader, const Term *terms, uint32_t count) {
  Argument *arguments = KEEP(reader->context, Argument, count);
  for (uint32_t i = 0; i < count; i++)
    arguments[i] = read_argument(reader, terms[i]);
  return arguments;
}

static Argument *read_goal(Reader *reader, const Predicate *predicate, Term goal) {
  expect(reader, goal->arity >= predicate->arity, goal);
  return read_arguments(reader, goal->arguments, predicate->arity);
}

static Tests read_tests(Reader *reader, Term list) {
  uint32_t count = list_length(reader, list);
  Tests tests = {KEEP(reader->context, Test, count), 0};
  for (Term test = take(reader, &list); test; test = take(reader, &list)) {
    Level level = read_level(reader, test);
    tests.items[tests.count++] = (Test){level, read_argument(reader, test->arguments[0])};
  }
  return tests;
}

static void read_rule(Reader *reader, Step *step, Term premises, Term results) {
  step->premises = read_tests(reader, premises);
  step->fails = has_word(results, WORD_FALSE);
  if (!step->fails)
    step->results = read_tests(reader, results);
}

/* NULL if a term has no value. */
static const Form *read_sum(const Reader *reader, Term list) {
  FormBuilder *forms = &reader->component->forms;
  bool valued = true;
  for (Term next = take(reader, &list); next; next = take(reader, &list)) {
    const Term *pair = parts_of(reader, next, WORD_PAIR);
    uint32_t norm = word_among(pair[1], WORD_LENGTH, NORMS);
    expect(reader, norm < NORMS, next);
    int64_t factor =
        read_integer(reader, pair[0], norm == NORM_VALUE ? -LARGEST_FACTOR : 1, LARGEST_FACTOR);
    if (norm == NORM_VALUE && !has_value(pair[1]->arguments[0]))
      valued = false;
    else
      form_add_norm(forms, factor, (Norm)norm, pair[1]->arguments[0]);
  }
  const Form *form = form_finish(forms);
  return valued ? form : NULL;
}

/* One that cannot be used becomes a rule without results. */
static void read_inequality(Reader *reader, Step *step, const Term *parts) {
  const Term *source = parts_of(reader, parts[0], WORD_BY);
  const Form *larger = read_sum(reader, parts[1]);
  const Form *smaller = read_sum(reader, parts[2]);
  step->kind = larger && smaller ? STEP_INEQUALITY : STEP_RULE;
  if (!larger || !smaller)
    return;
  step->goal = read_number(reader, source[0]);
  step->property = read_number(reader, source[1]);
  step->inequality = (Inequality){.step = step,
                                  .reading = read_number(reader, source[2]),
                                  .operands = variables_of(reader, parts[4])};
  set_sides(reader->component, &step->inequality, larger, smaller,
            read_integer(reader, parts[3], 0, 1));
  reader->clause->has_operands |= step->inequality.operands.count > 0;
}

static void read_call(Reader *reader, Step *step, const Term *parts) {
  const Component *component = reader->component;
  int64_t last = (int64_t)component->predicates.count - 1;
  step->kind = STEP_CALL;
  step->goal = read_number(reader, parts[0]);
  step->callee = &component->predicates.items[read_integer(reader, parts[1], 0, last)];
  step->arguments = read_goal(reader, step->callee, parts[2]);
  if (!is_member(component, step->callee))
    return;
  Numbers *callers = &step->callee->callers;
  reader->clause->recursive = true;
  if (callers->count == 0 || TOP(*callers) != reader->clause->predicate->index)
    PUSH(reader->context, *callers, reader->clause->predicate->index);
}

static void read_needs(Reader *reader, Step *step, const Term *parts) {
  Term list = parts[1];
  uint32_t count = list_length(reader, list);
  step->kind = STEP_NEEDS;
  step->goal = read_number(reader, parts[0]);
  step->alternatives.items = KEEP(reader->context, Tests, count);
  for (Term tests = take(reader, &list); tests; tests = take(reader, &list))
    step->alternatives.items[step->alternatives.count++] = read_tests(reader, tests);
}

/* NOLINTBEGIN(misc-no-recursion): MOST_NESTING bounds the depth. */

static void read_branch(Reader *reader, Branch *branch, Term list, uint32_t depth);

static void add_branch(Reader *reader, Step *step, Term list, uint32_t depth) {
  Branch *branch = &step->branches.items[step->branches.count++];
  branch->parent = step;
  read_branch(reader, branch, list, depth + 1);
}

static void read_step(Reader *reader, Step *step, Term term, uint32_t depth) {
  const Term *parts = term->arguments;
  step->variables = variables_of(reader, term);
  if (has_word(term, WORD_CALL)) {
    read_call(reader, step, parts);
  } else if (has_word(term, WORD_SAME)) {
    step->kind = STEP_SAME;
    step->goal = read_number(reader, parts[0]);
    step->property = read_number(reader, parts[1]);
    step->arguments = read_arguments(reader, parts + 2, 2);
  } else if (has_word(term, WORD_RULE) || has_word(term, WORD_NOW)) {
    read_rule(reader, step, parts[0], parts[1]);
    step->kind = has_word(term, WORD_NOW) || step->fails ? STEP_NOW : STEP_RULE;
  } else if (has_word(term, WORD_NEEDS)) {
    read_needs(reader, step, parts);
  } else if (has_word(term, WORD_INEQUALITY)) {
    read_inequality(reader, step, parts);
  } else if (has_word(term, WORD_COLLECT)) {
    step->kind = STEP_COLLECT;
    step->branches.items = KEEP(reader->context, Branch, 1);
    add_branch(reader, step, parts[0], depth);
    read_rule(reader, step, parts[1], parts[2]);
  } else {
    Term list = parts_of(reader, term, WORD_EITHER)[1];
    uint32_t count = list_length(reader, list);
    step->kind = STEP_EITHER;
    step->goal = read_number(reader, parts[0]);
    step->branches.items = KEEP(reader->context, Branch, count);
    for (Term steps = take(reader, &list); steps; steps = take(reader, &list))
      add_branch(reader, step, steps, depth);
  }
}

static void read_branch(Reader *reader, Branch *branch, Term list, uint32_t depth) {
  reader->too_deep |= depth > MOST_NESTING;
  if (reader->too_deep)
    return;
  uint32_t count = list_length(reader, list);
  branch->steps.items = KEEP(reader->context, Step, count);
  for (Term term = take(reader, &list); term; term = take(reader, &list)) {
    Step *step = &branch->steps.items[branch->steps.count++];
    step->owner = branch;
    step->order = reader->steps.count;
    PUSH(reader->context, reader->steps, step);
    read_step(reader, step, term, depth);
  }
}

/* NOLINTEND(misc-no-recursion) */

static void read_clause(Reader *reader, Clause *clause, Term term) {
  const Term *parts = parts_of(reader, term, WORD_CLAUSE);
  reader->clause = clause;
  reader->steps.count = 0;
  clause->variable_count = term->variable_limit;
  clause->head = read_goal(reader, clause->predicate, parts[0]);
  read_branch(reader, &clause->body, parts[1], 0);
  clause->steps.items = KEEP(reader->context, Step *, reader->steps.count);
  for (; clause->steps.count < reader->steps.count; clause->steps.count++)
    clause->steps.items[clause->steps.count] = reader->steps.items[clause->steps.count];
}

/* One at a time, so that the variables of each count from 0. */
static void read_clauses(Reader *reader, Predicate *member, term_t list) {
  size_t count = 0;
  require(reader->store, PL_skip_list(list, 0, &count) == PL_LIST || PL_type_error("list", list));
  member->clauses.items = KEEP(reader->context, Clause, count);
  Cursor cursor = cursor_at(reader->store, list);
  while (cursor_read(&cursor)) {
    Clause *clause = &member->clauses.items[member->clauses.count++];
    clause->predicate = member;
    read_clause(reader, clause, import_term(reader->store, cursor.head));
  }
  PL_reset_term_refs(cursor.head);
}

/* A member comes with the modes of its lemmas, and any other with its summary. */
static void read_predicates(const Reader *reader, Term list) {
  Component *component = reader->component;
  uint32_t count = list_length(reader, list);
  expect(reader, count >= component->member_count, list);
  component->predicates.items = KEEP(reader->context, Predicate, count);
  for (Term next = take(reader, &list); next; next = take(reader, &list)) {
    const Term *pair = parts_of(reader, next, WORD_PAIR);
    uint32_t arity = read_number(reader, pair[0]);
    Predicate *predicate = &component->predicates.items[component->predicates.count];
    predicate->index = component->predicates.count++;
    predicate->arity = arity < MOST_POSITIONS ? arity : MOST_POSITIONS;
    if (is_member(component, predicate))
      predicate->modes = predicate->lemmas = read_modes(reader, predicate, pair[1]);
    else
      read_summary(reader, predicate, pair[1]);
  }
}

bool read_component(Store *store, Component *component, term_t clauses, term_t predicates,
                    term_t assumable) {
  Reader reader = {.store = store, .context = &store->context, .component = component};
  size_t count = 0;
  require(store, PL_skip_list(clauses, 0, &count) == PL_LIST || PL_type_error("list", clauses));
  component->context = reader.context;
  component->member_count = (uint32_t)count;
  component->forms =
      (FormBuilder){.context = reader.context, .cell = word_symbol(store, WORD_CELL)};
  conditions_init(&component->conditions, reader.context);
  component->assumable =
      read_premises(&reader, &(Predicate){0}, import_term(store, assumable)).flags;
  read_predicates(&reader, import_term(store, predicates));
  Cursor cursor = cursor_at(store, clauses);
  for (uint32_t i = 0; cursor_read(&cursor); i++)
    read_clauses(&reader, &component->predicates.items[i], cursor.head);
  return !reader.too_deep;
}
