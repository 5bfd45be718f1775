/* The panels' systems as PETSc dense matrices, one to a panel, and the kernel's `factor` and `solve` through PETSc's factorizations. */
#pragma once

#include "local/local.h"

/* Creates the matrix A of panel p. */
PETSC_INTERN PetscErrorCode BVP4DenseCreateMatrix_Private(const BVP4Local *local, PetscInt p, Mat *A);

PETSC_INTERN PetscErrorCode BVP4DenseCreate_Private(BVP4Local *local);
PETSC_INTERN PetscErrorCode BVP4DenseDestroy_Private(BVP4Local *local);
/* Solves with `last`, from the values of a block into those of another. Only the last panel's lane is read and written. */
PETSC_INTERN PetscErrorCode BVP4DenseSolveLast_Private(const BVP4Local *local, PetscBool transpose, const PetscScalar in[],
                                                       PetscScalar out[]);
PETSC_INTERN PetscErrorCode BVP4DenseFactor_Private(BVP4Local *local, PetscInt k);
PETSC_INTERN PetscErrorCode BVP4DenseSolve_Private(const BVP4Local *local, PetscInt k, PetscBool transpose, const PetscScalar in[],
                                                   PetscScalar out[]);
