static const char help[] =
  "Wave speeds c of small disturbances to plane Poiseuille flow; a wave grows if Im c > 0. Needs complex scalars.\n"
  "  orr_sommerfeld [-reynolds 10000] [-k 1] [-eps_target 0.24] [-eps_nev 4] [-bvp4_plot modes.svg]\n";

/* For the flow U = 1 - x^2 between walls at -1 and 1, and the stream function u(x) exp(i k (z - c t)),
     (D^2 - k^2)^2 u / (i k Re) - U (D^2 - k^2) u + U'' u = -c (D^2 - k^2) u,     u = u' = 0 at the walls. */
#include <bvp4eigen.h>

#if defined(PETSC_USE_COMPLEX)
typedef struct {
  PetscReal reynolds, k;
} Flow;

static PetscErrorCode LeftSide(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *ctx)
{
  const Flow       *flow = (const Flow *)ctx;
  const PetscScalar viscous = 1 / (PETSC_i * flow->k * flow->reynolds);
  const PetscReal   k2 = flow->k * flow->k;

  (void)bvp;
  for (PetscInt p = 0; p < count; p++) {
    const PetscReal U = 1 - x[p] * x[p];

    a[4][p] = viscous;
    a[2][p] = -2 * k2 * viscous - U;
    a[0][p] = k2 * k2 * viscous + k2 * U - 2;
  }
  return 0;
}

static PetscErrorCode RightSide(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const b[5], void *flow)
{
  (void)bvp, (void)x;
  for (PetscInt p = 0; p < count; p++) {
    b[2][p] = -1;
    b[0][p] = PetscSqr(((const Flow *)flow)->k);
  }
  return 0;
}

int main(int argc, char *argv[])
{
  Flow      flow = {.reynolds = 10000, .k = 1};
  BVP4      bvp;
  BVP4Eigen eigen;
  EPS       eps;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-reynolds", &flow.reynolds, NULL));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-k", &flow.k, NULL));

  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetInterval(bvp, -1, 1));
  PetscCall(BVP4SetCoefficients(bvp, LeftSide, &flow));
  PetscCall(BVP4SetBoundaryValues(bvp, 0, 0, 0, 0));
  PetscCall(BVP4SetErrorIfNotConverged(bvp, PETSC_TRUE));
  PetscCall(BVP4SetFromOptions(bvp));

  PetscCall(BVP4EigenCreate(bvp, &eigen));
  PetscCall(BVP4EigenSetMass(eigen, RightSide, &flow));
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(EPSSetTarget(eps, 0.24));
  PetscCall(EPSSetDimensions(eps, 4, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(BVP4EigenSetFromOptions(eigen));
  PetscCall(BVP4EigenSolve(eigen));
  PetscCall(BVP4EigenSummaryView(eigen, NULL));

  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(SlepcFinalize());
  return 0;
}
#else
int main(int argc, char *argv[])
{
  PetscCall(SlepcInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscFPrintf(PETSC_COMM_WORLD, PETSC_STDERR, "error: this equation needs complex scalars: build with make VARIANT=complex\n"));
  PetscCall(SlepcFinalize());
  return 1;
}
#endif
