#include "convert.h"

#include <string.h>

enum { MOST_DIMENSIONS = 1 << 20 };

bool read_dimension(term_t term, ppl_dimension_type *dimension) {
  long value = 0;
  if (!PL_get_long(term, &value) || value < 0 || value > MOST_DIMENSIONS)
    return false;
  *dimension = (ppl_dimension_type)value;
  return true;
}

static bool read_coefficient(Workspace *workspace, term_t term) {
  long value = 0;
  return PL_is_integer(term) && PL_get_long(term, &value) &&
         workspace_set_coefficient(workspace, value);
}

bool read_form(Workspace *workspace, term_t form, ppl_dimension_type shift) {
  term_t list = PL_new_term_refs(3);
  term_t pair = list + 1;
  term_t part = list + 2;
  bool good =
      list && workspace_new_form(workspace) && PL_get_arg(1, form, part) &&
      read_coefficient(workspace, part) &&
      ok(ppl_Linear_Expression_add_to_inhomogeneous(workspace->form, workspace->coefficient)) &&
      PL_get_arg(2, form, list);
  while (good && PL_get_list(list, pair, list)) {
    ppl_dimension_type dimension = 0;
    good = PL_get_arg(1, pair, part) && read_dimension(part, &dimension) &&
           PL_get_arg(2, pair, part) && read_coefficient(workspace, part) &&
           ok(ppl_Linear_Expression_add_to_coefficient(workspace->form, dimension + shift,
                                                       workspace->coefficient));
  }
  good = good && PL_get_nil(list);
  if (list)
    PL_reset_term_refs(list);
  return good;
}

static bool is_equality(term_t constraint) {
  atom_t name = 0;
  return PL_get_name_arity(constraint, &name, NULL) && strcmp(PL_atom_chars(name), "eq") == 0;
}

bool read_constraints(Workspace *workspace, term_t list, ppl_dimension_type shift) {
  term_t rest = PL_copy_term_ref(list);
  term_t constraint = PL_new_term_ref();
  term_t form = PL_new_term_ref();
  bool good = rest && constraint && form && workspace_new_constraints(workspace);
  while (good && PL_get_list(rest, constraint, rest))
    good = PL_get_arg(1, constraint, form) && read_form(workspace, form, shift) &&
           workspace_constrain(workspace, is_equality(constraint));
  return good && PL_get_nil(rest);
}

/* Appends Dimension-Coefficient to the open list, unless the coefficient is zero. */
static bool write_summand(Workspace *workspace, ppl_dimension_type dimension, term_t tail,
                          term_t head) {
  long value = 0;
  if (!workspace_get_coefficient(workspace, &value))
    return false;
  return value == 0 ||
         (PL_unify_list(tail, head, tail) &&
          PL_unify_term(head, PL_FUNCTOR_CHARS, "-", 2, PL_LONG, (long)dimension, PL_LONG, value));
}

static bool write_constraint(Workspace *workspace, ppl_const_Constraint_t constraint, term_t term) {
  term_t summands = PL_new_term_ref();
  term_t tail = summands ? PL_copy_term_ref(summands) : 0;
  term_t head = PL_new_term_ref();
  ppl_dimension_type dimensions = 0;
  long constant = 0;
  bool good = tail && head && ok(ppl_Constraint_space_dimension(constraint, &dimensions));
  for (ppl_dimension_type i = 0; good && i < dimensions; i++)
    good = ok(ppl_Constraint_coefficient(constraint, i, workspace->coefficient)) &&
           write_summand(workspace, i, tail, head);
  const char *name = ppl_Constraint_type(constraint) == PPL_CONSTRAINT_TYPE_EQUAL ? "eq" : "ge";
  return good && PL_unify_nil(tail) &&
         ok(ppl_Constraint_inhomogeneous_term(constraint, workspace->coefficient)) &&
         workspace_get_coefficient(workspace, &constant) &&
         PL_unify_term(term, PL_FUNCTOR_CHARS, name, 1, PL_FUNCTOR_CHARS, "-", 2, PL_LONG, constant,
                       PL_TERM, summands);
}

bool write_constraints(Workspace *workspace, ppl_const_Polyhedron_t polyhedron, term_t list) {
  term_t tail = PL_copy_term_ref(list);
  term_t head = PL_new_term_ref();
  ppl_const_Constraint_System_t system = NULL;
  ppl_Constraint_System_const_iterator_t cursor = workspace->constraint_cursor;
  bool good = tail && head && ok(ppl_Polyhedron_get_minimized_constraints(polyhedron, &system)) &&
              ok(ppl_Constraint_System_begin(system, cursor)) &&
              ok(ppl_Constraint_System_end(system, workspace->constraint_end));
  while (good &&
         ppl_Constraint_System_const_iterator_equal_test(cursor, workspace->constraint_end) == 0) {
    ppl_const_Constraint_t constraint = NULL;
    good = ok(ppl_Constraint_System_const_iterator_dereference(cursor, &constraint)) &&
           PL_unify_list(tail, head, tail) && write_constraint(workspace, constraint, head) &&
           ok(ppl_Constraint_System_const_iterator_increment(cursor));
  }
  return good && PL_unify_nil(tail);
}

bool write_generator(Workspace *workspace, ppl_const_Generator_t generator, term_t term) {
  term_t summands = PL_new_term_ref();
  term_t tail = summands ? PL_copy_term_ref(summands) : 0;
  term_t head = PL_new_term_ref();
  ppl_dimension_type dimensions = 0;
  bool good = tail && head && ok(ppl_Generator_space_dimension(generator, &dimensions));
  for (ppl_dimension_type i = 0; good && i < dimensions; i++)
    good = ok(ppl_Generator_coefficient(generator, i, workspace->coefficient)) &&
           write_summand(workspace, i, tail, head);
  if (!good || !PL_unify_nil(tail))
    return false;
  int type = ppl_Generator_type(generator);
  if (type != PPL_GENERATOR_TYPE_POINT)
    return PL_unify_term(term, PL_FUNCTOR_CHARS, type == PPL_GENERATOR_TYPE_RAY ? "ray" : "line", 1,
                         PL_TERM, summands);
  long divisor = 0;
  return ok(ppl_Generator_divisor(generator, workspace->coefficient)) &&
         workspace_get_coefficient(workspace, &divisor) &&
         PL_unify_term(term, PL_FUNCTOR_CHARS, "point", 2, PL_LONG, divisor, PL_TERM, summands);
}

bool write_generators(Workspace *workspace, ppl_const_Polyhedron_t polyhedron, term_t list) {
  term_t tail = PL_copy_term_ref(list);
  term_t head = PL_new_term_ref();
  ppl_const_Generator_System_t system = NULL;
  ppl_Generator_System_const_iterator_t cursor = workspace->generator_cursor;
  bool good = tail && head && ok(ppl_Polyhedron_get_minimized_generators(polyhedron, &system)) &&
              ok(ppl_Generator_System_begin(system, cursor)) &&
              ok(ppl_Generator_System_end(system, workspace->generator_end));
  while (good &&
         ppl_Generator_System_const_iterator_equal_test(cursor, workspace->generator_end) == 0) {
    ppl_const_Generator_t generator = NULL;
    good = ok(ppl_Generator_System_const_iterator_dereference(cursor, &generator)) &&
           PL_unify_list(tail, head, tail) && write_generator(workspace, generator, head) &&
           ok(ppl_Generator_System_const_iterator_increment(cursor));
  }
  return good && PL_unify_nil(tail);
}
