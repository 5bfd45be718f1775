/* Deferred corrections. The residual comes from the Green's function of the whole interval, so it never sees the match and its
   condition number. The integrals of the interpolant of sigma are exact: green.c gives the state at each breakpoint, and the rule
   integrates from there to the nodes. */
#include "solver/impls/clamped/clamped.h"

/* At a singular end the residual may pause for a step and then fall again, so one step without gain says nothing. Above the level
   of rounding it may also rise for a few steps before it falls. */
#define PATIENCE_AT_ROUNDING 2
#define PATIENCE             8

/* How many machine epsilons of the terms a residual may be and still count as rounding: each u^(j) is a sum of n + 4 products. */
#define ROUNDING_UNITS (2 * BVP4_MAX_NODES)

/* A residual or a change in u above one part in this leaves nothing to trust. */
#define TRUST 100

/* The largest magnitudes over the nodes. */
typedef struct {
  PetscReal residual;
  PetscReal data;      /* of the terms of f - L psi, the right-hand side of the integral equation */
  PetscReal terms;     /* a bound on all the terms of the residual, those inside G sigma included */
  PetscReal u, change; /* of u, and of its change by the last step */
} Sizes;

/* Unlike PetscMax(), it keeps a NaN. */
static void Raise(PetscReal *largest, PetscReal value)
{
  if (value > *largest || PetscIsNanReal(value)) *largest = value;
}

static PetscReal Ratio(PetscReal part, PetscReal whole)
{
  return part == 0 ? 0 : part / whole;
}

/* Bounds what is summed to get each u^(j), within a small factor: (sum |alpha| + H^3 integral |sigma|) / H^j. */
static void BoundDerivatives(BVP4 bvp, PetscReal bound[4])
{
  const BVP4_Clamped *clamped = bvp->data;
  const PetscReal     H = (bvp->problem.b - bvp->problem.a) / 2;
  PetscReal           sum = 0;

  for (PetscInt i = 0; i < clamped->m; i++)
    for (PetscInt k = 0; k < clamped->n; k++)
      sum += BVP4ClampedHalfWidth_Private(bvp, i) * bvp->mesh->rule->w[k] * PetscAbsScalar(clamped->sigma[(size_t)clamped->n * i + k]);
  sum *= PetscPowRealInt(H, 3);
  for (PetscInt c = 0; c < 4; c++) sum += PetscAbsScalar(clamped->alpha[c]);
  for (PetscInt j = 0; j < 4; j++) bound[j] = sum / PetscPowRealInt(H, j);
}

/* Sets u[j] to u^(j) at node k of a panel of half-width h, from the state y at its left end. */
static void NodalState(const BVP4Rule *rule, PetscReal h, const PetscScalar y[4], const PetscScalar sigma[], PetscInt k, PetscScalar u[4])
{
  for (PetscInt j = 0; j < 4; j++) {
    const PetscReal *row = rule->integral[j] + rule->N * k;
    PetscScalar      integral = 0, taylor = y[3];

    for (PetscInt l = 0; l < rule->n; l++) integral += row[l] * sigma[l];
    for (PetscInt p = 2; p >= j; p--) taylor = y[p] + taylor * (h * rule->s[k] / (p - j + 1));
    u[j] = taylor + PetscPowRealInt(h, 4 - j) * integral;
  }
}

/* Sets `residual` and `u` on panel i, and raises the sizes. */
static void PanelResidual(BVP4 bvp, PetscInt i, const PetscReal bound[4], Sizes *sizes)
{
  BVP4_Clamped   *clamped = bvp->data;
  const PetscInt  n = clamped->n;
  const PetscReal H = (bvp->problem.b - bvp->problem.a) / 2;

  for (PetscInt k = 0; k < n; k++) {
    const size_t node = (size_t)n * i + k;
    PetscScalar  u[4], residual = clamped->f[node] - clamped->sigma[node];
    PetscReal    psi[4][4], data = PetscAbsScalar(clamped->f[node]), terms = data + PetscAbsScalar(clamped->sigma[node]);

    NodalState(bvp->mesh->rule, BVP4ClampedHalfWidth_Private(bvp, i), clamped->y + 4 * i, clamped->sigma + (size_t)n * i, k, u);
    BVP4Hermite_Private((clamped->x[node] - bvp->problem.a) / H, (bvp->problem.b - clamped->x[node]) / H, psi);
    for (PetscInt j = 0; j < 4; j++) {
      const PetscScalar a = clamped->a[j][node];
      PetscReal         cubics = 0;

      for (PetscInt c = 0; c < 4; c++) cubics += PetscAbsScalar(clamped->alpha[c]) * PetscAbsReal(psi[j][c]);
      residual -= a * u[j];
      data += PetscAbsScalar(a) * cubics / PetscPowRealInt(H, j);
      terms += PetscAbsScalar(a) * bound[j];
    }
    Raise(&sizes->residual, PetscAbsScalar(residual));
    Raise(&sizes->data, data);
    Raise(&sizes->terms, terms);
    Raise(&sizes->u, PetscAbsScalar(u[0]));
    Raise(&sizes->change, PetscAbsScalar(u[0] - clamped->u[node]));
    clamped->residual[node] = residual;
    clamped->u[node] = u[0];
  }
}

/* Sets `defects`, and gives the worst of them relative to the terms of its condition. u^(j) counts as at least u / H^j. */
static PetscReal ConditionDefects(BVP4 bvp, PetscReal largest_u, const PetscReal bound[4], PetscReal *against_bound)
{
  BVP4_Clamped      *clamped = bvp->data;
  const PetscScalar *ya = clamped->y, *yb = clamped->y + 4 * clamped->m;
  const PetscReal    H = (bvp->problem.b - bvp->problem.a) / 2;
  PetscReal          size[4], worst = 0;
  BVP4Rows           ends;

  for (PetscInt j = 0; j < 4; j++) {
    size[j] = largest_u / PetscPowRealInt(H, j);
    for (PetscInt i = 0; i <= clamped->m; i++) Raise(&size[j], PetscAbsScalar(clamped->y[4 * i + j]));
  }
  ends = *BVP4ClampedEnds_Private(bvp);
  for (PetscInt row = 0; row < 4; row++) {
    PetscScalar defect = ends.value[row];
    PetscReal   data = PetscAbsScalar(defect), terms = data;

    for (PetscInt j = 0; j < 4; j++) {
      const PetscReal weight = PetscAbsScalar(ends.left[row][j]) + PetscAbsScalar(ends.right[row][j]);

      defect -= ends.left[row][j] * ya[j] + ends.right[row][j] * yb[j];
      data += weight * size[j];
      terms += weight * bound[j];
    }
    clamped->defects[row] = defect;
    Raise(&worst, Ratio(PetscAbsScalar(defect), data));
    Raise(against_bound, Ratio(PetscAbsScalar(defect), terms));
  }
  return worst;
}

/* How good sigma and alpha are. */
typedef struct {
  PetscReal residual; /* relative to the data: the worse of the equation's and the conditions' */
  PetscReal change;   /* in u by the last step, relative to u */
  PetscBool rounding; /* the rounding of its terms explains the residual */
} Quality;

/* Sets y, u, `residual` and `defects` from sigma and alpha. */
static Quality Residual(BVP4 bvp)
{
  BVP4_Clamped *clamped = bvp->data;
  Sizes         sizes = {0};
  Quality       quality;
  PetscReal     bound[4], against_bound;

  BVP4GreenApply_Private(&bvp->mesh->partition, bvp->mesh->rule, clamped->sigma, clamped->alpha, clamped->y);
  BoundDerivatives(bvp, bound);
  for (PetscInt i = 0; i < clamped->m; i++) PanelResidual(bvp, i, bound, &sizes);
  against_bound = Ratio(sizes.residual, sizes.terms);
  quality.residual = ConditionDefects(bvp, sizes.u, bound, &against_bound);
  Raise(&quality.residual, Ratio(sizes.residual, sizes.data));
  quality.change = Ratio(sizes.change, sizes.u);
  quality.rounding = (PetscBool)(against_bound <= ROUNDING_UNITS * PETSC_MACHINE_EPSILON);
  return quality;
}

/* The smallest residual so far, and the numbers of steps since it fell at all and since it was last halved in one step. */
typedef struct {
  PetscReal best;
  PetscInt  since_gain, since_halving;
} Progress;

static BVP4ConvergedReason Judge(BVP4 bvp, Quality quality, Progress *progress)
{
  const BVP4_Clamped *clamped = bvp->data;
  const PetscBool     trusted = (PetscBool)(TRUST * quality.residual <= 1);

  if (PetscIsInfOrNanReal(quality.residual)) return clamped->outcome.its ? BVP4_DIVERGED_CORRECTION : BVP4_DIVERGED_OVERFLOW;
  if (quality.residual <= bvp->settings.method.tol) return BVP4_CONVERGED_TOL;
  progress->since_gain = quality.residual < progress->best ? 0 : progress->since_gain + 1;
  progress->since_halving = quality.residual < progress->best / 2 ? 0 : progress->since_halving + 1;
  progress->best = PetscMin(progress->best, quality.residual);
  if (progress->since_halving >= PATIENCE_AT_ROUNDING && quality.rounding && trusted && TRUST * quality.change <= 1)
    return BVP4_CONVERGED_ROUNDING;
  if (progress->since_gain >= PATIENCE) return BVP4_DIVERGED_CORRECTION;
  if (clamped->outcome.its >= bvp->settings.method.max_it) return trusted ? BVP4_CONVERGED_ITS : BVP4_DIVERGED_CORRECTION;
  return BVP4_CONVERGED_ITERATING;
}

PetscErrorCode BVP4ClampedIterate_Private(BVP4 bvp)
{
  BVP4_Clamped *clamped = bvp->data;
  const size_t  nodes = (size_t)clamped->m * clamped->n;
  Progress      progress = {PETSC_MAX_REAL, 0, 0};

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(clamped->sigma, nodes));
  PetscCall(PetscArrayzero(clamped->u, nodes));
  PetscCall(PetscArrayzero(clamped->alpha, 4));
  PetscCall(PetscArraycpy(clamped->residual, clamped->f, nodes));
  PetscCall(PetscArraycpy(clamped->defects, BVP4ClampedEnds_Private(bvp)->value, 4));
  clamped->outcome.reason = BVP4_CONVERGED_ITERATING;
  for (PetscInt k = 0; clamped->outcome.reason == BVP4_CONVERGED_ITERATING; k++) {
    PetscBool solved;
    Quality   quality;

    clamped->outcome.its = k;
    PetscCall(BVP4ClampedStep_Private(bvp, &solved));
    if (!solved) {
      clamped->outcome.reason = BVP4_DIVERGED_MATCH;
      break;
    }
    quality = Residual(bvp);
    PetscCall(BVP4Monitor_Private(bvp, BVP4_MONITOR_CORRECTION, k, quality.residual));
    clamped->outcome.reason = Judge(bvp, quality, &progress);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
