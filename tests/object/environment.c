/* A program that traps floating-point exceptions, or with -comma has a locale with a decimal comma, keeps them and can use bvp4. */
#include "object/fixture.h"
#include "panel/environment.h"

static PetscErrorCode TestTraps(void)
{
  const PetscReal x[2] = {0, 1};
  PetscScalar     values[2];
  PetscReal       estimate;
  BVP4            bvp;

  PetscFunctionBeginUser;
  PetscCall(PetscFPTrapPush(PETSC_FP_TRAP_ON));
  const PetscBool trapping = BVP4MayTrap_Private(); /* not every processor can */
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetInterval(bvp, 0, 1));
  PetscCall(BVP4SetConditions(bvp, "u(0) = 0; u'(0) = 0; u(1) = 1; u'(1) = 4"));
  PetscCall(BVP4SetEquation(bvp, "u'''' = sqrt(x - 2)/(x - x)"));
  ExpectError(BVP4Solve(bvp), "");
  Expect(BVP4MayTrap_Private() == trapping);
  PetscCall(BVP4SetEquation(bvp, "u'''' + u/x = 24 + x^3"));
  for (BVP4LocalType local = BVP4_LOCAL_BATCHED; local <= BVP4_LOCAL_QR; local++) {
    PetscCall(BVP4SetLocalType(bvp, local));
    PetscCall(BVP4Solve(bvp));
    PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
    PetscCall(BVP4Evaluate(bvp, 2, 2, x, values));
    ExpectSmall(PetscAbsScalar(values[1] - 12), 12 * TOLERANCE); /* u = x^4 */
  }
  PetscCall(BVP4SetEquation(bvp, "u'''' = 1/sqrt(x)"));
  PetscCall(BVP4SetUp(bvp));
  PetscCall(BVP4ComputeRightHandSide(bvp, 2, x, values));
  Expect(BVP4MayTrap_Private() == trapping);
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(PetscFPTrapPop());
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestDecimalComma(void)
{
  PetscReal tol;
  BVP4      bvp;
  KSP       ksp;

  PetscFunctionBeginUser;
  Expect(setlocale(LC_NUMERIC, "") && strtod("0,5", NULL) == 0.5);
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(ApplyOptions(bvp, "-bvp4_tol 0.0009765625 -bvp4_match_ksp_type gmres -bvp4_match_ksp_rtol 0.25"));
  PetscCall(BVP4GetTolerances(bvp, &tol, NULL));
  Expect(1024 * tol == 1);
  PetscCall(BVP4GetMatchKSP(bvp, &ksp));
  PetscCall(KSPGetTolerances(ksp, &tol, NULL, NULL, NULL));
  Expect(4 * tol == 1);
  ExpectError(ApplyOptions(bvp, "-bvp4_tol 0,001"), "needs a finite number");
  Expect(strtod("0,5", NULL) == 0.5);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscBool comma;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-comma", &comma));
  PetscCall(comma ? TestDecimalComma() : TestTraps());
  PetscCall(PetscFinalize());
  return 0;
}
