/* A few steps of the block Arnoldi method on K, from random vectors. Beside an eigenvalue three steps find it, in less time than
   an EPS takes to start; and unlike an EPS, a block of p vectors finds p copies of a multiple one. */
#pragma once

#include "eigen/eigenimpl.h"

typedef struct {
  PetscComplex value;    /* of lambda */
  PetscReal    residual; /* as a change of lambda */
} BVP4Ritz;

/* K V[0 .. m) = V[0 .. size) H, with orthonormal V. Start from zeros; it serves one operator, at any number of shifts. */
typedef struct {
  BVP4Operator *op;
  PetscScalar   shift;
  PetscInt      m, size, capacity;
  Vec          *V;
  PetscScalar  *H, *re, *im; /* H is by columns of `capacity`; the others are work space */
  DS            ds;
  BVP4Ritz     *ritz; /* [m] */
} BVP4Krylov;

/* All are collective. The space will have room for `steps` steps. */
PETSC_INTERN PetscErrorCode BVP4KrylovBegin_Private(BVP4Krylov *krylov, BVP4Eigen eigen, PetscScalar shift, PetscInt block, PetscInt steps);
PETSC_INTERN PetscErrorCode BVP4KrylovDestroy_Private(BVP4Krylov *krylov);

/* Goes on until m is `steps` or the space is invariant, and sets `ritz` unless a solve failed. */
PETSC_INTERN PetscErrorCode BVP4KrylovExtend_Private(BVP4Krylov *krylov, PetscInt steps, PetscBool *solved);

/* Creates the real part (0) or, for one of a pair, the imaginary part (1) of Ritz vector i. */
PETSC_INTERN PetscErrorCode BVP4KrylovCreateVector_Private(BVP4Krylov *krylov, PetscInt i, PetscInt part, Vec *v);
