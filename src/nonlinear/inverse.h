/* Solves with a Jacobian.

   Its core is a linear problem for the Factors: the equation, the joints and four conditions, with the scalars held. Each scalar adds a
   column. Each coupling and each other condition adds a dense row, as does the anchor of a continuation. Where fewer than four conditions
   stand at the ends, the core takes others in their place, whose values are further columns. Block elimination leaves a small dense
   system. Every function that returns an error code is collective. */
#pragma once

#include "nonlinear/jacobian.h"

enum {
  MOST_COLUMNS = BVP4_MAX_SCALARS + 4
};

/* The row after the system's: the sum of weights[e] u at the nodes, and of `constant` times the last constant. */
typedef struct {
  PetscScalar *weights, constant;
} Anchor;

/* It starts as zeros, but for the first two members. */
typedef struct {
  KSP        ksp;
  BVP4Method method;

  Grid           *grid;
  const Jacobian *J;
  const Anchor   *anchor;  /* or NULL */
  PetscBool       chosen;  /* once it is, `core` stays, so that determinants can be compared */
  PetscInt        core[4]; /* its conditions; -1 - j stands for component j of the states at the two ends */
  PetscInt        columns, dense_rows[MOST_COLUMNS];
  PetscBool       valid;  /* the Jacobian is finite, and its leading coefficient keeps one sign */
  PetscBool       solved; /* no solve has failed since the last factoring */

  BVP4Conditions conditions;
  BVP4Factors    factors;
  BVP4Solution   solution;
  PetscScalar   *basis, *dense, *work[2]; /* the core's answer to each column; and the factors of the dense system */
  PetscReal     *scales;                  /* of its rows */
  PetscBLASInt   pivots[MOST_COLUMNS];
  BVP4Buffer     memory;
} Inverse;

/* It keeps the pointers. */
PETSC_INTERN PetscErrorCode BVP4InverseFactor_Private(Inverse *inverse, Grid *grid, const Jacobian *J, const Anchor *anchor);
PETSC_INTERN PetscErrorCode BVP4InverseDestroy_Private(Inverse *inverse);

/* R = J D with the anchor; and D = J^-1 R, or zero if that fails. Both leave another expansion in the grid. */
PETSC_INTERN PetscErrorCode BVP4InverseMultiply_Private(const Inverse *inverse, const PetscScalar D[], PetscScalar R[]);
PETSC_INTERN PetscErrorCode BVP4InverseSolve_Private(Inverse *inverse, const PetscScalar R[], PetscScalar D[]);

/* The same without corrections, where only the size of D matters and a solve has already shown that the factors are good. */
PETSC_INTERN PetscErrorCode BVP4InverseGauge_Private(Inverse *inverse, const PetscScalar R[], PetscScalar D[]);

/* Not collective. What a core with columns adds to the coefficient of u at a node. */
PETSC_INTERN PetscReal BVP4InverseShift_Private(const Inverse *inverse, PetscInt node);

/* The anchor's row for the last expansion, which is that of X. */
PETSC_INTERN PetscErrorCode BVP4AnchorValue_Private(const Grid *grid, const Anchor *anchor, const PetscScalar X[], PetscScalar *value);

/* determinant.c. The sign of the determinant, up to a factor that depends on the choice of the core alone; 0 if it is not real. */
PETSC_INTERN PetscErrorCode BVP4InverseSign_Private(const Inverse *inverse, int *sign);
