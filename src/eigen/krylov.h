/* A few steps of the block Arnoldi method on K, from random vectors. Beside an eigenvalue three solves find it, in less time than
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
  PetscReal     tol; /* of the solves; 0 at each beginning */
  PetscInt      m, size, capacity;
  PetscInt      given; /* 1 if the first vector is not random, else 0 */
  Vec          *V;
  PetscScalar  *H, *re, *im; /* H is by columns of `capacity`; the others are work space */
  DS            ds;
  BVP4Ritz     *ritz; /* [m] */
} BVP4Krylov;

/* Sets the entries to real numbers in (-1, 1), which keep the arithmetic of a real problem real. */
PETSC_INTERN PetscErrorCode BVP4EigenSetRandom_Private(BVP4Eigen eigen, Vec v);

/* All are collective. The block is `start`, unless that is NULL, and random vectors. The space will have room for `steps` steps. */
PETSC_INTERN PetscErrorCode BVP4KrylovBegin_Private(BVP4Krylov *krylov, BVP4Eigen eigen, PetscScalar shift, Vec start, PetscInt block,
                                                    PetscInt steps);
PETSC_INTERN PetscErrorCode BVP4KrylovDestroy_Private(BVP4Krylov *krylov);

/* Before the first step, at a shift that is far nearer the wanted values than any other: turns the block toward them by inverse
   iteration with uncorrected solves. Vectors after the first `needed` are dropped once they find nothing as near. A `start` is
   left as it is, and taken to belong to an eigenvalue at the distance `offset`. */
PETSC_INTERN PetscErrorCode BVP4KrylovWarm_Private(BVP4Krylov *krylov, PetscInt needed, PetscReal offset, PetscInt steps,
                                                   PetscBool *solved);

/* After one step from one vector: begins again from K times that vector. */
PETSC_INTERN PetscErrorCode BVP4KrylovRestart_Private(BVP4Krylov *krylov);

/* Goes on until m is `steps` or the space is invariant, and sets `ritz` unless a solve failed. */
PETSC_INTERN PetscErrorCode BVP4KrylovExtend_Private(BVP4Krylov *krylov, PetscInt steps, PetscBool *solved);

/* Creates the real part (0) or, for one of a pair, the imaginary part (1) of Ritz vector i, if m > 1. */
PETSC_INTERN PetscErrorCode BVP4KrylovCreateVector_Private(BVP4Krylov *krylov, PetscInt i, PetscInt part, Vec *v);
