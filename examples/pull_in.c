static const char help[] = "Finds the voltage at which a clamped microbeam, u'''' = V / (1 - u)^2, snaps to its electrode.\n";

#include <bvp4nonlinear.h>

/* The constant of the continuation comes in constants[0]. */
static PetscErrorCode Electrostatic(BVP4Nonlinear nonlinear, PetscInt count, const PetscReal x[], const PetscScalar *const u[5],
                                    const PetscScalar constants[], PetscScalar F[], PetscScalar *const dF[], void *ctx)
{
  (void)nonlinear, (void)x, (void)ctx;
  for (PetscInt k = 0; k < count; k++) {
    const PetscScalar gap = 1 - u[0][k], pull = constants[0] / (gap * gap);

    F[k] = u[4][k] - pull;
    if (dF) dF[4][k] = 1, dF[0][k] = -2 * pull / gap;
  }
  return 0;
}

int main(int argc, char **argv)
{
  BVP4             bvp;
  BVP4Nonlinear    nonlinear;
  const PetscReal *folds;
  PetscInt         count;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetInterval(bvp, 0, 1));
  PetscCall(BVP4SetConditions(bvp, "clamped(0); clamped(1)"));
  PetscCall(BVP4SetDefinitions(bvp, "V = 0"));
  PetscCall(BVP4SetErrorIfNotConverged(bvp, PETSC_TRUE));
  PetscCall(BVP4SetFromOptions(bvp));

  PetscCall(BVP4NonlinearCreate(bvp, &nonlinear));
  PetscCall(BVP4NonlinearSetFunction(nonlinear, Electrostatic, PETSC_TRUE, NULL, NULL));
  PetscCall(BVP4NonlinearSetContinuation(nonlinear, "V", 40, 100));
  PetscCall(BVP4NonlinearSetFromOptions(nonlinear));
  PetscCall(BVP4NonlinearSolve(nonlinear));
  PetscCall(BVP4NonlinearGetBranchPoints(nonlinear, BVP4_BRANCH_FOLD, &count, &folds));
  for (PetscInt k = 0; k < count; k++) PetscCall(PetscPrintf(PETSC_COMM_WORLD, "pull-in at V = %.15g\n", (double)folds[k]));

  PetscCall(BVP4NonlinearDestroy(&nonlinear));
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(PetscFinalize());
  return 0;
}
