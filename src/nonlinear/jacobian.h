/* The residual of a system on a grid, and its derivative. Every function that returns an error code is collective. */
#pragma once

#include "nonlinear/grid.h"

/* The derivatives of a row by the states on its two sides, and by the scalars. */
typedef struct {
  PetscScalar y[8], *ds;
} RowWeights;

/* The derivatives of a coupling: by u to u'''' at its `count` points on this rank, times their weights, and by the scalars. */
typedef struct {
  PetscInt     first, count; /* the nodes of an integral; for a value, its panel, and 1 or 0 */
  PetscScalar *y[5], *ds;
} CouplingWeights;

/* It starts as zeros. */
typedef struct {
  PetscScalar     *a[5], *columns; /* the derivatives of the equation by u to u'''' [nodes], and by the scalars [scalar][nodes] */
  RowWeights      *joints, *rows;  /* four for each of this rank's joints; and the conditions */
  CouplingWeights *couplings;
  PetscScalar     *work; /* [1 + scalars][nodes] */
  BVP4Buffer       memory;
} Jacobian;

PETSC_INTERN PetscErrorCode BVP4JacobianReserve_Private(const Grid *grid, Jacobian *J);

/* Sets scalars[] for X, which it expands, and the couplings of J unless that is NULL. `work` has room for the nodes. */
PETSC_INTERN PetscErrorCode BVP4FindScalars_Private(Grid *grid, const PetscScalar X[], Jacobian *J, PetscScalar work[],
                                                    PetscScalar scalars[]);

/* Sets R to the residual at X, but for any row after the system's. J and `noise`, the rounding of R over epsilon, may be NULL. */
PETSC_INTERN PetscErrorCode BVP4Residual_Private(Grid *grid, const PetscScalar X[], PetscScalar R[], Jacobian *J, PetscScalar noise[]);

/* For the last expansion: adds factor times its product with the derivatives by u and the states alone, in the equation, the joints and
   the conditions; and sets what it changes of each coupling directly. */
PETSC_INTERN void           BVP4AddLocalProduct_Private(const Grid *grid, const Jacobian *J, PetscScalar factor, PetscScalar R[]);
PETSC_INTERN PetscErrorCode BVP4CouplingChanges_Private(const Grid *grid, const Jacobian *J, PetscScalar changes[]);

/* R += (the derivatives by scalar k) factor */
PETSC_INTERN void BVP4AddColumn_Private(const Grid *grid, const Jacobian *J, PetscInt k, PetscScalar factor, PetscScalar R[]);

/* R = J D, with zero in any row after the system's. It expands D. */
PETSC_INTERN PetscErrorCode BVP4JacobianApply_Private(Grid *grid, const Jacobian *J, const PetscScalar D[], PetscScalar R[]);

/* J += factor A, in the derivatives by u and the states. */
PETSC_INTERN void BVP4JacobianAdd_Private(const Grid *grid, PetscScalar factor, const Jacobian *A, Jacobian *J);
