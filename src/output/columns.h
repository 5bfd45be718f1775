/* Functions of x, and tables of their values. */
#pragma once

#include "output/format.h"
#include <bvp4/types.h>

/* Collective, and each rank passes any points. */
typedef PetscErrorCode BVP4ColumnFn(void *ctx, PetscInt column, BVP4Side side, PetscInt count, const PetscReal x[], PetscScalar values[]);

typedef struct {
  PetscInt           count;
  const char *const *names;
  BVP4ColumnFn      *evaluate;
  void              *ctx;
} BVP4Columns;

/* Where a table is taken: at rank 0's x, or if x is NULL at even points from a to b. */
typedef struct {
  PetscInt         count;
  const PetscReal *x;
  PetscReal        a, b;
  PetscBool        sided; /* of two equal points in a row, the first is taken from the left */
} BVP4Samples;

/* Sets x to `count` of the points, from the one numbered `first`. */
PETSC_INTERN void BVP4SamplePoints_Private(const BVP4Samples *samples, PetscInt first, PetscInt count, PetscReal x[]);

/* Collective. Writes x and the columns to an ASCII or binary viewer. A draw viewer shows the first `drawn` columns. */
PETSC_INTERN PetscErrorCode BVP4ViewColumns_Private(const BVP4Columns *columns, PetscInt drawn, const BVP4Samples *samples,
                                                    PetscViewer viewer);
