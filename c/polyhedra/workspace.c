/* sigaction is POSIX, not C11. */
#define _POSIX_C_SOURCE 200809L // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

#include "workspace.h"

#include <fenv.h>
#include <pthread.h>
#include <signal.h>

/* PPL keeps temporaries and the budget in globals, so all threads take turns. */
static pthread_mutex_t library_lock = PTHREAD_MUTEX_INITIALIZER;

/* Initialising PPL changes the rounding mode, which only its float domains need, and takes the
 * signal of the host's profiler, which only its timeouts in seconds need. Which signal that is
 * depends on the platform. A second initialisation, which PPL refuses, is harmless. */
static void initialise_library(void) {
  fenv_t environment;
  struct sigaction on_profile;
  struct sigaction on_alarm;
  bool rounding_saved = fegetenv(&environment) == 0;
  bool handlers_saved =
      sigaction(SIGPROF, NULL, &on_profile) == 0 && sigaction(SIGALRM, NULL, &on_alarm) == 0;
  (void)ppl_initialize();
  if (handlers_saved) {
    (void)sigaction(SIGPROF, &on_profile, NULL);
    (void)sigaction(SIGALRM, &on_alarm, NULL);
  }
  if (rounding_saved)
    (void)fesetenv(&environment);
}

bool workspace_open(Workspace *workspace, uint32_t budget) {
  static pthread_once_t initialised = PTHREAD_ONCE_INIT;
  *workspace = (Workspace){0};
  (void)pthread_mutex_lock(&library_lock);
  (void)pthread_once(&initialised, initialise_library);
  mpz_init(workspace->number);
  return ok(ppl_new_Coefficient(&workspace->coefficient)) &&
         ok(ppl_new_Constraint_System_const_iterator(&workspace->constraint_cursor)) &&
         ok(ppl_new_Constraint_System_const_iterator(&workspace->constraint_end)) &&
         ok(ppl_new_Generator_System_const_iterator(&workspace->generator_cursor)) &&
         ok(ppl_new_Generator_System_const_iterator(&workspace->generator_end)) &&
         ok(ppl_set_deterministic_timeout(budget, 0));
}

/* PPL's delete functions accept NULL. */
void workspace_close(Workspace *workspace) {
  (void)ppl_reset_deterministic_timeout();
  (void)ppl_delete_MIP_Problem(workspace->problem);
  (void)ppl_delete_Polyhedron(workspace->image);
  (void)ppl_delete_Polyhedron(workspace->hull);
  (void)ppl_delete_Polyhedron(workspace->previous);
  (void)ppl_delete_Generator_System_const_iterator(workspace->generator_cursor);
  (void)ppl_delete_Generator_System_const_iterator(workspace->generator_end);
  (void)ppl_delete_Constraint_System_const_iterator(workspace->constraint_cursor);
  (void)ppl_delete_Constraint_System_const_iterator(workspace->constraint_end);
  (void)ppl_delete_Constraint_System(workspace->constraints);
  (void)ppl_delete_Constraint(workspace->constraint);
  (void)ppl_delete_Linear_Expression(workspace->form);
  (void)ppl_delete_Coefficient(workspace->coefficient);
  mpz_clear(workspace->number);
  (void)pthread_mutex_unlock(&library_lock);
}

bool workspace_new_form(Workspace *workspace) {
  (void)ppl_delete_Linear_Expression(workspace->form);
  workspace->form = NULL;
  return ok(ppl_new_Linear_Expression(&workspace->form));
}

bool workspace_new_constraints(Workspace *workspace) {
  (void)ppl_delete_Constraint_System(workspace->constraints);
  workspace->constraints = NULL;
  return ok(ppl_new_Constraint_System(&workspace->constraints));
}

bool workspace_new_polyhedron(ppl_Polyhedron_t *slot, ppl_dimension_type dimensions, bool empty) {
  (void)ppl_delete_Polyhedron(*slot);
  *slot = NULL;
  return ok(ppl_new_C_Polyhedron_from_space_dimension(slot, dimensions, empty));
}

bool workspace_constrain(Workspace *workspace, bool equality) {
  enum ppl_enum_Constraint_Type type =
      equality ? PPL_CONSTRAINT_TYPE_EQUAL : PPL_CONSTRAINT_TYPE_GREATER_OR_EQUAL;
  (void)ppl_delete_Constraint(workspace->constraint);
  workspace->constraint = NULL;
  return ok(ppl_new_Constraint(&workspace->constraint, workspace->form, type)) &&
         ok(ppl_Constraint_System_insert_Constraint(workspace->constraints, workspace->constraint));
}

bool workspace_set_coefficient(Workspace *workspace, long value) {
  mpz_set_si(workspace->number, value);
  return ok(ppl_assign_Coefficient_from_mpz_t(workspace->coefficient, workspace->number));
}

bool workspace_get_coefficient(Workspace *workspace, long *value) {
  if (!ok(ppl_Coefficient_to_mpz_t(workspace->coefficient, workspace->number)) ||
      !mpz_fits_slong_p(workspace->number))
    return false;
  *value = mpz_get_si(workspace->number);
  return true;
}
