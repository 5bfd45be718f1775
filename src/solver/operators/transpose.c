/* The solver's transposed solve, from weights on u and its derivatives at the nodes. */
#include "solver/operators/nodal.h"
#include "solver/results/quantity.h"

/* The arrays of a functional, for the derivatives that a solution in forces does not hold. */
typedef struct {
  PetscScalar *values[4], *slope[4];
  BVP4Buffer   memory;
} Weights;

/* The transpose of solving a typed beam's frame for u''' and u''''. */
static PetscErrorCode ThroughFrames(BVP4 bvp, const PetscScalar *const w[5], const Weights *weights)
{
  const BVP4Reader reader = {.bvp = bvp};
  const PetscInt   n = bvp->mesh->rule->n;

  PetscFunctionBegin;
  for (PetscInt p = 0; p < bvp->mesh->partition.m; p++) {
    BVP4Frame frames[BVP4_MAX_NODES], slopes[BVP4_MAX_NODES];
    PetscReal x[BVP4_MAX_NODES];

    BVP4PanelNodes_Private(bvp->mesh, p, x);
    PetscCall(BVP4ReadFrames_Private(&reader, PETSC_FALSE, PETSC_FALSE, n, x, frames));
    if (w[4]) PetscCall(BVP4ReadFrames_Private(&reader, PETSC_TRUE, PETSC_FALSE, n, x, slopes));
    for (PetscInt k = 0, at = p * n; k < n; k++, at++) {
      const BVP4Frame  *f = &frames[k], *d = w[4] ? &slopes[k] : &(BVP4Frame){0};
      const PetscScalar fourth = w[4] ? w[4][at] / f->c : 0, third = ((w[3] ? w[3][at] : 0) - 2 * f->dc * fourth) / f->c;

      weights->slope[3][at] = fourth;
      weights->values[3][at] = third;
      weights->values[2][at] = -(f->dc * third + (f->P + d->dc) * fourth) / f->c;
      weights->values[1][at] -= f->P * third + d->P * fourth;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The transpose of differentiating the polynomial through u'' on each panel. */
static void ThroughSlopes(const BVP4Mesh *mesh, PetscInt order, const PetscScalar w[], PetscScalar curvature[])
{
  const PetscInt n = mesh->rule->n;

  for (PetscInt c = 0; c < n; c++) {
    PetscScalar unit[BVP4_MAX_NODES] = {0}, column[BVP4_MAX_NODES];

    unit[c] = 1;
    BVP4Interpolate_Private(mesh->rule, 0, 2, unit, order, n, mesh->rule->s, column);
    for (PetscInt p = 0; p < mesh->partition.m; p++) {
      PetscScalar sum = 0;

      for (PetscInt k = 0; k < n; k++) sum += column[k] * w[p * n + k];
      curvature[p * n + c] += sum / PetscPowRealInt(BVP4PanelWidth_Private(mesh, p) / 2, order);
    }
  }
}

static PetscErrorCode ReadHigher(BVP4 bvp, const PetscScalar *const w[5], Weights *weights, BVP4Functional *functional)
{
  const size_t count = (size_t)bvp->mesh->partition.m * bvp->mesh->rule->n;

  PetscFunctionBegin;
  if (bvp->statement.equation) {
    PetscCall(BVP4BufferReserve_Private(&weights->memory, BVP4_ARRAY(weights->values[1], count), BVP4_ARRAY(weights->values[2], count),
                                        BVP4_ARRAY(weights->values[3], count), BVP4_ARRAY(weights->slope[3], count)));
    for (size_t e = 0; e < count; e++) weights->values[1][e] = w[1] ? w[1][e] : 0;
    PetscCall(ThroughFrames(bvp, w, weights));
    for (PetscInt j = 1; j < 4; j++) functional->values[j] = weights->values[j];
    functional->slope[3] = weights->slope[3];
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(BVP4BufferReserve_Private(&weights->memory, BVP4_ARRAY(weights->slope[1], count)));
  for (size_t e = 0; e < count; e++) weights->slope[1][e] = w[2] ? w[2][e] : 0;
  for (PetscInt j = 3; j <= 4; j++)
    if (w[j]) ThroughSlopes(bvp->mesh, j - 2, w[j], weights->slope[1]);
  functional->slope[1] = weights->slope[1];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Solve(BVP4 bvp, const PetscScalar *const w[5], Weights *higher, const BVP4LoadWeights *weights, BVP4Outcome *outcome)
{
  const PetscInt held = BVP4HighestHeld_Private(bvp);
  BVP4Functional functional = {0};

  PetscFunctionBegin;
  for (PetscInt j = 0; j < held; j++) functional.values[j] = w[j];
  functional.slope[held - 1] = w[held];
  if (held < 4 && (w[3] || w[4])) PetscCall(ReadHigher(bvp, w, higher, &functional));
  PetscCall(BVP4FactorsSolveTranspose_Private(&bvp->causal->factors, &bvp->settings.method, &functional, weights, outcome));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The solver takes over a failure, and then tells whether singularity is the cause. */
static PetscErrorCode Judge(BVP4 bvp, const BVP4Outcome *outcome, PetscBool *solved)
{
  BVP4Factors    *factors = &bvp->causal->factors;
  const PetscBool doubtful = (PetscBool)(outcome->reason != BVP4_DIVERGED_MATCH && (bvp->suspect || outcome->reason < 0));

  PetscFunctionBegin;
  if (doubtful && !BVP4Has_Private(bvp, BVP4_HAS_VERDICT)) {
    PetscCall(BVP4FactorsProbe_Private(factors, &bvp->settings.method, outcome, bvp->settings.tol, NULL));
    bvp->singular = factors->singular;
    BVP4Gained_Private(bvp, BVP4_HAS_VERDICT);
  }
  *solved = (PetscBool)(outcome->reason > 0 && !(BVP4Has_Private(bvp, BVP4_HAS_VERDICT) && bvp->singular));
  if (*solved) PetscFunctionReturn(PETSC_SUCCESS);
  BVP4SetOutcome_Private(bvp, outcome);
  PetscCall(BVP4TestIfSuspect_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SolveTranspose_Private(BVP4 bvp, const Vec w[5], const BVP4LoadWeights *weights, PetscBool *solved)
{
  const PetscScalar *entries[5] = {NULL};
  Weights            higher = {0};
  BVP4Outcome        outcome;
  PetscErrorCode     status;

  PetscFunctionBegin;
  PetscCall(BVP4SetUp(bvp));
  for (PetscInt j = 0; j <= 4; j++)
    if (w[j]) PetscCall(VecGetArrayRead(w[j], &entries[j]));
  PetscCall(PetscLogEventBegin(BVP4_Correct, bvp, 0, 0, 0));
  status = Solve(bvp, entries, &higher, weights, &outcome);
  PetscCall(PetscLogEventEnd(BVP4_Correct, bvp, 0, 0, 0));
  PetscCall(BVP4BufferDestroy_Private(&higher.memory));
  for (PetscInt j = 0; j <= 4; j++)
    if (w[j]) PetscCall(VecRestoreArrayRead(w[j], &entries[j]));
  PetscCall(status);
  PetscCall(Judge(bvp, &outcome, solved));
  PetscFunctionReturn(PETSC_SUCCESS);
}
