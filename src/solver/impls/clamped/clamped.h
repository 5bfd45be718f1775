/* The algorithm of section 3 of Leeb and Rokhlin, "On the numerical solution of fourth-order linear two-point boundary value problems".

   The solution is u = G sigma + sum_c alpha[c] psi_c on the whole of [a, b], in the terms of green.h. The same form on each panel,
   with a match between the panels, gives an approximate inverse of the equation, which deferred corrections then iterate.
   The paper's conditions fix alpha. Here they are rows of the match and alpha is corrected with sigma, so any four will do. */
#pragma once

#include "equation/faults.h"
#include "solver/bvp4impl.h"
#include "solver/impls/clamped/green.h"

typedef struct {
  PetscInt m, n; /* what the arrays have room for */

  BVP4Outcome outcome;

  /* At the nodes, each [m][n]. a[0], ..., a[3] and f are divided by a[4]. */
  PetscReal   *x;
  PetscScalar *a[5], *f;

  /* The approximate inverse. A panel's unknowns in the match are beta = (u, u, h u', h u') at its left and right ends in turn. */
  PetscScalar *inverse;                    /* [m][n + 4][n]: the columns of A^-1, then the sigma that answers each unit beta */
  PetscReal    edge[2][4][BVP4_MAX_NODES]; /* sigma to the j-th derivative of G sigma at -1 and at 1 */
  Mat          matrix, columns, answers;   /* one panel's A, and the two sides of its solve */
  BVP4Match    match;
  PetscScalar *jumps, *beta; /* the match's right-hand side and solution */

  PetscScalar *sigma, alpha[4];
  PetscScalar *y, *u;                /* the states at the breakpoints, and u at the nodes */
  PetscScalar *residual, defects[4]; /* of the equation at the nodes, and of the conditions */
  PetscScalar *step;                 /* [m][n]: a correction to sigma */
} BVP4_Clamped;

static inline const BVP4Rows *BVP4ClampedEnds_Private(BVP4 bvp)
{
  return &bvp->problem.rows[BVP4_FORM_DERIVATIVES].ends.rows;
}

static inline PetscReal BVP4ClampedHalfWidth_Private(BVP4 bvp, PetscInt i)
{
  return (bvp->mesh->partition.x[i + 1] - bvp->mesh->partition.x[i]) / 2;
}

/* Sections 3.1 and 3.2. `FactorPanels` fills `inverse` and `edge`, and `FactorMatch` then builds and factors the match. */
PETSC_INTERN PetscErrorCode BVP4ClampedFactorPanels_Private(BVP4 bvp);
PETSC_INTERN PetscErrorCode BVP4ClampedFactorMatch_Private(BVP4 bvp, PetscBool *suspect);

/* Adds to sigma and alpha the approximate solution for `residual` and `defects`, unless the match could not be solved. */
PETSC_INTERN PetscErrorCode BVP4ClampedStep_Private(BVP4 bvp, PetscBool *solved);

/* Section 3.3. Solves for f from a zero start, and sets the outcome. */
PETSC_INTERN PetscErrorCode BVP4ClampedIterate_Private(BVP4 bvp);
