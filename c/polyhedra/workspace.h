/* One call's use of the Parma Polyhedra Library: its lock, its work budget and its objects. */
#ifndef NONTERM_POLYHEDRA_WORKSPACE_H
#define NONTERM_POLYHEDRA_WORKSPACE_H

#include <stdbool.h>
#include <stdint.h>

#include <gmp.h>
#include <ppl_c.h>

/* The workspace owns every object here; NULL stands for one not made yet. */
typedef struct Workspace {
  mpz_t number;
  ppl_Coefficient_t coefficient;
  ppl_Linear_Expression_t form;
  ppl_Constraint_t constraint;
  ppl_Constraint_System_t constraints;
  ppl_Constraint_System_const_iterator_t constraint_cursor, constraint_end;
  ppl_Generator_System_const_iterator_t generator_cursor, generator_end;
  ppl_Polyhedron_t image, hull, previous;
  ppl_MIP_Problem_t problem;
} Workspace;

/* Every PPL function returns a negative code on failure, a spent budget included. */
static inline bool ok(int code) {
  return code >= 0;
}

/* Takes the process-wide lock. Call workspace_close whatever this returns. */
bool workspace_open(Workspace *workspace, uint32_t budget);
void workspace_close(Workspace *workspace);

/* Replace one object of the workspace by a new one. */
bool workspace_new_form(Workspace *workspace);
bool workspace_new_constraints(Workspace *workspace);
bool workspace_new_polyhedron(ppl_Polyhedron_t *slot, ppl_dimension_type dimensions, bool empty);

/* Adds `form >= 0`, or `form = 0`, to the constraints. */
bool workspace_constrain(Workspace *workspace, bool equality);

/* Moves a number in or out of the workspace's coefficient. Out fails when it does not fit. */
bool workspace_set_coefficient(Workspace *workspace, long value);
bool workspace_get_coefficient(Workspace *workspace, long *value);

#endif
