/* A path asks for levels at almost every step, and its terms are bound further in between. So they
 * are read where they are, without a store. While they are read, each variable is bound to a mark
 * with its number. */
#include "levels/levels.h"
#include "boundary/install.h"
#include "boundary/store.h"

/* A shared term may be huge as a tree. Nothing is concluded from one that is cut short. */
enum { MOST_NODES = 1 << 18, MEMORY_LIMIT = 1 << 28, LEVEL_COUNT = IS_INTEGER + 1 };

static functor_t mark_functor;
static functor_t rule_functor;
static atom_t level_names[LEVEL_COUNT];

typedef struct {
  functor_t functor;
  size_t position;
} FilteredArgument;

typedef struct {
  term_t term;
  Place place;
} Pending;

typedef struct {
  Context context;
  Levels levels;
  VECTOR(FilteredArgument) filter;
  VECTOR(Pending) pending;
  term_t arguments;
  term_t number; /* scratch */
  term_t mark;   /* scratch */
  bool succeeded;
} Question;

static void need(Question *question, bool succeeded) {
  if (!succeeded)
    context_stop(&question->context, STOP_HOST);
}

static term_t reference(Question *question) {
  term_t term = PL_new_term_ref();
  need(question, term != 0);
  return term;
}

static term_t list_cursor(Question *question, term_t list) {
  term_t cursor = PL_copy_term_ref(list);
  need(question, cursor != 0);
  return cursor;
}

static bool next_element(Question *question, term_t cursor, term_t element) {
  if (PL_get_list(cursor, element, cursor))
    return true;
  need(question, PL_get_nil(cursor) || PL_type_error("list", cursor));
  return false;
}

static void get_argument(Question *question, size_t position, term_t compound, term_t argument) {
  need(question, PL_get_arg(position, compound, argument) || PL_type_error("compound", compound));
}

static void read_filter(Question *question, term_t list) {
  term_t cursor = list_cursor(question, list);
  term_t entry = reference(question);
  term_t part = reference(question);
  while (next_element(question, cursor, entry)) {
    atom_t name = 0;
    size_t arity = 0;
    size_t position = 0;
    get_argument(question, 2, entry, part);
    need(question, PL_get_size_ex(part, &position));
    get_argument(question, 1, entry, entry);
    get_argument(question, 1, entry, part);
    need(question, PL_get_atom_ex(part, &name));
    get_argument(question, 2, entry, part);
    need(question, PL_get_size_ex(part, &arity));
    PUSH(&question->context, question->filter,
         (FilteredArgument){PL_new_functor(name, arity), position});
  }
}

static Place argument_place(const Question *question, functor_t functor, size_t position,
                            Place outer) {
  for (uint32_t i = 0; i < question->filter.count; i++)
    if (question->filter.items[i].functor == functor &&
        question->filter.items[i].position == position)
      return PLACE_FILTERED;
  return outer == PLACE_FILTERED ? PLACE_FILTERED : PLACE_INSIDE;
}

/* Notes the occurrence if term is a variable, marked or not yet. */
static bool read_variable(Question *question, term_t term, Place place) {
  Levels *levels = &question->levels;
  int64_t number = levels->variables;
  if (PL_is_variable(term)) {
    need(question, PL_put_int64(question->number, number) &&
                       PL_cons_functor(question->mark, mark_functor, question->number) &&
                       PL_unify(term, question->mark));
    levels->variables++;
  } else if (PL_is_functor(term, mark_functor)) {
    get_argument(question, 1, term, question->number);
    need(question, PL_get_int64_ex(question->number, &number));
  } else {
    return false;
  }
  PUSH(&question->context, levels->occurrences, (Occurrence){(uint32_t)number, place});
  return true;
}

/* Says whether all of the compound was read. It frees the references that it makes. */
static bool read_compound(Question *question, term_t compound) {
  term_t argument = reference(question);
  term_t first_made = argument;
  size_t nodes = 0;
  question->pending.count = 0;
  PUSH(&question->context, question->pending, (Pending){compound, PLACE_INSIDE});
  while (question->pending.count > 0 && nodes < MOST_NODES) {
    Pending next = POP(question->pending);
    functor_t functor = 0;
    need(question, PL_get_functor(next.term, &functor) || PL_type_error("compound", next.term));
    size_t arity = PL_functor_arity(functor);
    for (size_t position = 1; position <= arity; position++) {
      Place place = argument_place(question, functor, position, next.place);
      get_argument(question, position, next.term, argument);
      if (!read_variable(question, argument, place) && PL_is_compound(argument)) {
        PUSH(&question->context, question->pending, (Pending){argument, place});
        argument = reference(question);
      }
    }
    nodes += 1 + arity;
    context_spend(&question->context, 1 + arity);
  }
  PL_reset_term_refs(first_made);
  return question->pending.count == 0;
}

static void extend_group(Question *question, Group *group, term_t term) {
  Instantiation highest = IS_INTEGER;
  if (!read_variable(question, term, PLACE_WHOLE) && !PL_is_integer(term))
    highest = !PL_is_compound(term) || read_compound(question, term) ? IS_GROUND : IS_ANY;
  if (highest < group->highest)
    group->highest = highest;
  group->end = question->levels.occurrences.count;
}

static Group empty_group(const Question *question) {
  uint32_t next = question->levels.occurrences.count;
  return (Group){next, next, IS_INTEGER};
}

static Group read_group(Question *question, term_t cursor, term_t element) {
  Group group = empty_group(question);
  while (next_element(question, cursor, element))
    extend_group(question, &group, element);
  return group;
}

static Instantiation read_level(Question *question, term_t term) {
  atom_t name = 0;
  need(question, PL_get_atom_ex(term, &name));
  uint32_t level = 0;
  while (level < LEVEL_COUNT && level_names[level] != name)
    level++;
  need(question, level < LEVEL_COUNT || PL_domain_error("level", term));
  return (Instantiation)level;
}

static void read_facts(Question *question, term_t facts) {
  term_t cursor = list_cursor(question, facts);
  term_t fact = reference(question);
  term_t part = reference(question);
  term_t element = reference(question);
  while (next_element(question, cursor, fact)) {
    context_spend(&question->context, 1);
    if (!PL_is_functor(fact, rule_functor))
      continue;
    Dependency dependency;
    get_argument(question, 1, fact, part);
    dependency.level = read_level(question, part);
    get_argument(question, 2, fact, part);
    dependency.premises = read_group(question, part, element);
    get_argument(question, 3, fact, part);
    dependency.conclusions = read_group(question, part, element);
    PUSH(&question->context, question->levels.dependencies, dependency);
  }
}

static void read_subjects(Question *question, term_t terms) {
  term_t cursor = list_cursor(question, terms);
  term_t term = reference(question);
  while (next_element(question, cursor, term)) {
    Group group = empty_group(question);
    extend_group(question, &group, term);
    PUSH(&question->context, question->levels.subjects, group);
  }
}

/* The first three arguments are Facts, Filter and Terms. If reading stops, the exception undoes
 * the marks. */
static void saturate(Question *question) {
  fid_t marks = PL_open_foreign_frame();
  need(question, marks != 0);
  question->number = reference(question);
  question->mark = reference(question);
  read_filter(question, question->arguments + 1);
  read_facts(question, question->arguments);
  read_subjects(question, question->arguments + 2);
  PL_discard_foreign_frame(marks);
  levels_saturate(&question->levels);
}

/* levels_of(+Facts, +Filter, +Terms, -Levels, -Work) */
static void answer_levels(void *data) {
  Question *question = data;
  saturate(question);
  term_t cursor = list_cursor(question, question->arguments + 3);
  term_t element = reference(question);
  bool good = true;
  for (uint32_t i = 0; good && i < question->levels.subjects.count; i++) {
    Instantiation level = group_level(&question->levels, question->levels.subjects.items[i]);
    if (level == IS_RIGID && question->filter.count == 0)
      level = IS_ANY;
    good = PL_unify_list(cursor, element, cursor) && PL_unify_atom(element, level_names[level]);
  }
  question->succeeded = good && PL_unify_nil(cursor) &&
                        PL_unify_uint64(question->arguments + 4, question->context.work);
}

static bool unify_conditions(Question *question, term_t list, const Condition *conditions) {
  term_t sets = reference(question);
  term_t set = reference(question);
  bool good = true;
  for (uint32_t i = 0; good && i < question->levels.subjects.count; i++) {
    good = PL_unify_list(list, sets, list);
    for (uint32_t j = 0; good && j < conditions[i]->count; j++)
      good = PL_unify_list(sets, set, sets) &&
             PL_unify_uint64(set, conditions[i]->sets[j].positions[LEVEL_SPINE]);
    good = good && PL_unify_nil(sets);
  }
  return good && PL_unify_nil(list);
}

/* conditions_of(+Facts, +Filter, +Terms, +Levels, -Conditions, -Work) */
static void answer_conditions(void *data) {
  Question *question = data;
  saturate(question);
  Conditions conditions;
  conditions_init(&conditions, &question->context);
  term_t wanted = list_cursor(question, question->arguments + 3);
  term_t results = list_cursor(question, question->arguments + 4);
  term_t level = reference(question);
  term_t result = reference(question);
  bool good = true;
  while (good && next_element(question, wanted, level))
    good = PL_unify_list(results, result, results) &&
           unify_conditions(
               question, result,
               subject_conditions(&question->levels, &conditions, read_level(question, level)));
  question->succeeded = good && PL_unify_nil(results) &&
                        PL_unify_uint64(question->arguments + 5, question->context.work);
}

/* Signals wait: a handler must not see the marks, and a question is soon answered. */
static bool never_interrupted(void) {
  return false;
}

static foreign_t ask(term_t arguments, void (*answer)(void *data)) {
  Question question = {.arguments = arguments};
  context_init(&question.context, MEMORY_LIMIT, never_interrupted);
  question.levels.context = &question.context;
  Stop stop = context_try(&question.context, answer, &question);
  context_release(&question.context);
  if (stop == STOP_MEMORY)
    return (foreign_t)PL_resource_error("memory");
  return stop == STOP_NONE && question.succeeded;
}

static foreign_t levels_of(term_t first, int arity, control_t control) {
  (void)arity;
  (void)control;
  return ask(first, answer_levels);
}

static foreign_t conditions_of(term_t first, int arity, control_t control) {
  (void)arity;
  (void)control;
  return ask(first, answer_conditions);
}

/* The name of the mark is a blob, so that no program can write it. */
static functor_t new_mark_functor(void) {
  static PL_blob_t mark_blob = {.magic = PL_BLOB_MAGIC, .name = "nonterm_mark"};
  static char content = 0;
  atom_t name = 0;
  term_t blob = PL_new_term_ref();
  (void)PL_put_blob(blob, &content, sizeof content, &mark_blob);
  if (!PL_get_atom(blob, &name))
    name = PL_new_atom("$nonterm_mark");
  PL_register_atom(name);
  return PL_new_functor(name, 1);
}

void install_levels(void) {
  static const char *const names[LEVEL_COUNT] = {"any", "rigid", "ground", "integer"};
  for (uint32_t level = 0; level < LEVEL_COUNT; level++)
    level_names[level] = PL_new_atom(names[level]);
  rule_functor = PL_new_functor(PL_new_atom("rule"), 3);
  mark_functor = new_mark_functor();
  register_predicate("nonterm_levels", "levels_of", 5, levels_of);
  register_predicate("nonterm_levels", "conditions_of", 6, conditions_of);
}
