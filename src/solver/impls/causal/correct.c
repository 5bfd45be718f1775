/* The match, and the deferred corrections.

   A panel takes its state y_i to y_i - drop_i, so the match's rows read T y_i - y_(i+1) = (the drop from a zero state). Their defect
   is formed as (y_i - y_(i+1)) - drop_i: the difference of neighbouring states is exact, which is what keeps every digit at any m. */
#include "solver/impls/causal/causal.h"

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

PetscErrorCode BVP4CausalMatch_Private(BVP4 bvp, const BVP4Load *load, PetscScalar y[], PetscBool *solved)
{
  BVP4_Causal *causal = bvp->data;

  PetscFunctionBegin;
  memcpy(causal->r, load->ends, sizeof(load->ends));
  for (PetscInt i = 0; i < bvp->mesh.njoints; i++)
    ApplyRows(&causal->joints[i], load->joints + 4 * i, NULL, NULL, causal->r + 4 * ((size_t)bvp->mesh.joint_panel[i] + 1));
  PetscCall(BVP4MatchSolve_Private(causal->match, causal->r, y, solved));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool IsMild(const BVP4Local *local, PetscInt k)
{
  return (PetscBool)(local->type == BVP4_LOCAL_BATCHED && local->terms[k] & BVP4_MILD);
}

/* Begins the step on batch k, on a zeroed r. Until the match, step.y holds the drops of u. Unless `whole`, a mild batch has only its
   states corrected, and its part of step.sigma stands for zero. */
static PetscErrorCode BeginStep(BVP4_Causal *causal, PetscInt k, const BVP4Load *load, BVP4Function u, PetscBool whole)
{
  const BVP4Local   *local = &causal->local;
  const PetscScalar *sigma = BVP4CausalBatch_Private(causal, u.sigma, k);

  PetscFunctionBegin;
  local->kernel->drop(local, k, u.y, sigma, causal->step.y);
  if (!whole && IsMild(local, k)) PetscFunctionReturn(PETSC_SUCCESS);
  BVP4LocalPrefetch_Private(local, k);
  local->kernel->residual(local, k, u.y, sigma, BVP4CausalBatch_Private(causal, load->f, k),
                          BVP4CausalBatch_Private(causal, causal->step.sigma, k));
  PetscCall(BVP4CausalBegin_Private(causal, k, causal->step.sigma, causal->step.sigma));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatchStep(BVP4 bvp, const BVP4Load *load, const PetscScalar y[], PetscBool *solved)
{
  BVP4_Causal                      *causal = bvp->data;
  const size_t                      m = causal->local.lanes.m;
  const PetscScalar *PETSC_RESTRICT drop = causal->step.y;
  PetscScalar *PETSC_RESTRICT       r = causal->r + 4;
  size_t                            e = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i <= bvp->mesh.njoints; i++) {
    for (const size_t end = 4 * (i < bvp->mesh.njoints ? (size_t)bvp->mesh.joint_panel[i] : m); e < end; e += 4)
      for (size_t j = e; j < e + 4; j++) r[j] += drop[j] - (y[j] - y[j + 4]);
    if (i == bvp->mesh.njoints) break;
    for (size_t j = e; j < e + 4; j++) r[j] += drop[j];
    ApplyRows(&causal->joints[i], load->joints + 4 * i, y + e, y + e + 4, r + e);
    e += 4;
  }
  memset(causal->r, 0, 4 * sizeof(*r));
  if (!bvp->mesh.partition.rank) ApplyRows(&causal->ends, load->ends, y, y + 4 * (m + 1), causal->r);
  PetscCall(BVP4MatchSolve_Private(causal->match, causal->r, causal->step.y, solved));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CausalNextStep_Private(BVP4 bvp, const BVP4Load *load, BVP4Function u, PetscBool *solved)
{
  BVP4_Causal *causal = bvp->data;

  PetscFunctionBegin;
  causal->unpacked = PETSC_FALSE;
  for (PetscInt k = 0; k < causal->local.lanes.batches; k++) PetscCall(BeginStep(causal, k, load, u, PETSC_TRUE));
  PetscCall(MatchStep(bvp, load, u.y, solved));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CausalGatherSizes_Private(BVP4 bvp, PetscInt sets, const BVP4PerLane lanes[], PetscReal size[])
{
  const PetscInt width = ((BVP4_Causal *)bvp->data)->local.lanes.width;

  PetscFunctionBegin;
  for (PetscInt set = 0; set < 5 * sets; set += 5) {
    PetscReal sum = 0;

    for (PetscInt j = set; j < set + 4; j++) {
      size[j] = 0;
      for (PetscInt l = 0; l < width; l++) size[j] = PetscMax(size[j], lanes[j].lane[l]);
    }
    for (PetscInt l = 0; l < width; l++) sum += lanes[set + 4].lane[l];
    size[set + 4] = sum == 0 ? 0 : 1;
  }
  PetscCall(BVP4Reduce_Private(&bvp->mesh.partition, size, (PetscMPIInt)(5 * sets), MPIU_REAL, MPIU_MAX));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Tells the monitors the largest residual of the equation over its largest terms. */
static PetscErrorCode Monitor(BVP4 bvp, const BVP4Load *load, BVP4Function u, PetscInt step)
{
  const BVP4_Causal *causal = bvp->data;
  const BVP4Local   *local = &causal->local;
  PetscReal          largest[2] = {0, 0};
  BVP4Measures       measures;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    const PetscScalar *sigma = BVP4CausalBatch_Private(causal, u.sigma, k), *f = BVP4CausalBatch_Private(causal, load->f, k);

    local->kernel->measure(local, k, u.y, sigma, f, &measures);
    local->kernel->residual(local, k, u.y, sigma, f, measures.u);
    for (PetscInt e = 0, used = BVP4LanesUsed_Private(&local->lanes, k); e < local->block; e++) {
      if (e % local->lanes.width >= used) continue;
      largest[0] = PetscMax(largest[0], PetscAbsScalar(measures.u[e]));
      largest[1] = PetscMax(largest[1], measures.node_terms[e]);
    }
  }
  PetscCall(BVP4Reduce_Private(&bvp->mesh.partition, largest, 2, MPIU_REAL, MPIU_MAX));
  PetscCall(BVP4Monitor_Private(bvp, BVP4_MONITOR_CORRECTION, step, largest[1] > 0 ? largest[0] / largest[1] : 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the step to u, and measures both. */
static PetscErrorCode TakeStep(BVP4 bvp, BVP4Function u, PetscBool whole, PetscReal sizes[10])
{
  const BVP4_Causal                *causal = bvp->data;
  const BVP4Local                  *local = &causal->local;
  const size_t                      states = local->lanes.m ? 4 * ((size_t)local->lanes.m + 1 + !bvp->mesh.partition.rank) : 0;
  const PetscScalar *PETSC_RESTRICT change = causal->step.y;
  PetscScalar *PETSC_RESTRICT       y = u.y;
  BVP4PerLane                       lanes[10] = {0};

  PetscFunctionBegin;
  for (size_t e = 0; e < states; e += 4)
    for (size_t j = e; j < e + 4; j++) y[j] += change[j];
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    const PetscScalar *step = whole || !IsMild(local, k) ? BVP4CausalBatch_Private(causal, causal->step.sigma, k) : NULL;

    local->kernel->update(local, k, u.y, causal->step.y, step, BVP4CausalBatch_Private(causal, u.sigma, k), lanes);
  }
  PetscCall(BVP4CausalGatherSizes_Private(bvp, 2, lanes, sizes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The steps shrink by a constant factor until they reach rounding noise, so the last two foretell the next. `before` holds the
   relative size of the last step in each derivative, at first 1. */
static BVP4ConvergedReason Judge(BVP4 bvp, const PetscReal sizes[10], PetscInt max_it, PetscReal before[4], BVP4Corrections *result)
{
  const PetscReal inverse = 1 / (bvp->problem.b - bvp->problem.a), *step = sizes + 5;
  PetscReal       scale = 0;
  PetscBool       met = PETSC_TRUE, gaining = PETSC_FALSE;

  if (sizes[4] > 0 || step[4] > 0) return result->its == 1 ? BVP4_DIVERGED_OVERFLOW : BVP4_DIVERGED_CORRECTION;
  for (PetscInt j = 0; j < 4; j++) {
    PetscReal change;

    scale = PetscMax(sizes[j], scale * inverse);
    change = step[j] > 0 ? step[j] / PetscMax(scale, step[j]) : 0;
    if (change * change > bvp->settings.correction_tol * before[j] && change > bvp->settings.correction_tol) {
      met = PETSC_FALSE;
      if (result->its == 1 || 2 * change < before[j]) gaining = PETSC_TRUE;
    }
    before[j] = change;
  }
  if (result->its == 1) result->first = before[0];
  result->last = before[0];
  result->size = sizes[0];
  if (met) return BVP4_CONVERGED_TOL;
  if (gaining && result->its < max_it) return BVP4_CONVERGED_ITERATING;
  if (before[0] > BVP4_HOPELESS) return BVP4_DIVERGED_CORRECTION;
  return gaining ? BVP4_CONVERGED_ITS : BVP4_CONVERGED_ROUNDING;
}

/* Completes the first solve, and begins the first step in the same pass unless there is to be none. */
static PetscErrorCode Complete(BVP4 bvp, const BVP4Load *load, BVP4Function u, PetscBool stepping, BVP4ConvergedReason *reason)
{
  BVP4_Causal     *causal = bvp->data;
  const BVP4Local *local = &causal->local;
  BVP4PerLane      lanes[5] = {0};
  PetscReal        size[5];

  PetscFunctionBegin;
  if (stepping) memset(causal->r + 4, 0, 4 * sizeof(*causal->r) * local->lanes.m);
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    local->kernel->complete(local, k, u.y, BVP4CausalBatch_Private(causal, u.sigma, k));
    if (stepping) PetscCall(BeginStep(causal, k, load, u, PETSC_FALSE));
    else local->kernel->rough_sizes(local, k, u.y, BVP4CausalBatch_Private(causal, u.sigma, k), lanes);
  }
  *reason = BVP4_CONVERGED_ITERATING;
  if (stepping) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4CausalGatherSizes_Private(bvp, 1, lanes, size));
  *reason = size[4] > 0 ? BVP4_DIVERGED_OVERFLOW : BVP4_CONVERGED_ITS;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CausalCorrect_Private(BVP4 bvp, const BVP4Load *load, BVP4Function u, PetscInt max_it, PetscBool monitored,
                                         BVP4Corrections *result)
{
  const PetscLogDouble n = (PetscLogDouble)bvp->mesh.rule->n;
  PetscReal            before[4] = {1, 1, 1, 1}, sizes[10];
  PetscBool            solved;

  PetscFunctionBegin;
  *result = (BVP4Corrections){.reason = BVP4_DIVERGED_MATCH};
  ((BVP4_Causal *)bvp->data)->unpacked = PETSC_FALSE;
  PetscCall(BVP4CausalMatch_Private(bvp, load, u.y, &solved));
  if (!solved) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Complete(bvp, load, u, (PetscBool)(max_it > 0), &result->reason));
  if (monitored) PetscCall(Monitor(bvp, load, u, 0));
  while (result->reason == BVP4_CONVERGED_ITERATING) {
    PetscCall(result->its++ ? BVP4CausalNextStep_Private(bvp, load, u, &solved) : MatchStep(bvp, load, u.y, &solved));
    if (solved) PetscCall(TakeStep(bvp, u, (PetscBool)(result->its > 1), sizes));
    if (solved && monitored) PetscCall(Monitor(bvp, load, u, result->its));
    result->reason = solved ? Judge(bvp, sizes, max_it, before, result) : BVP4_DIVERGED_MATCH;
  }
  PetscCall(PetscLogFlops((PetscLogDouble)bvp->mesh.partition.m *
                          ((2 + 10 * (PetscLogDouble)result->its) * n * n + 200 * (1 + (PetscLogDouble)result->its))));
  PetscFunctionReturn(PETSC_SUCCESS);
}
