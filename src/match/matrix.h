/* A band as a PETSc matrix, and the preconditioner that solves with one. */
#pragma once

#include "match/band.h"
#include <petscksp.h>

/* The number of this rank's rows, and of its columns. */
static inline PetscInt BVP4BandRows_Private(const BVP4Band *band)
{
  return 4 * (band->lanes.m + !band->rank);
}

/* A matrix that multiplies by the band and views its entries, once it is given layouts. It does not own the band, and refuses to work for
   those who hold on to it after BVP4MatDestroyShell_Private(). BVP4MatGetBand_Private() gives NULL for any other matrix. */
PETSC_INTERN PetscErrorCode BVP4MatCreateShell_Private(BVP4Band *band, Mat *A);
PETSC_INTERN PetscErrorCode BVP4MatDestroyShell_Private(Mat *A);
PETSC_INTERN PetscErrorCode BVP4MatGetBand_Private(Mat A, BVP4Band **band);

/* Copies the band to a MATAIJ, which is created if *A is NULL. Column j of each state is multiplied by unit[j]. */
PETSC_INTERN PetscErrorCode BVP4MatAssemble_Private(const BVP4Band *band, const PetscReal unit[4], Mat *A);

/* Makes an assembled copy of such a shell, or of any other matrix. */
PETSC_INTERN PetscErrorCode BVP4MatCopyEntries_Private(Mat A, Mat *copy);

/* Copies an assembled matrix to a band, or raises an error if it has another pattern. */
PETSC_INTERN PetscErrorCode BVP4MatExtract_Private(Mat A, BVP4Band *band);

PETSC_INTERN PetscErrorCode PCCreate_BVP4Band(PC pc);
PETSC_INTERN PetscBool      BVP4IsPCBand_Private(PC pc);

/* KSPSetUp() for an assembled match. A PCLU first gets a package that pivots, unless the user has named one. */
PETSC_INTERN PetscErrorCode BVP4SetUpAssembled_Private(KSP ksp);
