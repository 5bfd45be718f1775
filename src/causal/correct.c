/* The match, and the deferred corrections.

   A panel takes its state y_i to y_i - drop_i, so the match's rows read T y_i - y_(i+1) = (the drop from a zero state). Their defect is
   formed as (y_i - y_(i+1)) - drop_i: the difference of neighbouring states is exact, which is what keeps every digit at any m. */
#include "causal/steps.h"

/* Regularized factors keep half the digits, so they get at least this many corrections. */
#define REGULARIZED_STEPS 3

/* r = value - left . first - right . second + left . r, for four rows. */
static void ApplyRows(const BVP4Rows *rows, const PetscScalar value[4], const PetscScalar first[], const PetscScalar second[],
                      PetscScalar r[4])
{
  const PetscScalar drop[4] = {r[0], r[1], r[2], r[3]};

  for (PetscInt i = 0; i < 4; i++) {
    PetscScalar states = 0, change = 0;

    for (PetscInt j = 0; j < 4; j++) {
      if (first) states += rows->left[i][j] * first[j] + rows->right[i][j] * second[j];
      change += rows->left[i][j] * drop[j];
    }
    r[i] = (value[i] - states) + change;
  }
}

PetscErrorCode BVP4SolveMatch_Private(BVP4Factors *factors, const BVP4RightSide *right, PetscScalar y[], PetscBool *solved)
{
  PetscFunctionBegin;
  factors->begun = NULL;
  memcpy(factors->r, right->ends, sizeof(right->ends));
  for (PetscInt i = 0; i < factors->joints.count; i++)
    ApplyRows(&factors->rows[i], right->joints + 4 * i, NULL, NULL, factors->r + 4 * ((size_t)factors->joints.panel[i] + 1));
  PetscCall(BVP4MatchSolve_Private(factors->match, factors->r, y, solved));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first correction leaves the slopes of such a batch alone, but for Z dy. */
static PetscBool IsNearIdentity(const BVP4Local *local, PetscInt k)
{
  return (PetscBool)(local->type == BVP4_LOCAL_BATCHED && local->flags[k] & BVP4_NEAR_IDENTITY);
}

/* Begins the step on batch k, on a zeroed r. Until the match, step.y holds the drops of u. */
static PetscErrorCode BeginStep(BVP4Factors *factors, PetscInt k, const BVP4Solution *solution, PetscBool first)
{
  const BVP4Local   *local = &factors->local;
  const PetscScalar *y = solution->u.y, *sigma = BVP4LocalBatch_Private(local, solution->u.sigma, k);

  PetscFunctionBegin;
  local->kernel->drop(local, k, y, sigma, factors->step.y);
  if (first && IsNearIdentity(local, k)) PetscFunctionReturn(PETSC_SUCCESS);
  BVP4LocalPrefetch_Private(local, k);
  local->kernel->residual(local, k, y, sigma, BVP4LocalBatch_Private(local, solution->right.f, k),
                          BVP4LocalBatch_Private(local, factors->step.sigma, k));
  PetscCall(BVP4BeginBatch_Private(factors, k, factors->step.sigma, factors->step.sigma));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatchStep(BVP4Factors *factors, const BVP4Solution *solution, PetscBool *solved)
{
  const BVP4LocalJoints *joints = &factors->joints;
  const size_t           m = factors->local.lanes.m;
  const PetscScalar *y = solution->u.y, *PETSC_RESTRICT drop = factors->step.y;
  PetscScalar *PETSC_RESTRICT r = factors->r + 4;
  size_t                      e = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i <= joints->count; i++) {
    const size_t next_joint = 4 * (i < joints->count ? (size_t)joints->panel[i] : m);

    for (; e < next_joint; e += 4)
      for (size_t j = e; j < e + 4; j++) r[j] += drop[j] - (y[j] - y[j + 4]);
    if (i == joints->count) break;
    for (size_t j = e; j < e + 4; j++) r[j] += drop[j];
    ApplyRows(&factors->rows[i], solution->right.joints + 4 * i, y + e, y + e + 4, r + e);
    e += 4;
  }
  memset(factors->r, 0, 4 * sizeof(*r));
  if (factors->mesh->partition.rank == 0) ApplyRows(&factors->ends, solution->right.ends, y, y + 4 * (m + 1), factors->r);
  PetscCall(BVP4MatchSolve_Private(factors->match, factors->r, factors->step.y, solved));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NextStep_Private(BVP4Factors *factors, const BVP4Solution *solution, PetscBool *solved)
{
  PetscFunctionBegin;
  for (PetscInt k = 0; k < factors->local.lanes.batches; k++) PetscCall(BeginStep(factors, k, solution, PETSC_FALSE));
  PetscCall(MatchStep(factors, solution, solved));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GatherSizes_Private(const BVP4Factors *factors, PetscInt sets, const BVP4LaneSizes lanes[], BVP4Sizes sizes[])
{
  struct {
    PetscReal y[4], bending, not_finite;
  } packed[2] = {0};

  PetscFunctionBegin;
  for (PetscInt set = 0; set < sets; set++) {
    for (PetscInt l = 0; l < factors->local.lanes.width; l++) {
      for (PetscInt j = 0; j < 4; j++) packed[set].y[j] = PetscMax(packed[set].y[j], lanes[set].y[j].lane[l]);
      packed[set].bending = PetscMax(packed[set].bending, lanes[set].bending.lane[l]);
      if (lanes[set].check.lane[l] != 0) packed[set].not_finite = 1;
    }
  }
  PetscCall(
    BVP4Reduce_Private(&factors->mesh->partition, packed, (PetscMPIInt)(sets * sizeof(*packed) / sizeof(PetscReal)), MPIU_REAL, MPIU_MAX));
  for (PetscInt set = 0; set < sets; set++) {
    memcpy(sizes[set].y, packed[set].y, sizeof(packed[set].y));
    sizes[set].curvature = packed[set].bending;
    sizes[set].finite = (PetscBool)(packed[set].not_finite == 0);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MeasureStep_Private(const BVP4Factors *factors, PetscBool solved, BVP4Sizes *error)
{
  const BVP4Local *local = &factors->local;
  BVP4LaneSizes    lanes = {0};
  BVP4Sizes        size;

  PetscFunctionBegin;
  for (PetscInt k = 0; solved && k < local->lanes.batches; k++) {
    PetscScalar *sigma = BVP4LocalBatch_Private(local, factors->step.sigma, k);

    local->kernel->complete(local, k, factors->step.y, sigma);
    local->kernel->sizes(local, k, factors->step.y, sigma, &lanes);
  }
  PetscCall(BVP4GatherSizes_Private(factors, 1, &lanes, &size));
  if (!solved || !size.finite)
    size = (BVP4Sizes){.y = {PETSC_MAX_REAL, PETSC_MAX_REAL, PETSC_MAX_REAL, PETSC_MAX_REAL}, .curvature = PETSC_MAX_REAL};
  for (PetscInt j = 0; j < 4; j++) error->y[j] = PetscMax(error->y[j], size.y[j]);
  error->curvature = PetscMax(error->curvature, size.curvature);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Monitor(const BVP4Factors *factors, const BVP4Method *method, const BVP4Solution *solution)
{
  const BVP4Local *local = &factors->local;
  const PetscInt   width = local->lanes.width;
  PetscReal        largest[2][4] = {{0}}, worst = 0; /* the residual and the terms of each part */
  BVP4Measures     measures;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    const PetscScalar *sigma = BVP4LocalBatch_Private(local, solution->u.sigma, k),
                      *f = BVP4LocalBatch_Private(local, solution->right.f, k);
    const PetscInt used = BVP4LanesUsed_Private(&local->lanes, k);
    PetscScalar   *residual = measures.dual;

    local->kernel->measure(local, k, solution->u.y, sigma, f, &measures);
    local->kernel->residual(local, k, solution->u.y, sigma, f, residual);
    for (PetscInt e = 0; e < local->parts * local->block; e++) {
      const PetscInt part = e / local->block;

      if (e % width >= used) continue;
      largest[0][part] = PetscMax(largest[0][part], PetscAbsScalar(residual[e]));
      largest[1][part] = PetscMax(largest[1][part], measures.terms[e]);
    }
  }
  PetscCall(BVP4Reduce_Private(&factors->mesh->partition, largest, 8, MPIU_REAL, MPIU_MAX));
  for (PetscInt part = 0; part < local->parts; part++)
    if (largest[1][part] > 0) worst = PetscMax(worst, largest[0][part] / largest[1][part]);
  PetscCall(method->monitor(method->ctx, solution->outcome.its, worst));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the step to u, and measures both. */
static PetscErrorCode TakeStep(const BVP4Factors *factors, BVP4Function u, PetscBool first, BVP4Sizes sizes[2])
{
  const BVP4Local                  *local = &factors->local;
  const size_t                      last_state = factors->mesh->partition.rank == 0; /* y(b), which only rank 0 has */
  const size_t                      entries = local->lanes.m ? 4 * ((size_t)local->lanes.m + 1 + last_state) : 0;
  const PetscScalar *PETSC_RESTRICT change = factors->step.y;
  PetscScalar *PETSC_RESTRICT       y = u.y;
  BVP4LaneSizes                     lanes[2] = {0};

  PetscFunctionBegin;
  for (size_t e = 0; e < entries; e += 4)
    for (size_t j = e; j < e + 4; j++) y[j] += change[j];
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    const PetscScalar *step = first && IsNearIdentity(local, k) ? NULL : BVP4LocalBatch_Private(local, factors->step.sigma, k);

    local->kernel->update(local, k, u.y, factors->step.y, step, BVP4LocalBatch_Private(local, u.sigma, k), lanes);
  }
  PetscCall(BVP4GatherSizes_Private(factors, 2, lanes, sizes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The steps shrink by a constant factor until they reach rounding noise, so the last two foretell the next. `sizes` are those of u and
   of the step, and `before` holds the relative size of the last step in each component, at first 1. */
static BVP4ConvergedReason Judge(const BVP4Factors *factors, PetscReal tol, PetscInt max_it, const BVP4Sizes sizes[2], PetscReal before[4],
                                 BVP4Solution *solution)
{
  BVP4Outcome     *outcome = &solution->outcome;
  const PetscReal *step = sizes[1].y;
  PetscBool        met = PETSC_TRUE, gaining = PETSC_FALSE;
  PetscReal        scale[4];

  if (!sizes[0].finite || !sizes[1].finite) return outcome->its == 1 ? BVP4_DIVERGED_OVERFLOW : BVP4_DIVERGED_CORRECTION;
  BVP4Scales_Private(factors, solution, &sizes[0], scale);
  for (PetscInt j = 0; j < 4; j++) {
    const PetscReal change = step[j] > 0 ? step[j] / PetscMax(scale[j], step[j]) : 0;

    if (change > tol && change * change > tol * before[j]) {
      met = PETSC_FALSE;
      if (outcome->its == 1 || 2 * change < before[j]) gaining = PETSC_TRUE;
    }
    before[j] = change;
  }
  if (outcome->its == 1) outcome->first = before[0];
  outcome->last = before[0];
  outcome->size = sizes[0].y[0];
  if (met) return BVP4_CONVERGED_TOL;
  if (gaining && outcome->its < max_it) return BVP4_CONVERGED_ITERATING;
  if (before[0] > BVP4_USELESS_ERROR) return BVP4_DIVERGED_CORRECTION;
  return gaining ? BVP4_CONVERGED_ITS : BVP4_CONVERGED_ROUNDING;
}

/* Completes the first solve, and begins the first step in the same pass unless there is to be none. */
static PetscErrorCode Complete(BVP4Factors *factors, BVP4Solution *solution, PetscBool stepping)
{
  const BVP4Local   *local = &factors->local;
  const BVP4Function u = solution->u;
  BVP4LaneSizes      lanes = {0};
  BVP4Sizes          size;

  PetscFunctionBegin;
  if (stepping) memset(factors->r + 4, 0, 4 * sizeof(*factors->r) * local->lanes.m);
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    local->kernel->complete(local, k, u.y, BVP4LocalBatch_Private(local, u.sigma, k));
    if (stepping) PetscCall(BeginStep(factors, k, solution, PETSC_TRUE));
    else local->kernel->rough_sizes(local, k, u.y, BVP4LocalBatch_Private(local, u.sigma, k), &lanes);
  }
  solution->outcome.reason = BVP4_CONVERGED_ITERATING;
  if (stepping) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4GatherSizes_Private(factors, 1, &lanes, &size));
  solution->outcome.reason = size.finite ? BVP4_CONVERGED_ITS : BVP4_DIVERGED_OVERFLOW;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Correct_Private(BVP4Factors *factors, const BVP4Method *method, BVP4Solution *solution)
{
  const PetscInt max_it = factors->regularized ? PetscMax(method->max_it, REGULARIZED_STEPS) : method->max_it;
  BVP4Outcome   *outcome = &solution->outcome;
  PetscReal      before[4] = {1, 1, 1, 1};
  BVP4Sizes      sizes[2] = {0};
  PetscBool      solved;

  PetscFunctionBegin;
  solution->measured = PETSC_FALSE;
  *outcome = (BVP4Outcome){.reason = BVP4_DIVERGED_MATCH, .first = PETSC_MACHINE_EPSILON};
  PetscCall(BVP4SolveMatch_Private(factors, &solution->right, solution->u.y, &solved));
  if (!solved) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Complete(factors, solution, (PetscBool)(max_it > 0)));
  if (method->monitor) PetscCall(Monitor(factors, method, solution));
  while (outcome->reason == BVP4_CONVERGED_ITERATING) {
    const PetscBool first = (PetscBool)(outcome->its++ == 0);

    PetscCall(first ? MatchStep(factors, solution, &solved) : BVP4NextStep_Private(factors, solution, &solved));
    outcome->reason = BVP4_DIVERGED_MATCH;
    if (!solved) break;
    PetscCall(TakeStep(factors, solution->u, first, sizes));
    if (method->monitor) PetscCall(Monitor(factors, method, solution));
    outcome->reason = Judge(factors, method->tol, max_it, sizes, before, solution);
  }
  PetscCall(
    PetscLogFlops(8 * (PetscLogDouble)outcome->its * factors->local.lanes.m * PetscSqr(factors->local.rule->n))); /* the residuals */
  PetscFunctionReturn(PETSC_SUCCESS);
}
