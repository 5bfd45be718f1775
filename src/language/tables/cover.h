/* What is not known of a given function: a table beyond its rows, and the derivatives of a callback. Either is refused where it is used. */
#pragma once

#include "language/graph/given.h"

/* Fails if a root uses a table beyond its rows somewhere between two places. A factor that is a step switches a table off. */
PETSC_INTERN void BVP4CoverTables_Private(Graph *g, int nroots, const int roots[], PetscReal from, PetscReal to);
/* Fails if a root holds the derivative of a callback. */
PETSC_INTERN void BVP4CoverSlopes_Private(Graph *g, int nroots, const int roots[]);
/* f at a place in the interval, with both checks. On the first or last row of a table, it is the limit from the side that is known. */
PETSC_INTERN PetscScalar BVP4CoverSample_Private(Graph *g, int f, PetscBool from_left, PetscReal x);

/* The two failures. */
PETSC_INTERN void BVP4CoverFail_Private(Graph *g, const Given *given, PetscReal from, PetscReal to);
PETSC_INTERN void BVP4CoverFailSlope_Private(Graph *g, const Given *given);
