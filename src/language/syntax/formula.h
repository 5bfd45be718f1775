/* What is not linear. A form that is multiplied by another in u, or is a function's argument, collapses to one node that holds
   variables. Such nodes may then be the coefficients of other forms. */
#pragma once

#include "language/syntax/form.h"

/* A term without brackets as a node. */
PETSC_INTERN int BVP4TermCollapse_Private(Graph *g, Term term);

/* Pops the form on top as one node, because it is `what`. */
PETSC_INTERN int BVP4FormCollapse_Private(Graph *g, int form, const char *at, const char what[]);

/* Whether a coefficient holds variables, in the terms from `form` on. */
PETSC_INTERN PetscBool BVP4FormHoldsVariables_Private(const Graph *g, int form);

/* Replaces the two forms on top by their product or quotient, whatever they hold. */
PETSC_INTERN void BVP4FormProduct_Private(Graph *g, int first, int second, PetscBool divide);

/* Replaces the form on top by its value at x, or by its integral. It stays a linear form if it is one. */
PETSC_INTERN void BVP4FormulaAt_Private(Graph *g, int form, PetscReal x, int side);
PETSC_INTERN void BVP4FormulaIntegrate_Private(Graph *g, int form, PetscReal from, PetscReal to);
