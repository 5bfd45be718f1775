/* Square shell matrices that own a context, which they share with the copies that MatDuplicate() and MatCopy() make. */
#pragma once

#include "compat.h"
#include <petscmat.h>

/* A list of matrices, copies included, that holds no reference to them. It begins as NULL. */
typedef struct BVP4ShellLink *BVP4ShellList;

/* Collective. `destroy` is called on ctx when the last copy goes. The matrices are in `list`, unless it is NULL, while they last. */
PETSC_INTERN PetscErrorCode BVP4ShellCreate_Private(MPI_Comm comm, PetscInt local, PetscInt total,
                                                    PetscErrorCode (*multiply)(Mat, Vec, Vec), void     *ctx,
                                                    PetscErrorCode (*destroy)(void *ctx), BVP4ShellList *list, Mat *A);

/* Takes the place of MatShellGetContext(). `ctx` is the address of a pointer. */
PETSC_INTERN PetscErrorCode BVP4ShellGetContext_Private(Mat A, void *ctx);

/* Raises the PetscObjectState of each matrix, so that whatever was derived from it is made again. */
PETSC_INTERN void BVP4ShellsChanged_Private(BVP4ShellList list);
