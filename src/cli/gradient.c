/* The command, with -bvp4_gradient. */
#include "cli/command.h"
#if defined(BVP4_HAVE_SLEPC)
  #include <bvp4eigen.h>
#endif

static PetscErrorCode Differentiate(BVP4Gradient gradient, PETSC_UNUSED struct _p_BVP4Eigen *eigen, PetscInt modes)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4GradientSetFromOptions(gradient));
  if (!modes) {
    PetscCall(BVP4GradientCompute(gradient));
    PetscCall(BVP4GradientAddToSummary(gradient));
  }
#if defined(BVP4_HAVE_SLEPC)
  for (PetscInt i = 0; i < modes; i++) {
    PetscCall(BVP4GradientComputeForMode(gradient, eigen, i));
    PetscCall(BVP4GradientAddToSummary(gradient));
  }
#endif
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CommandGradient(BVP4 bvp, struct _p_BVP4Eigen *eigen, PetscInt modes)
{
  BVP4Gradient   gradient;
  PetscBool      wanted;
  PetscErrorCode error;

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsHasName(NULL, NULL, "-bvp4_gradient", &wanted));
  if (!wanted) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4GradientCreate(bvp, &gradient));
  error = Differentiate(gradient, eigen, modes);
  PetscCall(BVP4GradientDestroy(&gradient));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}
