/* Linear forms, constraints and generators between Prolog and PPL. polyhedra.pl has the shapes.
 * All of these fail, without an exception, on a number that does not fit a long. */
#ifndef NONTERM_POLYHEDRA_CONVERT_H
#define NONTERM_POLYHEDRA_CONVERT_H

#include "workspace.h"

#include <SWI-Prolog.h>

bool read_dimension(term_t term, ppl_dimension_type *dimension);

/* Into the workspace's form, with every dimension moved up by `shift`. */
bool read_form(Workspace *workspace, term_t form, ppl_dimension_type shift);

/* Into the workspace's constraints, which it replaces. */
bool read_constraints(Workspace *workspace, term_t list, ppl_dimension_type shift);

bool write_constraints(Workspace *workspace, ppl_const_Polyhedron_t polyhedron, term_t list);
bool write_generator(Workspace *workspace, ppl_const_Generator_t generator, term_t term);
bool write_generators(Workspace *workspace, ppl_const_Polyhedron_t polyhedron, term_t list);

#endif
