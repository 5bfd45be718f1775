/* Truncation errors that travel. The nodes integrate the data against the solutions of the equation only so well, and what they miss
   acts as a small smooth load: a leak. Near a resonance, or where the solution or the stiffness grows by many orders, it can do far
   more than the tails suggest. So it is measured, by a finer rule, and solved for. */
#include "solver/impls/causal/causal.h"

/* Samples the residual on panel p at the nodes of its two halves. */
static PetscErrorCode SampleHalves(BVP4 bvp, PetscInt p, BVP4Samples *samples)
{
  const BVP4_Causal *causal = bvp->data;
  const BVP4Rule    *rule = causal->local.rule;
  const PetscReal   *x = bvp->mesh.partition.x + p, allowed[6] = {0};
  const PetscScalar *lane = causal->u.sigma + BVP4LanesIndex_Private(&causal->local.lanes, rule->N, p, 0);
  PetscScalar        sigma[BVP4_MAX_NODES];
  BVP4Series         series;
  PetscReal          largest = 0;
  int                seen;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < rule->n; i++) sigma[i] = lane[i * causal->local.lanes.width];
  BVP4SeriesCreate_Private(rule, x[0], x[1], causal->u.y + 4 * (size_t)p, sigma, &series);
  BVP4SeriesAbsorbState_Private(&series);
  for (PetscInt i = 0; i < rule->n; i++) {
    samples->x[i] = x[0] + series.h * (rule->s[i] / 2);
    samples->x[rule->n + i] = x[0] + series.h * (1 + rule->s[i] / 2);
  }
  samples->count = 2 * rule->n;
  PetscCall(BVP4CausalSampleBetween_Private(bvp, &series, allowed, samples, &largest, &seen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets `load` to the nodal values of the residual's projection on the polynomials of degree below n. The residual is a sum of two
   halves whose points mirror each other, so odd and even degrees take their difference and their sum. */
static void Project(const BVP4Rule *rule, const PetscScalar residual[], PetscScalar load[])
{
  const PetscInt n = rule->n;
  PetscScalar    folded[2][BVP4_MAX_NODES];
  PetscReal      P[BVP4_MAX_NODES], before[BVP4_MAX_NODES];

  for (PetscInt i = 0; i < n; i++) {
    folded[0][i] = rule->w[i] / 2 * (residual[n + i] + residual[n - 1 - i]);
    folded[1][i] = rule->w[i] / 2 * (residual[n + i] - residual[n - 1 - i]);
    P[i] = 1;
    before[i] = 0;
    load[i] = 0;
  }
  for (PetscInt k = 0; k < n; k++) {
    const PetscReal rising = (PetscReal)k / (k + 1);
    PetscScalar     moment = 0;

    for (PetscInt i = 0; i < n; i++) {
      const PetscReal product = rule->s[i] / 2 * P[i], next = product + rising * (product - before[i]);

      moment += folded[k % 2][i] * P[i];
      before[i] = P[i];
      P[i] = next;
    }
    for (PetscInt i = 0; i < n; i++) load[i] += moment * rule->legendre[k * rule->N + i];
  }
  for (PetscInt i = 0; i < n; i++) load[i] /= rule->w[i];
}

/* Sets the leak of panel p in f, unless its mean size is `floor` or less, and notes that size. */
static PetscErrorCode MeasureLeak(BVP4 bvp, PetscInt p, PetscReal floor, PetscScalar f[])
{
  const BVP4_Causal *causal = bvp->data;
  const BVP4Rule    *rule = causal->local.rule;
  PetscScalar        load[BVP4_MAX_NODES];
  PetscReal          mean = 0;
  BVP4Samples        samples;

  PetscFunctionBegin;
  PetscCall(SampleHalves(bvp, p, &samples));
  Project(rule, samples.residual, load);
  for (PetscInt i = 0; i < rule->n; i++) mean += rule->w[i] / 2 * PetscAbsScalar(load[i]);
  if (!(mean > floor && mean <= PETSC_MAX_REAL)) PetscFunctionReturn(PETSC_SUCCESS);
  causal->tails[p].measured_leak = mean;
  for (PetscInt i = 0; i < rule->n; i++) f[i * causal->local.lanes.width] = load[i];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether a panel's leak might miss the tolerance. The first correction shows how much the problem magnifies errors. That factor also
   bounds how far a spurious mode can outweigh the true solution, and so hide a slow decay of the series. */
static PetscBool IsSuspect(BVP4 bvp, const BVP4Tail *panel)
{
  const PetscReal magnified = PetscMax(1, ((BVP4_Causal *)bvp->data)->first / PETSC_MACHINE_EPSILON);

  return (PetscBool)(panel->leak * magnified * magnified > bvp->settings.tol * panel->terms);
}

PetscErrorCode BVP4CausalLeak_Private(BVP4 bvp, PetscBool all, PetscReal error[4])
{
  BVP4_Causal     *causal = bvp->data;
  const BVP4Local *local = &causal->local;
  const BVP4Load   none = {.joints = causal->joint_noise};
  PetscBool        solved;

  PetscFunctionBegin;
  causal->unpacked = PETSC_FALSE;
  PetscCall(PetscArrayzero(none.joints, 4 * bvp->mesh.njoints));
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    PetscScalar *f = BVP4CausalBatch_Private(causal, causal->step.sigma, k);

    PetscCall(PetscArrayzero(f, local->block));
    for (PetscInt l = 0, p = k; p < local->lanes.m; l++, p += local->lanes.batches) {
      BVP4Tail *panel = &causal->tails[p];

      panel->measured_leak = 0;
      if (all ? panel->tail > 0 : IsSuspect(bvp, panel)) PetscCall(MeasureLeak(bvp, p, all ? 0 : panel->rounding, f + l));
    }
    PetscCall(BVP4CausalBegin_Private(causal, k, causal->step.sigma, causal->step.sigma));
  }
  PetscCall(BVP4CausalMatch_Private(bvp, &none, causal->step.y, &solved));
  PetscCall(BVP4CausalMeasureStep_Private(bvp, solved, error));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AnySuspect(BVP4 bvp, PetscBool *found)
{
  const BVP4_Causal *causal = bvp->data;
  int                any = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < bvp->mesh.partition.m && !any; i++) any = IsSuspect(bvp, &causal->tails[i]);
  PetscCall(BVP4Reduce_Private(&bvp->mesh.partition, &any, 1, MPI_INT, MPI_BOR));
  *found = (PetscBool)(any && causal->sampled);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A leak may matter because it is large, or because it is large beside the terms of its own panel, and will grow as they do. */
static void Weigh(const BVP4Tail *panel, PetscReal width, PetscReal weight[2])
{
  weight[0] = panel->measured_leak * width;
  weight[1] = panel->measured_leak > 0 ? PetscMin(1, panel->measured_leak / panel->terms) : 0;
}

PetscErrorCode BVP4Follow_Causal(BVP4 bvp, BVP4PanelError errors[])
{
  BVP4_Causal         *causal = bvp->data;
  const BVP4Partition *partition = &bvp->mesh.partition;
  PetscReal            error[4] = {0}, largest[2] = {BVP4_TINY, BVP4_TINY}, weight[2], effect;
  PetscBool            matters = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(errors, partition->m));
  PetscCall(BVP4CausalMeasure_Private(bvp, &causal->load, causal->u));
  PetscCall(AnySuspect(bvp, &matters));
  if (!matters) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4CausalLeak_Private(bvp, PETSC_FALSE, error));
  effect = BVP4RelativeError_Private(partition->b - partition->a, error, causal->size);
  if (effect <= PetscMax(bvp->settings.tol, causal->first)) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < partition->m; i++) {
    Weigh(&causal->tails[i], partition->x[i + 1] - partition->x[i], weight);
    for (PetscInt k = 0; k < 2; k++) largest[k] = PetscMax(largest[k], weight[k]);
  }
  PetscCall(BVP4Reduce_Private(partition, largest, 2, MPIU_REAL, MPIU_MAX));
  for (PetscInt i = 0; i < partition->m; i++) {
    Weigh(&causal->tails[i], partition->x[i + 1] - partition->x[i], weight);
    errors[i].indicator = effect * PetscMax(weight[0] / largest[0], weight[1] / largest[1]);
    errors[i].stiffness = causal->tails[i].stiffness;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
