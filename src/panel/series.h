/* The polynomial on one panel, as Legendre series. */
#pragma once

#include "panel/rule.h"

/* With t = (x - left) / h - 1 and y the state at the left end,
     u^(j)(x) = sum_{k>=j} y[k] (x - left)^(k-j) / (k-j)!  +  sum_{k < n+4-j} c[j][k] P_k(t).
   The second sum is the (4 - j)-fold integral of sigma = u'''' from the left end. c is zero from there to n + 3. */
typedef struct {
  PetscInt    n;
  PetscReal   left, h;
  PetscScalar y[4], c[5][BVP4_MAX_NODES + 4];
} BVP4Series;

PETSC_INTERN void BVP4SeriesCreate_Private(const BVP4Rule *rule, PetscReal left, PetscReal right, const PetscScalar y[4],
                                           const PetscScalar sigma[], BVP4Series *series);

/* Sets values[k] to u^(j)(x[k]), for j in 0..4. */
PETSC_INTERN void BVP4SeriesEvaluate_Private(const BVP4Series *series, PetscInt j, PetscInt count, const PetscReal x[],
                                             PetscScalar values[]);

/* Moves the Taylor part into the series, so that u^(j) = sum_k c[j][k] P_k(t) and y is zero. Values keep their accuracy relative
   to the largest on the panel, but not to a small one near the left end. */
PETSC_INTERN void BVP4SeriesAbsorbState_Private(BVP4Series *series);
