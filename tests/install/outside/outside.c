/* A user's program. It solves u'''' = 384 between clamped ends on [0, 1], so u = 16 x^2 (1 - x)^2 and u(1/2) = 1. It also calls
   MPI, and SLEPc if bvp4 has it, to show that bvp4's target or flags bring those along. */
#include <bvp4.h>
#if defined(BVP4_HAVE_SLEPC)
  #include <bvp4eigen.h>
#endif

static PetscErrorCode Coefficients(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *ctx)
{
  (void)bvp, (void)x, (void)ctx;
  for (PetscInt k = 0; k < count; k++) a[4][k] = 1;
  return 0;
}

static PetscErrorCode Load(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], void *ctx)
{
  (void)bvp, (void)x, (void)ctx;
  for (PetscInt k = 0; k < count; k++) f[k] = 384;
  return 0;
}

int main(int argc, char **argv)
{
  const PetscReal middle = 0.5;
  BVP4            bvp;
  PetscScalar     u;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
#if defined(BVP4_HAVE_SLEPC)
  char version[256];
  PetscCall(SlepcGetVersion(version, sizeof(version)));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "with SLEPc\n"));
#endif
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetInterval(bvp, 0, 1));
  PetscCall(BVP4SetCoefficients(bvp, Coefficients, NULL));
  PetscCall(BVP4SetRightHandSide(bvp, Load, NULL));
  PetscCall(BVP4SetBoundaryValues(bvp, 0, 0, 0, 0));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4Evaluate(bvp, 0, 1, &middle, &u));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "u(1/2) = %.17g\n", (double)PetscRealPart(u)));
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(PetscFinalize());
  return 0;
}
