/* What can be wrong with the samples of an equation. Each rank notes its own, and all raise the error together. */
#pragma once

#include "equation/equation.h"

/* The first place of each fault on this rank, or PETSC_MAX_REAL. */
typedef struct {
  PetscReal coefficient[BVP4_TERMS], load[4]; /* is not finite */
  PetscReal zero, negative, positive;         /* a4 is so */
} BVP4Faults;

PETSC_INTERN BVP4Faults BVP4NoFaults_Private(void);

/* Either a or f may be NULL. */
PETSC_INTERN void BVP4FaultsNote_Private(BVP4Faults *faults, BVP4Form form, PetscInt count, const PetscReal x[],
                                         PetscScalar *const a[BVP4_TERMS], PetscScalar *const f[4]);

/* Collective. Raises the failure of a callback, or else the first fault, if there is any. */
PETSC_INTERN PetscErrorCode BVP4FaultsRaise_Private(const BVP4Equation *equation, const BVP4Partition *partition, BVP4Faults *faults);

/* Collective. If *failure is set on some rank, clears it and returns an error on all. */
PETSC_INTERN PetscErrorCode BVP4RaiseFailure_Private(MPI_Comm comm, PetscErrorCode *failure);
