#include "solver/typed.h"

enum {
  EVEN = 24,
  CROWDED = 20, /* toward each end */
  POINTS = EVEN + 2 * CROWDED
};

PetscErrorCode TypedCreate(const Typed *typed, const char options[], BVP4 *bvp)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  PetscCall(BVP4SetIntervalText(*bvp, typed->interval));
  PetscCall(BVP4SetEquation(*bvp, typed->equation));
  PetscCall(BVP4SetConditions(*bvp, typed->conditions));
  PetscCall(ApplyOptions(*bvp, options));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Evaluates a formula, as the right-hand side of a problem that is never solved. */
static PetscErrorCode Formula(const Typed *typed, const char formula[], const PetscReal x[], PetscScalar values[])
{
  char equation[512];
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(PetscSNPrintf(equation, sizeof(equation), "u'''' = %s", formula));
  PetscCall(BVP4Create(PETSC_COMM_SELF, &bvp));
  PetscCall(BVP4SetIntervalText(bvp, typed->interval));
  PetscCall(BVP4SetEquation(bvp, equation));
  PetscCall(BVP4SetConditions(bvp, "periodic"));
  PetscCall(BVP4SetUp(bvp));
  PetscCall(BVP4ComputeRightHandSide(bvp, POINTS, x, values));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TrueError(const Typed *typed, BVP4 bvp, PetscReal *worst)
{
  PetscReal   a, b, x[POINTS];
  PetscScalar found[POINTS], exact[POINTS];

  PetscFunctionBeginUser;
  PetscCall(BVP4GetInterval(bvp, &a, &b));
  for (PetscInt k = 0; k < EVEN; k++) x[k] = a + (b - a) * (2 * k + 1) / (2 * EVEN);
  for (PetscInt k = 0; k < CROWDED; k++) {
    x[EVEN + 2 * k] = a + (b - a) * PetscPowRealInt(3, -4 - k);
    x[EVEN + 2 * k + 1] = b - (b - a) * PetscPowRealInt(3, -4 - k);
  }
  *worst = 0;
  for (PetscInt j = 0; j <= 2; j += 2) {
    PetscReal error = 0, largest = 0;

    PetscCall(BVP4Evaluate(bvp, j, POINTS, x, found));
    PetscCall(Formula(typed, j ? typed->d2u : typed->u, x, exact));
    for (PetscInt k = 0; k < POINTS; k++) {
      Expect(!PetscIsInfOrNanScalar(found[k] - exact[k]));
      error = PetscMax(error, PetscAbsScalar(found[k] - exact[k]));
      largest = PetscMax(largest, PetscAbsScalar(exact[k]));
    }
    *worst = PetscMax(*worst, error / largest);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode TypedSolve(const Typed *typed, BVP4 bvp, Outcome *outcome)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetErrorEstimate(bvp, &outcome->estimate));
  PetscCall(BVP4GetConvergedReason(bvp, &outcome->reason));
  PetscCall(BVP4GetPanelCount(bvp, &outcome->panels));
  outcome->error = (PetscReal)INFINITY;
  if (outcome->reason < 0 || !typed->u) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(TrueError(typed, bvp, &outcome->error));
  PetscCheck(outcome->error <= 45 * PETSC_MACHINE_EPSILON + 10 * outcome->estimate, PETSC_COMM_SELF, PETSC_ERR_PLIB,
             "%s: the error is %g, but estimated as %g", typed->equation, (double)outcome->error, (double)outcome->estimate);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode TypedRun(const Typed *typed, const char options[], Outcome *outcome)
{
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(typed, options, &bvp));
  PetscCall(TypedSolve(typed, bvp, outcome));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}
