/* The sweep that the options ask of a program which only solves. */
#include "sweep/sweepimpl.h"

static PetscErrorCode Run(BVP4Sweep sweep, PetscObject eigen)
{
  PetscFunctionBegin;
  PetscCall(BVP4SweepSetFromOptions(sweep));
  PetscCall(PetscObjectReference(eigen));
  sweep->worker.eigen = (struct _p_BVP4Eigen *)eigen;
  PetscCall(BVP4SweepSolve(sweep));
  PetscCall(BVP4SweepResultsViewFromOptions(sweep));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepFromOptions_Private(BVP4 bvp, PetscObject eigen)
{
  BVP4Sweep      sweep;
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(BVP4SweepCreate(bvp, &sweep));
  error = Run(sweep, eigen);
  PetscCall(BVP4SweepDestroy(&sweep));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}
