/* The panel at an end where a4 vanishes. */
#include "causal/steps.h"
#include "panel/frozen.h"

/* The relative change of the operator that makes a singular A regular. */
#define REGULARIZATION (100 * PETSC_SQRT_MACHINE_EPSILON)

/* Growth across the last panel that costs more than one correction wins back. */
#define FALSE_GROWTH (1 / PETSC_SQRT_MACHINE_EPSILON)

/* At a regular singular point solutions vary on the distance from it, and the second node is five times as far as the first. So the
   first node must show a length of at most this many times its distance, and a coefficient this many times that at the second. */
#define SINGULAR_LENGTH 4
#define SINGULAR_RATIO  3

void BVP4FreezeAtNode_Private(const BVP4Local *local, PetscInt p, PetscInt node, PetscReal length, PetscComplex c[4])
{
  PetscComplex a[BVP4_TERMS] = {0};

  for (PetscInt j = 0; j < local->terms; j++) a[j] = BVP4LocalCoefficient_Private(local, p, j)[node * local->lanes.width];
  BVP4Freeze_Private(local->form, a, length, c);
}

static PetscBool IsSingularAt(const BVP4Local *local, PetscInt p, PetscInt end, PetscReal h)
{
  const PetscInt  n = local->rule->n, outer = end ? n - 1 : 0;
  const PetscReal near = SINGULAR_LENGTH * h * local->rule->s[0];
  PetscComplex    first[4], second[4], far[4];

  BVP4FreezeAtNode_Private(local, p, outer, near, first);
  if (BVP4FrozenSize_Private(first) < 1) return PETSC_FALSE;
  BVP4FreezeAtNode_Private(local, p, n - 1 - outer, 2 * h / n, far);
  if (BVP4FrozenSize_Private(far) >= 1) return PETSC_FALSE;
  BVP4FreezeAtNode_Private(local, p, end ? n - 2 : 1, near, second);
  for (PetscInt j = 0; j < 4; j++)
    if (PetscAbsComplex(first[j]) > SINGULAR_RATIO * PetscAbsComplex(second[j])) return PETSC_TRUE;
  return PETSC_FALSE;
}

PetscBool BVP4EndsSingular_Private(const BVP4Factors *factors, PetscInt p)
{
  const PetscReal h = BVP4PanelWidth_Private(factors->mesh, p) / 2;

  for (PetscInt end = 0; end < 2; end++)
    if (p == BVP4PanelAtEnd_Private(&factors->mesh->partition, end) && IsSingularAt(&factors->local, p, end, h)) return PETSC_TRUE;
  return PETSC_FALSE;
}

static PetscReal Growth(const PetscScalar T[], PetscInt width)
{
  return PetscAbsScalar(T[0]) + PetscAbsScalar(T[5 * width]) + PetscAbsScalar(T[10 * width]) + PetscAbsScalar(T[15 * width]);
}

/* Factors the batch of panel p again, with that panel's a0 to a3 times `factor`. */
static PetscErrorCode FactorScaled(BVP4Local *local, PetscInt p, PetscReal factor, PetscScalar T[])
{
  const PetscInt width = local->lanes.width, count = 4 * local->rule->N, k = p % local->lanes.batches;
  PetscScalar   *a = BVP4LocalCoefficient_Private(local, p, 0), kept[4 * BVP4_MAX_NODES];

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

/* Toward a singular right end the false solutions grow so much that they leave nothing of the true ones in Z and T. If conditions remove
   them by their tails, the same tails can be added to the equation, which then has no such solutions. */
static PetscErrorCode AddTails(BVP4Factors *factors, PetscScalar T[])
{
  BVP4Local *local = &factors->local;

  PetscFunctionBegin;
  PetscCall(BVP4LocalAddTails_Private(local, factors->border.forced[1]));
  local->kernel->transfer(local, (local->lanes.m - 1) % local->lanes.batches, T);
  PetscCall(PetscInfo(NULL, "Solutions grow greatly toward the regular right end: adding its conditions to the last panel's equation\n"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool CanAddTails(const BVP4Factors *factors, PetscInt p)
{
  if (!factors->border.forced[1] || factors->local.form != BVP4_FORM_DERIVATIVES) return PETSC_FALSE;
  return (PetscBool)(p == BVP4PanelAtEnd_Private(&factors->mesh->partition, 1));
}

/* A solution that starts as the fourth or a higher power of the distance has a zero state at the end, so A is singular or nearly so,
   although the problem is not, and T is huge. If A is singular, rounding leaves nothing of T; but the factors of a slightly different
   operator keep half the digits, and the corrections restore the rest. */
PetscErrorCode BVP4MendEnd_Private(BVP4Factors *factors, const BVP4Method *method, PetscInt p, PetscScalar T[])
{
  BVP4Local      *local = &factors->local;
  PetscScalar    *own = T + p / local->lanes.batches;
  const PetscReal growth = Growth(own, local->lanes.width);

  PetscFunctionBegin;
  if (!(growth < FALSE_GROWTH) && CanAddTails(factors, p)) {
    PetscCall(AddTails(factors, T));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (!(growth > BVP4_HIGH_POWER) || !BVP4EndsSingular_Private(factors, p)) PetscFunctionReturn(PETSC_SUCCESS);
  if (method->max_it) {
    PetscCall(FactorScaled(local, p, 1 + REGULARIZATION, T));
    if (Growth(own, local->lanes.width) < PetscMin(growth / 2, BVP4_HIGH_POWER / REGULARIZATION)) {
      factors->regularized = PETSC_TRUE;
      PetscCall(PetscInfo(NULL, "The matrix of the panel at a singular end is singular: factoring a regularized one\n"));
      PetscFunctionReturn(PETSC_SUCCESS);
    }
    PetscCall(FactorScaled(local, p, 1, T));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
