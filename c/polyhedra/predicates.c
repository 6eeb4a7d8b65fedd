/* The foreign predicates of polyhedra.pl. Each fails when its budget is spent. The budget also
 * keeps a call short, so that Prolog sees signals in time. */
#include "convert.h"

#include <string.h>

enum { BUDGET = 20000000 };

/* The image of a polyhedron under linear forms y = f(x), into the workspace's image: y gets the
 * first dimensions, and x is projected away. */
static bool read_image(Workspace *workspace, term_t image) {
  term_t part = PL_new_term_refs(3);
  term_t forms = part + 1;
  term_t form = part + 2;
  ppl_dimension_type sources = 0;
  size_t targets = 0;
  bool good = part && PL_get_arg(1, image, part) && read_dimension(part, &sources) &&
              PL_get_arg(3, image, forms) && PL_skip_list(forms, 0, &targets) == PL_LIST &&
              PL_get_arg(2, image, part) && read_constraints(workspace, part, targets);
  for (ppl_dimension_type y = 0; good && PL_get_list(forms, form, forms); y++)
    good =
        read_form(workspace, form, targets) && workspace_set_coefficient(workspace, -1) &&
        ok(ppl_Linear_Expression_add_to_coefficient(workspace->form, y, workspace->coefficient)) &&
        workspace_constrain(workspace, true);
  if (part)
    PL_reset_term_refs(part);
  return good && workspace_new_polyhedron(&workspace->image, targets + sources, false) &&
         ok(ppl_Polyhedron_add_recycled_constraints(workspace->image, workspace->constraints)) &&
         ok(ppl_Polyhedron_remove_higher_space_dimensions(workspace->image, targets));
}

static foreign_t generators(term_t image, term_t result) {
  Workspace workspace;
  bool good = workspace_open(&workspace, BUDGET) && read_image(&workspace, image) &&
              write_generators(&workspace, workspace.image, result);
  workspace_close(&workspace);
  return good;
}

/* `polyhedron` is a list of constraints, or any atom for the empty set. */
static bool read_polyhedron(Workspace *workspace, term_t polyhedron, ppl_dimension_type dimensions,
                            ppl_Polyhedron_t *slot) {
  bool empty = !PL_is_list(polyhedron);
  return workspace_new_polyhedron(slot, dimensions, empty) &&
         (empty || (read_constraints(workspace, polyhedron, 0) &&
                    ok(ppl_Polyhedron_add_recycled_constraints(*slot, workspace->constraints))));
}

static bool add_images(Workspace *workspace, term_t images) {
  term_t rest = PL_copy_term_ref(images);
  term_t image = PL_new_term_ref();
  bool good = rest && image;
  while (good && PL_get_list(rest, image, rest))
    good = read_image(workspace, image) &&
           ok(ppl_Polyhedron_poly_hull_assign(workspace->hull, workspace->image));
  return good;
}

static bool widen(Workspace *workspace, const char *how) {
  if (strcmp(how, "precise") == 0)
    return ok(ppl_Polyhedron_BHRZ03_widening_assign(workspace->hull, workspace->previous));
  if (strcmp(how, "standard") == 0)
    return ok(ppl_Polyhedron_H79_widening_assign(workspace->hull, workspace->previous));
  return true;
}

static bool write_growth(Workspace *workspace, const char *widening, term_t result) {
  int contained = ppl_Polyhedron_contains_Polyhedron(workspace->previous, workspace->hull);
  if (contained != 0)
    return ok(contained) && PL_unify_atom_chars(result, "same");
  return widen(workspace, widening) && write_constraints(workspace, workspace->hull, result);
}

static foreign_t join(term_t space, term_t previous, term_t images, term_t widening,
                      term_t result) {
  Workspace workspace;
  ppl_dimension_type dimensions = 0;
  char *how = NULL;
  bool good = workspace_open(&workspace, BUDGET) && read_dimension(space, &dimensions) &&
              PL_get_atom_chars(widening, &how) &&
              read_polyhedron(&workspace, previous, dimensions, &workspace.previous) &&
              ok(ppl_new_C_Polyhedron_from_C_Polyhedron(&workspace.hull, workspace.previous)) &&
              add_images(&workspace, images) && write_growth(&workspace, how, result);
  workspace_close(&workspace);
  return good;
}

static foreign_t maximise(term_t space, term_t constraints, term_t objective, term_t result) {
  Workspace workspace;
  ppl_dimension_type dimensions = 0;
  ppl_const_Generator_t optimum = NULL;
  bool good =
      workspace_open(&workspace, BUDGET) && read_dimension(space, &dimensions) &&
      read_constraints(&workspace, constraints, 0) && read_form(&workspace, objective, 0) &&
      ok(ppl_new_MIP_Problem(&workspace.problem, dimensions, workspace.constraints, workspace.form,
                             PPL_OPTIMIZATION_MODE_MAXIMIZATION)) &&
      ok(ppl_MIP_Problem_set_control_parameter(
          workspace.problem, PPL_MIP_PROBLEM_CONTROL_PARAMETER_PRICING_STEEPEST_EDGE_FLOAT)) &&
      ppl_MIP_Problem_solve(workspace.problem) == PPL_MIP_PROBLEM_STATUS_OPTIMIZED &&
      ok(ppl_MIP_Problem_optimizing_point(workspace.problem, &optimum)) &&
      write_generator(&workspace, optimum, result);
  workspace_close(&workspace);
  return good;
}

install_t install_nonterm_polyhedra(void);

install_t install_nonterm_polyhedra(void) {
  const char *module = "nonterm_polyhedra";
  PL_register_foreign_in_module(module, "ppl_generators", 2, (pl_function_t)generators, 0);
  PL_register_foreign_in_module(module, "ppl_join", 5, (pl_function_t)join, 0);
  PL_register_foreign_in_module(module, "ppl_maximise", 4, (pl_function_t)maximise, 0);
}
