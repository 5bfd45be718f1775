static const char help[] = "Natural frequencies of a steel cantilever that carries a mass at its tip.\n"
                           "  beam_modes [-tip_mass 20] [-eps_nev 5] [-bvp4_plot modes.svg]\n";

/* EI u'''' = omega^2 mu u on [0, L], with u = u' = 0 at 0, and u'' = 0 and EI u''' = -omega^2 M u at L. The units are SI. */
#include <bvp4eigen.h>

typedef struct {
  PetscReal length, EI, mu, M;
} Beam;

static PetscErrorCode Stiffness(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *beam)
{
  (void)bvp, (void)x;
  for (PetscInt k = 0; k < count; k++) a[4][k] = ((const Beam *)beam)->EI;
  return 0;
}

static PetscErrorCode Mass(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const b[5], void *beam)
{
  (void)bvp, (void)x;
  for (PetscInt k = 0; k < count; k++) b[0][k] = ((const Beam *)beam)->mu;
  return 0;
}

int main(int argc, char *argv[])
{
  Beam      beam = {.length = 3, .EI = 1.68e6, .mu = 18, .M = 20};
  BVP4      bvp;
  BVP4Eigen eigen;
  EPS       eps;
  PetscInt  count;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-tip_mass", &beam.M, NULL));

  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetInterval(bvp, 0, beam.length));
  PetscCall(BVP4SetCoefficients(bvp, Stiffness, &beam));
  PetscCall(BVP4SetCondition(bvp, 0, (PetscScalar[]){1, 0, 0, 0}, NULL, 0));
  PetscCall(BVP4SetCondition(bvp, 1, (PetscScalar[]){0, 1, 0, 0}, NULL, 0));
  PetscCall(BVP4SetCondition(bvp, 2, NULL, (PetscScalar[]){0, 0, 1, 0}, 0));
  PetscCall(BVP4SetCondition(bvp, 3, NULL, (PetscScalar[]){0, 0, 0, beam.EI}, 0));
  PetscCall(BVP4SetErrorIfNotConverged(bvp, PETSC_TRUE));
  PetscCall(BVP4SetFromOptions(bvp));

  PetscCall(BVP4EigenCreate(bvp, &eigen));
  PetscCall(BVP4EigenSetMass(eigen, Mass, &beam));
  PetscCall(BVP4EigenSetConditionMass(eigen, 3, NULL, (PetscScalar[]){-beam.M, 0, 0, 0}));
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(EPSSetDimensions(eps, 5, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(BVP4EigenSetFromOptions(eigen));
  PetscCall(BVP4EigenSolve(eigen));

  PetscCall(BVP4EigenGetConverged(eigen, &count));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%4s %22s %10s %10s\n", "mode", "frequency in Hz", "error", "u at tip"));
  for (PetscInt i = 0; i < count; i++) {
    PetscScalar omega2, tip;
    PetscReal   error;

    PetscCall(BVP4EigenGetEigenvalue(eigen, i, &omega2, NULL));
    PetscCall(BVP4EigenGetErrorEstimate(eigen, i, &error));
    PetscCall(BVP4EigenEvaluate(eigen, i, 0, 1, &beam.length, &tip, NULL));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%4" PetscInt_FMT " %22.15e %10.0e %10.6f\n", i + 1,
                          (double)(PetscSqrtReal(PetscRealPart(omega2)) / (2 * PETSC_PI)), (double)error / 2, (double)PetscRealPart(tip)));
  }

  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(SlepcFinalize());
  return 0;
}
