/* The gradient that the options ask for, in the summaries of any program. */
#include "gradient/gradientimpl.h"
#if defined(BVP4_HAVE_SLEPC)
  #include <bvp4eigen.h>
#endif

static PetscErrorCode Run(BVP4Gradient gradient, PetscObject eigen)
{
  PetscFunctionBegin;
  PetscCall(BVP4GradientSetFromOptions(gradient));
  if (!gradient->result) PetscFunctionReturn(PETSC_SUCCESS);
  if (!eigen) {
    PetscCall(BVP4GradientCompute(gradient));
    PetscCall(BVP4GradientAddToSummary(gradient));
  }
#if defined(BVP4_HAVE_SLEPC)
  PetscInt modes = 0;

  if (eigen) PetscCall(BVP4EigenGetConverged((BVP4Eigen)eigen, &modes));
  for (PetscInt i = 0; i < modes; i++) {
    PetscCall(BVP4GradientComputeForMode(gradient, (BVP4Eigen)eigen, i));
    PetscCall(BVP4GradientAddToSummary(gradient));
  }
#endif
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GradientFromOptions_Private(BVP4 bvp, PetscObject eigen)
{
  BVP4Gradient   gradient;
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(BVP4GradientCreate(bvp, &gradient));
  error = Run(gradient, eigen);
  PetscCall(BVP4GradientDestroy(&gradient));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}
