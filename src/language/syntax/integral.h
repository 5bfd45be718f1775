/* Integrals of functions and of linear forms. */
#pragma once

#include "language/graph/graph.h"

/* To the working precision, or it fails. The limits are finite and ascend. */
PETSC_INTERN PetscScalar BVP4GraphIntegrate_Private(Graph *g, int f, PetscReal from, PetscReal to);
/* Replaces the form on top by its integral. */
PETSC_INTERN void BVP4FormIntegrate_Private(Graph *g, int form, PetscReal from, PetscReal to);
