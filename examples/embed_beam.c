static const char help[] = "Solves u'''' + 4u = 4 on [0, 3] between clamped ends: a beam on an elastic foundation.\n";

#include <bvp4.h>

static PetscErrorCode Coefficients(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *ctx)
{
  (void)bvp, (void)x, (void)ctx;
  for (PetscInt k = 0; k < count; k++) a[4][k] = 1, a[0][k] = 4;
  return 0;
}

static PetscErrorCode Load(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], void *ctx)
{
  (void)bvp, (void)x, (void)ctx;
  for (PetscInt k = 0; k < count; k++) f[k] = 4;
  return 0;
}

int main(int argc, char **argv)
{
  const PetscReal x = 1.5;
  BVP4            bvp;
  PetscScalar     u;
  PetscReal       estimate;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetInterval(bvp, 0, 3));
  PetscCall(BVP4SetCoefficients(bvp, Coefficients, NULL));
  PetscCall(BVP4SetRightHandSide(bvp, Load, NULL));
  PetscCall(BVP4SetBoundaryValues(bvp, 0, 0, 0, 0));
  PetscCall(BVP4SetFromOptions(bvp));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
  PetscCall(BVP4Evaluate(bvp, 0, 1, &x, &u)); /* an error if the solve failed */
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "u(1.5): %.16f\nerror estimate: %.1e\n", (double)PetscRealPart(u), (double)estimate));
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(PetscFinalize());
  return 0;
}
