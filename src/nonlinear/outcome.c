/* The outcome of the last solve. */
#include "nonlinear/nonlinearimpl.h"

PetscErrorCode BVP4NonlinearConclude_Private(BVP4Nonlinear nonlinear, BVP4NonlinearConvergedReason reason, const char format[], ...)
{
  va_list arguments;

  nonlinear->reason = reason;
  va_start(arguments, format);
  (void)vsnprintf(nonlinear->why, sizeof(nonlinear->why), format,
                  arguments); // NOLINT(clang-analyzer-valist.Uninitialized): it was just started
  va_end(arguments);
  return PETSC_SUCCESS;
}

PetscErrorCode BVP4NonlinearForget_Private(BVP4Nonlinear nonlinear)
{
  PetscFunctionBegin;
  for (; nonlinear->nunknowns; nonlinear->nunknowns--) PetscCall(PetscFree(nonlinear->names[nonlinear->nunknowns - 1]));
  for (PetscInt kind = 0; kind < 2; kind++) {
    PetscCall(PetscFree(nonlinear->points[kind].values));
    nonlinear->points[kind].count = 0;
  }
  PetscCall(BVP4RecordsDestroy_Private(&nonlinear->branch));
  nonlinear->has_solution = PETSC_FALSE;
  nonlinear->steps = nonlinear->stages = 0;
  PetscCall(BVP4NonlinearConclude_Private(nonlinear, BVP4_NONLINEAR_CONVERGED_ITERATING, "There has been no call of BVP4NonlinearSolve()"));
  PetscFunctionReturn(PETSC_SUCCESS);
}
