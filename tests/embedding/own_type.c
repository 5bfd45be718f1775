/* A user's own type, written against the public headers. It solves a4 u'''' = f for constant a4 and f between clamped ends. */
#include "embedding/vectors.h"

typedef struct {
  PetscScalar load;
  PetscInt    solves, destroyed;
} Tally;

static Tally tally;

/* The j-th derivative of load * x^2 (1 - x)^2 / 24. */
static PetscScalar Quartic(void *ctx, PetscInt j, PetscReal x)
{
  const PetscReal d[5] = {x * x * (1 - x) * (1 - x), x * (2 + x * (4 * x - 6)), 2 + 12 * x * (x - 1), 24 * x - 12, 24};

  return *(PetscScalar *)ctx * d[j] / 24;
}

static PetscErrorCode Solve(BVP4 bvp, PetscScalar y[], PetscScalar sigma[], BVP4ConvergedReason *reason, void *ctx)
{
  const PetscReal    middle = 0.5, *x;
  Tally             *own = (Tally *)ctx;
  PetscScalar        values[5], f, value;
  PetscScalar *const a[5] = {values, values + 1, values + 2, values + 3, values + 4};
  PetscInt           m, n;

  PetscFunctionBeginUser;
  own->solves++;
  PetscCall(BVP4GetPartition(bvp, NULL, &m, &x));
  PetscCall(BVP4GetNodeCount(bvp, &n));
  PetscCall(BVP4ComputeCoefficients(bvp, 1, &middle, a));
  PetscCall(BVP4ComputeRightHandSide(bvp, 1, &middle, &f));
  PetscCall(BVP4GetCondition(bvp, 0, NULL, NULL, &value));
  own->load = f / values[4];
  for (PetscInt i = 0; i < 4 * (m + 1); i++) y[i] = Quartic(&own->load, i % 4, x[i / 4]);
  for (PetscInt i = 0; i < m * n; i++) sigma[i] = own->load;
  *reason = value == 0 ? BVP4_CONVERGED_TOL : BVP4_DIVERGED_CORRECTION;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Destroy(void **ctx)
{
  ((Tally *)*ctx)->destroyed++;
  return PETSC_SUCCESS;
}

static PetscErrorCode Create(BVP4 bvp)
{
  return BVP4SetTypeMethods(bvp, Solve, Destroy, &tally);
}

static PetscErrorCode CreateNothing(BVP4 bvp)
{
  (void)bvp;
  return PETSC_SUCCESS;
}

static PetscErrorCode TestSolution(BVP4 bvp)
{
  const PetscReal x[3] = {0.9, 0.5, 1};
  PetscScalar     load = 384, u[3];
  PetscReal       estimate;
  Vec             v, exact;

  PetscFunctionBeginUser;
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4CreateNodalVec(bvp, &v));
  for (PetscInt j = 0; j < 5; j++) {
    PetscCall(BVP4Evaluate(bvp, j, 3, x, u));
    for (PetscInt k = 0; k < 3; k++) ExpectSmall(PetscAbsScalar(u[k] - Quartic(&load, j, x[k])), TOLERANCE * PetscPowRealInt(4, j));
    PetscCall(BVP4EvaluateAtNodes(bvp, j, v));
    PetscCall(CreateSamples(bvp, Quartic, &load, j, &exact));
    PetscCall(ExpectClose(v, exact));
    PetscCall(VecDestroy(&exact));
  }
  PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
  ExpectSmall(estimate, TOLERANCE);
  PetscCall(VecDestroy(&v));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  BVP4                bvp;
  BVP4Type            type;
  BVP4ConvergedReason reason;
  PetscReal           estimate;
  Mat                 S;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(BVP4Register("quartic", Create)); /* before the first BVP4Create() */
  PetscCall(BVP4Register("empty", CreateNothing));
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(ApplyOptions(bvp, "-bvp4_type quartic -bvp4_interval 0,1 -bvp4_equation 2*u''''=768 -bvp4_conditions clamped(0);clamped(1)"));
  PetscCall(BVP4GetType(bvp, &type));
  Expect(!strcmp(type, "quartic"));
  ExpectError(BVP4Solve(bvp), "-bvp4_m");
  for (PetscInt m = 2; m <= 5; m += 3) {
    PetscCall(BVP4SetPanelCount(bvp, m));
    PetscCall(TestSolution(bvp));
  }
  Expect(tally.solves == 2);
  ExpectError(BVP4CreateSolutionOperator(bvp, 0, &S), "quartic");

  /* The type ignores a0. The true solution is below 384 / 40000 plus an overshoot, and the type's reaches 1. */
  PetscCall(BVP4SetEquation(bvp, "u'''' + 40000*u = 384"));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
  Expect(estimate > 0.9);

  PetscCall(BVP4SetBoundaryValues(bvp, 1, 0, 0, 0));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetConvergedReason(bvp, &reason));
  Expect(reason == BVP4_DIVERGED_CORRECTION);

  PetscCall(BVP4SetType(bvp, BVP4CAUSAL));
  Expect(tally.destroyed == 1);
  PetscCall(BVP4SetEquation(bvp, "u'''' = 384"));
  PetscCall(BVP4SetBoundaryValues(bvp, 0, 0, 0, 0));
  PetscCall(TestSolution(bvp));
  ExpectError(BVP4SetType(bvp, "empty") || BVP4Solve(bvp), "BVP4SetTypeMethods");
  PetscCall(BVP4SetType(bvp, "quartic"));
  PetscCall(BVP4Destroy(&bvp));
  Expect(tally.solves == 4 && tally.destroyed == 2);
  PetscCall(PetscFinalize());
  return 0;
}
