/* Stopping a long solve at the program's wish. */
#pragma once

#include "compat.h"

PETSC_INTERN void BVP4InterruptSet_Private(int (*check)(void *ctx), void *ctx);

/* Collective. Raises PETSC_ERR_SIG on all ranks if the program's check says so on any. Without a check it does not communicate. */
PETSC_INTERN PetscErrorCode BVP4CheckInterrupt_Private(MPI_Comm comm);
