/* The command, when lambda occurs in the problem. */
#include "cli/command.h"

#if defined(BVP4_HAVE_SLEPC)
  #include <bvp4eigen.h>

/* Those eigenvalues that were found are shown even if they are too few. */
static PetscErrorCode Solve(BVP4Eigen eigen)
{
  BVP4EigenConvergedReason reason;
  const char              *why;
  PetscInt                 nconv;

  PetscFunctionBeginUser;
  PetscCall(BVP4EigenSetFromOptions(eigen));
  PetscCall(BVP4EigenSolve(eigen));
  PetscCall(BVP4EigenGetConvergedReason(eigen, &reason));
  PetscCall(BVP4EigenGetConvergedReasonString(eigen, &why));
  PetscCall(BVP4EigenGetConverged(eigen, &nconv));
  if (reason > 0) PetscCall(BVP4CommandCheckUnused());
  if (nconv && BVP4CommandWantsText()) PetscCall(BVP4EigenSummaryView(eigen, NULL));
  PetscCheck(reason > 0, PetscObjectComm((PetscObject)eigen), PETSC_ERR_NOT_CONVERGED, "%s", why);
  PetscCall(BVP4CommandCheckPrinted());
  PetscCall(BVP4EigenSolutionViewFromOptions(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CommandEigen(BVP4 bvp, int *status)
{
  BVP4Eigen      eigen;
  PetscErrorCode error;

  PetscFunctionBeginUser;
  PetscCall(BVP4EigenCreate(bvp, &eigen));
  error = Solve(eigen);
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(error);
  *status = BVP4_EXIT_SOLVED;
  PetscFunctionReturn(PETSC_SUCCESS);
}
#endif
