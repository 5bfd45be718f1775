/* The panel at an end where a4 vanishes. */
#include "solver/impls/causal/causal.h"

#define NUDGE (100 * PETSC_SQRT_MACHINE_EPSILON) /* a relative change of the operator */

/* Whether |a_j| distance^(4-j) reaches 1 at the node for some j: whether solutions can vary within that distance of it. */
static PetscBool VariesWithin(const BVP4Local *local, PetscInt p, PetscInt node, PetscReal distance)
{
  PetscReal sum = 0;

  for (PetscInt j = 0; j < 4; j++)
    sum = (sum + PetscAbsScalar(BVP4CausalCoefficient_Private(local, p, j)[node * local->lanes.width])) * distance;
  return (PetscBool)(sum >= 1);
}

/* At a regular singular point the rate is c / distance, and the second node is five times as far as the first. */
PetscBool BVP4CausalEndsSingular_Private(BVP4 bvp, PetscInt p)
{
  const BVP4Local     *local = &((BVP4_Causal *)bvp->data)->local;
  const BVP4Partition *partition = &bvp->mesh.partition;
  const PetscInt       n = local->rule->n, width = local->lanes.width;
  const PetscReal      h = (partition->x[p + 1] - partition->x[p]) / 2;

  for (PetscInt end = 0; end < 2; end++) {
    const PetscInt outer = end ? n - 1 : 0, next = end ? n - 2 : 1;

    if (partition->x[p + end] != (end ? partition->b : partition->a) || !VariesWithin(local, p, outer, 4 * h * local->rule->s[0]) ||
        VariesWithin(local, p, n - 1 - outer, 2 * h / n))
      continue;
    for (PetscInt j = 0; j < 4; j++) {
      const PetscScalar *a = BVP4CausalCoefficient_Private(local, p, j);

      if (PetscAbsScalar(a[outer * width]) > 3 * PetscAbsScalar(a[next * width])) return PETSC_TRUE;
    }
  }
  return PETSC_FALSE;
}

static PetscReal Growth(const PetscScalar T[], PetscInt width)
{
  return PetscAbsScalar(T[0]) + PetscAbsScalar(T[5 * width]) + PetscAbsScalar(T[10 * width]) + PetscAbsScalar(T[15 * width]);
}

/* Factors the batch of panel p again, with that panel's coefficients times `factor`. */
static PetscErrorCode FactorScaled(BVP4Local *local, PetscInt p, PetscReal factor, PetscScalar T[])
{
  const PetscInt width = local->lanes.width, count = 4 * local->rule->N, k = p % local->lanes.batches;
  PetscScalar   *a = BVP4CausalCoefficient_Private(local, p, 0), kept[4 * BVP4_MAX_NODES];

  PetscFunctionBegin;
  for (PetscInt e = 0; e < count; e++) {
    kept[e] = a[e * width];
    a[e * width] *= factor;
  }
  PetscCall(BVP4LocalFactor_Private(local, k));
  local->kernel->transfer(local, k, T);
  for (PetscInt e = 0; e < count; e++) a[e * width] = kept[e];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A solution that starts as the fourth or a higher power of the distance has a zero state at the end, so A is singular or nearly so,
   although the problem is not, and T is huge.

   If A is singular, rounding leaves nothing of T, but the factors of a slightly different operator keep half the digits, and the
   corrections, if there are to be any, restore the rest.

   If the solutions do grow that much, the polynomials have a further mode that the other panels hardly feel, and rounding errors would
   decide its size. Blurring T a little, beside its moderate part, ties that mode down. */
PetscErrorCode BVP4CausalMendEnd_Private(BVP4 bvp, PetscInt p, PetscScalar T[])
{
  BVP4_Causal    *causal = bvp->data;
  BVP4Local      *local = &causal->local;
  const PetscInt  width = local->lanes.width;
  PetscScalar    *own = T + p / local->lanes.batches;
  const PetscReal growth = Growth(own, width);
  PetscReal       blur;

  PetscFunctionBegin;
  if (!(growth > BVP4_HIGH_POWER) || !BVP4CausalEndsSingular_Private(bvp, p)) PetscFunctionReturn(PETSC_SUCCESS);
  if (bvp->settings.max_it) {
    PetscCall(FactorScaled(local, p, 1 + NUDGE, T));
    if (Growth(own, width) < PetscMin(growth / 2, BVP4_HIGH_POWER / NUDGE)) {
      causal->nudged = PETSC_TRUE;
      PetscFunctionReturn(PETSC_SUCCESS);
    }
    PetscCall(FactorScaled(local, p, 1, T));
  }
  blur = PetscSqrtReal(PETSC_SQRT_MACHINE_EPSILON) / growth;
  for (PetscInt j = 0; j < 4; j++) own[5 * j * width] *= 1 + blur;
  PetscFunctionReturn(PETSC_SUCCESS);
}
