/* A function that is a polynomial of degree n + 3 on each panel of a partition. */
#pragma once

#include "panel/partition.h"
#include "panel/series.h"

/* It owns nothing. y[4 i + j] is u^(j) at the left end of this rank's panel i, and sigma[n i + k] is u'''' at its node k.
   On the last rank with panels, y[4 m + j] is u^(j)(b). */
typedef struct {
  const BVP4Partition *partition;
  const BVP4Rule      *rule;
  const PetscScalar   *y, *sigma;
} BVP4Piecewise;

static inline void BVP4PiecewiseSeries_Private(const BVP4Piecewise *u, PetscInt i, BVP4Series *series)
{
  BVP4SeriesCreate_Private(u->rule, u->partition->x[i], u->partition->x[i + 1], u->y + 4 * i, u->sigma + (size_t)u->rule->n * i, series);
}

/* Collective; each rank passes any points. Sets values[k] to u^(j)(x[k]), on a breakpoint from the left or the right.
   A point outside the interval by more than rounding raises an error on all ranks. */
PETSC_INTERN PetscErrorCode BVP4PiecewiseEvaluate_Private(const BVP4Piecewise *u, PetscInt j, PetscBool from_left, PetscInt count,
                                                          const PetscReal x[], PetscScalar values[]);
