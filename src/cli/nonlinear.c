/* The command, when the problem is not linear or a branch is asked for. */
#include "cli/command.h"
#include <bvp4nonlinear.h>

/* A branch that ends early is shown and written as far as it goes. */
static PetscErrorCode Solve(BVP4 bvp, BVP4Nonlinear nonlinear)
{
  BVP4NonlinearConvergedReason reason;
  const char                  *why;
  PetscInt                     points;

  PetscFunctionBeginUser;
  PetscCall(BVP4NonlinearSetFromOptions(nonlinear));
  PetscCall(BVP4NonlinearSolve(nonlinear));
  PetscCall(BVP4NonlinearGetConvergedReason(nonlinear, &reason));
  PetscCall(BVP4NonlinearGetConvergedReasonString(nonlinear, &why));
  PetscCall(BVP4NonlinearGetBranchSize(nonlinear, &points, NULL));
  if (reason > 0 || points) {
    PetscCall(BVP4CommandCheckUnused());
    if (BVP4CommandWantsText()) PetscCall(BVP4SummaryView(bvp, NULL));
    PetscCall(BVP4CommandCheckPrinted());
    PetscCall(BVP4NonlinearResultsViewFromOptions(nonlinear));
  }
  PetscCheck(reason > 0, PETSC_COMM_WORLD, PETSC_ERR_NOT_CONVERGED, "%s", why);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CommandNonlinear(BVP4 bvp)
{
  BVP4Nonlinear  nonlinear;
  PetscErrorCode error;

  PetscFunctionBeginUser;
  PetscCall(BVP4NonlinearCreate(bvp, &nonlinear));
  error = Solve(bvp, nonlinear);
  PetscCall(BVP4NonlinearDestroy(&nonlinear));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}
